// The kernels for a Galois field. Its products are too costly to gain from tiles, so all the loops are sums
// of products in one shape, and only that shape and Euclid's algorithm are compiled for each form.
#pragma once

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <modlift/modarith/kernels/galois_lanes.hpp>
#include <modlift/modarith/kernels/matrix_view.hpp>

namespace modlift::detail {

template <class R>
concept HasGaloisKernels = !small_code && std::derived_from<R, GaloisWords>;

/// Each is the kernel of the same name for a Montgomery ring. It is a template only so that a file which
/// uses no Galois field compiles none of them.
template <class Field = GaloisWords>
class GaloisLoops {
 public:
  static Residue<> dot(const Field& field, const Residue<>* x, const Residue<>* y,
                       std::size_t size) noexcept {
    std::array<Residue<>, widest_vector> lanes{};
    const std::size_t whole = size / widest_vector;
    run(field, {lanes.data(), widest_vector, x, y, true, false, whole, widest_vector, widest_vector});
    const std::size_t done = whole * widest_vector;
    run(field, {lanes.data(), size - done, x + done, y + done, true, false});
    for (std::size_t i = widest_vector - 1; i > 0; --i)
      lanes[(i - 1) / 2] = field.add(lanes[(i - 1) / 2], lanes[i]);
    return lanes[0];
  }

  static void multiply_add(const Field& field, Residue<>* y, Residue<> a, const Residue<>* x,
                           std::size_t size) noexcept {
    run(field, {y, size, &a, x, true, true});
  }

  static void scale(const Field& field, Residue<>* y, Residue<> a, const Residue<>* x,
                    std::size_t size) noexcept {
    run(field, {y, size, &a, x, false, true});
  }

  template <bool Subtract>
  static void add_pointwise(const Field& field, Residue<>* y, const Residue<>* x, std::size_t size) noexcept {
    multiply_add(field, y, Subtract ? field.neg(field.one()) : field.one(), x, size);
  }

  template <bool Add>
  static void multiply_pointwise(const Field& field, Residue<>* z, const Residue<>* x, const Residue<>* y,
                                 std::size_t size) noexcept {
    run(field, {z, size, x, y, Add, false});
  }

  static void add_combination(const Field& field, Residue<>* y, std::size_t size, const Residue<>* weights,
                              std::size_t count, const Residue<>* rows, std::ptrdiff_t stride) noexcept {
    run(field, {y, size, weights, rows, true, true, count, 1, stride});
  }

  static void add_matrix_product(const Field& field, MatrixView<Residue<>> c, MatrixView<const Residue<>> a,
                                 MatrixView<const Residue<>> b) noexcept {
    for (std::size_t i = 0; i < c.rows; ++i) {
      add_combination(field, c.row(i).data(), c.columns, a.row(i).data(), a.columns, b.data,
                      static_cast<std::ptrdiff_t>(b.stride));
    }
  }

  /// Each run of the output meets a run of `a` and a window of `b`, which is copied between zeros.
  static void add_convolution(const Field& field, Residue<>* out, std::size_t first, std::size_t count,
                              const Residue<>* a, std::size_t a_size, const Residue<>* b,
                              std::size_t b_size) noexcept {
    constexpr std::size_t length = 32;
    std::array<Residue<>, 2 * length> window;
    for (std::size_t from = first; from < first + count; from += length) {
      const std::size_t size = std::min(length, first + count - from);
      const std::size_t end = std::min(a_size, from + size);
      for (std::size_t k = from + 1 - std::min(from + 1, b_size); k < end; k += length) {
        const std::size_t depth = std::min(length, end - k);
        // Below the start of `b`, the index wraps around to beyond its end.
        for (std::size_t i = 0, at = from - k - (depth - 1); i + 1 < size + depth; ++i, ++at)
          window[i] = at < b_size ? b[at] : Residue<>{};
        add_combination(field, out + (from - first), size, a + k, depth, &window[depth - 1], -1);
      }
    }
  }

  static void add_reversed_products(const Field& field, Residue<>* z, std::size_t size, const Residue<>* x,
                                    const Residue<>* y, std::size_t rows) noexcept {
    if (rows == 0) return;
    const auto stride = static_cast<std::ptrdiff_t>(size);
    run(field, {z, size, x, y + (rows - 1) * size, true, false, rows, stride, -stride});
  }

  /// By baby and giant steps: the sums at a vector of points are a combination of the terms' first powers.
  static void evaluate_geometric(const Field& field, Residue<>* sums, std::size_t count, Residue<>* values,
                                 const Residue<>* ratios, std::size_t terms) noexcept {
    constexpr std::size_t block = 64;
    constexpr std::size_t steps = widest_vector;
    std::array<Residue<>, (steps + 1) * block> by_power;
    std::array<Residue<>, steps * block> by_term;
    for (std::size_t first = 0; first < terms; first += block) {
      const std::size_t size = std::min(block, terms - first);
      const auto powers = [&](std::size_t exponent) { return &by_power[exponent * size]; };
      std::fill_n(powers(0), size, field.one());
      std::copy_n(ratios + first, size, powers(1));
      for (std::size_t known = 1; known < std::min(steps, count); known *= 2) {
        for (std::size_t k = 1; k <= known; ++k)
          multiply_pointwise<false>(field, powers(known + k), powers(known), powers(k), size);
      }
      for (std::size_t i = 0; i < size; ++i) {
        for (std::size_t k = 0; k < steps; ++k) by_term[i * steps + k] = powers(k)[i];
      }
      for (std::size_t point = 0; point < count; point += steps) {
        const std::size_t points = std::min(steps, count - point);
        add_combination(field, sums + point, points, values + first, size, by_term.data(), steps);
        multiply_pointwise<false>(field, values + first, values + first, powers(points), size);
      }
    }
  }

  static void reduce_rows(const Field& field, EuclidRow& first, EuclidRow& second, std::size_t stop,
                          std::size_t padding) noexcept {
    dispatch_lanes(field, [&](auto on) { on.reduce_rows(field, first, second, stop, padding); });
  }

  static void gcd_by_lane(const Field& field, MatrixView<const Residue<>> a, MatrixView<const Residue<>> b,
                          MatrixView<Residue<>> gcd, std::size_t* sizes, Residue<>* work) noexcept {
    dispatch_lanes(field, [&](auto on) { on.gcd_by_lane(field, a, b, gcd, sizes, work); });
  }

  static void divide_by_lane(const Field& field, MatrixView<Residue<>> quotient,
                             MatrixView<const Residue<>> a, MatrixView<const Residue<>> monic,
                             Residue<>* work) noexcept {
    dispatch_lanes(field, [&](auto on) { on.divide_by_lane(field, quotient, a, monic, work); });
  }

 private:
  /// Takes any count, but needs `adds` for one that is not 1.
  [[gnu::noinline]] static void run(const Field& field, ProductSums job) noexcept {
    for (std::size_t left = job.count; left != 0;) {
      job.count = std::min(left, sum_capacity);
      dispatch_lanes(field, [&](auto on) { on.sum_products(field, job); });
      if ((left -= job.count) == 0) return;
      job.x += static_cast<std::ptrdiff_t>(sum_capacity) * job.x_stride;
      job.y += static_cast<std::ptrdiff_t>(sum_capacity) * job.y_stride;
    }
  }
};

template <std::derived_from<GaloisWords> Field, class Call>
auto dispatch(const Field& /*field*/, Call call) noexcept {
  return call(GaloisLoops<>{});
}

}  // namespace modlift::detail
