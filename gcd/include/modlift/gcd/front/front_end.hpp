// What every gcd goes through: the cheap cases, the bounds, the method, and the normal form.
//
// A method is an object with `Result<bool> solve(Problem<Domain>&) const`. It returns true once the
// problem's certificate has accepted a candidate, and false to have new bounds drawn and be called again.
// One that serves some domains only also has `template <class Domain> Status admit() const`.
#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <functional>
#include <modlift/gcd/front/coefficient_list.hpp>
#include <modlift/gcd/front/deflation.hpp>
#include <modlift/gcd/front/lacunary_factors.hpp>
#include <modlift/gcd/front/line_gcd.hpp>
#include <modlift/gcd/front/small_gcd.hpp>
#include <modlift/gcd/proof/candidate.hpp>
#include <modlift/modarith/runtime/box.hpp>
#include <optional>
#include <utility>

namespace modlift {

/// a = gcd * a_cofactor and b = gcd * b_cofactor, exactly.
template <class Domain>
struct GcdResult {
  Poly<Domain> gcd;
  Poly<Domain> a_cofactor;
  Poly<Domain> b_cofactor;
};

namespace detail {

/// It bounds the stack.
inline constexpr std::size_t most_nested_gcds = 64;
inline constexpr Error contents_too_deep{Errc::limit, "the contents are nested too deeply for this method"};

struct AutomaticMethod;

/// Any method, so that the front end is compiled once for each domain.
template <class Domain>
class MethodRef {
 public:
  template <class Method>
  explicit MethodRef(const Method& method) noexcept
      : method_(&method),
        solve_([](const void* erased, Problem<Domain>& problem) {
          return static_cast<const Method*>(erased)->solve(problem);
        }),
        automatic_(std::same_as<Method, AutomaticMethod>) {
    if constexpr (requires { method.template admit<Domain>(); }) admitted_ = method.template admit<Domain>();
    if constexpr (requires { method.is_automatic(); }) automatic_ = method.is_automatic();
  }

  [[nodiscard]] Status admitted() const noexcept { return admitted_; }
  /// Whether the caller has left the choice of a method to the library.
  [[nodiscard]] bool is_automatic() const noexcept { return automatic_; }

  Result<bool> solve(Problem<Domain>& problem) const { return solve_(method_, problem); }

