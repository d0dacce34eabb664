// Monomial content and exponent strides: x^3 (x^4 + 1) is handled as x + 1.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/modarith/runtime/distribute.hpp>
#include <modlift/modarith/runtime/small_buffer.hpp>
#include <modlift/poly/sparse/sparse_poly.hpp>
#include <optional>
#include <span>
#include <utility>

namespace modlift::detail {

/// Two operands, 0 and 1, as a monomial times a polynomial in powers of the variables.
class Deflation {
 public:
  static Result<Deflation> of(Context& context, const Monomials& a, const Monomials& b,
                              std::size_t variables) {
    Deflation deflation;
    deflation.symbols_ = a.layout.variables;
    deflation.variables_ = variables;
    deflation.table_ =
        MODLIFT_TRY(allocate<Exponent>(context, std::uint64_t{row_count} * deflation.symbols_));
    MODLIFT_TRY(deflation.find_extremes(context, a, b));
    for (std::size_t v = 0; v < variables; ++v) {
      for (std::size_t i = 0; i < 2; ++i) deflation.row(degree + i)[v] -= deflation.row(lowest + i)[v];
      deflation.row(common)[v] = std::min(deflation.row(lowest)[v], deflation.row(lowest + 1)[v]);
      deflation.row(stride)[v] = 1;
    }
    if (deflation.share_a_variable()) deflation.find_strides(a, b);
    return deflation;
  }

  /// If not, the gcd is a monomial.
  [[nodiscard]] bool share_a_variable() const noexcept {
    for (std::size_t v = 0; v < variables_; ++v) {
      if (degrees(0)[v] != 0 && degrees(1)[v] != 0) return true;
    }
    return false;
  }

  /// A deflated operand's degrees.
  [[nodiscard]] std::span<const Exponent> degrees(std::size_t operand) const noexcept {
    return row(degree + operand);
  }

  [[nodiscard]] bool changes(std::size_t operand) const noexcept {
    return largest(row(lowest + operand).first(variables_)) != 0 || largest(row(stride)) > 1;
  }

  template <class Domain>
  Result<Poly<Domain>> deflate(Context& context, const Poly<Domain>& a, std::size_t operand) const {
    const auto least = row(lowest + operand);
    const auto strides = row(stride);
    if (!small_code && largest(strides) == 1 &&
        *Layout::fitting(symbols_, largest(degrees(operand))) == terms_of(a).layout)
      return shifted(context, a, least.first(variables_), true);
    return with_exponents(context, a, largest(degrees(operand)), [&](std::span<Exponent> exponents) {
      for (std::size_t v = 0; v < variables_; ++v) {
        exponents[v] -= least[v];
        if (strides[v] != 1) exponents[v] /= strides[v];
      }
      return true;
    });
  }

  /// Restores the gcd of the deflated operands or, given an operand, its cofactor.
  template <class Domain>
  Result<Poly<Domain>> inflate(Context& context, Poly<Domain> a,
                               std::optional<std::size_t> operand = {}) const {
    if (!changes(0) && !changes(1)) return a;
    const auto inflated = [&](std::size_t v, Exponent exponent) {
      return exponent * row(stride)[v] +
             (operand ? row(lowest + *operand)[v] - row(common)[v] : row(common)[v]);
    };
    auto highest = MODLIFT_TRY(degrees_in(context, a));
    const auto change = [&](std::span<Exponent> exponents) {
      for (std::size_t v = 0; v < variables_; ++v) exponents[v] = inflated(v, exponents[v]);
      return true;
    };
    change(highest.span());
    if (!small_code && largest(row(stride)) == 1 &&
        largest(highest.span()) <= terms_of(a).layout.capacity()) {
      for (std::size_t v = 0; v < variables_; ++v) highest[v] = inflated(v, 0);
      if (largest(highest.span(0, variables_)) == 0) return a;
      return shifted(context, a, highest.span(0, variables_), false);
    }
    return with_exponents(context, a, largest(highest.span()), change);
  }

 private:
  // The rows of the table. `lowest` and `degree` have one for each operand.
  static constexpr std::size_t lowest = 0;
  static constexpr std::size_t degree = 2;
  static constexpr std::size_t common = 4;
  static constexpr std::size_t stride = 5;
  static constexpr std::size_t row_count = 6;

