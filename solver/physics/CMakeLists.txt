find_package(FFTW3 REQUIRED)
find_package(OpenMP REQUIRED COMPONENTS CXX)
find_package(fmt REQUIRED)

add_library(vort2d_physics STATIC
  advection.cpp
  collective.cpp
  domain.cpp
  simulation.cpp
  spectral_field.cpp
  stepping/etdrk4.cpp
  stepping/ledger.cpp
  stepping/linear_terms.cpp
  stepping/phi_functions.cpp
  stepping/rk4.cpp
  stepping/step_size.cpp
  stepping/stepper.cpp
  tile_sums.cpp)
vort2d_target_defaults(vort2d_physics)
target_link_libraries(vort2d_physics PUBLIC vort2d::convolution OpenMP::OpenMP_CXX
                      PRIVATE FFTW3::fftw3 fmt::fmt)
include(models.cmake)
