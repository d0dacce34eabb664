// Gcds, their proofs and resultants over ranks, for which threads stand in.
#include <gtest/gtest.h>

#include <cstdlib>
#include <modlift/compiled/resultant.hpp>
#include <modlift/poly/sparse/fingerprint.hpp>
#include <modlift/threads/pool.hpp>

#include "support/effort.hpp"
#include "threads/local_team.hpp"
#include "threads/planted.hpp"

namespace modlift {
namespace {

/// Calls `body(context, team)` on 1, 2, 3, 5 and 16 ranks, up to `most`. Of three, each has two threads.
template <class Body>
void on_each_team(Body body, std::size_t most = 16) {
  for (const std::size_t ranks : {1U, 2U, 3U, 5U, 16U}) {
    if (ranks > most) break;
    test::on_local_ranks(ranks, [&](test::LocalTeam& team) {
      SCOPED_TRACE(testing::Message() << "rank " << team.rank() << " of " << ranks);
      ThreadPool pool{ranks == 3 ? 2U : 1U};
      Context context;
      context.executor = &pool;
      context.team = &team;
      body(context, team);
      EXPECT_TRUE(team.finish({}));
      EXPECT_EQ(team.gathers > 0, ranks > 1);
      EXPECT_EQ(context.memory().in_use(), 0U);
    });
  }
}

/// Needs: `common` is in normal form, and `u` and `v` are coprime.
template <class Domain>
void expect_gcd_on_each_team(const Poly<Domain>& common, const Poly<Domain>& u, const Poly<Domain>& v,
                             std::size_t most_ranks = 16) {
  const auto a = *(common * u);
  const auto b = *(common * v);
  on_each_team(
      [&](Context& context, const test::LocalTeam& team) {
        const auto found = gcd_with_cofactors(context, a, b, method::sparse);
        EXPECT_TRUE(found && found->gcd == common && found->a_cofactor == u && found->b_cofactor == v);
        EXPECT_TRUE(team.size() != 2 || gcd(context, a, b) == common);
      },
      most_ranks);
}

template <class Domain>
void expect_gcd_on_each_team(const Domain& domain, std::size_t variables, std::size_t gcd_terms,
                             std::size_t cofactor_terms, std::size_t bits, std::size_t most_ranks = 16) {
  Context context;
  const PolyRing<Domain> ring{domain, std::span{test::variables}.first(variables)};
  Random random{gcd_terms};
  const auto common = *(test::draw(context, random, ring, gcd_terms, bits) + variable(context, ring, 0, 12));
  const auto u = test::draw(context, random, ring, cofactor_terms, bits);
  expect_gcd_on_each_team(common, u, *(u * variable(context, ring, 1) + 1), most_ranks);
}

TEST(AnyRanks, GiveTheSameGcdWhicheverFactorIsShort) {
  expect_gcd_on_each_team(Integers<>{}, 6, 12, 800, 8);
  expect_gcd_on_each_team(Integers<>{}, 6, 800, 12, 8);
  expect_gcd_on_each_team(Integers<>{}, 6, 95, 95, 400, 3);
  expect_gcd_on_each_team(*PrimeField::create(32003), 6, 100, 100, 16);
}

TEST(AnyRanks, GiveTheSameGcdWhereProductsMeetAndCancel) {
  expect_gcd_on_each_team(*PrimeField::create(3), 4, 200, 200, 8, 5);
  expect_gcd_on_each_team(Integers<>{}, 4, 400, 400, 8, 3);
  expect_gcd_on_each_team(Integers<>{}, 3, 600, 600, 8, 2);
}

TEST(AnyRanks, GiveTheSameCofactorsOverQ) {
  Context context;
  const PolyRing<Rationals<>> ring{{}, test::variables};
  Random random{1};
  const auto common = *(test::draw(context, random, ring, 100, 8) + variable(context, ring, 0, 12));
  const auto u = *(test::draw(context, random, ring, 100, 8) / 7);
  expect_gcd_on_each_team(common, u, *(u * variable(context, ring, 1) + 1));
}

TEST(AnyRanks, FindAnyOneTermByWhichADividendIsOff) {
  Context owner;
  const PolyRing<Integers<>> ring{{}, test::variables};
  const auto planted = test::plant(owner, ring, 100, 8);
  const auto& divisor = detail::terms_of(planted.gcd);
  // The ends, and the terms about the places where two and five ranks meet; and two that lie beyond all.
  std::vector<Poly<Integers<>>> wrong{*(planted.a + variable(owner, ring, 0, 40)), *(planted.a + 1)};
  const std::size_t size = planted.a.size();
  for (const std::size_t i : {std::size_t{0}, size / 5, size / 5 + 1, size / 2, size / 2 + 1, size - 1}) {
    std::array<Exponent, 6> exponents{};
    for (std::size_t v = 0; v < 6; ++v) exponents[v] = planted.a.exponent(i, v);
    wrong.push_back(*(planted.a + from_terms(owner, ring, exponents, std::array{1})));
    exponents[5] = 30;
    wrong.push_back(*(planted.a + from_terms(owner, ring, exponents, std::array{1})));
  }
  on_each_team([&](Context& context, const test::LocalTeam&) {
    for (const auto& a : wrong) {
      const auto degrees = *detail::degrees_in(context, a);
      const auto found =
          quotient_on_team(context, ring.scalars(), detail::terms_of(a), degrees.span(), divisor);
      EXPECT_TRUE(!found && found.error().code == Errc::no_result);
    }
  });
}

/// Offers some wrong candidates before it searches.
struct Misleading {
  std::span<const Poly<Integers<>>> candidates;

