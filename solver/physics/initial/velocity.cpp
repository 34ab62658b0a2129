#include "solver/physics/initial/velocity.hpp"

#include "solver/physics/tile_sums.hpp"

namespace vort2d::physics::initial {

double add_curl(RowSource u, RowSource v, SpectralField& vorticity, Buffer& work) {
  const Domain& domain = vorticity.domain();
  GridTransform transform(domain, work);
  TileSums energy(domain, 1);
  // Adds the derivative of a velocity component along the vector (a, b).
  const auto add_derivative = [&](RowSource component, double a, double b) {
    transform.to_lines(component, [&](std::size_t j, std::span<Complex> line) {
      const double ky = static_cast<double>(j) * domain.dky();
      auto i = 1 - static_cast<std::ptrdiff_t>(domain.tiling().mx());
      double squares = 0;
      for (const Complex mode : line) {
        const Complex derivative(0, a * static_cast<double>(i) * domain.dkx() + b * ky);
        vorticity.set(i, j, vorticity.get(i, j) + derivative * mode);
        squares += std::norm(mode);
        ++i;
      }
      energy.of(j / domain.tiling().lanes())[0] += j == 0 ? squares / 2 : squares;
    });
  };
  add_derivative(v, 1, 0);
  add_derivative(u, 0, -1);
  return energy.collect()[0];
}

}  // namespace vort2d::physics::initial
