// The operands of a product or a division, brought into one layout.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/poly/products/sweep_job.hpp>
#include <span>
#include <utility>

namespace modlift::detail {

/// A SweepJob, with all that it refers to.
template <class S>
class JobLayout {
 public:
  explicit JobLayout(Context& context) noexcept
      : context_(context),
        first_copy_(Layout{}),
        second_copy_(Layout{}),
        relations_(context),
        relation_monomials_(context),
        degrees_(context),
        room_(context),
        obstacle_{Coefficients<S>{context}} {}
  JobLayout(const JobLayout&) = delete;
  JobLayout& operator=(const JobLayout&) = delete;

  SweepJob<S> job;

  /// Finds the degrees that a product or dividend can reach, and those left for a quotient, and puts the
  /// operands and relations in a layout that holds them. The k-th relation is in the last k + 1 variables.
  [[gnu::noinline]] Status lay_out(const Terms<S>& a, const Terms<S>& b, bool is_division,
                                   std::span<const Terms<S>> relations) {
    const std::size_t symbols = a.layout.variables;
    MODLIFT_TRY(degrees_.resize(2 * std::uint64_t{symbols}));
    Exponent* const room = degrees_.data() + symbols;
    MODLIFT_TRY(find_extremes(context_, a.monomials(), nullptr, degrees_.data()));
    MODLIFT_TRY(find_extremes(context_, b.monomials(), nullptr, room));
    for (std::size_t v = 0; v < symbols; ++v) {
      const std::size_t from_end = symbols - 1 - v;
      if (!is_division) degrees_[v] += room[v];
      if (from_end < relations.size()) {
        room[v] = relation_degree(relations[from_end]) - 1;
        degrees_[v] = std::max({degrees_[v], 2 * room[v], room[v] + 1});
      } else if (degrees_[v] >= room[v]) {
        room[v] = degrees_[v] - room[v];
      } else {
        return not_divisible;
      }
    }
    job.shape.degrees = degrees_.span(0, symbols);
    const Layout layout = MODLIFT_TRY(Layout::fitting(symbols, largest(job.shape.degrees)));
    if (is_division) {
      MODLIFT_TRY(room_.resize(layout.words));
      layout.pack(room, room_.data());
    }
    for (const Terms<S>& relation : relations) {
      Terms<S> placed{layout};
      if (MODLIFT_TRY(in_layout(context_, relation, layout, placed)) != &placed)
        placed = MODLIFT_TRY(clone(context_, relation));
      MODLIFT_TRY(relation_monomials_.push_back(placed.monomials()));
      MODLIFT_TRY(relations_.push_back(std::move(placed)));
    }
    const Terms<S>* const first = MODLIFT_TRY(in_layout(context_, a, layout, first_copy_));
    job.set_operands(*first, *MODLIFT_TRY(in_layout(context_, b, layout, second_copy_)));
    job.shape.is_division = is_division;
    job.shape.room = room_.data();
    job.shape.relations = relation_monomials_.span();
    job.relations = relations_.span();
    job.obstacle = &obstacle_;
    return {};
  }

  /// Needs: the same monomials.
  void replace_first(Terms<S>&& terms) noexcept {
    first_copy_ = std::move(terms);
    job.set_operands(first_copy_, *job.second);
  }

 private:
  Context& context_;
  Terms<S> first_copy_;  // Holds the operand, if it had to be changed.
  Terms<S> second_copy_;
  Buffer<Terms<S>> relations_;
  Buffer<Monomials> relation_monomials_;
  SmallBuffer<Exponent, 32> degrees_;
  SmallBuffer<std::uint64_t, 4> room_;
  Obstacle<S> obstacle_;
};

}  // namespace modlift::detail
