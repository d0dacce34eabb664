// Cyclic products of polynomials modulo any word, by transforms.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <modlift/modarith/runtime/small_buffer.hpp>
#include <modlift/modarith/transforms/spread_ntt.hpp>
#include <optional>
#include <span>

namespace modlift::detail {

/// Multiplies modulo x^size - 1. If the ring has the roots of unity, that takes one transform. If not, it
/// takes the product of the stored words over Z, from transforms modulo up to four smooth primes.
class Convolver {
 public:
  /// The shape of a family of spectra.
  struct Plan {
    std::size_t size = 0;
    std::size_t primes = 0;
    bool direct = false;  ///< The one prime is the ring's own modulus.

    /// The length of a spectrum.
    [[nodiscard]] std::size_t words() const noexcept { return size * primes; }
  };

  Convolver(Context& context, const Montgomery<>& ring) noexcept
      : context_(context), ring_(ring), space_(context) {}

  /// The size that holds `length` coefficients.
  [[nodiscard]] static std::uint64_t size_for(std::uint64_t length) noexcept {
    return std::bit_ceil(std::max<std::uint64_t>(length, Ntt::least_size));
  }

  /// How many transforms a spectrum takes, for the arguments of `plan`.
  [[nodiscard]] std::size_t primes_for(std::uint64_t length, std::uint64_t terms) const noexcept {
    if (is_direct(size_for(length))) return 1;
    // The product of k primes has 50 k bits.
    return (2 * bit_length(ring_.modulus() - 1) + bit_length(terms)) / 50 + 1;
  }

  /// Prepares for `length` coefficients, of which each is a sum of at most `terms` products.
  Result<Plan> plan(std::uint64_t length, std::uint64_t terms) noexcept {
    if (small_code) return Error{Errc::unsupported, "the transform is left out of small code"};
    if (length > longest) return Error{Errc::limit, "a polynomial is too long for the transform"};
    const auto size = static_cast<std::size_t>(size_for(length));
    if (is_direct(size)) {
      const Status status = prepare(own_, ring_, size);
      if (status) return Plan{size, 1, true};
      if (status.error().code != Errc::unsupported) return status.error();
      rootless_ = true;
    }
    const Plan plan{size, primes_for(length, terms), false};
    for (std::size_t i = 0; i < plan.primes; ++i) {
      PrimeField field = moduli()[i].field;
      field.set_kernel(ring_.kernel());
      MODLIFT_TRY(prepare(foreign_[i], field, size));
    }
    return plan;
  }

  /// The spectrum of `a`, which may be longer than the size.
  Status forward(const Plan& plan, Residues spectrum, ConstResidues a) noexcept {
    const Workspace::Frame frame{space_};
    if (a.size() > plan.size) {
      const Residues folded = MODLIFT_TRY(space_.take_copy(a.first(plan.size)));
      for (std::size_t i = plan.size; i < a.size(); i += plan.size) {
        add_pointwise(ring_, folded, a.subspan(i, std::min(plan.size, a.size() - i)));
      }
      a = folded;
    }
    const bool reduces = !plan.direct && ring_.modulus() > std::uint64_t{1} << digit_bits;
    if (reduces)
      in_runs(a.size(),
              [&](std::size_t at, std::size_t count) { reduce(plan, spectrum, at, a.subspan(at, count)); });
    return parallel_rounds(context_, plan.primes, work_of(plan), [&](Context& local, std::size_t i) {
      const Residues part = part_of(plan, spectrum, i);
      SpreadNtt{local, transform(plan, i)}.forward(part, reduces ? part.first(a.size()) : a);
      return local.spend(work_of(plan));
    });
  }

  /// The same, in an array that is taken from `space`.
  Result<Residues> spectrum_of(Workspace& space, const Plan& plan, ConstResidues a) noexcept {
    const Residues spectrum = MODLIFT_TRY(space.take(plan.words()));
    MODLIFT_TRY(forward(plan, spectrum, a));
    return spectrum;
  }

