#include "config/syntax/names.hpp"

#include <algorithm>

#include "config/deck.hpp"
#include "config/syntax/text.hpp"

namespace vort2d::config {
namespace {

// The fewest insertions, deletions, replacements and swaps of neighbours that turn a into b.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector d(a.size() + 1, std::vector<std::size_t>(b.size() + 1));
  for (std::size_t i = 0; i <= a.size(); ++i) {
    for (std::size_t j = 0; j <= b.size(); ++j) {
      if (i == 0 || j == 0) {
        d[i][j] = i + j;
        continue;
      }
      const std::size_t replace = d[i - 1][j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1);
      d[i][j] = std::min({d[i - 1][j] + 1, d[i][j - 1] + 1, replace});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        d[i][j] = std::min(d[i][j], d[i - 2][j - 2] + 1);
      }
    }
  }
  return d[a.size()][b.size()];
}

}  // namespace

std::string canonical(std::string_view name) {
  std::string folded = fold(name);
  std::erase_if(folded, [](char c) { return c == '_' || c == '-' || c == ' '; });
  return folded;
}

std::optional<std::size_t> find_name(std::string_view name, const Names& names) {
  const std::string wanted = canonical(name);
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (canonical(names[i]) == wanted) return i;
  }
  return std::nullopt;
}

std::size_t choose(std::string_view name, const Names& names) {
  if (const auto index = find_name(name, names)) return *index;
  throw DeckError("expected " + alternatives(names) + ", not " + excerpt(name) +
                  suggestion(name, names));
}

std::string suggestion(std::string_view name, const Names& names) {
  const std::string typed = canonical(name.substr(0, 64));
  std::string best;
  std::size_t least = std::string::npos;
  for (const std::string& candidate : names) {
    const std::string valid = canonical(candidate);
    const std::size_t distance = edit_distance(typed, valid);
    const bool mistyped = distance < valid.size() && distance <= 1 + valid.size() / 5;
    const bool part = std::min(typed.size(), valid.size()) >= 3 &&
                      (valid.find(typed) != std::string::npos || typed.starts_with(valid));
    if ((mistyped || part) && distance < least) {
      least = distance;
      best = candidate;
    }
  }
  return best.empty() ? "" : "; did you mean '" + best + "'?";
}

std::string alternatives(const Names& names) {
  std::string text;
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (i > 0) text += i + 1 < names.size() ? ", " : " or ";
    text += names[i];
  }
  return text;
}

std::string key_path(std::string_view section, std::string_view key) {
  return std::string(section) + (section.empty() || key.empty() ? "" : ".") + std::string(key);
}

}  // namespace vort2d::config
