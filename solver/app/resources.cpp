#include "solver/app/resources.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "solver/app/wording.hpp"

namespace vort2d::app {

int choose_threads(const config::Deck& deck, const Machine& machine, Neighbours neighbours,
                   int ranks, const Environment& environment) {
  if (deck.run.threads) return *deck.run.threads;

  // With less work than this, a thread spends longer meeting the others than computing.
  constexpr double kLeastPointsPerThread = 8192;
  const double points_per_rank =
      static_cast<double>(deck.grid.nx) * static_cast<double>(deck.grid.ny) / ranks;

  double threads =
      static_cast<double>(integer_variable(environment, "OMP_NUM_THREADS").value_or(0));
  if (threads < 1) {
    threads = std::min({static_cast<double>(machine.cores) / neighbours.on_same_cores,
                        std::round(machine.cgroup.cores) / neighbours.on_node,
                        points_per_rank / kLeastPointsPerThread});
  }
  return static_cast<int>(std::clamp<double>(threads, 1, kMostThreads));
}

std::optional<std::string> memory_shortfall(const Machine& machine, Neighbours neighbours,
                                            double bytes_per_rank) {
  const double on_node = bytes_per_rank * neighbours.on_node;
  const double available = std::min(machine.installed_bytes, machine.cgroup.bytes);
  if (on_node > available) {
    return fmt::format(
        "needs {} of memory{}, but {} {}", bytes_text(on_node),
        neighbours.on_node > 1 ? fmt::format(" for the {} ranks on a node", neighbours.on_node)
                               : "",
        available < machine.installed_bytes ? "the cgroup of this job or container allows"
                                            : "this machine has",
        bytes_text(available));
  }
  if (bytes_per_rank > machine.address_space_bytes) {
    return fmt::format("needs {} of memory in each process, but `ulimit -v` allows {}",
                       bytes_text(bytes_per_rank), bytes_text(machine.address_space_bytes));
  }
  return std::nullopt;
}

}  // namespace vort2d::app
