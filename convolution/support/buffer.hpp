#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <utility>

namespace vort2d::convolution {

class Neighbourhood;

// Uninitialised doubles, aligned for any SIMD target and on huge pages when large. Pages are left
// untouched, so that each lands on the NUMA node of the thread that first writes it.
class Buffer {
 public:
  Buffer() = default;
  explicit Buffer(std::size_t count);
  Buffer(std::shared_ptr<double> memory, std::size_t count)
      : data_(std::move(memory)), size_(count) {}
  Buffer(Buffer&&) = default;
  Buffer& operator=(Buffer&&) = default;

  // Makes room for `count` doubles. Growing discards the contents and the neighbourhood.
  void require(std::size_t count);

  [[nodiscard]] double* data() const { return data_.get(); }
  [[nodiscard]] std::size_t size() const { return data_ ? size_ : 0; }
  [[nodiscard]] std::span<double> span() const { return {data(), size()}; }

  // The buffers that stand for this one on other ranks, once Neighbourhood::join has found them.
  [[nodiscard]] const Neighbourhood* neighbourhood() const { return neighbourhood_.get(); }
  void set_neighbourhood(std::shared_ptr<const Neighbourhood> ranks) {
    neighbourhood_ = std::move(ranks);
  }

 private:
  std::shared_ptr<double> data_;
  std::size_t size_ = 0;
  std::shared_ptr<const Neighbourhood> neighbourhood_;
};

}  // namespace vort2d::convolution
