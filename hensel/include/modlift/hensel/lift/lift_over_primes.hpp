// From the factors of a polynomial's image over Z to its own, by lifting modulo word primes.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/hensel/lift/sparse_lift.hpp>
#include <modlift/hensel/start/blocks.hpp>
#include <modlift/hensel/start/reduction.hpp>
#include <modlift/modarith/primes/prime_source.hpp>
#include <modlift/modarith/primes/smooth_primes.hpp>
#include <modlift/poly/sparse/content.hpp>
#include <numeric>
#include <span>
#include <utility>

namespace modlift::detail {

/// Whether the sparse lift takes one plane, and so can start from any point that has a good image.
inline bool is_plane(std::span<const Exponent> degrees) noexcept {
  return !small_code && std::ranges::count_if(degrees, [](Exponent each) { return each != 0; }) == 2;
}

/// The check of every lift: replaces the first factor by `a` over the others. Returns false if they do not
/// divide it.
template <class Domain>
Result<bool> complete_first(Context& context, const Poly<Domain>& a, Polys<Domain>& factors) {
  const PhaseScope phase{context, Phase::check};
  if (factors.size() == 1) factors[0] = MODLIFT_TRY(clone(context, a));
  auto divisors = factors.span().subspan(1);
  Polys<Domain> products{context};
  if constexpr (!small_code) {
    // Quotients in two variables stay dense, so many divisors are first multiplied in pairs.
    constexpr std::size_t most_divisions = 8;
    const bool is_paired =
        divisors.size() > most_divisions && is_plane(MODLIFT_TRY(degrees_in(context, a)).span());
    for (; is_paired && divisors.size() > 1; divisors = products.span()) {
      Polys<Domain> pairs{context};
      for (std::size_t i = 0; i < divisors.size(); i += 2) {
        const auto pair = divisors.subspan(i, std::min<std::size_t>(2, divisors.size() - i));
        MODLIFT_TRY(pairs.push_back(MODLIFT_TRY(product_of<Domain>(context, pair))));
      }
      products = std::move(pairs);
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

/// A primitive factor's image is c u for a primitive u, where c divides the content that A gains at the
/// point. Scaled to have that content times u as its image, the factor has integer coefficients, and these
/// are the same modulo each prime.
template <class Int>
class IntegerFactorLift {
  using Z = Integers<Int>;

 public:
  /// Lifts modulo one prime. Its factors need be right only up to constants.
  using Method = FunctionRef<Result<Polys<PrimeField>>(const Poly<PrimeField>&, const Point<PrimeField>&,
                                                       const ImageList<PrimeField>&)>;

  /// Needs: `image` is that of `a`, has its degree and stays alive, and `factors` are coprime and multiply to
  /// it up to a constant. All but the first are primitive.
  IntegerFactorLift(Context& context, const Poly<Z>& a, const Point<Z>& at, const DensePoly<Z>& image,
                    Buffer<DensePoly<Z>> factors)
      : context_(context),
        a_(a),
        at_(at),
        image_(image),
        images_(std::move(factors)),
        sums_(context),
        primes_(context.random.next()) {}

  /// By the sparse lift.
  Result<Polys<Z>> run(ExtraFactors extra) {
    return run([&](const Poly<PrimeField>& a, const Point<PrimeField>& at,
                   const ImageList<PrimeField>& images) -> Result<Polys<PrimeField>> {
      auto lifted = MODLIFT_TRY(sparse_lift(context_, a, at, images, extra));
      if (lifted.factors.size() < images_.size()) MODLIFT_TRY(merge(lifted.blocks.span()));
      return std::move(lifted.factors);
    });
  }

  /// The checked factors. All but the first are primitive, and have a positive leading coefficient.
  Result<Polys<Z>> run(Method method) {
    scale_ = MODLIFT_TRY(integer_content(context_, image_));
    scale_ = MODLIFT_TRY(
        long_quotient(context_, scale_, MODLIFT_TRY(integer_content(context_, terms_of(a_), scale_))));
    // No coefficient of a factor is wider than this (Gelfond). Past it, some prime must have been unlucky.
    const auto degrees = MODLIFT_TRY(degrees_in(context_, a_));
    const std::uint64_t bound =
        std::accumulate(degrees.begin(), degrees.end(),
                        terms_of(a_).coefficients.bits() + bit_length(a_.size()) + bit_length(scale_) + 64);
    MODLIFT_TRY(restart());
    for (std::uint64_t patience = 64 + bound / 4; patience > 0; --patience) {
      const PrimeField field = known_field(context_, primes_.next(context_).prime);
      const Result<bool> settled = add_prime(field, method);
      if (!settled && settled.error().code == Errc::unlucky) {
        ++context_.counters.bad_primes;
        primes_.note_failure();
        continue;
      }
      if (MODLIFT_TRY(settled)) {
        auto factors = MODLIFT_TRY(
            each_of<Z>(context_, sums_, [&](const Poly<Z>& sum) { return primitive_part(context_, sum); }));
        if (MODLIFT_TRY(complete_first(context_, a_, factors))) return factors;
      }
      modulus_ = MODLIFT_TRY(checked_product(context_, modulus_, Int{field.order()}));
      if (bit_length(modulus_) > bound) {
        ++context_.counters.unlucky_primes;
        primes_.note_failure();
        MODLIFT_TRY(restart());
      }
    }
    return unlucky_lift;
  }

 private:
  static constexpr std::uint32_t margin_bits = 3;

  Status restart() {
    modulus_ = 1;
    sums_ = MODLIFT_TRY(zero_polys(context_, a_.ring(), images_.size()));
    return {};
  }

  Status merge(std::span<const std::size_t> blocks) {
    MODLIFT_TRY(merge_blocks(context_, images_, blocks, [&](const DensePoly<Z>& f, const DensePoly<Z>& g) {
      return multiply(context_, f, g);
    }));
    return restart();
  }

  /// Adds a mixed-radix digit to each sum but the first. Returns whether all the digits are small.
  Result<bool> add_prime(const PrimeField& field, Method method) {
    const PolyRing<PrimeField> ring{field, a_.ring().variables()};
    const auto a = MODLIFT_TRY(reduce_poly(context_, ring, a_));
    const auto values = MODLIFT_TRY(reduce_point(context_, field, ring.symbols(), at_));
    const Point<PrimeField> at{at_.main, values.span()};
    ImageList<PrimeField> images{context_};
    Residue<> unit = field.mul(residue_of(field, modulus_), residue_of(field, scale_));
    for (const DensePoly<Z>& image : images_) {
      for (const Int& value : image.coefficients())
        MODLIFT_TRY(images.coefficients.push_back(residue_of(field, value)));
      MODLIFT_TRY(images.ends.push_back(images.columns()));
      unit = field.mul(unit, images.coefficients.back());
    }
    if (is_zero(unit) || a.degree(at.main) != images.total_degree()) return unlucky_lift;
    if (!MODLIFT_TRY(PartialFractions{context_, field}.prepare(images))) return unlucky_lift;
    ++context_.counters.primes;
    const auto factors = MODLIFT_TRY(method(a, at, images));

    const PhaseScope phase{context_, Phase::reconstruction};
    auto wanted = MODLIFT_TRY(zero_polys(context_, ring, factors.size()));
    for (std::size_t i = 1; i < factors.size(); ++i) {
      const Residue<> lead = MODLIFT_TRY(image_at(context_, factors[i], at)).back();
      if (is_zero(lead)) return unlucky_lift;
      const Residue<> target =
          field.mul(residue_of(field, scale_), residue_of(field, images_[i].coefficients().back()));
      wanted[i] = MODLIFT_TRY(rescale(context_, factors[i], target, lead));
    }
    bool settled = true;
    for (std::size_t i = 1; i < factors.size(); ++i) {
      const auto error =
          MODLIFT_TRY(subtract(context_, wanted[i], MODLIFT_TRY(reduce_poly(context_, ring, sums_[i]))));
      const auto digit = MODLIFT_TRY(rescale(context_, error, field.one(), residue_of(field, modulus_)));
      for (std::size_t t = 0; t < digit.size(); ++t)
        settled =
            settled && magnitude(symmetric_word(field, digit.coefficient(t))) <= field.order() >> margin_bits;
      sums_[i] = MODLIFT_TRY(add_digit(context_, sums_[i], modulus_, digit));
    }
    return settled;
  }

  Context& context_;
  const Poly<Z>& a_;
  Point<Z> at_;
  const DensePoly<Z>& image_;
  Buffer<DensePoly<Z>> images_;
  Int scale_{0};
  Polys<Z> sums_;
  Int modulus_{1};
  PrimeSource primes_;
};

}  // namespace modlift::detail
