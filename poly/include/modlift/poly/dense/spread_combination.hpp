// A vector times a large matrix, with a strip of the columns for each thread.
#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <modlift/modarith/kernels/loops.hpp>
#include <modlift/modarith/runtime/parallel.hpp>
#include <modlift/modarith/words/montgomery.hpp>

namespace modlift::detail {

/// As `add_combination`.
template <class F>
MODLIFT_DETAIL_VANISHES inline void spread_combination([[maybe_unused]] Context& context, const F& field,
                                                       Elements<F> y, ConstElements<F> weights,
                                                       const Element<F>* rows, std::size_t stride) {
  const auto step = static_cast<std::ptrdiff_t>(stride);
  if constexpr (!small_code) {
    constexpr std::size_t grain = 4 * widest_vector;
    const std::uint64_t work =
        std::uint64_t{y.size()} * weights.size() * (std::derived_from<F, Montgomery<>> ? 1 : 4);
    // Each worker keeps to one strip, since a narrow one would waste the vectors.
    if (const std::size_t strips = std::min(workers_for(context, work), y.size() / grain); strips > 1) {
      MODLIFT_REQUIRES(parallel(context, strips, work, [&](Context& /*local*/, std::size_t i) {
        const std::size_t begin = share_start(y.size() / widest_vector, strips, i) * widest_vector;
        const std::size_t end =
            i + 1 == strips ? y.size() : share_start(y.size() / widest_vector, strips, i + 1) * widest_vector;
        add_combination(field, y.subspan(begin, end - begin), weights, rows + begin, step);
        return Status{};
      }));
      return;
    }
  }
  add_combination(field, y, weights, rows, step);
}

}  // namespace modlift::detail
