// What may stand beside an operator: a value, a Result that holds one, or a number.
#pragma once

#include <concepts>
#include <modlift/poly/dense/dense_poly.hpp>
#include <modlift/poly/sparse/sparse_poly.hpp>
#include <span>
#include <type_traits>

namespace modlift::detail {

/// For each kind of value: `Value`; `Part`, a lesser kind that mixes with it; `anchor`, the polynomial that
/// has its ring and context; `from`, which makes one of a number or a part; and `equals`, which compares one
/// with those.
template <class T>
struct OperandTraits {};

template <class Domain>
struct OperandTraits<Poly<Domain>> {
  using Value = Poly<Domain>;
  using Part = Value;

  static const Value& anchor(const Value& a) noexcept { return a; }
  template <class Number>
  static Result<Value> from(Context& context, const PolyRing<Domain>& ring, const Number& number) {
    return constant(context, ring, number);
  }
  template <class Number>
  static bool equals(const Value& a, const Number& number) {
    if (!has_ring(a) && a.is_zero()) return is_zero(number);
    if (!fits<ScalarsOf<Domain>>(number)) return false;
    const auto value = to_element(a.ring().scalars(), number);
    if (is_zero(value)) return a.is_zero();
    return is_scalar(a) && is_one(a.ring().scalars(), a.denominator()) && a.coefficient(0) == value;
  }
};

template <class R>
struct OperandTraits<DensePoly<R>> {
  using Value = DensePoly<R>;
  using Part = Value;

  static const Value& anchor(const Value& a) noexcept { return a; }
  template <class Number>
  static Result<Value> from(Context& context, const R& ring, const Number& number) {
    return from_coefficients(context, ring, std::span<const Number, 1>{&number, 1});
  }
  template <class Number>
  static bool equals(const Value& a, const Number& number) {
    return a.size() <= 1 && fits<R>(number) && a.coefficient(0) == to_element(a.ring(), number);
  }
};

template <class T, class E>
struct OperandTraits<Result<T, E>> : OperandTraits<T> {};

/// Specialised for another library's numbers, with a `fraction` that gives a numerator and a denominator.
template <class T>
struct ForeignNumber {};

template <class T>
concept IsForeignNumber = requires(const T& number) {
  ForeignNumber<T>::fraction(number);
};

template <class T>
concept IsNumber = IsInteger<T> || std::same_as<T, Residue<>> || IsForeignNumber<T>;

template <class T>
concept IsResult = requires(const T& result) {
  result.error();
};

template <class T>
using ValueOf = typename OperandTraits<T>::Value;

template <class T>
concept IsOperand = std::is_class_v<ValueOf<T>>;

/// Whether combining an A with a B gives A's kind of value.
template <class A, class B>
concept Absorbs = IsOperand<A> &&(IsNumber<B> || std::same_as<ValueOf<A>, ValueOf<B>> ||
                                  std::same_as<typename OperandTraits<A>::Part, ValueOf<B>>);

template <class A, class B>
concept AreOperands = Absorbs<A, B> || Absorbs<B, A>;

template <class A, class B>
using CommonValue = ValueOf<std::conditional_t<Absorbs<A, B>, A, B>>;

template <class R>
constexpr Status admit(const DensePoly<R>& /*a*/) noexcept {
  return {};
}
template <class R>
constexpr bool has_ring(const DensePoly<R>& /*a*/) noexcept {
  return true;
}

template <class T>
Status admit_operand([[maybe_unused]] const T& a) noexcept {
  if constexpr (IsResult<T>) {
    return a ? admit_operand(*a) : Status{a.error()};
  } else if constexpr (IsOperand<T>) {
    return admit(OperandTraits<T>::anchor(a));
  } else {
    return {};
  }
}

/// Needs: a Result holds a value.
template <class T>
const auto& unwrapped(const T& a) noexcept {
  if constexpr (IsResult<T>) {
    return *a;
  } else {
    return a;
  }
}

template <class T>
bool is_nought(const T& a) {
  if constexpr (IsOperand<T>) {
    return a.is_zero();
  } else if constexpr (std::same_as<T, Residue<>>) {
    return is_zero(a);
  } else {
    return a == 0;
  }
}

}  // namespace modlift::detail
