#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "convolution/support/buffer.hpp"
#include "vort2d/convolution/options.hpp"

namespace vort2d::convolution {

// Uninitialised, aligned complex arrays of exactly `size` elements each.
class WorkArrays {
 public:
  WorkArrays(std::size_t count, std::size_t size) {
    for (std::size_t n = 0; n < count; ++n) {
      arrays_.push_back(reinterpret_cast<Complex*>(memory_.emplace_back(2 * size).data()));
    }
  }

  [[nodiscard]] Complex* operator[](std::size_t n) const { return arrays_[n]; }
  [[nodiscard]] std::span<Complex* const> all() const { return arrays_; }

 private:
  std::vector<Buffer> memory_;
  std::vector<Complex*> arrays_;
};

}  // namespace vort2d::convolution
