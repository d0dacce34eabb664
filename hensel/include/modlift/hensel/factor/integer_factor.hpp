// The irreducible factors of a square-free polynomial in one variable over Z.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <modlift/hensel/factor/closed_forms.hpp>
#include <modlift/hensel/factor/degree_patterns.hpp>
#include <modlift/hensel/factor/inflation_test.hpp>
#include <modlift/hensel/factor/modular_factor.hpp>
#include <modlift/hensel/factor/recombination.hpp>
#include <modlift/hensel/factor/word_factor.hpp>
#include <numeric>
#include <optional>
#include <span>
#include <utility>

namespace modlift {
namespace detail {

/// Appends the irreducible factors of `f`, if it is small enough to need no lift. Returns whether it was.
template <class Int>
Result<bool> factor_on_words(Context& context, const IntegerPoly<Int>& f, Buffer<IntegerPoly<Int>>& found) {
  const std::uint64_t bits = factor_coefficient_bits(f);
  if (bits > WordFactoriser::most_bits || !context.script.primes.empty()) return false;
  std::array<std::int64_t, WordFactoriser::most_bits + 1> words{};
  std::ranges::transform(f.coefficients(), words.begin(),
                         [](const Int& n) { return static_cast<std::int64_t>(n); });
  return WordFactoriser{context, bits}.run(
      std::span{words}.first(f.size()), [&](WordFactoriser::Coefficients factor) -> Status {
        return found.push_back(MODLIFT_TRY(from_coefficients(context, f.ring(), factor)));
      });
}

/// Lifts and recombines the factors modulo the best prime.
template <class Int>
Status factor_by_lifting(Context& context, IntegerPoly<Int> f, const DegreePatterns& patterns,
                         Buffer<IntegerPoly<Int>>& found) {
  const PrimeField field = patterns.best()[0].product.ring();
  const auto ring = MODLIFT_TRY(PrimePowerRing::create(context, field, 1));
  Buffer<LimbArray> images{context};
  for (const auto& factor : MODLIFT_TRY(split_parts(context, patterns.best()))) {
    auto image = MODLIFT_TRY(ring.residues(context, factor.size()));
    for (std::size_t i = 0; i < factor.size(); ++i)
      ring.from(image[i], field.value(factor.coefficients()[i]));
    MODLIFT_TRY(images.push_back(std::move(image)));
  }
  Buffer<PartlyFactored<Int>> pending{context};
  for (MODLIFT_TRY(pending.push_back({std::move(f), 1, std::move(images)})); !pending.empty();) {
    const PartlyFactored<Int> next = std::move(pending.back());
    pending.pop_back();
    const auto recombination = MODLIFT_TRY(
        make_box<Recombination<Int>>(context, context, next, field, patterns.possible(), found, pending));
    MODLIFT_TRY(recombination->run());
  }
  return {};
}

/// Appends the irreducible factors of `f` to `found`. If `f` is g(x^m) for an irreducible g and a prime m,
/// `deflated` may be that g.
/// Needs: `f` is primitive and not constant, its lead is positive, and f(0) is not zero.
template <class Int>
Status factor_primitive(Context& context, IntegerPoly<Int> f, Buffer<IntegerPoly<Int>>& found,
                        const IntegerPoly<Int>* deflated = nullptr) {
  if (f.degree() == 1) return found.push_back(std::move(f));
  if constexpr (CanBeLong<Int>) {
    if (f.degree() == 2) return factor_quadratic(context, std::move(f), found);
  }
  // Each attempt at a proof of irreducibility gets a share of the time that it would save.
  std::optional<InflationTest<Int>> test;
  if (!small_code && deflated != nullptr) test.emplace(context, *deflated, f.degree() / deflated->degree());
  const auto is_proved = [&](std::uint64_t time) {
    return !small_code && test ? test->proves_irreducible(time / 4) : false;
  };
  if (MODLIFT_TRY(is_proved(std::uint64_t{f.size()} * f.size() / 64))) return found.push_back(std::move(f));
  if constexpr (!small_code) {
    if (MODLIFT_TRY(factor_on_words(context, f, found))) return {};
  }
  DegreePatterns patterns{context, f.degree(), widest_scalar<Integers<Int>>(f.coefficients())};
  MODLIFT_TRY(patterns.survey(deflated != nullptr ? deflated->degree() : 1,
                              [&](const PrimeField& field) { return residues_modulo(context, field, f); }));
  if (patterns.proves_irreducible() || MODLIFT_TRY(is_proved(patterns.cost_ahead())))
    return found.push_back(std::move(f));
  return factor_by_lifting(context, std::move(f), patterns, found);
}

/// The polynomial with coefficient `first` + i `from` of `a` at i `to`.
template <class Int>
Result<IntegerPoly<Int>> restride(Context& context, const IntegerPoly<Int>& a, std::size_t first,
                                  std::size_t from, std::size_t to) {
  const std::size_t last = (a.degree() - first) / from;
  auto values = MODLIFT_TRY(allocate<Int>(context, std::uint64_t{last} * to + 1));
  for (std::size_t i = 0; i <= last; ++i) values[i * to] = a.coefficients()[first + i * from];
  return DensePoly{context, Integers<Int>{}, std::move(values)};
}

/// For f = x^`first` g(x^m), the factors of g(x^m). It factors g, and then puts in one prime of m at a time,
/// which keeps the modular factors in small groups.
template <class Int>
Result<Buffer<IntegerPoly<Int>>> factor_by_strides(Context& context, const IntegerPoly<Int>& f,
                                                   std::size_t first) {
  std::size_t stride = 0;
  for (std::size_t i = first; i < f.size(); ++i) {
    if (!f.coefficients()[i].is_zero()) stride = std::gcd(stride, i - first);
  }
  Buffer<IntegerPoly<Int>> factors{context};
  if (stride == 0) return factors;
  if constexpr (CanBeLong<Int>) {
    const Int& constant = f.coefficients()[first];
    if (stride == f.degree() - first && f.coefficients().back() == 1 && magnitude(constant) == 1) {
      MODLIFT_TRY(factor_roots_of_unity(context, stride, constant == 1, factors));
      return factors;
    }
  }
  MODLIFT_TRY(factor_primitive(context, MODLIFT_TRY(restride(context, f, first, stride, 1)), factors));
  for (std::size_t prime = 2; stride > 1; ++prime) {
    for (; stride % prime == 0; stride /= prime) {
      for (const auto& factor : std::exchange(factors, Buffer<IntegerPoly<Int>>{context})) {
        MODLIFT_TRY(
            factor_primitive(context, MODLIFT_TRY(restride(context, factor, 0, 1, prime)), factors, &factor));
      }
    }
  }
  return factors;
}

}  // namespace detail

/// The irreducible factors of a square-free `a` over Z, without its content. Each is primitive with a
/// positive leading coefficient. They come by degree, and then by their coefficients from the highest. Zero
/// or a repeated factor is Errc::bad_input.
template <class Int>
Result<Buffer<DensePoly<Integers<Int>>>> factor_squarefree(Context& context,
                                                           const DensePoly<Integers<Int>>& a) {
  return detail::guarded([&]() -> Result<Buffer<DensePoly<Integers<Int>>>> {
    if (a.coefficient(0).is_zero() && a.coefficient(1).is_zero()) return detail::not_squarefree;
    MODLIFT_TRY(detail::admit_factor_degree(context, a.degree()));
    const bool has_x = a.coefficient(0).is_zero();
    const auto primitive = MODLIFT_TRY(detail::primitive_multiple(context, a));
    auto factors = MODLIFT_TRY(detail::factor_by_strides(context, primitive, has_x ? 1 : 0));
    if (has_x)
      MODLIFT_TRY(factors.push_back(MODLIFT_TRY(from_coefficients(context, a.ring(), std::array{0, 1}))));
    detail::sort_dense(factors.span(), [](const Int& n) -> const Int& { return n; });
    return factors;
  });
}

}  // namespace modlift
