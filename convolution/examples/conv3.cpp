// 2cos(x + z) · 2cos(y + z) = 2cos(x + y + 2z) + 2cos(x − y). The plane kz = 0 holds both k and −k.
#include <vort2d/convolution.hpp>

#include "check.hpp"

int main() {
  const int mx = 2, my = 3, mz = 4;
  const auto at = [](int kx, int ky, int kz) {
    return ((kx + mx - 1) * (2 * my - 1) + ky + my - 1) * mz + kz;
  };
  vort2d::convolution::Conv3 plan(mx, my, mz);
  Modes f(plan.size()), g = f, expected = f;
  f[at(1, 0, 1)] = 1;
  g[at(0, 1, 1)] = 1;
  plan.convolve(f, g);

  expected[at(1, 1, 2)] = expected[at(1, -1, 0)] = expected[at(-1, 1, 0)] = 1;
  return check(f, expected);
}
