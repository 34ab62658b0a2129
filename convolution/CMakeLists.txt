find_package(FFTW3 REQUIRED)
find_package(OpenMP REQUIRED COMPONENTS CXX)
find_package(hwy REQUIRED CONFIG)

add_library(vort2d_convolution STATIC
  parallel/communicator.cpp
  support/buffer.cpp
  support/fftw_plan.cpp
  support/parallel_for.cpp)
add_library(vort2d::convolution ALIAS vort2d_convolution)
vort2d_target_defaults(vort2d_convolution)
target_include_directories(vort2d_convolution PUBLIC
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_link_libraries(vort2d_convolution PRIVATE FFTW3::fftw3 OpenMP::OpenMP_CXX hwy::hwy)
