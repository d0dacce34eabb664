// One long transform, on several threads.
//
// Its points are a matrix. The first layers mix only the points of a column, and the others only those of a
// row.
#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <modlift/modarith/transforms/ntt.hpp>

namespace modlift::detail {

/// The operations of an Ntt, with the same results.
struct SpreadNtt {
  Context& context;
  const Ntt& ntt;

  /// About the word operations of a transform.
  static std::uint64_t work(std::size_t size) noexcept { return std::uint64_t{size} * bit_length(size); }

  /// Whether a transform of this size goes to several workers.
  static bool spreads(const Context& context, std::size_t size) noexcept {
    return Ntt::parts_for(context, size) > 1;
  }

  void forward(Residues spectrum, ConstResidues coefficients) const noexcept {
    const std::size_t parts = Ntt::parts_for(context, spectrum.size());
    if (parts == 1) return ntt.forward(spectrum, coefficients);
    const std::size_t block = Ntt::first_block(spectrum, coefficients);
    const std::size_t row = block / parts;
    const std::size_t blocks = spectrum.size() / block;
    const std::size_t strip = strip_of(row);
    ntt.each_part(context, row / strip, [&](auto on, std::size_t i) {
      for (std::size_t at = i * strip; at < block; at += row)
        on.load(spectrum.data(), spectrum.size(), block, coefficients.data(), coefficients.size(), at,
                at + strip);
      for (std::size_t k = 0; k < blocks; ++k) {
        on.template transform_columns<false>(ntt.ring_, ntt.twiddles_.data(), &spectrum[k * block], block, k,
                                             row, i * strip, (i + 1) * strip);
      }
    });
    ntt.each_part(context, blocks * parts, [&](auto on, std::size_t i) {
      on.template transform<false>(ntt.ring_, ntt.twiddles_, &spectrum[i * row], row, i);
    });
  }

  void inverse(Residues coefficients, Residues spectrum, std::size_t first) const noexcept {
    untransform(spectrum);
    spread_pass(context, coefficients.size(), [&](std::size_t begin, std::size_t end) {
      read(coefficients.subspan(begin, end - begin), spectrum, first + begin, ntt.ring_.one());
    });
  }

  /// The first half of `inverse`, in place.
  void untransform(Residues spectrum) const noexcept {
    const std::size_t parts = Ntt::parts_for(context, spectrum.size());
    if (parts == 1) return ntt.untransform(spectrum);
    const std::size_t row = spectrum.size() / parts;
    ntt.each_part(context, parts, [&](auto on, std::size_t i) {
      on.template transform<true>(ntt.ring_, ntt.twiddles_, &spectrum[i * row], row, i);
    });
    const std::size_t strip = strip_of(row);
    ntt.each_part(context, row / strip, [&](auto on, std::size_t i) {
      on.template transform_columns<true>(ntt.ring_, ntt.twiddles_.data(), spectrum.data(), spectrum.size(),
                                          0, row, i * strip, (i + 1) * strip);
    });
  }

  /// The second half, which any thread may do for some of the coefficients.
  void read(Residues coefficients, ConstResidues from, std::size_t first, Residue<> factor) const noexcept {
    ntt.read(coefficients, from, first, factor);
  }

 private:
  static constexpr std::size_t strips_per_worker = 4;

  /// How many columns one task takes.
  [[nodiscard]] std::size_t strip_of(std::size_t row) const noexcept {
    return std::max(Ntt::least_size, std::bit_floor(row / (strips_per_worker * context.workers())));
  }
};

}  // namespace modlift::detail