  Result<bool> solve(detail::Problem<Integers<>>& problem) const {
    for (const auto& candidate : candidates) {
      for (const auto role : {detail::Role::gcd, detail::Role::a_cofactor})
        EXPECT_EQ(MODLIFT_TRY(problem.certify(candidate, role)), detail::Verdict::not_a_divisor);
    }
    return method::sparse.solve(problem);
  }
};

TEST(AnyRanks, RejectAWrongCandidate) {
  Context owner;
  const PolyRing<Integers<>> ring{{}, test::variables};
  const auto planted = test::plant(owner, ring, 100, 8);
  const std::array candidates{*(planted.gcd + 1), *(planted.gcd + variable(owner, ring, 0, 12)),
                              *(planted.gcd + parse(owner, ring, "a^6*b^3*f"))};
  on_each_team([&](Context& context, const test::LocalTeam&) {
    EXPECT_TRUE(gcd(context, planted.a, planted.b, Misleading{candidates}) == planted.gcd);
    EXPECT_EQ(context.counters.rejections, 2 * candidates.size());
  });
}

template <class Domain>
void expect_resultant_on_each_team(const Domain& domain, std::size_t variables, const test::Roots& roots,
                                   ResultantMethod method) {
  Context owner;
  const PolyRing<Domain> ring{domain, std::span{test::variables}.first(variables)};
  const auto planted = test::plant_resultant(owner, ring, roots);
  on_each_team([&](Context& context, const test::LocalTeam& team) {
    EXPECT_TRUE(resultant(context, planted.a, planted.b, 0, method) == planted.resultant) << roots.formula;
    EXPECT_EQ(team.gathers > 0, team.size() > 1) << roots.formula;
  });
}

TEST(AnyRanks, GiveTheSameResultantByImages) {
  constexpr auto modular = ResultantMethod::modular;
  expect_resultant_on_each_team(Integers<>{}, 1, {10, "3^330*#"}, modular);
  expect_resultant_on_each_team(Integers<>{}, 3, {5, "b^2 + #*c - #^2*b*c + #"}, modular);
  expect_resultant_on_each_team(*PrimeField::create(32003), 4, {4, "#*b + #^2*c^2 + #^3*d + 1"}, modular);
  expect_resultant_on_each_team(*PrimeField::create(32003), 3, {10, "#*b + #^2*c + #^3"}, modular);
  expect_resultant_on_each_team(*PrimeField::create(32003), 3, {24, "#*b + #^2*c"}, modular);
  expect_resultant_on_each_team(*PrimeField::create(29), 2, {14, "#*b^5 + #^2*b + 1"}, modular);
}

TEST(AnyRanks, GiveTheSameResultantByMinors) {
  expect_resultant_on_each_team(Integers<>{}, 6, {3, "b^#01 + 2^70*c^#01*d + #"}, ResultantMethod::minors);
  expect_resultant_on_each_team(*PrimeField::create(32003), 3, {5, "b^# + #*c"}, ResultantMethod::minors);
}

TEST(AnyRanks, GiveTheSameResultantByRemainders) {
  constexpr auto remainders = ResultantMethod::remainders;
  expect_resultant_on_each_team(Integers<>{}, 3, {6, "#*b + #^2*c + #^3"}, remainders);
  // Each member's degree falls by two, or the sequence ends early.
  Context owner;
  const PolyRing<PrimeField> ring{*PrimeField::create(32003), std::span{test::variables}.first(3)};
  const auto planted = test::plant_resultant(owner, ring, {6, "#*b + #^2*c + #^3"});
  const auto shifted = [&](const Poly<PrimeField>& a) {
    return *substitute(owner, a, {{0, *parse(owner, ring, "a^2 + a")}});
  };
  const auto a = shifted(planted.a);
  const auto b = shifted(planted.b);
  const auto square = *(planted.resultant * planted.resultant);
  const auto common = *parse(owner, ring, "b*a + c");
  const auto u = *(planted.a * common);
  const auto v = *(planted.b * common);
  on_each_team(
      [&](Context& context, const test::LocalTeam&) {
        EXPECT_TRUE(resultant(context, a, b, 0, remainders) == square);
        EXPECT_TRUE(resultant(context, u, v, 0, remainders) == 0);
      },
      3);
}

/// Fails each of some allocations, and of the checks of the monitor, on one rank at a time.
template <class Work>
void expect_every_rank_to_stop(Work work) {
  test::on_local_ranks(3, [&](test::LocalTeam& team) {
    std::array<std::int64_t, 2> left{};  // Until an allocation fails, and until the monitor says no.
    Context context{Allocator{[](void* count, std::size_t bytes) {
                                return (*static_cast<std::int64_t*>(count))-- == 0 ? nullptr
                                                                                   : std::malloc(bytes);
                              },
                              [](void*, void* block, std::size_t) { std::free(block); }, left.data()}};
    const auto monitor = [&](const Context&) { return left[1]-- != 0; };
    context.monitor = monitor;
    context.team = &team;
    const auto attempt = [&] {
      context.seed(1);
      const Status own = work(context);
      const Status agreed = team.finish(own);
      EXPECT_TRUE(own || !agreed);
      return agreed;
    };
    left = {-1, -1};
    EXPECT_TRUE(attempt());
    const std::array events{-1 - left[0], -1 - left[1]};
    const auto steps = static_cast<std::int64_t>(test::rounds(45));
    for (std::size_t kind = 0; kind < 2; ++kind) {
      std::int64_t failures = 0;
      for (std::int64_t step = 0; step < steps; ++step) {
        left = {-1, -1};
        if (static_cast<std::size_t>(step) % team.size() == team.rank())
          left[kind] = events[kind] * step / steps;
        const Status status = attempt();
        EXPECT_TRUE(status || status.error().code == (kind == 0 ? Errc::out_of_memory : Errc::cancelled))
            << "step " << step << ": " << status.error().message;
        EXPECT_EQ(context.memory().in_use(), 0U) << "step " << step;
        failures += status ? 0 : 1;
      }
      EXPECT_GT(failures, 0);
    }
  });
}

template <class Domain>
Status is_expected(const Result<Poly<Domain>>& found, const Poly<Domain>& expected) {
  if (!found) return found.error();
  return *found == expected ? Status{} : Error{Errc::no_result, "the result is wrong"};
}

TEST(AnyRanks, AllStopAGcdWhenOneFails) {
  Context owner;
  const PolyRing<Integers<>> ring{{}, test::variables};
  const auto planted = test::plant(owner, ring, 95, 8);
  expect_every_rank_to_stop(
      [&](Context& context) { return is_expected(gcd(context, planted.a, planted.b), planted.gcd); });
}

TEST(AnyRanks, AllStopAResultantWhenOneFails) {
  Context owner;
  const PolyRing<Integers<>> ring{{}, test::variables};
  for (const test::Roots roots : {test::Roots{6, "#*b + #^2*c + 1"}, test::Roots{3, "b^#01 + c^#01*d + #"}}) {
    const auto planted = test::plant_resultant(owner, ring, roots);
    expect_every_rank_to_stop([&](Context& context) {
      return is_expected(resultant(context, planted.a, planted.b, 0), planted.resultant);
    });
  }
}

TEST(Fingerprints, DependOnEachTermAndNotOnTheLayout) {
  Context context;
  const PolyRing<Integers<>> ring{{}, test::variables};
  const auto print_of = [&](const Result<Poly<Integers<>>>& a) {
    detail::Fingerprint print;
    EXPECT_TRUE(add_poly(context, print, *a));
    return print.value;
  };
  Random random{1};
  const auto a = test::draw(context, random, ring, 700, 72);
  const auto high = variable(context, ring, 0, 1U << 20);
  EXPECT_EQ(print_of(a + high - high), print_of(a + 0));
  for (std::size_t i = 0; i < a.size(); i += 23) {
    std::array<Exponent, 6> exponents{};
    for (std::size_t v = 0; v < 6; ++v) exponents[v] = a.exponent(i, v);
    const auto term = from_terms(context, ring, exponents, std::array{a.coefficient(i)});
    for (const auto& other : {a + term, a - 2 * term, a - term + term * variable(context, ring, 5)})
      EXPECT_NE(print_of(other), print_of(a + 0)) << "term " << i;
  }
}

}  // namespace
}  // namespace modlift
