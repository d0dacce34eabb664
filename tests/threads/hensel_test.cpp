// Lifts and factoring on threads. The expected factors are those that the input was made from.
#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstdlib>
#include <modlift/compiled/factor.hpp>
#include <modlift/compiled/lift.hpp>
#include <span>
#include <string>
#include <string_view>
#include <support/every_failure.hpp>
#include <vector>

#include "counting_pool.hpp"

namespace modlift::hensel_threads {
namespace {

using test::right_if;
using test::Trial;

/// Refuses one of the requests for memory, or of the checks for cancellation, that tasks make.
void refuse_in_tasks(Trial trial, Errc expected) {
  struct State {
    test::CountingPool pool{3};
    test::Ration ration;
    bool grants() { return !pool.is_running || ration.grants(); }
  } state;
  const auto take = [](void* shared, std::size_t bytes) {
    return shared == nullptr || static_cast<State*>(shared)->grants() ? std::malloc(bytes) : nullptr;
  };
  Context context{Allocator{take,
                            [](void* /*state*/, void* block, std::size_t /*bytes*/) { std::free(block); },
                            expected == Errc::out_of_memory ? &state : nullptr}};
  const auto monitor = [&](const Context& /*context*/) { return state.grants(); };
  if (expected == Errc::cancelled) context.monitor = monitor;
  context.executor = &state.pool;
  ASSERT_TRUE(trial(context));
  const std::size_t requests = state.ration.requests;
  ASSERT_GT(requests, 0U);

  Random random{requests};
  const std::uint64_t rounds = test::rounds(2);
  for (std::uint64_t round = 0; round < rounds; ++round) {
    const auto refused = static_cast<std::size_t>((round * requests + random.below(requests)) / rounds);
    state.ration = {0, refused};
    context.seed(0);
    const Status status = trial(context);
    // Memory may be done without, and the number of requests varies with the threads' timing.
    const bool may_succeed = expected == Errc::out_of_memory || state.ration.requests <= refused;
    ASSERT_TRUE(status ? may_succeed : status.error().code == expected)
        << "request " << refused << ": " << (status ? "the refusal was ignored" : status.error().message);
    ASSERT_EQ(context.memory().in_use(), 0U) << "a leak after request " << refused;
  }
}

void expect_right_on_threads(Trial trial) {
  for (const std::size_t workers : {1U, 2U, 3U, 7U}) {
    test::CountingPool pool{workers};
    Context context;
    context.executor = &pool;
    const Status status = trial(context);
    EXPECT_TRUE(status) << workers << " workers: " << status.error().message;
    EXPECT_EQ(pool.runs > 0, workers > 1) << workers << " workers";
  }
  refuse_in_tasks(trial, Errc::out_of_memory);
  refuse_in_tasks(trial, Errc::cancelled);
}

struct Shape {
  std::size_t variables;
  std::size_t factors;
  std::size_t terms;
  std::uint64_t degree;  ///< In each variable.
  std::size_t digits = 3;
  const char* leading = "";  ///< A factor of each factor's first term.
  const char* generator = "";
};

/// Random factors in x, y and so on, which are their own normal forms, and their product.
template <class Domain>
struct Product {
  Product(const Domain& domain, const Shape& shape) : ring(domain, std::span{names}.first(shape.variables)) {
    Random random{shape.terms};
    whole = *constant(context, ring, 1);
    while (factors.size() < shape.factors) {
      std::string text = "x^" + std::to_string(shape.degree + 1) + shape.leading + "+1";
      for (std::size_t i = 0; i < shape.terms; ++i) {
        text += random.below(2) == 0 ? "+1" : "-2";
        for (std::size_t k = 1; k < shape.digits; ++k) text += std::to_string(random.below(10));
        for (const std::string_view name : ring.variables())
          text += '*' + std::string{name} + '^' + std::to_string(random.below(shape.degree + 1));
        if (i % 2 == 0) text += shape.generator;
      }
      factors.push_back(*parse(context, ring, text));
      whole *= factors.back();
    }
  }

