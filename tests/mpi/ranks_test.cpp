// Every rank runs every test. A rank that left a test early would hang the others, so nothing here ASSERTs.
#include <gtest/gtest.h>

#include <chrono>
#include <cstdlib>
#include <modlift/compiled/gcd.hpp>
#include <modlift/compiled/resultant.hpp>
#include <modlift/modarith/runtime/distribute.hpp>
#include <modlift/mpi/batch.hpp>
#include <modlift/mpi/gcd.hpp>
#include <modlift/mpi/resultant.hpp>
#include <modlift/threads/pool.hpp>
#include <stdexcept>
#include <string>
#include <thread>
#include <vector>

#include "threads/planted.hpp"

namespace modlift {
namespace {

constexpr std::uint64_t much_work = 1U << 30;

template <class R>
std::string message_of(const R& result) {
  return result ? "success" : result.error().message;
}

class Ranks : public testing::Test {
 protected:
  /// Whether every rank holds the same value.
  static bool unanimous(int value) {
    std::array extremes{value, -value};
    MPI_Allreduce(MPI_IN_PLACE, extremes.data(), 2, MPI_INT, MPI_MAX, MPI_COMM_WORLD);
    return extremes[0] == -extremes[1];
  }

  Status spread(std::size_t failing_task = SIZE_MAX) {
    std::array<std::size_t, 7> squares{};
    MODLIFT_TRY(detail::distribute(
        context, 7, much_work, std::span<std::size_t>{squares}, [&](Context&, std::size_t i) {
          squares[i] = i * i;
          return i == failing_task ? Status{Error{Errc::unlucky, "planted"}} : Status{};
        }));
    for (std::size_t i = 0; i < squares.size(); ++i) EXPECT_EQ(squares[i], i * i);
    return {};
  }

  /// Makes each of `steps` evenly spaced events fail in turn, on one rank after another, through a whole gcd.
  /// `countdown` is what the events decrement, and an event fails when it finds it at 0.
  void fail_throughout(std::int64_t& countdown, Errc expected, std::int64_t steps) {
    const auto planted = test::plant(context, ring, 120, 80);
    const auto attempt = [&] {
      context.seed(1);
      return gcd(team, context, planted.a, planted.b, method::sparse);
    };
    const std::size_t held = context.memory().in_use();
    countdown = -1;
    EXPECT_TRUE(attempt());
    const std::int64_t events = -1 - countdown;
    int failures = 0;
    for (std::int64_t step = 0; step <= steps; ++step) {
      countdown =
          static_cast<std::size_t>(step) % team.size() == team.rank() ? (events - 1) * step / steps : -1;
      {
        const auto result = attempt();
        EXPECT_TRUE(unanimous(result ? 1 : 0)) << "step " << step;
        EXPECT_TRUE(result ? *result == planted.gcd : result.error().code == expected) << "step " << step;
        failures += result ? 0 : 1;
      }
      EXPECT_EQ(context.memory().in_use(), held);
    }
    EXPECT_GT(failures, steps / 2);
    countdown = -1;
    EXPECT_TRUE(attempt());
  }

