// Products of long integers, and of dense polynomials over the integers, by transforms.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <modlift/modarith/integers/residue_system.hpp>
#include <modlift/modarith/runtime/function_ref.hpp>
#include <modlift/modarith/transforms/spread_ntt.hpp>
#include <utility>

namespace modlift::detail {

/// Multiplies modulo enough primes to tell the sums of products apart. Wide coefficients are first cut into
/// pieces, which become the coefficients of a longer polynomial (Kronecker's substitution). More primes hold
/// wider pieces, so there is always a number of them that nearly fills a power of two. The twiddles are kept.
class LimbConvolver {
 public:
  struct Shape {
    std::size_t size = 0;    ///< The number of coefficients, which is not 0.
    std::uint64_t bits = 0;  ///< Each is below 2^bits in magnitude.
  };
  struct Operand {
    Shape shape;
    FunctionRef<SignedLimbs(std::size_t)> coefficient;  ///< Several threads may call it at once.
  };

  explicit LimbConvolver(Context& context) noexcept
      : context_(context), transforms_(context), space_(context) {}

  /// Row i of `out` becomes the coefficient of x^(first + i) in a b, in two's complement, cut or extended to
  /// the row's length. One object as both operands saves a third of the transforms. Needs: those coefficients
  /// exist, and neither operand has more than `first + out.rows`.
  Status multiply(MatrixView<Limb> out, const Operand& a, const Operand& b, std::size_t first = 0) noexcept {
    const Plan plan = best_plan(a.shape, b.shape, first, out.rows);
    if (small_code || plan.primes == 0) return out_of_memory;
    MODLIFT_TRY(prepare(plan));
    const ResidueSystem system{context_.kernel, plan.primes};
    const Workspace::Frame frame{space_};
    // The rows are staggered, or a column would fall into one set of the cache.
    const std::size_t stride = plan.size + 5 * widest_vector;
    const Residues both = MODLIFT_TRY(space_.take(std::uint64_t{stride} * (2 * plan.primes)));
    const MatrixView<Residue<>> x{both.data(), plan.primes, plan.size, stride};
    const MatrixView<Residue<>> y{both.data() + both.size() / 2, plan.primes, plan.size, stride};
    const MatrixView<Residue<>> a_used = MODLIFT_TRY(reduce(system, plan, x, a));
    const MatrixView<Residue<>> b_used = &a == &b ? a_used : MODLIFT_TRY(reduce(system, plan, y, b));
    const MatrixView<Residue<>> wanted = y.slice(0, out.rows * plan.spacing);
    MODLIFT_TRY(parallel_rounds(
        context_, plan.primes, 3 * work_of(plan), [&](Context& local, std::size_t i) -> Status {
          const SpreadNtt ntt{local, transforms_[i]};
          ntt.forward(x.row(i), a_used.row(i));
          MODLIFT_TRY(local.spend(work_of(plan)));
          if (&a != &b) ntt.forward(y.row(i), b_used.row(i));
          MODLIFT_TRY(local.spend(work_of(plan)));
          spread_pass(local, plan.size, [&](std::size_t begin, std::size_t end) {
            multiply_pointwise(transforms_[i].ring(), x.slice(begin, end - begin).row(i),
                               (&a != &b ? y : x).slice(begin, end - begin).row(i));
          });
          ntt.inverse(wanted.row(i), x.row(i), first * plan.spacing);
          return local.spend(work_of(plan));
        }));
    return in_shares(
        context_, out.rows, 8 * std::uint64_t{wanted.columns} * plan.primes,
        [&](Context& local, std::size_t begin, std::size_t end) {
          const MatrixView<Limb> rows{out.data + begin * out.stride, end - begin, out.columns, out.stride};
          const auto residues = wanted.slice(begin * plan.spacing, rows.rows * plan.spacing);
          if (plan.spacing == 1) return combine(local, system, rows, residues);
          return system.width() == 2   ? gather<2>(local, system, plan, rows, residues)
                 : system.width() == 3 ? gather<3>(local, system, plan, rows, residues)
                                       : gather<4>(local, system, plan, rows, residues);
        });
  }

  /// Gives its memory back.
  void release() noexcept {
    transforms_ = Buffer<Ntt>{context_};
    space_ = Workspace{context_};
  }

