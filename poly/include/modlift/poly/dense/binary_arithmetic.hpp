// Polynomials over GF(2), with 64 coefficients in a word.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <modlift/modarith/integers/limbs.hpp>
#include <modlift/modarith/kernels/loops.hpp>
#include <modlift/modarith/runtime/buffer.hpp>
#include <modlift/poly/dense/fast_euclid.hpp>
#include <span>
#include <utility>

namespace modlift::detail {

/// Products by Karatsuba's method over the carry-less kernel. It is an arithmetic for FastEuclid, which adds
/// quotients, remainders and gcds.
class BinaryArithmetic {
  using Words = std::span<std::uint64_t>;
  using ConstWords = std::span<const std::uint64_t>;

 public:
  /// Bit i of word j is the coefficient of x^(64 j + i). The last word is not zero.
  using Poly = Buffer<std::uint64_t>;

  static constexpr std::size_t longest_short_quotient = 64;
  static constexpr std::size_t most_direct_steps = 63;

  BinaryArithmetic(Context& context, Kernel kernel) noexcept
      : context_(context),
        kernel_(kernel),
        longest_direct_(Carryless{kernel}.is_native() ? carryless_block : longest_emulated),
        scratch_(context) {}

  [[nodiscard]] Context& context() const noexcept { return context_; }

  [[nodiscard]] static std::size_t size(const Poly& a) noexcept {
    return a.empty() ? 0 : 64 * (a.size() - 1) + bit_length(a.back());
  }
  [[nodiscard]] Poly zero() const noexcept { return Poly{context_}; }
  [[nodiscard]] Result<Poly> one() const noexcept { return from_word(1); }

  [[nodiscard]] Result<Poly> from_words(ConstWords words) const noexcept {
    Poly a = MODLIFT_TRY(copy_of(context_, words));
    trim(a);
    return a;
  }

  /// From residues modulo 2, lowest first.
  [[nodiscard]] Result<Poly> pack(ConstResidues values) const noexcept {
    Poly a = MODLIFT_TRY(allocate<std::uint64_t>(context_, (values.size() + 63) / 64));
    for (std::size_t j = 0; j < a.size(); ++j) {
      std::uint64_t word = 0;
#pragma GCC unroll 8
      for (std::size_t i = std::min(values.size(), 64 * j + 64); i > 64 * j; --i)
        word = 2 * word + values[i - 1].raw();
      a[j] = word;
    }
    trim(a);
    MODLIFT_TRY(context_.spend(values.size()));
    return a;
  }

  /// Fills `values` with the coefficients from x^first up.
  static void unpack(Residues values, const Poly& a, std::size_t first = 0) noexcept {
    for (std::size_t j = 0; j < values.size(); j += 64) {
      std::uint64_t word = word_at(a, first + j);
      const std::size_t end = std::min(values.size(), j + 64);
#pragma GCC unroll 8
      for (std::size_t i = j; i < end; ++i, word >>= 1) values[i] = Residue<>::from_raw(word & 1);
    }
  }

  [[nodiscard]] Result<Poly> top(const Poly& a, std::size_t shift) const noexcept {
    Poly high =
        MODLIFT_TRY(allocate<std::uint64_t>(context_, (size(a) - std::min(size(a), shift) + 63) / 64));
    for (std::size_t j = 0; j < high.size(); ++j) high[j] = word_at(a, shift + 64 * j);
    return high;
  }

  /// sum -= a b x^shift. Needs: `sum` is neither factor.
  Status subtract_product(Poly& sum, const Poly& a, const Poly& b, std::size_t shift) noexcept {
    if (a.empty() || b.empty()) return {};
    if (const std::size_t bits = shift % 64; bits != 0) {
      Poly raised = zero();
      MODLIFT_TRY(subtract_product(raised, a, MODLIFT_TRY(from_word(std::uint64_t{1} << bits)), 0));
      return subtract_product(sum, raised, b, shift - bits);
    }
    MODLIFT_TRY(sum.resize(std::max(sum.size(), shift / 64 + a.size() + b.size())));
    MODLIFT_TRY(add_product(&sum[shift / 64], a.span(), b.span()));
    trim(sum);
    return {};
  }

