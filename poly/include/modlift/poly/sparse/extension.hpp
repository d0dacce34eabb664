// Algebraic extensions as coefficient domains: number fields, and extensions of Z/p.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <modlift/poly/scalars/integers.hpp>
#include <modlift/poly/sparse/coefficient_access.hpp>
#include <modlift/poly/sparse/from_terms.hpp>
#include <span>
#include <string_view>
#include <utility>

namespace modlift {
namespace detail {
struct FieldProof;
}  // namespace detail

/// `Base` (Rationals or PrimeField) with generators adjoined, each a root of its minimal polynomial over
/// those before it. A reducible one is reported as Errc::zero_divisor by the first operation that meets
/// a zero divisor.
template <class Base>
class Extension {
 public:
  using Scalars = detail::ScalarsOf<Base>;
  static_assert(!detail::IsIntegers<Base>, "extend Rationals, not Integers");

  /// The base field itself, until something is adjoined.
  Extension(Context& context, const Base& base)
      : base_(base), relations_(context), names_(context), degrees_(context) {}

  [[nodiscard]] Scalars scalars() const { return detail::scalars_of(base_); }
  [[nodiscard]] std::size_t generators() const noexcept { return names_.size(); }
  /// The name of the `index`-th generator that was adjoined.
  [[nodiscard]] std::string_view generator(std::size_t index) const noexcept {
    return {names_[index].data(), names_[index].size()};
  }
  /// The degree over the base.
  [[nodiscard]] std::size_t dimension() const noexcept {
    return detail::Symbols{0, degrees_.span()}.dimension();
  }

  /// Whether every minimal polynomial is known to be irreducible. `prove_field` makes it so.
  [[nodiscard]] bool is_proved_field() const noexcept { return proved_ == generators(); }

 private:
  friend struct detail::ExtensionAccess;
  friend struct detail::FieldProof;

  Status add_relation(Context& context, std::string_view name, detail::Terms<Scalars> relation) {
    auto copy = MODLIFT_TRY(copy_of(context, name));
    MODLIFT_TRY(names_.reserve_more(1));
    MODLIFT_TRY(degrees_.reserve_more(1));
    MODLIFT_TRY(relations_.push_back(std::move(relation)));
    names_.push_reserved(std::move(copy));
    degrees_.push_reserved(detail::relation_degree(relations_.back()));
    std::rotate(degrees_.begin(), degrees_.end() - 1, degrees_.end());
    return {};
  }

  Base base_;
  Buffer<detail::Terms<Scalars>> relations_;
  Buffer<Buffer<char>> names_;
  Buffer<Exponent> degrees_;  // In the order of a ring's symbols, which is the last adjoined first.
  std::size_t proved_ = 0;    // So many of the first relations are irreducible.
};

#if MODLIFT_HAS_BOOST
using NumberField = Extension<Rationals<>>;
#endif

namespace detail {

struct FieldProof {
  /// How many minimal polynomials, from the first on, are known to be irreducible.
  template <class Base>
  static std::size_t& count(Extension<Base>& field) noexcept {
    return field.proved_;
  }

