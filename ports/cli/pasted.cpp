#include "pasted.hpp"

#include <algorithm>
#include <functional>
#include <modlift/poly/lexer.hpp>
#include <optional>
#include <set>
#include <string>

namespace modlift::cli {
namespace {

using detail::Lexer;
using detail::Token;
using detail::TokenKind;

bool consists_of(std::string_view text, std::string_view allowed) {
  return !text.empty() && text.find_first_not_of(allowed) == std::string_view::npos;
}

/// Removes the first line from `text`, and returns it.
std::string_view take_line(std::string_view& text) {
  const auto* end = std::find_if(text.begin(), text.end(), [](char c) { return c == '\n' || c == '\r'; });
  const std::string_view line{text.begin(), end};
  text.remove_prefix(line.size());
  text.remove_prefix(text.starts_with("\r\n") ? 2 : std::min<std::size_t>(text.size(), 1));
  return line;
}

/// Whether `line` has only numbers, the first of which stands above a gap that follows a base in `below`.
bool holds_exponents(std::string_view line, std::string_view below) {
  if (!consists_of(trim(line), "0123456789 ")) return false;
  const std::size_t column = line.find_first_not_of(' ');
  if (column == 0 || column > below.size() || (column < below.size() && below[column] != ' ')) return false;
  return std::string_view{" \t+-*/(^"}.find(below[column - 1]) == std::string_view::npos;
}

/// A name taken apart as a product of powers of single letters.
struct Letters {
  std::u32string letters;
  bool has_exponent = false;
  bool has_inner_exponent = false;
  bool has_index = false;  ///< Digits that nobody would write as an exponent: 0 or 1.

  static std::optional<Letters> of(std::string_view name) {
    Letters parts;
    while (!name.empty()) {
      const auto [code, bytes] = detail::character_at(name, 0);
      if (!detail::is_letter(code) || code == '_') return std::nullopt;
      parts.letters += code;
      parts.has_inner_exponent = parts.has_exponent;
      name.remove_prefix(bytes);
      const std::string_view digits = name.substr(0, name.find_first_not_of("0123456789"));
      parts.has_exponent = parts.has_exponent || !digits.empty();
      parts.has_index = parts.has_index || digits == "1" || digits.starts_with('0');
      name.remove_prefix(digits.size());
    }
    return parts;
  }
};

/// How the operands of one problem are written.
struct Notation {
  bool has_product_sign = false;
  bool digits_may_be_exponents = true;
  std::set<char32_t> single_letters;

  void read(std::string_view text) {
    Lexer lexer{text};
    for (Token token = lexer.next(); token.kind != TokenKind::end && !has_product_sign;
         token = lexer.next()) {
      has_product_sign = token.kind == TokenKind::times;
      if (token.kind == TokenKind::power || token.kind == TokenKind::raised) digits_may_be_exponents = false;
      const auto parts = token.kind == TokenKind::name ? Letters::of(token.text) : std::nullopt;
      if (parts && parts->has_index) digits_may_be_exponents = false;
      if (parts && parts->letters.size() == 1 && !parts->has_exponent)
        single_letters.insert(parts->letters[0]);
    }
  }

  [[nodiscard]] bool may_be_power(std::string_view name) const {
    const auto parts = Letters::of(name);
    return parts && parts->has_exponent && digits_may_be_exponents;
  }

  [[nodiscard]] bool may_be_product(std::string_view name, bool touches_number) const {
    const auto parts = Letters::of(name);
    if (!parts || (parts->has_exponent ? !digits_may_be_exponents : parts->letters.size() < 2)) return false;
    const std::u32string& letters = parts->letters;
    // Products are written in alphabetical order, which few words have.
    const bool ascending =
        std::adjacent_find(letters.begin(), letters.end(), std::greater_equal{}) == letters.end();
    return parts->has_inner_exponent || (touches_number && ascending) ||
           std::all_of(letters.begin(), letters.end(),
                       [&](char32_t c) { return single_letters.contains(c); });
  }
};

}  // namespace

std::string_view without_label(std::string_view text) {
  constexpr std::size_t most_tokens = 10;  // Out[1]//InputForm= is the longest label.
  Lexer lexer{text};
  const Token first = lexer.next();
  Token last = first;
  for (std::size_t count = 0; count < most_tokens; ++count) {
    const Token token = lexer.next();
    if (token.text != "=") {
      last = token;
      continue;
    }
    const std::string_view rest{token.text.end(), text.end()};
    const bool numbered = first.text == "Out" || (first.text == "%" && last.kind == TokenKind::number);
    const bool statement = first.text.starts_with("_[") || trim(rest).ends_with(';');
    const bool named =
        first.kind == TokenKind::name && (count == 0 ? statement : count == 1 && last.text == ":");
    return numbered || named ? rest : text;
  }
  return text;
}

std::string_view without_quotes(std::string_view text) {
  const std::string_view quoted = trim({Lexer{text}.next().text.begin(), text.end()});
  if (quoted.size() < 2 || (quoted[0] != '"' && quoted[0] != '\'') || quoted.back() != quoted[0]) return text;
  return quoted.substr(1, quoted.size() - 2);
}

Outcome<Done> check_one_dimensional(const Operand& operand) {
  std::string_view rest = operand.text;
  std::string_view above;
  for (std::string_view line = take_line(rest); !rest.empty();) {
    const std::string_view below = take_line(rest);
    const bool bar = trim(line).starts_with("--") && consists_of(trim(line), "- ");
    if (bar || (holds_exponents(line, below) && !trim(above).ends_with('\\'))) {
      return operand.failure_at(trim(line), bad_input("two-dimensional layout is ambiguous: print it on one "
                                                      "line (lprint, InputForm, off nat or str)"));
    }
    above = std::exchange(line, below);
  }
  return Done{};
}

Outcome<std::string> check_names_are_whole(std::span<const Operand> operands) {
  Notation notation;
  for (const Operand& operand : operands) notation.read(operand.text);
  std::string note;
  if (notation.has_product_sign) return note;
  for (const Operand& operand : operands) {
    Lexer lexer{operand.text};
    for (Token before, token = lexer.next(); token.kind != TokenKind::end; token = lexer.next()) {
      const bool touches_number = (before.kind == TokenKind::number || before.kind == TokenKind::raised) &&
                                  before.text.end() == token.text.begin();
      if (token.kind == TokenKind::name && notation.may_be_product(token.text, touches_number)) {
        return operand.failure_at(token.text, bad_input("ambiguous name: write a product with * and ^ (in "
                                                        "Singular, short=0), or list the name in --vars"));
      }
      if (token.kind == TokenKind::name && notation.may_be_power(token.text)) {
        note = in_quotes(token.text) + " is read as a name, not as a power; --vars drops this note";
      }
      before = token;
    }
  }
  return note;
}

}  // namespace modlift::cli
