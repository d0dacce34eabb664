// Lanes for each form of GaloisWords, and their kernels. An instruction set includes this after a class Bits,
// which has the part of lanes.hpp that moves words, and:
//
//   lesser      the minimum, in each half of a word
//   times       the product of the low halves
//   gather      the entries of a table of 32-bit numbers
//   carryless   the carry-less product of the first or the second words of each pair, in that pair
//   firsts      the first words of the pairs of two vectors, in turn

// NOLINTBEGIN(modernize-avoid-c-arrays): a vector type loses its attributes as a template argument.
#include <modlift/modarith/kernels/arrays.inc>
#include <modlift/modarith/kernels/euclid.inc>

/// What every form derives from its sums.
template <class Form>
class GaloisLanes : public Form {
 public:
  using Vector = typename Form::Vector;

  MODLIFT_LANE explicit GaloisLanes(const GaloisWords& field) noexcept : Form(field) {}

  [[nodiscard]] MODLIFT_LANE Vector sub(Vector a, Vector b) const noexcept {
    return this->add(a, this->opposite(b));
  }

  template <std::size_t Count>
  [[nodiscard]] MODLIFT_LANE Vector cross(const Vector (&x)[Count], const Vector (&y)[Count]) const noexcept {
    typename Form::Sum sum = this->product(x[0], y[0]);
#pragma GCC unroll 3
    for (std::size_t i = 1; i < Count; ++i) this->accumulate(sum, x[i], y[i]);
    return this->reduce(sum, Count);
  }

  MODLIFT_LANE void accumulate(typename Form::Sum& sum, Vector a, Vector b) const noexcept {
    this->merge(sum, this->product(a, b));
  }
};

template <class Lanes>
class GaloisKernels : public EuclidKernels<Lanes, GaloisWords> {
  using Vector = typename Lanes::Vector;
  static constexpr std::size_t width = Lanes::width;

 public:
  MODLIFT_KERNEL static void sum_products(const GaloisWords& field, const ProductSums& given) noexcept {
    const Lanes lanes{field};
    const ProductSums job = given;  // The stores cannot alias a copy.
    for (std::size_t i = 0; i < job.size; i += width) {
      const std::size_t count = job.size - i;
      const auto product = [&](std::size_t j) MODLIFT_LANE {
        const Residue<>* x = job.x + static_cast<std::ptrdiff_t>(j) * job.x_stride;
        return lanes.product(job.repeats_x ? Lanes::broadcast(*x) : Lanes::load(x + i, count),
                             Lanes::load(job.y + static_cast<std::ptrdiff_t>(j) * job.y_stride + i, count));
      };
      typename Lanes::Sum sum = product(0);
      std::size_t j = 1;
      if constexpr (Lanes::sums > 1) {
        // Sums by table take long, but those of a tree overlap.
        for (; j + 4 <= job.count; j += 4) {
          auto left = product(j);
          auto right = product(j + 2);
          lanes.merge(left, product(j + 1));
          lanes.merge(right, product(j + 3));
          lanes.merge(left, right);
          lanes.merge(sum, left);
        }
      }
      for (; j < job.count; ++j) lanes.merge(sum, product(j));
      const Vector total = lanes.reduce(sum, job.count);
      Lanes::store(job.z + i, job.adds ? lanes.add(Lanes::load(job.z + i, count), total) : total, count);
    }
  }
};

template <class Form>
using KernelsOf = GaloisKernels<GaloisLanes<Form>>;

/// For a binary field.
template <class Bits>
class BinaryForm : public Bits {
 public:
  static constexpr std::size_t sums = 1;
  using Vector = typename Bits::Vector;

  struct Sum {
    Vector first;
    Vector second;
  };

  MODLIFT_LANE explicit BinaryForm(const GaloisWords& field) noexcept
      : degree_(Vector{} + field.digit_count()),
        mask_(((Vector{} + 1) << degree_) - 1),
        taps_{Vector{} + field.taps()[0], Vector{} + field.taps()[1], Vector{} + field.taps()[2]} {}

  MODLIFT_LANE static Vector add(Vector a, Vector b) noexcept { return a ^ b; }
  MODLIFT_LANE static Vector opposite(Vector a) noexcept { return a; }
  MODLIFT_LANE static Sum product(Vector a, Vector b) noexcept {
    return {Bits::template carryless<0x00>(a, b), Bits::template carryless<0x11>(a, b)};
  }
  MODLIFT_LANE static void merge(Sum& sum, const Sum& other) noexcept {
    sum = {sum.first ^ other.first, sum.second ^ other.second};
  }
  [[nodiscard]] MODLIFT_LANE Vector reduce(const Sum& sum, std::size_t /*products*/) const noexcept {
    return fold(fold(Bits::firsts(sum.first, sum.second)));
  }

