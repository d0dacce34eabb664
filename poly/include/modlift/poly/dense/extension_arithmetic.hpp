// Polynomials over Z_p[z]/m, or a tower of such rings, with products in nearly linear time.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/modarith/rings/quotient_ring.hpp>
#include <modlift/poly/dense/fast_euclid.hpp>
#include <modlift/poly/dense/word_arithmetic.hpp>

namespace modlift::detail {

/// By Kronecker's substitution, each coefficient is spread over the slots for all the monomials that a
/// product of two has in the generators. It is an arithmetic for FastEuclid, which adds quotients, remainders
/// and gcds.
class ExtensionArithmetic {
 public:
  /// The coefficients' coordinates end to end, lowest first. The last coefficient is not zero.
  using Poly = Buffer<Residue<>>;

  static constexpr std::size_t longest_short_quotient = 4;
  static constexpr std::size_t most_direct_steps = 15;

  /// Needs: `dense` is for the ring's field, and both outlive the result.
  static Result<ExtensionArithmetic> create(DenseArithmetic& dense, QuotientRing<>& ring) {
    ExtensionArithmetic arithmetic{dense, ring};
    MODLIFT_TRY(arithmetic.place_coordinates());
    MODLIFT_TRY(arithmetic.evaluate_slots());
    if (ring.field().order() == 2 && arithmetic.dimension_ >= least_packed_dimension)
      MODLIFT_TRY(arithmetic.pack_slots());
    return arithmetic;
  }

  [[nodiscard]] std::size_t size(const Poly& a) const noexcept { return a.size() / dimension_; }
  [[nodiscard]] Poly zero() const noexcept { return Poly{dense_.context()}; }
  [[nodiscard]] Result<Poly> one() const {
    Poly a = MODLIFT_TRY(allocate<Residue<>>(dense_.context(), dimension_));
    a[0] = ring_.field().one();
    return a;
  }

  /// Drops the leading zeros.
  void trim(Poly& a) const noexcept { a.truncate(significant(a.span()) * dimension_); }

  [[nodiscard]] Result<Poly> top(const Poly& a, std::size_t shift) const {
    return copy_of(dense_.context(), a.span().subspan(std::min(shift, size(a)) * dimension_));
  }

  /// sum -= a b x^shift.
  Status subtract_product(Poly& sum, const Poly& a, const Poly& b, std::size_t shift) {
    if (a.empty() || b.empty()) return {};
    const std::uint64_t length = std::uint64_t{size(a)} + size(b) - 1;
    MODLIFT_TRY(sum.resize(std::max<std::uint64_t>(sum.size(), (shift + length) * dimension_)));
    MODLIFT_TRY(subtract_part(sum.span().subspan(shift * dimension_), a.span(), b.span()));
    trim(sum);
    return {};
  }

  /// Subtracts from `sum` as many coefficients of a b as it has, from x^first up. Any may end in zeros.
  Status subtract_part(Residues sum, ConstResidues a, ConstResidues b, std::size_t first = 0) {
    const std::size_t a_size = significant(a);
    const std::size_t b_size = significant(b);
    if (a_size == 0 || b_size == 0 || a_size + b_size <= first + 1) return {};
    const std::size_t length = std::min(a_size + b_size - 1 - first, sum.size() / dimension_);
    const Workspace::Frame frame{dense_.space()};
    const ConstResidues x = MODLIFT_TRY(spread(a.first(a_size * dimension_)));
    const ConstResidues y = MODLIFT_TRY(spread(b.first(b_size * dimension_)));
    const Residues product = MODLIFT_TRY(dense_.space().take(std::uint64_t{length} * slot_count_));
    MODLIFT_TRY(dense_.multiply(product, x, y, first * slot_count_));
    if (!packed_slots_.empty()) return subtract_packed(sum, product);
    constexpr std::size_t run = 64;
    for (std::size_t i = 0; i < length; i += run) {
      const std::size_t rows = std::min(run, length - i);
      add_matrix_product(ring_.field(), {&sum[i * dimension_], rows, dimension_},
                         {&product[i * slot_count_], rows, slot_count_},
                         {negated_slots_.data(), slot_count_, dimension_});
      MODLIFT_TRY(dense_.context().spend(std::uint64_t{rows} * negated_slots_.size()));
    }
    return {};
  }

  /// a *= b, for two coefficients.
  Status multiply(Residues a, ConstResidues b) {
    if (packed_slots_.empty()) {
      ring_.multiply(a, b);
      return dense_.context().spend(std::uint64_t{dimension_} * dimension_);
    }
    const Workspace::Frame frame{dense_.space()};
    const ConstResidues copy = MODLIFT_TRY(dense_.space().take_copy(a));
    std::fill(a.begin(), a.end(), Residue<>{});
    return subtract_part(a, copy, b);  // Modulo 2 there is no sign.
  }

  Result<Poly> short_quotient(const Poly& a, const Poly& b) {
    const std::size_t d = dimension_;
    const Workspace::Frame frame{dense_.space()};
    const ConstResidues inverse = MODLIFT_TRY(invert(b.span().last(d)));
    const Residues product = MODLIFT_TRY(dense_.space().take(d));

    Poly quotient = MODLIFT_TRY(top(a, size(b) - 1));
    for (std::size_t i = size(quotient); i-- > 0;) {
      MODLIFT_TRY(multiply(quotient.span(i * d, d), inverse));
      for (std::size_t j = 1; j <= i && j < size(b); ++j) {
        std::copy_n(&quotient[i * d], d, product.begin());
        MODLIFT_TRY(multiply(product, b.span((size(b) - 1 - j) * d, d)));
        subtract_pointwise(ring_.field(), quotient.span((i - j) * d, d), product);
      }
    }
    return quotient;
  }

