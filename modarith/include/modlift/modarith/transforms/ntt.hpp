// The number-theoretic transform, modulo one prime.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <modlift/modarith/kernels/loops.hpp>
#include <modlift/modarith/kernels/workspace.hpp>
#include <modlift/modarith/primes/smooth_primes.hpp>
#include <modlift/modarith/runtime/parallel.hpp>
#include <optional>
#include <utility>

namespace modlift {

namespace detail {
struct SpreadNtt;
}  // namespace detail

/// Transforms whose sizes are powers of two. A spectrum holds a polynomial's values at the roots of unity of
/// that order, in an order that depends on the kernel. So the pointwise kernels add and multiply spectra, and
/// a product is one modulo x^size - 1. The first half of a spectrum is the spectrum of half the size. Its
/// `const` members may run in several threads at once.
class Ntt {
 public:
  static constexpr std::size_t least_size = 64;

  /// Prepares for sizes up to `size`. Errc::unsupported, unless the modulus is a prime below 2^50, and `size`
  /// is a power of two from `least_size` up that divides the number before it.
  static Result<Ntt> create(Context& context, const Montgomery<>& ring,
                            std::uint64_t size = least_size) noexcept {
    const std::optional<Residue<>> root = allows(ring, size) ? principal_root(ring) : std::nullopt;
    if (!root) return no_root;
    Ntt ntt{context, ring, *root};
    MODLIFT_TRY(ntt.reserve(context, size));
    return ntt;
  }

  /// The largest size that the modulus allows if it is a prime, or 0 if there is none.
  [[nodiscard]] static constexpr std::uint64_t largest_size(const Montgomery<>& ring) noexcept {
    const std::uint64_t order = ring.modulus() - 1;
    return order < detail::vector_modulus_limit && order % least_size == 0 ? order & (0 - order) : 0;
  }

  [[nodiscard]] const Montgomery<>& ring() const noexcept { return ring_; }
  /// The largest size that is prepared.
  [[nodiscard]] std::size_t capacity() const noexcept { return twiddles_.size(); }

  /// Prepares for sizes up to `size`, which `create` must accept. Spectra stay valid.
  /// Cost: a product and a word for each point.
  Status reserve(Context& context, std::uint64_t size) noexcept {
    if (!allows(ring_, size)) return no_root;
    if (size <= capacity()) return {};
    detail::Workspace space{context};
    const Residues table = MODLIFT_TRY(space.take(size));
    std::array<Residue<>, detail::vector_radix_bits> roots;
    auto order = static_cast<std::size_t>(std::countr_zero(largest_size(ring_)));
    for (roots[order] = root_; order > 0; --order) roots[order - 1] = ring_.mul(roots[order], roots[order]);
    const std::size_t parts = parts_for(context, table.size());
    each_part(context, parts, [&](auto on, std::size_t i) {
      on.fill_twiddles(ring_, table.data(), table.size(), roots.data(), i, parts);
    });
    space_ = std::move(space);
    twiddles_ = table;
    return {};
  }

  /// The spectrum of a polynomial, given lowest coefficient first. Needs: `spectrum` has a prepared size, and
  /// `coefficients` are no more, and start with it or lie apart from it.
  void forward(Residues spectrum, ConstResidues coefficients) const noexcept {
    MODLIFT_EXPECTS(is_prepared(spectrum.size()) && coefficients.size() <= spectrum.size());
    const std::size_t block = first_block(spectrum, coefficients);
    detail::dispatch<true>(ring_, [&](auto on) {
      on.load(spectrum.data(), spectrum.size(), block, coefficients.data(), coefficients.size(), 0, block);
      on.template transform<false>(ring_, twiddles_, spectrum.data(), block, 0);
      if (block < spectrum.size()) on.template transform<false>(ring_, twiddles_, &spectrum[block], block, 1);
    });
  }

  /// The coefficients of x^first and up, each times `factor`. It overwrites `spectrum`, which must lie apart.
  void inverse(Residues coefficients, Residues spectrum, std::size_t first, Residue<> factor) const noexcept {
    untransform(spectrum);
    read(coefficients, spectrum, first, factor);
  }
  void inverse(Residues coefficients, Residues spectrum, std::size_t first = 0) const noexcept {
    inverse(coefficients, spectrum, first, ring_.one());
  }

