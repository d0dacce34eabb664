// Gcds that are planted in two products.
#include "../singular.hpp"
#include "flint_races.hpp"

namespace modlift::bench {
namespace {

struct GcdRow {
  const char* name;
  std::size_t problems;
  std::size_t variables;
  FactorShape common;
  FactorShape cofactor;
  std::uint64_t modulus = 0;
  const char* minpoly = nullptr;
};

template <class Domain>
std::vector<Pair<Domain>> planted_pairs(Context& context, Random& random, const PolyRing<Domain>& ring,
                                        const GcdRow& row) {
  return drawn(row.problems, [&] { return planted_pair(context, random, ring, row.common, row.cofactor); });
}

Times run_gcds(const GcdRow& row, Random& random) {
  return in_ring(row.variables, row.modulus, [&](Context& context, const auto& ring) {
    return race_gcds(planted_pairs(context, random, ring, row));
  });
}

Times run_field_gcds(const GcdRow& row, Random& random) {
  const auto run = [&](Context& context, const auto& /*field*/, const auto& ring) {
    const auto pairs = planted_pairs(context, random, ring, row);
    const auto ours = [&](std::size_t i) { return *gcd(context, pairs[i].a, pairs[i].b); };
    return race(context, pairs.size(), ours, [&](const auto& gcds) {
      const auto theirs = singular_gcds(context, row.minpoly, pairs, peer_limit);
      if (!theirs) return gave_up;
      const auto agree = [&](const auto& their, const auto& our) { return their == *monic(context, our); };
      return std::ranges::equal(theirs->answers, gcds, agree) ? theirs->milliseconds : std::nan("");
    });
  };
  return in_field(row.variables, row.modulus, row.minpoly, run);
}

}  // namespace

Group sparse_gcds() {
  return group_of<GcdRow>(
      "Sparse gcds",
      {{"9 variables, a gcd of 10,000 terms, cofactors of 100", 1, 9, {10000, 20, 30}, {100, 20, 30}},
       {"9 variables, 1,000 terms in each", 1, 9, {1000, 20, 30}, {1000, 20, 30}},
       {"9 variables, a gcd of 100 terms, cofactors of 5,000", 1, 9, {100, 20, 30}, {5000, 20, 30}},
       {"30 variables, 300 terms", 1, 30, {300, 10, 30}, {300, 10, 30}},
       {"5 variables, 100 terms, degree 100 in each", 1, 5, {100, 100, 30}, {100, 100, 30}},
       {"5 variables, 200 terms, 1,000 bits", 1, 5, {200, 10, 1000}, {200, 10, 1000}},
       {"100 in 5 variables, 30 terms", 100, 5, {30, 10, 14}, {30, 10, 14}},
       {"3,000 in 3 variables, 3 or 4 terms", 3000, 3, {3, 2, 5}, {4, 2, 5}},
       {"9 variables, 500 terms, modulo 2^62 - 57", 1, 9, {500, 20, 0}, {500, 20, 0}, prime_of_62_bits},
       {"6 variables, 300 terms, modulo 32003", 1, 6, {300, 10, 0}, {300, 10, 0}, 32003},
       {"5 variables, 300 terms, modulo 3", 1, 5, {300, 10, 0}, {300, 10, 0}, 3}},
      run_gcds);
}

Group dense_gcds() {
  return group_of<GcdRow>("Dense gcds",
                          {{"6 variables, degree 7", 1, 6, {0, 7, 10}, {0, 7, 10}},
                           {"3 variables, degree 30", 1, 3, {0, 30, 20}, {0, 30, 20}},
                           {"3 variables, degree 30, modulo 251", 1, 3, {0, 30, 0}, {0, 30, 0}, 251},
                           {"2 variables, degree 150", 1, 2, {0, 150, 20}, {0, 150, 20}},
                           {"2 variables, degree 80 in each", 1, 2, {30000, 80, 20}, {30000, 80, 20}},
                           {"1 variable, degree 2,000, 500 bits", 1, 1, {0, 2000, 500}, {0, 2000, 500}},
                           {"10,000 in 1 variable, degree 4", 10000, 1, {0, 4, 8}, {0, 4, 8}}},
                          run_gcds);
}

Group field_gcds() {
  constexpr const char* octic = "z^8-40*z^6+352*z^4-960*z^2+576";
  return group_of<GcdRow>(
      "Gcds over extensions",
      {{"4 variables, 40 terms, a quadratic field", 1, 4, {40, 6, 10}, {40, 6, 10}, 0, "z^2+2"},
       {"3 variables, degree 4, a field of degree 8", 1, 3, {0, 4, 8}, {0, 4, 8}, 0, octic},
       {"1 variable, degree 100, a cubic field", 1, 1, {0, 100, 10}, {0, 100, 10}, 0, "z^3-2"},
       {"4 variables, 40 terms, GF(32003^2)", 1, 4, {40, 6, 0}, {40, 6, 0}, 32003, "z^2+1"}},
      run_field_gcds);
}

}  // namespace modlift::bench
