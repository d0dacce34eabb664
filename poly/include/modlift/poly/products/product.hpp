// Multiplication and exact division of terms: the choice of layout, chunks, accumulator and sums.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <modlift/modarith/runtime/box.hpp>
#include <modlift/poly/products/sums.hpp>
#include <modlift/poly/products/sweep.hpp>
#include <span>
#include <utility>

namespace modlift::detail {

/// How many chunks a list of monomials has, for each length of prefix within the first word.
class ChunkCounts {
 public:
  explicit ChunkCounts(const Monomials& monomials) noexcept {
    const Layout& layout = monomials.layout;
    std::array<std::uint8_t, 65> variable_of_bit{};
    variable_of_bit[0] = static_cast<std::uint8_t>(layout.per_word);
    for (std::uint32_t v = 0; v < layout.per_word; ++v) {
      std::fill_n(&variable_of_bit[layout.field(v).shift + 1], layout.bits, static_cast<std::uint8_t>(v));
    }
    counts_[0] = 1;
    for (std::size_t i = 1; i < monomials.size; ++i) {
      ++counts_[variable_of_bit[bit_length(*monomials[i] ^ *monomials[i - 1])] + 1U];
    }
    for (std::size_t v = 1; v <= layout.per_word; ++v) counts_[v] += counts_[v - 1];
  }

  std::uint64_t operator[](std::size_t prefix_length) const noexcept { return counts_[prefix_length]; }

