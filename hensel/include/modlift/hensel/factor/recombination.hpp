// From the irreducible factors modulo p of a square-free polynomial to its irreducible factors over Z.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/hensel/factor/derivative_bounds.hpp>
#include <modlift/hensel/factor/knapsack.hpp>
#include <modlift/hensel/factor/subset_sums.hpp>
#include <modlift/hensel/tree/univariate_lift.hpp>
#include <numeric>
#include <optional>
#include <span>
#include <utility>

namespace modlift::detail {

/// A primitive polynomial with monic factors modulo p^`precision`, such that each true factor is made of
/// whole ones.
template <class Int>
struct PartlyFactored {
  IntegerPoly<Int> f;
  std::uint64_t precision;
  Buffer<LimbArray> factors;
};

/// The modular factors are kept in classes, such that each true factor is made of whole classes. So a class
/// that is a true factor is irreducible. The classes start as single factors, and the knapsack merges them.
///
/// That needs far less precision than Mignotte's bound, so the lift goes there in steps, and seldom arrives.
/// Once it has, no factor is missed, so a union of classes of which no smaller one is a factor is
/// irreducible.
template <class Int>
class Recombination {
 public:
  /// `degrees` marks those that a factor can have. Needs: f(0) is not zero, and there are several factors.
  Recombination(Context& context, const PartlyFactored<Int>& start, const PrimeField& field,
                std::span<const bool> degrees, Buffer<IntegerPoly<Int>>& found,
                Buffer<PartlyFactored<Int>>& pending) noexcept
      : context_(context),
        start_(start),
        f_(start.f),
        field_(field),
        degrees_(degrees),
        found_(found),
        pending_(pending),
        lift_(context, f_, field, Lifting::quadratic),
        rest_(context, {}),
        members_(context),
        classes_(context) {}

  /// Appends irreducible factors to `found`, and smaller problems to `pending`. At some precision the
  /// knapsack tells all sets apart from true factors, and the size limit ends the loop if nothing else does.
  Status run() {
    const PhaseScope phase{context_, Phase::recombination};
    MODLIFT_TRY(plant());
    MODLIFT_TRY(lift_to(first_precision()));
    bool is_done = MODLIFT_TRY(search()) || MODLIFT_TRY(search_small_sets());
    while (!is_done && !MODLIFT_TRY(solve_knapsack())) {
      if (!is_complete() && has_shrunk()) return regroup();
      const std::uint64_t reached = ring_->exponent();
      MODLIFT_TRY(lift_to(is_complete() ? 2 * reached : next_precision(reached, full_precision_)));
      is_done = MODLIFT_TRY(search());
    }
    return found_.push_back(std::move(rest_));
  }

 private:
  /// Up to this many classes, trying every union is quicker than more lattice reduction.
  static constexpr std::size_t few_classes = 8;
  static constexpr std::uint64_t least_accuracy = 48;
  static constexpr std::uint64_t accuracy_for_each_factor = 3;
  static constexpr std::size_t first_columns = 4;
  static constexpr std::size_t idle_columns = 32;  // So many cost far less than a step of the lift.
  static constexpr std::size_t key_columns = 6;    // Fewer than the degree, unless there are few classes.
  static constexpr std::size_t taken = SIZE_MAX;   // The class of the members of factors that were found.

  Status plant() {
    rest_ = MODLIFT_TRY(clone(context_, f_));
    derivative_bits_ = MODLIFT_TRY(derivative_bits(context_, f_));
    const std::uint64_t widest = *std::max_element(derivative_bits_.begin(), derivative_bits_.end());
    full_precision_ = precision_for_bits(
        field_.order(),
        std::max(factor_coefficient_bits(f_, f_.degree() / 2) + spare_modulus_bits, widest + least_accuracy));
    ring_ = MODLIFT_TRY(PrimePowerRing::create(context_, field_, start_.precision));
    for (const LimbArray& factor : start_.factors) MODLIFT_TRY(lift_.tree().add_factor(arithmetic(), factor));
    MODLIFT_TRY(members_.resize(start_.factors.size()));
    MODLIFT_TRY(classes_.resize(members_.size()));
    std::iota(members_.begin(), members_.end(), std::size_t{0});
    drop_taken();
    return lift_.tree().build(arithmetic());
  }

  /// The least on the way to the full one at which a few columns hold enough bits for the knapsack.
  [[nodiscard]] std::uint64_t first_precision() const noexcept {
    const std::uint64_t bits = bits_of_keys() + least_accuracy + accuracy_for_each_factor * members_.size();
    const std::uint64_t wanted = precision_for_bits(field_.order(), bits);
    return wanted >= full_precision_
               ? full_precision_
               : next_precision(std::max<std::uint64_t>(wanted - 1, 1), full_precision_);
  }

