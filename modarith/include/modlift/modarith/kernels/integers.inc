// The residues of integers, of one word or several.

template <class Lanes>
struct IntegerKernels {
  using Vector = typename Lanes::Vector;
  using Sum = typename Lanes::Sum;
  static constexpr std::size_t width = Lanes::width;

  /// Flipping the sign bit of a word adds 2^63 to it, and leaves it unsigned.
  MODLIFT_KERNEL static void reduce_words(const Montgomery<>& ring, Residue<>* out,
                                          std::span<const std::int64_t> words) noexcept {
    constexpr std::uint64_t sign = std::uint64_t{1} << 63;
    const Lanes lanes{ring};
    const Residue<> radix = ring.from(ring.one().raw());
    const auto low = lanes.prepare(Lanes::broadcast(radix));
    const auto high = lanes.prepare(Lanes::broadcast(ring.mul(radix, ring.from(std::uint64_t{1} << 32))));
    const Vector offset = Lanes::broadcast(ring.from(sign));
    ArrayKernels<Lanes>::fill(lanes, out, words.size(), [&](std::size_t i, std::size_t count) MODLIFT_LANE {
      Vector halves[2];
      Lanes::load_halves(halves, words.data() + i, count, sign);
      return lanes.sub(lanes.add(lanes.mul(halves[0], low), lanes.mul(halves[1], high)), offset);
    });
  }

  /// out[i] is the sum of the halves of the words of numbers[i], taken as stored words, times `places`: one
  /// row for the low halves and one for the high. Each further run of as many words counts `step` times more.
  /// Needs: whole vectors of places, and at most `sum_capacity` / 2 in a row.
  MODLIFT_KERNEL static void reduce_integers(const Montgomery<>& ring, Residue<>* out,
                                             std::span<const WordArray> numbers,
                                             MatrixView<const Residue<>> places, Residue<> step) noexcept {
    constexpr std::size_t ahead = WordArray::ahead;
    const Lanes lanes{ring};
    for (std::size_t i = 0; i < std::min(ahead, numbers.size()); ++i) numbers[i].prefetch();
    for (std::size_t first = 0; first < numbers.size(); first += width) {
      const std::span<const WordArray> group =
          numbers.subspan(first, std::min(width, numbers.size() - first));
      std::size_t longest = 0;
      for (const WordArray& number : group) longest = std::max(longest, number.size);
      for (std::size_t j = first + ahead; j < std::min(first + ahead + width, numbers.size()); ++j)
        numbers[j].prefetch();
      std::size_t begin = longest <= places.columns ? 0 : (longest - 1) / places.columns * places.columns;
      Vector total = reduce_run(lanes, group, begin, longest, places);
      for (; begin != 0; begin -= places.columns) {
        total = lanes.add(lanes.mul(total, Lanes::broadcast(step)),
                          reduce_run(lanes, group, begin - places.columns, begin, places));
      }
      lanes.store(out + first, total, group.size());
    }
  }

 private:
  /// The sums over the words from `begin` to `end`, with a number in each lane.
  MODLIFT_LANE static Vector reduce_run(const Lanes& lanes, std::span<const WordArray> group,
                                        std::size_t begin, std::size_t end,
                                        MatrixView<const Residue<>> places) noexcept {
    Sum sums[width];
    for (std::size_t j = 0; j < width; ++j) {
      const WordArray number = j < group.size() ? group[j] : WordArray{};
      Sum sum{};
      for (std::size_t i = begin; i < end; i += width) {
        Vector halves[2] = {};
        if (i < number.size)
          Lanes::load_halves(halves, static_cast<const char*>(number.words) + 8 * i, number.size - i);
        Lanes::accumulate(sum, halves[0], Lanes::load(places.data + (i - begin)));
        Lanes::accumulate(sum, halves[1], Lanes::load(places.data + places.stride + (i - begin)));
      }
      sums[j] = sum;
    }
    return lanes.reduce(Lanes::fold(sums), (end - begin + width - 1) / width * 2 * width);
  }
};
