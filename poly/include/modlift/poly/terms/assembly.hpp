// One list of terms, made in consecutive parts on several threads.
//
// A part is short enough to stay in the cache. Once all before it are finished, its place is known, and
// whichever thread finds that so copies it there. So the result's pages are touched once, by all the threads,
// and none waits.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/modarith/runtime/parallel.hpp>
#include <modlift/poly/terms/coefficients.hpp>
#include <optional>
#include <utility>

namespace modlift::detail {

inline constexpr Error expansion_too_large{Errc::limit, "the expansion is too large: past the size limit"};

/// The two arrays of a list of terms. `List` is an IntegerArray, or an ElementArray of residues.
template <class List>
struct TermArrays {
  Buffer<std::uint64_t>& words;
  List& values;

  /// Whether they pass the limit on the size of a product.
  [[nodiscard]] bool are_too_large(const Context& context) const noexcept {
    return std::uint64_t{words.size()} + values.size() + values.counted_digits() >
           context.limits.expansion_bytes / 8;
  }
};

template <class List>
class Assembly {
 public:
  /// One thread's turns. It fills `part` for the part that has `number`, and hands it in, until there is no
  /// number.
  struct Worker {
    Assembly& assembly;
    Context& context;
    std::optional<std::size_t> number;

    Status outcome{};  ///< After a failure to hand in, it has no more turns.

    /// It leaves `part` empty.
    Status hand_in(TermArrays<List> part) {
      outcome = assembly.accept(context, *number, part);
      number = outcome ? assembly.tickets_.take(context) : std::nullopt;
      return outcome;
    }
  };

  /// The parts are appended to `whole`, which after a failure is only fit to be destroyed. If it is
  /// `limited`, it must not grow too large for a product.
  Assembly(Context& context, TermArrays<List> whole, std::size_t count, bool limited) noexcept
      : context_(context),
        whole_(whole),
        count_(count),
        limited_(limited),
        tickets_(count),
        parts_(context) {}

  /// Says that no more than so many terms will come.
  void expect_at_most(std::uint64_t terms) noexcept { most_terms_ = terms; }

  Status run(FunctionRef<Status(Worker&)> work) {
    MODLIFT_TRY(parts_.resize(count_));
    return parallel(context_, std::min(count_, context_.workers()), least_parallel_work,
                    [&](Context& local, std::size_t /*i*/) {
                      Worker worker{*this, local, tickets_.take(local)};
                      Status status = worker.number ? work(worker) : Status{};
                      if (status) status = worker.outcome;
                      if (!status) tickets_.withdraw(local);
                      return status;
                    });
  }

 private:
  struct Part {
    Buffer<std::uint64_t> words;
    List values;
    bool finished = false;
  };

  /// What a thread has undertaken to do with the next part: to make room for it, if there is no place.
  struct Step {
    Part* part = nullptr;
    std::optional<std::pair<std::uint64_t*, typename List::Gap>> place{};
  };

  /// Places all the parts that it can, and gives the arrays of one back to be used again.
  Status accept(Context& context, std::size_t number, TermArrays<List> made) {
    Part& own = parts_[number];
    own.words = std::exchange(made.words, Buffer<std::uint64_t>{context});
    own.values = std::exchange(made.values, made.values.sibling(context));
    const std::size_t words = own.words.size();
    const std::size_t terms = own.values.size();
    Step step = after(context, [&] {
      own.finished = true;
      ++finished_;
    });
    while (step.part != nullptr) {
      Part& part = *step.part;
      if (!step.place) {
        MODLIFT_TRY(make_room(context, part));
        step = after(context, [&] { growing_ = false; });
        continue;
      }
      std::ranges::copy(part.words, step.place->first);
      step.place->second.fill(part.values);
      MODLIFT_TRY(context.spend(4 * std::uint64_t{part.words.size()} + part.values.counted_digits()));
      made.words = std::move(part.words);
      made.values = std::move(part.values);
      part.values = {};
      step = after(context, [&] { --copying_; });
    }
    if (limited_ && Branches::exclusively(context, [&] { return too_large_; })) return expansion_too_large;
    made.words.clear();
    made.values.clear();
    MODLIFT_TRY(made.words.reserve(words));
    return made.values.reserve(terms);
  }

