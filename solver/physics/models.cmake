# The initial states, forcings and diagnostics.
find_path(RANDOM123_INCLUDE_DIR Random123/threefry.h REQUIRED)

target_sources(vort2d_physics PRIVATE
  diagnostics/fields.cpp
  diagnostics/integrals.cpp
  diagnostics/resolution.cpp
  diagnostics/spectra.cpp
  field_loops.cpp
  forcing/expression.cpp
  forcing/forcings.cpp
  forcing/kolmogorov.cpp
  forcing/white_noise.cpp
  grid_formula.cpp
  grid_transform.cpp
  initial/expression.cpp
  initial/file.cpp
  initial/initial_state.cpp
  initial/lamb_dipole.cpp
  initial/random.cpp
  initial/shear_layer.cpp
  initial/stored_modes.cpp
  initial/taylor_green.cpp
  initial/velocity.cpp
  initial/vortices.cpp
  mean.cpp
  random_phase.cpp
  transpose.cpp)
target_include_directories(vort2d_physics SYSTEM PRIVATE ${RANDOM123_INCLUDE_DIR})
target_link_libraries(vort2d_physics PRIVATE vort2d_config)
