// What the front end hands to a method, and the certificate by which alone a result is accepted.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <modlift/gcd/degree_bounds.hpp>
#include <modlift/modarith/smooth_primes.hpp>
#include <modlift/poly/content.hpp>
#include <modlift/poly/division.hpp>
#include <optional>

namespace modlift::detail {

/// What a candidate claims to be, up to a constant.
enum class Role : std::uint8_t { gcd, a_cofactor, b_cofactor };

enum class Verdict : std::uint8_t {
  accepted,
  not_a_divisor,  ///< The candidate is wrong.
  below_bounds,   ///< It is a common divisor, but either it is too small or the bounds are unlucky.
};

/// The gcd's normal form, less the integer content that it has over Z.
template <class Domain>
Result<Poly<Domain>> normalise(Context& context, const Poly<Domain>& a) {
  if constexpr (IsExtension<Domain>) {
    if (!a.is_zero() && leads_with_generator(a))
      return primitive_part(context, MODLIFT_TRY(monic(context, a)));
  }
  return primitive_part(context, a);
}

/// The gcd's normal form.
template <class Domain>
Result<Poly<Domain>> normal_form(Context& context, const Poly<Domain>& a) {
  if constexpr (IsIntegers<Domain>) {
    return !a.is_zero() && is_negative(a.coefficient(0)) ? negate(context, a) : clone(context, a);
  } else {
    return normalise(context, a);
  }
}

/// The constant a / b. Needs: there is one, and `b` is not zero.
template <class Domain>
Result<Poly<Domain>> constant_ratio(Context& context, const Poly<Domain>& a, const Poly<Domain>& b) {
  const auto leading = MODLIFT_TRY(leading_coefficient(context, a));
  return divide(context, leading, MODLIFT_TRY(leading_coefficient(context, b)));
}

/// Two nonzero operands with no monomial content, and the search for their gcd up to a constant.
template <class Domain>
class Problem {
 public:
  static constexpr bool characteristic_zero = IsIntegers<ScalarsOf<Domain>>;

  Problem(Context& context, const Poly<Domain>& a, const Poly<Domain>& b, std::span<const Exponent> a_degrees,
          std::span<const Exponent> b_degrees) noexcept
      : context_(context),
        operands_{&a, &b},
        views_{view_of(terms_of(a), a_degrees), view_of(terms_of(b), b_degrees)},
        primes_(context.random.next()),
        bounds_(context),
        generator_degrees_(context) {}

  [[nodiscard]] Context& context() const noexcept { return context_; }
  [[nodiscard]] const PolyRing<Domain>& ring() const noexcept { return operands_[0]->ring(); }
  [[nodiscard]] const Poly<Domain>& operand(std::size_t i) const noexcept { return *operands_[i]; }
  [[nodiscard]] const std::array<OperandView, 2>& views() const noexcept { return views_; }
  [[nodiscard]] Symbols symbols() const noexcept {
    return {ring().variables().size(), generator_degrees_.span()};
  }
  /// Proved upper bounds on the gcd's degrees.
  [[nodiscard]] std::span<const Exponent> bounds() const noexcept { return bounds_.span(); }
  /// How many times the bounds have been drawn.
  [[nodiscard]] std::size_t attempts() const noexcept { return attempts_; }

  /// After `accepted`: the gcd in normal form, and the operands divided by it.
  std::optional<Poly<Domain>> gcd;
  std::array<std::optional<Poly<Domain>>, 2> cofactors;

  /// The coefficient ring modulo a prime, and a generator of Z_p if one was to be had for free.
  struct Reduced {
    QuotientRing<> ring;
    std::optional<Residue<>> generator;
  };

  /// In characteristic 0, each call takes a new prime.
  Result<Reduced> next_reduction() {
    if constexpr (characteristic_zero) {
      for (;;) {
        const SmoothPrime prime = draw_prime(context_, primes_);
        const PrimeField field{KnownPrime{}, prime.prime};
        auto reduced = reduce_domain(context_, ring().domain(), field);
        if (reduced) return Reduced{std::move(*reduced), field.from(prime.generator)};
        if (reduced.error().code != Errc::zero_divisor) return reduced.error();
        ++context_.counters
              .bad_primes;  // Only finitely many divide a minimal polynomial's leading coefficient.
      }
    } else {
      auto reduced = MODLIFT_TRY(reduce_domain(context_, ring().domain(), ring().scalars()));
      return Reduced{std::move(reduced), std::nullopt};
    }
  }

