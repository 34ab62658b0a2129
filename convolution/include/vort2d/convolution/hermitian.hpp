// Centered Hermitian convolutions, of the modes of real fields f(x) = Σ_k f_k exp(+ik·x):
//
//   (f∗g)_k = Σ_p f_p g_(k−p),   |k|, |p|, |k − p| < m along each axis,
//
// with no further factor: the modes of the product f(x)·g(x). As f_−k = conj(f_k), the last axis
// holds only k ≥ 0. Where its k is 0, both f_k and f_−k are stored: an input counts there as
// (f_k + conj(f_−k))/2, and the result is exactly symmetric. The result replaces f, and the other
// inputs are overwritten. See plan.hpp for the calls.
#pragma once

#include <cstddef>

#include "vort2d/convolution/plan.hpp"

namespace vort2d::convolution {

// Mode k is element k of m.
class Conv : public BinaryPlan {
 public:
  explicit Conv(std::size_t m, std::size_t terms = 1, Planning planning = Planning::kMeasure);
};

// Mode (kx, ky) is element [kx + mx − 1][ky] of (2mx − 1) × my.
class Conv2 : public BinaryPlan {
 public:
  Conv2(std::size_t mx, std::size_t my, std::size_t terms = 1, Options options = {});
};

// Mode (kx, ky, kz) is element [kx + mx − 1][ky + my − 1][kz] of (2mx − 1) × (2my − 1) × mz.
class Conv3 : public BinaryPlan {
 public:
  Conv3(std::size_t mx, std::size_t my, std::size_t mz, std::size_t terms = 1,
        Options options = {});
};

}  // namespace vort2d::convolution
