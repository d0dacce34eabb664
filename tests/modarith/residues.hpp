// What the tests that need no Boost share.
#pragma once

#include <gtest/gtest.h>

#include <cstdint>
#include <modlift/modarith/kernels/loops.hpp>
#include <modlift/modarith/primes/discrete_log.hpp>
#include <modlift/modarith/primes/smooth_primes.hpp>
#include <modlift/modarith/rings/quotient_ring.hpp>
#include <numeric>
#include <set>
#include <vector>

#include "support/effort.hpp"
#include "support/kernel_suite.hpp"

namespace modlift {

using Word = std::uint64_t;
using test::Vector;

constexpr Word largest_prime = UINT64_MAX - 58;
constexpr Word vector_limit = Word{1} << 50;

inline Vector residues(const Montgomery<>& ring, std::initializer_list<int> numbers) {
  Vector result;
  for (const int number : numbers) result.push_back(ring.from(number));
  return result;
}

inline Vector random_residues(const Montgomery<>& ring, Random& random, std::size_t size) {
  Vector result(size);
  for (auto& residue : result) residue = ring.from(random.next());
  return result;
}

}  // namespace modlift