 private:
  /// Modulo 2, from this dimension on, a slot's monomial is faster to add as bits. An estimate.
  static constexpr std::size_t least_packed_dimension = 24;

  ExtensionArithmetic(DenseArithmetic& dense, QuotientRing<>& ring) noexcept
      : dense_(dense),
        ring_(ring),
        dimension_(ring.dimension()),
        slots_(dense.context()),
        negated_slots_(dense.context()),
        packed_slots_(dense.context()),
        inverted_(dense.context()) {}

  [[nodiscard]] std::size_t significant(ConstResidues a) const noexcept {
    return (trimmed(a).size() + dimension_ - 1) / dimension_;
  }

  /// A long quotient asks for the same inverse again and again.
  Result<ConstResidues> invert(ConstResidues a) {
    if (inverted_.empty() || !std::equal(a.begin(), a.end(), inverted_.begin())) {
      const Residues inverse = MODLIFT_TRY(dense_.space().take_copy(a));
      MODLIFT_TRY(ring_.invert(dense_.context(), inverse));
      MODLIFT_TRY(inverted_.resize(2 * std::uint64_t{dimension_}));
      std::copy(inverse.begin(), inverse.end(), std::copy(a.begin(), a.end(), inverted_.begin()));
    }
    return inverted_.span(dimension_, dimension_);
  }

  Status place_coordinates() {
    MODLIFT_TRY(slots_.reserve(dimension_));
    slots_.push_reserved(0);
    for (std::size_t level = 0; level < ring_.generators(); ++level) {
      const std::size_t below = slots_.size();
      const std::size_t degree = ring_.degree(level);
      for (std::size_t i = below; i < below * degree; ++i)
        slots_.push_reserved(slots_[i - below] + slot_count_);
      slot_count_ *= 2 * degree - 1;
    }
    return {};
  }

  /// Each slot's monomial is a product of two basis elements.
  Status evaluate_slots() {
    const std::size_t d = dimension_;
    MODLIFT_TRY(negated_slots_.resize(std::uint64_t{slot_count_} * d));
    auto known = MODLIFT_TRY(allocate<bool>(dense_.context(), slot_count_));
    auto basis = MODLIFT_TRY(allocate<Residue<>>(dense_.context(), d));
    for (std::size_t i = d; i-- > 0;) {
      basis[i] = ring_.field().neg(ring_.field().one());
      const ConstResidues matrix = ring_.matrix(basis.span());
      for (std::size_t j = 0; j < d; ++j) {
        const std::size_t slot = slots_[i] + slots_[j];
        if (std::exchange(known[slot], true)) continue;
        for (std::size_t k = 0; k < d; ++k) negated_slots_[slot * d + k] = matrix[k * d + j];
      }
      basis[i] = {};
      MODLIFT_TRY(dense_.context().spend(std::uint64_t{d} * d));
    }
    return {};
  }

  Status pack_slots() {
    MODLIFT_TRY(packed_slots_.resize(std::uint64_t{slot_count_} * ((dimension_ + 63) / 64)));
    for (std::size_t slot = 0; slot < slot_count_; ++slot) {
      for (std::size_t k = 0; k < dimension_; ++k)
        packed_slots_[k / 64 * slot_count_ + slot] |= negated_slots_[slot * dimension_ + k].raw() << k % 64;
    }
    return {};
  }

  Status subtract_packed(Residues sum, ConstResidues product) noexcept {
    const std::size_t count = slot_count_;
    for (Residue<>* out = sum.data(); !product.empty(); product = product.subspan(count)) {
      for (std::size_t k = 0; k < dimension_; k += 64) {
        const std::uint64_t* const rows = &packed_slots_[k / 64 * count];
        std::uint64_t word = 0;
#pragma GCC unroll 4
        for (std::size_t slot = 0; slot < count; ++slot) word ^= rows[slot] & (0 - product[slot].raw());
        for (const Residue<>* const end = out + std::min<std::size_t>(dimension_ - k, 64); out != end;
             ++out, word >>= 1)
          *out = Residue<>::from_raw(out->raw() ^ (word & 1));
      }
      MODLIFT_TRY(dense_.context().spend(packed_slots_.size()));
    }
    return {};
  }

  Result<ConstResidues> spread(ConstResidues a) noexcept {
    const Residues slots = MODLIFT_TRY(dense_.space().take_zeros(
        std::uint64_t{a.size() / dimension_ - 1} * slot_count_ + slots_.back() + 1));
    for (std::size_t i = 0, first = 0; i < a.size(); first += slot_count_) {
      for (const std::size_t slot : slots_) slots[first + slot] = a[i++];
    }
    return slots;
  }

  DenseArithmetic& dense_;
  QuotientRing<>& ring_;
  std::size_t dimension_;
  std::size_t slot_count_ = 1;
  Buffer<std::size_t> slots_;        // Of each coordinate.
  Buffer<Residue<>> negated_slots_;  // Row i is the negative of slot i's monomial.
  Buffer<std::uint64_t>
      packed_slots_;            // The same, 64 coordinates to a word: the first words of all, and so on.
  Buffer<Residue<>> inverted_;  // The last leading coefficient, and its inverse.
};

}  // namespace modlift::detail
