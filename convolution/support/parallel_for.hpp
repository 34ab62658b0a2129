#pragma once

#include <cstddef>

#include "convolution/support/function_ref.hpp"
#include "convolution/support/range.hpp"

namespace vort2d::convolution {

// Calls body(index, thread) for each index, with 0 ≤ thread < threads. Each thread starts on its
// own run of consecutive indices, the same in every call, so data stays near the core that first
// touched it. Then it helps its neighbours finish theirs, in case their cores are busy or slower.
// If bodies throw, the exception of the lowest index is rethrown here.
void parallel_for(Range indices, int threads, FunctionRef<void(std::size_t, int)> body);

}  // namespace vort2d::convolution