  [[nodiscard]] std::span<Exponent> row(std::size_t i) noexcept {
    return table_.span(i * symbols_, symbols_);
  }
  [[nodiscard]] std::span<const Exponent> row(std::size_t i) const noexcept {
    return table_.span(i * symbols_, symbols_);
  }

  /// Fills the rows `lowest` and `degree` with the least and the greatest exponents.
  Status find_extremes(Context& context, const Monomials& a, const Monomials& b) {
    const std::uint64_t work = 2 * (std::uint64_t{a.size} + b.size);
    const std::size_t parts = concurrent_tasks(context, work);
    if (small_code || parts == 1) {
      for (std::size_t i = 0; i < 2; ++i)
        (i == 0 ? a : b).find_extremes(row(lowest + i).data(), row(degree + i).data());
      return context.spend(work);
    }
    const std::size_t size = common * symbols_;
    auto found = MODLIFT_TRY(allocate<Exponent>(context, std::uint64_t{parts} * size));
    MODLIFT_TRY(distribute(context, parts, work, found.span(), [&](Context& local, std::size_t part) {
      Exponent* const rows = &found[part * size];
      for (std::size_t i = 0; i < 2; ++i) {
        const Monomials& all = i == 0 ? a : b;
        const Monomials run = all.size < parts ? all
                                               : all.part(share_start(all.size, parts, part),
                                                          share_start(all.size, parts, part + 1));
        run.find_extremes(rows + (lowest + i) * symbols_, rows + (degree + i) * symbols_);
      }
      return local.spend(work / parts);
    }));
    for (std::size_t j = 0; j < size; ++j) {
      table_[j] = found[j];
      for (std::size_t k = j; k < found.size(); k += size)
        table_[j] = j < degree * symbols_ ? std::min(table_[j], found[k]) : std::max(table_[j], found[k]);
    }
    return {};
  }

  void find_strides(const Monomials& a, const Monomials& b) noexcept {
    for (std::size_t v = 0; v < variables_; ++v) {
      Exponent step = common_divisor(row(degree)[v], row(degree + 1)[v]);
      step = common_step(a, v, row(lowest)[v], step);
      step = common_step(b, v, row(lowest + 1)[v], step);
      if (step <= 1) continue;
      row(stride)[v] = step;
      for (std::size_t i = 0; i < 2; ++i) row(degree + i)[v] /= step;
    }
  }

  static Exponent common_step(const Monomials& monomials, std::size_t v, Exponent least,
                              Exponent step) noexcept {
    const auto field = monomials.layout.field(v);
    for (std::size_t i = 0; i < monomials.size && step > 1; ++i) {
      if (const Exponent rest = (field(monomials[i]) - least) % step; rest != 0)
        step = common_divisor(step, rest);
    }
    return step;
  }

  /// `a` times or over a monomial in the variables, in the same layout.
  template <class Domain>
  static Result<Poly<Domain>> shifted(Context& context, const Poly<Domain>& a,
                                      std::span<const Exponent> exponents, bool divide) {
    const auto& terms = terms_of(a);
    SmallBuffer<std::uint64_t, 4> monomial{context};
    MODLIFT_TRY(monomial.resize(terms.layout.words));
    Layout of_variables = terms.layout;
    of_variables.variables = static_cast<std::uint32_t>(exponents.size());
    of_variables.pack(exponents.data(), monomial.data());
    return PolyAccess::build(context, a.ring(), terms.layout, terms.size(), a.denominator(),
                             [&](TermsOf<Domain>& copy) -> Status {
                               MODLIFT_TRY(copy_terms(context, copy, terms));
                               shift_monomials(copy.words.span(), monomial.span(), divide);
                               return {};
                             });
  }

  template <class Domain>
  static Result<Poly<Domain>> with_exponents(Context& context, const Poly<Domain>& a, Exponent highest,
                                             FunctionRef<bool(std::span<Exponent>)> change) {
    const Layout layout = MODLIFT_TRY(Layout::fitting(a.ring().symbols(), highest));
    auto terms = MODLIFT_TRY(map_exponents(context, terms_of(a), layout, change));
    return PolyAccess::make(context, a.ring(), std::move(terms), a.denominator());
  }

  std::size_t symbols_ = 0;
  std::size_t variables_ = 0;
  Buffer<Exponent> table_;
};

}  // namespace modlift::detail
