// The Casimir invariant ⟨ω⁴⟩ = Σ conj(ω_k)(ω∗ω∗ω)_k, which is 9/64 for ω = sin x sin y.
#include <vort2d/convolution.hpp>

#include "check.hpp"

int main() {
  const int mx = 2, my = 3;
  const auto at = [](int kx, int ky) { return (kx + mx - 1) * my + ky; };
  vort2d::convolution::Tconv2 plan(mx, my);
  Modes omega(plan.size());
  omega[at(1, 1)] = -0.25;
  omega[at(-1, 1)] = 0.25;

  Modes cube = omega;
  plan.convolve(cube, cube, cube);  // one array, so it is transformed once

  double casimir = 0;
  for (std::size_t k = 0; k < omega.size(); ++k) {
    const double copies = k % my == 0 ? 1 : 2;  // the modes with ky < 0 are not stored
    casimir += copies * std::real(std::conj(omega[k]) * cube[k]);
  }
  return check({casimir}, {9.0 / 64});
}
