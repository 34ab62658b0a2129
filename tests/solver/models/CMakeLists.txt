find_package(hwy REQUIRED CONFIG)

vort2d_add_tests(models_test LABEL unit
  SOURCES diagnostics_test.cpp file_state_test.cpp forcing_test.cpp grid_transform_test.cpp
          initial_state_test.cpp partition_test.cpp support.cpp thread_ranks.cpp
  LIBRARIES vort2d_physics hwy::hwy)
