#include "solver/physics/forcing/forcings.hpp"

#include <variant>

#include "solver/physics/forcing/forcing_bytes.hpp"

namespace vort2d::physics {

std::unique_ptr<Forcing> forcing::make(const config::forcing::None& /*settings*/,
                                       const Setup& /*setup*/) {
  return std::make_unique<Forcing>();
}

std::unique_ptr<Forcing> make_forcing(const config::Forcing& settings, const Domain& domain,
                                      Buffer& work, const Warn& warn) {
  const forcing::Setup setup{domain, work, warn};
  return std::visit([&](const auto& type) { return forcing::make(type, setup); }, settings);
}

double forcing_bytes(const config::Forcing& settings, const config::Grid& grid) {
  return std::visit([&](const auto& type) { return forcing::bytes(type, grid); }, settings);
}

}  // namespace vort2d::physics
