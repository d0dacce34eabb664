// The gcd by the primitive remainder sequence, in the least code. It guesses nothing, and needs no points.
#pragma once

#include <algorithm>
#include <cstddef>
#include <modlift/gcd/front/front_end.hpp>
#include <modlift/poly/sparse/main_variable.hpp>
#include <utility>

namespace modlift::detail {

/// Euclid's algorithm in one variable, on polynomials without content. By Gauss's lemma, that and the gcd of
/// the contents, which have a variable fewer, give the gcd.
template <class Domain>
class PrimitiveSequence {
  using P = Poly<Domain>;

 public:
  /// `depth` counts the gcds that are waiting for this one.
  static Result<P> gcd(Context& context, const P& a, const P& b, std::size_t depth = 0) {
    if (a.is_zero() || b.is_zero()) return normal_form(context, a.is_zero() ? b : a);
    if (a.is_constant() || b.is_constant()) return common_constant(context, a, b);
    if (depth > most_nested_gcds) return contents_too_deep;
    PrimitiveSequence sequence{context, main_variable(a, b), depth + 1};
    P first = MODLIFT_TRY(clone(context, a));
    P second = MODLIFT_TRY(clone(context, b));
    const P content = MODLIFT_TRY(sequence.remove_content(first));
    const P common =
        MODLIFT_TRY(gcd(context, content, MODLIFT_TRY(sequence.remove_content(second)), depth + 1));
    for (; !second.is_zero(); std::swap(first, second)) {
      MODLIFT_TRY(sequence.reduce(first, second));
      MODLIFT_TRY(sequence.remove_content(first));
    }
    return normal_form(context, MODLIFT_TRY(multiply(context, first, common)));
  }

 private:
  PrimitiveSequence(Context& context, std::size_t main, std::size_t depth) noexcept
      : context_(context), main_(main), depth_(depth) {}

  /// It is kept out of line, like `reduce`, so that its numbers are not on the stack at every depth.
  [[gnu::noinline]] static Result<P> common_constant(Context& context, const P& a, const P& b) {
    return constant(context, a.ring(), MODLIFT_TRY(common_content(context, a, b)));
  }

  /// The sequence is shortest where an operand has the lowest degree.
  static std::size_t main_variable(const P& a, const P& b) noexcept {
    std::size_t main = 0;
    Exponent least = UINT32_MAX;
    for (std::size_t v = 0; v < a.ring().variables().size(); ++v) {
      const Exponent first = a.degree(v);
      const Exponent second = b.degree(v);
      if ((first | second) == 0 || std::min(first, second) >= least) continue;
      least = std::min(first, second);
      main = v;
    }
    return main;
  }

  /// Divides `a` by its content, and returns that.
  Result<P> remove_content(P& a) {
    P content{context_, a.ring()};
    MODLIFT_TRY(admit_dense_degree(context_, a.degree(main_)));
    for (Exponent e = a.degree(main_) + 1; e-- > 0 && !is_one(content);)
      content =
          MODLIFT_TRY(gcd(context_, content, MODLIFT_TRY(coefficient_in(context_, a, main_, e)), depth_));
    if (!a.is_zero()) a = MODLIFT_TRY(divide(context_, a, content));
    return content;
  }

  /// Replaces `a` by a multiple of its remainder.
  [[gnu::noinline]] Status reduce(P& a, const P& b) {
    const Exponent degree = b.degree(main_);
    const P lead = MODLIFT_TRY(leading_in(context_, b, main_));
    while (!a.is_zero() && a.degree(main_) >= degree)
      MODLIFT_TRY(eliminate_leading(context_, a, b, main_, lead, degree));
    return {};
  }

  Context& context_;
  std::size_t main_;
  std::size_t depth_;
};

struct CompactMethod {
  template <class Domain>
  static Result<bool> solve(Problem<Domain>& problem) {
    const auto found = MODLIFT_TRY(
        PrimitiveSequence<Domain>::gcd(problem.context(), problem.operand(0), problem.operand(1)));
    return MODLIFT_TRY(problem.certify(found, Role::gcd)) == Verdict::accepted;
  }
};

}  // namespace modlift::detail
