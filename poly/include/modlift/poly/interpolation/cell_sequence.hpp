// Dense images of known terms, one point after another, and the terms' coefficients from such images.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/modarith/runtime/parallel.hpp>
#include <modlift/poly/dense/any_ring.hpp>
#include <modlift/poly/interpolation/cell_terms.hpp>
#include <modlift/poly/interpolation/vandermonde.hpp>
#include <span>

namespace modlift::detail {

template <class F>
class CellSequence {
  using Values = Buffer<Element<F>>;

 public:
  CellSequence(Context& context, const F& field) noexcept
      : context_(context), field_(field), groups_(context), sorted_(context), sums_(context) {}

  /// `cell_of(term)` is below `cells`. The ratios are to be set next.
  template <class CellOf>
  Status assign(std::size_t cells, CellOf cell_of, ConstElements<F> values) {
    if (std::max(cells, values.size()) > INT32_MAX) return Error{Errc::limit, "an operand is too large"};
    sorted_.places().clear();
    std::uint32_t* const places = MODLIFT_TRY(extend(sorted_.places(), values.size()));
    MODLIFT_TRY(for_terms([&](std::size_t begin, std::size_t end) {
      for (std::size_t i = begin; i < end; ++i) places[i] = static_cast<std::uint32_t>(cell_of(i));
    }));
    return gather(cells, values);
  }

  /// Of consecutive terms, from `first` on. Several threads may set some at once.
  void set_ratios(std::size_t first, ConstElements<F> ratios) noexcept { sorted_.set_ratios(first, ratios); }

  /// How many points determine the coefficients of every cell; 0 if two terms of one share their ratio.
  Result<std::size_t> points_needed() {
    std::size_t most = 1;
    for (const Group& group : groups_) {
      sums_.clear();
      MODLIFT_TRY(sums_.append(nodes(group)));
      std::sort(sums_.begin(), sums_.end(), [](Element<F> a, Element<F> b) { return a.raw() < b.raw(); });
      if (std::adjacent_find(sums_.begin(), sums_.end()) != sums_.end()) return std::size_t{0};
      most = std::max(most, group.size);
      MODLIFT_TRY(context_.spend(32 * std::uint64_t{group.size}));
    }
    return most;
  }

  /// Makes the image at point `k` of `points` ready, with the others before `ready()`. Needs: `k` is at most
  /// that.
  Status reach(std::size_t k, std::size_t points) {
    if (k < ready()) return {};
    constexpr std::size_t lanes = HasLoopKernels<F> ? widest_vector : 1;
    const std::size_t largest_batch = small_code ? 2 : std::max<std::size_t>(64, 8 * context_.workers());
    first_ = k;
    batch_ = std::min(largest_batch, (points - k + lanes - 1) / lanes * lanes);
    sums_.clear();
    MODLIFT_TRY(extend(sums_, std::uint64_t{groups_.size()} * batch_));
    return for_groups(batch_, [&](Context& local, std::size_t g) {
      const auto sums = sums_.span(g * batch_, batch_);
      std::fill(sums.begin(), sums.end(), Element<F>{});
      return sorted_.advance(local, field_, groups_[g].cell, sums);
    });
  }

  [[nodiscard]] std::size_t ready() const noexcept { return first_ + batch_; }

  /// Sets the cells that have terms to their sums at point `k`. Needs: the last `reach` made it ready.
  void fill(std::size_t k, Elements<F> image) const noexcept {
    for (std::size_t g = 0; g < groups_.size(); ++g) image[groups_[g].cell] = sums_[g * batch_ + k - first_];
  }

  /// Enters the image at point `k` of `points` in a table, which is by row, cell and point, and grows to hold
  /// its rows.
  static Status enter(Values& table, std::size_t points, std::size_t k, ConstElements<F> image) {
    MODLIFT_TRY(table.resize(std::max<std::uint64_t>(table.size(), std::uint64_t{image.size()} * points)));
    for (std::size_t cell = 0; cell < image.size(); ++cell) table[cell * points + k] = image[cell];
    return {};
  }

  /// The same for the images at consecutive points.
  Status enter(Values& table, std::size_t points, std::size_t first, std::span<const Values> images) const {
    std::size_t cells = table.size() / points;
    for (const Values& image : images) cells = std::max(cells, image.size());
    MODLIFT_TRY(table.resize(std::uint64_t{cells} * points));
    return in_shares(context_, cells, 4 * std::uint64_t{cells} * images.size(),
                     [&](Context& local, std::size_t begin, std::size_t end) {
                       for (std::size_t cell = begin; cell < end; ++cell) {
                         for (std::size_t k = 0; k < images.size(); ++k) {
                           if (cell < images[k].size()) table[cell * points + first + k] = images[k][cell];
                         }
                       }
                       return local.spend(std::uint64_t{end - begin} * images.size());
                     });
  }

