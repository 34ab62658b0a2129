// deck.yaml. Its last line holds a checksum, which tells vort2d's own from one that a user wrote
// or edited.
#pragma once

#include <string>

#include "solver/output/file_system.hpp"

namespace vort2d::output {

// Whether the directory holds a resolved deck just as vort2d wrote it.
bool has_own_deck_file(const path& directory);

// Writes deck.yaml, or deck.resolved.yaml if that is the user's. Returns a warning, or nothing.
std::string write_deck_file(const path& directory, const std::string& deck_text);

}  // namespace vort2d::output
