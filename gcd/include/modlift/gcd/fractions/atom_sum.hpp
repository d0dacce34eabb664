// Sums of products of atoms. Only what two terms do not share is multiplied out.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <modlift/gcd/fractions/atom_parcel.hpp>
#include <modlift/gcd/fractions/cancellation.hpp>
#include <modlift/gcd/fractions/expansion.hpp>
#include <modlift/gcd/fractions/flat_sum.hpp>
#include <modlift/gcd/fractions/summation_order.hpp>
#include <modlift/modarith/runtime/distribute.hpp>
#include <span>
#include <utility>

namespace modlift::detail {

template <class Domain>
class AtomSum {
 public:
  using S = ScalarsOf<Domain>;
  using Product = AtomProduct<S>;

  AtomSum(AtomTable<Domain>& table, Expander<Domain>& expand) noexcept
      : table_(table),
        expand_(expand),
        context_(table.context()),
        flat_(table),
        listed_(context_),
        products_(context_),
        pending_(context_),
        left_(context_),
        right_(context_) {}

  /// The sum, which need not be in lowest terms. It uses up the coefficients.
  /// Needs: there is a term, and none is zero.
  Result<Product> operator()(std::span<const ListedTerm<S>> terms) {
    if (suits_halving(terms)) {
      Product first = MODLIFT_TRY((*this)(terms.first(terms.size() / 2)));
      return add(std::move(first), MODLIFT_TRY((*this)(terms.subspan(terms.size() / 2))));
    }
    if (auto flat = MODLIFT_TRY(flat_(terms))) return std::move(*flat);
    products_.clear();
    MODLIFT_TRY(products_.reserve(terms.size()));
    for (const ListedTerm<S>& term : terms) {
      auto powers = MODLIFT_TRY(copy_of(context_, term.powers));
      products_.push_reserved({std::move(*term.coefficient), std::move(powers)});
    }
    return is_light(products_.span()) ? add_in_turn(products_.span()) : add_in_order(products_.span());
  }

  /// Brings a product to lowest terms, apart from its coefficient.
  Status cancel(Product& product) { return cancel_all(table_, product, pending_); }

 private:
  using Range = SummationOrder::Range;
  using TermAt = FunctionRef<Product&(std::size_t)>;

  /// A range of the order's tree.
  struct Branch {
    const SummationOrder& order;
    Range range;
    TermAt term;
    bool borrowed = false;            // Whether the order knows the atoms by their origins.
    std::span<const Range> summed{};  // Ranges within it whose `sums` are known.
    std::span<Product> sums{};
  };

  /// Sums of so few terms, with so few in all their atoms, cost less than the search for common factors.
  static constexpr std::size_t few_terms = 3;
  static constexpr std::size_t light_weight = 40;

  /// Whether the terms are many monomials with a long common denominator, which few of them should be given.
  [[nodiscard]] bool suits_halving(std::span<const ListedTerm<S>> terms) const noexcept {
    if constexpr (IsIntegers<S>) {
      constexpr std::size_t least_terms = 32;
      const auto ratio = [&](std::size_t i) -> auto& { return *terms[i].coefficient; };
      if (terms.size() < least_terms || ShortNumbers<S>::word_multiple(terms.size(), ratio) != 0)
        return false;
      return std::all_of(terms.begin(), terms.end(), [&](const ListedTerm<S>& term) {
        return std::all_of(term.powers.begin(), term.powers.end(),
                           [&](const AtomPower& power) { return table_.is_variable(power.atom); });
      });
    }
    return false;
  }

  [[nodiscard]] bool is_light(std::span<const Product> terms) const noexcept {
    if (terms.size() > few_terms) return false;
    std::uint64_t weight = 0;
    for (const Product& term : terms) {
      for (const auto& [atom, exponent] : term.powers) {
        if (!table_.is_variable(atom))
          weight += std::min(table_.terms(atom), light_weight + 1) * magnitude(exponent);
        if (weight > light_weight) return false;
      }
    }
    return true;
  }

  Result<Product> add_in_turn(std::span<Product> terms) {
    Product sum = std::move(terms[0]);
    for (Product& term : terms.subspan(1)) sum = MODLIFT_TRY(add(std::move(sum), std::move(term)));
    pending_.clear();
    return sum;
  }

