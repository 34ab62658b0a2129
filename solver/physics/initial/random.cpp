#include <fmt/core.h>

#include <cmath>
#include <vector>

#include "config/expression.hpp"
#include "convolution/support/parallel_for.hpp"
#include "solver/physics/collective.hpp"
#include "solver/physics/field_loops.hpp"
#include "solver/physics/initial/states.hpp"
#include "solver/physics/random_phase.hpp"

namespace vort2d::physics::initial {
namespace {

// k⁴ exp(−2k²/peak²), up to a factor.
double peaked_spectrum(double k, double peak) {
  const double s2 = (k / peak) * (k / peak);
  return s2 * s2 * std::exp(-2 * s2);
}

// A shell has about 2πk modes, each of energy |ω_k|²/2k², so |ω_k|² goes as k·E(k).
void fill_with_spectrum(const config::initial::Random& settings, SpectralField& vorticity) {
  const Domain& domain = vorticity.domain();
  const int threads = domain.tiling().threads();
  std::vector<config::Expression> formulas;  // by thread
  for (int thread = 0; settings.spectrum && thread < threads; ++thread) {
    formulas.push_back(
        {*settings.spectrum, {"k"}, {{"lx", domain.grid().lx}, {"ly", domain.grid().ly}}});
  }
  convolution::parallel_for(
      domain.tiling().own_tiles(), threads, [&](std::size_t tile, int thread) {
        const Batch modes = vorticity.tile(tile);
        for_each_wave(domain, tile, [&](const Wave& wave) {
          if (wave.is_mean()) return;
          const double k = std::sqrt(wave.k2());
          const double density =
              settings.peak ? peaked_spectrum(k, *settings.peak) : formulas[thread]({k});
          if (!std::isfinite(density) || density < 0) {
            throw config::DeckError(fmt::format(
                "initial.spectrum: E(k) must be finite and not negative, but is {:g} at k = {:g}",
                density, k));
          }
          modes.set(wave.index,
                    std::sqrt(k * density) * random_phase(RandomStream::kInitialState,
                                                          settings.seed, 0, wave.i, wave.j));
        });
      });
}

}  // namespace

void set_state(const config::initial::Random& settings, const Setup& setup) {
  const Domain& domain = setup.vorticity.domain();
  succeed_together(domain.communicator(), [&] { fill_with_spectrum(settings, setup.vorticity); });
  const double energy = kinetic_energy(setup.vorticity);
  if (!std::isnormal(energy)) {
    throw config::DeckError(fmt::format(
        "initial.{}: E(k) is {} on this grid, whose modes are {:g} apart in kx and {:g} in ky",
        settings.peak ? "peak" : "spectrum", energy > 1 ? "too large to sum" : "zero", domain.dkx(),
        domain.dky()));
  }
  const double scale = std::sqrt(settings.energy) / std::sqrt(energy);
  update_modes(setup.vorticity, [&](const Wave& /*wave*/, Complex mode) { return scale * mode; });
}

}  // namespace vort2d::physics::initial
