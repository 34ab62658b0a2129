#include "solver/physics/diagnostics/integrals.hpp"

#include <algorithm>
#include <array>

#include "solver/physics/field_loops.hpp"
#include "solver/physics/modes.hpp"

namespace vort2d::physics {
namespace {

// ⟨ω·g(ω)⟩ = Σ conj(ω_k) g_k, where `product` is the pointwise g.
double mean_with(const SpectralField& vorticity, convolution::TiledConvolution& convolution,
                 convolution::RealProduct product, TileSums& sum) {
  convolution.convolve(
      [&](std::size_t tile, std::span<const Batch> fields) {
        copy_tile(vorticity, tile, fields[0]);
      },
      product,
      [&](std::size_t tile, std::span<const Batch> fields) {
        sum.of(tile)[0] = for_each_mode(
            vorticity.domain(), tile, [w = vorticity.tile(tile), g = fields[0]](Mode m) {
              return std::array{m.weight * dot(g.get(m.index), w.get(m.index))};
            })[0];
      });
  return sum.collect()[0];
}

}  // namespace

IntegralMeter::IntegralMeter(const Domain& domain, Buffer& work)
    : square_(domain.tiling(), convolution::conv2(1, 1), work),
      cube_(domain.tiling(), convolution::tconv2(1, 1), work),
      quadratic_sums_(domain, 3),
      casimir_sum_(domain, 1) {}

Integrals IntegralMeter::measure(const SpectralField& vorticity) {
  const Domain& domain = vorticity.domain();

  // Energy, enstrophy and palinstrophy are ½ Σ |ω_k|² times 1/k², 1 and k².
  domain.for_each_tile([&](std::size_t tile) {
    const auto sums = for_each_mode(domain, tile, [w = vorticity.tile(tile)](Mode m) {
      const double enstrophy = 0.5 * m.weight * dot(w.get(m.index), w.get(m.index));
      return std::array{enstrophy * m.inverse_k2(), enstrophy, enstrophy * m.k2()};
    });
    std::copy(sums.begin(), sums.end(), quadratic_sums_.of(tile).begin());
  });
  const std::span<const double> quadratic = quadratic_sums_.collect();

  const auto square = [&](std::span<double* const> fields, std::size_t count) {
    return for_each_point(domain, count, [w = fields[0]](std::size_t n) { w[n] *= w[n]; });
  };
  const auto cube = [&](std::span<double* const> fields, std::size_t count) {
    return for_each_point(domain, count, [w = fields[0]](std::size_t n) { w[n] *= w[n] * w[n]; });
  };
  return {.energy = quadratic[0],
          .enstrophy = quadratic[1],
          .palinstrophy = quadratic[2],
          .casimir3 = mean_with(vorticity, square_, square, casimir_sum_),
          .casimir4 = mean_with(vorticity, cube_, cube, casimir_sum_)};
}

}  // namespace vort2d::physics
