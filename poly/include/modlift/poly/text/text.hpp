// A string in a context's memory.
#pragma once

#include <cstddef>
#include <modlift/modarith/runtime/buffer.hpp>
#include <modlift/poly/text/decimal.hpp>
#include <string_view>
#include <utility>

namespace modlift {

class Text;

namespace detail {
/// What `write` passes to its sink.
inline Result<Text> gather_text(Context& context, FunctionRef<Status(TextSink)> write);
}  // namespace detail

/// Characters in a context's memory, with a null after them.
class Text {
 public:
  Text(Text&&) noexcept = default;
  Text& operator=(Text&&) noexcept = default;
  /// A debug build leaves a notice, which a pointer that was kept too long then shows.
  ~Text() {
    if (!MODLIFT_DETAIL_DEBUG || margin == 0 || characters_.empty()) return;
    volatile char* const first = characters_.data() + margin;
    for (std::size_t i = 0; i <= notice.size(); ++i) first[i] = i < notice.size() ? notice[i] : '\0';
  }

  [[nodiscard]] const char* c_str() const noexcept MODLIFT_DETAIL_REFERS { return view().data(); }
  [[nodiscard]] std::string_view view() const noexcept MODLIFT_DETAIL_REFERS {
    if (characters_.empty()) return "";
    return {characters_.data() + margin, characters_.size() - margin - 1};
  }

 private:
  friend Result<Text> detail::gather_text(Context& context, FunctionRef<Status(TextSink)> write);

  static constexpr std::string_view notice = "(a destroyed modlift::Text)";
  static constexpr std::size_t margin =
      detail::small_code ? 0 : 32;  // An allocator writes there when it is freed.

  explicit Text(Buffer<char> terminated) noexcept : characters_(std::move(terminated)) {}

  Buffer<char> characters_;
};

inline Result<Text> detail::gather_text(Context& context, FunctionRef<Status(TextSink)> write) {
  Buffer<char> characters{context};
  if constexpr (Text::margin != 0) {
    MODLIFT_TRY(characters.reserve(Text::margin + Text::notice.size() + 1));
    MODLIFT_TRY(characters.resize(Text::margin));
  }
  MODLIFT_TRY(write([&](std::string_view piece) { return characters.append(piece); }));
  MODLIFT_TRY(characters.push_back('\0'));
  return Text{std::move(characters)};
}

}  // namespace modlift
