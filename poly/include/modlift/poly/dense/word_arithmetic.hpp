// Products and quotients of dense polynomials modulo a word, in nearly linear time.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/modarith/kernels/workspace.hpp>
#include <modlift/modarith/transforms/convolver.hpp>
#include <modlift/poly/dense/binary_arithmetic.hpp>
#include <modlift/poly/dense/schoolbook.hpp>
#include <optional>
#include <utility>

namespace modlift::detail {

/// Polynomials are arrays of coefficients, lowest first, and a result lies apart from its operands. The
/// object costs nothing to construct, and keeps its twiddles and scratch memory from one call to the next.
class DenseArithmetic {
 public:
  /// By an estimate, long division is faster for a quotient that is shorter than this.
  static constexpr std::size_t short_quotient = 24;

  DenseArithmetic(Context& context, const Montgomery<>& ring) noexcept
      : context_(context), ring_(ring), space_(context), convolver_(context, ring) {}

  [[nodiscard]] Context& context() const noexcept { return context_; }
  [[nodiscard]] const Montgomery<>& ring() const noexcept { return ring_; }
  [[nodiscard]] Workspace& space() noexcept { return space_; }
  [[nodiscard]] Convolver& convolver() noexcept { return convolver_; }

  /// The coefficients of ab from x^first up: the whole product, or its low, middle or high part.
  Status multiply(Residues out, ConstResidues a, ConstResidues b, std::size_t first = 0) noexcept {
    a = a.first(std::min(a.size(), first + out.size()));
    b = b.first(std::min(b.size(), first + out.size()));
    const std::size_t length = a.empty() || b.empty() ? 0 : a.size() + b.size() - 1;
    clear(out);
    if (first >= length || out.empty()) return {};
    out = out.first(std::min(out.size(), length - first));
    drop_unused(a, b.size(), first);
    drop_unused(b, a.size(), first);
    if (a.size() > b.size()) std::swap(a, b);
    if constexpr (!small_code) {
      if (const std::size_t shares = shares_for(out.size(), a.size()); shares > 1)
        return multiply_in_shares(out, a, b, first, shares);
      if (a.size() >= shortest_transformed)
        return ring_.modulus() == 2 ? multiply_packed(out, a, b, first) : multiply_long(out, a, b, first);
    }
    return add_schoolbook(out, a, b, first);
  }

  /// 1/a modulo x^out.size(), by Newton's iteration. Errc::zero_divisor if a(0) is not a unit.
  Status invert_series(Residues out, ConstResidues a) noexcept {
    if (out.empty()) return {};
    const auto inverse = a.empty() ? std::nullopt : invert(a[0]);
    if (!inverse) return Error{Errc::zero_divisor, "the constant term is not a unit"};
    unsigned doublings = 0;
    while ((out.size() - 1) >> doublings >= longest_recurrence) ++doublings;
    std::size_t known = ((out.size() - 1) >> doublings) + 1;
    std::fill_n(out.begin(), known, Residue<>{});
    out[0] = ring_.one();
    divide_series(out.begin(), known, a.begin(), a.size(), *inverse);
    const Workspace::Frame frame{space_};
    const Residues errors = MODLIFT_TRY(space_.take(out.size() / 2));
    while (doublings-- > 0) {
      const Residues next = out.subspan(known, ((out.size() - 1) >> doublings) + 1 - known);
      const Residues error = errors.first(next.size());
      MODLIFT_TRY(multiply(error, out.first(known), a, known));
      MODLIFT_TRY(multiply(next, out.first(known), error));
      scale(ring_, next, ring_.neg(ring_.one()), next);
      known += next.size();
    }
    return {};
  }

  /// The quotient of a power of x by `b` that is as long as `out`.
  Status reciprocal(Residues out, ConstResidues b) noexcept {
    const Workspace::Frame frame{space_};
    const Residues reversed = MODLIFT_TRY(space_.take_copy(b.last(std::min(b.size(), out.size()))));
    std::reverse(reversed.begin(), reversed.end());
    const Status status = invert_series(out, reversed);
    if (!status) return status.error().code == Errc::zero_divisor ? zero_divisor_leads : status.error();
    std::reverse(out.begin(), out.end());
    return {};
  }

