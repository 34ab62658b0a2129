// 2cos 2x · 2cos 3x = 2cos x + 2cos 5x. With m = 4 the last term is dropped, where a grid of 8
// points would alias it to k = 3.
#include <vort2d/convolution.hpp>

#include "check.hpp"

int main() {
  Modes f{0, 0, 1, 0};
  Modes g{0, 0, 0, 1};
  vort2d::convolution::Conv plan(4);
  plan.convolve(f, g);
  return check(f, {0, 1, 0, 0});
}
