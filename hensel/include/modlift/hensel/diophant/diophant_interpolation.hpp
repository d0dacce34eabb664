// Guesses at the solution of a diophantine equation, interpolated from its solutions in one variable.
//
// Where the factors keep their degrees and are coprime, a solution has the univariate one as its image. The
// variables are recovered one at a time (Zippel): at a random point no term vanishes, so each coefficient of
// the new variable has only the monomials that were found so far.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/gcd/images/reduction.hpp>
#include <modlift/hensel/diophant/equation.hpp>
#include <modlift/hensel/start/partial_fractions.hpp>
#include <modlift/poly/interpolation/cell_sequence.hpp>
#include <utility>

namespace modlift::detail {

/// An equation as one list of terms, each with its column in place of its exponent of the main variable. The
/// factors have the columns of their images, and the right-hand side has those that follow. A solution is
/// listed in the same way, with each part in the columns of its factor.
struct EquationColumns {
  const Terms<PrimeField>& terms;
  std::span<const std::size_t> ends;  ///< Of each factor's columns.
  std::size_t main;
  std::span<const std::uint64_t> excess;  ///< As from `excess_degrees`.
  /// If not 0, only the first part is wanted, times this power of its factor's leading coefficient. The
  /// right-hand side may then have any degree.
  std::uint64_t scaling;
};

/// Errc::no_result is proved: the solution on some plane is no polynomial. Errc::unlucky may pass with other
/// points.
template <FiniteField F>
class DiophantInterpolation {
  using Values = Buffer<Element<F>>;

 public:
  DiophantInterpolation(Context& context, const F& field, const EquationColumns& equation) noexcept
      : context_(context),
        field_(field),
        equation_(equation),
        layout_(equation.terms.layout),
        columns_(equation.ends.back()),
        images_(context),
        fractions_(context, field),
        planes_(context, field),
        unknowns_(context, field),
        solution_(context),
        vanishing_(context),
        space_(context) {}

  /// The solution, if it has only the monomials of `support`; or, if there are none, whichever it has.
  Result<Terms<PrimeField>> run(const Monomials& support) {
    degrees_ = MODLIFT_TRY(degrees_of(context_, equation_.terms.monomials()));
    width_ = std::size_t{degrees_[equation_.main]} + 1;
    MODLIFT_TRY(images_.ends.append(equation_.ends));
    MODLIFT_TRY(images_.coefficients.resize(columns_));
    const auto found = MODLIFT_TRY(support.size != 0 ? recover(support, no_variable()) : discover());
    Terms<PrimeField> solution{context_, layout_};
    for (std::size_t t = 0; t < found.size(); ++t) {
      const auto value = project(field_, found.coefficients[t]);
      if (!value) return unlucky_lift;
      MODLIFT_TRY(solution.push(found.monomial(t), *value));
    }
    return solution;
  }

 private:
  static constexpr std::size_t draws = 16;

  [[nodiscard]] std::size_t no_variable() const noexcept { return layout_.variables; }

  /// Scaling, and each step of a pseudo-division of the right-hand side, multiply it by a leading
  /// coefficient.
  [[nodiscard]] std::uint64_t most_rows(std::size_t v) const noexcept {
    const std::uint64_t side = width_ - columns_;
    const std::uint64_t steps =
        side - std::min<std::uint64_t>(side, images_.total_degree()) + equation_.scaling;
    return (1 + steps) * degrees_[v] + equation_.excess[v] + 1;
  }

  Result<Terms<F>> discover() {
    Terms<F> known{context_, layout_};
    const auto one = MODLIFT_TRY(allocate<std::uint64_t>(context_, layout_.words));
    for (std::size_t column = 0; column < columns_; ++column)
      MODLIFT_TRY(push_raised(known, one.data(), layout_.field(equation_.main), column, field_.one()));
    auto variables = MODLIFT_TRY(minor_variables(context_, degrees_.span(), equation_.main));
    if (variables.empty()) MODLIFT_TRY(variables.push_back(no_variable()));
    for (const std::size_t v : variables) known = MODLIFT_TRY(recover(known.monomials(), v));
    return known;
  }

