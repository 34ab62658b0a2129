find_package(FFTW3 REQUIRED)
find_package(OpenMP REQUIRED COMPONENTS CXX)
find_package(fmt REQUIRED)

add_library(vort2d_physics STATIC
  collective.cpp
  domain.cpp
  spectral_field.cpp
  tile_sums.cpp)
vort2d_target_defaults(vort2d_physics)
target_link_libraries(vort2d_physics PUBLIC vort2d::convolution OpenMP::OpenMP_CXX
                      PRIVATE FFTW3::fftw3 fmt::fmt)
