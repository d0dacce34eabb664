#include "verbs.hpp"

namespace modlift::cli {

Outcome<std::unique_ptr<Solver>> finite_field_solver(Run& run) {
  const auto field = MODLIFT_TRY(PrimeField::create(run.options.modulus.value_or(0)));
  if (!run.options.minpolys.empty()) return extension_solver(run, field);
  return std::make_unique<FieldSolver<PrimeField>>(run, field);
}

}  // namespace modlift::cli
