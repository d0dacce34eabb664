// Loops over arrays of ring elements. They serve any ring. For a 64-bit Montgomery ring or a Galois field
// they run on the vector unit that the ring's `kernel()` names.
#pragma once

#include <algorithm>
#include <cstddef>
#include <modlift/modarith/kernels/dispatch.hpp>
#include <modlift/modarith/kernels/galois_loops.hpp>
#include <modlift/modarith/kernels/matrix_view.hpp>
#include <modlift/modarith/words/montgomery.hpp>
#include <modlift/modarith/words/ring_concepts.hpp>
#include <span>
#include <utility>

namespace modlift {

template <class R>
using Elements = std::span<Element<R>>;
template <class R>
using ConstElements = std::span<const Element<R>>;
using Residues = std::span<Residue<>>;
using ConstResidues = std::span<const Residue<>>;

namespace detail {

template <class R>
concept HasLoopKernels = HasKernels<R> || HasGaloisKernels<R>;

/// Below this length a plain loop is faster than setting up the lanes.
inline constexpr std::size_t shortest_vector_loop = 4;

/// z[i] = the sum over `pairs` of x[i] y[i], each in the pair's row. Rows lie `stride` apart.
/// Needs: at least one pair, `z` apart from the rows, and its length a multiple of 32.
inline void sum_row_products(const Montgomery<>& ring, Residues z, const Residue<>* x, const Residue<>* y,
                             std::size_t stride, std::span<const RowPair> pairs) noexcept {
  dispatch(ring, [&](auto on) { on.sum_row_products(ring, z.data(), z.size(), x, y, stride, pairs); });
}

}  // namespace detail

/// The sum of x[i] y[i]. Needs: `y` at least as long as `x`.
template <Ring R>
[[nodiscard]] Element<R> dot(const R& ring, ConstElements<R> x, ConstElements<R> y) {
  MODLIFT_EXPECTS(y.size() >= x.size());
  if constexpr (detail::HasLoopKernels<R>) {
    if (x.size() >= detail::shortest_vector_loop) {
      return detail::dispatch(ring, [&](auto on) { return on.dot(ring, x.data(), y.data(), x.size()); });
    }
  }
  Element<R> sum{};
  for (std::size_t i = 0; i < x.size(); ++i) sum = ring.add(sum, ring.mul(x[i], y[i]));
  return sum;
}

/// y[i] += a x[i], for each i of `x`. Needs: the arrays start together or do not overlap.
template <Ring R>
void multiply_add(const R& ring, Elements<R> y, Element<R> a, ConstElements<R> x) {
  MODLIFT_EXPECTS(y.size() >= x.size());
  if constexpr (detail::HasLoopKernels<R>) {
    if (x.size() >= detail::shortest_vector_loop) {
      return detail::dispatch(ring, [&](auto on) { on.multiply_add(ring, y.data(), a, x.data(), x.size()); });
    }
  }
  for (std::size_t i = 0; i < x.size(); ++i) y[i] = ring.add(y[i], ring.mul(x[i], a));
}

/// y[i] = a x[i], for each i of `x`. Needs: the arrays start together or do not overlap.
template <Ring R>
void scale(const R& ring, Elements<R> y, Element<R> a, ConstElements<R> x) {
  MODLIFT_EXPECTS(y.size() >= x.size());
  if constexpr (detail::HasLoopKernels<R>) {
    if (x.size() >= detail::shortest_vector_loop) {
      return detail::dispatch(ring, [&](auto on) { on.scale(ring, y.data(), a, x.data(), x.size()); });
    }
  }
  for (std::size_t i = 0; i < x.size(); ++i) y[i] = ring.mul(x[i], a);
}

/// out[i] = first ratio^i.
template <Ring R>
void fill_powers(const R& ring, Elements<R> out, Element<R> first, Element<R> ratio) {
  if (!out.empty()) out[0] = first;
  for (std::size_t known = 1; known < out.size(); known *= 2, ratio = ring.mul(ratio, ratio)) {
    scale(ring, out.subspan(known), ratio, out.first(std::min(known, out.size() - known)));
  }
}

/// y[i] += x[i], for each i of `x`. Needs: the arrays start together or do not overlap.
template <Ring R>
void add_pointwise(const R& ring, Elements<R> y, ConstElements<R> x) {
  MODLIFT_EXPECTS(y.size() >= x.size());
  if constexpr (detail::HasLoopKernels<R>) {
    if (x.size() >= detail::shortest_vector_loop) {
      return detail::dispatch(
          ring, [&](auto on) { on.template add_pointwise<false>(ring, y.data(), x.data(), x.size()); });
    }
  }
  for (std::size_t i = 0; i < x.size(); ++i) y[i] = ring.add(y[i], x[i]);
}

/// y[i] -= x[i], for each i of `x`. Needs: the arrays start together or do not overlap.
template <Ring R>
void subtract_pointwise(const R& ring, Elements<R> y, ConstElements<R> x) {
  MODLIFT_EXPECTS(y.size() >= x.size());
  if constexpr (detail::HasLoopKernels<R>) {
    if (x.size() >= detail::shortest_vector_loop) {
      return detail::dispatch(
          ring, [&](auto on) { on.template add_pointwise<true>(ring, y.data(), x.data(), x.size()); });
    }
  }
  for (std::size_t i = 0; i < x.size(); ++i) y[i] = ring.sub(y[i], x[i]);
}

/// z[i] = x[i] y[i], for each i of `x`. Needs: the arrays start together or do not overlap.
template <Ring R>
void multiply_pointwise(const R& ring, Elements<R> z, ConstElements<R> x, ConstElements<R> y) {
  MODLIFT_EXPECTS(z.size() >= x.size() && y.size() >= x.size());
  if constexpr (detail::HasLoopKernels<R>) {
    if (x.size() >= detail::shortest_vector_loop) {
      return detail::dispatch(ring, [&](auto on) {
        on.template multiply_pointwise<false>(ring, z.data(), x.data(), y.data(), x.size());
      });
    }
  }
  for (std::size_t i = 0; i < x.size(); ++i) z[i] = ring.mul(x[i], y[i]);
}

/// y[i] *= x[i], for each i of `x`. Needs: the arrays start together or do not overlap.
template <Ring R>
void multiply_pointwise(const R& ring, Elements<R> y, ConstElements<R> x) {
  multiply_pointwise(ring, y, x, y);
}

/// z[i] += x[i] y[i], for each i of `x`. Needs: the arrays start together or do not overlap.
template <Ring R>
void multiply_add_pointwise(const R& ring, Elements<R> z, ConstElements<R> x, ConstElements<R> y) {
  MODLIFT_EXPECTS(z.size() >= x.size() && y.size() >= x.size());
  if constexpr (detail::HasLoopKernels<R>) {
    if (x.size() >= detail::shortest_vector_loop) {
      return detail::dispatch(ring, [&](auto on) {
        on.template multiply_pointwise<true>(ring, z.data(), x.data(), y.data(), x.size());
      });
    }
  }
  for (std::size_t i = 0; i < x.size(); ++i) z[i] = ring.add(z[i], ring.mul(x[i], y[i]));
}

/// y[i] += the sum over k of weights[k] rows[k * stride + i]: a vector times a matrix or, with a stride
/// of -1, a convolution. Needs: `y` apart from the weights and rows.
template <Ring R>
void add_combination(const R& ring, Elements<R> y, ConstElements<R> weights, const Element<R>* rows,
                     std::ptrdiff_t stride) {
  if constexpr (detail::HasLoopKernels<R>) {
    if (y.size() * weights.size() > detail::widest_vector) {
      return detail::dispatch(ring, [&](auto on) {
        on.add_combination(ring, y.data(), y.size(), weights.data(), weights.size(), rows, stride);
      });
    }
  }
  for (std::size_t k = 0; k < weights.size(); ++k) {
    multiply_add(ring, y, weights[k], {rows + static_cast<std::ptrdiff_t>(k) * stride, y.size()});
  }
}

/// c += a b. Needs: the shapes agree, and `c` is apart from the others.
template <Ring R>
void add_matrix_product(const R& ring, MatrixView<Element<R>> c, MatrixView<const Element<R>> a,
                        MatrixView<const Element<R>> b) {
  MODLIFT_EXPECTS(c.rows == a.rows && a.columns == b.rows && b.columns == c.columns);
  if constexpr (detail::HasLoopKernels<R>) {
    if (c.rows > 2) return detail::dispatch(ring, [&](auto on) { on.add_matrix_product(ring, c, a, b); });
  }
  for (std::size_t i = 0; i < c.rows; ++i) {
    add_combination(ring, c.row(i), a.row(i), b.data, static_cast<std::ptrdiff_t>(b.stride));
  }
}

/// out[i] += the coefficient of x^(first + i) in the product of the polynomials `a` and `b`, which are given
/// lowest first. Needs: `out` apart from the others. Cost: a product for each pair that contributes.
template <Ring R>
void add_convolution(const R& ring, Elements<R> out, ConstElements<R> a, ConstElements<R> b,
                     std::size_t first = 0) {
  if (a.size() > b.size()) std::swap(a, b);
  if constexpr (detail::HasLoopKernels<R>) {
    if (a.size() > 2 && b.size() >= detail::shortest_vector_loop) {
      return detail::dispatch(ring, [&](auto on) {
        on.add_convolution(ring, out.data(), first, out.size(), a.data(), a.size(), b.data(), b.size());
      });
    }
  }
  for (std::size_t k = 0; k < a.size(); ++k) {
    const std::size_t from = std::max(first, k);
    const std::size_t to = std::min(first + out.size(), k + b.size());
    if (from < to) multiply_add(ring, out.subspan(from - first), a[k], b.subspan(from - k, to - from));
  }
}

/// One coefficient of a product of series, at many points: with `x` and `y` as n rows of z.size() each,
/// z[i] += the sum over j of x[j][i] y[n - 1 - j][i]. Needs: `z` apart from the others.
template <Ring R>
void add_reversed_products(const R& ring, Elements<R> z, ConstElements<R> x, ConstElements<R> y) {
  MODLIFT_EXPECTS(x.size() == y.size());
  if (z.empty()) return;
  if constexpr (detail::HasLoopKernels<R>) {
    detail::dispatch(ring, [&](auto on) {
      on.add_reversed_products(ring, z.data(), z.size(), x.data(), y.data(), x.size() / z.size());
    });
  } else {
    for (std::size_t i = 0; i < x.size(); i += z.size()) {
      multiply_add_pointwise(ring, z, x.subspan(i, z.size()), y.subspan(y.size() - i - z.size()));
    }
  }
}

/// values[i] = the value at points[i] of the polynomial, which is given lowest coefficient first.
/// Needs: `values` at least as long as `points`, and apart from the polynomial.
template <Ring R>
void evaluate_points(const R& ring, Elements<R> values, ConstElements<R> polynomial,
                     ConstElements<R> points) {
  MODLIFT_EXPECTS(values.size() >= points.size());
  if constexpr (detail::HasKernels<R>) {
    detail::dispatch(ring, [&](auto on) { on.evaluate_points(ring, values.data(), polynomial, points); });
  } else {
    for (std::size_t i = 0; i < points.size(); ++i) {
      Element<R> value{};
      for (std::size_t k = polynomial.size(); k-- > 0;)
        value = ring.add(ring.mul(value, points[i]), polynomial[k]);
      values[i] = value;
    }
  }
}

namespace detail {

/// Replaces some rows of `all` by the matrix times them. Needs: `work` has `triangle_strip` + 1 words for
/// each.
template <Ring R>
void transform_rows(const R& ring, MatrixView<Residue<>> all, std::span<const std::size_t> rows,
                    const Triangle& matrix, Residue<>* work) {
  if constexpr (HasKernels<R>) {
    dispatch(ring, [&](auto on) { on.transform_rows(ring, all, rows, matrix, work); });
  } else {
    Residue<>* const weights = work + rows.size() * triangle_strip;
    for (std::size_t column = 0; column < all.columns; column += triangle_strip) {
      const MatrixView<Residue<>> strip = all.slice(column, std::min(triangle_strip, all.columns - column));
      std::size_t used = 0;
      for (std::size_t i = 0; i < rows.size(); ++i) {
        const Residues row = strip.row(rows[i]);
        std::copy(row.begin(), row.end(), work + i * triangle_strip);
        if (std::all_of(row.begin(), row.end(), is_zero<Residue<>>)) continue;
        if (!matrix.is_upper && i > 0) std::fill(row.begin(), row.end(), Residue<>{});
        used = i + 1;
      }
      for (std::size_t i = matrix.is_upper ? 0 : 1; i < (matrix.is_upper ? used : rows.size()); ++i) {
        const std::size_t begin = matrix.is_upper ? i + 1 : 0;
        const std::size_t count = (matrix.is_upper ? used : std::min(used, i + 1)) - begin;
        for (std::size_t j = 0; j < count; ++j)
          weights[j] = matrix.entries[i * matrix.output_stride + (begin + j) * matrix.input_stride];
        if (count == 0) continue;
        add_combination(ring, strip.row(rows[i]), {weights, count}, work + begin * triangle_strip,
                        triangle_strip);
      }
    }
  }
}

}  // namespace detail

/// Evaluates a sum of terms along a geometric sequence: sums[j] += the sum of values[i] ratios[i]^j.
/// Each value is left multiplied by its ratio to the power `sums.size()`, so a second call goes on where
/// this one ended. Needs: three separate arrays, and as many ratios as values.
template <Ring R>
void evaluate_geometric(const R& ring, Elements<R> sums, Elements<R> values, ConstElements<R> ratios) {
  MODLIFT_EXPECTS(values.size() == ratios.size());
  if constexpr (detail::HasLoopKernels<R>) {
    if (values.size() > 1) {
      return detail::dispatch(ring, [&](auto on) {
        on.evaluate_geometric(ring, sums.data(), sums.size(), values.data(), ratios.data(), values.size());
      });
    }
  }
  for (Element<R>& sum : sums) {
    for (const Element<R>& value : values) sum = ring.add(sum, value);
    multiply_pointwise(ring, values, ratios);
  }
}

}  // namespace modlift
