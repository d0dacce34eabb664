// Evaluates a rational expression that is given factor by factor, in the order of its text.
//
// Products stay as powers of atoms until a sum needs them multiplied out, so a denominator is expanded once,
// at the very end.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/gcd/fractions/atom_sum.hpp>
#include <modlift/gcd/fractions/rational_function.hpp>
#include <modlift/poly/sparse/integral_ring.hpp>
#include <span>
#include <utility>

namespace modlift::detail {

/// `coefficient` times `numerator` / `denominator`, which are coprime. The latter is a product of primitive
/// parts.
template <class Domain>
struct LowestTerms {
  ShortRatio<ScalarsOf<Domain>> coefficient;
  Poly<Domain> numerator;
  Poly<Domain> denominator;
};

/// The terms of all open sums lie on one stack, and their powers on another. The last term is the current
/// one, which starts as 1.
template <class Domain>
class FractionBuilder {
 public:
  using S = ScalarsOf<Domain>;
  using Product = AtomProduct<S>;

  FractionBuilder(Context& context, const PolyRing<Domain>& ring, MethodRef<Domain> method) noexcept
      : context_(context),
        table_(context, ring, method),
        sums_(context),
        terms_(context),
        powers_(context),
        listed_(context) {}
  FractionBuilder(const FractionBuilder&) = delete;
  FractionBuilder& operator=(const FractionBuilder&) = delete;

  [[nodiscard]] const PolyRing<Domain>& ring() const noexcept { return table_.ring(); }
  [[nodiscard]] const ShortNumbers<S>& numbers() const noexcept { return table_.numbers(); }

  /// Interrupts the current term, if there is one.
  Status open_sum() {
    if (sums_.empty()) {
      MODLIFT_TRY(terms_.reserve(16));
      MODLIFT_TRY(powers_.reserve(32));
    }
    MODLIFT_TRY(sums_.push_back({terms_.size(), terms_.size()}));
    return start_term();
  }

  /// Adds the current term to its sum, or subtracts it.
  Status end_term(bool negative) {
    auto& numerator = terms_.back().coefficient.numerator;
    if (numerator.is_zero()) {
      remove_terms(terms_.size() - 1);
    } else if (negative) {
      numbers().negate(numerator);
    }
    if (OpenSum& sum = sums_.back(); terms_.size() - sum.first_listed == most_listed) {
      MODLIFT_TRY(add_terms_from(sum.first_listed));
      sum.first_listed = terms_.size();
    }
    return start_term();
  }

  /// The sum of the terms that have ended, to a power, becomes a factor of the term that it interrupted.
  /// Returns false if it is zero, as `multiply` does.
  Result<bool> close_sum(std::int64_t exponent) {
    const std::size_t first = MODLIFT_TRY(reduce_sum());
    if (terms_.size() == first)
      return multiply_by_number({numbers().from_word(0), numbers().from_word(1)}, exponent);
    const Term& sum = terms_.back();
    if (exponent != 1) {
      MODLIFT_TRY(merge_powers(powers_, sum.first_power));
      MODLIFT_TRY(context_.spend(16 * (powers_.size() - sum.first_power)));
      for (AtomPower& power : powers_.span().subspan(sum.first_power)) {
        if (magnitude(power.exponent *= exponent) > max_exponent) return exponent_too_large;
      }
    }
    MODLIFT_TRY(numbers().multiply(terms_[first - 1].coefficient, sum.coefficient, exponent));
    terms_.pop_back();
    return true;
  }

  /// These multiply the current term by a power. They return false if the factor is zero,
  /// and leave it to the caller to refuse a negative power of it.
  Result<bool> multiply_by_number(ShortRatio<S> number, std::int64_t exponent) {
    const bool nonzero = !number.numerator.is_zero();
    ShortRatio<S>& coefficient = terms_.back().coefficient;
    if (exponent == 1 && numbers().is_one(coefficient.numerator))
      std::swap(coefficient.numerator, number.numerator);
    MODLIFT_TRY(numbers().multiply(coefficient, number, exponent));
    return nonzero;
  }
  Result<bool> multiply(const Product& factor, std::int64_t exponent) {
    MODLIFT_TRY(table_.multiply(terms_.back().coefficient, powers_, factor, exponent));
    return !factor.is_zero();
  }
  Result<bool> multiply_by_symbol(std::size_t symbol, std::int64_t exponent) {
    if constexpr (IsExtension<Domain>) {
      if (!table_.is_variable(symbol)) {
        const auto generator = MODLIFT_TRY(variable(context_, ring(), symbol));
        const auto reduced = MODLIFT_TRY(power(context_, generator, magnitude(exponent)));
        return multiply(MODLIFT_TRY(product_of(reduced)), exponent < 0 ? -1 : 1);
      }
    }
    MODLIFT_TRY(powers_.push_back({symbol, exponent}));
    return true;
  }

