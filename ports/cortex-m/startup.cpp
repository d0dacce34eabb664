// From reset to `main`, whose result becomes the exit status.
#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>

#include "semihosting.hpp"

using Handler = void (*)();

extern "C" {

// The addresses that sections.ld defines.
extern std::uint32_t stack_begin[], stack_end[], data_in_flash[], data_begin[], data_end[], bss_begin[],
    bss_end[];
extern const Handler constructors_begin[], constructors_end[];

int run_main() asm("main");  // C++ may not call `main` by its own name.
}

namespace {

enum class Register : std::uintptr_t {
  coprocessor_access = 0xe000ed88,
  mpu_type = 0xe000ed90,
  mpu_control = 0xe000ed94,
  mpu_region_number = 0xe000ed98,
  mpu_region_base = 0xe000ed9c,
  mpu_region_attributes = 0xe000eda0,
  fpu_context_control = 0xe000ef34,
};

volatile std::uint32_t& at(Register address) { return *reinterpret_cast<volatile std::uint32_t*>(address); }

void take_effect() { asm volatile("dsb\n isb" ::: "memory"); }

/// What lies below the stack may ignore writes, so the MPU makes it read-only, if there is one. The region is
/// as large as the stack's alignment allows, so that no frame can reach past it.
void guard_stack() {
#if __ARM_ARCH < 8
  constexpr int most_bits =
      27;  // Below 0x20000000, that spares the usual addresses of flash and coupled RAM.
  constexpr std::uint32_t read_only = 6U << 24, cacheable = 1U << 17, enabled = 1, default_map_elsewhere = 4;
  if ((at(Register::mpu_type) & 0xff00) == 0) return;
  const std::uint32_t end = semihosting::word(stack_begin);
  const auto bits = static_cast<std::uint32_t>(std::min(std::countr_zero(end), most_bits));
  at(Register::mpu_region_number) = 0;
  at(Register::mpu_region_base) = end - (1U << bits);
  at(Register::mpu_region_attributes) = read_only | cacheable | (bits - 1) << 1 | enabled;
  at(Register::mpu_control) = default_map_elsewhere | enabled;
  take_effect();
#endif
}

/// It is kept out of `reset`, as any code may move data through the FPU's registers.
[[noreturn, gnu::noinline]] void start() {
  guard_stack();
  const std::uint32_t* source = data_in_flash;
  for (volatile std::uint32_t* word = data_begin; word != data_end; ++word) *word = *source++;
  for (volatile std::uint32_t* word = bss_begin; word != bss_end; ++word) *word = 0;
  for (const Handler* constructor = constructors_begin; constructor != constructors_end; ++constructor) {
    (*constructor)();
  }
  semihosting::exit(run_main());
}

}  // namespace

extern "C" {

[[noreturn]] void reset() {
#ifdef __ARM_FP
  at(Register::coprocessor_access) = at(Register::coprocessor_access) | 0xfU << 20;
  take_effect();
#endif
  start();
}

/// A stack overflow ends here, and so does a broken contract, such as unwrapping a failed Result.
[[noreturn, gnu::used]] void on_fault() {
#ifdef __ARM_FP
  at(Register::fpu_context_control) = 0;  // Its registers are not to be saved on the old stack.
#endif
  semihosting::write("fault\n");
  semihosting::exit(134);
}

/// The stack may be what failed, so `on_fault` starts it afresh.
[[gnu::naked]] void enter_fault() { asm("ldr r0, =stack_end\n mov sp, r0\n bl on_fault\n .ltorg"); }

[[gnu::weak]] void on_systick() {}

// Firmware does not end, so static objects are never destroyed. The C library's list of them takes the heap.
void* __dso_handle = nullptr;
int __aeabi_atexit(void* /*object*/, void (* /*destroy*/)(void*), void* /*library*/) { return 0; }
}

struct VectorTable {
  const void* stack = stack_end;
  Handler start = reset;
  Handler non_maskable = enter_fault;
  Handler hard_fault = enter_fault;
  std::array<Handler, 11> never_enabled{};
  Handler systick = on_systick;
};

[[gnu::section(".vectors"), gnu::used]] constexpr VectorTable vectors;