  /// How many tasks the terms repay.
  [[nodiscard]] std::size_t tasks_for(std::span<const Product> terms) const noexcept {
    constexpr std::size_t tasks_per_worker = 4;
    constexpr std::size_t least_terms = 4;    // Of a task.
    constexpr std::uint64_t term_work = 512;  // For each term of an atom, which is multiplied in many times.
    if (small_code || terms.size() < 2 * least_terms * context_.workers() || context_.workers() == 1)
      return 1;
    std::uint64_t weight = 0;
    for (const Product& term : terms) {
      for (const AtomPower& power : term.powers)
        weight += table_.is_variable(power.atom) ? 1 : table_.terms(power.atom);
    }
    const std::size_t workers = workers_for(context_, saturating_product(weight, term_work));
    return workers == 1 ? 1 : std::min(terms.size() / least_terms, tasks_per_worker * workers);
  }

  /// Gives each of some ranges, which cover the terms in order, to a task, which packs what `work` makes of
  /// them. If memory runs out, it returns no products. Needs: the terms are up to date.
  Result<Buffer<Product>> delegate(
      std::span<const Range> ranges, TermAt term,
      FunctionRef<Status(AtomSum&, std::span<Product>, Range, AtomParcel<Domain>&)> work) {
    auto products = AtomParcel<Domain>::send(
        table_, ranges.size(), [&](Context& own, std::size_t i, AtomParcel<Domain>& parcel) -> Status {
          AtomTable<Domain> table{own, table_.ring(), table_.method()};
          Expander<Domain> expand{own, table};
          AtomSum sum{table, expand};
          for (std::size_t at = ranges[i].first; at < ranges[i].last; ++at)
            MODLIFT_TRY(sum.products_.push_back(MODLIFT_TRY(table.borrow(table_, term(at)))));
          return work(sum, sum.products_.span(), ranges[i], parcel);
        });
    if (lacks_memory(products) && may_change_course(table_.context())) return Buffer<Product>{};
    for (std::size_t at = 0; products && at < ranges.back().last; ++at)
      AtomParcel<Domain>::retire(table_, term(at));
    return products;
  }

  /// An update can split an atom of an earlier term, which then needs another.
  Status update_all(std::span<Product> terms) {
    for (std::size_t splits = SIZE_MAX; splits != table_.splits();) {
      splits = table_.splits();
      for (Product& term : terms) MODLIFT_TRY(table_.update(term));
    }
    return {};
  }

  /// Brings all the terms over coprime atoms.
  Status align(std::span<Product> terms) {
    for (const Product& term : terms) {
      for (const auto& [atom, exponent] : term.powers) {
        if (exponent < 0 && !table_.is_variable(atom)) MODLIFT_TRY(pending_.push_back(atom));
      }
    }
    MODLIFT_TRY(make_coprime(table_, pending_));
    return update_all(terms);
  }

  /// Brings each term to lowest terms, and all over coprime atoms.
  Status prepare(std::span<Product> terms, std::size_t tasks) {
    if (tasks > 1 && MODLIFT_TRY(prepare_shares(terms, tasks))) return align(terms);
    for (Product& term : terms) {
      if (!table_.are_of_one_sum(term.powers.span())) MODLIFT_TRY(cancel(term));
    }
    return align(terms);
  }

  /// Prepares each share of the terms by itself. Returns whether there was the memory.
  Result<bool> prepare_shares(std::span<Product> terms, std::size_t tasks) {
    MODLIFT_TRY(update_all(terms));
    auto shares = MODLIFT_TRY(allocate<Range>(context_, tasks));
    for (std::size_t i = 0; i < tasks; ++i)
      shares[i] = {share_start(terms.size(), tasks, i), share_start(terms.size(), tasks, i + 1)};
    auto prepared = MODLIFT_TRY(delegate(
        shares.span(), [&](std::size_t i) -> Product& { return terms[i]; },
        [](AtomSum& sum, std::span<Product> share, Range /*range*/, AtomParcel<Domain>& parcel) -> Status {
          MODLIFT_TRY(sum.prepare(share, 1));
          for (Product& term : share) MODLIFT_TRY(parcel.pack(sum.table_, std::move(term)));
          return {};
        }));
    std::ranges::move(prepared, terms.begin());
    return !prepared.empty();
  }

