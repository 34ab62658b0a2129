// Reading and writing YAML. This is the only code that sees yaml-cpp.
#pragma once

#include <string>
#include <string_view>

#include "config/syntax/node.hpp"

namespace vort2d::config {

// `source` names the text in messages. Throws DeckError.
Node parse_yaml(std::string_view bytes, const std::string& source);

// A YAML scalar that parse_yaml reads back as exactly these bytes.
std::string quote_yaml(const std::string& text);

}  // namespace vort2d::config
