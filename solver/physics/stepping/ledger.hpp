#pragma once

#include <cstddef>

#include "solver/physics/forcing.hpp"
#include "solver/physics/stepping/linear_terms.hpp"
#include "solver/physics/tile_sums.hpp"

namespace vort2d::physics {

// Accounts for one step. Injection and dissipation are integrated from the stages with the weights
// of RK4, as if they were further unknowns, so the budgets close to the order of the scheme.
class Ledger {
 public:
  struct Balance {
    Budget change;
    double enstrophy;  // at the end of the step
    // What forcing can have added to ‖ω‖ = √⟨ω²⟩, and a kick to the enstrophy, at most.
    double forced_norm, kicked_enstrophy;
  };

  Ledger(const Domain& domain, const LinearTerms& linear);

  // Adds `duration` times the rates at a stage with the given ω and f. The latter may be null.
  void add_stage(std::size_t tile, double duration, Batch vorticity, Batch forcing);
  void add_kick(std::size_t tile, Injection kick);
  void add_result(std::size_t tile, Batch vorticity);

  // Sums up a step of length dt, and starts afresh. Collective.
  Balance close(double dt);

 private:
  const Domain* domain_;
  const LinearTerms* linear_;
  TileSums sums_;
};

}  // namespace vort2d::physics
