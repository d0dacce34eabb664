// Compares rational expressions and resultants with FLINT's: the answers on random problems that favour
// corner cases, and then the times on a few families. Usage: elimination_compare [SEED [EXPRESSIONS
// [RESULTANTS]]]
#include <array>
#include <cstdio>
#include <cstdlib>
#include <memory>
#include <modlift/compiled/fractions.hpp>
#include <modlift/compiled/resultant.hpp>
#include <optional>

#include "planted.hpp"
// It comes last.
#include "flint_poly.hpp"

/// Calls FLINT's function for the domain in scope.
#define MODLIFT_FLINT(NAME, ...)                          \
  [&](auto* flint_ring, auto... arguments) {              \
    if constexpr (detail::IsIntegers<Domain>) {           \
      return fmpz_mpoly_##NAME(arguments..., flint_ring); \
    } else {                                              \
      return nmod_mpoly_##NAME(arguments..., flint_ring); \
    }                                                     \
  }(__VA_ARGS__)

namespace modlift::bench {
namespace {

/// One ring, on both sides.
template <class Domain>
class Sides {
  static constexpr bool integers = detail::IsIntegers<Domain>;
  using Raw = std::conditional_t<integers, fmpz_mpoly_struct, nmod_mpoly_struct>;

 public:
  using Peer = std::shared_ptr<Raw>;
  struct Fraction {
    Peer upper;
    Peer lower;
  };

  Sides(const Domain& domain, std::size_t variables) : names(variables), ring{domain, names.span()} {
    if constexpr (integers) {
      fmpz_mpoly_ctx_init(&peer_, static_cast<slong>(variables), ORD_LEX);
    } else {
      nmod_mpoly_ctx_init(&peer_, static_cast<slong>(variables), ORD_LEX, domain.order());
    }
    for (const std::string_view name : names.span()) spellings_.push_back(name.data());
  }

  Context context;
  Names names;
  PolyRing<Domain> ring;

  std::string text(const Poly<Domain>& a) { return to_string(context, a)->c_str(); }
  Peer peer(const Poly<Domain>& a) {
    Peer read = zero();
    MODLIFT_FLINT(set_str_pretty, &peer_, read.get(), text(a).c_str(), spellings_.data());
    return read;
  }
  Fraction fraction(const Poly<Domain>& a) { return {peer(a), peer(*constant(context, ring, 1))}; }
  bool same(const Peer& a, const Peer& b) { return MODLIFT_FLINT(equal, &peer_, a.get(), b.get()) != 0; }

  Peer resultant(const Peer& a, const Peer& b) {
    Peer found = zero();
    MODLIFT_FLINT(resultant, &peer_, found.get(), a.get(), b.get(), slong{0});
    return found;
  }

  /// These two are Henrici's, as in FLINT's own fractions. They leave a unit in the denominator.
  Fraction add(const Fraction& a, const Fraction& b) {
    const Peer g = gcd(a.lower, b.lower);
    const Peer u = over(a.lower, g);
    const Peer sum = times(a.upper, over(b.lower, g));
    MODLIFT_FLINT(add, &peer_, sum.get(), sum.get(), times(b.upper, u).get());
    const Peer h = gcd(sum, g);
    return {over(sum, h), times(u, over(b.lower, h))};
  }
  Fraction multiply(const Fraction& a, const Fraction& b) {
    const Peer g = gcd(a.upper, b.lower);
    const Peer h = gcd(b.upper, a.lower);
    return {times(over(a.upper, g), over(b.upper, h)), times(over(a.lower, h), over(b.lower, g))};
  }

  /// Whether ours is the same, with the denominator in the form of FLINT's gcd.
  bool agrees(const RationalFunction<Domain>& ours, const Fraction& theirs) {
    const Peer normal = gcd(theirs.lower, theirs.lower);
    return same(peer(ours.denominator()), normal) &&
           same(times(peer(ours.numerator()), over(theirs.lower, normal)), theirs.upper);
  }

