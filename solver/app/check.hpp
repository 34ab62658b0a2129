#pragma once

#include "solver/app/command_line.hpp"
#include "solver/app/console.hpp"
#include "solver/app/job.hpp"

namespace vort2d::app {

// `vort2d check`. Throws DeckError for a deck that `run` would refuse on any machine.
void check(const CheckRequest& request, const Job& job, Console& console);

}  // namespace vort2d::app
