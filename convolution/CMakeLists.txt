find_package(FFTW3 REQUIRED)
find_package(OpenMP REQUIRED COMPONENTS CXX)
find_package(hwy REQUIRED CONFIG)

add_library(vort2d_convolution STATIC
  engine/fftw_transform.cpp
  engine/kernels.cpp
  engine/padding.cpp
  engine/simd_transform.cpp
  engine/sub_transform.cpp
  flow/column_pass.cpp
  flow/exchange.cpp
  flow/row_pass.cpp
  flow/tiled_convolution.cpp
  flow/tiling.cpp
  parallel/communicator.cpp
  support/buffer.cpp
  support/fftw_plan.cpp
  support/parallel_for.cpp)
add_library(vort2d::convolution ALIAS vort2d_convolution)
vort2d_target_defaults(vort2d_convolution)
target_include_directories(vort2d_convolution PUBLIC
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_link_libraries(vort2d_convolution PRIVATE FFTW3::fftw3 OpenMP::OpenMP_CXX hwy::hwy)
# Highway compiles this file by including it again for each SIMD target.
set_source_files_properties(engine/kernels.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
