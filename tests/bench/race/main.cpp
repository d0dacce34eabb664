// Times every operation beside FLINT or Singular, on five seeds, and compares the answers.
// Usage: race [FIRST_SEED [PATTERN [CHART.svg]]], where the pattern is part of a group's or a family's name.
#include <cstdio>
#include <cstdlib>

#include "../flint_poly.hpp"
#include "../singular.hpp"
#include "standings.hpp"

int main(int argc, char** argv) {
  using namespace modlift;
  using namespace modlift::bench;
  constexpr std::uint64_t seeds = 5;
  const std::uint64_t first_seed = argc > 1 ? std::strtoull(argv[1], nullptr, 10) : 1;
  const std::string pattern = argc > 2 ? argv[2] : "";
  const auto singular = run_singular("system(\"version\");\n", 10);
  std::printf("Kernel %s, FLINT %s, Singular %s\n", name(resolve(Kernel::automatic)).data(), FLINT_VERSION,
              singular.empty() ? "is missing" : singular[0].c_str());
  if (singular.empty()) return EXIT_FAILURE;

  std::vector<GroupStanding> chart;
  bool agrees = true;
  for (const Group& group :
       {sparse_gcds(), dense_gcds(), field_gcds(), polybench_gcds(), products(), divisions(), fraction_sums(),
        solvers(), resultants(), lifts(), factoring(), field_factoring(), polybench_factoring()}) {
    std::vector<double> medians;
    for (const Family& family : group.families) {
      if ((group.title + (": " + family.name)).find(pattern) == std::string::npos) continue;
      if (medians.empty()) print_heading(group.title);
      std::uint64_t seed = first_seed;
      const Standing standing{drawn(seeds, [&] {
        Random random{seed++};
        return family.run(random);
      })};
      print_row(family.name, standing);
      medians.push_back(standing.median[0]);
      agrees = agrees && standing.agrees;
    }
    if (!medians.empty()) chart.push_back({group.title, medians});
  }
  if (chart.empty()) std::printf("No family's name has '%s'\n", pattern.c_str());
  if (argc > 3) write_chart(argv[3], chart);
  return agrees && !chart.empty() ? EXIT_SUCCESS : EXIT_FAILURE;
}
