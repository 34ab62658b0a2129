#pragma once

#include <array>
#include <cstddef>
#include <memory>

#include "solver/physics/forcing.hpp"
#include "solver/physics/spectral_field.hpp"
#include "solver/physics/stepping/linear_terms.hpp"

namespace vort2d::physics {

// Both schemes have the four stages of classical RK4: when each is evaluated, and its weight.
struct Stage {
  Instant instant;
  double weight;
};
inline constexpr std::array<Stage, 4> kStages{{{Instant::kStart, 1.0 / 6},
                                               {Instant::kMiddle, 1.0 / 3},
                                               {Instant::kMiddle, 1.0 / 3},
                                               {Instant::kEnd, 1.0 / 6}}};

// A fourth-order scheme for ∂ω/∂t = Lω + N that is exact for N = 0.
class Scheme {
 public:
  Scheme() = default;
  Scheme(const Scheme&) = delete;
  Scheme& operator=(const Scheme&) = delete;
  virtual ~Scheme() = default;

  // Computes the coefficients for steps of length h.
  virtual void set_step(double h) = 0;

  // Replaces N of the given stage, in `field`, by ω of the next: after the last stage, that is the
  // result. `start` is ω at the start of the step, and may be overwritten once that is spent.
  virtual void advance(std::size_t stage, std::size_t tile, Batch start, Batch field) const = 0;
};

// `sum` holds the weighted sum of the stages during a step, and is free between steps.
std::unique_ptr<Scheme> make_rk4(const LinearTerms& linear, const SpectralField& sum);
std::unique_ptr<Scheme> make_etdrk4(const LinearTerms& linear, const SpectralField& sum);

}  // namespace vort2d::physics
