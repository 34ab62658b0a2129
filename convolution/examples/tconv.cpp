// (2cos x)³ = 6cos x + 2cos 3x. With m = 2, two binary convolutions would lose cos 2x on the way
// and give 4cos x.
#include <vort2d/convolution.hpp>

#include "check.hpp"

int main() {
  Modes f{0, 1};
  Modes g = f;
  Modes h = f;
  vort2d::convolution::Tconv plan(2);
  plan.convolve(f, g, h);
  return check(f, {0, 3});
}