  /// sum += a b. Needs: neither factor is empty, and `sum` is apart from them and has as many words as both.
  Status add_product(std::uint64_t* sum, ConstWords a, ConstWords b) noexcept {
    const std::size_t shorter = std::min(a.size(), b.size());
    // A level of Karatsuba's method takes as much as the longer factor, which is under twice the shorter.
    if (shorter > longest_direct_ && scratch_.size() < 5 * shorter) MODLIFT_TRY(scratch_.reset(5 * shorter));
    return add_product(sum, a, b, scratch_.data());
  }

  [[nodiscard]] Result<Poly> multiply(const Poly& a, const Poly& b) noexcept {
    Poly product = zero();
    MODLIFT_TRY(subtract_product(product, a, b, 0));
    return product;
  }

  [[nodiscard]] Result<Poly> short_quotient(const Poly& a, const Poly& b) const noexcept {
    const std::uint64_t divisor = leading_word(b);
    std::uint64_t rest = leading_word(a);
    std::uint64_t quotient = 0;
    for (std::size_t i = size(b); i <= size(a); ++i) {
      const std::uint64_t bit = rest >> 63;
      quotient = 2 * quotient + bit;
      rest = (rest ^ (divisor & (0 - bit))) << 1;
    }
    return from_word(quotient);
  }

  /// The matrix for Euclid's steps until the second remainder has fewer than `least` coefficients.
  /// Needs: `a` has at most two words, and under 64 coefficients more than `least`.
  [[nodiscard]] Result<std::array<Poly, 4>> reduce(const Poly& a, const Poly& b,
                                                   std::size_t least) const noexcept {
    // The two words of a remainder, and its two cofactors.
    std::array<std::uint64_t, 4> x{word_at(a, 0), word_at(a, 64), 1, 0};
    std::array<std::uint64_t, 4> y{word_at(b, 0), word_at(b, 64), 0, 1};
    for (std::size_t x_size = size(a), y_size = size(b); y_size >= least;) {
      const std::size_t gap = x_size - y_size;
      x = {x[0] ^ y[0] << gap, x[1] ^ y[1] << gap ^ y[0] >> 1 >> (63 - gap), x[2] ^ y[2] << gap,
           x[3] ^ y[3] << gap};
      const std::size_t next = x[1] != 0 ? 64 + bit_length(x[1]) : bit_length(x[0]);
      // The comparison is a toss of a coin, so a mask takes the place of a branch.
      const std::uint64_t swaps = 0 - static_cast<std::uint64_t>(next < y_size);
#pragma GCC unroll 4
      for (std::size_t i = 0; i < 4; ++i) {
        const std::uint64_t difference = (x[i] ^ y[i]) & swaps;
        x[i] ^= difference;
        y[i] ^= difference;
      }
      x_size = std::max(next, y_size);
      y_size = std::min(next, y_size);
    }
    std::array<Poly, 4> matrix;
    for (std::size_t i = 0; i < matrix.size(); ++i)
      matrix[i] = MODLIFT_TRY(from_word((i < 2 ? x : y)[2 + i % 2]));
    return matrix;
  }

  Result<Poly> gcd(Poly a, Poly b) noexcept {
    if (a.size() > 1 || b.size() > 1) {
      MODLIFT_TRY(FastEuclid{*this}.shorten(a, b, 0));
      return a;
    }
    return from_word(carryless_gcd(word_at(a, 0), word_at(b, 0)));
  }

 private:
  /// Measured: without the instruction, halving pays down to this many words.
  static constexpr std::size_t longest_emulated = 4;

  static void trim(Poly& a) noexcept {
    while (!a.empty() && a.back() == 0) a.pop_back();
  }

