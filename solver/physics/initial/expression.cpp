#include <fmt/core.h>

#include "solver/physics/field_loops.hpp"
#include "solver/physics/grid_formula.hpp"
#include "solver/physics/grid_transform.hpp"
#include "solver/physics/initial/states.hpp"
#include "solver/physics/initial/velocity.hpp"
#include "solver/physics/mean.hpp"

namespace vort2d::physics::initial {
namespace {

void sample_formula(const std::string& key, const std::string& text, const Setup& setup) {
  const Domain& domain = setup.vorticity.domain();
  GridTransform(domain, setup.work).to_modes(GridFormula(domain, key, text), setup.vorticity);
}

void set_velocity(const std::string& u, const std::string& v, const Setup& setup) {
  const Domain& domain = setup.vorticity.domain();
  const double given = add_curl(GridFormula(domain, "initial.u", u),
                                GridFormula(domain, "initial.v", v), setup.vorticity, setup.work);
  const double lost = given - kinetic_energy(setup.vorticity);
  if (lost > 1e-12 * given) {
    setup.warn(fmt::format(
        "initial.u and initial.v: {:.3g}% of the energy was in a mean flow or in divergence, and "
        "was removed",
        100 * lost / given));
  }
}

}  // namespace

void set_state(const config::initial::Expression& settings, const Setup& setup) {
  if (settings.vorticity) {
    sample_formula("initial.vorticity", *settings.vorticity, setup);
    if (const auto warning = remove_mean(setup.vorticity, "initial.vorticity"))
      setup.warn(*warning);
  } else if (settings.streamfunction) {
    // ω = ∇²ψ, in which a mean of ψ plays no part.
    sample_formula("initial.streamfunction", *settings.streamfunction, setup);
    update_modes(setup.vorticity, [](const Wave& wave, Complex psi) { return -wave.k2() * psi; });
  } else {
    set_velocity(settings.u.value_or("0"), settings.v.value_or("0"), setup);
  }
}

}  // namespace vort2d::physics::initial
