// The values of a polynomial's terms at a point, a block at a time and on any number of threads.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/modarith/runtime/parallel.hpp>
#include <modlift/poly/sparse/sparse_poly.hpp>
#include <modlift/poly/terms/monomial_values.hpp>
#include <span>

namespace modlift::detail {

/// Gives a term's place in the plane of two variables, by powers of y and then of x. A width of 0 leaves the
/// power of x alone.
struct PlaneCells {
  PlaneCells(const Monomials& terms, std::size_t x_variable, std::size_t y_variable, std::size_t row) noexcept
      : monomials(terms), x(terms.layout.field(x_variable)), y(terms.layout.field(y_variable)), width(row) {}

  std::size_t operator()(std::size_t term) const noexcept {
    return y(monomials[term]) * width + x(monomials[term]);
  }

  Monomials monomials;
  Layout::Field x;
  Layout::Field y;
  std::size_t width;
};

/// Terms at a point. A variable whose degree is given as 0 counts as 1.
template <class F>
struct TermValues {
  /// Sets a block to the coefficients of the terms from `first` on. Without one, they are 1.
  using Load = FunctionRef<void(std::size_t first, Elements<F> block)>;
  using Use = FunctionRef<void(std::size_t share, std::size_t first, ConstElements<F> values)>;

  const F& field;
  Monomials monomials;
  std::span<const Exponent> degrees;
  ConstElements<F> point;
  std::uint64_t bits = 0;  ///< The width of the coefficients, if loading reduces them.

  /// Shows `use` all the values. The terms are cut into at most `shares`, which may be visited at once.
  Status visit(Context& context, Load load, Use use, [[maybe_unused]] std::size_t shares = SIZE_MAX) const {
    const auto table = MODLIFT_TRY(MonomialValues<F>::create(context, field, monomials, degrees, point));
    if constexpr (!small_code) {
      if (const std::size_t count = std::min(shares, shares_for(context, work())); count > 1) {
        return parallel(context, count, work(), [&](Context& local, std::size_t share) {
          return visit_share(local, table, load, use, share, count);
        });
      }
    }
    return visit_share(context, table, load, use, 0, 1);
  }

  Result<Buffer<Element<F>>> list(Context& context, Load load = {}) const {
    Buffer<Element<F>> values{context};
    Element<F>* const all = MODLIFT_TRY(extend(values, monomials.size));
    MODLIFT_TRY(visit(context, load, [all](std::size_t /*share*/, std::size_t first, ConstElements<F> block) {
      std::copy(block.begin(), block.end(), all + first);
    }));
    return values;
  }

  /// Adds each value to the sum of its cell.
  Status add_to_cells(Context& context, Load load, const PlaneCells& cells, Elements<F> sums) const {
    // Each share but the first has sums of its own, which end a cache line before the next.
    const std::size_t stride = sums.size() + 2 * widest_vector;
    const std::size_t shares =
        small_code ? 1 : std::clamp<std::size_t>(monomials.size / stride / 8, 1, shares_for(context, work()));
    Buffer<Element<F>> others{context};
    if (shares > 1) MODLIFT_TRY(others.resize(std::uint64_t{shares - 1} * stride));
    const auto add = [&](std::size_t share, std::size_t first, ConstElements<F> block) {
      add_block(field, cells, first, block,
                small_code || share == 0 ? sums.data() : &others[(share - 1) * stride]);
    };
    MODLIFT_TRY(visit(context, load, add, shares));
    for (std::size_t at = 0; at < others.size(); at += stride)
      add_pointwise(field, sums, others.span(at, sums.size()));
    return {};
  }

 private:
  [[nodiscard]] std::uint64_t work_for_each() const noexcept { return 8 + degrees.size() + bits / 16; }
  [[nodiscard]] std::uint64_t work() const noexcept { return monomials.size * work_for_each(); }

  Status visit_share(Context& context, const MonomialValues<F>& table, Load load, Use use, std::size_t share,
                     std::size_t shares) const {
    const std::size_t end = share_start(monomials.size, shares, share + 1);
    const std::size_t block = std::min<std::size_t>(end, small_code ? 16 : 1024);
    auto space = MODLIFT_TRY(allocate<Element<F>>(context, 2 * block));
    for (std::size_t first = share_start(monomials.size, shares, share); first < end; first += block) {
      const auto values = space.span(0, std::min(block, end - first));
      load ? load(first, values) : std::fill(values.begin(), values.end(), field.one());
      table.multiply(first, values, space.span(block, block));
      use(share, first, values);
      MODLIFT_TRY(context.spend(block * work_for_each()));
    }
    return {};
  }

  /// The field and the cells are copies, which cannot alias the sums.
  static void add_block(const F ring, const PlaneCells cells, std::size_t first, ConstElements<F> block,
                        Element<F>* sums) noexcept {
    for (std::size_t i = 0; i < block.size(); ++i) {
      Element<F>& sum = sums[cells(first + i)];
      sum = ring.add(sum, block[i]);
    }
  }
};

/// The Load of the coefficients of `a`.
template <class F>
auto loader_of(const Poly<F>& a) noexcept {
  return [all = terms_of(a).coefficients.span().data()](std::size_t first, Elements<F> block) {
    std::copy_n(all + first, block.size(), block.begin());
  };
}

/// The monomials' values at `point`, with `degrees` as for TermValues.
template <class F>
Result<Buffer<Element<F>>> monomial_values(Context& context, const F& field, const Monomials& monomials,
                                           std::span<const Exponent> degrees, ConstElements<F> point) {
  return TermValues<F>{field, monomials, degrees, point}.list(context);
}

}  // namespace modlift::detail
