// Matrix products and convolutions, in tiles whose sums stay unreduced in the registers.

template <class Lanes>
class ProductKernels {
  using Vector = typename Lanes::Vector;
  using Sum = typename Lanes::Sum;
  static constexpr std::size_t width = Lanes::width;

 public:
  MODLIFT_KERNEL static void add_combination(const Montgomery<>& ring, Residue<>* y, std::size_t size,
                                             const Residue<>* weights, std::size_t count,
                                             const Residue<>* rows, std::ptrdiff_t stride) noexcept {
    const Lanes lanes{ring};
    for (std::size_t k = 0; k < count; k += sum_capacity) {
      const std::size_t depth = std::min(sum_capacity, count - k);
      const Residue<>* row = rows + static_cast<std::ptrdiff_t>(k) * stride;
      std::size_t i = 0;
      for (; i + strip * width <= size; i += strip * width) {
        add_tile<1, strip, false>(lanes, y + i, 0, strip * width, {weights + k, 1, depth}, row + i, stride);
      }
      for (; i < size; i += width) {
        add_tile<1, 1, false>(lanes, y + i, 0, size - i, {weights + k, 1, depth}, row + i, stride);
      }
    }
  }

  /// A panel of `b` is copied to the first-level cache, and serves every row of `a`.
  MODLIFT_KERNEL static void add_matrix_product(const Montgomery<>& ring, MatrixView<Residue<>> c,
                                                MatrixView<const Residue<>> a,
                                                MatrixView<const Residue<>> b) noexcept {
    constexpr std::size_t span = panel_vectors * width;
    const Lanes lanes{ring};
    alignas(Vector) Residue<> panel[panel_depth * span];
    for (std::size_t k = 0; k < b.rows; k += panel_depth) {
      const MatrixView<const Residue<>> left = a.slice(k, std::min(panel_depth, b.rows - k));
      for (std::size_t j = 0; j < c.columns; j += span) {
        const std::size_t columns = std::min(span, c.columns - j);
        for (std::size_t i = 0; i < left.columns; ++i) {
          copy_in(panel + i * span, b.data + (k + i) * b.stride + j, columns);
        }
        if (columns > width) {
          add_panel<Lanes::sums / panel_vectors, panel_vectors>(lanes, c.slice(j, columns), left, panel, 0);
        } else {
          add_panel<strip, 1>(lanes, c.slice(j, columns), left, panel, 0);
        }
      }
    }
  }

  /// Each run of `a` meets a window of `b`, which is copied between zeros so that no tile has an edge.
  MODLIFT_KERNEL static void add_convolution(const Montgomery<>& ring, Residue<>* out, std::size_t first,
                                             std::size_t count, const Residue<>* a, std::size_t a_size,
                                             const Residue<>* b, std::size_t b_size) noexcept {
    constexpr std::size_t span = strip * width;
    constexpr std::size_t run = 256;
    const Lanes lanes{ring};
    alignas(Vector) Residue<> padded[2 * run + 2 * span + width];
    Residue<>* const window = padded + span;
    for (std::size_t k = 0; k < a_size && k < first + count; k += run) {
      const std::size_t depth = std::min(run, a_size - k);
      // From here on, a position is an exponent less k.
      const std::size_t last = std::min(first + count - k, b_size + depth - 1);
      for (std::size_t from = std::max(first, k) - k; from < last; from += run) {
        const std::size_t to = std::min(last, from + run);
        const std::size_t low = from - std::min(from, depth - 1);
        const std::size_t size = std::min(to, b_size) - low;
#pragma GCC unroll 4
        for (std::size_t i = 0; i < span; i += width) {
          Lanes::put(padded + i, Vector{});
          Lanes::put(window + (size + width - 1) / width * width + i, Vector{});
        }
        copy_in(window, b + low, size);
        for (std::size_t i = from; i < to; i += span) {
          const std::size_t columns = std::min(span, to - i);
          const std::size_t begin = i - std::min(i, b_size - 1);
          const MatrixView<const Residue<>> weights{a + k + begin, 1, std::min(depth, i + columns) - begin};
          const Residue<>* row = padded + (span + i - low - begin);
          if (columns > width) {
            add_sliding_strip(lanes, out + (k + i - first), columns, weights, row);
          } else {
            add_tile<1, 1, true>(lanes, out + (k + i - first), 0, columns, weights, row, -1);
          }
        }
      }
    }
  }

