// One gcd over the ranks of a communicator.
#pragma once

#include <modlift/modarith/runtime/hide_macros.inc>
// Up to the end, the macros of other libraries are hidden.
#include <cstddef>
#include <cstdint>
#include <modlift/gcd.hpp>
#include <modlift/mpi/team.hpp>

namespace modlift {
namespace detail {

template <class S>
void add_scalar(Fingerprint& print, [[maybe_unused]] const S& scalars, const Element<S>& scalar) {
  if constexpr (IsIntegers<S>) {
    print.add({2 * std::uint64_t{word_count(scalar)} + (is_negative(scalar) ? 1 : 0)});
    for (std::size_t i = 0; i < word_count(scalar); ++i) print.add({word_of(scalar, i)});
  } else {
    print.add({scalars.value(scalar)});
  }
}

/// It depends on the terms alone, not on how they are packed.
template <class S>
Status add_terms(Context& context, Fingerprint& print, const S& scalars, const Terms<S>& terms) {
  auto exponents = MODLIFT_TRY(allocate<Exponent>(context, terms.layout.variables));
  for (std::size_t term = 0; term < terms.size(); ++term) {
    MODLIFT_TRY(context.spend(16 + exponents.size()));
    terms.layout.unpack(terms.monomial(term), exponents.data());
    Fingerprint own;
    for (const Exponent exponent : exponents) own.value = own.value * 0x9e3779b97f4a7c15 + exponent;
    add_scalar(own.add({0}), scalars, terms.coefficients[term]);
    print.add({own.value});
  }
  print.add({terms.size()});
  return {};
}

template <class Domain>
Status add_poly(Context& context, Fingerprint& print, const Poly<Domain>& a) {
  const auto scalars = a.ring().scalars();
  for (std::size_t symbol = 0; symbol < a.ring().symbols(); ++symbol) print.add(a.ring().name(symbol));
  for (const auto& relation : relations_of(a.ring().domain()))
    MODLIFT_TRY(add_terms(context, print, scalars, relation));
  add_scalar(print, scalars, scalars.neg(scalars.one()));  // Which tells the modulus.
  add_scalar(print, scalars, a.denominator());
  return add_terms(context, print, scalars, terms_of(a));
}

/// Runs `work` on the team, once the ranks are known to hold the same operands.
template <class Domain, class Work>
auto run_on_operands(MpiTeam& team, Context& context, const Poly<Domain>& a, const Poly<Domain>& b, Work work)
    -> decltype(work()) {
  Fingerprint print;
  MODLIFT_TRY(team.agree(guarded([&]() -> Status {
    MODLIFT_TRY(add_poly(context, print, a));
    return add_poly(context, print, b);
  })));
  return team.run(context, print.value, work);
}

}  // namespace detail

/// Gives every rank, in its own `ring`, the polynomial `a` of the rank `root`. Only that rank needs an `a`.
template <class Domain>
Result<Poly<Domain>> broadcast(MpiTeam& team, Context& context, const PolyRing<Domain>& ring,
                               const std::type_identity_t<Poly<Domain>>* a, std::size_t root = 0) {
  Buffer<char> text{context};
  Status written;
  if (team.rank() == root) {
    written = a == nullptr ? Error{Errc::bad_input, "the root has no polynomial to send"}
                           : print(context, *a, [&](std::string_view piece) { return text.append(piece); });
  }
  MODLIFT_TRY(team.agree(written));
  MODLIFT_TRY(team.broadcast(text, root));
  auto read = parse(context, ring, {text.data(), text.size()});
  MODLIFT_TRY(team.agree(read ? Status{} : Status{read.error()}));
  return *std::move(read);
}

/// The gcd, on every rank, with the work divided among them. Each gives the same operands and method, and a
/// context of its own. Operands that differ are Errc::bad_input.
template <class Domain, class Method = detail::AutomaticMethod>
Result<Poly<Domain>> gcd(MpiTeam& team, Context& context, const Poly<Domain>& a, const Poly<Domain>& b,
                         const Method& by = {}) {
  return detail::run_on_operands(team, context, a, b, [&] { return gcd(context, a, b, by); });
}

/// The same, with the cofactors.
template <class Domain, class Method = detail::AutomaticMethod>
Result<GcdResult<Domain>> gcd_with_cofactors(MpiTeam& team, Context& context, const Poly<Domain>& a,
                                             const Poly<Domain>& b, const Method& by = {}) {
  return detail::run_on_operands(team, context, a, b, [&] { return gcd_with_cofactors(context, a, b, by); });
}

}  // namespace modlift

// They come back here.
#include <modlift/modarith/runtime/restore_macros.inc>
