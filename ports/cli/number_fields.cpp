#include "verbs.hpp"

namespace modlift::cli {

Outcome<std::unique_ptr<Solver>> number_field_solver(Run& run) {
  return extension_solver(run, Rationals<>{});
}

}  // namespace modlift::cli
