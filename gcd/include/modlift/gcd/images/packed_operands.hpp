// Operands over GF(p^k), with each coefficient in one word. The images then have one coordinate and not k,
// and the points come from the same field.
#pragma once

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <modlift/gcd/images/field_embedding.hpp>
#include <modlift/gcd/images/reduction.hpp>
#include <modlift/poly/sparse/extension.hpp>
#include <optional>
#include <span>
#include <utility>

namespace modlift::detail {

/// The coefficients of its terms are elements of the field, and no residues modulo p.
class PackedOperands {
 public:
  using List = Terms<PrimeField>;

  PackedOperands(Context& context, const Symbols& symbols, const List& a, const List& b) noexcept
      : symbols_(symbols),
        operands_{&a, &b},
        words_{Buffer<std::uint64_t>{context}, Buffer<std::uint64_t>{context}},
        values_{Buffer<Residue<>>{context}, Buffer<Residue<>>{context}},
        tables_(context) {}

  /// Whether there is a field for the operands, and they are long enough to repay finding the embedding.
  static bool pays(std::uint64_t p, const Symbols& symbols, const Operands& operands) noexcept {
    constexpr std::uint64_t least_size = 48;  // An estimate.
    const std::size_t d = symbols.dimension();
    if (d == 1 || d > 32 || !GaloisField::has_lanes_for(p, static_cast<std::uint32_t>(d))) return false;
    std::uint64_t size = total_terms(operands) / d;
    for (std::size_t v = 0; v < symbols.variables; ++v) size += higher_degree(operands, v);
    return size >= least_size;
  }

  /// Moves to a field of `order` elements, or as near as fits, unless the present one has them. It returns
  /// false if a minimal polynomial is reducible. Views that were taken stay valid.
  template <class Domain>
  Result<bool> enlarge(Context& context, const Domain& domain, std::uint64_t order) {
    const PrimeField base = with_kernel(context, scalars_of(domain));
    const auto step = static_cast<std::uint32_t>(domain.dimension());
    if (embedding_ && field().dimension() >= GaloisField::degree_for(base.order(), order, step)) return true;
    embedding_.reset();
    const GaloisField larger = MODLIFT_TRY(GaloisField::create(context, base, order, tables_, step));
    embedding_ = MODLIFT_TRY(FieldEmbedding::create(context, domain, larger));
    for (std::size_t i = 0; i < 2 && embedding_; ++i) MODLIFT_TRY(pack(context, i));
    return embedding_.has_value();
  }

  [[nodiscard]] const GaloisField& field() const noexcept { return embedding_->field(); }

  [[nodiscard]] OperandView view(std::size_t i, std::span<const Exponent> degrees) const noexcept {
    return {.monomials = {operands_[i]->layout, words_[i].data(), values_[i].size()},
            .degrees = degrees,
            .coefficients = values_[i].data(),
            .reduce_from =
                [](const void* values, const PrimeField& /*field*/, std::size_t first, Residues out) {
                  std::copy_n(static_cast<const Residue<>*>(values) + first, out.size(), out.begin());
                },
            .bits = 0,
            .is_packed = true};
  }

  /// From terms in the variables alone. A coefficient outside the extension, which only a wrong polynomial
  /// has, leaves no terms at all.
  Result<List> unpack(Context& context, const List& packed) {
    const auto degrees = MODLIFT_TRY(degrees_of(context, packed.monomials()));
    const Exponent highest = std::max(largest(degrees.span()), largest(symbols_.generator_degrees));
    List terms{context, MODLIFT_TRY(Layout::fitting(symbols_.count(), highest))};
    auto exponents = MODLIFT_TRY(allocate<Exponent>(context, symbols_.count()));
    for (std::size_t i = 0; i < packed.size(); ++i) {
      packed.layout.unpack(packed.monomial(i), exponents.data());
      const ConstResidues coordinates = embedding_->coordinates(packed.coefficients[i]);
      if (coordinates.empty()) return List{context, terms.layout};
      for (std::size_t j = coordinates.size(); j-- > 0;) {
        if (is_zero(coordinates[j])) continue;
        symbols_.set_coordinate(j, exponents.span());
        MODLIFT_TRY(terms.push_exponents(exponents.data()));
        MODLIFT_TRY(terms.coefficients.push_back(coordinates[j]));
      }
      MODLIFT_TRY(context.spend(32 * coordinates.size()));
    }
    return terms;
  }

 private:
  /// The generators are the last symbols, so the terms of one coefficient are neighbours.
  Status pack(Context& context, std::size_t operand) {
    const Monomials monomials = operands_[operand]->monomials();
    const std::size_t width = monomials.layout.words;
    auto kept = MODLIFT_TRY(allocate<std::uint64_t>(context, width));
    for (std::size_t v = 0; v < symbols_.variables; ++v) {
      const Layout::Field exponent = monomials.layout.field(v);
      kept[exponent.word] |= std::uint64_t{exponent.mask} << exponent.shift;
    }
    Buffer<std::uint64_t>& words = words_[operand];
    Buffer<Residue<>>& values = values_[operand];
    words.clear();
    values.clear();
    for (std::size_t i = 0; i < monomials.size; ++i) {
      std::uint64_t differing = i == 0 ? 1 : 0;
      for (std::size_t k = 0; k < width && i > 0; ++k)
        differing |= (monomials[i][k] ^ monomials[i - 1][k]) & kept[k];
      if (differing != 0) {
        for (std::size_t k = 0; k < width; ++k) MODLIFT_TRY(words.push_back(monomials[i][k] & kept[k]));
        MODLIFT_TRY(values.push_back({}));
      }
      const Residue<> value =
          embedding_->value(operands_[operand]->coefficients[i], symbols_.coordinate(monomials, i));
      values.back() = field().add(values.back(), value);
      MODLIFT_TRY(context.spend(16));
    }
    return {};
  }

  Symbols symbols_;
  std::array<const List*, 2> operands_;
  std::array<Buffer<std::uint64_t>, 2> words_;
  std::array<Buffer<Residue<>>, 2> values_;
  GaloisField::Tables tables_;
  std::optional<FieldEmbedding> embedding_;
};

}  // namespace modlift::detail
