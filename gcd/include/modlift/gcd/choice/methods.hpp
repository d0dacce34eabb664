// The gcd, by each method.
#pragma once

#include <cstddef>
#include <modlift/gcd/choice/automatic.hpp>
#include <modlift/gcd/classic/heuristic.hpp>
#include <modlift/gcd/classic/primitive_sequence.hpp>
#include <modlift/gcd/classic/subresultant.hpp>
#include <modlift/gcd/front/front_end.hpp>

namespace modlift {

/// Naming a method compiles and links that one alone.
namespace method {
/// `sparse` or `dense`, whichever suits the operands. Under MODLIFT_SMALL_CODE it is `sparse`.
inline constexpr detail::AutomaticMethod automatic{};
/// Sparse interpolation: MGCD in characteristic 0, and PGCD modulo p.
inline constexpr detail::SparseMethod sparse{};
/// Brown's dense modular method. It suits few variables.
inline constexpr detail::DenseMethod dense{};
/// GCDHEU, over Z and Q. It suits small input only.
inline constexpr detail::HeuristicMethod heuristic{};
/// The subresultant remainder sequence. It suits small input only.
inline constexpr detail::SubresultantMethod prs{};
/// The primitive remainder sequence. It takes the least flash, and suits small input only.
inline constexpr detail::CompactMethod compact{};
}  // namespace method

/// The proved greatest common divisor, in normal form:
///  - over Z, with the gcd of the contents and a positive leading coefficient;
///  - over Q and number fields, the monic gcd times the lcm of its denominators;
///  - modulo p, monic.
/// The gcd of `a` and 0 is `a` in normal form.
template <class Domain, class Method = detail::AutomaticMethod>
Result<Poly<Domain>> gcd(Context& context, const Poly<Domain>& a, const Poly<Domain>& b,
                         const Method& by = {}) {
  return detail::guarded([&]() -> Result<Poly<Domain>> {
    return MODLIFT_TRY(detail::front_end(context, a, b, detail::MethodRef<Domain>{by}, detail::Wanted::gcd))
        .gcd;
  });
}

/// That method is exact, so it links neither the bounds nor the certificate. Those would still be needed to
/// report a reducible minimal polynomial.
template <class Domain>
requires(!detail::IsExtension<Domain>) Result<Poly<Domain>> gcd(Context& context, const Poly<Domain>& a,
                                                                const Poly<Domain>& b,
                                                                detail::CompactMethod by) {
  if (const Status admitted = detail::admit(a, b); !admitted) {
    return detail::with_one_ring(context, a, b, admitted.error(),
                                 [&](const auto& u, const auto& v) { return gcd(context, u, v, by); });
  }
  return detail::guarded([&] { return detail::PrimitiveSequence<Domain>::gcd(context, a, b); });
}

/// The gcd, and each operand divided by it. If both are 0, so are the cofactors.
template <class Domain, class Method = detail::AutomaticMethod>
Result<GcdResult<Domain>> gcd_with_cofactors(Context& context, const Poly<Domain>& a, const Poly<Domain>& b,
                                             const Method& by = {}) {
  return detail::guarded([&] {
    return detail::front_end(context, a, b, detail::MethodRef<Domain>{by}, detail::Wanted::cofactors);
  });
}

/// MGCD: the sparse modular gcd over Z, Q or a number field.
template <class Domain>
requires detail::IsIntegers<detail::ScalarsOf<Domain>> Result<Poly<Domain>> mgcd(Context& context,
                                                                                 const Poly<Domain>& a,
                                                                                 const Poly<Domain>& b) {
  return gcd(context, a, b, method::sparse);
}

/// PGCD: the sparse gcd over Z_p or Z_p[z]/m. It is fastest for a smooth prime, and takes its points
/// from an extension of a prime that has too few.
template <class Domain>
requires std::same_as<detail::ScalarsOf<Domain>, PrimeField> Result<Poly<Domain>> pgcd(
    Context& context, const Poly<Domain>& a, const Poly<Domain>& b) {
  return gcd(context, a, b, method::sparse);
}

/// SRGCD: the subresultant gcd, over any of the domains.
template <class Domain>
Result<Poly<Domain>> subresultant_gcd(Context& context, const Poly<Domain>& a, const Poly<Domain>& b) {
  return gcd(context, a, b, method::prs);
}

}  // namespace modlift
