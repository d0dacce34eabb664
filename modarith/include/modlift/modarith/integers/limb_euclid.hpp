// Euclid's algorithm on arrays of limbs: Lehmer's steps, and the half-gcd for long numbers.
//
// Both take their quotients from the top parts (A, B) of two numbers. Steps that take those to (a, b) form a
// matrix M of naturals, with determinant 1 and (A, B) = M (a, b). Its entries are below max(A, B) / min(a,
// b), and the lower parts change a and b by less than an entry. So while a and b stay well above the square
// root of the top parts, the same steps leave the whole numbers positive, and are Euclid's own. Only the last
// quotient may be incomplete.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <modlift/modarith/integers/limb_arithmetic.hpp>
#include <span>
#include <utility>

namespace modlift::detail {

/// The binary method, without a branch that depends on the bits.
constexpr Limb word_gcd(Limb a, Limb b) noexcept {
  if (a < b) std::swap(a, b);
  if (b != 0 && a >> 8 > b) a %= b;  // One division does the work of many subtractions.
  if (a == 0 || b == 0) return a | b;
  const int twos = std::countr_zero(a | b);
  a >>= std::countr_zero(a);
  b >>= std::countr_zero(b);
  while (a != b) {
    const int halvings = __builtin_ctzll(a - b);
    const Limb gap = a < b ? b - a : a - b;
    b = std::min(a, b);
    a = gap >> halvings;
  }
  return a << twos;
}

/// Divides `words` by their gcd, which it returns. Needs: none is INT64_MIN.
constexpr Limb remove_word_content(std::span<std::int64_t> words) noexcept {
  Limb content = 0;
  for (std::size_t i = words.size(); i-- > 0 && content != 1;)
    content = word_gcd(content, magnitude(words[i]));
  for (std::size_t i = 0; i < words.size() && content > 1; ++i)
    words[i] /= static_cast<std::int64_t>(content);
  return content;
}

/// Two numbers, in arrays of one length that have only zeros from `size` on.
struct LimbPair {
  std::array<Limbs, 2> arrays;
  std::size_t size = 0;

  Limbs operator[](std::size_t i) const noexcept { return arrays[i].first(size); }
  /// Sets the size to the least that serves, given one that does.
  void trim(std::size_t bound) noexcept {
    for (size = bound; size != 0 && (arrays[0][size - 1] | arrays[1][size - 1]) == 0;) --size;
  }
};

/// The steps that the top two limbs of a pair make certain: about 59 bits of quotients, from two rounds on a
/// word.
class LehmerSteps {
 public:
  /// It stops before a quotient that looks larger than `most`. Needs: the pair has at least two limbs.
  LehmerSteps(const LimbPair& pair, Limb most) noexcept {
    const std::size_t n = pair.size;
    const auto shift = static_cast<unsigned>(std::countl_zero(pair[0][n - 1] | pair[1][n - 1]));
    std::array<std::array<Limb, 2>, 2> tops;
    for (std::size_t i = 0; i < 2; ++i) {
      const Limbs a = pair[i];
      tops[i] = {joined(a[n - 2], n > 2 ? a[n - 3] : 0, shift), joined(a[n - 1], a[n - 2], shift)};
    }
    m_ = round(tops[0][1], tops[1][1], most);
    if (empty()) return;
    reduce(tops[0], tops[1]);
    const auto gained = static_cast<unsigned>(std::countl_zero(tops[0][1] | tops[1][1]));
    const Matrix next =
        round(joined(tops[0][1], tops[0][0], gained), joined(tops[1][1], tops[1][0], gained), most);
    for (auto& row : m_) {
      row = {row[0] * next[0][0] + row[1] * next[1][0], row[0] * next[0][1] + row[1] * next[1][1]};
    }
  }

  [[nodiscard]] bool empty() const noexcept { return (m_[0][1] | m_[1][0]) == 0; }

  /// (a, b) becomes M^-1 (a, b), and each keeps more than 2^-64 of the larger.
  void reduce(Limbs a, Limbs b) const noexcept {
    // Less c b is plus c times the complement of b, plus c, but for a multiple of the radix.
    const Matrix m = m_;
    std::array<Limb, 2> carries{m[0][1], m[1][0]};
    for (std::size_t i = 0; i < a.size(); ++i) {
      const Limb x = a[i];
      const Limb y = b[i];
      a[i] = add_products(x, m[1][1], ~y, m[0][1], carries[0]);
      b[i] = add_products(y, m[0][0], ~x, m[1][0], carries[1]);
    }
  }

