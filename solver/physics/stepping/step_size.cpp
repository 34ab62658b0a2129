#include "solver/physics/stepping/step_size.hpp"

#include <algorithm>
#include <cmath>

#include "solver/physics/simulation.hpp"

namespace vort2d::physics {
namespace {

// Counting back from `stop` keeps rounding from piling up in the time.
Step first_of(double steps, double dt, double stop) { return {dt, stop - (steps - 1) * dt}; }

// How many steps of at most dt, give or take rounding, lead from `time` to `stop`.
double steps_needed(double time, double stop, double dt) {
  const double nearest = std::max(1.0, std::round((stop - time) / dt));
  return same_time(time + nearest * dt, stop) ? nearest : std::ceil((stop - time) / dt);
}

Step fixed_step(double dt, double time, double stop) {
  const double steps = steps_needed(time, stop, dt);
  if (same_time(time + steps * dt, stop)) return first_of(steps, dt, stop);
  return steps == 1 ? Step{stop - time, stop} : Step{dt, time + dt};
}

// The largest of max_dt·2^(−n/32) that the CFL condition allows: on average, 1% short of it.
double stable_step(const config::Time& settings, double rate) {
  constexpr double kRungsPerOctave = 32;
  const double excess = settings.max_dt * rate / settings.cfl;
  if (excess <= 1) return settings.max_dt;
  const double rung = std::ceil(kRungsPerOctave * std::log2(excess));
  return settings.max_dt * std::exp2(-rung / kRungsPerOctave);
}

}  // namespace

bool same_time(double a, double b) {
  return std::abs(a - b) <= 1e-11 * std::max(std::abs(a), std::abs(b));
}

Step next_step(const config::Time& settings, const Progress& now, double stop, double rate) {
  if (settings.dt) return fixed_step(*settings.dt, now.time, stop);
  const double limit = stable_step(settings, rate);
  const double steps = steps_needed(now.time, stop, limit);
  const bool last_still_fits = same_time(now.time + steps * now.dt, stop);
  return first_of(steps, last_still_fits ? now.dt : std::min(limit, (stop - now.time) / steps),
                  stop);
}

}  // namespace vort2d::physics
