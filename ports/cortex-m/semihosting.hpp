// Output and exit, through a debugger or QEMU. On a board with neither, these calls fault.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace semihosting {

enum class Operation : std::uint32_t { write_character = 0x03, exit_with_status = 0x20 };

inline void call(Operation operation, const void* argument) {
  asm volatile("mov r0, %0\n mov r1, %1\n bkpt 0xab"
               :
               : "r"(operation), "r"(argument)
               : "r0", "r1", "memory");
}

inline void write(std::string_view text) {
  for (const char& character : text) call(Operation::write_character, &character);
}

[[noreturn]] inline void exit(int status) {
  constexpr std::uint32_t application_exit = 0x20026;
  const std::array block{application_exit, static_cast<std::uint32_t>(status)};
  for (;;) call(Operation::exit_with_status, block.data());
}

}  // namespace semihosting
