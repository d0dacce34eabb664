// The Hensel lift in one variable: from coprime factors modulo p to factors modulo p^k, or over Z.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/hensel/tree/factor_tree.hpp>
#include <modlift/hensel/tree/true_factor.hpp>
#include <modlift/modarith/runtime/box.hpp>
#include <span>
#include <type_traits>
#include <utility>

namespace modlift {

template <class Int>
struct UnivariateLiftOptions {
  /// The factors' leading coefficients, which must multiply to the polynomial's (modulo p^k, for residues).
  /// If there are none, they are worked out.
  std::span<const Int> leading;
  Lifting method = Lifting::quadratic;
};

namespace detail {

/// A list from which no template argument is deduced, so that any array converts to it.
template <class Int>
using IntegerPolys = std::type_identity_t<std::span<const IntegerPoly<Int>>>;

template <class Int>
Status plant(FactorTree& tree, const PowerArithmetic& arithmetic, IntegerPolys<Int> factors) {
  for (const auto& factor : factors) {
    const auto residues = MODLIFT_TRY(arithmetic.from_integers(factor.coefficients()));
    MODLIFT_TRY(tree.add_factor(arithmetic, residues));
  }
  return tree.build(arithmetic);
}

template <class Int>
Result<LimbArray> monic_residues(const PowerArithmetic& arithmetic, const IntegerPoly<Int>& a) {
  const auto residues = MODLIFT_TRY(arithmetic.from_integers(a.coefficients()));
  return arithmetic.monic(residues);
}

/// Lifts the monic factors of a / lc(a). A factor's leading coefficient is replaced only at the end, so no
/// step has to repair it.
template <class Int>
class UnivariateLift {
 public:
  using Factors = Buffer<IntegerPoly<Int>>;

  UnivariateLift(Context& context, const IntegerPoly<Int>& a, const PrimeField& field,
                 Lifting method) noexcept
      : context_(context), a_(a), field_(field), method_(method), tree_(context, field) {}

  [[nodiscard]] FactorTree& tree() noexcept { return tree_; }

  Status start(IntegerPolys<Int> images) {
    if (a_.is_zero()) return zero_has_no_factors;
    if (is_zero(residue_of(field_, a_.coefficients().back()))) return image_loses_degree;
    const auto ring = MODLIFT_TRY(PrimePowerRing::create(context_, field_, 1));
    const PowerArithmetic arithmetic{tree_.convolver(), ring};
    MODLIFT_TRY(plant<Int>(tree_, arithmetic, images));
    auto image = MODLIFT_TRY(monic_residues(arithmetic, a_));
    image = MODLIFT_TRY(arithmetic.to_naturals(image));
    if (image.size() != tree_.product().size()) return images_mismatch;
    for (std::size_t i = 0; i < image.size(); ++i) {
      if (image[i][0] != tree_.product()[i][0]) return images_mismatch;
    }
    return {};
  }

  /// The ring of the precision that is reached, which is at least `precision`.
  Result<PrimePowerRing> lift_to(std::uint64_t precision) {
    auto ring = MODLIFT_TRY(PrimePowerRing::create(context_, field_, std::max(precision, tree_.precision())));
    while (tree_.precision() < precision) MODLIFT_TRY(step_towards(precision));
    return ring;
  }

  Result<Factors> residues(std::uint64_t precision, std::span<const Int> given) {
    const auto ring = MODLIFT_TRY(lift_to(precision));
    const PowerArithmetic arithmetic{tree_.convolver(), ring};
    const auto leading = MODLIFT_TRY(leading_residues(ring, given));
    Factors factors{context_};
    for (std::size_t i = 0; i < tree_.factors(); ++i) {
      const auto monic = MODLIFT_TRY(arithmetic.from_naturals(tree_.factor(i)));
      MODLIFT_TRY(
          factors.push_back(*MODLIFT_TRY(symmetric_multiple<Int>(context_, ring, monic, leading[i]))));
    }
    return factors;
  }

  /// Each factor but the first is divided out as soon as it shows. Once the modulus passes twice the bound,
  /// one that has not shown does not exist.
  Result<Factors> true_factors() {
    Factors factors{context_};
    MODLIFT_TRY(factors.push_back(MODLIFT_TRY(clone(context_, a_))));
    std::size_t degree = 0;
    for (std::size_t i = 1; i < tree_.factors(); ++i) degree = std::max(degree, tree_.factor(i).size() - 1);
    const std::uint64_t bound = factor_coefficient_bits(a_, degree);
    const std::uint64_t enough = precision_for_bits(field_.order(), bound + spare_modulus_bits + 1);
    for (;;) {
      MODLIFT_TRY(take_factors(factors, bound));
      if (factors.size() == tree_.factors()) return factors;
      if (tree_.precision() >= enough) return no_such_factors;
      MODLIFT_TRY(step_towards(enough));
    }
  }

 private:
  Status step_towards(std::uint64_t precision) {
    const PhaseScope phase{context_, Phase::lifting};
    return tree_.lift_towards(precision, method_, [&](const PowerArithmetic& arithmetic) {
      return monic_residues(arithmetic, a_);
    });
  }

