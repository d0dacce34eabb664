// The dense univariate polynomial, over any Ring. Products, divisions and gcds take nearly linear time
// modulo a word, and quadratic time otherwise.
#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <modlift/modarith/integers/integer_gcd.hpp>
#include <modlift/modarith/runtime/buffer.hpp>
#include <modlift/poly/dense/any_ring.hpp>
#include <modlift/poly/scalars/numbers.hpp>
#include <modlift/poly/scalars/operations.hpp>
#include <utility>

namespace modlift {
namespace detail {

/// Rings that cannot be compared count as the same.
template <class R>
bool same_ring([[maybe_unused]] const R& a, [[maybe_unused]] const R& b) {
  if constexpr (std::equality_comparable<R>) return a == b;
  return true;
}

}  // namespace detail

/// An immutable array of coefficients, lowest first, of which the last is not zero. It holds a copy of its
/// ring. It moves, and `clone` copies it.
template <Ring R>
class DensePoly {
 public:
  /// Zero.
  DensePoly(Context& context, const R& ring) : DensePoly(context, ring, Buffer<Element<R>>{context}) {}
  /// Takes over `coefficients`, and drops the leading zeros.
  DensePoly(Context& context, const R& ring, Buffer<Element<R>> coefficients)
      : context_(&detail::root_of(context)), ring_(ring), coefficients_(std::move(coefficients)) {
    coefficients_.truncate(detail::trimmed(coefficients_.span()).size());
  }

  [[nodiscard]] const R& ring() const noexcept { return ring_; }
  /// The context that holds its memory, and in which the operators work.
  [[nodiscard]] Context& context() const noexcept { return *context_; }

  [[nodiscard]] ConstElements<R> coefficients() const noexcept { return coefficients_.span(); }
  [[nodiscard]] std::size_t size() const noexcept { return coefficients_.size(); }
  [[nodiscard]] bool is_zero() const noexcept { return coefficients_.empty(); }
  /// 0 for the zero polynomial.
  [[nodiscard]] std::size_t degree() const noexcept { return is_zero() ? 0 : size() - 1; }
  /// Zero past the degree.
  [[nodiscard]] Element<R> coefficient(std::size_t exponent) const {
    return exponent < size() ? coefficients_[exponent] : Element<R>{};
  }

  friend bool operator==(const DensePoly& a, const DensePoly& b) {
    return detail::same_ring(a.ring_, b.ring_) && a.size() == b.size() &&
           std::equal(a.coefficients_.begin(), a.coefficients_.end(), b.coefficients_.begin());
  }

