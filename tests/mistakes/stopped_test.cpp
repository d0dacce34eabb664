// Mistakes that a debug build stops with a message, and some that need no stopping.
#include <gtest/gtest.h>

#include <memory>
#include <modlift/gcd.hpp>
#include <optional>
#include <string>
#include <vector>

namespace modlift {
namespace {

using Z = Integers<>;

class MistakeDeathTest : public testing::Test {
 protected:
  Context context;
  PolyRing<Z, 2> ring{{}, {"x", "y"}};
  Poly<Z> a = *parse(context, ring, "x^2 + 3*y");
};

TEST_F(MistakeDeathTest, APolynomialOutlivesItsRing) {
  std::optional<PolyRing<Z>> local{std::in_place, Z{}, ring.variables()};
  const auto b = *parse(context, *local, "x");
  local.reset();
  EXPECT_DEATH(static_cast<void>(to_string(context, b)), "a ring must outlive");
  EXPECT_DEATH(static_cast<void>(b + 1), "a ring must outlive");
}

TEST_F(MistakeDeathTest, APolynomialOutlivesItsContext) {
  std::optional<Context> local{std::in_place};
  auto b = std::make_unique<Poly<Z>>(parse(*local, ring, "x"));
  EXPECT_DEATH((local.reset(), static_cast<void>(to_string(context, *b))), "a context must outlive");
  EXPECT_DEATH((local.reset(), b.reset()), "a context must outlive");
}

TEST_F(MistakeDeathTest, AFailureIsUnwrapped) {
  EXPECT_DEATH(static_cast<void>(*(a / 0)), "division by zero");
  a /= 2;
  EXPECT_DEATH(static_cast<void>(a.context()), "not exact");
}

TEST_F(MistakeDeathTest, APolynomialIsUsedAfterAMove) {
  const auto b = std::move(a);
  // NOLINTNEXTLINE(bugprone-use-after-move)
  EXPECT_DEATH(static_cast<void>(a + b), "after a move");
}

TEST_F(MistakeDeathTest, AnIndexIsOutOfRange) {
  EXPECT_DEATH(static_cast<void>(a.degree(5)), "no such symbol");
  EXPECT_DEATH(static_cast<void>(a.coefficient(7)), "no such term");
}

TEST_F(MistakeDeathTest, ATextThatWasKeptTooLongSaysSo) {
  std::vector<std::byte> buffer(4096);
  Context fixed{buffer};
  auto text = std::make_unique<Text>(*to_string(fixed, a));
  const char* const kept = text->c_str();
  text.reset();
  EXPECT_STREQ(kept, "(a destroyed modlift::Text)");
}

TEST_F(MistakeDeathTest, TheValueOfATemporaryResultLasts) {
  const std::size_t before = context.memory().in_use();
  const auto& square = *(a * a);
  EXPECT_GT(context.memory().in_use(), before);
  EXPECT_EQ(square.size(), 3U);
  std::string names;
  for (const auto name : *variables_in(context, {"x*y"})) names += name;
  EXPECT_EQ(names, "xy");
}

}  // namespace
}  // namespace modlift
