// The gcd in one variable over a field, as a combination of the operands.
#pragma once

#include <algorithm>
#include <cstddef>
#include <modlift/poly/sparse/dense_conversion.hpp>
#include <modlift/poly/sparse/division.hpp>
#include <modlift/poly/sparse/main_variable.hpp>
#include <optional>
#include <utility>

namespace modlift {

/// gcd = s a + t b.
template <class Domain>
struct ExtendedGcd {
  Poly<Domain> gcd;
  Poly<Domain> s;
  Poly<Domain> t;
};

namespace detail {

/// The variable that occurs in `a` or `b`, if one does.
template <class Domain>
Result<std::optional<std::size_t>> sole_variable(const Poly<Domain>& a, const Poly<Domain>& b) noexcept {
  std::optional<std::size_t> found;
  for (std::size_t v = 0; v < a.ring().variables().size(); ++v) {
    if (a.degree(v) == 0 && b.degree(v) == 0) continue;
    if (std::exchange(found, v)) return Error{Errc::bad_input, "the operands have more than one variable"};
  }
  return found;
}

/// By the half-gcd. Needs: neither is constant.
template <class Field>
Result<ExtendedGcd<Field>> dense_extended_gcd(Context& context, const Poly<Field>& a, const Poly<Field>& b,
                                              std::size_t x) {
  const Field field = with_kernel(context, a.ring().domain());
  auto first = MODLIFT_TRY(copy_of(context, MODLIFT_TRY(to_dense(context, a, x)).coefficients()));
  auto second = MODLIFT_TRY(copy_of(context, MODLIFT_TRY(to_dense(context, b, x)).coefficients()));
  auto s = MODLIFT_TRY(allocate<Residue<>>(context, second.size()));
  auto t = MODLIFT_TRY(allocate<Residue<>>(context, first.size()));
  DenseArithmetic dense{context, field};
  const Residues gcd = MODLIFT_TRY(extended_gcd(dense, first.span(), second.span(), s.span(), t.span()));
  const auto sparse = [&](ConstResidues values) -> Result<Poly<Field>> {
    return to_sparse(context, a.ring(), MODLIFT_TRY(from_coefficients(context, field, values)), x);
  };
  auto common = MODLIFT_TRY(sparse(gcd));
  auto for_a = MODLIFT_TRY(sparse(s.span()));
  auto for_b = MODLIFT_TRY(sparse(t.span()));
  return ExtendedGcd<Field>{std::move(common), std::move(for_a), std::move(for_b)};
}

/// Euclid's algorithm on monic remainders, whose coefficients are the shortest. Each remainder is a multiple
/// of `a` modulo `b`, and the other cofactor is left to the end. Needs: `b` is not zero.
template <class Domain>
Result<ExtendedGcd<Domain>> monic_extended_gcd(Context& context, const Poly<Domain>& a, const Poly<Domain>& b,
                                               std::size_t x) {
  auto upper = MODLIFT_TRY(clone(context, a));
  auto upper_s = MODLIFT_TRY(constant(context, a.ring(), 1));
  auto lower = MODLIFT_TRY(monic(context, b));
  Poly<Domain> lower_s{context, a.ring()};
  while (!lower.is_constant()) {
    for (const Exponent degree = lower.degree(x); upper.degree(x) >= degree;) {
      const auto lead = MODLIFT_TRY(leading_coefficient(context, upper));
      const auto factor = MODLIFT_TRY(raised(context, lead, x, upper.degree(x) - degree));
      upper = MODLIFT_TRY(subtract(context, upper, MODLIFT_TRY(multiply(context, factor, lower))));
      upper_s = MODLIFT_TRY(subtract(context, upper_s, MODLIFT_TRY(multiply(context, factor, lower_s))));
    }
    if (upper.is_zero()) break;
    const auto lead = MODLIFT_TRY(leading_coefficient(context, upper));
    auto next = MODLIFT_TRY(divide(context, upper, lead));
    upper = std::exchange(lower, std::move(next));
    next = MODLIFT_TRY(divide(context, upper_s, lead));
    upper_s = std::exchange(lower_s, std::move(next));
  }
  const auto rest = MODLIFT_TRY(subtract(context, lower, MODLIFT_TRY(multiply(context, lower_s, a))));
  auto t = MODLIFT_TRY(divide(context, rest, b));
  return ExtendedGcd<Domain>{std::move(lower), std::move(lower_s), std::move(t)};
}

}  // namespace detail

/// The monic gcd of polynomials in one variable over a field, with the s and t of least degree. If `b` is not
/// zero and divides `a`, s is 0; for two zeros, all three are. Over Z it is Errc::unsupported.
template <class Domain>
Result<ExtendedGcd<Domain>> extended_gcd(Context& context, const Poly<Domain>& a, const Poly<Domain>& b) {
  using namespace detail;
  if constexpr (IsIntegers<Domain>) {
    return Error{Errc::unsupported, "the extended gcd needs a field of coefficients"};
  } else {
    MODLIFT_TRY(admit(a, b));
    const std::size_t x = MODLIFT_TRY(sole_variable(a, b)).value_or(0);
    if (b.is_zero()) {
      if (a.is_zero())
        return ExtendedGcd<Domain>{{context, a.ring()}, {context, a.ring()}, {context, a.ring()}};
      auto swapped = MODLIFT_TRY(monic_extended_gcd(context, b, a, x));
      std::swap(swapped.s, swapped.t);
      return swapped;
    }
    if constexpr (IsWordField<Domain>) {
      const auto is_dense = [&](const Poly<Domain>& p) {
        return !p.is_constant() && p.degree(x) <= context.limits.dense_degree;
      };
      if (is_dense(a) && is_dense(b)) return dense_extended_gcd(context, a, b, x);
    }
    return monic_extended_gcd(context, a, b, x);
  }
}

}  // namespace modlift
