// Runs from text to text in which each allocation fails in turn, in the context and in the global heap.
#include <gtest/gtest.h>

#include <array>
#include <compiled/factor.hpp>
#include <compiled/lift.hpp>
#include <compiled/newton.hpp>
#include <cstdlib>
#include <new>
#include <string_view>
#include <support/effort.hpp>

namespace modlift::test {
namespace {

/// Memory from `malloc`, of which one request is refused.
struct Ration {
  std::size_t requests = 0;
  std::size_t refused = SIZE_MAX;
  std::size_t blocks = 0;

  void* take(std::size_t bytes) {
    if (requests++ == refused) return nullptr;
    ++blocks;
    return std::malloc(bytes + 1);
  }

  void give_back(void* block) {
    if (block != nullptr) --blocks;
    std::free(block);
  }
};

Ration pool;
Ration heap;  // It holds the limbs of wide integers.

}  // namespace
}  // namespace modlift::test

// These stay out of line, where the compiler cannot mispair them.
[[gnu::noinline]] void* operator new(std::size_t bytes) {
  if (void* block = modlift::test::heap.take(bytes)) return block;
  throw std::bad_alloc{};
}
[[gnu::noinline]] void* operator new(std::size_t bytes, const std::nothrow_t& /*tag*/) noexcept {
  return modlift::test::heap.take(bytes);
}
[[gnu::noinline]] void operator delete(void* block) noexcept { modlift::test::heap.give_back(block); }
[[gnu::noinline]] void operator delete(void* block, std::size_t /*bytes*/) noexcept {
  modlift::test::heap.give_back(block);
}