 private:
  static constexpr std::size_t most_primes_for_pieces = 5;  // Their product has four limbs.
  static constexpr std::uint64_t longest = std::min<std::uint64_t>(std::uint64_t{1} << 38, SIZE_MAX / 512);
  static constexpr std::size_t block = 256;  // So many columns are combined at a time.

  struct Plan {
    std::size_t primes = 0;
    std::size_t size = 0;     ///< Of a transform.
    std::size_t spacing = 0;  ///< The number of pieces in a coefficient of the product.
    std::uint64_t piece_bits = 0;
    std::uint64_t cost = UINT64_MAX;
  };

  static std::uint64_t pieces_of(std::uint64_t bits, std::uint64_t piece_bits) noexcept {
    return bits <= piece_bits ? 1 : (bits + piece_bits - 1) / piece_bits;
  }
  static std::uint64_t work_of(const Plan& plan) noexcept { return SpreadNtt::work(plan.size); }

  static Plan best_plan(Shape a, Shape b, std::size_t first, std::size_t count) noexcept {
    const auto [narrower, wider] = std::minmax(a.bits, b.bits);
    const std::uint64_t terms = std::min(a.size, b.size);
    // A cyclic product may wrap around onto coefficients that are not wanted.
    const std::uint64_t span = std::max<std::uint64_t>(first + count, a.size + b.size - 1 - first);
    Plan best;
    const auto consider = [&](std::uint64_t primes, std::uint64_t piece_bits) {
      const std::uint64_t spacing = pieces_of(a.bits, piece_bits) + pieces_of(b.bits, piece_bits) - 1;
      if (saturating_product(span, spacing) > longest) return;
      const std::uint64_t size = std::bit_ceil(std::max<std::uint64_t>(span * spacing, Ntt::least_size));
      // In quarters of a nanosecond, from each step's speed with AVX-512: the transforms, cutting and
      // combining.
      const std::uint64_t cost =
          primes * (800 + size * (bit_length(size) + 1)) + span * spacing * (piece_bits / 10 + 2 * primes) +
          count * spacing * ((spacing > 1 ? 16 : 2) + 4 * primes + 3 * primes * primes / 2);
      if (cost >= best.cost) return;
      best = {static_cast<std::size_t>(primes), static_cast<std::size_t>(size),
              static_cast<std::size_t>(spacing), piece_bits, cost};
    };
    const std::uint64_t whole = ResidueSystem::primes_for(a.bits + b.bits + bit_length(terms));
    if (whole <= ResidueSystem::most_primes) consider(whole, std::max<std::uint64_t>(wider, 1));
    for (std::size_t primes = 2; primes <= most_primes_for_pieces && primes < whole; ++primes) {
      // Pieces take at least a quarter of the primes' width, which bounds the number of products in a sum.
      const std::uint64_t bits = ResidueSystem{Kernel::automatic, primes}.bits();
      const std::uint64_t room = bits - bit_length(saturating_product(terms, pieces_of(narrower, bits / 4)));
      if (room / 2 >= bits / 4) consider(primes, room - std::min(narrower, room - room / 2));
    }
    return best;
  }

  Status prepare(const Plan& plan) noexcept {
    const ResidueSystem system{context_.kernel, plan.primes};
    MODLIFT_TRY(transforms_.reserve(plan.primes));
    for (std::size_t i = 0; i < plan.primes; ++i) {
      if (i < transforms_.size()) {
        MODLIFT_TRY(transforms_[i].reserve(context_, plan.size));
      } else {
        transforms_.push_reserved(MODLIFT_TRY(Ntt::create(context_, system.field(i), plan.size)));
      }
    }
    return {};
  }

  /// Puts the residues of the pieces into the first columns of `spectra`, and returns those.
  Result<MatrixView<Residue<>>> reduce(const ResidueSystem& system, const Plan& plan,
                                       MatrixView<Residue<>> spectra, const Operand& a) noexcept {
    const auto pieces = static_cast<std::size_t>(pieces_of(a.shape.bits, plan.piece_bits));
    const MatrixView<Residue<>> used = spectra.slice(0, (a.shape.size - 1) * plan.spacing + pieces);
    const auto reduce_share = [&](Context& local, std::size_t begin, std::size_t end) -> Status {
      if (plan.spacing != 1) {
        const std::size_t columns = std::min(end * plan.spacing, used.columns) - begin * plan.spacing;
        return reduce_pieces(local, system, plan, used.slice(begin * plan.spacing, columns), a, begin, end);
      }
      for (std::size_t first = begin; first < end; first += 4 * block) {
        const auto part = used.slice(first, std::min(4 * block, end - first));
        system.reduce(part, static_cast<std::size_t>((a.shape.bits + 63) / 64),
                      [&](std::size_t j) { return a.coefficient(first + j); });
        MODLIFT_TRY(local.spend(8 * plan.primes * part.columns));
      }
      return {};
    };
    MODLIFT_TRY(
        in_shares(context_, a.shape.size, 4 * std::uint64_t{used.columns} * plan.primes, reduce_share));
    return used;
  }

