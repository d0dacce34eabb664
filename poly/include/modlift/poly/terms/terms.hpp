// The list of terms that every sparse polynomial is stored as, and the passes that rearrange it.
#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <modlift/modarith/runtime/buffer.hpp>
#include <modlift/modarith/runtime/function_ref.hpp>
#include <modlift/modarith/runtime/parallel.hpp>
#include <modlift/poly/terms/assembly.hpp>
#include <modlift/poly/terms/monomial.hpp>
#include <numeric>
#include <span>
#include <type_traits>
#include <utility>

namespace modlift::detail {

/// Terms over the scalar ring S. Once built, they are nonzero and in descending order.
template <class S>
struct Terms {
  Terms(Context& context, const Layout& shape) noexcept
      : layout(shape), words(context), coefficients(context) {}
  /// No terms, and no means to add any.
  explicit Terms(const Layout& shape) noexcept : layout(shape) {}

  Layout layout;
  Buffer<std::uint64_t> words;
  Coefficients<S> coefficients;

  [[nodiscard]] std::size_t size() const noexcept { return coefficients.size(); }
  [[nodiscard]] bool empty() const noexcept { return size() == 0; }
  [[nodiscard]] Monomials monomials() const noexcept { return {layout, words.data(), size()}; }
  [[nodiscard]] const std::uint64_t* monomial(std::size_t i) const noexcept {
    return words.data() + i * layout.words;
  }

  /// Needs: IsOnWords.
  [[nodiscard]] auto arrays() noexcept {
    return TermArrays<typename Coefficients<S>::List>{words, coefficients};
  }

  Status reserve(std::uint64_t count) noexcept {
    MODLIFT_TRY(words.reserve(saturating_product(count, layout.words)));
    return coefficients.reserve(count);
  }

  /// Each term is a monomial pushed here or by `push_exponents`, and then a coefficient.
  Status push_monomial(const std::uint64_t* packed) noexcept {
    MODLIFT_TRY(words.reserve_more(layout.words));
    for (std::uint32_t i = 0; i < layout.words; ++i) words.push_reserved(packed[i]);
    return {};
  }

  Status push_exponents(const Exponent* exponents) noexcept {
    MODLIFT_TRY(words.reserve_more(layout.words));
    for (std::uint32_t i = 0; i < layout.words; ++i) words.push_reserved(0);
    layout.pack(exponents, words.end() - layout.words);
    return {};
  }

  Status push(const std::uint64_t* packed, Element<S> coefficient) noexcept {
    MODLIFT_TRY(push_monomial(packed));
    return coefficients.push_back(std::move(coefficient));
  }

