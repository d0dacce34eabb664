#include "options.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <cstdlib>
#include <modlift/modarith/primes/primality.hpp>
#include <modlift/poly/text/names.hpp>

#include "operand.hpp"

namespace modlift::cli {
namespace {

constexpr auto npos = std::string_view::npos;

/// Why an option's value is refused; empty if it is accepted.
using Complaint = std::string;

std::optional<std::uint64_t> whole_number(std::string_view text) {
  std::uint64_t value = 0;
  const char* last = text.data() + text.size();
  const auto [end, error] = std::from_chars(text.data(), last, value);
  return error == std::errc{} && end == last ? std::optional{value} : std::nullopt;
}

/// A list may stand in brackets, braces or parentheses.
std::string_view without_brackets(std::string_view list) {
  for (const std::string_view pair : {"[]", "{}", "()"}) {
    if (list.starts_with(pair[0]) && list.ends_with(pair[1])) return list.substr(1, list.size() - 2);
  }
  return list;
}

bool is_same_name(std::string_view a, std::string_view b) { return detail::compare_spellings(a, b) == 0; }

Complaint set_variables(Options& options, std::string_view value) {
  auto& names = options.variables.emplace();
  detail::Lexer lexer{without_brackets(value)};
  for (auto token = lexer.next(); token.kind != detail::TokenKind::end; token = lexer.next()) {
    if (token.kind == detail::TokenKind::comma) continue;
    if (token.kind != detail::TokenKind::name) return in_quotes(token.text) + " is not a name";
    for (const std::string& name : names) {
      if (is_same_name(name, token.text)) return in_quotes(name) + " is listed twice";
    }
    names.emplace_back(token.text);
  }
  return {};
}

Complaint read_prime(std::uint64_t& prime, std::string_view value) {
  const auto number = whole_number(value);
  if (!number) return "expected a prime below 2^64, in decimal digits";
  prime = *number;
  return is_prime(prime) ? "" : "this number is not a prime";
}

Complaint set_modulus(Options& options, std::string_view value) {
  return read_prime(options.modulus.emplace(), value);
}
Complaint set_prime(Options& options, std::string_view value) { return read_prime(options.prime, value); }

Complaint set_power(Options& options, std::string_view value) {
  // The library refuses any power near the top of the range, as past its limit on numbers.
  options.power =
      static_cast<std::uint32_t>(std::min<std::uint64_t>(whole_number(value).value_or(0), UINT32_MAX));
  return options.power != 0 ? "" : "expected a whole number, 1 or more";
}

Complaint set_degree(Options& options, std::string_view value) {
  options.degree = whole_number(value);
  return options.degree ? "" : "expected a whole number below 2^64";
}

/// Whether the lexer is at the start of another `name=`.
bool is_at_assignment(detail::Lexer lexer) {
  return lexer.next().kind == detail::TokenKind::name && lexer.next().text == "=";
}

/// A value runs to the next comma or assignment.
Complaint add_to_point(Options& options, std::string_view value) {
  using detail::TokenKind;
  constexpr const char* expected = "expected names with values, as in y=1,z=-2";
  detail::Lexer lexer{without_brackets(value)};
  for (auto name = lexer.next(); name.kind != TokenKind::end; name = lexer.next()) {
    if (name.kind == TokenKind::comma) continue;
    if (name.kind != TokenKind::name || lexer.next().text != "=") return expected;
    const detail::Token first = lexer.next();
    if (first.kind == TokenKind::comma || first.kind == TokenKind::end) return expected;
    std::string_view last = first.text;
    while (!is_at_assignment(lexer)) {
      const detail::Token token = lexer.next();
      if (token.kind == TokenKind::comma || token.kind == TokenKind::end) break;
      last = token.text;
    }
    for (const Assignment& earlier : options.point) {
      if (is_same_name(earlier.name, name.text)) return in_quotes(name.text) + " is listed twice";
    }
    options.point.push_back({std::string{name.text}, {first.text.begin(), last.end()}});
  }
  return {};
}

bool is_integer(std::string_view text) {
  using detail::TokenKind;
  detail::Lexer lexer{text};
  detail::Token token = lexer.next();
  if (token.kind == TokenKind::plus || token.kind == TokenKind::minus) token = lexer.next();
  return token.kind == TokenKind::number && token.text.find('.') == npos &&
         lexer.next().kind == TokenKind::end;
}

Complaint set_main_variable(Options& options, std::string_view value) {
  options.main_variable = value;
  return is_name(value) ? "" : "expected the name of one variable";
}

Complaint add_leading_coefficient(Options& options, std::string_view value) {
  options.leading_coefficients.emplace_back(value);
  return {};
}

Complaint add_minpoly(Options& options, std::string_view value) {
  options.minpolys.emplace_back(value);
  return {};
}

Complaint set_algorithm(Options& options, std::string_view value) {
  constexpr std::array<std::string_view, 6> names{"auto", "sparse", "dense", "heuristic", "prs", "ez"};
  const auto* found = std::find(names.begin(), names.end(), value);
  if (found == names.end()) return "expected auto, sparse, dense, heuristic, prs or ez";
  options.algorithm = static_cast<Algorithm>(found - names.begin());
  return {};
}

Complaint set_batch(Options& options, std::string_view value) {
  options.batch = value;
  return {};
}

Complaint set_seed(Options& options, std::string_view value) {
  const auto seed = whole_number(value);
  options.seed = seed.value_or(0);
  return seed ? "" : "expected a whole number below 2^64";
}

Complaint set_kernel(Options& options, std::string_view value) {
  const auto kernel = kernel_named(value);
  if (!kernel) return "expected auto, scalar, avx2, avx512 or neon";
  options.kernel = *kernel;
  return is_available(*kernel) ? "" : "this kernel is not available on this processor";
}

Complaint set_threads(Options& options, std::string_view value) {
  constexpr std::uint64_t most_threads = 1024;
  const std::uint64_t count = whole_number(value).value_or(0);
  options.threads = static_cast<std::size_t>(count);
  return count >= 1 && count <= most_threads ? "" : "expected a whole number from 1 to 1024";
}

/// Removes a number such as 2, 0.5 or 1e-3 from the front of `text`, with the spaces after it.
std::optional<double> take_amount(std::string_view& text) {
  const std::string digits{text.substr(0, text.find_first_not_of("0123456789.eE+-"))};
  char* end = nullptr;
  const double amount = std::strtod(digits.c_str(), &end);
  text = trim(text.substr(digits.size()));
  return !digits.empty() && *end == '\0' && std::isfinite(amount) && amount >= 0 ? std::optional{amount}
                                                                                 : std::nullopt;
}

Complaint set_max_memory(Options& options, std::string_view value) {
  constexpr std::string_view prefixes = "KkMmGgTt";
  const auto amount = take_amount(value);
  const std::size_t prefix = value.empty() ? npos : prefixes.find(value[0]);
  if (prefix != npos) value.remove_prefix(value.substr(1).starts_with('i') ? 2 : 1);
  if (!amount || !(value.empty() || value == "B" || value == "b")) {
    return "expected a number of bytes, which may end in K, M, G or T";
  }
  const double bytes = std::ldexp(*amount, prefix == npos ? 0 : static_cast<int>(10 * (prefix / 2 + 1)));
  options.max_memory = bytes >= static_cast<double>(SIZE_MAX) ? SIZE_MAX : static_cast<std::size_t>(bytes);
  return {};
}

Complaint set_timeout(Options& options, std::string_view value) {
  options.timeout = take_amount(value);
  return options.timeout > 0 && (value.empty() || value == "s") ? ""
                                                                : "expected a positive number of seconds";
}

/// A set of verbs, a bit for each.
using Verbs = std::uint32_t;

template <class... Each>
constexpr Verbs verbs(Each... each) {
  return (Verbs{0} | ... | (Verbs{1} << static_cast<unsigned>(each)));
}

constexpr Verbs all_verbs = ~Verbs{0};
constexpr Verbs gcd_verbs = verbs(Verb::gcd, Verb::lcm, Verb::cancel);
constexpr Verbs fraction_verbs = verbs(Verb::together, Verb::derivative);
constexpr Verbs resultant_verbs = verbs(Verb::resultant, Verb::discriminant);
constexpr Verbs main_variable_verbs = resultant_verbs | verbs(Verb::derivative);
constexpr Verbs point_verbs = verbs(Verb::lift, Verb::diophant);
constexpr Verbs prime_verbs = point_verbs | verbs(Verb::padic);

/// An option either takes a value or sets a flag.
struct OptionRule {
  std::string_view name;
  Verbs applies_to;
  Complaint (*take)(Options&, std::string_view) = nullptr;
  Verbs needed_by = 0;
  std::string_view reason{};  ///< Why it does not apply to the other verbs.
  bool Options::*flag = nullptr;
};

constexpr auto option_rules = std::to_array<OptionRule>({
    {"--vars", all_verbs, set_variables},
    {"--mod", ~prime_verbs, set_modulus, 0, ", which takes integer coefficients and --prime"},
    {"--minpoly", ~prime_verbs, add_minpoly, 0, ": number fields and GF(p^k) are not supported there"},
    {"--algorithm", gcd_verbs | fraction_verbs | resultant_verbs | point_verbs, set_algorithm},
    {"--prime", prime_verbs, set_prime, prime_verbs},
    {"--power", point_verbs, set_power, verbs(Verb::diophant)},
    {"--degree", verbs(Verb::root, Verb::diophant), set_degree},
    {"--at", point_verbs | verbs(Verb::together), add_to_point},
    {"--in", main_variable_verbs, set_main_variable, main_variable_verbs},
    {"--lc", verbs(Verb::lift), add_leading_coefficient},
    {"--batch", all_verbs, set_batch},
    {"--seed", all_verbs, set_seed},
    {"--kernel", all_verbs, set_kernel},
    {"--threads", all_verbs, set_threads},
    {"--max-memory", all_verbs, set_max_memory},
    {"--timeout", all_verbs, set_timeout},
    {.name = "--monic", .applies_to = gcd_verbs, .flag = &Options::monic},
    {.name = "--cofactors", .applies_to = verbs(Verb::gcd), .flag = &Options::cofactors},
    {.name = "--count-digits", .applies_to = all_verbs, .flag = &Options::count_digits},
    {.name = "--stats", .applies_to = all_verbs, .flag = &Options::stats},
});

struct VerbRule {
  std::string_view name;
  Verb verb;
  std::size_t fewest_operands;
  std::size_t most_operands;
  std::string_view operands;
};

constexpr auto verb_rules = std::to_array<VerbRule>({
    {"gcd", Verb::gcd, 2, SIZE_MAX, "two or more operands"},
    {"lcm", Verb::lcm, 2, SIZE_MAX, "two or more operands"},
    {"cancel", Verb::cancel, 2, 2, "two operands, a numerator and a denominator"},
    {"expand", Verb::expand, 1, 1, "one operand"},
    {"padic", Verb::padic, 1, 1, "one operand"},
    {"root", Verb::root, 1, 1, "one operand"},
    {"lift", Verb::lift, 3, SIZE_MAX, "three or more operands, a polynomial and its images"},
    {"diophant", Verb::diophant, 3, SIZE_MAX, "three or more operands, a right-hand side and the factors"},
    {"sqfree", Verb::sqfree, 1, 1, "one operand"},
    {"factor", Verb::factor, 1, 1, "one operand"},
    {"together", Verb::together, 1, 1, "one operand"},
    {"derivative", Verb::derivative, 1, 1, "one operand"},
    {"resultant", Verb::resultant, 2, 2, "two operands"},
    {"discriminant", Verb::discriminant, 1, 1, "one operand"},
});

template <class Rule, std::size_t Count>
const Rule* rule_named(const std::array<Rule, Count>& rules, std::string_view name) {
  const auto* rule = std::find_if(rules.begin(), rules.end(), [&](const Rule& r) { return r.name == name; });
  return rule == rules.end() ? nullptr : rule;
}

/// The option that `argument` spells with one hyphen, or with a word processor's dash; or nothing.
std::string option_with_one_dash(std::string_view argument) {
  for (const std::string_view dash : {"-", "\u2013", "\u2014"}) {
    if (!argument.starts_with(dash)) continue;
    std::string name =
        std::string{"--"}.append(argument.substr(dash.size(), argument.find('=') - dash.size()));
    if (name == "--help" || name == "--version" || rule_named(option_rules, name) != nullptr) return name;
  }
  return {};
}

class OptionReader {
 public:
  explicit OptionReader(std::span<const std::string_view> arguments) noexcept : rest_(arguments) {}

