#pragma once

#include <cstddef>
#include <memory>
#include <span>

namespace vort2d::convolution {

// Uninitialised doubles, aligned for any SIMD target and on huge pages when large. Pages are left
// untouched, so that each lands on the NUMA node of the thread that first writes it.
class Buffer {
 public:
  Buffer() = default;
  explicit Buffer(std::size_t count);

  // Makes room for `count` doubles. Growing discards the contents.
  void require(std::size_t count);

  [[nodiscard]] double* data() const { return data_.get(); }
  [[nodiscard]] std::size_t size() const { return data_.get_deleter().count; }
  [[nodiscard]] std::span<double> span() const { return {data(), size()}; }

 private:
  struct Release {
    std::size_t count;
    void operator()(double* data) const;
  };
  std::unique_ptr<double, Release> data_{nullptr, Release{0}};
};

}  // namespace vort2d::convolution
