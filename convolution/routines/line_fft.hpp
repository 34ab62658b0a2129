#pragma once

#include <cstddef>

#include "convolution/support/fftw_plan.hpp"
#include "vort2d/convolution/plan.hpp"

namespace vort2d::convolution {

// One unnormalised FFTW transform of length m, for any arrays. Real data is m doubles at the start
// of an array of m/2 + 1 elements. Only kToReal overwrites its input.
class LineFft {
 public:
  enum class Kind { kBackward, kForward, kToReal, kFromReal };
  enum class Placement { kOutOfPlace, kInPlace };

  LineFft(Kind kind, Placement placement, std::size_t m, Planning planning);

  void operator()(Complex* in, Complex* out);

 private:
  [[nodiscard]] fftw_plan plan(Complex* in, Complex* out, unsigned flags) const;

  Kind kind_;
  std::size_t m_;
  FftwPlan aligned_;
  FftwPlan unaligned_;  // made on first need: allocators align arrays well enough for FFTW
};

}  // namespace vort2d::convolution
