// The grammar of polynomials and rational expressions. It is the same for every domain, so it is compiled
// once.
//
//   text    = sum [";" | ":" | "$"]
//   sum     = term {("+" | "-") term}
//   term    = factor {["*" | "/" | "//"] factor}
//   factor  = {"+" | "-"} (number | name | "(" sum ")") [exponent]
#pragma once

#include <cstddef>
#include <cstdint>
#include <modlift/modarith/runtime/buffer.hpp>
#include <modlift/poly/scalars/operations.hpp>
#include <modlift/poly/terms/monomial.hpp>
#include <modlift/poly/text/lexer.hpp>
#include <string_view>
#include <utility>

namespace modlift::detail {

/// What a reader of polynomials says to a rational expression.
inline constexpr Error negative_exponent{Errc::bad_input, "a polynomial has no negative exponent"};
inline constexpr Error variable_divisor{Errc::bad_input, "only division by a constant is possible"};

/// What any reader says to a divisor that is zero.
template <class S>
inline constexpr Error zero_denominator =
    IsIntegers<S> ? division_by_zero
                  : Error{Errc::bad_input, "division by zero: the modulus divides a denominator"};

/// How a factor enters its term.
struct Use {
  Exponent exponent = 1;
  bool divides = false;
  bool inverts = false;  ///< Whether the exponent is negative.
};

/// Is told what the grammar recognises, in the order of the text.
class TextListener {
 public:
  virtual Status open_sum() = 0;
  /// The sum becomes a factor of the term around it.
  virtual Status close_sum(Use use) = 0;
  virtual Status number(std::string_view digits, Use use) = 0;
  virtual Status symbol(std::string_view name, Use use) = 0;
  virtual Status end_term(bool negative) = 0;

 protected:
  ~TextListener() = default;
};

class Grammar {
 public:
  enum class Exponents : bool { natural, integer };

  Grammar(Context& context, std::string_view text, Exponents exponents) noexcept
      : context_(context), text_(text), exponents_(exponents), lexer_(text), outer_(context) {}

  /// `error`, at the token that was being read.
  [[nodiscard]] ParseError located(const Error& error) const noexcept {
    return locate(error, culprit_.data() == nullptr ? culprit_ : text_, culprit_);
  }

  /// Locates later errors where `other` stopped, which read the end of this text.
  void stop_with(const Grammar& other) noexcept { culprit_ = other.culprit_; }

  /// Reads the whole text, and leaves the listener's outermost sum open.
  Status read(TextListener& listener) {
    advance();
    culprit_ = token_.text;
    if (token_.kind == TokenKind::end) return refuse("the expression is empty");
    MODLIFT_TRY(listener.open_sum());
    do {
      MODLIFT_TRY(read_openings(listener));
      MODLIFT_TRY(read_atom(listener));
      MODLIFT_TRY(read_closings(listener));
    } while (MODLIFT_TRY(read_operator(listener)));
    return end_term(listener);
  }

 private:
  /// The state of a term that is being read.
  struct Term {
    bool negative = false;
    TokenKind joint = TokenKind::times;  // The operator before the current factor.
    std::string_view start;              // Its first factor's first token.
    std::string_view parenthesis;        // The one that interrupted this term.
  };

  void advance() noexcept { lexer_.read(token_); }

  bool accept(TokenKind kind) noexcept {
    if (token_.kind != kind) return false;
    advance();
    return true;
  }

  Error refuse(const char* message) noexcept {
    culprit_ = token_.text;
    if (token_.kind == TokenKind::comma) message = "unexpected comma: decimals take a point";
    return {Errc::bad_input, token_.kind == TokenKind::invalid ? token_.flaw : message};
  }

  Status end_term(TextListener& listener) {
    culprit_ = term_.start;
    return listener.end_term(std::exchange(term_, {}).negative);
  }

  /// Such a name is an ordinary variable, unless an argument follows it.
  static bool names_a_function(std::string_view name) noexcept {
    Lexer known{"abs cos exp ln log sin sqrt tan"};
    Token token = known.next();
    while (token.kind == TokenKind::name && token.text != name) token = known.next();
    return token.kind == TokenKind::name;
  }

  Status read_openings(TextListener& listener) {
    for (;; advance()) {
      MODLIFT_TRY(context_.spend(64));
      if (token_.kind == TokenKind::minus) term_.negative = !term_.negative;
      if (token_.kind == TokenKind::minus || token_.kind == TokenKind::plus) continue;
      if (term_.start.empty()) term_.start = token_.text;
      if (token_.kind != TokenKind::open) return {};
      culprit_ = term_.parenthesis = token_.text;
      if (outer_.size() >= context_.limits.nesting) {
        return Error{Errc::limit, "parentheses are nested too deeply"};
      }
      MODLIFT_TRY(outer_.push_back(std::exchange(term_, {})));
      MODLIFT_TRY(listener.open_sum());
    }
  }