 private:
  Peer zero() {
    Peer made{new Raw, [this](Raw* raw) {
                MODLIFT_FLINT(clear, &peer_, raw);
                delete raw;
              }};
    MODLIFT_FLINT(init, &peer_, made.get());
    return made;
  }
  Peer gcd(const Peer& a, const Peer& b) {
    Peer found = zero();
    MODLIFT_FLINT(gcd, &peer_, found.get(), a.get(), b.get());
    return found;
  }
  Peer times(const Peer& a, const Peer& b) {
    Peer found = zero();
    MODLIFT_FLINT(mul, &peer_, found.get(), a.get(), b.get());
    return found;
  }
  Peer over(const Peer& a, const Peer& b) {
    if (MODLIFT_FLINT(is_one, &peer_, b.get()) != 0) return a;
    Peer found = zero();
    MODLIFT_FLINT(divides, &peer_, found.get(), a.get(), b.get());
    return found;
  }

  std::conditional_t<integers, fmpz_mpoly_ctx_struct, nmod_mpoly_ctx_struct> peer_{};
  std::vector<const char*> spellings_;
};

template <class Domain>
Poly<Domain> corner_poly(Sides<Domain>& sides, Random& random, std::size_t most_terms, Exponent degree) {
  constexpr std::array<unsigned, 8> widths{1, 1, 2, 4, 31, 63, 64, 130};
  return random_factor(
      sides.context, random, sides.ring,
      {1 + static_cast<std::size_t>(random.below(most_terms)), degree, widths[random.below(widths.size())]});
}

/// Expressions over a few recurring factors, with expanded products of them, and terms that cancel.
template <class Domain>
class CornerExpressions {
 public:
  /// It has no value if it divides by zero.
  struct Drawn {
    std::string text;
    std::optional<typename Sides<Domain>::Fraction> value;
  };

  CornerExpressions(Sides<Domain>& sides, Random& random) : sides_(sides), random_(random) {
    for (std::uint64_t count = 1 + random.below(4); count > 0; --count)
      factors_.push_back(corner_poly(sides, random, 3, 1 + static_cast<Exponent>(random.below(2))));
  }

  Drawn sum(int depth) {
    const Drawn first = product(depth);
    Drawn sum = first;
    for (std::uint64_t terms = random_.below(depth == 0 ? 5 : 3); terms > 0; --terms) {
      const Drawn term = random_.below(8) == 0
                             ? times(leaf(*constant(sides_.context, sides_.ring, -1)), "*", first)
                             : product(depth);
      sum.text += "+" + term.text;
      sum.value = sum.value && term.value ? std::optional{sides_.add(*sum.value, *term.value)} : std::nullopt;
    }
    return sum;
  }

 private:
  Drawn leaf(const Poly<Domain>& a) { return {"(" + sides_.text(a) + ")", sides_.fraction(a)}; }

  Drawn times(const Drawn& a, const char* sign, const Drawn& b) {
    return {a.text + sign + b.text,
            a.value && b.value ? std::optional{sides_.multiply(*a.value, *b.value)} : std::nullopt};
  }

  static Drawn inverted(Drawn a, const char* exponent) {
    if (a.value && a.value->upper->length == 0) a.value.reset();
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
    auto poly = random_.below(6) == 0 ? corner_poly(sides_, random_, 3, 1)
                                      : *constant(sides_.context, sides_.ring, 1);
    for (std::uint64_t count = random_.below(3); count > 0; --count)
      poly = *(poly * factors_[random_.below(factors_.size())]);
    return leaf(poly);
  }

