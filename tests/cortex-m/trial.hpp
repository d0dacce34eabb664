// Runs checks on the board, and reports what each one used.
#pragma once

#include <cstddef>
#include <cstdint>
#include <modlift/modarith/runtime/context.hpp>
#include <span>
#include <string_view>

namespace modlift::test {

/// The instructions since reset, as QEMU counts them.
std::uint64_t instructions();

/// One check, with a fresh context on the pool.
struct Trial {
  explicit Trial(std::span<std::byte> pool) : context(pool) {}
  explicit Trial(const Allocator& allocator) : context(allocator) {}

  Context context;
  std::uint64_t cost = 0;

  /// Calls `work`, and takes its instructions as the check's cost.
  template <class Work>
  auto counted(Work work) {
    const std::uint64_t before = instructions();
    auto result = work();
    cost = instructions() - before;
    return result;
  }
};

inline Status expect(bool fact, const char* complaint) {
  if (fact) return {};
  return Error{Errc::no_result, complaint};
}

/// Runs `check` again and again on a context that refuses one allocation, each in turn. Every run must
/// succeed or give Errc::out_of_memory, and the last, with none refused, must succeed.
Status survives_each_failure(Trial& trial, FunctionRef<Status(Trial&)> check);

/// `bytes` less a fiftieth.
constexpr std::size_t with_spare(std::size_t bytes) { return bytes - (bytes + 49) / 50; }

/// Prints the check's name, and either its error or the buffer, stack and instructions that it used. The
/// buffer includes the gaps between blocks, and the stack is counted from reset.
/// Returns whether the check succeeded, gave all its memory back, and took no more than `stack`.
bool passes(std::string_view name, std::span<std::byte> pool, FunctionRef<Status(Trial&)> check,
            std::size_t stack = SIZE_MAX);

}  // namespace modlift::test
