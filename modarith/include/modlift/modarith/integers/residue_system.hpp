// Arrays of integers of up to 795 bits, as their residues modulo a few transform primes.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <modlift/modarith/integers/crt.hpp>
#include <modlift/modarith/integers/limbs.hpp>
#include <modlift/modarith/kernels/loops.hpp>
#include <modlift/modarith/primes/smooth_primes.hpp>
#include <span>
#include <utility>

namespace modlift::detail {

/// Integers are reduced as digits of so many bits, which every kernel can multiply by a residue.
inline constexpr unsigned reduced_digit_bits = 48;

/// Cuts the limbs from `begin` to `end` into digits, each exclusive-or `flip`, and writes them down a column.
/// Three limbs make four digits, and a last one or two make one digit more than they are.
[[gnu::always_inline]] inline void cut_into_digits(Residue<>* column, std::size_t stride, ConstLimbs number,
                                                   std::size_t begin, std::size_t end,
                                                   Limb flip = 0) noexcept {
  const auto limb = [&](std::size_t i) { return i < number.size() ? number[i] : 0; };
  const auto put = [&](Limb digit) {
    *column = Residue<>::from_raw((digit ^ flip) & ((Limb{1} << reduced_digit_bits) - 1));
    column += stride;
  };
  for (std::size_t i = begin; i < end; i += 3) {
    const Limb first = limb(i);
    const Limb second = limb(i + 1);
    put(first);
    put(first >> 48 | second << 16);
    if (i + 1 == end) return;
    const Limb third = limb(i + 2);
    put(second >> 32 | third << 32);
    if (i + 2 == end) return;
    put(third >> 16);
  }
}

/// The first few tabled primes, whose product is M. It holds no memory, and costs nothing to make. In a
/// matrix of residues, row i belongs to prime i, and each column is one integer.
class ResidueSystem {
 public:
  static constexpr std::size_t most_primes = 16;

  /// How many primes tell apart the integers below 2^`bits` in magnitude. It may be more than `most_primes`.
  [[nodiscard]] static std::uint64_t primes_for(std::uint64_t bits) noexcept {
    std::size_t primes = 1;
    while (primes <= most_primes && prime_at(primes - 1).bits < bits) ++primes;
    return primes <= most_primes ? primes : bits / 49 + 1;
  }

  /// Needs: 1 to `most_primes` primes.
  ResidueSystem(Kernel kernel, std::size_t primes) noexcept : kernel_(kernel), size_(primes) {
    MODLIFT_EXPECTS(primes >= 1 && primes <= most_primes);
  }

  [[nodiscard]] std::size_t size() const noexcept { return size_; }
  /// Every integer below 2^bits() in magnitude is below M/2.
  [[nodiscard]] std::uint64_t bits() const noexcept { return prime_at(size_ - 1).bits; }
  /// The limbs that hold any integer below M/2 in magnitude, with its sign.
  [[nodiscard]] std::size_t width() const noexcept { return limbs_of(size_); }

  [[nodiscard]] PrimeField field(std::size_t i) const noexcept {
    PrimeField field = prime_at(i).field;
    field.set_kernel(kernel_);
    return field;
  }

  void reduce(MatrixView<Residue<>> out, std::span<const std::int64_t> words) const noexcept {
    for (std::size_t i = 0; i < size_; ++i) reduce_words(field(i), out.row(i), words);
  }

  /// Adds the residues of one field of bits after another to the columns of a matrix. A field is cut into
  /// digits that every kernel can multiply. A negative one of d digits is its complement, less 2^(48 d) - 1,
  /// so the signs make one more row of digits.
  class Reducer {
   public:
    static constexpr std::uint64_t most_bits = 768;

    /// Needs: a field has from 1 to `most_bits` bits.
    Reducer(const ResidueSystem& system, MatrixView<Residue<>> out, std::uint64_t bits) noexcept
        : system_(system),
          out_(out),
          bits_(bits),
          rows_(static_cast<std::size_t>((bits + digit_bits - 1) / digit_bits)),
          capacity_(std::min<std::size_t>(digits_.size() / (rows_ + 1) / 32 * 32, 256)) {}

    /// Takes `count` fields of `number`, lowest first, with its sign.
    void push(SignedLimbs number, std::size_t count) noexcept {
      std::uint64_t first = 0;
      const Limb flip = number.negative ? (Limb{1} << digit_bits) - 1 : 0;
      const std::uint64_t bits = bits_;
      while (count != 0) {
        const std::size_t run = std::min(count, capacity_ - size_);
        Residue<>* row = &digits_[size_];
        for (std::uint64_t place = 0; place < bits; place += digit_bits, row += capacity_) {
          const auto length = static_cast<unsigned>(std::min<std::uint64_t>(digit_bits, bits - place));
          for (std::size_t j = 0; j < run; ++j) {
            row[j] = Residue<>::from_raw(bit_field(number.limbs, first + place + j * bits, length) ^ flip);
          }
        }
        for (std::size_t j = 0; j < run; ++j) row[j] = Residue<>::from_raw(flip & 1);
        first += run * bits;
        count -= run;
        if ((size_ += run) == capacity_) flush();
      }
    }

