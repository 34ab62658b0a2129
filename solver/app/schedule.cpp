#include "solver/app/schedule.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <limits>

#include "solver/physics/simulation.hpp"

namespace vort2d::app {
namespace {

using physics::same_time;

// n · every, as the decimal that the user has in mind: 3 · 0.1 is 0.3, not 0.30000000000000004.
// So `sel(time=0.3)` finds its row, and a run that ended at 0.3 extends as if it had never stopped.
double multiple(double n, double every) {
  const double product = n * every;
  const double decimal = std::strtod(fmt::format("{:.12g}", product).c_str(), nullptr);
  const double rounding = 2 * std::numeric_limits<double>::epsilon() * product;
  return std::abs(decimal - product) <= rounding ? decimal : product;
}

bool is_multiple(double time, double every) {
  return same_time(std::round(time / every) * every, time);
}

double multiple_after(double time, double every) {
  const double n = is_multiple(time, every) ? std::round(time / every) : std::floor(time / every);
  return multiple(n + 1, every);
}

config::Cadence checked_cadence(const char* output, config::Cadence every, double end) {
  constexpr double kMostOutputs = 1e9;
  if (every && end / *every > kMostOutputs) {
    throw config::DeckError(
        fmt::format("output.{}.every: {} would write more than {:g} times before time.end", output,
                    *every, kMostOutputs));
  }
  return every;
}

}  // namespace

Schedule::Schedule(const config::Output& output, double end)
    : diagnostics_(checked_cadence("diagnostics", output.diagnostics.every, end)),
      spectra_(checked_cadence("spectra", output.spectra.every, end)),
      snapshots_(checked_cadence("snapshots", output.snapshots.every, end)),
      checkpoint_(checked_cadence("checkpoint", output.checkpoint.every, end)),
      end_(end) {}

bool Schedule::is_end(double time) const { return same_time(time, end_); }

double Schedule::next_stop(double time) const {
  double stop = end_;
  for (const config::Cadence& every : {diagnostics_, spectra_, snapshots_, checkpoint_}) {
    if (every) stop = std::min(stop, multiple_after(time, *every));
  }
  return is_end(stop) ? end_ : stop;
}

Due Schedule::due_at(double stop) const {
  const bool first_or_last = stop == 0 || is_end(stop);
  const auto falls = [&](config::Cadence every) {
    return every && (first_or_last || is_multiple(stop, *every));
  };
  return {falls(diagnostics_), falls(spectra_), falls(snapshots_),
          first_or_last || falls(checkpoint_)};
}

std::uint64_t Schedule::count(config::Cadence every) const {
  if (!every) return 0;
  const double intervals = end_ / *every;
  return 1 + std::llround(is_multiple(end_, *every) ? intervals : std::ceil(intervals));
}

}  // namespace vort2d::app
