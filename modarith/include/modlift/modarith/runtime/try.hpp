// Passing an error on.
#pragma once

// Nested uses declare the same name. As a system header, this draws no warning that one shadows another.
#pragma GCC system_header

#include <modlift/modarith/runtime/config.hpp>
#include <utility>

#if MODLIFT_SMALL_CODE
#define MODLIFT_DETAIL_LAST_USE(result) ::modlift::detail::ResultAccess::last_use(result)
#else
#define MODLIFT_DETAIL_LAST_USE(result) *std::move(result)
#endif

/// The value of a Result. If it holds an error, the enclosing function returns that error instead.
/// Do not use it inside a braced initialiser: members that were already built would leak.
#define MODLIFT_TRY(...)                              \
  __extension__({                                     \
    auto modlift_tried = (__VA_ARGS__);               \
    if (!modlift_tried) return modlift_tried.error(); \
    MODLIFT_DETAIL_LAST_USE(modlift_tried);           \
  })
