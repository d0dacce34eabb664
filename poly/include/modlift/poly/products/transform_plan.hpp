// Whether a product repays the transform, and with which variables inside it.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <modlift/modarith/integers/residue_system.hpp>
#include <modlift/modarith/transforms/convolver.hpp>
#include <modlift/poly/terms/monomial_box.hpp>
#include <optional>
#include <span>

namespace modlift::detail {

/// Terms that agree in the first few variables, the prefix, form a chunk. This is how many chunks a list of
/// monomials has, for each length of prefix up to `longest`.
class ChunkCounts {
 public:
  static constexpr std::size_t longest = 64;

  ChunkCounts(Context& context, const Monomials& monomials) noexcept {
    const Layout layout = monomials.layout;
    const std::size_t last = std::min<std::size_t>(layout.variables, longest) + 1;
    const std::uint32_t over_bits = (1U << 16) / layout.bits + 1;
    std::fill_n(counts_.begin(), last + 1, 0);
    counts_[0] = 1;
    const auto count = [&](Context& local, std::size_t begin, std::size_t end) {
      decltype(counts_) own;
      std::fill_n(own.begin(), last + 1, 0);
      for (std::size_t i = std::max<std::size_t>(begin, 1); i < end; ++i) {
        std::size_t word = 0;
        while (word + 1 < layout.words && monomials[i][word] == monomials[i - 1][word]) ++word;
        const std::uint32_t bit = bit_length((monomials[i][word] ^ monomials[i - 1][word]) >> 1);
        ++own[std::min<std::size_t>(last, (word + 1) * layout.per_word - (bit * over_bits >> 16))];
      }
      Branches::exclusively(local, [&] {
        for (std::size_t v = 0; v <= last; ++v) counts_[v] += own[v];
      });
      return Status{};
    };
    static_cast<void>(in_shares(context, monomials.size, 4 * std::uint64_t{monomials.size}, count));
    for (std::size_t v = 1; v < last; ++v) counts_[v] += counts_[v - 1];
  }

  std::uint64_t operator[](std::size_t prefix_length) const noexcept { return counts_[prefix_length]; }

 private:
  std::array<std::size_t, longest + 2> counts_;
};

/// The variables from `first_inner` on become one, by Kronecker's substitution, and each chunk in the outer
/// ones is transformed on its own. That keeps out most of the empty box around a polynomial of bounded total
/// degree. A coefficient that is too wide for the primes is cut into digits, which are one more inner
/// variable.
struct TransformPlan {
  std::size_t first_inner = 0;
  std::size_t primes = 0;
  std::size_t digit_limbs = 0;
  std::array<std::size_t, 2> digits{};  ///< Of each operand.
  std::uint64_t cells = 0;              ///< Of one chunk of the product.
  double cost = 0;

  /// The digits of a coefficient of the product.
  [[nodiscard]] std::size_t stride() const noexcept { return digits[0] + digits[1] - 1; }
};

/// What the plan needs to know of an operand.
struct OperandOutline {
  OperandOutline(Context& context, const Monomials& monomials, std::uint64_t widest) noexcept
      : chunks(context, monomials),
        terms(monomials.size),
        bits(widest),
        tapers(std::popcount(monomials.layout.at_least(0, *monomials[0]) ^ monomials.layout.guards) <= 1) {}
  ChunkCounts chunks;
  std::uint64_t terms;
  std::uint64_t bits;
  bool tapers;  ///< Whether its highest monomial is a power of one variable.
};

/// What the cost depends on in the product.
struct ProductOutline {
  std::uint64_t chunks;
  double share;  ///< Of the full transform, for the mean chunk.
};

class TransformPlanner {
 public:
  /// `extents` are the product's degrees, less its lowest exponents. For residues, `ring` is theirs.
  TransformPlanner(const Context& context, std::span<const Exponent> extents, const OperandOutline& a,
                   const OperandOutline& b, const Montgomery<>* ring) noexcept
      : extents_(extents), a_(a), b_(b), ring_(ring), slowness_(slowness_of(resolve(context.kernel))) {}

