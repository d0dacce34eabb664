// Polynomials and sequences whose roots are known.
#pragma once

#include <gtest/gtest.h>

#include <array>
#include <modlift/poly.hpp>
#include <modlift/poly/terms/monomial_values.hpp>
#include <set>
#include <string>
#include <vector>

#include "support/failure.hpp"

namespace modlift::planted {

using Residues = std::vector<Element<PrimeField>>;

/// Runs `check(context, field, size)` over tiny, vector-sized and word-sized primes.
template <class Check>
void for_fields_and_sizes(Check check) {
  std::uint64_t seed = 0;
  for (const std::uint64_t p : {2ULL, 3ULL, 67ULL, 65537ULL, 1125899906842597ULL, 18446744073709551557ULL}) {
    for (const std::size_t size : {0U, 1U, 2U, 3U, 7U, 8U, 9U, 33U}) {
      SCOPED_TRACE("seed " + std::to_string(++seed) + ", p " + std::to_string(p));
      Context context;
      context.seed(seed);
      check(context, *PrimeField::create(p), size);
    }
  }
}

/// Up to `count` distinct nonzero residues, in ascending order.
inline Residues distinct(Context& context, const PrimeField& field, std::size_t count) {
  std::set<std::uint64_t> numbers;
  while (count-- > 0) numbers.insert(1 + context.random.below(field.order() - 1));
  Residues residues;
  for (const std::uint64_t number : numbers) residues.push_back(field.from(number));
  return residues;
}

inline Residues nonzero(Context& context, const PrimeField& field, std::size_t count) {
  Residues residues(count);
  for (auto& residue : residues) residue = field.from(1 + context.random.below(field.order() - 1));
  return residues;
}

/// The coefficients of the product of the x - root.
inline Residues with_roots(const PrimeField& field, const Residues& zeros) {
  Residues result{field.one()};
  for (const auto root : zeros) {
    result.insert(result.begin(), field.zero());
    for (std::size_t i = 0; i + 1 < result.size(); ++i) {
      result[i] = field.sub(result[i], field.mul(root, result[i + 1]));
    }
  }
  return result;
}

inline Residues power_sums(const PrimeField& field, const Residues& weights, const Residues& nodes,
                           std::uint64_t shift) {
  Residues sums(2 * nodes.size());
  for (std::size_t j = 0; j < sums.size(); ++j) {
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      sums[j] = field.add(sums[j], field.mul(weights[i], power(field, nodes[i], shift + j)));
    }
  }
  return sums;
}

inline Residues listed(const Result<Buffer<Element<PrimeField>>>& values) {
  return {values->begin(), values->end()};
}

}  // namespace modlift::planted