  MODLIFT_KERNEL static void add_reversed_products(const Montgomery<>& ring, Residue<>* z, std::size_t size,
                                                   const Residue<>* x, const Residue<>* y,
                                                   std::size_t rows) noexcept {
    const Lanes lanes{ring};
    for (std::size_t first = 0; first < rows; first += sum_capacity) {
      const std::size_t end = std::min(rows, first + sum_capacity);
      ArrayKernels<Lanes>::fill(lanes, z, size, [&](std::size_t i, std::size_t count) MODLIFT_LANE {
        const auto add_row = [&](Sum& sum, std::size_t j) MODLIFT_LANE {
          Lanes::accumulate(sum, Lanes::load(x + j * size + i, count),
                            Lanes::load(y + (rows - 1 - j) * size + i, count));
        };
        Sum even{};
        Sum odd{};
        std::size_t j = first;
        for (; j + 1 < end; j += 2) {
          add_row(even, j);
          add_row(odd, j + 1);
        }
        if (j < end) add_row(even, j);
        Lanes::merge(even, odd);
        return lanes.add(Lanes::load(z + i, count), lanes.reduce(even, end - first));
      });
    }
  }

  /// Needs: `size` is a multiple of `strip` vectors.
  MODLIFT_KERNEL static void sum_row_products(const Montgomery<>& ring, Residue<>* z, std::size_t size,
                                              const Residue<>* x, const Residue<>* y, std::size_t stride,
                                              std::span<const RowPair> pairs) noexcept {
    const Lanes lanes{ring};
    for (std::size_t first = 0; first < pairs.size(); first += sum_capacity) {
      const std::span<const RowPair> run = pairs.subspan(first, std::min(sum_capacity, pairs.size() - first));
      for (std::size_t i = 0; i < size; i += strip * width) {
        Sum sums[strip] = {};
        for (const RowPair pair : run) {
          const Residue<>* const left = x + pair.x * stride + i;
          const Residue<>* const right = y + pair.y * stride + i;
#pragma GCC unroll 4
          for (std::size_t j = 0; j < strip; ++j)
            Lanes::accumulate(sums[j], Lanes::load(left + j * width), Lanes::load(right + j * width));
        }
#pragma GCC unroll 4
        for (std::size_t j = 0; j < strip; ++j) {
          Residue<>* const to = z + i + j * width;
          const Vector sum = lanes.reduce(sums[j], run.size());
          lanes.store(to, first == 0 ? sum : lanes.add(Lanes::load(to), sum));
        }
      }
    }
  }

