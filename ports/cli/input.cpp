#include "input.hpp"

#include <algorithm>
#include <utility>

#include "system.hpp"

namespace modlift::cli {
namespace {

/// Whether `text` has nothing but spaces and semicolons, as an empty row of a spreadsheet has.
bool is_blank(std::string_view text) {
  detail::Lexer lexer{text};
  detail::Token token = lexer.next();
  while (token.text == ";") token = lexer.next();
  return token.kind == detail::TokenKind::end;
}

/// Whether `argument` names a file, and has an extension. `1.txt` would otherwise be read as a product.
bool names_a_file(std::string_view argument) {
  const std::size_t point = argument.rfind('.');
  return point != argument.npos && detail::is_letter(detail::character_at(argument, point + 1).code) &&
         os::exists(std::string{argument});
}

}  // namespace

Outcome<Operand> load_operand(std::string_view argument, std::size_t position, std::string& storage) {
  if (argument != "-" && !argument.starts_with('@')) {
    if (!names_a_file(argument)) return Operand{argument, "operand " + std::to_string(position)};
    return bad_input(in_quotes(argument) + " is a file: to read it, write " +
                     in_quotes(std::string{"@"}.append(argument)));
  }
  auto file = argument == "-" ? TextFile::standard_input() : MODLIFT_TRY(TextFile::open(argument.substr(1)));
  while (MODLIFT_TRY(file.read(storage))) continue;
  return Operand{storage, file.name()};
}

std::string batch_name(std::string_view path) {
  return path == "-" ? TextFile::standard_input().name() : std::string{path};
}

std::vector<Operand> operands_on(const Line& line, const std::string& origin) {
  std::vector<Operand> operands;
  for (std::string_view rest = line.text; !is_blank(rest);) {
    const std::string_view piece = rest.substr(0, rest.find(';'));
    operands.push_back({piece, origin, line.text, line.number});
    rest.remove_prefix(std::min(piece.size() + 1, rest.size()));
  }
  return operands;
}

Outcome<LineReader> LineReader::open(std::string_view path) {
  return LineReader{path == "-" ? TextFile::standard_input() : MODLIFT_TRY(TextFile::open(path))};
}

Outcome<std::optional<Line>> LineReader::next() {
  gather(true);
  if (std::exchange(complete_, false)) return std::optional{std::exchange(line_, {lines_ + 1, {}})};
  if (failure_) return *std::exchange(failure_, std::nullopt);
  return std::optional<Line>{};
}

bool LineReader::has_more_now() {
  gather(false);
  return complete_;
}

void LineReader::gather(bool wait) {
  while (!complete_) {
    if (taken_ < block_.size()) {
      if (std::exchange(after_return_, false) && block_[taken_] == '\n') ++taken_;
      const std::size_t start = taken_;
      while (taken_ < block_.size() && block_[taken_] != '\n' && block_[taken_] != '\r') ++taken_;
      line_.text.append(block_, start, taken_ - start);
      if (taken_ == block_.size()) continue;
      after_return_ = block_[taken_++] == '\r';
      end_line();
    } else if (ended_) {
      if (line_.text.empty()) return;
      end_line();
    } else {
      if (!wait && !file_.is_ready()) return;
      block_.clear();
      taken_ = 0;
      const auto more = file_.read(block_);
      ended_ = !more || !*more;
      if (more) continue;
      failure_ = more.error();
      line_.text.clear();
    }
  }
}

void LineReader::end_line() {
  std::string& text = line_.text;
  ++lines_;
  text.resize(std::min(text.find('#', continued_), text.size()));
  if (trim(std::string_view{text}.substr(continued_)).ends_with('\\')) {
    text += '\n';
    continued_ = text.size();
    return;
  }
  continued_ = 0;
  complete_ = !is_blank(text);
  if (!complete_) line_ = {lines_ + 1, {}};
}

}  // namespace modlift::cli
