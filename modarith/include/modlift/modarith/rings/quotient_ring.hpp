// The ring Z_p[z]/m, and towers of such rings.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <modlift/modarith/kernels/loops.hpp>
#include <modlift/modarith/primes/prime_field.hpp>
#include <modlift/modarith/runtime/buffer.hpp>
#include <utility>

namespace modlift {

/// F[z]/m for a field F, where m may be reducible. An element is a span of `dimension()` coordinates:
/// the coefficients of 1, z, z^2 and so on. In a tower, each coefficient of the last generator is an
/// element of the ring below. The ring owns working space, so one thread uses it at a time.
template <ModularRing F = PrimeField>
class QuotientRing {
 public:
  /// F itself, of dimension 1.
  QuotientRing(Context& context, const F& field) noexcept
      : field_(field), levels_(context), matrix_(context), column_(context) {}

  /// F[z]/m, from the coefficients of m, lowest first.
  static Result<QuotientRing> create(Context& context, const F& field, ConstElements<F> modulus) {
    QuotientRing ring{context, field};
    MODLIFT_TRY(ring.adjoin(context, modulus));
    return ring;
  }

  /// Extends this ring by a root of `modulus`, whose coefficients are elements of it, lowest first.
  /// A leading coefficient that is not a unit gives Errc::zero_divisor. A failure changes nothing.
  Status adjoin(Context& context, ConstElements<F> modulus) {
    const std::size_t below = dimension_;
    if (modulus.size() % below != 0 || modulus.size() < 2 * below) {
      return Error{Errc::bad_input, "the modulus of a quotient ring must not be constant"};
    }
    const std::size_t size = modulus.size() - below;
    MODLIFT_TRY(matrix_.resize(std::uint64_t{size} * size));
    MODLIFT_TRY(column_.resize(size));
    auto monic = MODLIFT_TRY(copy_of(context, modulus));
    const auto inverse = monic.span(size, below);
    MODLIFT_TRY(invert(context, inverse));
    Level level{below, size, MODLIFT_TRY(allocate<Element<F>>(context, std::uint64_t{below} * size))};
    for (std::size_t at = 0; at < size; at += below) {
      MODLIFT_TRY(context.spend(std::uint64_t{below} * below));
      multiply(monic.span(at, below), inverse);
      const auto rows = multiples(monic.span(at, below));
      for (std::size_t i = 0; i < below; ++i) {
        scale(field_, level.overflow.span(i * size + at, below), field_.neg(field_.one()),
              rows.subspan(i * below, below));
      }
    }
    MODLIFT_TRY(levels_.push_back(std::move(level)));
    dimension_ = size;
    return {};
  }

  /// A copy with working space of its own.
  Result<QuotientRing> clone(Context& context) const {
    QuotientRing copy{context, field_};
    copy.dimension_ = dimension_;
    MODLIFT_TRY(copy.matrix_.resize(matrix_.size()));
    MODLIFT_TRY(copy.column_.resize(column_.size()));
    for (const Level& level : levels_) {
      auto overflow = MODLIFT_TRY(copy_of(context, level.overflow));
      MODLIFT_TRY(copy.levels_.push_back({level.below, level.size, std::move(overflow)}));
    }
    return copy;
  }

  [[nodiscard]] const F& field() const noexcept { return field_; }
  [[nodiscard]] std::size_t dimension() const noexcept { return dimension_; }
  [[nodiscard]] std::size_t generators() const noexcept { return levels_.size(); }
  /// The degree of the `index`-th generator that was adjoined, over the ring below it.
  [[nodiscard]] std::size_t degree(std::size_t index) const noexcept {
    return levels_[index].size / levels_[index].below;
  }

  /// a *= b. They may be the same element.
  void multiply(Elements<F> a, ConstElements<F> b) noexcept {
    if (dimension_ == 1) {
      a[0] = field_.mul(a[0], b[0]);
      return;
    }
    const auto rows = multiples(b);
    std::copy(a.begin(), a.end(), column_.begin());
    std::fill(a.begin(), a.end(), Element<F>{});
    add_combination(field_, a, column_.span(0, dimension_), rows.data(),
                    static_cast<std::ptrdiff_t>(dimension_));
  }

