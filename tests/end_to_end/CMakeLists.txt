# The other tests in this folder are in Python; scripts/test runs them with pytest.
vort2d_add_tests(end_to_end_tests LABEL end_to_end SOURCES nonlinear_run_test.cpp
                 LIBRARIES ${HDF5_C_HL_LIBRARIES} ${HDF5_C_LIBRARIES} vort2d_mpi)
target_include_directories(end_to_end_tests SYSTEM PRIVATE ${HDF5_C_INCLUDE_DIRS})
target_compile_definitions(end_to_end_tests PRIVATE VORT2D_BINARY="$<TARGET_FILE:vort2d>")
add_dependencies(end_to_end_tests vort2d)
