// Multiplying out a product of atoms.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <modlift/gcd/fractions/atom_table.hpp>
#include <modlift/modarith/runtime/parallel.hpp>
#include <modlift/modarith/runtime/task_context.hpp>
#include <modlift/poly/sparse/expansion_size.hpp>
#include <modlift/poly/sparse/power.hpp>
#include <span>
#include <utility>

namespace modlift::detail {

template <class Domain>
class Expander {
 public:
  Expander(Context& context, const AtomTable<Domain>& table) noexcept
      : table_(table), context_(context), factors_(context_), exponents_(context_) {}

  /// Needs: the powers are merged, and positive.
  Result<Poly<Domain>> operator()(std::span<const AtomPower> powers) {
    factors_.clear();
    MODLIFT_TRY(factors_.reserve_more(powers.size() + 4));
    MODLIFT_TRY(admit_high_powers(powers));
    const std::size_t variables = count_variables(powers);
    if (variables != 0 || powers.empty())
      factors_.push_reserved(MODLIFT_TRY(monomial(powers.first(variables))));
    powers = powers.subspan(variables);
    for (const auto& [atom, exponent] : powers) {
      const Poly<Domain>& base = table_.poly(atom);
      const bool repeats = exponent <= low_exponent && base.size() <= short_base;
      MODLIFT_TRY(factors_.reserve_more(low_exponent));
      for (std::int64_t copies = repeats ? exponent : 1; copies > 0; --copies)
        factors_.push_reserved(
            repeats || exponent == 1 ? base : MODLIFT_TRY(power(context_, base, magnitude(exponent))));
    }
    MODLIFT_TRY(multiply_out());
    return std::move(factors_[0]);
  }

  /// Two products. If they take about as long, or are too short for threads within them, each has a thread.
  Result<std::array<Poly<Domain>, 2>> both(std::span<const AtomPower> a, std::span<const AtomPower> b) {
    if (context_.workers() > 1) {
      const auto [less, more] = std::minmax({work_of(a), work_of(b)});
      if (2 * less >= least_parallel_work &&
          (more < least_nested_work || (context_.workers() < 4 && less >= more / 3 * 2))) {
        std::array<Poly<Domain>, 2> products;
        const Status status =
            parallel(context_, 2, more + less, [&](Context& local, std::size_t i) -> Status {
              // Many factors make many small blocks, which repays a copy of the result.
              constexpr std::size_t many_factors = 16;
              const std::span<const AtomPower> powers = i == 0 ? a : b;
              TaskContext own{local};
              const auto product =
                  MODLIFT_TRY(Expander{powers.size() < many_factors ? local : own.get(), table_}(powers));
              products[i] = MODLIFT_TRY(clone(local, product));
              return {};
            });
        if (status) return products;
        if (!lacks_memory(status)) return status.error();
      }
    }
    auto first = MODLIFT_TRY((*this)(a));
    auto second = MODLIFT_TRY((*this)(b));
    return std::array{std::move(first), std::move(second)};
  }

  /// Refuses at once a product whose high powers make it too large.
  Status admit_high_powers(std::span<const AtomPower> powers) {
    const std::size_t variables = count_variables(powers);
    const auto others = powers.subspan(variables);
    if (std::ranges::none_of(others, [](const AtomPower& power) { return power.exponent >= high_exponent; }))
      return {};
    auto size = MODLIFT_TRY(ExpansionSize<Domain>::create(context_, table_.ring()));
    MODLIFT_TRY(size.include(MODLIFT_TRY(monomial(powers.first(variables))), 1));
    for (const auto& [atom, exponent] : others) {
      if (exponent > low_exponent) MODLIFT_TRY(size.include(table_.poly(atom), magnitude(exponent)));
    }
    return size.admit();
  }

 private:
  /// A pass over a polynomial costs about as much as this many more terms in its multiplier. Sums in two to
  /// five variables took as long with 30 as with 200, and up to twice as long with 6.
  static constexpr std::size_t pass_terms = 64;
  /// Such a power of such a base counts as so many factors, which saves `power` its estimate of the size.
  static constexpr std::int64_t low_exponent = 4;
  static constexpr std::size_t short_base = 8;
  /// Steps from these sizes on take long enough to be worth an estimate of the whole product. It is less sure
  /// once like terms have merged, and so is put off.
  static constexpr std::int64_t high_exponent = 64;
  static constexpr std::uint64_t many_pairs = 1U << 20;
  static constexpr std::uint64_t many_merging_pairs = 1U << 26;