  /// The 64 coefficients from x^first up.
  static std::uint64_t word_at(const Poly& a, std::size_t first) noexcept {
    return bit_field(a.span(), first, 64);
  }

  /// The top 64 coefficients, with the leading one in the top bit.
  static std::uint64_t leading_word(const Poly& a) noexcept {
    return size(a) >= 64 ? word_at(a, size(a) - 64) : a[0] << (64 - size(a));
  }

  [[nodiscard]] Result<Poly> from_word(std::uint64_t word) const noexcept {
    Poly a = zero();
    if (word != 0) MODLIFT_TRY(a.push_back(word));
    return a;
  }

  static void add(std::uint64_t* sum, ConstWords a) noexcept {
    const std::size_t count = a.size();
#pragma GCC unroll 4
    for (std::size_t i = 0; i < count; ++i) sum[i] ^= a[i];
  }

  Status add_product(std::uint64_t* sum, ConstWords a, ConstWords b, std::uint64_t* scratch) noexcept {
    if (a.size() < b.size()) std::swap(a, b);
    if (b.size() <= longest_direct_) {
      for (std::size_t i = 0; i < a.size(); i += carryless_block)
        add_carryless_block(kernel_, sum + i, b, a.subspan(i, std::min(carryless_block, a.size() - i)));
      return context_.spend(std::uint64_t{a.size()} * b.size() + 64);
    }
    const std::size_t half = (a.size() + 1) / 2;
    if (b.size() <= half) {
      MODLIFT_TRY(add_product(sum, a.first(half), b, scratch));
      return add_product(sum + half, a.subspan(half), b, scratch);
    }
    const Words first{scratch, half};
    const Words second{scratch + half, half};
    for (const auto& [halves, factor] : {std::pair{first, a}, {second, b}}) {
      std::copy_n(factor.begin(), half, halves.begin());
      add(halves.data(), factor.subspan(half));
    }
    MODLIFT_TRY(add_product(sum + half, first, second, scratch + 2 * half));
    for (const std::size_t start : {std::size_t{0}, half}) {
      const ConstWords x = a.subspan(start, std::min(half, a.size() - start));
      const ConstWords y = b.subspan(start, std::min(half, b.size() - start));
      const Words product{scratch, x.size() + y.size()};
      std::fill(product.begin(), product.end(), 0);
      MODLIFT_TRY(add_product(product.data(), x, y, scratch + 2 * half));
      add(sum + half, product);
      add(sum + 2 * start, product);
    }
    return {};
  }

  Context& context_;
  Kernel kernel_;
  std::size_t longest_direct_;
  Buffer<std::uint64_t> scratch_;
};

/// The gcd modulo 2, written over `a`. Needs: `a` has at most 64 coefficients, and `b` no more.
inline Residues one_word_gcd(Residues a, Residues b) noexcept {
  const auto packed = [](Residues coefficients) {
    std::uint64_t bits = 0;
    for (std::size_t e = 0; e < coefficients.size(); ++e) bits |= coefficients[e].raw() << e;
    return bits;
  };
  const std::uint64_t x = carryless_gcd(packed(a), packed(b));
  for (std::size_t e = 0; e < bit_length(x); ++e) a[e] = Residue<>::from_raw(x >> e & 1);
  return a.first(bit_length(x));
}

/// The gcd of polynomials modulo 2, which it writes over the longer.
inline Result<Residues> binary_gcd(Context& context, Kernel kernel, Residues a, Residues b) noexcept {
  BinaryArithmetic binary{context, kernel};
  auto first = MODLIFT_TRY(binary.pack(a));
  auto second = MODLIFT_TRY(binary.pack(b));
  first = MODLIFT_TRY(binary.gcd(std::move(first), std::move(second)));
  const Residues gcd = (a.size() >= b.size() ? a : b).first(BinaryArithmetic::size(first));
  BinaryArithmetic::unpack(gcd, first);
  return gcd;
}

}  // namespace modlift::detail
