// Dense images of known terms, one point after another, and the terms' coefficients from such images.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/poly/dense/any_ring.hpp>
#include <modlift/poly/interpolation/cell_terms.hpp>
#include <modlift/poly/interpolation/vandermonde.hpp>
#include <span>
#include <utility>

namespace modlift::detail {

template <class F>
class CellSequence {
 public:
  CellSequence(Context& context, const F& field) noexcept
      : context_(context),
        field_(field),
        groups_(context),
        terms_(context),
        sorted_(context),
        sums_(context),
        space_(context) {}

  /// `cell_of(term)` is below `cells`.
  template <class CellOf>
  Status assign(std::size_t cells, CellOf cell_of, ConstElements<F> values, ConstElements<F> ratios) {
    if (std::max(cells, values.size()) > INT32_MAX) return Error{Errc::limit, "an operand is too large"};
    Buffer<std::uint32_t>& places = sorted_.places();
    MODLIFT_TRY(places.resize(values.size()));
    for (std::size_t i = 0; i < values.size(); ++i) places[i] = static_cast<std::uint32_t>(cell_of(i));
    MODLIFT_TRY(sorted_.sort(cells));
    sorted_.set_values(0, values);
    sorted_.set_ratios(0, ratios);
    groups_.clear();
    for (std::size_t cell = 0; cell < cells; ++cell) {
      const std::size_t first = sorted_.begin(cell);
      if (sorted_.end(cell) != first)
        MODLIFT_TRY(groups_.push_back({cell, first, sorted_.end(cell) - first}));
    }
    MODLIFT_TRY(terms_.resize(values.size()));
    for (std::size_t i = 0; i < values.size(); ++i) terms_[places[i]] = i;
    taken_ = batch_ = 0;
    return context_.spend(cells + 8 * std::uint64_t{values.size()});
  }

  /// How many points determine the coefficients of every cell; 0 if two terms of one share their ratio.
  Result<std::size_t> points_needed() {
    std::size_t most = 1;
    for (const Group& group : groups_) {
      space_.clear();
      MODLIFT_TRY(space_.append(sorted_.ratios().subspan(group.first, group.size)));
      std::sort(space_.begin(), space_.end(), [](Element<F> a, Element<F> b) { return a.raw() < b.raw(); });
      if (std::adjacent_find(space_.begin(), space_.end()) != space_.end()) return std::size_t{0};
      most = std::max(most, group.size);
      MODLIFT_TRY(context_.spend(32 * std::uint64_t{group.size}));
    }
    return most;
  }

  /// Sets the cells that have terms to their sums at the next point, of which `left` are still wanted.
  Status next(Elements<F> image, std::size_t left) {
    if (taken_ == batch_) MODLIFT_TRY(evaluate_batch(left));
    for (std::size_t g = 0; g < groups_.size(); ++g) image[groups_[g].cell] = sums_[g * batch_ + taken_];
    ++taken_;
    return {};
  }

  /// Enters the image at point `k` of `points` in a table, which is by row, cell and point, and grows to hold
  /// its rows.
  static Status enter(Buffer<Element<F>>& table, std::size_t points, std::size_t k, ConstElements<F> image) {
    MODLIFT_TRY(table.resize(std::max<std::uint64_t>(table.size(), std::uint64_t{image.size()} * points)));
    for (std::size_t cell = 0; cell < image.size(); ++cell) table[cell * points + k] = image[cell];
    return {};
  }

  /// Finds the values that the terms must have to give each row of such a table, and calls
  /// `keep(row, cell, term, value)`, unless a whole cell's are zero. Needs: `points_needed` was `points`.
  template <class Keep>
  Status solve(Elements<F> table, std::size_t points, Keep keep) {
    auto values = MODLIFT_TRY(allocate<Element<F>>(context_, points));
    for (std::size_t row = 0; row * sorted_.cells() * points < table.size(); ++row) {
      for (const Group& group : groups_) {
        const auto sums = table.subspan((row * sorted_.cells() + group.cell) * points, group.size);
        if (trimmed(sums).empty()) continue;
        MODLIFT_TRY(solve_transposed(context_, field_, sorted_.ratios().subspan(group.first, group.size),
                                     sums, values.span(0, group.size), space_));
        for (std::size_t i = 0; i < group.size; ++i)
          MODLIFT_TRY(keep(row, group.cell, terms_[group.first + i], values[i]));
      }
    }
    return {};
  }

 private:
  /// The terms of one cell, as places in the sorted order.
  struct Group {
    std::size_t cell;
    std::size_t first;
    std::size_t size;
  };

  static constexpr std::size_t largest_batch = small_code ? 2 : 64;

  Status evaluate_batch(std::size_t left) {
    constexpr std::size_t lanes = HasLoopKernels<F> ? widest_vector : 1;
    batch_ = std::min(largest_batch, (left + lanes - 1) / lanes * lanes);
    taken_ = 0;
    MODLIFT_TRY(sums_.reset(std::uint64_t{groups_.size()} * batch_));
    for (std::size_t g = 0; g < groups_.size(); ++g)
      MODLIFT_TRY(sorted_.advance(context_, field_, groups_[g].cell, sums_.span(g * batch_, batch_)));
    return {};
  }

  Context& context_;
  F field_;
  Buffer<Group> groups_;
  Buffer<std::size_t> terms_;
  CellTerms<Element<F>> sorted_;
  Buffer<Element<F>> sums_;
  Buffer<Element<F>> space_;
  std::size_t batch_ = 0;
  std::size_t taken_ = 0;
};

}  // namespace modlift::detail
