#pragma once

#include "config/deck.hpp"
#include "solver/physics/records.hpp"
#include "solver/physics/spectral_field.hpp"

namespace vort2d::physics {

// Sets `vorticity` to the state that `settings` describe, Hermitian and without a mean. Throws
// DeckError if this grid has no such state. `work` is scratch, and grows beyond 24 bytes per grid
// point only for a file with many more rows than the grid. Collective.
void set_initial_state(const config::Initial& settings, const FieldReader& read_file,
                       SpectralField& vorticity, Buffer& work, const Warn& warn);

}  // namespace vort2d::physics
