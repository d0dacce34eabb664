// The sparse lift over Z_p[z]/m: a number field modulo a prime, or a finite field that does not fit a word.
//
// The variables are scaled so that the point is 1 in each. The images first walk to a random point, a
// coordinate at a time, and are merged wherever a plane shows that no factor separates them. Then the
// variables are recovered one at a time, each from planes along a geometric sequence in those before it.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/hensel/algebra/algebra_terms.hpp>
#include <modlift/hensel/algebra/plane_factors.hpp>
#include <modlift/hensel/algebra/power_sums.hpp>
#include <modlift/hensel/lift/taylor_shift.hpp>
#include <modlift/hensel/start/blocks.hpp>
#include <modlift/hensel/start/univariate_images.hpp>
#include <modlift/modarith/runtime/parallel.hpp>
#include <span>
#include <utility>

namespace modlift::detail {

/// An unlucky prime or point gives Errc::zero_divisor or Errc::unlucky.
class AlgebraLift {
 public:
  /// Needs: the polynomial has these degrees, no content in `main`, and another variable.
  AlgebraLift(Algebra& algebra, AlgebraTerms a, const Symbols& symbols, std::span<const Exponent> degrees,
              std::size_t main) noexcept
      : algebra_(algebra),
        context_(algebra.context()),
        a_(std::move(a)),
        symbols_(symbols),
        degrees_(degrees.first(symbols.variables)),
        main_(main),
        images_(context_),
        blocks_(context_),
        known_(context_) {}

  /// Takes a nonzero value for each variable, of which the main one's is ignored.
  Status start_at(Coordinates point) {
    point_ = std::move(point);
    variables_ = MODLIFT_TRY(minor_variables(context_, degrees_, main_));
    // The first takes one plane, and the others many.
    std::swap(variables_[0],
              *std::max_element(variables_.begin(), variables_.end(),
                                [&](std::size_t u, std::size_t v) { return degrees_[u] < degrees_[v]; }));
    MODLIFT_TRY(admit_dense_degree(context_, degrees_[main_]));
    MODLIFT_TRY(admit_taylor_degree(context_, degrees_[variables_[0]]));
    for (const std::size_t v : variables_) MODLIFT_TRY(a_.scale_values(v, coordinate(v)));
    return {};
  }

  /// The polynomial in the main variable at the point.
  Result<Terms<PrimeField>> image() {
    const auto line = MODLIFT_TRY(a_.to_sheet(context_, a_.values(), main_, columns()));
    return MODLIFT_TRY(from_sheet(line)).scatter(symbols_, Leading::kept);
  }

  /// Needs: the images have these degrees, and their product is `image()` up to a constant.
  Status add_image(const AlgebraTerms& image, Exponent degree) {
    MODLIFT_TRY(blocks_.push_back(images_.size()));
    return images_.push_back(
        MODLIFT_TRY(image.to_sheet(context_, image.values(), main_, std::size_t{degree} + 1)).cells);
  }

  /// The unchecked factors, one for each block and monic, or none if there is only one block.
  Result<Buffer<Terms<PrimeField>>> run() {
    constexpr std::size_t attempts = 3;
    const PhaseScope phase{context_, Phase::lifting};
    Buffer<Terms<PrimeField>> factors{context_};
    for (std::size_t attempt = 0;; ++attempt, ++context_.counters.unlucky_points) {
      if (attempt == attempts) return unlucky_lift;
      for (std::size_t k = attempt == 0 ? 1 : 0; k < variables_.size() && images_.size() > 1; ++k)
        MODLIFT_TRY(walk(variables_[k]));
      auto planes = MODLIFT_TRY(factor_plane(variables_[0]));
      if (images_.size() == 1) return factors;
      if (MODLIFT_TRY(interpolate(planes.span()))) break;
    }
    for (const std::size_t v : variables_) {
      const auto inverse = MODLIFT_TRY(algebra_.inverse(coordinate(v)));
      for (AlgebraTerms& factor : known_) MODLIFT_TRY(factor.scale_values(v, inverse.span()));
    }
    for (const AlgebraTerms& factor : known_)
      MODLIFT_TRY(factors.push_back(MODLIFT_TRY(factor.scatter(symbols_, Leading::one))));
    return factors;
  }

  /// The block that each image went into. No factor splits a block.
  [[nodiscard]] std::span<const std::size_t> blocks() const noexcept { return blocks_.span(); }

 private:
  [[nodiscard]] std::size_t columns() const noexcept { return std::size_t{degrees_[main_]} + 1; }

  Residues coordinate(std::size_t v) noexcept {
    return point_.span(v * algebra_.point_size(), algebra_.point_size());
  }

