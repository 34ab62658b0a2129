// Formulas as people type them, rewritten as muParser reads them.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "config/syntax/names.hpp"

namespace vort2d::config {

// One of the two pointers is set.
struct Function {
  const char* name;
  double (*unary)(double) = nullptr;
  double (*binary)(double, double) = nullptr;
};

// Our own list, so that a deck means the same under every version of muParser.
std::span<const Function> formula_functions();

// Turns `2πX**2 − 1d-3` into `2*pi*x^2 - 1e-3`, and leaves a clean formula as it is. `names` are
// the variables and constants besides pi. Throws DeckError for an unknown name or character, and
// for what muParser would silently misread, such as `0,001`, `x=3` or `0<x<1`.
std::string clean_formula(std::string_view typed, const Names& names);

[[noreturn]] void refuse_formula(std::string_view formula, const std::string& cause);

}  // namespace vort2d::config
