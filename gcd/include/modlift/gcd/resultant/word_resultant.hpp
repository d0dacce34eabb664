// Resultants in one variable modulo a word prime, by Euclid's algorithm.
//
// The sizes of the arrays give the shape of Sylvester's matrix, even where a leading coefficient is zero. So
// the result is the image of the resultant at any point and any prime, and none has to be avoided. With m and
// n for those degrees:
//
//   Res(a, b) = (-1)^mn Res(b, a) = lc(a) Res(a, b at degree n - 1) if lc(b) = 0, and lc(b)^m if n = 0.
//
// Adding a multiple of `a` to `b` changes nothing.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/modarith/runtime/buffer.hpp>
#include <modlift/poly/dense/any_ring.hpp>
#include <utility>

namespace modlift::detail {

/// It overwrites the operands. Needs: neither is empty.
inline Result<Residue<>> word_resultant(Context& context, const PrimeField& field, Residues a, Residues b) {
  Residue<> product = field.one();
  const auto exchange = [&] {
    if (a.size() % 2 == 0 && b.size() % 2 == 0) product = field.neg(product);
    std::swap(a, b);
  };
  while (a.size() > 1 && b.size() > 1) {
    if (is_zero(a.back()) && is_zero(b.back())) return Residue<>{};
    if (is_zero(a.back()) || (!is_zero(b.back()) && a.size() > b.size())) exchange();
    std::size_t size = b.size() - 1;
    if (!is_zero(b.back())) {
      MODLIFT_TRY(divide_in_place(context, field, b, a, *field.inverse(a.back())));
      size = a.size() - 1;
    }
    MODLIFT_TRY(context.spend(64));
    product = field.mul(product, power(field, a.back(), b.size() - size));
    b = b.first(size);
  }
  return field.mul(product,
                   a.size() == 1 ? power(field, a[0], b.size() - 1) : power(field, b[0], a.size() - 1));
}

/// The same for many pairs at once: each step is a loop across them, which the vector kernels run. A pair
/// whose leading coefficient vanishes while its neighbours' do not is finished alone.
class LockstepResultants {
 public:
  using Matrix = MatrixView<Residue<>>;

  LockstepResultants(Context& context, const PrimeField& field) noexcept
      : context_(context), field_(field), scratch_(context), pair_(context), strays_(context) {}

  /// Column j of each matrix belongs to pair j, and row i holds the coefficients of x^i. It overwrites them.
  Status operator()(Residues out, Matrix a, Matrix b) {
    std::fill(out.begin(), out.end(), field_.one());
    out_ = out;
    a_ = a;
    b_ = b;
    negative_ = false;
    strays_.clear();
    MODLIFT_TRY(scratch_.resize(2 * (std::uint64_t{out.size()} + chains)));
    while (a_.rows > 1 && b_.rows > 1 && out.size() >= least_pairs) {
      if (is_null(lead(a_)) || (!is_null(lead(b_)) && a_.rows > b_.rows)) exchange();
      if (is_null(lead(a_))) break;
      MODLIFT_TRY(is_null(lead(b_)) ? drop_row() : divide());
    }
    if (a_.rows > b_.rows) exchange();
    if (a_.rows == 1) {
      while (b_.rows > 1) MODLIFT_TRY(drop_row());
    } else {
      for (std::size_t j = 0; j < out.size(); ++j) MODLIFT_TRY(finish_alone(j));
    }
    if (negative_) scale(field_, out, field_.neg(field_.one()), out);
    for (std::size_t i = strays_.size(); i-- > 0;) out[strays_[i].column] = strays_[i].value;
    return {};
  }

 private:
  static constexpr std::size_t least_pairs = 4;
  static constexpr std::size_t chains = 4 * widest_vector;

  struct Stray {
    std::size_t column;
    Residue<> value;
  };

  static Residues lead(const Matrix& m) noexcept { return m.row(m.rows - 1); }
  static bool is_null(ConstResidues row) noexcept {
    return std::all_of(row.begin(), row.end(), [](Residue<> value) { return is_zero(value); });
  }

