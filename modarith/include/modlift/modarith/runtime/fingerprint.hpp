// A hash that tells apart what honest ranks hold.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <modlift/modarith/runtime/context.hpp>
#include <modlift/modarith/runtime/double_word.hpp>
#include <span>
#include <string_view>

namespace modlift::detail {

struct Fingerprint {
  std::uint64_t value = 0;

  Fingerprint& add(std::initializer_list<std::uint64_t> words) noexcept {
    for (const std::uint64_t word : words) value = Random{value ^ word}.next();
    return *this;
  }
  Fingerprint& add(std::string_view text) noexcept {
    for (const char character : text) add({static_cast<unsigned char>(character)});
    return add({text.size()});
  }

  /// Words, about as fast as memory gives them: a block is the sum of the double-word products of its
  /// neighbours, each shifted by a random key for its place (UMAC's NH).
  template <class Word>
  Status add_array(Context& context, std::span<const Word> words) noexcept {
    constexpr std::size_t block = 256;
    constexpr auto keys = [] {
      std::array<std::uint64_t, block> drawn{};
      Random random{block};
      for (std::uint64_t& key : drawn) key = random.next();
      return drawn;
    }();
    const auto keyed = [&](std::size_t i) { return std::bit_cast<std::uint64_t>(words[i]) + keys[i]; };
    for (add({words.size()}); words.size() >= block; words = words.subspan(block)) {
      std::uint64_t low = 0;
      std::uint64_t high = 0;
#pragma GCC unroll 4
      for (std::size_t i = 0; i < block; i += 2) {
        const auto product = multiply_wide(keyed(i), keyed(i + 1));
        low += product.low;
        high += product.high;
      }
      add({low, high});
      MODLIFT_TRY(context.spend(block));
    }
    for (const Word word : words) add({std::bit_cast<std::uint64_t>(word)});
    return {};
  }
};

}  // namespace modlift::detail