  static Status reduce_pieces(Context& context, const ResidueSystem& system, const Plan& plan,
                              MatrixView<Residue<>> out, const Operand& a, std::size_t begin,
                              std::size_t end) noexcept {
    const auto pieces = static_cast<std::size_t>(pieces_of(a.shape.bits, plan.piece_bits));
    for (std::size_t i = 0; i < plan.primes; ++i) std::ranges::fill(out.row(i), Residue<>{});
    ResidueSystem::Reducer reducer{system, out, std::clamp<std::uint64_t>(a.shape.bits, 1, plan.piece_bits)};
    for (std::size_t i = begin; i < end; ++i) {
      if (i != begin) reducer.skip(plan.spacing - pieces);
      reducer.push(a.coefficient(i), pieces);
      MODLIFT_TRY(context.spend(4 * plan.primes * pieces));
    }
    reducer.flush();
    return {};
  }

  static Status combine(Context& context, const ResidueSystem& system, MatrixView<Limb> out,
                        MatrixView<const Residue<>> residues) noexcept {
    for (std::size_t first = 0; first < out.rows; first += block) {
      const std::size_t count = std::min(block, out.rows - first);
      system.combine({out.data + first * out.stride, count, out.columns, out.stride},
                     residues.slice(first, count));
      MODLIFT_TRY(context.spend(count * (system.size() * system.size() + out.columns)));
    }
    return {};
  }

  /// The limbs of a signed sum that later terms may still change.
  template <std::size_t Width>
  struct Window {
    std::array<Limb, Width + 1> limbs{};

    /// Adds `Width` limbs in two's complement, times 2^`shift`. Needs: shift < 64.
    void add(const Limb* term, std::uint64_t shift) noexcept {
      Limb below = 0;
      Limb carry = 0;
#pragma GCC unroll 5
      for (std::size_t k = 0; k <= Width; ++k) {
        const Limb limb = k < Width ? term[k] : 0 - (below >> 63);
        limbs[k] = add_with_carry(limbs[k], limb << shift | below >> 1 >> (63 - shift), carry);
        below = limb;
      }
    }
    Limb shift_out() noexcept {
      const Limb lowest = limbs[0];
#pragma GCC unroll 4
      for (std::size_t k = 0; k < Width; ++k) limbs[k] = limbs[k + 1];
      limbs[Width] = 0 - (limbs[Width] >> 63);
      return lowest;
    }
  };

  /// Combines the pieces of each coefficient, and adds them up in their places.
  template <std::size_t Width>
  static Status gather(Context& context, const ResidueSystem& system, const Plan plan, MatrixView<Limb> out,
                       MatrixView<const Residue<>> residues) noexcept {
    std::array<Limb, block * Width> pieces;
    std::size_t column = 0;
    for (std::size_t i = 0; i < out.rows; ++i) {
      const Limbs row = out.row(i);
      Window<Width> window;
      std::size_t done = 0;
      std::uint64_t shift = 0;
      for (const std::size_t end = column + plan.spacing; column < end; ++column) {
        if (column % block == 0) {
          const std::size_t count = std::min(block, residues.columns - column);
          MODLIFT_TRY(combine(context, system, {pieces.data(), count, Width}, residues.slice(column, count)));
        }
        window.add(&pieces[column % block * Width], shift);
        for (shift += plan.piece_bits; shift >= 64; shift -= 64) {
          const Limb limb = window.shift_out();
          if (done < row.size()) row[done++] = limb;
        }
      }
      while (done < row.size()) row[done++] = window.shift_out();
    }
    return {};
  }

  Context& context_;
  Buffer<Ntt> transforms_;
  Workspace space_;
};

}  // namespace modlift::detail
