#pragma once

#include <cstddef>

namespace vort2d::convolution {

// The indices first ≤ i < last.
struct Range {
  std::size_t first = 0, last = 0;

  [[nodiscard]] constexpr std::size_t size() const { return last - first; }
  [[nodiscard]] constexpr bool contains(std::size_t i) const { return first <= i && i < last; }
};

// Part `part` of `count` indices split in order, as evenly as possible. It may be empty.
constexpr Range share(std::size_t count, int part, int parts) {
  const auto index = static_cast<std::size_t>(part);
  const auto total = static_cast<std::size_t>(parts);
  return {count * index / total, count * (index + 1) / total};
}

constexpr std::size_t ceil_div(std::size_t count, std::size_t divisor) {
  return (count + divisor - 1) / divisor;
}

}  // namespace vort2d::convolution
