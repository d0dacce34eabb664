// The order in which many products of atoms are added.
//
// The terms are sorted by their exponents, the most frequent atom first, and are added in a tree that parts
// them where those exponents change. So equal denominators meet first, and an atom that many terms have is
// multiplied in seldom, as in Horner's rule.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/gcd/fractions/atom_table.hpp>
#include <modlift/modarith/runtime/parallel.hpp>
#include <numeric>
#include <span>
#include <tuple>
#include <utility>

namespace modlift::detail {

class SummationOrder {
 public:
  /// Positions in the order, from `first` to before `last`.
  struct Range {
    std::size_t first;
    std::size_t last;

    friend bool operator==(const Range&, const Range&) = default;
  };

  explicit SummationOrder(Context& context) noexcept
      : context_(context),
        atoms_(context),
        keys_(context),
        starts_(context),
        terms_(context),
        breaks_(context) {}

  /// `powers(i)` gives the merged powers of term i. Atoms below `variables` are ignored. It is called once.
  Status find(std::size_t terms, std::size_t variables,
              FunctionRef<std::span<const AtomPower>(std::size_t)> powers) {
    MODLIFT_TRY(starts_.resize(std::uint64_t{terms} + 1));
    for (std::size_t i = 0; i < terms; ++i) {
      for (const AtomPower& power : powers(i)) {
        if (power.atom >= variables) MODLIFT_TRY(keys_.push_back({power.atom, power.exponent}));
      }
      starts_[i + 1] = keys_.size();
    }
    MODLIFT_TRY(context_.spend(64 * (std::uint64_t{keys_.size()} + terms)));
    MODLIFT_TRY(count_atoms());
    MODLIFT_TRY(sort_terms());
    find_poles();
    return {};
  }

  /// The term at a position.
  [[nodiscard]] std::size_t term(std::size_t position) const noexcept { return terms_[position]; }

  /// Where to part a range, or its start if all its terms have the same atoms. No part is far shorter than
  /// the other, unless that is the only place.
  [[nodiscard]] std::size_t split(Range range) const noexcept {
    const std::size_t margin = (range.last - range.first) / 8;
    const auto worth = [&](std::size_t at) {
      const std::size_t shorter = std::min(at - range.first, range.last - at);
      return std::tuple{breaks_[at] != 0, shorter > margin, shorter > margin ? breaks_[at] : 0, shorter};
    };
    std::size_t best = range.first;
    for (std::size_t at = range.first + 1; at < range.last; ++at) {
      if (breaks_[at] != 0 && worth(at) > worth(best)) best = at;
    }
    return best;
  }

  /// Up to `count` ranges of the tree, which cover it in order, and of which the longest is as short as can
  /// be.
  Result<Buffer<Range>> branches(std::size_t count) const {
    Buffer<Range> ranges{context_};
    MODLIFT_TRY(ranges.reserve(count));
    ranges.push_reserved({0, terms_.size()});
    while (ranges.size() < count) {
      Range& longest =
          *std::ranges::max_element(ranges, {}, [](Range range) { return range.last - range.first; });
      const std::size_t middle = split(longest);
      if (middle == longest.first) break;
      ranges.push_reserved({middle, std::exchange(longest.last, middle)});
    }
    std::ranges::sort(ranges, {}, &Range::first);
    return ranges;
  }

  /// Whether the range holds every term in which `atom` has its highest pole. Until then, cancelling it from
  /// a partial sum gains nothing.
  [[nodiscard]] bool holds_poles(Range range, std::size_t atom) const noexcept {
    const std::size_t index = index_of(atom);
    if (index == atoms_.size() || atoms_[index].atom != atom) return true;
    return range.first <= atoms_[index].poles.first && atoms_[index].poles.last <= range.last;
  }

 private:
  struct Census {
    std::size_t atom;
    std::size_t terms;
    std::int64_t least_exponent = 0;
    Range poles{};
  };

  /// An atom's power in a term.
  struct Key {
    std::size_t atom;
    std::int64_t exponent;
    std::size_t terms = 0;  // How many have the atom.

    [[nodiscard]] bool outranks(const Key& other) const noexcept {
      return terms != other.terms ? terms > other.terms : atom < other.atom;
    }
    friend bool operator==(const Key&, const Key&) = default;
  };

