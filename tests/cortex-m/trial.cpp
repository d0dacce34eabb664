#include "trial.hpp"

#include <algorithm>
#include <array>
#include <optional>
#include <semihosting.hpp>

extern "C" std::byte stack_begin[], stack_end[];

namespace modlift::test {
namespace {

struct SysTick {
  std::uint32_t control;
  std::uint32_t reload;
  std::uint32_t count;
};

constexpr std::uint32_t ticks_per_wrap = 1U << 24;
constexpr std::byte paint{0xa5};

volatile std::uint32_t wraps = 0;

// Static, as firmware would keep a context.
std::optional<Trial> current;
std::optional<Trial> rationed;
std::size_t granted = 0;

[[gnu::always_inline]] inline void paint_unused_stack() {
  std::byte* top = nullptr;
  asm volatile("mov %0, sp" : "=r"(top));
  for (volatile std::byte* byte = stack_begin; byte < top; ++byte) *byte = paint;
}

bool is_used(std::byte byte) { return byte != paint; }

void write_figure(std::string_view label, std::uint64_t value) {
  std::array<char, 20> digits{};
  char* first = digits.end();
  do {
    *--first = static_cast<char>('0' + value % 10);
  } while ((value /= 10) != 0);
  semihosting::write(label);
  semihosting::write({first, digits.end()});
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
    const std::uint32_t left = systick.count;
    if (left != 0 && whole == wraps) return ((whole + 1) * ticks_per_wrap - left) * 1000 / MODLIFT_BOARD_MHZ;
  }
}

Status survives_each_failure(Trial& trial, FunctionRef<Status(Trial&)> check) {
  rationed.emplace(Allocator{[](void* memory, std::size_t bytes) {
                               return granted-- == 0 ? nullptr
                                                     : static_cast<Memory*>(memory)->allocate(bytes);
                             },
                             [](void* memory, void* block, std::size_t bytes) {
                               static_cast<Memory*>(memory)->deallocate(block, bytes);
                             },
                             &trial.context.memory()});
  for (std::size_t refused = 0;; ++refused) {
    granted = refused;
    rationed->context.seed(0);
    const Status status = check(*rationed);
    if (granted <= refused) return status ? expect(refused > 0, "nothing was refused") : status;
    if (!status && status.error().code != Errc::out_of_memory) return status;
  }
}

bool passes(std::string_view name, std::span<std::byte> pool, FunctionRef<Status(Trial&)> check,
            std::size_t stack) {
  std::fill(pool.begin(), pool.end(), paint);
  current.emplace(pool);
  paint_unused_stack();
  Status status = check(*current);
  const auto depth = static_cast<std::size_t>(stack_end - std::find_if(+stack_begin, +stack_end, is_used));

  if (status) status = expect(current->context.memory().in_use() == 0, "memory leaked");

  semihosting::write(name);
  if (status) {
    write_figure(": buffer ",
                 static_cast<std::size_t>(pool.rend() - std::find_if(pool.rbegin(), pool.rend(), is_used)));
    write_figure(", peak ", current->context.memory().peak());
    write_figure(", stack ", depth);
    if (current->cost != 0) write_figure(", instructions ", current->cost);
  } else {
    semihosting::write(" FAILED: ");
    semihosting::write(status.error().message);
  }
  semihosting::write(depth <= stack ? "\n" : " FAILED: the stack is past its budget\n");
  return status && depth <= stack;
}

}  // namespace modlift::test
