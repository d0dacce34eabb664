// Products and divisions of dense polynomials modulo p^k.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <modlift/modarith/rings/precision.hpp>
#include <modlift/modarith/rings/prime_power_ring.hpp>
#include <modlift/poly/dense/limb_products.hpp>
#include <modlift/poly/dense/word_arithmetic.hpp>
#include <optional>
#include <span>
#include <utility>

namespace modlift::detail {

/// Polynomials over a PrimePowerRing, as arrays of residues.
class PowerArithmetic {
 public:
  PowerArithmetic(NaturalConvolver& convolver, const PrimePowerRing& ring) noexcept
      : context_(convolver.context()), convolver_(convolver), ring_(ring) {}

  [[nodiscard]] Context& context() const noexcept { return context_; }
  [[nodiscard]] NaturalConvolver& convolver() const noexcept { return convolver_; }
  /// The ring for a worker's number, as from `in_turns`. Needs: it was hired.
  [[nodiscard]] const PrimePowerRing& ring([[maybe_unused]] std::size_t worker = 0) const noexcept {
    if constexpr (small_code) return ring_;
    return worker == 0 ? ring_ : (*copies_.begin())[worker - 1];
  }

  /// How many workers `count` steps repay, of about `products` each. They are hired.
  Result<std::size_t> hire_for([[maybe_unused]] std::size_t count,
                               [[maybe_unused]] std::uint64_t products = 1) const {
    if constexpr (small_code) return std::size_t{1};
    const std::size_t workers = std::min(
        count, workers_for(context_, saturating_product(count * products, product_work(ring_.width()))));
    MODLIFT_TRY(hire(workers));
    return workers;
  }

  /// Gives each of so many workers a copy of the ring, unless there is only one.
  Status hire([[maybe_unused]] std::size_t workers) const {
    if constexpr (!small_code) {
      Buffer<PrimePowerRing>& copies = *copies_.begin();
      if (workers > 1 && copies.empty()) copies = Buffer<PrimePowerRing>{context_};
      while (workers > 1 && copies.size() < workers)
        MODLIFT_TRY(copies.push_back(MODLIFT_TRY(copy_ring(context_, ring_))));
    }
    return {};
  }

  /// `count` residues, each of which `fill(ring, out, i)` sets for the work of about `products`. Several
  /// threads may call it at once, each with its own ring.
  Result<LimbArray> generate(std::size_t count,
                             FunctionRef<void(const PrimePowerRing&, Limbs, std::size_t)> fill,
                             std::uint64_t products = 1) const {
    auto out = MODLIFT_TRY(ring_.residues(context_, count));
    MODLIFT_TRY(step_in_turns(context_, MODLIFT_TRY(hire_for(count, products)), count,
                              [&](Context& local, std::size_t worker, std::size_t i) {
                                return ring_step(local, ring(worker), products,
                                                 [&] { fill(ring(worker), out[i], i); });
                              }));
    return out;
  }

  template <class Int>
  Result<LimbArray> from_integers(std::span<const Int> a) const {
    std::size_t words = 0;
    for (const Int& value : a) words = std::max(words, word_count(value));
    return generate(
        a.size(), [&](const PrimePowerRing& own, Limbs out, std::size_t i) { own.from(out, a[i]); },
        1 + words / ring_.width());
  }
  Result<LimbArray> from_naturals(LimbRange a) const {
    return generate(a.size(),
                    [&](const PrimePowerRing& own, Limbs out, std::size_t i) { own.from_limbs(out, a[i]); });
  }
  Result<LimbArray> to_naturals(LimbRange a) const {
    return generate(a.size(),
                    [&](const PrimePowerRing& own, Limbs out, std::size_t i) { own.value(out, a[i]); });
  }
  Result<LimbArray> scaled(LimbRange a, ConstLimbs factor) const {
    return generate(a.size(),
                    [&](const PrimePowerRing& own, Limbs out, std::size_t i) { own.mul(out, a[i], factor); });
  }

  Result<LimbArray> monic(LimbRange a) const {
    auto inverse = MODLIFT_TRY(ring_.residues(context_, 1));
    MODLIFT_TRY(ring_.invert(context_, inverse[0], a[a.size() - 1]));
    return scaled(a, inverse[0]);
  }

  /// `count` coefficients of a b, from `first` on.
  Result<LimbArray> multiply(LimbRange a, LimbRange b, std::size_t first, std::size_t count) const {
    auto product = MODLIFT_TRY(ring_.residues(context_, count));
    a = a.low(first + count);
    b = b.low(first + count);
    if (a.size() == 0 || b.size() == 0 || first >= a.size() + b.size() - 1) return product;
    if (DenseArithmetic* const dense = on_words()) {
      if (count != 0)
        MODLIFT_TRY(dense->multiply({reinterpret_cast<Residue<>*>(product[0].data()), count}, as_residues(a),
                                    as_residues(b), first));
      return product;
    }
    count = std::min(count, a.size() + b.size() - 1 - first);
    MODLIFT_TRY(convolver_.multiply(a, b, first, count, ring_.sum_width(), MODLIFT_TRY(hire_for(count, 2)),
                                    [&](Context& local, std::size_t worker, std::size_t i, Limbs sum) {
                                      return ring_step(local, ring(worker), 2,
                                                       [&] { ring(worker).reduce(product[i], sum); });
                                    }));
    return product;
  }
  Result<LimbArray> multiply(LimbRange a, LimbRange b) const {
    return multiply(a, b, 0, std::max<std::size_t>(a.size() + b.size(), 1) - 1);
  }

