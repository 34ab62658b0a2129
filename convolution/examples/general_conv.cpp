// Two outputs from two inputs, as in Basdevant's form of advection. For u = 2cos y and v = 2cos x,
// v² − u² = 2cos 2x − 2cos 2y and uv = 2cos(x + y) + 2cos(x − y).
#include <vort2d/convolution.hpp>

#include "check.hpp"

int main() {
  const int mx = 3, my = 4;
  const auto at = [](int kx, int ky) { return (kx + mx - 1) * my + ky; };
  vort2d::convolution::GeneralConv plan({mx, my}, {.degree = 2, .inputs = 2, .outputs = 2});
  Modes first(plan.size()), second = first, difference = first, product = first;
  first[at(0, 1)] = 1;
  second[at(1, 0)] = second[at(-1, 0)] = 1;

  plan.convolve({first, second}, [](std::span<double* const> fields, std::size_t count) {
    for (std::size_t i = 0; i < count; ++i) {
      const double u = fields[0][i], v = fields[1][i];
      fields[0][i] = v * v - u * u;
      fields[1][i] = u * v;
    }
  });

  difference[at(2, 0)] = difference[at(-2, 0)] = 1;
  difference[at(0, 2)] = -1;
  product[at(1, 1)] = product[at(-1, 1)] = 1;
  return check(first, difference) | check(second, product);
}
