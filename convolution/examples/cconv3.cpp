// The square of a box of ones, on two threads, is (kx + 1)(ky + 1)(kz + 1).
#include <vort2d/convolution.hpp>

#include "check.hpp"

int main() {
  const int mx = 4, my = 5, mz = 6;
  vort2d::convolution::Cconv3 plan(mx, my, mz, 1, {.threads = 2});
  Modes f(plan.size(), 1);
  plan.convolve(f, f);

  Modes expected;
  for (int kx = 0; kx < mx; ++kx) {
    for (int ky = 0; ky < my; ++ky) {
      for (int kz = 0; kz < mz; ++kz) expected.emplace_back((kx + 1) * (ky + 1) * (kz + 1));
    }
  }
  return check(f, expected);
}
