// The declarations of every option. They refer to the struct given, which must outlive them.
#pragma once

#include <cstdint>
#include <string>

#include "config/deck.hpp"
#include "config/options/option.hpp"

namespace vort2d::config {

inline constexpr std::uint64_t kMaxPoints = 1 << 24;  // a side; no count of bytes then overflows

Options deck_options(Deck& deck, const std::string& deck_name = "NAME");

Types types_of(Initial& state);
Types types_of(Forcing& force);

}  // namespace vort2d::config
