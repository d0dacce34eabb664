// The field Z/p.
#pragma once

#include <cstdint>
#include <modlift/modarith/primes/primality.hpp>
#include <modlift/modarith/runtime/context.hpp>
#include <modlift/modarith/words/montgomery.hpp>

namespace modlift {

namespace detail {
struct KnownPrime {};
}  // namespace detail

/// The integers modulo a prime below 2^64, 2 included.
class PrimeField : public Montgomery<> {
 public:
  static constexpr Result<PrimeField> create(std::uint64_t p) noexcept {
    if (!is_prime(p)) return Error{Errc::bad_input, "the modulus is not a prime"};
    return PrimeField{detail::KnownPrime{}, p};
  }

  constexpr PrimeField(detail::KnownPrime /*unchecked*/, std::uint64_t p) noexcept : Montgomery(p) {}

  [[nodiscard]] constexpr std::uint64_t order() const noexcept { return modulus(); }
  [[nodiscard]] constexpr std::uint64_t characteristic() const noexcept { return modulus(); }
  [[nodiscard]] constexpr Element element(std::uint64_t index) const noexcept { return from(index); }
};

namespace detail {

/// `field`, on the kernel that the context forces, if it forces one.
inline PrimeField with_kernel(const Context& context, PrimeField field) noexcept {
  if (context.kernel != Kernel::automatic) field.set_kernel(context.kernel);
  return field;
}

/// Needs: `p` is a prime.
inline PrimeField known_field(const Context& context, std::uint64_t p) noexcept {
  return with_kernel(context, {KnownPrime{}, p});
}

/// The number in (-p/2, p/2] that a `word` below p stands for.
constexpr std::int64_t symmetric_word(std::uint64_t word, std::uint64_t p) noexcept {
  return static_cast<std::int64_t>(word > p / 2 ? word - p : word);
}

constexpr std::int64_t symmetric_word(const PrimeField& field, Residue<> a) noexcept {
  return symmetric_word(field.value(a), field.order());
}

/// A nonzero element: the next scripted point, or else a random one.
template <FiniteField F>
Element<F> draw_point(Context& context, const F& field) noexcept {
  const std::uint64_t scripted = take_scripted(context.script.points) % field.order();
  return field.element(scripted != 0 ? scripted : 1 + context.random.below(field.order() - 1));
}

}  // namespace detail
}  // namespace modlift
