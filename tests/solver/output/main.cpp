// With --ranks, runs the suite Ranks on the processes of mpirun; otherwise all the other tests.
#include <gtest/gtest.h>

#include <string>

#include "solver/output/run_directory.hpp"

#ifdef VORT2D_HAS_MPI
#include <mpi.h>
#endif

// HDF5 leaks what it had cached of a file that was damaged or could not be closed.
// NOLINTNEXTLINE(bugprone-reserved-identifier,readability-identifier-naming)
extern "C" const char* __lsan_default_suppressions() { return "leak:libhdf5"; }

int main(int argc, char** argv) {
  vort2d::output::initialize_hdf5();
  testing::GTEST_FLAG(filter) = "-Ranks.*";
  testing::InitGoogleTest(&argc, argv);
#ifdef VORT2D_HAS_MPI
  if (argc > 1 && std::string(argv[1]) == "--ranks") {
    testing::GTEST_FLAG(filter) = "Ranks.*";
    int provided = 0;
    MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &provided);
    const int status = RUN_ALL_TESTS();
    MPI_Finalize();
    return status;
  }
#endif
  return RUN_ALL_TESTS();
}