  /// Replaces `a` by its inverse. It is Errc::zero_divisor, with `a` unchanged, if there is none.
  /// Cost: d^3 products for the dimension d, or about d^2 with one generator.
  Status invert(Context& context, Elements<F> a) noexcept {
    const std::size_t d = dimension_;
    if (d == 1) {
      const auto inverse = field_.inverse(a[0]);
      a[0] = inverse.value_or(a[0]);
      return inverse ? Status{} : no_unit;
    }
    if constexpr (!detail::small_code) {
      // The four polynomials of Euclid's algorithm fit in the matrix from here on.
      if (levels_.size() == 1 && d >= 5) return invert_by_euclid(context, a);
    }
    build_matrix(a);
    std::fill(column_.begin(), column_.end(), Element<F>{});
    column_[0] = field_.one();
    for (std::size_t i = 0; i < d; ++i) {
      if (!eliminate(i)) return no_unit;
      MODLIFT_TRY(context.spend(std::uint64_t{d} * d));
    }
    std::copy_n(column_.begin(), d, a.begin());
    return {};
  }

  /// Whether every modulus is irreducible. True is certain, and false is wrong with a chance below 2^-64.
  ///
  /// If a^(q^j) - a is a unit for each j up to d/2, then `a` has a degree above d/2 in every residue field,
  /// which leaves room for one field only. At least half the elements of a field are of that kind.
  Result<bool> is_field(Context& context) requires FiniteField<F> {
    const std::size_t d = dimension_;
    auto space = MODLIFT_TRY(allocate<Element<F>>(context, 4 * std::uint64_t{d}));
    const auto a = space.span(0, d);
    const auto conjugate = space.span(d, d);
    const auto factor = space.span(2 * d, d);
    const auto product = space.span(3 * d, d);
    for (int trial = 0; trial < 64; ++trial) {
      for (std::size_t i = 0; i < d; ++i) {
        a[i] = conjugate[i] = field_.element(context.random.below(field_.order()));
        product[i] = i == 0 ? field_.one() : Element<F>{};
      }
      for (std::size_t j = 1; j <= d / 2; ++j) {
        std::copy(conjugate.begin(), conjugate.end(), factor.begin());
        for (std::uint32_t bit = detail::bit_length(field_.order()) - 1; bit-- > 0;) {
          multiply(conjugate, conjugate);
          if ((field_.order() >> bit & 1) != 0) multiply(conjugate, factor);
          MODLIFT_TRY(context.spend(std::uint64_t{d} * d));
        }
        for (std::size_t i = 0; i < d; ++i) factor[i] = field_.sub(conjugate[i], a[i]);
        multiply(product, factor);
      }
      const Status inverted = invert(context, product);
      if (inverted) return true;
      if (inverted.error().code != Errc::zero_divisor) return inverted.error();
    }
    return false;
  }

  /// The matrix of multiplication by `a`, by rows: row j gives coordinate j of a product from the
  /// coordinates of the other factor. It is valid until the next call on this ring.
  [[nodiscard]] ConstElements<F> matrix(ConstElements<F> a) noexcept {
    if (dimension_ == 1) return a;
    build_matrix(a);
    return matrix_.span(0, dimension_ * dimension_);
  }

 private:
  static constexpr Error no_unit{Errc::zero_divisor, "an element that had to be inverted is a zero divisor"};

  /// One generator z, of degree k over the ring below.
  struct Level {
    std::size_t below;
    std::size_t size;
    Buffer<Element<F>> overflow;  // Row i is z^k times basis element i of the ring below.
  };

  Elements<F> row(std::size_t i) noexcept { return matrix_.span(i * dimension_, dimension_); }

  /// Row i is `a` times basis element i.
  ConstElements<F> multiples(ConstElements<F> a) noexcept {
    std::copy(a.begin(), a.end(), matrix_.begin());
    for (const Level& level : levels_) {
      for (std::size_t i = level.below; i < level.size; ++i)
        multiply_by_generator(level, row(i), row(i - level.below));
    }
    return matrix_.span(0, dimension_ * dimension_);
  }

