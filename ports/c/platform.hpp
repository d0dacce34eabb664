// What differs between the C library of a host and that of firmware: its integers, rings, methods and
// threads.
#pragma once

#include <modlift/compiled/algorithm.hpp>
#include <modlift/hensel.hpp>

#if !MODLIFT_BARE_METAL
#include <modlift/threads/pool.hpp>
#include <optional>
#endif

namespace modlift::detail::c {

#if MODLIFT_BARE_METAL

using Int = FixedInt<MODLIFT_C_BITS>;

/// Firmware links one method for gcds. The algorithm still picks that of a lift or a resultant.
struct Method : SparseMethod {
  compiled::Algorithm algorithm = compiled::Algorithm::automatic;
};

struct Threads {
  static Result<Executor*> start(std::size_t count) noexcept {
    if (count > 1) return Error{Errc::unsupported, "firmware has no threads"};
    return nullptr;
  }
};

#else

using Int = BigInt;
using Method = compiled::Method;

class Threads {
 public:
  /// Ends the earlier ones. One thread needs no executor, and 0 means one for each processor.
  Result<Executor*> start(std::size_t count) {
    pool_.reset();
    return count == 1 ? nullptr : &pool_.emplace(count);
  }

 private:
  std::optional<ThreadPool> pool_;
};

#endif

using Z = Integers<Int>;
using Q = Rationals<Int>;

template <class... Domains>
struct DomainList {
  template <class Domain>
  static constexpr bool has = (std::is_same_v<Domain, Domains> || ...);

  template <class Domain, bool IsBuilt>
  using And = std::conditional_t<IsBuilt, DomainList<Domains..., Domain>, DomainList>;
  template <template <class...> class Choice, template <class> class Of>
  using Each = Choice<Of<Domains>...>;
};

/// Each call is compiled for each of these, so firmware lists only the rings that it uses.
using BuiltDomains = DomainList<>::And<Z, MODLIFT_C_HAS_INTEGERS>::And<Q, MODLIFT_C_HAS_RATIONALS>::
    And<Extension<Q>, MODLIFT_C_HAS_NUMBER_FIELDS>::And<PrimeField, MODLIFT_C_HAS_MODULAR>::And<
        Extension<PrimeField>, MODLIFT_C_HAS_GALOIS_FIELDS>;

}  // namespace modlift::detail::c