  /// The quotient of `a` by `b`, in blocks as long as `inverse`, which is a reciprocal of `b`.
  /// Needs: `out` has a.size() - b.size() + 1 coefficients.
  Status quotient(Residues out, ConstResidues a, ConstResidues b, ConstResidues inverse) noexcept {
    MODLIFT_EXPECTS(out.size() + b.size() == a.size() + 1 && (out.empty() || !inverse.empty()));
    const std::size_t degree = b.size() - 1;
    for (std::size_t high = out.size(); high > 0;) {
      const Workspace::Frame frame{space_};
      const std::size_t count = std::min(high, inverse.size());
      const Residues block = out.subspan(high - count, count);
      ConstResidues top = a.subspan(degree + high - count, count);
      if (high < out.size()) {
        const Residues rest = MODLIFT_TRY(space_.take_copy(top));
        const Residues known = block.first(std::min(count, degree));
        MODLIFT_TRY(multiply(known, out.subspan(high), b, degree - known.size()));
        subtract_pointwise(ring_, rest.last(known.size()), known);
        top = rest;
      }
      MODLIFT_TRY(multiply(block, top, inverse.last(count), count - 1));
      high -= count;
    }
    return {};
  }

  /// The quotients of two polynomials by `b`, which share its reciprocal. Needs: the sizes, as above.
  Status quotients(Residues first_out, ConstResidues first, Residues second_out, ConstResidues second,
                   ConstResidues b) noexcept {
    constexpr std::size_t least_block = 64;
    const std::size_t size = std::max(first_out.size(), second_out.size());
    if (size <= longest_recurrence) {
      const auto inverse = invert(b.back());
      if (!inverse) return zero_divisor_leads;
      for (const auto& [out, a] : {std::pair{first_out, first}, {second_out, second}}) {
        std::copy_n(a.rbegin(), out.size(), out.rbegin());
        divide_series(out.rbegin(), out.size(), b.rbegin(), b.size(), *inverse);
      }
      return {};
    }
    const std::size_t block = std::min((size + 1) / 2, std::max(b.size(), least_block));
    const Workspace::Frame frame{space_};
    const Residues inverse = MODLIFT_TRY(space_.take(block));
    MODLIFT_TRY(reciprocal(inverse, b));
    if (!first_out.empty()) MODLIFT_TRY(quotient(first_out, first, b, inverse));
    return second_out.empty() ? Status{} : quotient(second_out, second, b, inverse);
  }

  Status quotient(Residues out, ConstResidues a, ConstResidues b) noexcept {
    return quotients(out, a, {}, {}, b);
  }

  /// Division in place: the lowest b.size() - 1 coefficients of `a` become the remainder, and the rest the
  /// quotient. Errc::zero_divisor if the last of `b` is not a unit.
  Status divide(Residues a, ConstResidues b) noexcept {
    if (a.size() < b.size()) return {};
    if (small_code || a.size() < b.size() + short_quotient) {
      const auto inverse = invert(b.back());
      return inverse ? long_division(context_, ring_, a, b, *inverse) : zero_divisor_leads;
    }
    const Workspace::Frame frame{space_};
    const Residues high = a.subspan(b.size() - 1);
    const Residues found = MODLIFT_TRY(space_.take(high.size()));
    MODLIFT_TRY(quotient(found, a, b));
    std::copy(found.begin(), found.end(), high.begin());
    return subtract_product(a.first(b.size() - 1), high, b);
  }

  /// out -= the low coefficients of ab.
  Status subtract_product(Residues out, ConstResidues a, ConstResidues b) noexcept {
    const Workspace::Frame frame{space_};
    const Residues product = MODLIFT_TRY(space_.take(out.size()));
    MODLIFT_TRY(multiply(product, a, b));
    subtract_pointwise(ring_, out, product);
    return {};
  }

  /// The cost of a transform that holds `length` coefficients, in schoolbook products.
  [[nodiscard]] std::uint64_t transform_cost(std::uint64_t length) const noexcept {
    // Measured for a point and layer, at the sizes 64 to 1,024. Several primes add the cost of their digits.
    const std::uint64_t size = Convolver::size_for(length);
    const std::uint64_t primes = convolver_.primes_for(size, size);
    const bool slow_products = ring_.modulus() >= vector_modulus_limit;
    return size * bit_length(size) * (slow_products ? primes - 1 : 2 * primes - 1);
  }

  /// How to cut a long product: transforms of `size`, each of which gives `step` coefficients.
  struct Blocks {
    std::size_t size;
    std::size_t step;
    std::uint64_t cost;
  };

