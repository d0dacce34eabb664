// Images that turn out to belong to one factor.
#pragma once

#include <cstddef>
#include <modlift/modarith/runtime/buffer.hpp>
#include <span>
#include <utility>

namespace modlift::detail {

/// Replaces the images by the product of each block. Needs: blocks are numbered in order of appearance.
template <class Image, class Multiply>
Status merge_blocks(Context& context, Buffer<Image>& images, std::span<const std::size_t> blocks,
                    Multiply multiply) {
  Buffer<Image> merged{context};
  MODLIFT_TRY(merged.reserve(images.size()));
  for (std::size_t i = 0; i < blocks.size(); ++i) {
    if (blocks[i] == merged.size()) {
      merged.push_reserved(std::move(images[i]));
    } else {
      merged[blocks[i]] = MODLIFT_TRY(multiply(merged[blocks[i]], images[i]));
    }
  }
  images = std::move(merged);
  return {};
}

}  // namespace modlift::detail