  /// `count` coefficients of c - a b, from `first` on.
  Result<LimbArray> subtract_product(LimbRange c, LimbRange a, LimbRange b, std::size_t first,
                                     std::size_t count) const {
    auto out = MODLIFT_TRY(multiply(a, b, first, count));
    for (std::size_t i = 0; i < count; ++i) {
      first + i < c.size() ? ring_.sub(out[i], c[first + i], out[i]) : ring_.neg(out[i], out[i]);
    }
    return out;
  }

  /// A monic polynomial and, where it pays, the quotient of a power of x by it.
  struct Divisor {
    LimbArray monic;
    LimbArray reciprocal;

    [[nodiscard]] std::size_t degree() const noexcept { return monic.size() - 1; }
  };

  /// Prepares for quotients of up to `length` coefficients, by Newton's iteration.
  Status prepare(Divisor& divisor, std::size_t length) const {
    const LimbRange monic = divisor.monic;
    if (!reciprocal_pays(monic, length)) return {};
    std::size_t known = length;
    while (known > 1 && reciprocal_pays(monic, known)) known -= known / 2;
    auto power = MODLIFT_TRY(ring_.residues(context_, known));
    copy_limbs(power[known - 1], ring_.one());
    auto reciprocal = MODLIFT_TRY(long_quotient(power, monic));
    while (known < length) {
      const auto next = static_cast<std::size_t>(next_precision(known, length));
      const std::size_t more = next - known;
      // The product with the divisor starts 1, 0, ..., 0. What follows has to be cancelled.
      const LimbRange top = monic.high(next);
      const std::size_t present = std::min(more, top.size() - 1);
      const auto error = MODLIFT_TRY(multiply(top, reciprocal, top.size() - 1 - present, present));
      const auto tail = MODLIFT_TRY(multiply(error, LimbRange{reciprocal}.high(more), present - 1, more));
      auto longer = MODLIFT_TRY(ring_.residues(context_, next));
      for (std::size_t i = 0; i < more; ++i) ring_.neg(longer[i], tail[i]);
      for (std::size_t i = 0; i < known; ++i) copy_limbs(longer[more + i], reciprocal[i]);
      reciprocal = std::move(longer);
      known = next;
    }
    divisor.reciprocal = std::move(reciprocal);
    return {};
  }

  /// The quotient of a dividend whose highest coefficients, as many as the quotient has, are `top`.
  Result<LimbArray> long_quotient(LimbRange top, LimbRange monic) const {
    auto out = MODLIFT_TRY(ring_.residues(context_, top.size()));
    auto sum = MODLIFT_TRY(allocate<Limb>(context_, ring_.sum_width()));
    for (std::size_t i = top.size(); i-- > 0;) {
      const std::size_t terms = std::min(top.size() - i, monic.size());
      copy_limbs(sum.span(), {});
      MODLIFT_TRY(ring_step(context_, ring_, terms, [&] {
        for (std::size_t j = 1; j < terms; ++j)
          ring_.accumulate(sum.span(), out[i + j], monic[monic.size() - 1 - j]);
        ring_.reduce(out[i], sum.span());
      }));
      ring_.sub(out[i], top[i], out[i]);
    }
    return out;
  }

  /// As `long_quotient`. Needs: it is no longer than the divisor was prepared for.
  Result<LimbArray> quotient(LimbRange top, const Divisor& by) const {
    const std::size_t length = top.size();
    if (by.reciprocal.size() == 0 || length == 0) return long_quotient(top, by.monic);
    return multiply(top, LimbRange{by.reciprocal}.high(length), length - 1, length);
  }

  /// It has as many coefficients as the divisor's degree.
  Result<LimbArray> remainder(LimbRange a, const Divisor& by) const {
    const auto times = MODLIFT_TRY(quotient(a.high(a.size() - std::min(a.size(), by.degree())), by));
    return subtract_product(a, times, by.monic, 0, by.degree());
  }

  Result<LimbArray> multiply_modulo(LimbRange a, LimbRange b, const Divisor& by) const {
    const auto product = MODLIFT_TRY(multiply(a, b));
    return remainder(product, by);
  }

 private:
  /// Null unless the modulus is an odd word, whose residues the kernels take as they are.
  [[nodiscard]] DenseArithmetic* on_words() const noexcept {
    if (small_code || word_ring(ring_) == nullptr) return nullptr;
    std::optional<DenseArithmetic>& dense = *dense_.begin();
    return dense ? &*dense : &dense.emplace(context_, *word_ring(ring_));
  }

  static ConstResidues as_residues(LimbRange a) noexcept {
    return {reinterpret_cast<const Residue<>*>(a[0].data()), a.size()};
  }

  [[nodiscard]] bool reciprocal_pays(LimbRange monic, std::size_t length) const noexcept {
    constexpr std::size_t least_on_words = 8;  // An estimate of where a kernel repays its call.
    if (on_words() != nullptr) return length >= least_on_words && monic.size() > 2;
    return NaturalConvolver::transform_pays(std::uint64_t{std::min(monic.size() - 1, length / 2)} * length,
                                            4 * std::uint64_t{length}, ring_.width());
  }

  Context& context_;
  NaturalConvolver& convolver_;
  const PrimePowerRing& ring_;
  mutable std::array<std::optional<DenseArithmetic>, small_code ? 0 : 1> dense_;
  mutable std::array<Buffer<PrimePowerRing>, small_code ? 0 : 1> copies_;
};

}  // namespace modlift::detail
