// HDF5 itself, for the files that implement hdf5.hpp.
#pragma once

#include <hdf5.h>
#include <hdf5_hl.h>

#include "solver/output/hdf5.hpp"

namespace vort2d::output::hdf5 {

// Throws the innermost cause on HDF5's error stack.
[[noreturn]] void throw_last_error();

template <class Status>
Status checked(Status status) {
  if (status < 0) throw_last_error();
  return status;
}

}  // namespace vort2d::output::hdf5
