#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "solver/output/growing_file.hpp"
#include "solver/output/run_directory.hpp"
#include "solver/output/series_layout.hpp"

namespace vort2d::output {

// An HDF5 file of rows over time. Only one rank has one.
class Series {
 public:
  // `layout` is any row of the kind to be held.
  Series(path file, Row layout, std::string deck_text);

  // The rows on disk that `recorded` accounts for: all of them, unless some were lost.
  [[nodiscard]] Tally surviving(const Tally& recorded) const;
  // Drops all rows on disk but the first `count`.
  void keep(std::size_t count);

  // The first value on disk of a dataset over time alone.
  [[nodiscard]] double first_value(const std::string& name) const;

  void append(const Row& row);
  void flush();

 private:
  using Columns = std::vector<std::vector<double>>;

  [[nodiscard]] std::size_t width(std::size_t column) const;
  [[nodiscard]] std::size_t chunk_rows() const;
  void create(const path& file) const;
  // Adds `rows` to the end of `file`, taking each block of each column from `source`.
  void extend(
      const path& file, convolution::Range rows,
      FunctionRef<void(std::size_t column, convolution::Range, std::span<double>)> source) const;

  GrowingFile file_;
  Row layout_;
  std::string deck_text_;
  convolution::Range buffered_;  // the rows in `columns_`
  Columns columns_;
};

}  // namespace vort2d::output
