#pragma once

#include <cstddef>
#include <cstdlib>
#include <memory>
#include <new>
#include <vector>

#include "convolution/support/range.hpp"
#include "vort2d/convolution/options.hpp"

namespace vort2d::convolution {

// One convolution of `degree` arrays, with the same m along each axis.
struct Problem {
  bool hermitian;
  std::size_t degree, rank, m;

  // The rows of m modes in an unpadded array.
  [[nodiscard]] std::size_t rows() const {
    std::size_t count = 1;
    for (std::size_t axis = 1; axis < rank; ++axis) count *= hermitian ? 2 * m - 1 : m;
    return count;
  }
};

// A way to solve a Problem in place, on arrays in its own layout.
class Contender {
 public:
  Contender() = default;
  Contender(const Contender&) = delete;
  Contender& operator=(const Contender&) = delete;
  virtual ~Contender() = default;

  // Where the m modes of a row of an input are. The result replaces input 0.
  [[nodiscard]] virtual Complex* row(std::size_t input, std::size_t index) = 0;
  virtual void convolve() = 0;

 protected:
  // Every contender's arrays are aligned to a cache line, on ordinary pages.
  Complex* allocate(std::size_t count) {
    constexpr std::size_t kLine = 64;
    void* const array = std::aligned_alloc(kLine, ceil_div(count * sizeof(Complex), kLine) * kLine);
    if (array == nullptr) throw std::bad_alloc();
    memory_.emplace_back(array, &std::free);
    return static_cast<Complex*>(array);
  }

 private:
  std::vector<std::unique_ptr<void, decltype(&std::free)>> memory_;
};

enum class Baseline {
  kExplicit,    // whole in-place transforms of the padded arrays, as in the paper
  kOutOfPlace,  // the same with twice the memory, which FFTW often finds faster in 1D
  kPruned,      // in place, axis by axis, skipping the lines that are all zeros or unwanted
};

// Explicit zero padding on measured FFTW plans. Hermitian problems use real transforms, and have
// one or two axes.
std::unique_ptr<Contender> make_explicit_padding(const Problem& problem, Baseline baseline);

}  // namespace vort2d::convolution