  /// A bound below which no plan's cost lies.
  static constexpr double least_cost = 2500;

  /// The cheapest plan, if there is one that costs less than `budget`.
  [[nodiscard]] std::optional<TransformPlan> cheapest(double budget) const noexcept {
    std::optional<TransformPlan> best;
    if (extents_.size() > ChunkCounts::longest || box_size(extents_) >> 62 != 0) return best;
    const std::uint64_t limbs = (std::max(a_.bits, b_.bits) + 63) / 64;
    for (auto digit_limbs = static_cast<std::size_t>(std::min(limbs, most_digit_limbs)); digit_limbs > 0;
         --digit_limbs) {
      const TransformPlan digits = with_digits(digit_limbs);
      // Narrower digits are better if they are no more.
      const auto serves = [&](std::size_t k, std::uint64_t bits) {
        return 64 * (digit_limbs - 1) * std::uint64_t{digits.digits[k]} >= bits;
      };
      if (digits.primes > ResidueSystem::most_primes || (serves(0, a_.bits) && serves(1, b_.bits))) continue;
      const bool may_win = conversion_cost(digits, static_cast<double>(a_.terms + b_.terms - 1)) <
                           (best ? best->cost : budget);
      for (std::size_t first = 0; may_win && first <= extents_.size(); ++first) {
        if (first != 0 && extents_[first - 1] == 0) continue;
        const std::optional<TransformPlan> plan = with_inner(digits, first);
        if (plan && plan->cost < (best ? best->cost : budget)) best = plan;
      }
      if (digits.stride() == 1) break;  // Cutting whole coefficients would double the points.
    }
    return best;
  }

  /// The first half of a plan. A cell of the product is a sum of at most one product for each cell of the
  /// shorter operand.
  [[nodiscard]] TransformPlan with_digits(std::size_t limbs) const noexcept {
    TransformPlan plan;
    plan.digit_limbs = limbs;
    const std::uint64_t digit_bits = 64 * std::uint64_t{limbs};
    plan.digits = {static_cast<std::size_t>((a_.bits + digit_bits - 1) / digit_bits),
                   static_cast<std::size_t>((b_.bits + digit_bits - 1) / digit_bits)};
    const std::uint64_t products = std::min(a_.terms, b_.terms) * std::min(plan.digits[0], plan.digits[1]);
    plan.primes = static_cast<std::size_t>(ResidueSystem::primes_for(
        std::min(a_.bits, digit_bits) + std::min(b_.bits, digit_bits) + bit_length(products - 1)));
    return plan;
  }

  /// The second half, unless it would be too large.
  [[nodiscard]] std::optional<TransformPlan> with_inner(TransformPlan plan,
                                                        std::size_t first_inner) const noexcept {
    plan.first_inner = first_inner;
    plan.cells = saturating_product(box_size(extents_.subspan(first_inner)), plan.stride());
    if (plan.cells > most_cells || pairs(plan) > most_pairs) return std::nullopt;
    if (ring_ != nullptr && is_direct(*ring_, plan)) plan.primes = 1;
    plan.cost = cost(plan, {likely_chunks(first_inner), likely_share(first_inner)});
    return plan;
  }

  /// Whether the residues can be transformed modulo their own prime.
  static bool is_direct(const Montgomery<>& ring, const TransformPlan& plan) noexcept {
    return tabled_generator(ring.modulus()) != 0 &&
           Convolver::size_for(plan.cells) <= Ntt::largest_size(ring);
  }

