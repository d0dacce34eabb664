// Where a gcd's primes and points come from.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <modlift/gcd/images/reduction.hpp>
#include <modlift/gcd/images/residue_table.hpp>
#include <modlift/modarith/primes/prime_source.hpp>
#include <optional>
#include <utility>

namespace modlift::detail {

/// The coefficient ring over a field of points, and a generator of that field if one was to be had for free.
template <FiniteField F>
struct Reduced {
  QuotientRing<F> ring;
  Residue<> known_generator{};

  bool may_guess = false;

  /// A generator or, if it `may_guess` and p - 1 is hard to factor, an element that is not a square. The
  /// order of that has the same power of 2, and is very likely to pass any degree and any range that is
  /// searched.
  [[nodiscard]] Residue<> generator() const noexcept {
    constexpr std::uint64_t least_odd_part = 1U << 28;
    if (!is_zero(known_generator)) return known_generator;
    const F& field = ring.field();
    const std::uint64_t units = field.order() - 1;
    if (small_code || !may_guess || units >> std::countr_zero(units) < least_odd_part)
      return find_generator(field);
    std::uint64_t index = 2;
    while (power(field, field.element(index), units / 2) == field.one()) ++index;
    return field.element(index);
  }
};

/// In characteristic 0: one prime after another.
class PrimeSupply {
 public:
  explicit PrimeSupply(Context& context) noexcept : primes_(context.random.next()) {}

  /// From now on, the primes come through `table`, which must outlive their use.
  void draw_through(ResidueTable& table) noexcept { table_ = &table; }

  template <class Domain>
  Result<Reduced<PrimeField>> next(Context& context, const Domain& domain) {
    for (;;) {
      const SmoothPrime prime = !small_code && table_ != nullptr ? MODLIFT_TRY(table_->next(context, primes_))
                                                                 : primes_.next(context);
      const PrimeField field = known_field(context, prime.prime);
      auto ring = reduce_domain(context, domain, field);
      if (ring) return Reduced<PrimeField>{std::move(*ring), field.from(prime.generator)};
      if (ring.error().code != Errc::zero_divisor) return ring.error();
      // Only finitely many primes divide a minimal polynomial's leading coefficient.
      ++context.counters.bad_primes;
      note_failure();
    }
  }

  void note_failure() noexcept {
    primes_.note_failure();
    if (!small_code && table_ != nullptr) table_->discard();
  }

 private:
  PrimeSource primes_;
  ResidueTable* table_ = nullptr;
};

/// How many points a computation needs. Z_p is so much faster than its extensions that it is used if it has
/// the `least`. An extension is made large enough for the `ample`.
struct PointCount {
  std::uint64_t least = 0;
  std::uint64_t ample = 0;

  /// A binary field needs no tables, and its arithmetic costs the same at every size.
  [[nodiscard]] std::uint64_t in_extension(std::uint64_t p) const noexcept {
    constexpr std::uint64_t binary_order = 1U << 20;
    return std::max({least, ample, !small_code && p == 2 && least != 0 ? binary_order : 0});
  }
};

/// In characteristic p: Z_p, or an extension that is kept until a larger one is needed.
class PointSupply {
 public:
  explicit PointSupply(Context& context) noexcept : tables_(context) {}

  /// Returns `visit(reduced)`, for a Reduced over either kind of field that `may_guess` its generator.
  template <class Domain, class Visit>
  auto visit(Context& context, const Domain& domain, PointCount count, bool may_guess, Visit visit)
      -> decltype(visit(std::declval<Reduced<PrimeField>&>())) {
    const PrimeField base = with_kernel(context, scalars_of(domain));
    if (base.order() >= std::min(count.least, GaloisField::prime_limit)) {
      auto ring = MODLIFT_TRY(reduce_domain(context, domain, base));
      Reduced<PrimeField> reduced{std::move(ring), {}, may_guess};
      return visit(reduced);
    }
    if (const std::uint64_t order = count.in_extension(base.order()); !field_ || field_->order() < order) {
      field_.reset();
      field_ = MODLIFT_TRY(GaloisField::create(context, base, order, tables_));
    }
    auto ring = MODLIFT_TRY(reduce_domain(context, domain, *field_));
    Reduced<GaloisField> reduced{std::move(ring), field_->generator()};
    return visit(reduced);
  }

 private:
  GaloisField::Tables tables_;
  std::optional<GaloisField> field_;
};

}  // namespace modlift::detail
