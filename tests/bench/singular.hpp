// Runs the Singular program, and times it over an extension.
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

template <class Answer>
struct SingularRun {
  std::vector<Answer> answers;
  double milliseconds = 0;
};

/// A statement of a script for `time_singular`, whose time counts.
inline std::string timed(const std::string& statement) {
  return "total = total - rtimer; " + statement + " total = total + rtimer;\n";
}

/// Runs a `script` that prints `answers` lines, in `ring`, whose generator is z. It has no value if Singular
/// fails or takes more than `limit` ms.
template <class Base>
std::optional<SingularRun<std::string>> time_singular(const PolyRing<Extension<Base>>& ring,
                                                      std::string_view minpoly, const std::string& script,
                                                      std::size_t answers, double limit) {
  std::uint64_t characteristic = 0;
  if constexpr (std::same_as<Base, PrimeField>) characteristic = ring.scalars().order();
  std::ostringstream all;
  all << "ring r = (" << characteristic << ",z),(";
  for (std::size_t v = 0; v < ring.variables().size(); ++v) all << (v == 0 ? "" : ",") << ring.name(v);
  all << "),lp; minpoly = " << minpoly << "; short = 0; int total; system(\"--ticks-per-sec\", 1000000);\n"
      << script << "total;\n";
  SingularRun<std::string> run{run_singular(all.str(), static_cast<int>(limit / 1000))};
  if (run.answers.size() != answers + 1 || !(std::istringstream{run.answers.back()} >> run.milliseconds))
    return std::nullopt;
  run.answers.pop_back();
  run.milliseconds /= 1000;
  return run;
}

/// The gcds are monic.
template <class Domain>
std::optional<SingularRun<Poly<Domain>>> singular_gcds(Context& context, std::string_view minpoly,
                                                       const std::vector<Pair<Domain>>& pairs, double limit) {
  const PolyRing<Domain>& ring = pairs.front().a.ring();
  std::string script = "poly a, b;\n";
  for (const auto& [a, b] : pairs)
    script += "a = " + text_of(a) + ";\nb = " + text_of(b) + ";\n" + timed("a = gcd(a, b);") + "string(a);\n";
  const auto texts = time_singular(ring, minpoly, script, pairs.size(), limit);
  if (!texts) return std::nullopt;
  SingularRun<Poly<Domain>> run{{}, texts->milliseconds};
  for (const std::string& text : texts->answers) {
    const auto gcd = parse(context, ring, text);
    if (!gcd) return std::nullopt;
    run.answers.push_back(*monic(context, *gcd));
  }
  return run;
}

}  // namespace modlift::bench
