// Resultants and discriminants. Expected values come from the operands' roots, or from Sylvester's matrix.
#include <modlift/compiled/resultant.hpp>
#include <support/effort.hpp>
#include <support/failure.hpp>
#include <support/kernel_suite.hpp>
#include <support/thread_per_task.hpp>

#include "gcd/pipelines.hpp"

namespace modlift::test {
namespace {

constexpr std::array resultant_methods{ResultantMethod::automatic, ResultantMethod::modular,
                                       ResultantMethod::minors, ResultantMethod::remainders};

/// Whether each method that takes the degrees gives `expected`, in x.
template <class Domain>
testing::AssertionResult eliminates(Context& context, const Domain& domain, const std::string& a,
                                    const std::string& b, const std::string& expected) {
  const PolyRing ring{domain, {"y", "x", "z"}};
  const auto poly = [&](const std::string& text) { return *parse(context, ring, text); };
  for (const ResultantMethod method : resultant_methods) {
    const auto found = resultant(context, poly(a), poly(b), 1, method);
    if (found ? *found == poly(expected)
              : method == ResultantMethod::minors && found.error().code == Errc::limit)
      continue;
    return testing::AssertionFailure()
           << a << " ; " << b << ", method " << static_cast<int>(method) << ": "
           << (found ? to_string(context, *found)->c_str() : found.error().message);
  }
  return testing::AssertionSuccess();
}

/// The resultant of products of factors p x - q and r x - s is the product of all the q r - p s.
template <class Domain>
void eliminates_planted_roots(Context& context, const Domain& domain, const std::vector<std::string>& leads,
                              const std::vector<std::string>& tails) {
  Random random{7};
  for (std::uint64_t round = 0; round < rounds(25); ++round) {
    std::array<std::vector<std::array<std::string, 2>>, 2> factors;
    std::array<std::string, 2> operands{"1", "1"};
    for (std::size_t k = 0; k < 2; ++k) {
      for (std::uint64_t count = 1 + random.below(4); count > 0; --count) {
        const std::string lead = "(" + leads[static_cast<std::size_t>(random.below(leads.size()))] + ")";
        const std::string tail = "(" + tails[static_cast<std::size_t>(random.below(tails.size()))] + " + " +
                                 tails[static_cast<std::size_t>(random.below(tails.size()))] + ")";
        factors[k].push_back({lead, tail});
        operands[k] += "*(" + lead + "*x - " + tail + ")";
      }
    }
    std::string expected = "1";
    for (const auto& [p, q] : factors[0]) {
      for (const auto& [r, s] : factors[1]) expected += "*(" + q + "*" + r + " - " + p + "*" + s + ")";
    }
    ASSERT_TRUE(eliminates(context, domain, operands[0], operands[1], expected));
  }
}

TEST(Resultant, IsTheProductOverTheRootsInEveryRing) {
  Context context;
  const std::vector<std::string> leads{"1", "-1", "y", "y - 1", "y + z"};
  const std::vector<std::string> tails{"0", "1", "y", "-z", "y^2", "5*y*z"};
  eliminates_planted_roots(context, Integers{}, leads, tails);
  eliminates_planted_roots(context, Integers{}, {"1", "-2^64", "3^50"}, {"0", "7", "2^63", "-5^40*y"});
  eliminates_planted_roots(context, Rationals{}, {"1/2", "y/3", "-4"}, {"1/5", "y", "z/2", "3"});
  for (const std::uint64_t p : {2ULL, 7ULL, 31ULL, 65'521ULL, 18'446'744'073'709'551'557ULL})
    eliminates_planted_roots(context, *PrimeField::create(p), leads, tails);
  NumberField tower{context, {}};
  ASSERT_TRUE(adjoin(context, tower, "2*a^2 - 3") && adjoin(context, tower, "b^2 - a"));
  eliminates_planted_roots(context, tower, {"1", "a", "b*y + 1/2"}, {"1", "a*b", "b", "y"});
  Extension finite{context, *PrimeField::create(2)};
  ASSERT_TRUE(adjoin(context, finite, "a^3 + a + 1"));
  eliminates_planted_roots(context, finite, {"1", "a", "a*y + 1"}, {"1", "a^2", "a*z", "y"});
}

TEST(Resultant, TakesEveryShapeOfGrid) {
  Context context;
  const auto holds = [&](const char* a, const char* b, const char* expected) {
    EXPECT_TRUE(eliminates(context, Integers{}, a, b, expected));
    EXPECT_TRUE(eliminates(context, *PrimeField::create(1009), a, b, expected));
  };
  // Homogeneous, with and without x; exponents with a stride, and with a floor; and a monomial.
  holds("x^2 + y*z", "x^3 - y^2*z", "y^3*z^3 + y^4*z^2");
  holds("y*x^2 + z", "z*x - y - z", "y*(y + z)^2 + z^3");
  holds("x^2 - y^600 + z^5", "x - y^900", "y^1800 - y^600 + z^5");
  holds("y^1000000*(x^2 + y + z + 1)", "z^7*(x - 2)", "y^1000000*z^14*(y + z + 5)");
  holds("x^3 + y^2", "z*x", "-y^2*z^3");
  // Axes that are too long for a matrix, along the lines and across them.
  holds("x - y^700 - y - z", "x^2 + y", "(y^700 + y + z)^2 + y");
  holds("x^2 - 1", "x + y^300 + y + z^270 + z", "(y^300 + y + z^270 + z)^2 - 1");
  // Operands in a power of x, a remainder sequence with gaps, and one with no terms below x.
  holds("x^6 - y", "x^3 - z", "(z^2 - y)^3");
  holds("x^70 + y", "x^69 + 1", "y^69 + 1");
  holds("x^5 + x*y", "x^2 + x*z", "0");
}

TEST(Resultant, SurvivesLeadingCoefficientsThatItsPrimesDivide) {
  Context context;
  const std::string p = std::to_string(detail::tabled_prime(0).prime);
  const std::string q = std::to_string(detail::tabled_prime(1).prime);
  for (const std::string& lead : {p, q, p + "*" + q}) {
    for (const std::string y : {"y", "3"}) {
      const std::string value = p + "^2*" + y + " + " + lead;
      EXPECT_TRUE(eliminates(context, Integers{}, lead + "*x^2 + " + y, p + "*x - 1", value));
      EXPECT_TRUE(eliminates(context, Integers{}, p + "*x - 1", lead + "*x^2 + " + y, value));
    }
  }
}

TEST(Resultant, HasEnoughPrimesWhereHadamardsBoundIsReached) {
  Context context;
  for (int bits = 20; bits < 130; ++bits) {
    const std::string c = "(2^" + std::to_string(bits) + " - 1)";
    EXPECT_TRUE(eliminates(context, Integers{}, c + "*(x + 1)", c + "*(x - 1)", "-2*" + c + "^2"));
  }
}

TEST(Resultant, FindsACommonFactorWithoutFillingItsGrid) {
  Context context;
  const PolyRing ring{Integers{}, {"x", "a", "b", "c", "d"}};
  const auto first = *parse(context, ring, "(x*a + b)*((x + a*b + c*d + 1)^7 + a)");
  const auto second = *parse(context, ring, "(x*a + b)*((x + a*c - b*d + 2)^7 + d)");
  context.memory().set_limit(1U << 24);
  EXPECT_TRUE(resultant(context, first, second, 0)->is_zero());
}

TEST(Resultant, GivesTheSameOnSeveralThreads) {
  ThreadPerTask threads;
  Context context;
  context.executor = &threads;
  EXPECT_TRUE(
      eliminates(context, Integers{}, "(x + 3^20*y + 1)^4", "(x - y^9 - z)^3", "(-3^20*y - 1 - y^9 - z)^12"));
}

TEST(Resultant, RefusesBadOperands) {
  Context context;
  const PolyRing ring{Integers{}, {"x", "y"}};
  const PolyRing other{Integers{}, {"x"}};
  const auto poly = [&](const char* text) { return *parse(context, ring, text); };
  EXPECT_TRUE(fails(resultant(context, poly("x"), poly("y"), 2), Errc::bad_input));
  EXPECT_TRUE(fails(resultant(context, poly("x"), *parse(context, other, "x"), 0), Errc::ring_mismatch));
  EXPECT_TRUE(fails(resultant(context, poly("x^3 + x + 1"), poly("x + y^2000000000"), 0), Errc::limit));
  EXPECT_TRUE(fails(resultant(context, poly("x^2000000000 + x + y"), poly("x^2 + 1"), 0), Errc::limit));
}

TEST(Discriminant, IsTheProductOfTheRootsDifferences) {
  Context context;
  const auto holds = [&](const auto& domain, const char* a, const char* expected) {
    const PolyRing ring{domain, {"x", "y"}};
    for (const ResultantMethod method : resultant_methods)
      EXPECT_TRUE(*discriminant(context, *parse(context, ring, a), 0, method) ==
                  *parse(context, ring, expected))
          << a;
  };
  const auto in_each_ring = [&](const char* a, const char* expected) {
    holds(Rationals{}, a, expected);
    for (const std::uint64_t p : {2U, 3U, 5U}) holds(*PrimeField::create(p), a, expected);
  };
  in_each_ring("y + 1", "0");
  in_each_ring("y*x + 1", "1");
  in_each_ring("y*x*(x - 1)", "y^2");
  in_each_ring("(y + 1)*x*(x - 1)*(x - y)", "(y + 1)^4*(y*(y - 1))^2");
  in_each_ring("y*x*(x - 1)*(x - y)*(x - y^2)", "y^6*(y^3*(y - 1)*(y^2 - 1)*(y^2 - y))^2");
  in_each_ring("y*x^5 + x + 1", "3125*y^4 + 256*y^3");
  in_each_ring("x^6 + y", "-46656*y^5");
}

class WordResultants : public KernelSuite {
 protected:
  /// Sylvester's determinant, by Gaussian elimination.
  static Residue<> determinant(const PrimeField& field, const Vector& a, const Vector& b) {
    const std::size_t size = a.size() + b.size() - 2;
    std::vector<Vector> rows;
    for (const auto& [operand, count] : {std::pair{&a, b.size() - 1}, {&b, a.size() - 1}}) {
      for (std::size_t i = 0; i < count; ++i)
        std::copy(operand->rbegin(), operand->rend(), &rows.emplace_back(size)[i]);
    }
    Residue<> product = field.one();
    for (std::size_t k = 0; k < size; ++k) {
      std::size_t pivot = k;
      while (pivot < size && is_zero(rows[pivot][k])) ++pivot;
      if (pivot == size) return {};
      std::swap(rows[k], rows[pivot]);
      product = field.mul(pivot == k ? product : field.neg(product), rows[k][k]);
      for (std::size_t i = k + 1; i < size; ++i)
        multiply_add(field, rows[i], field.neg(field.mul(rows[i][k], *field.inverse(rows[k][k]))), rows[k]);
    }
    return product;
  }
};

TEST_P(WordResultants, AreSylvestersDeterminantsWhateverVanishes) {
  for (std::uint64_t round = 0; round < rounds(300); ++round) {
    const PrimeField field = field_of(std::array<std::uint64_t, 5>{
        2, 3, 17, 1'000'003, (1ULL << 62) - 57}[static_cast<std::size_t>(round % 5)]);
    const std::size_t pairs = 1 + static_cast<std::size_t>(random.below(70));
    const std::array rows{2 + static_cast<std::size_t>(random.below(7)),
                          2 + static_cast<std::size_t>(random.below(7))};
    std::array matrices{draw(field, rows[0] * pairs), draw(field, rows[1] * pairs)};
    for (Vector& matrix : matrices) {
      for (std::size_t first = 0; first < matrix.size(); first += pairs) {
        if (random.below(4) == 0) std::fill_n(&matrix[first], pairs, Residue<>{});
      }
    }
    Vector expected;
    for (std::size_t j = 0; j < pairs; ++j) {
      std::array<Vector, 2> pair;
      for (std::size_t k = 0; k < 2; ++k) {
        for (std::size_t i = 0; i < rows[k]; ++i) pair[k].push_back(matrices[k][i * pairs + j]);
      }
      expected.push_back(determinant(field, pair[0], pair[1]));
      ASSERT_TRUE(*detail::word_resultant(context, field, pair[0], pair[1]) == expected[j]) << round;
    }
    Vector found(pairs);
    ASSERT_TRUE(detail::LockstepResultants(context, field)(found, {matrices[0].data(), rows[0], pairs},
                                                           {matrices[1].data(), rows[1], pairs}));
    ASSERT_TRUE(found == expected) << round;
  }
}

INSTANTIATE_TEST_SUITE_P(EachKernel, WordResultants, each_kernel(), kernel_name);

}  // namespace
}  // namespace modlift::test
