// Products of random polynomials, factored.
#include "../singular.hpp"
#include "flint_races.hpp"

namespace modlift::bench {
namespace {

struct FactorRow {
  const char* name;
  std::size_t problems;
  std::size_t variables;
  std::size_t factors;
  FactorShape shape;
  std::uint64_t modulus = 0;
  const char* minpoly = nullptr;
};

template <class Domain>
std::vector<Poly<Domain>> random_products(Context& context, Random& random, const PolyRing<Domain>& ring,
                                          const FactorRow& row) {
  return drawn(row.problems, [&] { return random_product(context, random, ring, row.shape, row.factors); });
}

Times run_factoring(const FactorRow& row, Random& random) {
  return in_ring(row.variables, row.modulus, [&](Context& context, const auto& ring) {
    return race_factoring(random_products(context, random, ring, row));
  });
}

/// It compares the numbers of distinct factors.
Times run_field_factoring(const FactorRow& row, Random& random) {
  return in_field(
      row.variables, row.modulus, row.minpoly, [&](Context& context, auto& field, const auto& ring) {
        *prove_field(context, field);
        const auto polys = random_products(context, random, ring, row);
        const auto ours = [&](std::size_t i) {
          return std::to_string(factor(context, polys[i])->factors.size());
        };
        return race(context, polys.size(), ours, [&](const std::vector<std::string>& counts) {
          std::string script = "poly a; ideal found;\n";
          for (const auto& a : polys)
            script += "a = " + text_of(a) + ";\n" + timed("found = factorize(a, 1);") + "size(found);\n";
          const auto theirs = time_singular(ring, row.minpoly, script, polys.size(), peer_limit);
          return !theirs ? gave_up : theirs->answers == counts ? theirs->milliseconds : std::nan("");
        });
      });
}

}  // namespace

Group factoring() {
  return group_of<FactorRow>(
      "Factoring",
      {{"2 factors of 100 terms in 9 variables", 1, 9, 2, {100, 10, 14}},
       {"4 factors of 20 terms in 6 variables", 1, 6, 4, {20, 7, 14}},
       {"2 factors of degree 15 in 4 variables", 1, 4, 2, {0, 15, 20}},
       {"3 factors of degree 40 in 2 variables", 1, 2, 3, {0, 40, 10}},
       {"4 factors of degree 100 in 1 variable, 300 bits", 1, 1, 4, {0, 100, 300}},
       {"2,000 with 3 cubic factors in 1 variable", 2000, 1, 3, {0, 3, 6}},
       {"500 with 2 linear factors in 3 variables", 500, 3, 2, {0, 1, 6}},
       {"3 factors of degree 40 in 2 variables, modulo 2", 1, 2, 3, {0, 40, 0}, 2},
       {"3 factors of degree 12 in 3 variables, modulo 32003", 1, 3, 3, {0, 12, 0}, 32003},
       {"degree 2,000 in 1 variable, modulo 2^62 - 57", 1, 1, 1, {0, 2000, 0}, prime_of_62_bits}},
      run_factoring);
}

Group field_factoring() {
  return group_of<FactorRow>(
      "Factoring over extensions",
      {{"2 factors of 20 terms in 4 variables, a quadratic field", 1, 4, 2, {20, 5, 8}, 0, "z^2+2"},
       {"3 factors of degree 20 in 1 variable, a quartic field", 1, 1, 3, {0, 20, 8}, 0, "z^4-10*z^2+1"},
       {"300 with 2 quadratic factors in 1 variable, a quadratic field", 300, 1, 2, {0, 2, 6}, 0, "z^2+2"},
       {"2 factors of 10 terms in 4 variables, GF(2^128)", 1, 4, 2, {10, 4, 0}, 2, "z^128+z^7+z^2+z+1"},
       {"degree 100 in 1 variable, GF(3^13)", 1, 1, 1, {0, 100, 0}, 3, "z^13+2*z+1"},
       {"degree 100 in 1 variable, GF(2^64)", 1, 1, 1, {0, 100, 0}, 2, "z^64+z^4+z^3+z+1"}},
      run_field_factoring);
}

}  // namespace modlift::bench
