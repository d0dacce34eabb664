// Mistakes that the compiler reports. A line's comment is part of its message, and no other line may draw
// one.
#include <array>
#include <modlift/gcd.hpp>
#include <string>
#include <vector>

using namespace modlift;
using Z = Integers<>;
using Views = std::vector<std::string_view>;

void rings(const std::string& name, const Views& views) {
  const PolyRing lasting{Z{}, {name, "y"}};
  const PolyRing<Z> spanning{Z{}, views};
  const PolyRing passing{Z{}, {name + "1", "y"}};  // temporary name
  const PolyRing<Z> unheld{Z{}, Views{"x"}};       // temporary array
  const PolyRing<Z> braced{Z{}, {"x", "y"}};       // deleted
  const PolyRing<Z> nested(Z{}, {{"x", "y"}});     // deleted
  const auto moved = std::move(spanning);          // deleted
}

Status sinks(Context& context, const Poly<Z>& a, const std::string& s) {
  const TextSink kept = [s](std::string_view) { return Status{}; };  // give the callable a name
  MODLIFT_TRY(print(context, a, kept));
  return print(context, a, [s](std::string_view) { return Status{}; });
}

void values(Poly<Z>& a, const Poly<Rationals<>>& q, const RationalFunction<Z>& f) {
  a + a;          // nodiscard
  a = a * 0.5;    // error
  a = a + q;      // error
  a += f;         // error
  (void)(a < 1);  // error
}

// The manual's spellings.
Status documented(Context& context, const PrimeField& field, std::array<Residue<>, 4>& residues) {
  static_assert(std::is_same_v<decltype(MatrixView{residues.data(), 2, 2, 2}), MatrixView<Residue<>>>);
  std::array<BigInt, 4> numbers;
  BigInt modulus = 1;
  return chinese_remainder(context, numbers, modulus, field, residues);
}
