// Square-free decomposition in any number of variables, over every domain.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/gcd/choice/methods.hpp>
#include <modlift/hensel/factor/factorisation.hpp>
#include <modlift/poly/sparse/derivative.hpp>
#include <modlift/poly/sparse/substitute.hpp>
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

/// The p-th root of a polynomial whose exponents, of at most `degree`, are multiples of the characteristic p.
/// In Z/p each coefficient is its own root. In a field of p^d elements it is the power p^(d - 1), and that
/// map is known from the generators.
template <class Domain>
Result<Poly<Domain>> root_of_characteristic(Context& context, const Poly<Domain>& a, Exponent p,
                                            Exponent degree) {
  const Symbols symbols = symbols_of(a.ring());
  auto root =
      MODLIFT_TRY(change_exponents(context, a, std::max(degree / p, largest(symbols.generator_degrees)),
                                   [&](std::span<Exponent> exponents) {
                                     for (Exponent& exponent : exponents.first(symbols.variables))
                                       exponent /= p;
                                     return true;
                                   }));
  if constexpr (IsExtension<Domain> && !HasFractions<Domain>) {
    Polys<Domain> values{context};
    Buffer<Replacement<Poly<Domain>>> roots{context};
    MODLIFT_TRY(values.reserve(symbols.generator_degrees.size()));
    for (std::size_t generator = symbols.variables; generator < symbols.count(); ++generator) {
      if (a.degree(generator) == 0) continue;
      auto value = MODLIFT_TRY(variable(context, a.ring(), generator));
      for (std::size_t i = 1; i < symbols.dimension(); ++i) value = MODLIFT_TRY(power(context, value, p));
      values.push_reserved(std::move(value));
      MODLIFT_TRY(roots.push_back({generator, values.back()}));
    }
    if (!roots.empty()) return substitute_polys<Domain>(context, root, roots);
  }
  return root;
}

/// Takes out the factors whose derivative in one variable is not zero, and goes on with what is left: the
/// content in that variable and, modulo p, polynomials in its p-th power. Modulo p a multiplicity is thus
/// found one digit at a time, with a p-th root between two digits.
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
        const auto p = static_cast<Exponent>(characteristic(rest));
        rest = MODLIFT_TRY(root_of_characteristic(context_, rest, p, largest(degrees.span())));
        scale_ *= p;
        earlier_ = pieces_.size();
        continue;
      }
      main_ = *main;
      auto parts =
          MODLIFT_TRY(gcd_with_cofactors(context_, rest, MODLIFT_TRY(derivative(context_, rest, main_))));
      if (parts.gcd.is_constant()) {
        MODLIFT_TRY(keep(std::move(rest), 1));
        break;
      }
      rest = MODLIFT_TRY(yun(std::move(parts)));
    }
    pieces_.truncate(static_cast<std::size_t>(
        std::remove_if(pieces_.begin(), pieces_.end(),
                       [](const Piece<Domain>& piece) { return piece.base.is_constant(); }) -
        pieces_.begin()));
    return std::move(pieces_);
  }

 private:
  static std::uint64_t characteristic([[maybe_unused]] const P& a) noexcept {
    if constexpr (IsIntegers<ScalarsOf<Domain>>) {
      return UINT64_MAX;  // As good as none, since no exponent reaches it.
    } else {
      return a.ring().scalars().characteristic();
    }
  }

  /// The variable of least degree in which the derivative is not zero.
  static std::optional<std::size_t> choose_main(const P& a, std::span<const Exponent> degrees) noexcept {
    std::optional<std::size_t> main;
    for (std::size_t v = 0; v < a.ring().variables().size(); ++v) {
      if (degrees[v] == 0 || (main && degrees[v] >= degrees[*main])) continue;
      for (std::size_t i = 0; i < a.size() && main != v; ++i) {
        if (a.exponent(i, v) % characteristic(a) != 0) main = v;
      }
    }
    return main;
  }

  /// Records a digit of the multiplicity of `base`, whose factors may have had lower digits already.
  Status keep(P base, Exponent digit) {
    for (std::size_t i = 0; i < earlier_ && !base.is_constant(); ++i) {
      auto parts = MODLIFT_TRY(gcd_with_cofactors(context_, pieces_[i].base, base));
      if (parts.gcd.is_constant()) continue;
      pieces_[i].base = std::move(parts.a_cofactor);
      base = std::move(parts.b_cofactor);
      MODLIFT_TRY(pieces_.push_back({std::move(parts.gcd), pieces_[i].multiplicity + digit * scale_, main_}));
    }
    return base.is_constant() ? Status{} : pieces_.push_back({std::move(base), digit * scale_, main_});
  }

  /// Yun's algorithm, whose gcds are only as large as the product of the distinct factors. Modulo p it finds
  /// each multiplicity's remainder by p. Returns what is left, which has no derivative in the main variable.
  Result<P> yun(GcdResult<Domain> parts) {
    P rest = std::move(parts.gcd);
    Exponent degree_left = rest.degree(main_);
    Factors<Domain> found{context_};
    for (Exponent digit = 1; !parts.a_cofactor.is_constant(); ++digit) {
      const P slope = MODLIFT_TRY(derivative(context_, parts.a_cofactor, main_));
      parts = MODLIFT_TRY(gcd_with_cofactors(context_, parts.a_cofactor,
                                             MODLIFT_TRY(subtract(context_, parts.b_cofactor, slope))));
      if (parts.gcd.is_constant()) continue;
      degree_left -= (digit - 1) * parts.gcd.degree(main_);
      MODLIFT_TRY(found.push_back({std::move(parts.gcd), digit}));
    }
    // A content divides each coefficient, so the leading ones are enough to find it.
    if (degree_left == 0) rest = MODLIFT_TRY(leading_in(context_, rest, main_));
    for (Factor<Domain>& next : found) {
      const P part =
          MODLIFT_TRY(degree_left == 0 ? leading_in(context_, next.base, main_) : clone(context_, next.base));
      rest = MODLIFT_TRY(divide(context_, rest, MODLIFT_TRY(power(context_, part, next.multiplicity - 1))));
      MODLIFT_TRY(keep(std::move(next.base), next.multiplicity));
    }
    return rest;
  }

  Context& context_;
  Buffer<Piece<Domain>> pieces_;
  std::size_t main_ = 0;
  std::size_t earlier_ = 0;  // The number of pieces from before the last root.
  Exponent scale_ = 1;       // The power of p whose root has been taken.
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

/// The square-free decomposition: pairwise coprime factors, one for each multiplicity, in ascending order of
/// those. Zero is Errc::bad_input, and an Extension that is not a proved field is Errc::unsupported.
template <class Domain>
Result<Factorisation<Domain>> sqfree(Context& context, const Poly<Domain>& a) {
  return detail::guarded([&] {
    return detail::split_primitive_part(
        context, a, [&](auto part) { return detail::squarefree_factors(context, std::move(part)); });
  });
}

}  // namespace modlift
