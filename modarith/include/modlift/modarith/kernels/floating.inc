// Lanes of doubles, for a modulus n below 2^50. The working form is a whole number between -n and n.
//
// A fused multiply-add gives the rounding error of a product exactly. Every rounded result passes through
// `opaque`, so no flag of the including program can rearrange it, and a RoundToNearest is alive meanwhile.
// The instruction set supplies those two, and the base class Doubles.

class Lanes : public Doubles {
 public:
  static constexpr bool joins = true;
  static constexpr bool converts = true;
  static constexpr bool looks_up = false;
  /// The plain value, without the factor R, and at most n/2 in magnitude.
  struct Factor {
    Vector value;
  };
  using Twiddle = Factor;
  /// Stands for low + 2^51 high, once the bits of the constants in `accumulate` are taken off.
  struct Sum {
    Words low;
    Words high;
  };

  MODLIFT_LANE explicit Lanes(const Montgomery<>& ring) noexcept
      : negated_(opaque(-broadcast(Residue<>::from_raw(ring.modulus())))),
        reciprocal_(opaque(-1.0 / negated_)),
        unscale_(shrink(broadcast(Residue<>::from_raw(ring.value(Residue<>::from_raw(1)))))) {}

  MODLIFT_LANE static Vector broadcast(Residue<> value) noexcept { return to_double(Words{} + value.raw()); }
  MODLIFT_LANE static Vector load(const Residue<>* from, std::size_t count = width) noexcept {
    return to_double(load_words(from, count));
  }
  MODLIFT_LANE static void load_halves(Vector* halves, const void* from, std::size_t count,
                                       std::uint64_t flipped = 0) noexcept {
    const Words words = load_words(from, count) ^ flipped;
    halves[0] = to_double(words & 0xffffffff);
    halves[1] = to_double(words >> 32);
  }
  MODLIFT_LANE void store(Residue<>* to, Vector value, std::size_t count = width) const noexcept {
    const Vector offset = opaque(value < 0 ? opaque(0x1p52 - negated_) : splat(0x1p52));
    const Words words = bits(opaque(value + offset)) ^ bits(splat(0x1p52));
    if (count >= width) return put(to, reinterpret_cast<Vector>(words));
#pragma GCC unroll 4
    for (std::size_t i = 0; i + 1 < width; ++i) {
      if (i < count) to[i] = Residue<>::from_raw(words[i]);
    }
  }
  MODLIFT_LANE static Vector get(const Residue<>* from) noexcept {
    Vector value;
    __builtin_memcpy(&value, static_cast<const void*>(from), sizeof value);
    return value;
  }
  MODLIFT_LANE static Vector get_one(const Residue<>* from) noexcept {
    return reinterpret_cast<Vector>(Words{} + from->raw());
  }
  MODLIFT_LANE static void put(Residue<>* to, Vector value) noexcept {
    __builtin_memcpy(static_cast<void*>(to), &value, sizeof value);
  }

  [[nodiscard]] MODLIFT_LANE Vector add(Vector a, Vector b) const noexcept { return shrink(a + b); }
  [[nodiscard]] MODLIFT_LANE Vector sub(Vector a, Vector b) const noexcept { return shrink(a - b); }
  MODLIFT_LANE static Vector opposite(Vector a) noexcept { return -a; }
  MODLIFT_LANE static Vector join(Vector a, Vector b) noexcept { return opaque(a + b); }

  [[nodiscard]] MODLIFT_LANE Vector pack(Vector a) const noexcept { return shrink(product(a, unscale_)); }
  MODLIFT_LANE static Factor unpack(Vector a) noexcept { return {a}; }
  [[nodiscard]] MODLIFT_LANE Factor prepare(Vector a) const noexcept { return {pack(a)}; }
  [[nodiscard]] MODLIFT_LANE Vector mul(Vector a, Vector b) const noexcept {
    return product(a, product(b, unscale_));
  }
  [[nodiscard]] MODLIFT_LANE Vector mul(Vector a, const Factor& b) const noexcept {
    return product(a, b.value);
  }

  /// Each half of the product lands in a fixed binade, where its bits count linearly. Needs: |ab| < 2^102.
  MODLIFT_LANE static void accumulate(Sum& sum, Vector a, Vector b) noexcept {
    const Vector high = fused(a, b, splat(high_offset));
    sum.high += bits(high);
    sum.low += bits(fused(a, b, opaque((high_offset + whole_offset) - high)));
  }
  MODLIFT_LANE static void merge(Sum& sum, const Sum& other) noexcept {
    sum = {sum.low + other.low, sum.high + other.high};
  }
  MODLIFT_LANE static Sum fold(const Sum* each) noexcept {
    return {fold_part(each, &Sum::low), fold_part(each, &Sum::high)};
  }
  [[nodiscard]] MODLIFT_LANE Vector reduce(const Sum& sum, std::size_t products) const noexcept {
    const Vector low = from_signed(sum.low - products * std::bit_cast<std::uint64_t>(whole_offset));
    const Vector high = from_signed(sum.high - products * std::bit_cast<std::uint64_t>(high_offset));
    return add(product(low, unscale_), product(high, fused(negated_, splat(0.5), splat(0.5))));
  }

