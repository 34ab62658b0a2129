// Centered Hermitian ternary convolutions, of the modes of real fields f(x) = Σ_k f_k exp(+ik·x):
//
//   (f∗g∗h)_k = Σ_(p+q+r=k) f_p g_q h_r,   |k|, |p|, |q|, |r| < m along each axis,
//
// with no further factor: the modes of the product f(x)·g(x)·h(x). Two binary convolutions would
// differ, since they truncate f∗g. Layout and symmetry are as in hermitian.hpp. The result replaces
// f, and the other inputs are overwritten. See plan.hpp for the calls.
#pragma once

#include <cstddef>

#include "vort2d/convolution/plan.hpp"

namespace vort2d::convolution {

// Mode k is element k of m.
class Tconv : public TernaryPlan {
 public:
  explicit Tconv(std::size_t m, std::size_t terms = 1, Planning planning = Planning::kMeasure);
};

// Mode (kx, ky) is element [kx + mx − 1][ky] of (2mx − 1) × my.
class Tconv2 : public TernaryPlan {
 public:
  Tconv2(std::size_t mx, std::size_t my, std::size_t terms = 1, Options options = {});
};

}  // namespace vort2d::convolution
