// Loops over the rows of a lattice, for vectors of `width` lanes. row_loops.hpp states what each computes.

using Words = std::int64_t __attribute__((vector_size(8 * width)));
using Reals = double __attribute__((vector_size(8 * width)));

template <class Vector>
MODLIFT_LANE inline void load(Vector& lanes, const void* from) noexcept {
  std::memcpy(&lanes, from, sizeof lanes);
}

MODLIFT_TARGET inline std::uint64_t subtract_words(std::int64_t* y, std::int64_t times, const std::int64_t* x,
                                                   std::size_t size) noexcept {
  Words seen{};
  std::size_t i = 0;
  // Narrower vectors have no product of words, but most multiples are 1 or -1.
  const bool is_unit = times == 1 || times == -1;
  const std::int64_t flip = times >> 63;
  for (; (is_unit || width > 2) && i + width <= size; i += width) {
    Words source;
    Words target;
    load(source, x + i);
    load(target, y + i);
    target -= width < 8 && is_unit ? (source ^ flip) - flip : source * times;
    seen |= target ^ target >> 63;
    std::memcpy(y + i, &target, sizeof target);
  }
  std::int64_t all = 0;
  for (std::size_t lane = 0; lane < width; ++lane) all |= seen[lane];
  for (; i < size; ++i) {
    y[i] -= times * x[i];
    all |= y[i] ^ y[i] >> 63;
  }
  return static_cast<std::uint64_t>(all);
}

MODLIFT_TARGET inline void subtract_reals(double* y, double times, const double* x,
                                          std::size_t size) noexcept {
  std::size_t i = 0;
  for (; i + width <= size; i += width) {
    Reals source;
    Reals target;
    load(source, x + i);
    load(target, y + i);
    target -= source * times;
    std::memcpy(y + i, &target, sizeof target);
  }
  for (; i < size; ++i) y[i] -= times * x[i];
}

MODLIFT_TARGET inline double dot(const double* x, const double* y, std::size_t size) noexcept {
  Reals sum{};
  Reals other{};
  std::size_t i = 0;
  for (; i + width <= size; i += width) {
    Reals left;
    Reals right;
    load(left, x + i);
    load(right, y + i);
    const Reals next = other + left * right;  // Two sums in turn halve the wait for an addition.
    other = sum;
    sum = next;
  }
  sum += other;
  double total = 0;
  for (std::size_t lane = 0; lane < width; ++lane) total += sum[lane];
  for (; i < size; ++i) total += x[i] * y[i];
  return total;
}

inline constexpr RowLoops loops{subtract_words, subtract_reals, dot};
