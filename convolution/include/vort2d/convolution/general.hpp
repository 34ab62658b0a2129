// Centered Hermitian convolutions with any number of inputs and outputs: the modes, with no further
// factor, of polynomials in the real fields f(x) = Σ_k f_k exp(+ik·x). Layout and symmetry are as
// in hermitian.hpp.
#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <vector>

#include "vort2d/convolution/plan.hpp"

namespace vort2d::convolution {

struct ProductForm {
  std::size_t degree = 2;  // of the polynomials, 2 or 3: a higher power would alias
  std::size_t inputs = 2;
  std::size_t outputs = 1;
};

// Works on `count` points of physical space: fields[i] holds input i on entry and must hold output
// i on return. Points come in no useful order, from all of the plan's threads at once, and may
// include zeros that only fill up a vector.
using Product = std::function<void(std::span<double* const> fields, std::size_t count)>;

class GeneralConv : public Plan {
 public:
  // `m` is {mx, my} or {mx, my, mz}.
  GeneralConv(const std::vector<std::size_t>& m, ProductForm form, Options options = {});

  // Takes max(inputs, outputs) different arrays. Input i is read from arrays[i], output i replaces
  // it, and the rest are overwritten. An exception from `product` passes through to the caller.
  void convolve(const std::vector<Array>& arrays, const Product& product);
};

}  // namespace vort2d::convolution
