// The shortest linear recurrence of a sequence.
#pragma once

#include <algorithm>
#include <cstddef>
#include <modlift/modarith/runtime/buffer.hpp>
#include <modlift/poly/dense/any_ring.hpp>
#include <optional>
#include <utility>

namespace modlift {
namespace detail {

/// With s the sequence as a polynomial, first value highest, the minimal polynomial is the cofactor of s in
/// the first remainder of x^n and s whose degree is less than that cofactor's. It lies in the workspace.
inline Result<Residues> recurrence_by_half_gcd(DenseArithmetic& dense, ConstResidues sequence) noexcept {
  const std::size_t n = sequence.size();
  const Residues power = MODLIFT_TRY(dense.space().take_zeros(std::uint64_t{n} + 1));
  const Residues s = MODLIFT_TRY(dense.space().take(n));
  power.back() = dense.ring().one();
  std::reverse_copy(sequence.begin(), sequence.end(), s.begin());
  const HalfGcd::Matrix matrix = MODLIFT_TRY(HalfGcd{dense}.reduce(power, trimmed(s), n / 2));
  const std::size_t length = matrix[3].size() - 1;
  // If the second remainder reaches x^length, the tops of the two give one more quotient.
  Residues second = MODLIFT_TRY(dense.space().take(n - n / 2 - length));
  MODLIFT_TRY(dense.multiply(second, matrix[3], s, length));
  const std::size_t size = length + trimmed(second).size();
  if (size == length) return matrix[3];
  const std::size_t steps = n - length + 2 - size;
  const std::size_t unused = size - std::min(size, steps);
  const Residues first = length == 0 ? power.subspan(unused) : power.first(n - length + 1 - unused);
  if (length != 0) MODLIFT_TRY(dense.multiply(first, matrix[1], s, unused));
  second = MODLIFT_TRY(dense.space().take(size - unused));
  MODLIFT_TRY(dense.multiply(second, matrix[3], s, unused));
  MODLIFT_TRY(dense.divide(first, second));
  const Residues cofactor = MODLIFT_TRY(dense.space().take_zeros(length + steps));
  std::copy(matrix[1].begin(), matrix[1].end(), cofactor.begin());
  MODLIFT_TRY(dense.subtract_product(cofactor, first.last(steps), matrix[3]));
  return cofactor;
}

/// Finds recurrences one after another, in the same memory.
template <ModularRing F>
class RecurrenceFinder {
 public:
  explicit RecurrenceFinder(Context& context) noexcept : space_(context) {}

  /// A multiple of the minimal polynomial by a constant, lowest first. It is valid until the next call.
  Result<Elements<F>> find(Context& context, const F& field, ConstElements<F> sequence) {
    if constexpr (IsWordField<F>) {
      if (sequence.size() >= least_for_half_gcd) return find_by_half_gcd(context, field, sequence);
    }
    // The polynomials end at the right of their arrays, so that their leading terms line up. An update
    // scales instead of dividing, which needs no inversion.
    const std::size_t room = sequence.size() + 1;
    MODLIFT_TRY(space_.reset(3 * std::uint64_t{room}));
    const auto current = space_.span(0, room);
    auto previous = space_.span(room, room);
    auto spare = space_.span(2 * room, room);
    current.back() = previous.back() = field.one();
    Element<F> previous_error = field.one();
    std::size_t length = 0;
    std::size_t previous_length = 0;
    for (std::size_t n = 0, gap = 1; n < sequence.size(); ++n, ++gap) {
      MODLIFT_TRY(context.spend(length + 1));
      const auto used = current.last(length + 1);
      const Element<F> error = dot(field, used, sequence.subspan(n - length));
      if (is_zero(error)) continue;
      const bool grows = 2 * length <= n;
      if (grows) std::copy(used.begin(), used.end(), spare.last(length + 1).begin());
      scale(field, used, previous_error, used);
      multiply_add(field, current.last(previous_length + 1 + gap), field.neg(error),
                   previous.last(previous_length + 1));
      if (grows) {
        std::swap(previous, spare);
        previous_error = error;
        previous_length = std::exchange(length, n + 1 - length);
        gap = 0;
      }
    }
    return current.last(length + 1);
  }

 private:
  static constexpr std::size_t least_for_half_gcd = 12;  // An estimate of where its set-up is repaid.

  Result<Residues> find_by_half_gcd(Context& context, const PrimeField& field, ConstResidues sequence) {
    if (!dense_ || &dense_->context() != &context || dense_->ring() != field ||
        dense_->ring().kernel() != field.kernel()) {
      dense_.emplace(context, field);
    }
    const Workspace::Frame frame{dense_->space()};
    space_.clear();
    MODLIFT_TRY(space_.append(MODLIFT_TRY(recurrence_by_half_gcd(*dense_, sequence))));
    return space_.span();
  }

  Buffer<Element<F>> space_;
  std::optional<ArithmeticFor<F>> dense_;
};

}  // namespace detail

/// The monic polynomial c of least degree L, lowest coefficient first, such that the sum of c[i] s[j + i]
/// is 0 for every j. It is unique if the sequence has 2L values or more. For sums of L geometric
/// sequences, its roots are their ratios. Needs: a field. Cost: about L times the length, and nearly
/// linear over Z/p.
template <ModularRing F>
Result<Buffer<Element<F>>> berlekamp_massey(Context& context, const F& field, ConstElements<F> sequence) {
  detail::RecurrenceFinder<F> finder{context};
  const auto found = MODLIFT_TRY(finder.find(context, field, sequence));
  const auto inverse = field.inverse(found.back());
  if (!inverse) return Error{Errc::zero_divisor, "Berlekamp-Massey needs a field"};
  scale(field, found, *inverse, found);
  return copy_of(context, found);
}

}  // namespace modlift
