// Durations on the wall clock, as written in a deck or after --wall-limit.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace vort2d::config {

// The seconds in 90s, 30m, 1.5h, 2d, 1h30m, 11:50:00 or 1-00:00:00; nothing for `none` or `never`.
// Throws DeckError for anything else, including a bare number, whose unit would be a guess.
std::optional<double> parse_wall_time(std::string_view text);

// Text that parse_wall_time reads back exactly.
std::string format_wall_time(double seconds);

}  // namespace vort2d::config
