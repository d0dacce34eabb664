// The names of variables: finding them in text, and their default order.
#pragma once

#include <algorithm>
#include <cstddef>
#include <initializer_list>
#include <modlift/modarith/buffer.hpp>
#include <modlift/poly/lexer.hpp>
#include <modlift/poly/poly_ring.hpp>
#include <span>
#include <string_view>

namespace modlift {
namespace detail {

/// Removes the leading digits of `text`, and returns them without their leading zeros.
constexpr std::string_view take_number(std::string_view& text) noexcept {
  while (text.starts_with('0')) text.remove_prefix(1);
  std::size_t length = 0;
  while (length < text.size() && is_digit(text[length])) ++length;
  const std::string_view number = slice(text, 0, length);
  text.remove_prefix(length);
  return number;
}

}  // namespace detail

/// Whether `text` is one name, which `parse` would read as such.
[[nodiscard]] constexpr bool is_name(std::string_view text) noexcept {
  const detail::Token token = detail::Lexer{text}.next();
  return token.kind == detail::TokenKind::name && token.text.size() == text.size();
}

/// Natural order: by character, except that runs of digits compare as numbers. So a, b, x2, x10.
[[nodiscard]] constexpr bool naturally_before(std::string_view first, std::string_view second) noexcept {
  std::string_view a = first;
  std::string_view b = second;
  while (!a.empty() && !b.empty()) {
    if (detail::is_digit(a[0]) && detail::is_digit(b[0])) {
      const std::string_view m = detail::take_number(a);
      const std::string_view n = detail::take_number(b);
      if (m != n) return m.size() != n.size() ? m.size() < n.size() : m < n;
    } else if (a[0] != b[0]) {
      return a < b;
    } else {
      a.remove_prefix(1);
      b.remove_prefix(1);
    }
  }
  return a.empty() && b.empty() ? first < second : a.empty();
}

/// The distinct names in `texts`, in natural order. They refer to the texts, which need not be well formed.
inline Result<Buffer<std::string_view>> variables_in(Context& context,
                                                     std::span<const std::string_view> texts) {
  Buffer<std::string_view> names{context};
  for (const std::string_view text : texts) {
    detail::Lexer lexer{text};
    for (auto token = lexer.next(); token.kind != detail::TokenKind::end; token = lexer.next()) {
      if (token.kind != detail::TokenKind::name) continue;
      MODLIFT_TRY(context.spend(64));
      const auto* place = std::lower_bound(names.begin(), names.end(), token.text, naturally_before);
      if (place != names.end() && *place == token.text) continue;
      const std::ptrdiff_t index = place - names.begin();
      MODLIFT_TRY(names.push_back(token.text));
      std::rotate(names.begin() + index, names.end() - 1, names.end());
    }
  }
  return names;
}

inline Result<Buffer<std::string_view>> variables_in(Context& context,
                                                     std::initializer_list<std::string_view> texts) {
  return variables_in(context, std::span{texts.begin(), texts.size()});
}

/// The same, less the names of the generators of `domain`.
template <class Domain>
Result<Buffer<std::string_view>> variables_in(Context& context, const Domain& domain,
                                              std::span<const std::string_view> texts) {
  auto names = MODLIFT_TRY(variables_in(context, texts));
  const PolyRing<Domain> constants{domain, {}};
  const auto* end = std::remove_if(names.begin(), names.end(),
                                   [&](std::string_view name) { return constants.find(name).has_value(); });
  names.truncate(static_cast<std::size_t>(end - names.begin()));
  return names;
}

}  // namespace modlift
