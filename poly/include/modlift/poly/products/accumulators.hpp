// Which cell each monomial of a range has, and the order in which the cells come out again: highest first.
//
// An accumulator gives each monomial a key of one word. The key of a product is the sum of the keys, and a
// higher monomial has no lower key. Between `start_draining` and the `pop` that fails, more may be added, if
// it is lower than the last monomial popped. Where nothing will be, `drain` takes the whole range at once.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <modlift/modarith/runtime/small_buffer.hpp>
#include <modlift/poly/products/sums.hpp>
#include <modlift/poly/terms/monomial_box.hpp>
#include <modlift/poly/terms/radix_sort.hpp>
#include <optional>
#include <span>
#include <utility>

namespace modlift::detail {

/// Consecutive terms: the number of the first among the factors or in the dividend, and their monomials.
struct TermRun {
  std::size_t first;
  std::size_t size;
  const std::uint64_t* words;
};

/// How many cells are handed to the sums in one call.
using CellBlock = std::array<Cell, small_code ? 8 : 256>;

/// The keys of one side's terms.
template <class Key>
struct Keys {
  const Key* data;
  std::size_t stride;
  std::uint64_t operator[](std::size_t i) const noexcept { return data[i * stride]; }
};

/// A hash table, with a heap or a sort for the order. It serves any monomials, and a key is their first word.
class HashAccumulator {
 public:
  static constexpr bool has_windows = false;

  HashAccumulator(Context& context, Sums& sums, const Layout& layout) noexcept
      : context_(context),
        sums_(sums),
        words_(layout.words),
        monomials_(context),
        entries_(context),
        slots_(context),
        heap_(context) {}

  static Status add_factors(Side /*side*/, TermRun /*run*/) noexcept { return {}; }
  static Status add_quotient(std::size_t /*left*/, std::size_t /*leading*/) noexcept { return {}; }

  static std::uint64_t key(const std::uint64_t* monomial) noexcept { return *monomial; }
  [[nodiscard]] Keys<std::uint64_t> keys(Side /*side*/, TermRun run) const noexcept {
    return {run.words, words_};
  }
  /// How many monomials it holds.
  [[nodiscard]] std::size_t size() const noexcept { return entries_.size(); }
  Status reserve(std::size_t count) { return count <= room_ ? Status{} : grow(count); }

  Status load(TermRun dividend) {
    return in_blocks(nullptr, dividend, [&](FactorRun cells) { return sums_.load(cells); });
  }

  Status add_products(Side side, TermRun one, TermRun others) {
    return in_blocks(one.words, others,
                     [&](FactorRun cells) { return sums_.add_products(side, one.first, 0, cells); });
  }

  Status start_draining() {
    draining_ = true;
    CellBlock cells;
    for (auto end = static_cast<Cell>(entries_.size()); end > 0;) {
      for (const Cell cell : std::span{cells}.first(sums_.find(0, end, cells))) enqueue(cell);
      if constexpr (!small_code) MODLIFT_TRY(context_.spend(16 * cells.size()));
    }
    return {};
  }

  std::optional<Cell> pop(std::uint64_t* monomial) {
    while (!heap_.empty()) {
      std::pop_heap(heap_.begin(), heap_.end(), lower());
      Cell cell = heap_.back().index;
      heap_.pop_back();
      if (Cell end = cell + 1; sums_.find(cell, end, {&cell, 1}) == 0) continue;
      std::copy_n(monomial_of(cell), words_, monomial);
      return cell;
    }
    clear();
    return std::nullopt;
  }

  /// Returns false, with nothing done, for a range that is too large to be sorted between two checks of the
  /// monitor.
  Result<bool> drain(Buffer<std::uint64_t>& words) {
    constexpr std::size_t most_sorted = 1U << 20;
    if (entries_.size() > most_sorted) return false;
    CellBlock cells;
    for (auto end = static_cast<Cell>(entries_.size()); end > 0;) {
      for (const Cell cell : std::span{cells}.first(sums_.find(0, end, cells)))
        heap_.push_reserved({*monomial_of(cell), cell});
    }
    sort_from(0, heap_.span());
    std::uint64_t* out = MODLIFT_TRY(extend(words, std::uint64_t{heap_.size()} * words_));
    for (std::size_t first = 0; first < heap_.size(); first += cells.size()) {
      const std::size_t count = std::min(cells.size(), heap_.size() - first);
      for (std::size_t i = 0; i < count; ++i) {
        cells[i] = heap_[first + i].index;
        *out++ = heap_[first + i].key;
        for (std::size_t k = 1; k < words_; ++k) *out++ = monomial_of(cells[i])[k];
      }
      MODLIFT_TRY(sums_.keep({cells.data(), count}));
    }
    heap_.clear();
    clear();
    return true;
  }