    /// Takes one field, from limb `first` on, of each of `count` SignedLimbs `number(j)`.
    /// Needs: a field is whole limbs, and either has `most_bits` or reaches the top of the numbers.
    template <class Number>
    void push_each(std::size_t count, std::size_t first, Number& number) noexcept {
      const std::size_t end = first + static_cast<std::size_t>(bits_ / 64);
      const std::size_t stride = capacity_;
      Residue<>* const signs = &digits_[rows_ * stride];
      for (std::size_t j = 0; j < count;) {
        const std::size_t last = std::min(stride, size_ + (count - j));
        for (std::size_t column = size_; column < last; ++column, ++j) {
          const SignedLimbs n = number(j);
          cut_into_digits(&digits_[column], stride, n.limbs, first, end, 0 - Limb{n.negative});
          signs[column] = Residue<>::from_raw(Limb{n.negative});
        }
        if ((size_ = last) == stride) flush();
      }
    }

    /// Leaves `count` columns as they are.
    void skip(std::size_t count) noexcept {
      if (count < 32) return push({}, count);
      flush();
      out_.data += count;
    }

    /// Must follow the last field.
    void flush() noexcept {
      for (std::size_t i = 0; i < system_.size(); ++i) {
        const PrimeField ring = system_.field(i);
        auto weights = prime_at(i).places;
        weights[rows_] = ring.sub(weights[0], weights[rows_]);
        add_combination(ring, out_.slice(0, size_).row(i), {weights.data(), rows_ + 1}, digits_.data(),
                        static_cast<std::ptrdiff_t>(capacity_));
      }
      out_.data += std::exchange(size_, 0);
    }

   private:
    alignas(64) std::array<Residue<>, 64 * (most_bits / reduced_digit_bits + 1)> digits_;
    const ResidueSystem& system_;
    MatrixView<Residue<>> out_;
    std::uint64_t bits_;
    std::size_t rows_;
    std::size_t capacity_;
    std::size_t size_ = 0;
  };

  /// Column j becomes the residues of the SignedLimbs `number(j)`. Needs: none has more than `words` limbs.
  template <class Number>
  void reduce(MatrixView<Residue<>> out, std::size_t words, Number number) const noexcept {
    for (std::size_t i = 0; i < size_; ++i) std::ranges::fill(out.row(i), Residue<>{});
    for (std::uint64_t end = 64 * std::uint64_t{words}; end > 0;) {
      const std::uint64_t begin = (end - 1) / Reducer::most_bits * Reducer::most_bits;
      Reducer reducer{*this, out, end - begin};
      reducer.push_each(out.columns, static_cast<std::size_t>(begin / 64), number);
      reducer.flush();
      end = begin;
      for (std::size_t i = 0; i < size_ && end > 0; ++i) {
        scale(field(i), out.row(i), Residue<>::from_raw(field(i).value(prime_at(i).places.back())),
              out.row(i));
      }
    }
  }

  /// Row j of `out` becomes the integer between -M/2 and M/2 that has the residues of column j, in two's
  /// complement. It is cut, or extended by its sign, to the length of the row.
  void combine(MatrixView<Limb> out, MatrixView<const Residue<>> residues) const noexcept {
    alignas(64) std::array<Residue<>, 64 * most_primes> scratch;
    const std::size_t block = std::min<std::size_t>(scratch.size() / size_ / 32 * 32, 256);
    for (std::size_t first = 0; first < residues.columns; first += block) {
      const MatrixView<Residue<>> digits{scratch.data(), size_, std::min(block, residues.columns - first),
                                         block};
      find_digits(digits, residues.slice(first, digits.columns));
      add_digits({out.data + first * out.stride, digits.columns, out.columns, out.stride}, digits);
    }
  }

 private:
  static constexpr std::size_t most_limbs = (50 * most_primes + 63) / 64;
  static constexpr unsigned digit_bits = reduced_digit_bits;

  /// Prime i, with the product P of those before it. Garner's digits are plain words, not residues.
  struct Prime {
    PrimeField field;
    /// Digit i is `offset`, plus `scale` times the residue, plus `weights` times the earlier digits.
    Residue<> offset{};
    Residue<> scale{};
    std::array<Residue<>, most_primes> weights{};
    std::array<Residue<>, Reducer::most_bits / digit_bits + 1>
        places{};                         ///< Times a plain digit, each gives a residue.
    std::array<Limb, most_limbs> half{};  ///< (P p - 1) / 2
    std::uint64_t bits = 0;               ///< 2^bits is below P p / 2.
  };

