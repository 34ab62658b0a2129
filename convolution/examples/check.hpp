#pragma once

#include <complex>
#include <cstdio>
#include <cstdlib>
#include <vector>

using Modes = std::vector<std::complex<double>>;

// Prints whether a result is as expected, and returns the matching exit status.
inline int check(const Modes& result, const Modes& expected) {
  for (std::size_t n = 0; n < expected.size(); ++n) {
    if (std::abs(result.at(n) - expected[n]) < 1e-12) continue;
    std::printf("element %zu is %g%+gi, expected %g%+gi\n", n, result[n].real(), result[n].imag(),
                expected[n].real(), expected[n].imag());
    return EXIT_FAILURE;
  }
  std::printf("all %zu elements are as expected\n", expected.size());
  return EXIT_SUCCESS;
}