  /// A polynomial over this domain, or over Q for Z, as a factor that may be used any number of times.
  template <class Other>
  Result<Product> product_of(const Poly<Other>& a) {
    Product product = table_.one();
    product.coefficient.denominator = MODLIFT_TRY(numbers().from(a.denominator()));
    auto whole = MODLIFT_TRY(clone(context_, a));
    if (!numbers().is_one(product.coefficient.denominator))
      whole = MODLIFT_TRY(PolyAccess::with_denominator(context_, std::move(whole), numbers().ring().one()));
    MODLIFT_TRY(table_.multiply(product, PolyAccess::move_to(ring(), std::move(whole))));
    for (const AtomPower& power : product.powers) {
      if (!table_.is_variable(power.atom)) table_.share(power.atom);
    }
    return product;
  }

  /// Opens the outermost sum, with the terms of `count` pieces of an expression. Each is read by a task, into
  /// a builder that `read` opens likewise. Returns false, with nothing opened, if one fails and is not
  /// cancelled.
  Result<bool> open_sum_of(std::size_t count,
                           FunctionRef<Status(Context&, FractionBuilder&, std::size_t)> read) {
    const auto products = AtomParcel<Domain>::send(
        table_, count, [&](Context& own, std::size_t i, AtomParcel<Domain>& parcel) -> Status {
          FractionBuilder builder{own, ring(), table_.method()};
          MODLIFT_TRY(read(own, builder, i));
          for (std::size_t k = 0; k + 1 < builder.terms_.size(); ++k) {
            auto powers = MODLIFT_TRY(copy_of(own, builder.powers_of(k)));
            MODLIFT_TRY(
                parcel.pack(builder.table_, {std::move(builder.terms_[k].coefficient), std::move(powers)}));
          }
          return {};
        });
    if (!products) return products.error().code == Errc::cancelled ? products.error() : Result<bool>{false};
    MODLIFT_TRY(open_sum());
    for (const Product& product : *products) {
      MODLIFT_TRY(multiply(product, 1));
      MODLIFT_TRY(end_term(false));
    }
    return true;
  }

  /// Closes the outermost sum, and returns its value.
  Result<LowestTerms<Domain>> finish() {
    MODLIFT_TRY(reduce_sum());
    Product value = table_.one();
    if (terms_.empty()) {
      value.coefficient.numerator = {};
    } else {
      value = {std::move(terms_[0].coefficient), std::move(powers_)};
    }
    MODLIFT_TRY(sum_.cancel(value));
    AtomPower* middle = value.powers.begin();
    SmallBuffer<AtomPower, 8> lower{context_};
    MODLIFT_TRY(lower.reserve(value.powers.size()));
    for (const AtomPower power : value.powers) {
      if (power.exponent > 0) *middle++ = power;
      if (power.exponent < 0) lower.push_reserved({power.atom, -power.exponent});
    }
    MODLIFT_TRY(expand_.admit_high_powers(lower.span()));
    auto [numerator, denominator] = MODLIFT_TRY(expand_.both({value.powers.begin(), middle}, lower.span()));
    return LowestTerms<Domain>{std::move(value.coefficient), std::move(numerator), std::move(denominator)};
  }

 private:
  /// Its powers run up to the next term's.
  struct Term {
    ShortRatio<S> coefficient;
    std::size_t first_power;
  };

  struct OpenSum {
    std::size_t first;
    std::size_t first_listed;  // The terms before it are sums of many.
  };

  static constexpr std::size_t most_listed = 1U << 17;  // A listed term takes several times its packed size.

  Status start_term() { return terms_.push_back({numbers().one(), powers_.size()}); }

  void remove_terms(std::size_t first) noexcept {
    powers_.truncate(terms_[first].first_power);
    terms_.truncate(first);
  }

