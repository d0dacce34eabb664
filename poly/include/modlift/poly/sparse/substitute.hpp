// Putting polynomials in the place of several variables at once.
#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <iterator>
#include <modlift/poly/sparse/list_products.hpp>
#include <modlift/poly/sparse/power.hpp>
#include <span>
#include <type_traits>
#include <utility>

namespace modlift {

/// A variable, and what takes its place.
template <class Value>
struct Replacement {
  std::size_t variable;
  const Value& value;
};

namespace detail {

/// Refers to a contiguous range of replacements, or to a braced list such as `{{0, a}, {2, b}}`.
template <class Value>
struct Replacements : std::span<const Replacement<Value>> {
  using Span = std::span<const Replacement<Value>>;

  Replacements(std::initializer_list<Replacement<Value>> list) noexcept : Span(list.begin(), list.size()) {}
  template <std::convertible_to<Span> Range>
  Replacements(const Range& range) noexcept : Span(std::data(range), std::size(range)) {}
};

template <class Range, class Value>
concept IsRangeOf =
    std::same_as<std::remove_cvref_t<decltype(*std::begin(std::declval<const Range&>()))>, Value>;

/// Each variable by its entry in `point`.
template <class Value, class Range>
Result<Buffer<Replacement<Value>>> replace_all(Context& context, const Range& point) {
  Buffer<Replacement<Value>> list{context};
  for (const Value& value : point) MODLIFT_TRY(list.push_back({list.size(), value}));
  return list;
}

template <class Domain, class Value>
Status check_replacements(Context& context, const PolyRing<Domain>& ring, Replacements<Value> list) {
  auto seen = MODLIFT_TRY(allocate<bool>(context, ring.variables().size()));
  for (const auto& [variable, value] : list) {
    MODLIFT_TRY(value.status());
    if (value.ring() != ring) return ring_mismatch;
    if (variable >= seen.size()) return no_such_variable;
    if (std::exchange(seen[variable], true)) return Error{Errc::bad_input, "a variable is listed twice"};
  }
  return {};
}

/// Horner's rule in several variables. It is given the coefficients by descending powers of those.
template <class Domain>
class NestedHorner {
 public:
  static Result<NestedHorner> create(Context& context, const PolyRing<Domain>& ring,
                                     Replacements<Poly<Domain>> values) {
    auto sums = MODLIFT_TRY(zero_polys(context, ring, values.size() + 1));
    auto owed = MODLIFT_TRY(allocate<Exponent>(context, values.size()));
    return NestedHorner{context, values, std::move(sums), std::move(owed)};
  }

  Status add_term(Poly<Domain> coefficient, std::span<const Exponent> exponents) {
    const auto level = static_cast<std::size_t>(
        std::mismatch(owed_.begin(), owed_.end(), exponents.begin()).first - owed_.begin());
    if (level < owed_.size()) {
      MODLIFT_TRY(close_levels(level + 1));
      MODLIFT_TRY(pay(level, owed_[level] - exponents[level]));
    }
    std::copy(exponents.begin(), exponents.end(), owed_.begin());
    return add_to(sums_.back(), std::move(coefficient));
  }

  Result<Poly<Domain>> finish() {
    MODLIFT_TRY(close_levels(0));
    return std::move(sums_[0]);
  }

 private:
  NestedHorner(Context& context, Replacements<Poly<Domain>> values, Polys<Domain> sums,
               Buffer<Exponent> owed) noexcept
      : context_(context), values_(values), sums_(std::move(sums)), owed_(std::move(owed)) {}

  Status add_to(Poly<Domain>& sum, Poly<Domain> more) {
    if (!more.is_zero()) sum = sum.is_zero() ? std::move(more) : MODLIFT_TRY(add(context_, sum, more));
    return {};
  }

