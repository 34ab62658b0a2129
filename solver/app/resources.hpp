// Fits a run to the machine.
#pragma once

#include <optional>
#include <string>

#include "config/deck.hpp"
#include "solver/app/environment.hpp"
#include "solver/app/job.hpp"
#include "solver/app/machine.hpp"

namespace vort2d::app {

inline constexpr int kMostThreads = 4096;

// The deck's thread count. `auto` is OMP_NUM_THREADS if set, and otherwise this rank's share of the
// cores, but no more than its share of the grid keeps busy.
int choose_threads(const config::Deck& deck, const Machine& machine, Neighbours neighbours,
                   int ranks, const Environment& environment);

// Why the ranks on this node cannot each have `bytes_per_rank`, if they cannot.
std::optional<std::string> memory_shortfall(const Machine& machine, Neighbours neighbours,
                                            double bytes_per_rank);

}  // namespace vort2d::app
