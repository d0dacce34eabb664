// A gcd problem modulo one prime. What works on it needs to know nothing of the coefficient domain.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/modarith/crt.hpp>
#include <modlift/modarith/quotient_ring.hpp>
#include <modlift/poly/extension.hpp>
#include <modlift/poly/monomial_values.hpp>
#include <span>

namespace modlift::detail {

using Residues = std::span<Residue<>>;
using ConstResidues = std::span<const Residue<>>;

/// An operand's monomials and degrees, and a way to its coefficients modulo a prime.
struct OperandView {
  Monomials monomials;
  std::span<const Exponent> degrees;
  const void* coefficients;
  void (*reduce)(const void* coefficients, const PrimeField& field, std::size_t first, Residues residues);
};

/// The residues of consecutive coefficients. The field is a copy, which cannot alias the output.
template <class S>
void reduce_coefficients([[maybe_unused]] const PrimeField field, const Coefficients<S>& values,
                         std::size_t first, Residues residues) noexcept {
  if constexpr (IsIntegers<S>) {
    const IntegerReducer reduce{field, values.bits() / 64 + 1};
    for (std::size_t i = 0; i < residues.size(); ++i) {
      if (!values.is_narrow(first + i)) {
        residues[i] = reduce(values.wide_value(first + i));
        continue;
      }
      // Signs are unpredictable, so this negates without a branch.
      const std::int64_t value = values.narrow_value(first + i);
      const auto negative = static_cast<std::uint64_t>(value >> 63);
      const std::uint64_t size = field.from((static_cast<std::uint64_t>(value) ^ negative) - negative).raw();
      residues[i] = field.sub(Residue<>::from_raw(size & ~negative), Residue<>::from_raw(size & negative));
    }
  } else {
    for (std::size_t i = 0; i < residues.size(); ++i) residues[i] = values[first + i];
  }
}

template <class S>
OperandView view_of(const Terms<S>& terms, std::span<const Exponent> degrees) noexcept {
  return {terms.monomials(), degrees, &terms.coefficients,
          [](const void* coefficients, const PrimeField& field, std::size_t first, Residues residues) {
            reduce_coefficients(field, *static_cast<const Coefficients<S>*>(coefficients), first, residues);
          }};
}

/// Z_p[z]/m for the domain's minimal polynomials, or Z_p if it has none. A prime that divides one's
/// leading coefficient gives Errc::zero_divisor.
template <class Domain>
Result<QuotientRing<>> reduce_domain(Context& context, [[maybe_unused]] const Domain& domain,
                                     PrimeField field) {
  if (context.kernel != Kernel::automatic) field.set_kernel(context.kernel);
  QuotientRing<> ring{context, field};
  if constexpr (IsExtension<Domain>) {
    const auto relations = domain.relations();
    for (std::size_t k = 0; k < relations.size(); ++k) {
      const auto& relation = relations[k];
      auto modulus =
          MODLIFT_TRY(allocate<Residue<>>(context, ring.dimension() * (relation_degree(relation) + 1)));
      for (std::size_t i = 0; i < relation.size(); ++i) {
        const std::size_t index = basis_index(relations.first(k + 1), relation.layout, relation.monomial(i));
        reduce_coefficients(field, relation.coefficients, i, modulus.span(index, 1));
      }
      MODLIFT_TRY(ring.adjoin(context, modulus.span()));
    }
  }
  return ring;
}

/// The symbols of a ring: its variables, and then the generators, with these degrees in the same order.
struct Symbols {
  std::size_t variables = 0;
  std::span<const Exponent> generator_degrees;

  [[nodiscard]] std::size_t count() const noexcept { return variables + generator_degrees.size(); }
  [[nodiscard]] std::size_t dimension() const noexcept {
    std::size_t product = 1;
    for (const Exponent degree : generator_degrees) product *= degree;
    return product;
  }

  /// The coordinate in Z_p[z]/m that a term belongs to.
  [[nodiscard]] std::size_t coordinate(const Monomials& monomials, std::size_t term) const noexcept {
    std::size_t index = 0;
    for (std::size_t k = 0; k < generator_degrees.size(); ++k) {
      index = index * generator_degrees[k] + monomials.layout.field(variables + k)(monomials[term]);
    }
    return index;
  }

  /// The reverse of `coordinate`.
  void set_coordinate(std::size_t index, std::span<Exponent> exponents) const noexcept {
    for (std::size_t k = generator_degrees.size(); k-- > 0; index /= generator_degrees[k]) {
      exponents[variables + k] = static_cast<Exponent>(index % generator_degrees[k]);
    }
  }
};

enum class TermPart : std::uint8_t { monomial, whole };

/// Passes the values at `point` of an operand's terms to `take(first, values)`, a block at a time.
inline Status for_term_values(Context& context, const PrimeField& field, const OperandView& operand,
                              TermPart part, ConstResidues point,
                              FunctionRef<void(std::size_t, ConstResidues)> take) {
  const std::size_t terms = operand.monomials.size;
  const std::size_t block = std::min<std::size_t>(terms, small_code ? 32 : 512);
  const auto tables = MODLIFT_TRY(
      MonomialValues<PrimeField>::create(context, field, operand.monomials, operand.degrees, point));
  auto space = MODLIFT_TRY(allocate<Residue<>>(context, 2 * block));
  for (std::size_t first = 0; first < terms; first += block) {
    const Residues values = space.span(0, std::min(block, terms - first));
    if (part == TermPart::whole) {
      operand.reduce(operand.coefficients, field, first, values);
    } else {
      std::fill(values.begin(), values.end(), field.one());
    }
    tables.multiply(first, values, space.span(block, block));
    take(first, values);
    MODLIFT_TRY(context.spend(values.size() * (point.size() + 8)));
  }
  return {};
}

}  // namespace modlift::detail