  Result<AlgebraTerms> from_sheet(const Sheet& sheet) {
    return AlgebraTerms::from_sheet(algebra_, a_.monomials().layout, sheet, main_, variables_[0]);
  }

  Status shift(Context& context, Sheet& sheet, Residue<> step) const {
    Coordinates space{context};
    return shift_origin(context, algebra_.field(), sheet.cells.span(), sheet.width, step, space);
  }

  /// In powers of v - 1, if the terms have these values.
  Result<Sheet> plane_of(Context& context, ConstResidues values, std::size_t v) const {
    ++context.counters.images;
    MODLIFT_TRY(admit_table(context, degrees_[v] + 1, std::uint64_t{columns()} * algebra_.dimension()));
    auto plane = MODLIFT_TRY(a_.to_sheet(context, values, main_, columns(), v, std::size_t{degrees_[v]} + 1));
    MODLIFT_TRY(shift(context, plane, algebra_.field().one()));
    return plane;
  }

  /// Merges images until the plane through the point has factors with them. One image gives none.
  Result<Buffer<Sheet>> factor_plane(std::size_t v) {
    if (images_.size() == 1) return Buffer<Sheet>{context_};
    const auto plane = MODLIFT_TRY(plane_of(context_, a_.values(), v));
    PlaneFactors factors{algebra_, plane};
    for (std::size_t extra = 2; images_.size() > 1;) {
      if (auto found = MODLIFT_TRY(factors.with_images(images_.span()))) return std::move(*found);
      const PhaseScope phase{context_, Phase::recombination};
      for (const std::size_t before = images_.size(); images_.size() == before; extra *= 2) {
        if (extra > 4 * std::uint64_t{columns()} * plane.height()) return unlucky_lift;
        MODLIFT_TRY(merge(MODLIFT_TRY(factors.blocks(images_.span(), extra)).span()));
      }
    }
    return Buffer<Sheet>{context_};
  }

  Status merge(std::span<const std::size_t> blocks) {
    MODLIFT_TRY(merge_blocks(context_, images_, blocks, [&](const Coordinates& f, const Coordinates& g) {
      return algebra_.product(f.span(), g.span());
    }));
    for (std::size_t& block : blocks_) block = blocks[block];
    return {};
  }

  /// Gives one variable a new random value, and the factors their images there.
  Status walk(std::size_t v) {
    const auto factors = MODLIFT_TRY(factor_plane(v));
    auto step = MODLIFT_TRY(algebra_.draw_point());
    MODLIFT_TRY(a_.scale_values(v, step.span()));
    MODLIFT_TRY(algebra_.multiply_each(coordinate(v), step.span()));
    step[0] = algebra_.field().sub(step[0], algebra_.field().one());
    const auto powers = MODLIFT_TRY(algebra_.powers(step.span(), std::size_t{degrees_[v]} + 1));
    for (std::size_t i = 0; i < factors.size(); ++i) {
      MODLIFT_TRY(images_[i].reset(factors[i].width));
      for (std::size_t e = 0; e < factors[i].height(); ++e) {
        MODLIFT_TRY(algebra_.subtract_multiple(images_[i].span(), powers.span(e * step.size(), step.size()),
                                               factors[i].rows(e)));
      }
    }
    return {};
  }

  /// From the factors in the first variable to those in all. Returns false if a plane has none.
  Result<bool> interpolate(std::span<Sheet> first) {
    MODLIFT_TRY(shift_back(context_, first));
    known_.clear();
    for (const Sheet& factor : first) MODLIFT_TRY(known_.push_back(MODLIFT_TRY(from_sheet(factor))));
    a_.reset_ratios();
    for (std::size_t k = 1; k < variables_.size(); ++k) {
      const auto ratio = MODLIFT_TRY(algebra_.draw_point());
      MODLIFT_TRY(a_.scale_ratios(variables_[k - 1], ratio.span()));
      for (AlgebraTerms& factor : known_) MODLIFT_TRY(factor.scale_ratios(variables_[k - 1], ratio.span()));
      const auto planes = MODLIFT_TRY(factor_planes(variables_[k]));
      if (planes.empty()) return false;
      for (std::size_t i = 0; i < known_.size(); ++i) MODLIFT_TRY(recover(i, variables_[k], planes.span()));
    }
    return true;
  }

  Status shift_back(Context& context, std::span<Sheet> factors) const {
    for (Sheet& factor : factors)
      MODLIFT_TRY(shift(context, factor, algebra_.field().neg(algebra_.field().one())));
    return {};
  }

  /// How many terms from `first` on have the same power of the main variable.
  [[nodiscard]] std::size_t run_at(const AlgebraTerms& terms, std::size_t first) const noexcept {
    std::size_t end = first + 1;
    while (end < terms.size() && terms.exponent(end, main_) == terms.exponent(first, main_)) ++end;
    return end - first;
  }

