#include "solver/physics/stepping/stepper.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "solver/physics/simulation.hpp"

namespace vort2d::physics {
namespace {

// Only forcing can raise the enstrophy. Twice what it allows is an instability, caught long before
// anything overflows.
double enstrophy_ceiling(double before, const Ledger::Balance& balance) {
  const double norm = std::sqrt(2 * before) + balance.forced_norm;
  return 2 * (norm * norm / 2 + balance.kicked_enstrophy) + std::numeric_limits<double>::min();
}

}  // namespace

Stepper::Stepper(const config::Deck& deck, Advection& advection, Forcing& forcing,
                 SpectralField& vorticity, SpectralField& scratch)
    : settings_(deck.time),
      domain_(&vorticity.domain()),
      advection_(&advection),
      forcing_(&forcing),
      vorticity_(&vorticity),
      linear_(*domain_, deck.physics),
      scheme_(settings_.scheme == config::Scheme::kRk4 ? make_rk4(linear_, scratch)
                                                       : make_etdrk4(linear_, scratch)),
      ledger_(*domain_, linear_) {}

void Stepper::step_towards(double stop, Progress& progress) {
  if (!loaded_) load();

  // The first stage's products do not depend on dt, and give the speed that sets it.
  const double crossing_rate = advection_->multiply(/*find_speed=*/!settings_.dt);
  const double spin_up_rate = settings_.dt ? 0 : forcing_->spin_up_rate(progress.time);
  const double rate = std::max({crossing_rate, linear_.wave_rate(), spin_up_rate});
  const Step step = next_step(settings_, progress, stop, rate);
  require_stable(step.end > progress.time, "the time step fell to nothing", progress);
  if (step.dt != dt_) scheme_->set_step(dt_ = step.dt);
  forcing_->begin_step(progress.time, step.end);

  for (std::size_t stage = 0; stage < kStages.size(); ++stage) {
    if (stage > 0) advection_->multiply();
    advection_->advance(
        [&](std::size_t tile, Batch field) { advance_tile(stage, tile, field, progress); });
  }

  const Ledger::Balance balance = ledger_.close(step.dt);
  require_stable(std::isfinite(balance.enstrophy) &&
                     balance.enstrophy <= enstrophy_ceiling(enstrophy_, balance),
                 "the enstrophy more than doubled in one step", progress);
  enstrophy_ = balance.enstrophy;
  progress = {step.end, progress.step + 1, step.dt, progress.budget + balance.change};
}

// `field` comes in as −u·∇ω of this stage, and goes out as ω of the next.
void Stepper::advance_tile(std::size_t stage, std::size_t tile, Batch field,
                           const Progress& progress) {
  const Batch start = vorticity_->tile(tile);
  const auto forcing_at = [&](std::size_t n) { return forcing_->tile(kStages[n].instant, tile); };
  const auto account_for = [&](std::size_t n, Batch vorticity) {
    ledger_.add_stage(tile, kStages[n].weight * dt_, vorticity, forcing_at(n));
  };

  if (stage == 0) account_for(0, start);
  if (const Batch f = forcing_at(stage); f.re != nullptr) {
    for_each_mode(*domain_, tile,
                  [=](Mode k) { field.set(k.index, field.get(k.index) + f.get(k.index)); });
  }
  scheme_->advance(stage, tile, start, field);
  if (stage + 1 < kStages.size()) return account_for(stage + 1, field);

  ledger_.add_kick(tile, forcing_->kick(progress.step, dt_, tile, field));
  ledger_.add_result(tile, field);
  for_each_mode(*domain_, tile, [=](Mode k) { start.set(k.index, field.get(k.index)); });
}

void Stepper::load() {
  advection_->load(*vorticity_);
  domain_->for_each_tile(
      [&](std::size_t tile) { ledger_.add_result(tile, vorticity_->tile(tile)); });
  enstrophy_ = ledger_.close(0).enstrophy;
  loaded_ = true;
}

void Stepper::require_stable(bool stable, const char* symptom, const Progress& progress) const {
  if (stable) return;
  const std::string advice =
      settings_.dt
          ? fmt::format("Lower time.dt from {:g}, or remove it for an adaptive step", *settings_.dt)
          : fmt::format(
                "Lower time.cfl from {:g} (steps are unstable above 0.9) or "
                "time.max_dt from {:g}, and check the size of the initial state "
                "and the forcing",
                settings_.cfl, settings_.max_dt);
  throw BlowUp(fmt::format("the solution blew up at t = {:.6g}, in step {}: {}. {}", progress.time,
                           progress.step + 1, symptom, advice));
}

}  // namespace vort2d::physics