  /// A panel of the rows is copied to `work`, and the zeros at its end are passed over.
  MODLIFT_KERNEL static void transform_rows(const Montgomery<>& ring, MatrixView<Residue<>> all,
                                            std::span<const std::size_t> rows, const Triangle& matrix,
                                            Residue<>* work) noexcept {
    constexpr std::size_t span = panel_vectors * width;
    constexpr std::size_t height = Lanes::sums / panel_vectors;
    const Lanes lanes{ring};
    for (std::size_t column = 0; column < all.columns; column += span) {
      const MatrixView<Residue<>> panel = all.slice(column, std::min(span, all.columns - column));
      std::size_t used = 0;
      for (std::size_t i = 0; i < rows.size(); ++i) {
        unsigned nonzero = 0;
#pragma GCC unroll 2
        for (std::size_t at = 0; at < span; at += width) {
          const Vector value =
              ArrayKernels<Lanes>::load_or_zero(panel.row(rows[i]).data(), at, panel.columns);
          Lanes::put(work + i * span + at, value);
          nonzero |= Lanes::nonzero(value);
        }
        used = nonzero != 0 ? i + 1 : used;
      }
      if (used == 0) continue;
      // An upper matrix keeps the last row that is not zero, and a lower one the first row.
      const std::size_t outputs = matrix.is_upper ? used - 1 : rows.size();
      for (std::size_t i = matrix.is_upper ? 0 : 1; i < outputs; i += height) {
        const std::size_t begin = matrix.is_upper ? i : 0;
        const std::size_t end = matrix.is_upper ? used : std::min(used, i + height);
        for (std::size_t j = begin; j < end; j += sum_capacity) {
          triangle_tile(lanes, panel, rows.subspan(i, std::min(height, outputs - i)),
                        matrix.entries + i * matrix.output_stride + j * matrix.input_stride, matrix,
                        work + j * span, std::min(sum_capacity, end - j), j != begin);
        }
      }
    }
  }

 private:
  /// This many sums hide the latency of a product.
  static constexpr std::size_t strip = std::min<std::size_t>(Lanes::sums, 4);
  static constexpr std::size_t panel_vectors = 2;
  static constexpr std::size_t panel_depth = 128;

  MODLIFT_LANE static void copy_in(Residue<>* to, const Residue<>* from, std::size_t size) noexcept {
    for (std::size_t i = 0; i < size; i += width) Lanes::put(to + i, Lanes::load(from + i, size - i));
  }

  template <std::size_t Rows, std::size_t Vectors>
  MODLIFT_LANE static void add_panel(const Lanes& lanes, MatrixView<Residue<>> c,
                                     MatrixView<const Residue<>> a, const Residue<>* panel,
                                     std::size_t row) noexcept {
    for (; row + Rows <= c.rows; row += Rows) {
      add_tile<Rows, Vectors, true>(lanes, c.data + row * c.stride, c.stride, c.columns,
                                    {a.data + row * a.stride, Rows, a.columns, a.stride}, panel,
                                    panel_vectors * width);
    }
    if constexpr (Rows > 1) add_panel<1, Vectors>(lanes, c, a, panel, row);
  }

  /// c += a b, in `columns` columns. `Working` says that `b` is whole vectors in the working form. If it is
  /// not, only a tile of one vector may be partial.
  template <std::size_t Rows, std::size_t Vectors, bool Working>
  MODLIFT_LANE static void add_tile(const Lanes& lanes, Residue<>* c, std::size_t c_stride,
                                    std::size_t columns, MatrixView<const Residue<>> a, const Residue<>* b,
                                    std::ptrdiff_t b_stride) noexcept {
    Sum sums[Rows * Vectors] = {};
    for (std::size_t k = 0; k < a.columns; ++k) {
      const Residue<>* row = b + static_cast<std::ptrdiff_t>(k) * b_stride;
      Vector right[Vectors];
#pragma GCC unroll 8
      for (std::size_t j = 0; j < Vectors; ++j) {
        right[j] =
            ArrayKernels<Lanes>::template read<Working>(row + j * width, Vectors == 1 ? columns : width);
      }
#pragma GCC unroll 8
      for (std::size_t i = 0; i < Rows; ++i) {
        const Vector left = Lanes::broadcast(a.data[i * a.stride + k]);
#pragma GCC unroll 8
        for (std::size_t j = 0; j < Vectors; ++j) Lanes::accumulate(sums[i * Vectors + j], left, right[j]);
      }
    }
    add_sums<Rows, Vectors>(lanes, c, c_stride, columns, sums, a.columns);
  }

