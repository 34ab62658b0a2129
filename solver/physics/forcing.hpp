#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>

#include "config/deck.hpp"
#include "solver/physics/records.hpp"
#include "solver/physics/spectral_field.hpp"

namespace vort2d::physics {

// The times within a step at which the schemes evaluate the right-hand side.
enum class Instant { kStart, kMiddle, kEnd };

// What a kick added to the flow.
struct Injection {
  double energy{}, enstrophy{};
};

// The term f of the vorticity equation. This class is f = 0. Calls that take a tile come from
// several threads at once. Whatever is returned or added has no mean and is Hermitian on ky = 0.
class Forcing {
 public:
  Forcing() = default;
  Forcing(const Forcing&) = delete;
  Forcing& operator=(const Forcing&) = delete;
  virtual ~Forcing() = default;

  // Announces the step from `start` to `end`. Collective.
  virtual void begin_step(double /*start*/, double /*end*/) {}

  // A tile of f at an instant of the announced step, or a null Batch where f is zero throughout.
  [[nodiscard]] virtual Batch tile(Instant /*instant*/, std::size_t /*tile*/) const { return {}; }

  // Adds the random increment of step number `step`, of length dt, to a tile of ω.
  [[nodiscard]] virtual Injection kick(std::uint64_t /*step*/, double /*dt*/, std::size_t /*tile*/,
                                       Batch /*vorticity*/) const {
    return {};
  }

  // The rate (1/time) at which f alone would set fluid at rest turning over at the grid scale. It
  // bounds an adaptive step that begins at `time`, and depends on nothing else. Collective.
  virtual double spin_up_rate(double /*time*/) { return 0; }
};

// Throws DeckError for a forcing that this grid cannot carry. `work` is scratch for this call
// alone. Collective.
std::unique_ptr<Forcing> make_forcing(const config::Forcing& settings, const Domain& domain,
                                      Buffer& work, const Warn& warn);

}  // namespace vort2d::physics