  void multiply_by_generator(const Level& level, Elements<F> product, ConstElements<F> a) const noexcept {
    const std::size_t kept = level.size - level.below;
    for (std::size_t at = 0; at < dimension_; at += level.size) {
      std::fill_n(&product[at], level.below, Element<F>{});
      std::copy_n(&a[at], kept, product.subspan(at + level.below).begin());
      add_combination(field_, product.subspan(at, level.size), a.subspan(at + kept, level.below),
                      level.overflow.data(), static_cast<std::ptrdiff_t>(level.size));
    }
  }

  void build_matrix(ConstElements<F> a) noexcept {
    multiples(a);
    for (std::size_t i = 0; i < dimension_; ++i) {
      for (std::size_t j = 0; j < i; ++j) std::swap(row(i)[j], row(j)[i]);
    }
  }

  /// Each of two remainders is its multiplier times `a`. Needs: one generator.
  Status invert_by_euclid(Context& context, Elements<F> a) noexcept {
    const std::size_t d = dimension_;
    const auto trim = [](Elements<F> poly) {
      while (!poly.empty() && is_zero(poly.back())) poly = poly.first(poly.size() - 1);
      return poly;
    };
    std::fill_n(matrix_.begin(), 4 * (d + 1), Element<F>{});
    std::array remainders{matrix_.span(0, d + 1), matrix_.span(d + 1, d)};
    std::array multipliers{matrix_.span(2 * (d + 1), d), matrix_.span(3 * (d + 1), d)};
    std::copy_n(levels_[0].overflow.begin(), d, remainders[0].begin());
    remainders[0][d] = field_.neg(field_.one());
    std::copy_n(a.begin(), d, remainders[1].begin());
    multipliers[1][0] = field_.one();
    for (remainders[1] = trim(remainders[1]); !remainders[1].empty();) {
      const auto inverse = field_.inverse(remainders[1].back());
      if (!inverse) break;
      if (remainders[1].size() == 1) {
        scale(field_, a, *inverse, multipliers[1]);
        return {};
      }
      for (; remainders[0].size() >= remainders[1].size(); remainders[0] = trim(remainders[0])) {
        const std::size_t shift = remainders[0].size() - remainders[1].size();
        const Element<F> factor = field_.neg(field_.mul(remainders[0].back(), *inverse));
        multiply_add(field_, remainders[0].subspan(shift), factor, remainders[1]);
        multiply_add(field_, multipliers[0].subspan(shift), factor, multipliers[1].first(d - shift));
      }
      std::swap(remainders[0], remainders[1]);
      std::swap(multipliers[0], multipliers[1]);
      MODLIFT_TRY(context.spend(4 * std::uint64_t{d}));
    }
    return no_unit;
  }

  /// One Gauss-Jordan step on the matrix, with `column_` as the right-hand side.
  bool eliminate(std::size_t i) noexcept {
    std::size_t pivot = i;
    while (pivot < dimension_ && is_zero(row(pivot)[i])) ++pivot;
    if (pivot == dimension_) return false;
    if (pivot != i) std::swap_ranges(row(i).begin(), row(i).end(), row(pivot).begin());
    std::swap(column_[i], column_[pivot]);
    const auto inverse = field_.inverse(row(i)[i]);
    if (!inverse) return false;
    scale(field_, row(i), *inverse, row(i));
    column_[i] = field_.mul(column_[i], *inverse);
    for (std::size_t j = 0; j < dimension_; ++j) {
      if (j == i) continue;
      const Element<F> factor = field_.neg(row(j)[i]);
      multiply_add(field_, row(j), factor, row(i));
      column_[j] = field_.add(column_[j], field_.mul(factor, column_[i]));
    }
    return true;
  }

  F field_;
  std::size_t dimension_ = 1;
  Buffer<Level> levels_;
  Buffer<Element<F>> matrix_;
  Buffer<Element<F>> column_;
};

}  // namespace modlift
