#include "operand.hpp"

#include <algorithm>

namespace modlift::cli {
namespace {

/// A token as a message may show it: short, and without control characters or malformed bytes.
std::string excerpt(std::string_view token) {
  constexpr std::size_t longest = 40;
  constexpr std::string_view hex_digits = "0123456789abcdef";
  std::string shown;
  while (!token.empty() && shown.size() < longest) {
    const auto [code, bytes] = detail::character_at(token, 0);
    const bool printable = code >= 0x20 && (code < 0x7f || code >= 0xa0) && (code != 0xfffd || bytes == 4);
    for (const char byte : token.substr(0, bytes)) {
      const auto value = static_cast<unsigned char>(byte);
      shown += printable ? std::string{byte}
                         : std::string{'\\', 'x', hex_digits[value / 16], hex_digits[value % 16]};
    }
    token.remove_prefix(bytes);
  }
  return in_quotes(token.empty() ? shown : shown + "...");
}

}  // namespace

Failure Operand::failure_at(std::string_view token, Failure failure) const {
  const ParseError place = detail::locate(failure, whole, token);
  failure.place = origin + ", line " + std::to_string(first_line - 1 + place.line) + ", column " +
                  std::to_string(place.column);
  if (!token.empty()) failure.place += ", at " + excerpt(token);
  return failure;
}

Failure Operand::failure(const ParseError& error) const {
  if (error.line == 0 || error.code == Errc::cancelled || error.code == Errc::out_of_memory) return {error};
  return failure_at(error.token.data() == nullptr ? whole : error.token, {error});
}

Failure failure_in_option(std::string_view option, std::string_view value, const ParseError& error) {
  const Operand operand{value, std::string{option} + " " + excerpt(value)};
  Failure failure = operand.failure(error);
  if (failure.place.empty()) failure.place = operand.origin;
  return failure;
}

std::string_view trim(std::string_view text) {
  constexpr std::string_view space = " \t\r\n";
  text.remove_prefix(std::min(text.find_first_not_of(space), text.size()));
  return text.substr(0, text.find_last_not_of(space) + 1);
}

}  // namespace modlift::cli
