// The irreducible factors of a square-free polynomial in one variable over Z.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <modlift/hensel/factor/modular_factor.hpp>
#include <modlift/hensel/factor/recombination.hpp>
#include <numeric>
#include <span>
#include <utility>

namespace modlift {
namespace detail {

/// The degrees of the factors modulo a few primes. A factor over Z has a degree that is a sum of some of
/// them, for every prime.
class DegreePatterns {
 public:
  /// Gives the coefficients modulo a prime.
  using Reduce = FunctionRef<Result<Buffer<Residue<>>>(const PrimeField&)>;

  explicit DegreePatterns(Context& context) noexcept
      : context_(context), possible_(context), best_(context) {}

  Status survey(std::size_t degree, Reduce reduce) {
    const PhaseScope phase{context_, Phase::images};
    MODLIFT_TRY(possible_.resize(std::uint64_t{degree} + 1));
    std::fill(possible_.begin(), possible_.end(), true);
    for (std::size_t good = 0; good < wanted_primes() && !proves_irreducible();) {
      const PrimeField field = next_prime();
      const DensePoly image{context_, field, MODLIFT_TRY(reduce(field))};
      ++context_.counters.primes;
      if (image.degree() == degree && MODLIFT_TRY(has_distinct_factors(context_, image))) {
        MODLIFT_TRY(record(MODLIFT_TRY(split_by_degree(context_, image))));
        ++good;
        failures_ = 0;
        continue;
      }
      ++(image.degree() == degree ? context_.counters.unlucky_primes : context_.counters.bad_primes);
      if (++failures_ == most_failures) return not_squarefree;
    }
    return {};
  }

  [[nodiscard]] std::span<const bool> possible() const noexcept { return possible_.span(); }
  [[nodiscard]] bool proves_irreducible() const noexcept {
    return std::count(possible_.begin(), possible_.end(), true) == 2;
  }
  /// For the prime with the fewest factors.
  [[nodiscard]] std::span<const DegreePart<PrimeField>> best() const noexcept { return best_.span(); }

 private:
  /// Small primes are the cheapest to factor modulo. An input may be a multiple of them all, but a run of
  /// random 62-bit primes divides only a discriminant of zero.
  static constexpr std::size_t small_prime_failures = 8;
  static constexpr std::size_t most_failures = 16;

  /// A prime costs the square of the degree, and the knapsack a fourth power of the number of factors.
  [[nodiscard]] std::size_t wanted_primes() const noexcept {
    return fewest_ <= 4 ? 2 : fewest_ <= 32 ? 3 : 8;
  }

  PrimeField next_prime() noexcept {
    std::uint64_t p = take_scripted(context_.script.primes);
    if (p == 2 || !is_prime(p)) {
      p = failures_ < small_prime_failures ? small_prime_ + 2 : context_.random.next() >> 2 | 1;
      while (!is_prime(p)) p += 2;
      if (failures_ < small_prime_failures) small_prime_ = p;
    }
    return known_field(context_, p);
  }

  Status record(Buffer<DegreePart<PrimeField>> parts) {
    auto sums = MODLIFT_TRY(allocate<bool>(context_, possible_.size()));
    sums[0] = true;
    std::size_t count = 0;
    for (const auto& part : parts) {
      for (std::size_t left = part.product.degree(); left != 0; left -= part.degree, ++count) {
        for (std::size_t d = sums.size(); d-- > part.degree;) sums[d] = sums[d] || sums[d - part.degree];
        MODLIFT_TRY(context_.spend(sums.size()));
      }
    }
    for (std::size_t d = 0; d < sums.size(); ++d) possible_[d] = possible_[d] && sums[d];
    if (count < fewest_) best_ = std::move(parts);
    fewest_ = std::min(fewest_, count);
    return {};
  }

  Context& context_;
  Buffer<bool> possible_;
  Buffer<DegreePart<PrimeField>> best_;
  std::size_t fewest_ = SIZE_MAX;
  std::size_t failures_ = 0;
  std::uint64_t small_prime_ = 1001;
};

/// Appends the irreducible factors of `f` to `found`. Needs: `f` is primitive and not constant.
template <class Int>
Status factor_primitive(Context& context, IntegerPoly<Int> f, Buffer<IntegerPoly<Int>>& found) {
  DegreePatterns patterns{context};
  MODLIFT_TRY(patterns.survey(f.degree(),
                              [&](const PrimeField& field) { return residues_modulo(context, field, f); }));
  if (patterns.proves_irreducible()) return found.push_back(std::move(f));
  const PrimeField field = patterns.best()[0].product.ring();
  Buffer<IntegerPoly<Int>> images{context};
  for (const auto& factor : MODLIFT_TRY(split_parts(context, patterns.best()))) {
    auto values = MODLIFT_TRY(allocate<Int>(context, factor.size()));
    for (std::size_t i = 0; i < factor.size(); ++i) values[i] = field.value(factor.coefficients()[i]);
    MODLIFT_TRY(images.push_back({context, {}, std::move(values)}));
  }
  const auto recombination =
      MODLIFT_TRY(make_box<Recombination<Int>>(context, context, f, field, patterns.possible(), found));
  return recombination->run(images.span());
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
/// which keeps the modular factors of a polynomial like x^m - 1 in small groups.
template <class Int>
Result<Buffer<IntegerPoly<Int>>> factor_by_strides(Context& context, const IntegerPoly<Int>& f,
                                                   std::size_t first) {
  std::size_t stride = 0;
  for (std::size_t i = first; i < f.size(); ++i) {
    if (!f.coefficients()[i].is_zero()) stride = std::gcd(stride, i - first);
  }
  Buffer<IntegerPoly<Int>> factors{context};
  if (stride == 0) return factors;
  MODLIFT_TRY(factor_primitive(context, MODLIFT_TRY(restride(context, f, first, stride, 1)), factors));
  for (std::size_t prime = 2; stride > 1; ++prime) {
    for (; stride % prime == 0; stride /= prime) {
      for (const auto& factor : std::exchange(factors, Buffer<IntegerPoly<Int>>{context})) {
        MODLIFT_TRY(factor_primitive(context, MODLIFT_TRY(restride(context, factor, 0, 1, prime)), factors));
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
