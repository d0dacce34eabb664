// Roots modulo a smooth prime, by the tangent Graeffe method of Grenet, van der Hoeven and Lecerf.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <modlift/modarith/primes/smooth_primes.hpp>
#include <modlift/poly/interpolation/product_tree.hpp>
#include <modlift/poly/interpolation/root_search.hpp>

namespace modlift::detail {

/// A Graeffe step squares the roots, so a few dozen take them into a subgroup that is small enough to search.
/// The steps run on f(x + e) = A + eB, where e^2 = 0. Then a simple root y of the last A comes from the root
/// y A'(y) / B(y) of f. A random shift first makes most of the y distinct.
class TangentGraeffe {
 public:
  /// Needs: `space` is not in use meanwhile.
  TangentGraeffe(DenseArithmetic& dense, const PrimeField& field, Buffer<Residue<>>& space) noexcept
      : dense_(dense), field_(field), space_(space) {}

  /// Appends roots of `f` that are simple, and divides them out, while that is cheap and finds many. It
  /// returns the size of what is left. Needs: `f` is monic, and `roots` has room for all.
  Result<std::size_t> take_roots(Residues f, Buffer<Residue<>>& roots) noexcept {
    while (f.size() > 2 && f.size() < field_.order() && odd_part() / most_points_per_root < f.size()) {
      const std::size_t before = roots.size();
      MODLIFT_TRY(find_most(f, roots));
      const ConstResidues found = roots.span().subspan(before);
      if (found.size() + 1 == f.size()) return std::size_t{1};
      const Workspace::Frame frame{dense_.space()};
      const Residues factor = MODLIFT_TRY(take(found.size() + 1));
      const Residues rest = MODLIFT_TRY(take(f.size() - found.size()));
      MODLIFT_TRY(multiply_linear_factors(dense_, factor, found));
      MODLIFT_TRY(dense_.quotient(rest, f, factor));
      f = f.first(rest.size());
      std::copy(rest.begin(), rest.end(), f.begin());
      if (2 * found.size() < f.size()) break;
    }
    return f.size();
  }

 private:
  /// By an estimate, past this many points of the subgroup for each root, Rabin's method is faster.
  static constexpr std::uint64_t most_points_per_root = 1024;

  Result<Residues> take(std::uint64_t count) noexcept { return dense_.space().take(count); }

  [[nodiscard]] std::uint64_t odd_part() const noexcept {
    return field_.order() >> std::countr_zero(field_.order() - 1);
  }

  Status find_most(ConstResidues f, Buffer<Residue<>>& roots) noexcept {
    // Four points a root leave 78% of them alone on theirs. For a short polynomial, more cost next to
    // nothing.
    const std::uint64_t size = f.size();
    const std::uint64_t wanted = 4 * std::max<std::uint64_t>(size, std::min<std::uint64_t>(size * size, 256));
    std::uint64_t points = odd_part();
    auto steps = static_cast<unsigned>(std::countr_zero(field_.order() - 1));
    for (; points < wanted && steps > 0; --steps) points *= 2;

    const Workspace::Frame frame{dense_.space()};
    const Residue<> shift = field_.from(dense_.context().random.next());
    const Residues a = MODLIFT_TRY(take(size));
    const Residues b = MODLIFT_TRY(take(size));
    MODLIFT_TRY(shift_variable(a, f, shift));
    differentiate(field_, b, a);
    b.back() = {};
    MODLIFT_TRY(square_roots(a, b, steps));

    const Residues slope = MODLIFT_TRY(take(size));
    slope[0] = {};
    differentiate(field_, slope.subspan(1), a);
    if (is_zero(generator_)) generator_ = generator_of(field_);
    const Residue<> ratio = power(field_, generator_, std::uint64_t{1} << steps);
    Ratios ratios{MODLIFT_TRY(take(size)), {}};
    ratios.denominators = MODLIFT_TRY(take(size));
    const std::size_t count =
        MODLIFT_TRY(size < 2 * Chirp::least_size ? values_at_roots(ratios, {a, slope, b}, ratio, points)
                                                 : values_by_chirp(ratios, {a, slope, b}, ratio, points));
    // Where y is a multiple root, A'(y) is zero. Elsewhere B(y) is not.
    std::size_t simple = 0;
    for (std::size_t i = 0; i < count; ++i) {
      ratios.numerators[simple] = ratios.numerators[i];
      ratios.denominators[simple] = ratios.denominators[i];
      if (!is_zero(ratios.numerators[i])) ++simple;
    }
    if (!invert_all(field_, ratios.denominators.first(simple), a)) return zero_divisor_leads;
    for (std::size_t i = 0; i < simple; ++i) {
      roots.push_reserved(field_.add(field_.mul(ratios.numerators[i], ratios.denominators[i]), shift));
    }
    return {};
  }

  /// out = f(x + shift). Coefficient k, times k!, is the sum over i of f[i] i! shift^(i - k) / (i - k)!.
  Status shift_variable(Residues out, ConstResidues f, Residue<> shift) noexcept {
    const Workspace::Frame frame{dense_.space()};
    const Residues weighted = MODLIFT_TRY(take(f.size()));
    const Residues inverses = MODLIFT_TRY(take(f.size()));
    const Residues series = MODLIFT_TRY(take(f.size()));
    weighted[0] = field_.one();
    for (std::size_t i = 1; i < f.size(); ++i) weighted[i] = field_.mul(field_.from(i), weighted[i - 1]);
    inverses.back() = *field_.inverse(weighted.back());
    for (std::size_t i = f.size() - 1; i > 0; --i) inverses[i - 1] = field_.mul(field_.from(i), inverses[i]);
    multiply_pointwise(field_, weighted, f);
    fill_powers(field_, series, field_.one(), shift);
    multiply_pointwise(field_, series, inverses);
    std::reverse(series.begin(), series.end());
    MODLIFT_TRY(dense_.multiply(out, weighted, series, f.size() - 1));
    multiply_pointwise(field_, out, inverses);
    return {};
  }

