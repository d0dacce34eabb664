// A guess at an exact quotient, each term of which is read from the dividend without the others.
//
// In a sparse product few pairs of terms share a monomial. So a term of the quotient shows in the dividend
// once for each term of the divisor, and mostly unmixed. Some of the divisor's terms are taken as witnesses,
// and a term is believed when enough of them show it with one coefficient. No result depends on the guess.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <modlift/modarith/runtime/parallel.hpp>
#include <modlift/poly/terms/terms.hpp>
#include <optional>
#include <span>
#include <utility>

namespace modlift::detail {

/// It never reaches a user.
inline constexpr Error not_sparse_enough{Errc::unlucky, "too many products share a monomial"};

/// How many of `monomials` are higher than `monomial`. Needs: the first `known` are.
inline std::size_t count_above(const Monomials& monomials, const std::uint64_t* monomial,
                               std::size_t known = 0) noexcept {
  return first_where(known, monomials.size,
                     [&](std::size_t i) { return monomials.layout.compare(monomials[i], monomial) <= 0; });
}

template <class S>
class QuotientGuess {
 public:
  /// With four, ranges of +-1 and Z/3 seldom make a false term.
  static constexpr std::size_t quorum = 4;

  /// `room` is the quotient's degrees, as a monomial. Needs: one layout, and a quorum of terms in the
  /// divisor.
  static Result<QuotientGuess> create(Context& context, const S& ring, const Terms<S>& dividend,
                                      const Terms<S>& divisor, const std::uint64_t* room) {
    QuotientGuess guess{context, ring, dividend, room};
    const std::size_t count = std::min(most_witnesses, divisor.size());
    for (std::size_t k = 0; k < count; ++k) {
      const std::size_t i = divisor.size() / count * k;
      MODLIFT_TRY(guess.witnesses_.push_back(
          {divisor.monomial(i), MODLIFT_TRY(ScalarDivisor<S>::create(ring, divisor.coefficients[i]))}));
    }
    guess.choose_anchor();
    auto highest = MODLIFT_TRY(allocate<std::uint64_t>(context, dividend.layout.words));
    for (std::size_t k = 0; k < highest.size(); ++k) highest[k] = guess.witnesses_[0].monomial[k] + room[k];
    guess.begin_ = count_above(dividend.monomials(), highest.data());
    guess.end_ =
        std::min(count_above(dividend.monomials(), guess.witnesses_[0].monomial) + 1, dividend.size());
    return guess;
  }

  /// One of `parts` runs of the guess, which are in order. It may fail with `not_sparse_enough`.
  Result<Terms<S>> read(Context& context, std::size_t part, std::size_t parts) const {
    constexpr std::size_t block = 4096;
    constexpr std::size_t excused = 16;
    const Layout layout = dividend_.layout;
    Terms<S> found{context, layout};
    Reading reading{MODLIFT_TRY(allocate<std::uint64_t>(context, 2 * layout.words)),
                    Buffer<Element<S>>{context}};
    const std::uint64_t* const anchor = witnesses_[0].monomial;
    const std::size_t end = begin_ + share_start(end_ - begin_, parts, part + 1);
    for (std::size_t i = begin_ + share_start(end_ - begin_, parts, part); i < end; ++i) {
      if (i % block == 0) MODLIFT_TRY(context.spend(8 * block));
      if (!may_be_multiple(layout, dividend_.monomial(i), anchor)) continue;
      for (std::size_t k = 0; k < layout.words; ++k)
        reading.monomials[k] = dividend_.monomial(i)[k] - anchor[k];
      if (MODLIFT_TRY(is_shown(context, i, reading)))
        MODLIFT_TRY(found.push(reading.monomials.data(), std::move(reading.values.back())));
      if (reading.undecided > excused + found.size()) return not_sparse_enough;
    }
    return found;
  }

 private:
  /// They find a quorum for 24 terms in 25 where 7 products in 10 share a monomial.
  static constexpr std::size_t most_witnesses = 24;

