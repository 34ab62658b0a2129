// A flow that fills every retained mode, so that any aliasing or wrong truncation shows, through
// the real command and its files. The expected values are from an independent NumPy solver.
#include <gtest/gtest.h>
#include <hdf5.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cmath>
#include <filesystem>
#include <fstream>
#include <string>
#include <tuple>
#include <vector>

namespace {

namespace fs = std::filesystem;

constexpr const char* kDeck = R"(
grid: {nx: 32, ny: 24, lx: 2*pi, ly: 3}
physics: {viscosity: 2e-3, drag: 0.05, beta: 1.5}
initial:
  type: expression
  vorticity: 4*sin(x)*cos(2*pi*y/ly) + 3*cos(2*x + 0.3) + 2*sin(3*x - 4*pi*y/ly + 1)
time: {end: 2, dt: 5e-4}
)";

int exit_code_of(std::vector<std::string> words) {
  std::vector<char*> argv;
  argv.reserve(words.size() + 1);
  for (std::string& word : words) argv.push_back(word.data());
  argv.push_back(nullptr);
  pid_t child = 0;
  if (posix_spawn(&child, argv[0], nullptr, nullptr, argv.data(), environ) != 0) return -1;
  int status = 0;
  waitpid(child, &status, 0);
  return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
}

std::vector<double> read_dataset(const fs::path& path, const char* name) {
  const hid_t file = H5Fopen(path.c_str(), H5F_ACC_RDONLY, H5P_DEFAULT);
  const hid_t dataset = H5Dopen2(file, name, H5P_DEFAULT);
  const hid_t space = H5Dget_space(dataset);
  std::vector<double> values(H5Sget_simple_extent_npoints(space));
  H5Dread(dataset, H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT, values.data());
  H5Sclose(space);
  H5Dclose(dataset);
  H5Fclose(file);
  return values;
}

void expect_agreement(double measured, double expected) {
  EXPECT_NEAR(measured, expected, 1e-9 * std::abs(expected));
}

// The parameters are numerics.engine and numerics.advection.
using NonlinearRun = testing::TestWithParam<std::tuple<std::string, std::string>>;

TEST_P(NonlinearRun, MatchesAnIndependentSolver) {
  const fs::path folder = testing::TempDir() + "nonlinear_run" + std::to_string(getpid());
  fs::create_directories(folder);
  std::ofstream(folder / "flow.yaml") << kDeck;
  const auto& [engine, advection] = GetParam();
  ASSERT_EQ(exit_code_of({VORT2D_BINARY, "run", folder / "flow.yaml", "--output", folder / "run",
                          "--set", "numerics.engine=" + engine, "--set",
                          "numerics.advection=" + advection, "--overwrite", "--quiet"}),
            0);

  const auto expect_series = [&](const char* name, double first, double last) {
    SCOPED_TRACE(name);
    const std::vector<double> series = read_dataset(folder / "run/diagnostics.h5", name);
    ASSERT_EQ(series.size(), 201);
    expect_agreement(series.front(), first);
    expect_agreement(series.back(), last);
  };
  expect_series("time", 0, 2);
  expect_series("step", 0, 4000);
  expect_series("energy", 0.971469758778, 0.762808324745);
  expect_series("enstrophy", 5.25, 3.80408656763);
  expect_series("palinstrophy", 46.3189450696, 59.0499167436);
  expect_series("casimir3", -17.1960568043, -4.03643139169);
  expect_series("casimir4", 282.375, 154.684570020);

  const auto vorticity = read_dataset(folder / "run/snapshots/snapshot_000010.h5", "vorticity");
  ASSERT_EQ(vorticity.size(), 24 * 32);
  expect_agreement(vorticity[0], -1.64688066418);
  expect_agreement(vorticity[5 * 32 + 7], -4.96314556313);
  fs::remove_all(folder);
}

INSTANTIATE_TEST_SUITE_P(EnginesAndForms, NonlinearRun,
                         testing::Combine(testing::Values("simd", "fftw"),
                                          testing::Values("basdevant", "gradient")));

}  // namespace
