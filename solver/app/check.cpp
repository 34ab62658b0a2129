#include "solver/app/check.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numbers>
#include <variant>

#include "config/load.hpp"
#include "solver/app/decks.hpp"
#include "solver/app/resources.hpp"
#include "solver/app/schedule.hpp"
#include "solver/app/wording.hpp"
#include "solver/output/run_directory.hpp"
#include "solver/physics/collective.hpp"
#include "solver/physics/simulation.hpp"

namespace vort2d::app {
namespace {

// A grid of this side is set up within a second or so.
constexpr std::size_t kLargestTrialSide = 2048;

void try_set_up(const config::Deck& deck, int threads, const physics::Warn& warn) {
  const convolution::Communicator alone;
  physics::Simulation(deck, threads, alone, warn).start(output::read_field);
}

// The most points, up to kLargestTrialSide, that are all among `points` evenly spaced ones.
std::size_t coarse_side(std::size_t points) {
  std::size_t side = std::min(points, kLargestTrialSide);
  while (points % side != 0) --side;
  return side;
}

bool ring_fits(const config::Deck& deck) {
  const auto* const ring = std::get_if<config::forcing::WhiteNoise>(&deck.forcing);
  const config::Grid& grid = deck.grid;
  const double reach = std::numbers::pi * std::min(static_cast<double>(grid.nx - 2) / grid.lx,
                                                   static_cast<double>(grid.ny - 2) / grid.ly);
  return ring != nullptr && ring->wavenumber + ring->width / 2 < reach;
}

// For a grid too large to set up here: tries those parts of the deck that are at fault on the whole
// grid if they are at fault on a subset of its points.
void try_coarse_set_up(config::Deck deck, int threads) {
  const convolution::Communicator alone;
  const physics::Domain suits_the_engine(deck.grid, deck.numerics.engine, threads, alone);
  if (const auto* file = std::get_if<config::initial::File>(&deck.initial)) {
    output::read_field(*file);
  }

  deck.grid.nx = coarse_side(deck.grid.nx);
  deck.grid.ny = coarse_side(deck.grid.ny);
  if (std::min(deck.grid.nx, deck.grid.ny) < 4) return;
  deck.numerics.engine = config::Engine::kAuto;
  if (!std::holds_alternative<config::initial::Expression>(deck.initial)) {
    deck.initial = config::initial::Rest{};
  }
  if (!std::holds_alternative<config::forcing::Expression>(deck.forcing) && !ring_fits(deck)) {
    deck.forcing = config::forcing::None{};
  }
  try_set_up(deck, threads, [](const std::string& /*of_the_coarse_grid*/) {});
}

void check_deck(const config::Deck& deck, Console& console) {
  const Machine machine = this_machine();
  const int threads = choose_threads(deck, machine, {}, 1, process_environment);
  const double memory = physics::Simulation::bytes_per_rank(deck, threads, 1);
  const auto shortfall = memory_shortfall(machine, {}, memory);
  const Schedule schedule(deck.output, deck.time.end);

  const bool small = deck.grid.nx <= kLargestTrialSide * kLargestTrialSide / deck.grid.ny;
  if (small && !shortfall) {
    try_set_up(deck, threads, [&](const std::string& message) { console.warn(message); });
  } else {
    try_coarse_set_up(deck, threads);
    console.notice("The grid is large, so the initial state and forcing were only partly tried.");
  }

  console.result(config::to_yaml(deck));
  console.notice(fmt::format("memory: {} in one process; ranks divide it", bytes_text(memory)));
  const config::Output& output = deck.output;
  console.notice(fmt::format(
      "disk:   {} for {} and two checkpoints", bytes_text(output::disk_needed(deck)),
      outputs_text(schedule.count(output.snapshots.every), schedule.count(output.diagnostics.every),
                   schedule.count(output.spectra.every))));
  if (shortfall) console.warn("too large to run here: it " + *shortfall);
}

}  // namespace

void check(const CheckRequest& request, const Job& job, Console& console) {
  const config::Deck deck = share_deck(request.deck, job.communicator());
  physics::succeed_together(job.communicator(), [&] {
    if (job.leads()) check_deck(deck, console);
  });
}

}  // namespace vort2d::app
