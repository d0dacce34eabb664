// The verbs, over any coefficient domain.
#pragma once

#include <algorithm>
#include <modlift/gcd.hpp>
#include <modlift/poly/parse.hpp>
#include <modlift/poly/print.hpp>
#include <utility>

#include "solver.hpp"

namespace modlift::cli {

template <class Domain>
using Polys = std::vector<Poly<Domain>>;

/// Those of --vars, or else the names in the operands.
template <class Domain>
Result<Buffer<std::string_view>> variables_for(Run& run, const Domain& domain,
                                               std::span<const Operand> operands) {
  if (run.options.variables) return copy_of(run.context, *run.options.variables);
  std::vector<std::string_view> texts;
  for (const Operand& operand : operands) texts.emplace_back(operand.text);
  return variables_in(run.context, domain, texts);
}

template <class Domain>
Outcome<Polys<Domain>> parse_all(Context& context, const PolyRing<Domain>& ring,
                                 std::span<const Operand> operands) {
  Polys<Domain> polys;
  for (const Operand& operand : operands) {
    auto poly = parse(context, ring, operand.text);
    if (!poly) return failure_in(operand, poly.error());
    polys.push_back(*std::move(poly));
  }
  return polys;
}

template <class Domain>
Outcome<Answer> print_all(Context& context, const Polys<Domain>& polys) {
  Answer answer;
  for (const Poly<Domain>& poly : polys) {
    std::string& text = answer.emplace_back();
    MODLIFT_TRY(print(context, poly, [&](std::string_view piece) {
      text += piece;
      return Status{};
    }));
  }
  return answer;
}

/// Appends the gcd to `results`, and then the cofactors if they are wanted.
template <class Domain, class Method>
Status find_gcd(Run& run, const Polys<Domain>& operands, const Method& by, Polys<Domain>& results) {
  Context& context = run.context;
  if (run.options.cofactors && !run.options.monic && operands.size() == 2) {
    auto found = MODLIFT_TRY(gcd_with_cofactors(context, operands[0], operands[1], by));
    for (auto* poly : {&found.gcd, &found.a_cofactor, &found.b_cofactor}) results.push_back(std::move(*poly));
    return {};
  }
  auto common = MODLIFT_TRY(gcd(context, operands[0], operands[1], by));
  for (std::size_t i = 2; i < operands.size(); ++i)
    common = MODLIFT_TRY(gcd(context, common, operands[i], by));
  if (run.options.monic) common = MODLIFT_TRY(monic(context, common));
  results.push_back(std::move(common));
  if (!run.options.cofactors) return {};
  for (const Poly<Domain>& operand : operands) {
    results.push_back(
        MODLIFT_TRY(operand.is_zero() ? clone(context, operand) : divide(context, operand, results[0])));
  }
  return {};
}

template <class Domain>
Status find_gcd(Run& run, const Polys<Domain>& operands, Polys<Domain>& results) {
  switch (run.options.algorithm) {
    case Algorithm::sparse: return find_gcd(run, operands, method::sparse, results);
    case Algorithm::prs: return find_gcd(run, operands, method::prs, results);
    case Algorithm::automatic: break;
  }
  return find_gcd(run, operands, method::automatic, results);
}

template <class Domain>
Outcome<Answer> answer(Run& run, const Polys<Domain>& operands) {
  if (run.options.verb == Verb::expand) return print_all(run.context, operands);
  Polys<Domain> results;
  results.reserve(operands.size() + 1);
  const auto start = Clock::now();
  const Status status = find_gcd(run, operands, results);
  run.compute_time += Clock::now() - start;
  MODLIFT_TRY(status);
  return print_all(run.context, results);
}

/// Solves every problem over the one domain.
template <class Domain>
class FieldSolver final : public Solver {
 public:
  FieldSolver(Run& run, Domain field) : run_(run), field_(std::move(field)) {}

  Outcome<Answer> solve(std::span<const Operand> operands) override {
    const auto names = MODLIFT_TRY(variables_for(run_, field_, operands));
    const PolyRing<Domain> ring{field_, names.span()};
    return answer(run_, MODLIFT_TRY(parse_all(run_.context, ring, operands)));
  }

 private:
  Run& run_;
  Domain field_;
};

/// A solver over `base` with a root of each --minpoly adjoined.
template <class Base>
Outcome<std::unique_ptr<Solver>> extension_solver(Run& run, const Base& base) {
  Extension<Base> field{run.context, base};
  for (const std::string_view minpoly : run.options.minpolys) {
    const auto index = adjoin(run.context, field, minpoly);
    if (!index) return failure_in({{}, "--minpoly " + in_quotes(minpoly)}, index.error());
    const auto& listed = run.options.variables;
    if (listed && std::find(listed->begin(), listed->end(), field.generator(*index)) != listed->end()) {
      return bad_input("--vars lists " + in_quotes(field.generator(*index)) +
                       ", which --minpoly makes a generator");
    }
  }
  return std::make_unique<FieldSolver<Extension<Base>>>(run, std::move(field));
}

}  // namespace modlift::cli
