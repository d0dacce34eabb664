// Digits and roots.
#pragma once

#include <cstdint>
#include <modlift/compiled/factor.hpp>
#include <modlift/hensel/factor/root.hpp>
#include <modlift/hensel/newton/digits.hpp>
#include <modlift/hensel/newton/padic_root.hpp>

// NOLINTBEGIN(bugprone-macro-parentheses)
#define MODLIFT_ROOT_INSTANCE(LINKAGE, D) \
  LINKAGE template Result<Poly<D>> root(Context&, const Poly<D>&, std::uint64_t);

#define MODLIFT_NEWTON_INSTANCES(LINKAGE)                                                           \
  MODLIFT_FOR_DOMAINS(MODLIFT_ROOT_INSTANCE, LINKAGE)                                               \
  LINKAGE template Result<Buffer<Poly<Integers<>>>> padic_digits(Context&, const Poly<Integers<>>&, \
                                                                 std::uint64_t);
// NOLINTEND(bugprone-macro-parentheses)

namespace modlift {

MODLIFT_NEWTON_INSTANCES(extern)

}  // namespace modlift
