#include <sys/wait.h>
#include <unistd.h>

#include <chrono>
#include <csignal>
#include <thread>

#include "tests/solver/output/toy_run.hpp"

namespace vort2d::output {
namespace {

class Faults : public InScratch {
 protected:
  void expect_every_file_to_open() const {
    if (!is_present(run)) return;
    for (const auto& file : fingerprint(run)) {
      if (!file.first.ends_with(".h5")) continue;
      EXPECT_FALSE(values_of(run / file.first, "time").empty()) << file.first;
    }
  }

  // Finishes the run, and compares it with one that nothing befell.
  void expect_no_trace_at(std::size_t last_step) {
    ToyRun(deck).run_to(last_step);
    deck.output.directory = scratch / "undisturbed";
    ToyRun(deck).run_to(last_step);
    EXPECT_EQ(fingerprint(run), fingerprint(deck.output.directory));
  }
};

TEST_F(Faults, KillsAtAnyMomentLeaveNoTrace) {
  for (std::size_t attempt = 0; attempt < 40; ++attempt) {
    const pid_t child = fork();
    if (child == 0) {
      ToyRun(deck).run_to(400);
      _exit(0);
    }
    std::this_thread::sleep_for(std::chrono::duration<double>(0.03 * (1 + noise(attempt, 0, 0))));
    kill(child, SIGKILL);
    int status = 0;
    waitpid(child, &status, 0);
    ASSERT_TRUE(status == 0 || WTERMSIG(status) == SIGKILL);
    expect_every_file_to_open();
  }
  expect_no_trace_at(420);
}

TEST_F(Faults, AFullDiskAtAnyPointNamesTheFileAndLeavesNoTrace) {
  deck.grid = {90, 70, 1, 1};
  deck.output.snapshots.compression = 1;
  ToyRun(deck).run_to(10);
  const std::string saved = bytes_of(run / kCheckpointName);
  for (std::size_t bytes = 1; bytes < 40000; bytes = 2 * bytes + 100) {
    ToyRun toy(deck);
    toy.resume();
    const auto too_large = [&](const std::string& name) {
      return "cannot write " + (run / name).string() + ": File too large";
    };
    const FileSizeLimit limit(bytes);
    EXPECT_TRUE(fails(too_large("checkpoint.h5"), [&] { toy.checkpoint(); }));
    EXPECT_TRUE(fails(too_large(snapshot_name(3)), [&] { toy.advance_to(12); }));
    EXPECT_TRUE(fails(too_large("diagnostics.h5"), [&] { toy.files.flush(); }));
    EXPECT_TRUE(bytes_of(run / kCheckpointName) == saved);
    expect_every_file_to_open();
  }
  expect_no_trace_at(30);
}

TEST_F(Faults, RowsThatMetAFullDiskAreWrittenOnceThereIsRoom) {
  {
    ToyRun toy(deck);
    toy.run_to(20);
    toy.advance_to(27);
    {
      const FileSizeLimit limit(1000);
      EXPECT_TRUE(fails("diagnostics.h5: File too large", [&] { toy.files.flush(); }));
    }
    toy.advance_to(30);
  }
  expect_no_trace_at(30);
}

TEST_F(Faults, ADirectoryThatCannotBeMadeIsNamed) {
  put_bytes(run, "a file");
  EXPECT_TRUE(fails("cannot write " + run.string() + ": ", [&] { const ToyRun toy(deck); }));
}

}  // namespace
}  // namespace vort2d::output