  [[nodiscard]] double cost(const TransformPlan& plan, const ProductOutline& product) const noexcept {
    constexpr double point_in_layer = 0.085;
    constexpr double point_of_pair = 0.055;
    constexpr double listed_pair = 18;

    constexpr double cached_words = 1U << 19;
    constexpr double fresh_word =
        2;  // Beyond the cache, it comes from memory, and mostly in a page that is new.
    const auto primes = static_cast<double>(plan.primes);
    const auto chunks = static_cast<double>(product.chunks);
    const auto pair_count = static_cast<double>(pairs(plan));
    const std::uint64_t size = Convolver::size_for(plan.cells);
    const double whole = static_cast<double>(plan.cells);
    const double points = pair_count == 1
                              ? std::min(static_cast<double>(size), 1.4 * whole)
                              : std::max(static_cast<double>(size) * product.share, double{Ntt::least_size});
    const double cells = std::min(whole, points) * chunks;
    const auto inputs = static_cast<double>(a_.chunks[plan.first_inner] + b_.chunks[plan.first_inner]);
    double each_prime = (inputs + chunks) * (points * (bit_length(size) + 3) * point_in_layer + 30) +
                        pair_count * (points * point_of_pair + 2);
    if (pair_count == 1)
      each_prime = std::min(each_prime, cells * (0.5 + cells / 80));  // It may be by the schoolbook.
    const double words = cells * primes + (pair_count == 1 ? 2 : 1.5 * inputs) * points;
    return conversion_cost(plan, std::min(cells / static_cast<double>(plan.stride()), likely_terms())) +
           primes * (each_prime * slowness_ + cells * 0.5) + pair_count * listed_pair +
           std::max(0.0, words - cached_words) * fresh_word;
  }

 private:
  /// The set-up, and the way to the residues and back for a product of so many terms.
  [[nodiscard]] double conversion_cost(const TransformPlan& plan, double terms) const noexcept {
    constexpr double prime_set_up = 700;
    const auto primes = static_cast<double>(plan.primes);
    const auto digits = static_cast<double>(a_.terms * plan.digits[0] + b_.terms * plan.digits[1]);
    return least_cost - prime_set_up +
           primes *
               (prime_set_up + digits * 2 + terms * static_cast<double>(plan.stride()) * (1 + primes / 3));
  }

  static constexpr std::uint64_t most_digit_limbs = 12;
  static constexpr std::uint64_t most_cells = std::uint64_t{1} << (sizeof(std::size_t) == 8 ? 30 : 24);
  static constexpr std::uint64_t most_pairs = 1U << 21;

  /// Measured on products of 2^16 terms.
  static double slowness_of(Kernel kernel) noexcept {
    return kernel == Kernel::avx512 ? 1 : kernel == Kernel::scalar ? 8 : 3.5;
  }

  [[nodiscard]] std::uint64_t pairs(const TransformPlan& plan) const noexcept {
    return saturating_product(a_.chunks[plan.first_inner], b_.chunks[plan.first_inner]);
  }

  /// The sum of two like convex sets in d dimensions has 2^d times the points of each.
  [[nodiscard]] std::uint64_t likely_chunks(std::size_t length) const noexcept {
    const std::span<const Exponent> outer = extents_.first(length);
    const auto dimensions = outer.size() - static_cast<std::size_t>(std::ranges::count(outer, 0U));
    const std::uint64_t a = a_.chunks[length];
    const std::uint64_t b = b_.chunks[length];
    return std::min({saturating_product(a, b), box_size(outer),
                     saturating_product(a + b, std::uint64_t{1} << dimensions) / 2});
  }
  /// Under a bound on the total degree, the chunks shrink as the outer degrees grow, and the top one is a
  /// single term.
  [[nodiscard]] double likely_share(std::size_t length) const noexcept {
    if (!a_.tapers || !b_.tapers) return 1;
    const std::span<const Exponent> outer = extents_.first(length);
    return std::min(1.0, 1.5 / (1 + static_cast<double>(outer.size()) -
                                static_cast<double>(std::ranges::count(outer, 0U))));
  }
  [[nodiscard]] double likely_terms() const noexcept {
    return static_cast<double>(likely_chunks(extents_.size()));
  }

  std::span<const Exponent> extents_;
  OperandOutline a_;
  OperandOutline b_;
  const Montgomery<>* ring_;
  double slowness_;
};

}  // namespace modlift::detail