  struct Witness {
    const std::uint64_t* monomial;
    ScalarDivisor<S> coefficient;
  };

  /// One task's state.
  struct Reading {
    Buffer<std::uint64_t> monomials;  // The one in question, and its product with a witness.
    Buffer<Element<S>> values;        // What the witnesses so far make of its coefficient.
    std::array<std::size_t, most_witnesses> cursors{};  // Where each witness last looked.
    std::size_t undecided = 0;
  };

  QuotientGuess(Context& context, const S& ring, const Terms<S>& dividend, const std::uint64_t* room) noexcept
      : ring_(ring), dividend_(dividend), room_(room), witnesses_(context) {}

  [[nodiscard]] bool may_be_multiple(const Layout& layout, const std::uint64_t* monomial,
                                     const std::uint64_t* factor) const noexcept {
    std::uint64_t fits = layout.guards;
    for (std::size_t k = 0; k < layout.words; ++k)
      fits &= layout.at_least(monomial[k], factor[k]) & layout.at_least(room_[k] + factor[k], monomial[k]);
    return fits == layout.guards;
  }

  /// The first witness proposes the terms, so it should be the one that the fewest monomials suit.
  void choose_anchor() noexcept {
    constexpr std::size_t samples = 256;
    std::size_t fewest = SIZE_MAX;
    for (Witness& witness : witnesses_) {
      std::size_t count = 0;
      for (std::size_t i = 0; i < dividend_.size(); i += dividend_.size() / samples + 1)
        count += may_be_multiple(dividend_.layout, dividend_.monomial(i), witness.monomial) ? 1U : 0U;
      if (count >= fewest) continue;
      fewest = count;
      std::swap(witness, witnesses_[0]);
    }
  }

  /// Where the dividend has the product of a witness and the monomial in question.
  std::optional<std::size_t> locate(std::size_t witness, Reading& reading) const noexcept {
    const Monomials all = dividend_.monomials();
    std::uint64_t* const product = &reading.monomials[all.layout.words];
    for (std::size_t k = 0; k < all.layout.words; ++k)
      product[k] = reading.monomials[k] + witnesses_[witness].monomial[k];
    const std::size_t at = reading.cursors[witness] = count_above(all, product, reading.cursors[witness]);
    return at < all.size && all.layout.compare(all[at], product) == 0 ? std::optional{at} : std::nullopt;
  }

  /// Whether a quorum agrees on a coefficient, which is then the last of the values. The anchor's product is
  /// the dividend's term `first`. A witness may miss its own, since products can cancel.
  Result<bool> is_shown(Context& context, std::size_t first, Reading& reading) const {
    std::array<std::size_t, most_witnesses> present;
    present[0] = 0;
    reading.cursors[0] = first;
    reading.values.clear();
    for (std::size_t k = 1, count = 1, valued = 0; k < witnesses_.size(); ++k) {
      MODLIFT_TRY(context.spend(32));
      if (locate(k, reading)) present[count++] = k;
      if (k + 1 - count >= 2 + count / 3) return false;
      for (; count >= quorum && valued < count; ++valued) {
        const std::size_t witness = present[valued];
        auto value = witnesses_[witness].coefficient.quotient(
            context, ring_, dividend_.coefficients[reading.cursors[witness]]);
        if (!value && value.error().code == Errc::no_result) continue;
        MODLIFT_TRY(reading.values.push_back(MODLIFT_TRY(std::move(value))));
        if (std::ranges::count(reading.values, reading.values.back()) == std::ptrdiff_t{quorum}) return true;
      }
    }
    ++reading.undecided;
    return false;
  }

  const S& ring_;
  const Terms<S>& dividend_;
  const std::uint64_t* room_;
  Buffer<Witness> witnesses_;
  std::size_t begin_ = 0;  // The dividend's terms that may be the anchor's products.
  std::size_t end_ = 0;
};

}  // namespace modlift::detail
