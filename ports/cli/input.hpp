// The text of operands, and where it came from.
#pragma once

#include <cstddef>
#include <modlift/poly/lexer.hpp>
#include <string>
#include <string_view>
#include <vector>

#include "failure.hpp"

namespace modlift::cli {

struct Operand {
  std::string text;
  std::string origin;  ///< Such as "operand 2" or a file's name; empty in a batch, which names the line.
  std::size_t columns_before = 0;
};

std::string_view trim(std::string_view text);
std::vector<std::string_view> split(std::string_view text, char separator);

/// Resolves an expression, `@FILE` or `-`. `position` counts from 1.
Outcome<Operand> load_operand(std::string_view argument, std::size_t position);

/// The operands on a line of a batch: none if it is blank or a comment.
std::vector<Operand> operands_on_line(std::string_view line);

/// Why the last operation on the file `name` failed.
Failure unreadable(std::string_view name);

/// Names the place, the token and the cause.
Failure failure_in(const Operand& operand, const ParseError& error);

}  // namespace modlift::cli
