// The way from a call to its code for one domain, which lets firmware link only the rings that it makes.
//
// A host compiles each call once, with all its domains. For firmware, the files of the calls are compiled
// once with no domain, which gives the C functions, and once more for each function that makes a ring, with
// that ring's domain. The C functions refer to the domains' code weakly, so the linker takes a domain from
// the archive only for the function that makes its ring. Its garbage collection then drops the calls that are
// not made.
#pragma once

#include <array>
#include <c/handles.hpp>

/// Starts the definition of a C function in such a file. The lambdas of an inline function have the same
/// names in every object file.
#if !MODLIFT_BARE_METAL
#define MODLIFT_C_CALL
#elif MODLIFT_C_HAS_INTEGERS || MODLIFT_C_HAS_RATIONALS || MODLIFT_C_HAS_NUMBER_FIELDS || \
    MODLIFT_C_HAS_MODULAR || MODLIFT_C_HAS_GALOIS_FIELDS
#define MODLIFT_C_CALL inline
#else
#define MODLIFT_C_CALL [[gnu::used]] inline
#endif

namespace modlift::detail::c {

/// The macros are in the order of Domains.
template <class Domain>
concept IsCompiledHere = (std::array{MODLIFT_C_HAS_INTEGERS, MODLIFT_C_HAS_RATIONALS,
                                     MODLIFT_C_HAS_NUMBER_FIELDS, MODLIFT_C_HAS_MODULAR,
                                     MODLIFT_C_HAS_GALOIS_FIELDS}[Domains::index_of<Domain>()]);

template <class Domain, class Work>
struct InDomain {
  /// `work` points to a `Work`. GCC refuses a lambda among the parameters of what it sees no definition of.
  [[gnu::weak]] static Status apply(const modlift_ring& handle, const void* work);
};

template <IsCompiledHere Domain, class Work>
struct InDomain<Domain, Work> {
  [[gnu::used]] static Status apply(const modlift_ring& handle, const void* work) {
    return (*static_cast<const Work*>(work))(static_cast<const RingOver<Domain>&>(handle).ring);
  }
};

/// Calls `work` with the handle's PolyRing.
template <class Work, class... Each>
Status by_domain(DomainList<Each...> /*domains*/, const modlift_ring& handle, const Work& work) {
  using Entry = Status (*)(const modlift_ring&, const void*);
  // Being static, it has a section of its own, which goes with the call.
  static constexpr std::array<Entry, sizeof...(Each)> entries{&InDomain<Each, Work>::apply...};
  return entries[handle.domain_index](handle, &work);
}

}  // namespace modlift::detail::c
