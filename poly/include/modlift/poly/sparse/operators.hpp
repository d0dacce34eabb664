// The operators + - * / on sparse and dense polynomials.
//
// An operand is a polynomial, a Result that holds one or, on one side, a built-in integer. The value is a
// Result, made in the context of the first polynomial. A failed operand's error is passed on, the left one
// first, so a whole formula needs one check. Division is exact.
#pragma once

#include <array>
#include <concepts>
#include <modlift/poly/dense/dense_poly.hpp>
#include <modlift/poly/sparse/arithmetic.hpp>
#include <modlift/poly/sparse/division.hpp>
#include <type_traits>

namespace modlift {
namespace detail {

template <class T>
struct OperandTraits {};
template <class Domain>
struct OperandTraits<Poly<Domain>> {
  using Polynomial = Poly<Domain>;

  template <class Number>
  static Result<Polynomial> constant_like(const Polynomial& a, Number number) {
    return constant(a.context(), a.ring(), number);
  }
};
template <class R>
struct OperandTraits<DensePoly<R>> {
  using Polynomial = DensePoly<R>;

  template <class Number>
  static Result<Polynomial> constant_like(const Polynomial& a, Number number) {
    return from_coefficients(a.context(), a.ring(), std::array{number});
  }
};
template <class T, class E>
struct OperandTraits<Result<T, E>> : OperandTraits<T> {};

template <class T>
concept IsResult = requires(const T& result) {
  result.error();
};

template <class T>
using PolynomialOf = typename OperandTraits<T>::Polynomial;

template <class T>
concept IsOperand = std::is_class_v<PolynomialOf<T>>;

template <class A, class B>
concept AreOperands = (IsOperand<A> && std::integral<B>) ||
                      (std::integral<A> && IsOperand<B>) || std::same_as<PolynomialOf<A>, PolynomialOf<B>>;

template <class A, class B>
using OperatorResult = Result<PolynomialOf<std::conditional_t<std::integral<A>, B, A>>>;

/// Turns both operands into polynomials, and calls `call(context, a, b)`.
template <class A, class B, class Call>
OperatorResult<A, B> apply_operator(const A& a, const B& b, Call call) {
  using Outcome = OperatorResult<A, B>;
  if constexpr (IsResult<A>) {
    return a ? apply_operator(*a, b, call) : Outcome{a.error()};
  } else if constexpr (IsResult<B>) {
    return b ? apply_operator(a, *b, call) : Outcome{b.error()};
  } else if constexpr (std::integral<A>) {
    return apply_operator(OperandTraits<B>::constant_like(b, a), b, call);
  } else if constexpr (std::integral<B>) {
    return apply_operator(a, OperandTraits<A>::constant_like(a, b), call);
  } else {
    return call(a.context(), a, b);
  }
}

}  // namespace detail

template <class A, class B>
requires detail::AreOperands<A, B> detail::OperatorResult<A, B>
operator+(const A& a, const B& b) {
  return detail::apply_operator(a, b, [](auto&... operands) { return add(operands...); });
}

template <class A, class B>
requires detail::AreOperands<A, B> detail::OperatorResult<A, B>
operator-(const A& a, const B& b) {
  return detail::apply_operator(a, b, [](auto&... operands) { return subtract(operands...); });
}

template <class A, class B>
requires detail::AreOperands<A, B> detail::OperatorResult<A, B>
operator*(const A& a, const B& b) {
  return detail::apply_operator(a, b, [](auto&... operands) { return multiply(operands...); });
}

template <class A, class B>
requires detail::AreOperands<A, B> detail::OperatorResult<A, B>
operator/(const A& a, const B& b) {
  return detail::apply_operator(a, b, [](auto&... operands) { return divide(operands...); });
}

template <detail::IsOperand A>
Result<detail::PolynomialOf<A>> operator-(const A& a) {
  if constexpr (std::same_as<A, detail::PolynomialOf<A>>) {
    return negate(a.context(), a);
  } else {
    if (!a) return a.error();
    return -*a;
  }
}

}  // namespace modlift