  Sides<Domain>& sides_;
  Random& random_;
  std::vector<Poly<Domain>> factors_;
  int leaves_left_ = 12;
};

template <class Domain>
bool expression_agrees(const Domain& domain, Random& random) {
  Sides<Domain> sides{domain, 1 + static_cast<std::size_t>(random.below(3))};
  const auto drawn = CornerExpressions{sides, random}.sum(static_cast<int>(random.below(3)));
  const auto ours = parse_fraction(sides.context, sides.ring, drawn.text, detail::compiled::Method{});
  if (ours ? drawn.value && sides.agrees(*ours, *drawn.value)
           : !drawn.value && ours.error().code == Errc::bad_input)
    return true;
  std::printf("differs: %s\n", drawn.text.c_str());
  return false;
}

/// Operands may share a factor, lack degrees, or have a remainder that skips some.
template <class Domain>
bool resultant_agrees(const Domain& domain, Random& random) {
  constexpr std::array<Exponent, 3> highest{30, 7, 3};
  const auto variables = static_cast<std::size_t>(random.below(highest.size()));
  Sides<Domain> sides{domain, variables + 1};
  const auto degree = 1 + static_cast<Exponent>(random.below(highest[variables]));
  auto a = corner_poly(sides, random, 8, degree);
  auto b = corner_poly(sides, random, 8, degree);
  const auto extra = corner_poly(sides, random, 2, 1);
  const std::uint64_t kind = random.below(6);
  if (kind == 0) a = *(a * extra);
  if (kind <= 1) b = *(kind == 0 ? b * extra : a * extra + corner_poly(sides, random, 2, 1));
  const auto theirs = sides.resultant(sides.peer(a), sides.peer(b));
  for (const auto method :
       {ResultantMethod::automatic, ResultantMethod::modular, ResultantMethod::remainders}) {
    const auto ours = resultant(sides.context, a, b, 0, method);
    if (ours && sides.same(sides.peer(*ours), theirs)) continue;
    std::printf("differs: %s ; %s\n", sides.text(a).c_str(), sides.text(b).c_str());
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

bool print_row(const char* name, double theirs, double ours, bool agrees) {
  std::printf("| %s | %.1f | %.1f | %.1f |%s\n", name, theirs, ours, theirs / ours, agrees ? "" : " differs");
  return agrees;
}

/// Sums of `terms` products of two fractions, each over `each` of `pool` linear factors. Only our time has
/// the reading.
bool time_sums(const char* name, Random& random, std::size_t variables, std::size_t count, std::size_t terms,
               const FactorShape& numerator, std::size_t pool, std::size_t each) {
  using Z = Sides<Integers<>>;
  Z sides{{}, variables};
  std::vector<Poly<Integers<>>> factors;
  while (factors.size() < pool)
    factors.push_back(random_factor(sides.context, random, sides.ring, {0, 1, 4}));
  std::array<double, 2> times{};
  bool agrees = true;
  for (std::size_t line = 0; line < count; ++line) {
    std::string text;
    std::vector<Z::Fraction> parts;
    for (std::size_t i = 0; i < 2 * terms; ++i) {
      const auto upper = random_factor(sides.context, random, sides.ring, numerator);
      auto lower = *constant(sides.context, sides.ring, 1);
      text += (i % 2 == 0 ? "+(" : "*(") + sides.text(upper) + ")";
      for (std::size_t k = 0; k < each; ++k) {
        const auto& factor = factors[random.below(pool)];
        text += "/(" + sides.text(factor) + ")";
        lower = *(lower * factor);
      }
      const auto inverse = sides.fraction(lower);
      parts.push_back(sides.fraction(upper));
      times[0] += milliseconds([&] {
        parts.back() = sides.multiply(parts.back(), {inverse.lower, inverse.upper});
      });
    }
    times[0] += milliseconds([&] {
      for (std::size_t step = 1; step < parts.size(); step *= 2) {
        for (std::size_t i = 0; i + step < parts.size(); i += 2 * step)
          parts[i] =
              step == 1 ? sides.multiply(parts[i], parts[i + 1]) : sides.add(parts[i], parts[i + step]);
      }
    });
    std::optional<RationalFunction<Integers<>>> ours;
    times[1] += milliseconds(
        [&] { ours = *parse_fraction(sides.context, sides.ring, text, detail::compiled::Method{}); });
    agrees = agrees && sides.agrees(*ours, parts[0]);
  }
  return print_row(name, times[0], times[1], agrees);
}

bool time_resultants(const char* name, Random& random, std::size_t variables, std::size_t count,
                     const FactorShape& shape) {
  Sides<Integers<>> sides{{}, variables};
  std::array<double, 2> times{};
  bool agrees = true;
  for (std::size_t i = 0; i < count; ++i) {
    const auto a = random_factor(sides.context, random, sides.ring, shape);
    const auto b = random_factor(sides.context, random, sides.ring, shape);
    auto theirs = sides.peer(a);
    const auto other = sides.peer(b);
    times[0] += milliseconds([&] { theirs = sides.resultant(theirs, other); });
    Poly ours{sides.context, sides.ring};
    times[1] += milliseconds([&] { ours = *resultant(sides.context, a, b, 0); });
    agrees = agrees && sides.same(sides.peer(ours), theirs);
  }
  return print_row(name, times[0], times[1], agrees);
}

/// Against FLINT's modular method for one variable.
bool time_univariate(const char* name, Random& random, const FactorShape& shape) {
  Sides<Integers<>> sides{{}, 1};
  const std::array operands{random_factor(sides.context, random, sides.ring, shape),
                            random_factor(sides.context, random, sides.ring, shape)};
  std::array<fmpz_poly_struct, 2> dense{};
  for (std::size_t k = 0; k < 2; ++k) {
    fmpz_poly_init(&dense[k]);
    const FlintPoly<Integers<>> copy{operands[k]};
    for (std::size_t i = 0; i < operands[k].size(); ++i)
      fmpz_poly_set_coeff_fmpz(&dense[k], operands[k].exponent(i, 0), copy.coefficient(i));
  }
  fmpz theirs = 0;
  Poly ours{sides.context, sides.ring};
  const double their_time = milliseconds([&] { fmpz_poly_resultant(&theirs, &dense[0], &dense[1]); });
  const double our_time =
      milliseconds([&] { ours = *resultant(sides.context, operands[0], operands[1], 0); });
  const bool agrees = fmpz_equal(&theirs, FlintPoly<Integers<>>{ours}.coefficient(0)) != 0;
  fmpz_clear(&theirs);
  for (fmpz_poly_struct& poly : dense) fmpz_poly_clear(&poly);
  return print_row(name, their_time, our_time, agrees);
}

}  // namespace
}  // namespace modlift::bench

int main(int argc, char** argv) {
  using namespace modlift::bench;
  const auto argument = [&](int i, std::uint64_t otherwise) {
    return argc > i ? std::strtoull(argv[i], nullptr, 10) : otherwise;
  };
  modlift::Random random{argument(1, 1)};
  const std::array holds{
      all_agree("expressions", argument(2, 20000), random,
                [](const auto& over, auto& draws) { return expression_agrees(over, draws); }),
      all_agree("resultants", argument(3, 5000), random,
                [](const auto& over, auto& draws) { return resultant_agrees(over, draws); }),
      time_sums("5,000 tiny sums", random, 2, 5000, 2, {0, 1, 4}, 6, 1),
      time_sums("200 sums in 1 variable", random, 1, 200, 6, {0, 12, 60}, 20, 12),
      time_sums("20 sums in 2 variables", random, 2, 20, 5, {0, 8, 40}, 14, 8),
      time_sums("2 sums in 5 variables", random, 5, 2, 4, {0, 3, 20}, 10, 3),
      time_univariate("resultant, degree 400", random, {0, 400, 30}),
      time_resultants("resultant, 2 variables", random, 2, 1, {0, 20, 30}),
      time_resultants("resultant, 3 variables", random, 3, 1, {0, 8, 10}),
      time_resultants("3 sparse resultants", random, 6, 3, {8, 4, 8}),
      time_resultants("2,000 tiny resultants", random, 3, 2000, {5, 2, 5})};
  return std::count(holds.begin(), holds.end(), false) == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
