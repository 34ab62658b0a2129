// The table of initial states. Each has one line here and a file of its own.
#pragma once

#include "config/deck.hpp"
#include "solver/physics/records.hpp"
#include "solver/physics/spectral_field.hpp"

namespace vort2d::physics::initial {

// What a state has to work with. `vorticity` is zero on entry.
struct Setup {
  SpectralField& vorticity;
  Buffer& work;
  const FieldReader& read_file;
  const Warn& warn;
};

inline void set_state(const config::initial::Rest& /*settings*/, const Setup& /*setup*/) {}
void set_state(const config::initial::Expression& settings, const Setup& setup);
void set_state(const config::initial::Random& settings, const Setup& setup);
void set_state(const config::initial::TaylorGreen& settings, const Setup& setup);
void set_state(const config::initial::ShearLayer& settings, const Setup& setup);
void set_state(const config::initial::Vortices& settings, const Setup& setup);
void set_state(const config::initial::LambDipole& settings, const Setup& setup);
void set_state(const config::initial::File& settings, const Setup& setup);

}  // namespace vort2d::physics::initial
