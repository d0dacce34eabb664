#include "text_file.hpp"

#include <array>
#include <cerrno>
#include <system_error>

#include "system.hpp"

namespace modlift::cli {
namespace {

constexpr char32_t replacement_character = 0xfffd;

Failure unreadable(std::string_view name) {
  const std::string cause = std::generic_category().message(errno);
  return bad_input("cannot read " + in_quotes(name) + ": " + cause);
}

void append_utf8(std::string& text, char32_t code) {
  if (code > 0x10ffff || (code >= 0xd800 && code < 0xe000)) code = replacement_character;
  constexpr std::array<char32_t, 4> leads{0, 0xc0, 0xe0, 0xf0};
  std::size_t following = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  text += static_cast<char>(leads[following] | code >> (6 * following));
  while (following-- > 0) text += static_cast<char>(0x80 | (code >> (6 * following) & 0x3f));
}

}  // namespace

Outcome<TextFile> TextFile::open(std::string_view path) {
  std::string name{path};
  Handle file{os::open_to_read(name), [](std::FILE* opened) { return std::fclose(opened); }};
  if (!file) return unreadable(name);
  return TextFile{std::move(file), std::move(name)};
}

TextFile TextFile::standard_input() {
  return {{stdin, [](std::FILE*) { return 0; }}, "standard input"};
}

bool TextFile::is_ready() const noexcept { return os::is_ready(file_.get()); }

Outcome<bool> TextFile::read(std::string& text) {
  std::array<char, 1U << 14> block;
  const std::ptrdiff_t count = os::read_some(file_.get(), block);
  if (count < 0) return unreadable(name_);
  bytes_.append(block.data(), static_cast<std::size_t>(count));
  // A stream's first line may be shorter than the four bytes that tell all the encodings apart.
  if (unit_bytes_ == 0 &&
      (count == 0 || bytes_.size() >= 4 || (bytes_.size() >= 2 && bytes_.back() == '\n'))) {
    if (bytes_.starts_with(std::string(4, '\0'))) return bad_input(in_quotes(name_) + " is not a text file");
    detect_encoding();
  }
  if (unit_bytes_ != 0) decode(text);
  if (count == 0 && !bytes_.empty()) append_utf8(text, replacement_character);
  return count != 0;
}

void TextFile::detect_encoding() noexcept {
  const auto is_zero = [&](std::size_t i) { return i < bytes_.size() && bytes_[i] == '\0'; };
  big_endian_ = bytes_.starts_with("\xfe\xff") || is_zero(0);
  const bool wide = big_endian_ || bytes_.starts_with("\xff\xfe") || is_zero(1);
  const std::size_t high_half = big_endian_ ? 0 : 2;
  unit_bytes_ = !wide ? 1 : is_zero(high_half) && is_zero(high_half + 1) ? 4 : 2;
}

char32_t TextFile::unit_at(std::size_t offset) const noexcept {
  char32_t unit = 0;
  for (std::size_t i = 0; i < unit_bytes_; ++i) {
    unit = unit << 8 | static_cast<unsigned char>(bytes_[offset + (big_endian_ ? i : unit_bytes_ - 1 - i)]);
  }
  return unit;
}

void TextFile::decode(std::string& text) {
  if (unit_bytes_ == 1) {
    text += bytes_;
    return bytes_.clear();
  }
  std::size_t offset = 0;
  for (; offset + unit_bytes_ <= bytes_.size(); offset += unit_bytes_) {
    char32_t code = unit_at(offset);
    if (unit_bytes_ == 2 && (code & 0xfc00) == 0xd800) {
      if (offset + 4 > bytes_.size()) break;
      if (const char32_t low = unit_at(offset + 2); (low & 0xfc00) == 0xdc00) {
        code = 0x10000 + ((code & 0x3ff) << 10 | (low & 0x3ff));
        offset += 2;
      }
    }
    append_utf8(text, code);
  }
  bytes_.erase(0, offset);
}

}  // namespace modlift::cli
