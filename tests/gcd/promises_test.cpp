// The gcd as a guest: its memory, its errors, and cancellation.
#include <atomic>
#include <cstdlib>
#include <mutex>
#include <new>
#include <thread>

#include "pipelines.hpp"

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
  // A hundred times the terms, and more images: only the steps of geometric growth may be added.
  const std::size_t few = allocations(30);
  const std::size_t many = allocations(300);
  EXPECT_LT(many, 2 * few);
}

TEST_F(GcdPromise, EveryFailedAllocationIsAnErrorAndLeaksNothing) {
  const auto [a, b] = operands(6);
  std::size_t granted = 0;
  const Allocator rationed{[](void* state, std::size_t bytes) {
                             return (*static_cast<std::size_t*>(state))-- == 0 ? nullptr : std::malloc(bytes);
                           },
                           [](void* /*state*/, void* block, std::size_t /*bytes*/) { std::free(block); },
                           &granted};
  Context context{rationed};
  std::size_t failures = 0;
  for (;; ++failures) {
    granted = failures;
    context.seed(0);
    const auto result = solve(context, a, b);
    if (result) break;
    ASSERT_EQ(result.error().code, Errc::out_of_memory);
    ASSERT_EQ(context.memory().in_use(), 0U);
  }
  EXPECT_GT(failures, 50U);
}

TEST_F(GcdPromise, RunsInACallersBuffer) {
  const auto [a, b] = operands(6);
  std::vector<std::byte> pool(std::size_t{128} * 1024);
  Context device{pool};
  const auto result = solve(device, a, b);
  ASSERT_TRUE(result);
  EXPECT_TRUE(result->gcd == solve(owner, a, b)->gcd);
}

TEST_F(GcdPromise, CanBeCancelledAtEveryPoll) {
  const auto [a, b] = operands(150);
  std::size_t polls = 0;
  for (;; ++polls) {
    Context context;
    std::size_t left = polls;
    auto monitor = [&](const Context& /*context*/) { return left-- != 0; };
    context.monitor = monitor;
    const auto result = solve(context, a, b);
    if (result) break;
    ASSERT_EQ(result.error().code, Errc::cancelled);
    ASSERT_EQ(context.memory().in_use(), 0U);
  }
  EXPECT_GT(polls, 3U);
}

TEST_F(GcdPromise, GivesTheSameResultThroughAnExecutor) {
  struct Threads final : Executor {
    [[nodiscard]] std::size_t workers() const noexcept override { return 2; }
    void run(std::size_t count, FunctionRef<void(std::size_t)> task) noexcept override {
      std::vector<std::jthread> threads;
      for (std::size_t i = 0; i < count; ++i) threads.emplace_back(task, i);
      ++runs;
    }
    void lock() noexcept override { mutex.lock(); }
    void unlock() noexcept override { mutex.unlock(); }
    std::mutex mutex;
    std::size_t runs = 0;
  } threads;
  const auto [a, b] = operands(100);
  Context context;
  context.executor = &threads;
  EXPECT_TRUE(finds(context, a, b, solve(owner, a, b)->gcd));
  EXPECT_GT(threads.runs, 0U);
}

TEST_F(GcdPromise, RefusesOperandsOfDifferentRings) {
  const PolyRing elsewhere{Integers{}, {"x"}};
  EXPECT_EQ(solve(owner, random_poly(3), *variable(owner, elsewhere, 0)).error().code, Errc::ring_mismatch);
}

TEST_F(GcdPromise, RefusesADegreePastTheLimit) {
  const auto result =
      solve(owner, *parse(owner, ring, "a^1000000000 + a + 1"), *parse(owner, ring, "a^2 + 3"));
  EXPECT_EQ(result.error().code, Errc::limit);
}

}  // namespace
}  // namespace modlift::test
