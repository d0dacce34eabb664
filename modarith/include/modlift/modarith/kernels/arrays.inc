// Dot products, and loops that treat each element alone.

template <class Lanes>
struct ArrayKernels {
  using Vector = typename Lanes::Vector;
  using Sum = typename Lanes::Sum;
  static constexpr std::size_t width = Lanes::width;

  MODLIFT_KERNEL static Residue<> dot(const Montgomery<>& ring, const Residue<>* x, const Residue<>* y,
                                      std::size_t size) noexcept {
    const Lanes lanes{ring};
    Residue<> parts[width];
    lanes.store(parts, dot_by_lane<false>(lanes, x, y, size));
#pragma GCC unroll 8
    for (std::size_t i = width - 1; i > 0; --i) parts[(i - 1) / 2] = ring.add(parts[(i - 1) / 2], parts[i]);
    return parts[0];
  }

  MODLIFT_KERNEL static void multiply_add(const Montgomery<>& ring, Residue<>* y, Residue<> a,
                                          const Residue<>* x, std::size_t size) noexcept {
    const Lanes lanes{ring};
    const auto factor = lanes.prepare(Lanes::broadcast(a));
    fill(lanes, y, size, [&](std::size_t i, std::size_t count) MODLIFT_LANE {
      return lanes.add(Lanes::load(y + i, count), lanes.mul(Lanes::load(x + i, count), factor));
    });
  }

  MODLIFT_KERNEL static void scale(const Montgomery<>& ring, Residue<>* y, Residue<> a, const Residue<>* x,
                                   std::size_t size) noexcept {
    const Lanes lanes{ring};
    const auto factor = lanes.prepare(Lanes::broadcast(a));
    fill(lanes, y, size, [&](std::size_t i, std::size_t count) MODLIFT_LANE {
      return lanes.mul(Lanes::load(x + i, count), factor);
    });
  }

  template <bool Subtract>
  MODLIFT_KERNEL static void add_pointwise(const Montgomery<>& ring, Residue<>* y, const Residue<>* x,
                                           std::size_t size) noexcept {
    const Lanes lanes{ring};
    fill(lanes, y, size, [&](std::size_t i, std::size_t count) MODLIFT_LANE {
      const Vector a = Lanes::load(y + i, count);
      const Vector b = Lanes::load(x + i, count);
      return Subtract ? lanes.sub(a, b) : lanes.add(a, b);
    });
  }

  template <bool Add>
  MODLIFT_KERNEL static void multiply_pointwise(const Montgomery<>& ring, Residue<>* z, const Residue<>* x,
                                                const Residue<>* y, std::size_t size) noexcept {
    const Lanes lanes{ring};
    fill(lanes, z, size, [&](std::size_t i, std::size_t count) MODLIFT_LANE {
      const Vector product = lanes.mul(Lanes::load(x + i, count), Lanes::load(y + i, count));
      return Add ? lanes.add(Lanes::load(z + i, count), product) : product;
    });
  }

  /// y[i] *= table[(words[i] >> shift) % table.size()]. Needs: `looks_up`, and the table's size is a power of
  /// two that fits `Count` vectors.
  template <std::size_t Count = (1U << register_table_bits) / width>
  MODLIFT_KERNEL static void multiply_by_entries(const Montgomery<>& ring, std::span<Residue<>> y,
                                                 const void* words, unsigned shift,
                                                 std::span<const Residue<>> table) noexcept {
    if constexpr (Lanes::looks_up) {
      if constexpr (Count > 2) {
        if (table.size() <= Count / 2 * width)
          return multiply_by_entries<Count / 2>(ring, y, words, shift, table);
      }
      const Lanes lanes{ring};
      Vector entries[Count];
#pragma GCC unroll 8
      for (std::size_t i = 0; i < Count; ++i)
        entries[i] = load_or_zero(table.data(), i * width, table.size());
      fill(lanes, y.data(), y.size(), [&](std::size_t i, std::size_t count) MODLIFT_LANE {
        const Vector indices =
            (Lanes::load(static_cast<const Residue<>*>(words) + i, count) >> shift) & (table.size() - 1);
        return lanes.mul(Lanes::load(y.data() + i, count), Lanes::template look_up<Count>(entries, indices));
      });
    }
  }

  /// Horner's rule, at enough vectors of points to hide the latency of a product.
  MODLIFT_KERNEL static void evaluate_points(const Montgomery<>& ring, Residue<>* values,
                                             std::span<const Residue<>> polynomial,
                                             std::span<const Residue<>> points) noexcept {
    constexpr std::size_t chains = Lanes::sums;
    const Lanes lanes{ring};
    for (std::size_t i = 0; i < points.size(); i += chains * width) {
      const std::size_t count = points.size() - i;
      typename Lanes::Factor point[chains];
      Vector value[chains] = {};
#pragma GCC unroll 8
      for (std::size_t c = 0; c < chains; ++c)
        point[c] = lanes.prepare(load_or_zero(&points[i], c * width, count));
      for (std::size_t k = polynomial.size(); k-- > 0;) {
        const Vector coefficient = Lanes::broadcast(polynomial[k]);
#pragma GCC unroll 8
        for (std::size_t c = 0; c < chains; ++c)
          value[c] = lanes.add(lanes.mul(value[c], point[c]), coefficient);
      }
#pragma GCC unroll 8
      for (std::size_t c = 0; c < chains; ++c) {
        if (c * width < count) lanes.store(values + i + c * width, value[c], count - c * width);
      }
    }
  }

  MODLIFT_LANE static Vector load_or_zero(const Residue<>* from, std::size_t at, std::size_t size) noexcept {
    return at < size ? Lanes::load(from + at, size - at) : Vector{};
  }

  /// Stores `value(i, count)` at each vector of `to`.
  template <class Value>
  MODLIFT_LANE static void fill(const Lanes& lanes, Residue<>* to, std::size_t size,
                                const Value& value) noexcept {
    std::size_t i = 0;
    for (; i + width <= size; i += width) lanes.store(to + i, value(i, width));
    if (width > 1 && i < size) lanes.store(to + i, value(i, size - i), size - i);
  }

  /// A dot product for each lane. `Working` says that the arrays are whole vectors in the working form.
  template <bool Working>
  MODLIFT_LANE static Vector dot_by_lane(const Lanes& lanes, const Residue<>* x, const Residue<>* y,
                                         std::size_t size) noexcept {
    constexpr std::size_t chains = std::min<std::size_t>(Lanes::sums, width == 1 ? 2 : 4);
    Vector total{};
    for (std::size_t i = 0; i < size;) {
      const std::size_t end = std::min(size, i + sum_capacity * width);
      const std::size_t products = (end - i + width - 1) / width;
      Sum sums[chains] = {};
      for (; i + chains * width <= end; i += chains * width) {
#pragma GCC unroll 4
        for (std::size_t c = 0; c < chains; ++c) {
          lanes.accumulate(sums[c], read<Working>(x + i + c * width), read<Working>(y + i + c * width));
        }
      }
#pragma GCC unroll 4
      for (std::size_t c = 1; c < chains; ++c) lanes.merge(sums[0], sums[c]);
      for (; i < end; i += width) {
        lanes.accumulate(sums[0], read<Working>(x + i, end - i), read<Working>(y + i, end - i));
      }
      total = lanes.add(total, lanes.reduce(sums[0], products));
    }
    return total;
  }

  template <bool Working>
  MODLIFT_LANE static Vector read(const Residue<>* from, std::size_t count = width) noexcept {
    return Working ? Lanes::get(from) : Lanes::load(from, count);
  }
};
