// PGCD: the gcd, or a cofactor, modulo one prime, by sparse interpolation.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <modlift/gcd/sparse/image_sequence.hpp>
#include <modlift/modarith/runtime/box.hpp>
#include <modlift/poly/interpolation/sparse_interpolator.hpp>
#include <optional>

namespace modlift::detail {

/// Each coefficient of the images in t is a column for the interpolator. The result is the monic image's
/// polynomial times a monomial, which is the same at every prime.
template <FiniteField F>
class Pgcd {
 public:
  Pgcd(Context& context, const Symbols& symbols, const Operands& operands, const Weights& weights) noexcept
      : context_(context),
        symbols_(symbols),
        operands_(operands),
        weights_(weights),
        images_(context, symbols, operands, weights),
        terms_(context),
        degrees_(context) {}

  static Result<Box<Pgcd>> create(Context& context, const Symbols& symbols, const Operands& operands,
                                  const Weights& weights, std::size_t most_terms) {
    auto pgcd = MODLIFT_TRY(make_box<Pgcd>(context, context, symbols, operands, weights));
    pgcd->most_terms_ = most_terms;
    MODLIFT_TRY(pgcd->degrees_.resize(symbols.variables));
    for (std::size_t v = 0; v < symbols.variables; ++v)
      pgcd->degrees_[v] = v == weights.pivot ? 0 : weights.factor_degree(operands, v);
    pgcd->forget();
    MODLIFT_TRY(pgcd->terms_.prepare(symbols.variables, symbols.count()));
    MODLIFT_TRY(pgcd->images_.prepare());
    return pgcd;
  }

  /// Works through one random sequence. After a success, later calls assume the same terms, and so need
  /// half the images and no roots or logarithms.
  Result<ImageOutcome> interpolate(QuotientRing<F>& ring, Residue<> generator) {
    const PhaseScope phase{context_, Phase::interpolation};
    // Each further group of variables would cost a pass over the terms.
    const std::uint64_t searched_range = std::max<std::uint64_t>(1U << 12, 8 * total_terms(operands_));
    if (!MODLIFT_TRY(terms_.draw_points(ring.field(), generator, degrees_.span(), searched_range)))
      return ImageOutcome::bad_prime;
    MODLIFT_TRY(images_.set_ratio(terms_.ratio()));
    MODLIFT_TRY(images_.restart(terms_.start(), role_));
    const ImageOutcome outcome = MODLIFT_TRY(knows_terms_ ? solve_for_known_terms(ring) : find_terms(ring));
    if (outcome == ImageOutcome::done || outcome == ImageOutcome::early_stop)
      knows_terms_ = outcome == ImageOutcome::done;
    if (outcome == ImageOutcome::lower_degree) forget();
    if constexpr (small_code) images_.release();
    return outcome;
  }

  /// Drops the terms and the role, so that the next call chooses afresh.
  void forget() noexcept {
    knows_terms_ = false;
    role_.reset();
    if (!small_code && weights_.lacunary) role_ = Role::gcd;
  }

  /// Which polynomial is interpolated: the one whose sequences settled first.
  [[nodiscard]] Role role() const noexcept { return *role_; }

  /// The polynomial of the last successful `interpolate`, times `factor`. A coefficient outside Z_p, which
  /// only a wrong polynomial has, is left out.
  Result<Terms<PrimeField>> result(const F& field, Residue<> factor) {
    const ConstResidues coefficients = MODLIFT_TRY(terms_.coefficients(field));
    Terms<PrimeField> terms{context_, MODLIFT_TRY(factor_layout(symbols_, operands_))};
    MODLIFT_TRY(terms.reserve(coefficients.size()));
    for (std::size_t i = 0; i < coefficients.size(); ++i) {
      MODLIFT_TRY(terms.push_exponents(terms_.exponents(i).data()));
      const auto coefficient = operands_[0].coefficient_of(field, field.mul(coefficients[i], factor));
      MODLIFT_TRY(terms.coefficients.push_back(coefficient.value_or(Residue<>{})));
    }
    return collect(context_, prime_field_of(field), terms);
  }

 private:
  static ImageOutcome done_if(bool fits) noexcept {
    return fits ? ImageOutcome::done : ImageOutcome::early_stop;
  }

  [[nodiscard]] auto columns_of(Role role) const noexcept {
    return [this, role](std::size_t column, Residues values) { images_.read(role, column, values); };
  }

