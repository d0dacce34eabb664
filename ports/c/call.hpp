// The frame of a C function: it checks the arguments, finds the domain, and turns a failure into a status.
#pragma once

#include <c/by_domain.hpp>
#include <initializer_list>
#include <span>

namespace modlift::detail::c {

/// Keeps the message of a failure, and returns its status.
modlift_status fail(modlift_context& context, modlift_status status, const char* message) noexcept;

/// The same for the outcome of `work`.
modlift_status run(modlift_context& context, FunctionRef<Status()> work) noexcept;

/// An error whose message also gives the place in the text. It refers to the context's message.
Error located(modlift_context& context, const ParseError& error) noexcept;

/// The arguments of one call. After the first fault, the further checks and the work are skipped.
class Call {
 public:
  explicit Call(modlift_context* context) noexcept
      : context_(context), status_(is_handle(context) ? MODLIFT_OK : MODLIFT_BAD_ARGUMENT) {}

  Call& needs(std::initializer_list<const void*> pointers) noexcept {
    for (const void* pointer : pointers)
      check(pointer != nullptr, MODLIFT_BAD_ARGUMENT, "a pointer that is needed is null");
    return *this;
  }

  /// Takes a ring, or a value in it. All must have the same ring.
  template <class Handle>
  Call& on(const Handle* handle) noexcept {
    if (!check(is_handle(handle), MODLIFT_BAD_ARGUMENT, "a handle is null or of the wrong kind") ||
        !check(handle->owner() == context_, MODLIFT_BAD_ARGUMENT, "a handle belongs to another context")) {
      return *this;
    }
    const modlift_ring* const ring = ring_of(*handle);
    check(ring_ == nullptr || ring_ == ring, MODLIFT_RING_MISMATCH, ring_mismatch.message);
    ring_ = ring;
    return *this;
  }

  template <class Handle>
  Call& on(std::size_t count, Handle* const* handles) noexcept {
    check(count != 0, MODLIFT_BAD_INPUT, "there must be at least one operand");
    needs({handles});
    for (std::size_t i = 0; i < count && status_ == MODLIFT_OK; ++i) on(handles[i]);
    return *this;
  }

  /// Refuses operands from an extension by a reducible polynomial. Needs: they have been taken.
  Call& needs_field() noexcept {
    check(ring_ == nullptr || !ring_->is_reducible, MODLIFT_ZERO_DIVISOR,
          "a minimal polynomial is reducible");
    return *this;
  }

  /// Calls `work()`.
  modlift_status run(FunctionRef<Status()> work) noexcept {
    return status_ == MODLIFT_OK ? c::run(*context_, work) : status_;
  }

  /// Calls `work(ring)` with the operands' PolyRing.
  template <class Work>
  modlift_status in_ring(Work work) noexcept {
    return run([&] { return by_domain(Domains{}, *ring_, work); });
  }

  /// Stores in `output` a handle for the Result of `work(ring)`.
  template <class Handle, class Work>
  modlift_status give(Handle** output, Work work) noexcept {
    return needs({output}).in_ring([&](const auto& ring) -> Status {
      *output = MODLIFT_TRY(wrap<Handle>(MODLIFT_TRY(work(ring)))).give();
      return {};
    });
  }

  /// A handle for a value of the operands' ring.
  template <class Handle = modlift_poly, class Value>
  Result<Ref<Handle>> wrap(Value value) {
    return make<Handle, Holding<Handle, Value>>(*context_, *ring_, std::move(value));
  }

  /// Handles for `polys`, which are moved from.
  template <class Domain>
  Result<Buffer<Ref<modlift_poly>>> wrap_all(Buffer<Poly<Domain>>& polys) {
    Buffer<Ref<modlift_poly>> handles{context_->core};
    for (auto& poly : polys) MODLIFT_TRY(handles.push_back(MODLIFT_TRY(wrap(std::move(poly)))));
    return handles;
  }

 private:
  static const modlift_ring* ring_of(const modlift_ring& ring) noexcept { return &ring; }
  template <class Handle>
  static const modlift_ring* ring_of(const Handle& handle) noexcept {
    return &*handle.ring;
  }

  bool check(bool holds, modlift_status otherwise, const char* message) noexcept {
    if (status_ == MODLIFT_OK && !holds) status_ = fail(*context_, otherwise, message);
    return status_ == MODLIFT_OK;
  }

  modlift_context* context_;
  const modlift_ring* ring_ = nullptr;
  modlift_status status_;
};

/// A call that gives `operation(context, a, b)`.
template <class Operand, class Handle, class Operation>
modlift_status binary(modlift_context* context, const Operand* a, const Operand* b, Handle** output,
                      Operation operation) noexcept {
  return Call{context}.on(a).on(b).give(
      output, [&](const auto& ring) { return operation(context->core, a->in(ring), b->in(ring)); });
}

/// The same, for an operation that zero divisors would defeat.
template <class Handle, class Operation>
modlift_status binary_in_field(modlift_context* context, const modlift_poly* a, const modlift_poly* b,
                               Handle** output, Operation operation) noexcept {
  return Call{context}.on(a).on(b).needs_field().give(
      output, [&](const auto& ring) { return operation(context->core, a->in(ring), b->in(ring)); });
}

/// Pointers to the values of some handles.
template <class Domain, class Handle>
auto values_of(Context& core, const PolyRing<Domain>& ring, std::size_t count, Handle* const* handles)
    -> Result<Buffer<decltype(&handles[0]->in(ring))>> {
  Buffer<decltype(&handles[0]->in(ring))> values{core};
  for (std::size_t i = 0; i < count; ++i) MODLIFT_TRY(values.push_back(&handles[i]->in(ring)));
  return values;
}

inline void give_all(Buffer<Ref<modlift_poly>>& handles, modlift_poly** outputs) noexcept {
  for (auto& handle : handles) *outputs++ = handle.give();
}

}  // namespace modlift::detail::c