  Result<LimbArray> leading_residues(const PrimePowerRing& ring, std::span<const Int> given) {
    const std::size_t count = tree_.factors();
    if (!given.empty() && given.size() != count) return leading_mismatch;
    auto leading = MODLIFT_TRY(ring.residues(context_, count + 2));
    const Limbs whole = leading[count];
    const Limbs product = leading[count + 1];
    ring.from(whole, a_.coefficients().back());
    copy_limbs(product, ring.one());
    for (std::size_t i = 0; i < count; ++i) {
      given.empty() ? copy_limbs(leading[i], i == 0 ? whole : ring.one()) : ring.from(leading[i], given[i]);
      MODLIFT_TRY(ring_step(context_, ring, 1, [&] { ring.mul(product, product, leading[i]); }));
    }
    if (!std::equal(whole.begin(), whole.end(), product.begin())) return leading_mismatch;
    return leading;
  }

  /// Moves factors, in order, out of the first of `factors`.
  Status take_factors(Factors& factors, std::uint64_t bound) {
    const auto ring = MODLIFT_TRY(lift_to(1));
    const std::uint64_t modulus_bits = limb_bits(ring.modulus());
    if (modulus_bits <= spare_modulus_bits + bit_length(factors[0].coefficients().back())) return {};
    const PowerArithmetic arithmetic{tree_.convolver(), ring};
    while (factors.size() < tree_.factors()) {
      const auto monic = MODLIFT_TRY(arithmetic.from_naturals(tree_.factor(factors.size())));
      auto factor = MODLIFT_TRY(take_true_factor(
          context_, ring, monic, std::min(bound, modulus_bits - spare_modulus_bits), factors[0]));
      if (!factor) break;
      MODLIFT_TRY(factors.push_back(std::move(*factor)));
    }
    return {};
  }

  Context& context_;
  const IntegerPoly<Int>& a_;
  PrimeField field_;
  Lifting method_;
  FactorTree tree_;
};

template <class Int>
Result<bool> multiply_to(Context& context, std::span<const Int> parts, Int whole) {
  for (const Int& part : parts) {
    if (part.is_zero()) return false;
    auto step = MODLIFT_TRY(long_division(context, whole, part));
    if (!step.remainder.is_zero()) return false;
    whole.swap(step.quotient);
  }
  return whole == 1;
}

/// Scales `factor` to this leading coefficient, if it stays integral.
template <class Int>
Status replace_leading(Context& context, IntegerPoly<Int>& factor, Int leading) {
  Int present = factor.coefficients().back();
  MODLIFT_TRY(cancel_common(context, leading, present));
  auto scaled = rescale(context, factor, leading, present);
  if (!scaled) return scaled.error().code == Errc::no_result ? no_such_factors : scaled.error();
  factor = std::move(*scaled);
  return {};
}

}  // namespace detail

/// The factors of `a` modulo p^`power` whose images modulo p are `images`, up to constants, as symmetric
/// residues. Unless the options say otherwise, the first carries the leading coefficient and the rest are
/// monic. Images that are not coprime, lose degree, or do not multiply to a constant times the image of `a`
/// are Errc::bad_input.
template <class Int>
Result<Buffer<DensePoly<Integers<Int>>>> lift_residues(Context& context, const DensePoly<Integers<Int>>& a,
                                                       detail::IntegerPolys<Int> images, std::uint64_t prime,
                                                       std::uint64_t power,
                                                       const UnivariateLiftOptions<Int>& options = {}) {
  return detail::guarded([&]() -> Result<Buffer<DensePoly<Integers<Int>>>> {
    if (power == 0) return detail::no_precision;
    const PrimeField field = MODLIFT_TRY(PrimeField::create(prime));
    const auto lift = MODLIFT_TRY(
        detail::make_box<detail::UnivariateLift<Int>>(context, context, a, field, options.method));
    MODLIFT_TRY(lift->start(images));
    return lift->residues(power, options.leading);
  });
}

/// The factors of `a` over Z whose images modulo p are `images`, up to constants, or Errc::no_result. Unless
/// the options say otherwise, the first carries the sign and the content. Bad images are as for
/// `lift_residues`.
template <class Int>
Result<Buffer<DensePoly<Integers<Int>>>> lift_factors(Context& context, const DensePoly<Integers<Int>>& a,
                                                      detail::IntegerPolys<Int> images, std::uint64_t prime,
                                                      const UnivariateLiftOptions<Int>& options = {}) {
  return detail::guarded([&]() -> Result<Buffer<DensePoly<Integers<Int>>>> {
    const PrimeField field = MODLIFT_TRY(PrimeField::create(prime));
    const auto lift = MODLIFT_TRY(
        detail::make_box<detail::UnivariateLift<Int>>(context, context, a, field, options.method));
    MODLIFT_TRY(lift->start(images));
    if (options.leading.empty()) return lift->true_factors();
    if (options.leading.size() != images.size() ||
        !MODLIFT_TRY(detail::multiply_to(context, options.leading, a.coefficients().back()))) {
      return detail::leading_mismatch;
    }
    auto factors = MODLIFT_TRY(lift->true_factors());
    for (std::size_t i = 0; i < factors.size(); ++i) {
      MODLIFT_TRY(detail::replace_leading(context, factors[i], options.leading[i]));
    }
    return factors;
  });
}

}  // namespace modlift
