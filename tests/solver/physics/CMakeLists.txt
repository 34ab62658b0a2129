vort2d_add_tests(physics_tests LABEL unit
  SOURCES advection_test.cpp phi_functions_test.cpp step_size_test.cpp
  LIBRARIES vort2d_physics)
