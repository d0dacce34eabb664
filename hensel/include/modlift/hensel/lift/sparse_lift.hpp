// Sparse Hensel lifting (MTSHL) over a large finite field, on bivariate images.
//
// The variables are recovered one at a time. At a random point no term vanishes, so each coefficient of
// the new variable has only monomials that the factor so far has. Those are interpolated from bivariate
// lifts along a geometric sequence. Each bivariate lift finds its own leading coefficients, and takes its
// scale from the factors so far. A caller's point need not be random, so the images first walk from it to
// one that is, a coordinate at a time.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/hensel/lift/bivariate_recombination.hpp>
#include <modlift/modarith/runtime/box.hpp>
#include <modlift/poly/interpolation/cell_sequence.hpp>
#include <numeric>
#include <span>
#include <utility>

namespace modlift::detail {

/// What to do with images that no factors have.
enum class ExtraFactors : std::uint8_t { refuse, recombine };

template <class F>
struct SparseFactors {
  /// The factors without their content in the main variable, each up to a constant. They are unchecked.
  Polys<F> factors;
  /// The factor that each image went into. No factor of A splits such a block of images.
  Buffer<std::size_t> blocks;
};

template <FiniteField F>
class SparseLift {
  using Values = Buffer<Element<F>>;

 public:
  SparseLift(Context& context, const Poly<F>& a) noexcept
      : context_(context),
        a_(a),
        field_(a.ring().domain()),

        bivariate_(context, field_),
        images_(context),
        blocks_(context),
        point_(context),
        known_(context, terms_of(a).layout),
        columns_(context),
        planes_(context, field_),
        factors_(context, field_) {}

  /// Makes it merge images that no factors have. Firmware links the code for that only if it calls this.
  void allow_recombining() noexcept { recombine_ = &SparseLift::recombine; }

  Result<SparseFactors<F>> run(const Point<F>& at, const ImageList<F>& images) {
    constexpr std::size_t attempts = 4;
    const PhaseScope phase{context_, Phase::lifting};
    MODLIFT_TRY(start(at, images));

    for (std::size_t attempt = 0; attempt < attempts; ++attempt, ++context_.counters.unlucky_points) {
      for (std::size_t k = 0; k < variables_.size() && !is_irreducible(); ++k) {
        MODLIFT_TRY(split_plane(variables_[k], attempt + k == 0));
        if (!is_plane() && !is_irreducible()) MODLIFT_TRY(walk(variables_[k]));
      }
      if (!is_irreducible() && !MODLIFT_TRY(is_plane() ? take_plane(variables_[0]) : interpolate())) continue;
      auto factors = MODLIFT_TRY(is_irreducible() ? clone_all<F>(context_, {&a_, 1}) : unscaled_factors());
      return SparseFactors<F>{std::move(factors), std::move(blocks_)};
    }
    return unlucky_lift;
  }

 private:
  static constexpr std::size_t draws = 16;
  static constexpr std::size_t spare_equations = 4;

  Status start(const Point<F>& at, const ImageList<F>& images) {
    main_ = at.main;
    degrees_ = MODLIFT_TRY(degrees_in(context_, a_));
    variables_ = MODLIFT_TRY(minor_variables(context_, degrees_.span(), main_));
    MODLIFT_TRY(bivariate_.set_degree(std::exchange(degrees_[main_], 0)));
    MODLIFT_TRY(point_.append(at.values));
    MODLIFT_TRY(images_.assign(images));
    MODLIFT_TRY(blocks_.resize(images.size()));
    std::iota(blocks_.begin(), blocks_.end(), std::size_t{0});
    return {};
  }

  /// In two variables, the factors of one plane are those of A.
  [[nodiscard]] bool is_plane() const noexcept { return !small_code && variables_.size() == 1; }

  [[nodiscard]] bool is_irreducible() const noexcept { return recombine_ != nullptr && images_.size() == 1; }

  /// A term's place in the plane of the main variable and one other.
  [[nodiscard]] PlaneCells cells_in_plane(std::size_t v) const noexcept {
    return {terms_of(a_).monomials(), main_, v, images_.total_degree() + 1};
  }

  [[nodiscard]] TermValues<F> a_at(std::span<const Exponent> degrees, ConstElements<F> point) const noexcept {
    return {field_, terms_of(a_).monomials(), degrees, point};
  }

  /// Finds the factors of the plane through the point in which `v` varies, unless A proves irreducible.
  Status split_plane(std::size_t v, bool is_first) {
    const auto plane = MODLIFT_TRY(bivariate_.new_plane(degrees_[v]));
    const Exponent degree = std::exchange(degrees_[v], 0);
    MODLIFT_TRY(
        a_at(degrees_.span(), point_.span()).add_to_cells(context_, loader_of(a_), cells_in_plane(v), plane));
    degrees_[v] = degree;
    MODLIFT_TRY(bivariate_.centre(point_[v]));
    if (!MODLIFT_TRY(bivariate_.set_images(images_))) return no_such_factors;
    if (recombine_ != nullptr) return (this->*recombine_)(is_first);
    return MODLIFT_TRY(bivariate_.lift(bivariate_.rows())) ? Status{} : no_such_factors;
  }