  std::int64_t allocations_left = -1;
  MpiTeam team{MPI_COMM_WORLD};
  Context context{Allocator{[](void* left, std::size_t bytes) {
                              return (*static_cast<std::int64_t*>(left))-- == 0 ? nullptr
                                                                                : std::malloc(bytes);
                            },
                            [](void*, void* block, std::size_t) { std::free(block); }, &allocations_left}};
  const PolyRing<Integers<>> ring{{}, test::variables};
};

TEST_F(Ranks, ShareOneGcdWhateverTheirOwnSeeds) {
  const auto planted = test::plant(context, ring, 200, 150);
  context.seed(team.rank());
  const auto found = gcd_with_cofactors(team, context, planted.a, planted.b, method::sparse);
  EXPECT_TRUE(found && found->gcd == planted.gcd && *(found->gcd * found->a_cofactor) == planted.a);
  EXPECT_GT(team.traffic().gathers, 0U);
  EXPECT_EQ(context.team, nullptr);
}

TEST_F(Ranks, ShareAGcdModuloAPrimeWithThreadsOnEach) {
  const PolyRing<PrimeField> modular{*PrimeField::create(4611686018427387847), test::variables};
  const auto planted = test::plant(context, modular, 200, 8);
  ThreadPool pool{2};
  context.executor = &pool;
  const auto found = gcd(team, context, planted.a, planted.b);
  EXPECT_TRUE(found && *found == planted.gcd);
}

TEST_F(Ranks, ShareAGcdWhoseOperandsOneOfThemHasPackedMoreWidely) {
  auto planted = test::plant(context, ring, 120, 8);
  const auto high = variable(context, ring, 0, 1U << 20);
  if (team.rank() == 1) planted.a = *(planted.a + high - high);
  const auto found = gcd_with_cofactors(team, context, planted.a, planted.b);
  EXPECT_TRUE(found && found->gcd == planted.gcd && *(found->gcd * found->a_cofactor) == planted.a);
}

TEST_F(Ranks, ShareResultantsAndDiscriminants) {
  for (const test::Roots roots : {test::Roots{6, "#*b + #^2*c + 1"}, test::Roots{3, "b^# + c^#*d + e*f^#"}}) {
    const auto [expected, a, b] = test::plant_resultant(context, ring, roots);
    const std::uint64_t gathers = team.traffic().gathers;
    EXPECT_TRUE(resultant(team, context, a, b, 0) == expected);
    EXPECT_GT(team.traffic().gathers, gathers);
    EXPECT_EQ(message_of(resultant(team, context, a, b, team.rank() % 2)), "the ranks differ in their input");
  }
  const auto [between, a, b] = test::plant_resultant(context, ring, {4, "#*b + #^2*c + 1"});
  EXPECT_TRUE(discriminant(team, context, *(a * b), 0) ==
              *(discriminant(context, a, 0) * discriminant(context, b, 0) * between * between));
}

TEST_F(Ranks, KeepToTheCallersCommunicator) {
  MPI_Comm part = MPI_COMM_NULL;
  MPI_Comm_split(MPI_COMM_WORLD, team.rank() == 1 ? 1 : 0, 0, &part);
  MpiTeam some{part};
  const auto planted = test::plant(context, ring, team.rank() == 1 ? 20 : 120, 8);
  const auto found = gcd(some, context, planted.a, planted.b);
  EXPECT_TRUE(found && *found == planted.gcd);
  MPI_Comm_free(&part);
}

TEST_F(Ranks, ReceiveOperandsFromOneOfThem) {
  const auto a = *parse(context, ring, "(a - 10^30*b)^3");
  const auto received = broadcast(team, context, ring, team.rank() == 2 ? &a : nullptr, 2);
  EXPECT_TRUE(received && *received == a);
  EXPECT_EQ(message_of(broadcast(team, context, ring, nullptr)), "the root has no polynomial to send");
  EXPECT_EQ(message_of(broadcast(team, context, ring, &a, 3)), "there is no such rank");
}

TEST_F(Ranks, RefuseToStartUnlessTheyAreAlike) {
  const auto a = *parse(context, ring, "a + 2*b");
  for (const char* odd : {"a - 2*b", "a + 2*c", "a + (2 + 2^64)*b", "a"}) {
    const auto b = *parse(context, ring, team.rank() == 1 ? odd : "a + 2*b");
    EXPECT_EQ(message_of(gcd(team, context, a, b)), "the ranks differ in their input") << odd;
  }
  if (team.rank() == 2) ++context.limits.dense_degree;
  EXPECT_EQ(message_of(gcd(team, context, a, a)), "the ranks differ in threads, kernel or limits");
}

TEST_F(Ranks, RecoverTogetherFromAFailedTask) {
  EXPECT_TRUE(team.run(context, 0, [&] {
    EXPECT_EQ(message_of(spread(6)), "planted");
    return spread();
  }));
  EXPECT_EQ(team.traffic().gathers, 1U);
}

TEST_F(Ranks, StopWhenOneLeavesEvenIfTheOthersRetry) {
  const Status status = team.run(context, 0, [&]() -> Status {
    if (team.rank() == 1) return Error{Errc::limit, "left early"};
    for (int retry = 0; retry < 3; ++retry) EXPECT_FALSE(spread());
    return {};
  });
  EXPECT_EQ(message_of(status), "left early");
  EXPECT_EQ(message_of(team.run(context, 0, [&] { return team.rank() == 2 ? Status{} : spread(); })),
            "the ranks took different steps");
}

TEST_F(Ranks, ReportARealFailureBeforeAFailedGuess) {
  const Status status = team.run(context, 0, [&]() -> Status {
    if (team.rank() == 2) return Error{Errc::limit, "real"};
    return team.all_gather(Error{Errc::unlucky, "a guess"}, team.size(), {});
  });
  EXPECT_EQ(message_of(status), "real");
}

TEST_F(Ranks, StopWhenOneThrows) {
  try {
    const Status status = team.run(context, 0, [&] {
      if (team.rank() == 0) throw std::runtime_error{"planted"};
      return spread();
    });
    EXPECT_EQ(message_of(status), "an exception stopped one rank");
  } catch (const std::runtime_error&) {
    EXPECT_EQ(team.rank(), 0U);
  }
}

TEST_F(Ranks, AllRunOutOfMemoryWhenOneDoes) { fail_throughout(allocations_left, Errc::out_of_memory, 60); }

TEST_F(Ranks, AllAreCancelledWhenOneIs) {
  std::int64_t polls_left = -1;
  const auto monitor = [&](const Context&) { return polls_left-- != 0; };
  context.monitor = monitor;
  fail_throughout(polls_left, Errc::cancelled, 30);
}

/// Problem i is one letter, repeated often enough to need several pieces, and its reply is that and a full
/// stop.
struct Echo {
  static constexpr std::size_t problems = 700;
  static std::string problem(std::size_t i) {
    return std::string(i % 50 * 1024, static_cast<char>('a' + i % 26));
  }