  /// How many primes may fail before chance is ruled out. A number of n bits has n / 49 of them as factors.
  [[nodiscard]] std::uint64_t patience() const noexcept {
    std::uint64_t bits = terms_of(operand(0)).coefficients.bits() + terms_of(operand(1)).coefficients.bits();
    for (const auto& relation : relations_of(ring().domain())) bits += relation.coefficients.bits();
    return 24 + bits * symbols().dimension() / 16;
  }

  /// Modulo p a zero divisor shows a reducible minimal polynomial. Over Q it takes one at every prime.
  Status note_zero_divisor() {
    ++context_.counters.zero_divisors;
    if (!characteristic_zero || ++zero_divisors_ > patience()) return reducible;
    return {};
  }

  /// Tightens the bounds at a new random point. If every point is bad, as in a tiny field, they stay loose.
  Status draw_bounds() {
    constexpr std::size_t most_bad_points = 8;
    const Context::PhaseScope phase{context_, Phase::bounds};
    if (attempts_++ == 0) MODLIFT_TRY(start());
    for (std::size_t bad_points = 0; bad_points < most_bad_points;) {
      auto reduced = MODLIFT_TRY(next_reduction());
      const BoundsOutcome outcome =
          MODLIFT_TRY(lower_bounds(context_, reduced.ring, symbols(), views_, bounds_.span()));
      if (outcome == BoundsOutcome::found) break;
      if (outcome == BoundsOutcome::zero_divisor) {
        MODLIFT_TRY(note_zero_divisor());
      } else {
        ++bad_points;
        ++context_.counters.bad_points;
      }
    }
    return {};
  }

  [[nodiscard]] bool bounds_equal(std::span<const Exponent> degrees) const noexcept {
    return std::equal(bounds_.begin(), bounds_.end(), degrees.begin());
  }

  /// The certificate: a polynomial that divides both operands, and whose degrees reach the bounds, is their
  /// gcd. `is_greatest` stands in for the bounds, for a method that involves no chance.
  Result<Verdict> certify(const Poly<Domain>& candidate, Role role, bool is_greatest = false) {
    const Context::PhaseScope phase{context_, Phase::check};
    const Status divides = candidate.is_zero() ? Status{not_divisible} : divide_operands(candidate, role);
    if (!divides && divides.error().code != Errc::no_result) return divides.error();
    if (divides &&
        (is_greatest || bounds_equal(MODLIFT_TRY(degrees_of(context_, terms_of(*gcd).monomials())).span()))) {
      return Verdict::accepted;
    }
    ++context_.counters.rejections;
    return divides ? Verdict::below_bounds : Verdict::not_a_divisor;
  }

 private:
  Status start() {
    MODLIFT_TRY(bounds_.resize(ring().variables().size()));
    for (std::size_t v = 0; v < bounds_.size(); ++v)
      bounds_[v] = std::min(views_[0].degrees[v], views_[1].degrees[v]);
    const auto relations = relations_of(ring().domain());
    for (std::size_t k = relations.size(); k-- > 0;)
      MODLIFT_TRY(generator_degrees_.push_back(relation_degree(relations[k])));
    return {};
  }

  Status divide_operands(const Poly<Domain>& candidate, Role role) {
    cofactors[0].reset();
    cofactors[1].reset();
    gcd = MODLIFT_TRY(normalise(context_, candidate));
    if (role != Role::gcd) {
      // The operand is candidate * quotient, and the quotient is a constant times its normal form.
      const std::size_t known = role == Role::a_cofactor ? 0 : 1;
      const auto quotient = MODLIFT_TRY(divide(context_, operand(known), *gcd));
      auto normal = MODLIFT_TRY(normalise(context_, quotient));
      cofactors[known] =
          MODLIFT_TRY(multiply(context_, *gcd, MODLIFT_TRY(constant_ratio(context_, quotient, normal))));
      gcd = std::move(normal);
    }
    const std::uint64_t work = role == Role::gcd ? std::min(operand(0).size(), operand(1).size()) : 0;
    return context_.parallel(2, 32 * work, [&](Context& local, std::size_t i) -> Status {
      if (!cofactors[i]) cofactors[i] = MODLIFT_TRY(divide(local, operand(i), *gcd));
      return {};
    });
  }

  Context& context_;
  std::array<const Poly<Domain>*, 2> operands_;
  std::array<OperandView, 2> views_;
  SmoothPrimes primes_;
  Buffer<Exponent> bounds_;
  Buffer<Exponent> generator_degrees_;
  std::size_t attempts_ = 0;
  std::uint64_t zero_divisors_ = 0;
};

}  // namespace modlift::detail
