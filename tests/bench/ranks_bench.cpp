// Estimates how one gcd scales over ranks, on a machine with few cores.
//
// The ranks are threads, and each notes the processor time that it takes from one gather to the next. The sum
// of the slowest in each step is the time on as many cores. A model of the network is added to that.
// Usage: ranks_bench [TERMS [BITS [MOST_RANKS]]]
#include <algorithm>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <ctime>
#include <mutex>
#include <vector>

#include "../threads/local_team.hpp"
#include "../threads/planted.hpp"

namespace {

using namespace modlift;

constexpr double seconds_per_message = 2e-6;
constexpr double bytes_per_second = 5e9;

double thread_seconds() {
  timespec now{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return static_cast<double>(now.tv_sec) + 1e-9 * static_cast<double>(now.tv_nsec);
}

struct Profile {
  std::vector<double> slowest;  // By step.
  double all_ranks = 0;
  std::size_t bytes = 0;
  std::size_t largest = 0;

  [[nodiscard]] double critical_path() const {
    double sum = 0;
    for (const double step : slowest) sum += step;
    return sum;
  }
};

Profile measure(const test::Planted<Integers<>>& planted, std::size_t ranks) {
  Profile profile;
  std::mutex turn;  // One rank works at a time, so that they do not slow each other down.
  test::on_local_ranks(ranks, [&](test::LocalTeam& team) {
    std::size_t step = 0;
    double since = 0;
    const auto observe = [&](bool arriving, std::size_t bytes) {
      if (!arriving) {
        turn.lock();
        since = thread_seconds();
        return;
      }
      const double taken = thread_seconds() - since;
      if (profile.slowest.size() == step) {
        profile.slowest.push_back(0);
        profile.bytes += bytes;
        profile.largest = std::max(profile.largest, bytes);
      }
      profile.slowest[step] = std::max(profile.slowest[step], taken);
      profile.all_ranks += taken;
      ++step;
      turn.unlock();
    };
    Context context;
    context.team = &team;
    team.observer = observe;
    observe(false, 0);
    const auto found = gcd(context, planted.a, planted.b);
    observe(true, 0);
    if (!found || *found != planted.gcd) std::abort();
  });
  return profile;
}

}  // namespace

int main(int argc, char** argv) {
  const auto argument = [&](int i, std::size_t otherwise) -> std::size_t {
    return i < argc ? std::strtoul(argv[i], nullptr, 10) : otherwise;
  };
  Context context;
  const PolyRing<Integers<>> ring{{}, test::variables};
  const auto planted = test::plant(context, ring, argument(1, 1000), argument(2, 16));
  std::printf("operands of %zu and %zu terms\n", planted.a.size(), planted.b.size());
  std::puts("ranks  compute ms  repeated  gathers  gathered MB  largest MB  network ms  speed-up");
  double alone = 0;
  for (std::size_t ranks = 1; ranks <= argument(3, 64); ranks *= 2) {
    const Profile profile = measure(planted, ranks);
    const auto count = static_cast<double>(ranks);
    if (ranks == 1) alone = profile.critical_path();
    // If each rank repeats the share s of the work, all together take 1 + s (ranks - 1) times as long as one.
    const double repeated = ranks == 1 ? 0 : (profile.all_ranks / alone - 1) / (count - 1);
    const std::size_t gathers = profile.slowest.size() - 1;
    // A vote and a gather take log2(ranks) rounds each, and a rank receives all but its own part.
    const double network = static_cast<double>(gathers) * 2 * std::log2(count) * seconds_per_message +
                           static_cast<double>(profile.bytes) * (1 - 1 / count) / bytes_per_second;
    std::printf("%5zu  %10.1f  %7.1f%%  %7zu  %11.2f  %10.2f  %10.1f  %8.2f\n", ranks,
                1e3 * profile.critical_path(), 100 * repeated, gathers,
                1e-6 * static_cast<double>(profile.bytes), 1e-6 * static_cast<double>(profile.largest),
                1e3 * network, alone / (profile.critical_path() + network));
  }
}
