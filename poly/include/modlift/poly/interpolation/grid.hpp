// Interpolation along one axis of a grid, as a product with the inverse of a Vandermonde matrix.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/modarith/kernels/loops.hpp>
#include <modlift/modarith/runtime/buffer.hpp>
#include <modlift/poly/interpolation/lagrange.hpp>

namespace modlift::detail {

/// The matrix, by rows, that takes the values at `points` to as many coefficients.
/// Needs: the points are distinct.
template <ModularRing F>
Result<Buffer<Element<F>>> interpolation_matrix(Context& context, const F& field, ConstElements<F> points) {
  const std::size_t n = points.size();
  auto matrix = MODLIFT_TRY(allocate<Element<F>>(context, std::uint64_t{n} * n));
  auto space = MODLIFT_TRY(allocate<Element<F>>(context, 4 * std::uint64_t{n} + 1));
  const auto weights = space.span(0, n);
  const auto keep_row = [&](std::size_t j, ConstElements<F> row) {
    std::copy(row.begin(), row.end(), &matrix[j * n]);
  };
  MODLIFT_TRY(visit_lagrange_basis(context, field, points, weights, space.span(n, 3 * n + 1), keep_row));
  for (std::size_t i = 0; i < n; ++i) {
    multiply_pointwise(field, matrix.span(i * n, n), weights);
    MODLIFT_TRY(context.spend(n));
  }
  return matrix;
}

/// out += matrix * in, in pieces between which it can be cancelled.
template <Ring R>
Status multiply_matrices(Context& context, const R& ring, MatrixView<Element<R>> out, ConstElements<R> matrix,
                         MatrixView<const Element<R>> in) {
  constexpr std::size_t piece = 96;
  for (std::size_t first = 0; first < in.columns; first += piece) {
    const std::size_t columns = std::min(piece, in.columns - first);
    for (std::size_t row = 0; row < out.rows; row += piece) {
      const std::size_t rows = std::min(piece, out.rows - row);
      add_matrix_product(ring, {&out.row(row)[first], rows, columns, out.stride},
                         {&matrix[row * in.rows], rows, in.rows}, in.slice(first, columns));
      MODLIFT_TRY(context.spend(std::uint64_t{rows} * columns * in.rows));
    }
  }
  return {};
}

/// Replaces `rows` by a square matrix times them.
template <Ring R>
Status transform_in_place(Context& context, const R& ring, ConstElements<R> matrix,
                          MatrixView<Element<R>> rows) {
  constexpr std::size_t strip = 96;
  Buffer<Element<R>> product{context};
  for (std::size_t first = 0; first < rows.columns; first += strip) {
    const auto part = rows.slice(first, std::min(strip, rows.columns - first));
    MODLIFT_TRY(product.reset(part.rows * part.columns));
    MODLIFT_TRY(multiply_matrices<R>(context, ring, {product.data(), part.rows, part.columns}, matrix, part));
    for (std::size_t i = 0; i < part.rows; ++i)
      std::copy_n(&product[i * part.columns], part.columns, part.row(i).begin());
  }
  return {};
}

}  // namespace modlift::detail
