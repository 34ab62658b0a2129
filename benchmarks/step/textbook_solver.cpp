#include "benchmarks/step/textbook_solver.hpp"

#include <algorithm>
#include <cstdlib>
#include <utility>

namespace vort2d::benchmarks {

using Complex = std::complex<double>;

TextbookSolver::TextbookSolver(std::size_t m, Modes vorticity)
    : m_(m),
      points_(3 * m),
      width_(points_ / 2 + 1),
      vorticity_(std::move(vorticity)),
      stage_(vorticity_.size()),
      sum_(vorticity_.size()) {
  for (auto& field : padded_) field.reset(fftw_alloc_real(2 * width_ * points_));
  const char* const wisdom = std::getenv("VORT2D_WISDOM");
  if (wisdom != nullptr) fftw_import_wisdom_from_filename(wisdom);
  const int n = static_cast<int>(points_);
  double* const grid = padded_[0].get();
  auto* const modes = reinterpret_cast<fftw_complex*>(grid);
  backward_ =
      convolution::FftwPlan([&] { return fftw_plan_dft_c2r_2d(n, n, modes, grid, FFTW_MEASURE); });
  forward_ =
      convolution::FftwPlan([&] { return fftw_plan_dft_r2c_2d(n, n, grid, modes, FFTW_MEASURE); });
  if (wisdom != nullptr) fftw_export_wisdom_to_filename(wisdom);
  fftw_forget_wisdom();  // or vort2d's own plans would profit from it
}

Complex* TextbookSolver::padded_row(std::size_t field, std::size_t row) const {
  return reinterpret_cast<Complex*>(padded_[field].get()) + row * width_;
}

void TextbookSolver::pad_velocity_and_gradient(const Modes& vorticity) {
  for (std::size_t row = 0; row < points_; ++row) {
    const std::size_t source = (row + m_ - 1) % points_;
    const int filled = source < 2 * m_ - 1 ? static_cast<int>(m_) : 0;
    const double kx = static_cast<double>(source) - static_cast<double>(m_ - 1);
    const std::array<Complex*, 4> out{padded_row(0, row), padded_row(1, row), padded_row(2, row),
                                      padded_row(3, row)};
    for (int j = 0; j < filled; ++j) {
      const double ky = j;
      const Complex omega = vorticity[source * m_ + j];
      const Complex i_omega(-omega.imag(), omega.real());
      const Complex i_psi = i_omega * (-1 / std::max(kx * kx + ky * ky, 1.0));
      out[0][j] = -ky * i_psi;
      out[1][j] = kx * i_psi;
      out[2][j] = kx * i_omega;
      out[3][j] = ky * i_omega;
    }
    for (Complex* const modes : out) std::fill(modes + filled, modes + width_, 0.0);
  }
}

// Leaves (3m)²·u·∇ω in the first padded array.
void TextbookSolver::advect(const Modes& vorticity) {
  pad_velocity_and_gradient(vorticity);
  for (const auto& field : padded_) {
    fftw_execute_dft_c2r(backward_.get(), reinterpret_cast<fftw_complex*>(field.get()),
                         field.get());
  }
  double* const u = padded_[0].get();
  const double* const v = padded_[1].get();
  const double* const along_x = padded_[2].get();
  const double* const along_y = padded_[3].get();
  for (std::size_t n = 0, end = 2 * width_ * points_; n < end; ++n) {
    u[n] = u[n] * along_x[n] + v[n] * along_y[n];
  }
  fftw_execute(forward_.get());
}

void TextbookSolver::step(double dt) {
  constexpr std::array kWeights{1.0 / 6, 1.0 / 3, 1.0 / 3, 1.0 / 6};
  constexpr std::array kNextStageAt{0.5, 0.5, 1.0, 0.0};
  const double scale = -dt / static_cast<double>(points_ * points_);
  for (std::size_t stage = 0; stage < 4; ++stage) {
    advect(stage == 0 ? vorticity_ : stage_);
    const Modes& so_far = stage == 0 ? vorticity_ : sum_;
    for (std::size_t row = 0; row < 2 * m_ - 1; ++row) {
      const Complex* const term = padded_row(0, (row + points_ + 1 - m_) % points_);
      for (std::size_t j = 0, n = row * m_; j < m_; ++j, ++n) {
        const Complex change = scale * term[j];
        sum_[n] = so_far[n] + kWeights[stage] * change;
        if (stage < 3) stage_[n] = vorticity_[n] + kNextStageAt[stage] * change;
      }
    }
  }
  vorticity_.swap(sum_);
}

}  // namespace vort2d::benchmarks
