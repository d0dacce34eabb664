// Where problems come from: the arguments, or the lines of a batch.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "operand.hpp"
#include "text_file.hpp"

namespace modlift::cli {

/// Resolves an expression, `@FILE` or `-`, and keeps a file's text in `storage`. `position` counts from 1.
Outcome<Operand> load_operand(std::string_view argument, std::size_t position, std::string& storage);

/// One problem of a batch, without its comment. It has line breaks only after backslashes.
struct Line {
  std::size_t number = 0;
  std::string text;
};

/// What messages call the batch at `path`.
std::string batch_name(std::string_view path);

std::vector<Operand> operands_on(const Line& line, const std::string& origin);

/// Reads the problems of a batch. Lines end with LF, CR LF or CR, and those without a problem are skipped.
class LineReader {
 public:
  /// `-` is standard input.
  static Outcome<LineReader> open(std::string_view path);

  /// Waits for the next problem. Has no value at the end.
  Outcome<std::optional<Line>> next();

  /// Whether another problem has already arrived.
  bool has_more_now();
  /// Whether `next` would return at once: with a problem, or at the end.
  bool is_ready() { return has_more_now() || ended_; }

 private:
  explicit LineReader(TextFile file) noexcept : file_(std::move(file)) {}

  void gather(bool wait);
  void end_line();

  TextFile file_;
  std::string block_;  // The text that was read last, of which the part before `taken_` is used up.
  std::size_t taken_ = 0;
  Line line_{1, {}};
  std::size_t lines_ = 0;      // How many have ended.
  std::size_t continued_ = 0;  // The length of the part of `line_` that came from earlier lines.
  bool after_return_ = false;
  bool complete_ = false;
  bool ended_ = false;
  std::optional<Failure> failure_;
};

}  // namespace modlift::cli
