// The operators + - * / and their assignments, on polynomials and fractions.
//
// The outcome is a Result, made in the context of the first operand that has one. A failed operand's error is
// passed on, the left one first, so a whole formula needs one check. Polynomials divide exactly.
#pragma once

#include <concepts>
#include <cstdint>
#include <modlift/modarith/runtime/visit.hpp>
#include <modlift/poly/sparse/arithmetic.hpp>
#include <modlift/poly/sparse/division.hpp>
#include <modlift/poly/sparse/operands.hpp>
#include <type_traits>

namespace modlift {
namespace detail {

enum class Operator : std::uint8_t { add, subtract, multiply, divide };

template <class Value, class Ring, class T>
Result<Value> promote(Context& context, const Ring& ring, const T& lesser) {
  if constexpr (IsForeignNumber<T>) {
    const auto parts = MODLIFT_TRY(ForeignNumber<T>::fraction(lesser));
    const auto numerator = MODLIFT_TRY(promote<Value>(context, ring, parts.numerator));
    return divide(context, numerator, MODLIFT_TRY(promote<Value>(context, ring, parts.denominator)));
  } else {
    return OperandTraits<Value>::from(context, ring, lesser);
  }
}

template <Operator Op, class Value, class Ring, class A, class B>
Result<Value> operate(Context& context, const Ring& ring, const A& a, const B& b) {
  if constexpr (!std::same_as<A, Value>) {
    return operate<Op, Value>(context, ring, MODLIFT_TRY(promote<Value>(context, ring, a)), b);
  } else if constexpr (!std::same_as<B, Value>) {
    return operate<Op, Value>(context, ring, a, MODLIFT_TRY(promote<Value>(context, ring, b)));
  } else if constexpr (Op == Operator::add) {
    return add(context, a, b);
  } else if constexpr (Op == Operator::subtract) {
    return subtract(context, a, b);
  } else if constexpr (Op == Operator::multiply) {
    return multiply(context, a, b);
  } else {
    return divide(context, a, b);
  }
}

/// The first operand, if it is a value that has a ring, and otherwise the second, if it is a value.
template <class A, class B>
const auto& anchor_of(const A& a, const B& b) noexcept {
  if constexpr (!IsOperand<A>) {
    return OperandTraits<B>::anchor(b);
  } else if constexpr (!IsOperand<B>) {
    return OperandTraits<A>::anchor(a);
  } else {
    return has_ring(OperandTraits<A>::anchor(a)) ? OperandTraits<A>::anchor(a) : OperandTraits<B>::anchor(b);
  }
}

/// With no ring to work in, the only outcome is zero.
template <Operator Op, class Value, class A, class B>
Result<Value> operate_without_ring(const A& a, const B& b) {
  if (Op == Operator::divide && is_nought(b)) return division_by_zero;
  if constexpr (std::copyable<Value>) {
    const Value* value = nullptr;
    if constexpr (std::same_as<A, Value>) value = &a;
    if constexpr (std::same_as<B, Value>) value = &b;
    const bool scales = Op == Operator::multiply || Op == Operator::divide;
    if (value->is_zero() && (scales || (is_nought(a) && is_nought(b)))) return *value;
  }
  return no_ring;
}

template <Operator Op, class A, class B>
Result<CommonValue<A, B>> apply_operator(const A& a, const B& b) {
  using Value = CommonValue<A, B>;
  MODLIFT_TRY(admit_operand(a));
  MODLIFT_TRY(admit_operand(b));
  const auto& left = unwrapped(a);
  const auto& right = unwrapped(b);
  const auto& anchor = anchor_of(left, right);
  if (!has_ring(anchor)) return operate_without_ring<Op, Value>(left, right);
  return work_in(anchor.context(),
                 [&](Context& context) { return operate<Op, Value>(context, anchor.ring(), left, right); });
}

template <class A, class B>
concept TakesOutcome = Absorbs<A, B> && std::is_assignable_v<A&, Result<ValueOf<A>>>;

}  // namespace detail

template <class A, class B>
requires detail::AreOperands<A, B> Result<detail::CommonValue<A, B>>
operator+(const A& a, const B& b) { return detail::apply_operator<detail::Operator::add>(a, b); }

template <class A, class B>
requires detail::AreOperands<A, B> Result<detail::CommonValue<A, B>>
operator-(const A& a, const B& b) { return detail::apply_operator<detail::Operator::subtract>(a, b); }

template <class A, class B>
requires detail::AreOperands<A, B> Result<detail::CommonValue<A, B>>
operator*(const A& a, const B& b) { return detail::apply_operator<detail::Operator::multiply>(a, b); }

template <class A, class B>
requires detail::AreOperands<A, B> Result<detail::CommonValue<A, B>>
operator/(const A& a, const B& b) { return detail::apply_operator<detail::Operator::divide>(a, b); }

template <class A, class B>
requires detail::TakesOutcome<A, B> A& operator+=(A& a, const B& b) { return a = a + b; }

template <class A, class B>
requires detail::TakesOutcome<A, B> A& operator-=(A& a, const B& b) { return a = a - b; }

template <class A, class B>
requires detail::TakesOutcome<A, B> A& operator*=(A& a, const B& b) { return a = a * b; }

template <class A, class B>
requires detail::TakesOutcome<A, B> A& operator/=(A& a, const B& b) { return a = a / b; }

template <detail::IsOperand A>
Result<detail::ValueOf<A>> operator-(const A& a) {
  using namespace detail;
  MODLIFT_TRY(admit_operand(a));
  const ValueOf<A>& value = unwrapped(a);
  if (!has_ring(OperandTraits<A>::anchor(value)))
    return operate_without_ring<Operator::subtract, ValueOf<A>>(0, value);
  return work_in(value.context(), [&](Context& context) { return negate(context, value); });
}

}  // namespace modlift
