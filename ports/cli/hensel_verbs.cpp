#include <algorithm>
#include <modlift/compiled/factor.hpp>
#include <modlift/compiled/lift.hpp>
#include <modlift/compiled/newton.hpp>
#include <optional>
#include <span>

#include "operand.hpp"
#include "verbs.hpp"

namespace modlift::cli {
namespace {

using Z = Integers<>;

/// Parses the value of an option.
Outcome<Poly<Z>> parse_option(const Job& job, const PolyRing<Z>& ring, std::string_view option,
                              std::string_view text) {
  auto poly = parse(job.context, ring, text);
  if (!poly) return failure_in_option(option, text, poly.error());
  return *std::move(poly);
}

/// The point of --at, whose `values` the caller keeps. Its main variable is the one that has no value.
Outcome<Point<Z>> point_for(const Job& job, const Polys<Z>& operands, std::vector<BigInt>& values) {
  const PolyRing<Z>& ring = operands[0].ring();
  values.resize(ring.symbols());
  std::vector<bool> has_value(ring.symbols());
  for (const auto& [name, text] : job.options.point) {
    const auto variable = detail::find_spelling(ring, name);
    if (!variable && job.options.variables)
      return bad_input("--at names " + in_quotes(name) + ", which --vars lacks");
    if (!variable) continue;
    const auto value = MODLIFT_TRY(parse_option(job, ring, "--at", text));
    if (!value.is_zero()) values[*variable] = value.coefficient(0);
    has_value[*variable] = true;
  }
  std::optional<std::size_t> main;
  for (std::size_t v = 0; v < ring.symbols(); ++v) {
    const auto has_it = [&](const Poly<Z>& operand) { return operand.degree(v) != 0; };
    if (has_value[v] || std::none_of(operands.begin(), operands.end(), has_it)) continue;
    if (main) {
      return bad_input("--at must give a value to all variables but the main one, and leaves out both " +
                       in_quotes(ring.name(*main)) + " and " + in_quotes(ring.name(v)));
    }
    main = v;
  }
  if (!main) return bad_input("there is no main variable: the operands need one that --at leaves out");
  return Point<Z>{*main, values};
}

Outcome<LiftMethod> lift_method_for(Algorithm algorithm, const std::string& verb) {
  switch (algorithm) {
    case Algorithm::automatic: return LiftMethod::automatic;
    case Algorithm::sparse: return LiftMethod::sparse;
    case Algorithm::dense: return LiftMethod::dense;
    default: return bad_input("this algorithm does not apply to " + verb + "; choose auto, sparse or dense");
  }
}

Outcome<std::string> run_lift(const Job& job, const Polys<Z>& operands, const Point<Z>& at) {
  const Options& options = job.options;
  const LiftMethod method = MODLIFT_TRY(lift_method_for(options.algorithm, "lift"));
  Polys<Z> leading;
  for (const std::string& text : options.leading_coefficients) {
    leading.push_back(MODLIFT_TRY(parse_option(job, operands[0].ring(), "--lc", text)));
  }
  const LiftOptions<Z> given{.at = at, .leading = leading, .power = options.power, .method = method};
  const auto images = std::span{operands}.subspan(1);
  return job.listed(
      MODLIFT_TRY(job.timed([&] { return lift(job.context, operands[0], images, options.prime, given); })));
}

Outcome<std::string> run_diophant(const Job& job, const Polys<Z>& operands, const Point<Z>& at) {
  const Options& options = job.options;
  const LiftMethod method = MODLIFT_TRY(lift_method_for(options.algorithm, "diophant"));
  DiophantOptions<Z> given{.at = at, .method = method};
  if (options.degree > max_exponent) return detail::exponent_too_large;
  if (options.degree) given.degree = static_cast<Exponent>(*options.degree);
  const auto factors = std::span{operands}.subspan(1);
  return job.listed(MODLIFT_TRY(job.timed(
      [&] { return diophant(job.context, operands[0], factors, options.prime, options.power, given); })));
}

}  // namespace

Outcome<std::string> run_prime_verb(const Job& job, const Polys<Z>& operands) {
  if (job.options.verb == Verb::padic) {
    return job.listed(
        MODLIFT_TRY(job.timed([&] { return padic_digits(job.context, operands[0], job.options.prime); })));
  }
  std::vector<BigInt> values;
  const Point<Z> at = MODLIFT_TRY(point_for(job, operands, values));
  return job.options.verb == Verb::lift ? run_lift(job, operands, at) : run_diophant(job, operands, at);
}

template <class Domain>
Outcome<std::string> run_factor_verb(const Job& job, const Poly<Domain>& operand) {
  Context& context = job.context;
  const Options& options = job.options;
  std::string text;
  if (options.verb == Verb::root) {
    const auto found =
        MODLIFT_TRY(job.timed([&] { return root(context, operand, options.degree.value_or(2)); }));
    MODLIFT_TRY(job.append(text, found));
    return text;
  }
  const auto found = MODLIFT_TRY(job.timed(
      [&] { return options.verb == Verb::factor ? factor(context, operand) : sqfree(context, operand); }));
  MODLIFT_TRY(job.append(text, found.constant));
  if (detail::has_generator(found.constant)) text = "(" + text + ")";
  for (const auto& [base, multiplicity] : found.factors) {
    text += "*(";
    MODLIFT_TRY(job.append(text, base));
    text += multiplicity == 1 ? ")" : ")^" + std::to_string(multiplicity);
  }
  return text;
}

template <class Base>
Outcome<Done> check_irreducible(Context& context, Extension<Base>& field, std::string_view minpoly) {
  std::string factor;
  const Status proved =
      detail::prove_relations(context, field, [&](const Poly<Extension<Base>>& found) -> Status {
        factor = MODLIFT_TRY(to_string(context, found)).view();
        return {};
      });
  if (!factor.empty())
    return bad_input("--minpoly " + in_quotes(minpoly) + " is reducible: it has the factor " + factor);
  MODLIFT_TRY(proved);
  return Done{};
}

template Outcome<Done> check_irreducible(Context&, NumberField&, std::string_view);
template Outcome<Done> check_irreducible(Context&, Extension<PrimeField>&, std::string_view);

template Outcome<std::string> run_factor_verb(const Job&, const Poly<Z>&);
template Outcome<std::string> run_factor_verb(const Job&, const Poly<Rationals<>>&);
template Outcome<std::string> run_factor_verb(const Job&, const Poly<PrimeField>&);
template Outcome<std::string> run_factor_verb(const Job&, const Poly<NumberField>&);
template Outcome<std::string> run_factor_verb(const Job&, const Poly<Extension<PrimeField>>&);

}  // namespace modlift::cli
