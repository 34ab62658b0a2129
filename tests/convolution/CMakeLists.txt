vort2d_add_tests(convolution_tests LABEL unit
  SOURCES sub_transform_test.cpp tiled_convolution_test.cpp
  LIBRARIES vort2d::convolution)
add_subdirectory(routines)
