// Many distinct primes at once, with the search for them spread over threads and ranks.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/modarith/primes/smooth_primes.hpp>
#include <modlift/modarith/runtime/distribute.hpp>

namespace modlift::detail {

/// Primes of the kind that SmoothPrimes gives. Past the table, the tasks search runs of the candidates in
/// turn, so which are found depends on their number. Needs: `count` is at most 2^19, about half of those that
/// exist.
inline Result<Buffer<std::uint64_t>> list_smooth_primes(Context& context, std::size_t count) {
  constexpr std::uint64_t work_per_prime = 1U << 12;
  constexpr std::uint64_t run = 1024;  // It holds about 60 primes.
  auto primes = MODLIFT_TRY(allocate<std::uint64_t>(context, count));
  const std::size_t tabled = std::min(count, tabled_prime_count);
  for (std::size_t i = 0; i < tabled; ++i) primes[i] = tabled_prime(i).prime;
  const std::uint64_t work = work_per_prime * (count - tabled);
  const std::size_t tasks = std::min(concurrent_tasks(context, work), count / 256 + 1);
  const std::size_t share = (count - tabled + tasks - 1) / tasks;
  MODLIFT_TRY(primes.resize(tabled + tasks * share));
  MODLIFT_TRY(distribute(
      context, tasks, work, primes.span().subspan(tabled), [&](Context& local, std::size_t task) -> Status {
        for (std::uint64_t tried = 0, found = 0; found < share; ++tried) {
          const std::uint64_t place = (tried / run * tasks + task) * run + tried % run;
          const std::uint64_t candidate = (std::uint64_t{1} << 50) - ((2 * place + 1) << 24) + 1;
          if (!is_smooth_prime(candidate)) continue;
          primes[tabled + task * share + static_cast<std::size_t>(found++)] = candidate;
          MODLIFT_TRY(local.spend(work_per_prime));
        }
        return {};
      }));
  primes.truncate(count);
  return primes;
}

}  // namespace modlift::detail