 private:
  static constexpr std::size_t slots_per_entry = small_code ? 2 : 4;  // A collision is a mispredicted branch.

  static constexpr std::size_t held = 256;

  struct Entry {
    std::uint32_t slot : 31;
    std::uint32_t queued : 1;
  };

  [[nodiscard]] const std::uint64_t* monomial_of(std::size_t cell) const noexcept {
    return monomials_.data() + cell * words_;
  }

  struct Lower {
    const HashAccumulator* owner;
    bool operator()(const Keyed& a, const Keyed& b) const noexcept {
      if (a.key != b.key) return a.key < b.key;
      return std::lexicographical_compare(owner->monomial_of(a.index), owner->monomial_of(a.index + 1),
                                          owner->monomial_of(b.index), owner->monomial_of(b.index + 1));
    }
  };
  [[nodiscard]] Lower lower() const noexcept { return {this}; }

  void enqueue(Cell cell) {
    entries_[cell].queued = 1;
    heap_.push_reserved({*monomial_of(cell), cell});
    std::push_heap(heap_.begin(), heap_.end(), lower());
  }

  /// By this word and, where it agrees, by the later ones.
  void sort_from(std::size_t word, std::span<Keyed> queue) noexcept {
    constexpr std::size_t deepest = 8;
    if (word == deepest) return std::sort(queue.rbegin(), queue.rend(), lower());
    const std::uint64_t head = word == 0 ? 0 : queue[0].key;
    for (std::size_t i = 0; word != 0 && i < queue.size(); ++i)
      queue[i].key = monomial_of(queue[i].index)[word];
    sort_descending(queue, heap_.data() + room_);
    for (std::size_t begin = 0, end = 1; word + 1 < words_ && begin < queue.size(); begin = end++) {
      while (end < queue.size() && queue[end].key == queue[begin].key) ++end;
      if (end - begin > 1) sort_from(word + 1, queue.subspan(begin, end - begin));
    }
    for (std::size_t i = 0; word != 0 && i < queue.size(); ++i) queue[i].key = head;
  }

  void clear() noexcept {
    for (const Entry& entry : entries_) slots_[entry.slot] = 0;
    entries_.clear();
    monomials_.clear();
    draining_ = false;
  }

  /// Calls `use` with the cells of `run` times `factor`, which may be null for 1.
  template <class Use>
  Status in_blocks(const std::uint64_t* factor, TermRun run, Use use) {
    CellBlock cells;
    for (std::size_t done = 0; done < run.size; done += cells.size()) {
      const std::span<Cell> block{cells.data(), std::min(cells.size(), run.size - done)};
      if (entries_.size() + block.size() > room_) MODLIFT_TRY(grow(block.size()));
      if (!small_code && words_ == 1) {
        find_cells<1>(factor, run.words + done, block);
      } else {
        find_cells<0>(factor, run.words + done * words_, block);
      }
      for (std::size_t i = 0; draining_ && i < block.size(); ++i) {
        if (entries_[block[i]].queued == 0) enqueue(block[i]);
      }
      MODLIFT_TRY(use(FactorRun{run.first + done, block}));
    }
    return {};
  }

