#pragma once

#include <fftw3.h>

#include <memory>

#include "convolution/support/function_ref.hpp"

namespace vort2d::convolution {

// Owns an FFTW plan. FFTW's planner is not thread-safe, so plans are made and destroyed under a
// lock. Plan with FFTW_ESTIMATE wherever bits must repeat: measured plans differ from run to run.
class FftwPlan {
 public:
  FftwPlan() = default;
  explicit FftwPlan(FunctionRef<fftw_plan()> make);

  [[nodiscard]] fftw_plan get() const { return plan_.get(); }

 private:
  struct Destroy {
    void operator()(fftw_plan plan) const;
  };
  std::unique_ptr<fftw_plan_s, Destroy> plan_;
};

}  // namespace vort2d::convolution
