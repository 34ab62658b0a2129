#include "solver/app/progress_line.hpp"

#include <gtest/gtest.h>

#include <algorithm>

#include "solver/app/wording.hpp"

namespace vort2d::app {
namespace {

constexpr Status kQuarterWay = {.time = 2.5,
                                .end = 10,
                                .step = 500,
                                .dt = 0.005,
                                .energy = 0.4321,
                                .casimir4_drift = -0.00012,
                                .seconds_left = 185};

TEST(ProgressLine, EightyColumnsHoldEveryFigure) {
  EXPECT_EQ(bar_line(kQuarterWay, 79),
            "███░░░░░░░░░░  25%  t 2.5     dt 5.0e-03  E 0.4321  Δ⟨ω⁴⟩ -1.2e-04   3m05s left");
}

TEST(ProgressLine, NarrowWindowKeepsTheTimeAndWhatIsLeft) {
  EXPECT_EQ(bar_line(kQuarterWay, 36), "██░░░░░░  25%  t 2.5      3m05s left");
}

TEST(ProgressLine, NeverWraps) {
  for (std::size_t columns = 1; columns < 200; ++columns) {
    const std::string line = bar_line(kQuarterWay, columns);
    const auto continuations = std::count_if(line.begin(), line.end(), [](char byte) {
      return (static_cast<unsigned char>(byte) & 0xC0U) == 0x80U;
    });
    EXPECT_LE(line.size() - continuations, columns);
  }
}

TEST(ProgressLine, LogLineLeavesOutWhatIsUnknown) {
  Status status = kQuarterWay;
  EXPECT_EQ(log_line(status),
            " 25%  t 2.5  step 500  dt 0.005  energy 0.4321  casimir4 drift -1.20e-04  3m05s left");
  status.energy = status.casimir4_drift = status.seconds_left = std::nullopt;
  EXPECT_EQ(log_line(status), " 25%  t 2.5  step 500  dt 0.005");
}

TEST(Wording, Durations) {
  EXPECT_EQ(duration_text(0.42), "0.4s");
  EXPECT_EQ(duration_text(59.7), "1m00s");
  EXPECT_EQ(duration_text(2 * 3600 + 7 * 60), "2h07m");
  EXPECT_EQ(duration_text(76 * 3600), "3d04h");
  EXPECT_EQ(duration_text(1e300), "years");
}

TEST(Wording, Bytes) {
  EXPECT_EQ(bytes_text(512), "512 B");
  EXPECT_EQ(bytes_text(1536), "1.5 KiB");
  EXPECT_EQ(bytes_text(460.0 * (1U << 30U)), "460 GiB");
}

}  // namespace
}  // namespace vort2d::app
