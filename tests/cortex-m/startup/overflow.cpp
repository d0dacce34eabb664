// Ways to overflow a stack of 4 KB, of which MODLIFT_OVERFLOW names one. None may return.
#include <cstddef>
#include <cstdint>
#include <semihosting.hpp>

/// Fills the lowest `Used` bytes of a frame, and reads them back.
template <std::size_t Bytes, std::size_t Used>
[[gnu::noinline]] int frame() {
  volatile char bytes[Bytes];
  int sum = 0;
  for (std::size_t i = 0; i < Used; ++i) bytes[i] = 1;
  for (std::size_t i = 0; i < Used; ++i) sum += bytes[i];
  return sum;
}

int large_frame() { return frame<4100, 4100>(); }

/// It touches nothing near the stack.
int far_frame() { return frame<3'000'000, 16>(); }

[[gnu::noinline]] float descend(int depth) {
  const volatile float here = static_cast<float>(depth);
  return depth == 0 ? 0 : descend(depth - 1) + here;
}

int recursion() { return static_cast<int>(descend(10'000)); }

extern "C" void on_systick() { large_frame(); }

int interrupt() {
  constexpr std::uint32_t pend_systick = 1U << 26;
  *reinterpret_cast<volatile std::uint32_t*>(0xe000ed04) = pend_systick;
  asm volatile("dsb\n isb");
  return 0;
}

int main() {
  MODLIFT_OVERFLOW();
  semihosting::write("no fault\n");
}
