// Growth rates of small disturbances, against values quoted in the literature.
#include <cmath>

#include "tests/validation/experiment.hpp"

namespace vort2d::physics {
namespace {

// Of mode (1, 0), once all but the leading eigenfunction have faded.
double growth_rate(Experiment& run, double from, double to) {
  run.advance_to(from);
  const double before = std::abs(run.mode(1, 0));
  run.advance_to(to);
  return std::log(std::abs(run.mode(1, 0)) / before) / (to - from);
}

double kolmogorov_growth_rate(const std::string& reynolds) {
  Experiment run(R"(
    grid: {nx: 8, ny: 64}
    initial: {type: expression, u: 0, v: 1e-8*sin(x)}
    forcing: {type: kolmogorov, amplitude: 1, mode: 4}
    time: {end: 40, dt: 0.02, scheme: etdrk4})",
                 {"physics.viscosity=1/" + reynolds, "initial.u=" + reynolds + "/16*sin(4*y)"});
  return growth_rate(run, 30, 40);
}

TEST(Instability, KolmogorovGrowthRate) {
  check("Kolmogorov growth rate at Re = 10.5", 0.0205865, kolmogorov_growth_rate("10.5"), 1e-7);
}

TEST(Instability, KolmogorovThreshold) {
  const double below = kolmogorov_growth_rate("9.966");
  const double above = kolmogorov_growth_rate("9.968");
  check("Kolmogorov critical Re", 9.96692, 9.966 + 0.002 * below / (below - above), 1e-5);
}

double shear_layer_growth_rate(const std::string& wavenumber) {
  Experiment run(R"(
    grid: {nx: 4, ny: 768, ly: 60}
    initial: {type: shear_layer, speed: 1, thickness: 1, perturbation: 1e-12}
    time: {end: 80, dt: 0.1})",
                 {"grid.lx=2*pi/" + wavenumber});
  return growth_rate(run, 70, 80);
}

TEST(Instability, ShearLayer) {
  const double peak = shear_layer_growth_rate("0.4446");
  check("tanh layer's growth rate at kL = 0.4446, in U/L", 0.1897, peak, 5e-5);

  // The top of the parabola through three rates.
  const double below = shear_layer_growth_rate("0.4346");
  const double above = shear_layer_growth_rate("0.4546");
  check("its fastest-growing kL", 0.4446,
        0.4446 + 0.005 * (above - below) / (2 * peak - above - below), 5e-4);
}

}  // namespace
}  // namespace vort2d::physics
