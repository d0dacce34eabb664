// All the state that a computation has besides its operands.
#pragma once

#include <cstddef>
#include <cstdint>
#include <modlift/modarith/counters.hpp>
#include <modlift/modarith/executor.hpp>
#include <modlift/modarith/function_ref.hpp>
#include <modlift/modarith/kernel.hpp>
#include <modlift/modarith/memory.hpp>
#include <modlift/modarith/random.hpp>
#include <modlift/modarith/result.hpp>
#include <modlift/modarith/team.hpp>
#include <span>
#include <type_traits>
#include <utility>

namespace modlift {

/// Sizes past which work is refused with Errc::limit. The memory limit is Memory::set_limit.
struct Limits {
  std::uint64_t integer_bits = std::uint64_t{1} << 24;     ///< The width of one number.
  std::uint64_t expansion_bytes = std::uint64_t{1} << 34;  ///< The estimated size of one power.
  std::uint32_t dense_degree = std::uint32_t{1} << 22;     ///< The degree of a dense univariate image.
  std::uint32_t nesting = 50'000;                          ///< The depth of parentheses in text.
};

/// Choices that are used up, in order, before any random one. They make a rare retry reproducible.
struct Script {
  std::span<const std::uint64_t> primes;
  std::span<const std::uint64_t> points;
};

/// Memory, randomness, limits, cancellation, threads and counters. One thread uses a context at a time,
/// and it must outlive everything that was allocated from it.
class Context {
 public:
  /// Is shown the context every few milliseconds of work, and returns false to cancel it.
  using Monitor = FunctionRef<bool(const Context&)>;
  /// Returns a monotonic time in nanoseconds.
  using Clock = std::uint64_t (*)();
  /// One of several independent pieces of work, given a context to work in and its number.
  using Task = FunctionRef<Status(Context&, std::size_t)>;

  /// Takes memory from the heap.
  Context() noexcept : Context(detail::heap_allocator()) {}
  /// Takes memory from `pool` and from nowhere else.
  explicit Context(std::span<std::byte> pool) noexcept : pool_(pool), own_memory_(pool_.allocator()) {}
  explicit Context(const Allocator& allocator) noexcept : own_memory_(allocator) {}
  Context(const Context&) = delete;
  Context& operator=(const Context&) = delete;

  Limits limits;
  Counters counters;
  Script script;
  Random random;
  Kernel kernel = Kernel::automatic;
  Monitor monitor;  ///< Refers to the caller's callable, which must stay alive.
  Clock clock = nullptr;
  Executor* executor = nullptr;
  Team* team = nullptr;

  void seed(std::uint64_t value) noexcept { random = Random{value}; }

  [[nodiscard]] Memory& memory() noexcept { return root_->own_memory_; }
  [[nodiscard]] const Memory& memory() const noexcept { return root_->own_memory_; }
  [[nodiscard]] Phase phase() const noexcept { return phase_; }
  [[nodiscard]] std::size_t workers() const noexcept { return executor != nullptr ? executor->workers() : 1; }
  /// How many tasks of `distribute` can run at once: ranks times workers.
  [[nodiscard]] std::size_t lanes() const noexcept {
    if constexpr (detail::small_code) return 1;
    return (team != nullptr ? team->size() : 1) * workers();
  }

  /// This context or, inside a parallel task, the caller's.
  [[nodiscard]] Context& root() noexcept { return *root_; }

  /// Accounts for about `work` word operations, and asks the monitor once enough have added up.
  Status spend(std::uint64_t work) noexcept {
    if (!monitor || (unpolled_work_ += work) < work_between_polls) return {};
    unpolled_work_ = 0;
    const Memory::Exclusive exclusive{memory()};
    if (monitor(*this)) return {};
    return Error{Errc::cancelled, "cancelled"};
  }

