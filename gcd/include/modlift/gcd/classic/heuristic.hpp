// GCDHEU: evaluate at large integers, take one integer gcd, and read the polynomial from its digits.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/gcd/proof/candidate.hpp>
#include <modlift/poly/sparse/evaluate.hpp>
#include <optional>
#include <utility>

namespace modlift::detail {

template <class Int>
class Heuristic {
  using Z = Integers<Int>;

 public:
  Heuristic(Context& context, const PolyRing<Z>& ring, const Layout& layout) noexcept
      : context_(context), ring_(ring), layout_(layout), levels_(context) {}

  /// A guess at the gcd, which is right unless the cofactors' values share a factor that `spare_bits` cannot
  /// hold.
  Result<std::optional<Terms<Z>>> guess(const Terms<Z>& first, const Terms<Z>& second,
                                        std::uint64_t spare_bits) {
    auto a = MODLIFT_TRY(make_poly(context_, ring_, MODLIFT_TRY(clone(context_, first))));
    auto b = MODLIFT_TRY(make_poly(context_, ring_, MODLIFT_TRY(clone(context_, second))));
    for (std::size_t v = ring_.symbols(); v-- > 0;) {
      if (a.degree(v) == 0 && b.degree(v) == 0) continue;
      MODLIFT_TRY(descend(a, b, v, spare_bits));
      if (a.is_zero() || b.is_zero()) return std::nullopt;
    }
    auto value = MODLIFT_TRY(integer_gcd(context_, a.coefficient(0), b.coefficient(0)));
    std::optional gcd = MODLIFT_TRY(constant_terms(context_, ring_, std::move(value)));
    for (std::size_t k = levels_.size(); gcd && k-- > 0;) gcd = MODLIFT_TRY(ascend(*gcd, levels_[k]));
    return gcd;
  }

 private:
  /// Evaluating and reading the digits take quadratic time, and the modular methods are far faster past this
  /// size.
  static constexpr std::uint64_t most_bits = 1U << 18;

  struct Level {
    std::size_t variable;
    Exponent degree;
    Int point;
    Int content;
  };

  Status descend(Poly<Z>& a, Poly<Z>& b, std::size_t v, std::uint64_t spare_bits) {
    Int content = MODLIFT_TRY(common_content(context_, a, b));
    a = MODLIFT_TRY(primitive_part(context_, a));
    b = MODLIFT_TRY(primitive_part(context_, b));
    const auto [narrower, wider] =
        std::minmax({terms_of(a).coefficients.bits(), terms_of(b).coefficients.bits()});
    const auto [lower, higher] = std::minmax({a.degree(v), b.degree(v)});
    const std::uint64_t bits = narrower + spare_bits;
    if (wider + saturating_product(bits + 1, higher) > most_bits) {
      return Error{Errc::limit, "the numbers grow too large: past the size limit of the heuristic method"};
    }
    MODLIFT_TRY(admit_bits<Int>(context_, bits + 2));
    Int point = (Int{1} << bits) + (context_.random.next() >> (64 - std::min<std::uint64_t>(bits, 64)));
    a = MODLIFT_TRY(substitute(context_, a, v, point));
    b = MODLIFT_TRY(substitute(context_, b, v, point));
    return levels_.push_back({v, lower, std::move(point), std::move(content)});
  }

  /// Spreads each coefficient's symmetric digits over the powers of the level's variable.
  Result<std::optional<Terms<Z>>> ascend(const Terms<Z>& image, const Level& level) {
    auto exponents = MODLIFT_TRY(allocate<Exponent>(context_, ring_.symbols()));
    Terms<Z> terms{context_, layout_};
    for (std::size_t i = 0; i < image.size(); ++i) {
      image.layout.unpack(image.monomial(i), exponents.data());
      const bool negative = is_negative(image.coefficients[i]);
      for (Int rest = magnitude(image.coefficients[i]); !rest.is_zero(); ++exponents[level.variable]) {
        if (exponents[level.variable] > level.degree) return std::nullopt;
        auto step = MODLIFT_TRY(long_division(context_, rest, level.point));
        const Int digit = symmetric_residue(step.remainder, level.point);
        rest.swap(step.quotient);
        if (is_negative(digit)) rest += 1;
        MODLIFT_TRY(terms.push_exponents(exponents.data()));
        MODLIFT_TRY(terms.coefficients.push_back(negative ? -digit : digit));
      }
    }
    terms = MODLIFT_TRY(collect(context_, Z{}, terms));
    terms = MODLIFT_TRY(
        shrink_terms(context_, Z{}, terms, MODLIFT_TRY(integer_content(context_, terms, Int{0}))));
    return MODLIFT_TRY(scale_terms(context_, Z{}, terms, level.content));
  }

  Context& context_;
  const PolyRing<Z>& ring_;
  Layout layout_;
  Buffer<Level> levels_;
};

struct HeuristicMethod {
  template <class Domain>
  static constexpr Status admit() noexcept {
    if (IsIntegers<ScalarsOf<Domain>> && !IsExtension<Domain>) return {};
    return Error{Errc::unsupported, "the heuristic method works over the integers and the rationals only"};
  }

  template <class Domain>
  static Result<bool> solve(Problem<Domain>& problem);
};

template <class Domain>
Result<bool> HeuristicMethod::solve([[maybe_unused]] Problem<Domain>& problem) {
  if constexpr (static_cast<bool>(admit<Domain>())) {
    const PolyRing<ScalarsOf<Domain>> ring{problem.ring().scalars(), problem.ring().variables()};
    const Layout layout = MODLIFT_TRY(factor_layout(problem.symbols(), problem.views()));
    const std::uint64_t spare_bits = std::uint64_t{2} << std::min<std::size_t>(problem.attempts(), 32);
    auto guess = MODLIFT_TRY(Heuristic<Scalar<Domain>>{problem.context(), ring, layout}.guess(
        terms_of(problem.operand(0)), terms_of(problem.operand(1)), spare_bits));
    return guess && MODLIFT_TRY(propose(problem, std::move(*guess), Role::gcd)) == Verdict::accepted;
  } else {
    return admit<Domain>().error();
  }
}

}  // namespace modlift::detail
