#include "input.hpp"

#include <algorithm>
#include <array>
#include <cerrno>
#include <fstream>
#include <iostream>
#include <system_error>

namespace modlift::cli {
namespace {

constexpr std::string_view byte_order_mark = "\xef\xbb\xbf";

bool starts_character(char byte) { return (static_cast<unsigned char>(byte) & 0xc0U) != 0x80; }

Outcome<Operand> read_whole(std::istream& stream, std::string_view name) {
  Operand operand{{}, std::string{name}};
  std::array<char, 1U << 14> block{};
  while (stream) {
    stream.read(block.data(), block.size());
    operand.text.append(block.data(), static_cast<std::size_t>(stream.gcount()));
  }
  if (stream.bad() || !stream.eof()) return unreadable(name);
  return operand;
}

/// A token as a message may show it: short, and without control characters.
std::string excerpt(std::string_view token) {
  std::size_t length = std::min<std::size_t>(token.size(), 40);
  while (length < token.size() && !starts_character(token[length])) ++length;
  std::string shown;
  for (const char byte : token.substr(0, length)) {
    const auto code = static_cast<unsigned char>(byte);
    if (code < 0x20 || code == 0x7f || (code >= 0x80 && token.size() == 1)) {
      constexpr std::string_view digits = "0123456789abcdef";
      shown.append({'\\', 'x', digits[code / 16], digits[code % 16]});
    } else {
      shown += byte;
    }
  }
  return in_quotes(length < token.size() ? shown + "..." : shown);
}

}  // namespace

std::string_view trim(std::string_view text) {
  constexpr std::string_view space = " \t\r\n";
  text.remove_prefix(std::min(text.find_first_not_of(space), text.size()));
  return text.substr(0, text.find_last_not_of(space) + 1);
}

std::vector<std::string_view> split(std::string_view text, char separator) {
  std::vector<std::string_view> pieces;
  for (std::size_t start = 0; start <= text.size(); start += pieces.back().size() + 1) {
    pieces.push_back(text.substr(start, text.find(separator, start) - start));
  }
  return pieces;
}

Outcome<Operand> load_operand(std::string_view argument, std::size_t position) {
  if (argument == "-") return read_whole(std::cin, "standard input");
  if (!argument.starts_with('@'))
    return Operand{std::string{argument}, "operand " + std::to_string(position)};
  const std::string path{argument.substr(1)};
  std::ifstream file{path, std::ios::binary};
  return read_whole(file, path);
}

std::vector<Operand> operands_on_line(std::string_view line) {
  if (line.starts_with(byte_order_mark)) line.remove_prefix(byte_order_mark.size());
  auto pieces = split(line.substr(0, line.find('#')), ';');
  if (trim(pieces.back()).empty()) pieces.pop_back();
  std::vector<Operand> operands;
  std::size_t columns = 0;
  for (const std::string_view piece : pieces) {
    operands.push_back({std::string{piece}, {}, columns});
    columns += 1 + static_cast<std::size_t>(std::count_if(piece.begin(), piece.end(), starts_character));
  }
  return operands;
}

Failure unreadable(std::string_view name) {
  const std::string cause = std::generic_category().message(errno);
  return bad_input("cannot read " + in_quotes(name) + ": " + cause);
}

Failure failure_in(const Operand& operand, const ParseError& error) {
  Failure failure{error};
  std::string place = operand.origin;
  if (error.line != 0 && error.code != Errc::cancelled && error.code != Errc::out_of_memory) {
    if (!place.empty()) place += ", line " + std::to_string(error.line) + ", ";
    place += "column " + std::to_string(operand.columns_before + error.column);
    if (!error.token.empty()) place += ", at " + excerpt(error.token);
  }
  if (!place.empty()) failure.text = place + ": " + failure.describe();
  return failure;
}

}  // namespace modlift::cli
