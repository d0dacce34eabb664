// The tokens of a polynomial's text.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <modlift/modarith/runtime/result.hpp>
#include <modlift/poly/text/characters.hpp>
#include <string_view>
#include <utility>

namespace modlift {

/// An Error with its place in the text. Lines and columns count from 1, and columns count characters.
struct ParseError : Error {
  std::size_t line = 0;  ///< 0 if the failure has no place.
  std::size_t column = 0;
  std::string_view token{};  ///< Part of the caller's text; empty at the end of that. NOLINT(*-member-init)
};

namespace detail {

enum class TokenKind : std::uint8_t {
  end,
  number,
  name,
  plus,
  minus,
  times,
  divide,
  ratio,  ///< Julia's //.
  power,
  raised,  ///< Superscript digits, which may follow a superscript minus.
  open,
  close,
  open_brace,
  close_brace,
  terminator,
  comma,
  invalid,
};

struct Token {
  TokenKind kind = TokenKind::end;
  std::string_view text;
  bool starts_line = false;
  const char* flaw = nullptr;  ///< What is wrong with an invalid token.
};

inline constexpr const char* no_functions = "functions are not supported";

constexpr TokenKind punctuation(char32_t c) noexcept {
  switch (c) {
    case '+': return TokenKind::plus;
    case '-':
    case U'\u2010':
    case U'\u2011':
    case U'\u2013':
    case U'\u2212': return TokenKind::minus;
    case '*':
    case U'\u00b7':
    case U'\u00d7':
    case U'\u2062':
    case U'\u2217':
    case U'\u2219':
    case U'\u22c5': return TokenKind::times;
    case '/':
    case U'\u00f7':
    case U'\u2215': return TokenKind::divide;
    case '^': return TokenKind::power;
    case '(': return TokenKind::open;
    case ')': return TokenKind::close;
    case '{': return TokenKind::open_brace;
    case '}': return TokenKind::close_brace;
    case ';':
    case ':':
    case '$': return TokenKind::terminator;
    case ',': return TokenKind::comma;
    default: return TokenKind::invalid;
  }
}

/// The kind of each operator in ASCII, and `end` for any other byte.
inline constexpr std::array<TokenKind, 256> plain_operators = [] {
  std::array<TokenKind, 256> kinds{};
  for (const char c : std::string_view{"+-*/^()"})
    kinds[static_cast<std::size_t>(c)] = punctuation(static_cast<char32_t>(c));
  return kinds;
}();

class Lexer {
 public:
  explicit constexpr Lexer(std::string_view text) noexcept : text_(text) {}

  constexpr Token next() noexcept {
    Token token;
    read(token);
    return token;
  }

  constexpr void read(Token& token) noexcept {
    if (small_code || !read_plain(token)) token = any_token();
  }

 private:
  static constexpr char32_t raised_minus = U'\u207b';

  /// Reads a token that is in ASCII, after at most one space, if what follows it leaves no doubt.
  constexpr bool read_plain(Token& token) noexcept {
    const auto at = [text = text_](std::size_t i) { return i < text.size() ? text[i] : '\0'; };
    const auto is_plain_letter = [](char c) { return static_cast<unsigned char>((c | 0x20) - 'a') < 26; };
    const std::size_t start = offset_ + (at(offset_) == ' ' ? 1 : 0);
    const char first = at(start);
    std::size_t end = start + 1;
    TokenKind kind = TokenKind::name;
    if (is_digit(first) || is_plain_letter(first)) {
      if (is_digit(first)) kind = TokenKind::number;
      while (is_digit(at(end)) || (kind == TokenKind::name && is_plain_letter(at(end)))) ++end;
      const auto after = static_cast<unsigned char>(at(end));
      if (after >= '.' && after != '/' && after != '^') return false;
    } else {
      kind = plain_operators[static_cast<unsigned char>(first)];
      if (kind == TokenKind::end || (at(end) == first && (first == '*' || first == '/'))) return false;
    }
    token = {kind, slice(text_, start, offset_ = end)};
    return true;
  }

  [[gnu::noinline]] constexpr Token any_token() noexcept {
    Token token;
    token.starts_line = skip_space();
    const std::size_t start = offset_;
    const Character first = character_at(text_, offset_);
    if (first.bytes == 0) {
      token.kind = TokenKind::end;
    } else if (is_digit(first.code) || (first.code == '.' && is_digit(byte(1)))) {
      token.kind = TokenKind::number;
      token.flaw = read_number(start);
    } else if (is_letter(first.code) || (first.code == '\\' && byte(1) == '[')) {
      token.kind = TokenKind::name;
      token.flaw = read_name();
    } else if (raised_digit(first.code == raised_minus ? character_at(text_, offset_ + first.bytes).code
                                                       : first.code) < 10) {
      token.kind = TokenKind::raised;
      offset_ += first.bytes;
      skip_while([](char32_t c) { return raised_digit(c) < 10; });
    } else if (first.code == '*' && byte(1) == '*') {
      token.kind = TokenKind::power;
      offset_ += 2;
    } else if (first.code == '/' && byte(1) == '/') {
      token.kind = TokenKind::ratio;
      offset_ += 2;
      if (starts_remark()) token.flaw = "ambiguous, as // may start a comment or a function: write /";
    } else {
      token.kind = punctuation(first.code);
      offset_ += first.bytes;
      if (token.kind == TokenKind::invalid) token.flaw = why_unexpected(first);
    }
    if (token.flaw != nullptr) token.kind = TokenKind::invalid;
    token.text = slice(text_, start, offset_);
    return token;
  }

