#include "convolution/support/buffer.hpp"

#include <sys/mman.h>

#include <new>

namespace vort2d::convolution {
namespace {

constexpr std::size_t kHugePageBytes = std::size_t{2} << 20;
constexpr std::size_t kCacheLineBytes = 64;

}  // namespace

Buffer::Buffer(std::size_t count) : size_(count) {
  const std::size_t bytes = count * sizeof(double);
  const std::align_val_t alignment{bytes >= kHugePageBytes ? kHugePageBytes : kCacheLineBytes};
  data_.reset(static_cast<double*>(::operator new(bytes, alignment)),
              [alignment](double* data) { ::operator delete(data, alignment); });
#ifdef MADV_HUGEPAGE
  // Strided passes over small pages spend their time on TLB misses. Only a hint: failure is fine.
  if (bytes >= kHugePageBytes) madvise(data_.get(), bytes, MADV_HUGEPAGE);
#endif
}

void Buffer::require(std::size_t count) {
  if (data_ && count <= size()) return;
  *this = {};  // first, so that the old and the new memory never add up
  *this = Buffer(count);
}

}  // namespace vort2d::convolution
