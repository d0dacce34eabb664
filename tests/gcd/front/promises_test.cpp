// The gcd as a guest: its memory, its errors, and cancellation.
#include <atomic>
#include <cfenv>
#include <cstdlib>
#include <new>

#include "gcd/pipelines.hpp"
#include "support/every_failure.hpp"
#include "support/failure.hpp"
#include "support/thread_per_task.hpp"

namespace {
std::atomic<std::size_t> global_allocations = 0;
}  // namespace

// These count what bypasses the context. They stay out of line, where the compiler cannot mispair them.
[[gnu::noinline]] void* operator new(std::size_t bytes) {
  ++global_allocations;
  if (void* block = std::malloc(bytes + 1)) return block;
  throw std::bad_alloc{};
}
[[gnu::noinline]] void* operator new(std::size_t bytes, const std::nothrow_t& /*tag*/) noexcept {
  return std::malloc(bytes + 1);
}
[[gnu::noinline]] void operator delete(void* block) noexcept { std::free(block); }
[[gnu::noinline]] void operator delete(void* block, std::size_t /*bytes*/) noexcept { std::free(block); }

namespace modlift::test {
namespace {

using P = Poly<Integers<>>;

class GcdPromise : public testing::Test {
 protected:
  P random_poly(std::size_t terms) {
    std::vector<Exponent> exponents(terms * ring.symbols());
    std::vector<std::uint64_t> coefficients(terms);
    for (Exponent& exponent : exponents) exponent = static_cast<Exponent>(random.below(12));
    for (std::uint64_t& coefficient : coefficients) coefficient = 1 + random.below(1000);
    return *from_terms(owner, ring, exponents, coefficients);
  }

  std::pair<P, P> operands(std::size_t terms) {
    const P g = random_poly(terms);
    P a = *multiply(owner, g, random_poly(terms));
    return {std::move(a), *multiply(owner, g, random_poly(terms))};
  }

  Context owner;
  Random random{1};
  const PolyRing<Integers<>, 5> ring{Integers{}, {"a", "b", "c", "d", "e"}};
};

TEST_F(GcdPromise, InnerLoopsDoNotAllocate) {
  const auto allocations = [&](std::size_t terms) {
    const auto [a, b] = operands(terms);
    Context context;
    const std::size_t before = global_allocations;
    const bool solved = static_cast<bool>(solve(context, a, b));
    EXPECT_EQ(global_allocations, before);
    EXPECT_TRUE(solved);
    return context.memory().allocations();
  };
  // A hundred times the terms, and more images: only the steps of geometric growth may be added. That is a
  // dozen for each of some 16 arrays, where a block for each image would add 600.
  const std::size_t few = allocations(30);
  const std::size_t many = allocations(300);
  EXPECT_LT(many, few + 200);
}

TEST_F(GcdPromise, FailsCleanlyThroughoutASparseGcdInFiveVariables) {
  const auto problem = operands(6);
  const auto expected = solve(owner, problem.first, problem.second);
  const auto trial = [&](Context& context) -> Status {
    return right_if(MODLIFT_TRY(solve(context, problem.first, problem.second)).gcd == expected->gcd);
  };
  fail_each_allocation(trial);
  cancel_at_each_check(trial);
}

TEST_F(GcdPromise, NestedContentsAreRefusedBeforeTheyFillTheStack) {
  Context context;
  const auto poly = [&](const char* text) { return *parse(owner, ring, text); };
  const auto a = poly("(a + b)*(b + 1)*(b + 2)*(a + 2)");
  const auto b = poly("(a + b)*(b + 1)*(b + 3)*(a + 3)");
  const auto at_depth = [&](std::size_t depth) {
    return detail::front_end(context, a, b, detail::MethodRef<Integers<>>{method::prs}, detail::Wanted::gcd,
                             depth);
  };
  EXPECT_TRUE(at_depth(detail::most_nested_gcds - 1)->gcd == poly("(a + b)*(b + 1)"));
  EXPECT_TRUE(fails(at_depth(detail::most_nested_gcds), Errc::limit, "nested too deeply"));
}

TEST_F(GcdPromise, RunsInACallersBuffer) {
  const auto [a, b] = operands(6);
  std::vector<std::byte> pool(std::size_t{128} * 1024);
  Context device{pool};
  const auto result = solve(device, a, b);
  ASSERT_TRUE(result);
  EXPECT_TRUE(result->gcd == solve(owner, a, b)->gcd);
}

TEST_F(GcdPromise, GivesTheSameResultThroughAnExecutor) {
  ThreadPerTask threads;
  const auto [a, b] = operands(100);
  Context context;
  context.executor = &threads;
  EXPECT_TRUE(finds(context, a, b, solve(owner, a, b)->gcd));
  EXPECT_GT(threads.runs, 0);
}

TEST_F(GcdPromise, RefusesOperandsOfDifferentRings) {
  const PolyRing elsewhere{Integers{}, {"x"}};
  EXPECT_EQ(solve(owner, random_poly(3), *variable(owner, elsewhere, 0)).error().code, Errc::ring_mismatch);
}

TEST_F(GcdPromise, RefusesADegreePastTheLimit) {
  const auto result =
      solve(owner, *parse(owner, ring, "a^1000000000 + a + 1"), *parse(owner, ring, "a^999999999 + 3"));
  EXPECT_EQ(result.error().code, Errc::limit);
}

TEST(Promises, NoFloatingPointTrapIsSprungInManyVariables) {
  std::vector<std::string> names;
  std::string top = "1";
  std::string sum;
  for (int v = 0; v < 300; ++v) {
    names.push_back("x" + std::to_string(v));
    top += "*" + names.back() + "^10";
    sum += "+" + names.back();
  }
  Context context;
  const auto ring = *make_ring(context, *PrimeField::create(1000003), names);
  const auto common = parse(context, ring, top + sum + "+1");
  const auto a = *(common * parse(context, ring, top + "+x0+2"));
  const auto b = *(common * parse(context, ring, top + "+x1+3"));
  std::feclearexcept(FE_ALL_EXCEPT);
  EXPECT_EQ(gcd(context, a, b, method::dense).error().code, Errc::limit);
  EXPECT_EQ(std::fetestexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW), 0);
}

}  // namespace
}  // namespace modlift::test
