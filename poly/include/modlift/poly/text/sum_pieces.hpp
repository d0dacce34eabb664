// Cutting the text of a long sum between its terms, without reading them.
#pragma once

#include <algorithm>
#include <cstddef>
#include <modlift/modarith/runtime/buffer.hpp>
#include <modlift/poly/text/characters.hpp>
#include <string_view>

namespace modlift::detail {

/// Whether the sign at `at` follows a digit or a parenthesis, and so is in no exponent or number.
inline bool follows_a_factor(std::string_view text, std::size_t at) noexcept {
  const std::size_t last = text.substr(0, at).find_last_not_of(" \t\r\n");
  return last != std::string_view::npos && (text[last] == ')' || is_digit(text[last]));
}

/// In blocks of a fixed length, which compilers turn into vector code.
inline std::size_t count_of(char wanted, std::string_view text) noexcept {
  constexpr std::size_t block = 128;
  std::size_t count = 0;
  for (; text.size() >= block; text.remove_prefix(block)) {
    unsigned char found = 0;
    for (std::size_t i = 0; i < block; ++i)
      found = static_cast<unsigned char>(found + (text[i] == wanted ? 1 : 0));
    count += found;
  }
  return count + static_cast<std::size_t>(std::ranges::count(text, wanted));
}

/// Up to `count` pieces of like length. If each is an expression, the text is their sum. There are none if it
/// has a comment, few parentheses, or a term that is far longer than a piece.
inline Result<Buffer<std::string_view>> cut_sum(Context& context, std::string_view text,
                                                std::size_t count) noexcept {
  constexpr std::size_t step = 1U << 16;
  const std::size_t length = text.size() / count + 1;
  Buffer<std::string_view> pieces{context};
  MODLIFT_TRY(pieces.reserve(count));
  std::size_t begin = 0;
  std::size_t opened = 0;
  std::size_t closed = 0;
  const auto pass = [&](std::string_view run) {
    opened += count_of('(', run);
    closed += count_of(')', run);
  };
  for (std::size_t at = 0; pieces.size() + 1 < count && at < text.size();) {
    if (const std::size_t goal = (pieces.size() + 1) * length; at < goal) {
      const std::string_view run = text.substr(at, std::min(step, goal - at));
      pass(run);
      at += run.size();
      MODLIFT_TRY(context.spend(run.size()));
      continue;
    }
    if (at - begin > 2 * length) break;
    if (opened == closed && (text[at] == '+' || text[at] == '-') && follows_a_factor(text, at)) {
      pieces.push_reserved(text.substr(begin, at - begin));
      begin = at;
    }
    pass(text.substr(at++, 1));
  }
  pieces.push_reserved(text.substr(begin));
  if (text.size() - begin > 2 * length || opened < count || text.find('#') != std::string_view::npos)
    pieces.clear();
  return pieces;
}

}  // namespace modlift::detail
