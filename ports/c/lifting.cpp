// Digits, roots, Hensel lifts and diophantine equations.
#include <c/call.hpp>

namespace modlift::detail::c {
namespace {

template <class Domain>
constexpr bool is_z = std::is_same_v<Domain, Z>;

/// The lift takes its operands side by side.
template <class Domain>
Result<Buffer<Poly<Domain>>> copies_of(Context& core, const PolyRing<Domain>& ring, std::size_t count,
                                       modlift_poly* const* handles) {
  Buffer<Poly<Domain>> copies{core};
  for (std::size_t i = 0; i < count && handles != nullptr; ++i)
    MODLIFT_TRY(copies.push_back(MODLIFT_TRY(clone(core, handles[i]->in(ring)))));
  return copies;
}

template <class Domain>
Result<Buffer<Scalar<Domain>>> scalars_at(Context& core, const PolyRing<Domain>& ring,
                                          const std::int64_t* point) {
  Buffer<Scalar<Domain>> values{core};
  for (std::size_t v = 0; v < ring.variables().size() && point != nullptr; ++v)
    MODLIFT_TRY(values.push_back(ring.scalars().from(point[v])));
  return values;
}

[[maybe_unused]] LiftMethod lift_method(const modlift_context& context) noexcept {
  if (context.method.algorithm == compiled::Algorithm::dense) return LiftMethod::dense;
  return context.method.algorithm == compiled::Algorithm::sparse ? LiftMethod::sparse : LiftMethod::automatic;
}

template <class Domain>
Result<Buffer<Poly<Domain>>> lift_to(Context& core, const Poly<Domain>& a,
                                     std::span<const Poly<Domain>> images, std::uint64_t prime,
                                     const LiftOptions<Domain>& options) {
  if constexpr (is_z<Domain>) {
    return lift(core, a, images, prime, options);
  } else {
    if (prime != a.ring().scalars().characteristic() || options.power != 0)
      return Error{Errc::bad_input, "a lift over Z/p takes the ring's own prime, and no power"};
    return lift(core, a, images, options);
  }
}

template <class Domain>
Status give_polys(Call& call, Buffer<Poly<Domain>> polys, modlift_poly** outputs) {
  auto handles = MODLIFT_TRY(call.wrap_all(polys));
  give_all(handles, outputs);
  return {};
}

}  // namespace
}  // namespace modlift::detail::c

using namespace modlift;
using namespace modlift::detail::c;

MODLIFT_C_CALL modlift_status modlift_padic_digits(modlift_context* context, const modlift_poly* a,
                                                   uint64_t prime, modlift_list** digits) {
  Call call{context};
  return call.on(a).needs({digits}).in_ring([&]<class Domain>(const PolyRing<Domain>& ring) -> Status {
    if constexpr (is_z<Domain>) {
      auto polys = MODLIFT_TRY(padic_digits(context->core, a->in(ring), prime));
      auto list = MODLIFT_TRY(make<modlift_list>(*context, *a->ring));
      for (auto& digit : polys) {
        auto handle = MODLIFT_TRY(call.wrap(std::move(digit)));
        MODLIFT_TRY(list->entries.push_back({std::move(handle), 1}));
      }
      *digits = list.give();
      return {};
    } else {
      return Error{Errc::unsupported, "p-adic digits are for polynomials over Z"};
    }
  });
}

MODLIFT_C_CALL modlift_status modlift_root(modlift_context* context, const modlift_poly* a, uint64_t degree,
                                           modlift_poly** root) {
  return Call{context}.on(a).needs_field().give(
      root, [&](const auto& ring) { return modlift::root(context->core, a->in(ring), degree); });
}

MODLIFT_C_CALL modlift_status modlift_lift(modlift_context* context, const modlift_poly* a, size_t count,
                                           modlift_poly* const* images, modlift_poly* const* leading,
                                           uint64_t prime, uint32_t power, size_t variable,
                                           const int64_t* point, modlift_poly** factors) {
  Call call{context};
  call.on(a).on(count, images).needs({factors});
  if (leading != nullptr) call.on(count, leading);
  return call.in_ring([&]<class Domain>(const PolyRing<Domain>& ring) -> Status {
    if constexpr (is_z<Domain> || std::is_same_v<Domain, PrimeField>) {
      Context& core = context->core;
      const auto starts = MODLIFT_TRY(copies_of(core, ring, count, images));
      const auto leads = MODLIFT_TRY(copies_of(core, ring, count, leading));
      const auto values = MODLIFT_TRY(scalars_at(core, ring, point));
      const LiftOptions<Domain> options{.at = {variable, values.span()},
                                        .leading = leads.span(),
                                        .power = power,
                                        .method = lift_method(*context)};
      return give_polys(call, MODLIFT_TRY(lift_to(core, a->in(ring), starts.span(), prime, options)),
                        factors);
    } else {
      return Error{Errc::unsupported, "lifting is for polynomials over Z or Z/p"};
    }
  });
}

MODLIFT_C_CALL modlift_status modlift_diophant(modlift_context* context, const modlift_poly* c, size_t count,
                                               modlift_poly* const* factors, uint64_t prime, uint32_t power,
                                               size_t variable, const int64_t* point, int32_t degree,
                                               modlift_poly** solutions) {
  Call call{context};
  call.on(c).on(count, factors).needs({solutions});
  return call.in_ring([&]<class Domain>(const PolyRing<Domain>& ring) -> Status {
    if constexpr (is_z<Domain>) {
      Context& core = context->core;
      const auto moduli = MODLIFT_TRY(copies_of(core, ring, count, factors));
      const auto values = MODLIFT_TRY(scalars_at(core, ring, point));
      DiophantOptions<Domain> options{.at = {variable, values.span()}, .method = lift_method(*context)};
      if (degree >= 0) options.degree = static_cast<Exponent>(degree);
      return give_polys(call, MODLIFT_TRY(diophant(core, c->in(ring), moduli.span(), prime, power, options)),
                        solutions);
    } else {
      return Error{Errc::unsupported, "diophantine equations are for polynomials over Z"};
    }
  });
}
