// Multiplication and exact division of terms: the choice of a method, and denominators.
#pragma once

#include <cstddef>
#include <cstdint>
#include <modlift/modarith/primes/prime_field.hpp>
#include <modlift/modarith/runtime/box.hpp>
#include <modlift/poly/products/job_layout.hpp>
#include <modlift/poly/products/quotient_search.hpp>
#include <modlift/poly/terms/linear.hpp>
#include <modlift/poly/terms/term_residues.hpp>
#include <span>
#include <utility>

namespace modlift::detail {

enum class Operation : std::uint8_t { multiply, divide, divide_with_fractions };

/// An exact division over Z or Q stays exact modulo a prime that divides no leading coefficient. So
/// Errc::no_result from here is a proof, and a success says nothing.
template <class S>
Status divide_modulo_a_prime(Context& context, const SweepJob<S>& job) {
  Random random = context.random;  // A copy, so that a division does not change the choices of a later gcd.
  std::uint64_t prime = 0;
  while (!is_prime(prime)) prime = random.next() >> 24 | std::uint64_t{1} << 39 | 1;
  const PrimeField field = known_field(context, prime);
  bool leads = true;
  const auto image_of = [&](const Terms<S>& terms) -> Result<Terms<PrimeField>> {
    auto image = MODLIFT_TRY(terms_modulo(context, field, terms));
    leads = leads && !image.empty() && image.layout.compare(image.monomial(0), terms.monomial(0)) == 0;
    return image;
  };
  const auto dividend = MODLIFT_TRY(image_of(*job.first));
  const auto divisor = MODLIFT_TRY(image_of(*job.second));
  Buffer<Terms<PrimeField>> relations{context};
  Buffer<Monomials> monomials{context};
  for (const Terms<S>& relation : job.relations) {
    MODLIFT_TRY(relations.push_back(MODLIFT_TRY(image_of(relation))));
    MODLIFT_TRY(monomials.push_back(relations.back().monomials()));
  }
  if (!leads) return {};
  Obstacle<PrimeField> none{Coefficients<PrimeField>{context}};
  SweepJob<PrimeField> image{job.shape, nullptr, nullptr, relations.span(), &none};
  image.shape.relations = monomials.span();
  image.set_operands(dividend, divisor);
  Terms<PrimeField> quotient{context, dividend.layout};
  return fast_quotient(context, field, image, quotient);
}

/// The coefficients of a quotient that does not exist can grow without end, and the sums for one that does
/// seldom pass this width.
template <class S>
std::uint64_t usual_quotient_bits(const SweepJob<S>& job) noexcept {
  constexpr std::uint64_t usual_growth = 128;
  return expected_bits(job) * 5 / 4 + usual_growth;
}

/// One call of `combine_terms`.
template <class S>
class Combination {
 public:
  Combination(Context& context, const S& ring, Operation operation)
      : context_(context),
        ring_(ring),
        operation_(operation),
        layout_(context),
        result_{Terms<S>{Layout{}}, ring.one()} {}

  /// Where fractions are allowed, an inexact step restarts the work with a larger denominator.
  Result<ScaledTerms<S>> run(const Terms<S>& a, const Terms<S>& b, std::span<const Terms<S>> relations) {
    MODLIFT_TRY(layout_.lay_out(a, b, operation_ != Operation::multiply, relations));
    for (;;) {
      const Status status = attempt(layout_.job);
      if (status) return std::move(result_);
      if (layout_.job.obstacle->reducer == nullptr || operation_ == Operation::divide) return status.error();
      if constexpr (IsIntegers<S>) MODLIFT_TRY(widen_denominator(layout_.job));
    }
  }

 private:
  Status attempt(SweepJob<S>& job) {
    result_.terms = {context_, job.first->layout};
    if constexpr (!IsOnWords<S>) {
      return plain_sweep(context_, ring_, job, result_.terms);
    } else if (operation_ == Operation::multiply) {
      return fast_product(context_, ring_, job, result_.terms);
    } else {
      if constexpr (IsIntegers<S>) job.most_bits = tested_ ? UINT64_MAX : usual_quotient_bits(job);
      const Status status = fast_quotient(context_, ring_, job, result_.terms);
      if (tested_ || !was_too_narrow(status)) return status;
      MODLIFT_TRY(test_once(job));
      return attempt(job);
    }
  }

  /// Turns down most inexact divisions before they grow costly.
  Status test_once([[maybe_unused]] const SweepJob<S>& job) {
    if (std::exchange(tested_, true)) return {};
    if constexpr (IsIntegersOnWords<S>) {
      result_.terms = {context_, job.first->layout};
      if (const Status status = divide_modulo_a_prime(context_, job); !lacks_memory(status)) return status;
    }
    return {};
  }

  /// Scales the first operand by a factor that gets a sweep past where it stopped.
  [[gnu::noinline]] Status widen_denominator(const SweepJob<S>& job) {
    const Terms<S>* const reducer = std::exchange(job.obstacle->reducer, nullptr);
    Element<S>& denominator = result_.denominator;
    Element<S> factor;
    if (job.relations.empty()) {
      // By Gauss's lemma, a quotient over Q by a primitive divisor is one over Z.
      if (denominator != 1) return not_divisible;
      factor = MODLIFT_TRY(integer_content(context_, *job.second, Element<S>{0}));
      if (factor == 1) return not_divisible;
    } else {
      // The least factor that serves, times the denominator so far, so that there are few restarts.
      if (job.shape.is_division && denominator != 1) MODLIFT_TRY(test_once(job));
      factor = MODLIFT_TRY(
          missing_factor(context_, job.obstacle->dividend[0], magnitude(reducer->coefficients[0])));
      factor = MODLIFT_TRY(scalar_product(context_, ring_, denominator, factor));
    }
    denominator = MODLIFT_TRY(scalar_product(context_, ring_, denominator, factor));
    layout_.replace_first(MODLIFT_TRY(scale_terms(context_, ring_, *job.first, factor)));
    return {};
  }

  Context& context_;
  const S& ring_;
  Operation operation_;
  bool tested_ = false;
  JobLayout<S> layout_;
  ScaledTerms<S> result_;
};

/// a * b or a / b, reduced by `relations`, of which the k-th is in the last k + 1 variables. A division
/// that leaves a remainder is Errc::no_result. The denominator need not be the least.
/// Needs: `a` and `b` are not zero, and a divisor's leading term has no generator.
template <class S>
Result<ScaledTerms<S>> combine_terms(Context& context, const S& ring, Operation operation, const Terms<S>& a,
                                     const Terms<S>& b, std::span<const Terms<S>> relations) {
  if constexpr (small_code) {
    return MODLIFT_TRY(make_box<Combination<S>>(context, context, ring, operation))->run(a, b, relations);
  } else {
    return Combination<S>{context, ring, operation}.run(a, b, relations);
  }
}

}  // namespace modlift::detail
