// Euclid's algorithm without inversions, along one pair of polynomials or across a pair in each lane.

template <class Lanes, class Field = Montgomery<>>
class EuclidKernels {
  using Vector = typename Lanes::Vector;
  static constexpr std::size_t width = Lanes::width;

 public:
  /// Replaces the rows by later ones of their remainder sequence, each times a unit, until `b` has at most
  /// `stop` coefficients or is shorter than `a` by more than `padding`, the zeros below each array. With
  /// cofactors, it keeps up only the coefficients that decide a quotient, so the remainders are of no use.
  /// Needs: a field, `stop` > 0 or cofactors, trimmed remainders, and `a` at least as long as `b`.
  MODLIFT_KERNEL static void reduce_rows(const Field& ring, EuclidRow& first, EuclidRow& second,
                                         std::size_t stop, std::size_t padding) noexcept {
    const Lanes lanes{ring};
    EuclidRow a = first;
    EuclidRow b = second;
    const bool extended = a.cofactor_size + b.cofactor_size != 0;
    const std::size_t least = extended ? stop : 0;
    convert<true>(lanes, a);
    convert<true>(lanes, b);
    while (b.size > stop && a.size - b.size <= padding) {
      const std::size_t gap = a.size - b.size;
      const Residue<>* a_top = a.remainder + a.size - 1;
      const Residue<>* b_top = b.remainder + b.size - 1;
      const Step step = plan(lanes, gap, Lanes::get_one(a_top), Lanes::get_one(a_top - 1),
                             Lanes::get_one(b_top), Lanes::get_one(b_top - 1));
      const std::size_t useless = 2 * least + 1 - std::min(2 * least + 1, b.size);
      combine(lanes, step, a.remainder, b.remainder - gap, 1, useless, a.size);
      if (extended) {
        a.cofactor_size = std::max(a.cofactor_size, b.cofactor_size + gap);
        for (std::size_t i = 0; i < 2; ++i) {
          combine(lanes, step, a.cofactors[i], b.cofactors[i] - gap, 1, 0, a.cofactor_size);
        }
      }
      a.size -= gap == 0 ? 1 : 2;
      while (a.size > least && Lanes::nonzero(Lanes::get_one(a.remainder + a.size - 1)) == 0) --a.size;
      if (a.size < b.size) std::swap(a, b);
    }
    convert<false>(lanes, a);
    convert<false>(lanes, b);
    first = a;
    second = b;
  }

  /// Puts a multiple of the gcd of each column of `a` and `b` in `gcd`, and its size in `sizes`. That is 0 if
  /// a leading coefficient vanished there and not in the columns beside it. Needs: a field, and `work` holds
  /// `widest_vector` times 2 (a.rows + 2) words, where a.rows >= b.rows.
  MODLIFT_KERNEL static void gcd_by_lane(const Field& ring, MatrixView<const Residue<>> a,
                                         MatrixView<const Residue<>> b, MatrixView<Residue<>> gcd,
                                         std::size_t* sizes, Residue<>* work) noexcept {
    const Lanes lanes{ring};
    for (std::size_t column = 0; column < a.columns; column += width) {
      const std::size_t count = std::min(width, a.columns - column);
      EuclidRow x = gather(work, a.slice(column, count));
      EuclidRow y = gather(work + (a.rows + 2) * width, b.slice(column, count));
      unsigned normal = Lanes::nonzero(from_top(x, 1)) & Lanes::nonzero(from_top(y, 1));
      while (y.size > 1 && normal != 0) {
        const std::size_t gap = x.size - y.size;
        const Step step = plan(lanes, gap, from_top(x, 1), from_top(x, 2), from_top(y, 1), from_top(y, 2));
        x.size -= gap == 0 ? 1 : 2;
        const std::size_t below = gap - std::min<std::size_t>(gap, 1);  // These meet no coefficient of y.
        combine(lanes, step, x.remainder + below * width, y.remainder - (gap - below) * width, width, 0,
                (x.size - below) * width);
        for (Residue<>* at = x.remainder; at != x.remainder + below * width; at += width) {
          Lanes::put(at, lanes.cross({step.scale}, {Lanes::get(at)}));
        }
        while (x.size > 0 && (Lanes::nonzero(from_top(x, 1)) & normal) == 0) --x.size;
        if (x.size >= y.size) continue;
        std::swap(x, y);
        if (y.size > 0) normal &= Lanes::nonzero(from_top(y, 1));
      }
      const EuclidRow& last = y.size == 0 ? x : y;
      for (std::size_t i = 0; i < last.size; ++i) {
        lanes.store(gcd.data + i * gcd.stride + column, Lanes::get(last.remainder + i * width), count);
      }
      for (std::size_t i = 0; i < count; ++i) sizes[column + i] = (normal >> i & 1) != 0 ? last.size : 0;
    }
  }

