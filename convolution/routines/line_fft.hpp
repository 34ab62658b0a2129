#pragma once

#include <cstddef>
#include <optional>

#include "convolution/routines/long_lane_fft.hpp"
#include "convolution/routines/real_lane_fft.hpp"
#include "convolution/support/fftw_plan.hpp"
#include "vort2d/convolution/plan.hpp"

namespace vort2d::convolution {

// What the transforms of one 1D plan share.
struct LineEngine {
  std::size_t m;
  Planning planning;
  const Kernels* kernels;
  // Made on first need, where they suit m. FFTW computes the rest.
  std::optional<LongLaneFft> complex{};
  std::optional<RealLaneFft> real{};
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
  LongLaneFft* complex_ = nullptr;
  RealLaneFft* real_ = nullptr;
  FftwPlan aligned_;
  FftwPlan unaligned_;  // made on first need: allocators align arrays well enough for FFTW
};

}  // namespace vort2d::convolution
