// A change of variables by monomials that lowers degrees: x^9 y^8 + x^18 y^16 + 1 becomes x^2 + x + 1.
//
// Its matrix of exponents is unimodular. So, apart from monomial factors, it maps factors to factors in
// both directions.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/poly/sparse/content.hpp>
#include <modlift/poly/sparse/main_variable.hpp>
#include <modlift/poly/sparse/term_builders.hpp>
#include <numeric>
#include <span>
#include <utility>

namespace modlift::detail {

/// The exponents of a polynomial's terms, a variable at a time. The least of each is kept at 0.
class ExponentTable {
 public:
  /// Adds `multiple` times the exponent of `source` to that of `target`.
  struct Shear {
    std::size_t target;
    std::size_t source;
    std::int64_t multiple;
  };

  /// Of the first `variables` symbols.
  static Result<ExponentTable> of(Context& context, const Monomials& monomials, std::size_t variables) {
    ExponentTable table;
    table.terms_ = monomials.size;
    table.cells_ = MODLIFT_TRY(allocate<std::int64_t>(context, std::uint64_t{monomials.size} * variables));
    table.degrees_ = MODLIFT_TRY(allocate<std::int64_t>(context, variables));
    for (std::size_t v = 0; v < variables; ++v) {
      const auto exponent = monomials.layout.field(v);
      for (std::size_t i = 0; i < monomials.size; ++i) table.column(v)[i] = exponent(monomials[i]);
      table.apply({v, v, 0});
      MODLIFT_TRY(context.spend(4 * std::uint64_t{monomials.size}));
    }
    return table;
  }

  [[nodiscard]] std::span<const std::int64_t> degrees() const noexcept { return degrees_.span(); }
  std::span<std::int64_t> column(std::size_t v) noexcept { return cells_.span(v * terms_, terms_); }

  /// A slight gain does not count: a shear can also spoil a constant leading coefficient.
  [[nodiscard]] bool is_lowered_by(const Shear& shear) noexcept {
    const std::int64_t bar = degrees_[shear.target] - degrees_[shear.target] / 8;
    std::int64_t least = INT64_MAX;
    std::int64_t greatest = INT64_MIN;
    for (std::size_t i = 0; i < terms_; ++i) {
      const std::int64_t exponent = column(shear.target)[i] + shear.multiple * column(shear.source)[i];
      least = std::min(least, exponent);
      greatest = std::max(greatest, exponent);
      if (greatest - least >= bar) return false;
    }
    return true;
  }

  void apply(const Shear& shear) noexcept {
    const auto target = column(shear.target);
    for (std::size_t i = 0; i < terms_; ++i) target[i] += shear.multiple * column(shear.source)[i];
    const std::int64_t least = *std::min_element(target.begin(), target.end());
    for (std::int64_t& exponent : target) exponent -= least;
    degrees_[shear.target] = *std::max_element(target.begin(), target.end());
  }

 private:
  std::size_t terms_ = 0;
  Buffer<std::int64_t> cells_;
  Buffer<std::int64_t> degrees_;
};

class MonomialMap {
  using Shear = ExponentTable::Shear;

 public:
  /// Removes a variable from a homogeneous polynomial. If degrees are high, it then lowers each in turn by
  /// the others, as Euclid's algorithm would. Symbols after the `variables` are left alone.
  static Result<MonomialMap> of(Context& context, const Monomials& monomials, std::size_t variables) {
    // The search is quadratic in the variables. At lower degrees, only few terms make it cheap beside a lift.
    const std::size_t least_high_degree =
        monomials.size <= 256 ? std::min<std::size_t>(32, 2 * variables) : 32;
    MonomialMap map{context};
    auto degrees = MODLIFT_TRY(degrees_of(context, monomials));
    degrees.truncate(variables);
    const auto highest =
        static_cast<std::size_t>(std::max_element(degrees.begin(), degrees.end()) - degrees.begin());
    if (MODLIFT_TRY(is_homogeneous(context, monomials, variables))) {
      for (const std::size_t v : MODLIFT_TRY(minor_variables(context, degrees.span(), highest)))
        MODLIFT_TRY(map.shears_.push_back({highest, v, 1}));
    }
    if (largest(degrees.span()) >= least_high_degree)
      MODLIFT_TRY(map.lower_degrees(context, monomials, variables));
    return map;
  }

