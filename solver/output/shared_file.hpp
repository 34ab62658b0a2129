#pragma once

#include <cstddef>
#include <optional>
#include <string>

#include "solver/output/file_system.hpp"
#include "solver/output/hdf5.hpp"

namespace vort2d::output {

// A new HDF5 file that the ranks fill together. Every call is collective.
//
// Rank 0 lays the file out alone, and the others then write only values. So the bytes do not
// depend on the number of ranks, and a rank that fails cannot leave the rest waiting inside HDF5.
class SharedFile {
 public:
  SharedFile(path target, const std::string& deck_text, const Communicator& communicator,
             FunctionRef<void(const hdf5::File&)> lay_out);

  [[nodiscard]] const Communicator& communicator() const { return *communicator_; }

  // Calls `write` on every rank, to fill its part of a contiguous dataset.
  void fill(const std::string& name, FunctionRef<void(const hdf5::Dataset&)> write) const;

  // Calls work(draft) on rank 0.
  void with_draft(FunctionRef<void(const Draft&)> work) const;

 private:
  void on_every_rank(FunctionRef<void()> work) const;

  path target_;
  const Communicator* communicator_;
  std::optional<Draft> draft_;  // on rank 0
  std::string draft_name_;
};

// Splits `rows` of `row_bytes` each into bands of about a megabyte, and calls `visit` on each.
void for_each_band(convolution::Range rows, std::size_t row_bytes,
                   FunctionRef<void(convolution::Range)> visit);

}  // namespace vort2d::output
