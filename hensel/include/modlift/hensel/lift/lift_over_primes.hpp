// From the factors of a polynomial's image over Z to its own, by lifting modulo word primes.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/hensel/lift/factor_check.hpp>
#include <modlift/hensel/lift/sparse_lift.hpp>
#include <modlift/hensel/start/blocks.hpp>
#include <modlift/hensel/start/reduction.hpp>
#include <modlift/modarith/primes/prime_source.hpp>
#include <modlift/modarith/primes/smooth_primes.hpp>
#include <modlift/modarith/runtime/box.hpp>
#include <modlift/modarith/runtime/parallel.hpp>
#include <modlift/poly/sparse/content.hpp>
#include <numeric>
#include <span>
#include <utility>

namespace modlift::detail {

/// A primitive factor's image is c u for a primitive u, where c divides the content that A gains at the
/// point. Scaled to have that content times u as its image, the factor has integer coefficients, and these
/// are the same modulo each prime.
template <class Int>
class IntegerFactorLift {
  using Z = Integers<Int>;

 public:
  /// Lifts modulo one prime. Its factors need be right only up to constants. Several threads may call it at
  /// once.
  using Method = FunctionRef<Result<Polys<PrimeField>>(
      Context&, const Poly<PrimeField>&, const Point<PrimeField>&, const ImageList<PrimeField>&)>;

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
  template <ExtraFactors Extra>
  Result<Polys<Z>> run() {
    return run([&](Context& context, const Poly<PrimeField>& a, const Point<PrimeField>& at,
                   const ImageList<PrimeField>& images) -> Result<Polys<PrimeField>> {
      auto lifted = MODLIFT_TRY(sparse_lift<Extra>(context, a, at, images));
      if (Extra == ExtraFactors::recombine && lifted.factors.size() < images_.size()) {
        if (!small_code && shares_images_) return unlucky_lift;
        MODLIFT_TRY(merge(lifted.blocks.span()));
      }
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
      auto factors = add_prime(method);
      if constexpr (!small_code) {
        while (factors && factors->empty() && primes_at_once() > 1)
          factors = add_primes(method, primes_at_once());
      }
      if (!factors && factors.error().code == Errc::unlucky) {
        ++context_.counters.bad_primes;
        primes_.note_failure();
        continue;
      }
      if (!factors || !factors->empty()) return factors;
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
  static constexpr std::uint32_t prime_bits = 50;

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

  PrimeField next_field() noexcept { return known_field(context_, primes_.next(context_).prime); }

  /// This and the next two give the checked factors, or none if more primes are needed.
  Result<Polys<Z>> add_prime(Method method) {
    const PolyRing<PrimeField> ring{next_field(), a_.ring().variables()};
    return add_digits(ring, MODLIFT_TRY(lift_modulo(context_, ring, method)));
  }

  /// With a thread for each.
  Result<Polys<Z>> add_primes(Method method, std::size_t count) {
    Buffer<Box<PolyRing<PrimeField>>> rings{context_};
    while (rings.size() < count)
      MODLIFT_TRY(rings.push_back(
          MODLIFT_TRY(make_box<PolyRing<PrimeField>>(context_, next_field(), a_.ring().variables()))));
    auto lifted = MODLIFT_TRY(allocate<Polys<PrimeField>>(context_, count));
    shares_images_ = true;
    const Status status =
        parallel_seeded(context_, count, least_parallel_work, [&](Context& local, std::size_t i) -> Status {
          lifted[i] = MODLIFT_TRY(lift_modulo(local, *rings[i], method));
          return {};
        });
    shares_images_ = false;
    MODLIFT_TRY(status);
    Polys<Z> factors;
    for (std::size_t i = 0; i < count && factors.empty(); ++i)
      factors = MODLIFT_TRY(add_digits(*rings[i], lifted[i]));
    return factors;
  }

  /// Adds a mixed-radix digit to each sum but the first, and checks the sums if all the digits are small.
  Result<Polys<Z>> add_digits(const PolyRing<PrimeField>& ring, const Polys<PrimeField>& wanted) {
    const PrimeField& field = ring.domain();
    const Residue<> place = residue_of(field, modulus_);
    if (is_zero(place)) return unlucky_lift;
    bool settled = true;
    for (std::size_t i = 1; i < wanted.size(); ++i) {
      const PhaseScope phase{context_, Phase::reconstruction};
      const auto error =
          MODLIFT_TRY(subtract(context_, wanted[i], MODLIFT_TRY(reduce_poly(context_, ring, sums_[i]))));
      const auto digit = MODLIFT_TRY(rescale(context_, error, field.one(), place));
      for (std::size_t t = 0; t < digit.size(); ++t)
        settled =
            settled && magnitude(symmetric_word(field, digit.coefficient(t))) <= field.order() >> margin_bits;
      sums_[i] = MODLIFT_TRY(add_digit(context_, sums_[i], modulus_, digit));
    }
    if (settled) {
      auto factors = MODLIFT_TRY(
          each_of<Z>(context_, sums_, [&](const Poly<Z>& sum) { return primitive_part(context_, sum); }));
      if (MODLIFT_TRY(complete_first(context_, a_, factors))) return factors;
    }
    modulus_ = MODLIFT_TRY(checked_product(context_, modulus_, Int{field.order()}));
    return Polys<Z>{};
  }

  /// How many primes to give to the threads. It is 1 unless the sums seem to need enough more to keep most of
  /// them busy. A factor is taken to gain its degree's part of the bits that A gains at the point.
  [[nodiscard]] std::size_t primes_at_once() const {
    constexpr std::uint64_t work_for_term = 256;
    const std::size_t workers = workers_for(context_, work_for_term * a_.size());
    if (workers == 1) return 1;
    const auto bits_of = [](const DensePoly<Z>& f) { return widest_scalar<Z>(f.coefficients()); };
    const std::uint64_t gain = bits_of(image_) - std::min(bits_of(image_), terms_of(a_).coefficients.bits());
    std::uint64_t bits = 0;
    for (const DensePoly<Z>& f : images_.span().subspan(1))
      bits = std::max(bits, bits_of(f) - std::min(bits_of(f), gain * f.degree() /
                                                                  std::max<std::size_t>(image_.degree(), 1)));
    bits += bit_length(scale_) + margin_bits;
    const std::uint64_t left =
        (bits + prime_bits - 1 - std::min<std::uint64_t>(bits, bit_length(modulus_))) / prime_bits;
    return 2 * left > workers ? static_cast<std::size_t>(std::min<std::uint64_t>(left, workers)) : 1;
  }

  /// The residues of the sums that are sought.
  Result<Polys<PrimeField>> lift_modulo(Context& context, const PolyRing<PrimeField>& ring,
                                        Method method) const {
    const PrimeField& field = ring.domain();
    const auto a = MODLIFT_TRY(reduce_poly(context, ring, a_));
    const auto values = MODLIFT_TRY(reduce_point(context, field, ring.symbols(), at_));
    const Point<PrimeField> at{at_.main, values.span()};
    ImageList<PrimeField> images{context};
    Residue<> unit = residue_of(field, scale_);
    for (const DensePoly<Z>& image : images_) {
      for (const Int& value : image.coefficients())
        MODLIFT_TRY(images.coefficients.push_back(residue_of(field, value)));
      MODLIFT_TRY(images.ends.push_back(images.columns()));
      unit = field.mul(unit, images.coefficients.back());
    }
    if (is_zero(unit) || a.degree(at.main) != images.total_degree()) return unlucky_lift;
    if (!MODLIFT_TRY(PartialFractions{context, field}.invert(images))) return unlucky_lift;
    ++context.counters.primes;
    const auto factors = MODLIFT_TRY(method(context, a, at, images));

    const PhaseScope phase{context, Phase::reconstruction};
    auto wanted = MODLIFT_TRY(zero_polys(context, ring, factors.size()));
    for (std::size_t i = 1; i < factors.size(); ++i) {
      const Residue<> lead = MODLIFT_TRY(image_at(context, factors[i], at)).back();
      if (is_zero(lead)) return unlucky_lift;
      const Residue<> target =
          field.mul(residue_of(field, scale_), residue_of(field, images_[i].coefficients().back()));
      wanted[i] = MODLIFT_TRY(rescale(context, factors[i], target, lead));
    }
    return wanted;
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
  bool shares_images_ = false;  // While it does, they cannot be merged.
};

}  // namespace modlift::detail
