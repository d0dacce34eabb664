// A quick proof that a polynomial in one variable is irreducible over a number field.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/gcd/images/reduction.hpp>
#include <modlift/hensel/factor/degree_patterns.hpp>
#include <modlift/poly/interpolation/root_finder.hpp>
#include <utility>

namespace modlift::detail {

/// A map from a number field to Z/p, by a simple root of each minimal polynomial. The numbers on which it is
/// defined are then integrally closed, so a polynomial that keeps its degree has its factors among them.
class PrimeOfDegreeOne {
 public:
  /// What a step costs apart from its arithmetic, in vector products of residues.
  static constexpr std::uint64_t step_work = 8192;

  PrimeOfDegreeOne(Context& context, const PrimeField& field) noexcept
      : context_(context), field_(field), basis_(context) {}

  /// Returns false if it finds no such roots. It adds its cost to `work`.
  template <class Domain>
  Result<bool> choose_roots(const Domain& domain, std::uint64_t& work) {
    MODLIFT_TRY(basis_.push_back(field_.one()));
    RootFinder finder{context_, field_};
    const auto relations = relations_of(domain);
    for (std::size_t k = 0; k < relations.size(); ++k) {
      const Exponent degree = relation_degree(relations[k]);
      const auto minimal =
          MODLIFT_TRY(image(relations[k], {1, ExtensionAccess::degrees(domain).last(k)}, 0, degree));
      if (minimal.degree() != degree) return false;
      const ConstResidues roots = MODLIFT_TRY(finder.find(minimal.coefficients(), 1));
      work += step_work + 512 * std::uint64_t{degree} * std::min<Exponent>(degree, 64);
      if (roots.empty() || !MODLIFT_TRY(has_distinct_factors(context_, minimal))) return false;
      for (std::size_t i = 0, end = basis_.size() * (degree - 1); i < end; ++i)
        MODLIFT_TRY(basis_.push_back(field_.mul(basis_[i], roots[0])));
    }
    return true;
  }

  /// Needs: `terms` are in the variable `main` alone, up to `degree`.
  template <class S>
  Result<DensePoly<PrimeField>> image(const Terms<S>& terms, const Symbols& symbols, std::size_t main,
                                      Exponent degree) const {
    auto sums = MODLIFT_TRY(allocate<Residue<>>(context_, std::uint64_t{degree} + 1));
    auto scalars = MODLIFT_TRY(allocate<Residue<>>(context_, terms.size()));
    MODLIFT_TRY(view_of(terms, {}).reduce(context_, field_, 0, scalars.span()));
    for (std::size_t i = 0; i < terms.size(); ++i) {
      Residue<>& sum = sums[terms.layout.field(main)(terms.monomial(i))];
      sum = field_.add(sum, field_.mul(scalars[i], basis_[symbols.coordinate(terms.monomials(), i)]));
    }
    return DensePoly{context_, field_, std::move(sums)};
  }

 private:
  Context& context_;
  PrimeField field_;
  Buffer<Residue<>> basis_;  // The images of the field's.
};

/// Whether no degree but that of `a` is a sum of the degrees of some factors, modulo each of a few primes.
/// It gives up once the primes tell nothing new, or have cost about a third as much as factoring the norm.
template <class Domain>
Result<bool> residues_prove_irreducible(Context& context, const Poly<Domain>& a, std::size_t main) {
  const std::size_t dimension = a.ring().domain().dimension();
  const Exponent degree = a.degree(main);
  auto possible = MODLIFT_TRY(allocate<bool>(context, std::uint64_t{degree} + 1));
  std::fill(possible.begin(), possible.end(), true);
  const std::uint64_t norm_degree = std::uint64_t{degree} * dimension;
  const std::uint64_t budget = saturating_product(norm_degree * norm_degree, 200 + 2 * norm_degree);
  const std::size_t patience = std::min<std::size_t>(dimension + 1, 24);
  std::uint64_t p = 101;
  auto open = static_cast<std::ptrdiff_t>(possible.size());
  std::size_t idle = 0;
  for (std::uint64_t work = PrimeOfDegreeOne::step_work; work < budget && idle < patience;) {
    do {
      p += 2;
    } while (!is_prime(p));
    work += PrimeOfDegreeOne::step_work + 32 * std::uint64_t{degree};
    PrimeOfDegreeOne prime{context, known_field(context, p)};
    if (!MODLIFT_TRY(prime.choose_roots(a.ring().domain(), work))) continue;
    const auto image = MODLIFT_TRY(prime.image(terms_of(a), symbols_of(a.ring()), main, degree));
    if (image.degree() != degree || !MODLIFT_TRY(has_distinct_factors(context, image))) continue;

    work += 4 * PrimeOfDegreeOne::step_work + 64 * std::uint64_t{degree} * degree;
    MODLIFT_TRY(
        keep_degree_sums(context, MODLIFT_TRY(split_by_degree(context, image)).span(), possible.span()));
    const std::ptrdiff_t before = std::exchange(open, std::count(possible.begin(), possible.end(), true));
    if (open == 2) return true;
    idle = open == before ? idle + 1 : 0;
  }
  return false;
}

}  // namespace modlift::detail
