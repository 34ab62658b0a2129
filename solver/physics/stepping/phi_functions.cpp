#include "solver/physics/stepping/phi_functions.hpp"

#include <array>

#include "solver/physics/modes.hpp"

namespace vort2d::physics {
namespace {

// 1/(j + 3)!, enough of them for double precision at |z| = 1.
constexpr auto kPhi3Series = [] {
  std::array<double, 16> terms{1.0 / 6};
  for (std::size_t j = 1; j < terms.size(); ++j)
    terms[j] = terms[j - 1] / static_cast<double>(j + 3);
  return terms;
}();

Complex phi3_from_series(Complex z) {
  // Most modes are barely damped within a step, and need only the first terms.
  const std::size_t terms = std::norm(z) < 1e-4 ? 7 : kPhi3Series.size();
  Complex sum = kPhi3Series[terms - 1];
  for (std::size_t j = terms - 1; j-- > 0;) sum = times(sum, z) + kPhi3Series[j];
  return sum;
}

}  // namespace

// φ_n = z·φ_(n+1) + 1/n! is used downwards for small z, where upwards it would cancel.
Phi phi_functions(Complex z) {
  if (std::norm(z) < 1) {
    const Complex phi3 = phi3_from_series(z);
    const Complex phi2 = times(z, phi3) + 0.5;
    const Complex phi1 = times(z, phi2) + 1.0;
    return {times(z, phi1) + 1.0, phi1, phi2, phi3};
  }
  const Complex inverse = std::conj(z) / std::norm(z);
  const Complex phi0 = exponential(z);
  const Complex phi1 = times(phi0 - 1.0, inverse);
  const Complex phi2 = times(phi1 - 1.0, inverse);
  return {phi0, phi1, phi2, times(phi2 - 0.5, inverse)};
}

Phi at_twice_the_argument(const Phi& at_z) {
  const auto& [phi0, phi1, phi2, phi3] = at_z;
  return {times(phi0, phi0), (times(phi0, phi1) + phi1) / 2.0,
          (times(phi0, phi2) + phi1 + phi2) / 4.0,
          (times(phi0, phi3) + phi1 / 2.0 + phi2 + phi3) / 8.0};
}

}  // namespace vort2d::physics
