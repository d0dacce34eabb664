// Room in an array that is joined from parts, before their sizes are known.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/modarith/runtime/buffer.hpp>

namespace modlift::detail {

/// Room for the `next` part and so many `later` ones, after the `earlier` ones that came to `size`. A second
/// move costs far more than pages that are never touched, so it is generous.
inline std::uint64_t room_for_parts(std::size_t size, std::size_t next, std::size_t later,
                                    std::size_t earlier) noexcept {
  const std::uint64_t each = std::max(next, size / std::max<std::size_t>(earlier, 1));
  return next + saturating_product(each + each / 3, later);
}

/// Takes that room, if the next part does not fit.
template <class T>
Status make_room_for_parts(Buffer<T>& array, std::size_t next, std::size_t later,
                           std::size_t earlier) noexcept {
  if (next <= array.capacity() - array.size()) return {};
  return array.reserve_more(room_for_parts(array.size(), next, later, earlier));
}

}  // namespace modlift::detail
