#include "solver/output/series_layout.hpp"

namespace vort2d::output {

Row diagnostics_row(const physics::Progress& progress, const physics::Integrals& integrals) {
  const physics::Budget& budget = progress.budget;
  return {{{"time", "time", {progress.time}},
           {"step", "steps taken", {static_cast<double>(progress.step)}, hdf5::Type::kInt64},
           {"dt", "last time step", {progress.dt}},
           {"energy", "energy", {integrals.energy}},
           {"enstrophy", "enstrophy", {integrals.enstrophy}},
           {"palinstrophy", "palinstrophy", {integrals.palinstrophy}},
           {"casimir3", "mean of vorticity^3", {integrals.casimir3}},
           {"casimir4", "mean of vorticity^4", {integrals.casimir4}},
           {"energy_injected", "total energy injected", {budget.energy_injected}},
           {"energy_dissipated", "total energy dissipated", {budget.energy_dissipated}},
           {"enstrophy_injected", "total enstrophy injected", {budget.enstrophy_injected}},
           {"enstrophy_dissipated", "total enstrophy dissipated", {budget.enstrophy_dissipated}}},
          {}};
}

Row spectra_row(double time, const physics::Spectra& spectra) {
  return {{{"time", "time", {time}},
           {"energy_spectrum", "energy spectrum", spectra.energy_spectrum},
           {"enstrophy_spectrum", "enstrophy spectrum", spectra.enstrophy_spectrum},
           {"energy_transfer", "energy transfer", spectra.energy_transfer},
           {"enstrophy_transfer", "enstrophy transfer", spectra.enstrophy_transfer},
           {"casimir4_transfer", "transfer of vorticity^4", spectra.casimir4_transfer},
           {"energy_flux", "energy flux", spectra.energy_flux},
           {"enstrophy_flux", "enstrophy flux", spectra.enstrophy_flux},
           {"casimir4_flux", "flux of vorticity^4", spectra.casimir4_flux}},
          spectra.k};
}

}  // namespace vort2d::output
