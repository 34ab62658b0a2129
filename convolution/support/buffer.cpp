#include "convolution/support/buffer.hpp"

#include <sys/mman.h>

#include <new>

namespace vort2d::convolution {
namespace {

constexpr std::size_t kHugePageBytes = std::size_t{2} << 20;
constexpr std::size_t kCacheLineBytes = 64;

std::align_val_t alignment_for(std::size_t count) {
  const bool large = count * sizeof(double) >= kHugePageBytes;
  return std::align_val_t{large ? kHugePageBytes : kCacheLineBytes};
}

}  // namespace

Buffer::Buffer(std::size_t count) {
  const std::size_t bytes = count * sizeof(double);
  data_ = {static_cast<double*>(::operator new(bytes, alignment_for(count))), Release{count}};
#ifdef MADV_HUGEPAGE
  // Strided passes over small pages spend their time on TLB misses. Only a hint: failure is fine.
  if (bytes >= kHugePageBytes) madvise(data_.get(), bytes, MADV_HUGEPAGE);
#endif
}

void Buffer::require(std::size_t count) {
  if (data_ && count <= size()) return;
  data_.reset();  // first, so that the old and the new memory never add up
  *this = Buffer(count);
}

void Buffer::Release::operator()(double* data) const {
  ::operator delete(data, alignment_for(count));
}

}  // namespace vort2d::convolution