 private:
  Context* context_;
  R ring_;
  Buffer<Element<R>> coefficients_;
};

template <Ring R>
struct DenseDivision {
  DensePoly<R> quotient;
  DensePoly<R> remainder;
};

namespace detail {

/// The width of the widest, which for residues is of no concern.
template <class R>
std::uint64_t widest_scalar(ConstElements<R> values) noexcept {
  std::uint64_t bits = 0;
  for (const Element<R>& value : values) bits = std::max(bits, scalar_bits<R>(value));
  return bits;
}

template <class R>
Result<DensePoly<R>> add_or_subtract(Context& context, const DensePoly<R>& a, const DensePoly<R>& b,
                                     bool subtract) {
  return guarded([&]() -> Result<DensePoly<R>> {
    const R& ring = a.ring();
    if (!same_ring(ring, b.ring())) return ring_mismatch;
    MODLIFT_TRY(admit_scalars<R>(
        context, 1 + std::max(widest_scalar<R>(a.coefficients()), widest_scalar<R>(b.coefficients()))));
    auto sum = MODLIFT_TRY(allocate<Element<R>>(context, std::max(a.size(), b.size())));
    for (std::size_t i = 0; i < sum.size(); ++i) {
      sum[i] = subtract ? ring.sub(a.coefficient(i), b.coefficient(i))
                        : ring.add(a.coefficient(i), b.coefficient(i));
    }
    return DensePoly{context, ring, std::move(sum)};
  });
}

/// y += a x, which can be cancelled.
template <class R>
Status add_scaled(Context& context, [[maybe_unused]] const R& ring, Elements<R> y, const Element<R>& a,
                  ConstElements<R> x) {
  if constexpr (IsIntegers<R>) {
    for (std::size_t i = 0; i < x.size(); ++i) y[i] += MODLIFT_TRY(long_product(context, a, x[i]));
  } else {
    multiply_add(ring, y, a, x);
  }
  return context.spend(4 * std::uint64_t{x.size()});
}

inline Status admit_dense_degree(const Context& context, std::uint64_t degree) noexcept {
  if (degree <= context.limits.dense_degree) return {};
  return Error{Errc::limit, "the degree is past the limit for a dense polynomial"};
}

/// The gcd of the coefficients.
template <class Int>
Result<Int> integer_content(Context& context, const DensePoly<Integers<Int>>& a) {
  Int content;
  for (std::size_t i = a.size(); i-- > 0 && content != 1;) {
    MODLIFT_TRY(context.spend(32));
    content = MODLIFT_TRY(integer_gcd(context, a.coefficients()[i], content));
  }
  return content;
}

/// `divide_in_place` over Z, where each step must be exact and may widen the numbers.
template <class R>
Status divide_integers_in_place(Context& context, const R& ring, Elements<R> a, ConstElements<R> b) {
  const std::size_t degree = b.size() - 1;
  const auto lead = MODLIFT_TRY(ScalarDivisor<R>::create(ring, b.back()));
  const std::uint64_t divisor_bits = widest_scalar<R>(b);
  for (std::size_t top = a.size(); top-- > degree;) {
    if (is_zero(a[top])) continue;
    a[top] = MODLIFT_TRY(lead.quotient(context, ring, a[top]));
    const auto rest = a.subspan(top - degree, degree);
    const std::uint64_t bits = 1 + std::max(widest_scalar<R>(rest), scalar_bits<R>(a[top]) + divisor_bits);
    MODLIFT_TRY(admit_scalars<R>(context, bits));
    MODLIFT_TRY(add_scaled(context, ring, rest, ring.neg(a[top]), b.first(degree)));
  }
  return {};
}

}  // namespace detail

/// Builds a polynomial from elements of the ring or built-in integers, lowest first.
template <Ring R, class Numbers>
Result<DensePoly<R>> from_coefficients(Context& context, const R& ring, const Numbers& coefficients) {
  return detail::guarded([&]() -> Result<DensePoly<R>> {
    Buffer<Element<R>> values{context};
    MODLIFT_TRY(values.reserve(std::size(coefficients)));
    for (const auto& coefficient : coefficients)
      values.push_reserved(MODLIFT_TRY(detail::checked_element(ring, coefficient)));
    return DensePoly{context, ring, std::move(values)};
  });
}

template <Ring R>
Result<DensePoly<R>> clone(Context& context, const DensePoly<R>& a) {
  return from_coefficients(context, a.ring(), a.coefficients());
}

template <Ring R>
Result<DensePoly<R>> add(Context& context, const DensePoly<R>& a, const DensePoly<R>& b) {
  return detail::add_or_subtract(context, a, b, false);
}

template <Ring R>
Result<DensePoly<R>> subtract(Context& context, const DensePoly<R>& a, const DensePoly<R>& b) {
  return detail::add_or_subtract(context, a, b, true);
}

template <Ring R>
Result<DensePoly<R>> negate(Context& context, const DensePoly<R>& a) {
  return detail::guarded([&]() -> Result<DensePoly<R>> {
    auto values = MODLIFT_TRY(copy_of(context, a.coefficients()));
    for (Element<R>& value : values) value = a.ring().neg(value);
    return DensePoly{context, a.ring(), std::move(values)};
  });
}

template <Ring R>
Result<DensePoly<R>> multiply(Context& context, const DensePoly<R>& a, const DensePoly<R>& b) {
  return detail::guarded([&]() -> Result<DensePoly<R>> {
    if (!detail::same_ring(a.ring(), b.ring())) return detail::ring_mismatch;
    if (a.is_zero() || b.is_zero()) return DensePoly{context, a.ring()};
    const auto shorter = (a.size() <= b.size() ? a : b).coefficients();
    const auto longer = (a.size() <= b.size() ? b : a).coefficients();
    const std::uint64_t bits = detail::widest_scalar<R>(shorter) + detail::widest_scalar<R>(longer);
    MODLIFT_TRY(detail::admit_scalars<R>(context, bits + detail::bit_length(shorter.size() - 1)));
    auto product = MODLIFT_TRY(allocate<Element<R>>(context, std::uint64_t{a.size()} + b.size() - 1));
    if constexpr (detail::HasKernels<R>) {
      MODLIFT_TRY(detail::DenseArithmetic{context, a.ring()}.multiply(product.span(), shorter, longer));
    } else {
      for (std::size_t i = 0; i < shorter.size(); ++i) {
        if (is_zero(shorter[i])) continue;
        MODLIFT_TRY(
            detail::add_scaled(context, a.ring(), product.span(i, longer.size()), shorter[i], longer));
      }
    }
    return DensePoly{context, a.ring(), std::move(product)};
  });
}

/// The q and r with a = q b + r, where r is shorter than b. Over Z it is Errc::no_result if q would have a
/// fraction. In any other ring, the leading coefficient of `b` must be a unit (or Errc::zero_divisor) and,
/// if the ring has no `inverse`, must be 1 (or Errc::unsupported).
template <Ring R>
Result<DenseDivision<R>> divide_with_remainder(Context& context, const DensePoly<R>& a,
                                               const DensePoly<R>& b) {
  return detail::guarded([&]() -> Result<DenseDivision<R>> {
    const R& ring = a.ring();
    if (!detail::same_ring(ring, b.ring())) return detail::ring_mismatch;
    if (b.is_zero()) return detail::division_by_zero;
    auto work = MODLIFT_TRY(copy_of(context, a.coefficients()));
    if constexpr (detail::IsIntegers<R>) {
      MODLIFT_TRY(detail::divide_integers_in_place(context, ring, work.span(), b.coefficients()));
    } else if constexpr (ModularRing<R>) {
      const auto inverse = ring.inverse(b.coefficients().back());
      if (!inverse) return Error{Errc::zero_divisor, "division by a zero divisor"};
      MODLIFT_TRY(detail::divide_in_place(context, ring, work.span(), b.coefficients(), *inverse));
    } else {
      if (b.coefficients().back() != ring.one()) return Error{Errc::unsupported, "the divisor is not monic"};
      MODLIFT_TRY(detail::divide_in_place(context, ring, work.span(), b.coefficients(), ring.one()));
    }
    const std::size_t split = std::min(work.size(), b.degree());
    auto quotient = MODLIFT_TRY(from_coefficients(context, ring, work.span().subspan(split)));
    work.truncate(split);
    DensePoly remainder{context, ring, std::move(work)};
    return DenseDivision<R>{std::move(quotient), std::move(remainder)};
  });
}

/// The polynomial q with a = q b. Where there is none, the error is Errc::no_result.
template <Ring R>
Result<DensePoly<R>> divide(Context& context, const DensePoly<R>& a, const DensePoly<R>& b) {
  auto division = MODLIFT_TRY(divide_with_remainder(context, a, b));
  if (!division.remainder.is_zero()) return detail::not_divisible;
  return std::move(division.quotient);
}

/// The value at an element of the ring or a built-in integer.
template <Ring R, class Number>
Result<Element<R>> evaluate(Context& context, const DensePoly<R>& a, const Number& point) {
  return detail::guarded([&]() -> Result<Element<R>> {
    const Element<R> x = MODLIFT_TRY(detail::checked_element(a.ring(), point));
    Element<R> value{};
    for (std::size_t i = a.size(); i-- > 0;) {
      const Element<R>& next = a.coefficients()[i];
      const std::uint64_t bits = 1 + std::max(detail::scalar_bits<R>(value) + detail::scalar_bits<R>(x),
                                              detail::scalar_bits<R>(next));
      MODLIFT_TRY(detail::admit_scalars<R>(context, bits));
      MODLIFT_TRY(context.spend(4));
      value = a.ring().add(MODLIFT_TRY(detail::scalar_product(context, a.ring(), value, x)), next);
    }
    return value;
  });
}

/// The monic gcd, which for two zeros is zero. Needs: a field.
template <ModularRing F>
Result<DensePoly<F>> monic_gcd(Context& context, const DensePoly<F>& a, const DensePoly<F>& b) {
  return detail::guarded([&]() -> Result<DensePoly<F>> {
    if (!detail::same_ring(a.ring(), b.ring())) return detail::ring_mismatch;
    auto first = MODLIFT_TRY(copy_of(context, a.coefficients()));
    auto second = MODLIFT_TRY(copy_of(context, b.coefficients()));
    const auto found = MODLIFT_TRY(detail::euclid(context, a.ring(), first.span(), second.span()));
    return from_coefficients(context, a.ring(), found);
  });
}

}  // namespace modlift
