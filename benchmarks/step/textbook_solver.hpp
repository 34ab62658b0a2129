#pragma once

#include <array>
#include <complex>
#include <cstddef>
#include <memory>
#include <vector>

#include "convolution/support/fftw_plan.hpp"

namespace vort2d::benchmarks {

// The baseline: Euler's equation in a 2π box by the book, on one thread. The modes |kx|, |ky| < m
// are padded with zeros to 3m × 3m, each advective term takes five in-place 2D transforms on
// measured FFTW plans, and the steps are classical RK4.
class TextbookSolver {
 public:
  using Modes = std::vector<std::complex<double>>;  // [kx + m − 1][ky]

  // Planning is slow, so FFTW's wisdom is kept in the file that VORT2D_WISDOM names, if set.
  TextbookSolver(std::size_t m, Modes vorticity);

  void step(double dt);

  [[nodiscard]] const Modes& vorticity() const { return vorticity_; }

 private:
  struct Free {
    void operator()(double* memory) const { fftw_free(memory); }
  };

  [[nodiscard]] std::complex<double>* padded_row(std::size_t field, std::size_t row) const;
  void pad_velocity_and_gradient(const Modes& vorticity);
  void advect(const Modes& vorticity);

  std::size_t m_, points_, width_;
  Modes vorticity_, stage_, sum_;
  std::array<std::unique_ptr<double, Free>, 4> padded_;  // u, v, ∂ω/∂x, ∂ω/∂y
  convolution::FftwPlan backward_, forward_;
};

}  // namespace vort2d::benchmarks
