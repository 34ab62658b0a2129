find_package(FFTW3 REQUIRED)
vort2d_add_tests(routine_tests LABEL unit
  SOURCES arguments_test.cpp closed_forms_test.cpp direct_sums_test.cpp
          memory_test.cpp padded_transform_test.cpp
  LIBRARIES vort2d::convolution FFTW3::fftw3)
