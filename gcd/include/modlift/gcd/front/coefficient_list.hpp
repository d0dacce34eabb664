// The coefficients of two polynomials with respect to some of their variables.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <modlift/poly/terms/terms.hpp>
#include <span>
#include <utility>

namespace modlift::detail {

template <class S>
class CoefficientList {
 public:
  /// `kept` has an entry for each variable, which is 0 for those to remove. `b` may have no terms.
  static Result<CoefficientList> create(Context& context, const Terms<S>& a, const Terms<S>& b,
                                        std::span<const Exponent> kept) {
    CoefficientList list{context, a, b};
    for (std::uint32_t i = 0; i < 2; ++i) MODLIFT_TRY(list.group(context, i, kept));
    std::sort(list.groups_.begin(), list.groups_.end(),
              [](const Group& x, const Group& y) { return x.size < y.size; });
    return list;
  }

  [[nodiscard]] std::size_t size() const noexcept { return groups_.size(); }

  /// They are numbered from the shortest.
  Result<Terms<S>> coefficient(Context& context, std::size_t index) const {
    const Group& group = groups_[index];
    const Side& side = sides_[group.operand];
    Terms<S> terms{context, side.terms.layout};
    MODLIFT_TRY(terms.reserve(group.size));
    for (std::size_t term = group.first; terms.size() < group.size; term = side.next[term]) {
      MODLIFT_TRY(terms.push_copy(side.terms, term));
      for (std::size_t k = 0; k < side.mask.size(); ++k)
        terms.words[terms.words.size() - side.mask.size() + k] &= ~side.mask[k];
    }
    MODLIFT_TRY(context.spend(8 * std::uint64_t{group.size}));
    return terms;
  }

 private:
  /// The terms that agree in the removed variables, linked in descending order.
  struct Group {
    std::uint32_t operand;
    std::uint32_t first;
    std::uint32_t size;
  };
  struct Side {
    const Terms<S>& terms;
    Buffer<std::uint64_t> mask;  // The fields of the removed variables.
    Buffer<std::uint32_t> next;
  };

  CoefficientList(Context& context, const Terms<S>& a, const Terms<S>& b) noexcept
      : sides_{Side{a, {}, {}}, Side{b, {}, {}}}, groups_(context) {}

  Status group(Context& context, std::uint32_t operand, std::span<const Exponent> kept) {
    Side& side = sides_[operand];
    const Terms<S>& terms = side.terms;
    if (terms.size() > INT32_MAX / 4) return Error{Errc::limit, "an operand is too large"};
    side.mask = MODLIFT_TRY(allocate<std::uint64_t>(context, terms.layout.words));
    side.next = MODLIFT_TRY(allocate<std::uint32_t>(context, terms.size()));
    const auto degrees = MODLIFT_TRY(degrees_of(context, terms.monomials()));
    std::uint64_t most_groups = 1;
    for (std::size_t v = 0; v < kept.size(); ++v) {
      if (kept[v] != 0) continue;
      const auto field = terms.layout.field(v);
      side.mask[field.word] |= std::uint64_t{field.mask} << field.shift;
      most_groups = std::min<std::uint64_t>(most_groups * (degrees[v] + 1), terms.size());
    }
    auto slots =
        MODLIFT_TRY(allocate<std::uint32_t>(context, std::bit_ceil(2 * most_groups)));  // A group plus 1.
    for (auto term = static_cast<std::uint32_t>(terms.size()); term-- > 0;) {
      std::size_t at = hash(side, term) & (slots.size() - 1);
      while (slots[at] != 0 && !agree(side, term, groups_[slots[at] - 1].first))
        at = (at + 1) & (slots.size() - 1);
      if (slots[at] == 0) {
        MODLIFT_TRY(groups_.push_back({operand, term, 0}));
        slots[at] = static_cast<std::uint32_t>(groups_.size());
      }
      Group& group = groups_[slots[at] - 1];
      side.next[term] = std::exchange(group.first, term);
      ++group.size;
      MODLIFT_TRY(context.spend(8));
    }
    return {};
  }

  static std::size_t hash(const Side& side, std::size_t term) noexcept {
    std::uint64_t mixed = 0;
    for (std::size_t k = 0; k < side.mask.size(); ++k) {
      const auto product = multiply_wide<std::uint64_t>(mixed ^ (side.terms.monomial(term)[k] & side.mask[k]),
                                                        0x9e3779b97f4a7c15);
      mixed = product.high ^ product.low;
    }
    return static_cast<std::size_t>(mixed ^ mixed >> 32);
  }

  static bool agree(const Side& side, std::size_t i, std::size_t j) noexcept {
    for (std::size_t k = 0; k < side.mask.size(); ++k) {
      if (((side.terms.monomial(i)[k] ^ side.terms.monomial(j)[k]) & side.mask[k]) != 0) return false;
    }
    return true;
  }

  std::array<Side, 2> sides_;
  Buffer<Group> groups_;
};

}  // namespace modlift::detail
