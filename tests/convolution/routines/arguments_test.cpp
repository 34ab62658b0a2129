#include <gtest/gtest.h>

#include <functional>
#include <stdexcept>
#include <string>
#include <utility>

#include "tests/convolution/routines/modes.hpp"
#include "vort2d/convolution.hpp"

namespace vort2d::convolution {
namespace {

using testing::Values;

std::string refusal(const std::function<void()>& call) {
  try {
    call();
  } catch (const std::invalid_argument& error) {
    return error.what();
  }
  return "accepted";
}

TEST(Arguments, ImpossiblePlansAreRefused) {
  EXPECT_EQ(refusal([] { Cconv(0); }), "Cconv: m must be at least 1");
  EXPECT_EQ(refusal([] { Conv3(2, 0, 2); }), "Conv3: my must be at least 1");
  EXPECT_EQ(refusal([] { Tconv2(2, 2, 0); }), "Tconv2: terms must be at least 1");
  EXPECT_EQ(refusal([] { Conv2(2, 2, 1, {.threads = 0}); }), "Conv2: threads must be at least 1");
  EXPECT_EQ(refusal([] { Conv(-1); }), "Conv: m = 18446744073709551615 makes the arrays too large");
  EXPECT_EQ(refusal([] { Cconv3(1 << 22, 1 << 22, 1 << 22); }),
            "Cconv3: mz = 4194304 makes the arrays too large");
  EXPECT_EQ(refusal([] { Cconv2(7, 8, 1, {.engine = Engine::kSimd}); }),
            "the simd engine needs a length 2^a·3^b·5^c, not 7");
  EXPECT_EQ(refusal([] { GeneralConv({4}, {}); }),
            "GeneralConv: the number of axes is 1, expected 2 or 3");
  EXPECT_EQ(refusal([] {
              GeneralConv({4, 4}, {.degree = 4});
            }),
            "GeneralConv: the degree is 4, expected 2 or 3");
  EXPECT_EQ(refusal([] {
              GeneralConv({4, 4}, {.outputs = 0});
            }),
            "GeneralConv: outputs must be at least 1");
}

TEST(Arguments, WrongArraysAreRefusedAndLeftAlone) {
  Values f(20, 1), g(20, 2), wrong(24), joined(39);
  Conv2 one(3, 4), two(3, 4, 2);
  EXPECT_EQ(refusal([&] { one.convolve(f, wrong); }),
            "Conv2: g has 24 elements, expected 5 × 4 = 20");
  EXPECT_EQ(refusal([&] {
              two.dot({f, wrong}, {g, g});
            }),
            "Conv2: f[1] has 24 elements, expected 5 × 4 = 20");
  EXPECT_EQ(refusal([&] { Tconv(20, 1, Planning::kEstimate).convolve(f, g, {}); }),
            "Tconv: h has 0 elements, expected 20");
  EXPECT_EQ(refusal([&] { two.convolve(f, g); }),
            "Conv2: the number of arrays in f is 1, expected 2, the plan's number of terms");
  EXPECT_EQ(refusal([&] { one.convolve(Array(joined).first(20), Array(joined).last(20)); }),
            "Conv2: g partly overlaps another array");
  EXPECT_EQ(f, Values(20, 1));
  EXPECT_EQ(g, Values(20, 2));
}

TEST(Arguments, GeneralConvChecksItsArraysAndPassesOnExceptions) {
  Values f(20), g(20);
  GeneralConv plan({3, 4}, {.inputs = 1, .outputs = 2}, {.threads = 2});
  const Product fails = [](auto, std::size_t) { throw std::invalid_argument("from the product"); };
  EXPECT_EQ(refusal([&] { plan.convolve({f}, fails); }),
            "GeneralConv: the number of arrays is 1, expected 2, the larger of inputs and outputs");
  EXPECT_EQ(refusal([&] {
              plan.convolve({f, f}, fails);
            }),
            "GeneralConv: arrays[1] is given twice");
  EXPECT_EQ(refusal([&] {
              plan.convolve({f, g}, {});
            }),
            "GeneralConv: the product is an empty function");
  EXPECT_EQ(refusal([&] { plan.convolve({f, g}, fails); }), "from the product");
}

TEST(Arguments, PaddedTransformsCheckTheirs) {
  EXPECT_EQ(refusal([] { PaddedTransform::general(3, 2, 4); }),
            "PaddedTransform: p is 3, expected at most q = 2");
  EXPECT_EQ(refusal([] { PaddedTransform::fftpad(4, 0); }),
            "PaddedTransform: columns must be at least 1");
  PaddedTransform transform = PaddedTransform::fft0pad(4, 2);
  Values f(14), u(8);
  EXPECT_EQ(refusal([&] { transform.backward(f, u); }),
            "PaddedTransform: u has 8 elements, expected 5 × 2 = 10");
  EXPECT_EQ(refusal([&] { transform.forward(f, Array(f).last(10)); }),
            "PaddedTransform: f and u overlap");
  EXPECT_EQ(refusal([&] { static_cast<void>(transform.row_of(12)); }),
            "PaddedTransform: j is 12, expected less than 12");
}

TEST(Plans, CanBeMoved) {
  Cconv2 plan(5, 5);
  plan = Cconv2(1, 2);
  Cconv2 moved = std::move(plan);
  Values f{1, 2}, g{3, 4};
  moved.convolve(f, g);
  EXPECT_EQ(moved.size(), 2);
  EXPECT_EQ(f, (Values{3, 10}));
}

}  // namespace
}  // namespace vort2d::convolution
