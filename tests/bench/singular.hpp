// Runs the Singular program, and has it take gcds over a number field.
#pragma once

#include <unistd.h>

#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <optional>
#include <sstream>
#include <string>
#include <vector>

#include "planted.hpp"

namespace modlift::bench {

/// The lines that `script` prints before it ends, fails or runs out of time.
inline std::vector<std::string> run_singular(const std::string& script, int seconds) {
  const auto base = std::filesystem::temp_directory_path() / ("modlift-singular-" + std::to_string(getpid()));
  const std::string input = base.string() + ".in";
  const std::string output = base.string() + ".out";
  std::ofstream{input} << script << "quit;\n";
  const std::string command = "timeout -s KILL " + std::to_string(seconds) + " Singular -q '" + input +
                              "' > '" + output + "' < /dev/null";
  [[maybe_unused]] const int status =
      std::system(command.c_str());  // NOLINT(cert-env33-c,concurrency-mt-unsafe)
  std::ifstream answers{output};
  std::filesystem::remove(input);
  std::filesystem::remove(output);
  std::vector<std::string> lines;
  for (std::string line; std::getline(answers, line);) lines.push_back(line);
  return lines;
}

struct SingularRun {
  std::vector<Poly<NumberField>> gcds;  ///< Monic.
  double milliseconds = 0;
};

/// The generator must be called z. It has no value if Singular is missing or fails.
inline std::optional<SingularRun> singular_gcds(Context& context, std::string_view minpoly,
                                                const std::vector<Pair<NumberField>>& pairs) {
  const PolyRing<NumberField>& ring = pairs.front().a.ring();
  std::ostringstream script;
  script << "ring r = (0,z),(";
  for (std::size_t v = 0; v < ring.variables().size(); ++v) script << (v == 0 ? "" : ",") << ring.name(v);
  script << "),lp; minpoly = " << minpoly << "; short = 0; poly a, b; int total;\n"
         << "system(\"--ticks-per-sec\", 1000);\n";
  for (const auto& [a, b] : pairs) {
    script << "a = " << to_string(context, a)->view() << ";\nb = " << to_string(context, b)->view() << ";\n"
           << "total = total - rtimer; a = gcd(a, b); total = total + rtimer; string(a);\n";
  }
  constexpr int an_hour = 3600;
  const auto lines = run_singular(script.str() + "total;\n", an_hour);
  SingularRun run;
  if (lines.size() != pairs.size() + 1 || !(std::istringstream{lines.back()} >> run.milliseconds))
    return std::nullopt;
  for (std::size_t i = 0; i < pairs.size(); ++i) {
    const auto gcd = parse(context, ring, lines[i]);
    if (!gcd) return std::nullopt;
    run.gcds.push_back(*monic(context, *gcd));
  }
  return run;
}

}  // namespace modlift::bench
