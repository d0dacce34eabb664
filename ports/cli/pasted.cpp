#include "pasted.hpp"

#include <algorithm>
#include <functional>
#include <modlift/poly/text/lexer.hpp>
#include <optional>
#include <set>
#include <string>
#include <utility>

namespace modlift::cli {
namespace {

using detail::Lexer;
using detail::Token;
using detail::TokenKind;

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
  /// Over a field with parameters, Singular's short notation has `*` after coefficients.
  bool may_be_short = true;
  bool digits_may_be_exponents = true;
  std::set<char32_t> single_letters;

  void read(std::string_view text) {
    Lexer lexer{text};
    for (Token before, token = lexer.next(); token.kind != TokenKind::end && may_be_short;
         before = std::exchange(token, lexer.next())) {
      has_product_sign = has_product_sign || token.kind == TokenKind::times;
      if (token.kind == TokenKind::power || token.kind == TokenKind::raised) digits_may_be_exponents = false;
      const auto parts = token.kind == TokenKind::name ? Letters::of(token.text) : std::nullopt;
      if (parts && parts->has_index) digits_may_be_exponents = false;
      if (parts && parts->letters.size() == 1 && !parts->has_exponent)
        single_letters.insert(parts->letters[0]);
      if (token.kind == TokenKind::times && before.kind == TokenKind::name) may_be_short = false;
      if (has_product_sign && !digits_may_be_exponents) may_be_short = false;
    }
  }

  [[nodiscard]] bool may_be_power(std::string_view name) const {
    const auto parts = Letters::of(name);
    return parts && parts->has_exponent && digits_may_be_exponents;
  }

  [[nodiscard]] bool may_be_product(std::string_view name, bool order_counts) const {
    const auto parts = Letters::of(name);
    if (!parts || (parts->has_exponent ? !digits_may_be_exponents : parts->letters.size() < 2)) return false;
    const std::u32string& letters = parts->letters;
    // Products are written in alphabetical order, which few words have.
    const bool ascending =
        std::adjacent_find(letters.begin(), letters.end(), std::greater_equal{}) == letters.end();
    return parts->has_inner_exponent || (order_counts && ascending) ||
           std::all_of(letters.begin(), letters.end(),
                       [&](char32_t c) { return single_letters.contains(c); });
  }
};

}  // namespace

std::string_view without_label(std::string_view text) {
  constexpr std::size_t most_tokens = 10;  // Out[1]//InputForm= is the longest label.
  if (const std::string_view start = trim(text); start.starts_with("(%o")) {
    const std::size_t end = start.find_first_not_of("0123456789", 3);
    if (end != start.npos && start[end] == ')') return start.substr(end + 1);
  }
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

Outcome<std::string> check_names_are_whole(std::span<const Operand> operands) {
  Notation notation;
  for (const Operand& operand : operands) notation.read(operand.text);
  std::string note;
  if (!notation.may_be_short) return note;
  for (const Operand& operand : operands) {
    Lexer lexer{operand.text};
    for (Token before, token = lexer.next(); token.kind != TokenKind::end; token = lexer.next()) {
      const bool touches_number = (before.kind == TokenKind::number || before.kind == TokenKind::raised) &&
                                  before.text.end() == token.text.begin();
      before = token;
      if (token.kind != TokenKind::name) continue;
      if (!notation.has_product_sign && notation.may_be_product(token.text, touches_number)) {
        return operand.failure_at(token.text, bad_input("ambiguous name: write a product with * and ^ (in "
                                                        "Singular, short=0), or list the name in --vars"));
      }
      const bool power = notation.may_be_power(token.text);
      if (power || notation.may_be_product(token.text, true)) {
        note = in_quotes(token.text) + " is read as a name, not as a " + (power ? "power" : "product") +
               "; --vars drops this note";
      }
    }
  }
  return note;
}

}  // namespace modlift::cli
