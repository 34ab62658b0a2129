#include <array>
#include <cmath>
#include <limits>
#include <stdexcept>
#include <utility>

#include "solver/physics/field_loops.hpp"
#include "solver/physics/forcing/forcings.hpp"
#include "solver/physics/grid_formula.hpp"
#include "solver/physics/grid_transform.hpp"
#include "solver/physics/mean.hpp"

namespace vort2d::physics::forcing {
namespace {

constexpr const char* kFormulaKey = "forcing.vorticity";

// From rest, f gives u = at and v = bt, where a and b are at most Σ|f_k||ky|/k² and Σ|f_k||kx|/k².
// Their path reaches a cell at t = 1/√(a/dx + b/dy).
double spin_up_rate_of(const SpectralField& force) {
  const config::Grid& grid = force.domain().grid();
  const double per_dx = static_cast<double>(grid.nx) / grid.lx;
  const double per_dy = static_cast<double>(grid.ny) / grid.ly;
  return std::sqrt(sum_modes(force, [&](const Wave& wave, Complex f) {
    return std::sqrt(std::norm(f)) * (wave.ky * per_dx + std::abs(wave.kx) * per_dy) / wave.k2();
  }));
}

class SteadyFormula : public Forcing {
 public:
  SteadyFormula(const GridFormula& formula, const Setup& setup) : force_(setup.domain) {
    GridTransform(setup.domain, setup.work).to_modes(formula, force_);
    if (const auto warning = remove_mean(force_, kFormulaKey)) setup.warn(*warning);
    spin_up_rate_ = spin_up_rate_of(force_);
  }

  [[nodiscard]] Batch tile(Instant /*instant*/, std::size_t tile) const override {
    return force_.tile(tile);
  }

  double spin_up_rate(double /*time*/) override { return spin_up_rate_; }

 private:
  SpectralField force_;
  double spin_up_rate_{};
};

class UnsteadyFormula : public Forcing {
 public:
  UnsteadyFormula(GridFormula formula, const Setup& setup)
      : formula_(std::move(formula)),
        warn_(setup.warn),
        transform_(setup.domain, scratch_),
        samples_{Sample{SpectralField(setup.domain)}, Sample{SpectralField(setup.domain)},
                 Sample{SpectralField(setup.domain)}} {
    sample(Instant::kStart, 0);
  }

  void begin_step(double start, double end) override {
    sample_while_running(Instant::kStart, start);
    sample_while_running(Instant::kMiddle, start + (end - start) / 2);
    sample_while_running(Instant::kEnd, end);
  }

  [[nodiscard]] Batch tile(Instant instant, std::size_t tile) const override {
    return samples_[slot(instant)].force.tile(tile);
  }

  double spin_up_rate(double time) override {
    sample_while_running(Instant::kStart, time);
    return spin_up_rate_of(samples_[slot(Instant::kStart)].force);
  }

 private:
  struct Sample {
    SpectralField force;
    double time = std::numeric_limits<double>::quiet_NaN();
  };

  static std::size_t slot(Instant instant) { return static_cast<std::size_t>(instant); }

  void sample(Instant instant, double time) {
    Sample& target = samples_[slot(instant)];
    Sample& last_end = samples_[slot(Instant::kEnd)];
    if (instant == Instant::kStart && last_end.time == time) std::swap(target, last_end);
    if (target.time == time) return;

    formula_.set_time(time);
    transform_.to_modes(formula_, target.force);
    target.time = time;
    if (warned_) return target.force.enforce_constraints();
    if (const auto warning = remove_mean(target.force, kFormulaKey)) {
      warn_(*warning);
      warned_ = true;
    }
  }

  // A DeckError promises that nothing was written, which no longer holds once steps are taken.
  void sample_while_running(Instant instant, double time) {
    try {
      sample(instant, time);
    } catch (const config::DeckError& error) {
      throw std::runtime_error(error.what());
    }
  }

  GridFormula formula_;
  Warn warn_;
  bool warned_ = false;
  Buffer scratch_;  // the shared work memory is busy between steps
  GridTransform transform_;
  std::array<Sample, 3> samples_;  // by Instant
};

}  // namespace

std::unique_ptr<Forcing> make(const config::forcing::Expression& settings, const Setup& setup) {
  GridFormula formula(setup.domain, kFormulaKey, settings.vorticity);
  if (!depends_on_time(settings.vorticity)) return std::make_unique<SteadyFormula>(formula, setup);
  return std::make_unique<UnsteadyFormula>(std::move(formula), setup);
}

double bytes(const config::forcing::Expression& settings, const config::Grid& grid) {
  // One field, or three and a transform's two.
  const double fields = depends_on_time(settings.vorticity) ? 5 : 1;
  return fields * sizeof(double) * static_cast<double>(grid.nx) * static_cast<double>(grid.ny);
}

}  // namespace vort2d::physics::forcing