  [[nodiscard]] std::size_t index_of(std::size_t atom) const noexcept {
    const auto before = [&](const Census& census) { return census.atom < atom; };
    return static_cast<std::size_t>(std::partition_point(atoms_.begin(), atoms_.end(), before) -
                                    atoms_.begin());
  }
  [[nodiscard]] std::span<Key> keys_of(std::size_t term) noexcept {
    return keys_.span(starts_[term], starts_[term + 1] - starts_[term]);
  }

  Status count_atoms() {
    AtomList all{context_};
    MODLIFT_TRY(all.resize(keys_.size()));
    std::transform(keys_.begin(), keys_.end(), all.begin(), [](const Key& key) { return key.atom; });
    MODLIFT_TRY(sort_and_merge(context_, all));
    for (const std::size_t atom : all) MODLIFT_TRY(atoms_.push_back({atom, 0}));
    // From here on, a key names its atom by its place in the census, which keeps their order.
    MODLIFT_TRY(in_shares(context_, keys_.size(), 32 * std::uint64_t{keys_.size()},
                          [&](Context& /*local*/, std::size_t begin, std::size_t end) {
                            for (Key& key : keys_.span(begin, end - begin)) key.atom = index_of(key.atom);
                            return Status{};
                          }));
    for (const Key& key : keys_) ++atoms_[key.atom].terms;
    for (Key& key : keys_) key.terms = atoms_[key.atom].terms;
    return {};
  }

  /// The highest-ranking atom in which two terms differ, with the difference of its exponents; or zeros.
  [[nodiscard]] Key first_difference(std::size_t i, std::size_t j) noexcept {
    const std::span<Key> a = keys_of(i);
    const std::span<Key> b = keys_of(j);
    const auto [x, y] = std::mismatch(a.begin(), a.end(), b.begin(), b.end());
    if (x == a.end() && y == b.end()) return {};
    if (y == b.end() || (x != a.end() && x->outranks(*y))) return *x;
    return {y->atom, (x != a.end() && x->atom == y->atom ? x->exponent : 0) - y->exponent, y->terms};
  }

  Status sort_terms() {
    MODLIFT_TRY(terms_.resize(starts_.size() - 1));
    MODLIFT_TRY(breaks_.resize(terms_.size()));
    std::iota(terms_.begin(), terms_.end(), std::size_t{0});
    MODLIFT_TRY(in_shares(context_, terms_.size(), 16 * std::uint64_t{keys_.size()},
                          [&](Context& /*local*/, std::size_t begin, std::size_t end) {
                            for (std::size_t term = begin; term < end; ++term) {
                              const std::span<Key> keys = keys_of(term);
                              std::sort(keys.begin(), keys.end(),
                                        [](const Key& a, const Key& b) { return a.outranks(b); });
                            }
                            return Status{};
                          }));
    std::sort(terms_.begin(), terms_.end(), [&](std::size_t i, std::size_t j) {
      const std::int64_t difference = first_difference(i, j).exponent;
      return difference != 0 ? difference < 0 : i < j;
    });
    for (std::size_t at = 1; at < terms_.size(); ++at)
      breaks_[at] = first_difference(terms_[at - 1], terms_[at]).terms;
    return {};
  }

  void find_poles() noexcept {
    for (std::size_t at = 0; at < terms_.size(); ++at) {
      for (const Key& key : keys_of(terms_[at])) {
        Census& census = atoms_[key.atom];
        if (key.exponent < census.least_exponent) census = {census.atom, key.terms, key.exponent, {at, at}};
        if (key.exponent == census.least_exponent) census.poles.last = at + 1;
      }
    }
  }

  Context& context_;
  SmallBuffer<Census, 8> atoms_;  // By ascending atom.
  SmallBuffer<Key, 16> keys_;     // Those of term i start at `starts_[i]`.
  SmallBuffer<std::size_t, 9> starts_;
  SmallBuffer<std::size_t, 8> terms_;
  SmallBuffer<std::size_t, 8>
      breaks_;  // How frequent the atom is that sets a term apart from the one before, or 0.
};

}  // namespace modlift::detail