  [[nodiscard]] bool is_complete() const noexcept { return ring_->exponent() >= full_precision_; }

  [[nodiscard]] std::uint64_t bits_of_keys() const noexcept {
    return *std::max_element(derivative_bits_.begin(),
                             derivative_bits_.begin() + std::min(key_columns, derivative_bits_.size()));
  }

  /// For coefficients of so many bits, a true factor's fractions add up to within 2^-accuracy of a whole
  /// number.
  [[nodiscard]] std::uint64_t accuracy(std::uint64_t bits) const noexcept {
    return std::max(limb_bits(ring_->modulus()) - 1, bits) - bits;
  }

  [[nodiscard]] PowerArithmetic arithmetic() noexcept { return {lift_.tree().convolver(), *ring_}; }

  Status lift_to(std::uint64_t precision) {
    ring_ = MODLIFT_TRY(lift_.lift_to(precision));
    factors_ = MODLIFT_TRY(allocate<LimbArray>(context_, lift_.tree().factors()));
    for (std::size_t i = 0; i < factors_.size(); ++i) {
      factors_[i] = MODLIFT_TRY(arithmetic().from_naturals(lift_.tree().factor(i)));
    }
    return {};
  }

  Result<Buffer<std::size_t>> classes_left() const {
    Buffer<std::size_t> left{context_};
    for (std::size_t c = 0; c < classes_.size(); ++c) {
      if (std::find(classes_.begin(), classes_.end(), c) != classes_.end()) MODLIFT_TRY(left.push_back(c));
    }
    return left;
  }

  /// Takes out the true factors among single classes or, if there are few, among all their unions. Returns
  /// whether what is left is known to be irreducible.
  Result<bool> search() {
    auto left = MODLIFT_TRY(classes_left());
    for (std::size_t before = 0; before != left.size();) {
      before = left.size();
      for (std::size_t place = left.size(); place-- > 0;) {
        if (!MODLIFT_TRY(try_factor([&](std::size_t i) { return classes_[i] == left[place]; }))) continue;
        left[place] = left.back();
        left.pop_back();
      }
    }
    class_count_ = left.size();
    if (left.size() > few_classes || !is_complete()) return left.size() == 1;
    // A subset comes before the sets that hold it. A factor of over half the degree has a cofactor below it.
    for (std::uint32_t set = 1; set + 1 < 1U << left.size(); ++set) {
      const auto in_set = [&](std::size_t i) {
        const auto place =
            static_cast<std::size_t>(std::find(left.begin(), left.end(), classes_[i]) - left.begin());
        return (set >> place & 1) != 0;
      };
      if (!MODLIFT_TRY(try_factor(in_set))) continue;
      std::size_t kept = 0;
      for (std::size_t place = 0; place < left.size(); ++place) {
        if ((set >> place & 1) == 0) left[kept++] = left[place];
      }
      left.truncate(kept);
      set = 0;
    }
    return true;
  }

  /// Leaves each member that is not part of a found factor in a class of its own.
  void drop_taken() noexcept {
    std::size_t kept = 0;
    for (std::size_t i = 0; i < members_.size(); ++i) {
      if (classes_[i] != taken) members_[kept++] = members_[i];
    }
    members_.truncate(kept);
    classes_.truncate(kept);
    std::iota(classes_.begin(), classes_.end(), std::size_t{0});
  }

  /// Tries the sets of two members, then of three, and so on, which spares the knapsack the factors of low
  /// degree. It gives up if the keys let many wrong sets through. Returns as `search` does.
  Result<bool> search_small_sets() {
    if (class_count_ <= few_classes) return false;
    // The weights add up to less than 2^6, and each fraction is also cut short to a word.
    const std::uint64_t tolerance = std::uint64_t{1}
                                    << (64 + 7 - std::min<std::uint64_t>(accuracy(bits_of_keys()), 60));
    std::size_t misses = 0;
    const auto try_set = [&](std::span<const std::size_t> set) -> Result<bool> {
      if (std::any_of(set.begin(), set.end(), [&](std::size_t i) { return classes_[i] == taken; }))
        return true;
      const auto in_set = [&](std::size_t i) { return std::find(set.begin(), set.end(), i) != set.end(); };
      return MODLIFT_TRY(try_factor(in_set)) || ++misses < members_.size();
    };
    const auto all_keys = MODLIFT_TRY(weighted_keys());
    for (std::size_t size = 2; size <= largest_searched_set; ++size) {
      drop_taken();
      auto keys = MODLIFT_TRY(allocate<std::uint64_t>(context_, members_.size()));
      for (std::size_t i = 0; i < keys.size(); ++i) keys[i] = all_keys[members_[i]];
      if (!MODLIFT_TRY(for_small_sums(context_, keys.span(), size, tolerance, try_set))) break;
    }
    drop_taken();
    return search();
  }

