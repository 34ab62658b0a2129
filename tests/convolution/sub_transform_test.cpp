#include "convolution/engine/sub_transform.hpp"

#include <gtest/gtest.h>

#include <numbers>
#include <random>

#include "convolution/engine/batches.hpp"
#include "convolution/engine/kernels.hpp"

namespace vort2d::convolution {
namespace {

using Sequence = std::vector<std::complex<long double>>;

Sequence direct_backward_transform(const Sequence& modes) {
  const std::size_t m = modes.size();
  Sequence roots;
  for (std::size_t k = 0; k < m; ++k) {
    roots.push_back(std::polar(1.0L, 2 * std::numbers::pi_v<long double> * k / m));
  }
  Sequence points(m);
  for (std::size_t l = 0; l < m; ++l) {
    for (std::size_t s = 0; s < m; ++s) points[l] += roots[l * s % m] * modes[s];
  }
  return points;
}

// Lane n holds 2^n times the modes, so that mixing lanes shows.
void expect_transform_pair(const Sequence& modes, const Sequence& points, Engine engine,
                           const Kernels& kernels) {
  const std::size_t m = modes.size();
  const std::size_t lanes = kernels.lanes;
  const auto transform = make_sub_transform(m, engine, kernels);
  const Batches data(1, m * lanes);
  const Buffer scratch(transform->scratch_size());
  const auto factor = [&](std::size_t i) { return static_cast<long double>(1U << (i % lanes)); };
  const auto error = [&](const Sequence& exact, long double scale, const auto& element_of) {
    long double squares = 0;
    long double size = 0;
    for (std::size_t i = 0; i < m * lanes; ++i) {
      const Sequence::value_type value = data[0].get(element_of(i / lanes) * lanes + i % lanes);
      squares += std::norm(value / (scale * factor(i)) - exact[i / lanes]);
      size += std::norm(exact[i / lanes]);
    }
    return std::sqrt(squares / size);
  };

  for (std::size_t i = 0; i < m * lanes; ++i) data[0].set(i, Complex(modes[i / lanes] * factor(i)));
  transform->backward(data[0], {scratch.data()});
  EXPECT_LT(error(points, 1, [&](std::size_t l) { return transform->element_of(l); }), 1e-15);
  transform->forward(data[0], {scratch.data()});
  EXPECT_LT(error(modes, m, [](std::size_t s) { return s; }), 1e-15);
}

// A sequence with two modes a and b squares to a², 2ab and b², at their cyclic sums.
void expect_square(std::size_t m, Engine engine, const Kernels& kernels) {
  const std::size_t lanes = kernels.lanes;
  const std::size_t low = m / 3;
  const std::size_t high = m - 1;
  const Complex a(0.3, -1.1);
  const Complex b(-0.7, 0.4);
  std::vector<Complex> modes(m);
  std::vector<Complex> exact(m);
  modes[low] += a;
  modes[high] += b;
  exact[2 * low % m] += a * a;
  exact[(low + high) % m] += 2.0 * a * b;
  exact[2 * high % m] += b * b;

  const auto transform = make_sub_transform(m, engine, kernels);
  const Batches data(1, m * lanes);
  const Buffer scratch(transform->scratch_size());
  for (std::size_t i = 0; i < m * lanes; ++i) data[0].set(i, modes[i / lanes]);
  transform->square(data[0], {scratch.data()});
  for (std::size_t i = 0; i < m * lanes; ++i) {
    ASSERT_LT(std::abs(data[0].get(i) / static_cast<double>(m) - exact[i / lanes]), 3e-15);
  }
}

TEST(SubTransform, MatchesTheDirectSumAtEveryLength) {
  std::mt19937_64 generator(5);
  std::uniform_real_distribution<double> uniform(-1, 1);
  for (std::size_t m = 1; m <= 2048; ++m) {
    const bool simd = is_simd_length(m);
    if ((m > 80 && !simd) || (m > 650 && m % 512 != 0)) continue;
    Sequence modes(m);
    for (auto& mode : modes) mode = {uniform(generator), uniform(generator)};
    const Sequence points = direct_backward_transform(modes);
    for (const Kernels* kernels : supported_kernels()) {
      SCOPED_TRACE(::testing::Message() << "m = " << m << ", " << kernels->name);
      expect_transform_pair(modes, points, Engine::kFftw, *kernels);
      expect_square(m, Engine::kFftw, *kernels);
      if (!simd) continue;
      expect_transform_pair(modes, points, Engine::kSimd, *kernels);
      expect_square(m, Engine::kSimd, *kernels);
    }
  }
}

TEST(SubTransform, SimdEngineRefusesOtherPrimeFactors) {
  try {
    make_sub_transform(14, Engine::kSimd, best_kernels());
    FAIL() << "nothing was thrown";
  } catch (const std::invalid_argument& error) {
    EXPECT_STREQ(error.what(), "the simd engine needs a length 2^a·3^b·5^c, not 14");
  }
}

}  // namespace
}  // namespace vort2d::convolution
