// Times planted gcds beside FLINT and Singular, and compares the answers. Usage: gcd_bench [SEED [CHART.svg]]
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <modlift/threads/pool.hpp>

#include "singular.hpp"

// clang-format off
#include "flint_poly.hpp"
// clang-format on

namespace modlift::bench {
namespace {

struct Family {
  const char* name;
  std::size_t problems;
  std::size_t variables;
  FactorShape common;
  FactorShape cofactor;
  std::uint64_t modulus = 0;
  const char* minpoly = nullptr;
};

constexpr std::array families{
    Family{"large gcd", 1, 9, {10000, 20, 30}, {100, 20, 30}},
    Family{"balanced", 1, 9, {1000, 20, 30}, {1000, 20, 30}},
    Family{"small gcd", 1, 9, {100, 20, 30}, {5000, 20, 30}},
    Family{"30 variables", 1, 30, {300, 10, 30}, {300, 10, 30}},
    Family{"degree 200", 1, 5, {100, 100, 30}, {100, 100, 30}},
    Family{"wide numbers", 1, 5, {200, 10, 1000}, {200, 10, 1000}},
    Family{"200 medium", 200, 5, {30, 10, 14}, {30, 10, 14}},
    Family{"10,000 tiny", 10000, 3, {3, 2, 5}, {4, 2, 5}},
    Family{"dense, 6 variables", 1, 6, {0, 7, 10}, {0, 7, 10}},
    Family{"dense, 3 variables", 1, 3, {0, 30, 20}, {0, 30, 20}},
    Family{"dense, 2 variables", 1, 2, {0, 150, 20}, {0, 150, 20}},
    Family{"full box, 2 variables", 1, 2, {30000, 80, 20}, {30000, 80, 20}},
    Family{"univariate", 1, 1, {0, 2000, 500}, {0, 2000, 500}},
    Family{"modulo 2^62 - 57", 1, 9, {500, 20, 0}, {500, 20, 0}, (std::uint64_t{1} << 62) - 57},
    Family{"modulo 32003", 1, 6, {300, 10, 0}, {300, 10, 0}, 32003},
    Family{"modulo 3", 1, 5, {300, 10, 0}, {300, 10, 0}, 3},
    Family{"quadratic field", 1, 4, {40, 6, 10}, {40, 6, 10}, 0, "z^2+2"},
    Family{"field of degree 8", 1, 3, {0, 4, 8}, {0, 4, 8}, 0, "z^8-40*z^6+352*z^4-960*z^2+576"},
};

struct Setting {
  Kernel kernel;
  bool threads;
};

constexpr std::array settings{Setting{Kernel::automatic, false}, Setting{Kernel::avx2, false},
                              Setting{Kernel::scalar, false}, Setting{Kernel::automatic, true}};

struct Row {
  double peer = 0;
  std::array<double, settings.size()> ours{};
  bool agree = true;
};

/// Runs the peer, and returns whether it finds `gcds`.
template <class Domain>
bool run_peer(Context& context, const Family& family, const std::vector<Pair<Domain>>& pairs,
              const std::vector<Poly<Domain>>& gcds, double& time) {
  bool agree = true;
  if constexpr (detail::IsExtension<Domain>) {
    const auto run = singular_gcds(context, family.minpoly, pairs);
    if (!run) return false;
    time = run->milliseconds;
    for (std::size_t i = 0; i < pairs.size(); ++i) agree = agree && run->gcds[i] == *monic(context, gcds[i]);
  } else {
    for (std::size_t i = 0; i < pairs.size(); ++i) {
      const FlintPoly<Domain> a{pairs[i].a};
      const FlintPoly<Domain> b{pairs[i].b};
      FlintPoly<Domain> found{Poly{context, gcds[i].ring()}};
      found.set_gcd(a, b);
      time += milliseconds([&] { found.set_gcd(a, b); });
      agree = agree && found == FlintPoly<Domain>{gcds[i]};
    }
  }
  return agree;
}

template <class Domain>
Row measure(Context& context, const Domain& domain, const Family& family, std::uint64_t seed) {
  const Names names{family.variables};
  const PolyRing<Domain> ring{domain, names.span()};
  Random random{seed};
  std::vector<Pair<Domain>> pairs;
  while (pairs.size() < family.problems)
    pairs.push_back(planted_pair(context, random, ring, family.common, family.cofactor));
  Row row;
  std::vector<Poly<Domain>> gcds;
  // This pass warms the heap, so that the settings are timed alike. FLINT gets one too.
  for (const auto& [a, b] : pairs) gcds.push_back(*gcd(context, a, b));
  for (std::size_t k = 0; k < settings.size(); ++k) {
    ThreadPool pool{settings[k].threads ? 2U : 1U};
    context.executor = &pool;
    context.kernel = settings[k].kernel;
    context.seed(seed);
    for (std::size_t i = 0; i < pairs.size(); ++i) {
      Poly found{context, ring};
      row.ours[k] += milliseconds([&] { found = *gcd(context, pairs[i].a, pairs[i].b); });
      row.agree = row.agree && found == gcds[i];
    }
    context.executor = nullptr;
  }
  row.agree = run_peer(context, family, pairs, gcds, row.peer) && row.agree;
  return row;
}

Row measure(const Family& family, std::uint64_t seed) {
  Context context;
  if (family.modulus != 0) return measure(context, *PrimeField::create(family.modulus), family, seed);
  if (family.minpoly == nullptr) return measure(context, Integers{}, family, seed);
  NumberField field{context, Rationals{}};
  *adjoin(context, field, family.minpoly);
  return measure(context, field, family, seed);
}

/// A bar for each family's ratio, on a logarithmic axis.
void write_chart(const char* path, const std::vector<Row>& rows) {
  const auto x = [](double ratio) { return 230 + 110 * std::log10(ratio); };
  const std::size_t bottom = 36 + 22 * rows.size();
  std::ofstream svg{path};
  svg << "<svg xmlns='http://www.w3.org/2000/svg' width='720' height='" << bottom + 28
      << "' font-family='sans-serif' font-size='13'>\n<rect width='100%' height='100%' fill='white'/>\n"
      << "<text x='12' y='20' font-weight='bold'>Times faster than FLINT (over fields: Singular), on one "
         "thread</text>\n";
  for (const int tick : {1, 10, 100, 1000, 10000}) {
    svg << "<path d='M" << x(tick) << " 32V" << bottom << "' stroke='#ccc'/><text x='" << x(tick) << "' y='"
        << bottom + 16 << "' text-anchor='middle'>" << tick << "</text>\n";
  }
  svg.precision(4);
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const double ratio = std::round(10 * rows[i].peer / rows[i].ours[0]) / 10;
    const std::size_t y = 46 + 22 * i;
    svg << "<text x='12' y='" << y + 4 << "'>" << families[i].name << "</text><path d='M" << x(1) << ' ' << y
        << 'H' << x(ratio) << "' stroke-width='14' stroke='" << (ratio < 1 ? "#c44" : "#37a")
        << "'/><text x='" << std::max(x(ratio), x(1)) + 6 << "' y='" << y + 4 << "'>" << ratio << "</text>\n";
  }
  svg << "</svg>\n";
}

}  // namespace
}  // namespace modlift::bench

int main(int argc, char** argv) {
  using namespace modlift::bench;
  const std::uint64_t seed = argc > 1 ? std::strtoull(argv[1], nullptr, 10) : 1;
  std::printf("Kernel %s, FLINT %s\n\n", name(resolve(modlift::Kernel::automatic)).data(), FLINT_VERSION);
  std::puts("| Family | Peer, ms | Ours, ms | Ratio | With AVX2 | Scalar | Gain from a second thread |");
  std::puts("| --- | --- | --- | --- | --- | --- | --- |");
  std::vector<Row> rows;
  bool agree = true;
  for (const Family& family : families) {
    const Row& row = rows.emplace_back(measure(family, seed));
    std::printf("| %s | %.0f | %.1f | %.1f | %.1f | %.1f | %.2f |%s\n", family.name, row.peer, row.ours[0],
                row.peer / row.ours[0], row.peer / row.ours[1], row.peer / row.ours[2],
                row.ours[0] / row.ours[3], row.agree ? "" : " THE PEER FAILS OR DIFFERS");
    agree = agree && row.agree;
  }
  if (argc > 2) write_chart(argv[2], rows);
  return agree ? EXIT_SUCCESS : EXIT_FAILURE;
}