  /// Gives that variable a new random value, and the factors their images there.
  Status walk(std::size_t v) {
    const std::size_t columns = images_.columns();
    const auto factors = bivariate_.factors();
    for (std::size_t draw = 0; draw < draws; ++draw, ++context_.counters.bad_points) {
      const Element<F> value = draw_point(context_, field_);
      const Element<F> step = field_.sub(value, point_[v]);
      std::fill(images_.coefficients.begin(), images_.coefficients.end(), Element<F>{});
      Element<F> power = field_.one();
      for (std::size_t at = 0; at < factors.size(); at += columns, power = field_.mul(power, step))
        multiply_add(field_, images_.coefficients.span(), power, factors.subspan(at, columns));
      if (!bivariate_.keeps_degree(step) || !MODLIFT_TRY(bivariate_.set_images(images_))) continue;
      point_[v] = value;
      return {};
    }
    return unlucky_lift;
  }

  /// Short of the degree, the factors are a guess. That will do only if no walk builds on them.
  Result<bool> lift_as_needed() {
    const std::size_t precision = is_plane() ? bivariate_.showing_precision() : bivariate_.rows();
    if (!MODLIFT_TRY(bivariate_.lift(precision))) return false;
    return small_code || precision == bivariate_.rows() ? true : bivariate_.passes_at_random();
  }

  /// Merges images until the plane has factors with them. A lift that is `suspect` to fail goes far enough to
  /// show how, and any other just far enough to succeed.
  Status recombine(bool suspect) {
    const std::size_t rows = bivariate_.rows();
    if constexpr (!small_code) {
      const std::size_t precision = bivariate_.length_for(1) + images_.size() + spare_equations;
      if (suspect && 2 * precision <= rows) {
        MODLIFT_TRY(bivariate_.lift_series(precision));
        MODLIFT_TRY(merge(MODLIFT_TRY(blocks_by_traces(context_, field_, bivariate_))));
        suspect = false;
      }
      if (is_plane() && 3 * bivariate_.showing_precision() <= 2 * rows) suspect = false;
    }
    const std::uint64_t enough = 2 * std::uint64_t{images_.total_degree()} * rows;
    for (std::size_t extra = spare_equations + rows / 8, spare = draws; spare > 0;) {
      if (is_irreducible() || MODLIFT_TRY(suspect ? bivariate_.lift(rows + extra) : lift_as_needed()))
        return {};
      if (!std::exchange(suspect, true)) continue;
      const PhaseScope phase{context_, Phase::recombination};
      if (MODLIFT_TRY(merge(MODLIFT_TRY(blocks_by_derivatives(context_, field_, bivariate_))))) {
        suspect = false;
      } else if (extra < enough) {
        extra = std::max(2 * extra, rows / 2);
      } else {
        --spare;
      }
    }
    return unlucky_lift;
  }

  /// Returns whether any images share a block.
  Result<bool> merge(const Blocks& blocks) {
    const std::size_t count = *std::max_element(blocks.begin(), blocks.end()) + 1;
    if (count == images_.size()) return false;
    ImageList<F> merged{context_};
    Values product{context_};
    for (std::size_t block = 0; block < count; ++block) {
      MODLIFT_TRY(multiply_images(
          context_, field_, images_, [&](std::size_t i) { return blocks[i] == block; }, product));
      MODLIFT_TRY(merged.push(product.span()));
    }
    images_ = std::move(merged);
    for (std::size_t& block : blocks_) block = blocks[block];
    return bivariate_.set_images(images_);
  }

  /// Makes the known terms those of `rows`, which have the columns of the images, for each power of `v`.
  Status take_terms(ConstElements<F> rows, std::size_t v) {
    auto monomial = MODLIFT_TRY(allocate<std::uint64_t>(context_, known_.layout.words));
    known_ = Terms<F>{context_, known_.layout};
    columns_.clear();
    const auto x = known_.layout.field(main_);
    for (std::size_t i = 0; i < images_.size(); ++i) {
      for (std::size_t e = images_.degree(i) + 1; e-- > 0;) {
        monomial[x.word] = std::uint64_t{e} << x.shift;
        for (std::size_t column = images_.first(i) + e, power = rows.size() / images_.columns(); power-- > 0;)
          MODLIFT_TRY(keep(known_, columns_, monomial.data(), v, power, column,
                           rows[power * images_.columns() + column]));
        MODLIFT_TRY(context_.spend(16 * (rows.size() / images_.columns())));
      }
    }
    return {};
  }