  /// Finds the values that the terms must have to give each row of such a table, which it overwrites. It
  /// calls `keep(row, cell, term, value)` for those that are not zero. Needs: `points_needed` was `points`.
  template <class Keep>
  Status solve(Elements<F> table, std::size_t points, Keep keep) {
    const std::size_t row_size = sorted_.cells() * points;
    const std::size_t rows = table.size() / row_size;
    MODLIFT_TRY(for_groups(64 * std::uint64_t{rows}, [&](Context& local, std::size_t g) -> Status {
      const Group& group = groups_[g];
      auto values = MODLIFT_TRY(allocate<Element<F>>(local, group.size));
      Values space{local};
      for (std::size_t at = group.cell * points; at < table.size(); at += row_size) {
        const auto sums = table.subspan(at, group.size);
        if (trimmed(sums).empty()) continue;
        MODLIFT_TRY(solve_transposed(local, field_, nodes(group), sums, values.span(), space));
        std::copy(values.begin(), values.end(), sums.begin());
      }
      return {};
    }));
    auto terms = MODLIFT_TRY(allocate<std::uint32_t>(context_, size()));
    for (std::uint32_t term = 0; term < terms.size(); ++term) terms[sorted_.places()[term]] = term;
    for (std::size_t row = 0; row < rows; ++row) {
      for (const Group& group : groups_) {
        const auto values = table.subspan(row * row_size + group.cell * points, group.size);
        for (std::size_t i = 0; i < group.size; ++i) {
          if (!is_zero(values[i])) MODLIFT_TRY(keep(row, group.cell, terms[group.first + i], values[i]));
        }
      }
      MODLIFT_TRY(context_.spend(8 * std::uint64_t{size()}));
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

  [[nodiscard]] std::size_t size() noexcept { return sorted_.places().size(); }
  [[nodiscard]] ConstElements<F> nodes(const Group& group) const noexcept {
    return sorted_.ratios().subspan(group.first, group.size);
  }

  Status gather(std::size_t cells, ConstElements<F> values) {
    MODLIFT_TRY(small_code ? sorted_.sort(cells) : sorted_.sort(context_, cells));
    MODLIFT_TRY(for_terms([&](std::size_t begin, std::size_t end) {
      sorted_.set_values(begin, values.subspan(begin, end - begin));
    }));
    groups_.clear();
    for (std::size_t cell = 0; cell < cells; ++cell) {
      const std::size_t first = sorted_.begin(cell);
      if (sorted_.end(cell) != first)
        MODLIFT_TRY(groups_.push_back({cell, first, sorted_.end(cell) - first}));
    }
    first_ = batch_ = 0;
    return context_.spend(cells + 8 * std::uint64_t{values.size()});
  }

  /// Calls `pass(begin, end)` for shares of the terms.
  template <class Pass>
  Status for_terms(Pass pass) {
    if constexpr (small_code) {
      pass(0, size());
      return {};
    }
    return in_shares(context_, size(), 4 * std::uint64_t{size()},
                     [&](Context& local, std::size_t begin, std::size_t end) {
                       pass(begin, end);
                       return local.spend(4 * std::uint64_t{end - begin});
                     });
  }

  /// Calls `use(context, g)` for each group, in shares of about equally many terms.
  template <class Use>
  Status for_groups(std::uint64_t work_for_term, Use use) {
    const auto from_term = [&](std::size_t term) {
      return static_cast<std::size_t>(std::ranges::lower_bound(groups_, term, {}, &Group::first) -
                                      groups_.begin());
    };
    return in_shares(context_, size(), work_for_term * size(),
                     [&](Context& local, std::size_t begin, std::size_t end) -> Status {
                       for (std::size_t g = small_code ? 0 : from_term(begin);
                            g < groups_.size() && (small_code || groups_[g].first < end); ++g)
                         MODLIFT_TRY(use(local, g));
                       return {};
                     });
  }

  Context& context_;
  F field_;
  Buffer<Group> groups_;
  CellTerms<Element<F>> sorted_;
  Values sums_;            // For each group, at the points of a batch,
  std::size_t first_ = 0;  // which start with this.
  std::size_t batch_ = 0;
};

}  // namespace modlift::detail
