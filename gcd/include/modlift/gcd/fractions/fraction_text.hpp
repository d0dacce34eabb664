// Rational functions from text, and as text.
#pragma once

#include <cstddef>
#include <cstdint>
#include <modlift/gcd/fractions/fraction_builder.hpp>
#include <modlift/poly/text/grammar.hpp>
#include <modlift/poly/text/names.hpp>
#include <modlift/poly/text/print.hpp>
#include <modlift/poly/text/sum_pieces.hpp>
#include <string_view>
#include <utility>

namespace modlift {
namespace detail {

/// Passes what the grammar reads to a builder.
template <class Domain>
class FractionReader final : public TextListener {
 public:
  FractionReader(Context& context, FractionBuilder<Domain>& builder) noexcept
      : context_(context), builder_(builder) {}

  Status open_sum() override { return builder_.open_sum(); }
  Status close_sum(Use use) override { return checked(use, builder_.close_sum(exponent_of(use))); }
  Status end_term(bool negative) override { return builder_.end_term(negative); }

  Status number(std::string_view digits, Use use) override {
    return checked(use, builder_.multiply_by_number(MODLIFT_TRY(value_of(digits)), exponent_of(use)));
  }

  Status symbol(std::string_view name, Use use) override {
    MODLIFT_TRY(context_.spend(4 * std::uint64_t{builder_.ring().symbols()}));
    const auto index = find_spelling(builder_.ring(), name);
    if (!index) return unknown_name;
    return checked(use, builder_.multiply_by_symbol(*index, exponent_of(use)));
  }

 private:
  using S = ScalarsOf<Domain>;

  Result<ShortRatio<S>> value_of(std::string_view digits) const {
    const ShortNumbers<S>& numbers = builder_.numbers();
    std::uint64_t word = 0;
    std::size_t read = 0;
    for (; digits.size() < group_digits && read < digits.size() && is_digit(digits[read]); ++read)
      word = 10 * word + static_cast<std::uint64_t>(digits[read] - '0');
    if (read == digits.size()) return ShortRatio<S>{numbers.from_word(word), numbers.from_word(1)};
    auto value = MODLIFT_TRY(decimal_value(context_, numbers.ring(), digits));
    if (is_zero(value.denominator)) return zero_denominator<S>;
    return numbers.from(std::move(value.numerator), std::move(value.denominator));
  }

  static std::int64_t exponent_of(Use use) noexcept {
    return use.divides != use.inverts ? -std::int64_t{use.exponent} : std::int64_t{use.exponent};
  }
  static Status checked(Use use, const Result<bool>& nonzero) noexcept {
    if (!nonzero) return nonzero.error();
    return *nonzero || use.exponent == 0 || !(use.divides || use.inverts) ? Status{} : zero_denominator<S>;
  }

  Context& context_;
  FractionBuilder<Domain>& builder_;
};

/// Reads a long sum in pieces, one for each task. Returns false if the text is to be read whole, which finds
/// any fault in it.
template <class Domain>
Result<bool> read_in_pieces(Context& context, FractionBuilder<Domain>& builder, std::string_view text,
                            Grammar& whole) {
  constexpr std::size_t pieces_per_worker = 4;
  constexpr std::uint64_t byte_work = 8;
  const std::size_t workers = workers_for(context, byte_work * text.size());
  if (workers == 1) return false;
  const auto pieces = MODLIFT_TRY(cut_sum(context, text, pieces_per_worker * workers));
  if (pieces.empty()) return false;
  return builder.open_sum_of(pieces.size(), [&](Context& own, FractionBuilder<Domain>& part, std::size_t i) {
    FractionReader<Domain> reader{own, part};
    Grammar grammar{own, pieces[i], Grammar::Exponents::integer};
    const Status status = grammar.read(reader);
    if (i + 1 == pieces.size()) whole.stop_with(grammar);
    return status;
  });
}

template <class Domain>
Result<RationalFunction<Domain>, ParseError> fraction_from_text(Context& context,
                                                                const PolyRing<Domain>& ring,
                                                                std::string_view text,
                                                                IntegralMethod<Domain> by) {
  MODLIFT_TRY(admit_ring(ring));
  MODLIFT_TRY(admit_names(context, ring));
  Grammar grammar{context, text, Grammar::Exponents::integer};
  auto fraction =
      build_fraction(context, ring, by, [&](FractionBuilder<Integral<Domain>>& builder) -> Status {
        if constexpr (!small_code) {
          if (MODLIFT_TRY(read_in_pieces(context, builder, text, grammar))) return {};
        }
        FractionReader<Integral<Domain>> reader{context, builder};
        return grammar.read(reader);
      });
  if (fraction) return *std::move(fraction);
  return grammar.located(fraction.error());
}

}  // namespace detail

/// Reads an expression with any nesting of + - * / and integer powers, and brings it to lowest terms. The
/// syntax is that of `parse`. Dividing by something that is zero is Errc::bad_input, at the divisor.
template <class Domain, class Method = detail::AutomaticMethod>
Result<RationalFunction<Domain>, ParseError> parse_fraction(Context& context, const PolyRing<Domain>& ring,
                                                            std::string_view text, const Method& by = {}) {
  return detail::fraction_from_text(context, ring, text, detail::IntegralMethod<Domain>{by});
}

/// Writes `(N)/(D)` with both parts expanded, or N alone if D is 1. In characteristic 0, they have integer
/// coefficients without a common factor.
template <class Domain>
Status print(Context& context, const RationalFunction<Domain>& a, TextSink sink) {
  MODLIFT_TRY(detail::admit(a.numerator()));
  return detail::guarded([&]() -> Status {
    const auto one = a.ring().scalars().one();
    const auto& scale = a.numerator().denominator();
    const Poly<Domain>& denominator = a.denominator();
    if (scale == one && denominator.is_constant() && denominator.coefficient(0) == one)
      return print(context, a.numerator(), sink);
    for (const Poly<Domain>* part : {&a.numerator(), &denominator}) {
      MODLIFT_TRY(sink(part == &denominator ? ")/(" : "("));
      MODLIFT_TRY(scale == one
                      ? print(context, *part, sink)
                      : print(context, MODLIFT_TRY(detail::rescale(context, *part, scale, one)), sink));
    }
    return sink(")");
  });
}

/// What `print` writes.
template <class Domain>
Result<Text> to_string(Context& context, const RationalFunction<Domain>& a) {
  MODLIFT_TRY(detail::admit(a.numerator()));
  return detail::text_of(context, a);
}

}  // namespace modlift