  /// Appends a term of a column, unless it is zero.
  static Status keep(Terms<F>& terms, Buffer<std::size_t>& columns, const std::uint64_t* monomial,
                     std::size_t v, std::size_t power, std::size_t column, Element<F> value) {
    if (is_zero(value)) return {};
    MODLIFT_TRY(push_raised(terms, monomial, terms.layout.field(v), power, value));
    return columns.push_back(column);
  }

  Result<bool> take_plane(std::size_t v) {
    MODLIFT_TRY(bivariate_.shift_factors(field_.neg(std::exchange(point_[v], field_.one()))));
    MODLIFT_TRY(take_terms(bivariate_.factors(), v));
    return true;
  }

  /// Recovers the variables in turn. They are scaled so that the point is 1 in each.
  Result<bool> interpolate() {
    const auto values = MODLIFT_TRY(a_at(degrees_.span(), point_.span()).list(context_, loader_of(a_)));
    auto recovered = MODLIFT_TRY(allocate<Exponent>(context_, degrees_.size()));
    MODLIFT_TRY(take_terms(images_.coefficients.span(), main_));
    for (const std::size_t v : variables_) {
      const std::size_t points = MODLIFT_TRY(draw_sequence(v, recovered.span(), values.span()));
      if (!MODLIFT_TRY(recover(v, points))) return false;
      recovered[v] = degrees_[v];
    }
    return true;
  }

  /// Chooses ratios for the variables so far that tell the factors' terms apart, and returns the number of
  /// points that are needed. If there are none, only a larger field will help.
  Result<std::size_t> draw_sequence(std::size_t v, std::span<const Exponent> recovered,
                                    ConstElements<F> a_values) {
    auto ratio = MODLIFT_TRY(allocate<Element<F>>(context_, recovered.size()));
    for (std::size_t draw = 0; draw < draws; ++draw) {
      for (Element<F>& each : ratio) each = field_.element(1 + context_.random.below(field_.order() - 1));
      const auto nodes =
          MODLIFT_TRY(monomial_values(context_, field_, known_.monomials(), recovered, ratio.span()));
      MODLIFT_TRY(factors_.assign(
          images_.columns(), [&](std::size_t i) { return columns_[i]; }, known_.coefficients.span()));
      factors_.set_ratios(0, nodes.span());
      const std::size_t points = MODLIFT_TRY(factors_.points_needed());
      if (points == 0) continue;
      const std::size_t cells = MODLIFT_TRY(bivariate_.new_plane(degrees_[v])).size();
      MODLIFT_TRY(planes_.assign(cells, cells_in_plane(v), a_values));
      MODLIFT_TRY(
          a_at(recovered, ratio.span())
              .visit(context_, {}, [&](std::size_t /*share*/, std::size_t first, ConstElements<F> ratios) {
                planes_.set_ratios(first, ratios);
              }));
      return points;
    }
    return unlucky_lift;
  }

  /// Gives `lift` the factors of the plane at point `k`, if it has any. `images` is room for theirs.
  Result<bool> lift_plane(BivariateLift<F>& lift, ImageList<F>& images, std::size_t v, std::size_t k) const {
    planes_.fill(k, MODLIFT_TRY(lift.new_plane(degrees_[v])));
    factors_.fill(k, images.coefficients.span());
    if (!MODLIFT_TRY(lift.centre(field_.one())) || !MODLIFT_TRY(lift.set_images(images)) ||
        !MODLIFT_TRY(lift.lift(lift.showing_precision())))
      return false;
    MODLIFT_TRY(lift.shift_factors(field_.neg(field_.one())));
    return true;
  }

  /// How many of the planes that are `ready` to give to the threads. One that is left over has them all.
  [[nodiscard]] std::size_t planes_to_spread(std::size_t v, std::size_t ready) const noexcept {
    const std::uint64_t width = images_.columns();
    const std::uint64_t rows = std::uint64_t{degrees_[v]} + 1;
    const std::size_t workers = workers_for(context_, ready * rows * width * (64 + width + rows));
    return workers == 1 ? 0 : ready - (ready % workers == 1 ? 1 : 0);
  }

  /// The factors of `count` planes from point `first` on. If one has none, some are empty.
  Result<Buffer<Values>> lift_planes(std::size_t v, std::size_t first, std::size_t count) const {
    auto lifted = MODLIFT_TRY(allocate<Values>(context_, count));
    Tickets tickets{count};
    const auto work = [&](Context& local) -> Status {
      const auto lift = MODLIFT_TRY(make_box<BivariateLift<F>>(local, local, field_));
      MODLIFT_TRY(lift->follow(bivariate_));
      ImageList<F> images{local};
      MODLIFT_TRY(images.assign(images_));
      while (const auto k = tickets.take(local)) {
        if (!MODLIFT_TRY(lift_plane(*lift, images, v, first + *k))) break;
        lifted[*k] = MODLIFT_TRY(copy_of(local, lift->factors()));
      }
      return {};
    };
    MODLIFT_TRY(parallel(context_, std::min(count, context_.workers()), least_parallel_work,
                         [&](Context& local, std::size_t /*worker*/) {
                           const Status status = work(local);
                           tickets.withdraw(local);
                           return status;
                         }));
    return lifted;
  }

