// The number-theoretic transform.
//
// Block j of a layer holds a polynomial modulo x^m - w[j]^2, and splits into blocks 2j and 2j + 1, modulo
// x^(m/2) - w[j] and x^(m/2) + w[j]. Here w[j] is the product, over the bits t of j, of a root of unity of
// order 2^(t + 2), so one table serves every size. A leaf of `width` vectors is transposed when its blocks
// are one vector long, and stays so.
//
// The inverse runs the transposed steps with the same w. That gives the coefficients times the size, in the
// order 0, size - 1, ..., 1.

template <class Lanes>
class TransformKernels {
  using Vector = typename Lanes::Vector;
  using Twiddle = typename Lanes::Twiddle;
  static constexpr std::size_t width = Lanes::width;

 public:
  /// Row 2^s + k - 1 of the table, for k < 2^s < width, holds w[2^s j + k] at j. This fills one of `parts` of
  /// each row. Needs: room for `capacity` words, a power of two of parts that have at least `leaf` words, and
  /// roots[t] has order 2^t and is the square of the next, up to the capacity.
  MODLIFT_KERNEL static void fill_twiddles(const Montgomery<>& ring, Residue<>* table, std::size_t capacity,
                                           const Residue<>* roots, std::size_t part,
                                           std::size_t parts) noexcept {
    const Lanes lanes{ring};
    const std::size_t length = capacity / nodes / parts;
    for (std::size_t node = 1; node < nodes; ++node) {
      Residue<>* row = table + ((node - 1) * parts + part) * length;
      row[0] = ring.one();
      for (std::size_t rest = (part * length - 1) * std::bit_floor(node) + node; rest != 0; rest &= rest - 1)
        row[0] = ring.mul(row[0], roots[std::countr_zero(rest) + 2]);
      const Residue<>* root = roots + bit_length(node) + 1;
      for (std::size_t known = 1; known < length; known *= 2, ++root) {
        if (known < width) {
          for (std::size_t j = 0; j < known; ++j) row[known + j] = ring.mul(row[j], *root);
        } else {
          ArrayKernels<Lanes>::scale(ring, row + known, *root, row, known);
        }
      }
      for (std::size_t i = 0; i < length; i += width) Lanes::put(row + i, lanes.pack(Lanes::load(row + i)));
    }
  }

  /// Takes the coefficients from `begin` to `end` into each of the one or two blocks that fill `size`. With
  /// the upper half zero, the first layer is such a copy.
  MODLIFT_KERNEL static void load(Residue<>* data, std::size_t size, std::size_t block, const Residue<>* from,
                                  std::size_t count, std::size_t begin, std::size_t end) noexcept {
    for (std::size_t i = begin; i < end; i += width) {
      const Vector value = ArrayKernels<Lanes>::load_or_zero(from, i, count);
      Lanes::put(data + i, value);
      if (block < size) Lanes::put(data + block + i, value);
    }
  }

  /// Gives coefficients from what the inverse has left.
  MODLIFT_KERNEL static void unload(const Montgomery<>& ring, const Residue<>* data, std::size_t size,
                                    Residue<>* to, std::size_t first, std::size_t count,
                                    Residue<> scale) noexcept {
    const Lanes lanes{ring};
    const auto factor = lanes.prepare(Lanes::broadcast(scale));
    for (std::size_t i = 0; i < count;) {
      const std::size_t top = (size - first - i) & (size - 1);
      if (top + 1 >= width) {
        lanes.store(to + i, lanes.mul(Lanes::reversed(Lanes::get(data + top + 1 - width)), factor),
                    count - i);
        i += width;
      } else {
        lanes.store(to + i++, lanes.mul(Lanes::get_one(data + top), factor), 1);
      }
    }
  }

  /// The layers of block `index` that leave blocks of `row`, which is its size over a power of four. They mix
  /// only places that are a multiple of `row` apart, and this takes those from `begin` to `end` of each.
  template <bool Inverse>
  MODLIFT_KERNEL static void transform_columns(const Montgomery<>& ring, const Residue<>* table,
                                               Residue<>* data, std::size_t size, std::size_t index,
                                               std::size_t row, std::size_t begin, std::size_t end) noexcept {
    if (size == row) return;
    const Lanes lanes{ring};
    const std::size_t gap = size / 4;
    for (std::size_t i = 0; Inverse && i < 4; ++i)
      transform_columns<true>(ring, table, data + i * gap, gap, 4 * index + i, row, begin, end);
    for (std::size_t at = 0; at < gap; at += row)
      pass_block<4, Inverse>(lanes, table, data + at + begin, end - begin, gap, index);
    for (std::size_t i = 0; !Inverse && i < 4; ++i)
      transform_columns<false>(ring, table, data + i * gap, gap, 4 * index + i, row, begin, end);
  }