  Result<ImageOutcome> take_images(QuotientRing<F>& ring, std::size_t count, bool may_go_on = false) {
    return images_.extend(ring, small_code ? count : whole_vectors(count), may_go_on);
  }

  Result<ImageOutcome> solve_for_known_terms(QuotientRing<F>& ring) {
    MODLIFT_TRY(terms_.assume_terms(ring.field()));
    const ImageOutcome outcome = MODLIFT_TRY(take_images(ring, terms_.points_needed()));
    if (outcome != ImageOutcome::done) return outcome;
    return done_if(MODLIFT_TRY(terms_.solve(ring.field(), columns_of(role()))));
  }

  Result<ImageOutcome> find_terms(QuotientRing<F>& ring) {
    const F& field = ring.field();
    constexpr std::size_t least = 8;
    do {
      if (images_.size() != 0 && fewest_terms() > most_terms_) return ImageOutcome::too_long;
      const ImageOutcome outcome = MODLIFT_TRY(take_images(ring, std::max(least, images_.size() / 2), true));
      if (outcome != ImageOutcome::done) return outcome;
    } while (!MODLIFT_TRY(has_settled(field)));
    if (terms_.size() > most_terms_) return ImageOutcome::too_long;
    if (!MODLIFT_TRY(terms_.find_nodes(field)) || !MODLIFT_TRY(terms_.solve(field, columns_of(role()))))
      return ImageOutcome::early_stop;
    for (std::size_t group = 1; group < terms_.groups(); ++group) {
      MODLIFT_TRY(images_.restart(MODLIFT_TRY(terms_.shifted_start(field, group)).span(), role_));
      const ImageOutcome outcome = MODLIFT_TRY(take_images(ring, terms_.points_needed()));
      if (outcome != ImageOutcome::done) return outcome;
      if (!MODLIFT_TRY(terms_.decode_group(field, group, columns_of(role()))))
        return ImageOutcome::early_stop;
    }
    return done_if(MODLIFT_TRY(terms_.decode_nodes(field)) && complete_exponents());
  }

  /// About how many terms the shortest polynomial has if none has settled. The longest column has half as
  /// many as there are images, and the mean one under half of that.
  [[nodiscard]] std::size_t fewest_terms() const noexcept {
    const ImageShape& shape = images_.shape();
    const std::size_t rows =
        role_ ? shape.rows(*role_)
              : std::min({shape.rows(Role::gcd), shape.rows(Role::a_cofactor), shape.rows(Role::b_cofactor)});
    return images_.size() * rows * shape.dimension / 5;
  }

  /// Whether all the columns of some polynomial have settled. Each is resumed at the column that last failed.
  Result<bool> has_settled(const F& field) {
    for (const Role role : all_roles) {
      if (role_ && role != *role_) continue;
      // The divisions by the gcd can run side by side, unlike those for a cofactor, so threads wait for it a
      // little.
      const bool waits =
          role != Role::gcd && !role_ && context_.workers() > 1 && part_count(context_, operands_) > 1;
      const std::size_t length = waits ? images_.size() / 3 * 2 : images_.size();
      if (!MODLIFT_TRY(terms_.settle(field, columns_of(role), images_.shape().columns(role), images_.size(),
                                     length, unsettled_[static_cast<std::size_t>(role)])))
        continue;
      role_ = role;
      terms_.set_offset(weights_.offset.span(0, role == Role::gcd ? symbols_.variables : 0));
      return true;
    }
    return false;
  }

  /// Adds the exponents that a term's column implies: the pivot's and the generators'.
  bool complete_exponents() noexcept {
    const ImageShape& shape = images_.shape();
    const Exponent most = higher_degree(operands_, weights_.pivot);
    for (std::size_t column = 0; column < terms_.columns(); ++column) {
      for (std::size_t i = terms_.first_term(column); i < terms_.first_term(column + 1); ++i) {
        if (!weights_.complete(shape.weight(role(), column), most, terms_.exponents(i))) return false;
        symbols_.set_coordinate(column / shape.rows(role()), terms_.exponents(i));
      }
    }
    return true;
  }

  Context& context_;
  Symbols symbols_;
  const Operands& operands_;
  const Weights& weights_;
  ImageSequence<F> images_;
  SparseInterpolator<F> terms_;
  Buffer<Exponent> degrees_;  // Less the pivot's, whose place t takes.
  std::array<std::size_t, 3> unsettled_{};
  std::optional<Role> role_;
  std::size_t most_terms_ = SIZE_MAX;
  bool knows_terms_ = false;
};

}  // namespace modlift::detail
