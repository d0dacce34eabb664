// What differs between the C library of a host and that of firmware: its integers, methods and threads.
#pragma once

#include <array>
#include <cstddef>
#include <modlift/compiled/algorithm.hpp>
#include <modlift/hensel.hpp>
#include <type_traits>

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

template <class... Each>
struct DomainList {
  template <class Domain>
  static constexpr std::size_t index_of() noexcept {
    std::size_t index = 0;
    for (constexpr std::array is_it{std::is_same_v<Domain, Each>...}; !is_it[index];) ++index;
    return index;
  }
};

using Domains = DomainList<Z, Q, Extension<Q>, PrimeField, Extension<PrimeField>>;

}  // namespace modlift::detail::c
