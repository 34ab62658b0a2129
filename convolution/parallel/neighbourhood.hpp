#pragma once

#include <cstddef>
#include <memory>
#include <vector>

#include "convolution/parallel/communicator.hpp"
#include "convolution/support/buffer.hpp"

namespace vort2d::convolution {

// The buffers of the ranks on this node, mapped into each other's address space so that they need
// no messages. Ranks on other nodes, or wherever the system does not allow it, are simply absent.
class Neighbourhood {
 public:
  // Gives `buffer` a neighbourhood, unless every rank's has one. That discards its contents.
  // Collective.
  static void join(Buffer& buffer, const Communicator& communicator);

  // Another rank's buffer, or null.
  [[nodiscard]] double* buffer_of(int rank) const { return buffers_[rank].get(); }
  // Whether another rank has this one's buffer.
  [[nodiscard]] bool is_mapped_by(int rank) const { return mapped_by_[rank] != 0; }
  // Whether every rank has the buffer of every other.
  [[nodiscard]] bool is_complete() const { return complete_; }

 private:
  std::vector<std::shared_ptr<double>> buffers_;
  std::vector<double> mapped_by_;
  bool complete_ = false;
};

}  // namespace vort2d::convolution
