// The passes of the length-m transforms. Lanes never mix, so a butterfly has no shuffles.
#if defined(VORT2D_PASSES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef VORT2D_PASSES_INL
#undef VORT2D_PASSES_INL
#else
#define VORT2D_PASSES_INL
#endif

#include "convolution/engine/simd/butterflies-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace vort2d::convolution::HWY_NAMESPACE {

// Twiddles follow the butterfly on the way backward (Sign > 0), and precede it on the way forward.
template <int Sign, std::size_t Radix, bool Twiddled>
HWY_INLINE void transform_strided(Batch data, std::size_t stride, const Complex* twiddles) {
  Packs<Radix> x;
  VORT2D_UNROLLED
  for (std::size_t n = 0; n < Radix; ++n) {
    x[n] = load(data, n * stride);
    if (Twiddled && Sign < 0 && n > 0) x[n] = rotate<Sign>(x[n], twiddles[n - 1]);
  }
  x = butterfly<Sign>(x);
  VORT2D_UNROLLED
  for (std::size_t n = 0; n < Radix; ++n) {
    if (Twiddled && Sign > 0 && n > 0) x[n] = rotate<Sign>(x[n], twiddles[n - 1]);
    store(x[n], data, n * stride);
  }
}

template <int Sign, std::size_t Radix>
HWY_NOINLINE void run_twiddled_pass(const Pass& pass, Batch data, std::size_t count) {
  const std::size_t length = pass.length;
  const std::size_t stride = length / Radix;
  const Complex* const twiddles = pass.twiddles.data();
  for (std::size_t first = 0; first < count; first += length) {
    transform_strided<Sign, Radix, false>(data + first * kLanes, stride, nullptr);
    for (std::size_t j = 1; j < stride; ++j) {
      transform_strided<Sign, Radix, true>(data + (first + j) * kLanes, stride,
                                           twiddles + j * (Radix - 1));
    }
  }
}

template <std::size_t Radix>
HWY_INLINE void square_in_physical_space(Batch data) {
  Packs<Radix> x;
  VORT2D_UNROLLED
  for (std::size_t n = 0; n < Radix; ++n) x[n] = load(data, n);
  x = butterfly<1>(x);
  VORT2D_UNROLLED
  for (Pack& z : x) {
    z = {hn::NegMulAdd(z.im, z.im, hn::Mul(z.re, z.re)), hn::Mul(hn::Add(z.re, z.re), z.im)};
  }
  x = butterfly<-1>(x);
  VORT2D_UNROLLED
  for (std::size_t n = 0; n < Radix; ++n) store(x[n], data, n);
}

// The innermost pass has no twiddles, and so has time to prefetch. Sign 0 squares.
template <int Sign, std::size_t Radix>
HWY_NOINLINE void run_innermost_pass(Batch data, std::size_t count, Lookahead& lookahead) {
  Lookahead local = lookahead;  // stays in registers
  for (std::size_t first = 0; first < count; first += Radix) {
    if constexpr (Sign == 0) {
      square_in_physical_space<Radix>(data + first * kLanes);
    } else {
      transform_strided<Sign, Radix, false>(data + first * kLanes, 1, nullptr);
    }
    local.advance(Radix);
  }
  lookahead = local;
}

template <int Sign, std::size_t Radix>
HWY_INLINE void run_pass_of_radix(const Pass& pass, Batch data, std::size_t count,
                                  Lookahead& lookahead) {
  if constexpr (Sign != 0 && Radix > 1) {
    if (pass.length > Radix) return run_twiddled_pass<Sign, Radix>(pass, data, count);
  }
  run_innermost_pass<Sign, Radix>(data, count, lookahead);
}

template <int Sign>
void run_pass(const Pass& pass, Batch data, std::size_t count, Lookahead& lookahead) {
  if (pass.radix == 4) return run_pass_of_radix<Sign, 4>(pass, data, count, lookahead);
  if (pass.radix == 8) return run_pass_of_radix<Sign, 8>(pass, data, count, lookahead);
  if (pass.radix == 5) return run_pass_of_radix<Sign, 5>(pass, data, count, lookahead);
  if (pass.radix == 3) return run_pass_of_radix<Sign, 3>(pass, data, count, lookahead);
  if (pass.radix == 2) return run_pass_of_radix<Sign, 2>(pass, data, count, lookahead);
  run_pass_of_radix<Sign, 1>(pass, data, count, lookahead);
}

}  // namespace vort2d::convolution::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