  static constexpr std::array<std::string_view, 5> names{"x", "y", "z", "t", "u"};
  Context context;
  PolyRing<Domain> ring;
  std::vector<Poly<Domain>> factors;
  Poly<Domain> whole;
};

template <class Domain>
void expect_factors(const Domain& domain, const Shape& shape) {
  const Product<Domain> product{domain, shape};
  expect_right_on_threads([&](Context& context) -> Status {
    const auto found = MODLIFT_TRY(factor(context, product.whole));
    return right_if(std::ranges::is_permutation(found.factors, product.factors, {}, &Factor<Domain>::base));
  });
}

PrimeField modulo(std::uint64_t p) { return *PrimeField::create(p); }

TEST(FactoringOnThreads, SharesThePlanesAndTermsOfSparseInput) {
  expect_factors(Integers{}, {.variables = 5, .factors = 2, .terms = 270, .degree = 5, .leading = "*y*t"});
}

TEST(FactoringOnThreads, SharesSeveralBatchesOfPlanesInAnExtensionOfASmallField) {
  expect_factors(modulo(3), {.variables = 4, .factors = 2, .terms = 850, .degree = 6});
}

TEST(FactoringOnThreads, SharesThePrimesOfWideCoefficients) {
  expect_factors(Integers{}, {.variables = 3, .factors = 2, .terms = 60, .degree = 6, .digits = 130});
}

TEST(FactoringOnThreads, SharesTheStepsOfOnePlane) {
  expect_factors(modulo(1000003), {.variables = 2, .factors = 2, .terms = 1500, .degree = 80});
}

TEST(FactoringOnThreads, SharesTheBranchesOfAPlaneWithManyFactors) {
  expect_factors(modulo(32003), {.variables = 2, .factors = 8, .terms = 100, .degree = 16});
}

TEST(FactoringOnThreads, SharesThePlanesOverANumberField) {
  Context context;
  NumberField field{context, {}};
  ASSERT_TRUE(adjoin(context, field, "r^2 + 2"));
  ASSERT_TRUE(prove_field(context, field));
  expect_factors(field, {.variables = 3, .factors = 2, .terms = 100, .degree = 9, .generator = "*r"});
}

/// The lift from the images at (2, 3, ...) to the true factors, or with `power` to their residues.
void expect_lift(const Shape& shape, LiftMethod method, std::uint32_t power = 0) {
  constexpr std::uint64_t prime = 1000003;
  const Product<Integers<>> product{{}, shape};
  const std::vector<BigInt> point{0, 2, 3, 4, 5};
  const LiftOptions<Integers<>> options{
      .at = {0, std::span{point}.first(shape.variables)}, .power = power, .method = method};
  Context owner;
  std::vector<Poly<Integers<>>> images = product.factors;
  for (auto& image : images) {
    for (std::size_t v = 1; v < shape.variables; ++v) image = *substitute(owner, image, v, point[v]);
  }
  expect_right_on_threads([&](Context& context) -> Status {
    return right_if(std::ranges::equal(MODLIFT_TRY(lift(context, product.whole, images, prime, options)),
                                       product.factors));
  });
}

TEST(LiftsOnThreads, ShareTheSparseMethod) {
  expect_lift({.variables = 4, .factors = 3, .terms = 40, .degree = 6, .digits = 40}, LiftMethod::sparse);
}

TEST(LiftsOnThreads, ShareTheDenseMethod) {
  expect_lift({.variables = 3, .factors = 2, .terms = 200, .degree = 5, .digits = 110}, LiftMethod::dense);
}

TEST(LiftsOnThreads, ShareTheCoefficientsOfTwoFactors) {
  expect_lift({.variables = 1, .factors = 2, .terms = 200, .degree = 60, .digits = 900},
              LiftMethod::automatic);
}

TEST(LiftsOnThreads, ShareTheSubtreesOfManyFactors) {
  expect_lift({.variables = 1, .factors = 11, .terms = 80, .degree = 48, .digits = 20}, LiftMethod::automatic,
              40);
}

TEST(LiftsOnThreads, ShareTheProductsOfAHugeModulus) {
  constexpr std::uint32_t power = 200'000;
  Context owner;
  const PolyRing ring{Integers{}, {"x"}};
  const auto a = *parse(owner, ring, "x^2 + 1");
  const std::array images{*parse(owner, ring, "x + 2"), *parse(owner, ring, "x + 3")};
  const auto expected = *lift(owner, a, images, 5, {.power = power});
  const auto modulus = *modlift::power(owner, *constant(owner, ring, 5), power);
  ASSERT_TRUE(divide(owner, *(expected[0] * expected[1] - a), modulus));
  expect_right_on_threads([&](Context& context) -> Status {
    return right_if(std::ranges::equal(MODLIFT_TRY(lift(context, a, images, 5, {.power = power})), expected));
  });
}

}  // namespace
}  // namespace modlift::hensel_threads
