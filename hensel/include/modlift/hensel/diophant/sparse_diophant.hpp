// MultivariateDiophant modulo p by sparse interpolation, with its proof.
#pragma once

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <modlift/gcd/images/prime_choice.hpp>
#include <modlift/hensel/diophant/diophant_interpolation.hpp>
#include <modlift/hensel/diophant/equation.hpp>
#include <modlift/hensel/start/large_field.hpp>
#include <modlift/modarith/rings/galois_field.hpp>
#include <modlift/modarith/runtime/box.hpp>
#include <optional>
#include <utility>

namespace modlift::detail {

/// Solves sum s_i b_i = c with deg s_i < deg u_i in a main variable, where b_i is the product of the other
/// u_j. Each result is checked. For each list of u_i that it has met, it keeps the monomials of the
/// solutions, and tries those first.
template <std::same_as<PrimeField> F>
class SparseDiophant {
 public:
  SparseDiophant(Context& context, const PolyRing<F>& ring) noexcept
      : context_(context),
        ring_(ring),
        layout_(*Layout::fitting(ring.symbols(), max_exponent)),
        equations_(context),
        tables_(context) {}

  /// The polynomial solution.
  /// Needs: no two factors share one that has the main variable, and `c` has a lower degree than their
  /// product.
  Result<Polys<F>> solve(const Poly<F>& c, PolySpan<F> factors, std::size_t main) {
    Equation& equation = *MODLIFT_TRY(equation_for(factors, main));
    return search(c, equation, 0, [&](PolySpan<F> parts) -> Result<bool> {
      if (equation.cofactors.empty()) equation.cofactors = MODLIFT_TRY(cofactors_of(context_, factors));
      return MODLIFT_TRY(less_products<F>(context_, c, parts, equation.cofactors.span())).is_zero();
    });
  }

  /// The r of a lower degree than m for which m divides l^`steps` a - r b, where l is its leading
  /// coefficient. Needs: m has no content and is coprime to b, and `steps` is not 0.
  Result<Poly<F>> remainder(const Poly<F>& a, const Poly<F>& b, const Poly<F>& m, std::size_t main,
                            Exponent steps) {
    Equation& equation = *MODLIFT_TRY(equation_for(std::array{m, b}, main));
    auto parts = MODLIFT_TRY(search(a, equation, steps, [&](PolySpan<F> guess) -> Result<bool> {
      auto rest = MODLIFT_TRY(times_power(context_, a, MODLIFT_TRY(leading_in(context_, m, main)), steps));
      rest = MODLIFT_TRY(less_products<F>(context_, std::move(rest), guess.first(1), {&b, 1}));
      const auto quotient = divide(context_, rest, m);
      if (!quotient && quotient.error().code != Errc::no_result) return quotient.error();
      return bool{quotient};
    }));
    return std::move(parts[0]);
  }

 private:
  struct Equation {
    std::size_t main;
    Terms<F> terms;  // The factors', by columns.
    Polys<F> factors{};
    Polys<F> cofactors{};  // Once they are needed.
    Buffer<std::size_t> ends{};
    Buffer<std::uint64_t> excess{};
    Buffer<std::uint64_t> support{};  // Packed monomials: the factors', and those of the solutions so far.
  };

  [[nodiscard]] Monomials monomials(const Buffer<std::uint64_t>& words) const noexcept {
    return {layout_, words.data(), words.size() / layout_.words};
  }

  /// Guesses until the proof accepts.
  Result<Polys<F>> search(const Poly<F>& c, Equation& equation, Exponent scaling,
                          FunctionRef<Result<bool>(PolySpan<F>)> proves) {
    constexpr std::size_t attempts = 32;
    if (c.is_zero()) return zero_polys(context_, ring_, equation.ends.size());
    auto terms = MODLIFT_TRY(clone(context_, equation.terms));
    MODLIFT_TRY(admit_dense_degree(context_, c.degree(equation.main)));
    MODLIFT_TRY(append_columns(terms, c, equation.main, equation.ends.back()));
    const EquationColumns columns{terms, equation.ends.span(), equation.main, equation.excess.span(),
                                  scaling};
    if (least_order_ == 0) {
      const auto degrees = MODLIFT_TRY(degrees_of(context_, terms.monomials()));
      MODLIFT_TRY(enlarge_field(points_wanted(terms.size(), degrees.span())));
    }
    for (std::size_t attempt = 0; attempt < attempts; ++attempt) {
      const Monomials support = attempt == 0 ? monomials(equation.support) : Monomials{layout_};
      const auto found = extension_ ? interpolate(*extension_, columns, support)
                                    : interpolate(with_kernel(context_, ring_.domain()), columns, support);
      if (!found && found.error().code != Errc::unlucky) return found.error();
      if (found) {
        auto parts = MODLIFT_TRY(split(*found, equation));
        const PhaseScope phase{context_, Phase::check};
        if (MODLIFT_TRY(proves(parts.span()))) {
          if (attempt != 0) MODLIFT_TRY(remember(equation, *found));
          return parts;
        }
      }
      ++(found ? context_.counters.rejections : context_.counters.unlucky_points);
      if (attempt != 0 && attempt % 2 == 0) MODLIFT_TRY(enlarge_field(saturating_product(least_order_, 64)));
    }
    return unlucky_lift;
  }