  template <class Base>
  static const Base& base(const Extension<Base>& field) noexcept {
    return field.base_;
  }
};

inline constexpr Error reducible{Errc::zero_divisor,
                                 "a minimal polynomial is reducible: it yields a zero divisor"};

/// Bareiss's fraction-free Gauss-Jordan elimination of a `size` by `size` + 1 system. The last column ends
/// as the solution times the value returned.
template <class S>
Result<Element<S>> solve_fraction_free(Context& context, const S& ring, std::span<Element<S>> matrix,
                                       std::size_t size) {
  const auto row = [&](std::size_t i) { return matrix.subspan(i * (size + 1), size + 1); };
  Element<S> previous = ring.one();
  for (std::size_t k = 0; k < size; ++k) {
    std::size_t pivot = k;
    while (pivot < size && is_zero(row(pivot)[k])) ++pivot;
    if (pivot == size) return reducible;
    if (pivot != k) std::swap_ranges(row(k).begin(), row(k).end(), row(pivot).begin());
    std::uint64_t bits = 0;
    for (const Element<S>& entry : matrix) bits = std::max(bits, scalar_bits<S>(entry));
    MODLIFT_TRY(admit_scalars<S>(context, 2 * bits + 1));
    const auto divisor = MODLIFT_TRY(ScalarDivisor<S>::create(ring, previous));
    for (std::size_t i = 0; i < size; ++i) {
      MODLIFT_TRY(context.spend(size * (8 + bits)));
      for (std::size_t j = k + 1; j <= size && i != k; ++j) {
        const Element<S> kept = MODLIFT_TRY(scalar_product(context, ring, row(k)[k], row(i)[j]));
        const Element<S> taken = MODLIFT_TRY(scalar_product(context, ring, row(i)[k], row(k)[j]));
        row(i)[j] = MODLIFT_TRY(divisor.quotient(context, ring, ring.sub(kept, taken)));
      }
    }
    previous = row(k)[k];
  }
  return previous;
}

/// The inverse of a nonzero constant of an extension, by linear algebra on its multiples.
template <class Domain>
Result<Poly<Domain>> invert_algebraic(Context& context, const Poly<Domain>& a) {
  const auto& ring = a.ring();
  const auto scalars = ring.scalars();
  const Symbols symbols = symbols_of(ring);
  const std::size_t size = ring.domain().dimension();
  auto matrix = MODLIFT_TRY(allocate<Scalar<Domain>>(context, std::uint64_t{size} * (size + 1)));
  auto basis = MODLIFT_TRY(allocate<Exponent>(context, std::uint64_t{size} * ring.symbols()));
  auto solution = MODLIFT_TRY(allocate<Scalar<Domain>>(context, size));
  for (std::size_t j = 0; j < size; ++j) {
    const auto exponents = basis.span(j * ring.symbols(), ring.symbols());
    symbols.set_coordinate(j, exponents);
    const auto element = MODLIFT_TRY(from_terms(context, ring, exponents, std::array{1}));
    const auto multiple = MODLIFT_TRY(multiply(context, a, element));
    const auto& terms = terms_of(multiple);
    for (std::size_t i = 0; i < terms.size(); ++i) {
      matrix[symbols.coordinate(terms.monomials(), i) * (size + 1) + j] = terms.coefficients[i];
    }
    solution[j] = multiple.denominator();
  }
  matrix[size] = scalars.one();
  const auto determinant = MODLIFT_TRY(solve_fraction_free(context, scalars, matrix.span(), size));
  for (std::size_t j = 0; j < size; ++j) {
    solution[j] = MODLIFT_TRY(scalar_product(context, scalars, solution[j], matrix[j * (size + 1) + size]));
  }
  return from_terms(context, ring, basis.span(), solution, determinant);
}

/// Whether the leading term has a generator in it, so that the leading coefficient is no plain scalar.
template <class Domain>
bool leads_with_generator(const Poly<Domain>& a) noexcept {
  for (std::size_t symbol = a.ring().variables().size(); symbol < a.ring().symbols(); ++symbol) {
    if (a.exponent(0, symbol) != 0) return true;
  }
  return false;
}

}  // namespace detail

/// `a` divided by its leading coefficient; zero stays zero. Over Z it is Errc::no_result unless exact.
template <class Domain>
Result<Poly<Domain>> monic(Context& context, const Poly<Domain>& a) {
  MODLIFT_TRY(detail::admit(a));
  return detail::guarded([&]() -> Result<Poly<Domain>> {
    if (a.is_zero()) return Poly{context, a.ring()};
    if constexpr (detail::IsExtension<Domain>) {
      if (detail::leads_with_generator(a)) {
        const auto leading = MODLIFT_TRY(leading_coefficient(context, a));
        return multiply(context, a, MODLIFT_TRY(detail::invert_algebraic(context, leading)));
      }
    }
    return detail::make_fraction(context, a.ring(), MODLIFT_TRY(detail::clone(context, detail::terms_of(a))),
                                 a.coefficient(0));
  });
}

/// Extends `field` by a root of `minpoly`, a polynomial in one variable over `field` itself. That variable
/// names the new generator. The polynomial need not be monic or integral. After a success, rings and
/// polynomials that were made over `field` may only be destroyed.
template <class Base>
Status adjoin(Context& context, Extension<Base>& field, const Poly<Extension<Base>>& minpoly) {
  MODLIFT_TRY(detail::admit(minpoly));
  constexpr std::uint64_t largest_dimension = 1024;
  if (&minpoly.ring().domain() != &field) return detail::ring_mismatch;
  if (minpoly.ring().variables().size() != 1 || minpoly.is_constant()) {
    return Error{Errc::bad_input,
                 "a minimal polynomial must have exactly one new variable, and not be constant"};
  }
  const std::string_view name = minpoly.ring().name(0);
  for (std::size_t k = 0; k < field.generators(); ++k) {
    if (field.generator(k) == name) return Error{Errc::bad_input, "the generator's name is already taken"};
  }
  if (std::uint64_t{minpoly.degree(0)} * field.dimension() > largest_dimension) {
    return Error{Errc::limit, "the degree of the field is past the limit of 1024"};
  }
  return detail::ExtensionAccess::add_relation(
      context, field, name,
      MODLIFT_TRY(detail::PolyAccess::release(context, MODLIFT_TRY(monic(context, minpoly)))));
}

}  // namespace modlift
