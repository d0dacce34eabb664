// Passing an error on.
#pragma once

// Nested uses declare the same name. As a system header, this draws no warning that one shadows another.
#pragma GCC system_header

#include <utility>

/// The value of a Result. If it holds an error, the enclosing function returns that error instead.
/// Do not use it inside a braced initialiser: members that were already built would leak.
#define MODLIFT_TRY(...)                              \
  __extension__({                                     \
    auto modlift_tried = (__VA_ARGS__);               \
    if (!modlift_tried) return modlift_tried.error(); \
    *std::move(modlift_tried);                        \
  })
