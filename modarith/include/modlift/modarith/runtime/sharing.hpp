// What lets threads share a block or an account. On bare metal, which may lack atomic operations, there is
// taken to be one thread.
#pragma once

#include <cstddef>
#include <modlift/modarith/runtime/config.hpp>
#include <type_traits>

#if !MODLIFT_BARE_METAL
#include <cerrno>
#if __has_include(<sched.h>)
#include <sched.h>
#endif
#endif

namespace modlift::detail {

/// Reads and writes that another thread may see at any time. They order nothing, and are plain instructions.
template <class T>
T peek(const T& value) noexcept {
  if constexpr (bare_metal) {
    return value;
  } else {
    return __atomic_load_n(&value, __ATOMIC_RELAXED);
  }
}

template <class T>
void poke(T& place, std::type_identity_t<T> value) noexcept {
  if constexpr (bare_metal) {
    place = value;
  } else {
    __atomic_store_n(&place, value, __ATOMIC_RELAXED);
  }
}

/// A flag that threads exchange. One of a single byte would need libatomic on RISC-V, before GCC 13.
using SharedFlag = unsigned;

/// Sets `place` if it is null or zero, and tells whether it did. `vacate` undoes that.
template <class T>
bool occupy(T& place, std::type_identity_t<T> value) noexcept {
  T vacant{};
  if constexpr (bare_metal) {
    return place == vacant && (place = value) == value;
  } else {
    return __atomic_compare_exchange_n(&place, &vacant, value, false, __ATOMIC_ACQUIRE, __ATOMIC_RELAXED);
  }
}

template <class T>
void vacate(T& place) noexcept {
  if constexpr (bare_metal) {
    place = T{};
  } else {
    __atomic_store_n(&place, T{}, __ATOMIC_RELEASE);
  }
}

#if MODLIFT_BARE_METAL

class Owners {
 public:
  void add() noexcept { ++count_; }
  [[nodiscard]] bool are_several() const noexcept { return count_ != 1; }
  [[nodiscard]] bool remove_is_last() noexcept { return --count_ == 0; }

 private:
  std::size_t count_ = 1;
};

struct HomeThread {
  static constexpr bool is_current() noexcept { return true; }
};

class Tally {
 public:
  void add(std::size_t amount, bool /*at_home*/) noexcept { sum_ += amount; }
  [[nodiscard]] std::size_t value() const noexcept { return sum_; }

 private:
  std::size_t sum_ = 0;
};

struct Turnstile {
  static void enter() noexcept {}
  static void leave() noexcept {}
};

#else

/// The number of a block's owners, which starts at one.
class Owners {
 public:
  void add() noexcept { __atomic_fetch_add(&count_, 1, __ATOMIC_RELAXED); }
  [[nodiscard]] bool are_several() const noexcept { return __atomic_load_n(&count_, __ATOMIC_ACQUIRE) != 1; }
  [[nodiscard]] bool remove_is_last() noexcept {
    return !are_several() || __atomic_sub_fetch(&count_, 1, __ATOMIC_ACQ_REL) == 0;
  }

 private:
  std::size_t count_ = 1;
};

/// The thread that made it. Each thread has an `errno` of its own, whose address names it.
class HomeThread {
 public:
  [[nodiscard]] bool is_current() const noexcept { return name_ == &errno; }

 private:
  const void* name_ = &errno;
};

/// A sum to which any thread may add, modulo the word. The home thread pays for no atomic operation.
class Tally {
 public:
  void add(std::size_t amount, bool at_home) noexcept {
    if (at_home) {
      poke(home_, peek(home_) + amount);
    } else {
      __atomic_fetch_add(&visitors_, amount, __ATOMIC_RELAXED);
    }
  }

  /// The halves are read at different moments, so a sum that seems negative counts as zero.
  [[nodiscard]] std::size_t value() const noexcept {
    const std::size_t sum = peek(home_) + peek(visitors_);
    return static_cast<std::ptrdiff_t>(sum) < 0 ? 0 : sum;
  }

 private:
  std::size_t home_ = 0;
  std::size_t visitors_ = 0;
};

/// Lets one thread at a time through a short passage.
class Turnstile {
 public:
  void enter() noexcept {
    while (!occupy(taken_, 1)) {
#if __has_include(<sched.h>)
      sched_yield();
#endif
    }
  }
  void leave() noexcept { vacate(taken_); }

 private:
  SharedFlag taken_ = 0;
};

#endif

}  // namespace modlift::detail