  Result<Product> add_in_order(std::span<Product> terms) {
    const std::size_t tasks = tasks_for(terms);
    MODLIFT_TRY(prepare(terms, tasks));
    SummationOrder order{context_};
    MODLIFT_TRY(order.find(terms.size(), table_.ring().variables().size(),
                           [&](std::size_t i) { return std::as_const(terms[i].powers).span(); }));
    const auto term = [&](std::size_t at) -> Product& { return terms[order.term(at)]; };
    Branch root{order, {0, terms.size()}, term};
    Buffer<Range> ranges;
    Buffer<Product> sums;
    if (tasks > 1) {
      ranges = MODLIFT_TRY(order.branches(tasks));
      sums = MODLIFT_TRY(add_branches(root, ranges.span()));
      root.summed = ranges.span(0, sums.size());
      root.sums = sums.span();
    }
    Product sum = MODLIFT_TRY(add_branch(root));
    table_.note_sum(sum.powers.span());
    return sum;
  }

  /// The sums of some ranges, each from a task; or none, if memory runs out.
  Result<Buffer<Product>> add_branches(const Branch& root, std::span<const Range> ranges) {
    const std::size_t known = table_.size();
    auto sums = MODLIFT_TRY(delegate(
        ranges, root.term,
        [&](AtomSum& sum, std::span<Product> terms, Range range, AtomParcel<Domain>& parcel) -> Status {
          const auto term = [&](std::size_t at) -> Product& { return terms[at - range.first]; };
          return parcel.pack(sum.table_, MODLIFT_TRY(sum.add_branch({root.order, range, term, true})));
        }));
    // A task that cancels a part of an atom splits it for itself alone.
    const auto has_new_divisor = [&](const Product& sum) {
      return std::ranges::any_of(
          sum.powers, [&](const AtomPower& power) { return power.exponent < 0 && power.atom >= known; });
    };
    if (std::ranges::any_of(sums, has_new_divisor)) MODLIFT_TRY(align(sums.span()));
    return sums;
  }

  /// Walks a branch, with a stack of its own.
  Result<Product> add_branch(const Branch& branch) {
    const SummationOrder& order = branch.order;
    struct Step {
      Range range;
      bool parts_done;
    };
    SmallBuffer<Step, 8> steps{context_};
    Buffer<Product> sums{context_};
    MODLIFT_TRY(steps.push_back({branch.range, false}));
    for (std::size_t taken = 0; !steps.empty();) {
      const Range range = steps.back().range;
      if (taken < branch.summed.size() && branch.summed[taken] == range) {
        MODLIFT_TRY(sums.push_back(std::move(branch.sums[taken++])));
      } else if (std::exchange(steps.back().parts_done, true)) {
        Product& sum = sums[sums.size() - 2];
        sum = MODLIFT_TRY(add(std::move(sum), std::move(sums.back())));
        sums.pop_back();
        const auto is_early = [&](std::size_t atom) {
          return !order.holds_poles(range, branch.borrowed ? table_.origin(atom) : atom);
        };
        pending_.truncate(static_cast<std::size_t>(
            std::remove_if(pending_.begin(), pending_.end(), is_early) - pending_.begin()));
        if (!pending_.empty()) MODLIFT_TRY(table_.update(sum));
        MODLIFT_TRY(cancel_atoms(table_, sum, pending_));
      } else if (const std::size_t middle = order.split(range); middle != range.first) {
        MODLIFT_TRY(steps.push_back({{middle, range.last}, false}));
        MODLIFT_TRY(steps.push_back({{range.first, middle}, false}));
        continue;
      } else {
        MODLIFT_TRY(sums.push_back(MODLIFT_TRY(add_alike(branch.term, range))));
      }
      steps.pop_back();
    }

    return std::move(sums[0]);
  }

  /// Needs: the terms differ only in their coefficients and variables.
  Result<Product> add_alike(TermAt term_at, Range range) {
    Product& first = term_at(range.first);
    if (range.last == range.first + 1) return std::move(first);
    const auto atoms = static_cast<std::size_t>(
        std::count_if(first.powers.begin(), first.powers.end(),
                      [&](const AtomPower& power) { return !table_.is_variable(power.atom); }));
    listed_.clear();
    for (std::size_t at = range.first; at < range.last; ++at) {
      Product& term = term_at(at);
      MODLIFT_TRY(listed_.push_back({&term.coefficient, term.powers.span(0, term.powers.size() - atoms)}));
    }
    Product sum = *MODLIFT_TRY(flat_(listed_.span()));
    if (sum.is_zero()) return sum;
    MODLIFT_TRY(sum.powers.append(first.powers.span().last(atoms)));
    MODLIFT_TRY(cancel(sum));
    return sum;
  }

