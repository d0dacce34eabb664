#include "options.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <cstdlib>
#include <modlift/modarith/primality.hpp>
#include <modlift/poly/names.hpp>
#include <string>

#include "input.hpp"

namespace modlift::cli {
namespace {

/// Why an option's value is refused; empty if it is accepted.
using Complaint = std::string;

std::optional<std::uint64_t> whole_number(std::string_view text) {
  std::uint64_t value = 0;
  const char* last = text.data() + text.size();
  const auto [end, error] = std::from_chars(text.data(), last, value);
  return error == std::errc{} && end == last ? std::optional{value} : std::nullopt;
}

Complaint set_variables(Options& options, std::string_view value) {
  auto& names = options.variables.emplace();
  if (trim(value).empty()) return {};
  for (const std::string_view piece : split(value, ',')) {
    const std::string_view name = trim(piece);
    if (!is_name(name)) return in_quotes(name) + " is not a name";
    if (std::find(names.begin(), names.end(), name) != names.end())
      return in_quotes(name) + " is listed twice";
    names.push_back(name);
  }
  return {};
}

Complaint set_modulus(Options& options, std::string_view value) {
  options.modulus = whole_number(value);
  return options.modulus && is_prime(*options.modulus) ? "" : "the modulus must be a prime below 2^64";
}

Complaint add_minpoly(Options& options, std::string_view value) {
  options.minpolys.push_back(value);
  return {};
}

Complaint set_algorithm(Options& options, std::string_view value) {
  if (value == "auto") {
    options.algorithm = Algorithm::automatic;
  } else if (value == "sparse") {
    options.algorithm = Algorithm::sparse;
  } else if (value == "prs") {
    options.algorithm = Algorithm::prs;
  } else {
    return "this algorithm is not available; choose auto, sparse or prs";
  }
  return {};
}

Complaint set_batch(Options& options, std::string_view value) {
  options.batch = value;
  return {};
}

Complaint set_seed(Options& options, std::string_view value) {
  options.seed = whole_number(value);
  return options.seed ? "" : "expected a whole number below 2^64";
}

Complaint set_kernel(Options& options, std::string_view value) {
  const auto kernel = kernel_named(value);
  if (!kernel) return "expected auto, scalar, avx2, avx512 or neon";
  options.kernel = *kernel;
  return is_available(*kernel) ? "" : "this kernel is not available on this processor";
}

Complaint check_threads(Options& /*options*/, std::string_view value) {
  return whole_number(value).value_or(0) > 0 ? "" : "expected a whole number, 1 or more";
}

Complaint set_max_memory(Options& options, std::string_view value) {
  constexpr std::string_view suffixes = "KkMmGg";
  const std::size_t suffix = value.empty() ? std::string_view::npos : suffixes.find(value.back());
  const std::size_t shift = suffix == std::string_view::npos ? 0 : 10 * (suffix / 2 + 1);
  if (shift != 0) value.remove_suffix(1);
  const auto count = whole_number(value);
  if (!count) return "expected a number of bytes, which may end in K, M or G";
  options.max_memory = *count > SIZE_MAX >> shift ? SIZE_MAX : static_cast<std::size_t>(*count) << shift;
  return {};
}

Complaint set_timeout(Options& options, std::string_view value) {
  const std::string text{value};
  char* end = nullptr;
  const double seconds = std::strtod(text.c_str(), &end);
  options.timeout = seconds;
  return *end == '\0' && std::isfinite(seconds) && seconds > 0 ? "" : "expected a positive number of seconds";
}

/// An option either sets a flag or takes a value.
struct Rule {
  std::string_view name;
  bool Options::*flag;
  Complaint (*take)(Options&, std::string_view);
};

constexpr std::array<Rule, 13> rules{{
    {"--vars", nullptr, set_variables},
    {"--mod", nullptr, set_modulus},
    {"--minpoly", nullptr, add_minpoly},
    {"--algorithm", nullptr, set_algorithm},
    {"--batch", nullptr, set_batch},
    {"--seed", nullptr, set_seed},
    {"--kernel", nullptr, set_kernel},
    {"--threads", nullptr, check_threads},
    {"--max-memory", nullptr, set_max_memory},
    {"--timeout", nullptr, set_timeout},
    {"--monic", &Options::monic, nullptr},
    {"--cofactors", &Options::cofactors, nullptr},
    {"--stats", &Options::stats, nullptr},
}};

/// Applies the first of `arguments`, and returns how many of them it used.
Outcome<std::size_t> read_option(Options& options, std::span<const std::string_view> arguments) {
  const std::size_t equals = arguments[0].find('=');
  const bool joined = equals != std::string_view::npos;
  const std::string name{arguments[0].substr(0, equals)};
  const auto* rule = std::find_if(rules.begin(), rules.end(), [&](const Rule& r) { return r.name == name; });
  if (rule == rules.end()) return bad_input("unknown option " + in_quotes(name) + "; see modlift --help");
  if (rule->flag != nullptr) {
    if (joined) return bad_input(name + " takes no value");
    options.*rule->flag = true;
    return 1U;
  }
  if (!joined && arguments.size() < 2) return bad_input(name + " needs a value");
  const std::string_view value = joined ? arguments[0].substr(equals + 1) : arguments[1];
  const Complaint complaint = rule->take(options, value);
  if (!complaint.empty()) return bad_input(name + " " + in_quotes(value) + ": " + complaint);
  return joined ? 1U : 2U;
}

/// Takes the verb from the front of the operands, and checks the options against it.
Outcome<Options> with_verb(Options options) {
  if (options.operands.empty()) return bad_input("expected a verb, gcd or expand; see modlift --help");
  const std::string_view verb = options.operands.front();
  options.operands.erase(options.operands.begin());
  if (verb == "help") return Options{};
  if (verb != "gcd" && verb != "expand") {
    return bad_input("unknown verb " + in_quotes(verb) + "; the verbs are gcd and expand");
  }
  options.verb = verb == "gcd" ? Verb::gcd : Verb::expand;
  if (options.verb != Verb::gcd && (options.monic || options.cofactors)) {
    return bad_input("--monic and --cofactors apply only to gcd");
  }
  if (options.batch && !options.operands.empty())
    return bad_input("with --batch, operands belong in the file");
  if (std::count(options.operands.begin(), options.operands.end(), "-") > 1) {
    return bad_input("only one operand can come from standard input");
  }
  return options;
}

}  // namespace

Outcome<Options> read_options(std::span<const std::string_view> arguments) {
  Options options;
  while (!arguments.empty()) {
    const std::string_view argument = arguments.front();
    if (argument == "--help" || argument == "-h" || argument == "--version") {
      options.verb = argument == "--version" ? Verb::version : Verb::help;
      return options;
    }
    if (argument == "--") {
      options.operands.insert(options.operands.end(), arguments.begin() + 1, arguments.end());
      break;
    }
    std::size_t used = 1;
    if (argument.starts_with("--")) {
      used = MODLIFT_TRY(read_option(options, arguments));
    } else {
      options.operands.push_back(argument);
    }
    arguments = arguments.subspan(used);
  }
  return with_verb(std::move(options));
}

std::string_view help_text() {
  return R"(Usage: modlift VERB [OPTIONS] OPERAND...

Exact gcds of multivariate polynomials.

Verbs:
  gcd A B...          the greatest common divisor
  expand A            A, multiplied out

An operand is an expression, @FILE, or - for standard input.

Options:
  --vars x,y,z        the variable order (default: natural order, as in a, b, x2, x10)
  --mod P             coefficients modulo a prime below 2^64
  --minpoly M         adjoin a root of M, named by its one new name; repeat for a tower
  --monic             divide the gcd by its leading coefficient
  --cofactors         after the gcd, print each operand divided by it
  --algorithm NAME    auto, sparse or prs
  --batch FILE        a problem a line, operands separated by ';'; - is standard input
  --stats             print counters and times on standard error
  --seed N            seed the random choices, which never change the answer
  --kernel NAME       auto, scalar, avx2, avx512 or neon
  --threads N         the most threads to use; this version uses one
  --max-memory SIZE   limit the working memory: bytes, or with K, M or G
  --timeout SECONDS   limit the time for each problem
  -h, --help          print this text
  --version           print the version

Examples:
  modlift gcd 'x^2 - y^2' '(x + y)^2'
  modlift gcd --cofactors --mod 7 'x^2 - 2' 'x - 3'
  modlift gcd --minpoly 'z^2 - 2' 'x^2 - 2*y^2' 'x^2 + z*x*y'
  modlift expand '(x/2 + 1)^3'

Exit status: 0 done, 1 no such result, 2 bad input, 3 a limit was reached.
)";
}

}  // namespace modlift::cli