  /// The factors in `v` at as many points of the sequence as the longest run has terms, or none at all.
  Result<Buffer<Buffer<Sheet>>> factor_planes(std::size_t v) {
    std::size_t points = 0;
    for (const AlgebraTerms& factor : known_) {
      for (std::size_t first = 0, run = 0; first < factor.size(); first += run)
        points = std::max(points, run = run_at(factor, first));
    }
    auto planes = MODLIFT_TRY(allocate<Buffer<Sheet>>(context_, points));
    constexpr std::uint64_t work_for_cell = 256;
    const std::uint64_t work = points * (a_.values().size() + work_for_cell * columns() * degrees_[v]);
    const std::size_t workers = std::min(points, workers_for(context_, work));
    const auto factor_share = [&](Context& local, std::size_t i) -> Status {
      const std::size_t first = share_start(points, workers, i);
      return factor_planes(*MODLIFT_TRY(algebra_.clone(local)), v, first,
                           planes.span(first, share_start(points, workers, i + 1) - first));
    };
    MODLIFT_TRY(workers > 1 ? parallel_seeded(context_, workers, work, factor_share)
                            : factor_planes(algebra_, v, 0, planes.span()));
    if (std::ranges::any_of(planes, &Buffer<Sheet>::empty)) planes.clear();
    return planes;
  }

  /// The same for the points from `first` on, up to one that has none.
  Status factor_planes(Algebra& algebra, std::size_t v, std::size_t first,
                       std::span<Buffer<Sheet>> planes) const {
    Context& context = algebra.context();
    const auto values_before = [&](const AlgebraTerms& terms) -> Result<Coordinates> {
      auto values = MODLIFT_TRY(copy_of(context, terms.values()));
      if (first != 0) MODLIFT_TRY(algebra.multiply_each(values.span(), terms.ratios(), first));
      return values;
    };
    Buffer<Coordinates> values{context};
    for (const AlgebraTerms& factor : known_)
      MODLIFT_TRY(values.push_back(MODLIFT_TRY(values_before(factor))));
    auto whole = MODLIFT_TRY(values_before(a_));
    auto images = MODLIFT_TRY(allocate<Coordinates>(context, known_.size()));
    for (Buffer<Sheet>& found : planes) {
      for (std::size_t i = 0; i < known_.size(); ++i) {
        MODLIFT_TRY(algebra.multiply_each(values[i].span(), known_[i].ratios()));
        const std::size_t length = images_[i].size() / algebra.dimension();
        images[i] = MODLIFT_TRY(known_[i].to_sheet(context, values[i].span(), main_, length)).cells;
      }
      MODLIFT_TRY(algebra.multiply_each(whole.span(), a_.ratios()));
      const auto plane = MODLIFT_TRY(plane_of(context, whole.span(), v));
      auto factors = MODLIFT_TRY(PlaneFactors{algebra, plane}.with_images(images.span()));
      if (!factors) break;
      MODLIFT_TRY(shift_back(context, factors->span()));
      found = std::move(*factors);
    }
    return {};
  }

  /// At a random point no term vanishes. So each power of `v` has only monomials that the factor so far has.
  Status recover(std::size_t i, std::size_t v, std::span<const Buffer<Sheet>> planes) {
    const std::size_t d = algebra_.dimension();
    const std::size_t height = planes[0][i].height();
    const AlgebraTerms& before = known_[i];
    AlgebraTerms terms{algebra_, before.monomials().layout};
    for (std::size_t first = 0, run = 0; first < before.size(); first += run) {
      run = run_at(before, first);
      Sheet sums{Coordinates{context_}, height * d};
      for (const Buffer<Sheet>& factors : planes.first(run)) {
        const auto column =
            MODLIFT_TRY(factors[i].cut(context_, height, d, before.exponent(first, main_) * d));
        MODLIFT_TRY(sums.cells.append(column.cells.span()));
      }
      const auto solution = MODLIFT_TRY(solve_power_sums(algebra_, before.ratios().subspan(first * d), sums));
      for (std::size_t k = 0; k < run; ++k)
        MODLIFT_TRY(terms.push_powers(before, first + k, v, solution.rows(k)));
    }
    known_[i] = std::move(terms);
    return {};
  }

  Algebra& algebra_;
  Context& context_;
  AlgebraTerms a_;  // Scaled by `point_`, as all here are.
  Symbols symbols_;
  std::span<const Exponent> degrees_;
  std::size_t main_;
  Buffer<std::size_t> variables_;
  Coordinates point_;
  Buffer<Coordinates> images_;
  Buffer<std::size_t> blocks_;
  Buffer<AlgebraTerms> known_;  // The factors in the variables so far, by powers of the main one.
};

}  // namespace modlift::detail