  /// A row becomes its product with M. Needs: room for one more limb.
  void extend(LimbPair& row) const noexcept {
    const Matrix m = m_;
    const auto [a, b] = row.arrays;
    const std::size_t size = row.size + 1;
    std::array<Limb, 2> carries{};
    for (std::size_t i = 0; i < size; ++i) {
      const Limb x = a[i];
      const Limb y = b[i];
      a[i] = add_products(x, m[0][0], y, m[1][0], carries[0]);
      b[i] = add_products(x, m[0][1], y, m[1][1], carries[1]);
    }
    row.trim(size);
  }

 private:
  using Matrix = std::array<std::array<Limb, 2>, 2>;

  static Limb joined(Limb high, Limb low, unsigned shift) noexcept {
    return high << shift | low >> 1 >> (63 - shift);
  }

  /// The low limb of a b + c d + carry. The rest becomes the carry. Needs: b and d are below 2^63.
  static Limb add_products(Limb a, Limb b, Limb c, Limb d, Limb& carry) noexcept {
    const Wide<Limb> first = multiply_add_wide(a, b, 0);
    const Wide<Limb> sum = multiply_add_wide(c, d, first.low, carry);
    carry = sum.high + first.high;
    return sum.low;
  }

  /// The remainders stay above 2^33, and so the entries below 2^31: one word holds a column.
  static Matrix round(Limb a, Limb b, Limb most) noexcept {
    constexpr Limb least = Limb{1} << 33;
    Limb left = 1;
    Limb right = Limb{1} << 32;
    const auto step = [&](Limb& dividend, Limb divisor, Limb& column, Limb other) {
      const Limb quotient = dividend / divisor;
      dividend %= divisor;
      if (dividend < least || quotient > most) return false;
      column += quotient * other;
      return true;
    };
    for (bool going = std::min(a, b) >= least; going;)
      going = step(a, b, right, left) && step(b, a, left, right);
    return {{{left & 0xffffffff, right & 0xffffffff}, {left >> 32, right >> 32}}};
  }

  Matrix m_;
};

class LimbEuclid {
 public:
  /// It takes no quotient of more than `most_bits` + 1 bits, and may stop at one of `most_bits`.
  explicit LimbEuclid(LimbArithmetic& arithmetic, std::uint64_t most_bits = UINT64_MAX) noexcept
      : arithmetic_(arithmetic), most_bits_(most_bits) {}

  /// Copies of two numbers, in arrays of `capacity` limbs that are taken from the arithmetic.
  Result<LimbPair> take_pair(ConstLimbs a, ConstLimbs b, std::size_t capacity) noexcept {
    const Limbs both = MODLIFT_TRY(arithmetic_.take(2 * std::uint64_t{capacity}));
    LimbPair pair{{both.first(capacity), both.last(capacity)}};
    copy_limbs(pair.arrays[0], a);
    copy_limbs(pair.arrays[1], b);
    pair.trim(std::max(a.size(), b.size()));
    return pair;
  }

  /// Takes steps that leave both numbers with more than `floor` limbs, until they have just one more or no
  /// such step is left. Each of `rows` is multiplied by their matrix, and needs a limb more than that takes.
  /// Returns whether there were any. Cost: about log n products, and as many frames of stack.
  Result<bool> reduce(LimbPair& pair, std::size_t floor, std::span<LimbPair> rows) noexcept {
    if (std::min(significant(pair[0]).size(), significant(pair[1]).size()) <= floor) return false;
    const std::size_t longest_top = pair.size / 2 + 1;
    bool moved = false;
    for (; pair.size > floor + 1 && !stopped_; moved = true) {
      const std::size_t top = std::min({2 * (pair.size - floor), longest_top, 2 * pair.size / 3});
      if (MODLIFT_TRY(top >= least_top() ? step_by_top(pair, top, rows) : step_by_words(pair, rows)))
        continue;
      if (stopped_ || !MODLIFT_TRY(step_by_division(pair, floor, rows))) break;
    }
    return moved;
  }

 private:
  /// Measured: the recursion wins once it can take so many limbs.
  [[nodiscard]] std::size_t least_top() const noexcept { return arithmetic_.has_vectors() ? 40 : 96; }

