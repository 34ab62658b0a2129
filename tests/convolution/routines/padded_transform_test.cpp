#include "vort2d/convolution/padded_transform.hpp"

#include <gtest/gtest.h>

#include <numbers>

#include "tests/convolution/routines/modes.hpp"

namespace vort2d::convolution {
namespace {

using testing::Exact;
using testing::Values;

// Σ_i exp(sign·2πi·(first_in + i)(first_out + o)/N) in[i][column], at [o][column]
std::vector<Exact> direct_transform(const Values& in, std::size_t columns, int first_in,
                                    int first_out, int count_out, int sign, int points) {
  std::vector<Exact> out(count_out * columns);
  for (int o = 0; o < count_out; ++o) {
    for (std::size_t i = 0; i < in.size() / columns; ++i) {
      const int turns = sign * (first_in + static_cast<int>(i)) * (first_out + o) % points;
      const Exact root = std::polar(1.0L, 2 * std::numbers::pi_v<long double> * turns / points);
      for (std::size_t c = 0; c < columns; ++c) {
        out[o * columns + c] += root * Exact(in[i * columns + c]);
      }
    }
  }
  return out;
}

// Checks a transform of the modes lowest ≤ k < lowest + modes, padded to `points`.
void expect_transform_pair(PaddedTransform transform, std::size_t columns, int lowest, int modes,
                           int points) {
  ASSERT_EQ(transform.modes(), modes);
  ASSERT_EQ(transform.points(), points);
  std::mt19937_64 generator(points);
  const Values input = testing::random_values(modes * columns, generator);
  Values f = input;
  Values u((points - modes) * columns);
  const auto point = [&](std::size_t n) -> Complex& {
    const std::size_t index = transform.row_of(n / columns) * columns + n % columns;
    return index < f.size() ? f[index] : u.at(index - f.size());
  };

  transform.backward(f, u);
  Values physical(points * columns);
  for (std::size_t n = 0; n < physical.size(); ++n) physical[n] = point(n);
  EXPECT_LT(
      testing::error_of(physical, direct_transform(input, columns, lowest, 0, points, 1, points)),
      1e-15);

  transform.forward(f, u);
  EXPECT_LT(testing::error_of(f, std::vector<Exact>(input.begin(), input.end())), 1e-15);

  // Unlike those above, random points also hold the modes that forward() must drop.
  physical = testing::random_values(physical.size(), generator);
  for (std::size_t n = 0; n < physical.size(); ++n) point(n) = physical[n];
  std::vector<Exact> exact = direct_transform(physical, columns, 0, lowest, modes, -1, points);
  for (Exact& mode : exact) mode /= points;
  const Values u_before = u;
  transform.forward(f, u);
  EXPECT_LT(testing::error_of(f, exact), 1e-15);
  EXPECT_TRUE(u == u_before);
}

TEST(PaddedTransform, ThePapersThreeCasesMatchDirectSums) {
  for (int m = 1; m <= 24; ++m) {
    for (const std::size_t columns : {1, 37}) {
      SCOPED_TRACE(::testing::Message() << "m = " << m << ", columns = " << columns);
      const Options options{columns == 1 ? Engine::kFftw : Engine::kAuto, 1 + m % 3};
      expect_transform_pair(PaddedTransform::fftpad(m, columns, options), columns, 0, m, 2 * m);
      expect_transform_pair(PaddedTransform::fft0pad(m, columns, options), columns, 1 - m,
                            2 * m - 1, 3 * m);
      expect_transform_pair(PaddedTransform::fft0tpad(m, columns, options), columns, 1 - m,
                            2 * m - 1, 4 * m);
    }
  }
}

TEST(PaddedTransform, TheGeneralRuleMatchesDirectSums) {
  for (int q = 1; q <= 7; ++q) {
    for (int p = 1; p <= q; ++p) {
      for (const int m : {1, 7, 12}) {
        SCOPED_TRACE(::testing::Message() << p << "/" << q << ", m = " << m);
        expect_transform_pair(PaddedTransform::general(p, q, m, 9), 9, 0, p * m, q * m);
      }
    }
  }
}

}  // namespace
}  // namespace vort2d::convolution
