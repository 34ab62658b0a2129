#include "solver/physics/initial/initial_state.hpp"

#include <cmath>
#include <variant>

#include "solver/physics/field_loops.hpp"
#include "solver/physics/initial/states.hpp"

namespace vort2d::physics {

void set_initial_state(const config::Initial& settings, const FieldReader& read_file,
                       SpectralField& vorticity, Buffer& work, const Warn& warn) {
  vorticity.clear();
  const initial::Setup setup{vorticity, work, read_file, warn};
  std::visit([&](const auto& state) { initial::set_state(state, setup); }, settings);
  vorticity.enforce_constraints();
  if (!std::isfinite(kinetic_energy(vorticity))) {
    throw config::DeckError("initial: the energy of this state is too large for double precision");
  }
}

}  // namespace vort2d::physics
