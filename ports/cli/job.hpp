// What a verb works with, and how it prints.
#pragma once

#include <compiled/poly.hpp>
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

  template <class Domain>
  Status append(std::string& text, const Poly<Domain>& poly) const {
    return print(context, poly, [&](std::string_view piece) {
      text += piece;
      return Status{};
    });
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
