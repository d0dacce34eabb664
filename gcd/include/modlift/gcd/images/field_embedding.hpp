// The coefficients of GF(p^k) as single elements of a larger field in one word.
#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <modlift/gcd/images/reduction.hpp>
#include <modlift/poly/dense/galois_arithmetic.hpp>
#include <modlift/poly/interpolation/root_finder.hpp>
#include <modlift/poly/sparse/extension.hpp>
#include <optional>
#include <span>
#include <utility>

namespace modlift::detail {

/// An embedding of an extension of Z/p in a GaloisField.
class FieldEmbedding {
 public:
  /// Has no value if there is none, which for a field of a suitable degree means a reducible minimal
  /// polynomial.
  template <class Domain>
  static Result<std::optional<FieldEmbedding>> create(Context& context, const Domain& domain,
                                                      const GaloisField& field) {
    FieldEmbedding embedding{context, field};
    Buffer<Residue<>>& basis = embedding.basis_;
    MODLIFT_TRY(basis.reserve(domain.dimension()));
    basis.push_reserved(field.one());
    const auto relations = relations_of(domain);
    for (std::size_t k = 0; k < relations.size(); ++k) {
      const auto& relation = relations[k];
      const Symbols generators{0, ExtensionAccess::degrees(domain).last(k + 1)};
      const std::size_t below = basis.size();
      auto minimal = MODLIFT_TRY(allocate<Residue<>>(context, std::uint64_t{relation_degree(relation)} + 1));
      for (std::size_t i = 0; i < relation.size(); ++i) {
        const std::size_t index = generators.coordinate(relation.monomials(), i);
        Residue<>& sum = minimal[index / below];
        sum = field.add(sum, embedding.value(relation.coefficients[i], index % below));
      }
      if (!MODLIFT_TRY(embedding.adjoin(context, minimal.span()))) return std::nullopt;
    }
    if (!MODLIFT_TRY(embedding.invert(context))) return std::nullopt;
    return embedding;
  }

  /// For a smaller GaloisField, with the coordinates of `to_coordinates`. Needs: its degree divides that of
  /// `field`.
  template <std::same_as<GaloisField> Small>
  static Result<FieldEmbedding> of_subfield(Context& context, const Small& small, const Small& field) {
    FieldEmbedding embedding{context, field};
    MODLIFT_TRY(embedding.basis_.reserve(small.dimension()));
    embedding.basis_.push_reserved(field.one());
    std::uint64_t below = small.characteristic();
    for (const std::uint64_t order : {std::uint64_t{small.digits().order}, small.order()}) {
      if (order == below) continue;
      std::size_t degree = 1;
      for (std::uint64_t reached = below; reached < order; reached *= below) ++degree;
      auto minimal = MODLIFT_TRY(allocate<Residue<>>(context, degree + 1));
      std::uint64_t tail = small.number(small.neg(power(small, small.element(below), degree)));
      for (Residue<>& each : minimal) each = embedding.numbered(std::exchange(tail, tail / below) % below);
      minimal.back() = field.one();
      MODLIFT_TRY(embedding.adjoin(context, minimal.span()));
      below = order;
    }
    MODLIFT_TRY(embedding.invert(context));
    return embedding;
  }

  /// The element whose coordinates are the digits of `number` in base p.
  [[nodiscard]] Residue<> numbered(std::uint64_t number) const noexcept {
    const std::uint64_t p = field_.characteristic();
    Residue<> sum{};
    for (std::size_t j = 0; number != 0; ++j, number /= p) {
      if (number % p != 0) sum = field_.add(sum, value(field_.prime_field().from(number % p), j));
    }
    return sum;
  }

  [[nodiscard]] const GaloisField& field() const noexcept { return field_; }

  /// A nonzero multiple of one element of the extension's basis.
  [[nodiscard]] Residue<> value(Residue<> scalar, std::size_t coordinate) const noexcept {
    return field_.is_binary() ? basis_[coordinate] : field_.mul(field_.embed(scalar), basis_[coordinate]);
  }

  /// The coordinates of an element, or none if it is not in the extension. They are valid until the next
  /// call.
  ConstResidues coordinates(Residue<> a) noexcept {
    const std::size_t d = basis_.size();
    const Residues digits = space_.span(0, field_.dimension());
    const Residues found = space_.span(digits.size(), d);
    to_coordinates(field_, digits, a);
    std::fill(found.begin(), found.end(), Residue<>{});
    add_combination(field_.prime_field(), found, digits, inverse_.data(), static_cast<std::ptrdiff_t>(d));
    for (std::size_t j = 0; j < d; ++j) {
      if (!is_zero(found[j])) a = field_.sub(a, value(found[j], j));
    }
    return found.first(is_zero(a) ? d : 0);
  }

 private:
  FieldEmbedding(Context& context, const GaloisField& field) noexcept
      : field_(field), basis_(context), inverse_(context), space_(context) {}

  /// Extends the basis by the powers of a root of `minimal`. It returns false if there is none.
  template <class F = GaloisField>
  Result<bool> adjoin(Context& context, Residues minimal) {
    if (is_zero(minimal.back())) return false;
    RootFinder<F> finder{context, field_};
    const ConstResidues roots = MODLIFT_TRY(finder.find(minimal, 1));
    if (roots.empty()) return false;
    for (std::size_t below = basis_.size(), i = below; i < below * (minimal.size() - 1); ++i)
      basis_.push_reserved(field_.mul(basis_[i - below], roots[0]));
    return true;
  }

  /// By Gauss-Jordan elimination on the basis's digits. It returns false if they are dependent.
  Result<bool> invert(Context& context) {
    const PrimeField& base = field_.prime_field();
    const std::size_t d = basis_.size();
    const std::size_t e = field_.dimension();
    MODLIFT_TRY(space_.resize(e + d));
    MODLIFT_TRY(inverse_.resize(e * d));
    auto entries = MODLIFT_TRY(allocate<Residue<>>(context, d * (e + d)));
    const MatrixView<Residue<>> matrix{entries.data(), d, e + d};
    const auto pivot_of = [&](std::size_t i) {
      return std::max<std::size_t>(trimmed(matrix.row(i).first(e)).size(), 1) - 1;
    };
    for (std::size_t i = 0; i < d; ++i) {
      to_coordinates(field_, matrix.row(i).first(e), basis_[i]);
      matrix.row(i)[e + i] = base.one();
    }
    for (std::size_t i = 0; i < d; ++i) {
      const std::size_t pivot = pivot_of(i);
      const auto inverse = base.inverse(matrix.row(i)[pivot]);
      if (!inverse) return false;
      scale(base, matrix.row(i), *inverse, matrix.row(i));
      for (std::size_t j = 0; j < d; ++j) {
        if (j != i) multiply_add(base, matrix.row(j), base.neg(matrix.row(j)[pivot]), matrix.row(i));
      }
    }
    for (std::size_t i = 0; i < d; ++i) std::copy_n(&matrix.row(i)[e], d, &inverse_[pivot_of(i) * d]);
    return true;
  }

  GaloisField field_;
  Buffer<Residue<>> basis_;    // The images of the extension's.
  Buffer<Residue<>> inverse_;  // Row i is what digit i of an element adds to its coordinates.
  Buffer<Residue<>> space_;
};

}  // namespace modlift::detail
