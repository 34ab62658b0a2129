// The paper's test of accuracy in 1D, f_k = F e^(ik) and g_k = G e^(ik), and its ternary analogue.
#pragma once

#include <cmath>
#include <cstddef>
#include <vector>

#include "tests/convolution/routines/modes.hpp"
#include "vort2d/convolution.hpp"

namespace vort2d::testing {

// Each function returns a routine's normalised L2 error.
class ClosedForms {
 public:
  ClosedForms(std::size_t m, convolution::Planning planning) : m_(m), planning_(planning) {
    for (std::size_t k = 0; k < m; ++k) {
      wave_.push_back(std::polar(1.0L, static_cast<long double>(k)));
    }
  }

  // (f∗g)_k = FG (k + 1) e^(ik)
  [[nodiscard]] double cconv() const {
    const Exact a(std::sqrt(3.0L), std::sqrt(7.0L));
    const Exact b(std::sqrt(5.0L), std::sqrt(11.0L));
    Values f = input(a), g = input(b);
    convolution::Cconv(m_, 1, planning_).convolve(f, g);
    return error(f, a * b, [](long double k) { return k + 1; });
  }

  // (f∗g)_k = FG (2m − 1 − k) e^(ik)
  [[nodiscard]] double conv() const {
    Values f = input(std::sqrt(3.0L)), g = input(std::sqrt(5.0L));
    convolution::Conv(m_, 1, planning_).convolve(f, g);
    return error(f, std::sqrt(15.0L), [&](long double k) { return 2 * m_ - 1 - k; });
  }

  // There are 3m² − 3m + 1 − k² ways to write k as p + q + r.
  [[nodiscard]] double tconv() const {
    Values f = input(std::sqrt(3.0L)), g = input(std::sqrt(5.0L)), h = input(std::sqrt(7.0L));
    convolution::Tconv(m_, 1, planning_).convolve(f, g, h);
    return error(f, std::sqrt(105.0L),
                 [&](long double k) { return 3 * m_ * (m_ - 1) + 1 - k * k; });
  }

 private:
  [[nodiscard]] Values input(Exact amplitude) const {
    Values values;
    for (const Exact& phase : wave_) values.emplace_back(amplitude * phase);
    return values;
  }

  template <class Count>
  [[nodiscard]] double error(const Values& result, Exact amplitude, const Count& count) const {
    std::vector<Exact> exact = wave_;
    for (std::size_t k = 0; k < m_; ++k) exact[k] *= amplitude * count(k);
    return error_of(result, exact);
  }

  std::size_t m_;
  convolution::Planning planning_;
  std::vector<Exact> wave_;
};

}  // namespace vort2d::testing