  /// All the layers of block `index`.
  template <bool Inverse>
  MODLIFT_KERNEL static void transform(const Montgomery<>& ring, std::span<const Residue<>> table,
                                       Residue<>* data, std::size_t size, std::size_t index) noexcept {
    const Lanes lanes{ring};
    const bool cached = size <= cached_size;
    const bool odd = cached && std::countr_zero(size / leaf) % 2 != 0;
    // Passes of two layers go from blocks of `largest` down to blocks of `smallest`.
    const std::size_t largest = odd ? size / 2 : size;
    const std::size_t smallest = cached ? 4 * leaf : size;
    if (!Inverse) {
      if (odd) pass<2, false>(lanes, table.data(), data, size, size, index);
      for (std::size_t block = largest; block >= smallest; block /= 4) {
        pass<4, false>(lanes, table.data(), data, size, block, index);
      }
    }
    if (cached) {
      for (std::size_t i = 0; i < size / leaf; ++i) {
        transform_leaf<Inverse>(lanes, table, data + i * leaf, index * (size / leaf) + i);
      }
    } else {
      for (std::size_t i = 0; i < 4; ++i)
        transform<Inverse>(ring, table, data + i * (size / 4), size / 4, 4 * index + i);
    }
    if (Inverse) {
      for (std::size_t block = smallest; block <= largest; block *= 4) {
        pass<4, true>(lanes, table.data(), data, size, block, index);
      }
      if (odd) pass<2, true>(lanes, table.data(), data, size, size, index);
    }
  }

 private:
  static constexpr std::size_t leaf = width * width;
  static constexpr std::size_t nodes = std::max<std::size_t>(width, 2);
  static constexpr std::size_t cached_size = 2048;  // A block of this size stays in the first-level cache.

  /// Splits each block within block `index` in `Radix`, or unites it.
  template <std::size_t Radix, bool Inverse>
  MODLIFT_LANE static void pass(const Lanes& lanes, const Residue<>* table, Residue<>* data, std::size_t size,
                                std::size_t block, std::size_t index) noexcept {
    index <<= std::countr_zero(size) - std::countr_zero(block);
    for (Residue<>* start = data; start != data + size; start += block, ++index)
      pass_block<Radix, Inverse>(lanes, table, start, block / Radix, block / Radix, index);
  }

  /// The same for `count` places of one block, with those that lie multiples of `gap` after them.
  template <std::size_t Radix, bool Inverse>
  MODLIFT_LANE static void pass_block(const Lanes& lanes, const Residue<>* table, Residue<>* start,
                                      std::size_t count, std::size_t gap, std::size_t index) noexcept {
    Twiddle twiddles[Radix];
    repeat_twiddles<Radix>(lanes, twiddles, table, index);
    for (Residue<>* at = start; at != start + count; at += width) {
      Vector values[Radix];
#pragma GCC unroll 8
      for (std::size_t i = 0; i < Radix; ++i) values[i] = Lanes::get(at + i * gap);
      butterflies<Radix, Inverse>(lanes, values, twiddles);
#pragma GCC unroll 8
      for (std::size_t i = 0; i < Radix; ++i) Lanes::put(at + i * gap, values[i]);
    }
  }

  template <bool Inverse>
  MODLIFT_LANE static void transform_leaf(const Lanes& lanes, std::span<const Residue<>> table,
                                          Residue<>* data, std::size_t index) noexcept {
    Vector values[width];
    Twiddle twiddles[width];
#pragma GCC unroll 8
    for (std::size_t i = 0; i < width; ++i)
      values[i] = ArrayKernels<Lanes>::template read<!Inverse>(data + i * width);
    if (!Inverse) {
      repeat_twiddles<width>(lanes, twiddles, table.data(), index);
      butterflies<width, false>(lanes, values, twiddles);
      Lanes::transpose(values);
    }
#pragma GCC unroll 8
    for (std::size_t node = 1; node < width; ++node) {
      twiddles[node] =
          lanes.unpack(Lanes::get(table.data() + (node - 1) * (table.size() / nodes) + index * width));
    }
    butterflies<width, Inverse>(lanes, values, twiddles);
    if (Inverse) {
      Lanes::transpose(values);
      repeat_twiddles<width>(lanes, twiddles, table.data(), index);
      butterflies<width, true>(lanes, values, twiddles);
    }
#pragma GCC unroll 8
    for (std::size_t i = 0; i < width; ++i) {
      Inverse ? Lanes::put(data + i * width, values[i])
              : lanes.store(data + i * width, lanes.settle(values[i]));
    }
  }

  /// twiddles[2^s + k] = w[2^s index + k], in every lane.
  template <std::size_t Radix>
  MODLIFT_LANE static void repeat_twiddles(const Lanes& lanes, Twiddle* twiddles, const Residue<>* table,
                                           std::size_t index) noexcept {
#pragma GCC unroll 8
    for (std::size_t node = 1; node < Radix; ++node) {
      const std::size_t layer = node >= 4 ? 4 : node >= 2 ? 2 : 1;
      twiddles[node] = lanes.unpack(Lanes::get_one(table + layer * index + node - layer));
    }
  }

  /// The layers among `Radix` vectors, from the one of `Blocks` blocks down.
  template <std::size_t Radix, bool Inverse, std::size_t Blocks = 1>
  MODLIFT_LANE static void butterflies(const Lanes& lanes, Vector* values, const Twiddle* twiddles) noexcept {
    if constexpr (Blocks < Radix) {
      constexpr std::size_t half = Radix / Blocks / 2;
      if (Inverse) butterflies<Radix, Inverse, 2 * Blocks>(lanes, values, twiddles);
#pragma GCC unroll 8
      for (std::size_t i = 0; i < Radix / 2; ++i) {
        Vector* low = values + i / half * 2 * half + i % half;
        const Twiddle& twiddle = twiddles[Blocks + i / half];
        Inverse ? lanes.unite(low[0], low[half], twiddle) : lanes.split(low[0], low[half], twiddle);
      }
      if (!Inverse) butterflies<Radix, Inverse, 2 * Blocks>(lanes, values, twiddles);
    }
  }
};
