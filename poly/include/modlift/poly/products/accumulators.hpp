// Where the products of terms are gathered, to come out again highest first.
//
// An accumulator gives each monomial a key, such that the key of a product is the sum of the keys. Between
// `start_draining` and the `pop` that fails, more may be added, if it is lower than the last monomial popped.
#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <modlift/modarith/runtime/buffer.hpp>
#include <modlift/modarith/words/ring_concepts.hpp>
#include <modlift/poly/terms/monomial.hpp>
#include <span>
#include <utility>

namespace modlift::detail {

template <class Sums>
struct KeyedTerm {
  std::uint64_t key;
  typename Sums::Factor factor;
};

/// Consecutive terms in descending order, and their packed monomials.
template <class Sums>
struct TermRun {
  std::span<const KeyedTerm<Sums>> terms;
  const std::uint64_t* words;
};

/// A hash table, with a heap for the order. It serves any monomials.
template <class Sums>
class HashAccumulator {
 public:
  using Sum = typename Sums::Sum;

  HashAccumulator(Context& context, Sums&& sums, const Layout& layout) noexcept
      : context_(context),
        sums_(std::move(sums)),
        words_(layout.words),
        entries_(context),
        tails_(context),
        slots_(context),
        heap_(context) {}

  [[nodiscard]] Sums& sums() noexcept { return sums_; }

  [[nodiscard]] std::uint64_t key(const std::uint64_t* monomial) const noexcept {
    return key(*monomial, monomial + 1);
  }

  Status make_room(std::size_t count) { return entries_.size() + count <= room_ ? Status{} : grow(count); }

  /// Needs: room, and a monomial that is not there yet.
  void insert(const std::uint64_t* monomial, Sum sum) {
    const auto word = [&](std::size_t i) { return monomial[i]; };
    entries_[find(key(monomial), word)].sum = std::move(sum);
  }

  /// Adds `left` times each of `run`. Needs: room for them.
  void add_products(const KeyedTerm<Sums>& left, const std::uint64_t* monomial, const TermRun<Sums>& run) {
    const std::uint64_t* other = run.words;
    for (const KeyedTerm<Sums>& right : run.terms) {
      const std::uint32_t index =
          find(left.key + right.key, [&](std::size_t i) { return monomial[i] + other[i]; });
      sums_.add_product(entries_[index].sum, left.factor, right.factor);
      if (draining_ && !entries_[index].queued) enqueue(index);
      other += words_;
    }
  }

  Status start_draining() {
    draining_ = true;
    // Building the heap at once is faster, but cannot be cancelled.
    const bool at_once = !small_code && entries_.size() <= most_heaped_at_once;
    for (std::uint32_t i = 0; i < entries_.size(); ++i) {
      if (is_zero(entries_[i].sum)) continue;
      if (at_once) {
        entries_[i].queued = true;
        heap_.push_reserved({entries_[i].head, i});
      } else {
        enqueue(i);
        if constexpr (!small_code) MODLIFT_TRY(context_.spend(16));
      }
    }
    if (at_once) std::make_heap(heap_.begin(), heap_.end(), lower());
    return {};
  }

  bool pop(std::uint64_t /*prefix*/, std::uint64_t* monomial, Sum& sum) {
    while (!heap_.empty()) {
      std::pop_heap(heap_.begin(), heap_.end(), lower());
      const Queued top = heap_.back();
      heap_.pop_back();
      if (is_zero(entries_[top.index].sum)) continue;
      sum = std::move(entries_[top.index].sum);
      monomial[0] = top.head;
      std::copy_n(tail(top.index), words_ - 1, monomial + 1);
      return true;
    }
    for (const Entry& entry : entries_) slots_[entry.slot] = 0;
    entries_.clear();
    tails_.clear();
    draining_ = false;
    return false;
  }

 private:
  static constexpr std::size_t slots_per_entry = small_code ? 2 : 8;  // A collision is a mispredicted branch.
  static constexpr std::size_t most_heaped_at_once = 1U << 18;

  struct Entry {
    Sum sum;
    std::uint64_t head;  // The monomial's first word. The others are in `tails_`.
    std::uint32_t slot;
    bool queued;
  };
  struct Queued {
    std::uint64_t head;
    std::uint32_t index;
  };

  [[nodiscard]] const std::uint64_t* tail(std::size_t index) const noexcept {
    return tails_.data() + index * (words_ - 1);
  }

  [[nodiscard]] std::uint64_t key(std::uint64_t head, const std::uint64_t* rest) const noexcept {
    constexpr std::uint64_t multiplier = 0x9e3779b97f4a7c15;
    std::uint64_t hash = head * multiplier;
    for (std::size_t i = 0; i + 1 < words_; ++i) hash = (hash + rest[i]) * multiplier;
    return hash;
  }

  [[nodiscard]] auto lower() const noexcept {
    return [this](const Queued& a, const Queued& b) {
      if (a.head != b.head) return a.head < b.head;
      return std::lexicographical_compare(tail(a.index), tail(a.index + 1), tail(b.index), tail(b.index + 1));
    };
  }

  void enqueue(std::uint32_t index) {
    entries_[index].queued = true;
    heap_.push_reserved({entries_[index].head, index});
    std::push_heap(heap_.begin(), heap_.end(), lower());
  }

