// From reset to `main`, whose result becomes the exit status.
#include <array>
#include <cstdint>

#include "semihosting.hpp"

using Handler = void (*)();

extern "C" {

// The addresses that sections.ld defines.
extern std::uint32_t stack_end[], data_in_flash[], data_begin[], data_end[], bss_begin[], bss_end[];
extern const Handler constructors_begin[], constructors_end[];

int run_main() asm("main");  // C++ may not call `main` by its own name.

[[noreturn]] void reset() {
  const std::uint32_t* source = data_in_flash;
  for (volatile std::uint32_t* word = data_begin; word != data_end; ++word) *word = *source++;
  for (volatile std::uint32_t* word = bss_begin; word != bss_end; ++word) *word = 0;
  for (const Handler* constructor = constructors_begin; constructor != constructors_end; ++constructor) {
    (*constructor)();
  }
  semihosting::exit(run_main());
}

/// A broken contract, such as unwrapping a failed Result, ends here too.
[[noreturn]] void on_fault() {
  semihosting::write("fault\n");
  semihosting::exit(134);
}

[[gnu::weak]] void on_systick() {}

// Firmware does not end, so static objects are never destroyed. The C library's list of them takes the heap.
void* __dso_handle = nullptr;
int __aeabi_atexit(void* /*object*/, void (* /*destroy*/)(void*), void* /*library*/) { return 0; }
}

struct VectorTable {
  const void* stack = stack_end;
  Handler start = reset;
  Handler non_maskable = on_fault;
  Handler hard_fault = on_fault;
  std::array<Handler, 11> never_enabled{};
  Handler systick = on_systick;
};

[[gnu::section(".vectors"), gnu::used]] constexpr VectorTable vectors;
