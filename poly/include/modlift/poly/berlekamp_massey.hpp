// The shortest linear recurrence of a sequence.
#pragma once

#include <algorithm>
#include <cstddef>
#include <modlift/modarith/buffer.hpp>
#include <modlift/modarith/kernels.hpp>

namespace modlift {
namespace detail {

/// Finds recurrences one after another, in the same memory.
template <ModularRing F>
class RecurrenceFinder {
 public:
  explicit RecurrenceFinder(Context& context) noexcept : space_(context) {}

  /// A multiple of the minimal polynomial by a constant, lowest first. It is valid until the next call.
  Result<Elements<F>> find(Context& context, const F& field, ConstElements<F> sequence) {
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
  Buffer<Element<F>> space_;
};

}  // namespace detail

/// The monic polynomial c of least degree L, lowest coefficient first, such that the sum of c[i] s[j + i]
/// is 0 for every j. It is unique if the sequence has 2L values or more. For sums of L geometric
/// sequences, its roots are their ratios. Needs: a field. Cost: about L times the length.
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
