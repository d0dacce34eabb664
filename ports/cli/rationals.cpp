#include "verbs.hpp"

namespace modlift::cli {
namespace {

class RationalSolver final : public Solver {
 public:
  explicit RationalSolver(Run& run) : run_(run) {}

  Outcome<Answer> solve(std::span<const Operand> operands) override {
    const auto names = MODLIFT_TRY(variables_for(run_, Rationals<>{}, operands));
    const PolyRing<Rationals<>> over_q{{}, names.span()};
    auto polys = MODLIFT_TRY(parse_all(run_.context, over_q, operands));
    const auto has_fraction = [](const Poly<Rationals<>>& poly) { return poly.denominator() != 1; };
    if (run_.options.monic || std::any_of(polys.begin(), polys.end(), has_fraction))
      return answer(run_, polys);

    const PolyRing<Integers<>> over_z{{}, names.span()};
    Polys<Integers<>> integral;
    for (auto& poly : polys) integral.push_back(MODLIFT_TRY(convert(over_z, std::move(poly))));
    return answer(run_, integral);
  }

 private:
  Run& run_;
};

}  // namespace

Outcome<std::unique_ptr<Solver>> rational_solver(Run& run) { return std::make_unique<RationalSolver>(run); }

}  // namespace modlift::cli
