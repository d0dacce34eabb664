// The longest time that the library works without asking its monitor, on problems that are extreme in one way
// each.
#include <algorithm>
#include <cstdio>
#include <ctime>
#include <modlift/compiled/factor.hpp>
#include <modlift/compiled/fractions.hpp>
#include <modlift/compiled/lift.hpp>
#include <modlift/compiled/newton.hpp>
#include <string>
#include <vector>

namespace modlift::stopping {
namespace {

constexpr double seconds_for_each = 2;

double processor_seconds() { return static_cast<double>(std::clock()) / CLOCKS_PER_SEC; }

/// Parses the operands, and then gives `work` its time. The wait after the last check counts too.
template <class Domain, class Work>
void measure(const char* name, const Domain& domain, const std::vector<std::string>& texts, Work work) {
  double last = processor_seconds();
  double deadline = last + seconds_for_each;
  double longest = 0;
  const auto monitor = [&](const Context& /*context*/) {
    const double now = processor_seconds();
    longest = std::max(longest, now - std::exchange(last, now));
    return now < deadline;
  };
  Context context;
  context.monitor = monitor;
  const PolyRing ring{domain, {"x", "y", "z", "w"}};
  const auto run = [&]() -> Status {
    std::vector<Poly<Domain>> operands;
    for (const std::string& text : texts) operands.push_back(MODLIFT_TRY(parse(context, ring, text)));
    deadline = processor_seconds() + seconds_for_each;
    MODLIFT_TRY(work(context, std::span<const Poly<Domain>>{operands}));
    return {};
  };
  const Status status = run();
  monitor(context);
  std::printf("%-48s %4.0f ms  %s\n", name, 1000 * longest, status ? "done" : status.error().message);
  std::fflush(stdout);
}

/// A polynomial in x whose exponents have few equal sums.
std::string scattered(std::uint64_t terms, std::uint64_t stride) {
  std::string text = "1";
  for (std::uint64_t i = 1; i < terms; ++i) text += "+x^" + std::to_string(i * i % 1'000'003 * stride + i);
  return text;
}

/// `pattern` with each number from 1 to `count` in place of its `#`, joined by `sign`.
std::string series(std::size_t count, std::string_view pattern, char sign) {
  std::string text = "1";
  for (std::size_t k = 1; k <= count; ++k) {
    text += sign;
    for (const char each : pattern) text += each == '#' ? std::to_string(k) : std::string{each};
  }
  return text;
}

void measure_elimination() {
  const Integers z;
  const auto field = *PrimeField::create(1'000'003);
  const auto together = [](const std::string& text) {
    return [&text](Context& context, auto p) { return parse_fraction(context, p[0].ring(), text); };
  };
  measure("together, 50,000 factors", field, {"1"},
          together(series(25'000, "(x+#)", '*') + '*' + series(25'000, "(x^2+x+#)", '*')));
  measure("together, 200,000 denominators", field, {"1"}, together(series(200'000, "1/(x+#)", '+')));
  measure("together, 2 million terms", z, {"1"}, together(series(2'000'000, "x^#/y^#", '+')));
  measure("together, 4 million bits", z, {"1"}, together("1/(3^2500000*x + 1) + 5^1000000/(x + y)"));
  measure("derivative, 2 million terms", z, {"(x + y + z + w + 1)^40"}, [](Context& context, auto p) {
    return derivative(context, RationalFunction<Integers<>>{1 / RationalFunction<Integers<>>{p[0] + 1}}, 0);
  });
  const auto resultants = [](Context& context, auto p) { return resultant(context, p[0], p[1], 0); };
  measure("resultant, degree 100,000", field, {"(x + 3)^100000 + x", "(x + 5)^99999 + 1"}, resultants);
  measure("resultant, 8 million bits", z, {"3^500000*x^5 + x + 1", "5^300000*x^4 + x + 2"}, resultants);
  measure("resultant, 4 variables", z, {"(x + y + z + w + 1)^14 + 1", "(x - y + 2*z + 3*w)^14 + y"},
          resultants);
  measure("discriminant, degree 3,000", z, {"(x + 3)^3000 + x"},
          [](Context& context, auto p) { return discriminant(context, p[0], 0); });
}

void measure_all() {
  using detail::compiled::Algorithm;
  const auto gcd_by = [](Algorithm algorithm) {
    return [algorithm](Context& context, auto p) {
      return gcd_with_cofactors(context, p[0], p[1], detail::compiled::Method{algorithm});
    };
  };
  const auto gcds = gcd_by(Algorithm::automatic);
  const auto multiplies = [](Context& context, auto p) { return multiply(context, p[0], p[1]); };
  const auto factors = [](Context& context, auto p) { return factor(context, p[0]); };
  const auto lifts_to = [](std::uint32_t k) {
    return [k](Context& context, auto p) { return lift(context, p[0], p.subspan(1), 5, {.power = k}); };
  };
  const Integers z;
  const auto small = *PrimeField::create(3);

  measure("product, 7 million bits each", z, {"3^4500000*x + 1", "5^3000000*x + y"}, multiplies);
  measure("product, 9 million terms", z, {scattered(3000, 1000), scattered(3000, 777)}, multiplies);
  measure("quotient, 8 million bits", z, {"15^2000000*(x + 1)", "5^2000000*(x + 1)"},
          [](Context& context, auto p) { return divide(context, p[0], p[1]); });
  measure("printing, 16 million bits", z, {"3^10000000"},
          [](Context& context, auto p) { return to_string(context, p[0]); });
  measure("gcd, a content of 3 million bits", z, {"3^2000000*x + 5^2000000", "x + 1"}, gcds);
  measure("gcd, a cofactor of 125 million terms", z,
          {"(x^500 - 1)*(y^500 - 1)*(w^500 - 1)", "(x - 1)*(y - 1)*(w - 1)"}, gcds);
  measure("gcd, degree 4 million", z,
          {"(x^2000000 + x + 1)*(x^2000000 + 3*x^7 + 2)", "(x^2000000 + x + 1)*(x^2000001 + 5)"}, gcds);
  measure("gcd, degree 40,000 modulo 3", small,
          {"(x^20000 + x*y + 1)*(x^20000 + x^7 + y)", "(x^20000 + x*y + 1)*(x^20001 + y)"}, gcds);
  for (const auto& [name, algorithm] : {std::pair{"gcd, 1.6 million bits", Algorithm::automatic},
                                        {"gcd by prs, 1.6 million bits", Algorithm::prs},
                                        {"gcd by ez, 1.6 million bits", Algorithm::ez}})
    measure(name, z, {"(x + 3^1000000*y + 1)*(x + y + 2)", "(x + 3^1000000*y + 1)*(x - y + 2)"},
            gcd_by(algorithm));
  Context owner;
  NumberField field{owner, {}};
  if (adjoin(owner, field, "t^1024 - t - 1"))
    measure("gcd, a field of degree 1024", field,
            {"(x + t^999*y + t)*(t*x + y)", "(x + t^999*y + t)*(x + y + t^5)"}, gcds);
  measure("digits, 600,000 bits", z, {"3^400000*x + 1"},
          [](Context& context, auto p) { return padic_digits(context, p[0], 2); });
  measure("root, 16 million bits", z, {"3^10000000"},
          [](Context& context, auto p) { return root(context, p[0], 2); });
  measure("lift, to 16 million bits", z, {"x^2 + 1", "x + 2", "x + 3"}, lifts_to(7'000'000));
  measure("lift in two variables, to 520,000 bits", z, {"x^2 + 5*x*y + 1", "x + 2", "x + 3"},
          lifts_to(225'000));
  measure("diophant, degree 200,000", z, {"1", "x^100000 + 2", "x^100000 + 3"},
          [](Context& context, auto p) { return diophant(context, p[0], p.subspan(1), 7, 100); });
  measure("factor, degree 65,000", z, {"x^65000 + x + 1"}, factors);
  measure("factor, degree 4,000 in two variables", z,
          {"(x^2000 + y^2000 + x*y + 1)*(x^1999 + y^2001 + x + 2)"}, factors);
  measure("factor, 300,000 bits", z, {"(x^2 + 3^100000)*(x^2 + 5^60000*x + 1)"}, factors);
  measure("factor, degree 400 modulo 3", small, {"(x^200 + y^200 + x*y*z + 1)*(x^199 + y^201 + z + 2)"},
          factors);
  measure_elimination();
}

}  // namespace
}  // namespace modlift::stopping

int main() { modlift::stopping::measure_all(); }
