// Products, and the exact divisions that undo them.
#include "../flint_dense.hpp"
#include "race.hpp"

namespace modlift::bench {
namespace {

struct ProductRow {
  const char* name;
  std::size_t problems;
  std::size_t variables;
  FactorShape shape;
  std::uint64_t modulus = 0;
};

constexpr std::initializer_list<ProductRow> product_rows{
    {"4 variables, degree 20, 40 bits", 1, 4, {0, 20, 40}},
    {"2 variables, degree 60, 1,000 bits", 1, 2, {0, 60, 1000}},
    {"1 variable, degree 50,000, 20 bits", 1, 1, {0, 50000, 20}},
    {"6 variables, 1,500 terms, 30 bits", 1, 6, {1500, 30, 30}},
    {"2 variables, degree 200, modulo 2^62 - 57", 1, 2, {0, 200, 0}, prime_of_62_bits},
    {"3 variables, 3,000 terms, degree 30 in each, modulo 32003", 1, 3, {3000, 30, 0}, 32003},
    {"10,000 in 3 variables, 8 terms", 10000, 3, {8, 3, 10}}};

template <class Domain>
std::vector<Pair<Domain>> random_pairs(Context& context, Random& random, const PolyRing<Domain>& ring,
                                       const ProductRow& row) {
  return drawn(row.problems, [&] { return random_pair(context, random, ring, row.shape); });
}

Times run_products(const ProductRow& row, Random& random) {
  return in_ring(row.variables, row.modulus,
                 [&]<class Domain>(Context& context, const PolyRing<Domain>& ring) {
                   return race_pairs<FlintPoly<Domain>>(
                       random_pairs(context, random, ring, row),
                       [](Context& own, const auto& a, const auto& b) { return multiply(own, a, b); },
                       std::multiplies{});
                 });
}

Times run_divisions(const ProductRow& row, Random& random) {
  return in_ring(
      row.variables, row.modulus, [&]<class Domain>(Context& context, const PolyRing<Domain>& ring) {
        auto pairs = random_pairs(context, random, ring, row);
        for (auto& [a, b] : pairs) a *= b;
        const auto ours = [](Context& own, const auto& a, const auto& b) { return divide(own, a, b); };
        if (row.variables == 1) return race_pairs<FlintDense<Domain>>(pairs, ours, std::divides{});
        return race_pairs<FlintPoly<Domain>>(pairs, ours, std::divides{});
      });
}

}  // namespace

Group products() { return group_of("Products", product_rows, run_products); }
Group divisions() { return group_of("Exact divisions", product_rows, run_divisions); }

}  // namespace modlift::bench
