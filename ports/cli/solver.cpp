#include "solver.hpp"

#include <algorithm>
#include <array>
#include <cstdio>
#include <new>
#include <optional>

#include "layout.hpp"
#include "pasted.hpp"
#include "system.hpp"
#include "verbs.hpp"

namespace modlift::cli {
namespace {

using Names = Buffer<std::string_view>;

template <class Base>
Outcome<Done> adjoin_all(Context& context, const Options& options, Extension<Base>& field) {
  for (const std::string& minpoly : options.minpolys) {
    const auto index = adjoin(context, field, minpoly);
    if (!index) return failure_in_option("--minpoly", minpoly, index.error());
    const std::string_view generator = field.generator(*index);
    if (options.variables &&
        std::count(options.variables->begin(), options.variables->end(), generator) != 0) {
      return bad_input("--vars lists " + in_quotes(generator) + ", which --minpoly makes a generator");
    }
    if (options.verb != Verb::expand) MODLIFT_TRY(check_irreducible(context, field, minpoly));
  }
  return Done{};
}

/// Those of --vars, or else the names in the operands, in --in, and in what is substituted.
template <class Domain>
Outcome<Names> variables_for(Job& job, const Domain& domain, std::span<const Operand> operands) {
  if (job.options.variables) {
    Names names{job.context};
    for (const std::string& name : *job.options.variables) MODLIFT_TRY(names.push_back(name));
    return names;
  }
  job.note = MODLIFT_TRY(check_names_are_whole(operands));
  std::vector<std::string_view> texts;
  for (const Operand& operand : operands) texts.push_back(operand.text);
  if (job.options.main_variable) texts.push_back(*job.options.main_variable);
  if (job.options.verb == Verb::together) {
    for (const Assignment& assignment : job.options.point)
      texts.insert(texts.end(), {assignment.name, assignment.value});
  }
  Names names = MODLIFT_TRY(variables_in(job.context, domain, texts));
  for (const std::string_view name : names) {
    if (name != "I" && name != "i_") continue;
    job.note = in_quotes(name) + " is read as a variable; --minpoly " +
               in_quotes(std::string{name} + "^2 + 1") +
               " makes it the imaginary unit, and --vars drops this note";
  }
  return names;
}

template <class Domain>
Outcome<Polys<Domain>> read_polynomials(const Job& job, const PolyRing<Domain>& ring,
                                        std::span<const Operand> operands) {
  Polys<Domain> polys;
  for (const Operand& operand : operands) {
    auto poly = parse(job.context, ring, operand.text);
    if (poly) {
      polys.push_back(*std::move(poly));
      continue;
    }
    const std::string_view message = poly.error().message;
    Failure failure = operand.failure(poly.error());
    const bool is_fraction =
        message == detail::variable_divisor.message || message == detail::negative_exponent.message;
    // A power that is too large may yet cancel.
    if (job.options.verb == Verb::cancel && (is_fraction || poly.error().code == Errc::limit))
      return cross_multiply(job, ring, operands);
    if (!is_fraction) return failure;
    failure.cause = std::string{message} + "; for a rational expression, use together";
    return failure;
  }
  return polys;
}

template <class Domain>
Outcome<std::string> solve_over(Job& job, const Domain& domain, std::span<const Operand> operands) {
  const Names names = MODLIFT_TRY(variables_for(job, domain, operands));
  const PolyRing<Domain> ring{domain, names.span()};
  if (job.options.verb == Verb::together || job.options.verb == Verb::derivative)
    return run_fraction_verb(job, detail::integral_ring(ring), operands[0]);
  Polys<Domain> polys = MODLIFT_TRY(read_polynomials(job, ring, operands));
  if constexpr (std::is_same_v<Domain, Rationals<>>) {
    const auto is_integral = [](const Poly<Domain>& poly) { return poly.denominator() == 1; };
    if (!job.options.monic && std::all_of(polys.begin(), polys.end(), is_integral)) {
      const PolyRing<Integers<>> over_z{{}, names.span()};
      Polys<Integers<>> integral;
      for (auto& poly : polys) integral.push_back(MODLIFT_TRY(convert(over_z, std::move(poly))));
      return run_verb(job, integral);
    }
  }
  return run_verb(job, polys);
}

}  // namespace

/// The coefficients, unless they are rational.
struct Solver::Field {
  std::optional<PrimeField> prime;
  std::optional<Extension<PrimeField>> finite;
  std::optional<NumberField> algebraic;
};

Solver::Solver(const Options& options) : options_(options), field_(std::make_unique<Field>()) {
  // Past its physical memory the system would end the program without a word, or swap.
  context_.memory().set_limit(options.max_memory.value_or(os::physical_memory()));
  context_.memory().set_holds_digits(options.count_digits);
  context_.kernel = options.kernel;
  if (options.timeout) context_.monitor = monitor_;
}

Solver::~Solver() = default;

Outcome<std::unique_ptr<Solver>> Solver::create(const Options& options) {
  std::unique_ptr<Solver> solver{new Solver{options}};
  Context& context = solver->context_;
  Field& field = *solver->field_;
  if (options.modulus) field.prime = MODLIFT_TRY(PrimeField::create(*options.modulus));
  if (options.minpolys.empty()) return solver;
  MODLIFT_TRY(field.prime ? adjoin_all(context, options, field.finite.emplace(context, *field.prime))
                          : adjoin_all(context, options, field.algebraic.emplace(context, Rationals<>{})));

  return solver;
}

void Solver::show_progress_on(Console& console) noexcept {
  if (!console.shows_progress()) return;
  console_ = &console;
  context_.monitor = monitor_;
}

bool Solver::Monitor::operator()(const Context& working) const {
  if (solver.console_ != nullptr) {
    std::array<char, 64> status{};
    const std::string_view phase = working.phase() == Phase::other ? "working" : name(working.phase());
    const int length = static_cast<int>(phase.size());
    if (solver.line_number_ == 0) {
      std::snprintf(status.data(), status.size(), ", %.*s", length, phase.data());
    } else {
      std::snprintf(status.data(), status.size(), ", line %zu, %.*s", solver.line_number_, length,
                    phase.data());
    }
    solver.console_->show_progress(status.data());
  }
  return !solver.options_.timeout || seconds(Clock::now() - solver.start_) < *solver.options_.timeout;
}

Outcome<Reply> Solver::solve(std::vector<Operand>& operands) {
  MODLIFT_TRY(check_operand_count(options_, operands.size()));
  for (Operand& operand : operands) {
    MODLIFT_TRY(check_one_dimensional(operand));
    operand.text = without_quotes(without_label(operand.text));
  }
  Job job{options_, context_, stopwatch, line_number_ == 0 ? "\n" : " ; "};
  auto output = MODLIFT_TRY(field_->algebraic ? solve_over(job, *field_->algebraic, operands)
                            : field_->finite  ? solve_over(job, *field_->finite, operands)
                            : field_->prime   ? solve_over(job, *field_->prime, operands)
                                              : solve_over(job, Rationals<>{}, operands));
  output += '\n';
  return Reply{std::move(output), job.note.empty() ? "" : "modlift: note: " + job.note + "\n"};
}

Reply Solver::reply_to(std::vector<Operand>& operands) {
  const Stopwatch::Scope timed{stopwatch, Stopwatch::Activity::problem};
  start_ = Clock::now();
  context_.seed(options_.seed);
  auto reply = detail::guarded([&] { return solve(operands); });
  if (reply) return *std::move(reply);
  Failure failure = reply.error();
  if (line_number_ == 0) return {{}, failure.describe(), failure.status()};
  if (failure.place.empty()) {
    failure.place = batch_name(options_.batch.value_or("-")) + ", line " + std::to_string(line_number_);
  }
  return {"error\n", failure.describe(), failure.status()};
}

Reply Solver::answer(std::vector<Operand> operands) {
  line_number_ = 0;
  return reply_to(operands);
}

Reply Solver::answer(const Line& line) {
  line_number_ = line.number;
  auto operands = operands_on(line, batch_name(options_.batch.value_or("-")));
  return reply_to(operands);
}

}  // namespace modlift::cli
