// What the C handles hold. They count their references, so that they can be freed in any order.
#pragma once

#include <modlift.h>

#include <array>
#include <c/platform.hpp>
#include <cstddef>
#include <cstdint>
#include <new>
#include <string_view>
#include <type_traits>
#include <utility>
#include <variant>

namespace modlift::detail::c {

template <template <class> class Of>
using ForAnyDomain = BuiltDomains::Each<std::variant, Of>;

/// As `std::visit`, which would link a way to throw.
template <class... Alternatives, class Work>
Status with_held(const std::variant<Alternatives...>& value, Work work) {
  Status status;
  const auto visit = [&](const auto* held) {
    if (held != nullptr) status = work(*held);
  };
  (visit(std::get_if<Alternatives>(&value)), ...);
  return status;
}

/// Every handle starts with its kind, since Fortran and other callers pass untyped pointers.
enum class Kind : std::uint32_t { context = 0x6d6c6601, ring, poly, fraction, list };

template <Kind Own>
struct Counted {
  static constexpr Kind own_kind = Own;

  Kind kind = Own;
  mutable std::size_t references = 1;
};

template <class Handle>
bool is_handle(const Handle* handle) noexcept {
  return handle != nullptr && handle->kind == Handle::own_kind;
}

void release(modlift_context* context) noexcept;

/// Drops a reference to a handle that lives in its context's memory.
template <class Handle>
void release(const Handle* handle) noexcept {
  if (!is_handle(handle) || --handle->references != 0) return;
  auto* const context = handle->owner();
  handle->~Handle();
  context->core.memory().deallocate(const_cast<Handle*>(handle), sizeof(Handle));
  release(context);
}

/// Owns one reference.
template <class Handle>
class Ref {
 public:
  explicit Ref(Handle* handle) noexcept : handle_(handle) {}
  Ref(Ref&& other) noexcept : handle_(other.give()) {}
  ~Ref() { release(handle_); }

  Handle* operator->() const noexcept { return handle_; }
  Handle& operator*() const noexcept { return *handle_; }
  [[nodiscard]] Handle* give() noexcept { return std::exchange(handle_, nullptr); }

 private:
  Handle* handle_;
};

template <class Handle>
Ref<Handle> share(Handle& handle) noexcept {
  ++handle.references;
  return Ref<Handle>{&handle};
}

/// The names of a ring's variables, and the characters that they refer to.
struct Variables {
  Buffer<char> text;
  Buffer<std::string_view> names;
};

template <class Domain>
struct DomainAndRing {
  DomainAndRing(Domain coefficients, std::span<const std::string_view> names)
      : domain(std::move(coefficients)), ring(domain, names) {}

  Domain domain;
  PolyRing<Domain> ring;
};

}  // namespace modlift::detail::c

struct modlift_context : modlift::detail::c::Counted<modlift::detail::c::Kind::context> {
  struct Cancel {
    int (*callback)(void*) = nullptr;
    void* data = nullptr;

    bool operator()(const modlift::Context& /*context*/) const { return callback(data) == 0; }
  };

  modlift_context() noexcept : on_heap(true) {}
  explicit modlift_context(std::span<std::byte> pool) noexcept : core(pool) {}

  modlift::Context core;
  modlift::detail::c::Method method;
  modlift::detail::c::Threads threads;
  Cancel cancel;
  std::uint64_t seed = 0;
  bool on_heap = false;
  std::array<char, 320> message{};
};

struct modlift_ring : modlift::detail::c::Counted<modlift::detail::c::Kind::ring> {
  template <class Domain>
  modlift_ring(modlift_context& of, Domain domain, modlift::detail::c::Variables named)
      : context(&of),
        variables(std::move(named)),
        value(std::in_place_type<modlift::detail::c::DomainAndRing<Domain>>, std::move(domain),
              variables.names.span()) {}

  [[nodiscard]] modlift_context* owner() const noexcept { return context; }

  modlift_context* context;
  modlift::detail::c::Variables variables;
  modlift::detail::c::ForAnyDomain<modlift::detail::c::DomainAndRing> value;
  bool is_reducible = false;  ///< A minimal polynomial is.
};

namespace modlift::detail::c {

/// A handle for a value of one ring.
template <Kind Own, template <class> class Of>
struct InRing : Counted<Own> {
  template <class Domain>
  InRing(const modlift_ring& of, Of<Domain>&& held) : ring(share(of)), value(std::move(held)) {}

  [[nodiscard]] modlift_context* owner() const noexcept { return ring->owner(); }

  /// Needs: `over` is its ring.
  template <class Domain>
  [[nodiscard]] const Of<Domain>& in([[maybe_unused]] const PolyRing<Domain>& over) const noexcept {
    const auto* held = std::get_if<Of<Domain>>(&value);
    MODLIFT_REQUIRES(held != nullptr);
    return *held;
  }

  Ref<const modlift_ring> ring;
  ForAnyDomain<Of> value;
};

/// A new handle in the memory of `context`. Needs: constructing it from `arguments` only moves them.
template <class Handle, class... Arguments>
Result<Ref<Handle>> make(modlift_context& context, Arguments&&... arguments) {
  void* const block = context.core.memory().allocate(sizeof(Handle));
  if (block == nullptr) return out_of_memory;
  ++context.references;
  return Ref<Handle>{::new (block) Handle(std::forward<Arguments>(arguments)...)};
}

}  // namespace modlift::detail::c

struct modlift_poly : modlift::detail::c::InRing<modlift::detail::c::Kind::poly, modlift::Poly> {
  using InRing::InRing;
};

struct modlift_fraction
    : modlift::detail::c::InRing<modlift::detail::c::Kind::fraction, modlift::RationalFunction> {
  using InRing::InRing;
};

struct modlift_list : modlift::detail::c::Counted<modlift::detail::c::Kind::list> {
  struct Entry {
    modlift::detail::c::Ref<modlift_poly> poly;
    std::uint32_t multiplicity;
  };

  explicit modlift_list(const modlift_ring& of) noexcept : ring(share(of)), entries(of.owner()->core) {}

  [[nodiscard]] modlift_context* owner() const noexcept { return ring->owner(); }

  modlift::detail::c::Ref<const modlift_ring> ring;
  modlift::Buffer<Entry> entries;
};