  /// The cheapest cut for `count` coefficients of a product by an operand of `shorter`, where one transform
  /// of `whole` would do. A block takes `ratio` times the transforms of that operand.
  [[nodiscard]] Blocks cut(std::size_t shorter, std::size_t count, std::size_t whole,
                           unsigned ratio) const noexcept {
    Blocks best{whole, count, (1 + ratio) * transform_cost(whole)};
    for (auto size = static_cast<std::size_t>(Convolver::size_for(shorter + 1)); size < whole; size *= 2) {
      const std::size_t step = size - shorter + 1;
      const std::uint64_t cost =
          saturating_product(1 + ratio * ((count - 1) / step + std::uint64_t{1}), transform_cost(size));
      if (cost < best.cost) best = {size, step, cost};
    }
    return best;
  }

  /// The part of `b` that coefficients `first` to `end` - 1 of its product with `shorter` ones depend on. It
  /// makes `first` relative to that part.
  static ConstResidues window(ConstResidues b, std::size_t shorter, std::size_t& first,
                              std::size_t end) noexcept {
    b = b.first(std::min(b.size(), end));
    drop_unused(b, shorter, first);
    return b;
  }

 private:
  static constexpr std::size_t shortest_transformed = 32;
  static constexpr std::size_t longest_recurrence = 24;  // Measured: beyond, products by kernel are faster.

  [[nodiscard]] std::optional<Residue<>> invert(Residue<> a) const noexcept {
    return a == ring_.one() ? a : ring_.inverse(a);
  }

  MODLIFT_DETAIL_VANISHES void clear(Residues out) const noexcept {
    spread_pass(context_, out.size(), [out](std::size_t begin, std::size_t end) {
      std::fill(out.data() + begin, out.data() + end, Residue<>{});
    });
  }

  /// Into how many shares to cut `count` coefficients of a product by a far `shorter` operand. Any other has
  /// threads within its transforms.
  [[nodiscard]] std::size_t shares_for(std::size_t count, std::size_t shorter) const noexcept {
    constexpr std::size_t least_ratio = 8;  // A share transforms the shorter operand again.
    const std::size_t workers =
        workers_for(context_, std::uint64_t{count} * std::min<std::size_t>(shorter, 8) / 2);
    return workers == 1 ? 1 : std::min<std::size_t>(count / shorter / least_ratio / workers, 4) * workers;
  }

  Status multiply_in_shares(Residues out, ConstResidues a, ConstResidues b, std::size_t first,
                            std::size_t shares) noexcept {
    return parallel(context_, shares, least_parallel_work, [&](Context& local, std::size_t i) {
      const std::size_t begin = share_start(out.size(), shares, i);
      const Residues share = out.subspan(begin, share_start(out.size(), shares, i + 1) - begin);
      return DenseArithmetic{local, ring_}.multiply(share, a, b, first + begin);
    });
  }

  /// Divides `count` coefficients of a series by `b`, one after another, with one reduction for each.
  template <class Out, class In>
  void divide_series(Out out, std::size_t count, In b, std::size_t b_size, Residue<> inverse) const noexcept {
    const auto reach = static_cast<std::ptrdiff_t>(b_size - 1);
    for (std::ptrdiff_t i = 0; i < static_cast<std::ptrdiff_t>(count); ++i) {
      TripleWord older;
      for (std::ptrdiff_t j = std::min(i, reach); j > 1; --j) older.add_product(b[j].raw(), out[i - j].raw());
      Residue<> rest = out[i];
      if (i > 1) rest = ring_.sub(rest, Residue<>::from_raw(constants_of(ring_).reduce(older)));
      if (i > 0 && reach > 0) rest = ring_.sub(rest, ring_.mul(out[i - 1], b[1]));
      out[i] = inverse == ring_.one() ? rest : ring_.mul(rest, inverse);
    }
  }

  static void drop_unused(ConstResidues& a, std::size_t other_size, std::size_t& first) noexcept {
    const std::size_t unused = first + 1 - std::min(first + 1, other_size);
    a = a.subspan(std::min(a.size(), unused));
    first -= unused;
  }

  /// How many pairs of coefficients contribute to the product below x^end.
  static std::uint64_t pairs_below(std::uint64_t end, std::uint64_t a_size, std::uint64_t b_size) noexcept {
    const auto triangle = [end](std::uint64_t start) {
      return start < end ? (end - start) * (end - start + 1) / 2 : 0;
    };
    return triangle(0) - triangle(a_size) - triangle(b_size) + triangle(a_size + b_size);
  }

