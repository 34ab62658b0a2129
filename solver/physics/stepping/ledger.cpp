#include "solver/physics/stepping/ledger.hpp"

#include <array>
#include <cmath>

namespace vort2d::physics {
namespace {

enum LedgerEntry : std::size_t {
  kEnergyInjected,
  kEnergyDissipated,
  kEnstrophyInjected,
  kEnstrophyDissipated,
  kForcingSquared,
  kKickedEnstrophy,
  kFinalEnstrophy,
  kLedgerEntries
};

}  // namespace

Ledger::Ledger(const Domain& domain, const LinearTerms& linear)
    : domain_(&domain), linear_(&linear), sums_(domain, kLedgerEntries) {}

// A term T of ∂ω/∂t changes the enstrophy at the rate Σ Re(T·conj ω), and the energy at that over
// k².
void Ledger::add_stage(std::size_t tile, double duration, Batch vorticity, Batch forcing) {
  const std::span<double> sums = sums_.of(tile);
  if (linear_->dissipates()) {
    const auto [energy, enstrophy] =
        for_each_mode(*domain_, tile, [vorticity, damping = linear_->damping(tile)](Mode k) {
          const Complex omega = vorticity.get(k.index);
          const double loss = k.weight * damping[k.folded] * dot(omega, omega);
          return std::array{loss * k.inverse_k2(), loss};
        });
    sums[kEnergyDissipated] += duration * energy;
    sums[kEnstrophyDissipated] += duration * enstrophy;
  }
  if (forcing.re != nullptr) {
    const auto [energy, enstrophy, squared] = for_each_mode(*domain_, tile, [=](Mode k) {
      const Complex f = forcing.get(k.index);
      const double gain = k.weight * dot(f, vorticity.get(k.index));
      return std::array{gain * k.inverse_k2(), gain, k.weight * dot(f, f)};
    });
    sums[kEnergyInjected] += duration * energy;
    sums[kEnstrophyInjected] += duration * enstrophy;
    sums[kForcingSquared] += duration * squared;
  }
}

void Ledger::add_kick(std::size_t tile, Injection kick) {
  const std::span<double> sums = sums_.of(tile);
  sums[kEnergyInjected] += kick.energy;
  sums[kEnstrophyInjected] += kick.enstrophy;
  sums[kKickedEnstrophy] += std::abs(kick.enstrophy);
}

void Ledger::add_result(std::size_t tile, Batch vorticity) {
  const auto [squared] = for_each_mode(*domain_, tile, [vorticity](Mode k) {
    return std::array{k.weight * dot(vorticity.get(k.index), vorticity.get(k.index))};
  });
  sums_.of(tile)[kFinalEnstrophy] += squared / 2;
}

Ledger::Balance Ledger::close(double dt) {
  const std::span<const double> sums = sums_.collect();
  return {.change = {sums[kEnergyInjected], sums[kEnergyDissipated], sums[kEnstrophyInjected],
                     sums[kEnstrophyDissipated]},
          .enstrophy = sums[kFinalEnstrophy],
          .forced_norm = std::sqrt(dt * sums[kForcingSquared]),  // ≥ ∫‖f‖dt, by Cauchy–Schwarz
          .kicked_enstrophy = sums[kKickedEnstrophy]};
}

}  // namespace vort2d::physics