  /// The entry of the monomial whose words are `word(0)`, `word(1)` and so on. A new one is zero.
  template <class Word>
  std::uint32_t find(std::uint64_t hash, Word word) {
    const std::uint64_t head = word(0);
    auto slot = home(hash);
    for (; slots_[slot] != 0; slot = following(slot)) {
      const std::uint32_t index = slots_[slot] - 1;
      if (entries_[index].head != head) continue;
      std::size_t same = 1;
      while (same < words_ && tail(index)[same - 1] == word(same)) ++same;
      if (same == words_) return index;
    }
    entries_.push_reserved({Sum{}, head, slot, false});
    for (std::size_t i = 1; i < words_; ++i) tails_.push_reserved(word(i));
    return (slots_[slot] = static_cast<std::uint32_t>(entries_.size())) - 1;
  }

  /// Keys are linear in the exponents, so regular monomials would cluster without one more mixing step.
  [[nodiscard]] std::uint32_t home(std::uint64_t hash) const noexcept {
    return static_cast<std::uint32_t>(((hash ^ (hash >> 32)) * 0xbf58476d1ce4e5b9) >> shift_);
  }
  [[nodiscard]] std::uint32_t following(std::uint32_t slot) const noexcept {
    return static_cast<std::uint32_t>((slot + 1) & (slots_.size() - 1));
  }

  Status grow(std::size_t count) {
    const std::uint64_t room = std::bit_ceil(std::uint64_t{entries_.size()} + count + 8);
    if (room * slots_per_entry > UINT32_MAX) return Error{Errc::limit, "the product is too large"};
    MODLIFT_TRY(entries_.reserve(room));
    MODLIFT_TRY(heap_.reserve(room));
    MODLIFT_TRY(tails_.reserve(room * (words_ - 1)));
    MODLIFT_TRY(slots_.reset(room * slots_per_entry));
    room_ = static_cast<std::size_t>(room);
    shift_ = 65 - bit_length(slots_.size());
    for (std::uint32_t i = 0; i < entries_.size(); ++i) {
      auto slot = home(key(entries_[i].head, tail(i)));
      while (slots_[slot] != 0) slot = following(slot);
      slots_[entries_[i].slot = slot] = i + 1;
      if constexpr (!small_code) MODLIFT_TRY(context_.spend(16));
    }
    return {};
  }

  Context& context_;
  Sums sums_;
  std::size_t words_;
  std::size_t room_ = 0;
  std::uint32_t shift_ = 0;
  bool draining_ = false;
  Buffer<Entry> entries_;
  Buffer<std::uint64_t> tails_;
  Buffer<std::uint32_t> slots_;  // 0, or an entry's index plus 1.
  Buffer<Queued> heap_;
};

/// An array with a cell for every monomial in the variables after the prefix. It serves one-word monomials.
template <class Sums>
class DenseAccumulator {
 public:
  using Sum = typename Sums::Sum;

  DenseAccumulator(Context& context, Sums&& sums, const Layout& layout) noexcept
      : sums_(std::move(sums)), layout_(layout), axes_(context), cells_(context) {}

  /// Covers the variables from `first` on, up to `degrees`.
  Status cover(std::size_t first, std::span<const Exponent> degrees) {
    std::uint32_t stride = 1;
    for (std::size_t v = degrees.size(); v-- > first;) {
      if (degrees[v] != 0) MODLIFT_TRY(axes_.push_back({layout_.field(v), stride}));
      stride *= degrees[v] + 1;
    }
    std::reverse(axes_.begin(), axes_.end());
    return cells_.resize(stride);
  }

  [[nodiscard]] Sums& sums() noexcept { return sums_; }

  [[nodiscard]] std::uint64_t key(const std::uint64_t* monomial) const noexcept {
    std::uint64_t index = 0;
    for (const Axis& axis : axes_) index += std::uint64_t{axis.field(monomial)} * axis.stride;
    return index;
  }

  static Status make_room(std::size_t /*count*/) noexcept { return {}; }

  void insert(const std::uint64_t* monomial, Sum sum) {
    const std::uint64_t index = key(monomial);
    touch(index, index);
    cells_[static_cast<std::size_t>(index)] = std::move(sum);
  }

  void add_products(const KeyedTerm<Sums>& left, const std::uint64_t* /*monomial*/,
                    const TermRun<Sums>& run) {
    if (run.terms.empty()) return;
    touch(left.key + run.terms.back().key, left.key + run.terms.front().key);
    Sum* const cells = cells_.data() + left.key;
    for (const KeyedTerm<Sums>& right : run.terms)
      sums_.add_product(cells[right.key], left.factor, right.factor);
  }

  static Status start_draining() noexcept { return {}; }

  bool pop(std::uint64_t prefix, std::uint64_t* monomial, Sum& sum) {
    while (end_ > begin_) {
      Sum& cell = cells_[--end_];
      if (is_zero(cell)) continue;
      sum = std::exchange(cell, Sum{});
      *monomial = prefix;
      auto index = static_cast<std::uint32_t>(end_);
      for (const Axis& axis : axes_) {
        *monomial |= std::uint64_t{index / axis.stride} << axis.field.shift;
        index %= axis.stride;
      }
      return true;
    }
    begin_ = SIZE_MAX;
    end_ = 0;
    return false;
  }

 private:
  struct Axis {
    Layout::Field field;
    std::uint32_t stride;
  };

  void touch(std::uint64_t lowest, std::uint64_t highest) noexcept {
    begin_ = std::min(begin_, static_cast<std::size_t>(lowest));
    end_ = std::max(end_, static_cast<std::size_t>(highest) + 1);
  }

  Sums sums_;
  Layout layout_;
  Buffer<Axis> axes_;
  Buffer<Sum> cells_;
  std::size_t begin_ = SIZE_MAX;  // Cells outside this range are zero.
  std::size_t end_ = 0;
};

}  // namespace modlift::detail
