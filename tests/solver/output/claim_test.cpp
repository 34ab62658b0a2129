#include "solver/output/claim.hpp"

#include <sys/wait.h>
#include <unistd.h>

#include <atomic>
#include <optional>
#include <sstream>

#include "tests/solver/output/toy_run.hpp"

namespace vort2d::output {
namespace {

class Claims : public InScratch {
 protected:
  static constexpr std::chrono::milliseconds kQuick{20};
  // A test that waited for five of these would never end.
  static constexpr std::chrono::hours kEndless{1};

  // The claim of a process on this host, whose file system has no locks.
  void leave_unlocked_claim(pid_t process) const {
    std::string host;
    std::string boot;
    {
      const Claim own(scratch);
      std::istringstream(bytes_of(file)) >> host >> boot;
    }
    put_bytes(file, host + " " + boot + " " + std::to_string(process) + " 0 7\n");
  }

  // The id of a process that did `work` and ended without tidying up.
  static pid_t dead_process(FunctionRef<void()> work) {
    const pid_t child = fork();
    if (child == 0) {
      work();
      _exit(0);
    }
    waitpid(child, nullptr, 0);
    return child;
  }

  void expect_takeover(std::chrono::milliseconds beat) const {
    ASSERT_TRUE(is_present(file));
    const Claim claim(scratch, beat);
    EXPECT_NE(bytes_of(file).find(" " + std::to_string(getpid()) + " 1 "), std::string::npos);
  }

  path file = scratch / ".vort2d.lock";
};

TEST_F(Claims, RefuseASecondRunUntilTheFirstEnds) {
  std::optional<ToyRun> first(deck);
  EXPECT_TRUE(refuses(
      run.string() + " is in use by another run (process " + std::to_string(getpid()) + " on ",
      [&] { const ToyRun second(deck); }));
  first->run_to(1);
  first.reset();
  EXPECT_FALSE(is_present(run / ".vort2d.lock"));
}

TEST_F(Claims, OfADeadProcessEndAtOnce) {
  std::optional<Claim> abandoned;
  dead_process([&] { abandoned.emplace(scratch); });
  expect_takeover(kEndless);
  leave_unlocked_claim(dead_process([] {}));
  expect_takeover(kEndless);
}

TEST_F(Claims, AreWaitedForWhileTheirProcessDies) {
  std::optional<Claim> dying(scratch);
  std::thread end([&] {
    std::this_thread::sleep_for(kQuick);
    dying.reset();
  });
  EXPECT_NO_THROW(Claim(scratch).confirm());
  end.join();
}

TEST_F(Claims, ThatStaySilentAreTakenOver) {
  for (const char* const record : {"elsewhere 1234 99 1 7\n", "", "nonsense"}) {
    put_bytes(file, record);
    expect_takeover(kQuick);
  }
  leave_unlocked_claim(getpid());  // as when a process id has been reused
  expect_takeover(kQuick);
}

TEST_F(Claims, ThatKeepBeatingOnAnotherHostStand) {
  std::atomic<bool> done = false;
  const auto beat = [&](int count) {
    put_bytes(scratch / "next", "elsewhere 1234 99 0 " + std::to_string(count));
    std::filesystem::rename(scratch / "next", file);
  };
  beat(0);
  std::thread holder([&] {
    for (int count = 1; !done; ++count) {
      std::this_thread::sleep_for(kQuick);
      beat(count);
    }
  });
  EXPECT_TRUE(refuses("in use by another run (process 99 on elsewhere)",
                      [&] { const Claim claim(scratch); }));
  done = true;
  holder.join();
}

TEST_F(Claims, KeepBeating) {
  const Claim claim(scratch, kQuick);
  const std::string first = bytes_of(file);
  for (int look = 0; look < 1000 && bytes_of(file) == first; ++look) {
    std::this_thread::sleep_for(kQuick);
  }
  EXPECT_NE(bytes_of(file), first);
}

TEST_F(Claims, ThatWereTakenOverStopTheirRun) {
  {
    ToyRun toy(deck);
    toy.start();
    std::filesystem::remove(run / ".vort2d.lock");
    put_bytes(run / ".vort2d.lock", "another run's");
    EXPECT_TRUE(fails("another run took it over", [&] { toy.checkpoint(); }));
  }
  EXPECT_EQ(bytes_of(run / ".vort2d.lock"), "another run's");
}

}  // namespace
}  // namespace vort2d::output
