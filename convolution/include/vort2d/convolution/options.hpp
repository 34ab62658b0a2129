// What every convolution plan has in common.
#pragma once

#include <complex>

namespace vort2d::convolution {

using Complex = std::complex<double>;

// What computes the unpadded sub-transforms.
enum class Engine {
  kAuto,  // kSimd along each axis whose length allows it, kFftw along the others
  kSimd,  // lengths 2^a·3^b·5^c only
  kFftw,  // any length
};

struct Options {
  Engine engine = Engine::kAuto;
  int threads = 1;  // results are the same, bit for bit, for any count
};

}  // namespace vort2d::convolution
