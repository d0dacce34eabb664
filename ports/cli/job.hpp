// What a verb works with, and how it prints.
#pragma once

#include <modlift/compiled/fractions.hpp>
#include <string>
#include <string_view>
#include <vector>

#include "options.hpp"
#include "stopwatch.hpp"

namespace modlift::cli {

template <class Domain>
using Polys = std::vector<Poly<Domain>>;

/// One problem, while it is being solved.
struct Job {
  const Options& options;
  Context& context;
  Stopwatch* stopwatch;
  std::string_view separator;  ///< Goes between results.
  std::string note{};          ///< For the user, beside a result.

  /// Runs what `compute_seconds` measures.
  template <class Call>
  auto timed(Call call) const {
    const Stopwatch::Scope scope{stopwatch, Stopwatch::Activity::call};
    return call();
  }

  /// Prints a polynomial or a fraction.
  template <class Value>
  Status append(std::string& text, const Value& value) const {
    return print(context, value, [&](std::string_view piece) {
      text += piece;
      return Status{};
    });
  }

  /// The index of a variable that an option names. Needs: without --vars, the ring has the name.
  template <class Domain>
  Outcome<std::size_t> variable(const PolyRing<Domain>& ring, std::string_view option,
                                std::string_view name) const {
    const auto symbol = detail::find_spelling(ring, name);
    if (symbol && *symbol < ring.variables().size()) return *symbol;
    return bad_input(std::string{option} + " names " + in_quotes(name) +
                     (symbol ? ", which --minpoly makes a generator" : ", which --vars lacks"));
  }

  template <class Range>
  Outcome<std::string> listed(const Range& polys) const {
    std::string text;
    for (const auto& poly : polys) {
      if (!text.empty()) text += separator;
      MODLIFT_TRY(append(text, poly));
    }
    return text;
  }
};

}  // namespace modlift::cli
