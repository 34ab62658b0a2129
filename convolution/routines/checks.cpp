#include "convolution/routines/checks.hpp"

#include <functional>
#include <limits>
#include <numeric>
#include <stdexcept>

namespace vort2d::convolution {

void refuse(std::string_view routine, const std::string& cause) {
  throw std::invalid_argument(std::string(routine) + ": " + cause);
}

void check_counts(std::string_view routine, std::span<const NamedCount> counts, Options options) {
  // Room for the padding of three axes, the SIMD lanes and the bytes of an element.
  std::size_t room = std::numeric_limits<std::size_t>::max() >> 14;
  for (const NamedCount& count : counts) {
    const std::string name(count.name);
    if (count.value == 0) refuse(routine, name + " must be at least 1");
    if (count.value > room) {
      refuse(routine, name + " = " + std::to_string(count.value) + " makes the arrays too large");
    }
    room /= count.value;
  }
  if (options.threads < 1) refuse(routine, "threads must be at least 1");
}

void check_size(std::string_view routine, std::string_view name, Array array,
                std::span<const std::size_t> shape) {
  if (array.size() == element_count(shape)) return;
  std::string expected = std::to_string(shape[0]);
  for (const std::size_t extent : shape.subspan(1)) expected += " × " + std::to_string(extent);
  if (shape.size() > 1) expected += " = " + std::to_string(element_count(shape));
  refuse(routine, std::string(name) + " has " + std::to_string(array.size()) +
                      " elements, expected " + expected);
}

std::size_t element_count(std::span<const std::size_t> shape) {
  return std::accumulate(shape.begin(), shape.end(), std::size_t{1}, std::multiplies<>());
}

bool overlap(Array a, Array b) {
  const std::less<> before;
  return !a.empty() && !b.empty() && before(a.data(), b.data() + b.size()) &&
         before(b.data(), a.data() + a.size());
}

}  // namespace vort2d::convolution