  static constexpr std::size_t limbs_of(std::size_t primes) noexcept { return (50 * primes + 63) / 64; }

  static constexpr Prime make_prime(std::size_t index) noexcept {
    Prime prime{{KnownPrime{}, tabled_prime(index).prime}};
    const PrimeField& field = prime.field;
    Residue<> place = field.one();
    for (std::size_t j = 0; j < index; ++j) {
      prime.weights[j] = std::exchange(place, field.mul(place, field.from(tabled_prime(j).prime)));
    }
    const Residue<> inverse = *field.inverse(place);
    for (std::size_t j = 0; j < index; ++j)
      prime.weights[j] = field.neg(field.mul(prime.weights[j], inverse));
    prime.scale = Residue<>::from_raw(field.value(inverse));
    prime.offset = field.mul(prime.scale, field.from(field.modulus() / 2));

    place = field.from(field.one().raw());
    const Residue<> radix = field.from(Limb{1} << digit_bits);
    for (Residue<>& entry : prime.places) entry = std::exchange(place, field.mul(place, radix));

    for (std::size_t j = 0; j <= index; ++j) {
      scale_limbs({prime.half.data(), limbs_of(j + 1)}, tabled_prime(j).prime, tabled_prime(j).prime / 2);
    }
    const std::size_t top = limbs_of(index + 1) - (prime.half[limbs_of(index + 1) - 1] == 0 ? 2 : 1);
    prime.bits = 64 * top + bit_length(prime.half[top]) - 1;
    return prime;
  }

  template <std::size_t... Index>
  static const Prime& prime_at(std::size_t i, std::index_sequence<Index...> /*all*/) noexcept {
    // GCC puts a table whose type is deduced in RAM.
    static constexpr std::array<Prime, most_primes> table{make_prime(Index)...};
    return table[i];
  }
  static const Prime& prime_at(std::size_t i) noexcept {
    return prime_at(i, std::make_index_sequence<most_primes>{});
  }

  /// Garner's digits of each integer plus (M - 1) / 2, which is never negative.
  void find_digits(MatrixView<Residue<>> digits, MatrixView<const Residue<>> residues) const noexcept {
    for (std::size_t i = 0; i < size_; ++i) {
      const Prime& prime = prime_at(i);
      const PrimeField ring = field(i);
      std::ranges::fill(digits.row(i), prime.offset);
      multiply_add(ring, digits.row(i), prime.scale, residues.row(i));
      add_combination(ring, digits.row(i), {prime.weights.data(), i}, digits.data,
                      static_cast<std::ptrdiff_t>(digits.stride));
    }
  }

  /// Horner's rule, unrolled for each number of primes.
  template <std::size_t Primes = 1>
  static void add_digits(MatrixView<Limb> out, MatrixView<const Residue<>> digits) noexcept {
    if constexpr (Primes < most_primes) {
      if (digits.rows > Primes) return add_digits<Primes + 1>(out, digits);
    }
    constexpr std::size_t width = limbs_of(Primes);
    const Limb* const half = prime_at(Primes - 1).half.data();
    for (std::size_t j = 0; j < digits.columns; ++j) {
      std::array<Limb, width> value{};
      horner<Primes, Primes>(value.data(), digits.data + j, digits.stride);
      Limb* const row = out.data + j * out.stride;
      Limb borrow = 0;
#pragma GCC unroll 16
      for (std::size_t k = 0; k < width; ++k) {
        const Limb taken = half[k] + borrow;  // No limb of `half` is all ones.
        borrow = Limb{value[k] < taken};
        if (k < out.columns) row[k] = value[k] - taken;
      }
      for (std::size_t k = width; k < out.columns; ++k) row[k] = 0 - borrow;
    }
  }

  /// Takes in the `Left` lowest digits.
  template <std::size_t Primes, std::size_t Left>
  [[gnu::always_inline]] static void horner(Limb* value, const Residue<>* column,
                                            std::size_t stride) noexcept {
    constexpr std::size_t known = limbs_of(Primes - Left);
    constexpr Limb prime = tabled_prime(Left - 1).prime;
    Limb carry = column[(Left - 1) * stride].raw();
#pragma GCC unroll 16
    for (std::size_t k = 0; k != known; ++k) {
      const auto product = multiply_wide(value[k], prime);
      value[k] = product.low + carry;
      carry = product.high + Limb{value[k] < carry};
    }
    if constexpr (limbs_of(Primes - Left + 1) > known) value[known] = carry;
    if constexpr (Left > 1) horner<Primes, Left - 1>(value, column, stride);
  }

  Kernel kernel_;
  std::size_t size_;
};

}  // namespace modlift::detail
