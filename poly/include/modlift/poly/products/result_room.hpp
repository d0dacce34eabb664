// Room for a result whose length is not known beforehand.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/poly/products/sums.hpp>

namespace modlift::detail {

/// A result that grows by small steps is copied again and again, into pages that each have to be mapped. So
/// this reserves ahead of it, where there is plenty of memory.
class ResultRoom {
 public:
  ResultRoom(const Context& context, Sums& sums, Buffer<std::uint64_t>& monomials, std::size_t words) noexcept
      : context_(context), sums_(sums), monomials_(monomials), words_(words) {}

  void reserve(std::uint64_t terms) const noexcept {
    if (terms > context_.limits.expansion_bytes / 16 / words_ ||
        terms * words_ <= monomials_.capacity() * 5 / 4)
      return;
    if (has_plenty(context_.memory(), 8 * terms * (words_ + 1)) && monomials_.reserve(terms * words_))
      sums_.expect(terms);
  }

  /// Supposes that `all` the work gives terms at the rate of the part that is `done`, and reserves if the
  /// `next` part would then not fit. The first products meet the least, so it looks far ahead only while next
  /// to none have met.
  void foresee(std::uint64_t done, std::uint64_t next, std::uint64_t all) const noexcept {
    const std::uint64_t known = monomials_.size() / words_;
    if (done == 0) return;
    const double rate = static_cast<double>(known) / static_cast<double>(done);
    if (known + static_cast<std::uint64_t>(rate * static_cast<double>(next)) < monomials_.capacity() / words_)
      return;
    const auto likely = static_cast<std::uint64_t>(std::min(rate * 1.05, 1.0) * static_cast<double>(all));
    reserve(std::min(likely, known * (rate > 0.9 ? 256 : 4)));
  }

 private:
  const Context& context_;
  Sums& sums_;
  Buffer<std::uint64_t>& monomials_;
  std::size_t words_;
};

}  // namespace modlift::detail
