// Sums that need no product of polynomials: of monomials, each perhaps times one short atom. Their terms are
// listed, sorted and collected.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/gcd/fractions/atom_table.hpp>
#include <modlift/modarith/runtime/small_buffer.hpp>
#include <modlift/poly/terms/radix_sort.hpp>
#include <optional>
#include <span>
#include <utility>

namespace modlift::detail {

/// A term that lies elsewhere.
template <class S>
struct ListedTerm {
  ShortRatio<S>* coefficient;
  std::span<const AtomPower> powers;
};

template <class Domain>
class FlatSum {
 public:
  using S = ScalarsOf<Domain>;
  using Product = AtomProduct<S>;
  using List = std::span<const ListedTerm<S>>;

  explicit FlatSum(AtomTable<Domain>& table) noexcept
      : table_(table),
        context_(table.context()),
        fields_(context_),
        origin_(context_),
        keys_(context_),
        order_(context_),
        values_(context_) {}

  /// It uses up the coefficients, unless it has no value. It always has one for monomials alone.
  /// Needs: from 1 to 2^31 terms.
  Result<std::optional<Product>> operator()(List terms) {
    Product sum = table_.one();
    const Shape shape = shape_of(terms);
    if (shape == Shape::unfit) return std::optional<Product>{};
    if (!has_usual_layout_) MODLIFT_TRY(set_layout(0));
    if (shape == Shape::high) MODLIFT_TRY(fit_layout(terms, sum.powers));
    if (!MODLIFT_TRY(list_keys(terms))) return std::optional<Product>{};
    const auto has_denominator = [&](const ListedTerm<S>& term) {
      return !numbers().is_one(term.coefficient->denominator);
    };
    if (std::any_of(terms.begin(), terms.end(), has_denominator)) {
      sum.coefficient.denominator = MODLIFT_TRY(numbers().clear_denominators(
          terms.size(), [&](std::size_t i) -> auto& { return *terms[i].coefficient; }));
    }
    MODLIFT_TRY(list_values(terms));
    MODLIFT_TRY(sort_keys());
    auto poly = MODLIFT_TRY(build_poly(context_, table_.ring(), layout_, values_.size(),
                                       [&](TermsOf<Domain>& out) { return collect_into(out); }));
    MODLIFT_TRY(table_.multiply(sum, std::move(poly)));
    return std::optional{std::move(sum)};
  }

 private:
  /// `high` has an exponent that is negative, or may not fit the usual layout.
  enum class Shape : std::uint8_t { usual, high, unfit };

  /// Beyond so many terms in its atoms, a sum is faster by merging.
  static constexpr std::size_t most_atom_terms = 2048;

  [[nodiscard]] const ShortNumbers<S>& numbers() const noexcept { return table_.numbers(); }

  [[nodiscard]] const Poly<Domain>* atom_in(const ListedTerm<S>& term) const noexcept {
    for (const AtomPower& power : term.powers) {
      if (!table_.is_variable(power.atom)) return &table_.poly(power.atom);
    }
    return nullptr;
  }

  [[nodiscard]] Shape shape_of(List terms) const {
    Shape shape = Shape::usual;
    std::size_t atom_terms = 0;
    for (const ListedTerm<S>& term : terms) {
      std::uint64_t degree = 0;
      bool has_atom = false;
      for (const auto& [atom, exponent] : term.powers) {
        if (table_.is_variable(atom)) {
          degree += exponent < 0 ? std::uint64_t{max_exponent} + 1 : magnitude(exponent);
          continue;
        }
        const Poly<Domain>& poly = table_.poly(atom);
        if (exponent != 1 || std::exchange(has_atom, true) || poly.is_zero() ||
            (atom_terms += poly.size()) > most_atom_terms ||
            terms_of(poly).layout.bits != table_.usual_layout().bits ||
            (HasFractions<Domain> && !is_one(numbers().ring(), poly.denominator()))) {
          return Shape::unfit;
        }
      }
      if (degree > table_.usual_layout().capacity()) shape = Shape::high;
    }
    return shape == Shape::high && atom_terms != 0 ? Shape::unfit : shape;
  }

  Status set_layout(std::uint64_t degree) noexcept {
    layout_ =
        degree == 0 ? table_.usual_layout() : MODLIFT_TRY(Layout::fitting(table_.ring().symbols(), degree));
    has_usual_layout_ = degree == 0;
    MODLIFT_TRY(fields_.resize(table_.ring().variables().size()));
    for (std::size_t v = 0; v < fields_.size(); ++v) fields_[v] = layout_.field(v);
    origin_.clear();
    return origin_.resize(layout_.words);
  }

  /// A field may borrow from its neighbour, as long as the whole monomial comes out in range.
  void add_power(std::uint64_t* monomial, AtomPower power) const noexcept {
    monomial[fields_[power.atom].word] += static_cast<std::uint64_t>(power.exponent)
                                          << fields_[power.atom].shift;
  }

