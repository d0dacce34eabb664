// A ring that owns its names, and so can be made at run time, copied, moved, and kept in a class.
#pragma once

#include <cstddef>
#include <initializer_list>
#include <memory>
#include <modlift/poly/text/names.hpp>
#include <new>
#include <span>
#include <string_view>
#include <utility>

namespace modlift {

/// A ring with copies of `names`, which is any range of strings. Repeated or malformed ones are
/// Errc::bad_input.
template <class Domain, class Names = std::initializer_list<std::string_view>>
Result<OwnedRing<Domain>> make_ring(Context& context, const Domain& domain, const Names& names);

/// Its copies share one ring in a context's memory. Polynomials refer to that, so they stay valid while any
/// copy lasts, wherever it is moved.
template <class Domain>
class OwnedRing : public PolyRing<Domain> {
 public:
  OwnedRing(const OwnedRing& other) noexcept : OwnedRing(*other.shared_) { shared_->owners.add(); }
  OwnedRing& operator=(OwnedRing other) noexcept {
    std::swap(shared_, other.shared_);
    this->stand_for(shared_->ring);
    return *this;
  }
  // Out of line, since GCC would take the last copy's release for every copy's.
  [[gnu::noinline]] ~OwnedRing() {
    if (!shared_->owners.remove_is_last()) return;
    Memory& memory = shared_->context.memory();
    std::destroy_at(shared_);
    memory.deallocate(shared_, sizeof(Shared));
  }

  /// The context that it was made in.
  [[nodiscard]] Context& context() const noexcept { return shared_->context; }

 private:
  template <class D, class Names>
  friend Result<OwnedRing<D>> make_ring(Context& context, const D& domain, const Names& names);

  struct Shared {
    Context& context;
    Buffer<char> characters;
    Buffer<std::string_view> names;
    PolyRing<Domain> ring;
    detail::Owners owners{};
  };

  explicit OwnedRing(Shared& shared) noexcept : PolyRing<Domain>(shared.ring.domain(), {}), shared_(&shared) {
    this->stand_for(shared.ring);
  }

  Shared* shared_;
};

template <class Domain, class Names>
Result<OwnedRing<Domain>> make_ring(Context& context, const Domain& domain, const Names& names) {
  using Shared = typename OwnedRing<Domain>::Shared;
  Buffer<char> characters{context};
  Buffer<std::size_t> ends{context};
  for (const auto& name : names) {
    if (!is_name(name)) return detail::malformed_name;
    MODLIFT_TRY(characters.append(std::string_view{name}));
    MODLIFT_TRY(ends.push_back(characters.size()));
  }
  auto views = MODLIFT_TRY(allocate<std::string_view>(context, ends.size()));
  for (std::size_t k = 0; k < ends.size(); ++k)
    views[k] = detail::slice({characters.data(), characters.size()}, k == 0 ? 0 : ends[k - 1], ends[k]);

  void* const block = context.memory().allocate(sizeof(Shared));
  if (block == nullptr) return detail::out_of_memory;
  const std::span<const std::string_view> variables = views.span();
  OwnedRing<Domain> ring{*::new (block) Shared{
      detail::root_of(context), std::move(characters), std::move(views), {domain, variables}}};
  MODLIFT_TRY(detail::admit_names<Domain, true>(context, ring.shared_->ring));
  return ring;
}

}  // namespace modlift