  [[nodiscard]] std::span<const AtomPower> powers_of(std::size_t term) const noexcept {
    const std::size_t end = term + 1 < terms_.size() ? terms_[term + 1].first_power : powers_.size();
    return powers_.span(terms_[term].first_power, end - terms_[term].first_power);
  }

  /// Closes the innermost sum, and leaves it as one term, or as none if it is zero. Returns that term's
  /// place.
  Result<std::size_t> reduce_sum() {
    const std::size_t first = sums_.back().first;
    sums_.pop_back();
    terms_.pop_back();
    if (terms_.size() > first + 1) MODLIFT_TRY(add_terms_from(first));
    return first;
  }

  Status add_terms_from(std::size_t first) {
    listed_.clear();
    MODLIFT_TRY(listed_.reserve(terms_.size() - first));
    for (std::size_t i = first; i < terms_.size(); ++i)
      listed_.push_reserved({&terms_[i].coefficient, powers_of(i)});
    Product sum = MODLIFT_TRY(sum_(listed_.span()));
    remove_terms(first);
    if (sum.is_zero()) return {};
    MODLIFT_TRY(terms_.push_back({std::move(sum.coefficient), powers_.size()}));
    return powers_.append(sum.powers.span());
  }

  Context& context_;
  AtomTable<Domain> table_;
  Expander<Domain> expand_{context_, table_};
  AtomSum<Domain> sum_{table_, expand_};
  SmallBuffer<OpenSum, 8> sums_;
  Buffer<Term> terms_;
  AtomPowers powers_;
  SmallBuffer<ListedTerm<S>, 8> listed_;
};

/// Opens a builder's outermost sum, and gives it its terms.
template <class Domain>
using Expression = FunctionRef<Status(FractionBuilder<Domain>&)>;

template <class Domain>
Result<LowestTerms<Domain>> lowest_terms(Context& context, const PolyRing<Domain>& ring,
                                         MethodRef<Domain> method, Expression<Domain> expression) {
  MODLIFT_TRY(method.admitted());
  const auto builder = MODLIFT_TRY(make_box<FractionBuilder<Domain>>(context, context, ring, method));
  MODLIFT_TRY(expression(*builder));
  return builder->finish();
}

/// Gives each part its share of the coefficient.
template <class Domain>
Result<RationalFunction<Domain>> to_fraction(Context& context, const PolyRing<Domain>& ring,
                                             LowestTerms<Integral<Domain>> parts) {
  auto numerator = PolyAccess::move_to(ring, std::move(parts.numerator));
  auto denominator = PolyAccess::move_to(ring, std::move(parts.denominator));
  if (denominator.is_zero()) return reducible;
  const auto one = ring.scalars().one();
  Scalar<Domain> upper = parts.coefficient.numerator.value();
  Scalar<Domain> lower = parts.coefficient.denominator.value();
  if constexpr (IsIntegers<Domain>) {
    if (lower != one) {
      if (is_negative(lower)) upper = -upper;
      lower = magnitude(lower);
      MODLIFT_TRY(cancel_common(context, upper, lower));
      auto common = MODLIFT_TRY(integer_content(context, terms_of(numerator), lower));
      const auto kept = MODLIFT_TRY(long_quotient(context, lower, common));
      if (kept != one) denominator = MODLIFT_TRY(rescale(context, denominator, kept, one));
      lower = std::move(common);
    }
  }
  if (upper != lower) numerator = MODLIFT_TRY(rescale(context, numerator, upper, lower));
  if constexpr (IsExtension<Domain>)
    return RationalFunctionAccess::make(context, std::move(numerator), denominator);
  return RationalFunctionAccess::adopt(std::move(numerator), std::move(denominator));
}

template <class Domain>
using IntegralMethod = MethodRef<Integral<Domain>>;

/// The value of an expression. Over Q it is worked out over Z.
template <class Domain>
Result<RationalFunction<Domain>> build_fraction(Context& context, const PolyRing<Domain>& ring,
                                                IntegralMethod<Domain> by,
                                                Expression<Integral<Domain>> expression) {
  return guarded([&]() -> Result<RationalFunction<Domain>> {
    const auto& integral = integral_ring(ring);
    return to_fraction(context, ring, MODLIFT_TRY(lowest_terms(context, integral, by, expression)));
  });
}

}  // namespace modlift::detail
