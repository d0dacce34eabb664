// Evaluation along a geometric sequence, with a term in each lane.

template <class Lanes>
class GeometricKernels {
  using Arrays = ArrayKernels<Lanes>;
  using Vector = typename Lanes::Vector;
  using Factor = typename Lanes::Factor;
  using Sum = typename Lanes::Sum;
  static constexpr std::size_t width = Lanes::width;

 public:
  static void evaluate_geometric(const Montgomery<>& ring, Residue<>* sums, std::size_t points,
                                 Residue<>* values, const Residue<>* ratios, std::size_t terms) noexcept {
    const std::size_t blocked = points < 2 * babies ? 0 : points / babies * babies;
    for (std::size_t first = 0; blocked != 0 && first < terms; first += block_terms) {
      take_giant_steps(ring, sums, blocked, values + first, ratios + first,
                       std::min(block_terms, terms - first));
    }
    if (blocked < points) take_single_steps(ring, sums + blocked, points - blocked, values, ratios, terms);
  }

 private:
  static constexpr std::size_t babies = widest_vector;
  static constexpr std::size_t block_terms = 192;  // Their steps stay in the first-level cache.

  /// Two vectors of terms.
  struct Pair {
    Vector baby[babies][2];  // ratio^b
    Vector value[2];
    Factor giant[2];  // ratio^babies
  };

  /// A product for each term and point. Needs: fewer than 2 * `babies` points.
  MODLIFT_KERNEL static void take_single_steps(const Montgomery<>& ring, Residue<>* sums, std::size_t points,
                                               Residue<>* values, const Residue<>* ratios,
                                               std::size_t terms) noexcept {
    const Lanes lanes{ring};
    Vector totals[2 * babies];
    for (std::size_t j = 0; j < whole_vectors(points); ++j) totals[j] = Vector{};
    std::size_t i = 0;
    for (; i + (Lanes::sums - 1) * width < terms; i += Lanes::sums * width) {
      step_vectors<Lanes::sums>(lanes, totals, points, values + i, ratios + i, terms - i);
    }
    for (; i < terms; i += 2 * width)
      step_vectors<2>(lanes, totals, points, values + i, ratios + i, terms - i);
    for (std::size_t j = 0; j < points; j += width) {
      Lanes::transpose(totals + j);
      lanes.store(sums + j, lanes.add(Lanes::load(sums + j, points - j), total<width>(lanes, totals + j)),
                  points - j);
    }
  }

  template <std::size_t Count>
  MODLIFT_LANE static Vector total(const Lanes& lanes, const Vector* vectors) noexcept {
    if constexpr (Count == 1) {
      return vectors[0];
    } else {
      return lanes.add(total<Count / 2>(lanes, vectors), total<Count / 2>(lanes, vectors + Count / 2));
    }
  }

  template <std::size_t Count>
  MODLIFT_LANE static void step_vectors(const Lanes& lanes, Vector* totals, std::size_t points,
                                        Residue<>* values, const Residue<>* ratios,
                                        std::size_t terms) noexcept {
    Vector value[Count];
    Factor ratio[Count];
#pragma GCC unroll 8
    for (std::size_t c = 0; c < Count; ++c) {
      value[c] = Arrays::load_or_zero(values, c * width, terms);
      ratio[c] = lanes.prepare(Arrays::load_or_zero(ratios, c * width, terms));
    }
    for (std::size_t j = 0; j < points; ++j) {
      totals[j] = lanes.add(totals[j], total<Count>(lanes, value));
#pragma GCC unroll 8
      for (std::size_t c = 0; c < Count; ++c) value[c] = lanes.mul(value[c], ratio[c]);
    }
#pragma GCC unroll 8
    for (std::size_t c = 0; c < Count; ++c) {
      if (c * width < terms) lanes.store(values + c * width, value[c], terms - c * width);
    }
  }

