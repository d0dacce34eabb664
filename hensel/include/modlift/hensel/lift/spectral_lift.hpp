// The lift of two images to power series in y modulo any prime, with products in x by transforms.
#pragma once

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <modlift/hensel/lift/chain_lift.hpp>
#include <modlift/modarith/runtime/parallel.hpp>
#include <modlift/poly/dense/modulus_spectra.hpp>
#include <optional>

namespace modlift::detail {

/// The transforms may be modulo other primes, so Z/p need have no points. While one thread takes a step, any
/// others add up the products for the next that do not depend on it. Needs: L is 1.
template <std::same_as<PrimeField> F>
class SpectralLift {
 public:
  SpectralLift(DenseArithmetic& dense, const SeriesJob<F>& job) noexcept
      : context_(dense.context()),
        dense_(dense),
        job_(job),
        frame_(dense.space()),
        powers_(context_),
        places_(context_),
        pairs_(context_),
        ahead_(context_) {}

  Status run() {
    const std::size_t precision = job_.series.rows;
    plan_ = MODLIFT_TRY(dense_.convolver().plan(job_.degree() - 1, std::uint64_t{job_.degree()} * precision));
    MODLIFT_TRY(admit_table(context_, precision / 4, plan_.words()));
    MODLIFT_TRY(places_.resize(precision));
    MODLIFT_TRY(powers_.reserve(precision));
    MODLIFT_TRY(pairs_.reserve(precision));
    if (context_.workers() > 1) MODLIFT_TRY(ahead_.reserve(precision));
    for (Residues& each : spectra_)
      each = MODLIFT_TRY(dense_.space().take(std::uint64_t{precision} * plan_.words()));
    const bool reduces =
        job_.degree() >= least_reduced_degree && job_.images.degree(0) != 0 && job_.images.degree(1) != 0;
    MODLIFT_TRY(reduces ? prepare_moduli() : job_.fractions.tabulate(job_.images));
    error_ = MODLIFT_TRY(dense_.space().take(job_.degree()));
    for (Residues& each : sums_) each = MODLIFT_TRY(dense_.space().take(plan_.words()));
    for (std::size_t k = 1, summed = 0; k < precision; ++k) {
      list_pairs(pairs_, k, summed, k);
      const bool has_sum = summed != 0;
      ahead_.clear();
      if (context_.workers() > 1 && k + 1 < precision) list_pairs(ahead_, k + 1, 0, k);
      summed = workers_for(context_, ahead_work()) > 1 ? k : 0;
      MODLIFT_TRY(summed != 0 ? step_and_sum(k, has_sum) : step(k, has_sum));
    }
    return {};
  }

 private:
  /// Measured: from here on, products modulo the images are faster than the matrix of partial fractions.
  static constexpr std::size_t least_reduced_degree = 384;

  Status prepare_moduli() {
    inverses_ = MODLIFT_TRY(dense_.space().take_zeros(job_.images.columns()));
    job_.fractions.solve(std::array{dense_.ring().one()}, inverses_);
    for (std::size_t i = 0; i < 2; ++i)
      moduli_[i] = MODLIFT_TRY(ModulusSpectra::create(dense_, job_.images[i]));
    return {};
  }

  /// The spectra whose products go into the coefficient of y^k, and of which the later is for a power from
  /// `begin` to before `end`.
  void list_pairs(Buffer<RowPair>& pairs, std::size_t k, std::size_t begin, std::size_t end) const noexcept {
    pairs.clear();
    for (std::uint32_t j = 0; j < powers_.size(); ++j) {
      const std::size_t later = std::max(powers_[j], k - powers_[j]);
      if (const std::uint32_t place = places_[k - powers_[j]]; place != 0 && begin <= later && later < end)
        pairs.push_reserved({j, place - 1});
    }
  }

  /// A step's transforms hide a sum of even a few products.
  [[nodiscard]] std::uint64_t ahead_work() const noexcept {
    return 4 * std::uint64_t{ahead_.size()} * plan_.words();
  }

