// Times products, quotients, gcds and decimal conversion of natural numbers beside GMP, and checks the
// results.
//
//   integer_bench [KERNEL [LIMBS...]]
#include <gmp.h>

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <modlift/modarith/integers/limb_euclid.hpp>
#include <modlift/modarith/integers/radix.hpp>
#include <vector>

namespace modlift::bench::integer_bench {
namespace {

using namespace modlift::detail;
using Natural = std::vector<Limb>;

template <class Call>
double seconds(std::size_t calls, Call call) {
  const auto start = std::chrono::steady_clock::now();
  for (std::size_t i = 0; i < calls; ++i) call(i);
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count() /
         static_cast<double>(calls);
}

/// Prints our least time in microseconds, and GMP's over it. The two take turns, so that noise meets both.
template <class Ours, class Theirs>
void compare(Ours ours, Theirs theirs) {
  double our_time = seconds(1, ours);
  double their_time = seconds(1, theirs);
  const auto calls = static_cast<std::size_t>(3e-4 / their_time) + 1;
  for (int round = their_time < 0.01 ? 9 : their_time < 0.1 ? 1 : 0; round > 0; --round) {
    our_time = std::min(our_time, seconds(calls, ours));
    their_time = std::min(their_time, seconds(calls, theirs));
  }
  std::printf(" %12.3f %5.2f", 1e6 * our_time, their_time / our_time);
}

/// Returns whether the results agree.
bool run(Context& context, std::size_t n) {
  const auto draw = [&](std::size_t size) {
    Natural limbs(size);
    for (Limb& limb : limbs) limb = context.random.next();
    return limbs;
  };
  const auto size = static_cast<mp_size_t>(n);
  const Natural a = draw(n);
  const Natural b = draw(n);
  const Natural dividend = draw(2 * n);
  Natural ours(2 * n + 1);
  Natural theirs(2 * n + 1);
  LimbArithmetic arithmetic{context};
  std::printf("%7zu", n);

  compare(
      [&](std::size_t) {
        *arithmetic.multiply({ours.data(), 2 * n}, a, b);
      },
      [&](std::size_t) { mpn_mul_n(theirs.data(), a.data(), b.data(), size); });
  bool right = ours == theirs;

  compare(
      [&](std::size_t) {
        *arithmetic.divide({&ours[n], n + 1}, {ours.data(), n}, dividend, b);
      },
      [&](std::size_t) {
        mpn_tdiv_qr(&theirs[n], theirs.data(), 0, dividend.data(), 2 * size, b.data(), size);
      });
  right = right && ours == theirs;

  // The operands vary, or the processor would learn the branches of a short gcd.
  constexpr std::size_t variants = 256;
  const Natural others = draw(n + variants);
  mpz_t x, y, z;
  mpz_init(z);
  compare(
      [&](std::size_t i) {
        const LimbArithmetic::Frame frame{arithmetic};
        copy_limbs(ours, *limb_gcd(arithmetic, a, {&others[i % variants], n}));
      },
      [&](std::size_t i) {
        mpz_gcd(z, mpz_roinit_n(x, a.data(), size), mpz_roinit_n(y, &others[i % variants], size));
      });
  right = right && std::ranges::equal(significant(ours), ConstLimbs{mpz_limbs_read(z), mpz_size(z)});

  std::vector<char> text(20 * n + 2);
  Natural groups(static_cast<std::size_t>(groups_for(64 * n)));
  compare(
      [&](std::size_t) {
        copy_limbs(groups, a);
        *limbs_to_groups(arithmetic, groups);
      },
      [&](std::size_t) { mpz_get_str(text.data(), 10, mpz_roinit_n(x, a.data(), size)); });
  right = right && groups[0] == mpz_fdiv_ui(x, group_radix) && groups_to_limbs(arithmetic, groups) &&
          std::ranges::equal(significant(groups), a);
  mpz_clear(z);
  std::puts(right ? "" : "  WRONG");
  return right;
}

}  // namespace
}  // namespace modlift::bench::integer_bench

int main(int argc, char** argv) {
  using namespace modlift;
  using namespace modlift::bench::integer_bench;
  Context context;
  context.kernel = kernel_named(argc > 1 ? argv[1] : "auto").value_or(Kernel::automatic);
  std::vector<std::size_t> sizes;
  for (int i = 2; i < argc; ++i)
    sizes.push_back(std::max<std::size_t>(std::strtoul(argv[i], nullptr, 10), 1));
  if (sizes.empty()) sizes = {2, 4, 8, 16, 32, 64, 157, 500, 2000, 16000, 62500};
  std::printf("%7s %12s %5s %12s %5s %12s %5s %12s %5s\n", "limbs", "product us", "GMP", "quotient", "GMP",
              "gcd", "GMP", "to decimal", "GMP");
  bool right = true;
  for (const std::size_t n : sizes) right = run(context, n) && right;
  return right ? 0 : 1;
}
