// A gcd over Z with no heap. It prints "x + y".
#include <array>
#include <cstddef>
#include <modlift/gcd.hpp>

#include "semihosting.hpp"

namespace {

std::array<std::byte, 12 * 1024> pool;  // All the memory that the library uses, apart from the stack.
modlift::Context context{pool};

modlift::Status print_gcd() {
  using modlift::Exponent;
  const modlift::PolyRing ring{modlift::Integers<modlift::FixedInt<256>>{}, {"x", "y"}};

  // x^2 - y^2 and x^2 + 2xy + y^2. Each term has an exponent for x and one for y.
  const auto a =
      MODLIFT_TRY(from_terms(context, ring, std::array<Exponent, 4>{2, 0, 0, 2}, std::array{1, -1}));
  const auto b =
      MODLIFT_TRY(from_terms(context, ring, std::array<Exponent, 6>{2, 0, 1, 1, 0, 2}, std::array{1, 2, 1}));

  const auto g = MODLIFT_TRY(gcd(context, a, b, modlift::method::sparse));
  return print(context, g, [](std::string_view text) -> modlift::Status {
    semihosting::write(text);
    return {};
  });
}

}  // namespace

int main() {
  const modlift::Status status = print_gcd();
  if (!status) semihosting::write(status.error().message);
  semihosting::write("\n");
  return status ? 0 : 1;
}
