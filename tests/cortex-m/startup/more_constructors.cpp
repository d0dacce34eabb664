// It is linked after constructors.cpp.
#include <semihosting.hpp>

namespace {

struct Says {
  explicit Says(const char* text) { semihosting::write(text); }
};

[[gnu::init_priority(1000)]] const Says fourth{"d"};
[[gnu::init_priority(200)]] const Says second{"b"};

void first() { semihosting::write("a"); }
[[gnu::section(".preinit_array"), gnu::used]] void (*const before_all)() = first;

}  // namespace