  Result<Equation*> equation_for(PolySpan<F> factors, std::size_t main) {
    for (Equation& equation : equations_) {
      if (equation.main == main && std::ranges::equal(equation.factors, factors)) return &equation;
    }
    Equation equation{main, {context_, layout_}};
    equation.factors = MODLIFT_TRY(clone_all(context_, factors));
    equation.excess = MODLIFT_TRY(excess_degrees(context_, factors, main));
    equation.ends = Buffer<std::size_t>{context_};
    std::uint64_t columns = 0;
    for (const Poly<F>& factor : factors) {
      const std::uint64_t first = std::exchange(columns, columns + factor.degree(main) + 1);
      MODLIFT_TRY(admit_dense_degree(context_, columns));
      MODLIFT_TRY(append_columns(equation.terms, factor, main, static_cast<std::size_t>(first)));
      MODLIFT_TRY(equation.ends.push_back(static_cast<std::size_t>(columns)));
    }
    equation.support = MODLIFT_TRY(copy_of(context_, equation.terms.words));
    MODLIFT_TRY(equations_.push_back(std::move(equation)));
    return &equations_.back();
  }

  Status append_columns(Terms<F>& terms, const Poly<F>& a, std::size_t main, std::size_t first) {
    const auto moved =
        MODLIFT_TRY(map_exponents(context_, terms_of(a), layout_, [&](std::span<Exponent> exponents) {
          exponents[main] += static_cast<Exponent>(first);
          return true;
        }));
    MODLIFT_TRY(terms.words.append(moved.words.span()));
    return terms.coefficients.assign(context_, moved.coefficients);
  }

  Status enlarge_field(std::uint64_t least_order) {
    const PrimeField base = with_kernel(context_, ring_.domain());
    least_order_ = least_order;
    extension_.reset();
    if (base.order() < std::min(least_order, GaloisField::prime_limit))
      extension_ = MODLIFT_TRY(GaloisField::create(context_, base, least_order, tables_));
    return {};
  }

  template <class Field>
  Result<Terms<F>> interpolate(const Field& field, const EquationColumns& columns, const Monomials& support) {
    return MODLIFT_TRY(make_box<DiophantInterpolation<Field>>(context_, context_, field, columns))
        ->run(support);
  }

  /// The s_i, from their terms by columns.
  Result<Polys<F>> split(const Terms<F>& found, const Equation& equation) {
    const auto all = MODLIFT_TRY(collect_poly(context_, ring_, found));
    auto degrees = MODLIFT_TRY(degrees_in(context_, all));
    std::size_t end = 0;
    return each_of<F>(context_, equation.ends, [&](std::size_t next) {
      const std::size_t first = std::exchange(end, next);
      degrees[equation.main] = static_cast<Exponent>(end - first - 1);
      return change_exponents(context_, all, largest(degrees.span()), [&](std::span<Exponent> exponents) {
        const Exponent column = exponents[equation.main];
        exponents[equation.main] -= static_cast<Exponent>(first);
        return first <= column && column + 1 < end;
      });
    });
  }

  Status remember(Equation& equation, const Terms<F>& found) {
    MODLIFT_TRY(equation.support.append(found.words.span()));
    const Monomials all = monomials(equation.support);
    const auto order = MODLIFT_TRY(descending_order(context_, all));
    Buffer<std::uint64_t> distinct{context_};
    for (std::size_t k = 0; k < order.size(); ++k) {
      if (k == 0 || layout_.compare(all[order[k - 1]], all[order[k]]) != 0)
        MODLIFT_TRY(distinct.append({all[order[k]], layout_.words}));
    }
    equation.support = std::move(distinct);
    return {};
  }

  Context& context_;
  const PolyRing<F>& ring_;
  Layout layout_;  // A solution's degrees are not known beforehand.
  Buffer<Equation> equations_;
  std::uint64_t least_order_ = 0;  // Of the field of points,
  GaloisField::Tables tables_;
  std::optional<GaloisField> extension_;  // which is Z/p if there is none.
};

}  // namespace modlift::detail
