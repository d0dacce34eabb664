// All the state that a computation has besides its operands.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/modarith/runtime/counters.hpp>
#include <modlift/modarith/runtime/executor.hpp>
#include <modlift/modarith/runtime/function_ref.hpp>
#include <modlift/modarith/runtime/instruction_set.hpp>
#include <modlift/modarith/runtime/memory.hpp>
#include <modlift/modarith/runtime/random.hpp>
#include <modlift/modarith/runtime/result.hpp>
#include <modlift/modarith/runtime/team.hpp>
#include <span>
#include <type_traits>
#include <utility>

namespace modlift {

namespace detail {
class PhaseScope;
inline Context& root_of(Context& context) noexcept;
inline bool lasts(const Context& context) noexcept;
}  // namespace detail

/// Sizes past which work is refused with Errc::limit. The memory limit is Memory::set_limit.
struct Limits {
  std::uint64_t integer_bits = std::uint64_t{1} << 24;     ///< The width of one number.
  std::uint64_t expansion_bytes = std::uint64_t{1} << 34;  ///< The size of one product, power or quotient.
  std::uint64_t modulus_bits = std::uint64_t{1} << 24;     ///< The width of p^k.
  std::uint32_t dense_degree = std::uint32_t{1} << 22;     ///< The degree of a dense univariate image.
  std::uint32_t taylor_degree = std::uint32_t{1} << 18;  ///< The degree of a lift's expansion about a point.
  std::uint32_t factor_degree = std::uint32_t{1} << 16;  ///< The degree of a univariate polynomial to factor.
  std::uint32_t nesting = 50'000;                        ///< The depth of parentheses in text.
};

/// Choices that are used up, in order, before any random one. They make a rare retry reproducible.
struct Script {
  std::span<const std::uint64_t> primes;
  std::span<const std::uint64_t> points;
};

/// Memory, randomness, limits, cancellation, threads and counters. One thread at a time passes a context to
/// functions, but any may use the values that were made in it. It must outlive them.
class Context {
 public:
  /// Is shown the context every few milliseconds of work, and returns false to cancel it.
  class Monitor : public FunctionRef<bool(const Context&)> {
   public:
    Monitor() noexcept = default;
    /// It refers to the callable, so a temporary one does not compile.
    template <class F>
    requires(!std::is_same_v<std::remove_cv_t<F>, Monitor> && std::is_invocable_r_v<bool, F&, const Context&>)
        Monitor(F& callable)
    noexcept : FunctionRef(callable) {}
    template <class F>
    requires(!std::is_same_v<F, Monitor>) Monitor(const F&& temporary)
    = delete;
  };

  /// Returns a monotonic time in nanoseconds.
  using Clock = std::uint64_t (*)();

  /// Takes memory from the heap.
  Context() noexcept : own_memory_(*this, detail::heap_allocator(), true) {}
  /// Takes memory from `pool` and from nowhere else.
  explicit Context(std::span<std::byte> pool) noexcept
      : pool_(pool), own_memory_(*this, pool_.allocator(), false) {}
  explicit Context(const Allocator& allocator) noexcept : own_memory_(*this, allocator, false) {}
  Context(const Context&) = delete;
  Context& operator=(const Context&) = delete;

  Limits limits;
  Counters counters;
  Script script;
  Random random;
  Kernel kernel = Kernel::automatic;
  Monitor monitor;
  Clock clock = nullptr;
  Executor* executor = nullptr;
  Team* team = nullptr;

  void seed(std::uint64_t value) noexcept { random = Random{value}; }

  [[nodiscard]] Memory& memory() noexcept { return root_->own_memory_; }
  [[nodiscard]] const Memory& memory() const noexcept { return root_->own_memory_; }
  [[nodiscard]] Phase phase() const noexcept { return phase_; }
  [[nodiscard]] std::size_t workers() const noexcept {
    return !detail::small_code && executor != nullptr ? executor->workers() : 1;
  }

  /// Accounts for about `work` word operations, and asks the monitor once enough have added up.
  Status spend(std::uint64_t work) noexcept {
    if (!monitor || (unpolled_work_ += work) < work_between_polls) return {};
    unpolled_work_ = 0;
    const Memory::Exclusive exclusive{memory()};
    if (monitor(*this)) return {};
    return detail::cancelled;
  }

 private:
  friend class detail::PhaseScope;
  friend struct detail::Branches;
  friend Context& detail::root_of(Context& context) noexcept;
  friend bool detail::lasts(const Context& context) noexcept;

  static constexpr std::uint64_t work_between_polls = 1U << 18;

  detail::Pool pool_;
  Memory own_memory_;
  Context* root_ = this;
  Phase phase_ = Phase::other;
  std::uint64_t since_ = 0;
  std::uint64_t unpolled_work_ = 0;
};

namespace detail {

/// `context` itself or, inside a parallel task, the caller's.
inline Context& root_of(Context& context) noexcept { return *context.root_; }

inline bool lasts(const Context& context) noexcept { return MemoryAccess::lasts(context.own_memory_); }

/// Filling a large fresh block takes long, and nearly all of that goes on its page faults. This takes them
/// beforehand, in steps between which it can be cancelled, and which idle workers share. It overwrites the
/// block.
inline Status touch_pages(const Memory& memory, void* block, std::size_t bytes) noexcept {
  constexpr std::size_t page = 4096;
  constexpr std::size_t step = 512 * page;
  if (small_code || bytes < 2 * step) return {};
  Executor* const executor = memory.home_.is_current() ? memory.owner_.executor : nullptr;
  const bool has_help =
      executor != nullptr && executor->workers() > 1 && peek(memory.shared_through_) == nullptr;
  if (!has_help && !memory.owner_.monitor) return {};
  const std::size_t steps = (bytes - 1) / step + 1;
  SharedFlag stopped{};
  const auto touch = [&](std::size_t i) {
    if (peek(stopped)) return;
    for (std::size_t at = i * step; at < std::min(bytes, (i + 1) * step); at += page)
      static_cast<volatile unsigned char*>(block)[at] = 0;
    const Memory::Exclusive exclusive{memory};
    if (!peek(stopped) && memory.owner_.monitor && !memory.owner_.monitor(memory.owner_)) poke(stopped, true);
  };
  if (has_help && occupy(memory.shared_through_, executor)) {
    executor->run(steps, touch);
    vacate(memory.shared_through_);
  } else {
    for (std::size_t i = 0; i < steps; ++i) touch(i);
  }
  return stopped ? Status{cancelled} : Status{};
}

/// Charges the time until it is destroyed to one phase.
class PhaseScope {
 public:
  PhaseScope(Context& context, Phase phase) noexcept : context_(context), outer_(enter(phase)) {}
  PhaseScope(const PhaseScope&) = delete;
  PhaseScope& operator=(const PhaseScope&) = delete;
  ~PhaseScope() { enter(outer_); }

 private:
  Phase enter(Phase phase) noexcept {
    if (context_.clock != nullptr) {
      const std::uint64_t now = context_.clock();
      const std::uint64_t elapsed = now - std::exchange(context_.since_, now);
      if (context_.phase_ != Phase::other)
        context_.counters.nanoseconds[static_cast<std::size_t>(context_.phase_)] += elapsed;
    }
    return std::exchange(context_.phase_, phase);
  }

  Context& context_;
  Phase outer_;
};

/// Takes the first of the scripted choices, or 0 if none is left.
inline std::uint64_t take_scripted(std::span<const std::uint64_t>& choices) noexcept {
  if (choices.empty()) return 0;
  return std::exchange(choices, choices.subspan(1)).front();
}

}  // namespace detail
}  // namespace modlift
