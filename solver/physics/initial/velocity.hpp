#pragma once

#include "solver/physics/grid_transform.hpp"

namespace vort2d::physics::initial {

// Adds ∂v/∂x − ∂u/∂y to `vorticity`, and returns ½⟨u² + v²⟩ of the velocity's retained modes. That
// includes any mean flow and divergence, which vorticity cannot carry. Collective.
double add_curl(RowSource u, RowSource v, SpectralField& vorticity, Buffer& work);

}  // namespace vort2d::physics::initial