  /// Takes out the least power of each variable, which it appends to `taken`, and makes room for the rest.
  [[gnu::noinline]] Status fit_layout(List terms, AtomPowers& taken) {
    struct Range {
      std::int64_t current = 0;
      std::int64_t least = INT64_MAX;
      std::int64_t greatest = INT64_MIN;
    };
    auto ranges = MODLIFT_TRY(allocate<Range>(context_, fields_.size()));
    for (const ListedTerm<S>& term : terms) {
      MODLIFT_TRY(context_.spend(16 + 4 * ranges.size()));
      for (const auto& [variable, exponent] : term.powers) ranges[variable].current += exponent;
      for (Range& range : ranges)
        range = {0, std::min(range.least, range.current), std::max(range.greatest, range.current)};
    }
    std::uint64_t degree = 1;
    for (const Range& range : ranges) degree = std::max(degree, magnitude(range.greatest - range.least));
    MODLIFT_TRY(set_layout(degree));
    for (std::size_t v = 0; v < ranges.size(); ++v) {
      if (magnitude(ranges[v].least) > max_exponent) return exponent_too_large;
      if (ranges[v].least != 0) MODLIFT_TRY(taken.push_back({v, ranges[v].least}));
      add_power(origin_.data(), {v, -ranges[v].least});
    }
    return {};
  }

  /// Returns false if an atom's multiple does not fit the layout.
  Result<bool> list_keys(List terms) {
    const std::size_t words = layout_.words;
    std::uint64_t all = 0;
    keys_.clear();
    for (const ListedTerm<S>& term : terms) {
      const Poly<Domain>* atom = atom_in(term);
      const std::size_t count = atom != nullptr ? atom->size() : 1;
      MODLIFT_TRY(context_.spend(16 + 4 * count * words));
      MODLIFT_TRY(keys_.reserve_more(count * words));
      std::uint64_t* const keys = extend_reserved(keys_, count * words);
      for (std::size_t k = 0; k < words; ++k) keys[k] = origin_[k];
      for (const AtomPower& power : term.powers) {
        if (table_.is_variable(power.atom)) add_power(keys, power);
      }
      for (std::size_t i = count; atom != nullptr && i-- > 0;) {
        for (std::size_t k = 0; k < words; ++k)
          all |= keys[i * words + k] = keys[k] + terms_of(*atom).monomial(i)[k];
      }
    }
    return (all & layout_.guards) == 0;
  }

  Status list_values(List terms) {
    values_.clear();
    MODLIFT_TRY(values_.reserve(std::max<std::size_t>(keys_.size() / layout_.words, 16)));
    for (const ListedTerm<S>& term : terms) {
      const Poly<Domain>* atom = atom_in(term);
      if (atom == nullptr) {
        values_.push_reserved(std::move(term.coefficient->numerator));
        continue;
      }
      for (std::size_t i = 0; i < atom->size(); ++i) {
        values_.push_reserved(MODLIFT_TRY(numbers().entry(terms_of(*atom).coefficients, i)));
        MODLIFT_TRY(numbers().multiply(values_.back(), term.coefficient->numerator));
      }
      table_.drop_numerator(term.powers);
    }
    return {};
  }

  Status sort_keys() {
    const std::size_t count = values_.size();
    order_.clear();
    MODLIFT_TRY(order_.reserve(2 * std::uint64_t{count}));
    Keyed* const order = extend_reserved(order_, 2 * count);
    if (layout_.words == 1) {
      for (std::uint32_t i = 0; i < count; ++i) order[i] = {keys_[i], i};
      sort_descending({order, count}, order + count);
      return context_.spend(16 * std::uint64_t{count});
    }
    const auto indices = MODLIFT_TRY(descending_order(context_, {layout_, keys_.data(), count}));
    for (std::size_t i = 0; i < count; ++i) order[i].index = static_cast<std::uint32_t>(indices[i]);
    return {};
  }

  Status collect_into(TermsOf<Domain>& out) {
    const Monomials keys{layout_, keys_.data(), values_.size()};
    for (std::size_t i = 0; i < keys.size;) {
      const std::size_t first = order_[i].index;
      while (++i < keys.size && layout_.compare(keys[first], keys[order_[i].index]) == 0)
        MODLIFT_TRY(numbers().add(values_[first], values_[order_[i].index]));
      if (values_[first].is_zero()) continue;
      MODLIFT_TRY(out.push_monomial(keys[first]));
      MODLIFT_TRY(numbers().push(out.coefficients, values_[first]));
    }
    values_.clear();
    return {};
  }

  AtomTable<Domain>& table_;
  Context& context_;
  Layout layout_;
  bool has_usual_layout_ = false;
  SmallBuffer<Layout::Field, 8> fields_;
  SmallBuffer<std::uint64_t, 2> origin_;  // The monomial that every term is multiplied by.
  SmallBuffer<std::uint64_t, 16> keys_;
  SmallBuffer<Keyed, 16> order_;
  Buffer<typename ShortNumbers<S>::Number> values_;
};

}  // namespace modlift::detail
