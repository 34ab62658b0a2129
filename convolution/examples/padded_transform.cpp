// The three modes of 2cos x, taken to six points and back without storing any zeros.
#include <vort2d/convolution.hpp>

#include "check.hpp"

int main() {
  auto transform = vort2d::convolution::PaddedTransform::fft0pad(2);
  Modes f{1, 0, 1};  // k = −1, 0, 1
  Modes u(transform.points() - transform.modes());
  transform.backward(f, u);

  Modes points;
  for (std::size_t j = 0; j < transform.points(); ++j) {
    const std::size_t row = transform.row_of(j);
    points.push_back(row < f.size() ? f[row] : u[row - f.size()]);
  }

  transform.forward(f, u);
  return check(points, {2, 1, -1, -2, -1, 1}) | check(f, {1, 0, 1});
}
