#include "config/syntax/text.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <utility>

namespace vort2d::config {
namespace {

constexpr char32_t kReplacement = 0xFFFD;

struct Encoding {
  std::size_t width;  // bytes in a code unit
  bool big_endian;
};

// YAML's rule: a deck starts with a byte-order mark or with ASCII, whose zero bytes tell the rest.
Encoding detect_encoding(std::string_view bytes) {
  const auto zero = [&](std::size_t i) { return i < bytes.size() && bytes[i] == '\0'; };
  if (zero(0) && zero(1)) return {4, true};
  if (zero(2) && zero(3)) return {4, false};
  if (zero(0) || bytes.starts_with("\xFE\xFF")) return {2, true};
  if (zero(1) || bytes.starts_with("\xFF\xFE")) return {2, false};
  return {1, false};
}

bool is_character(char32_t c) { return c < 0xD800 || (c >= 0xE000 && c <= 0x10FFFF); }

// Each take_ function removes what it reads from the front of `bytes`.
char32_t take_unit(std::string_view& bytes, Encoding encoding) {
  const std::string_view unit = bytes.substr(0, encoding.width);
  bytes.remove_prefix(unit.size());
  if (unit.size() < encoding.width) return kReplacement;
  char32_t value = 0;
  for (std::size_t i = 0; i < unit.size(); ++i) {
    value = value << 8 |
            static_cast<unsigned char>(unit[encoding.big_endian ? i : unit.size() - 1 - i]);
  }
  return value;
}

char32_t take_wide(std::string_view& bytes, Encoding encoding) {
  const char32_t first = take_unit(bytes, encoding);
  if (encoding.width == 2 && first >> 10 == 0xD800 >> 10) {
    std::string_view rest = bytes;
    if (const char32_t second = take_unit(rest, encoding); second >> 10 == 0xDC00 >> 10) {
      bytes = rest;
      return 0x10000 + ((first & 0x3FF) << 10 | (second & 0x3FF));
    }
  }
  return is_character(first) ? first : kReplacement;
}

bool is_continuation(char c) { return (c & 0xC0) == 0x80; }

char32_t take_utf8(std::string_view& bytes) {
  const auto lead = static_cast<unsigned char>(bytes.front());
  bytes.remove_prefix(1);
  if (lead < 0x80) return lead;
  const auto more = static_cast<std::size_t>(std::countl_one(lead) - 1);
  if (more < 1 || more > 3 || more > bytes.size()) return kReplacement;
  char32_t c = lead & (0x3F >> more);
  for (const char byte : bytes.substr(0, more)) {
    if (!is_continuation(byte)) return kReplacement;
    c = c << 6 | (byte & 0x3F);
  }
  constexpr std::array<char32_t, 4> kSmallest{0, 0x80, 0x800, 0x10000};
  if (c < kSmallest[more] || !is_character(c)) return kReplacement;
  bytes.remove_prefix(more);
  return c;
}

void append_utf8(std::string& text, char32_t c) {
  constexpr std::array<char32_t, 4> kLead{0, 0xC0, 0xE0, 0xF0};
  std::size_t more = c < 0x80 ? 0 : c < 0x800 ? 1 : c < 0x10000 ? 2 : 3;
  text += static_cast<char>(kLead[more] | c >> 6 * more);
  while (more-- > 0) text += static_cast<char>(0x80 | (c >> 6 * more & 0x3F));
}

bool is_unusual_space(char32_t c) {
  return c == '\f' || c == 0xA0 || (c >= 0x2000 && c <= 0x200A) || c == 0x202F || c == 0x3000;
}

// The end-of-file mark of DOS, zero-width and direction marks, and the byte-order mark.
bool is_invisible(char32_t c) {
  return c == 0x1A || (c >= 0x200B && c <= 0x200F) || c == 0x2060 || c == 0xFEFF;
}

}  // namespace

std::string decode(std::string_view bytes) {
  const Encoding encoding = detect_encoding(bytes);
  std::string text;
  bool after_return = false;
  while (!bytes.empty()) {
    const char32_t c = encoding.width == 1 ? take_utf8(bytes) : take_wide(bytes, encoding);
    if (c == '\r' || c == '\n') {
      if (c == '\r' || !after_return) text += '\n';
    } else if (!is_invisible(c)) {
      append_utf8(text, is_unusual_space(c) ? U' ' : c);
    }
    after_return = c == '\r';
  }
  return text;
}

bool is_digit(char c) { return c >= '0' && c <= '9'; }

bool is_control(char c) { return static_cast<unsigned char>(c) < 0x20 || c == 0x7F; }

std::string_view trim(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of(" \t\n"), text.size()));
  return text.substr(0, text.find_last_not_of(" \t\n") + 1);
}

std::string fold(std::string_view text) {
  constexpr std::array<std::pair<std::u32string_view, char>, 4> kAscii{{
      {U"\u2010\u2011\u2012\u2013\u2014\u2212", '-'},
      {U"×·⋅∗", '*'},
      {U"÷∕", '/'},
      {U"\t\n\r", ' '},
  }};
  std::string folded;
  while (!text.empty()) {
    char32_t c = take_utf8(text);
    if (c >= U'！' && c <= U'～') c -= U'！' - U'!';  // the full-width forms of ASCII
    if (c >= 'A' && c <= 'Z') c += 'a' - 'A';
    for (const auto& [typeset, ascii] : kAscii) {
      if (typeset.find(c) != std::u32string_view::npos) c = static_cast<unsigned char>(ascii);
    }
    append_utf8(folded, c);
  }
  return std::string(trim(folded));
}

std::string excerpt(std::string_view text) {
  constexpr std::size_t kLongest = 80;
  std::string shown;
  while (!text.empty() && shown.size() < kLongest) append_utf8(shown, take_utf8(text));
  std::replace_if(shown.begin(), shown.end(), is_control, ' ');
  return "'" + shown + (text.empty() ? "'" : "...'");
}

}  // namespace vort2d::config
