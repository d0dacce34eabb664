// Compares rational expressions and resultants with FLINT's, on random problems that favour corner cases.
// Usage: elimination_compare [SEED [EXPRESSIONS [RESULTANTS]]]
#include <array>
#include <cstdio>
#include <cstdlib>
#include <modlift/compiled/fractions.hpp>
#include <modlift/compiled/resultant.hpp>
#include <optional>

#include "flint_fraction.hpp"
#include "planted.hpp"

namespace modlift::bench::elimination_compare {
namespace {

template <class Domain>
struct Setting {
  Setting(const Domain& domain, std::size_t variables) : names(variables), ring{domain, names.span()} {}

  Context context;
  Names names;
  PolyRing<Domain> ring;
};

template <class Domain>
Poly<Domain> corner_poly(Setting<Domain>& setting, Random& random, std::size_t most_terms, Exponent degree) {
  constexpr std::array<unsigned, 8> widths{1, 1, 2, 4, 31, 63, 64, 130};
  return random_factor(
      setting.context, random, setting.ring,
      {1 + static_cast<std::size_t>(random.below(most_terms)), degree, widths[random.below(widths.size())]});
}

/// Expressions over a few recurring factors, with expanded products of them, and terms that cancel.
template <class Domain>
class CornerExpressions {
 public:
  /// It has no value if it divides by zero.
  struct Drawn {
    std::string text;
    std::optional<FlintFraction<Domain>> value;
  };

  CornerExpressions(Setting<Domain>& setting, Random& random) : setting_(setting), random_(random) {
    for (std::uint64_t count = 1 + random.below(4); count > 0; --count)
      factors_.push_back(corner_poly(setting, random, 3, 1 + static_cast<Exponent>(random.below(2))));
  }

  Drawn sum(int depth) {
    const Drawn first = product(depth);
    Drawn sum = first;
    for (std::uint64_t terms = random_.below(depth == 0 ? 5 : 3); terms > 0; --terms) {
      const Drawn term = random_.below(8) == 0
                             ? times(leaf(*constant(setting_.context, setting_.ring, -1)), "*", first)
                             : product(depth);
      sum.text += "+" + term.text;
      sum.value = sum.value && term.value ? std::optional{*sum.value + *term.value} : std::nullopt;
    }
    return sum;
  }

 private:
  Drawn leaf(const Poly<Domain>& a) { return {"(" + text_of(a) + ")", FlintFraction<Domain>::from(a)}; }

  Drawn times(const Drawn& a, const char* sign, const Drawn& b) {
    return {a.text + sign + b.text, a.value && b.value ? std::optional{*a.value * *b.value} : std::nullopt};
  }

  static Drawn inverted(Drawn a, const char* exponent) {
    if (a.value && a.value->is_zero()) a.value.reset();
    if (a.value) std::swap(a.value->upper, a.value->lower);
    return {a.text + exponent, a.value};
  }

  Drawn product(int depth) {
    Drawn product = factor(depth);
    for (std::uint64_t count = random_.below(4); count > 0 && leaves_left_ > 0; --count) {
      const std::uint64_t choice = random_.below(4);
      const Drawn next = factor(depth);
      product = choice == 0
                    ? times(product, "*", next)
                    : times(product, choice == 1 ? "*" : "/", inverted(next, choice == 1 ? "^-1" : ""));
    }
    return product;
  }

  Drawn factor(int depth) {
    if (depth > 0 && leaves_left_ > 0 && random_.below(3) == 0) {
      const Drawn inner = sum(depth - 1);
      return {"(" + inner.text + ")", inner.value};
    }
    --leaves_left_;
    auto poly = random_.below(6) == 0 ? corner_poly(setting_, random_, 3, 1)
                                      : *constant(setting_.context, setting_.ring, 1);
    for (std::uint64_t count = random_.below(3); count > 0; --count)
      poly = *(poly * factors_[random_.below(factors_.size())]);
    return leaf(poly);
  }

  Setting<Domain>& setting_;
  Random& random_;
  std::vector<Poly<Domain>> factors_;
  int leaves_left_ = 12;
};

template <class Domain>
bool expression_agrees(const Domain& domain, Random& random) {
  Setting<Domain> setting{domain, 1 + static_cast<std::size_t>(random.below(3))};
  const auto drawn = CornerExpressions{setting, random}.sum(static_cast<int>(random.below(3)));
  const auto ours = parse_fraction(setting.context, setting.ring, drawn.text, detail::compiled::Method{});
  if (ours ? drawn.value && *drawn.value == *ours : !drawn.value && ours.error().code == Errc::bad_input)
    return true;
  std::printf("differs: %s\n", drawn.text.c_str());
  return false;
}

/// Operands may share a factor, lack degrees, or have a remainder that skips some.
template <class Domain>
bool resultant_agrees(const Domain& domain, Random& random) {
  constexpr std::array<Exponent, 3> highest{30, 7, 3};
  const auto variables = static_cast<std::size_t>(random.below(highest.size()));
  Setting<Domain> setting{domain, variables + 1};
  const auto degree = 1 + static_cast<Exponent>(random.below(highest[variables]));
  auto a = corner_poly(setting, random, 8, degree);
  auto b = corner_poly(setting, random, 8, degree);
  const auto extra = corner_poly(setting, random, 2, 1);
  const std::uint64_t kind = random.below(6);
  if (kind == 0) a = *(a * extra);
  if (kind <= 1) b = *(kind == 0 ? b * extra : a * extra + corner_poly(setting, random, 2, 1));
  const auto theirs = FlintPoly{a}.resultant(FlintPoly{b});
  for (const auto method :
       {ResultantMethod::automatic, ResultantMethod::modular, ResultantMethod::remainders}) {
    const auto ours = resultant(setting.context, a, b, 0, method);
    if (ours && FlintPoly{*ours} == theirs) continue;
    std::printf("differs: %s ; %s\n", text_of(a).c_str(), text_of(b).c_str());
    return false;
  }
  return true;
}

template <class Compare>
bool all_agree(const char* what, std::uint64_t count, Random& random, Compare compare) {
  constexpr std::array<std::uint64_t, 7> primes{
      2, 3, 7, 251, 32003, 4611686018427387847, 18446744073709551557U};
  std::uint64_t differences = 0;
  for (std::uint64_t i = 0; i < count; ++i) {
    const bool agrees = i % 3 == 0 ? compare(Integers{}, random)
                                   : compare(*PrimeField::create(primes[i % primes.size()]), random);
    differences += agrees ? 0 : 1;
  }
  std::printf("%s: %s differences in %s\n", what, std::to_string(differences).c_str(),
              std::to_string(count).c_str());
  return differences == 0;
}

}  // namespace
}  // namespace modlift::bench::elimination_compare

int main(int argc, char** argv) {
  using namespace modlift::bench;
  using namespace modlift::bench::elimination_compare;
  const auto argument = [&](int i, std::uint64_t otherwise) {
    return argc > i ? std::strtoull(argv[i], nullptr, 10) : otherwise;
  };
  modlift::Random random{argument(1, 1)};
  const std::array holds{
      all_agree("expressions", argument(2, 20000), random,
                [](const auto& over, auto& draws) { return expression_agrees(over, draws); }),
      all_agree("resultants", argument(3, 5000), random,
                [](const auto& over, auto& draws) { return resultant_agrees(over, draws); })};
  return std::count(holds.begin(), holds.end(), false) == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
