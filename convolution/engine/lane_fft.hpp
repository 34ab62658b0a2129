#pragma once

#include <cstddef>
#include <memory>

#include "convolution/engine/batches.hpp"
#include "convolution/engine/kernels.hpp"
#include "convolution/engine/sub_transform.hpp"

namespace vort2d::convolution {

// The simd engine on one complex sequence of length m = n·lanes, which is dealt out over the lanes:
//
//   u_(j + n·a) = Σ_b ζ_lanes^(a·b) ζ_m^(j·b) Σ_i ζ_n^(j·i) U_(i·lanes + b).
//
// Transforms are unnormalised, and points are in an order of their own. Arrays need no alignment,
// and the two of a call may be the same. One thread uses it at a time.
class LaneFft {
 public:
  // Whether it takes this length. It holds 2m complex numbers, so it is for lengths that fit cache.
  static bool suits(std::size_t m, const Kernels& kernels);

  LaneFft(std::size_t m, const Kernels& kernels);

  void backward(const Complex* modes, Complex* points);
  void forward(const Complex* points, Complex* modes);

 private:
  const Kernels* kernels_;
  std::size_t n_;
  std::unique_ptr<SubTransform> along_;
  Batches memory_;
  Batch data_, twiddles_;
};

}  // namespace vort2d::convolution
