// Loops over arrays of ring elements. They serve any ring. For a 64-bit Montgomery ring they run on the
// vector unit that the ring's `kernel()` names, or in scalar code if the modulus reaches 2^50.
#pragma once

#include <concepts>
#include <cstddef>
#include <modlift/modarith/kernel.hpp>
#include <modlift/modarith/kernels/avx2.hpp>
#include <modlift/modarith/kernels/avx512.hpp>
#include <modlift/modarith/kernels/scalar.hpp>
#include <modlift/modarith/montgomery.hpp>
#include <modlift/modarith/ring.hpp>
#include <span>

namespace modlift {

template <class R>
using Elements = std::span<Element<R>>;
template <class R>
using ConstElements = std::span<const Element<R>>;

namespace detail {

template <class R>
concept HasKernels = !small_code && std::derived_from<R, Montgomery<>>;

/// A multiple of every kernel's width.
inline constexpr std::size_t widest_vector = 8;
/// Below this length a plain loop is faster than setting up the lanes.
inline constexpr std::size_t shortest_vector_loop = 4;

template <class Call>
auto dispatch(const Montgomery<>& ring, Call call) noexcept {
#if defined(__x86_64__)
  if (ring.modulus() < vector_modulus_limit && ring.modulus() != 2) {
    const Kernel kernel = resolve(ring.kernel());
    if (kernel == Kernel::avx512) return call(avx512::Kernels{});
    if (kernel == Kernel::avx2) return call(avx2::Kernels{});
  }
#else
  static_cast<void>(ring);
#endif
  return call(scalar::Kernels{});
}

}  // namespace detail

/// The sum of x[i] y[i]. Needs: `y` at least as long as `x`.
template <Ring R>
[[nodiscard]] Element<R> dot(const R& ring, ConstElements<R> x, ConstElements<R> y) {
  MODLIFT_EXPECTS(y.size() >= x.size());
  if constexpr (detail::HasKernels<R>) {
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
  if constexpr (detail::HasKernels<R>) {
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
  if constexpr (detail::HasKernels<R>) {
    if (x.size() >= detail::shortest_vector_loop) {
      return detail::dispatch(ring, [&](auto on) { on.scale(ring, y.data(), a, x.data(), x.size()); });
    }
  }
  for (std::size_t i = 0; i < x.size(); ++i) y[i] = ring.mul(x[i], a);
}

/// y[i] *= x[i], for each i of `x`. Needs: the arrays start together or do not overlap.
template <Ring R>
void multiply_pointwise(const R& ring, Elements<R> y, ConstElements<R> x) {
  MODLIFT_EXPECTS(y.size() >= x.size());
  if constexpr (detail::HasKernels<R>) {
    if (x.size() >= detail::shortest_vector_loop) {
      return detail::dispatch(ring,
                              [&](auto on) { on.multiply_pointwise(ring, y.data(), x.data(), x.size()); });
    }
  }
  for (std::size_t i = 0; i < x.size(); ++i) y[i] = ring.mul(y[i], x[i]);
}

/// y[i] += the sum over k of weights[k] rows[k * stride + i]: a vector times a matrix or, with a stride
/// of -1, a convolution. Needs: `y` apart from the weights and rows.
template <Ring R>
void add_combination(const R& ring, Elements<R> y, ConstElements<R> weights, const Element<R>* rows,
                     std::ptrdiff_t stride) {
  if constexpr (detail::HasKernels<R>) {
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

/// Evaluates a sum of terms along a geometric sequence: sums[j] += the sum of values[i] ratios[i]^j.
/// Each value is left multiplied by its ratio to the power `sums.size()`, so a second call goes on where
/// this one ended. Needs: three separate arrays, and as many ratios as values.
template <Ring R>
void evaluate_geometric(const R& ring, Elements<R> sums, Elements<R> values, ConstElements<R> ratios) {
  MODLIFT_EXPECTS(values.size() == ratios.size());
  std::size_t done = 0;
  if constexpr (detail::HasKernels<R>) {
    done = sums.size() / detail::widest_vector * detail::widest_vector;
    if (done != 0) {
      detail::dispatch(ring, [&](auto on) {
        on.evaluate_geometric(ring, sums.data(), done, values.data(), ratios.data(), values.size());
      });
    }
  }
  for (Element<R>& sum : sums.subspan(done)) {
    for (const Element<R>& value : values) sum = ring.add(sum, value);
    multiply_pointwise(ring, values, ratios);
  }
}

}  // namespace modlift