  /// For each modular factor, a combination of its first fractions. A true factor's keys add up to nearly 0.
  Result<Buffer<std::uint64_t>> weighted_keys() {
    const auto top = MODLIFT_TRY(arithmetic().from_integers(f_.coefficients().last(key_columns + 1)));
    auto keys = MODLIFT_TRY(allocate<std::uint64_t>(context_, factors_.size()));
    for (std::size_t i = 0; i < keys.size(); ++i) {
      const auto fractions = MODLIFT_TRY(derivative_fractions(arithmetic(), top, factors_[i], key_columns));
      for (std::size_t j = 0; j < key_columns; ++j) keys[i] += (2 * j + 1) * fractions[j].back();
    }
    return keys;
  }

  /// Takes out the product of the chosen members, if it is a true factor of at most half the degree left.
  Result<bool> try_factor(FunctionRef<bool(std::size_t)> chosen) {
    Buffer<std::size_t> parts{context_};
    std::size_t degree = 0;
    MODLIFT_TRY(context_.spend(8 * std::uint64_t{members_.size()}));
    for (std::size_t i = 0; i < members_.size(); ++i) {
      if (!chosen(i)) continue;
      MODLIFT_TRY(parts.push_back(i));
      degree += factors_[members_[i]].size() - 1;
    }
    if (2 * degree > rest_.degree() || !degrees_[degree]) return false;
    const std::uint64_t most_bits =
        std::min(factor_coefficient_bits(f_, degree), limb_bits(ring_->modulus()) - spare_modulus_bits);
    if (!MODLIFT_TRY(ends_are_small(parts.span(), most_bits))) return false;
    const auto product = MODLIFT_TRY(product_of(parts.span()));
    auto factor = MODLIFT_TRY(take_true_factor(context_, *ring_, product, most_bits, rest_));
    if (!factor) return false;
    const bool is_one_class = std::all_of(parts.begin(), parts.end(),
                                          [&](std::size_t i) { return classes_[i] == classes_[parts[0]]; });
    if (is_one_class || is_complete()) {
      MODLIFT_TRY(found_.push_back(std::move(*factor)));
    } else {
      MODLIFT_TRY(pending_.push_back({std::move(*factor), ring_->exponent(), Buffer<LimbArray>{context_}}));
      for (const std::size_t& i : parts)
        MODLIFT_TRY(pending_.back().factors.push_back(MODLIFT_TRY(product_of({&i, 1}))));
    }
    for (const std::size_t i : parts) classes_[i] = taken;
    return true;
  }

  /// Tests the constant term and the one after the leading term, which need no product of polynomials.
  Result<bool> ends_are_small(std::span<const std::size_t> parts, std::uint64_t most_bits) {
    auto ends = MODLIFT_TRY(ring_->residues(context_, 3));
    copy_limbs(ends[0], ring_->one());
    for (const std::size_t i : parts) {
      const LimbArray& factor = factors_[members_[i]];
      ring_->mul(ends[0], ends[0], factor[0]);
      ring_->add(ends[1], ends[1], factor[factor.size() - 2]);
      MODLIFT_TRY(context_.spend(product_work(ring_->width())));
    }
    ring_->from(ends[2], rest_.coefficients().back());
    return MODLIFT_TRY(symmetric_multiple<Int>(context_, *ring_, LimbRange{ends}.low(2), ends[2], most_bits))
        .has_value();
  }

  /// Multiplies in pairs, so that the operands are of like size.
  Result<LimbArray> product_of(std::span<const std::size_t> parts) {
    auto queue = MODLIFT_TRY(allocate<LimbArray>(context_, 2 * std::uint64_t{parts.size()} - 1));
    for (std::size_t i = 0; i < queue.size(); ++i) {
      const std::size_t pair = 2 * (i - parts.size());
      queue[i] =
          MODLIFT_TRY(i < parts.size() ? arithmetic().scaled(factors_[members_[parts[i]]], ring_->one())
                                       : arithmetic().multiply(std::exchange(queue[pair], {}),
                                                               std::exchange(queue[pair + 1], {})));
    }
    return std::move(queue.back());
  }