  Outcome<Options> read() {
    for (bool options_ended = false; !rest_.empty();) {
      const std::string_view argument = take();
      if (options_ended || !(argument.starts_with("--") || argument == "-h")) {
        if (const std::string option = option_with_one_dash(argument); !options_ended && !option.empty())
          return bad_input(in_quotes(argument) + " is ambiguous: write " + option +
                           ", or put -- before the operands");
        options_.operands.emplace_back(argument);
      } else if (argument == "--") {
        options_ended = true;
      } else if (argument == "--help" || argument == "-h" || argument == "--version") {
        options_.verb = argument == "--version" ? Verb::version : Verb::help;
        return options_;
      } else {
        MODLIFT_TRY(read_option(argument));
      }
    }
    if (!options_.operands.empty() && options_.operands[0] == "help") return Options{};
    MODLIFT_TRY(take_verb());
    MODLIFT_TRY(check_point());
    MODLIFT_TRY(check_sources());
    return options_;
  }

 private:
  std::string_view take() noexcept { return std::exchange(rest_, rest_.subspan(1)).front(); }

  Outcome<Done> read_option(std::string_view argument) {
    const std::size_t equals = argument.find('=');
    const std::string name{argument.substr(0, equals)};
    const OptionRule* rule = rule_named(option_rules, name);
    if (rule == nullptr) return bad_input("unknown option " + in_quotes(name) + "; see modlift --help");
    given_.push_back(rule);
    if (rule->flag != nullptr) {
      if (equals != npos) return bad_input(name + " takes no value");
      options_.*rule->flag = true;
      return Done{};
    }
    if (equals == npos && rest_.empty()) return bad_input(name + " needs a value");
    std::string value{equals == npos ? take() : argument.substr(equals + 1)};
    // The shell splits an unquoted list at the space after each comma.
    while (value.ends_with(',') && !rest_.empty()) value.append(" ").append(take());
    const Complaint complaint = rule->take(options_, trim(value));
    if (!complaint.empty()) return bad_input(name + " " + in_quotes(value) + ": " + complaint);
    return Done{};
  }

