#include "solver/physics/domain.hpp"

#include <string>

#include "convolution/engine/sub_transform.hpp"
#include "convolution/support/parallel_for.hpp"

namespace vort2d::physics {
namespace {

std::size_t half_width(std::size_t points) { return (points + 1) / 2; }

void require_simd_length(const std::string& key, std::size_t points) {
  if (convolution::is_simd_length(half_width(points))) return;
  std::size_t above = half_width(points);
  while (!convolution::is_simd_length(above)) ++above;
  throw config::DeckError("numerics.engine: simd needs half of " + key +
                          ", rounded up, to have no prime factor above 5, but " + key + " is " +
                          std::to_string(points) + ". Use " + std::to_string(2 * above) +
                          ", or the engine auto");
}

convolution::Engine checked_engine(config::Engine engine, const config::Grid& grid) {
  if (engine == config::Engine::kAuto) return convolution::Engine::kAuto;
  if (engine == config::Engine::kFftw) return convolution::Engine::kFftw;
  require_simd_length("grid.nx", grid.nx);
  require_simd_length("grid.ny", grid.ny);
  return convolution::Engine::kSimd;
}

}  // namespace

Domain::Domain(const config::Grid& grid, config::Engine engine, int threads,
               const Communicator& communicator)
    : grid_(grid),
      tiling_(half_width(grid.nx), half_width(grid.ny), {checked_engine(engine, grid), threads},
              communicator) {}

void Domain::for_each_tile(FunctionRef<void(std::size_t)> body) const {
  convolution::parallel_for(tiling_.own_tiles(), tiling_.threads(),
                            [&](std::size_t tile, int /*thread*/) { body(tile); });
}

}  // namespace vort2d::physics