  /// out = x y. It may be one of them.
  void multiply(const Plan& plan, Residues out, ConstResidues x, ConstResidues y) const noexcept {
    spread_pass(context_, plan.size, [&](std::size_t begin, std::size_t end) {
      for (std::size_t i = 0; i < plan.primes; ++i) {
        const std::size_t at = i * plan.size + begin;
        multiply_pointwise(transform(plan, i).ring(), out.subspan(at, end - begin),
                           x.subspan(at, end - begin), y.subspan(at, end - begin));
      }
    });
  }

  /// out += x y.
  void multiply_add(const Plan& plan, Residues out, ConstResidues x, ConstResidues y) const noexcept {
    for (std::size_t i = 0; i < plan.primes; ++i) {
      multiply_add_pointwise(transform(plan, i).ring(), part_of(plan, out, i), part_of(plan, x, i),
                             part_of(plan, y, i));
    }
  }

  /// out = the sum over `pairs` of x y, for two arrays of spectra, in the words from `begin` to before `end`.
  /// Needs: there is a pair, and those are multiples of Ntt::least_size.
  void sum_products(const Plan& plan, Residues out, ConstResidues x, ConstResidues y,
                    std::span<const RowPair> pairs, std::size_t begin = 0,
                    std::size_t end = SIZE_MAX) const noexcept {
    for (std::size_t i = begin / plan.size; begin < std::min(end, plan.words()); begin = ++i * plan.size) {
      sum_row_products(transform(plan, i).ring(),
                       out.subspan(begin, std::min(end, (i + 1) * plan.size) - begin), &x[begin], &y[begin],
                       plan.words(), pairs);
    }
  }

  /// The coefficients of x^first and up. It overwrites `spectrum`, which must be a sum of products of two.
  Status inverse(const Plan& plan, Residues out, Residues spectrum, std::size_t first = 0) noexcept {
    if (plan.direct) {
      SpreadNtt{context_, *own_}.inverse(out, spectrum.first(plan.size), first);
      return context_.spend(work_of(plan));
    }
    MODLIFT_TRY(parallel_rounds(context_, plan.primes, work_of(plan), [&](Context& local, std::size_t i) {
      SpreadNtt{local, *foreign_[i]}.untransform(part_of(plan, spectrum, i));
      return local.spend(work_of(plan));
    }));
    in_runs(out.size(), [&](std::size_t at, std::size_t count) {
      combine(plan, out.subspan(at, count), spectrum, first + at);
    });
    return {};
  }

 private:
  static constexpr std::size_t most_primes = 4;
  static constexpr std::size_t run = 512;
  static constexpr unsigned digit_bits = 49;  // A word this short is a residue modulo every smooth prime.
  static constexpr std::uint64_t longest = std::min<std::uint64_t>(std::uint64_t{1} << 38, SIZE_MAX / 64);

  /// Prime i, and what gives digit i from its transform and the earlier digits.
  struct Modulus {
    PrimeField field;
    Residue<> scale;
    std::array<Residue<>, most_primes> weights;
  };

  static constexpr Modulus modulus_at(std::size_t index) noexcept {
    const PrimeField field{KnownPrime{}, tabled_prime(index).prime};
    Modulus modulus{field, {}, {}};
    Residue<> place = field.one();
    for (std::size_t j = 0; j < index; ++j) {
      modulus.weights[j] = place;
      place = field.mul(place, field.from(tabled_prime(j).prime));
    }
    const Residue<> inverse = *field.inverse(place);
    for (Residue<>& weight : modulus.weights) weight = field.neg(field.mul(weight, inverse));
    modulus.scale = field.mul(inverse, field.from(field.one().raw()));
    return modulus;
  }

  static const std::array<Modulus, most_primes>& moduli() noexcept {
    static constexpr std::array<Modulus, most_primes> table{modulus_at(0), modulus_at(1), modulus_at(2),
                                                            modulus_at(3)};
    return table;
  }

