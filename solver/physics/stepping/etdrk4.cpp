// Cox and Matthews' exponential time differencing. With z = Lh, E = exp(z/2) and Q = h/2·φ1(z/2):
//
//   a  = E·ω + Q·N(ω)
//   b  = E·ω + Q·N(a)
//   c  = E·a + Q·(2N(b) − N(ω))
//   ω′ = E²·ω + h(φ1 − 3φ2 + 4φ3)·N(ω) + h(2φ2 − 4φ3)·(N(a) + N(b)) + h(4φ3 − φ2)·N(c)
#include "solver/physics/stepping/phi_functions.hpp"
#include "solver/physics/stepping/scheme.hpp"

namespace vort2d::physics {
namespace {

class Etdrk4 final : public Scheme {
 public:
  Etdrk4(const LinearTerms& linear, const SpectralField& sum)
      : linear_(&linear),
        sum_(&sum),
        partial_c_(sum.domain()),
        e_(sum.domain(), linear.is_real()),
        q_(sum.domain(), linear.is_real()),
        first_weight_(sum.domain(), linear.is_real()),
        middle_weight_(sum.domain(), linear.is_real()),
        last_weight_(sum.domain(), linear.is_real()) {}

  void set_step(double h) override {
    linear_->for_each_rate([&](std::size_t tile, std::size_t folded, Complex rate) {
      const Phi half = phi_functions(rate * (h / 2));
      const Phi whole = at_twice_the_argument(half);
      e_.set(tile, folded, half.phi0);
      q_.set(tile, folded, h / 2 * half.phi1);
      first_weight_.set(tile, folded, h * (whole.phi1 - 3.0 * whole.phi2 + 4.0 * whole.phi3));
      middle_weight_.set(tile, folded, h * (2.0 * whole.phi2 - 4.0 * whole.phi3));
      last_weight_.set(tile, folded, h * (4.0 * whole.phi3 - whole.phi2));
    });
  }

  void advance(std::size_t stage, std::size_t tile, Batch start, Batch field) const override {
    const Domain& domain = sum_->domain();
    const Batch sum = sum_->tile(tile);
    const Batch partial_c = partial_c_.tile(tile);
    const Coefficients::Tile e = e_.tile(tile);
    const Coefficients::Tile q = q_.tile(tile);
    if (stage == 0) {
      for_each_mode(domain, tile, [=, weight = first_weight_.tile(tile)](Mode k) {
        const Complex n = field.get(k.index);
        const Complex drifted = times(e[k], start.get(k.index));
        const Complex a = drifted + times(q[k], n);
        sum.set(k.index, times(e[k], drifted) + times(weight[k], n));
        partial_c.set(k.index, times(e[k], a) - times(q[k], n));
        field.set(k.index, a);
      });
    } else if (stage == 1) {
      for_each_mode(domain, tile, [=, weight = middle_weight_.tile(tile)](Mode k) {
        const Complex n = field.get(k.index);
        sum.set(k.index, sum.get(k.index) + times(weight[k], n));
        field.set(k.index, times(e[k], start.get(k.index)) + times(q[k], n));
      });
    } else if (stage == 2) {
      for_each_mode(domain, tile, [=, weight = middle_weight_.tile(tile)](Mode k) {
        const Complex n = field.get(k.index);
        sum.set(k.index, sum.get(k.index) + times(weight[k], n));
        field.set(k.index, partial_c.get(k.index) + 2.0 * times(q[k], n));
      });
    } else {
      for_each_mode(domain, tile, [=, weight = last_weight_.tile(tile)](Mode k) {
        field.set(k.index, sum.get(k.index) + times(weight[k], field.get(k.index)));
      });
    }
  }

 private:
  const LinearTerms* linear_;
  const SpectralField* sum_;
  SpectralField partial_c_;  // E·a − Q·N(ω)
  Coefficients e_, q_, first_weight_, middle_weight_, last_weight_;
};

}  // namespace

std::unique_ptr<Scheme> make_etdrk4(const LinearTerms& linear, const SpectralField& sum) {
  return std::make_unique<Etdrk4>(linear, sum);
}

}  // namespace vort2d::physics
