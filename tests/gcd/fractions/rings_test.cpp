// Rings that own their names, the checks on names, and values that are carried from ring to ring.
#include <support/failure.hpp>

#include "gcd/pipelines.hpp"

namespace modlift::test {
namespace {

/// Its members are in the order that would be wrong for a plain Context.
struct Model {
  std::vector<Poly<Integers<>>> polys;
  OwnedRing<Integers<>> ring;
  OwnedContext context;
};

Model make_model(const std::string& stem) {
  auto context = *make_context();
  const auto ring = *make_ring(*context, Integers{}, std::vector{stem + "1", stem + "2"});
  return {{*parse(*context, ring, stem + "1 - " + stem + "2"), {*context, ring}}, ring, std::move(context)};
}

TEST(OwnedRing, MovesWithTheClassThatHoldsIt) {
  std::vector<Model> models;
  for (const char* stem : {"a_name_too_long_for_a_short_string", "b", "c", "d"})
    models.push_back(make_model(stem));
  models.erase(models.begin() + 1);
  std::swap(models[0], models[2]);
  const auto text = [](const Model& model) {
    const auto sum = model.polys[0] + model.polys[1] + variable(*model.context, model.ring, 1);
    return std::string{to_string(model.ring.context(), *sum)->view()};
  };
  EXPECT_EQ(text(models[0]) + text(models[1]) + text(models[2]), "d1c1a_name_too_long_for_a_short_string1");
}

TEST(OwnedRing, ReturnsItsMemoryWithItsLastCopy) {
  Context context;
  {
    auto ring = *make_ring(context, *PrimeField::create(5), {"x"});
    const auto x = *parse(context, ring, "x");
    const auto copy = ring;
    ring = *make_ring(context, *PrimeField::create(7), {"y", "x"});
    EXPECT_TRUE(x.ring() == copy && x.ring() != ring && 5 * x == 0 && 7 * parse(context, ring, "y") == 0);
  }
  EXPECT_EQ(context.memory().in_use(), 0U);
}

TEST(Names, AreRefusedIfRepeatedOrMalformed) {
  Context context;
  for (const auto& names : std::vector<std::vector<std::string_view>>{
           {"x", "x"}, {"y", "x", "z", "y"}, {"x[1,2]", "x[1, 2]"}, {"x, y"}, {"a+b"}, {"2"}, {"x", ""}}) {
    EXPECT_TRUE(fails(make_ring(context, Integers{}, names), Errc::bad_input)) << names.back();
    const PolyRing ring{Integers{}, names};
    EXPECT_FALSE(parse(context, ring, "1") || parse_fraction(context, ring, "1")) << names.back();
    EXPECT_TRUE(fails(to_string(context, *variable(context, ring, 0)), Errc::bad_input)) << names.back();
  }
  NumberField field{context, {}};
  ASSERT_TRUE(adjoin(context, field, "z^2 - 2"));
  EXPECT_TRUE(fails(make_ring(context, field, {"x", "z"}), Errc::bad_input, "one name"));
  EXPECT_TRUE(make_ring(context, field, {"x10", "x2", "x[1]"}));

  const PolyRing typeset{Integers{}, {"x'", "x_{i+1}"}};
  EXPECT_EQ(to_string(context, *(variable(context, typeset, 0) * variable(context, typeset, 1)))->view(),
            "x'*x_{i+1}");
  EXPECT_FALSE(make_ring(context, Integers{}, typeset.variables()));
}

TEST(Extension, ThatHasGrownRefusesItsOlderRings) {
  Context context;
  NumberField field{context, {}};
  const PolyRing ring{field, {"x"}};
  const auto a = *parse(context, ring, "x + 1");
  ASSERT_TRUE(adjoin(context, field, "z^2 - 2"));
  EXPECT_TRUE(fails(a * a, Errc::ring_mismatch, "adjoined") &&
              fails(to_string(context, a), Errc::ring_mismatch));
  EXPECT_FALSE(parse(context, ring, "z") || variable(context, ring, 1));
}

TEST(Convert, GoesByTheNames) {
  Context context;
  const PolyRing ring{Integers{}, {"x", "y", "unused"}};
  const PolyRing wider{Rationals{}, {"t", "y", "s", "x"}};
  const PolyRing narrower{Integers{}, {"y", "x"}};
  const char* const text = "x^70000 - 3^90*y^2 + 5*x*y + 1";
  const auto a = *parse(context, ring, text);
  EXPECT_TRUE(convert(wider, a) == parse(context, wider, text));
  EXPECT_TRUE(convert(narrower, *convert(wider, a)) == parse(context, narrower, text));
  EXPECT_TRUE(fails(convert(narrower, *parse(context, wider, "t*x")), Errc::ring_mismatch, "lacks"));
  EXPECT_TRUE(fails(convert(narrower, *parse(context, wider, "x/2")), Errc::no_result));

  const PolyRing renamed{Rationals{}, {"u", "v"}};
  const auto b = *parse(context, narrower, "y^2 + x");
  EXPECT_TRUE(!convert(renamed, b) && convert(renamed, Poly{b}) == parse(context, renamed, "u^2 + v"));

  // The denominator's sign changes with the order, and its content with the coefficients.
  const char* const ratio = "(x + 1)/(2*x - 2*y)";
  const auto over_q = convert(wider, *parse_fraction(context, ring, ratio));
  EXPECT_TRUE(over_q == parse_fraction(context, wider, ratio));
  EXPECT_TRUE(convert(narrower, *over_q) == parse_fraction(context, narrower, ratio));

  NumberField field{context, {}};
  ASSERT_TRUE(adjoin(context, field, "z^2 - 2"));
  const PolyRing line{field, {"x"}};
  const PolyRing plane{field, {"y", "x"}};
  EXPECT_TRUE(convert(plane, *parse(context, line, "z*x + 1/3")) == parse(context, plane, "z*x + 1/3"));
}

TEST(Power, OfAPolynomialIsNeverNegative) {
  Context context;
  const PolyRing ring{*PrimeField::create(7), {"x"}};
  EXPECT_TRUE(fails(power(context, *parse(context, ring, "3"), -1), Errc::bad_input, "negative"));
}

}  // namespace
}  // namespace modlift::test
