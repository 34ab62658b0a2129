// Classical RK4 on exp(−Lt)·ω. With the integrating factor E = exp(Lh/2):
//
//   a  = E·(ω + h/2·N(ω))
//   b  = E·ω + h/2·N(a)
//   c  = E·(E·ω + h·N(b))
//   ω′ = E·(E·(ω + h/6·N(ω)) + h/3·N(a) + h/3·N(b)) + h/6·N(c)
#include "solver/physics/stepping/phi_functions.hpp"
#include "solver/physics/stepping/scheme.hpp"

namespace vort2d::physics {
namespace {

class Rk4 final : public Scheme {
 public:
  Rk4(const LinearTerms& linear, const SpectralField& sum)
      : linear_(&linear), sum_(&sum), factor_(sum.domain(), linear.is_real()) {}

  void set_step(double h) override {
    h_ = h;
    if (linear_->is_zero()) return;
    linear_->for_each_rate([&](std::size_t tile, std::size_t folded, Complex rate) {
      factor_.set(tile, folded, exponential(rate * (h / 2)));
    });
  }

  void advance(std::size_t stage, std::size_t tile, Batch start, Batch field) const override {
    if (linear_->is_zero()) {
      advance_with([](const Mode& /*k*/, Complex z) { return z; }, stage, tile, start, field);
    } else {
      advance_with([e = factor_.tile(tile)](const Mode& k, Complex z) { return times(e[k], z); },
                   stage, tile, start, field);
    }
  }

 private:
  // e(k, z) is E·z.
  template <class Factor>
  void advance_with(Factor e, std::size_t stage, std::size_t tile, Batch start, Batch field) const {
    const Domain& domain = sum_->domain();
    const Batch sum = sum_->tile(tile);
    const double h = h_;
    if (stage == 0) {
      for_each_mode(domain, tile, [=](Mode k) {
        const Complex omega = start.get(k.index);
        const Complex n = field.get(k.index);
        sum.set(k.index, e(k, omega + h / 6 * n));
        field.set(k.index, e(k, omega + h / 2 * n));
      });
    } else if (stage == 1) {
      for_each_mode(domain, tile, [=](Mode k) {
        const Complex n = field.get(k.index);
        sum.set(k.index, sum.get(k.index) + h / 3 * n);
        field.set(k.index, e(k, start.get(k.index)) + h / 2 * n);
      });
    } else if (stage == 2) {
      // The sum takes the place of ω, which is spent, so that the last stage fetches one field.
      for_each_mode(domain, tile, [=](Mode k) {
        const Complex n = field.get(k.index);
        field.set(k.index, e(k, e(k, start.get(k.index)) + h * n));
        start.set(k.index, e(k, sum.get(k.index) + h / 3 * n));
      });
    } else {
      for_each_mode(domain, tile, [=](Mode k) {
        field.set(k.index, start.get(k.index) + h / 6 * field.get(k.index));
      });
    }
  }

  const LinearTerms* linear_;
  const SpectralField* sum_;
  Coefficients factor_;
  double h_ = 0;
};

}  // namespace

std::unique_ptr<Scheme> make_rk4(const LinearTerms& linear, const SpectralField& sum) {
  return std::make_unique<Rk4>(linear, sum);
}

}  // namespace vort2d::physics