namespace modlift::test {
namespace {

using detail::compiled::Algorithm;

/// Checks that refusing any one request of `run` gives Errc::out_of_memory or does no harm, that nothing
/// leaks, and that the same context then gets the right answer.
void fail_each_request(Ration& ration, FunctionRef<Status(Context&)> run) {
  Context context{
      Allocator{[](void* /*state*/, std::size_t bytes) { return pool.take(bytes); },
                [](void* /*state*/, void* block, std::size_t /*bytes*/) { pool.give_back(block); }}};
  const auto attempt = [&](std::size_t refused) {
    const std::size_t blocks = pool.blocks + heap.blocks;
    context.seed(0);
    ration.requests = 0;
    ration.refused = refused;
    const Status status = run(context);
    ration.refused = SIZE_MAX;
    EXPECT_EQ(pool.blocks + heap.blocks, blocks) << "a leak after request " << refused;
    return status;
  };
  const Status whole = attempt(SIZE_MAX);
  ASSERT_TRUE(whole) << whole.error().message;
  const std::size_t requests = ration.requests;
  ASSERT_GT(requests, 20U);

  const auto step = static_cast<std::size_t>(100 / std::min<std::uint64_t>(rounds(100), 100));
  for (std::size_t refused = 0; refused < requests; refused += step) {
    if (const Status status = attempt(refused); !status) {
      ASSERT_EQ(status.error().code, Errc::out_of_memory) << refused << ": " << status.error().message;
    }
  }
  EXPECT_TRUE(attempt(SIZE_MAX));
}

/// `common` is in normal form, and the cofactors are coprime.
struct Planted {
  std::string_view common;
  std::array<std::string_view, 2> cofactors;
};

template <class Domain>
Status finds_planted(Context& context, const Domain& domain, const Planted& planted, Algorithm algorithm) {
  const PolyRing ring{domain, {"x", "y"}};
  const auto common = MODLIFT_TRY(parse(context, ring, planted.common));
  const auto u = MODLIFT_TRY(parse(context, ring, planted.cofactors[0]));
  const auto v = MODLIFT_TRY(parse(context, ring, planted.cofactors[1]));
  const auto a = MODLIFT_TRY(multiply(context, common, u));
  const auto b = MODLIFT_TRY(multiply(context, common, v));
  const auto found = MODLIFT_TRY(gcd_with_cofactors(context, a, b, detail::compiled::Method{algorithm}));
  if (found.gcd != common || found.a_cofactor != u || found.b_cofactor != v) {
    return Error{Errc::no_result, "a wrong result"};
  }
  const auto text = MODLIFT_TRY(to_string(context, found.gcd));
  if (MODLIFT_TRY(parse(context, ring, text.c_str())) != common) return Error{Errc::no_result, "wrong text"};
  return {};
}

template <class Base>
Status finds_planted_over(Context& context, const Base& base, std::string_view minpoly,
                          const Planted& planted, Algorithm algorithm) {
  Extension field{context, base};
  MODLIFT_TRY(adjoin(context, field, minpoly));
  return finds_planted(context, field, planted, algorithm);
}

constexpr std::array general_methods{Algorithm::automatic, Algorithm::sparse, Algorithm::dense,
                                     Algorithm::prs};

TEST(Exhaustion, IsAnErrorOverZWithEveryMethod) {
  const Planted planted{"6*x^2*y + 6*3^90*y^2 - 6*5^60*x", {"x*y + 7^50*x + 2", "x*(y^2 - 11^40*x + 3)"}};
  for (Ration* ration : {&pool, &heap}) {
    for (const Algorithm algorithm : {Algorithm::automatic, Algorithm::sparse, Algorithm::dense,
                                      Algorithm::heuristic, Algorithm::ez, Algorithm::prs}) {
      fail_each_request(
          *ration, [&](Context& context) { return finds_planted(context, Integers{}, planted, algorithm); });
    }
  }
}

TEST(Exhaustion, IsAnErrorOverQ) {
  const Planted planted{"3^90*x*y + 2*y - 5", {"x/7^50 + y^2/3", "x^2 - y/11^40 + 1/2"}};
  for (Ration* ration : {&pool, &heap}) {
    fail_each_request(*ration, [&](Context& context) {
      return finds_planted(context, Rationals{}, planted, Algorithm::automatic);
    });
  }
}

TEST(Exhaustion, IsAnErrorOverANumberField) {
  const Planted planted{"5*x^2 + 3^90*z*y + z^2", {"z*x/7^50 + y + 1", "(z + 1)*x*y - 11^40"}};
  for (Ration* ration : {&pool, &heap}) {
    fail_each_request(*ration, [&](Context& context) {
      return finds_planted_over(context, Rationals{}, "2*z^3 + z + 1", planted, Algorithm::automatic);
    });
  }
}

TEST(Exhaustion, IsAnErrorModuloAPrime) {
  const Planted planted{"x^2*y + y^2 + x + 1", {"x*y + x + 1", "y^2 + x"}};
  for (const std::uint64_t prime : {2U, 1'000'003U}) {
    for (const Algorithm algorithm : general_methods) {
      fail_each_request(pool, [&](Context& context) {
        return finds_planted(context, *PrimeField::create(prime), planted, algorithm);
      });
    }
  }
}

/// `run` is given two irreducible polynomials, whose images modulo 5 at y = 1 are x + 1 and x + 2.
template <class Run>
void fail_each_request_on_factors(Run run) {
  const PolyRing ring{Integers{}, {"x", "y"}};
  for (Ration* ration : {&pool, &heap}) {
    fail_each_request(*ration, [&](Context& context) -> Status {
      const auto u = MODLIFT_TRY(parse(context, ring, "x + 5*3^90*y^2 + y"));
      const auto v = MODLIFT_TRY(parse(context, ring, "x*y + 5*7^50*y^3 + 2"));
      if (MODLIFT_TRY(run(context, u, v))) return {};
      return Error{Errc::no_result, "a wrong result"};
    });
  }
}

TEST(Exhaustion, IsAnErrorInALift) {
  const std::array<BigInt, 2> point{0, 1};
  fail_each_request_on_factors([&](Context& context, const auto& u, const auto& v) -> Result<bool> {
    auto first = MODLIFT_TRY(parse(context, u.ring(), "x + 1"));
    auto second = MODLIFT_TRY(parse(context, u.ring(), "x + 2"));
    const std::array images{std::move(first), std::move(second)};
    const auto a = MODLIFT_TRY(multiply(context, u, v));
    const auto factors = MODLIFT_TRY(lift(context, a, images, 5, {.at = {0, point}}));
    return factors[0] == u && factors[1] == v;
  });
}

TEST(Exhaustion, IsAnErrorInAFactorisation) {
  fail_each_request_on_factors([](Context& context, const auto& u, const auto& v) -> Result<bool> {
    const auto a = MODLIFT_TRY(multiply(context, u, v));
    const auto found = MODLIFT_TRY(factor(context, a));
    return found.factors.size() == 2 && found.factors[0].base == u && found.factors[1].base == v;
  });
}

TEST(Exhaustion, IsAnErrorInARoot) {
  fail_each_request_on_factors([](Context& context, const auto& u, const auto& /*v*/) -> Result<bool> {
    const auto cube = MODLIFT_TRY(power(context, u, 3));
    return MODLIFT_TRY(root(context, cube, 3)) == u;
  });
}

TEST(Exhaustion, IsAnErrorOverAFiniteField) {
  const Planted planted{"x^2 + z*y + 1", {"z*x + y + 1", "x*y - z"}};
  for (const std::uint64_t prime : {3U, 1'000'003U}) {
    fail_each_request(pool, [&](Context& context) {
      return finds_planted_over(context, *PrimeField::create(prime), "z^2 + 1", planted,
                                Algorithm::automatic);
    });
  }
}

}  // namespace
}  // namespace modlift::test
