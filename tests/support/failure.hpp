// Lets a test compare an error without first checking that there is one.
#pragma once

#include <gtest/gtest.h>

#include <modlift/modarith/runtime/result.hpp>
#include <optional>
#include <string_view>

namespace modlift {

template <class T>
std::optional<Errc> failure(const Result<T>& result) {
  return result ? std::nullopt : std::optional{result.error().code};
}

/// Whether `result` is an error of that kind, with `words` in its message.
template <class T>
testing::AssertionResult fails(const Result<T>& result, Errc code, std::string_view words = {}) {
  if (result) return testing::AssertionFailure() << "there is a result";
  const std::string_view message = result.error().message;
  if (result.error().code == code && message.find(words) != message.npos) return testing::AssertionSuccess();
  return testing::AssertionFailure() << message;
}

}  // namespace modlift
