// The names of variables: finding them in text, and their default order.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <modlift/modarith/runtime/buffer.hpp>
#include <modlift/poly/sparse/poly_ring.hpp>
#include <modlift/poly/text/lexer.hpp>
#include <optional>
#include <span>
#include <string_view>

namespace modlift {
namespace detail {

/// Reads the characters of a name that count. A lowered digit comes as a plain one.
class NameReader {
 public:
  explicit constexpr NameReader(std::string_view name) noexcept : name_(name) { advance(); }

  /// 0 at the end.
  [[nodiscard]] constexpr char32_t current() const noexcept { return current_; }
  [[nodiscard]] constexpr bool at_digit() const noexcept { return is_digit(current_); }

  constexpr void advance() noexcept {
    while (offset_ < name_.size() && is_layout(name_, offset_)) ++offset_;
    const Character c = character_at(name_, offset_);
    offset_ += c.bytes;
    current_ = is_lowered_digit(c.code) ? c.code - U'\u2080' + U'0' : c.code;
  }

 private:
  std::string_view name_;
  std::size_t offset_ = 0;
  char32_t current_ = 0;
};

/// Passes the runs of digits that both are at. The sign is that of the difference of their values.
constexpr int compare_numbers(NameReader& a, NameReader& b) noexcept {
  while (a.current() == '0') a.advance();
  while (b.current() == '0') b.advance();
  int order = 0;
  for (; a.at_digit() && b.at_digit(); a.advance(), b.advance()) {
    if (order == 0) order = static_cast<int>(a.current()) - static_cast<int>(b.current());
  }
  return a.at_digit() ? 1 : b.at_digit() ? -1 : order;
}

inline constexpr Error unknown_name{Errc::bad_input, "this name is not among the variables"};

/// Like `ring.find`, for a name as a text spells it.
template <class Domain>
std::optional<std::size_t> find_spelling(const PolyRing<Domain>& ring, std::string_view name) noexcept {
  if constexpr (!small_code) {
    // Names are short, and those of a family differ at their ends.
    for (std::size_t v = 0; v < ring.variables().size(); ++v) {
      const std::string_view known = ring.variables()[v];
      if (known.size() == name.size() && std::equal(name.rbegin(), name.rend(), known.rbegin())) return v;
    }
  }
  for (std::size_t symbol = 0; symbol < ring.symbols(); ++symbol) {
    if (compare_spellings(ring.name(symbol), name) == 0) return symbol;
  }
  return std::nullopt;
}

}  // namespace detail

/// Whether `text` is one name, which `parse` would read as such.
[[nodiscard]] constexpr bool is_name(std::string_view text) noexcept {
  const detail::Token token = detail::Lexer{text}.next();
  return token.kind == detail::TokenKind::name && token.text.size() == text.size();
}

/// Natural order: by character, except that runs of digits compare as numbers. So a, b, x2, x10.
[[nodiscard]] constexpr bool naturally_before(std::string_view first, std::string_view second) noexcept {
  detail::NameReader a{first};
  detail::NameReader b{second};
  while (a.current() != 0 || b.current() != 0) {
    if (a.at_digit() && b.at_digit()) {
      if (const int order = detail::compare_numbers(a, b); order != 0) return order < 0;
    } else if (a.current() != b.current()) {
      return a.current() < b.current();
    } else {
      a.advance();
      b.advance();
    }
  }
  return detail::compare_spellings(first, second) < 0;
}

namespace detail {

/// Whether text would show it as a number or as a formula. Names such as x' and x_{i+1} can still be printed.
constexpr bool is_misleading(std::string_view name) noexcept {
  int depth = 0;
  for (const char c : name) {
    depth += int{c == '(' || c == '[' || c == '{'} - int{c == ')' || c == ']' || c == '}'};
    if (depth == 0 && std::string_view{"+-*/^,"}.find(c) != std::string_view::npos) return true;
  }
  return name.empty() || is_digit(name[0]);
}

inline constexpr Error malformed_name{Errc::bad_input, "the ring has a malformed name"};

/// Refuses names that text could not tell apart. A ring is checked once. Small code leaves that out of
/// reading and printing, unless it is being debugged.
template <class Domain, bool Checks = !small_code || MODLIFT_DETAIL_DEBUG>
Status admit_names([[maybe_unused]] Context& context, const PolyRing<Domain>& ring) noexcept {
  if (RingAccess::is_outgrown(ring)) return outgrown_ring;
  if constexpr (Checks) {
    bool& is_sound = RingAccess::has_sound_names(ring);
    if (peek(is_sound) && !MODLIFT_DETAIL_DEBUG) return {};
    // An array that was freed tends to hold a pointer in place of a length.
    constexpr std::size_t longest = std::size_t{1} << 24;
    if (std::ranges::any_of(ring.variables(), [](std::string_view name) { return name.size() > longest; }))
      return Error{Errc::bad_input, "a name is far too long, or the ring has outlived its array of names"};
    bool ascending = true;
    for (std::size_t k = 0; k < ring.symbols() && !peek(is_sound); ++k) {
      if (is_misleading(ring.name(k))) return malformed_name;
      ascending = ascending && (k == 0 || naturally_before(ring.name(k - 1), ring.name(k)));
      for (std::size_t earlier = 0; earlier < k && !ascending; ++earlier) {
        if (compare_spellings(ring.name(earlier), ring.name(k)) == 0) return repeated_name;
      }
      if (!ascending) MODLIFT_TRY(context.spend(4 * std::uint64_t{k}));
    }
    poke(is_sound, true);
  }
  return {};
}

}  // namespace detail

/// The distinct names in `texts`, in natural order. They refer to the texts, which need not be well formed.
inline Result<Buffer<std::string_view>> variables_in(Context& context,
                                                     std::span<const std::string_view> texts) {
  Buffer<std::string_view> names{context};
  for (const std::string_view text : texts) {
    detail::Lexer lexer{text};
    for (auto token = lexer.next(); token.kind != detail::TokenKind::end; token = lexer.next()) {
      MODLIFT_TRY(context.spend(64));
      if (token.kind != detail::TokenKind::name) continue;
      auto* place = std::lower_bound(names.begin(), names.end(), token.text, naturally_before);
      if (place != names.end() && detail::compare_spellings(*place, token.text) == 0) continue;
      MODLIFT_TRY(context.spend(names.size()));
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
Result<Buffer<std::string_view>> variables_in(Context& context, [[maybe_unused]] const Domain& domain,
                                              std::span<const std::string_view> texts) {
  auto names = MODLIFT_TRY(variables_in(context, texts));
  if constexpr (detail::IsExtension<Domain>) {
    for (std::size_t k = 0; k < domain.generators(); ++k) {
      const auto* end = std::remove_if(names.begin(), names.end(), [&](std::string_view name) {
        return detail::compare_spellings(domain.generator(k), name) == 0;
      });
      names.truncate(static_cast<std::size_t>(end - names.begin()));
    }
  }
  return names;
}

}  // namespace modlift