  /// Gives `common` the lower power of each atom, and leaves the rest of each side in `left_` and `right_`.
  /// Only an atom of both denominators, to the same power, can cancel from the sum; those join `pending_`.
  Status take_common(std::span<const AtomPower> a, std::span<const AtomPower> b, AtomPowers& common) {
    left_.clear();
    right_.clear();
    MODLIFT_TRY(common.reserve(std::uint64_t{a.size()} + b.size() + 1));
    for (auto* rest : {&left_, &right_}) MODLIFT_TRY(rest->reserve_more(common.capacity()));
    for (std::size_t i = 0, j = 0; i < a.size() || j < b.size();) {
      const std::size_t atom =
          std::min(i < a.size() ? a[i].atom : SIZE_MAX, j < b.size() ? b[j].atom : SIZE_MAX);
      const std::int64_t in_a = i < a.size() && a[i].atom == atom ? a[i++].exponent : 0;
      const std::int64_t in_b = j < b.size() && b[j].atom == atom ? b[j++].exponent : 0;
      if (std::min(in_a, in_b) != 0) common.push_reserved({atom, std::min(in_a, in_b)});
      if (in_a != in_b)
        (in_a > in_b ? left_ : right_).push_reserved({atom, std::max(in_a - in_b, in_b - in_a)});
      if (in_a == in_b && in_a < 0 && !table_.is_variable(atom)) MODLIFT_TRY(pending_.push_back(atom));
    }
    return {};
  }

  Result<Product> add(Product a, Product b) {
    if (a.is_zero() || b.is_zero()) return std::move(a.is_zero() ? b : a);
    MODLIFT_TRY(table_.update(a));
    MODLIFT_TRY(table_.update(b));
    Product sum = table_.one();
    MODLIFT_TRY(take_common(a.powers.span(), b.powers.span(), sum.powers));
    auto rest = MODLIFT_TRY(add_rests({&a.coefficient, &b.coefficient}, sum.coefficient));
    table_.drop_numerator(a.powers.span());
    table_.drop_numerator(b.powers.span());
    if (rest.is_zero()) sum.powers.clear();
    MODLIFT_TRY(table_.multiply(sum, std::move(rest)));
    return sum;
  }

  /// The sum of `left_` and `right_` with these weights, over the denominator that it gives `scale`.
  Result<Poly<Domain>> add_rests(std::array<ShortRatio<S>*, 2> weights, ShortRatio<S>& scale) {
    const auto [left, right] = MODLIFT_TRY(expand_.both(left_.span(), right_.span()));
    const ShortNumbers<S>& numbers = table_.numbers();
    if constexpr (HasFractions<Domain>) {
      MODLIFT_TRY(numbers.multiply(weights[0]->denominator, MODLIFT_TRY(numbers.from(left.denominator()))));
      MODLIFT_TRY(numbers.multiply(weights[1]->denominator, MODLIFT_TRY(numbers.from(right.denominator()))));
    }
    if (!numbers.is_one(weights[0]->denominator) || !numbers.is_one(weights[1]->denominator))
      scale.denominator = MODLIFT_TRY(numbers.clear_denominators(
          2, [&](std::size_t i) -> auto& { return *weights[i]; }));
    const auto& x = terms_of(left);
    const auto& y = terms_of(right);
    return build_poly(context_, table_.ring(), wider_layout(x.layout, y.layout),
                      std::uint64_t{x.size()} + y.size(), [&](TermsOf<Domain>& sum) {
                        return append_sum(context_, numbers.ring(), sum, x, weights[0]->numerator.value(), y,
                                          weights[1]->numerator.value());
                      });
  }

  AtomTable<Domain>& table_;
  Expander<Domain>& expand_;
  Context& context_;
  FlatSum<Domain> flat_;
  SmallBuffer<ListedTerm<S>, 4> listed_;
  Buffer<Product> products_;
  AtomList pending_;  // Atoms that are to be tested for common factors.
  SmallBuffer<AtomPower, 16> left_;
  SmallBuffer<AtomPower, 16> right_;
};

}  // namespace modlift::detail
