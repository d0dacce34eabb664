// One setting that scales every randomised test.
#pragma once

#include <cmath>
#include <cstdint>
#include <cstdlib>

namespace modlift::test {

/// `base` times the environment's MODLIFT_TEST_EFFORT, rounded up. That is 1 unless it is set, and may be a
/// fraction, as it is under emulation.
inline std::uint64_t rounds(std::uint64_t base) {
  const char* setting = std::getenv("MODLIFT_TEST_EFFORT");
  const double effort = setting == nullptr ? 0 : std::strtod(setting, nullptr);
  return effort > 0 ? static_cast<std::uint64_t>(std::ceil(static_cast<double>(base) * effort)) : base;
}

}  // namespace modlift::test