 private:
  std::array<std::size_t, 34> counts_{};
};

/// How many monomials have at most these degrees.
inline std::uint64_t box_size(std::span<const Exponent> degrees) noexcept {
  std::uint64_t size = 1;
  for (const Exponent degree : degrees) size = saturating_product(size, std::uint64_t{degree} + 1);
  return size;
}

struct Chunking {
  std::size_t prefix_length = 0;
  bool dense = false;
};

/// `degrees` are those of the product or dividend. The generators, which come last, stay out of the prefix.
[[gnu::noinline]] inline Chunking choose_chunking(const Monomials& first, const Monomials& second,
                                                  bool is_division, std::span<const Exponent> degrees,
                                                  std::size_t generators) {
  constexpr std::uint64_t most_cells = 1U << 14;  // 256 KB of sums, within the second-level cache.
  constexpr std::uint64_t cells_per_product = 4;  // Passing an empty cell is far cheaper than hashing.
  // On average; the middle ones are several times larger. A product's chunks have to be sorted.
  const std::uint64_t largest_chunk =
      std::clamp<std::uint64_t>(is_division ? first.size / 256 : 0, 256, 8192);
  constexpr std::uint64_t smallest_chunk = 8;

  const ChunkCounts first_chunks{first};
  const ChunkCounts second_chunks{second};
  const auto chunks = [&](std::size_t length) {
    if (is_division) return first_chunks[length];
    return std::min(saturating_product(first_chunks[length], second_chunks[length]),
                    box_size(degrees.first(length)));
  };
  const std::uint64_t products = saturating_product(
      first.size, is_division ? std::min<std::size_t>(second.size / 4 + 1, 32) : second.size);
  if (!small_code && first.layout.words == 1 && generators == 0) {
    std::size_t length = 0;
    while (box_size(degrees.subspan(length)) > most_cells) ++length;
    if (saturating_product(chunks(length), box_size(degrees.subspan(length))) / cells_per_product <=
        products) {
      return {length, true};
    }
  }
  const std::uint64_t terms = is_division ? first.size : std::min(products, box_size(degrees));
  const std::size_t longest = std::min<std::size_t>(first.layout.per_word, degrees.size() - generators);
  std::size_t length = 0;
  while (length < longest && terms / chunks(length) > largest_chunk &&
         terms / chunks(length + 1) >= smallest_chunk) {
    ++length;
  }
  return {length, false};
}

template <class S, class Sums>
Status sweep_with(Context& context, const S& ring, SweepJob<S>& job, const Chunking& chunking, Sums sums) {
  if constexpr (!small_code) {
    if (chunking.dense) {
      Sweep<S, Sums, DenseAccumulator<Sums>> dense{context, ring, job, std::move(sums)};
      MODLIFT_TRY(dense.accumulator().cover(chunking.prefix_length, job.degrees.span()));
      return dense.run();
    }
  }
  return MODLIFT_TRY(
             make_box<Sweep<S, Sums, HashAccumulator<Sums>>>(context, context, ring, job, std::move(sums)))
      ->run();
}

/// The degree of a minimal polynomial in its own generator, which is its first variable.
template <class S>
Exponent relation_degree(const Terms<S>& relation) noexcept {
  return relation.layout.field(0)(relation.monomial(0));
}

/// The words that the job's sums are expected to need, or 0 if `cpp_int` serves better: for numbers so wide
/// that it multiplies faster, or so uneven that most of a slot would be idle.
template <class S>
std::size_t slot_width(const SweepJob<S>& job) noexcept {
  constexpr std::uint64_t widest = 128;
  constexpr std::uint64_t cancellation_bits =
      16;  // By about this much a quotient's products may pass the dividend.
  std::uint64_t bits = job.first->coefficients.bits() + bit_length(job.second->size()) + 2;
  bits += job.is_division ? cancellation_bits : job.second->coefficients.bits();
  for (const Terms<S>& relation : job.relations)
    bits += relation.coefficients.bits() * (relation_degree(relation) + std::uint64_t{1});
  const std::uint64_t width = bits / 64 + 1;
  std::uint64_t typical = 0;
  for (const Terms<S>* terms : {job.first, job.second}) {
    const std::size_t middle = terms->size() / 2;
    typical += terms->coefficients.is_narrow(middle) ? 1 : word_count(terms->coefficients.wide_value(middle));
  }
  return width <= std::min(widest, 4 * typical) ? static_cast<std::size_t>(width) : 0;
}

template <class S>
Status sweep(Context& context, const S& ring, SweepJob<S>& job) {
  const Chunking chunking = choose_chunking(job.first->monomials(), job.second->monomials(), job.is_division,
                                            job.degrees.span(), job.relations.size());
  if (chunking.prefix_length != 0)
    job.prefix_mask = UINT64_MAX << job.first->layout.field(chunking.prefix_length - 1).shift;
#ifdef __SIZEOF_INT128__
  if constexpr (IsIntegers<S> && !small_code) {
    const Status status = sweep_with(context, ring, job, chunking, NarrowSums<S>{ring});
    if (status || status.error().code != Errc::overflow) return status;
    if constexpr (!std::numeric_limits<Element<S>>::is_bounded) {
      if (const std::size_t width = slot_width(job); width != 0) {
        const Status wider = sweep_with(context, ring, job, chunking, LimbSums<S>{context, width});
        if (wider || wider.error().code != Errc::overflow) return wider;
      }
    }
  }
#endif
  return sweep_with(context, ring, job, chunking, RingSums<S>{context, ring});
}

enum class Operation : std::uint8_t { multiply, divide, divide_with_fractions };

/// Finds the degrees that a product or dividend can reach, and those left for a quotient, and puts the
/// operands and relations in a layout that holds them.
template <class S>
[[gnu::noinline]] Status lay_out(Context& context, SweepJob<S>& job, std::span<const Terms<S>> relations) {
  auto& degrees = job.degrees = MODLIFT_TRY(degrees_of(context, job.first->monomials()));
  auto room = MODLIFT_TRY(degrees_of(context, job.second->monomials()));
  for (std::size_t v = 0; v < degrees.size(); ++v) {
    const std::size_t from_end = degrees.size() - 1 - v;
    if (!job.is_division) degrees[v] += room[v];
    if (from_end < relations.size()) {
      room[v] = relation_degree(relations[from_end]);
      degrees[v] = std::max(degrees[v], 2 * room[v]);
    } else if (degrees[v] >= room[v]) {
      room[v] = degrees[v] - room[v];
    } else {
      return not_divisible;
    }
  }
  const Layout layout = MODLIFT_TRY(Layout::fitting(degrees.size(), largest(degrees.span())));
  if (job.is_division) {
    MODLIFT_TRY(job.room.resize(layout.words));
    layout.pack(room.data(), job.room.data());
  }
  job.first = MODLIFT_TRY(in_layout(context, *job.first, layout, job.first_copy));
  job.second = MODLIFT_TRY(in_layout(context, *job.second, layout, job.second_copy));
  for (const Terms<S>& relation : relations) {
    Terms<S> spare{context, layout};
    const Terms<S>* placed = MODLIFT_TRY(in_layout(context, relation, layout, spare));
    MODLIFT_TRY(job.relations.push_back(MODLIFT_TRY(clone(context, *placed))));
  }
  return {};
}

/// Scales the first operand by the least factor that gets a sweep past where it stopped. The denominator is
/// also squared, so that there are few restarts.
template <class S>
[[gnu::noinline]] Status widen_denominator(Context& context, const S& ring, SweepJob<S>& job) {
  const Element<S> leading = magnitude(std::exchange(job.stopped_by, nullptr)->coefficients[0]);
  Element<S>& denominator = job.result.denominator;
  const Element<S> factor = MODLIFT_TRY(scalar_product(
      context, ring, denominator, MODLIFT_TRY(missing_factor(context, job.indivisible, leading))));
  denominator = MODLIFT_TRY(scalar_product(context, ring, denominator, factor));
  job.first_copy = MODLIFT_TRY(scale_terms(context, ring, *job.first, factor));
  job.first = &job.first_copy;
  return {};
}

/// a * b or a / b, reduced by `relations`, of which the k-th is in the last k + 1 variables. A division
/// that leaves a remainder is Errc::no_result. The denominator need not be the least.
/// Needs: `a` and `b` are not zero, and a divisor's leading term has no generator.
template <class S>
Result<ScaledTerms<S>> combine_terms(Context& context, const S& ring, Operation operation, const Terms<S>& a,
                                     const Terms<S>& b, std::span<const Terms<S>> relations) {
  const auto job =
      MODLIFT_TRY(make_box<SweepJob<S>>(context, context, ring, a, b, operation != Operation::multiply));
  MODLIFT_TRY(lay_out(context, *job, relations));
  // Where fractions are allowed, an inexact step restarts the sweep with a larger denominator.
  for (;;) {
    const Status status = sweep(context, ring, *job);
    if (status) return std::move(job->result);
    if (job->stopped_by == nullptr || operation == Operation::divide) return status.error();
    if constexpr (IsIntegers<S>) MODLIFT_TRY(widen_denominator(context, ring, *job));
  }
}

}  // namespace modlift::detail