  void exchange() noexcept {
    negative_ = negative_ != (a_.rows % 2 == 0 && b_.rows % 2 == 0);
    std::swap(a_, b_);
  }

  Status drop_row() noexcept {
    multiply_pointwise(field_, out_, lead(a_));
    --b_.rows;
    return context_.spend(out_.size());
  }

  /// Replaces `b_` by its remainder.
  Status divide() {
    const Residues factors = scratch_.span(0, out_.size());
    const Residues quotient = scratch_.span(out_.size(), out_.size());
    if (!invert_leads(factors)) {
      MODLIFT_TRY(set_strays_aside());
      invert_leads(factors);
    }
    while (b_.rows >= a_.rows) {
      multiply_pointwise(field_, quotient, lead(b_), factors);
      for (std::size_t i = 0; i + 1 < a_.rows; ++i)
        multiply_add_pointwise(field_, b_.row(b_.rows - a_.rows + i), quotient, a_.row(i));
      MODLIFT_TRY(context_.spend(std::uint64_t{a_.rows} * out_.size()));
      MODLIFT_TRY(drop_row());
    }
    return {};
  }

  /// -1 / lc(a), unless one is zero. Montgomery's trick runs along a few interleaved chains, one in each
  /// lane.
  bool invert_leads(Residues out) noexcept {
    const ConstResidues leads = lead(a_);
    const std::size_t width = std::min(chains, leads.size());
    const Residues running = scratch_.span(scratch_.size() - 2 * chains, width);
    const auto piece = [&](auto row, std::size_t first) {
      return row.subspan(first, std::min(width, row.size() - first));
    };
    std::fill(running.begin(), running.end(), field_.one());
    std::size_t first = 0;
    for (; first < leads.size(); first += width) {
      std::copy_n(running.begin(), piece(out, first).size(), &out[first]);
      multiply_pointwise(field_, running, piece(leads, first));
    }
    if (!invert_all(field_, running, scratch_.span(scratch_.size() - chains, width))) return false;
    scale(field_, running, field_.neg(field_.one()), running);
    while (first != 0) {
      first -= width;
      multiply_pointwise(field_, piece(out, first), piece(out, first), running);
      multiply_pointwise(field_, running, piece(leads, first));
    }
    return true;
  }

  /// Finishes the pairs in which lc(a) is zero, and gives their places to copies of another.
  Status set_strays_aside() {
    const Residues leads = lead(a_);
    std::size_t sound = 0;
    while (is_zero(leads[sound])) ++sound;
    for (std::size_t j = 0; j < leads.size(); ++j) {
      if (!is_zero(leads[j])) continue;
      MODLIFT_TRY(finish_alone(j));
      for (const Matrix* m : {&a_, &b_}) {
        for (std::size_t i = 0; i < m->rows; ++i) m->row(i)[j] = m->row(i)[sound];
      }
    }
    return {};
  }

  /// Only the first result for a column counts.
  Status finish_alone(std::size_t column) {
    MODLIFT_TRY(pair_.resize(std::uint64_t{a_.rows} + b_.rows));
    for (std::size_t i = 0; i < a_.rows; ++i) pair_[i] = a_.row(i)[column];
    for (std::size_t i = 0; i < b_.rows; ++i) pair_[a_.rows + i] = b_.row(i)[column];
    const Residue<> rest =
        MODLIFT_TRY(word_resultant(context_, field_, pair_.span(0, a_.rows), pair_.span(a_.rows, b_.rows)));
    return strays_.push_back({column, field_.mul(negative_ ? field_.neg(rest) : rest, out_[column])});
  }

  Context& context_;
  PrimeField field_;
  Buffer<Residue<>> scratch_;
  Buffer<Residue<>> pair_;
  Buffer<Stray> strays_;
  // The resultants are `out_` times those of `a_` and `b_`, with this sign.
  Residues out_;
  Matrix a_;
  Matrix b_;
  bool negative_ = false;
};

}  // namespace modlift::detail
