#pragma once

#include "solver/app/command_line.hpp"
#include "solver/app/console.hpp"
#include "solver/app/exit_code.hpp"
#include "solver/app/job.hpp"
#include "solver/app/wall_clock.hpp"

namespace vort2d::app {

// `vort2d run`. `clock` has been running since the command started. Whatever is refused with a
// DeckError is refused before any result is written or discarded. Collective.
ExitCode run(const RunRequest& request, const Job& job, const Stopwatch& clock, Console& console);

}  // namespace vort2d::app