  /// Point a * babies + b of a term is its giant step g = value * ratio^(a * babies) times its baby step
  /// r = ratio^b, so the sums need no reduction for each term and point. Winograd's identity then serves two
  /// terms with one product: g r + g' r' = (g + r')(g' + r) - g g' - r r', where g g' is the same for every
  /// b, and r r' for every a.
  MODLIFT_KERNEL static void take_giant_steps(const Montgomery<>& ring, Residue<>* sums, std::size_t points,
                                              Residue<>* values, const Residue<>* ratios,
                                              std::size_t terms) noexcept {
    const Lanes lanes{ring};
    Pair block[block_terms / (2 * width)];
    const std::size_t pairs = (terms + 2 * width - 1) / (2 * width);
    take_baby_steps(lanes, Lanes::broadcast(ring.one()), block, pairs, ratios, terms);
    Sum totals[babies] = {};
    Sum giant_excess{};
    for (std::size_t i = 0; i < pairs; ++i) {
      Pair& pair = block[i];
      pair.value[0] = Arrays::load_or_zero(values, 2 * i * width, terms);
      pair.value[1] = Arrays::load_or_zero(values, (2 * i + 1) * width, terms);
      subtract_excess(lanes, giant_excess, pair.value);
#pragma GCC unroll 8
      for (std::size_t b = 0; b < babies; ++b) subtract_excess(lanes, totals[b], pair.baby[b]);
    }
    Sum baby_excess[babies / width];
#pragma GCC unroll 8
    for (std::size_t j = 0; j < babies / width; ++j) baby_excess[j] = Lanes::fold(totals + j * width);

    for (std::size_t point = 0; point < points; point += babies) {
      constexpr std::size_t group = std::max(Lanes::sums, width);
      for (std::size_t first = 0; first < babies; first += group) {
        Sum products[group];
        multiply_steps<group>(lanes, products, giant_excess, block, pairs, first);
#pragma GCC unroll 8
        for (std::size_t j = 0; j < group; j += width) {
          Sum sum = Lanes::fold(products + j);
          Lanes::merge(sum, baby_excess[(first + j) / width]);
          Residue<>* to = sums + point + first + j;
          lanes.store(to,
                      lanes.add(Lanes::load(to), lanes.reduce(sum, (Lanes::joins ? 3 : 2) * pairs * width)));
        }
      }
      giant_excess = Sum{};
      for (Pair* pair = block; pair != block + pairs; ++pair) {
        pair->value[0] = lanes.mul(pair->value[0], pair->giant[0]);
        pair->value[1] = lanes.mul(pair->value[1], pair->giant[1]);
        subtract_excess(lanes, giant_excess, pair->value);
      }
    }
    for (std::size_t i = 0; i * width < terms; ++i) {
      lanes.store(values + i * width, block[i / 2].value[i % 2], terms - i * width);
    }
  }

  /// Doubles the known powers in three passes, so that the products of a pass are independent.
  MODLIFT_LANE static void take_baby_steps(const Lanes& lanes, const Vector& one, Pair* block,
                                           std::size_t pairs, const Residue<>* ratios,
                                           std::size_t terms) noexcept {
    for (std::size_t i = 0; i < 2 * pairs; ++i) {
      auto& baby = block[i / 2].baby;
      const Vector ratio = Arrays::load_or_zero(ratios, i * width, terms);
      baby[0][i % 2] = one;
      baby[1][i % 2] = ratio;
      baby[2][i % 2] = lanes.mul(ratio, ratio);
    }
    for (std::size_t i = 0; i < 2 * pairs; ++i) {
      auto& baby = block[i / 2].baby;
      const Factor square = lanes.prepare(baby[2][i % 2]);
      baby[3][i % 2] = lanes.mul(baby[1][i % 2], square);
      baby[4][i % 2] = lanes.mul(baby[2][i % 2], square);
    }
    for (std::size_t i = 0; i < 2 * pairs; ++i) {
      auto& baby = block[i / 2].baby;
      const Factor fourth = lanes.prepare(baby[4][i % 2]);
#pragma GCC unroll 4
      for (std::size_t b = 1; b < 4; ++b) baby[4 + b][i % 2] = lanes.mul(baby[b][i % 2], fourth);
      block[i / 2].giant[i % 2] = lanes.prepare(lanes.mul(baby[4][i % 2], fourth));
    }
  }

  MODLIFT_LANE static void subtract_excess(const Lanes& lanes, Sum& sum, const Vector* steps) noexcept {
    if constexpr (Lanes::joins) Lanes::accumulate(sum, lanes.opposite(steps[0]), steps[1]);
  }

  /// The sums for `Count` baby steps, from `first` on.
  template <std::size_t Count>
  MODLIFT_LANE static void multiply_steps(const Lanes& lanes, Sum* products, const Sum& start,
                                          const Pair* block, std::size_t pairs, std::size_t first) noexcept {
#pragma GCC unroll 8
    for (std::size_t b = 0; b < Count; ++b) products[b] = start;
    for (const Pair* pair = block; pair != block + pairs; ++pair) {
#pragma GCC unroll 8
      for (std::size_t b = 0; b < Count; ++b) {
        const Vector* baby = pair->baby[first + b];
        if constexpr (Lanes::joins) {
          Lanes::accumulate(products[b], lanes.join(pair->value[0], baby[1]),
                            lanes.join(pair->value[1], baby[0]));
        } else {
          Lanes::accumulate(products[b], pair->value[0], baby[0]);
          Lanes::accumulate(products[b], pair->value[1], baby[1]);
        }
      }
    }
  }
};
