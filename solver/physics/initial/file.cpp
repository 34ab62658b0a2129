#include <fmt/core.h>

#include <cmath>
#include <string>
#include <variant>

#include "solver/physics/collective.hpp"
#include "solver/physics/grid_transform.hpp"
#include "solver/physics/initial/states.hpp"
#include "solver/physics/initial/stored_modes.hpp"
#include "solver/physics/mean.hpp"

namespace vort2d::physics::initial {
namespace {

[[noreturn]] void refuse_file(const config::initial::File& file, const std::string& fault) {
  throw config::DeckError(fmt::format("initial.path: the dataset '{}' of {} {}", file.dataset,
                                      file.path.string(), fault));
}

void resample(const StoredGrid& stored, const config::initial::File& file, const Setup& setup) {
  if (stored.nx == 0 || stored.ny == 0) refuse_file(file, "is empty");
  const auto read_finite = [&](Range rows, std::span<double> values) {
    stored.read(rows, values);
    for (std::size_t n = 0; n < values.size(); ++n) {
      if (std::isfinite(values[n])) continue;
      refuse_file(file, fmt::format("is not finite: it has {} at [y {}][x {}]",
                                    std::isnan(values[n]) ? "NaN" : "an infinity",
                                    rows.first + n / stored.nx, n % stored.nx));
    }
  };
  GridTransform(setup.vorticity.domain(), stored.nx, stored.ny, setup.work)
      .to_modes(read_finite, setup.vorticity);
}

void resample(const StoredModes& stored, const config::initial::File& file, const Setup& setup) {
  if (stored.mx == 0 || stored.my == 0) refuse_file(file, "is empty");
  const auto read_finite = [&](std::size_t j, std::span<Complex> line) {
    stored.read(j, line);
    for (const Complex mode : line) {
      if (std::isfinite(mode.real()) && std::isfinite(mode.imag())) continue;
      refuse_file(file,
                  fmt::format("is not finite: it has NaN or an infinity among modes j = {}", j));
    }
  };
  set_modes({stored.mx, stored.my, read_finite}, setup.vorticity);
}

}  // namespace

// The stored field is taken to span this box, whatever its resolution.
void set_state(const config::initial::File& settings, const Setup& setup) {
  std::variant<StoredGrid, StoredModes> stored;
  succeed_together(setup.vorticity.domain().communicator(),
                   [&] { stored = setup.read_file(settings); });
  std::visit([&](const auto& field) { resample(field, settings, setup); }, stored);

  constexpr double kSinglePrecision = 1e-7;  // the file may hold no more
  if (const auto warning = remove_mean(setup.vorticity, "initial.path", kSinglePrecision)) {
    setup.warn(*warning);
  }
}

}  // namespace vort2d::physics::initial
