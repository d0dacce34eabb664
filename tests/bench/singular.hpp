// Gcds over a number field by the Singular program.
#pragma once

#include <unistd.h>

#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <optional>
#include <string>
#include <vector>

#include "planted.hpp"

namespace modlift::bench {

struct SingularRun {
  std::vector<Poly<NumberField>> gcds;  ///< Monic.
  double milliseconds = 0;
};

/// The generator must be called z. It has no value if Singular is missing or fails.
inline std::optional<SingularRun> singular_gcds(Context& context, std::string_view minpoly,
                                                const std::vector<Pair<NumberField>>& pairs) {
  const PolyRing<NumberField>& ring = pairs.front().a.ring();
  const auto base = std::filesystem::temp_directory_path() / ("modlift-singular-" + std::to_string(getpid()));
  const std::string input = base.string() + ".in";
  const std::string output = base.string() + ".out";
  {
    std::ofstream script{input};
    script << "ring r = (0,z),(";
    for (std::size_t v = 0; v < ring.variables().size(); ++v) script << (v == 0 ? "" : ",") << ring.name(v);
    script << "),lp; minpoly = " << minpoly << "; short = 0; poly a, b; int total;\n"
           << "system(\"--ticks-per-sec\", 1000);\n";
    for (const auto& [a, b] : pairs) {
      script << "a = " << to_string(context, a)->view() << ";\nb = " << to_string(context, b)->view() << ";\n"
             << "total = total - rtimer; a = gcd(a, b); total = total + rtimer; string(a);\n";
    }
    script << "total; quit;\n";
  }
  const int status = std::system(("Singular -q '" + input + "' > '" + output + "' < /dev/null")
                                     .c_str());  // NOLINT(cert-env33-c,concurrency-mt-unsafe)
  std::ifstream answers{output};
  std::filesystem::remove(input);
  std::filesystem::remove(output);
  SingularRun run;
  for (std::string line; status == 0 && run.gcds.size() < pairs.size() && std::getline(answers, line);) {
    const auto gcd = parse(context, ring, line);
    if (!gcd) return std::nullopt;
    run.gcds.push_back(*monic(context, *gcd));
  }
  if (run.gcds.size() < pairs.size() || !(answers >> run.milliseconds)) return std::nullopt;
  return run;
}

}  // namespace modlift::bench