  /// Whether the rest of the lift would be much shorter with a factor for each class that is left.
  [[nodiscard]] bool has_shrunk() const noexcept {
    return 2 * class_count_ <= factors_.size() || 3 * rest_.degree() <= 2 * f_.degree();
  }

  Status regroup() {
    Buffer<LimbArray> products{context_};
    for (const std::size_t c : MODLIFT_TRY(classes_left())) {
      Buffer<std::size_t> parts{context_};
      for (std::size_t i = 0; i < classes_.size(); ++i) {
        if (classes_[i] == c) MODLIFT_TRY(parts.push_back(i));
      }
      MODLIFT_TRY(products.push_back(MODLIFT_TRY(product_of(parts.span()))));
    }
    return pending_.push_back({std::move(rest_), ring_->exponent(), std::move(products)});
  }

  /// Goes through ever more coefficients. Short of the full precision, it stops once they change nothing.
  /// Returns whether the factorisation is complete.
  Result<bool> solve_knapsack() {
    if (!knapsack_) {
      drop_taken();
      knapsack_ = MODLIFT_TRY(make_box<Knapsack>(context_, context_, members_.size()));
      MODLIFT_TRY(knapsack_->start());
      tried_classes_ = members_.size();
    }
    for (std::size_t first = 0; first < derivative_bits_.size() && is_usable(first);) {
      const std::size_t before = knapsack_->dimension();
      const std::size_t end = std::min(std::max(2 * first, first_columns), derivative_bits_.size());
      if (MODLIFT_TRY(feed_columns(*knapsack_, std::exchange(first, end), end))) return true;
      if (!is_complete() && knapsack_->dimension() == before && (end >= idle_columns || has_shrunk())) break;
    }
    return false;
  }

  [[nodiscard]] bool is_usable(std::size_t column) const noexcept {
    return accuracy(derivative_bits_[column]) >= least_accuracy / 2;
  }

  /// Returns whether the factorisation is complete.
  Result<bool> feed_columns(Knapsack& knapsack, std::size_t first, std::size_t end) {
    const auto top = MODLIFT_TRY(arithmetic().from_integers(f_.coefficients().last(end + 1)));
    auto fractions = MODLIFT_TRY(allocate<LimbArray>(context_, members_.size()));
    auto column = MODLIFT_TRY(allocate<ConstLimbs>(context_, members_.size()));
    for (std::size_t i = 0; i < members_.size(); ++i) {
      fractions[i] = MODLIFT_TRY(derivative_fractions(arithmetic(), top, factors_[members_[i]], end));
    }
    for (std::size_t j = first; j < end && is_usable(j); ++j) {
      for (std::size_t i = 0; i < members_.size(); ++i) column[i] = fractions[i][j];
      MODLIFT_TRY(knapsack.open(column.span(), accuracy(derivative_bits_[j])));
      while (knapsack.has_bits_left()) {
        MODLIFT_TRY(knapsack.feed());
        if (MODLIFT_TRY(search_new_classes(knapsack))) return true;
      }
    }
    return false;
  }

  Result<bool> search_new_classes(Knapsack& knapsack) {
    if (knapsack.dimension() >= tried_classes_) return false;
    auto merged = MODLIFT_TRY(allocate<std::size_t>(context_, members_.size()));
    const std::size_t count = MODLIFT_TRY(knapsack.classify(merged.span()));
    if (count == tried_classes_) return false;
    tried_classes_ = count;
    for (std::size_t i = 0; i < members_.size(); ++i) {
      if (classes_[i] != taken) classes_[i] = merged[i];
    }
    return search();
  }

  Context& context_;
  const PartlyFactored<Int>& start_;
  const IntegerPoly<Int>& f_;
  PrimeField field_;
  std::span<const bool> degrees_;
  Buffer<IntegerPoly<Int>>& found_;
  Buffer<PartlyFactored<Int>>& pending_;
  UnivariateLift<Int> lift_;
  Box<Knapsack> knapsack_;
  Buffer<std::uint64_t> derivative_bits_;
  std::uint64_t full_precision_ = 0;  // At which every factor of up to half the degree shows.
  std::optional<PrimePowerRing> ring_;
  Buffer<LimbArray> factors_;    // Residues in `ring_`.
  IntegerPoly<Int> rest_;        // f without the factors that were found.
  Buffer<std::size_t> members_;  // The modular factors that take part.
  Buffer<std::size_t> classes_;  // One for each member.
  std::size_t class_count_ = 0;  // Of those that are left, as of the last search.
  std::size_t tried_classes_ = 0;
};

}  // namespace modlift::detail
