#pragma once

#include <bit>
#include <cstddef>
#include <vector>

#include "convolution/engine/padding.hpp"
#include "convolution/routines/complexes.hpp"

namespace vort2d::convolution {

// The roots ζ_n^(r·s) for s < count, as products from the paper's two tables of about √count each.
// A short run is stored whole, which spares the products.
class Shifts {
 public:
  // Small enough to copy into a loop's registers.
  struct View {
    const Complex* coarse;  // null for a short run
    const Complex* fine;
    std::size_t bits;

    // For s … s + L − 1.
    template <std::size_t L>
    [[nodiscard]] VORT2D_INLINE Complexes<L> at(std::size_t s) const {
      if (coarse == nullptr) return Complexes<L>::load(fine + s);
      return Complexes<L>::load(fine + (s & ((std::size_t{1} << bits) - 1))) * coarse[s >> bits];
    }
  };

  Shifts(std::size_t r, std::size_t n, std::size_t count, std::size_t lanes)
      : bits_(std::bit_width(count) / 2),
        coarse_(count <= kLongestWhole ? 0 : (count >> bits_) + 1),
        fine_(coarse_.empty() ? count : (std::size_t{1} << bits_) + lanes) {
    for (std::size_t a = 0; a < coarse_.size(); ++a) coarse_[a] = root_of_unity(r * a << bits_, n);
    for (std::size_t b = 0; b < fine_.size(); ++b) fine_[b] = root_of_unity(r * b, n);
  }

  [[nodiscard]] View view() const {
    return {coarse_.empty() ? nullptr : coarse_.data(), fine_.data(), bits_};
  }

 private:
  static constexpr std::size_t kLongestWhole = 1024;

  std::size_t bits_;
  std::vector<Complex> coarse_, fine_;
};

}  // namespace vort2d::convolution
