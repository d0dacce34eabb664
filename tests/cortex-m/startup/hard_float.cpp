// The FPU is on before the first constructor.
#include <semihosting.hpp>

namespace {

volatile float half = 0.5F;
const float quarter = half * half;

}  // namespace

int main() { semihosting::write(quarter / half == half ? "right\n" : "wrong\n"); }
