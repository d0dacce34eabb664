// The characters of a polynomial's text, which is UTF-8.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

namespace modlift::detail {

/// Like `substr`, which would link the code that throws. Needs: first <= last <= text.size().
constexpr std::string_view slice(std::string_view text, std::size_t first, std::size_t last) noexcept {
  return {text.data() + first, last - first};
}

constexpr bool is_digit(char32_t c) noexcept { return c >= '0' && c <= '9'; }
constexpr bool is_digit(char c) noexcept { return c >= '0' && c <= '9'; }
constexpr bool continues_character(char c) noexcept {
  return (static_cast<unsigned char>(c) & 0xc0U) == 0x80;
}

/// Latin, Greek and Cyrillic letters, and the underscore.
constexpr bool is_letter(char32_t c) noexcept {
  if (c < 0x80) return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_';
  return c == 0xb5 || (c >= 0xc0 && c <= 0x24f && c != 0xd7 && c != 0xf7) || (c >= 0x391 && c <= 0x3f5) ||
         (c >= 0x400 && c <= 0x481);
}

constexpr bool is_lowered_digit(char32_t c) noexcept { return c >= U'\u2080' && c <= U'\u2089'; }
constexpr bool continues_name(char32_t c) noexcept {
  return is_letter(c) || is_digit(c) || is_lowered_digit(c);
}
constexpr bool is_line_break(char32_t c) noexcept { return c == '\n' || c == '\r'; }

/// Line breaks, spaces of every width, and the byte-order mark.
constexpr bool is_space(char32_t c) noexcept {
  if (c < 0x80) return c == ' ' || (c >= '\t' && c <= '\r');
  return c == U'\u00a0' || (c >= U'\u2000' && c <= U'\u200b') || c == U'\u202f' || c == U'\u205f' ||
         c == U'\u3000' || c == U'\ufeff';
}

/// Whether a byte of a name is a space or belongs to a continuation, so that it does not count.
constexpr bool is_layout(std::string_view name, std::size_t offset) noexcept {
  if (name[offset] == '\\' && offset + 1 < name.size()) ++offset;
  return static_cast<unsigned char>(name[offset]) <= ' ';
}

/// Compares the bytes of two names that count, so that x[1, 2] is x[1,2].
constexpr int compare_spellings(std::string_view a, std::string_view b) noexcept {
  for (std::size_t i = 0, j = 0;; ++i, ++j) {
    while (i < a.size() && is_layout(a, i)) ++i;
    while (j < b.size() && is_layout(b, j)) ++j;
    if (i == a.size() || j == b.size()) return int{i < a.size()} - int{j < b.size()};
    if (a[i] != b[j]) return static_cast<unsigned char>(a[i]) - static_cast<unsigned char>(b[j]);
  }
}

/// The value of a raised digit, or 10 for any other character.
constexpr std::uint32_t raised_digit(char32_t c) noexcept {
  if (c == U'\u00b9') return 1;
  if (c == U'\u00b2' || c == U'\u00b3') return c - U'\u00b0';
  return c == U'\u2070' || (c >= U'\u2074' && c <= U'\u2079') ? c - U'\u2070' : 10;
}

struct Character {
  char32_t code = 0;
  std::size_t bytes = 0;
};

/// The character at `offset`. Malformed UTF-8 gives U+FFFD, and the end of the text has no bytes.
constexpr Character character_at(std::string_view text, std::size_t offset) noexcept {
  if (offset >= text.size()) return {};
  const char32_t lead = static_cast<unsigned char>(text[offset]);
  if (lead < 0x80) return {lead, 1};
  const std::size_t expected = lead >= 0xe0 ? 3 : 2;
  Character found{lead & (expected == 3 ? 0x0fU : 0x1fU), 1};
  while (found.bytes < 4 && offset + found.bytes < text.size() &&
         continues_character(text[offset + found.bytes])) {
    found.code = found.code << 6 | (static_cast<unsigned char>(text[offset + found.bytes++]) & 0x3fU);
  }
  const bool overlong = expected == 3 && found.code < 0x800;
  if (lead < 0xc2 || lead >= 0xf0 || found.bytes != expected || overlong) found.code = U'\ufffd';
  return found;
}

}  // namespace modlift::detail