  Result<bool> step_by_words(LimbPair& pair, std::span<LimbPair> rows) noexcept {
    const LehmerSteps steps{pair, most_bits_ < 64 ? (Limb{1} << most_bits_) - 1 : ~Limb{0}};
    if (steps.empty()) return false;
    steps.reduce(pair[0], pair[1]);
    pair.trim(pair.size);
    for (LimbPair& row : rows) steps.extend(row);
    MODLIFT_TRY(arithmetic_.context().spend(256 + 8 * std::uint64_t{pair.size}));
    return true;
  }

  /// Halves the `count` top limbs in place, and then brings in the lower ones.
  Result<bool> step_by_top(LimbPair& pair, std::size_t count, std::span<LimbPair> rows) noexcept {
    constexpr std::array<Limb, 1> one{1};
    const LimbArithmetic::Frame frame{arithmetic_};
    LimbPair top{{pair[0].last(count), pair[1].last(count)}, count};
    std::array<LimbPair, 2> m;
    m[0] = MODLIFT_TRY(take_pair(one, {}, count / 2 + 1));
    m[1] = MODLIFT_TRY(take_pair({}, one, count / 2 + 1));
    if (!MODLIFT_TRY(reduce(top, count / 2 + 1, m))) return false;

    const std::size_t low = pair.size - count;
    const LimbPair lower = MODLIFT_TRY(take_pair(pair[0].first(low), pair[1].first(low), low));
    for (std::size_t i = 0; i < 2; ++i) {
      copy_limbs(pair[i].first(low), {});
      MODLIFT_TRY(add_product(pair[i], lower[i], m[1 - i][1 - i]));
      MODLIFT_TRY(add_product(pair[i], lower[1 - i], m[i][1 - i], true));
    }
    pair.trim(pair.size);

    for (LimbPair& row : rows) {
      const LimbPair old = MODLIFT_TRY(take_pair(row[0], row[1], row.size));
      for (std::size_t j = 0; j < 2; ++j) {
        copy_limbs(row[j], {});
        for (std::size_t i = 0; i < 2; ++i) MODLIFT_TRY(add_product(row.arrays[j], old[i], m[i][j]));
      }
      row.trim(row.arrays[0].size());
    }
    return true;
  }

  /// One quotient, less 1 if the remainder would fall to the floor.
  Result<bool> step_by_division(LimbPair& pair, std::size_t floor, std::span<LimbPair> rows) noexcept {
    constexpr std::array<Limb, 1> one{1};
    const std::size_t larger = limbs_less(pair[0], pair[1]) ? 1 : 0;
    const Limbs a = pair[larger];
    const ConstLimbs b = significant(pair[1 - larger]);
    stopped_ = limb_bits(a) - limb_bits(b) >= most_bits_;
    if (stopped_) return false;
    const LimbArithmetic::Frame frame{arithmetic_};
    const Limbs quotient = MODLIFT_TRY(arithmetic_.take(a.size() - b.size() + 1));
    MODLIFT_TRY(arithmetic_.divide(quotient, a, a, b));
    if (significant(a).size() <= floor) {
      add_to_limbs(a, b);
      take_from_limbs(quotient, one);
    }
    pair.trim(pair.size);
    for (LimbPair& row : rows) {
      MODLIFT_TRY(add_product(row.arrays[1 - larger], row[larger], quotient));
      row.trim(row.arrays[0].size());
    }
    return !significant(quotient).empty();
  }

  /// sum += a b, or less it, modulo the length of `sum`. Needs: the product is no longer.
  Status add_product(Limbs sum, ConstLimbs a, ConstLimbs b, bool subtract = false) noexcept {
    const LimbArithmetic::Frame frame{arithmetic_};
    const ConstLimbs product = significant(MODLIFT_TRY(arithmetic_.product(a, b)));
    subtract ? take_from_limbs(sum, product) : add_to_limbs(sum, product);
    return {};
  }

  LimbArithmetic& arithmetic_;
  std::uint64_t most_bits_;
  bool stopped_ = false;
};

/// The gcd, without leading zeros, in an array that is taken from the arithmetic.
inline Result<ConstLimbs> limb_gcd(LimbArithmetic& arithmetic, ConstLimbs a, ConstLimbs b) noexcept {
  LimbEuclid euclid{arithmetic};
  LimbPair pair = MODLIFT_TRY(euclid.take_pair(a, b, std::max(a.size(), b.size())));
  MODLIFT_TRY(euclid.reduce(pair, 0, {}));
  if (pair.size == 1) pair[0][0] = word_gcd(pair[0][0], pair[1][0]);
  // Unless they were words, they are now equal or one was zero.
  return ConstLimbs{pair[significant(pair[0]).empty() ? 1 : 0]};
}

}  // namespace modlift::detail
