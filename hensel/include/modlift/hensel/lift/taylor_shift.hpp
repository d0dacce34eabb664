// Moving the origin of y, in a polynomial that has a row of coefficients for each power of y.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <modlift/modarith/kernels/loops.hpp>
#include <modlift/modarith/runtime/buffer.hpp>
#include <modlift/modarith/runtime/parallel.hpp>

namespace modlift::detail {

/// Horner's rule in the monic polynomial that has the `lower` coefficients, for digits of as many rows.
template <class F>
Status expand_digits(Context& context, const F& field, Elements<F> rows, std::size_t width,
                     ConstElements<F> lower, Buffer<Element<F>>& space) {
  const std::size_t digit = lower.size() * width;
  MODLIFT_TRY(space.reset(rows.size() + digit));
  for (std::size_t done = (rows.size() - 1) % digit + 1; done < rows.size(); done += digit) {
    std::copy_n(rows.last(done).begin(), done, space.begin() + digit);
    add_combination(field, rows.last(done + digit), lower, &space[digit],
                    -static_cast<std::ptrdiff_t>(width));
    MODLIFT_TRY(context.spend(done * lower.size()));
  }
  return {};
}

/// Puts y + `value` in the place of y. Needs: there is a row.
template <class F>
Status shift_rows(Context& context, const F& field, Elements<F> rows, std::size_t width, Element<F> value,
                  Buffer<Element<F>>& space) {
  constexpr std::size_t block = 16;  // A sum of this many products takes one reduction, and one pass.
  if (is_zero(value)) return {};
  if (small_code || rows.size() <= 2 * block * width)
    return expand_digits(context, field, rows, width, {&value, 1}, space);
  std::array<Element<F>, block + 1> binomial{};
  binomial.back() = field.one();
  MODLIFT_TRY(shift_rows(context, field, binomial, 1, value, space));
  for (std::size_t at = 0; at < rows.size(); at += block * width) {
    const auto digit = rows.subspan(at, std::min(block * width, rows.size() - at));
    MODLIFT_TRY(shift_rows(context, field, digit, width, value, space));
  }
  return expand_digits(context, field, rows, width, {binomial.data(), block}, space);
}

/// The same, with a strip of the columns for each thread.
template <class F>
Status shift_origin(Context& context, const F& field, Elements<F> rows, std::size_t width, Element<F> value,
                    Buffer<Element<F>>& space) {
  if constexpr (!small_code) {
    const std::size_t count = rows.size() / width;
    const std::uint64_t work = std::uint64_t{rows.size()} * count / 4;
    if (!is_zero(value) && workers_for(context, work) > 1) {
      return in_shares(context, width, work,
                       [&](Context& local, std::size_t begin, std::size_t end) -> Status {
                         const std::size_t columns = end - begin;
                         auto strip = MODLIFT_TRY(allocate<Element<F>>(local, count * columns));
                         Buffer<Element<F>> own_space{local};
                         for (std::size_t k = 0; k < count; ++k)
                           std::copy_n(&rows[k * width + begin], columns, &strip[k * columns]);
                         MODLIFT_TRY(shift_rows(local, field, strip.span(), columns, value, own_space));
                         for (std::size_t k = 0; k < count; ++k)
                           std::copy_n(&strip[k * columns], columns, &rows[k * width + begin]);
                         return {};
                       });
    }
  }
  return shift_rows(context, field, rows, width, value, space);
}

}  // namespace modlift::detail
