// Square-free decomposition in any number of variables, over Z, Q and Z/p.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/gcd/choice/methods.hpp>
#include <modlift/hensel/factor/factorisation.hpp>
#include <modlift/poly/sparse/derivative.hpp>
#include <optional>
#include <span>
#include <utility>

namespace modlift {
namespace detail {

/// A square-free factor that is coprime to its derivative in `main`, and so has no content in it.
template <class Domain>
struct Piece {
  Poly<Domain> base;
  Exponent multiplicity;
  std::size_t main;
};

/// Takes out the factors whose derivative in one variable is not zero, and goes on with what is left: the
/// content in that variable and, modulo p, polynomials in its p-th power.
template <class Domain>
class SquarefreeSplitter {
  using P = Poly<Domain>;

 public:
  explicit SquarefreeSplitter(Context& context) noexcept : context_(context), pieces_(context) {}

  /// Pairwise coprime pieces. Needs: `rest` is its own primitive part.
  Result<Buffer<Piece<Domain>>> run(P rest) && {
    while (!rest.is_constant()) {
      const auto degrees = MODLIFT_TRY(degrees_in(context_, rest));
      const std::optional<std::size_t> main = choose_main(rest, degrees.span());
      if (!main) {
        rest = MODLIFT_TRY(take_root(rest, largest(degrees.span())));
        continue;
      }
      main_ = *main;
      auto parts =
          MODLIFT_TRY(gcd_with_cofactors(context_, rest, MODLIFT_TRY(derivative(context_, rest, main_))));
      if (parts.gcd.is_constant()) {
        MODLIFT_TRY(keep(std::move(rest), 1));
        break;
      }
      rest = MODLIFT_TRY(characteristic(rest) > degrees[main_] ? yun(std::move(parts))
                                                               : musser(std::move(parts)));
    }
    return std::move(pieces_);
  }

 private:
  static std::uint64_t characteristic([[maybe_unused]] const P& a) noexcept {
    if constexpr (IsIntegers<Domain>) {
      return UINT64_MAX;  // As good as none, since no exponent reaches it.
    } else {
      return a.ring().domain().characteristic();
    }
  }

  /// The variable of least degree in which the derivative is not zero.
  static std::optional<std::size_t> choose_main(const P& a, std::span<const Exponent> degrees) noexcept {
    std::optional<std::size_t> main;
    for (std::size_t v = 0; v < degrees.size(); ++v) {
      if (degrees[v] == 0 || (main && degrees[v] >= degrees[*main])) continue;
      for (std::size_t i = 0; i < a.size() && main != v; ++i) {
        if (a.exponent(i, v) % characteristic(a) != 0) main = v;
      }
    }
    return main;
  }

  /// The p-th root, for exponents that p divides. Each residue is its own.
  Result<P> take_root(const P& a, Exponent degree) {
    const auto p = static_cast<Exponent>(characteristic(a));
    scale_ *= p;
    return change_exponents(context_, a, degree / p, [&](std::span<Exponent> exponents) {
      for (Exponent& exponent : exponents) exponent /= p;
      return true;
    });
  }

  Status keep(P base, Exponent multiplicity) {
    if (base.is_constant()) return {};
    return pieces_.push_back({std::move(base), multiplicity * scale_, main_});
  }

  /// Yun's algorithm, whose gcds stay small. It needs multiplicities below p. Returns the content.
  Result<P> yun(GcdResult<Domain> parts) {
    P repeated = std::move(parts.gcd);
    const std::size_t first = pieces_.size();
    for (Exponent multiplicity = 1; !parts.a_cofactor.is_constant(); ++multiplicity) {
      const P slope = MODLIFT_TRY(derivative(context_, parts.a_cofactor, main_));
      parts = MODLIFT_TRY(gcd_with_cofactors(context_, parts.a_cofactor,
                                             MODLIFT_TRY(subtract(context_, parts.b_cofactor, slope))));
      MODLIFT_TRY(keep(std::move(parts.gcd), multiplicity));
    }
    // The content divides each coefficient, so the leading ones are enough to find it.
    P content = MODLIFT_TRY(leading_in(context_, repeated, main_));
    for (const Piece<Domain>& piece : pieces_.span().subspan(first)) {
      const P lead = MODLIFT_TRY(leading_in(context_, piece.base, main_));
      content = MODLIFT_TRY(
          divide(context_, content, MODLIFT_TRY(power(context_, lead, piece.multiplicity / scale_ - 1))));
    }
    return content;
  }

  /// Musser's algorithm, for any multiplicity. Returns the factors whose power has no derivative.
  Result<P> musser(GcdResult<Domain> parts) {
    P repeated = std::move(parts.gcd);
    P distinct = std::move(parts.a_cofactor);
    for (Exponent multiplicity = 1; !distinct.is_constant(); ++multiplicity) {
      parts = MODLIFT_TRY(gcd_with_cofactors(context_, distinct, repeated));
      MODLIFT_TRY(keep(std::move(parts.a_cofactor), multiplicity));
      distinct = std::move(parts.gcd);
      repeated = std::move(parts.b_cofactor);
    }
    return repeated;
  }

  Context& context_;
  Buffer<Piece<Domain>> pieces_;
  std::size_t main_ = 0;
  Exponent scale_ = 1;  // The power of p whose root has been taken.
};

template <class Domain>
Result<Buffer<Piece<Domain>>> squarefree_pieces(Context& context, Poly<Domain> a) {
  return SquarefreeSplitter<Domain>{context}.run(std::move(a));
}

/// One factor for each multiplicity, in ascending order of those.
template <class Domain>
Result<Factors<Domain>> squarefree_factors(Context& context, Poly<Domain> a) {
  Factors<Domain> found{context};
  auto rest = MODLIFT_TRY(take_monomial(context, std::move(a), found));
  for (Piece<Domain>& piece : MODLIFT_TRY(squarefree_pieces(context, std::move(rest))))
    MODLIFT_TRY(found.push_back({std::move(piece.base), piece.multiplicity}));
  Factors<Domain> factors{context};
  for (Factor<Domain>& next : found) {
    auto* const place = std::find_if(factors.begin(), factors.end(), [&](const Factor<Domain>& factor) {
      return factor.multiplicity >= next.multiplicity;
    });
    if (place != factors.end() && place->multiplicity == next.multiplicity) {
      place->base = MODLIFT_TRY(multiply(context, place->base, next.base));
      continue;
    }
    const std::ptrdiff_t index = place - factors.begin();
    MODLIFT_TRY(factors.push_back(std::move(next)));
    std::rotate(factors.begin() + index, factors.end() - 1, factors.end());
  }
  return factors;
}

}  // namespace detail

/// The square-free decomposition over Z, Q or Z/p: pairwise coprime factors, one for each multiplicity, in
/// ascending order of those. Zero is Errc::bad_input, and an Extension is Errc::unsupported.
template <class Domain>
Result<Factorisation<Domain>> sqfree(Context& context, const Poly<Domain>& a) {
  return detail::guarded([&] {
    return detail::split_primitive_part(
        context, a, [&](auto part) { return detail::squarefree_factors(context, std::move(part)); });
  });
}

}  // namespace modlift
