// What the C handles hold. They count their references, so that they can be freed in any order.
#pragma once

#include <modlift.h>

#include <array>
#include <c/platform.hpp>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <new>
#include <string_view>
#include <utility>

namespace modlift::detail::c {

/// Every handle starts with its kind, since Fortran and other callers pass untyped pointers.
enum class Kind : std::uint32_t { context = 0x6d6c6601, ring, poly, fraction, list };

template <Kind Own>
struct Counted {
  static constexpr Kind own_kind = Own;

  Kind kind = Own;
  mutable std::size_t references = 1;
  /// Destroys the handle, whose whole type only its maker knows, and frees its block.
  void (*destroy)(const Counted& handle, Memory& memory) noexcept = nullptr;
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
  handle->destroy(*handle, context->core.memory());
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

/// It is the first part of a RingOver.
struct modlift_ring : modlift::detail::c::Counted<modlift::detail::c::Kind::ring> {
  modlift_ring(modlift_context& of, std::size_t place, modlift::detail::c::Variables named) noexcept
      : context(&of), domain_index(place), variables(std::move(named)) {}

  [[nodiscard]] modlift_context* owner() const noexcept { return context; }

  modlift_context* context;
  std::size_t domain_index;  ///< In Domains.
  modlift::detail::c::Variables variables;
  bool is_reducible = false;  ///< A minimal polynomial is.
};

namespace modlift::detail::c {

template <class Domain>
struct RingOver : modlift_ring {
  RingOver(modlift_context& of, Domain coefficients, Variables named)
      : modlift_ring(of, Domains::index_of<Domain>(), std::move(named)),
        domain(std::move(coefficients)),
        ring(domain, variables.names.span()) {}

  Domain domain;
  PolyRing<Domain> ring;
};

/// A handle with its value.
template <class Handle, class Value>
struct Holding : Handle {
  Holding(const modlift_ring& of, Value&& held) : Handle(of), value(std::move(held)) {}

  Value value;
};

/// A handle for a value of one ring. It is the first part of a Holding.
template <class Handle, Kind Own, template <class> class Of>
struct InRing : Counted<Own> {
  explicit InRing(const modlift_ring& of) noexcept : ring(share(of)) {}

  [[nodiscard]] modlift_context* owner() const noexcept { return ring->owner(); }

  /// Needs: `over` is its ring.
  template <class Domain>
  [[nodiscard]] const Of<Domain>& in(const PolyRing<Domain>& /*over*/) const noexcept {
    MODLIFT_EXPECTS(ring->domain_index == Domains::index_of<Domain>());
    return static_cast<const Holding<Handle, Of<Domain>>&>(*this).value;
  }

  Ref<const modlift_ring> ring;
};

/// A new handle in the memory of `context`, as the first part of a `Whole`.
/// Needs: constructing that from `arguments` only moves them.
template <class Handle, class Whole = Handle, class... Arguments>
Result<Ref<Handle>> make(modlift_context& context, Arguments&&... arguments) {
  void* const block = context.core.memory().allocate(sizeof(Whole));
  if (block == nullptr) return out_of_memory;
  ++context.references;
  Handle* const handle = ::new (block) Whole(std::forward<Arguments>(arguments)...);
  handle->destroy = [](const Counted<Handle::own_kind>& counted, Memory& memory) noexcept {
    auto* const whole = const_cast<Whole*>(static_cast<const Whole*>(&counted));
    std::destroy_at(whole);
    memory.deallocate(whole, sizeof(Whole));
  };
  return Ref<Handle>{handle};
}

}  // namespace modlift::detail::c

struct modlift_poly
    : modlift::detail::c::InRing<modlift_poly, modlift::detail::c::Kind::poly, modlift::Poly> {
  using InRing::InRing;
};

struct modlift_fraction : modlift::detail::c::InRing<modlift_fraction, modlift::detail::c::Kind::fraction,
                                                     modlift::RationalFunction> {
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
