// Sparse polynomials with a whole element of Z_p[z]/m in each term, and their values along a sequence.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/gcd/images/reduction.hpp>
#include <modlift/hensel/algebra/sheet.hpp>
#include <modlift/modarith/runtime/parallel.hpp>
#include <span>
#include <utility>

namespace modlift::detail {

enum class Leading : std::uint8_t { kept, one };

/// Terms in any order. Each also has a ratio: the point by which it is multiplied from one image to the next,
/// repeated to the length of an element.
class AlgebraTerms {
 public:
  AlgebraTerms(Algebra& algebra, const Layout& layout) noexcept
      : algebra_(&algebra),
        layout_(layout),
        words_(algebra.context()),
        values_(algebra.context()),
        ratios_(algebra.context()) {}

  /// `a` modulo the prime, without its denominator.
  template <class Domain>
  static Result<AlgebraTerms> of(Algebra& algebra, const Poly<Domain>& a) {
    const Symbols symbols = symbols_of(a.ring());
    const Monomials monomials = terms_of(a).monomials();
    auto scalars = MODLIFT_TRY(allocate<Residue<>>(algebra.context(), a.size()));
    MODLIFT_TRY(view_of(terms_of(a), {}).reduce(algebra.context(), algebra.field(), 0, scalars.span()));
    AlgebraTerms terms{algebra, monomials.layout};
    const auto zero = MODLIFT_TRY(algebra.zeros(1));
    for (std::size_t i = 0, last = 0; i < monomials.size; ++i) {
      const std::size_t coordinate = symbols.coordinate(monomials, i);
      bool is_new = i == 0 || coordinate >= last;
      for (std::size_t v = symbols.variables; !is_new && v-- > 0;)
        is_new = monomials.layout.field(v)(monomials[i]) != monomials.layout.field(v)(monomials[i - 1]);
      if (is_new) MODLIFT_TRY(terms.push(monomials[i], zero.span()));
      terms.values_.span().last(zero.size())[last = coordinate] = scalars[i];
      MODLIFT_TRY(algebra.context().spend(16 + symbols.count()));
    }
    return terms;
  }

  /// The way back. To have 1 as its leading coefficient, it must not be zero.
  [[nodiscard]] Result<Terms<PrimeField>> scatter(const Symbols& symbols, Leading leading) const {
    Context& context = algebra_->context();
    const auto order = MODLIFT_TRY(descending_order(context, monomials()));
    const auto values = MODLIFT_TRY(leading == Leading::one ? algebra_->over(values_.span(), value(order[0]))
                                                            : copy_of(context, values_));
    const Exponent highest = std::max(largest(MODLIFT_TRY(degrees_of(context, monomials())).span()),
                                      largest(symbols.generator_degrees));
    Terms<PrimeField> terms{context, MODLIFT_TRY(Layout::fitting(symbols.count(), highest))};
    auto exponents = MODLIFT_TRY(allocate<Exponent>(context, symbols.count()));
    for (const std::size_t i : order) {
      layout_.unpack(monomials()[i], exponents.data());
      for (std::size_t j = dimension(); j-- > 0;) {
        if (is_zero(values[i * dimension() + j])) continue;
        symbols.set_coordinate(j, exponents.span());
        MODLIFT_TRY(terms.push_exponents(exponents.data()));
        MODLIFT_TRY(terms.coefficients.push_back(values[i * dimension() + j]));
      }
      MODLIFT_TRY(context.spend(16 * dimension()));
    }
    return terms;
  }

  [[nodiscard]] std::size_t size() const noexcept { return values_.size() / dimension(); }
  [[nodiscard]] Monomials monomials() const noexcept { return {layout_, words_.data(), size()}; }
  [[nodiscard]] Exponent exponent(std::size_t i, std::size_t v) const noexcept {
    return layout_.field(v)(monomials()[i]);
  }
  [[nodiscard]] ConstResidues values() const noexcept { return values_.span(); }
  [[nodiscard]] ConstResidues ratios() const noexcept { return ratios_.span(); }

  /// Appends the nonzero ones among the elements in `values`: term `i` of `other`, times each power of `v`.
  Status push_powers(const AlgebraTerms& other, std::size_t i, std::size_t v, ConstResidues values) {
    const Layout::Field place = layout_.field(v);
    for (std::size_t e = 0; e < values.size() / dimension(); ++e) {
      const ConstResidues next = values.subspan(e * dimension(), dimension());
      if (trimmed(next).empty()) continue;
      MODLIFT_TRY(push(other.monomials()[i], next));
      words_[words_.size() - layout_.words + place.word] |= std::uint64_t{e} << place.shift;
      std::copy_n(&other.ratios_[i * dimension()], dimension(), ratios_.end() - dimension());
    }
    return {};
  }

