// Lets a portable binary run a caller's plain loops at the vector width of the convolution engine.
#pragma once

#include <cstddef>
#include <type_traits>

// Marks a short loop over the lanes of one row as a single vector operation.
#if defined(__clang__)
#define VORT2D_INDEPENDENT_LANES _Pragma("clang loop vectorize(assume_safety) unroll(disable)")
#else
#define VORT2D_INDEPENDENT_LANES _Pragma("GCC ivdep") _Pragma("GCC unroll 1")
#endif

namespace vort2d::convolution {
namespace detail {

template <std::size_t Count>
using Lanes = std::integral_constant<std::size_t, Count>;

#if defined(__x86_64__)
#define VORT2D_FOR_TARGET(features) [[gnu::target(features), gnu::flatten]]
#else
#define VORT2D_FOR_TARGET(features) [[gnu::flatten]]
#endif

template <class Loop>
VORT2D_FOR_TARGET("avx2,fma,avx512f,avx512dq,avx512vl")
void with_eight_lanes(const Loop& loop) {
  loop(Lanes<8>{});
}

template <class Loop>
VORT2D_FOR_TARGET("avx2,fma")
void with_four_lanes(const Loop& loop) {
  loop(Lanes<4>{});
}

#undef VORT2D_FOR_TARGET

}  // namespace detail

// Calls loop(std::integral_constant<std::size_t, lanes>), inlined whole into a function compiled
// for vectors of that many doubles. `lanes` must be that of kernels which this processor runs.
template <class Loop>
void vectorized(std::size_t lanes, const Loop& loop) {
  if (lanes == 8) return detail::with_eight_lanes(loop);
  if (lanes == 4) return detail::with_four_lanes(loop);
  if (lanes == 2) return loop(detail::Lanes<2>{});
  loop(detail::Lanes<1>{});
}

}  // namespace vort2d::convolution