  Status read_atom(TextListener& listener) {
    const Token atom = token_;
    if (!accept(TokenKind::number) && !accept(TokenKind::name)) {
      return refuse("expected a number, a name or an opening parenthesis");
    }
    culprit_ = atom.text;
    if (atom.kind == TokenKind::name && (token_.kind == TokenKind::open || token_.kind == TokenKind::name)) {
      if (names_a_function(atom.text)) return Error{Errc::bad_input, no_functions};
      if (token_.text.data() == atom.text.data() + atom.text.size()) {
        return Error{Errc::bad_input,
                     "ambiguous, as functions are not supported: write f*(x) or an index x[1]"};
      }
    }
    const Use use = MODLIFT_TRY(read_use());
    culprit_ = atom.text;
    return atom.kind == TokenKind::name ? listener.symbol(atom.text, use) : listener.number(atom.text, use);
  }

  Status read_closings(TextListener& listener) {
    while (token_.kind == TokenKind::close) {
      if (outer_.empty()) return refuse("this parenthesis closes nothing");
      MODLIFT_TRY(end_term(listener));
      term_ = outer_.back();
      outer_.pop_back();
      advance();
      const Use use = MODLIFT_TRY(read_use());
      culprit_ = term_.parenthesis;
      MODLIFT_TRY(listener.close_sum(use));
    }
    return {};
  }

  /// Returns whether another factor follows.
  Result<bool> read_operator(TextListener& listener) {
    switch (token_.kind) {
      case TokenKind::plus:
      case TokenKind::minus: MODLIFT_TRY(end_term(listener)); return true;
      case TokenKind::ratio:
        // In Julia, // binds more tightly than /.
        if (term_.joint == TokenKind::divide) return refuse("// is ambiguous after /: use parentheses");
        [[fallthrough]];
      case TokenKind::times:
      case TokenKind::divide:
        term_.joint = token_.kind;
        advance();
        return true;
      case TokenKind::name:
      case TokenKind::open:
        if (term_.joint != TokenKind::times)
          return refuse("a product without * is ambiguous after a division");
        if (token_.starts_line) return refuse("expected an operator between the lines");
        return true;
      case TokenKind::power:
      case TokenKind::raised: return refuse("a second exponent is ambiguous: use parentheses");
      case TokenKind::terminator:
        advance();
        if (token_.kind != TokenKind::end) return refuse("expected nothing after the closing ; : or $");
        [[fallthrough]];
      case TokenKind::end:
        if (outer_.empty()) return false;
        culprit_ = outer_.back().parenthesis;
        return Error{Errc::bad_input, "this parenthesis is never closed"};
      default: return refuse("expected an operator");
    }
  }

  /// Reads the current factor's exponent, if it has one.
  Result<Use> read_use() noexcept {
    const Use use{1, term_.joint != TokenKind::times};
    return token_.kind == TokenKind::raised || token_.kind == TokenKind::power ? read_exponent(use) : use;
  }

  Result<Use> read_exponent(Use use) noexcept {
    if (token_.kind == TokenKind::raised) {
      if (raised_digit(character_at(token_.text, 0).code) == 10) MODLIFT_TRY(invert(use));
      use.exponent = MODLIFT_TRY(read_exponent_digits());
      return use;
    }
    advance();
    const bool parenthesis = accept(TokenKind::open);
    const bool brace = !parenthesis && accept(TokenKind::open_brace);
    if (token_.kind == TokenKind::minus) MODLIFT_TRY(invert(use));
    if (!accept(TokenKind::minus)) accept(TokenKind::plus);
    if (token_.kind != TokenKind::number) return refuse(bad_exponent);
    use.exponent = MODLIFT_TRY(read_exponent_digits());
    if (parenthesis && !accept(TokenKind::close)) return refuse(bad_exponent);
    if (brace && !accept(TokenKind::close_brace)) return refuse(bad_exponent);
    return use;
  }

  Status invert(Use& use) noexcept {
    use.inverts = true;
    return exponents_ == Exponents::integer ? Status{} : refuse(negative_exponent.message);
  }

  Result<Exponent> read_exponent_digits() noexcept {
    std::uint64_t value = 0;
    for (std::size_t offset = 0; offset < token_.text.size();) {
      const char byte = token_.text[offset];
      const Character c = !small_code && is_digit(byte) ? Character{static_cast<char32_t>(byte), 1}
                                                        : character_at(token_.text, offset);
      offset += c.bytes;
      if (c.code == '.') return refuse(bad_exponent);
      const std::uint32_t digit = is_digit(c.code) ? c.code - U'0' : raised_digit(c.code);
      if (digit < 10) value = 10 * value + digit;
      if (value > max_exponent) {
        culprit_ = token_.text;
        return exponent_too_large;
      }
    }
    advance();
    return static_cast<Exponent>(value);
  }

  static constexpr const char* bad_exponent = "an exponent must be a whole number";

  Context& context_;
  std::string_view text_;
  Exponents exponents_;
  Lexer lexer_;
  Token token_;
  Term term_;
  Buffer<Term> outer_;
  std::string_view culprit_;
};

}  // namespace modlift::detail