  /// Takes the verb from the front of the operands, and checks the options against it.
  Outcome<Done> take_verb() {
    if (options_.operands.empty()) return bad_input("expected a verb; see modlift --help");
    const std::string name = options_.operands.front();
    options_.operands.erase(options_.operands.begin());
    const VerbRule* verb = rule_named(verb_rules, name);
    if (verb == nullptr) return bad_input("unknown verb " + in_quotes(name) + "; see modlift --help");
    options_.verb = verb->verb;
    for (const OptionRule* option : given_) {
      if ((option->applies_to & verbs(verb->verb)) != 0) continue;
      return bad_input(std::string{option->name} + " does not apply to " + name +
                       std::string{option->reason});
    }
    for (const OptionRule& option : option_rules) {
      const bool given = std::count(given_.begin(), given_.end(), &option) != 0;
      if (!given && (option.needed_by & verbs(verb->verb)) != 0)
        return bad_input(name + " needs " + std::string{option.name});
    }
    return Done{};
  }

  Outcome<Done> check_point() const {
    for (const auto& [name, value] : options_.point) {
      if (options_.verb == Verb::together || is_integer(value)) continue;
      return bad_input("--at " + in_quotes(name + "=" + value) +
                       ": expected names with integer values, as in y=1,z=-2");
    }
    return Done{};
  }

  Outcome<Done> check_sources() const {
    const auto& operands = options_.operands;
    if (options_.batch && !operands.empty()) return bad_input("with --batch, operands belong in the file");
    if (std::count(operands.begin(), operands.end(), "-") > 1) {
      return bad_input("only one operand can come from standard input");
    }
    return options_.batch ? Done{} : check_operand_count(options_, operands.size());
  }

  std::span<const std::string_view> rest_;
  Options options_;
  std::vector<const OptionRule*> given_;
};

}  // namespace

Outcome<Options> read_options(std::span<const std::string_view> arguments) {
  return OptionReader{arguments}.read();
}

Outcome<Done> check_operand_count(const Options& options, std::size_t count) {
  for (const VerbRule& rule : verb_rules) {
    if (rule.verb != options.verb || (count >= rule.fewest_operands && count <= rule.most_operands)) continue;
    const bool too_few = count < rule.fewest_operands;
    const char* hint = options.batch ? (too_few ? ", separated by ';'" : "")
                                     : (too_few ? "" : "; put quotes around an expression with spaces");
    return bad_input(std::string{rule.name}.append(" needs ").append(rule.operands).append(hint));
  }
  return Done{};
}

}  // namespace modlift::cli
