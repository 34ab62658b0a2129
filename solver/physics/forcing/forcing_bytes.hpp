#pragma once

#include "config/deck.hpp"

namespace vort2d::physics {

// The memory that make_forcing's result will hold, over all ranks.
double forcing_bytes(const config::Forcing& settings, const config::Grid& grid);

}  // namespace vort2d::physics
