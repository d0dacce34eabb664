// A gcd problem modulo one prime. What works on it needs to know nothing of the coefficient domain.
//
// Points come from a field F: Z_p itself or, if that has too few, a GaloisField. Both store Residue<>.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <modlift/modarith/rings/galois_field.hpp>
#include <modlift/modarith/rings/quotient_ring.hpp>
#include <modlift/modarith/runtime/distribute.hpp>
#include <modlift/poly/sparse/extension.hpp>
#include <modlift/poly/terms/monomial_values.hpp>
#include <modlift/poly/terms/term_residues.hpp>
#include <optional>
#include <span>

namespace modlift::detail {

inline const PrimeField& prime_field_of(const PrimeField& field) noexcept { return field; }
inline const PrimeField& prime_field_of(const GaloisField& field) noexcept { return field.prime_field(); }

/// Turns residues modulo p into elements of `field`.
inline void embed(const PrimeField& /*field*/, Residues /*values*/) noexcept {}
inline void embed(const GaloisField& field, Residues values) noexcept {
  for (Residue<>& value : values) value = field.embed(value);
}

/// The way back, for an element that lies in Z_p.
inline std::optional<Residue<>> project(const PrimeField& /*field*/, Residue<> a) noexcept { return a; }
inline std::optional<Residue<>> project(const GaloisField& field, Residue<> a) noexcept {
  return field.project(a);
}

/// Some of an operand's monomials, its degrees, and a way to the coefficients modulo a prime.
struct OperandView {
  Monomials monomials;
  std::span<const Exponent> degrees;
  const void* coefficients;
  void (*reduce_from)(const void* coefficients, const PrimeField& field, std::size_t first,
                      Residues residues);
  std::uint64_t bits;  ///< Of the widest coefficient.
  std::size_t skipped = 0;
  bool is_packed = false;  ///< The coefficients are elements of the field of points already.

  /// The coefficients from term `first` on.
  template <FiniteField F>
  Status reduce(Context& context, const F& field, std::size_t first, Residues values) const noexcept {
    reduce_from(coefficients, prime_field_of(field), skipped + first, values);
    if (!is_packed) embed(field, values);
    return context.spend(values.size() * (4 + bits / 64));
  }

  /// One of `count` nearly equal runs of the terms.
  [[nodiscard]] MODLIFT_DETAIL_VANISHES OperandView part(std::size_t index,
                                                         std::size_t count) const noexcept {
    if constexpr (small_code) return *this;  // It never has more than one.
    const auto start = [&](std::size_t i) {
      return monomials.size / count * i + std::min(i, monomials.size % count);
    };
    return {{monomials.layout, monomials[start(index)], start(index + 1) - start(index)},
            degrees,
            coefficients,
            reduce_from,
            bits,
            skipped + start(index),
            is_packed};
  }

  /// A factor's coefficient, if `value` can be one.
  template <FiniteField F>
  [[nodiscard]] std::optional<Residue<>> coefficient_of(const F& field, Residue<> value) const noexcept {
    return is_packed ? value : project(field, value);
  }
};

using Operands = std::array<OperandView, 2>;

inline std::uint64_t total_terms(const Operands& operands) noexcept {
  return std::uint64_t{operands[0].monomials.size} + operands[1].monomials.size;
}

inline Exponent higher_degree(const Operands& operands, std::size_t v) noexcept {
  return std::max(operands[0].degrees[v], operands[1].degrees[v]);
}

/// Into how many parts a pass over the terms is cut, one for each thread and rank that it can keep busy.
MODLIFT_DETAIL_VANISHES inline std::size_t part_count(const Context& context,
                                                      const Operands& operands) noexcept {
  if constexpr (small_code) return 1;
  constexpr std::size_t least_terms = 2048;
  const std::size_t most = std::max(operands[0].monomials.size, operands[1].monomials.size) / least_terms;
  return std::clamp<std::size_t>(most, 1, concurrent_tasks(context));
}

template <class S>
OperandView view_of(const Terms<S>& terms, std::span<const Exponent> degrees) noexcept {
  return {terms.monomials(), degrees, &terms.coefficients,
          [](const void* coefficients, const PrimeField& field, std::size_t first, Residues residues) {
            reduce_coefficients(field, *static_cast<const Coefficients<S>*>(coefficients), first, residues);
          },
          terms.coefficients.bits()};
}

/// F[z]/m for the domain's minimal polynomials, or F if it has none. A prime that divides one's leading
/// coefficient gives Errc::zero_divisor.
template <class Domain, FiniteField F>
Result<QuotientRing<F>> reduce_domain(Context& context, [[maybe_unused]] const Domain& domain,
                                      const F& field) {
  QuotientRing<F> ring{context, field};
  if constexpr (IsExtension<Domain>) {
    const auto relations = relations_of(domain);
    for (std::size_t k = 0; k < relations.size(); ++k) {
      const auto& relation = relations[k];
      const Symbols generators{0, ExtensionAccess::degrees(domain).last(k + 1)};
      auto modulus =
          MODLIFT_TRY(allocate<Residue<>>(context, ring.dimension() * (relation_degree(relation) + 1)));
      for (std::size_t i = 0; i < relation.size(); ++i) {
        const std::size_t index = generators.coordinate(relation.monomials(), i);
        MODLIFT_TRY(view_of(relation, {}).reduce(context, field, i, modulus.span(index, 1)));
      }
      MODLIFT_TRY(ring.adjoin(context, modulus.span()));
    }
  }
  return ring;
}

/// A layout that holds every factor of the operands.
inline Result<Layout> factor_layout(const Symbols& symbols, const Operands& operands) noexcept {
  return Layout::fitting(symbols.count(),
                         std::max({largest(operands[0].degrees), largest(operands[1].degrees),
                                   largest(symbols.generator_degrees)}));
}

enum class TermPart : std::uint8_t { monomial, whole };

/// Passes the values at `point` of an operand's terms to `take(first, values)`, a block at a time.
template <FiniteField F>
Status for_term_values(Context& context, const F& field, const OperandView& operand, TermPart part,
                       ConstResidues point, FunctionRef<void(std::size_t, ConstResidues)> take) {
  const std::size_t terms = operand.monomials.size;
  const std::size_t block = std::min<std::size_t>(terms, small_code ? 32 : 512);
  const auto tables =
      MODLIFT_TRY(MonomialValues<F>::create(context, field, operand.monomials, operand.degrees, point));
  auto space = MODLIFT_TRY(allocate<Residue<>>(context, 2 * block));
  for (std::size_t first = 0; first < terms; first += block) {
    const Residues values = space.span(0, std::min(block, terms - first));
    if (part == TermPart::whole) {
      MODLIFT_TRY(operand.reduce(context, field, first, values));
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