 private:
  [[nodiscard]] MODLIFT_LANE Vector fold(Vector bits) const noexcept {
    const Vector top = bits >> degree_;
    return (bits & mask_) ^ top ^ top << taps_[0] ^ top << taps_[1] ^ top << taps_[2];
  }

  Vector degree_;
  Vector mask_;
  Vector taps_[3];
};

/// For one digit of a field with tables.
template <class Bits>
class TabledForm : public Bits {
 public:
  static constexpr std::size_t sums = 4;
  using Vector = typename Bits::Vector;
  using Sum = Vector;

  MODLIFT_LANE explicit TabledForm(const GaloisWords& field) noexcept
      : zech_(field.digits().zech),
        units_(Vector{} + (field.digits().order - 1)),
        minus_one_(Vector{} + field.digits().minus_one) {}

  [[nodiscard]] MODLIFT_LANE Vector add(Vector a, Vector b) const noexcept {
    const Vector low = Bits::lesser(a, b);
    const Vector high = a ^ b ^ low;
    return low == 0 ? high : product(low, Bits::gather(zech_, high - low));
  }
  [[nodiscard]] MODLIFT_LANE Vector opposite(Vector a) const noexcept { return product(a, minus_one_); }
  [[nodiscard]] MODLIFT_LANE Sum product(Vector a, Vector b) const noexcept {
    const Vector logarithm = a + b - 2;
    return Bits::lesser(a, b) == 0 ? Vector{} : Bits::lesser(logarithm, logarithm - units_) + 1;
  }
  MODLIFT_LANE void merge(Sum& sum, Sum other) const noexcept { sum = add(sum, other); }
  MODLIFT_LANE static Vector reduce(Sum sum, std::size_t /*products*/) noexcept { return sum; }

 private:
  const std::uint32_t* zech_;
  Vector units_;
  Vector minus_one_;
};

/// For one digit of Z/p, where p has b bits and b is at most 20. A sum stays below 2^(2b + 11).
template <class Bits>
class PrimeForm : public Bits {
 public:
  using Vector = typename Bits::Vector;
  using Sum = Vector;

  MODLIFT_LANE explicit PrimeForm(const GaloisWords& field) noexcept
      : p_(Vector{} + field.digits().p),
        dropped_(Vector{} + (field.digit_bits() - 1)),
        reciprocal_(Vector{} + field.digits().reciprocal) {}

  [[nodiscard]] MODLIFT_LANE Vector add(Vector a, Vector b) const noexcept { return lowered(a + b); }
  [[nodiscard]] MODLIFT_LANE Vector opposite(Vector a) const noexcept { return p_ - a; }
  MODLIFT_LANE static Sum product(Vector a, Vector b) noexcept { return Bits::times(a, b); }
  MODLIFT_LANE static void merge(Sum& sum, Sum other) noexcept { sum += other; }

  /// Barrett's quotient is short by less than 3.
  [[nodiscard]] MODLIFT_LANE Vector reduce(Sum sum, std::size_t /*products*/) const noexcept {
    return lowered(lowered(sum - Bits::times(Bits::times(sum >> dropped_, reciprocal_) >> 32, p_)));
  }

 private:
  [[nodiscard]] MODLIFT_LANE Vector lowered(Vector a) const noexcept { return Bits::lesser(a, a - p_); }

  Vector p_;
  Vector dropped_;
  Vector reciprocal_;
};

/// For `Count` digits of either kind.
template <class Bits, class DigitForm, std::size_t Count>
class DigitsForm : public Bits {
 public:
  static constexpr std::size_t sums = 1;
  using Vector = typename Bits::Vector;

  struct Sum {
    Vector of_power[2 * Count - 1];
  };

  MODLIFT_LANE explicit DigitsForm(const GaloisWords& field) noexcept
      : digit_(field),
        bits_(Vector{} + field.digit_bits()),
        mask_(((Vector{} + 1) << bits_) - 1),
        tail_(split(Bits::broadcast(field.tail()))) {}

  [[nodiscard]] MODLIFT_LANE Vector add(Vector a, Vector b) const noexcept {
    const Digits x = split(a);
    const Digits y = split(b);
    return join([&](std::size_t i) MODLIFT_LANE { return digit_.add(x.at[i], y.at[i]); });
  }
  [[nodiscard]] MODLIFT_LANE Vector opposite(Vector a) const noexcept {
    const Digits x = split(a);
    return join([&](std::size_t i) MODLIFT_LANE { return digit_.opposite(x.at[i]); });
  }

