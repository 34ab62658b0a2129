#include "tests/convolution/routines/closed_forms.hpp"

#include <fftw3.h>
#include <gtest/gtest.h>

#include <cstdlib>
#include <cstring>

namespace vort2d::convolution {
namespace {

void expect_closed_forms(std::size_t m, Planning planning) {
  const testing::ClosedForms error(m, planning);
  EXPECT_LT(error.cconv(), 2e-15) << "m = " << m;
  EXPECT_LT(error.conv(), 2e-15) << "m = " << m;
  EXPECT_LT(error.tconv(), 2e-15) << "m = " << m;
}

TEST(ClosedForms, HoldForPowersOfFourUpToAMillion) {
  for (std::size_t m = 1; m <= 1 << 20; m *= 4) expect_closed_forms(m, Planning::kEstimate);
}

TEST(ClosedForms, HoldForOddAndPrimeLengths) {
  for (const std::size_t m : {1000, 1023, 10007, 19683}) {
    expect_closed_forms(m, Planning::kEstimate);
  }
}

std::size_t wisdom_length() {
  char* const wisdom = fftw_export_wisdom_to_string();
  const std::size_t length = std::strlen(wisdom);
  std::free(wisdom);
  return length;
}

TEST(ClosedForms, HoldForMeasuredPlansWhichLeaveFftwWisdomAsItWas) {
  const Cconv estimated(48, 1, Planning::kEstimate);
  const std::size_t before = wisdom_length();
  for (const std::size_t m : {15, 64}) expect_closed_forms(m, Planning::kMeasure);
  EXPECT_EQ(wisdom_length(), before);
}

}  // namespace
}  // namespace vort2d::convolution
