#include "convolution/parallel/communicator.hpp"

#include <algorithm>

namespace vort2d::convolution {

void Communicator::all_to_all(const double* send, std::span<const Range> to, double* receive,
                              std::span<const Range> from) const {
  std::copy_n(send + to[0].first, to[0].size(), receive + from[0].first);
}

}  // namespace vort2d::convolution
