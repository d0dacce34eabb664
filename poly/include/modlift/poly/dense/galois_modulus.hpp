// RemainderRing's products over a Galois field, by Kronecker's substitution and Barrett's method.
#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <modlift/modarith/integers/limbs.hpp>
#include <modlift/modarith/runtime/box.hpp>
#include <modlift/poly/dense/galois_arithmetic.hpp>
#include <optional>
#include <utility>

namespace modlift::detail {

/// Over GF(2^k), each coefficient takes 2k - 1 bits of a polynomial over GF(2).
template <std::same_as<GaloisField> F>
class PackedGaloisProducts {
 public:
  using Operand = Buffer<std::uint64_t>;

  PackedGaloisProducts(Context& context, const F& field) noexcept
      : field_(field),
        bits_(field.digit_count()),
        binary_(context, field.kernel()),
        product_(context),
        tops_(context) {}

  Status read(Operand& words, ConstResidues a) const noexcept {
    MODLIFT_TRY(words.reset(std::uint64_t{a.size()} * stride() / 64 + 2));
    for (std::size_t i = 0; i < a.size(); ++i) {
      const std::uint64_t place = std::uint64_t{i} * stride();
      words[static_cast<std::size_t>(place / 64)] |= a[i].raw() << place % 64;
      words[static_cast<std::size_t>(place / 64) + 1] = a[i].raw() >> 1 >> (63 - place % 64);
    }
    while (words.size() > 1 && words.back() == 0) words.pop_back();
    return {};
  }

  /// Subtracts from `sum` as many coefficients of a b as it has, from x^first up.
  Status subtract_part(Residues sum, const Operand& a, const Operand& b, std::size_t first) noexcept {
    MODLIFT_TRY(product_.reset(std::uint64_t{a.size()} + b.size()));
    MODLIFT_TRY(tops_.resize(sum.size()));
    MODLIFT_TRY(binary_.add_product(product_.data(), a.span(), b.span()));
    for (std::size_t i = 0; i < sum.size(); ++i) {
      const std::uint64_t slot = bit_field(product_.span(), std::uint64_t{first + i} * stride(), stride());
      sum[i] = Residue<>::from_raw(sum[i].raw() ^ (slot & (field_.order() - 1)));
      tops_[i] = Residue<>::from_raw(slot >> bits_);
    }
    multiply_add(field_, sum, field_.tail(), tops_.span());
    return {};
  }

 private:
  [[nodiscard]] unsigned stride() const noexcept { return 2 * bits_ - 1; }

  const F& field_;
  unsigned bits_;
  BinaryArithmetic binary_;
  Operand product_;
  Buffer<Residue<>> tops_;
};

/// Over any other field, its coordinates are coefficients over Z/p. It cannot be moved.
template <std::same_as<GaloisField> F>
class CoordinateGaloisProducts {
 public:
  using Operand = Buffer<Residue<>>;

  CoordinateGaloisProducts(Context& context, const F& field) noexcept
      : field_(field), dense_(context, field.prime_field()), sum_(context) {}

  Status read(Operand& coordinates, ConstResidues a) noexcept {
    return read_coordinates(dense_.context(), field_, coordinates, a);
  }

  Status subtract_part(Residues sum, const Operand& a, const Operand& b, std::size_t first) {
    if (!arithmetic_) {
      ring_ = MODLIFT_TRY(coordinate_ring(dense_.context(), field_));
      arithmetic_.emplace(MODLIFT_TRY(ExtensionArithmetic::create(dense_, *ring_)));
    }
    MODLIFT_TRY(read(sum_, sum));
    MODLIFT_TRY(arithmetic_->subtract_part(sum_.span(), a.span(), b.span(), first));
    write_coordinates(field_, sum, sum_.span());
    return {};
  }

