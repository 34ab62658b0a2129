// Prints the errors of the 1D routines against closed forms, on measured plans, for m up to 2^20.
#include <cstdio>
#include <cstdlib>

#include "tests/convolution/routines/closed_forms.hpp"

int main() {
  bool accurate = true;
  std::printf("%8s %8s %8s %8s\n", "m", "Cconv", "Conv", "Tconv");
  for (std::size_t m = 1; m <= 1 << 20; m *= 2) {
    const vort2d::testing::ClosedForms error(m, vort2d::convolution::Planning::kMeasure);
    std::printf("%8zu", m);
    for (const double value : {error.cconv(), error.conv(), error.tconv()}) {
      std::printf(" %8.1e", value);
      accurate = accurate && value < 2e-15;
    }
    std::printf("\n");
    std::fflush(stdout);
  }
  return accurate ? EXIT_SUCCESS : EXIT_FAILURE;
}