  /// A few `rows` of the panel become, or gain, combinations of `depth` rows of `work`.
  MODLIFT_LANE static void triangle_tile(const Lanes& lanes, MatrixView<Residue<>> panel,
                                         std::span<const std::size_t> rows, const Residue<>* weights,
                                         const Triangle& matrix, const Residue<>* work, std::size_t depth,
                                         bool adds) noexcept {
    constexpr std::size_t height = Lanes::sums / panel_vectors;
    std::size_t offsets[height];
#pragma GCC unroll 4
    for (std::size_t i = 0; i < height; ++i) offsets[i] = std::min(i, rows.size() - 1) * matrix.output_stride;
    Sum sums[height * panel_vectors] = {};
    for (std::size_t k = 0; k < depth; ++k) {
#pragma GCC unroll 8
      for (std::size_t i = 0; i < height * panel_vectors; ++i) {
        Lanes::accumulate(sums[i],
                          Lanes::broadcast(weights[k * matrix.input_stride + offsets[i / panel_vectors]]),
                          Lanes::get(work + (k * panel_vectors + i % panel_vectors) * width));
      }
    }
    Sum finished[height * panel_vectors];
#pragma GCC unroll 8
    for (std::size_t i = 0; i < height * panel_vectors; ++i) finished[i] = sums[i];
    for (std::size_t i = 0; i < rows.size() * panel_vectors; ++i) {
      const std::size_t column = i % panel_vectors * width;
      if (column >= panel.columns) continue;
      Residue<>* const to = panel.row(rows[i / panel_vectors]).data() + column;
      const Vector sum = lanes.reduce(finished[i], depth);
      lanes.store(to, adds ? lanes.add(Lanes::load(to, panel.columns - column), sum) : sum,
                  panel.columns - column);
    }
  }

  /// The tile of a convolution. Weights that are a width apart meet the same vectors, one place further on,
  /// so taking them in turn spares most of the unaligned loads.
  MODLIFT_LANE static void add_sliding_strip(const Lanes& lanes, Residue<>* c, std::size_t columns,
                                             MatrixView<const Residue<>> weights,
                                             const Residue<>* b) noexcept {
    if constexpr (Lanes::sums < 2 * strip) {  // There are no registers to keep those vectors in.
      return add_tile<1, strip, true>(lanes, c, 0, columns, weights, b, -1);
    }
    Sum sums[strip] = {};
    for (std::size_t start = 0; start < std::min(width, weights.columns); ++start) {
      Vector right[strip];
#pragma GCC unroll 4
      for (std::size_t j = 1; j < strip; ++j) right[j] = Lanes::get(b - start + j * width);
      for (std::size_t k = start; k < weights.columns; k += width) {
        const Vector left = Lanes::broadcast(weights.data[k]);
        right[0] = Lanes::get(b - k);
#pragma GCC unroll 4
        for (std::size_t j = 0; j < strip; ++j) Lanes::accumulate(sums[j], left, right[j]);
#pragma GCC unroll 4
        for (std::size_t j = 1; j < strip; ++j) right[strip - j] = right[strip - j - 1];
      }
    }
    add_sums<1, strip>(lanes, c, 0, columns, sums, weights.columns);
  }

  template <std::size_t Rows, std::size_t Vectors>
  MODLIFT_LANE static void add_sums(const Lanes& lanes, Residue<>* c, std::size_t c_stride,
                                    std::size_t columns, const Sum* sums, std::size_t products) noexcept {
    // The copy lets the caller keep its sums in registers, and the loop below stay rolled.
    Sum finished[Rows * Vectors];
#pragma GCC unroll 8
    for (std::size_t i = 0; i < Rows * Vectors; ++i) finished[i] = sums[i];
    for (std::size_t i = 0; i < Rows * Vectors; ++i) {
      const std::size_t column = i % Vectors * width;
      if (column >= columns) continue;
      Residue<>* to = c + i / Vectors * c_stride + column;
      const Vector sum = lanes.add(Lanes::load(to, columns - column), lanes.reduce(finished[i], products));
      lanes.store(to, sum, columns - column);
    }
  }
};