  /// The solution at random values of the variables after `v`. `support` is that without `v` too.
  Result<Terms<F>> recover(const Monomials& support, std::size_t v) {
    const std::size_t rows = v == no_variable() ? 1 : std::size_t{degrees_[v]} + 1;
    MODLIFT_TRY(admit_table(context_, rows, width_));
    auto start = MODLIFT_TRY(draw(no_variable(), v));
    const std::size_t points = MODLIFT_TRY(prepare_sequences(support, v, rows, start.span()));

    auto plane = MODLIFT_TRY(allocate<Element<F>>(context_, std::uint64_t{rows} * width_));
    Values table{context_};  // By power of the variable, column and point.
    solution_.clear();
    for (std::size_t k = 0; k < points; ++k, ++context_.counters.images) {
      std::fill(plane.begin(), plane.end(), Element<F>{});
      MODLIFT_TRY(planes_.reach(k, points));
      planes_.fill(k, plane.span());
      MODLIFT_TRY(rows == 1 ? solve_one_row(plane.span()) : solve_plane(plane.span(), most_rows(v)));
      MODLIFT_TRY(unknowns_.enter(table, points, k, solution_.span()));
    }

    for (Element<F>& value : start) value = *field_.inverse(value);
    const auto scales = MODLIFT_TRY(values_at(support, start.span()));
    const auto y = layout_.field(rows == 1 ? 0 : v);
    Terms<F> terms{context_, layout_};
    MODLIFT_TRY(
        unknowns_.solve(table.span(), points,
                        [&](std::size_t power, std::size_t /*column*/, std::size_t t, Element<F> value) {
                          return push_raised(terms, support[t], y, power, field_.mul(value, scales[t]));
                        }));
    return terms;
  }

  /// Chooses ratios for the variables before `v` that tell the unknown terms apart, and returns the number of
  /// points that are needed.
  Result<std::size_t> prepare_sequences(const Monomials& support, std::size_t v, std::size_t rows,
                                        ConstElements<F> start) {
    const Monomials all = equation_.terms.monomials();
    const auto column = layout_.field(equation_.main);
    for (std::size_t attempt = 0; attempt < draws; ++attempt) {
      const auto ratio = MODLIFT_TRY(draw(v, v));
      const auto nodes = MODLIFT_TRY(values_at(support, ratio.span()));
      MODLIFT_TRY(unknowns_.assign(
          columns_, [&](std::size_t t) { return column(support[t]); }, nodes.span()));
      unknowns_.set_ratios(0, nodes.span());
      const std::size_t points = MODLIFT_TRY(unknowns_.points_needed());
      if (points == 0) continue;
      auto values = MODLIFT_TRY(copy_of(context_, equation_.terms.coefficients.span()));
      embed(field_, values.span());
      multiply_pointwise(field_, values.span(), MODLIFT_TRY(values_at(all, start)).span());
      const auto cell = [&, y = layout_.field(rows == 1 ? 0 : v)](std::size_t t) {
        return (rows == 1 ? 0 : y(all[t]) * width_) + column(all[t]);
      };
      MODLIFT_TRY(planes_.assign(rows * width_, cell, values.span()));
      planes_.set_ratios(0, MODLIFT_TRY(values_at(all, ratio.span())).span());
      return points;
    }
    return unlucky_lift;
  }

  /// A point that is random in the variables before `end`, and 1 in the rest, the main one and `skipped`.
  Result<Values> draw(std::size_t end, std::size_t skipped) {
    auto point = MODLIFT_TRY(allocate<Element<F>>(context_, layout_.variables));
    for (std::size_t v = 0; v < point.size(); ++v)
      point[v] = v < end && v != skipped && v != equation_.main ? draw_point(context_, field_) : field_.one();
    return point;
  }

  Result<Values> values_at(const Monomials& monomials, ConstElements<F> point) {
    auto degrees = MODLIFT_TRY(degrees_of(context_, monomials));
    for (std::size_t v = 0; v < degrees.size(); ++v) degrees[v] = point[v] == field_.one() ? 0 : degrees[v];
    return monomial_values(context_, field_, monomials, degrees.span(), point);
  }