  /// Calls `task(context, i)` for each i below `count`, through the executor if there is one and `work`
  /// (as in `spend`) repays it. A task may allocate from the context that it is given, but must not draw
  /// random numbers, so that the outcome is the same with any number of threads. Of several failures, that
  /// of the lowest task is returned.
  Status parallel(std::size_t count, std::uint64_t work, Task task) {
    if constexpr (!detail::small_code) {
      if (count > 1 && work >= work_for_threads && workers() > 1) return fork(count, task);
    }
    for (std::size_t i = 0; i < count; ++i) MODLIFT_TRY(task(*this, i));
    return {};
  }

  /// Like `parallel`, but over the ranks of the team as well. A task may run on one rank only, so its only
  /// output is slice i of `results`, which is `count` equal slices and holds no pointers.
  /// Afterwards every rank has all of `results`, or else the same failure. Counters stay with their rank.
  /// Calls with equal `count` and `work` give each task the same ranks, so it may keep state of its own.
  template <class T>
  Status distribute(std::size_t count, std::uint64_t work, std::span<T> results, Task task) {
    static_assert(std::is_trivially_copyable_v<T>);
    MODLIFT_EXPECTS(count == 0 || results.size() % count == 0);
    if constexpr (!detail::small_code) {
      if (count > 1 && work >= work_for_threads && team != nullptr && team->size() > 1)
        return share(count, work, std::as_writable_bytes(results), task);
    }
    return parallel(count, work, task);
  }

  /// Charges the time until it is destroyed to one phase.
  class PhaseScope {
   public:
    PhaseScope(Context& context, Phase phase) noexcept : context_(context), outer_(context.enter(phase)) {}
    PhaseScope(const PhaseScope&) = delete;
    PhaseScope& operator=(const PhaseScope&) = delete;
    ~PhaseScope() { context_.enter(outer_); }

   private:
    Context& context_;
    Phase outer_;
  };

 private:
  static constexpr std::uint64_t work_between_polls = 1U << 18;
  static constexpr std::uint64_t work_for_threads = 1U << 17;  // Waking a thread costs about 30 us.

  Phase enter(Phase phase) noexcept {
    if (clock != nullptr) {
      const std::uint64_t now = clock();
      if (phase_ != Phase::other) counters.nanoseconds[static_cast<std::size_t>(phase_)] += now - since_;
      since_ = now;
    }
    return std::exchange(phase_, phase);
  }

  Status share(std::size_t count, std::uint64_t work, std::span<std::byte> results, Task task) {
    Team* const ranks = std::exchange(team, nullptr);
    const Random agreed = random;
    const std::size_t first = ranks->first_task(ranks->rank(), count);
    const std::size_t mine = ranks->first_task(ranks->rank() + 1, count) - first;
    const Status outcome = detail::guarded([&] {
      return parallel(mine, work / count * mine,
                      [&](Context& local, std::size_t i) { return task(local, first + i); });
    });
    random = agreed;
    team = ranks;
    return team->all_gather(outcome, count, results);
  }

  Status fork(std::size_t count, Task task) {
    Status outcome;
    std::size_t first_failed = count;
    memory().shared_through_ = executor;
    executor->run(count, [&](std::size_t i) {
      if (const Memory::Exclusive exclusive{memory()}; first_failed < i) return;
      Context branch{Allocator{}};
      branch.root_ = root_;
      branch.limits = limits;
      branch.kernel = kernel;
      branch.monitor = monitor;
      branch.phase_ = phase_;
      branch.unpolled_work_ = work_between_polls;
      const Status status = detail::guarded([&] { return task(branch, i); });
      const Memory::Exclusive exclusive{memory()};
      counters += branch.counters;
      if (status || first_failed < i) return;
      first_failed = i;
      outcome = status;
    });
    memory().shared_through_ = nullptr;
    return outcome;
  }

  detail::Pool pool_;
  Memory own_memory_;
  Context* root_ = this;
  Phase phase_ = Phase::other;
  std::uint64_t since_ = 0;
  std::uint64_t unpolled_work_ = 0;
};

namespace detail {

/// Takes the first of the scripted choices, or 0 if none is left.
inline std::uint64_t take_scripted(std::span<const std::uint64_t>& choices) noexcept {
  if (choices.empty()) return 0;
  return std::exchange(choices, choices.subspan(1)).front();
}

}  // namespace detail
}  // namespace modlift
