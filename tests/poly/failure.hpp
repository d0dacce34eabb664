// Lets a test compare an error without first checking that there is one.
#pragma once

#include <modlift/modarith/result.hpp>
#include <optional>

namespace modlift {

template <class T>
std::optional<Errc> failure(const Result<T>& result) {
  return result ? std::nullopt : std::optional{result.error().code};
}

}  // namespace modlift