 private:
  const void* method_;
  Result<bool> (*solve_)(const void*, Problem<Domain>&);
  Status admitted_;
  bool automatic_;
};

/// `depth` counts the gcds that are waiting for this one, which has fewer variables than any of them.
template <class Domain>
Result<GcdResult<Domain>> front_end(Context& context, const Poly<Domain>& a, const Poly<Domain>& b,
                                    MethodRef<Domain> method, Wanted wanted, std::size_t depth = 0);

/// Whether an operand has a variable that the gcd is known to lack.
template <class Domain>
bool has_spare_variable(const Problem<Domain>& problem) noexcept {
  for (std::size_t v = 0; v < problem.bounds().size(); ++v) {
    if (problem.bounds()[v] == 0 && higher_degree(problem.views(), v) != 0) return true;
  }
  return false;
}

/// Takes the gcd of the coefficients in the spare variables, shortest first, until it is within the bounds.
template <class Domain>
Result<bool> gcd_of_coefficients(Problem<Domain>& problem, MethodRef<Domain> method) {
  Context& context = problem.context();
  const std::size_t variables = problem.bounds().size();
  const auto list = MODLIFT_TRY(CoefficientList<ScalarsOf<Domain>>::create(
      context, terms_of(problem.operand(0)), terms_of(problem.operand(1)), problem.bounds()));
  Poly<Domain> common{context, problem.ring()};
  for (std::size_t k = 0; k < list.size(); ++k) {
    auto terms = MODLIFT_TRY(without_monomial(context, MODLIFT_TRY(list.coefficient(context, k)), variables));
    auto next = MODLIFT_TRY(make_poly(context, problem.ring(), std::move(terms)));
    if (k != 0)
      next = MODLIFT_TRY(front_end(context, common, next, method, Wanted::gcd, problem.depth() + 1)).gcd;
    if (std::exchange(common, std::move(next)) == common) continue;
    const auto degrees = MODLIFT_TRY(degrees_in(context, common));
    if (!std::equal(problem.bounds().begin(), problem.bounds().end(), degrees.begin(), std::greater_equal{}))
      continue;
    const Verdict verdict = MODLIFT_TRY(problem.certify(common, Role::gcd));
    if (verdict != Verdict::not_a_divisor) return verdict == Verdict::accepted;
  }
  return false;
}

/// Returns false if the operands are coprime, and otherwise leaves the result in `problem`.
template <class Domain>
Result<bool> search(Problem<Domain>& problem, MethodRef<Domain> method) {
  if constexpr (!small_code) {
    const auto nested = [&](const Poly<Domain>& a, const Poly<Domain>& b) -> Result<Poly<Domain>> {
      return MODLIFT_TRY(front_end(problem.context(), a, b, method, Wanted::gcd, problem.depth() + 1)).gcd;
    };
    if (MODLIFT_TRY(solve_by_runs<Domain>(problem, nested))) return true;
  }
  // In characteristic p each attempt takes a larger field, and these reach the largest.
  constexpr std::uint64_t modular_attempts = 12;
  while (problem.attempts() < (problem.characteristic_zero ? problem.patience() : modular_attempts)) {
    MODLIFT_TRY(problem.draw_bounds());
    if (largest(problem.bounds()) == 0) return false;
    for (std::size_t i = 0; i < 2; ++i) {
      if (!problem.bounds_equal(problem.views()[i].degrees)) continue;
      if (MODLIFT_TRY(problem.certify(problem.operand(i), Role::gcd)) == Verdict::accepted) return true;
    }
    if constexpr (!small_code) {
      constexpr std::size_t deepest = 8;  // Beyond it, the methods cope with spare variables themselves.
      if (problem.depth() < deepest && has_spare_variable(problem)) {
        if (MODLIFT_TRY(gcd_of_coefficients(problem, method))) return true;
        continue;
      }
    }
    if (MODLIFT_TRY(method.solve(problem))) return true;
  }
  return Error{Errc::unlucky, "every random choice was unlucky"};
}

/// The result for a gcd that needed no search.
template <class Domain>
Result<GcdResult<Domain>> evident_gcd(Context& context, const Poly<Domain>& a, const Poly<Domain>& b,
                                      Poly<Domain> gcd, Wanted wanted) {
  GcdResult<Domain> result{std::move(gcd), {context, a.ring()}, {context, a.ring()}};
  if (wanted == Wanted::cofactors && !result.gcd.is_zero()) {
    result.a_cofactor = MODLIFT_TRY(divide(context, a, result.gcd));
    result.b_cofactor = MODLIFT_TRY(divide(context, b, result.gcd));
  }
  return result;
}

/// The result, unless the operands need a search. It is kept out of line so that its arrays are not on the
/// stack during one.
template <class Domain>
[[gnu::noinline]] Result<std::optional<GcdResult<Domain>>> small_gcd(Context& context, const Poly<Domain>& a,
                                                                     const Poly<Domain>& b,
                                                                     const Scalar<Domain>& content,
                                                                     Wanted wanted) {
  auto guessed = [&]() -> Result<std::optional<Guess<Domain>>> {
    if (const auto shift = LineGcd<Domain>::find_variable(a, b))
      return LineGcd<Domain>{context, a, b, *shift}.guess(content);
    if (SmallGcd<Domain>::serves(a, b)) return SmallGcd<Domain>{context, a, b}.guess(content);
    return std::nullopt;
  }();
  if (!guessed && guessed.error().code == Errc::cancelled) return guessed.error();
  if (!guessed || !*guessed) return std::nullopt;
  Guess<Domain>& guess = **guessed;
  auto result =
      evident_gcd(context, a, b, std::move(guess.gcd), guess.divides_both ? wanted : Wanted::cofactors);
  if (result) return std::optional{std::move(*result)};
  if (result.error().code == Errc::cancelled) return result.error();
  return std::nullopt;
}

/// A solved problem's result, with the content and the exponents of the caller's operands. It is kept out of
/// line so that its temporaries are not on the stack during the search.
template <class Domain>
[[gnu::noinline]] Result<GcdResult<Domain>> restored(Problem<Domain>& problem, const Deflation& deflation,
                                                     const Scalar<Domain>& content) {
  Context& context = problem.context();
  const PolyRing<Domain>& ring = problem.ring();
  const auto one = ring.scalars().one();
  if (content != one) problem.gcd = MODLIFT_TRY(rescale(context, *problem.gcd, content, one));
  GcdResult<Domain> result{{context, ring}, {context, ring}, {context, ring}};
  result.gcd = MODLIFT_TRY(deflation.inflate(context, std::move(*problem.gcd)));
  for (std::size_t i = 0; i < 2 && problem.wanted() == Wanted::cofactors; ++i) {
    Poly<Domain>& cofactor = *problem.cofactors[i];
    if (content != one) cofactor = MODLIFT_TRY(rescale(context, cofactor, one, content));
    (i == 0 ? result.a_cofactor : result.b_cofactor) =
        MODLIFT_TRY(deflation.inflate(context, std::move(cofactor), i));
  }
  return result;
}

template <class Domain>
Result<GcdResult<Domain>> front_end(Context& context, const Poly<Domain>& a, const Poly<Domain>& b,
                                    MethodRef<Domain> method, Wanted wanted, std::size_t depth) {
  if (const Status admitted = admit(a, b); !admitted) {
    return with_one_ring(context, a, b, admitted.error(), [&](const auto& u, const auto& v) {
      return front_end(context, u, v, method, wanted, depth);
    });
  }
  MODLIFT_TRY(method.admitted());
  if (!small_code && (is_one(a) || is_one(b)))
    return evident_gcd(context, a, b, MODLIFT_TRY(clone(context, is_one(a) ? a : b)), wanted);
  const auto content = MODLIFT_TRY(common_content(context, a, b));
  if (a.is_zero() || b.is_zero() || (!small_code && !IsExtension<Domain> && a == b)) {
    const auto normal = MODLIFT_TRY(normalise(context, a.is_zero() ? b : a));
    return evident_gcd(context, a, b,
                       MODLIFT_TRY(rescale(context, normal, content, a.ring().scalars().one())), wanted);
  }

  if constexpr (HasShortcuts<Domain>) {
    if (method.is_automatic() && context.script.primes.empty() && context.script.points.empty()) {
      if (auto result = MODLIFT_TRY(small_gcd(context, a, b, content, wanted))) return std::move(*result);
    }
  }

  const auto deflation = MODLIFT_TRY(
      Deflation::of(context, terms_of(a).monomials(), terms_of(b).monomials(), a.ring().variables().size()));
  if (deflation.share_a_variable()) {
    if (depth > most_nested_gcds) return contents_too_deep;
    std::optional<Poly<Domain>> small_a;
    std::optional<Poly<Domain>> small_b;
    if (deflation.changes(0)) small_a = MODLIFT_TRY(deflation.deflate(context, a, 0));
    if (deflation.changes(1)) small_b = MODLIFT_TRY(deflation.deflate(context, b, 1));
    const auto box = MODLIFT_TRY(make_box<Problem<Domain>>(context, context, small_a ? *small_a : a,
                                                           small_b ? *small_b : b, deflation.degrees(0),
                                                           deflation.degrees(1), wanted, depth));
    Problem<Domain>& problem = *box;
    if (MODLIFT_TRY(search(problem, method))) return restored(problem, deflation, content);
  }
  auto monomial = MODLIFT_TRY(deflation.inflate(context, MODLIFT_TRY(constant(context, a.ring(), content))));
  return evident_gcd(context, a, b, std::move(monomial), wanted);
}

}  // namespace detail
}  // namespace modlift
