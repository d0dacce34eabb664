// The roots of a polynomial over a finite field.
#pragma once

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <modlift/modarith/runtime/buffer.hpp>
#include <modlift/modarith/runtime/double_word.hpp>
#include <modlift/poly/dense/any_ring.hpp>
#include <modlift/poly/dense/remainder_ring.hpp>
#include <modlift/poly/interpolation/root_search.hpp>
#include <modlift/poly/interpolation/tangent_graeffe.hpp>

namespace modlift {
namespace detail {

/// Modulo a smooth prime, the tangent Graeffe method takes the simple roots. The rest is left to
/// Rabin's method: for a random a, (x + a)^((q - 1) / 2) is 1 at about half the roots and -1 at the
/// others, so two gcds split them. In characteristic 2, the trace of ax is 0 or 1 likewise. Repeated and
/// nonlinear factors drop out at the first split.
template <FiniteField F>
class RootFinder {
 public:
  RootFinder(Context& context, const F& field) noexcept
      : context_(context),
        field_(field),
        dense_(context, field),
        roots_(context),
        pending_(context),
        sizes_(context),
        space_(context) {}

  /// The distinct roots, or at least `enough` of them, in no fixed order. They are valid until the next call.
  /// Needs: `f` is trimmed, not zero.
  Result<Elements<F>> find(ConstElements<F> f, std::size_t enough = SIZE_MAX) {
    roots_.clear();
    MODLIFT_TRY(roots_.reserve(f.size()));
    if (field_.order() <= tiny_order) {
      for (std::uint64_t i = 0; i < field_.order(); ++i) keep_if_root(f, field_.element(i));
      return roots_.span();
    }
    MODLIFT_TRY(pending_.reset(f.size()));
    scale(field_, pending_.span(), *field_.inverse(f.back()), f);
    if constexpr (IsWordField<F>) {
      pending_.truncate(
          MODLIFT_TRY(TangentGraeffe{dense_, field_, space_}.take_roots(pending_.span(), roots_)));
    }
    MODLIFT_TRY(space_.resize(3 * std::uint64_t{pending_.size()}));
    const auto monic = space_.span(0, pending_.size());
    std::copy(pending_.begin(), pending_.end(), monic.begin());
    pending_.clear();
    sizes_.clear();
    MODLIFT_TRY(add_factor(monic));
    // A split fails with a chance of one half at most, so a long run of failures does not happen.
    for (std::size_t budget = 256 + 16 * f.size(); !sizes_.empty() && roots_.size() < enough; --budget) {
      if (budget == 0) return Error{Errc::unlucky, "no random choice split the roots"};
      MODLIFT_TRY(split_last());
    }
    return roots_.span();
  }

  /// The roots among `first` * `ratio`^k for k below `count`, by evaluating at them all.
  /// Needs: those points are distinct, and `f` is trimmed and not zero.
  Result<Elements<F>> search(ConstElements<F> f, Element<F> first, Element<F> ratio, std::uint64_t count) {
    roots_.clear();
    if constexpr (IsWordField<F>) {
      if (std::min<std::uint64_t>(f.size(), count) >= Chirp::least_size) {
        MODLIFT_TRY(chirp_search(dense_, field_, f, first, ratio, count, roots_));
        return roots_.span();
      }
    }
    MODLIFT_TRY(chien_search(context_, field_, f, first, ratio, count, roots_, space_));
    return roots_.span();
  }

 private:
  static constexpr std::uint64_t tiny_order = 64;

  void keep_if_root(ConstElements<F> f, Element<F> point) {
    if (is_zero(horner(field_, f, point))) roots_.push_reserved(point);
  }

  Status add_factor(ConstElements<F> monic) {
    if (monic.size() == 2) roots_.push_reserved(field_.neg(monic[0]));
    if (monic.size() <= 2) return {};
    MODLIFT_TRY(pending_.append(monic));
    return sizes_.push_back(monic.size());
  }

  Status split_last() {
    const std::size_t size = sizes_.back();
    const auto f = space_.span(0, size);
    std::copy(pending_.end() - size, pending_.end(), f.begin());
    pending_.truncate(pending_.size() - size);
    sizes_.pop_back();

    const Element<F> shift = field_.element(1 + context_.random.below(field_.order() - 1));
    const bool even = !std::same_as<F, PrimeField> && field_.characteristic() == 2;  // Z/2 is tiny.
    if (!even) keep_if_root(f, field_.neg(shift));
    auto ring = MODLIFT_TRY(RemainderRing<F>::create(context_, field_, dense_, f));
    const auto character = MODLIFT_TRY(
        even ? trace(ring, shift) : ring.power(std::array{shift, field_.one()}, field_.order() / 2));
    for (const Element<F> sign : {field_.one(), even ? Element<F>{} : field_.neg(field_.one())}) {
      const auto a = space_.span(size, size);
      const auto b = space_.span(2 * size, size - 1);
      std::copy(f.begin(), f.end(), a.begin());
      std::copy(character.begin(), character.end(), b.begin());
      b[0] = field_.sub(b[0], sign);
      MODLIFT_TRY(add_factor(MODLIFT_TRY(euclid(context_, field_, a, b))));
    }
    return {};
  }

  /// The sum of (factor x)^(2^i), over 2^i < q.
  Result<Buffer<Element<F>>> trace(RemainderRing<F>& ring, Element<F> factor) {
    auto sum = MODLIFT_TRY(ring.zeros());
    for (std::uint32_t bit = bit_length(field_.order() - 1); bit-- > 0;) {
      MODLIFT_TRY(ring.multiply(sum.span(), sum.span(), sum.span()));
      sum[1] = field_.add(sum[1], factor);
    }
    return sum;
  }

  Context& context_;
  F field_;
  [[no_unique_address]] ArithmeticFor<F> dense_;
  Buffer<Element<F>> roots_;
  Buffer<Element<F>> pending_;  // Monic factors that are still to be split, end to end.
  Buffer<std::size_t> sizes_;
  Buffer<Element<F>> space_;
};

}  // namespace detail

/// The distinct roots of a nonzero polynomial over Z/p, given lowest coefficient first, in ascending order.
/// Cost, for degree n: about log2(p) products of that degree if p - 1 is a power of two times at most 1,000
/// n, and otherwise log2(n) times as many.
template <FiniteField F>
Result<Buffer<Element<F>>> roots(Context& context, const F& field, ConstElements<F> coefficients) {
  if (detail::trimmed(coefficients).empty()) return Error{Errc::bad_input, "every element is a root of zero"};
  detail::RootFinder<F> finder{context, field};
  const auto found = MODLIFT_TRY(finder.find(detail::trimmed(coefficients)));
  std::sort(found.begin(), found.end(),
            [&](Element<F> a, Element<F> b) { return field.value(a) < field.value(b); });
  return copy_of(context, found);
}

}  // namespace modlift
