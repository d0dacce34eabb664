// One family of problems, timed on our side and on a peer's. Times are in ms.
#pragma once

#include <cmath>
#include <functional>
#include <string>
#include <vector>

#include "../timing.hpp"

namespace modlift::bench {

inline constexpr std::array raced_kernels{Kernel::automatic, Kernel::avx2, Kernel::scalar};
inline constexpr double peer_limit = 10'000;
inline constexpr std::uint64_t prime_of_62_bits = (std::uint64_t{1} << 62) - 57;

struct Times {
  std::array<double, raced_kernels.size()> ours{};
  double peer = 0;  ///< `gave_up` if it passed its limit or failed, and NaN if any two answers differ.
};

struct Family {
  std::string name;
  std::function<Times(Random&)> run;
};

struct Group {
  const char* title;
  std::vector<Family> families;
};

Group sparse_gcds();
Group dense_gcds();
Group field_gcds();
Group products();
Group divisions();
Group fraction_sums();
Group solvers();
Group resultants();
Group lifts();
Group factoring();
Group field_factoring();
Group polybench_gcds();
Group polybench_factoring();

/// The least time of three passes over `count` problems, or of fewer once they have taken 0.3 s.
template <class Solve, class Answer>
double time_passes(std::size_t count, Solve solve, std::vector<Answer>& answers) {
  double least = gave_up;
  answers.reserve(count);
  for (auto [pass, spent] = std::pair{0, 0.0}; pass < 3 && spent < 300; ++pass) {
    answers.clear();
    const double time = milliseconds([&] {
      for (std::size_t i = 0; i < count; ++i) answers.push_back(solve(i));
    });
    least = std::min(least, time);
    spent += time;
  }
  return least;
}

/// Times `ours(i)` for each problem, on each kernel. `peer(answers)` returns the other side's time.
template <class Ours, class Peer>
Times race(Context& context, std::size_t count, Ours ours, Peer peer) {
  Times times;
  std::array<std::vector<decltype(ours(0))>, 2> answers;
  bool alike = true;
  for (std::size_t k = 0; k < raced_kernels.size(); ++k) {
    context.kernel = raced_kernels[k];
    times.ours[k] = time_passes(count, ours, answers[k == 0 ? 0 : 1]);
    alike = alike && (k == 0 || answers[0] == answers[1]);
  }
  times.peer = alike ? peer(answers[0]) : std::nan("");
  return times;
}

/// A race against FLINT, in a process of its own. `convert(problem)` gives what `theirs` takes, and
/// `agree(their_answer, our_answer)` compares. Neither of those is timed.
template <class Problem, class Ours, class Convert, class Theirs, class Agree>
Times race_flint(Context& context, const std::vector<Problem>& problems, Ours ours, Convert convert,
                 Theirs theirs, Agree agree) {
  const auto peer = [&](const auto& answers) {
    return in_child([&] {
      std::vector<decltype(convert(problems[0]))> converted;
      converted.reserve(problems.size());
      for (const Problem& problem : problems) converted.push_back(convert(problem));
      std::vector<decltype(theirs(converted[0]))> found;
      end_after(peer_limit);
      const double time = time_passes(
          problems.size(), [&](std::size_t i) { return theirs(converted[i]); }, found);
      end_after(0);
      return std::equal(found.begin(), found.end(), answers.begin(), agree) ? time : std::nan("");
    });
  };
  return race(
      context, problems.size(), [&](std::size_t i) { return ours(problems[i]); }, peer);
}

/// The same for an operation on two polynomials, which FLINT holds as a `Peer`.
template <class Peer, class Domain, class Ours, class Theirs>
Times race_pairs(const std::vector<Pair<Domain>>& pairs, Ours ours, Theirs theirs) {
  Context& context = pairs[0].a.context();
  return race_flint(
      context, pairs, [&](const Pair<Domain>& pair) { return Poly<Domain>{*ours(context, pair.a, pair.b)}; },
      [](const Pair<Domain>& pair) {
        return std::pair<Peer, Peer>{pair.a, pair.b};
      },
      [&](const std::pair<Peer, Peer>& pair) { return theirs(pair.first, pair.second); },
      [](const Peer& their, const Poly<Domain>& our) { return their == Peer{our}; });
}

/// What `draw` returns, `count` times.
template <class Draw>
auto drawn(std::size_t count, Draw draw) {
  std::vector<decltype(draw())> all;
  while (all.size() < count) all.push_back(draw());
  return all;
}

/// Calls `run(context, ring)` over Z, or modulo a prime.
template <class Run>
Times in_ring(std::size_t variables, std::uint64_t modulus, Run run) {
  Context context;
  const Names names{variables};
  if (modulus == 0) return run(context, PolyRing<Integers<>>{{}, names.span()});
  return run(context, PolyRing<PrimeField>{*PrimeField::create(modulus), names.span()});
}

/// The same over an extension of Q or Z/p by z.
template <class Run>
Times in_field(std::size_t variables, std::uint64_t modulus, const char* minpoly, Run run) {
  Context context;
  const Names names{variables};
  const auto over = [&]<class Base>(const Base& base) {
    Extension field{context, base};
    *adjoin(context, field, minpoly);
    return run(context, field, PolyRing<Extension<Base>>{field, names.span()});
  };
  return modulus == 0 ? over(Rationals{}) : over(*PrimeField::create(modulus));
}

/// A family for each of the `rows`, which `run(row, random)` races.
template <class Row, class Run>
Group group_of(const char* title, std::initializer_list<Row> rows, Run run) {
  Group group{title, {}};
  for (const Row& row : rows)
    group.families.push_back({row.name, [=](Random& random) { return run(row, random); }});
  return group;
}

}  // namespace modlift::bench
