#pragma once

#include <cstddef>
#include <memory>
#include <vector>

#include "convolution/engine/batches.hpp"
#include "convolution/engine/kernels.hpp"
#include "convolution/engine/sub_transform.hpp"

namespace vort2d::convolution {

// Padded transforms down the columns of a row-major matrix, one panel of columns at a time. The q·m
// rows of physical space go residue by residue into the matrix itself, and then into `extra`.
// A centered padding's first mode, k = −m, is zero and has no row.
class PanelPass {
 public:
  struct Matrices {
    Complex* own;
    Complex* extra;
  };

  PanelPass(Padding padding, std::size_t width, Options options, const Kernels& kernels);

  [[nodiscard]] std::size_t width() const { return width_; }
  [[nodiscard]] std::size_t panels() const;
  [[nodiscard]] std::size_t own_rows() const { return padding_.p * padding_.m - padding_.origin; }
  [[nodiscard]] std::size_t extra_rows() const { return padding_.q * padding_.m - own_rows(); }
  [[nodiscard]] std::size_t row_of(std::size_t point) const;

  void backward(Matrices matrices, std::size_t panel, int thread) const;
  // The inverse of backward(), normalised.
  void forward(Matrices matrices, std::size_t panel, int thread) const;

 private:
  struct Scratch {
    Batches strips;               // one for every `lanes` columns of a panel
    std::vector<Batch> residues;  // [strip][residue], views of the strips
    Buffer transform;
  };

  // A panel, and the strips that it fills.
  struct Panel {
    Matrices matrices;
    Range columns;
    std::span<const Batch> strips;
  };

  [[nodiscard]] Panel locate(Matrices matrices, std::size_t panel, int thread) const;
  [[nodiscard]] std::span<const Batch> residues(std::size_t strip, int thread) const;

  // Between rows of a panel and the elements of its strips from `element` on.
  void gather(const Panel& panel, Range rows, std::size_t element) const;
  void scatter(const Panel& panel, Range rows, std::size_t element, double scale) const;
  template <bool Writes, class Move>
  void for_each_piece(const Panel& panel, Range rows, std::size_t element, const Move& move) const;

  Padding padding_;
  std::size_t width_;
  const Kernels* kernels_;
  std::size_t first_mode_;  // the element of a strip at which its modes start
  std::unique_ptr<SubTransform> transform_;
  std::vector<Scratch> scratch_;  // for each thread
};

}  // namespace vort2d::convolution
