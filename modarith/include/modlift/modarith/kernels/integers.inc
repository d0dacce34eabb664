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
  /// row for the low halves and one for the high. Needs: at most `sum_capacity` / 2 words, and whole vectors
  /// of places.
  MODLIFT_KERNEL static void reduce_integers(const Montgomery<>& ring, Residue<>* out,
                                             std::span<const WordArray> numbers,
                                             MatrixView<const Residue<>> places) noexcept {
    constexpr std::size_t ahead = WordArray::ahead;
    const Lanes lanes{ring};
    for (std::size_t i = 0; i < std::min(ahead, numbers.size()); ++i) numbers[i].prefetch();
    for (std::size_t first = 0; first < numbers.size(); first += width) {
      const std::span<const WordArray> group =
          numbers.subspan(first, std::min(width, numbers.size() - first));
      std::size_t longest = 0;
      for (const WordArray& number : group) longest = std::max(longest, number.size);
      Sum sums[width];
      for (std::size_t j = 0; j < width; ++j) {
        if (first + j + ahead < numbers.size()) numbers[first + j + ahead].prefetch();
        const WordArray number = j < group.size() ? group[j] : WordArray{};
        Sum sum{};
        for (std::size_t i = 0; i < longest; i += width) {
          Vector halves[2] = {};
          if (i < number.size)
            Lanes::load_halves(halves, static_cast<const char*>(number.words) + 8 * i, number.size - i);
          Lanes::accumulate(sum, halves[0], Lanes::load(places.data + i));
          Lanes::accumulate(sum, halves[1], Lanes::load(places.data + places.stride + i));
        }
        sums[j] = sum;
      }
      lanes.store(out + first, lanes.reduce(Lanes::fold(sums), (longest + width - 1) / width * 2 * width),
                  group.size());
    }
  }
};