  template <std::size_t Count>
  [[nodiscard]] MODLIFT_LANE Vector cross(const Vector (&x)[Count], const Vector (&y)[Count]) const noexcept {
    Vector sum = product(x[0], y[0]);
#pragma GCC unroll 2
    for (std::size_t i = 1; i < Count; ++i) sum += product(x[i], y[i]);
    return Count == 1 ? sum : shrink(sum);
  }

  /// Takes and leaves magnitudes below 5n/4.
  MODLIFT_LANE void split(Vector& x, Vector& y, const Factor& w) const noexcept {
    const Vector scaled = product(y, w.value);
    const Vector smaller = shrink(x);
    x = smaller + scaled;
    y = smaller - scaled;
  }
  MODLIFT_LANE void unite(Vector& x, Vector& y, const Factor& w) const noexcept {
    const Vector difference = x - y;
    x = add(x, y);
    y = product(difference, w.value);
  }
  [[nodiscard]] MODLIFT_LANE Vector settle(Vector a) const noexcept { return shrink(a); }

 private:
  /// Adding these rounds to a whole number, and to a multiple of 2^51.
  static constexpr double whole_offset = 0x1.8p52;
  static constexpr double high_offset = 0x1.8p103;

  MODLIFT_LANE static Words bits(Vector a) noexcept { return reinterpret_cast<Words>(a); }
  MODLIFT_LANE static Vector splat(double a) noexcept {
    return reinterpret_cast<Vector>(Words{} + std::bit_cast<std::uint64_t>(a));
  }
  MODLIFT_LANE static Vector fused(Vector a, Vector b, Vector c) noexcept {
    return opaque(multiply_add(a, b, c));
  }

  /// Needs: `count` is not 0.
  MODLIFT_LANE static Words load_words(const void* from, std::size_t count) noexcept {
    if (count >= width) return bits(get(static_cast<const Residue<>*>(from)));
    Words words{};
#pragma GCC unroll 4
    for (std::size_t i = 0; i + 1 < width; ++i) {
      std::uint64_t word = 0;
      if (i == 0 || i < count)
        __builtin_memcpy(&word, static_cast<const char*>(from) + i * sizeof word, sizeof word);
      words[i] = word;
    }
    return words;
  }
  /// Needs: words below 2^52.
  MODLIFT_LANE static Vector to_double(Words a) noexcept {
    return opaque(reinterpret_cast<Vector>(a | bits(splat(0x1p52))) - 0x1p52);
  }
  /// A number that is congruent to the signed word, and below n/2 + 2^33 in magnitude.
  [[nodiscard]] MODLIFT_LANE Vector from_signed(Words a) const noexcept {
    const Words raised = (a >> 32) ^ bits(splat(0x1p84 + 0x1p63));
    return shrink(opaque(reinterpret_cast<Vector>(raised) - (0x1p84 + 0x1p63))) + to_double(a & 0xffffffff);
  }

  /// Subtracts the nearest multiple of n. Needs: |a| < 2^51 n.
  [[nodiscard]] MODLIFT_LANE Vector shrink(Vector a) const noexcept {
    return fused(opaque(fused(a, reciprocal_, splat(whole_offset)) - whole_offset), negated_, a);
  }
  /// The quotient is off by at most 1/2 + |ab| / (2^52 n), so |ab| <= 2^50 n gives a result within 3n/4.
  [[nodiscard]] MODLIFT_LANE Vector product(Vector a, Vector b) const noexcept {
    const Vector rounded = opaque(a * b);
    return opaque(shrink(rounded) + fused(a, b, -rounded));
  }

  MODLIFT_LANE static Words fold_part(const Sum* each, Words Sum::*part) noexcept {
    Vector rows[width];
#pragma GCC unroll 4
    for (std::size_t i = 0; i < width; ++i) rows[i] = reinterpret_cast<Vector>(each[i].*part);
    transpose(rows);
    Words total{};
#pragma GCC unroll 4
    for (const Vector& row : rows) total += bits(row);
    return total;
  }

  Vector negated_;     // -n
  Vector reciprocal_;  // 1/n
  Vector unscale_;     // 1/R mod n
};
