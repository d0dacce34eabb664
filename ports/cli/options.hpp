// The command line, checked.
#pragma once

#include <cstddef>
#include <cstdint>
#include <modlift/compiled/algorithm.hpp>
#include <modlift/modarith/runtime/instruction_set.hpp>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "failure.hpp"

namespace modlift::cli {

enum class Verb : std::uint8_t {
  help,
  version,
  gcd,
  lcm,
  cancel,
  expand,
  padic,
  root,
  lift,
  diophant,
  sqfree,
  factor,
  together,
  derivative,
  resultant,
  discriminant
};

using detail::compiled::Algorithm;

/// A variable and the text of its value.
struct Assignment {
  std::string name;
  std::string value;
};

struct Options {
  Verb verb = Verb::help;
  std::vector<std::string> operands;
  std::optional<std::vector<std::string>> variables;
  std::vector<std::string> minpolys;
  std::optional<std::uint64_t> modulus;
  std::uint64_t prime = 0;
  std::uint32_t power = 0;  ///< 0 if none is given.
  std::optional<std::uint64_t> degree;
  std::vector<Assignment> point;
  std::optional<std::string> main_variable;  ///< That of --in.
  std::vector<std::string> leading_coefficients;
  std::optional<std::string> batch;
  std::uint64_t seed = 0;
  std::optional<std::size_t> max_memory;
  std::optional<double> timeout;
  std::size_t threads = 1;
  Algorithm algorithm = Algorithm::automatic;
  Kernel kernel = Kernel::automatic;
  bool monic = false;
  bool cofactors = false;
  bool count_digits = false;
  bool stats = false;
};

Outcome<Options> read_options(std::span<const std::string_view> arguments);

/// Fails if the verb takes another number of operands.
Outcome<Done> check_operand_count(const Options& options, std::size_t count);

std::string_view help_text();

}  // namespace modlift::cli
