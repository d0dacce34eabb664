// Newton's iteration for u^k = a, in the powers of an ideal that some of the variables generate.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/hensel/newton/power_test.hpp>
#include <modlift/hensel/newton/scalar_root.hpp>
#include <modlift/hensel/start/reduction.hpp>
#include <modlift/poly/sparse/arithmetic.hpp>
#include <modlift/poly/sparse/division.hpp>
#include <modlift/poly/sparse/power.hpp>
#include <span>
#include <type_traits>
#include <utility>

namespace modlift {
namespace detail {

inline constexpr Error bad_root_degree{Errc::bad_input, "the degree of a root must be from 1 to 2147483647"};
inline constexpr Error start_is_no_root{Errc::bad_input, "the starting value is not a root of the image"};
inline constexpr Error root_is_multiple{
    Errc::bad_input, "the starting value is a multiple root: the derivative vanishes modulo the prime"};

/// Orders terms by their total degree in some of the variables.
struct Grading {
  std::span<const std::size_t> variables;

  template <class Domain>
  [[nodiscard]] std::uint64_t of(const Poly<Domain>& a, std::size_t term) const noexcept {
    std::uint64_t grade = 0;
    for (const std::size_t v : variables) grade += a.exponent(term, v);
    return grade;
  }

  /// The least and the greatest grade. Needs: `a` is not zero.
  template <class Domain>
  [[nodiscard]] std::pair<std::uint64_t, std::uint64_t> range(const Poly<Domain>& a) const noexcept {
    std::pair<std::uint64_t, std::uint64_t> range{UINT64_MAX, 0};
    for (std::size_t i = 0; i < a.size(); ++i) {
      range = {std::min(range.first, of(a, i)), std::max(range.second, of(a, i))};
    }
    return range;
  }

  /// The terms of a grade below `end`.
  template <class Domain>
  Result<Poly<Domain>> below(Context& context, const Poly<Domain>& a, std::uint64_t end) const {
    TermsOf<Domain> kept{context, terms_of(a).layout};
    MODLIFT_TRY(context.spend(std::uint64_t{a.size()} * (8 + variables.size())));
    for (std::size_t i = 0; i < a.size(); ++i) {
      if (of(a, i) < end) MODLIFT_TRY(kept.push_copy(terms_of(a), i));
    }
    return make_fraction(context, a.ring(), std::move(kept), a.denominator());
  }

  /// The terms of the least grade. Needs: `a` is not zero.
  template <class Domain>
  Result<Poly<Domain>> initial_form(Context& context, const Poly<Domain>& a) const {
    return below(context, a, range(a).first + 1);
  }
};

/// Each round takes u to u + (a - u^k) / (k u^(k - 1)), which doubles the number of grades that are right.
/// Only grades that occur are visited, so the degree does not matter.
template <class Domain>
class IdealAdicNewton {
 public:
  /// Needs: `a` is not zero, and k is above 1 and is not zero in the domain.
  IdealAdicNewton(Context& context, const Poly<Domain>& a, std::uint32_t k, Grading grading) noexcept
      : context_(context), a_(a), k_(k), grading_(grading) {}

  /// Needs: `u` is a root of the initial form.
  Result<Poly<Domain>> lift(Poly<Domain> u) {
    const auto [least, greatest] = grading_.range(a_);
    if (greatest % k_ != 0) return no_root;
    MODLIFT_TRY(test_values());
    degrees_ = MODLIFT_TRY(degrees_in(context_, a_));
    const std::uint64_t grades = (greatest - least) / k_ + 1;
    for (;;) {
      const auto lower_power = MODLIFT_TRY(power(context_, u, k_ - 1));
      const auto full_power = MODLIFT_TRY(multiply(context_, lower_power, u));
      const auto error = MODLIFT_TRY(subtract(context_, a_, full_power));
      if (error.is_zero()) return u;
      const std::uint64_t right = grading_.range(error).first - least;
      if (right >= grades) return no_root;
      MODLIFT_TRY(add_quotient(u, error, lower_power, least + std::min(2 * right, grades)));
    }
  }