  Status add_schoolbook(Residues out, ConstResidues a, ConstResidues b, std::size_t first) noexcept {
    constexpr std::size_t run = small_code ? 64 : 4096;
    for (std::size_t i = 0; i < out.size(); i += run) {
      const Residues part = out.subspan(i, std::min(run, out.size() - i));
      add_convolution(ring_, part, a, b, first + i);
      MODLIFT_TRY(context_.spend(std::uint64_t{part.size()} * a.size()));
    }
    return {};
  }

  Status multiply_packed(Residues out, ConstResidues a, ConstResidues b, std::size_t first) noexcept {
    BinaryArithmetic binary{context_, ring_.kernel()};
    const auto x = MODLIFT_TRY(binary.pack(a));
    const auto y = MODLIFT_TRY(binary.pack(b));
    BinaryArithmetic::unpack(out, MODLIFT_TRY(binary.multiply(x, y)), first);
    return {};
  }

  /// Needs: `out` is zero, `a` is the shorter, and every coefficient of both contributes.
  Status multiply_long(Residues out, ConstResidues a, ConstResidues b, std::size_t first) noexcept {
    const std::size_t length = a.size() + b.size() - 1;
    const std::size_t end = first + out.size();
    const Blocks blocks = cut(a.size(), out.size(), std::max(end, length - first), 2);
    // A product that just passes a power of two wraps around it, and its top is found apart.
    const auto half = static_cast<std::size_t>(Convolver::size_for(length) / 2);
    const bool may_wrap = out.size() == length && half >= Ntt::least_size && length - half <= half / 4;
    const std::uint64_t wrap_cost =
        may_wrap ? 3 * transform_cost(half) + 3 * transform_cost(2 * (length - half)) : UINT64_MAX;
    const std::uint64_t pairs = pairs_below(end, a.size(), b.size()) - pairs_below(first, a.size(), b.size());
    if (pairs <= std::min(blocks.cost, wrap_cost)) return add_schoolbook(out, a, b, first);
    if (blocks.cost <= wrap_cost) return multiply_blocks(out, a, b, first, blocks);
    MODLIFT_TRY(multiply_cyclic(out.first(half), a, b));
    MODLIFT_TRY(multiply(out.subspan(half), a, b, half));
    subtract_pointwise(ring_, out, out.subspan(half));
    return {};
  }

  Status multiply_cyclic(Residues out, ConstResidues a, ConstResidues b) noexcept {
    const Workspace::Frame frame{space_};
    const Convolver::Plan plan = MODLIFT_TRY(convolver_.plan(out.size(), a.size()));
    const Residues kept = MODLIFT_TRY(convolver_.spectrum_of(space_, plan, a));
    return multiply_spectrum(plan, out, a, kept, b, 0);
  }

  Status multiply_blocks(Residues out, ConstResidues a, ConstResidues b, std::size_t first,
                         const Blocks& blocks) noexcept {
    const Workspace::Frame frame{space_};
    const Convolver::Plan plan = MODLIFT_TRY(convolver_.plan(blocks.size, a.size()));
    const Residues kept = MODLIFT_TRY(convolver_.spectrum_of(space_, plan, a));
    for (std::size_t i = 0; i < out.size(); i += blocks.step) {
      const Residues part = out.subspan(i, std::min(blocks.step, out.size() - i));
      std::size_t from = first + i;
      const ConstResidues used = window(b, a.size(), from, from + part.size());
      MODLIFT_TRY(multiply_spectrum(plan, part, a, kept, used, from));
    }
    return {};
  }

  /// Part of the cyclic product of `a`, whose spectrum is `kept`, and `b`.
  Status multiply_spectrum(const Convolver::Plan& plan, Residues out, ConstResidues a, ConstResidues kept,
                           ConstResidues b, std::size_t first) noexcept {
    const Workspace::Frame frame{space_};
    const Residues product = MODLIFT_TRY(space_.take(plan.words()));
    const bool square = a.data() == b.data() && a.size() == b.size();
    if (!square) MODLIFT_TRY(convolver_.forward(plan, product, b));
    convolver_.multiply(plan, product, kept, square ? kept : product);
    return convolver_.inverse(plan, out, product, first);
  }

  Context& context_;
  Montgomery<> ring_;
  Workspace space_;
  Convolver convolver_;
};

}  // namespace modlift::detail
