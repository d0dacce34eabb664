// A file or standard input, as UTF-8 whatever its encoding.
#pragma once

#include <cstddef>
#include <cstdio>
#include <memory>
#include <string>
#include <string_view>

#include "failure.hpp"

namespace modlift::cli {

/// Recognises UTF-16 and UTF-32 by a byte-order mark or by their zero bytes, and takes the rest as UTF-8.
class TextFile {
 public:
  static Outcome<TextFile> open(std::string_view path);
  static TextFile standard_input();

  [[nodiscard]] const std::string& name() const noexcept { return name_; }

  /// Whether `read` would return at once.
  [[nodiscard]] bool is_ready() const noexcept;

  /// Waits for some bytes, and appends their characters to `text`. Returns false at the end of the file.
  Outcome<bool> read(std::string& text);

 private:
  using Handle = std::unique_ptr<std::FILE, int (*)(std::FILE*)>;

  TextFile(Handle file, std::string name) noexcept : file_(std::move(file)), name_(std::move(name)) {}

  void detect_encoding() noexcept;
  [[nodiscard]] char32_t unit_at(std::size_t offset) const noexcept;
  void decode(std::string& text);

  Handle file_;
  std::string name_;
  std::string bytes_;           // Read, and not yet decoded.
  std::size_t unit_bytes_ = 0;  // 0 until the encoding is known.
  bool big_endian_ = false;
};

}  // namespace modlift::cli
