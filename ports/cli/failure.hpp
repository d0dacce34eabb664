// What the program reports when it cannot answer.
#pragma once

#include <cstdint>
#include <modlift/modarith/runtime/result.hpp>
#include <string>
#include <string_view>
#include <utility>

namespace modlift::cli {

enum class Exit : std::uint8_t { done = 0, no_result = 1, bad_input = 2, limit = 3 };

inline constexpr std::string_view timed_out = "the time limit (--timeout) was reached";

struct Failure : Error {
  std::string cause{};  ///< Replaces `message`, if there is more to say.
  std::string place{};  ///< Such as "operand 2, line 1, column 3".

  /// The line for standard error.
  [[nodiscard]] std::string describe() const {
    std::string text = place.empty() ? "modlift: " : "modlift: " + place + ": ";
    text += !cause.empty() ? cause : code == Errc::cancelled ? timed_out : std::string_view{message};
    return text + '\n';
  }

  [[nodiscard]] Exit status() const noexcept {
    switch (code) {
      case Errc::no_result: return Exit::no_result;
      case Errc::bad_input:
      case Errc::ring_mismatch:
      case Errc::zero_divisor:
      case Errc::unsupported: return Exit::bad_input;
      default: return Exit::limit;
    }
  }
};

template <class T>
using Outcome = Result<T, Failure>;

/// The value of an Outcome that has nothing to return.
struct Done {};

inline Failure bad_input(std::string cause) { return {{Errc::bad_input, "bad input"}, std::move(cause)}; }

inline std::string in_quotes(std::string_view text) { return std::string{"'"}.append(text).append("'"); }

}  // namespace modlift::cli
