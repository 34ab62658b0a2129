vort2d_add_tests(config_tests LABEL unit
  SOURCES defaults_test.cpp documents_test.cpp errors_test.cpp expression_test.cpp fuzz_target.cpp
          overrides_test.cpp resolved_test.cpp spelling_test.cpp wall_time_test.cpp
  LIBRARIES vort2d_config)