  Status pay(std::size_t level, Exponent exponent) {
    Poly<Domain>& sum = sums_[level + 1];
    if (exponent == 0 || sum.is_zero()) return {};
    const Poly<Domain>& value = values_[level].value;
    sum = MODLIFT_TRY(exponent == 1 ? multiply(context_, sum, value)
                                    : multiply(context_, sum, MODLIFT_TRY(power(context_, value, exponent))));
    return {};
  }

  Status close_levels(std::size_t first) {
    for (std::size_t level = owed_.size(); level-- > first;) {
      MODLIFT_TRY(pay(level, owed_[level]));
      MODLIFT_TRY(add_to(sums_[level], std::exchange(sums_[level + 1], {context_, sums_[level].ring()})));
    }
    return {};
  }

  Context& context_;
  Replacements<Poly<Domain>> values_;
  Polys<Domain> sums_;     // Sum k + 1 is yet to be multiplied by the values up to k,
  Buffer<Exponent> owed_;  // to these powers.
};

/// Needs: the replacements are checked.
template <class Domain>
Result<Poly<Domain>> substitute_polys(Context& context, const Poly<Domain>& a,
                                      Replacements<Poly<Domain>> list) {
  const auto& terms = terms_of(a);
  const auto degrees = MODLIFT_TRY(degrees_in(context, a));
  const Layout layout = MODLIFT_TRY(Layout::fitting(list.size(), largest(degrees.span())));
  auto powers = MODLIFT_TRY(allocate<Exponent>(context, list.size()));
  auto words = MODLIFT_TRY(allocate<std::uint64_t>(context, saturating_product(a.size(), layout.words)));
  for (std::size_t i = 0; i < a.size(); ++i) {
    MODLIFT_TRY(context.spend(8 * list.size() + 8));
    for (std::size_t k = 0; k < list.size(); ++k) powers[k] = a.exponent(i, list[k].variable);
    layout.pack(powers.data(), &words[i * layout.words]);
  }
  const Monomials keys{layout, words.data(), a.size()};
  const auto order = MODLIFT_TRY(descending_order(context, keys));

  auto horner = MODLIFT_TRY(NestedHorner<Domain>::create(context, a.ring(), list));
  auto exponents = MODLIFT_TRY(allocate<Exponent>(context, a.ring().symbols()));
  for (std::size_t i = 0; i < order.size();) {
    const std::uint64_t* key = keys[order[i]];
    TermsOf<Domain> coefficient{context, terms.layout};  // The sort is stable, so these come in order.
    for (; i < order.size() && layout.compare(keys[order[i]], key) == 0; ++i) {
      MODLIFT_TRY(context.spend(16 + exponents.size()));
      terms.layout.unpack(terms.monomial(order[i]), exponents.data());
      for (const auto& replacement : list) exponents[replacement.variable] = 0;
      MODLIFT_TRY(coefficient.push_exponents(exponents.data()));
      MODLIFT_TRY(coefficient.coefficients.push_copy(terms.coefficients, order[i]));
    }
    layout.unpack(key, powers.data());
    MODLIFT_TRY(
        horner.add_term(MODLIFT_TRY(make_poly(context, a.ring(), std::move(coefficient))), powers.span()));
  }
  auto sum = MODLIFT_TRY(horner.finish());
  const auto one = a.ring().scalars().one();
  if (a.denominator() == one) return sum;
  return rescale(context, sum, one, a.denominator());
}

}  // namespace detail

/// `a` with polynomials of its own ring in the place of some variables, all at once.
template <class Domain>
Result<Poly<Domain>> substitute(Context& context, const Poly<Domain>& a,
                                std::type_identity_t<detail::Replacements<Poly<Domain>>> replacements) {
  MODLIFT_TRY(detail::admit(a));
  if (!detail::has_ring(a)) return a;
  return detail::guarded([&]() -> Result<Poly<Domain>> {
    MODLIFT_TRY(detail::check_replacements(context, a.ring(), replacements));
    return detail::substitute_polys(context, a, replacements);
  });
}

}  // namespace modlift
