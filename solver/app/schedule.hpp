#pragma once

#include <cstdint>

#include "config/deck.hpp"

namespace vort2d::app {

// The outputs that fall at one time.
struct Due {
  bool diagnostics{}, spectra{}, snapshot{}, checkpoint{};
};

// When outputs fall: at t = 0, at the multiples of their intervals, and at the end. Times that
// differ only by rounding are one time. It keeps no count, so a resumed run meets the same stops.
class Schedule {
 public:
  // Throws DeckError for an interval so short that its multiples could not be told apart.
  Schedule(const config::Output& output, double end);

  [[nodiscard]] double end() const { return end_; }
  [[nodiscard]] bool is_end(double time) const;

  // The first time after `time` at which any output falls.
  [[nodiscard]] double next_stop(double time) const;

  [[nodiscard]] Due due_at(double stop) const;

  // How many times an output of this cadence falls in the whole run.
  [[nodiscard]] std::uint64_t count(config::Cadence every) const;

 private:
  config::Cadence diagnostics_, spectra_, snapshots_, checkpoint_;
  double end_;
};

}  // namespace vort2d::app
