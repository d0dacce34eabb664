// What the front end hands to a method, and the certificate by which alone a result is accepted.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <modlift/gcd/images/line_image.hpp>
#include <modlift/gcd/images/packed_operands.hpp>
#include <modlift/gcd/images/prime_choice.hpp>
#include <modlift/gcd/images/records.hpp>
#include <modlift/gcd/proof/degree_bounds.hpp>
#include <modlift/gcd/proof/divisibility.hpp>
#include <modlift/modarith/runtime/box.hpp>
#include <modlift/modarith/runtime/parallel.hpp>
#include <modlift/poly/products/team_quotient.hpp>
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

/// `factor` times that constant. Over Z it is a number, and takes no product of polynomials.
template <class Domain>
Result<Poly<Domain>> times_ratio(Context& context, const Poly<Domain>& factor, const Poly<Domain>& a,
                                 const Poly<Domain>& b) {
  if constexpr (IsIntegers<Domain>) {
    return rescale(context, factor, MODLIFT_TRY(long_quotient(context, a.coefficient(0), b.coefficient(0))),
                   Domain::one());
  } else {
    return multiply(context, factor, MODLIFT_TRY(constant_ratio(context, a, b)));
  }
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
  /// Those of the views, which have no generators if their coefficients are packed.
  [[nodiscard]] Symbols symbols() const noexcept {
    return views_[0].is_packed ? Symbols{ring().variables().size(), {}} : symbols_of(ring());
  }
  /// From terms in those symbols to terms of the ring. There are none if they can belong to no factor.
  Result<TermsOf<Domain>> unpack(TermsOf<Domain>&& terms) {
    if constexpr (may_pack) {
      if (packed_) return packed_->unpack(context_, terms);
    }
    return std::move(terms);
  }
  /// Proved upper bounds on the gcd's degrees.
  [[nodiscard]] std::span<const Exponent> bounds() const noexcept { return bounds_.span(); }
  /// How many times the bounds have been drawn.
  [[nodiscard]] std::size_t attempts() const noexcept { return attempts_; }

  [[nodiscard]] Wanted wanted() const noexcept { return wanted_; }
  /// How many gcds are waiting for this one.
  [[nodiscard]] std::size_t depth() const noexcept { return depth_; }
  /// How many points there are without an extension of Z_p.
  [[nodiscard]] std::uint64_t points_in_base() const noexcept {
    if constexpr (!characteristic_zero) return views_[0].is_packed ? 0 : ring().scalars().order();
    return UINT64_MAX;
  }

  /// After `accepted`: the gcd in normal form and, if they are wanted, the operands divided by it.
  std::optional<Poly<Domain>> gcd;
  std::array<std::optional<Poly<Domain>>, 2> cofactors;

  /// In characteristic 0: the coefficient ring modulo a new prime.
  Result<Reduced<PrimeField>> next_reduction() { return supply_.next(context_, ring().domain()); }

  /// Says whether each rank will read only its own parts of the operands.
  void keep_to_own_terms([[maybe_unused]] bool only) noexcept {
    if constexpr (CanBeLong<Scalar<Domain>>) {
      if (residues_) residues_->keep_to_own_terms(only);
    }
  }

  /// Returns `visit(reduced)`: modulo a new prime or, in characteristic p, over a field of enough points.
  /// Each failed attempt multiplies that `count`. One variable needs no points.
  template <class Visit>
  auto with_points(PointCount count, Visit visit) -> decltype(visit(std::declval<Reduced<PrimeField>&>())) {
    if constexpr (characteristic_zero) {
      auto reduced = next_reduction();
      if (!reduced) return reduced.error();
      return visit(*reduced);
    } else {
      const std::size_t failures = std::min<std::size_t>(attempts_ - 1, 15);
      count = {saturating_product(count.least, std::uint64_t{1} << 4 * failures),
               saturating_product(count.ample, std::uint64_t{1} << 2 * failures)};
      if (variables() == 1) count = {};
      if constexpr (may_pack) {
        if (packed_) {
          const std::uint64_t order =
              packed_->field().order() >= count.least ? 0 : count.in_extension(ring().scalars().order());
          if (!MODLIFT_TRY(packed_->enlarge(context_, ring().domain(), order))) return reducible;
          Reduced<GaloisField> reduced{{context_, packed_->field()}, packed_->field().generator()};
          return visit(reduced);
        }
      }
      return supply_.visit(context_, ring().domain(), count, attempts_ == 1, visit);
    }
  }

  /// How many primes may fail before chance is ruled out.
  [[nodiscard]] static constexpr std::uint64_t patience() noexcept { return PrimeSource::patience; }

  /// A minimal polynomial can split modulo a prime, or over an extension of Z_p, without being reducible.
  /// Over Q it takes a zero divisor at every prime to call it so. Modulo p the ring is put to a test.
  Status note_zero_divisor() {
    ++context_.counters.zero_divisors;
    ++zero_divisors_;
    distrust_primes();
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
    if (outcome != ImageOutcome::done && outcome != ImageOutcome::too_long) distrust_primes();
    if (outcome == ImageOutcome::bad_prime) ++counters.bad_primes;
    if (outcome == ImageOutcome::unlucky_point) ++counters.unlucky_points;
    if (outcome == ImageOutcome::early_stop) ++counters.early_stops;
    return outcome == ImageOutcome::zero_divisor ? note_zero_divisor() : Status{};
  }

  /// Tightens the bounds at a new random point. If every point that it tries is bad, they stay loose.
  Status draw_bounds() {
    if (attempts_++ == 0) {
      MODLIFT_TRY(start());
    } else {
      distrust_primes();
    }
    if (attempts_ > most_packed_attempts) stop_packing();
    return tighten_bounds(1);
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
    distrust_primes();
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

  /// For operands in one variable, the image that gave the bound. It is handed over once.
  Box<LineImage> release_line_image() noexcept { return std::move(line_); }

  /// In characteristic p that image is no guess, but Euclid's algorithm on the operands themselves. So it is
  /// divided into them only for the cofactors.
  Result<Verdict> certify_line(TermsOf<Domain>&& image) requires(!characteristic_zero) {
    auto exact = MODLIFT_TRY(make_poly(context_, ring(), MODLIFT_TRY(unpack(std::move(image)))));
    if (wanted_ == Wanted::cofactors) return certify(exact, Role::gcd);
    gcd = std::move(exact);
    return Verdict::accepted;
  }

 private:
  static constexpr bool may_pack = !small_code && !characteristic_zero && IsExtension<Domain>;
  static constexpr bool may_share = IsOnWords<ScalarsOf<Domain>> && !IsExtension<Domain>;
  static constexpr std::uint64_t work_per_dividend_term = 16;
  /// The largest field that holds the packed coefficients may have too few points.
  static constexpr std::size_t most_packed_attempts = 3;

  Status start() {
    MODLIFT_TRY(bounds_.resize(ring().variables().size()));
    for (std::size_t v = 0; v < bounds_.size(); ++v)
      bounds_[v] = std::min(views_[0].degrees[v], views_[1].degrees[v]);

    if constexpr (may_pack) {
      if (PackedOperands::pays(ring().scalars().order(), symbols(), views_)) return start_packing();
    } else if constexpr (CanBeLong<Scalar<Domain>>) {
      const auto& a = terms_of(operand(0)).coefficients;
      const auto& b = terms_of(operand(1)).coefficients;
      if (ResidueTable::pays(a, b)) {
        residues_ = MODLIFT_TRY(make_box<ResidueTable>(context_, context_, views_, a, b));
        supply_.draw_through(*residues_);
      }
    }
    return {};
  }

  /// A reducible minimal polynomial has no embedding, and is left to the general path to report.
  Status start_packing() {
    auto packed = MODLIFT_TRY(
        make_box<PackedOperands>(context_, context_, symbols(), terms_of(operand(0)), terms_of(operand(1))));
    const PointCount count = variables() == 1 ? PointCount{} : points_for_bounds(1);
    if (!MODLIFT_TRY(
            packed->enlarge(context_, ring().domain(), count.in_extension(ring().scalars().order()))))
      return {};
    packed_ = std::move(packed);
    for (std::size_t i = 0; i < 2; ++i) views_[i] = packed_->view(i, views_[i].degrees);
    return {};
  }

  void stop_packing() noexcept {
    if constexpr (may_pack) {
      packed_ = {};
      for (std::size_t i = 0; i < 2; ++i) views_[i] = view_of(terms_of(operand(i)), views_[i].degrees);
    }
  }

  void distrust_primes() noexcept {
    if constexpr (characteristic_zero) supply_.note_failure();
  }

  [[nodiscard]] std::size_t variables() const noexcept {
    std::size_t count = 0;
    for (std::size_t v = 0; v < bounds_.size(); ++v)
      count += static_cast<std::size_t>(higher_degree(views_, v) != 0);
    return count;
  }

  /// In a field of q points, about one image in q has too high a degree.
  [[nodiscard]] PointCount points_for_bounds(std::uint64_t caution) const noexcept {
    return {4 * caution * variables(), 16 * caution * variables()};
  }

  /// Whether the operands' images are dense arrays of words, in one variable.
  [[nodiscard]] bool is_line() const noexcept {
    return variables() == 1 && symbols().generator_degrees.empty() && largest(bounds()) != 0 &&
           !lacunary_operand(context_, views_, bounds_.size());
  }

  template <FiniteField F>
  Result<BoundsOutcome> take_line_image(const F& field) {
    Exponent& bound = *std::max_element(bounds_.begin(), bounds_.end());
    const auto v = static_cast<std::size_t>(&bound - bounds_.data());
    auto image = MODLIFT_TRY(line_image(context_, field, symbols(), views_, v));
    if (!image) return BoundsOutcome::bad_point;
    bound = std::min(bound, image->empty() ? 0 : image->layout.field(v)(image->monomial(0)));
    line_ = MODLIFT_TRY(make_box<LineImage>(context_, prime_field_of(field), std::move(*image)));
    return BoundsOutcome::found;
  }

  Status tighten_bounds(std::uint64_t caution) {
    constexpr std::size_t most_bad_points = 8;
    const PhaseScope phase{context_, Phase::bounds};
    for (std::size_t bad_points = 0; bad_points < most_bad_points;) {
      const BoundsOutcome outcome = MODLIFT_TRY(with_points(points_for_bounds(caution), [&](auto& reduced) {
        if constexpr (!small_code) {
          if (is_line()) return take_line_image(reduced.ring.field());
        }
        return lower_bounds(context_, reduced.ring, symbols(), views_, bounds_.span());
      }));
      if (outcome == BoundsOutcome::found) break;
      distrust_primes();
      if (outcome == BoundsOutcome::zero_divisor) MODLIFT_TRY(note_zero_divisor());
      if (outcome == BoundsOutcome::bad_point) ++context_.counters.bad_points;
      if (outcome == BoundsOutcome::bad_point || !characteristic_zero) ++bad_points;
    }
    return {};
  }

  Result<Verdict> judge_degrees() {
    const auto degrees = MODLIFT_TRY(degrees_in(context_, *gcd));
    if constexpr (!characteristic_zero) {
      // In a small field the bounds are the likelier fault, and new ones cost less than a new candidate.
      for (const std::uint64_t caution : {1U, 16U}) {
        if (!bounds_equal(degrees.span())) MODLIFT_TRY(tighten_bounds(caution));
      }
    }
    if (bounds_equal(degrees.span())) return Verdict::accepted;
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
      const auto quotient = MODLIFT_TRY(divide_operand(context_, known));
      auto normal = MODLIFT_TRY(normalise(context_, quotient));
      cofactors[known] = MODLIFT_TRY(times_ratio(context_, *gcd, quotient, normal));
      gcd = std::move(normal);
    }
    const auto divide_one = [&](Context& local, std::size_t i) -> Status {
      if (cofactors[i]) return {};
      if constexpr (!small_code) {
        if (wanted_ == Wanted::gcd && !is_shared(local, i)) return check_multiple(local, operand(i), *gcd);
      }
      cofactors[i] = MODLIFT_TRY(divide_operand(local, i));
      return {};
    };
    const bool side_by_side = role == Role::gcd && !is_shared(context_, 0) && !is_shared(context_, 1);
    const std::uint64_t terms = side_by_side ? std::min(operand(0).size(), operand(1).size()) : 0;
    return parallel_rounds(context_, 2, work_per_dividend_term * terms, divide_one);
  }

  /// Whether the ranks share the division of an operand.
  [[nodiscard]] bool is_shared(const Context& context, std::size_t i) const noexcept {
    return may_share && ranks_for(context, work_per_dividend_term * operand(i).size()) > 1;
  }

  /// An operand over `gcd`, which is its own primitive part.
  MODLIFT_DETAIL_VANISHES Result<Poly<Domain>> divide_operand(Context& context, std::size_t i) const {
    if constexpr (may_share) {
      if (is_shared(context, i)) {
        auto terms = MODLIFT_TRY(quotient_on_team(context, ring().scalars(), terms_of(operand(i)),
                                                  views_[i].degrees, terms_of(*gcd)));
        if (terms) return make_fraction(context, ring(), std::move(*terms), operand(i).denominator());
      }
    }
    return divide(context, operand(i), *gcd);
  }

  Context& context_;
  std::array<const Poly<Domain>*, 2> operands_;
  Operands views_;
  std::conditional_t<characteristic_zero, PrimeSupply, PointSupply> supply_;
  [[no_unique_address]] std::conditional_t<may_pack, Box<PackedOperands>, std::false_type> packed_;
  [[no_unique_address]] std::conditional_t<CanBeLong<Scalar<Domain>>, Box<ResidueTable>, std::false_type>
      residues_;
  Box<LineImage> line_;
  Buffer<Exponent> bounds_;
  std::size_t depth_;
  Wanted wanted_;
  std::size_t attempts_ = 0;
  std::uint64_t zero_divisors_ = 0;
};

}  // namespace modlift::detail
