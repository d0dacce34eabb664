// The array of a polynomial's coefficients.
#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <modlift/modarith/runtime/buffer.hpp>
#include <modlift/modarith/words/montgomery.hpp>
#include <modlift/poly/scalars/operations.hpp>
#include <modlift/poly/terms/integer_array.hpp>
#include <span>
#include <utility>

namespace modlift::detail {

/// Elements of any ring but Z, with the operations of an IntegerArray.
template <class T>
class ElementArray {
 public:
  ElementArray() noexcept = default;
  explicit ElementArray(Context& context) noexcept : values_(context) {}

  [[nodiscard]] static ElementArray sibling(Context& context) noexcept { return ElementArray{context}; }

  [[nodiscard]] std::size_t size() const noexcept { return values_.size(); }
  const T& operator[](std::size_t i) const noexcept { return values_[i]; }
  [[nodiscard]] std::span<const T> span() const noexcept { return values_.span(); }
  /// The width of the widest, which for residues is of no concern.
  [[nodiscard]] static std::uint64_t bits() noexcept { return 0; }
  [[nodiscard]] static std::size_t counted_digits() noexcept { return 0; }

  Status reserve(std::uint64_t count) noexcept { return values_.reserve(count); }
  Status expect(std::uint64_t count) noexcept { return reserve(count); }
  void place(void* block, std::size_t capacity) noexcept {
    values_ = BufferAccess::within<T>(block, capacity);
  }
  void clear() noexcept { values_.clear(); }

  Status push_back(T value) noexcept { return values_.push_back(std::move(value)); }
  Status push_copy(const ElementArray& from, std::size_t i) { return push_back(from[i]); }
  Status assign(Context& /*context*/, const ElementArray& from) { return values_.append(from.span()); }

  struct Gap {
    T* values;
    void fill(const ElementArray& part) const noexcept { std::ranges::copy(part.values_, values); }
  };
  [[nodiscard]] bool has_room_for(const ElementArray& part) const noexcept {
    return part.size() <= values_.capacity() - size();
  }
  Status make_room_for(const ElementArray& part, std::size_t later, std::size_t earlier) noexcept {
    return make_room_for_parts(values_, part.size(), later, earlier);
  }
  Gap open_gap(const ElementArray& part) noexcept { return {BufferAccess::extend(values_, part.size())}; }

  friend bool operator==(const ElementArray& a, const ElementArray& b) noexcept {
    return std::equal(a.values_.begin(), a.values_.end(), b.values_.begin(), b.values_.end());
  }

 private:
  Buffer<T> values_;
};

template <class S>
class Coefficients : public ElementArray<Element<S>> {
 public:
  using List = ElementArray<Element<S>>;
  using List::List;
};

/// Integers are stored as words, and are a `cpp_int` only on their way in and out.
template <class Int>
class Coefficients<Integers<Int>> : public IntegerArray {
 public:
  using List = IntegerArray;

  Coefficients() noexcept = default;
  explicit Coefficients(Context& context) noexcept : IntegerArray(context, digit_heap<Int>()) {}

  Int operator[](std::size_t i) const {
    if (is_narrow(i)) return Int{narrow_value(i)};
    const SignedLimbs wide = wide_value(i);
    return make_integer<Int>(wide.limbs, wide.negative);
  }

  Status push_back(const Int& value) noexcept {
    if (const auto word = narrow(value)) return push_word(*word);
    const Limbs limbs = MODLIFT_TRY(open(word_count(value)));
    copy_magnitude(limbs, value);
    return close(limbs, is_negative(value));
  }
};

/// Whether the scalars are integers or residues of one word, which have fast paths.
template <class S>
concept IsOnWords = !small_code && (IsIntegers<S> || std::derived_from<S, Montgomery<>>);

}  // namespace modlift::detail
