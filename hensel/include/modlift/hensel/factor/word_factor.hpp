// Factoring over Z modulo one prime that is wider than any factor's coefficients, so that nothing is lifted.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <modlift/hensel/factor/modular_factor.hpp>
#include <modlift/hensel/start/reduction.hpp>
#include <span>
#include <utility>

namespace modlift::detail {

/// With B = 2^degree times the Euclidean norm of f, Mignotte bounds the product of the 1-norms of a factor
/// and its cofactor by B. So modulo a prime above 2B each shows as it is, and a small product of norms proves
/// it.
class WordFactoriser {
 public:
  using Coefficients = std::span<const std::int64_t>;
  using Sink = FunctionRef<Status(Coefficients)>;

  /// The most bits of B.
  static constexpr std::uint64_t most_bits = 62;

  /// Needs: B has at most `bits`, and those are at most `most_bits`.
  WordFactoriser(Context& context, std::uint64_t bits) noexcept
      : context_(context), field_(with_kernel(context, field_for(bits))), bits_(bits) {}

  /// Gives `sink` the irreducible factors. Returns false, having given none, if the prime does not suit.
  /// Needs: `f` is primitive and not constant, and its leading coefficient is positive.
  Result<bool> run(Coefficients f, Sink sink) {
    ++context_.counters.primes;
    const DensePoly image = MODLIFT_TRY(from_coefficients(context_, field_, f));
    if (!MODLIFT_TRY(has_distinct_factors(context_, image))) return false;
    const auto parts = MODLIFT_TRY(split_by_degree(context_, image));
    std::size_t count = 0;
    for (const auto& part : parts) count += part.product.degree() / part.degree;
    if (count > most_factors) return false;
    const auto factors = MODLIFT_TRY(split_parts(context_, parts.span()));
    std::copy(image.coefficients().begin(), image.coefficients().end(), rest_.begin());
    size_ = f.size();
    // A set comes before those that hold it. The last factor is left to the cofactor.
    std::uint32_t taken = 0;
    for (std::uint32_t set = 1; set < 1U << (count - 1); ++set) {
      if ((set & taken) != 0 || !has_small_constant(factors.span(), set, bits_ - image.degree())) continue;
      if (MODLIFT_TRY(try_set(factors.span(), set, sink))) taken |= set;
    }
    MODLIFT_TRY(context_.spend(std::uint64_t{8} << count));
    Values values;
    MODLIFT_TRY(sink(symmetric(values, std::span{rest_}.first(size_))));
    return true;
  }

 private:
  using Factors = std::span<const DensePoly<PrimeField>>;
  using Image = std::array<Residue<>, most_bits + 1>;
  using Values = std::array<std::int64_t, most_bits + 1>;

  /// An estimate of where trying every set takes as long as a lift.
  static constexpr std::size_t most_factors = 13;

  /// The primes have few bits set, which saves products in a power.
  static const PrimeField& field_for(std::uint64_t bits) noexcept {
    constexpr auto above = [](unsigned exponent, std::uint64_t more) {
      return PrimeField{KnownPrime{}, (std::uint64_t{1} << exponent) + more};
    };
    static constexpr std::array<PrimeField, 8> fields{above(16, 1),  above(20, 7),  above(26, 15),
                                                      above(30, 3),  above(33, 17), above(40, 15),
                                                      above(49, 69), above(63, 29)};
    static_assert(
        std::ranges::all_of(fields, [](const PrimeField& field) { return is_prime(field.order()); }));
    return *std::ranges::find_if(fields, [&](const PrimeField& field) { return field.order() >> bits > 1; });
  }

  std::span<std::int64_t> symmetric(Values& values, ConstResidues a) const noexcept {
    std::transform(a.begin(), a.end(), values.begin(),
                   [&](Residue<> each) { return symmetric_word(field_, each); });
    return std::span{values}.first(a.size());
  }

  /// The 1-norm, or 2^63 if that is less.
  static std::uint64_t norm_of(Coefficients a) noexcept {
    std::uint64_t norm = 0;
    for (const std::int64_t value : a) norm = std::min(norm + magnitude(value), std::uint64_t{1} << 63);
    return norm;
  }

  /// A factor's constant term times its cofactor's leading one is at most the norm of f.
  [[nodiscard]] bool has_small_constant(Factors factors, std::uint32_t set,
                                        std::uint64_t norm_bits) const noexcept {
    Residue<> constant = rest_[size_ - 1];
    for (; set != 0; set &= set - 1) constant = field_.mul(constant, factors[lowest(set)].coefficients()[0]);
    return bit_length(magnitude(symmetric_word(field_, constant))) <= norm_bits;
  }

  static std::size_t lowest(std::uint32_t set) noexcept {
    return static_cast<std::size_t>(std::countr_zero(set));
  }

  /// Takes out the product of the set, if it is a factor.
  Result<bool> try_set(Factors factors, std::uint32_t set, Sink sink) {
    Image product{rest_[size_ - 1]};
    std::size_t size = 1;
    for (; set != 0; set &= set - 1) {
      const DensePoly<PrimeField>& next = factors[lowest(set)];
      const Image before = std::exchange(product, {});
      add_convolution(field_, std::span{product}.first(size + next.degree()), std::span{before}.first(size),
                      next.coefficients());
      size += next.degree();
    }
    Values values;
    const auto factor = symmetric(values, std::span{product}.first(size));
    if (remove_word_content(factor) != 1)
      std::ranges::transform(factor, product.begin(), [&](std::int64_t each) { return field_.from(each); });

    Image work = rest_;
    MODLIFT_TRY(long_division(context_, field_, std::span{work}.first(size_), std::span{product}.first(size),
                              *field_.inverse(product[size - 1])));
    const Residues cofactor = std::span{work}.first(size_).subspan(size - 1);
    Values others;
    if (saturating_product(norm_of(factor), norm_of(symmetric(others, cofactor))) > field_.order() / 2)
      return false;
    MODLIFT_TRY(sink(factor));
    std::copy(cofactor.begin(), cofactor.end(), rest_.begin());
    size_ = cofactor.size();
    return true;
  }

  Context& context_;
  PrimeField field_;
  std::uint64_t bits_;
  Image rest_;  // f without the factors that were found.
  std::size_t size_ = 0;
};

}  // namespace modlift::detail