  Status run(MpiTeam& team, Context& context) {
    const auto step = [](std::size_t& done, std::size_t failing) {
      return done++ == failing ? Status{Error{Errc::limit, "planted"}} : Status{};
    };
    const auto reading = [&](Buffer<char>& bytes) -> Result<bool> {
      if (read == problems) return false;
      MODLIFT_TRY(bytes.append(problem(read)));
      MODLIFT_TRY(step(read, failing_read));
      return true;
    };
    const auto answering = [&](std::span<const char> bytes, Buffer<char>& reply) -> Status {
      MODLIFT_TRY(step(answered, failing_answer));
      MODLIFT_TRY(reply.append(bytes));
      return reply.push_back('.');
    };
    const auto writing = [&](std::span<const char> reply) {
      EXPECT_TRUE(std::string(reply.begin(), reply.end()) == problem(written) + '.') << "reply " << written;
      return step(written, failing_write);
    };
    return run_batch(team, context, {reading, answering, writing});
  }

  std::size_t failing_read = SIZE_MAX;
  std::size_t failing_answer = SIZE_MAX;
  std::size_t failing_write = SIZE_MAX;
  std::size_t read = 0;
  std::size_t answered = 0;
  std::size_t written = 0;
};

TEST_F(Ranks, AnswerABatchInOrder) {
  Echo echo;
  EXPECT_TRUE(echo.run(team, context));
  EXPECT_EQ(echo.written, team.rank() == 0 ? Echo::problems : 0);
  EXPECT_EQ(echo.answered > 0, team.rank() != 0);
  MpiTeam alone{MPI_COMM_SELF};
  echo = {};
  EXPECT_TRUE(echo.run(alone, context));
  EXPECT_EQ(echo.written, Echo::problems);
}

/// Problem i is its number, and its reply is that and the rank that answered.
struct Numbers {
  Status run(MpiTeam& team, Context& context) {
    const auto reading = [&](Buffer<char>& bytes) -> Result<bool> {
      if (read == problems) return false;
      EXPECT_TRUE(!is_dialogue || ranks.size() == read);
      MODLIFT_TRY(detail::put_number(bytes, read++));
      return true;
    };
    const auto answering = [&](std::span<const char> bytes, Buffer<char>& reply) -> Status {
      const auto number = detail::take_number<std::size_t>(bytes);
      if (number == failing) return Error{Errc::limit, "planted"};
      if (number >= first_slow) std::this_thread::sleep_for(std::chrono::milliseconds{10});
      MODLIFT_TRY(detail::put_number(reply, number));
      return detail::put_number(reply, team.rank());
    };
    const auto writing = [&](std::span<const char> reply) {
      EXPECT_EQ(detail::take_number<std::size_t>(reply), ranks.size());
      ranks.push_back(detail::take_number<std::size_t>(reply));
      return Status{};
    };
    const auto is_ready = [&] { return !is_dialogue || ranks.size() == read; };
    BatchSteps steps{reading, answering, writing};
    if (tells_if_ready) steps.is_ready = is_ready;
    return detail::deal_batch(team, context, steps, dealing);
  }