  /// Each product is written as the next entry's monomial, and stays there if it is new. `Words` is 0 if it
  /// is not known at compile time.
  template <std::size_t Words>
  void find_cells(const std::uint64_t* factor, const std::uint64_t* others, std::span<Cell> cells) noexcept {
    const std::size_t words = Words != 0 ? Words : words_;
    const std::uint64_t head = factor != nullptr ? *factor : 0;
    const std::uint32_t shift = shift_;
    const std::size_t mask = slots_.size() - 1;
    std::uint64_t* const known = monomials_.data();
    Cell* const slots = slots_.data();
    Entry* const entries = entries_.data();
    auto count = static_cast<Cell>(entries_.size());
    for (Cell& cell : cells) {
      std::uint64_t* const product = known + count * words;
      product[0] = head + *others++;
      for (std::size_t k = 1; k < words; ++k) product[k] = (factor != nullptr ? factor[k] : 0) + *others++;
      std::size_t slot = home(product, words, shift);
      while (slots[slot] != 0 && !same(product, known + (slots[slot] - 1) * words, words))
        slot = (slot + 1) & mask;
      if (slots[slot] == 0) {
        entries[count] = {static_cast<std::uint32_t>(slot) & INT32_MAX, 0};
        slots[slot] = ++count;
      }
      cell = slots[slot] - 1;
    }
    extend_reserved(monomials_, (count - entries_.size()) * words);
    extend_reserved(entries_, count - entries_.size());
  }

  static bool same(const std::uint64_t* a, const std::uint64_t* b, std::size_t words) noexcept {
    std::uint64_t differing = 0;
    for (std::size_t k = 0; k < words; ++k) differing |= a[k] ^ b[k];
    return differing == 0;
  }

  /// Regular monomials would cluster under a hash that is linear in them.
  static std::size_t home(const std::uint64_t* monomial, std::size_t words, std::uint32_t shift) noexcept {
    std::uint64_t hash = 0;
    for (std::size_t k = 0; k < words; ++k) hash = (hash + monomial[k]) * 0x9e3779b97f4a7c15;
    return static_cast<std::size_t>(((hash ^ (hash >> 32)) * 0xbf58476d1ce4e5b9) >> shift);
  }

  [[gnu::noinline]] Status grow(std::size_t count) {
    const std::uint64_t room =
        std::bit_ceil(std::max<std::uint64_t>(std::uint64_t{entries_.size()} + count, 16));
    if (room * slots_per_entry > std::uint64_t{1} << 31)
      return Error{Errc::limit, "the product is too large"};
    MODLIFT_TRY(entries_.reserve(room));
    MODLIFT_TRY(heap_.reserve(small_code ? room : 2 * room));  // A sort needs as much again.
    MODLIFT_TRY(monomials_.reserve(room * words_));
    slots_.clear();
    MODLIFT_TRY(slots_.resize(room * slots_per_entry));
    MODLIFT_TRY(sums_.reserve(static_cast<std::size_t>(room)));
    room_ = static_cast<std::size_t>(room);
    shift_ = 65 - bit_length(slots_.size());
    for (Cell cell = 0; cell < entries_.size(); ++cell) {
      std::size_t slot = home(monomial_of(cell), words_, shift_);
      while (slots_[slot] != 0) slot = (slot + 1) & (slots_.size() - 1);
      slots_[slot] = cell + 1;
      entries_[cell].slot = static_cast<std::uint32_t>(slot) & INT32_MAX;
      if constexpr (!small_code) MODLIFT_TRY(context_.spend(16));
    }
    return {};
  }

  Context& context_;
  Sums& sums_;
  std::size_t words_;
  std::size_t room_ = 0;
  std::uint32_t shift_ = 0;
  bool draining_ = false;
  SmallBuffer<std::uint64_t, held> monomials_;
  SmallBuffer<Entry, held> entries_;
  SmallBuffer<Cell, held * slots_per_entry> slots_;  // 0, or a cell plus 1.
  SmallBuffer<Keyed, 2 * held> heap_;
};

/// An array with a cell for every monomial of a window. A key is the index of Kronecker's substitution.
class DenseAccumulator {
 public:
  static constexpr bool has_windows = true;

  DenseAccumulator(Context& context, Sums& sums, const Layout& layout) noexcept
      : sums_(sums),
        words_(layout.words),
        box_(context, layout),
        left_(context),
        right_(context),
        one_(context) {}

