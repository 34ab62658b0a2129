// Checks of a caller's arguments. Each throws std::invalid_argument, starting with `routine`.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>

#include "vort2d/convolution/plan.hpp"

namespace vort2d::convolution {

[[noreturn]] void refuse(std::string_view routine, const std::string& cause);

// That the counts and the threads are at least 1, and that the counts' product can be indexed.
struct NamedCount {
  std::string_view name;
  std::size_t value;
};
void check_counts(std::string_view routine, std::span<const NamedCount> counts, Options options);

// That an array has the elements of a row-major `shape`.
void check_size(std::string_view routine, std::string_view name, Array array,
                std::span<const std::size_t> shape);

std::size_t element_count(std::span<const std::size_t> shape);
bool overlap(Array a, Array b);

}  // namespace vort2d::convolution