  /// Lifts a plane at each point, and solves for the factors' terms with one variable more.
  Result<bool> recover(std::size_t v, std::size_t points) {
    Values table{context_};  // By power of the variable, column and point.
    ImageList<F> images{context_};
    MODLIFT_TRY(images.assign(images_));
    for (std::size_t k = 0; k < points;) {
      MODLIFT_TRY(planes_.reach(k, points));
      MODLIFT_TRY(factors_.reach(k, points));
      if constexpr (!small_code) {
        if (const std::size_t count = planes_to_spread(v, std::min(points, planes_.ready()) - k); count > 1) {
          const auto lifted = MODLIFT_TRY(lift_planes(v, k, count));
          if (std::ranges::any_of(lifted, &Values::empty)) return false;
          MODLIFT_TRY(factors_.enter(table, points, k, lifted.span()));
          k += count;
          continue;
        }
      }
      if (!MODLIFT_TRY(lift_plane(bivariate_, images, v, k))) return false;
      MODLIFT_TRY(factors_.enter(table, points, k++, bivariate_.factors()));
    }

    Terms<F> terms{context_, known_.layout};
    Buffer<std::size_t> term_columns{context_};
    MODLIFT_TRY(factors_.solve(
        table.span(), points, [&](std::size_t power, std::size_t column, std::size_t term, Element<F> value) {
          return keep(terms, term_columns, known_.monomial(term), v, power, column, value);
        }));
    known_ = std::move(terms);
    columns_ = std::move(term_columns);
    return true;
  }

  Result<Polys<F>> unscaled_factors() {
    auto inverse = MODLIFT_TRY(allocate<Element<F>>(context_, point_.size()));
    for (const std::size_t v : variables_) inverse[v] = *field_.inverse(point_[v]);
    const auto scales =
        MODLIFT_TRY(monomial_values(context_, field_, known_.monomials(), degrees_.span(), inverse.span()));
    auto factors = MODLIFT_TRY(zero_polys(context_, a_.ring(), images_.size()));
    MODLIFT_TRY(in_shares(context_, factors.size(), 64 * std::uint64_t{known_.size()},
                          [&](Context& local, std::size_t begin, std::size_t end) -> Status {
                            for (std::size_t i = begin; i < end; ++i) {
                              Terms<F> terms{local, known_.layout};
                              for (std::size_t t = 0; t < known_.size(); ++t) {
                                if (columns_[t] < images_.first(i) || columns_[t] >= images_.ends[i])
                                  continue;
                                MODLIFT_TRY(terms.push(known_.monomial(t),
                                                       field_.mul(known_.coefficients[t], scales[t])));
                              }
                              factors[i] = MODLIFT_TRY(collect_poly(local, a_.ring(), terms));
                            }
                            return {};
                          }));
    return factors;
  }

  Context& context_;
  const Poly<F>& a_;
  F field_;
  Status (SparseLift::*recombine_)(bool) = nullptr;
  std::size_t main_ = 0;
  Buffer<Exponent> degrees_;  // Of A, with 0 for the main variable.
  Buffer<std::size_t> variables_;
  BivariateLift<F> bivariate_;
  ImageList<F> images_;  // At `point_`.
  Buffer<std::size_t> blocks_;
  Values point_;
  Terms<F> known_;               // The terms of all factors so far, in no order,
  Buffer<std::size_t> columns_;  // and the column of the images that each belongs to.
  CellSequence<F> planes_;
  CellSequence<F> factors_;
};

/// Errc::no_result is proved: a bivariate image has no such factors. Errc::unlucky may pass in a larger
/// field. Two variables need no random point, and so no large field.
/// Needs: `a` keeps its degree at the point, where the images are coprime and multiply to a constant times
/// its own. To be recombined, they are square-free and `a` has no content in the main variable.
template <ExtraFactors Extra, FiniteField F>
Result<SparseFactors<F>> sparse_lift(Context& context, const Poly<F>& a, const Point<F>& at,
                                     const ImageList<F>& images) {
  const auto lift = MODLIFT_TRY(make_box<SparseLift<F>>(context, context, a));
  if constexpr (Extra == ExtraFactors::recombine) lift->allow_recombining();
  return lift->run(at, images);
}

}  // namespace modlift::detail
