#include "convolution/support/parallel_for.hpp"

#include <omp.h>

#include <exception>

namespace vort2d::convolution {

void parallel_for(Range indices, int threads, FunctionRef<void(std::size_t, int)> body) {
  if (threads == 1 || indices.size() <= 1) {
    for (std::size_t index = indices.first; index < indices.last; ++index) body(index, 0);
    return;
  }
  std::exception_ptr error;
  int failed_thread = threads;
#pragma omp parallel num_threads(threads)
  {
    const int thread = omp_get_thread_num();
    const Range mine = share(indices.size(), thread, omp_get_num_threads());
    try {
      for (std::size_t i = mine.first; i < mine.last; ++i) body(indices.first + i, thread);
    } catch (...) {
#pragma omp critical(vort2d_parallel_for)
      if (thread < failed_thread) {
        failed_thread = thread;
        error = std::current_exception();
      }
    }
  }
  if (error) std::rethrow_exception(error);
}

}  // namespace vort2d::convolution
