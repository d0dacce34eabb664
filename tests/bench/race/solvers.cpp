// Gaussian elimination over rational functions. Both sides run the same code.
#include "../flint_fraction.hpp"
#include "race.hpp"

namespace modlift::bench {
namespace {

template <class Fraction>
using System = std::vector<std::vector<Fraction>>;
using Entry = RationalFunction<Integers<>>;

/// The last column is the right-hand side. It aborts on a singular system.
template <class Fraction>
std::vector<Fraction> solution_of(System<Fraction> a) {
  const std::size_t n = a.size();
  for (std::size_t k = 0; k < n; ++k) {
    const auto pivot = std::find_if(a.begin() + static_cast<std::ptrdiff_t>(k), a.end(),
                                    [&](const auto& row) { return !row[k].is_zero(); });
    if (pivot == a.end()) std::abort();
    a[k].swap(*pivot);
    for (std::size_t j = k + 1; j <= n; ++j) {
      if (a[k][j].is_zero()) continue;
      a[k][j] = a[k][j] / a[k][k];
      for (std::size_t i = k + 1; i < n; ++i) {
        if (!a[i][k].is_zero()) a[i][j] = a[i][j] - a[i][k] * a[k][j];
      }
    }
  }
  std::vector<Fraction> x;
  for (std::size_t k = n; k-- > 0;) {
    for (std::size_t j = k + 1; j < n; ++j) {
      if (!a[k][j].is_zero()) a[k][n] = a[k][n] - a[k][j] * x[n - 1 - j];
    }
    x.push_back(std::move(a[k][n]));
  }
  return x;
}

enum class Model : std::uint8_t { chain, network };

struct SystemRow {
  const char* name;
  std::size_t problems;
  std::size_t variables;
  Model model;
  std::size_t unknowns;
};

class Systems {
 public:
  Systems(const SystemRow& row, Random& random) : row_(row), random_(random) {}

  Context context;

  System<Entry> draw() {
    const std::size_t n = row_.unknowns;
    System<Entry> a(n, std::vector(n + 1, entry("0")));
    for (std::size_t i = 0; i < n; ++i) row_.model == Model::chain ? add_state(a, i) : add_node(a, i);
    return a;
  }

 private:
  /// A Markov chain's state leads to the next one or to any, or else ends the game, which half of them win.
  void add_state(System<Entry>& a, std::size_t i) {
    const Entry onward = entry(parameter());
    const Entry astray{(1 - onward) * entry(parameter())};
    a[i][i] += 1;
    a[i][(i + 1) % a.size()] -= onward;
    a[i][random_.below(a.size())] -= astray;
    if (i % 2 == 0) a[i].back() = 1 - onward - astray;
  }

  /// A node's equation has five entries, each a quotient of linear polynomials.
  void add_node(System<Entry>& a, std::size_t i) {
    const std::size_t n = a.size();
    const std::array<std::size_t, 5> columns{i, (i + 1) % n, random_.below(n), random_.below(n), n};
    for (const std::size_t j : columns) {
      const Entry upper = linear();
      a[i][j] = upper / linear();
    }
  }

  Entry linear() {
    const Entry x = entry(parameter());
    const std::uint64_t digits = random_.below(81);
    return Entry{(1 + digits / 9) * x + (1 + digits % 9)};
  }
  std::string_view parameter() { return ring_.name(random_.below(row_.variables)); }
  Entry entry(std::string_view text) { return *parse_fraction(context, ring_, text); }

  const SystemRow& row_;
  Random& random_;
  Names names_{row_.variables};
  PolyRing<Integers<>> ring_{{}, names_.span()};
};

Times run_systems(const SystemRow& row, Random& random) {
  using Peer = FlintFraction<Integers<>>;
  Systems systems{row, random};
  const auto convert = [](const System<Entry>& ours) {
    System<Peer> theirs;
    for (const auto& entries : ours) {
      theirs.emplace_back();
      for (const Entry& entry : entries) theirs.back().push_back(Peer::from(entry));
    }
    return theirs;
  };
  return race_flint(systems.context, drawn(row.problems, [&] { return systems.draw(); }), solution_of<Entry>,
                    convert, solution_of<Peer>, [](const auto& theirs, const auto& ours) {
                      return std::equal(theirs.begin(), theirs.end(), ours.begin());
                    });
}

}  // namespace

Group solvers() {
  return group_of<SystemRow>("Whole solvers",
                             {{"100 Markov chains of 10 states, 1 parameter", 100, 1, Model::chain, 10},
                              {"100 Markov chains of 10 states, 4 parameters", 100, 4, Model::chain, 10},
                              {"3 Markov chains of 24 states, 3 parameters", 3, 3, Model::chain, 24},
                              {"3 networks of 9 nodes, 2 parameters", 3, 2, Model::network, 9},
                              {"3 networks of 6 nodes, 4 parameters", 3, 4, Model::network, 6}},
                             run_systems);
}

}  // namespace modlift::bench
