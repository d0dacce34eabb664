// The ratios of a race, as tables and as a chart.
#pragma once

#include <cstdio>
#include <fstream>

#include "race.hpp"

namespace modlift::bench {

/// One family's figures over its seeds. A ratio is the peer's time over ours.
struct Standing {
  double ours = 0;
  std::array<double, raced_kernels.size()> median{};
  double lowest = 0;
  std::size_t unanswered =
      0;  ///< The seeds on which the peer passed its limit, which then counts as its time.
  bool agrees = true;

  explicit Standing(std::vector<Times> runs) {
    for (Times& run : runs) {
      agrees = agrees && !std::isnan(run.peer);
      unanswered += static_cast<std::size_t>(run.peer == gave_up);
      run.peer = std::fmin(run.peer, peer_limit);
    }
    const auto sorted = [&](auto figure) {
      std::vector<double> figures(runs.size());
      std::ranges::transform(runs, figures.begin(), figure);
      std::ranges::sort(figures);
      return figures;
    };
    const std::size_t middle = (runs.size() - 1) / 2;
    ours = sorted([](const Times& run) { return run.ours[0]; })[middle];
    for (std::size_t k = 0; k < median.size(); ++k) {
      const auto ratios = sorted([k](const Times& run) { return run.peer / run.ours[k]; });
      median[k] = ratios[middle];
      if (k == 0) lowest = ratios.front();
    }
  }
};

/// Timings do not bear more than two digits.
inline std::string two_digits(double value) {
  const double unit = std::pow(10, std::floor(std::log10(value)) - 1);
  const double rounded = std::round(value / unit) * unit;
  std::array<char, 32> text{};
  std::snprintf(text.data(), text.size(), "%.*f", rounded < 0.995 ? 2 : rounded < 9.95 ? 1 : 0, rounded);
  return text.data();
}

inline void print_heading(const char* title) {
  std::printf("\n| %s | Ours, ms | Median | Lowest | With AVX2 | Scalar |\n", title);
  std::puts("| --- | ---: | ---: | ---: | ---: | ---: |");
}

inline void print_row(const std::string& name, const Standing& row) {
  std::string line = "| " + name;
  if (row.unanswered > 0) line += " (the peer was stopped on " + std::to_string(row.unanswered) + ")";
  if (!row.agrees) line += " THE ANSWERS DIFFER";
  for (const double figure : {row.ours, row.median[0], row.lowest, row.median[1], row.median[2]})
    line += " | " + two_digits(figure);
  std::printf("%s |\n", line.c_str());
  std::fflush(stdout);
}

struct GroupStanding {
  std::string title;
  std::vector<double> medians;
};

/// A line for each group, with a dot for each family's median, on a logarithmic axis.
inline void write_chart(const char* path, const std::vector<GroupStanding>& groups) {
  const auto x = [](double ratio) { return 300 + 110 * std::log10(std::clamp(ratio, 0.3, 3000.0)); };
  const std::size_t bottom = 38 + 24 * groups.size();
  std::ofstream svg{path};
  svg.precision(4);
  svg << "<svg xmlns='http://www.w3.org/2000/svg' width='800' height='" << bottom + 28
      << "' font-family='sans-serif' font-size='13'>\n<rect width='100%' height='100%' fill='white'/>\n"
      << "<text x='12' y='20' font-weight='bold'>Times as fast as FLINT (over extensions, Singular). "
         "Each dot is a family's median.</text>\n";
  for (const int tick : {1, 3, 10, 30, 100, 300, 1000}) {
    svg << "<path d='M" << x(tick) << " 34V" << bottom << "' stroke='" << (tick == 1 ? "#333" : "#ddd")
        << "'/><text x='" << x(tick) << "' y='" << bottom + 16 << "' text-anchor='middle'>" << tick
        << "</text>\n";
  }
  for (std::size_t y = 50; const auto& [title, medians] : groups) {
    const auto [least, most] = std::ranges::minmax(medians);
    svg << "<text x='12' y='" << y + 4 << "'>" << title << "</text><text x='788' y='" << y + 4
        << "' text-anchor='end'>" << two_digits(least) << " to " << two_digits(most) << "</text><path d='M"
        << x(least) << ' ' << y << 'H' << x(most) << "' stroke='#9bc' stroke-width='2'/>";
    for (const double ratio : medians)
      svg << "<circle cx='" << x(ratio) << "' cy='" << y << "' r='4' fill='" << (ratio < 1 ? "#c44" : "#37a")
          << "'/>";
    svg << '\n';
    y += 24;
  }
  svg << "</svg>\n";
}

}  // namespace modlift::bench
