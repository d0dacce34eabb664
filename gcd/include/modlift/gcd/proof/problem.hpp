// What the front end hands to a method, and the certificate by which alone a result is accepted.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <modlift/gcd/images/prime_choice.hpp>
#include <modlift/gcd/images/records.hpp>
#include <modlift/gcd/proof/degree_bounds.hpp>
#include <modlift/gcd/proof/divisibility.hpp>
#include <modlift/modarith/runtime/parallel.hpp>
#include <modlift/poly/sparse/content.hpp>
#include <modlift/poly/sparse/division.hpp>
#include <optional>
#include <span>
#include <type_traits>
#include <utility>

namespace modlift::detail {

enum class Wanted : std::uint8_t { gcd, cofactors };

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
          std::span<const Exponent> b_degrees, Wanted wanted, std::size_t depth) noexcept
      : context_(context),
        operands_{&a, &b},
        views_{view_of(terms_of(a), a_degrees), view_of(terms_of(b), b_degrees)},
        supply_(context),
        bounds_(context),
        depth_(depth),
        wanted_(wanted) {}

  [[nodiscard]] Context& context() const noexcept { return context_; }
  [[nodiscard]] const PolyRing<Domain>& ring() const noexcept { return operands_[0]->ring(); }
  [[nodiscard]] const Poly<Domain>& operand(std::size_t i) const noexcept { return *operands_[i]; }
  [[nodiscard]] const Operands& views() const noexcept { return views_; }
  [[nodiscard]] Symbols symbols() const noexcept { return symbols_of(ring()); }
  /// Proved upper bounds on the gcd's degrees.
  [[nodiscard]] std::span<const Exponent> bounds() const noexcept { return bounds_.span(); }
  /// How many times the bounds have been drawn.
  [[nodiscard]] std::size_t attempts() const noexcept { return attempts_; }

  /// How many gcds are waiting for this one.
  [[nodiscard]] std::size_t depth() const noexcept { return depth_; }
  /// How many points there are without an extension of Z_p.
  [[nodiscard]] std::uint64_t points_in_base() const noexcept {
    if constexpr (!characteristic_zero) return ring().scalars().order();
    return UINT64_MAX;
  }

  /// After `accepted`: the gcd in normal form and, if they are wanted, the operands divided by it.
  std::optional<Poly<Domain>> gcd;
  std::array<std::optional<Poly<Domain>>, 2> cofactors;

  /// In characteristic 0: the coefficient ring modulo a new prime.
  Result<Reduced<PrimeField>> next_reduction() { return supply_.next(context_, ring().domain()); }

  /// Returns `visit(reduced)`: modulo a new prime or, in characteristic p, over a field of enough points.
  /// The degrees add to that `count`, and so does each failed attempt.
  template <class Visit>
  auto with_points(PointCount count, Visit visit) -> decltype(visit(std::declval<Reduced<PrimeField>&>())) {
    if constexpr (characteristic_zero) {
      auto reduced = MODLIFT_TRY(next_reduction());
      return visit(reduced);
    } else {
      constexpr std::uint32_t bits_per_attempt = 4;
      std::uint64_t needed = count.least;
      std::size_t variables = 0;
      for (std::size_t v = 0; v < bounds_.size(); ++v) {
        if (higher_degree(views_, v) == 0) continue;
        ++variables;
        needed += (16 + 2 * std::uint64_t{higher_degree(views_, v)}) * symbols().dimension();
      }
      count.least = variables == 1 ? 0
                                   : saturating_product(needed, std::uint64_t{1} << std::min<std::size_t>(
                                                                    bits_per_attempt * (attempts_ - 1), 63));
      return supply_.visit(context_, ring().domain(), count, visit);
    }
  }

  /// How many primes may fail before chance is ruled out. A number of n bits has n / 49 of them as factors.
  [[nodiscard]] std::uint64_t patience() const noexcept {
    std::uint64_t bits = terms_of(operand(0)).coefficients.bits() + terms_of(operand(1)).coefficients.bits();
    for (const auto& relation : relations_of(ring().domain())) bits += relation.coefficients.bits();
    return 24 + bits * symbols().dimension() / 16;
  }

  /// A minimal polynomial can split modulo a prime, or over an extension of Z_p, without being reducible.
  /// Over Q it takes a zero divisor at every prime to call it so. Modulo p the ring is put to a test.
  Status note_zero_divisor() {
    ++context_.counters.zero_divisors;
    ++zero_divisors_;
    if constexpr (characteristic_zero) {
      if (zero_divisors_ > patience()) return reducible;
    } else if (zero_divisors_ == 1) {
      auto coefficients = MODLIFT_TRY(reduce_domain(context_, ring().domain(), ring().scalars()));
      if (!MODLIFT_TRY(coefficients.is_field(context_))) return reducible;
    }
    return {};
  }

  /// Adds an outcome to the counter of its kind.
  Status count_failure(ImageOutcome outcome) {
    Counters& counters = context_.counters;
    if (outcome == ImageOutcome::bad_prime) ++counters.bad_primes;
    if (outcome == ImageOutcome::unlucky_point) ++counters.unlucky_points;
    if (outcome == ImageOutcome::early_stop) ++counters.early_stops;
    return outcome == ImageOutcome::zero_divisor ? note_zero_divisor() : Status{};
  }

  /// Tightens the bounds at a new random point. If every point that it tries is bad, they stay loose.
  Status draw_bounds() {
    constexpr std::size_t most_bad_points = 8;
    const PhaseScope phase{context_, Phase::bounds};
    if (attempts_++ == 0) MODLIFT_TRY(start());
    for (std::size_t bad_points = 0; bad_points < most_bad_points;) {
      const BoundsOutcome outcome = MODLIFT_TRY(with_points({}, [&](auto& reduced) {
        return lower_bounds(context_, reduced.ring, symbols(), views_, bounds_.span());
      }));
      if (outcome == BoundsOutcome::found) break;
      if (outcome == BoundsOutcome::zero_divisor) MODLIFT_TRY(note_zero_divisor());
      if (outcome == BoundsOutcome::bad_point) ++context_.counters.bad_points;
      if (outcome == BoundsOutcome::bad_point || !characteristic_zero) ++bad_points;
    }
    return {};
  }

  [[nodiscard]] bool bounds_equal(std::span<const Exponent> degrees) const noexcept {
    return std::equal(bounds_.begin(), bounds_.end(), degrees.begin());
  }

  /// The certificate: a polynomial that divides both operands, and whose degrees reach the bounds, is their
  /// gcd.
  Result<Verdict> certify(const Poly<Domain>& candidate, Role role) {
    const PhaseScope phase{context_, Phase::check};
    const Status divides = candidate.is_zero() ? Status{not_divisible} : divide_operands(candidate, role);
    if (divides) return judge_degrees();
    if (divides.error().code != Errc::no_result) return divides.error();
    ++context_.counters.rejections;
    return Verdict::not_a_divisor;
  }

  /// The same certificate without the divisions, for a method that has proved each operand's terms to be
  /// `common` times its quotient. Needs: over Z, `common` is primitive.
  Result<Verdict> certify_products(TermsOf<Domain> common, TermsOf<Domain> a_quotient,
                                   TermsOf<Domain> b_quotient) {
    const PhaseScope phase{context_, Phase::check};
    const auto divisor = MODLIFT_TRY(make_poly(context_, ring(), std::move(common)));
    gcd = MODLIFT_TRY(normalise(context_, divisor));
    const auto unit = MODLIFT_TRY(constant_ratio(context_, divisor, *gcd));
    const bool is_normal = unit == MODLIFT_TRY(constant(context_, ring(), 1));
    for (std::size_t i = 0; i < 2; ++i) {
      cofactors[i] = MODLIFT_TRY(make_fraction(context_, ring(), std::move(i == 0 ? a_quotient : b_quotient),
                                               operand(i).denominator()));
      if (!is_normal) cofactors[i] = MODLIFT_TRY(multiply(context_, *cofactors[i], unit));
    }
    return judge_degrees();
  }

 private:
  Status start() {
    MODLIFT_TRY(bounds_.resize(ring().variables().size()));
    for (std::size_t v = 0; v < bounds_.size(); ++v)
      bounds_[v] = std::min(views_[0].degrees[v], views_[1].degrees[v]);

    return {};
  }

  Result<Verdict> judge_degrees() {
    if (bounds_equal(MODLIFT_TRY(degrees_in(context_, *gcd)).span())) return Verdict::accepted;
    ++context_.counters.rejections;
    return Verdict::below_bounds;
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
    return parallel(context_, 2, 32 * work, [&](Context& local, std::size_t i) -> Status {
      if (cofactors[i]) return {};
      if constexpr (!small_code) {
        if (wanted_ == Wanted::gcd) return check_multiple(local, operand(i), *gcd);
      }
      cofactors[i] = MODLIFT_TRY(divide(local, operand(i), *gcd));
      return {};
    });
  }

  Context& context_;
  std::array<const Poly<Domain>*, 2> operands_;
  Operands views_;
  std::conditional_t<characteristic_zero, PrimeSupply, PointSupply> supply_;
  Buffer<Exponent> bounds_;
  std::size_t depth_;
  Wanted wanted_;
  std::size_t attempts_ = 0;
  std::uint64_t zero_divisors_ = 0;
};

}  // namespace modlift::detail
