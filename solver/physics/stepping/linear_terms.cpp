#include "solver/physics/stepping/linear_terms.hpp"

#include <cmath>
#include <string>

#include "solver/physics/collective.hpp"

namespace vort2d::physics {
namespace {

double damping_term(const char* key, double coefficient, double k2, double power) {
  if (coefficient == 0) return 0;
  const double rate = coefficient * std::pow(k2, power);
  if (std::isfinite(rate)) return rate;
  throw config::DeckError("physics." + std::string(key) +
                          ": the damping rate overflows on this grid; lower the order or the "
                          "coefficient");
}

double damping_rate(const config::Physics& physics, double k2) {
  const config::PowerOfLaplacian& hyper = physics.hyperviscosity;
  const config::PowerOfLaplacian& hypo = physics.hypoviscosity;
  return physics.viscosity * k2 + physics.drag +
         damping_term("hyperviscosity", hyper.coefficient, k2, hyper.order) +
         damping_term("hypoviscosity", hypo.coefficient, k2, -hypo.order);
}

}  // namespace

LinearTerms::LinearTerms(const Domain& domain, const config::Physics& physics)
    : domain_(&domain),
      beta_(physics.beta),
      dissipates_(physics.viscosity != 0 || physics.drag != 0 ||
                  physics.hyperviscosity.coefficient != 0 ||
                  physics.hypoviscosity.coefficient != 0),
      damping_(domain) {
  if (!dissipates_) return;
  succeed_together(domain.communicator(), [&] {
    for_each_folded_mode([&](std::size_t tile, std::size_t folded, double /*kx*/, double k2) {
      damping_.tile(tile)[folded] = k2 == 0 ? 0 : damping_rate(physics, k2);
    });
  });
}

double LinearTerms::wave_rate() const { return std::abs(beta_) / domain_->dkx(); }

}  // namespace vort2d::physics
