// Products and exact quotients in the least code and memory, for firmware.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/modarith/runtime/box.hpp>
#include <modlift/poly/terms/terms.hpp>
#include <utility>

namespace modlift::detail {

/// Each term of the right operand heads a row, which runs along the left operand or the quotient. The
/// highest monomial that is still to come is found by looking at every row. It takes no minimal polynomials
/// and no fractions. Cost: the terms of the product or dividend, times those of the right operand.
template <class S>
class RowScan {
 public:
  RowScan(Context& context, const S& ring, bool divides) noexcept
      : context_(context), ring_(ring), divides_(divides), cursors_(context), monomials_(context) {}

  /// a * b, or a / b, where a remainder is Errc::no_result. Needs: neither is zero.
  Result<Terms<S>> run(const Terms<S>& a, const Terms<S>& b) {
    MODLIFT_TRY(lay_out(a, b));
    const Layout& layout = result_.layout;
    const Terms<S>& left = divides_ ? result_ : *first_;
    const std::uint64_t headroom = b.coefficients.bits() + bit_length(b.size()) + 1;
    MODLIFT_TRY(admit_scalars<S>(context_, a.coefficients.bits() + (divides_ ? 1 : headroom)));
    const auto divisor =
        MODLIFT_TRY(ScalarDivisor<S>::create(ring_, divides_ ? b.coefficients[0] : ring_.one()));
    while (find_top(left)) {
      Element<S> sum = take_top(left);
      MODLIFT_TRY(context_.spend(16 * b.size()));
      if (is_zero(sum)) continue;
      if (divides_) {
        if (!layout.divides(second_->monomial(0), top())) return not_divisible;
        for (std::size_t k = 0; k < layout.words; ++k) top()[k] -= second_->monomial(0)[k];
        if (!layout.divides(top(), room())) return not_divisible;
        sum = MODLIFT_TRY(divisor.quotient(context_, ring_, sum));
      }
      MODLIFT_TRY(result_.push(top(), std::move(sum)));
      if (divides_) MODLIFT_TRY(admit_scalars<S>(context_, result_.coefficients.bits() + headroom));
    }
    return std::move(result_);
  }

 private:
  std::uint64_t* top() noexcept { return monomials_.data(); }
  std::uint64_t* head() noexcept { return top() + result_.layout.words; }
  /// The degrees of a quotient.
  std::uint64_t* room() noexcept { return head() + result_.layout.words; }

  Status lay_out(const Terms<S>& a, const Terms<S>& b) {
    auto reached = MODLIFT_TRY(degrees_of(context_, a.monomials()));
    auto rest = MODLIFT_TRY(degrees_of(context_, b.monomials()));
    for (std::size_t v = 0; v < rest.size(); ++v) {
      if (!divides_) reached[v] += rest[v];
      if (reached[v] < rest[v]) return not_divisible;
      rest[v] = reached[v] - rest[v];
    }
    const Layout layout = MODLIFT_TRY(Layout::fitting(rest.size(), largest(reached.span())));
    result_ = {context_, layout};
    first_ = MODLIFT_TRY(in_layout(context_, a, layout, first_copy_));
    second_ = MODLIFT_TRY(in_layout(context_, b, layout, second_copy_));
    MODLIFT_TRY(monomials_.resize(3 * layout.words));
    layout.pack(rest.data(), room());
    MODLIFT_TRY(cursors_.resize(b.size()));
    // A divisor's leading term has no row.
    if (divides_) cursors_[0] = SIZE_MAX;
    return {};
  }

  /// Puts a row's next monomial in `head`. Returns false if it has none.
  bool load_head(const Terms<S>& left, std::size_t row) noexcept {
    if (cursors_[row] >= left.size()) return false;
    for (std::size_t k = 0; k < left.layout.words; ++k)
      head()[k] = left.monomial(cursors_[row])[k] + second_->monomial(row)[k];
    return true;
  }

  [[nodiscard]] bool has_dividend() const noexcept { return divides_ && loaded_ < first_->size(); }

  bool find_top(const Terms<S>& left) noexcept {
    const Layout& layout = left.layout;
    bool found = has_dividend();
    if (found) std::copy_n(first_->monomial(loaded_), layout.words, top());
    for (std::size_t row = 0; row < cursors_.size(); ++row) {
      if (!load_head(left, row) || (found && layout.compare(head(), top()) <= 0)) continue;
      std::copy_n(head(), layout.words, top());
      found = true;
    }
    return found;
  }

  /// The coefficient of `top` in the product, or in what is left of the dividend.
  Element<S> take_top(const Terms<S>& left) {
    Element<S> sum{};
    if (has_dividend() && left.layout.compare(first_->monomial(loaded_), top()) == 0)
      sum = first_->coefficients[loaded_++];
    for (std::size_t row = 0; row < cursors_.size(); ++row) {
      if (!load_head(left, row) || left.layout.compare(head(), top()) != 0) continue;
      const Element<S> product = ring_.mul(left.coefficients[cursors_[row]++], second_->coefficients[row]);
      sum = divides_ ? ring_.sub(sum, product) : ring_.add(sum, product);
    }
    return sum;
  }

  Context& context_;
  const S& ring_;
  bool divides_;
  Terms<S> result_{Layout{}};
  Terms<S> first_copy_{Layout{}};  // Holds the operand, if it had to be changed.
  Terms<S> second_copy_{Layout{}};
  const Terms<S>* first_ = nullptr;
  const Terms<S>* second_ = nullptr;
  Buffer<std::size_t> cursors_;  // The next term of each row.
  Buffer<std::uint64_t> monomials_;
  std::size_t loaded_ = 0;  // Of the dividend's terms.
};

template <class S>
Result<Terms<S>> scan_rows(Context& context, const S& ring, const Terms<S>& a, const Terms<S>& b,
                           bool divides) {
  return MODLIFT_TRY(make_box<RowScan<S>>(context, context, ring, divides))->run(a, b);
}

}  // namespace modlift::detail
