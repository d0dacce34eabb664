// The lift of two images to power series in y modulo any prime, with products in x by transforms.
#pragma once

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <modlift/hensel/lift/chain_lift.hpp>
#include <modlift/poly/dense/modulus_spectra.hpp>
#include <optional>

namespace modlift::detail {

/// The transforms may be modulo other primes, so Z/p need have no points. Needs: L is 1.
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
        pairs_(context_) {}

  Status run() {
    const std::size_t precision = job_.series.rows;
    plan_ = MODLIFT_TRY(dense_.convolver().plan(job_.degree() - 1, std::uint64_t{job_.degree()} * precision));
    MODLIFT_TRY(admit_table(context_, precision / 4, plan_.words()));
    MODLIFT_TRY(places_.resize(precision));
    MODLIFT_TRY(powers_.reserve(precision));
    MODLIFT_TRY(pairs_.reserve(precision));
    for (Residues& each : spectra_)
      each = MODLIFT_TRY(dense_.space().take(std::uint64_t{precision} * plan_.words()));
    const bool reduces =
        job_.degree() >= least_reduced_degree && job_.images.degree(0) != 0 && job_.images.degree(1) != 0;
    MODLIFT_TRY(reduces ? prepare_moduli() : job_.fractions.tabulate(job_.images));
    const Residues error = MODLIFT_TRY(dense_.space().take(job_.degree()));
    for (std::size_t k = 1; k < precision; ++k) {
      job_.copy_row(k, error);
      MODLIFT_TRY(subtract_products(k, error));
      if (trimmed(error).empty()) continue;
      MODLIFT_TRY(solve(trimmed(error), k));
      MODLIFT_TRY(take_row(k));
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

  /// Takes away the coefficient of y^k in the product of the series so far.
  Status subtract_products(std::size_t k, Residues error) {
    pairs_.clear();
    for (std::uint32_t j = 0; j < powers_.size(); ++j) {
      if (const std::uint32_t place = places_[k - powers_[j]]; place != 0)
        pairs_.push_reserved({j, place - 1});
    }
    if (pairs_.empty()) return context_.spend(powers_.size() + error.size());
    const Workspace::Frame frame{dense_.space()};
    const Residues sum = MODLIFT_TRY(dense_.space().take(plan_.words()));
    const Residues product = MODLIFT_TRY(dense_.space().take(error.size() - 1));
    dense_.convolver().sum_products(plan_, sum, spectra_[0], spectra_[1], pairs_.span());
    MODLIFT_TRY(dense_.convolver().inverse(plan_, product, sum));
    subtract_pointwise(dense_.ring(), error, product);
    return context_.spend(std::uint64_t{pairs_.size()} * sum.size());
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
      return dense_.convolver().forward(plan_, spectra_[i].subspan(place * plan_.words(), plan_.words()),
                                        trimmed(job_.part(i, k)));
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
  Buffer<RowPair> pairs_;
  std::array<std::optional<ModulusSpectra>, 2> moduli_;
  Residues inverses_;  // Of each image's cofactor.
};

}  // namespace modlift::detail