  template <class T>
  static std::span<T> part_of(const Plan& plan, std::span<T> spectrum, std::size_t prime) noexcept {
    return spectrum.subspan(prime * plan.size, plan.size);
  }
  static std::uint64_t work_of(const Plan& plan) noexcept { return SpreadNtt::work(plan.size); }

  [[nodiscard]] bool is_direct(std::uint64_t size) const noexcept {
    return !rootless_ && size <= Ntt::largest_size(ring_);
  }
  [[nodiscard]] const Ntt& transform(const Plan& plan, std::size_t prime) const noexcept {
    return plan.direct ? *own_ : *foreign_[prime];
  }

  /// Calls `pass(at, count)` for runs of `size` places, which stay in the cache from one prime to the next.
  template <class Pass>
  void in_runs(std::size_t size, Pass pass) const noexcept {
    spread_pass(context_, size, [&](std::size_t begin, std::size_t end) {
      for (std::size_t at = begin; at < end; at += run) pass(at, std::min(run, end - at));
    });
  }

  /// Puts the residues of the stored words of `a` into each prime's part, from place `at` on.
  void reduce(const Plan& plan, Residues spectrum, std::size_t at, ConstResidues a) const noexcept {
    SmallBuffer<Residue<>, run> room{context_};
    const Residues tops{room.data(), a.size()};
    const Residues bottoms = part_of(plan, spectrum, plan.primes - 1).subspan(at, a.size());
    for (std::size_t i = 0; i < a.size(); ++i) {
      tops[i] = Residue<>::from_raw(a[i].raw() >> digit_bits);
      bottoms[i] = Residue<>::from_raw(a[i].raw() & ((std::uint64_t{1} << digit_bits) - 1));
    }
    for (std::size_t i = 0; i < plan.primes; ++i) {
      const Montgomery<>& field = foreign_[i]->ring();
      const Residues part = part_of(plan, spectrum, i).subspan(at, a.size());
      if (i + 1 != plan.primes) std::copy(bottoms.begin(), bottoms.end(), part.begin());
      modlift::multiply_add(field, part, field.from(std::uint64_t{1} << digit_bits), tops);
    }
  }

  /// Garner's digits of the coefficients from x^first on, and their sum at their places.
  void combine(const Plan& plan, Residues out, ConstResidues parts, std::size_t first) const noexcept {
    SmallBuffer<Residue<>, (most_primes - 1) * run> room{context_};
    std::array<Residues, most_primes> digits;
    for (std::size_t i = 0; i < plan.primes; ++i) {
      const Modulus& modulus = moduli()[i];
      digits[i] = i == 0 ? out : Residues{room.data() + (i - 1) * run, out.size()};
      SpreadNtt{context_, *foreign_[i]}.read(digits[i], part_of(plan, parts, i), first, modulus.scale);
      for (std::size_t j = 0; j < i; ++j)
        modlift::multiply_add(foreign_[i]->ring(), digits[i], modulus.weights[j], digits[j]);
    }
    if (ring_.modulus() == 2) {
      for (Residue<>& digit : out) digit = ring_.from(digit.raw());
      return;
    }
    // A product of two stored words has one factor R too many.
    Residue<> place = Residue<>::from_raw(1);
    scale(ring_, out, place, out);
    for (std::size_t i = 1; i < plan.primes; ++i) {
      place = ring_.mul(place, ring_.from(moduli()[i - 1].field.modulus()));
      modlift::multiply_add(ring_, out, place, digits[i]);
    }
  }

  Status prepare(std::optional<Ntt>& ntt, const Montgomery<>& ring, std::size_t size) noexcept {
    if (ntt) return ntt->reserve(context_, size);
    ntt = MODLIFT_TRY(Ntt::create(context_, ring, size));
    return {};
  }

  Context& context_;
  Montgomery<> ring_;
  Workspace space_;
  bool rootless_ = false;
  std::optional<Ntt> own_;
  std::array<std::optional<Ntt>, small_code ? 0 : most_primes> foreign_;
};

}  // namespace modlift::detail