 private:
  friend struct detail::SpreadNtt;

  static constexpr Error no_root{Errc::unsupported, "the modulus has no transform of that size"};

  Ntt(Context& context, const Montgomery<>& ring, Residue<> root) noexcept
      : ring_(ring), root_(root), space_(context) {}

  [[nodiscard]] static bool allows(const Montgomery<>& ring, std::uint64_t size) noexcept {
    return std::has_single_bit(size) && size >= least_size && size <= largest_size(ring);
  }
  [[nodiscard]] bool is_prepared(std::size_t size) const noexcept {
    return std::has_single_bit(size) && size >= least_size && size <= capacity();
  }

  /// The size of the blocks that the coefficients are copied to.
  static std::size_t first_block(ConstResidues spectrum, ConstResidues coefficients) noexcept {
    return coefficients.size() <= spectrum.size() / 2 && spectrum.size() > least_size ? spectrum.size() / 2
                                                                                      : spectrum.size();
  }

  /// The two halves of `inverse`.
  void untransform(Residues spectrum) const noexcept {
    MODLIFT_EXPECTS(is_prepared(spectrum.size()));
    detail::dispatch<true>(ring_, [&](auto on) {
      on.template transform<true>(ring_, twiddles_, spectrum.data(), spectrum.size(), 0);
    });
  }
  void read(Residues coefficients, ConstResidues from, std::size_t first, Residue<> factor) const noexcept {
    MODLIFT_EXPECTS(first + coefficients.size() <= from.size());
    const Residue<> over_size = ring_.neg(ring_.from(ring_.modulus() >> std::countr_zero(from.size())));
    detail::dispatch<true>(ring_, [&](auto on) {
      on.unload(ring_, from.data(), from.size(), coefficients.data(), first, coefficients.size(),
                ring_.mul(factor, over_size));
    });
  }

  /// Into how many parts the workers cut so many points. It is a power of four.
  static std::size_t parts_for(const Context& context, std::size_t size) noexcept {
    constexpr std::size_t least_spread_size =
        1U << 16;  // Measured: below, moving between the caches undoes the gain.
    constexpr std::size_t least_part = 1U << 12;
    if (detail::small_code || size < least_spread_size) return 1;
    std::size_t parts = 1;
    while (parts < 4 * (context.workers() - 1) && size / parts >= 4 * least_part) parts *= 4;
    return parts;
  }

  /// Calls `step` with the kernels and each number below `parts`.
  template <class Step>
  void each_part(Context& context, std::size_t parts, Step step) const noexcept {
    static_cast<void>(
        detail::parallel(context, parts, detail::least_parallel_work, [&](Context& /*local*/, std::size_t i) {
          detail::dispatch<true>(ring_, [&](auto on) { step(on, i); });
          return Status{};
        }));
  }

  /// A root of x^(largest_size / 2) + 1, which makes the transform right even if the modulus is no prime.
  static std::optional<Residue<>> principal_root(const Montgomery<>& ring) noexcept {
    constexpr std::uint64_t candidates = 256;
    const std::uint64_t size = largest_size(ring);
    if (size == 0) return std::nullopt;
    const std::uint64_t odd_part = ring.modulus() >> std::countr_zero(size);
    const std::uint64_t generator = detail::tabled_generator(ring.modulus());
    if (generator != 0) return power(ring, ring.from(generator), odd_part);
    for (std::uint64_t candidate = 3; candidate < candidates; candidate += 2) {
      const Residue<> root = power(ring, ring.from(candidate), odd_part);
      const Residue<> sign = power(ring, root, size / 2);
      if (sign == ring.neg(ring.one())) return root;
      if (sign != ring.one()) break;
    }
    return std::nullopt;
  }

  Montgomery<> ring_;
  Residue<> root_;
  detail::Workspace space_;
  ConstResidues twiddles_;
};

}  // namespace modlift
