// The simd engine. Backward is decimation in frequency and forward is its transpose, so nothing is
// ever bit-reversed. Passes go depth first until a piece fits the first-level cache.
#include <algorithm>
#include <vector>

#include "convolution/engine/kernels.hpp"
#include "convolution/engine/sub_transform.hpp"

namespace vort2d::convolution {
namespace {

// The most data, of all fields together, to take through several passes at a time.
constexpr std::size_t kPieceBytes = 16384;

// Outermost first. The last pass has no twiddles, so it gets the largest radix.
std::vector<std::size_t> radices_of(std::size_t m) {
  std::vector<std::size_t> radices;
  std::size_t twos = 0;
  for (; m % 2 == 0; m /= 2) ++twos;
  for (; twos >= 3 && twos != 4; twos -= 3) radices.push_back(8);
  for (; twos >= 2; twos -= 2) radices.push_back(4);
  if (twos == 1) radices.push_back(2);
  for (; m % 3 == 0; m /= 3) radices.push_back(3);
  for (; m % 5 == 0; m /= 5) radices.push_back(5);
  std::sort(radices.begin(), radices.end());
  return radices;
}

Pass make_pass(std::size_t radix, std::size_t length) {
  Pass pass{radix, length, {}};
  if (length == radix) return pass;
  pass.twiddles.reserve(length / radix * (radix - 1));
  for (std::size_t j = 0; j < length / radix; ++j) {
    for (std::size_t n = 1; n < radix; ++n) pass.twiddles.push_back(root_of_unity(j * n, length));
  }
  return pass;
}

class SimdTransform final : public SubTransform {
 public:
  SimdTransform(std::size_t m, const Kernels& kernels) : m_(m), kernels_(&kernels) {
    for (const std::size_t radix : radices_of(m)) {
      passes_.push_back(make_pass(radix, m));
      m /= radix;
    }
  }

  [[nodiscard]] std::size_t scratch_size() const override { return 0; }

  [[nodiscard]] std::size_t element_of(std::size_t l) const override {
    std::size_t element = 0;
    for (const Pass& pass : passes_) {
      element += l % pass.radix * (pass.length / pass.radix);
      l /= pass.radix;
    }
    return element;
  }

  void backward(Batch data, double* scratch) const override {
    convolve(
        {&data, 1}, {}, [](Range) {}, scratch);
  }

  void forward(Batch data, double* scratch) const override {
    convolve(
        {}, {&data, 1}, [](Range) {}, scratch);
  }

  void convolve(std::span<const Batch> inputs, std::span<const Batch> outputs,
                FunctionRef<void(Range)> multiply, double* /*scratch*/) const override {
    const std::size_t fields = std::max(inputs.size(), outputs.size());
    const std::size_t piece = kPieceBytes / (fields * kernels_->lanes * sizeof(Complex));
    descend({inputs, outputs, multiply, piece}, 0, {0, m_});
  }

 private:
  struct Job {
    std::span<const Batch> inputs, outputs;
    FunctionRef<void(Range)> multiply;
    std::size_t piece;  // in elements
  };

  // Takes `elements`, whole sequences of the given level, to physical space and back.
  void descend(const Job& job, std::size_t level, Range elements) const {
    if (level == passes_.size()) return job.multiply(elements);
    const Pass& pass = passes_[level];
    const std::size_t offset = elements.first * kernels_->lanes;
    for (const Batch& input : job.inputs) {
      kernels_->backward_pass(pass, input + offset, elements.size());
    }
    const std::size_t part = pass.length / pass.radix;
    const std::size_t step = part >= job.piece ? part : job.piece - job.piece % part;
    for (std::size_t first = elements.first; first < elements.last; first += step) {
      descend(job, level + 1, {first, std::min(first + step, elements.last)});
    }
    for (const Batch& output : job.outputs) {
      kernels_->forward_pass(pass, output + offset, elements.size());
    }
  }

  std::size_t m_;
  const Kernels* kernels_;
  std::vector<Pass> passes_;
};

}  // namespace

std::unique_ptr<SubTransform> make_simd_transform(std::size_t m, const Kernels& kernels) {
  return std::make_unique<SimdTransform>(m, kernels);
}

}  // namespace vort2d::convolution