  /// The quotient of each column of `a` by that of `monic`. Needs: `work` holds `widest_vector` times
  /// (a.rows + 1) words.
  MODLIFT_KERNEL static void divide_by_lane(const Field& ring, MatrixView<Residue<>> quotient,
                                            MatrixView<const Residue<>> a, MatrixView<const Residue<>> monic,
                                            Residue<>* work) noexcept {
    const Lanes lanes{ring};
    const std::size_t degree = monic.rows - 1;
    const std::size_t size = a.rows - degree;
    // The quotient is kept highest first, so that a sum needs the newest coefficient last.
    Residue<>* const found = work + degree * width;
    for (std::size_t column = 0; column < a.columns; column += width) {
      const std::size_t count = std::min(width, a.columns - column);
      for (std::size_t i = degree - std::min(degree, size); i < degree; ++i) {
        Lanes::put(work + i * width, Lanes::load(monic.data + i * monic.stride + column, count));
      }
      for (std::size_t i = 0; i < size; ++i) {
        const std::size_t reach = std::min(i, degree) * width;
        const Vector known = ArrayKernels<Lanes>::template dot_by_lane<true>(
            lanes, found - reach, found + i * width - reach, reach);
        const Vector next =
            lanes.sub(Lanes::load(a.data + (a.rows - 1 - i) * a.stride + column, count), known);
        Lanes::put(found + i * width, next);
        lanes.store(quotient.data + (size - 1 - i) * quotient.stride + column, next, count);
      }
    }
  }

 private:
  /// scale a + (linear x + constant) x^(gap - 1) b lacks the top two coefficients of a, or one for no gap.
  struct Step {
    Vector scale;
    Vector linear;
    Vector constant;
  };

  MODLIFT_LANE static Step plan(const Lanes& lanes, std::size_t gap, const Vector& a_lead,
                                const Vector& a_next, const Vector& b_lead, const Vector& b_next) noexcept {
    const Vector negated = lanes.opposite(b_lead);
    if (gap == 0) return {negated, a_lead, Vector{}};
    return {lanes.cross({b_lead}, {b_lead}), lanes.cross({a_lead}, {negated}),
            lanes.cross({a_lead, a_next}, {b_next, negated})};
  }

  /// Goes from the top down, since the next step waits for the top alone. `next` is a coefficient's length.
  MODLIFT_LANE static void combine(const Lanes& lanes, const Step& step, Residue<>* a, const Residue<>* b,
                                   std::size_t next, std::size_t begin, std::size_t end) noexcept {
    for (std::size_t i = (end + width - 1) / width * width; i > begin;) {
      i -= width;
      Lanes::put(a + i, lanes.cross({Lanes::get(a + i), Lanes::get(b + i), Lanes::get(b + i + next)},
                                    {step.scale, step.linear, step.constant}));
    }
  }

  template <bool ToWorking>
  MODLIFT_LANE static void convert(const Lanes& lanes, const EuclidRow& row) noexcept {
    if constexpr (Lanes::converts) {
      const std::size_t sizes[] = {row.size, row.cofactor_size, row.cofactor_size};
      Residue<>* const arrays[] = {row.remainder, row.cofactors[0], row.cofactors[1]};
      for (std::size_t k = 0; k < 3; ++k) {
        for (Residue<>* at = arrays[k]; at < arrays[k] + sizes[k]; at += width) {
          ToWorking ? Lanes::put(at, Lanes::load(at)) : lanes.store(at, Lanes::get(at));
        }
      }
    }
  }

  /// Copies a vector of columns to `work`, after a zero.
  MODLIFT_LANE static EuclidRow gather(Residue<>* work, MatrixView<const Residue<>> from) noexcept {
    Lanes::put(work, Vector{});
    for (std::size_t i = 0; i < from.rows; ++i) {
      Lanes::put(work + (i + 1) * width, Lanes::load(from.data + i * from.stride, from.columns));
    }
    return {work + width, from.rows};
  }

  MODLIFT_LANE static Vector from_top(const EuclidRow& row, std::size_t place) noexcept {
    return Lanes::get(row.remainder + row.size * width - place * width);
  }
};
