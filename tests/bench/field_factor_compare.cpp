// Factors random products over number fields, towers and GF(p^k), and compares the answers with Singular's.
// Usage: field_factor_compare [COUNT] [SEED]
#include <algorithm>
#include <array>
#include <cstdio>
#include <cstdlib>
#include <ctime>
#include <modlift/compiled/newton.hpp>
#include <string>
#include <vector>

#include "corner_products.hpp"
#include "singular.hpp"

namespace modlift::bench::field_factor_compare {
namespace {

/// Singular has no towers, so it is given the same field by one generator z.
struct Field {
  std::uint64_t modulus;
  std::vector<std::string> minpolys;
  std::string simple{};      ///< The minimal polynomial of z, if that is not the only generator.
  std::string generators{};  ///< Their values in z.
};

std::vector<Field> fields() {
  return {
      {0, {"z^2 + 1"}},
      {0, {"3*z^2 - 5"}},
      {0, {"z^3 - 2"}},
      {0, {"z^4 - 10*z^2 + 1"}},
      {0, {"z^4 + z^3 + z^2 + z + 1"}},
      {0, {"10*z^5 + z^2 - 7/3"}},
      {0, {"a^2 - 2", "b^2 - 3"}, "z^4 - 10*z^2 + 1", "number a = (z^3 - 9*z)/2; number b = (11*z - z^3)/2;"},
      {0, {"2*a^2 - 1", "b^3 - a - 1"}, "2*(z^3 - 1)^2 - 1", "number a = z^3 - 1; number b = z;"},
      {2, {"z^2 + z + 1"}},
      {2, {"z^8 + z^4 + z^3 + z + 1"}},
      {2, {"z^33 + z^10 + 1"}},
      {2, {"a^2 + a + 1", "b^2 + b + a"}, "z^4 + z + 1", "number a = z^2 + z; number b = z;"},
      {3, {"z^2 + 1"}},
      {3, {"z^13 + 2*z + 1"}},
      {5, {"a^2 - 2", "b^2 - a"}, "z^4 - 2", "number a = z^2; number b = z;"},
      {7, {"z^3 - 2"}},
      {32003, {"z^2 + 1"}},
      {32003, {"z^5 + z + 9"}},
      {536870909, {"z^2 - 2"}},
      {536870909, {"a^2 - 2", "b^2 - a"}, "z^4 - 2", "number a = z^2; number b = z;"}};
}

struct Tally {
  std::size_t agree = 0;
  std::size_t differ = 0;
  std::size_t peer_failed = 0;
  double seconds = 0;
  double slowest = 0;
};

struct Case {
  std::string text;
  std::string script;  ///< Prints 1 if Singular has the same factors.
};

/// Its factors and its square-free parts multiply back, and its square has a root. The script is empty if
/// not.
template <class Domain>
std::string script_for(const Poly<Domain>& a, Tally& tally) {
  Context& context = a.context();
  const auto multiplies_back = [&](const Result<Factorisation<Domain>>& found) {
    return found && product_of(*found) == a;
  };
  const std::clock_t start = std::clock();
  const auto found = factor(context, a);
  const double seconds = static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
  tally.seconds += seconds;
  tally.slowest = std::max(tally.slowest, seconds);
  const auto back = root(context, *multiply(context, a, a));
  if (!multiplies_back(found) || !multiplies_back(sqfree(context, a)) || !back ||
      (*back != a && *back != *negate(context, a)))
    return "";
  std::string script = "ours = list();";
  for (const auto& [base, multiplicity] : found->factors)
    script += "f = " + text_of(base) + "; ours = insert(ours, list(f/leadcoef(f), " +
              std::to_string(multiplicity) + "));\n";
  return script + "f = " + text_of(a) + "; agrees(factorize(f, 2), ours);\n";
}

/// Singular may abort or stall, and then goes on after the case that it failed on.
void compare(const Field& field, std::span<const Case> cases, Tally& tally) {
  constexpr std::size_t batch = 25;
  constexpr int seconds = 20;
  while (!cases.empty()) {
    const auto some = cases.first(std::min(batch, cases.size()));
    std::string script = "ring r = (" + std::to_string(field.modulus) + ",z),(x,y,u,v),lp; minpoly = " +
                         (field.simple.empty() ? field.minpolys[0] : field.simple) + "; " + field.generators +
                         R"(
      poly f; list ours;
      proc agrees(list theirs, list mine) {
        int i, j, matched;
        for (i = 1; i <= size(theirs[2]); i++) { for (j = 1; j <= size(mine); j++) {
          if (theirs[1][i]/leadcoef(theirs[1][i]) == mine[j][1] && theirs[2][i] == mine[j][2]) { matched++; } } }
        return (matched == size(mine) && matched == size(theirs[2])); }
      )";
    for (const Case& each : some) script += each.script;
    std::size_t done = 0;
    for (const std::string& line : run_singular(script, seconds)) {
      if (done == some.size() || (line != "0" && line != "1")) break;
      if (line == "0")
        std::printf("WRONG over %s: %s\n", field.minpolys.back().c_str(), some[done].text.c_str());
      ++(line == "1" ? tally.agree : tally.differ);
      ++done;
    }
    if (done < some.size()) {
      std::printf("Singular failed over %s: %s\n", field.minpolys.back().c_str(), some[done++].text.c_str());
      ++tally.peer_failed;
    }
    std::fflush(stdout);
    cases = cases.subspan(done);
  }
}

template <class Base>
void check(const Base& base, const Field& field, std::uint64_t count, std::uint64_t seed, Tally& tally) {
  Context context;
  context.seed(seed);
  Extension domain{context, base};
  for (const std::string& minpoly : field.minpolys) static_cast<void>(*adjoin(context, domain, minpoly));
  *prove_field(context, domain);
  const PolyRing<Extension<Base>> ring{domain, CornerProducts::names};
  std::vector<std::string> generators(domain.generators());
  for (std::size_t k = 0; k < generators.size(); ++k) generators[k] = domain.generator(k);
  CornerProducts products{seed, generators};
  std::vector<Case> cases;
  while (count > 0) {
    std::string text = products.next();
    const auto a = *parse(context, ring, text);
    if (a.is_constant()) continue;
    --count;
    if (std::string script = script_for(a, tally); !script.empty()) {
      cases.push_back({std::move(text), std::move(script)});
    } else {
      std::printf("FAILED over %s: %s\n", field.minpolys.back().c_str(), text.c_str());
      ++tally.differ;
    }
  }
  compare(field, cases, tally);
}

}  // namespace
}  // namespace modlift::bench::field_factor_compare

int main(int argc, char** argv) {
  using namespace modlift;
  using namespace modlift::bench;
  using namespace modlift::bench::field_factor_compare;
  const std::uint64_t count = argc > 1 ? std::strtoull(argv[1], nullptr, 10) : 2'000;
  std::uint64_t seed = 1000 * (argc > 2 ? std::strtoull(argv[2], nullptr, 10) : 1);
  const std::vector<Field> all = fields();
  const std::uint64_t share = (count + all.size() - 1) / all.size();
  Tally tally;
  for (const Field& field : all) {
    if (field.modulus == 0) {
      check(Rationals{}, field, share, ++seed, tally);
    } else {
      check(*PrimeField::create(field.modulus), field, share, ++seed, tally);
    }
  }
  std::printf("%zu agree, %zu differ, Singular failed on %zu; ours took %.1f s, and %.2f s at most\n",
              tally.agree, tally.differ, tally.peer_failed, tally.seconds, tally.slowest);
  return tally.differ == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