  static constexpr const char* why_unexpected(Character c) noexcept {
    if (c.code == '=') return "an equation is ambiguous: write one side minus the other";
    return c.code == U'\ufffd' && c.bytes < 4 ? "unknown encoding: save the text as UTF-8"
                                              : "unexpected character";
  }

  [[nodiscard]] constexpr char byte(std::size_t ahead) const noexcept {
    return offset_ + ahead < text_.size() ? text_[offset_ + ahead] : '\0';
  }

  /// Whether what comes next is spelt like a function of Mathematica.
  [[nodiscard]] constexpr bool is_capitalised() const noexcept {
    return byte(0) >= 'A' && byte(0) <= 'Z' && byte(1) >= 'a' && byte(1) <= 'z';
  }

  /// Whether what follows // is more like a comment of Singular, or `//Together`, than like a divisor.
  [[nodiscard]] constexpr bool starts_remark() const noexcept {
    return is_capitalised() ||
           (is_space(character_at(text_, offset_).code) && !is_digit(byte(1)) && byte(1) != '(');
  }

  /// The length of a backslash and line break that come next, with the spaces around the break; or 0.
  [[nodiscard]] constexpr std::size_t continuation() const noexcept {
    if (byte(0) != '\\') return 0;
    bool broken = false;
    std::size_t length = 1;
    for (; byte(length) == ' ' || (byte(length) >= '\t' && byte(length) <= '\r'); ++length) {
      broken = broken || byte(length) == '\n' || byte(length) == '\r';
    }
    return broken ? length : 0;
  }

  /// Goes on across a continuation.
  constexpr void skip_while(bool (*wanted)(char32_t)) noexcept {
    for (;;) {
      const std::size_t next = offset_ + continuation();
      const Character c = character_at(text_, next);
      if (!wanted(c.code)) return;
      offset_ = next + c.bytes;
    }
  }

  /// Skips comments too. Returns whether it passed a line break that is not a continuation.
  constexpr bool skip_space() noexcept {
    bool new_line = false;
    for (bool comment = false;;) {
      while (!comment && continuation() != 0) offset_ += continuation();
      const Character c = character_at(text_, offset_);
      comment = c.code == '#' || (comment && !is_line_break(c.code));
      if (c.bytes == 0 || !(comment || is_space(c.code))) return new_line;
      new_line = new_line || is_line_break(c.code);
      offset_ += c.bytes;
    }
  }

  /// Returns the flaw, if a bracket holds no index or follows what is spelt like a function of Mathematica.
  constexpr const char* read_name() noexcept {
    const bool capitalised = is_capitalised();
    for (skip_while(continues_name); byte(0) == '\\' && byte(1) == '['; skip_while(continues_name)) {
      offset_ += 2;
      skip_while(is_letter);
      if (byte(0) != ']') return "expected the name of a letter, as in \\[Alpha]";
      ++offset_;
    }
    while (byte(continuation()) == '[') {
      if (capitalised) return no_functions;
      offset_ += continuation() + 1;
      skip_while([](char32_t c) { return is_digit(c) || c == ',' || c == '-' || c == ' '; });
      if (byte(continuation()) != ']') return "brackets hold an index of whole numbers, as in x[1,2]";
      offset_ += continuation() + 1;
    }
    return nullptr;
  }

  /// Returns the flaw, if what follows the digits would be part of the number in other notations.
  constexpr const char* read_number(std::size_t start) noexcept {
    skip_while(is_digit);
    const bool point = byte(continuation()) == '.';
    if (point) {
      offset_ += continuation() + 1;
      skip_while(is_digit);
    }
    // After a point, PARI writes 1.0 E-5 and Fortran 1.0D-5.
    std::size_t ahead = point && byte(0) == ' ' ? 1 : continuation();
    const int marker = byte(ahead++) | 0x20;
    if (byte(ahead) == '+' || byte(ahead) == '-') ++ahead;
    const bool scientific = (marker == 'e' || (point && marker == 'd')) && is_digit(byte(ahead));
    const bool radix_prefix = slice(text_, start, offset_) == "0" &&
                              is_letter(character_at(text_, offset_).code) &&
                              continues_name(character_at(text_, offset_ + 1).code);
    if (!scientific && !radix_prefix && byte(0) != '_') return nullptr;
    if (scientific) offset_ += ahead;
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
    if (c.code == '\r' && offset < text.size() && text[offset] == '\n') continue;
    if (is_line_break(c.code)) {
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
