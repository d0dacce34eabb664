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

  /// Of the first `variables` symbols. It refers to the monomials, and copies no column until that changes.
  static Result<ExponentTable> of(Context& context, const Monomials& monomials, std::size_t variables) {
    ExponentTable table{context, monomials};
    MODLIFT_TRY(table.columns_.resize(variables));
    MODLIFT_TRY(table.least_.resize(monomials.layout.variables));
    auto greatest = MODLIFT_TRY(allocate<Exponent>(context, monomials.layout.variables));
    MODLIFT_TRY(find_extremes(context, monomials, table.least_.data(), greatest.data()));
    for (std::size_t v = 0; v < variables; ++v)
      MODLIFT_TRY(table.degrees_.push_back(greatest[v] - table.least_[v]));
    return table;
  }

  [[nodiscard]] std::span<const std::int64_t> degrees() const noexcept { return degrees_.span(); }

  /// Gives a variable's exponent in a term, until the next `apply`.
  [[nodiscard]] auto column(std::size_t v) const noexcept {
    return [changed = columns_[v].data(), terms = monomials_, field = monomials_.layout.field(v),
            least = least_[v]](std::size_t i) -> std::int64_t {
      return changed != nullptr ? changed[i] : field(terms[i]) - least;
    };
  }

  /// A slight gain does not count: a shear can also spoil a constant leading coefficient.
  [[nodiscard]] bool is_lowered_by(const Shear& shear) const noexcept {
    // Neighbours are alike, so terms that lie far apart are looked at first.
    const std::size_t stride = monomials_.size / 256 + 1;
    const std::int64_t bar = degrees_[shear.target] - degrees_[shear.target] / 8;
    const auto target = column(shear.target);
    const auto source = column(shear.source);
    std::int64_t least = INT64_MAX;
    std::int64_t greatest = INT64_MIN;
    for (const std::size_t step : {stride, std::size_t{1}}) {
      for (std::size_t i = 0; i < monomials_.size; i += step) {
        const std::int64_t exponent = target(i) + shear.multiple * source(i);
        least = std::min(least, exponent);
        greatest = std::max(greatest, exponent);
        if (greatest - least >= bar) return false;
      }
    }
    return true;
  }

  Status apply(const Shear& shear) {
    const auto target = column(shear.target);
    const auto source = column(shear.source);
    Buffer<std::int64_t>& sums = columns_[shear.target];
    if (sums.empty()) sums = MODLIFT_TRY(allocate<std::int64_t>(*context_, monomials_.size));
    for (std::size_t i = 0; i < sums.size(); ++i) sums[i] = target(i) + shear.multiple * source(i);
    const std::int64_t least = *std::min_element(sums.begin(), sums.end());
    for (std::int64_t& exponent : sums) exponent -= least;
    degrees_[shear.target] = *std::max_element(sums.begin(), sums.end());
    return context_->spend(4 * std::uint64_t{sums.size()});
  }

 private:
  ExponentTable(Context& context, const Monomials& monomials) noexcept
      : context_(&context), monomials_(monomials), columns_(context), least_(context), degrees_(context) {}

  Context* context_;
  Monomials monomials_;
  Buffer<Buffer<std::int64_t>> columns_;
  Buffer<Exponent> least_;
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
    for (const Shear& shear : shears_) MODLIFT_TRY(table.apply(shear));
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
              MODLIFT_TRY(table.apply(shear));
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
      MODLIFT_TRY(table.apply(shear));
    }
    const auto degree =
        static_cast<std::uint64_t>(*std::max_element(table.degrees().begin(), table.degrees().end()));
    const Layout layout = MODLIFT_TRY(Layout::fitting(
        symbols.count(), std::max<std::uint64_t>(degree, largest(symbols.generator_degrees))));
    std::size_t term = 0;
    const auto terms =
        MODLIFT_TRY(map_exponents(context, terms_of(a), layout, [&](std::span<Exponent> exponents) {
          for (std::size_t v = 0; v < symbols.variables; ++v)
            exponents[v] = static_cast<Exponent>(table.column(v)(term));
          ++term;
          return true;
        }));
    return primitive_part(context, MODLIFT_TRY(collect_poly(context, a.ring(), terms)));
  }

  Buffer<Shear> shears_;
};

}  // namespace modlift::detail