  /// The step is the only task that uses this object's context and arithmetic.
  Status step_and_sum(std::size_t k, bool has_sum) {
    const std::size_t grains = plan_.words() / Ntt::least_size;
    const std::size_t shares = std::min(grains, shares_for(context_, ahead_work()));
    return parallel(context_, 1 + shares, ahead_work(), [&](Context& local, std::size_t task) {
      if (task == 0) return step(k, has_sum);
      dense_.convolver().sum_products(plan_, sums_[(k + 1) % 2], spectra_[0], spectra_[1], ahead_.span(),
                                      share_start(grains, shares, task - 1) * Ntt::least_size,
                                      share_start(grains, shares, task) * Ntt::least_size);
      return local.spend(ahead_work() / shares);
    });
  }

  /// Finds the coefficients of y^k. If it `has_sum` of the older products, only the listed pairs are missing.
  Status step(std::size_t k, bool has_sum) {
    job_.copy_row(k, error_);
    if (has_sum || !pairs_.empty()) MODLIFT_TRY(subtract_products(sums_[k % 2], has_sum));
    MODLIFT_TRY(
        context_.spend(powers_.size() + error_.size() + std::uint64_t{pairs_.size()} * plan_.words()));
    if (trimmed(error_).empty()) return {};
    MODLIFT_TRY(solve(trimmed(error_), k));
    return take_row(k);
  }

  Status subtract_products(Residues sum, bool has_sum) {
    Convolver& convolver = dense_.convolver();
    if (has_sum) {
      for (const auto [first, second] : pairs_)
        convolver.multiply_add(plan_, sum, spectrum(0, first), spectrum(1, second));
    } else {
      convolver.sum_products(plan_, sum, spectra_[0], spectra_[1], pairs_.span());
    }
    const Workspace::Frame frame{dense_.space()};
    const Residues product = MODLIFT_TRY(dense_.space().take(error_.size() - 1));
    MODLIFT_TRY(convolver.inverse(plan_, product, sum));
    subtract_pointwise(dense_.ring(), error_, product);
    return {};
  }

  [[nodiscard]] Residues spectrum(std::size_t i, std::size_t place) const noexcept {
    return spectra_[i].subspan(place * plan_.words(), plan_.words());
  }

  Status solve(ConstResidues error, std::size_t k) {
    if (!moduli_[0]) {
      job_.fractions.solve(error, job_.series.row(k));
      return context_.spend(std::uint64_t{error.size()} * job_.degree());
    }
    for (std::size_t i = 0; i < 2; ++i) {
      const Residues part = job_.part(i, k).first(job_.images.degree(i));
      MODLIFT_TRY(moduli_[i]->reduce(part, error));
      MODLIFT_TRY(moduli_[i]->multiply(part, part, inverses_.subspan(job_.images.first(i), part.size())));
    }
    return {};
  }

  /// Keeps the spectra of the coefficients of y^k, unless they are zero.
  Status take_row(std::size_t k) {
    const auto keep = [&](std::size_t i, std::size_t place) {
      return dense_.convolver().forward(plan_, spectrum(i, place), trimmed(job_.part(i, k)));
    };
    if (!trimmed(job_.part(0, k)).empty()) {
      MODLIFT_TRY(keep(0, powers_.size()));
      powers_.push_reserved(k);
    }
    if (trimmed(job_.part(1, k)).empty()) return {};
    places_[k] = ++kept_;
    return keep(1, kept_ - 1);
  }

  Context& context_;
  DenseArithmetic& dense_;
  const SeriesJob<F>& job_;
  Workspace::Frame frame_;
  Convolver::Plan plan_;
  std::array<Residues, 2> spectra_;
  Buffer<std::size_t> powers_;    // The power of y that each spectrum of the first series is for.
  Buffer<std::uint32_t> places_;  // For each power, which spectrum of the second it has, from 1, or else 0.
  std::uint32_t kept_ = 0;
  Buffer<RowPair> pairs_;         // For this step,
  Buffer<RowPair> ahead_;         // and for the next.
  std::array<Residues, 2> sums_;  // For the even powers, and for the odd.
  Residues error_;
  std::array<std::optional<ModulusSpectra>, 2> moduli_;
  Residues inverses_;  // Of each image's cofactor.
};

}  // namespace modlift::detail
