// The multivariate lift from p to p^k, a digit at a time.
#pragma once

#include <cstddef>
#include <cstdint>
#include <modlift/hensel/diophant/sparse_diophant.hpp>
#include <modlift/hensel/lift/multivariate_lift.hpp>
#include <modlift/hensel/start/operand_checks.hpp>
#include <utility>

namespace modlift::detail {

template <class Int>
class ResidueLift {
  using Z = Integers<Int>;

 public:
  /// Needs: the images are valid for each polynomial that is to be lifted.
  ResidueLift(Context& context, const ReducedPoint& point, const ImageList<PrimeField>& images,
              const Int& modulus, LiftMethod method)
      : context_(context), point_(point), images_(images), modulus_(modulus), method_(method) {}

  /// Factors of `a` modulo p^k. Needs: `leading` is empty, or multiplies to the leading coefficient.
  Result<Polys<Z>> run(const Poly<Z>& a, PolySpan<Z> leading) {
    const auto residues = MODLIFT_TRY(lift_modulo_p(a, leading));
    auto factors = lift_digits(a, residues, leading);
    if (factors || factors.error().code != Errc::no_result || !leading.empty()) return factors;
    // Other leading coefficients might have served. Imposing the whole one on each factor shows whether.
    if (MODLIFT_TRY(leading_in(context_, a, main())).is_constant()) return factors;
    const auto imposed = MODLIFT_TRY(impose_leading(context_, a, main(), images_.size()));
    const auto multiples = MODLIFT_TRY(lift_modulo_p(imposed.first, imposed.second.span()));
    MODLIFT_TRY(lift_digits(imposed.first, multiples, imposed.second.span()));
    return Error{Errc::bad_input,
                 "the leading coefficients cannot be worked out modulo this power: give them"};
  }

 private:
  [[nodiscard]] std::size_t main() const noexcept { return point_.at().main; }

  Result<Polys<PrimeField>> lift_modulo_p(const Poly<Z>& a, PolySpan<Z> leading) {
    const auto reduced = MODLIFT_TRY(reduce_polys(context_, point_.ring(), leading));
    return lift_modulo<PrimeField>(context_, MODLIFT_TRY(reduce_poly(context_, point_.ring(), a)),
                                   point_.at(), images_, reduced.span(), method_);
  }

  Result<Polys<Z>> lift_digits(const Poly<Z>& a, const Polys<PrimeField>& residues, PolySpan<Z> leading) {
    const PhaseScope phase{context_, Phase::lifting};
    auto factors = MODLIFT_TRY(each_of<Z>(context_, residues, [&](const Poly<PrimeField>& residue) {
      return symmetric_poly(context_, a.ring(), residue);
    }));
    for (std::size_t i = 0; i < leading.size(); ++i)
      factors[i] = MODLIFT_TRY(replace_leading(context_, factors[i], main(), leading[i]));
    DenseDiophant<PrimeField> diophant{context_, point_.ring(), point_.at()};
    MODLIFT_TRY(diophant.prepare(residues.span()));
    const std::uint64_t p = point_.ring().domain().order();
    for (Int place{p}; place != modulus_; place *= p) {
      const auto error =
          MODLIFT_TRY(subtract(context_, a, MODLIFT_TRY(product_of<Z>(context_, factors.span()))));
      if (error.is_zero()) break;
      auto side =
          MODLIFT_TRY(reduce_poly(context_, point_.ring(), MODLIFT_TRY(shrink(context_, error, place))));
      const auto digits = solve(diophant, residues, std::move(side));
      if (!digits) return digits.error().code == Errc::no_result ? no_such_factors : digits.error();
      for (std::size_t i = 0; i < factors.size(); ++i)
        factors[i] = MODLIFT_TRY(add_digit(context_, factors[i], place, (*digits)[i]));
    }
    return factors;
  }

  /// The next digits. What the leading coefficient lacks goes to the first factor.
  Result<Polys<PrimeField>> solve(DenseDiophant<PrimeField>& diophant, const Polys<PrimeField>& residues,
                                  Poly<PrimeField> side) {
    const auto& others = diophant.cofactors()[0];
    const auto missing =
        MODLIFT_TRY(coefficient_in(context_, side, main(), static_cast<Exponent>(images_.total_degree())));
    const auto lead =
        MODLIFT_TRY(divide(context_, missing, MODLIFT_TRY(leading_in(context_, others, main()))));
    const auto top = MODLIFT_TRY(raised(context_, lead, main(), residues[0].degree(main())));
    side = MODLIFT_TRY(less_products<PrimeField>(context_, std::move(side), {&top, 1}, diophant.cofactors()));
    auto digits = MODLIFT_TRY(solve_below_top(diophant, residues, side));
    digits[0] = MODLIFT_TRY(add(context_, digits[0], top));
    return digits;
  }

  /// Unless p is small, the higher digits nearly always have only the monomials of the first.
  Result<Polys<PrimeField>> solve_below_top(DenseDiophant<PrimeField>& diophant,
                                            const Polys<PrimeField>& residues, const Poly<PrimeField>& side) {
    constexpr std::uint64_t least_sparse_prime = 64;
    if (method_ != LiftMethod::dense && point_.ring().domain().order() >= least_sparse_prime) {
      auto digits = sparse_diophant<PrimeField>(context_, side, residues.span(), main());
      if (!digits && digits.error().code != Errc::unlucky) return digits;
      if (digits && MODLIFT_TRY(less_products<PrimeField>(context_, MODLIFT_TRY(clone(context_, side)),
                                                          digits->span(), diophant.cofactors()))
                        .is_zero())
        return digits;
      ++context_.counters.rejections;
    }
    return diophant.solve(side);
  }

  Context& context_;
  const ReducedPoint& point_;
  const ImageList<PrimeField>& images_;
  Int modulus_;
  LiftMethod method_;
};

}  // namespace modlift::detail