  std::size_t problems = 20'000;
  std::size_t first_slow = SIZE_MAX;
  std::size_t failing = SIZE_MAX;
  bool is_dialogue = false;  ///< Each problem comes only after the last reply.
  bool tells_if_ready = true;
  std::size_t read = 0;
  std::vector<std::size_t> ranks;
  detail::Dealing dealing;
};

TEST_F(Ranks, GetQuickProblemsInParcelsAndShareSlowOnesThatFollow) {
  Numbers numbers;
  numbers.first_slow = numbers.problems - 12;
  EXPECT_TRUE(numbers.run(team, context));
  if (team.rank() != 0) return;
  EXPECT_EQ(numbers.ranks.size(), numbers.problems);
  if (numbers.ranks.size() != numbers.problems) return;
  EXPECT_LT(numbers.dealing.parcels, numbers.problems / 4);
  for (const std::size_t rank : {1U, 2U})
    EXPECT_GT(std::count(numbers.ranks.end() - 12, numbers.ranks.end(), rank), 0);
}

TEST_F(Ranks, ReplyBeforeTheyWaitForInput) {
  Numbers numbers;
  numbers.problems = 50;
  numbers.is_dialogue = true;
  EXPECT_TRUE(numbers.run(team, context));
  EXPECT_EQ(numbers.ranks.size(), team.rank() == 0 ? numbers.problems : 0);
}

TEST_F(Ranks, GetProblemsSinglyIfReadingMayWait) {
  Numbers numbers;
  numbers.problems = 500;
  numbers.tells_if_ready = false;
  EXPECT_TRUE(numbers.run(team, context));
  EXPECT_EQ(numbers.dealing.parcels, team.rank() == 0 ? numbers.problems : 0);
}

TEST_F(Ranks, WriteEveryReplyBeforeAFailureInAParcel) {
  for (const std::size_t failing : {0U, 5000U, 5007U}) {
    Numbers numbers;
    numbers.first_slow = 5002;
    numbers.problems = 5020;
    numbers.failing = failing;
    EXPECT_EQ(message_of(numbers.run(team, context)), "planted");
    EXPECT_EQ(numbers.ranks.size(), team.rank() == 0 ? failing : 0);
  }
}

TEST_F(Ranks, AllEndABatchWhenAStepFails) {
  for (const auto failing : {&Echo::failing_read, &Echo::failing_answer, &Echo::failing_write}) {
    Echo echo;
    echo.*failing = 20;
    EXPECT_EQ(message_of(echo.run(team, context)), "planted");
    EXPECT_LT(echo.written, Echo::problems);
  }
  for (std::size_t step = 0; step < 24; ++step) {
    allocations_left = step % team.size() == team.rank() ? static_cast<std::int64_t>(step / team.size()) : -1;
    const Status status = Echo{}.run(team, context);
    EXPECT_TRUE(unanimous(status ? 1 : 0));
    EXPECT_TRUE(status ? step >= 6 : status.error().code == Errc::out_of_memory) << "step " << step;
    EXPECT_EQ(context.memory().in_use(), 0U);
  }
}

}  // namespace
}  // namespace modlift

int main(int argc, char** argv) {
  int support = 0;
  MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &support);
  testing::InitGoogleTest(&argc, argv);
  const int status = RUN_ALL_TESTS();
  MPI_Finalize();
  return status;
}
