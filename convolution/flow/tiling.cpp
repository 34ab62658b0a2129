#include "convolution/flow/tiling.hpp"

#include <stdexcept>

#include "convolution/engine/kernels.hpp"
#include "convolution/engine/sub_transform.hpp"

namespace vort2d::convolution {

Tiling::Tiling(std::size_t mx, std::size_t my, Options options, const Communicator& communicator,
               const Kernels& kernels)
    : mx_(mx),
      my_(my),
      lanes_(kernels.lanes),
      options_(options),
      communicator_(&communicator),
      kernels_(&kernels) {
  if (mx == 0 || my == 0) throw std::invalid_argument("mx and my must be at least 1");
  x_length_ = next_simd_length(mx);
  y_length_ = next_simd_length(my);
  if (options.threads < 1) throw std::invalid_argument("threads must be at least 1");
  const auto lanes = static_cast<double>(lanes_);
  const double widest = communicator.max(lanes);
  if (widest != -communicator.max(-lanes)) {
    throw std::runtime_error(
        "the ranks run on processors of different SIMD widths: ask for nodes of one kind");
  }
}

void Tiling::make_hermitian(Batch first_tile) const {
  for (std::ptrdiff_t kx = 0; kx < static_cast<std::ptrdiff_t>(mx_); ++kx) {
    const Complex mode = first_tile.get(index(kx, 0));
    const Complex mean = 0.5 * (mode + std::conj(first_tile.get(index(-kx, 0))));
    first_tile.set(index(-kx, 0), std::conj(mean));
    first_tile.set(index(kx, 0), mean);
  }
}

}  // namespace vort2d::convolution
