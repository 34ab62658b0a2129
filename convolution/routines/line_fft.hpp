#pragma once

#include <cstddef>
#include <optional>

#include "convolution/engine/lane_fft.hpp"
#include "convolution/support/fftw_plan.hpp"
#include "vort2d/convolution/plan.hpp"

namespace vort2d::convolution {

// What the transforms of one 1D plan share.
struct LineEngine {
  LineEngine(std::size_t length, Planning how, const Kernels& kernels) : m(length), planning(how) {
    if (LaneFft::suits(m, kernels)) lane_fft.emplace(m, kernels);
  }

  std::size_t m;
  Planning planning;
  std::optional<LaneFft> lane_fft;  // takes the complex transforms from FFTW
};

// One unnormalised transform of length m, for any arrays, with points in the engine's order. Real
// data is m doubles at the start of an array of m/2 + 1 elements. Only kToReal overwrites its
// input.
class LineFft {
 public:
  enum class Kind { kBackward, kForward, kToReal, kFromReal };
  enum class Placement { kOutOfPlace, kInPlace };

  LineFft(Kind kind, Placement placement, LineEngine& engine);

  void operator()(Complex* in, Complex* out);

 private:
  [[nodiscard]] fftw_plan plan(Complex* in, Complex* out, unsigned flags) const;

  Kind kind_;
  std::size_t m_;
  LaneFft* lane_fft_ = nullptr;
  FftwPlan aligned_;
  FftwPlan unaligned_;  // made on first need: allocators align arrays well enough for FFTW
};

}  // namespace vort2d::convolution
