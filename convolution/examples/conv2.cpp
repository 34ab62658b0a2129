// The advective term of the 2D Euler equation as a dot product of two pairs. For the vorticity
// ω = cos x + cos 2y, u·∇ω = −1.5 sin x sin 2y = 0.75 cos(x + 2y) − 0.75 cos(x − 2y).
#include <vort2d/convolution.hpp>

#include "check.hpp"

int main() {
  const int mx = 3, my = 4;
  const auto at = [](int kx, int ky) { return (kx + mx - 1) * my + ky; };
  vort2d::convolution::Conv2 plan(mx, my, 2);

  Modes omega(plan.size());
  omega[at(1, 0)] = omega[at(-1, 0)] = omega[at(0, 2)] = 0.5;

  Modes u(plan.size()), v = u, omega_x = u, omega_y = u;
  for (int kx = 1 - mx; kx < mx; ++kx) {
    for (int ky = 0; ky < my; ++ky) {
      if (kx == 0 && ky == 0) continue;
      const int k = at(kx, ky);
      const double k2 = kx * kx + ky * ky;
      omega_x[k] = std::complex<double>(0, kx) * omega[k];
      omega_y[k] = std::complex<double>(0, ky) * omega[k];
      u[k] = omega_y[k] / k2;
      v[k] = -omega_x[k] / k2;
    }
  }
  plan.dot({u, v}, {omega_x, omega_y});  // the result replaces u

  Modes expected(plan.size());
  expected[at(1, 2)] = 0.375;
  expected[at(-1, 2)] = -0.375;
  return check(u, expected);
}
