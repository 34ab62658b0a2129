#pragma once

#include <cstddef>

namespace vort2d::convolution {

// Asks for `Count` doubles to be brought into the second-level cache.
template <std::size_t Count>
[[gnu::always_inline]] inline void prefetch(const double* first) {
  constexpr std::size_t kDoublesPerLine = 8;
  for (std::size_t n = 0; n < Count; n += kDoublesPerLine) {
    __builtin_prefetch(first + n, /*write=*/0, /*locality=*/2);
  }
}

// Memory that is about to be needed. Butterflies leave the memory bus idle, so the passes of a
// transform prefetch this as they go, a few cache lines at a time. It changes no result.
class Lookahead {
 public:
  // `count` runs of `length` doubles, each starting `stride` after the last.
  struct Runs {
    const double* first;
    std::size_t length, stride, count;

    [[nodiscard]] Runs part(std::size_t index, std::size_t parts) const {
      const std::size_t size = count / parts;
      return {first + index * size * stride, length, stride, size};
    }
  };

  Lookahead() = default;
  // Spreads the fetches over passes through `elements` elements in all.
  Lookahead(Runs runs, std::size_t elements)
      : next_(runs.first),
        run_end_(runs.first + runs.length),
        gap_(runs.stride - runs.length),
        stride_(runs.stride),
        fetches_(runs.count * (runs.length / kDoublesPerFetch)),
        period_(fetches_ == 0 ? 0 : elements / fetches_) {}

  // Called after each `elements` elements of a pass.
  void advance(std::size_t elements) {
    for (credit_ += elements; credit_ >= period_ && fetches_ > 0; credit_ -= period_) fetch();
  }

 private:
  void fetch() {
    prefetch<kDoublesPerFetch>(next_);
    next_ += kDoublesPerFetch;
    if (--fetches_ > 0 && next_ == run_end_) {
      next_ += gap_;
      run_end_ += stride_;
    }
  }

  static constexpr std::size_t kDoublesPerFetch = 32;

  const double *next_ = nullptr, *run_end_ = nullptr;
  std::size_t gap_ = 0, stride_ = 0, fetches_ = 0, period_ = 0, credit_ = 0;
};

}  // namespace vort2d::convolution
