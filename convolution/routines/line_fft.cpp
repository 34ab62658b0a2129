#include "convolution/routines/line_fft.hpp"

#include <cstdlib>
#include <memory>
#include <new>

#include "convolution/routines/work_arrays.hpp"

namespace vort2d::convolution {
namespace {

double* as_reals(Complex* array) { return reinterpret_cast<double*>(array); }
fftw_complex* as_fftw(Complex* array) { return reinterpret_cast<fftw_complex*>(array); }

// What FFTW learns by measuring would change later estimated plans, and so the last bits of results
// that are meant to repeat. This puts its wisdom back as it was.
fftw_plan without_learning(FunctionRef<fftw_plan()> make) {
  const std::unique_ptr<char, decltype(&std::free)> wisdom(fftw_export_wisdom_to_string(),
                                                           &std::free);
  if (!wisdom) throw std::bad_alloc();
  fftw_plan plan = make();
  fftw_forget_wisdom();
  fftw_import_wisdom_from_string(wisdom.get());
  return plan;
}

template <class Fft>
Fft* shared_if_it_suits(std::optional<Fft>& shared, const LineEngine& engine) {
  if (!Fft::suits(engine.m, *engine.kernels)) return nullptr;
  return shared ? &*shared : &shared.emplace(engine.m, *engine.kernels);
}

}  // namespace

LineFft::LineFft(Kind kind, Placement placement, LineEngine& engine) : kind_(kind), m_(engine.m) {
  const bool real = kind == Kind::kToReal || kind == Kind::kFromReal;
  if (real) {
    real_ = shared_if_it_suits(engine.real, engine);
  } else {
    complex_ = shared_if_it_suits(engine.complex, engine);
  }
  if (real_ != nullptr || complex_ != nullptr) return;
  const WorkArrays trial(placement == Placement::kInPlace ? 1 : 2, real ? m_ / 2 + 1 : m_);
  aligned_ = FftwPlan([&] {
    if (engine.planning == Planning::kEstimate)
      return plan(trial[0], trial.all().back(), FFTW_ESTIMATE);
    return without_learning([&] { return plan(trial[0], trial.all().back(), FFTW_MEASURE); });
  });
}

fftw_plan LineFft::plan(Complex* in, Complex* out, unsigned flags) const {
  const fftw_iodim64 axis{static_cast<std::ptrdiff_t>(m_), 1, 1};
  if (kind_ == Kind::kToReal) {
    return fftw_plan_guru64_dft_c2r(1, &axis, 0, nullptr, as_fftw(in), as_reals(out), flags);
  }
  if (kind_ == Kind::kFromReal) {
    return fftw_plan_guru64_dft_r2c(1, &axis, 0, nullptr, as_reals(in), as_fftw(out), flags);
  }
  return fftw_plan_guru64_dft(1, &axis, 0, nullptr, as_fftw(in), as_fftw(out),
                              kind_ == Kind::kBackward ? FFTW_BACKWARD : FFTW_FORWARD, flags);
}

void LineFft::operator()(Complex* in, Complex* out) {
  if (complex_ != nullptr) {
    return kind_ == Kind::kBackward ? complex_->backward(in, out) : complex_->forward(in, out);
  }
  if (real_ != nullptr) {
    return kind_ == Kind::kToReal ? real_->backward(in, out) : real_->forward(in, out);
  }
  const bool aligned = fftw_alignment_of(as_reals(in)) + fftw_alignment_of(as_reals(out)) == 0;
  if (!aligned && unaligned_.get() == nullptr) {
    unaligned_ = FftwPlan([&] { return plan(in, out, FFTW_ESTIMATE | FFTW_UNALIGNED); });
  }
  fftw_plan chosen = (aligned ? aligned_ : unaligned_).get();
  if (kind_ == Kind::kToReal) return fftw_execute_dft_c2r(chosen, as_fftw(in), as_reals(out));
  if (kind_ == Kind::kFromReal) return fftw_execute_dft_r2c(chosen, as_reals(in), as_fftw(out));
  fftw_execute_dft(chosen, as_fftw(in), as_fftw(out));
}

}  // namespace vort2d::convolution
