#include <hdf5.h>
#include <hdf5_hl.h>

#include <numeric>

#include "tests/solver/output/toy_run.hpp"

namespace vort2d::output {
namespace {

class InitialFiles : public InScratch {
 protected:
  InitialFiles() {
    const hdf5::Handle raw(H5Fcreate(file.c_str(), H5F_ACC_TRUNC, H5P_DEFAULT, H5P_DEFAULT));
    const hdf5::Handle group(H5Gcreate2(raw.id(), "group", H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT));
    const auto add = [&](const char* name, std::vector<hsize_t> shape, hid_t type, auto zero) {
      std::vector<decltype(zero)> values(48);
      std::iota(values.begin(), values.end(), zero);
      H5LTmake_dataset(raw.id(), name, static_cast<int>(shape.size()), shape.data(), type,
                       values.data());
    };
    add("double", {4, 6}, H5T_NATIVE_DOUBLE, 0.0);
    add("group/float", {1, 4, 6}, H5T_NATIVE_FLOAT, 0.0F);
    add("integer", {4, 6}, H5T_NATIVE_INT, 0);
    add("line", {6}, H5T_NATIVE_INT, 0);
    add("scalar", {}, H5T_NATIVE_INT, 0);
    add("stack", {2, 4, 6}, H5T_NATIVE_INT, 0);
    add("text", {4, 6}, H5T_C_S1, 0);
    add("void", {0, 6}, H5T_NATIVE_INT, 0);
  }

  static testing::AssertionResult is_refused(const path& name, const std::string& dataset,
                                             const std::string& message) {
    return refuses(message, [&] { read_field({name, dataset}); });
  }

  path file = scratch / "field.h5";
};

TEST_F(InitialFiles, MayHoldAnyRealArray) {
  for (const char* const dataset : {"double", "/group/float", "integer"}) {
    const auto grid = std::get<physics::StoredGrid>(read_field({file, dataset}));
    EXPECT_EQ(grid.nx, 6);
    EXPECT_EQ(grid.ny, 4);
    std::vector<double> row(6);
    grid.read({2, 3}, row);
    EXPECT_EQ(row, (std::vector<double>{12, 13, 14, 15, 16, 17})) << dataset;
    grid.read({4, 4}, {});
  }
}

TEST_F(InitialFiles, MayBeSnapshotsOrCheckpoints) {
  ToyRun(deck).run_to(4);
  const auto grid =
      std::get<physics::StoredGrid>(read_field({run / snapshot_name(1), "vorticity"}));
  std::vector<double> row(grid.nx);
  grid.read({37, 38}, row);
  EXPECT_EQ(row.back(), toy_value(4, config::Field::kVorticity, 38 * 11 - 1));

  const auto modes =
      std::get<physics::StoredModes>(read_field({run / kCheckpointName, "vorticity"}));
  ASSERT_EQ(modes.mx, 6);
  ASSERT_EQ(modes.my, 19);
  std::vector<convolution::Complex> line(11);
  modes.read(18, line);
  EXPECT_EQ(line[3], toy_mode(4, 18, 3));
}

TEST_F(InitialFiles, ThatAreDamagedCheckpointsAreRefused) {
  ToyRun(deck).run_to(1);
  const path checkpoint = run / kCheckpointName;
  hdf5::File::update(checkpoint).dataset("vorticity_modes").write(0, {7, 8}, std::vector(22, 0.0));
  const auto modes = std::get<physics::StoredModes>(read_field({checkpoint, "vorticity"}));
  std::vector<convolution::Complex> line(11);
  EXPECT_TRUE(refuses("checkpoint.h5: it is damaged", [&] { modes.read(7, line); }));
}

TEST_F(InitialFiles, ThatHoldNoFieldAreRefusedWithTheReason) {
  put_bytes(scratch / "text.h5", "not HDF5");
  EXPECT_TRUE(is_refused(scratch / "absent.h5", "w", "absent.h5: No such file or directory"));
  EXPECT_TRUE(is_refused(scratch / "text.h5", "w", "text.h5: it is not an HDF5 file"));
  EXPECT_TRUE(is_refused(scratch, "w", "it is a directory"));
  for (const char* const dataset : {"w", "group", "no/such/group"}) {
    EXPECT_TRUE(is_refused(file, dataset,
                           "does not exist; the datasets there are: double, group/float, integer, "
                           "line, scalar, stack, text, void"));
  }
  EXPECT_TRUE(is_refused(file, "line", "has the shape [6], but a field is [y][x]"));
  EXPECT_TRUE(is_refused(file, "stack", "has the shape [2][4][6]"));
  EXPECT_TRUE(is_refused(file, "void", "has the shape [0][6]"));
  EXPECT_TRUE(is_refused(file, "scalar", "is a single value"));
  EXPECT_TRUE(is_refused(file, "text", "does not hold real numbers"));
}

}  // namespace
}  // namespace vort2d::output
