// Any text is refused at a place within it, or prints as text that reads back as the same polynomial or
// fraction. A fraction is in lowest terms, and is the polynomial where there is one.
#include <array>
#include <cstdint>
#include <modlift/compiled/fractions.hpp>
#include <string>

#include "trial.hpp"

namespace modlift::fuzz {
namespace {

constexpr detail::compiled::Method any_method;

Status check_refusal(const ParseError& error, std::string_view text) {
  if (error.code != Errc::bad_input) return error;
  require(error.line >= 1 && error.column >= 1 && error.line + error.column <= text.size() + 2,
          "an error lies within the text");
  return {};
}

template <class Domain>
Status check_polynomial(Context& context, const Poly<Domain>& poly) {
  const Text printed = MODLIFT_TRY(to_string(context, poly));
  require(printed.view().find_first_of("()\r\n") == std::string_view::npos, "output is one plain line");
  require(MODLIFT_TRY(parse(context, poly.ring(), printed.view())) == poly, "output reads back");
  return {};
}

template <class Domain>
Status check_fraction(Context& context, const RationalFunction<Domain>& a) {
  const Text printed = MODLIFT_TRY(to_string(context, a));
  require(MODLIFT_TRY(parse_fraction(context, a.ring(), printed.view(), any_method)) == a,
          "a fraction reads back");
  require(MODLIFT_TRY(cancel(context, a.numerator(), a.denominator())) == a, "a fraction is in lowest terms");
  return {};
}

template <class Domain>
Status round_trip(Context& context, const Domain& domain, std::string_view text) {
  const auto names = MODLIFT_TRY(variables_in(context, domain, std::span{&text, 1}));
  const PolyRing<Domain> ring{domain, names.span()};
  const auto poly = parse(context, ring, text);
  MODLIFT_TRY(poly ? check_polynomial(context, *poly) : check_refusal(poly.error(), text));
  const auto fraction = parse_fraction(context, ring, text, any_method);
  MODLIFT_TRY(fraction ? check_fraction(context, *fraction) : check_refusal(fraction.error(), text));
  if (poly) require(fraction && fraction->numerator() == *poly, "a polynomial is a fraction");
  return {};
}

/// The bytes as characters of a rational expression, of which far more strings are well formed.
std::string as_expression(std::span<const std::uint8_t> bytes) {
  constexpr std::array<std::string_view, 16> leaves{
      "x",     "y",     "z",         "2",     "0",        "(x+1)", "(x^2-1)", "(x*y+x+y+1)",
      "(1-x)", "(y+z)", "(2*x+2*y)", "(x-y)", "(x+1)^-2", "y^-1",  "(x-y)^3", "7"};
  std::string text;
  std::size_t depth = 0;
  for (const std::uint8_t byte : bytes) {
    if (!text.empty()) text += "+-*/"[byte >> 4 & 3];
    if (byte >> 6 == 2) text += '(';
    depth += static_cast<std::size_t>(byte >> 6 == 2);
    text += leaves[byte & 15];
    if (byte >> 6 != 3 || depth == 0) continue;
    text += ')';
    --depth;
  }
  return text + std::string(depth, ')');
}

}  // namespace

void try_input(std::span<const std::uint8_t> bytes) {
  const bool is_coded = !bytes.empty() && bytes[0] == '~';
  const std::string coded = is_coded ? as_expression(bytes.subspan(1)) : "";
  const std::string_view text =
      is_coded ? coded : std::string_view{reinterpret_cast<const char*>(bytes.data()), bytes.size()};
  run(2, [&](Context& context) { return round_trip(context, Rationals<>{}, text); });
  run(2, [&](Context& context) { return round_trip(context, *PrimeField::create(7), text); });
  run(2, [&](Context& context) -> Status {
    NumberField field{context, {}};
    MODLIFT_TRY(adjoin(context, field, "2*z^2 - 3"));
    return round_trip(context, field, text);
  });
}

}  // namespace modlift::fuzz