  /// Makes a change to the shared state, and takes the next step. The arrays move only while nothing is
  /// copied to them.
  template <class Change>
  Step after(Context& context, Change change) noexcept {
    return Branches::exclusively(context, [&]() -> Step {
      change();
      const bool at_home = MemoryAccess::is_at_home(context.memory());
      home_works_ = home_works_ || at_home;
      if (growing_ || placed_ == count_ || !parts_[placed_].finished) return {};
      Part& part = parts_[placed_];
      if (part.words.size() > whole_.words.capacity() - whole_.words.size() ||
          !whole_.values.has_room_for(part.values)) {
        // A heap with an arena for each thread is to give the result from the caller's.
        growing_ = copying_ == 0 && (at_home || !home_works_ || finished_ == count_);
        return {growing_ ? &part : nullptr};
      }
      ++placed_;
      ++copying_;
      const Step step{
          &part,
          {{BufferAccess::extend(whole_.words, part.words.size()), whole_.values.open_gap(part.values)}}};
      too_large_ = whole_.are_too_large(context);
      return step;
    });
  }

  /// The first parts are a poor guide to the rest, so it looks all the way ahead only after a sixteenth.
  Status make_room(Context& context, const Part& part) {
    std::size_t later = (16 * (placed_ + 1) < count_ ? count_ / 8 : count_ - 1) - placed_;
    const std::uint64_t each =
        room_for_parts(whole_.values.size(), part.values.size(), 1, placed_) - part.values.size();
    if (each != 0)
      later = static_cast<std::size_t>(std::min<std::uint64_t>(
          later, (most_terms_ - std::min<std::uint64_t>(most_terms_, whole_.values.size())) / each + 1));
    const std::uint64_t bytes =
        saturating_product(16 * (std::uint64_t{part.words.size()} + part.values.counted_digits()), later);
    if (bytes > context.limits.expansion_bytes || !has_plenty(context.memory(), bytes)) later = 0;
    MODLIFT_TRY(make_room_for_parts(whole_.words, part.words.size(), later, placed_));
    return whole_.values.make_room_for(part.values, later, placed_);
  }

  Context& context_;
  TermArrays<List> whole_;
  std::size_t count_;
  bool limited_;
  std::uint64_t most_terms_ = UINT64_MAX;
  Tickets tickets_;
  Buffer<Part> parts_;
  std::size_t finished_ = 0;
  std::size_t placed_ = 0;
  std::size_t copying_ = 0;
  bool growing_ = false;
  bool home_works_ = false;
  bool too_large_ = false;
};

/// Appends to a part the terms that come of some items: `fill(context, part, begin, end)`.
template <class List>
using PartFiller = FunctionRef<Status(Context&, TermArrays<List>, std::size_t, std::size_t)>;

template <class List>
Status assemble_shares(Context& context, TermArrays<List> whole, std::size_t size, std::uint64_t work,
                       bool limited, PartFiller<List> fill) {
  constexpr std::uint64_t part_work = 1U << 18;
  const List model = whole.values.sibling(context);
  const auto count = static_cast<std::size_t>(
      std::min<std::uint64_t>(size, std::max<std::uint64_t>(4 * context.workers(), work / part_work)));
  return Assembly<List>{context, whole, count, limited}.run(
      [&](typename Assembly<List>::Worker& worker) -> Status {
        Buffer<std::uint64_t> words{worker.context};
        List values = model.sibling(worker.context);
        while (const std::optional<std::size_t> i = worker.number) {
          MODLIFT_TRY(fill(worker.context, {words, values}, share_start(size, count, *i),
                           share_start(size, count, *i + 1)));
          MODLIFT_TRY(worker.hand_in({words, values}));
        }
        return {};
      });
}

/// Appends the terms that come of `size` items. With one worker, `fill` is given `whole` itself and all the
/// items.
template <class List, class Fill>
Status append_in_parts(Context& context, TermArrays<List> whole, std::size_t size, std::uint64_t work,
                       Fill fill, bool limited = false) {
  // The copy takes a part of the gain, so it takes more work to repay the threads.
  if (workers_for(context, work / 4) == 1) return fill(context, whole, std::size_t{0}, size);
  return assemble_shares<List>(context, whole, size, work, limited, fill);
}

}  // namespace modlift::detail
