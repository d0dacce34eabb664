// A failure reaches the host: with its status or, as on a host that takes none, without.
#include <semihosting.hpp>

int main() {
  semihosting::write("7\n");
  if (MODLIFT_PLAIN_HOST) semihosting::exit_plainly(false);
  return 7;
}