  /// Needs: fewer than 2^32 monomials within `degrees`, and a window that is a multiple of those in the
  /// generators.
  Status cover(std::span<const Exponent> degrees, std::size_t window) {
    MODLIFT_TRY(box_.cover(0, degrees));
    MODLIFT_TRY(one_.resize(words_));
    window_ = static_cast<Cell>(window);
    return sums_.reserve(window);
  }

  /// The run takes the place of any factors from its own first on.
  Status add_factors(Side side, TermRun run) {
    auto& keys = side == Side::left ? left_ : right_;
    keys.truncate(run.first);
    MODLIFT_TRY(keys.reserve_more(run.size));
    box_.find_indices({extend_reserved(keys, run.size), run.size}, run.words);
    return {};
  }

  /// The last left factor becomes the monomial just popped, over the right factor `leading`.
  Status add_quotient(std::size_t left, std::size_t leading) {
    left_.truncate(left);
    return left_.push_back(base_ + end_ - right_[leading]);
  }

  [[nodiscard]] std::uint64_t key(const std::uint64_t* monomial) const noexcept {
    return box_.index(monomial);
  }
  [[nodiscard]] Keys<Cell> keys(Side side, TermRun run) const noexcept {
    return {(side == Side::left ? left_ : right_).data() + run.first, 1};
  }

  /// Returns the lowest key of the window that has `top`.
  std::uint64_t open_window(std::uint64_t top) noexcept {
    return base_ = static_cast<Cell>(top) / window_ * window_;
  }

  Status load(TermRun dividend) {
    CellBlock cells;
    for (std::size_t done = 0; done < dividend.size; done += cells.size()) {
      const std::span<Cell> block{cells.data(), std::min(cells.size(), dividend.size - done)};
      box_.find_indices(block, dividend.words + done * words_, base_);
      touch(block.back(), block.front());
      MODLIFT_TRY(sums_.load({dividend.first + done, block}));
    }
    return {};
  }

  Status add_products(Side side, TermRun one, TermRun others) {
    const Cell offset = (side == Side::left ? left_ : right_)[one.first] - base_;
    const std::span<const Cell> keys = (side == Side::left ? right_ : left_).span(others.first, others.size);
    touch(offset + keys.back(), offset + keys.front());
    return sums_.add_products(side, one.first, offset, {others.first, keys});
  }

  static Status start_draining() noexcept { return {}; }

  std::optional<Cell> pop(std::uint64_t* monomial) {
    const Cell previous = end_;
    Cell cell = 0;
    if (sums_.find(begin_, end_, {&cell, 1}) == 0) {
      clear();
      return std::nullopt;
    }
    // Within a row, only the last exponent changes.
    if (previous - cell <= digit_ && digit_ != 0) {
      digit_ -= previous - cell;
      box_.lower_last(one_.data(), previous - cell);
    } else {
      std::fill(one_.begin(), one_.end(), 0);
      digit_ = box_.multiply(one_.data(), base_ + cell);
    }
    for (std::size_t k = 0; k < words_; ++k) monomial[k] = one_[k];
    return cell;
  }

  Result<bool> drain(Buffer<std::uint64_t>& words) {
    CellBlock cells;
    while (end_ > begin_) {
      const std::span<const Cell> found{cells.data(), sums_.find(begin_, end_, cells)};
      box_.write(MODLIFT_TRY(extend(words, found.size() * words_)), one_.data(), found, base_);
      MODLIFT_TRY(sums_.keep(found));
    }
    clear();
    return true;
  }

 private:
  void touch(Cell lowest, Cell highest) noexcept {
    begin_ = std::min(begin_, lowest);
    end_ = std::max(end_, highest + 1);
  }

  void clear() noexcept {
    begin_ = UINT32_MAX;
    end_ = digit_ = 0;
  }

  Sums& sums_;
  std::size_t words_;
  MonomialBox box_;
  SmallBuffer<Cell, 128> left_;
  SmallBuffer<Cell, 128> right_;
  SmallBuffer<std::uint64_t, 4> one_;  // The monomial 1, or the last that was popped.
  Cell digit_ = 0;                     // That one's last exponent.
  Cell window_ = 0;
  Cell base_ = 0;            // The key of cell 0.
  Cell begin_ = UINT32_MAX;  // Cells outside this range are zero.
  Cell end_ = 0;
};

}  // namespace modlift::detail
