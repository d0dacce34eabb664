// Output and exit, through a debugger or QEMU. On a board with neither, these calls fault.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace semihosting {

enum class Operation : std::uint32_t {
  open = 0x01,
  close = 0x02,
  write_character = 0x03,
  read = 0x06,
  exit = 0x18,
  exit_with_status = 0x20,
};

inline constexpr std::uint32_t application_exit = 0x20026;
inline constexpr std::uint32_t run_time_error = 0x20023;

inline std::uint32_t word(const void* address) { return reinterpret_cast<std::uintptr_t>(address); }

inline std::uint32_t call(Operation operation, std::uint32_t argument) {
  std::uint32_t result = 0;
  asm volatile("mov r0, %1\n mov r1, %2\n bkpt 0xab\n mov %0, r0"
               : "=r"(result)
               : "r"(operation), "r"(argument)
               : "r0", "r1", "memory");
  return result;
}

inline void write(std::string_view text) {
  for (const char& character : text) call(Operation::write_character, word(&character));
}

/// An exit status is optional. A host that takes one says so in the fifth byte of a special file.
inline bool takes_status() {
  constexpr std::string_view name = ":semihosting-features";
  std::array<std::uint32_t, 3> block{word(name.data()), 0, name.size()};
  const std::uint32_t handle = call(Operation::open, word(block.data()));
  if (handle == UINT32_MAX) return false;
  std::array<char, 5> features{};
  block = {handle, word(features.data()), features.size()};
  call(Operation::read, word(block.data()));
  call(Operation::close, word(&handle));
  return features[0] == 'S' && features[1] == 'H' && features[2] == 'F' && features[3] == 'B' &&
         (features[4] & 1) != 0;
}

/// Every host tells success from failure.
[[noreturn]] inline void exit_plainly(bool succeeded) {
  for (;;) call(Operation::exit, succeeded ? application_exit : run_time_error);
}

[[noreturn]] inline void exit(int status) {
  const std::array block{application_exit, static_cast<std::uint32_t>(status)};
  if (status != 0 && takes_status()) call(Operation::exit_with_status, word(block.data()));
  exit_plainly(status == 0);
}

}  // namespace semihosting
