#include <fcntl.h>
#include <sys/file.h>

#include <chrono>
#include <thread>

#include "solver/output/growing_file.hpp"
#include "tests/solver/output/toy_run.hpp"

namespace vort2d::output {
namespace {

class TimeSeries : public InScratch {
 protected:
  TimeSeries() { deck.output.snapshots.every.reset(); }
  [[nodiscard]] std::size_t rows() const {
    return values_of(run / kDiagnosticsName, "time").size();
  }
};

TEST_F(TimeSeries, HoldEachQuantityUnderItsName) {
  ToyRun(deck).run_to(21);
  const std::map<std::string, double> offsets = {{"step", 0},
                                                 {"dt", 0.1},
                                                 {"energy_injected", 0.2},
                                                 {"energy_dissipated", 0.3},
                                                 {"enstrophy_injected", 0.4},
                                                 {"enstrophy_dissipated", 0.5},
                                                 {"energy", 1},
                                                 {"enstrophy", 2},
                                                 {"palinstrophy", 3},
                                                 {"casimir3", 4},
                                                 {"casimir4", 5}};
  for (const auto& [name, offset] : offsets) {
    std::vector<double> expected(22);
    for (std::size_t n = 0; n < 22; ++n) expected[n] = static_cast<double>(n) + offset;
    EXPECT_EQ(values_of(run / "diagnostics.h5", name), expected) << name;
  }

  std::size_t column = 0;
  for (const char* const name :
       {"energy_spectrum", "enstrophy_spectrum", "energy_transfer", "enstrophy_transfer",
        "casimir4_transfer", "energy_flux", "enstrophy_flux", "casimir4_flux"}) {
    ++column;
    std::vector<double> expected(11 * kToyShells);
    for (std::size_t n = 0; n < expected.size(); ++n) {
      expected[n] = noise(2 * (n / kToyShells), column, n % kToyShells);
    }
    EXPECT_EQ(values_of(run / "spectra.h5", name), expected) << name;
  }
  EXPECT_EQ(values_of(run / "spectra.h5", "time").back(), 2.5);
  EXPECT_EQ(values_of(run / "spectra.h5", "k").back(), kToyShells - 1);
}

TEST_F(TimeSeries, WaitInMemoryUntilAFlushIsDue) {
  ToyRun toy(deck);
  toy.start();
  toy.advance_to(3);
  EXPECT_FALSE(is_present(run / kDiagnosticsName));
  while (!is_present(run / kDiagnosticsName)) {
    std::this_thread::sleep_for(std::chrono::milliseconds(50));
    toy.files.flush_if_due();
  }
  EXPECT_EQ(rows(), 4);
}

// 280 rows of spectra are enough chunks to split a node of their index.
TEST_F(TimeSeries, HaveTheSameBytesHoweverTheyWereFlushedOrResumed) {
  config::Deck straight = deck;
  straight.output.directory = scratch / "straight";
  ToyRun(straight).run_to(560);
  {
    ToyRun toy(deck);
    toy.start();
    for (const std::size_t step : {0, 1, 7, 255, 256, 333}) {
      toy.advance_to(step);
      toy.files.flush();
    }
  }
  ToyRun(deck).run_to(560);
  EXPECT_EQ(fingerprint(run), fingerprint(scratch / "straight"));
}

TEST_F(TimeSeries, NeverChangeUnderAReader) {
  for (const bool locks : {true, false}) {
    std::filesystem::remove_all(run);
    ToyRun toy(deck);
    toy.run_to(20);
    const Descriptor reader(run / kDiagnosticsName, O_RDONLY);
    ASSERT_TRUE(!locks || flock(reader.number(), LOCK_SH) == 0);
    const std::string before = bytes_of(run / kDiagnosticsName);
    toy.advance_to(60);
    EXPECT_TRUE(bytes_of("/dev/fd/" + std::to_string(reader.number())) == before);
    EXPECT_EQ(rows(), 61);
  }
}

TEST_F(TimeSeries, NeverChangeUnderAHardLink) {
  ToyRun toy(deck);
  toy.run_to(20);
  std::filesystem::create_hard_link(run / kDiagnosticsName, scratch / "backup.h5");
  toy.advance_to(60);
  EXPECT_EQ(values_of(scratch / "backup.h5", "time").size(), 21);
}

TEST_F(TimeSeries, WriteEachRecordAtMostTwice) {
  GrowingFile file(scratch / "growing");
  std::string records;
  std::size_t written = 0;
  for (char record = 'a'; record <= 'z'; ++record) {
    records += record;
    file.publish(records.size(), [&](const path& draft, std::size_t first) {
      EXPECT_EQ(bytes_of(draft), records.substr(0, first));
      Descriptor(draft, O_WRONLY | O_CREAT).write_at(first, records.substr(first));
      written += records.size() - first;
    });
    EXPECT_EQ(bytes_of(file.target()), records);
  }
  EXPECT_LE(written, 2 * records.size());
}

TEST_F(TimeSeries, GoOnWithAWarningAfterTheUserRemovesOne) {
  ToyRun(deck).run_to(10);
  std::filesystem::remove(run / kDiagnosticsName);
  {
    ToyRun toy(deck);
    toy.run_to(12);
    EXPECT_EQ(toy.warnings, std::vector{(run / kDiagnosticsName).string() +
                                        " has only 0 of the 11 rows that were written before the "
                                        "checkpoint"});
  }
  ToyRun(deck).run_to(13);
  EXPECT_EQ(values_of(run / kDiagnosticsName, "step"), (std::vector<double>{10, 11, 12, 13}));
}

TEST_F(TimeSeries, AreKeptWhenDamaged) {
  ToyRun(deck).run_to(10);
  std::filesystem::resize_file(run / kSpectraName, 1000);
  const auto before = fingerprint(run);
  EXPECT_TRUE(fails("spectra.h5: restore it from a backup, or move it away",
                    [&] { ToyRun(deck).resume(); }));
  EXPECT_EQ(fingerprint(run), before);
}

}  // namespace
}  // namespace vort2d::output
