// The command line, checked.
#pragma once

#include <cstddef>
#include <cstdint>
#include <modlift/modarith/kernel.hpp>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "failure.hpp"

namespace modlift::cli {

enum class Verb : std::uint8_t { help, version, gcd, expand };
enum class Algorithm : std::uint8_t { automatic, sparse, prs };

/// Its text refers to the program's arguments.
struct Options {
  Verb verb = Verb::help;
  std::vector<std::string_view> operands;
  std::optional<std::vector<std::string_view>> variables;
  std::vector<std::string_view> minpolys;
  std::optional<std::uint64_t> modulus;
  std::optional<std::string_view> batch;
  std::optional<std::uint64_t> seed;
  std::optional<std::size_t> max_memory;
  std::optional<double> timeout;
  Algorithm algorithm = Algorithm::automatic;
  Kernel kernel = Kernel::automatic;
  bool monic = false;
  bool cofactors = false;
  bool stats = false;
};

Outcome<Options> read_options(std::span<const std::string_view> arguments);

std::string_view help_text();

}  // namespace modlift::cli
