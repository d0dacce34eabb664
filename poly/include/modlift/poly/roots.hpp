// The roots of a polynomial over a finite field.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <modlift/modarith/buffer.hpp>
#include <modlift/modarith/wide.hpp>
#include <modlift/poly/roots_graeffe.hpp>
#include <modlift/poly/roots_search.hpp>
#include <modlift/poly/univariate.hpp>
#include <modlift/poly/univariate_modulus.hpp>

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

  /// The distinct roots, in no fixed order. They are valid until the next call. Needs: `f` is trimmed, not
  /// zero.
  Result<Elements<F>> find(ConstElements<F> f) {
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
    MODLIFT_TRY(space_.resize(8 * std::uint64_t{pending_.size()}));
    const auto monic = space_.span(0, pending_.size());
    std::copy(pending_.begin(), pending_.end(), monic.begin());
    pending_.clear();
    sizes_.clear();
    MODLIFT_TRY(add_factor(monic));
    // A split fails with a chance of one half at most, so a long run of failures does not happen.
    for (std::size_t budget = 256 + 16 * f.size(); !sizes_.empty(); --budget) {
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
  static constexpr std::size_t least_kept_degree = 12;  // An estimate of where a DenseModulus pays.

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
    const auto character = space_.span(size, size - 1);
    const bool even = field_.characteristic() == 2;
    if (even) {
      MODLIFT_TRY(trace(character, shift, f, space_.span(2 * size, 5 * size)));
    } else {
      keep_if_root(f, field_.neg(shift));
      MODLIFT_TRY(raise(character, shift, f, space_.span(2 * size, 5 * size)));
    }
    for (const Element<F> sign : {field_.one(), even ? Element<F>{} : field_.neg(field_.one())}) {
      const auto a = space_.span(2 * size, size);
      const auto b = space_.span(3 * size, size - 1);
      std::copy(f.begin(), f.end(), a.begin());
      std::copy(character.begin(), character.end(), b.begin());
      b[0] = field_.sub(b[0], sign);
      MODLIFT_TRY(add_factor(MODLIFT_TRY(euclid(context_, field_, a, b))));
    }
    return {};
  }

  /// result = (x + shift)^((q - 1) / 2) mod f.
  Status raise(Elements<F> result, Element<F> shift, ConstElements<F> f, Elements<F> scratch) {
    const std::size_t degree = result.size();
    const std::uint64_t exponent = field_.order() / 2;
    if constexpr (IsWordField<F>) {
      if (degree >= least_kept_degree) {
        const DenseModulus modulus = MODLIFT_TRY(DenseModulus::create(dense_, f));
        return modulus.power(result, std::array{shift, field_.one()}, exponent);
      }
    }
    // Zeros on both sides of the power let one kernel call square it.
    std::fill(scratch.begin(), scratch.end(), Element<F>{});
    const auto power = scratch.subspan(degree, degree);
    const auto square = scratch.subspan(3 * degree, 2 * degree);
    power[0] = field_.one();
    for (std::uint32_t bit = bit_length(exponent); bit-- > 0;) {
      std::fill(square.begin(), square.end(), Element<F>{});
      add_combination(field_, square, power, power.data(), -1);
      if ((exponent >> bit & 1) != 0) {
        for (std::size_t i = square.size() - 1; i > 0; --i)
          square[i] = field_.add(field_.mul(square[i], shift), square[i - 1]);
        square[0] = field_.mul(square[0], shift);
      }
      MODLIFT_TRY(divide_in_place(context_, field_, square, f, field_.one()));
      std::copy_n(square.begin(), degree, power.begin());
    }
    std::copy(power.begin(), power.end(), result.begin());
    return {};
  }

  /// result = the sum of (factor x)^(2^i) mod f, over 2^i < q.
  Status trace(Elements<F> result, Element<F> factor, ConstElements<F> f, Elements<F> scratch) {
    const auto square = scratch.first(2 * result.size() - 1);
    std::fill(result.begin(), result.end(), Element<F>{});
    for (std::uint32_t bit = bit_length(field_.order() - 1); bit-- > 0;) {
      std::fill(square.begin(), square.end(), Element<F>{});
      for (std::size_t i = 0; i < result.size(); ++i) square[2 * i] = field_.mul(result[i], result[i]);
      square[1] = factor;
      MODLIFT_TRY(divide_in_place(context_, field_, square, f, field_.one()));
      std::copy_n(square.begin(), result.size(), result.begin());
    }
    return {};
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