 private:
  /// Without a root, the series could run on for as many terms as the degrees allow.
  Status test_values() {
    bool passes = true;
    if constexpr (IsIntegers<Domain>) {
      const PolyRing<PrimeField> ring{draw_splitting_prime(context_, k_), a_.ring().variables()};
      const auto image = MODLIFT_TRY(reduce_poly(context_, ring, a_));
      passes = MODLIFT_TRY(PowerResidueTest{context_, ring.domain(), k_}.passes(terms_of(image)));
    } else {
      passes = MODLIFT_TRY(PowerResidueTest{context_, a_.ring().domain(), k_}.passes(terms_of(a_)));
    }
    if (!passes) return no_root;
    return {};
  }

  /// Adds to `u` the quotient of `error` by k `lower_power`, as series, from the grades of `error` below
  /// `end`.
  Status add_quotient(Poly<Domain>& u, const Poly<Domain>& error, const Poly<Domain>& lower_power,
                      std::uint64_t end) {
    const auto scalars = a_.ring().scalars();
    auto rest = MODLIFT_TRY(grading_.below(context_, error, end));
    auto slope = MODLIFT_TRY(rescale(context_, lower_power, scalars.from(k_), scalars.one()));
    const auto initial = MODLIFT_TRY(grading_.initial_form(context_, slope));
    while (!rest.is_zero()) {
      const auto form = MODLIFT_TRY(grading_.initial_form(context_, rest));
      const auto piece = divide(context_, form, initial);
      if (!piece) return piece.error().code == Errc::no_result ? no_root : piece.error();
      for (std::size_t v = 0; v < degrees_.size(); ++v) {
        if (piece->degree(v) > degrees_[v] / k_) return no_root;
      }
      slope = MODLIFT_TRY(grading_.below(context_, slope, end - grading_.of(*piece, 0)));
      const auto taken = MODLIFT_TRY(multiply(context_, *piece, slope));
      rest = MODLIFT_TRY(subtract(context_, rest, taken));
      u = MODLIFT_TRY(add(context_, u, *piece));
    }
    return {};
  }

  Context& context_;
  const Poly<Domain>& a_;
  std::uint32_t k_;
  Grading grading_;
  Buffer<Exponent> degrees_;
};

}  // namespace detail

/// The u with u^k = a that is `start` when the listed variables are 0, over Z or Z/p, or Errc::no_result.
/// If `a` vanishes there, `start` is instead a root of its terms of least total degree in those variables.
/// It is Errc::bad_input if `start` is no such root, or if p divides k.
template <class Domain>
requires(detail::IsIntegers<Domain> || std::is_same_v<Domain, PrimeField>)
    Result<Poly<Domain>> ideal_adic_root(Context& context, const Poly<Domain>& a, std::uint64_t k,
                                         const Poly<Domain>& start, std::span<const std::size_t> variables) {
  return detail::guarded([&]() -> Result<Poly<Domain>> {
    if (k == 0 || k > max_exponent) return detail::bad_root_degree;
    MODLIFT_TRY(detail::admit(a, start));
    for (const std::size_t v : variables) {
      if (v >= a.ring().variables().size()) return detail::no_such_variable;
    }
    if (is_zero(a.ring().scalars().from(k))) return detail::root_is_multiple;
    const detail::Grading grading{variables};
    const auto image = MODLIFT_TRY(a.is_zero() ? clone(context, a) : grading.initial_form(context, a));
    if (MODLIFT_TRY(power(context, start, k)) != image) return detail::start_is_no_root;
    if (a.is_zero() || k == 1) return clone(context, a);
    detail::IdealAdicNewton newton{context, a, static_cast<std::uint32_t>(k), grading};
    return newton.lift(MODLIFT_TRY(clone(context, start)));
  });
}

}  // namespace modlift
