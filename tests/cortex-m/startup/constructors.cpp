// With more_constructors.cpp, it prints the alphabet if initialisers run in the order of their priorities.
#include <semihosting.hpp>

namespace {

[[gnu::constructor]] void without_priority() { semihosting::write("e"); }
[[gnu::constructor(300)]] void third() { semihosting::write("c"); }

}  // namespace

int main() { semihosting::write("f\n"); }