  /// Needs: the same layout.
  Status push_copy(const Terms& from, std::size_t i) {
    MODLIFT_TRY(push_monomial(from.monomial(i)));
    return coefficients.push_copy(from.coefficients, i);
  }
};

/// Terms over a common denominator.
template <class S>
struct ScaledTerms {
  Terms<S> terms;
  Element<S> denominator;
};

/// Appends the terms that `fill(context, terms, begin, end)` appends for `size` items, on several threads if
/// the coefficients are on words.
template <class S, class Fill>
MODLIFT_DETAIL_VANISHES inline Status fill_in_parts(Context& context, Terms<S>& whole, std::size_t size,
                                                    [[maybe_unused]] std::uint64_t work, Fill fill) {
  if constexpr (!small_code && (IsIntegers<S> || std::same_as<Element<S>, Residue<>>)) {
    using List = std::conditional_t<IsIntegers<S>, IntegerArray, ElementArray<Element<S>>>;
    return append_in_parts(context, TermArrays<List>{whole.words, whole.coefficients}, size, work,
                           [&](Context& local, TermArrays<List> arrays, std::size_t begin, std::size_t end) {
                             if (&arrays.words == &whole.words) return fill(local, whole, begin, end);
                             Terms<S> part{whole.layout};
                             const auto trade = [&] {
                               part.words.swap(arrays.words);
                               std::swap<List>(part.coefficients, arrays.values);
                             };
                             trade();
                             const Status status = fill(local, part, begin, end);
                             trade();
                             return status;
                           });
  } else {
    return fill(context, whole, std::size_t{0}, size);
  }
}

/// As Monomials::find_extremes, on several threads.
MODLIFT_DETAIL_VANISHES inline Status find_extremes(Context& context, const Monomials& monomials,
                                                    Exponent* least, Exponent* greatest) {
  const std::uint64_t work = 2 * std::uint64_t{monomials.size} * monomials.layout.words;
  const std::size_t shares = std::min(shares_for(context, work), monomials.size);
  if (small_code || shares <= 1) {
    monomials.find_extremes(least, greatest);
    return {};
  }
  const std::size_t symbols = monomials.layout.variables;
  auto found = MODLIFT_TRY(allocate<Exponent>(context, 2 * std::uint64_t{shares} * symbols));
  MODLIFT_TRY(parallel(context, shares, work, [&](Context& local, std::size_t i) {
    const std::size_t first = share_start(monomials.size, shares, i);
    const Monomials share = monomials.part(first, share_start(monomials.size, shares, i + 1));
    Exponent* const own = found.data() + 2 * i * symbols;
    share.find_extremes(least != nullptr ? own : nullptr, own + symbols);
    return local.spend(work / shares);
  }));
  for (std::size_t v = 0; v < symbols; ++v) {
    for (std::size_t at = v; at < found.size(); at += 2 * symbols) {
      found[v] = std::min(found[v], found[at]);
      found[symbols + v] = std::max(found[symbols + v], found[symbols + at]);
    }
    if (least != nullptr) least[v] = found[v];
    greatest[v] = found[symbols + v];
  }
  return {};
}

inline Result<Buffer<Exponent>> degrees_of(Context& context, const Monomials& monomials) {
  auto degrees = MODLIFT_TRY(allocate<Exponent>(context, monomials.layout.variables));
  MODLIFT_TRY(find_extremes(context, monomials, nullptr, degrees.data()));
  return degrees;
}

/// Needs: `copy` is empty, and has the same layout.
template <class S>
Status copy_terms(Context& context, Terms<S>& copy, const Terms<S>& terms) {
  MODLIFT_TRY(copy.reserve(terms.size()));
  MODLIFT_TRY(copy.words.append(terms.words.span()));
  MODLIFT_TRY(copy.coefficients.assign(context, terms.coefficients));
  return context.spend(2 * std::uint64_t{terms.size()});
}

template <class S>
Result<Terms<S>> clone(Context& context, const Terms<S>& terms) {
  Terms<S> copy{context, terms.layout};
  MODLIFT_TRY(copy_terms(context, copy, terms));
  return copy;
}

/// The terms from `begin` to before `end`.
template <class S>
Result<Terms<S>> slice_of(Context& context, const Terms<S>& terms, std::size_t begin, std::size_t end) {
  Terms<S> slice{context, terms.layout};
  MODLIFT_TRY(slice.reserve(end - begin));
  const std::uint64_t term_work = 6 + terms.coefficients.bits() / 32;
  const auto copy = [&](Context& local, Terms<S>& part, std::size_t from, std::size_t to) -> Status {
    MODLIFT_TRY(part.reserve(to - from));
    MODLIFT_TRY(part.words.append(terms.monomials().part(begin + from, begin + to).span()));
    for (std::size_t i = begin + from; i < begin + to; ++i) {
      MODLIFT_TRY(part.coefficients.push_copy(terms.coefficients, i));
      MODLIFT_TRY(local.spend(term_work));
    }
    return {};
  };
  MODLIFT_TRY(fill_in_parts(context, slice, end - begin, (end - begin) * term_work, copy));
  return slice;
}

/// Needs: the same layout, and `lower` is lower than all of `terms`.
template <class S>
Status append_terms(Terms<S>& terms, Terms<S> lower) {
  if (terms.empty()) {
    terms = std::move(lower);
    return {};
  }
  MODLIFT_TRY(terms.words.append(lower.words.span()));
  MODLIFT_TRY(terms.coefficients.make_room_for(lower.coefficients, 0, 0));
  terms.coefficients.open_gap(lower.coefficients).fill(lower.coefficients);
  return {};
}

/// The terms for which `change(exponents)` returns true, with the exponents that it leaves. The span is
/// long enough for either layout, and starts as the term's exponents followed by zeros.
template <class S>
Result<Terms<S>> map_exponents(Context& context, const Terms<S>& terms, const Layout& layout,
                               FunctionRef<bool(std::span<Exponent>)> change) {
  auto exponents =
      MODLIFT_TRY(allocate<Exponent>(context, std::max(layout.variables, terms.layout.variables)));
  Terms<S> mapped{context, layout};
  for (std::size_t i = 0; i < terms.size(); ++i) {
    MODLIFT_TRY(context.spend(16 + exponents.size()));
    terms.layout.unpack(terms.monomial(i), exponents.data());
    std::fill(exponents.begin() + terms.layout.variables, exponents.end(), 0);
    if (!change(exponents.span())) continue;
    MODLIFT_TRY(mapped.push_exponents(exponents.data()));
    MODLIFT_TRY(mapped.coefficients.push_copy(terms.coefficients, i));
  }
  return mapped;
}

/// `terms` itself if it has `layout`, and otherwise a copy, kept in `spare`, that has. If the layout has
/// more variables, the terms' own become the last.
template <class S>
Result<const Terms<S>*> in_layout(Context& context, const Terms<S>& terms, const Layout& layout,
                                  Terms<S>& spare) {
  if (terms.layout == layout) return &terms;
  const std::size_t added = layout.variables - terms.layout.variables;
  auto exponents = MODLIFT_TRY(allocate<Exponent>(context, layout.variables));
  spare = {context, layout};
  MODLIFT_TRY(spare.reserve(terms.size()));
  for (std::size_t i = 0; i < terms.size(); ++i) {
    MODLIFT_TRY(context.spend(16 + exponents.size()));
    terms.layout.unpack(terms.monomial(i), exponents.data() + added);
    layout.pack(exponents.data(), BufferAccess::extend(spare.words, layout.words));
  }
  MODLIFT_TRY(spare.coefficients.assign(context, terms.coefficients));
  return &spare;
}

/// The terms divided by the largest monomial in the variables that divides them all.
template <class S>
Result<Terms<S>> without_monomial(Context& context, Terms<S> terms, std::size_t variables) {
  const std::size_t symbols = terms.layout.variables;
  auto extremes = MODLIFT_TRY(allocate<Exponent>(context, 2 * std::uint64_t{symbols}));
  terms.monomials().find_extremes(extremes.data(), extremes.data() + symbols);
  std::fill(extremes.begin() + variables, extremes.end(), 0);
  auto monomial = MODLIFT_TRY(allocate<std::uint64_t>(context, terms.layout.words));
  terms.layout.pack(extremes.data(), monomial.data());
  shift_monomials(terms.words.span(), monomial.span(), true);
  return terms;
}

/// The indices of `monomials`, from the highest's on. It is a merge sort, which can be cancelled.
inline Result<Buffer<std::size_t>> descending_order(Context& context, const Monomials& monomials) {
  const auto higher = [&](std::size_t i, std::size_t j) {
    return monomials.layout.compare(monomials[i], monomials[j]) > 0;
  };
  const std::size_t size = monomials.size;
  auto order = MODLIFT_TRY(allocate<std::size_t>(context, size));
  std::iota(order.begin(), order.end(), std::size_t{0});
  if (std::is_sorted(order.begin(), order.end(), higher)) return order;
  auto merged = MODLIFT_TRY(allocate<std::size_t>(context, size));
  for (std::size_t run = 1; run < size; run *= 2, order.swap(merged)) {
    for (std::size_t next = 0; next < size;) {
      const std::size_t middle = std::min(next + run, size);
      const std::size_t end = std::min(middle + run, size);
      for (std::size_t i = next, j = middle; next < end; ++next) {
        merged[next] = order[i == middle || (j < end && higher(order[j], order[i])) ? j++ : i++];
        if (next % 1024 == 1023) MODLIFT_TRY(context.spend(8192));
      }
    }
  }
  return order;
}

/// Puts terms in descending order, adds like ones, and drops zeros.
template <class S>
Result<Terms<S>> collect(Context& context, const S& ring, const Terms<S>& terms) {
  MODLIFT_TRY(admit_scalars<S>(context, terms.coefficients.bits() + bit_length(terms.size())));
  const auto order = MODLIFT_TRY(descending_order(context, terms.monomials()));
  Terms<S> collected{context, terms.layout};
  MODLIFT_TRY(collected.reserve(terms.size()));
  for (std::size_t i = 0; i < order.size();) {
    MODLIFT_TRY(context.spend(32));
    const std::size_t first = order[i];
    Element<S> sum = terms.coefficients[first];
    while (++i < order.size() && terms.layout.compare(terms.monomial(first), terms.monomial(order[i])) == 0)
      sum = ring.add(sum, terms.coefficients[order[i]]);
    if (!is_zero(sum)) MODLIFT_TRY(collected.push(terms.monomial(first), std::move(sum)));
  }
  return collected;
}

template <class S>
bool same_terms(const Terms<S>& a, const Terms<S>& b) {
  if (&a == &b) return true;
  if (a.layout.variables != b.layout.variables || a.coefficients != b.coefficients) return false;
  if (a.layout == b.layout) return std::equal(a.words.begin(), a.words.end(), b.words.begin());
  for (std::size_t v = 0; v < a.layout.variables; ++v) {
    const auto in_a = a.layout.field(v);
    const auto in_b = b.layout.field(v);
    for (std::size_t i = 0; i < a.size(); ++i) {
      if (in_a(a.monomial(i)) != in_b(b.monomial(i))) return false;
    }
  }
  return true;
}

}  // namespace modlift::detail