  Result<Poly<Domain>> monomial(std::span<const AtomPower> powers) {
    exponents_.clear();
    MODLIFT_TRY(exponents_.resize(table_.ring().symbols()));
    Layout layout = table_.usual_layout();
    for (const auto& [variable, exponent] : powers) {
      if (magnitude(exponent) > layout.capacity())
        layout = MODLIFT_TRY(Layout::fitting(exponents_.size(), magnitude(exponent)));
      exponents_[variable] = static_cast<Exponent>(exponent);
    }
    return build_poly(context_, table_.ring(), layout, 1, [&](TermsOf<Domain>& terms) -> Status {
      MODLIFT_TRY(terms.push_exponents(exponents_.data()));
      return table_.numbers().push(terms.coefficients, table_.numbers().from_word(1));
    });
  }

  [[nodiscard]] std::size_t count_variables(std::span<const AtomPower> powers) const noexcept {
    std::size_t count = 0;
    while (count < powers.size() && table_.is_variable(powers[count].atom)) ++count;
    return count;
  }

  /// A rough measure: the words of the longest factor, or else the terms of the others, times those terms.
  [[nodiscard]] std::uint64_t work_of(std::span<const AtomPower> powers) const noexcept {
    std::uint64_t all = 0;
    std::uint64_t longest = 0;
    std::uint64_t words = 0;
    for (const auto& [atom, exponent] : powers.subspan(count_variables(powers))) {
      const auto& terms = terms_of(table_.poly(atom));
      all += std::min<std::uint64_t>(saturating_product(terms.size(), magnitude(exponent)), UINT32_MAX);
      if (terms.size() <= longest) continue;
      longest = terms.size();
      words = longest * (2 + terms.coefficients.bits() / 64);
    }
    const std::uint64_t others = all - std::min(all, longest);
    return saturating_product(std::max(words, 8 * others), others) / 2;
  }

  /// Multiplies the last factor into another.
  Status multiply_last_into(Poly<Domain>& kept) {
    const std::uint64_t pairs = std::uint64_t{kept.size()} * factors_.back().size();
    if (!admitted_ && pairs >= (merged_ ? many_merging_pairs : many_pairs)) {
      auto size = MODLIFT_TRY(ExpansionSize<Domain>::create(context_, table_.ring()));
      for (const Poly<Domain>& factor : factors_) MODLIFT_TRY(size.include(factor, 1));
      MODLIFT_TRY(size.admit());
      admitted_ = true;
    }
    kept = MODLIFT_TRY(multiply(context_, kept, factors_.back()));
    merged_ = merged_ || kept.size() < pairs;
    factors_.pop_back();
    return context_.spend(64);
  }

  /// The two shortest factors are joined for as long as that saves work, which in one variable gives a
  /// product tree. Once products outgrow their factors, the longest is multiplied by each of the others.
  Status multiply_out() {
    const auto longer = [](const Poly<Domain>& a, const Poly<Domain>& b) { return a.size() > b.size(); };
    admitted_ = merged_ = false;
    std::make_heap(factors_.begin(), factors_.end(), longer);
    for (bool compact = true; compact && factors_.size() > 2;) {
      std::pop_heap(factors_.begin(), factors_.end(), longer);
      std::pop_heap(factors_.begin(), factors_.end() - 1, longer);
      Poly<Domain>& next = factors_[factors_.size() - 2];
      const std::size_t apart = factors_.back().size() + next.size();
      MODLIFT_TRY(multiply_last_into(next));
      compact = next.size() <= apart + pass_terms;
      std::push_heap(factors_.begin(), factors_.end(), longer);
    }
    std::sort_heap(factors_.begin(), factors_.end(), longer);
    std::reverse(factors_.begin() + 1, factors_.end());
    while (factors_.size() > 1) MODLIFT_TRY(multiply_last_into(factors_[0]));
    return {};
  }

  const AtomTable<Domain>& table_;
  Context& context_;
  Buffer<Poly<Domain>> factors_;
  SmallBuffer<Exponent, 8> exponents_;
  bool merged_ = false;
  bool admitted_ = false;
};

}  // namespace modlift::detail
