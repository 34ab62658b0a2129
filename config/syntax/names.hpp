// Matching the names of keys and choices as people type them.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace vort2d::config {

using Names = std::vector<std::string>;

// Equal for two spellings of one name: letter case, `_`, `-` and spaces make no difference.
std::string canonical(std::string_view name);

std::optional<std::size_t> find_name(std::string_view name, const Names& names);

// As find_name, but throws DeckError with the nearest name and the list of all.
std::size_t choose(std::string_view name, const Names& names);

// "; did you mean 'x'?" if one of the names is close enough to have been meant, or else empty.
std::string suggestion(std::string_view name, const Names& names);

// "a, b or c"
std::string alternatives(const Names& names);

// "section.key", or the key alone at the top level.
std::string key_path(std::string_view section, std::string_view key);

}  // namespace vort2d::config
