// The multivariate lift from p to p^k.
#pragma once

#include <cstddef>
#include <cstdint>
#include <modlift/hensel/diophant/digit_solver.hpp>
#include <modlift/hensel/lift/factor_digits.hpp>
#include <modlift/hensel/lift/multivariate_lift.hpp>
#include <modlift/hensel/start/operand_checks.hpp>
#include <modlift/modarith/rings/precision.hpp>
#include <utility>

namespace modlift::detail {

/// Factors that are coprime modulo p have at most one lift, up to units. So without leading coefficients,
/// all that is left to find is where the content goes that the polynomial has modulo p.
template <class Int, std::same_as<PrimeField> F = PrimeField>
class ResidueLift {
  using Z = Integers<Int>;
  using Digits = FactorDigits<F>;

 public:
  /// Needs: the images are valid for each polynomial that is to be lifted.
  ResidueLift(Context& context, const ReducedPoint& point, const ImageList<F>& images, std::uint32_t power,
              LiftMethod method)
      : context_(context),
        point_(point),
        images_(images),
        power_(power),
        method_(method),
        sparse_(context, point.ring()) {}

  /// Factors of `a` modulo p^k. Needs: `leading` is empty, or multiplies to the leading coefficient.
  Result<Polys<Z>> run(const Poly<Z>& a, PolySpan<Z> leading) {
    if (!leading.empty()) return lift_with(a, leading);
    auto primitive = MODLIFT_TRY(lift_modulo_p(a, {}));
    const auto first = primitive[0];
    const auto part =
        MODLIFT_TRY(without_content(context_, first, main(), MethodRef<F>{method::automatic}, 0));
    primitive[0] = MODLIFT_TRY(primitive_part(context_, part));
    const auto content = MODLIFT_TRY(divide(context_, first, primitive[0]));
    for (std::size_t holder = 0; holder < primitive.size(); ++holder) {
      auto factors = lift_sharing(a, primitive, content, holder);
      if (factors || factors.error().code != Errc::no_result || content.is_constant()) return factors;
    }
    // If any leading coefficients serve, then so does the whole one for each factor.
    const auto imposed = MODLIFT_TRY(impose_leading(context_, a, main(), images_.size()));
    MODLIFT_TRY(lift_with(imposed.first, imposed.second.span()));
    return Error{
        Errc::bad_input,
        "the leading coefficients cannot be worked out from the content modulo the prime: give them"};
  }

 private:
  [[nodiscard]] std::size_t main() const noexcept { return point_.at().main; }

  Result<Polys<F>> lift_modulo_p(const Poly<Z>& a, PolySpan<Z> leading) {
    const auto reduced = MODLIFT_TRY(reduce_polys(context_, point_.ring(), leading));
    return lift_modulo<F>(context_, MODLIFT_TRY(reduce_poly(context_, point_.ring(), a)), point_.at(),
                          images_, reduced.span(), method_);
  }

  Result<Polys<Z>> lift_with(const Poly<Z>& a, PolySpan<Z> leading) {
    const auto residues = MODLIFT_TRY(lift_modulo_p(a, leading));
    Digits digits{context_, sparse_, residues.span(), point_.at(), method_, 0, Digits::Leading::fixed};
    return lift_digits(a, residues, leading, digits);
  }

  /// The holder starts with all the content. Each irreducible factor of it that another factor turns out to
  /// need goes there, with its whole multiplicity.
  Result<Polys<Z>> lift_sharing(const Poly<Z>& a, const Polys<F>& primitive, const Poly<F>& content,
                                std::size_t holder) {
    auto residues = MODLIFT_TRY(clone_all(context_, primitive.span()));
    auto spare = content;
    for (bool has_shared = true; has_shared;) {
      residues[holder] = MODLIFT_TRY(multiply(context_, primitive[holder], spare));
      Digits digits{context_, sparse_, residues.span(), point_.at(), method_, holder, Digits::Leading::free};
      auto factors = lift_digits(a, residues, {}, digits);
      if (factors || factors.error().code != Errc::no_result || spare.is_constant()) return factors;
      const auto before = spare;
      for (std::size_t i = 0; i < residues.size(); ++i) {
        if (i == holder) continue;
        auto common = MODLIFT_TRY(digits.lacking(i, primitive[i], before));
        while (!(common = MODLIFT_TRY(gcd(context_, common, spare))).is_constant()) {
          spare = MODLIFT_TRY(divide(context_, spare, common));
          residues[i] = MODLIFT_TRY(multiply(context_, residues[i], common));
        }
      }
      has_shared = spare != before;
    }
    return no_such_factors;
  }

  /// Each step doubles the precision.
  Result<Polys<Z>> lift_digits(const Poly<Z>& a, const Polys<F>& residues, PolySpan<Z> leading,
                               Digits& digits) {
    const PhaseScope phase{context_, Phase::lifting};
    auto factors = MODLIFT_TRY(each_of<Z>(context_, residues, [&](const Poly<F>& residue) {
      return symmetric_poly(context_, a.ring(), residue);
    }));
    for (std::size_t i = 0; i < leading.size(); ++i)
      factors[i] = MODLIFT_TRY(replace_leading(context_, factors[i], main(), leading[i]));
    DigitSolver<Int> solver{context_, point_.ring(), digits};
    for (std::uint32_t known = 1; known < power_;) {
      const auto cofactors = MODLIFT_TRY(cofactors_of<Z>(context_, factors.span()));
      const auto error =
          MODLIFT_TRY(subtract(context_, a, MODLIFT_TRY(multiply(context_, factors[0], cofactors[0]))));
      if (error.is_zero()) break;
      const Int place = MODLIFT_TRY(long_power(context_, Int{point_.ring().domain().order()}, known));
      const auto count = static_cast<std::uint32_t>(next_precision(known, power_) - known);
      const auto parts =
          solver.solve(MODLIFT_TRY(shrink_poly(context_, error, place)), cofactors.span(), count);
      if (!parts) return parts.error().code == Errc::no_result ? no_such_factors : parts.error();
      MODLIFT_TRY(add_multiples(context_, factors, place, parts->span()));
      known += count;
    }
    return factors;
  }

  Context& context_;
  const ReducedPoint& point_;
  const ImageList<F>& images_;
  std::uint32_t power_;
  LiftMethod method_;
  SparseDiophant<F> sparse_;
};

}  // namespace modlift::detail
