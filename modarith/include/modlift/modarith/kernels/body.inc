// The kernels, written once. Each instruction set includes this in its own namespace, after defining
// MODLIFT_KERNEL as its target attribute, and a class Lanes with:
//
//   width, Vector   residues side by side; load and store take a count for a partial vector
//   Sum             unreduced products, which `accumulate` adds to and `reduce` finishes
//   tile            how many Sums fit in the registers
//
// ../kernels.hpp states what each kernel computes.

// NOLINTBEGIN(modernize-avoid-c-arrays): a vector type loses its attributes as a template argument.
struct Kernels {
  using Vector = Lanes::Vector;
  using Sum = Lanes::Sum;
  static constexpr std::size_t width = Lanes::width;
  /// A Sum holds this many products of 52-bit parts without overflowing a signed lane.
  static constexpr std::size_t sum_capacity = 1024;

  MODLIFT_KERNEL static Residue<> dot(const Montgomery<>& ring, const Residue<>* x, const Residue<>* y,
                                      std::size_t size) noexcept {
    const Lanes lanes{ring};
    Vector total{};
    for (std::size_t i = 0; i < size;) {
      Sum sum{};
      for (std::size_t taken = 0; taken < sum_capacity && i < size; ++taken, i += width) {
        Lanes::accumulate(sum, Lanes::load(x + i, size - i), Lanes::load(y + i, size - i));
      }
      total = lanes.add(total, lanes.reduce(sum));
    }
    Residue<> parts[width];
    Lanes::store(parts, total);
    Residue<> result;
    for (const Residue<> part : parts) result = ring.add(result, part);
    return result;
  }

  MODLIFT_KERNEL static void multiply_add(const Montgomery<>& ring, Residue<>* y, Residue<> a,
                                          const Residue<>* x, std::size_t size) noexcept {
    const Lanes lanes{ring};
    const Vector factor = Lanes::broadcast(a);
    for (std::size_t i = 0; i < size; i += width) {
      const Vector product = lanes.mul(Lanes::load(x + i, size - i), factor);
      Lanes::store(y + i, lanes.add(Lanes::load(y + i, size - i), product), size - i);
    }
  }

  MODLIFT_KERNEL static void scale(const Montgomery<>& ring, Residue<>* y, Residue<> a, const Residue<>* x,
                                   std::size_t size) noexcept {
    const Lanes lanes{ring};
    const Vector factor = Lanes::broadcast(a);
    for (std::size_t i = 0; i < size; i += width) {
      Lanes::store(y + i, lanes.mul(Lanes::load(x + i, size - i), factor), size - i);
    }
  }

  MODLIFT_KERNEL static void multiply_pointwise(const Montgomery<>& ring, Residue<>* y, const Residue<>* x,
                                                std::size_t size) noexcept {
    const Lanes lanes{ring};
    for (std::size_t i = 0; i < size; i += width) {
      Lanes::store(y + i, lanes.mul(Lanes::load(y + i, size - i), Lanes::load(x + i, size - i)), size - i);
    }
  }

  MODLIFT_KERNEL static void add_combination(const Montgomery<>& ring, Residue<>* y, std::size_t size,
                                             const Residue<>* weights, std::size_t count,
                                             const Residue<>* rows, std::ptrdiff_t stride) noexcept {
    const Lanes lanes{ring};
    for (std::size_t i = 0; i < size; i += width) {
      Vector total = Lanes::load(y + i, size - i);
      for (std::size_t k = 0; k < count;) {
        Sum sum{};
        for (std::size_t taken = 0; taken < sum_capacity && k < count; ++taken, ++k) {
          const Residue<>* row = rows + static_cast<std::ptrdiff_t>(k) * stride;
          Lanes::accumulate(sum, Lanes::broadcast(weights[k]), Lanes::load(row + i, size - i));
        }
        total = lanes.add(total, lanes.reduce(sum));
      }
      Lanes::store(y + i, total, size - i);
    }
  }

  /// Point a * width + b of a term is its giant step value * ratio^(a * width) times its baby step
  /// ratio^b. So the sums are a matrix product, which needs no reduction for each term and point.
  /// Needs: `points` is a multiple of the width.
  MODLIFT_KERNEL static void evaluate_geometric(const Montgomery<>& ring, Residue<>* sums, std::size_t points,
                                                Residue<>* values, const Residue<>* ratios,
                                                std::size_t terms) noexcept {
    const Lanes lanes{ring};
    Block block;
    for (std::size_t first = 0; first < terms; first += Block::capacity) {
      block.size = terms - first < Block::capacity ? terms - first : Block::capacity;
      take_baby_steps(lanes, Lanes::broadcast(ring.one()), block, ratios + first);
      std::size_t point = 0;
      for (; point + Lanes::tile * width <= points; point += Lanes::tile * width) {
        take_giant_steps<Lanes::tile>(lanes, block, values + first, sums + point);
      }
      for (; point < points; point += width) take_giant_steps<1>(lanes, block, values + first, sums + point);
    }
  }

 private:
  struct Block {
    static constexpr std::size_t capacity = 16 * width;  // Its steps stay in the first-level cache.
    std::size_t size;
    Vector baby_steps[capacity];            // One term's, side by side.
    Vector giant_ratios[capacity / width];  // ratio^width, with terms side by side.
  };

  MODLIFT_KERNEL static void take_baby_steps(const Lanes& lanes, const Vector& one, Block& block,
                                             const Residue<>* ratios) noexcept {
    for (std::size_t i = 0; i < block.size; i += width) {
      Vector* powers = block.baby_steps + i;
      powers[0] = one;
      powers[1] = Lanes::load(ratios + i, block.size - i);
#pragma GCC unroll 8
      for (std::size_t b = 2; b < width; ++b) powers[b] = lanes.mul(powers[b / 2], powers[b - b / 2]);
      block.giant_ratios[i / width] = lanes.mul(powers[width / 2], powers[width / 2]);
      Lanes::transpose(powers);
    }
  }

  template <std::size_t Steps>
  MODLIFT_KERNEL static void take_giant_steps(const Lanes& lanes, const Block& block, Residue<>* values,
                                              Residue<>* sums) noexcept {
    Residue<> giant_steps[Steps][Block::capacity];
    for (auto& step : giant_steps) {
      for (std::size_t i = 0; i < block.size; i += width) {
        const Vector value = Lanes::load(values + i, block.size - i);
        Lanes::store(step + i, value);
        Lanes::store(values + i, lanes.mul(value, block.giant_ratios[i / width]), block.size - i);
      }
    }
    Sum totals[Steps] = {};
    for (std::size_t i = 0; i < block.size; ++i) {
#pragma GCC unroll 8
      for (std::size_t a = 0; a < Steps; ++a) {
        Lanes::accumulate(totals[a], Lanes::broadcast(giant_steps[a][i]), block.baby_steps[i]);
      }
    }
#pragma GCC unroll 8
    for (std::size_t a = 0; a < Steps; ++a) {
      Lanes::store(sums + a * width, lanes.add(Lanes::load(sums + a * width), lanes.reduce(totals[a])));
    }
  }
};
// NOLINTEND(modernize-avoid-c-arrays)
