// The text of an operand, and where it came from.
#pragma once

#include <cstddef>
#include <modlift/poly/text/lexer.hpp>
#include <string>
#include <string_view>

#include "failure.hpp"

namespace modlift::cli {

/// It refers to text that the caller keeps.
struct Operand {
  std::string_view text;
  std::string origin;             ///< Such as "operand 2", or a file's name.
  std::string_view whole = text;  ///< The lines that `text` is part of.
  std::size_t first_line = 1;     ///< The number of the first of those.

  /// Names the place and the token. Needs: `token` is part of `whole`.
  [[nodiscard]] Failure failure_at(std::string_view token, Failure failure) const;
  [[nodiscard]] Failure failure(const ParseError& error) const;
};

/// The failure to parse the value of an option.
Failure failure_in_option(std::string_view option, std::string_view value, const ParseError& error);

/// Without the spaces and line breaks at either end.
std::string_view trim(std::string_view text);

}  // namespace modlift::cli
