// How plans are called. A plan is made once for a size, owns its work memory, and is called any
// number of times on the caller's own unpadded arrays.
//
// - Separate plans may be made, called and destroyed from separate threads at once. One plan takes
//   one call at a time.
// - An array may be given several times, as in f∗f, and is then transformed once.
// - A wrong size, or arrays that partly overlap, throw std::invalid_argument before anything is
//   overwritten.
#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <vector>

#include "vort2d/convolution/options.hpp"

namespace vort2d::convolution {

// Row-major modes, with no alignment needed beyond that of Complex.
using Array = std::span<Complex>;

// How a 1D plan chooses those of its sub-transforms that FFTW computes.
enum class Planning {
  kMeasure,   // by timing them: slow to plan, fastest to call, and the last bits may vary
  kEstimate,  // at once, and the same way every time
};

class Routine;

// Plans can be moved but not copied. A plan that was moved from can only be assigned or destroyed.
class Plan {
 public:
  // The number of elements in each array.
  [[nodiscard]] std::size_t size() const;

 protected:
  explicit Plan(std::unique_ptr<Routine> routine);
  Plan(Plan&& other) noexcept;
  Plan& operator=(Plan&& other) noexcept;
  ~Plan();

  [[nodiscard]] Routine& routine() { return *routine_; }

 private:
  std::unique_ptr<Routine> routine_;
};

class BinaryPlan : public Plan {
 public:
  // f ← f∗g, on a plan of one term. g is overwritten.
  void convolve(Array f, Array g);
  // f[0] ← Σ_i f[i]∗g[i], over the plan's number of terms. The other arrays are overwritten.
  void dot(const std::vector<Array>& f, const std::vector<Array>& g);

 protected:
  using Plan::Plan;
};

class TernaryPlan : public Plan {
 public:
  // f ← f∗g∗h, on a plan of one term. g and h are overwritten.
  void convolve(Array f, Array g, Array h);
  // f[0] ← Σ_i f[i]∗g[i]∗h[i], over the plan's number of terms. The other arrays are overwritten.
  void dot(const std::vector<Array>& f, const std::vector<Array>& g, const std::vector<Array>& h);

 protected:
  using Plan::Plan;
};

}  // namespace vort2d::convolution