 private:
  const F& field_;
  DenseArithmetic dense_;
  std::optional<QuotientRing<>> ring_;
  std::optional<ExtensionArithmetic> arithmetic_;
  Operand sum_;
};

/// Products modulo a monic f. A result has its degree as length, and may be an operand.
template <class Products>
class BarrettProducts {
 public:
  /// Needs: `dense` outlives this.
  explicit BarrettProducts(GaloisArithmetic<GaloisField>& dense) noexcept
      : dense_(dense),
        products_(dense.context(), dense.ring()),
        tail_(dense.context()),
        reciprocal_(dense.context()),
        left_(dense.context()),
        right_(dense.context()) {}

  Status prepare(ConstResidues f) {
    const GaloisField& field = dense_.ring();
    const std::size_t n = f.size() - 1;
    const Workspace::Frame frame{dense_.space()};
    const Residues work = MODLIFT_TRY(dense_.space().take_zeros(2 * std::uint64_t{n}));
    work.back() = field.neg(field.one());
    MODLIFT_TRY(dense_.divide(work, f));
    MODLIFT_TRY(products_.read(reciprocal_, work.last(n)));
    return products_.read(tail_, f.first(n));
  }

  /// The work is on -a b, since products can only be subtracted.
  Status multiply(Residues out, ConstResidues a, ConstResidues b) {
    const std::size_t n = out.size();
    const bool is_square = a.data() == b.data() && a.size() == b.size();
    const Workspace::Frame frame{dense_.space()};
    const Residues work = MODLIFT_TRY(dense_.space().take_zeros(3 * std::uint64_t{n}));
    const Residues quotient = work.last(n);
    MODLIFT_TRY(products_.read(left_, a));
    if (!is_square) MODLIFT_TRY(products_.read(right_, b));
    MODLIFT_TRY(products_.subtract_part(work.first(2 * n), left_, is_square ? left_ : right_, 0));
    MODLIFT_TRY(products_.read(left_, work.subspan(n, n)));
    MODLIFT_TRY(products_.subtract_part(quotient, left_, reciprocal_, n - 1));
    MODLIFT_TRY(products_.read(left_, quotient));
    MODLIFT_TRY(products_.subtract_part(work.first(n), left_, tail_, 0));
    scale(dense_.ring(), out, dense_.ring().neg(dense_.ring().one()), work.first(n));
    return {};
  }

 private:
  using Operand = typename Products::Operand;

  GaloisArithmetic<GaloisField>& dense_;
  Products products_;
  Operand tail_;        // f without its leading term.
  Operand reciprocal_;  // The quotient of -x^(2n - 1) by f.
  Operand left_;
  Operand right_;
};

/// What ModulusSpectra is for Z/p.
template <std::same_as<GaloisField> F>
class GaloisModulus {
 public:
  /// Measured: up to this degree, a table of remainders on the field's own kernels is faster.
  static std::size_t most_tabled_degree(const F& field) noexcept {
    const Kernel kernel = resolve(field.kernel());
    const bool has_vectors = has_lanes(field) && (kernel == Kernel::avx2 || kernel == Kernel::avx512);
    return field.is_binary() ? 32 : has_vectors ? 256 : 96;
  }

  /// Needs: `f` is monic and not constant, and `dense` outlives the result.
  static Result<GaloisModulus> create(GaloisArithmetic<F>& dense, ConstResidues f) {
    GaloisModulus modulus;
    if (dense.ring().is_binary()) {
      modulus.packed_ = MODLIFT_TRY(make_box<Packed>(dense.context(), dense));
    } else {
      modulus.spread_ = MODLIFT_TRY(make_box<Spread>(dense.context(), dense));
    }
    MODLIFT_TRY(modulus.packed_ ? modulus.packed_->prepare(f) : modulus.spread_->prepare(f));
    return modulus;
  }

  Status multiply(Residues out, ConstResidues a, ConstResidues b) const {
    return packed_ ? packed_->multiply(out, a, b) : spread_->multiply(out, a, b);
  }

 private:
  using Packed = BarrettProducts<PackedGaloisProducts<F>>;
  using Spread = BarrettProducts<CoordinateGaloisProducts<F>>;

  Box<Packed> packed_;
  Box<Spread> spread_;
};

}  // namespace modlift::detail