  /// A polynomial in the variable `x`, whose rows are the powers of `y`. Its terms come by powers of `x`.
  static Result<AlgebraTerms> from_sheet(Algebra& algebra, const Layout& layout, const Sheet& sheet,
                                         std::size_t x, std::size_t y) {
    const std::size_t d = algebra.dimension();
    AlgebraTerms terms{algebra, layout};
    AlgebraTerms power{algebra, layout};
    MODLIFT_TRY(power.push(MODLIFT_TRY(allocate<std::uint64_t>(algebra.context(), layout.words)).data(),
                           sheet.cells.span(0, d)));
    for (std::size_t at = 0; at < sheet.width; at += d) {
      const auto column = MODLIFT_TRY(sheet.cut(algebra.context(), sheet.height(), d, at));
      MODLIFT_TRY(terms.push_powers(power, 0, y, column.cells.span()));
      power.words_[layout.field(x).word] += std::uint64_t{1} << layout.field(x).shift;
    }
    return terms;
  }

  /// The sum of `values`, one for each term, by powers of `x` and of `y`. A sheet of one row ignores `y`.
  [[nodiscard]] Result<Sheet> to_sheet(Context& context, ConstResidues values, std::size_t x,
                                       std::size_t columns, std::size_t y = 0, std::size_t height = 1) const {
    const std::size_t d = dimension();
    const PrimeField field = algebra_->field();
    Sheet sheet{
        MODLIFT_TRY(allocate<Residue<>>(context, saturating_product(std::uint64_t{height} * columns, d))),
        columns * d};
    const Layout::Field column = layout_.field(x);
    const Layout::Field row = layout_.field(y);
    const std::size_t stride = height == 1 ? 0 : columns;
    const std::uint64_t* monomial = words_.data();
    for (std::size_t at = 0; at < values.size(); at += d, monomial += layout_.words) {
      Residue<>* const cell = &sheet.cells[(row(monomial) * stride + column(monomial)) * d];
      for (std::size_t j = 0; j < d; ++j) cell[j] = field.add(cell[j], values[at + j]);
    }
    MODLIFT_TRY(context.spend(4 * std::uint64_t{values.size()}));
    return sheet;
  }

  /// Puts `point` times the variable in its place, in the values or in the ratios.
  Status scale_values(std::size_t v, ConstResidues point) { return scale_by(values_.span(), v, point); }
  Status scale_ratios(std::size_t v, ConstResidues point) { return scale_by(ratios_.span(), v, point); }

  void reset_ratios() noexcept { set_to_one(ratios_.span()); }

 private:
  [[nodiscard]] std::size_t dimension() const noexcept { return algebra_->dimension(); }
  [[nodiscard]] ConstResidues value(std::size_t i) const noexcept {
    return values_.span(i * dimension(), dimension());
  }

  void set_to_one(Residues points) const noexcept {
    std::fill(points.begin(), points.end(), Residue<>{});
    for (std::size_t at = 0; at < points.size(); at += algebra_->point_size())
      points[at] = algebra_->field().one();
  }

  Status push(const std::uint64_t* monomial, ConstResidues value) {
    MODLIFT_TRY(words_.append({monomial, layout_.words}));
    MODLIFT_TRY(values_.append(value));
    MODLIFT_TRY(ratios_.append(value));
    set_to_one(ratios_.span().last(value.size()));
    return {};
  }

  Status scale_by(Residues elements, std::size_t v, ConstResidues point) {
    const std::size_t w = point.size();
    Exponent degree = 0;
    for (std::size_t i = 0; i < size(); ++i) degree = std::max(degree, exponent(i, v));
    const auto powers = MODLIFT_TRY(algebra_->powers(point, std::size_t{degree} + 1));
    auto factors = MODLIFT_TRY(algebra_->zeros(size()));
    spread_pass(algebra_->context(), size(), [&](std::size_t begin, std::size_t end) {
      for (std::size_t i = begin, at = begin * dimension(); i < end; ++i) {
        const Residue<>* const power = &powers[exponent(i, v) * w];
        for (std::size_t j = 0; j < dimension(); ++j) factors[at++] = power[w == 1 ? 0 : j];
      }
    });
    return algebra_->multiply_each(elements, factors.span());
  }

  Algebra* algebra_;
  Layout layout_;
  Buffer<std::uint64_t> words_;
  Coordinates values_;
  Coordinates ratios_;
};

}  // namespace modlift::detail
