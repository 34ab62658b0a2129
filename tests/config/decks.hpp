// Small decks for the tests of the deck reader, and the messages that bad ones get.
#pragma once

#include <gmock/gmock.h>

#include <string>
#include <vector>

#include "config/load.hpp"

namespace vort2d::config {

using Overrides = std::vector<std::string>;
using testing::HasSubstr;

// Three lines, so text added to it starts on line 4.
inline std::string minimal(const std::string& more = "") {
  return "grid: {nx: 16}\ninitial: {type: rest}\ntime: {end: 2}\n" + more;
}

// In a 6 × 3 box, with `initial` on line 3.
inline std::string starting_from(const std::string& initial) {
  return "grid: {nx: 16, ny: 12, lx: 6, ly: 3}\ntime: {end: 2}\ninitial: " + initial + "\n";
}

inline Deck parse(const std::string& text, const Overrides& overrides = {}) {
  return parse_deck(text, "case.yaml", overrides);
}

template <typename Action>
std::string error_from(Action action) {
  try {
    action();
  } catch (const DeckError& error) {
    return error.what();
  }
  return "(accepted)";
}

inline std::string error_of(const std::string& text, const Overrides& overrides = {}) {
  return error_from([&] { parse(text, overrides); });
}

// An input, and part of the message that it must get.
struct Refusal {
  const char* input;
  const char* message;
};

}  // namespace vort2d::config
