find_package(benchmark REQUIRED)
find_package(FFTW3 REQUIRED)

add_subdirectory(convolution)
if(VORT2D_SOLVER)
  add_subdirectory(step)
endif()
