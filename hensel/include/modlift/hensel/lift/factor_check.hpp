// The check that ends every lift: its factors divide the polynomial.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/modarith/runtime/parallel.hpp>
#include <modlift/poly/sparse/division.hpp>
#include <modlift/poly/sparse/list_products.hpp>
#include <span>
#include <utility>

namespace modlift::detail {

/// Whether the sparse lift takes one plane, and so can start from any point that has a good image.
inline bool is_plane(std::span<const Exponent> degrees) noexcept {
  return !small_code && std::ranges::count_if(degrees, [](Exponent each) { return each != 0; }) == 2;
}

/// Whether to multiply `factors` rather than divide by each. Dense quotients stay long, and products take
/// threads better. Wrong factors cannot make the product much larger than `a`.
template <class Domain>
Result<bool> product_pays(Context& context, const Poly<Domain>& a, PolySpan<Domain> factors) {
  constexpr std::uint64_t cells_per_term = 32;  // A total degree fills 1/24 of the box in four variables.
  constexpr std::size_t most_divisions_in_plane = 8;
  if (factors.size() < 2) return false;
  auto room = MODLIFT_TRY(degrees_in(context, a));
  if (factors.size() > most_divisions_in_plane && is_plane(room.span())) return true;
  std::uint64_t cells = 1;
  for (const Exponent degree : room) cells = saturating_product(cells, std::uint64_t{degree} + 1);
  if (cells / cells_per_term > a.size()) return false;
  for (const Poly<Domain>& factor : factors) {
    const auto degrees = MODLIFT_TRY(degrees_in(context, factor));
    for (std::size_t v = 0; v < a.ring().variables().size(); ++v) {
      if (degrees[v] > room[v]) return false;
      room[v] -= degrees[v];
    }
  }
  return true;
}

/// Needs: there is a factor.
template <class Domain>
Result<Poly<Domain>> product_by_pairs(Context& context, PolySpan<Domain> factors) {
  if (factors.size() <= 2) return product_of(context, factors);
  auto pairs = MODLIFT_TRY(zero_polys(context, factors[0].ring(), (factors.size() + 1) / 2));
  if (factors.size() % 2 != 0) pairs.back() = MODLIFT_TRY(clone(context, factors.back()));
  constexpr std::uint64_t work_for_term = 64;
  MODLIFT_TRY(parallel_rounds(context, factors.size() / 2, work_for_term * factors[0].size(),
                              [&](Context& local, std::size_t i) -> Status {
                                pairs[i] = MODLIFT_TRY(multiply(local, factors[2 * i], factors[2 * i + 1]));
                                return {};
                              }));
  return product_by_pairs<Domain>(context, pairs.span());
}

/// Replaces the first factor by `a` over the others. Returns false if they do not divide it.
template <class Domain>
Result<bool> complete_first(Context& context, const Poly<Domain>& a, Polys<Domain>& factors) {
  const PhaseScope phase{context, Phase::check};
  if (factors.size() == 1) factors[0] = MODLIFT_TRY(clone(context, a));
  auto divisors = factors.span().subspan(1);
  Polys<Domain> product{context};
  if constexpr (!small_code) {
    if (MODLIFT_TRY(product_pays<Domain>(context, a, divisors))) {
      MODLIFT_TRY(product.push_back(MODLIFT_TRY(product_by_pairs<Domain>(context, divisors))));
      divisors = product.span();
    }
  }
  for (std::size_t i = 0; i < divisors.size(); ++i) {
    auto quotient = divide(context, i == 0 ? a : factors[0], divisors[i]);
    if (!quotient && quotient.error().code == Errc::no_result) {
      ++context.counters.rejections;
      return false;
    }
    factors[0] = MODLIFT_TRY(std::move(quotient));
  }
  return true;
}

/// Whether `factors` multiply to `a`. If not, the first may have changed.
template <class Domain>
Result<bool> are_factors_of(Context& context, const Poly<Domain>& a, Polys<Domain>& factors) {
  if (!small_code && MODLIFT_TRY(product_pays<Domain>(context, a, factors.span()))) {
    const PhaseScope phase{context, Phase::check};
    if (MODLIFT_TRY(product_by_pairs<Domain>(context, factors.span())) == a) return true;
    ++context.counters.rejections;
    return false;
  }
  const Poly<Domain> first = std::exchange(factors[0], {context, a.ring()});
  return MODLIFT_TRY(complete_first(context, a, factors)) && factors[0] == first;
}

}  // namespace modlift::detail
