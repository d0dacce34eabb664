#include "trial.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <optional>
#include <semihosting.hpp>

extern "C" std::byte stack_begin[], stack_end[];

namespace modlift::test {
namespace {

struct SysTick {
  std::uint32_t control;
  std::uint32_t reload;
  std::uint32_t current;
};

constexpr std::uint32_t ticks_per_wrap = 1U << 24;
constexpr std::byte paint{0xa5};

volatile std::uint32_t wraps = 0;
std::optional<Trial> trial;  // Static, as firmware would keep its context.

[[gnu::always_inline]] inline void paint_unused_stack() {
  std::byte* top = nullptr;
  asm volatile("mov %0, sp" : "=r"(top));
  for (volatile std::byte* byte = stack_begin; byte < top; ++byte) *byte = paint;
}

bool is_used(std::byte byte) { return byte != paint; }

void write_figure(std::string_view label, std::uint64_t value) {
  std::array<char, 20> digits{};
  semihosting::write(label);
  semihosting::write({digits.data(), std::to_chars(digits.begin(), digits.end(), value).ptr});
}

}  // namespace

extern "C" void on_systick() { wraps = wraps + 1; }

std::uint64_t instructions() {
  constexpr std::uint32_t run_on_the_core_clock_and_interrupt = 7;
  auto& systick = *reinterpret_cast<volatile SysTick*>(0xe000e010);
  if (systick.reload == 0) {
    systick.reload = ticks_per_wrap - 1;
    systick.control = run_on_the_core_clock_and_interrupt;
  }
  for (;;) {
    const std::uint64_t whole = wraps;
    const std::uint32_t left = systick.current;
    if (left != 0 && whole == wraps) return ((whole + 1) * ticks_per_wrap - left) * 1000 / MODLIFT_BOARD_MHZ;
  }
}

bool passes(std::string_view name, std::span<std::byte> pool, FunctionRef<Status(Trial&)> check) {
  std::fill(pool.begin(), pool.end(), paint);
  trial.emplace(pool);
  paint_unused_stack();
  Status status = check(*trial);
  const std::byte* deepest = std::find_if(+stack_begin, +stack_end, is_used);
  if (status) status = expect(trial->context.memory().in_use() == 0, "memory leaked");

  semihosting::write(name);
  if (status) {
    write_figure(": buffer ",
                 static_cast<std::size_t>(pool.rend() - std::find_if(pool.rbegin(), pool.rend(), is_used)));
    write_figure(", stack ", static_cast<std::size_t>(stack_end - deepest));
    write_figure(", primes ", trial->context.counters.primes);
    write_figure(", instructions ", trial->cost);
  } else {
    semihosting::write(" FAILED: ");
    semihosting::write(status.error().message);
  }
  semihosting::write("\n");
  return static_cast<bool>(status);
}

}  // namespace modlift::test
