// From the bytes that an editor saved to clean UTF-8, and small tools for that text.
#pragma once

#include <string>
#include <string_view>

namespace vort2d::config {

// Stands for a byte in an unknown code page. It does no harm in a comment.
inline constexpr std::string_view kUnreadable = "\uFFFD";

// Takes UTF-8, UTF-16 or UTF-32, with or without a byte-order mark. Line ends become \n, unusual
// spaces become plain ones and invisible characters go.
std::string decode(std::string_view bytes);

bool is_digit(char c);
bool is_control(char c);  // tabs and line ends included
std::string_view trim(std::string_view text);

// Lower case, with the dashes and operators of typeset text spelled in ASCII.
std::string fold(std::string_view text);

// In quotes, on one line and cut short, for a message.
std::string excerpt(std::string_view text);

}  // namespace vort2d::config
