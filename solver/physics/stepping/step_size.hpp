#pragma once

#include "config/deck.hpp"
#include "solver/physics/records.hpp"

namespace vort2d::physics {

struct Step {
  double dt;
  double end;  // the time after it
};

// The next step on the way to `stop`, where `rate` is the fastest rate in the flow.
//
// A fixed step is cut short only to arrive. An adaptive one is at most cfl/rate and max_dt, and
// divides the time left evenly; it takes few distinct values, because each change of dt has the
// scheme compute its coefficients anew.
Step next_step(const config::Time& settings, const Progress& now, double stop, double rate);

}  // namespace vort2d::physics