  [[nodiscard]] bool is_identity() const noexcept { return shears_.empty(); }

  /// The primitive part of `a` in the new variables.
  template <class Domain>
  Result<Poly<Domain>> apply(Context& context, Poly<Domain> a) const {
    return is_identity() ? std::move(a) : transform(context, a, false);
  }

  /// The same in the old ones, for a factor of the polynomial that the map was made for.
  template <class Domain>
  Result<Poly<Domain>> undo(Context& context, Poly<Domain> a) const {
    return is_identity() ? std::move(a) : transform(context, a, true);
  }

 private:
  explicit MonomialMap(Context& context) noexcept : shears_(context) {}

  static Result<bool> is_homogeneous(Context& context, const Monomials& monomials, std::size_t variables) {
    auto exponents = MODLIFT_TRY(allocate<Exponent>(context, monomials.layout.variables));
    const auto total = [&](std::size_t i) {
      monomials.layout.unpack(monomials[i], exponents.data());
      return std::accumulate(exponents.begin(), exponents.begin() + variables, std::uint64_t{0});
    };
    const std::uint64_t degree = total(0);
    for (std::size_t i = monomials.size; i-- > 1;) {
      if (total(i) != degree) return false;
      MODLIFT_TRY(context.spend(exponents.size()));
    }
    return true;
  }

  Status lower_degrees(Context& context, const Monomials& monomials, std::size_t variables) {
    constexpr std::size_t most_sweeps = 64;  // Two variables need 23 at most, as in Euclid's algorithm.
    auto table = MODLIFT_TRY(ExponentTable::of(context, monomials, variables));
    for (const Shear& shear : shears_) table.apply(shear);
    const auto degrees = table.degrees();
    for (std::size_t sweep = 0, before = SIZE_MAX; sweep < most_sweeps && before != shears_.size(); ++sweep) {
      before = shears_.size();
      for (std::size_t target = 0; target < degrees.size(); ++target) {
        for (std::size_t source = 0; source < degrees.size() && degrees[target] != 0; ++source) {
          if (source == target || degrees[source] == 0) continue;
          for (std::int64_t step = 2 * degrees[target] / degrees[source]; step > 0;
               step = (step + (step > 1)) / 2) {
            for (const Shear shear : {Shear{target, source, step}, Shear{target, source, -step}}) {
              MODLIFT_TRY(context.spend(monomials.size));
              if (!table.is_lowered_by(shear)) continue;
              table.apply(shear);
              MODLIFT_TRY(shears_.push_back(shear));
            }
          }
        }
      }
    }
    return {};
  }

  template <class Domain>
  Result<Poly<Domain>> transform(Context& context, const Poly<Domain>& a, bool backwards) const {
    const Symbols symbols = symbols_of(a.ring());
    auto table = MODLIFT_TRY(ExponentTable::of(context, terms_of(a).monomials(), symbols.variables));
    for (std::size_t k = 0; k < shears_.size(); ++k) {
      Shear shear = shears_[backwards ? shears_.size() - 1 - k : k];
      if (backwards) shear.multiple = -shear.multiple;
      table.apply(shear);
      MODLIFT_TRY(context.spend(4 * std::uint64_t{a.size()}));
    }
    const auto degree =
        static_cast<std::uint64_t>(*std::max_element(table.degrees().begin(), table.degrees().end()));
    const Layout layout = MODLIFT_TRY(Layout::fitting(
        symbols.count(), std::max<std::uint64_t>(degree, largest(symbols.generator_degrees))));
    std::size_t term = 0;
    const auto terms =
        MODLIFT_TRY(map_exponents(context, terms_of(a), layout, [&](std::span<Exponent> exponents) {
          for (std::size_t v = 0; v < symbols.variables; ++v)
            exponents[v] = static_cast<Exponent>(table.column(v)[term]);
          ++term;
          return true;
        }));
    return primitive_part(context, MODLIFT_TRY(collect_poly(context, a.ring(), terms)));
  }

  Buffer<Shear> shears_;
};

}  // namespace modlift::detail