  /// With A = E(x^2) + x O(x^2), and B likewise from F and P, a step gives E^2 - x O^2 and EF - x OP. That is
  /// half the new B, which spares the last formula its factor 2^steps.
  Status square_roots(Residues a, Residues b, unsigned steps) noexcept {
    const Workspace::Frame frame{dense_.space()};
    const std::size_t half = (a.size() + 1) / 2;
    std::array<Residues, 5> parts;  // E, O, F, P and -xO
    for (Residues& part : parts) part = MODLIFT_TRY(dense_.space().take_zeros(half + 1)).first(half);
    parts[4] = {parts[4].data(), a.size() / 2 + 1};
    const bool transforms = std::uint64_t{half} * half * 4 > 7 * dense_.transform_cost(a.size());
    for (; steps > 0; --steps) {
      for (std::size_t i = 0; i < a.size(); i += 2) {
        parts[0][i / 2] = a[i];
        parts[2][i / 2] = b[i];
      }
      for (std::size_t i = 1; i < a.size(); i += 2) {
        parts[1][i / 2] = a[i];
        parts[3][i / 2] = b[i];
        parts[4][i / 2 + 1] = field_.neg(a[i]);
      }
      MODLIFT_TRY(transforms ? step_by_transforms({a, b}, parts) : step_by_schoolbook({a, b}, parts));
    }
    return {};
  }

  Status step_by_schoolbook(const std::array<Residues, 2>& results,
                            const std::array<Residues, 5>& parts) noexcept {
    for (std::size_t i = 0; i < results.size(); ++i) {
      std::fill(results[i].begin(), results[i].end(), Residue<>{});
      add_convolution(field_, results[i], parts[0], parts[2 * i]);
      add_convolution(field_, results[i], parts[4], parts[2 * i + 1]);
    }
    return dense_.context().spend(results[0].size() * results[0].size());
  }

  Status step_by_transforms(const std::array<Residues, 2>& results, std::array<Residues, 5> parts) noexcept {
    const Workspace::Frame frame{dense_.space()};
    Convolver& convolver = dense_.convolver();
    const Convolver::Plan plan = MODLIFT_TRY(convolver.plan(results[0].size(), results[0].size() + 1));
    for (Residues& part : parts) part = MODLIFT_TRY(convolver.spectrum_of(dense_.space(), plan, part));
    for (std::size_t i = results.size(); i-- > 0;) {
      convolver.multiply(plan, parts[2 * i], parts[2 * i], parts[0]);
      convolver.multiply_add(plan, parts[2 * i], parts[2 * i + 1], parts[4]);
      MODLIFT_TRY(convolver.inverse(plan, results[i], parts[2 * i]));
    }
    return {};
  }

  /// y A'(y) and B(y), up to a common unit, at each root y of A.
  struct Ratios {
    Residues numerators;
    Residues denominators;
  };

  /// Both take A, xA' and B, and return the count of roots.
  Result<std::size_t> values_at_roots(const Ratios& ratios, const std::array<Residues, 3>& polynomials,
                                      Residue<> ratio, std::uint64_t points) noexcept {
    Buffer<Residue<>> zeros{dense_.context()};
    MODLIFT_TRY(zeros.reserve(polynomials[0].size()));
    MODLIFT_TRY(
        chien_search(dense_.context(), field_, polynomials[0], field_.one(), ratio, points, zeros, space_));
    evaluate_points(field_, ratios.numerators, polynomials[1], zeros.span());
    evaluate_points(field_, ratios.denominators, polynomials[2], zeros.span());
    return zeros.size();
  }

  Result<std::size_t> values_by_chirp(const Ratios& ratios, const std::array<Residues, 3>& polynomials,
                                      Residue<> ratio, std::uint64_t points) noexcept {
    const Chirp chirp = MODLIFT_TRY(Chirp::create(dense_, polynomials[0].size(), ratio, points));
    std::array<Residues, 3> values;
    for (std::size_t i = 0; i < values.size(); ++i) {
      values[i] = MODLIFT_TRY(take(chirp.block()));
      chirp.start(polynomials[i]);
    }
    std::size_t count = 0;
    for (std::uint64_t k = 0; k < points; k += chirp.block()) {
      const auto used = static_cast<std::size_t>(std::min<std::uint64_t>(chirp.block(), points - k));
      for (std::size_t i = 0; i < values.size(); ++i)
        MODLIFT_TRY(chirp.next(values[i].first(used), polynomials[i]));
      for (std::size_t j = 0; j < used; ++j) {
        if (!is_zero(values[0][j])) continue;
        ratios.numerators[count] = values[1][j];
        ratios.denominators[count++] = values[2][j];
      }
    }
    return count;
  }

  static Residue<> generator_of(const PrimeField& field) noexcept {
    const std::uint64_t tabled = tabled_generator(field.order());
    return tabled != 0 ? field.from(tabled) : find_generator(field);
  }

  DenseArithmetic& dense_;
  const PrimeField& field_;
  Buffer<Residue<>>& space_;
  Residue<> generator_;
};

}  // namespace modlift::detail
