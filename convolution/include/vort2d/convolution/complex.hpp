// Convolutions of complex arrays with the origin at index 0:
//
//   (f∗g)_k = Σ_p f_p g_(k−p),   0 ≤ p ≤ k < m along each axis,
//
// with no further factor: the first coefficients of the product of two polynomials. The result
// replaces f, and the other inputs are overwritten. See plan.hpp for the calls.
#pragma once

#include <cstddef>

#include "vort2d/convolution/plan.hpp"

namespace vort2d::convolution {

// Mode k is element k of m.
class Cconv : public BinaryPlan {
 public:
  explicit Cconv(std::size_t m, std::size_t terms = 1, Planning planning = Planning::kMeasure);
};

// Mode (kx, ky) is element [kx][ky] of mx × my.
class Cconv2 : public BinaryPlan {
 public:
  Cconv2(std::size_t mx, std::size_t my, std::size_t terms = 1, Options options = {});
};

// Mode (kx, ky, kz) is element [kx][ky][kz] of mx × my × mz.
class Cconv3 : public BinaryPlan {
 public:
  Cconv3(std::size_t mx, std::size_t my, std::size_t mz, std::size_t terms = 1,
         Options options = {});
};

}  // namespace vort2d::convolution