  /// Solves a univariate equation, which it overwrites. Returns false if the point is bad. Needs: `parts` are
  /// zeros.
  Result<bool> solve_line(Elements<F> line, Elements<F> parts) {
    std::copy_n(line.begin(), columns_, images_.coefficients.begin());
    for (std::size_t i = 0; i < images_.size(); ++i) {
      if (is_zero(images_[i].back())) return false;
    }
    if (!MODLIFT_TRY(fractions_.prepare(images_))) return false;
    auto side = line.subspan(columns_);
    if (equation_.scaling != 0) {
      const Element<F> lead = images_[0].back();
      MODLIFT_TRY(divide_in_place(context_, field_, side, images_[0], *field_.inverse(lead)));
      side = side.first(std::min(side.size(), images_.degree(0)));
      scale(field_, side, power(field_, lead, equation_.scaling), side);
    }
    fractions_.solve(side, parts);
    if (equation_.scaling != 0)
      std::fill(parts.begin() + static_cast<std::ptrdiff_t>(images_.ends[0]), parts.end(), Element<F>{});
    return true;
  }

  Status solve_one_row(Elements<F> line) {
    MODLIFT_TRY(solution_.reset(columns_));
    return MODLIFT_TRY(solve_line(line, solution_.span())) ? Status{} : unlucky_lift;
  }

  /// Interpolates the solution, which has at `most` so many rows, until one more value confirms it. The
  /// planes of a variable nearly always have one degree, so it takes no fewer values than the last time.
  Status solve_plane(ConstElements<F> plane, std::uint64_t most) {
    const std::size_t rows = plane.size() / width_;
    std::fill(solution_.begin(), solution_.end(), Element<F>{});
    vanishing_.clear();
    MODLIFT_TRY(vanishing_.push_back(field_.one()));
    for (std::size_t known = 0, misses = 0; misses < draws;) {
      const Element<F> node = draw_point(context_, field_);
      MODLIFT_TRY(space_.reset(std::uint64_t{width_} + columns_ + std::max(rows, known)));
      const auto line = space_.span(0, width_);
      const auto error = space_.span(width_, columns_);
      const auto powers = space_.span().subspan(width_ + columns_);
      powers[0] = field_.one();
      for (std::size_t e = 1; e < powers.size(); ++e) powers[e] = field_.mul(powers[e - 1], node);
      add_combination(field_, line, powers.first(rows), plane.data(), static_cast<std::ptrdiff_t>(width_));

      MODLIFT_TRY(context_.spend(std::uint64_t{width_} * (rows + 2 * known)));
      const auto weight = field_.inverse(horner(field_, vanishing_.span(), node));
      if (!weight || !MODLIFT_TRY(solve_line(line, error))) {
        ++misses;
        ++context_.counters.bad_points;
        continue;
      }
      misses = 0;
      for (Element<F>& power : powers) power = field_.neg(power);
      add_combination(field_, error, powers.first(known), solution_.data(),
                      static_cast<std::ptrdiff_t>(columns_));
      if (known * columns_ == solution_.size()) {
        if (trimmed(error).empty()) return {};
        if (known == most) return no_polynomial_solution;
        MODLIFT_TRY(admit_taylor_degree(context_, known));
        MODLIFT_TRY(solution_.resize(solution_.size() + std::uint64_t{columns_}));
      }
      MODLIFT_TRY(take_node(node, *weight, error));
      ++known;
    }
    return unlucky_lift;
  }

  /// Newton's step: corrects the solution at a node, and at no earlier one.
  Status take_node(Element<F> node, Element<F> weight, ConstElements<F> error) {
    Element<F> lower{};
    for (std::size_t e = 0; e < vanishing_.size(); ++e) {
      multiply_add(field_, solution_.span(e * columns_, columns_), field_.mul(vanishing_[e], weight), error);
      lower = std::exchange(vanishing_[e], field_.sub(lower, field_.mul(vanishing_[e], node)));
    }
    return vanishing_.push_back(lower);
  }

  Context& context_;
  F field_;
  EquationColumns equation_;
  Layout layout_;
  std::size_t columns_;    // Of the factors,
  std::size_t width_ = 0;  // and of the whole equation.
  Buffer<Exponent> degrees_;
  ImageList<F> images_;
  PartialFractions<F> fractions_;
  CellSequence<F> planes_;
  CellSequence<F> unknowns_;
  Values solution_;   // On a plane: a row for each power of its variable.
  Values vanishing_;  // The monic polynomial whose roots are the nodes so far.
  Values space_;
};

}  // namespace modlift::detail
