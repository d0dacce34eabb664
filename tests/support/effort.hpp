// One setting that scales every randomised test.
#pragma once

#include <cstdint>
#include <cstdlib>

namespace modlift::test {

/// `base` times the environment's MODLIFT_TEST_EFFORT, which is 1 unless it is set to more.
inline std::uint64_t rounds(std::uint64_t base) {
  const char* setting = std::getenv("MODLIFT_TEST_EFFORT");
  const std::uint64_t effort = setting == nullptr ? 0 : std::strtoull(setting, nullptr, 10);
  return effort > 1 ? base * effort : base;
}

}  // namespace modlift::test
