// Turns a fuzzer's bytes into small polynomials, with corner values favoured.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <modlift/compiled/poly.hpp>
#include <span>
#include <string>

namespace modlift::fuzz {

inline constexpr std::array<std::string_view, 4> variables{"x", "y", "z", "w"};

class Choices {
 public:
  explicit Choices(std::span<const std::uint8_t> bytes) noexcept : bytes_(bytes) {}

  /// Zero, once the bytes are used up.
  std::size_t below(std::size_t bound) noexcept {
    return bytes_.empty() ? 0 : std::exchange(bytes_, bytes_.subspan(1)).front() % bound;
  }

  template <class T, std::size_t Count>
  T among(const std::array<T, Count>& values) noexcept {
    return values[below(Count)];
  }

  PrimeField prime_field() noexcept {
    constexpr std::array<std::uint64_t, 7> primes{2, 3, 7, 251, 65'537, 4'294'967'311, UINT64_MAX - 58};
    return *PrimeField::create(among(primes));
  }

  /// Up to six terms, in the ring's variables and generators.
  template <class Domain>
  Result<Poly<Domain>> poly(Context& context, const PolyRing<Domain>& ring) {
    constexpr std::array numbers{"1",  "-1",  "2",    "-2",    "3",           "6",
                                 "-7", "251", "2^31", "-2^63", "(2^64 - 59)", "3^90"};
    constexpr std::array exponents{0, 0, 0, 1, 1, 1, 2, 2, 3, 4, 7, 12};
    std::string text = "0";
    for (std::size_t terms = 1 + below(6); terms != 0; --terms) {
      text.append(" + ").append(among(numbers));
      if (detail::HasFractions<Domain> && below(4) == 1) text.append("/").append(among(numbers));
      for (std::size_t symbol = 0; symbol < ring.symbols(); ++symbol) {
        text.append("*").append(ring.name(symbol)).append("^").append(std::to_string(among(exponents)));
      }
    }
    return MODLIFT_TRY(parse(context, ring, text));
  }

  std::span<const std::string_view> some_variables() noexcept {
    return std::span{variables}.first(1 + below(variables.size()));
  }

 private:
  std::span<const std::uint8_t> bytes_;
};

}  // namespace modlift::fuzz
