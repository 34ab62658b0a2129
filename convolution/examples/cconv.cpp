// The first terms of a product of polynomials: (1 + 2z + 3z²)(4 + 5z) = 4 + 13z + 22z² + …
#include <vort2d/convolution.hpp>

#include "check.hpp"

int main() {
  Modes f{1, 2, 3};
  Modes g{4, 5, 0};
  vort2d::convolution::Cconv plan(3);
  plan.convolve(f, g);
  return check(f, {4, 13, 22});
}
