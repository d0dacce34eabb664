// Files of test cases: one a line, with semicolons between its fields.
#pragma once

#include <fstream>
#include <modlift/modarith/runtime/function_ref.hpp>
#include <string>
#include <string_view>
#include <vector>

namespace modlift::test {

using Fields = std::vector<std::string_view>;

inline Fields split_text(std::string_view text, char separator) {
  Fields parts;
  for (std::size_t end = 0; end != std::string_view::npos; text.remove_prefix(end + 1)) {
    end = text.find(separator);
    parts.push_back(text.substr(0, end));
  }
  return parts;
}

/// Calls `check` with each case of the file at `path` under tests/, and returns how many there were.
inline std::size_t for_each_case(const std::string& path, FunctionRef<void(const Fields&)> check) {
  std::ifstream file{MODLIFT_SOURCE_DIR "/tests/" + path};
  std::size_t count = 0;
  for (std::string line; std::getline(file, line);) {
    if (line.starts_with('#')) continue;
    check(split_text(line, ';'));
    ++count;
  }
  return count;
}

}  // namespace modlift::test
