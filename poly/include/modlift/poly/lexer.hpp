// The tokens of a polynomial's text, which is UTF-8.
#pragma once

#include <cstddef>
#include <cstdint>
#include <modlift/modarith/result.hpp>
#include <string_view>

namespace modlift {

/// An Error with its place in the text. Lines and columns count from 1, and columns count characters.
struct ParseError : Error {
  std::size_t line = 0;  ///< 0 if the failure has no place.
  std::size_t column = 0;
  std::string_view token{};  ///< Part of the caller's text; empty at the end of that. NOLINT(*-member-init)
};

namespace detail {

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
  return (c >= 0xc0 && c <= 0x24f && c != 0xd7 && c != 0xf7) || (c >= 0x391 && c <= 0x3f5) ||
         (c >= 0x400 && c <= 0x481);
}

constexpr bool continues_name(char32_t c) noexcept {
  return is_letter(c) || is_digit(c) || (c >= U'\u2080' && c <= U'\u2089');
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

enum class TokenKind : std::uint8_t {
  end,
  number,
  name,
  plus,
  minus,
  times,
  divide,
  power,
  raised,  ///< Superscript digits.
  open,
  close,
  open_brace,
  close_brace,
  semicolon,
  invalid,
};

struct Token {
  TokenKind kind = TokenKind::end;
  std::string_view text;
  bool starts_line = false;
  const char* flaw = nullptr;  ///< What is wrong with an invalid token.
};

class Lexer {
 public:
  explicit constexpr Lexer(std::string_view text) noexcept : text_(text) {}

  constexpr Token next() noexcept {
    Token token;
    token.starts_line = skip_space();
    const std::size_t start = offset_;
    const Character first = character_at(text_, offset_);
    if (first.bytes == 0) {
      token.kind = TokenKind::end;
    } else if (is_digit(first.code) || (first.code == '.' && is_digit(byte(1)))) {
      token.kind = TokenKind::number;
      token.flaw = read_number(start);
    } else if (is_letter(first.code)) {
      token.kind = TokenKind::name;
      skip_while(continues_name);
      if (continuation() != 0 && continues_name(character_at(text_, offset_ + continuation()).code)) {
        token.flaw = "a name cannot be continued on the next line";
      }
    } else if (raised_digit(first.code) < 10) {
      token.kind = TokenKind::raised;
      skip_while([](char32_t c) { return raised_digit(c) < 10; });
    } else if (first.code == '*' && byte(1) == '*') {
      token.kind = TokenKind::power;
      offset_ += 2;
    } else {
      token.kind = punctuation(first.code);
      offset_ += first.bytes;
      if (token.kind == TokenKind::invalid) {
        token.flaw = first.code == ',' ? "unexpected comma: decimals take a point" : "unexpected character";
      }
    }
    if (token.flaw != nullptr) token.kind = TokenKind::invalid;
    token.text = slice(text_, start, offset_);
    return token;
  }

 private:
  static constexpr TokenKind punctuation(char32_t c) noexcept {
    switch (c) {
      case '+': return TokenKind::plus;
      case '-':
      case U'\u2212': return TokenKind::minus;
      case '*':
      case U'\u00b7':
      case U'\u00d7':
      case U'\u22c5': return TokenKind::times;
      case '/': return TokenKind::divide;
      case '^': return TokenKind::power;
      case '(': return TokenKind::open;
      case ')': return TokenKind::close;
      case '{': return TokenKind::open_brace;
      case '}': return TokenKind::close_brace;
      case ';': return TokenKind::semicolon;
      default: return TokenKind::invalid;
    }
  }

  [[nodiscard]] constexpr char byte(std::size_t ahead) const noexcept {
    return offset_ + ahead < text_.size() ? text_[offset_ + ahead] : '\0';
  }

  /// The length of a backslash and line break that come next, or 0.
  [[nodiscard]] constexpr std::size_t continuation() const noexcept {
    if (byte(0) != '\\') return 0;
    const std::size_t line_feed = byte(1) == '\r' ? 2 : 1;
    return byte(line_feed) == '\n' ? line_feed + 1 : 0;
  }

  template <class Predicate>
  constexpr void skip_while(Predicate wanted) noexcept {
    for (auto c = character_at(text_, offset_); wanted(c.code); c = character_at(text_, offset_))
      offset_ += c.bytes;
  }

  /// Returns whether it passed a line break.
  constexpr bool skip_space() noexcept {
    bool new_line = false;
    for (;; offset_ += continuation()) {
      skip_while([&](char32_t c) {
        new_line = new_line || c == '\n' || c == '\r';
        return c == ' ' || (c >= '\t' && c <= '\r') || c == U'\u00a0' || c == U'\u2009' || c == U'\ufeff';
      });
      if (continuation() == 0) return new_line;
    }
  }

  /// Returns the flaw, if what follows the digits would be part of the number in other notations.
  constexpr const char* read_number(std::size_t start) noexcept {
    for (bool point = false;; ++offset_) {
      while (continuation() != 0) offset_ += continuation();
      if (byte(0) == '.' && !point) {
        point = true;
      } else if (!is_digit(byte(0))) {
        break;
      }
    }
    const bool signed_power = (byte(1) == '+' || byte(1) == '-') && is_digit(byte(2));
    const bool scientific = (byte(0) == 'e' || byte(0) == 'E') && (is_digit(byte(1)) || signed_power);
    const bool radix_prefix = slice(text_, start, offset_) == "0" &&
                              is_letter(character_at(text_, offset_).code) &&
                              continues_name(character_at(text_, offset_ + 1).code);
    if (!scientific && !radix_prefix && byte(0) != '_') return nullptr;
    if (scientific && signed_power) offset_ += 2;
    skip_while(continues_name);
    return "ambiguous number: write it in plain decimal digits, or put * before the name";
  }

  std::string_view text_;
  std::size_t offset_ = 0;
};

/// Needs: `token` is a part of `text`.
constexpr ParseError locate(const Error& error, std::string_view text, std::string_view token) noexcept {
  ParseError located{error, 1, 1, token};
  const std::string_view before = slice(text, 0, static_cast<std::size_t>(token.data() - text.data()));
  for (std::size_t offset = 0; offset < before.size();) {
    const Character c = character_at(before, offset);
    offset += c.bytes;
    if (c.code == '\n') {
      ++located.line;
      located.column = 1;
    } else if (c.code != U'\ufeff') {
      ++located.column;
    }
  }
  return located;
}

}  // namespace detail
}  // namespace modlift
