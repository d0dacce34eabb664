// Rings from their descriptions.
#include <algorithm>
#include <c/call.hpp>

namespace modlift::detail::c {

/// Removes the first item from `list`, and returns it. A separator inside brackets, as in x[1,2], is kept.
inline std::string_view take_item(std::string_view& list, char separator) noexcept {
  std::size_t length = 0;
  for (bool bracketed = false; length < list.size() && (bracketed || list[length] != separator); ++length) {
    if (list[length] == '[' || list[length] == ']') bracketed = list[length] == '[';
  }
  const std::string_view item{list.data(), length};
  list.remove_prefix(std::min(length + 1, list.size()));
  return item;
}

inline std::string_view trimmed(std::string_view text) noexcept {
  constexpr std::string_view blanks = " \t\r\n";
  text.remove_prefix(std::min(text.find_first_not_of(blanks), text.size()));
  return {text.data(), text.find_last_not_of(blanks) + 1};
}

inline bool lists(const Variables& variables, std::string_view name) noexcept {
  return std::any_of(variables.names.begin(), variables.names.end(),
                     [&](std::string_view other) { return compare_spellings(name, other) == 0; });
}

inline Result<Variables> read_variables(Context& core, std::string_view text) {
  Variables variables{{}, Buffer<std::string_view>{core}};
  variables.text = MODLIFT_TRY(copy_of(core, trimmed(text)));
  for (std::string_view list{variables.text.data(), variables.text.size()}; !list.empty();) {
    const std::string_view name = trimmed(take_item(list, ','));
    if (!is_name(name)) return Error{Errc::bad_input, "the variables must be names, separated by commas"};
    MODLIFT_TRY(core.spend(variables.names.size()));
    if (lists(variables, name)) return Error{Errc::bad_input, "a variable is listed twice"};
    MODLIFT_TRY(variables.names.push_back(name));
  }
  return variables;
}

template <class Domain>
Status give_ring(modlift_context& context, Domain domain, const char* names, modlift_ring** ring) {
  auto variables = MODLIFT_TRY(read_variables(context.core, names));
  if constexpr (IsExtension<Domain>) {
    for (std::size_t i = 0; i < domain.generators(); ++i) {
      if (lists(variables, domain.generator(i)))
        return Error{Errc::bad_input, "a variable has the name of a generator"};
    }
  }
  *ring = MODLIFT_TRY(
              make<modlift_ring, RingOver<Domain>>(context, context, std::move(domain), std::move(variables)))
              .give();
  return {};
}

template <class Base>
requires(!IsCompiledHere<Extension<Base>>) Status
    give_extension(modlift_context& /*context*/, const Base& /*base*/, std::string_view /*minpolys*/,
                   const char* /*names*/, modlift_ring** /*ring*/) {
  return Error{Errc::unsupported, "this library was built without that kind of ring"};
}

template <class Base>
Status give_extension(modlift_context& context, const Base& base, std::string_view minpolys,
                      const char* names, modlift_ring** ring) {
  Extension<Base> field{context.core, base};
  std::string_view rest = minpolys;
  do {
    const auto generator = adjoin(context.core, field, take_item(rest, ';'));
    if (generator) continue;
    const ParseError& error = generator.error();
    const bool has_place = error.line != 0 && error.token.data() != nullptr;
    return located(context, has_place ? locate(error, minpolys, error.token) : error);
  } while (!trimmed(rest).empty());
  const Status proved = prove_field(context.core, field);
  if (!proved && proved.error().code != Errc::zero_divisor) return proved;
  MODLIFT_TRY(give_ring(context, std::move(field), names, ring));
  (*ring)->is_reducible = !proved;
  return {};
}

}  // namespace modlift::detail::c

using namespace modlift;
using namespace modlift::detail::c;

#if MODLIFT_C_HAS_INTEGERS
modlift_status modlift_ring_integers(modlift_context* context, const char* variables, modlift_ring** ring) {
  return Call{context}.needs({variables, ring}).run([&] {
    return give_ring(*context, Z{}, variables, ring);
  });
}
#endif

#if MODLIFT_C_HAS_RATIONALS
modlift_status modlift_ring_rationals(modlift_context* context, const char* variables, modlift_ring** ring) {
  return Call{context}.needs({variables, ring}).run([&] {
    return give_ring(*context, Q{}, variables, ring);
  });
}
#endif

#if MODLIFT_C_HAS_MODULAR
modlift_status modlift_ring_modular(modlift_context* context, uint64_t prime, const char* variables,
                                    modlift_ring** ring) {
  return Call{context}.needs({variables, ring}).run([&]() -> Status {
    return give_ring(*context, MODLIFT_TRY(PrimeField::create(prime)), variables, ring);
  });
}
#endif

#if MODLIFT_C_HAS_NUMBER_FIELDS || MODLIFT_C_HAS_GALOIS_FIELDS
modlift_status modlift_ring_extension(modlift_context* context, uint64_t characteristic, const char* minpolys,
                                      const char* variables, modlift_ring** ring) {
  return Call{context}.needs({minpolys, variables, ring}).run([&]() -> Status {
    if (characteristic == 0) return give_extension(*context, Q{}, minpolys, variables, ring);
    const auto base = MODLIFT_TRY(PrimeField::create(characteristic));
    return give_extension(*context, base, minpolys, variables, ring);
  });
}
#endif

MODLIFT_C_CALL modlift_status modlift_ring_symbols(modlift_context* context, const modlift_ring* ring,
                                                   size_t* symbols) {
  return Call{context}.on(ring).needs({symbols}).in_ring([&](const auto& over) {
    *symbols = over.symbols();
    return Status{};
  });
}

MODLIFT_C_CALL void modlift_ring_free(modlift_ring* ring) { release(ring); }