  [[nodiscard]] MODLIFT_LANE Sum product(Vector a, Vector b) const noexcept {
    const Digits x = split(a);
    const Digits y = split(b);
    Sum sum{};
#pragma GCC unroll 9
    for (std::size_t k = 0; k < Count * Count; ++k) {
      const Vector term = digit_.product(x.at[k / Count], y.at[k % Count]);
      Vector& part = sum.of_power[k / Count + k % Count];
      k < Count || k % Count == Count - 1 ? static_cast<void>(part = term) : digit_.merge(part, term);
    }
    return sum;
  }

  MODLIFT_LANE void merge(Sum& sum, const Sum& other) const noexcept {
#pragma GCC unroll 5
    for (std::size_t i = 0; i < 2 * Count - 1; ++i) digit_.merge(sum.of_power[i], other.of_power[i]);
  }

  [[nodiscard]] MODLIFT_LANE Vector reduce(Sum sum, std::size_t products) const noexcept {
#pragma GCC unroll 2
    for (std::size_t i = 2; i <= Count; ++i) {
      const Vector top = digit_.reduce(sum.of_power[2 * Count - i], products);
#pragma GCC unroll 3
      for (std::size_t j = 0; j < Count; ++j)
        digit_.merge(sum.of_power[Count - i + j], digit_.product(top, tail_.at[j]));
    }
    return join([&](std::size_t i) MODLIFT_LANE { return digit_.reduce(sum.of_power[i], products); });
  }

 private:
  struct Digits {
    Vector at[Count];
  };

  [[nodiscard]] MODLIFT_LANE Digits split(Vector a) const noexcept {
    Digits digits;
#pragma GCC unroll 3
    for (std::size_t i = 0; i < Count; ++i, a >>= bits_) digits.at[i] = i + 1 < Count ? a & mask_ : a;
    return digits;
  }

  template <class DigitAt>
  [[nodiscard]] MODLIFT_LANE Vector join(const DigitAt& at) const noexcept {
    Vector word = at(Count - 1);
#pragma GCC unroll 2
    for (std::size_t i = 2; i <= Count; ++i) word = word << bits_ | at(Count - i);
    return word;
  }

  DigitForm digit_;
  Vector bits_;
  Vector mask_;
  Digits tail_;
};

/// Calls `call` with the kernels for the field's form. Needs: `has_lanes(field)`.
template <class Bits, class Call>
void dispatch_form(const GaloisWords& field, Call call) noexcept {
  const std::uint32_t count = field.digit_count();
  if (field.is_binary()) return call(KernelsOf<BinaryForm<Bits>>{});
  if (count == 1) return call(KernelsOf<TabledForm<Bits>>{});
  if (field.digits().is_tabled()) return call(KernelsOf<DigitsForm<Bits, TabledForm<Bits>, 2>>{});
  if (count == 2) return call(KernelsOf<DigitsForm<Bits, PrimeForm<Bits>, 2>>{});
  call(KernelsOf<DigitsForm<Bits, PrimeForm<Bits>, 3>>{});
}

/// For polynomials over GF(2): sum += a b. The second word of each pair of `b` gives its products one word
/// further up. Needs: at most `carryless_block` words in each factor, and their sum in `sum`.
template <class Bits>
MODLIFT_KERNEL void add_carryless_block(std::uint64_t* sum, std::span<const std::uint64_t> a,
                                        std::span<const std::uint64_t> b) noexcept {
  using Vector = typename Bits::Vector;
  constexpr std::size_t width = Bits::width;
  const std::size_t size = a.size() + b.size();
  std::uint64_t padded[carryless_block + 2 * width];
  std::uint64_t seconds[2 * carryless_block];
  Bits::put(padded, Vector{});
  std::size_t i = 0;
  for (; i < b.size(); i += width) Bits::put(padded + width + i, Bits::load(&b[i], b.size() - i));
  Bits::put(padded + width + i, Vector{});
  for (i = 0; i < size; i += width) {
    Vector first = Bits::load(sum + i, size - i);
    Vector second{};
    for (std::size_t j = i + 1 - std::min(i + 1, b.size()); j < std::min(a.size(), i + width); ++j) {
      const Vector factor = Vector{} + a[j];
      const Vector window = Bits::get(padded + width + i - j);
      first ^= Bits::template carryless<0x00>(window, factor);
      second ^= Bits::template carryless<0x11>(window, factor);
    }
    Bits::store(sum + i, first, size - i);
    Bits::put(seconds + i, second);
  }
  for (i = 1; i < size; ++i) sum[i] ^= seconds[i - 1];
}
// NOLINTEND(modernize-avoid-c-arrays)
