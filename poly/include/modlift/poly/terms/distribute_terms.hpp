// Tasks whose results are lists of terms, spread over ranks.
#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <modlift/modarith/runtime/distribute.hpp>
#include <modlift/poly/terms/terms.hpp>
#include <span>
#include <utility>

namespace modlift::detail {

/// A list of terms as words: a head, the monomials, and the coefficients. If any integer is wide, each has
/// its length and sign before it.
template <IsOnWords S>
class TermMessage {
 public:
  /// No terms take no words.
  static Result<Buffer<std::uint64_t>> pack(Context& context, const Terms<S>& terms) {
    Buffer<std::uint64_t> words{context};
    if (terms.empty()) return words;
    const Coefficients<S>& values = terms.coefficients;
    Head head{terms.layout, terms.size(), 0};
    if constexpr (IsIntegers<S>) head.digits = values.digit_words();
    MODLIFT_TRY(words.reserve(head_words + terms.words.size() + (head.digits == 0 ? 1 : 2) * head.size +
                              head.digits));
    MODLIFT_TRY(words.append(std::bit_cast<std::array<std::uint64_t, head_words>>(head)));
    MODLIFT_TRY(words.append(terms.words.span()));
    for (std::size_t i = 0; i < terms.size(); ++i) {
      if constexpr (!IsIntegers<S>) {
        words.push_reserved(values[i].raw());
      } else if (head.digits == 0) {
        words.push_reserved(static_cast<std::uint64_t>(values.narrow_value(i)));
      } else {
        const IntegerRef value = values.at(i);
        words.push_reserved(2 * std::uint64_t{value.size()} + (value.negative() ? 1 : 0));
        MODLIFT_TRY(words.append(value.limbs()));
      }
    }
    MODLIFT_TRY(context.spend(2 * std::uint64_t{words.size()}));
    return words;
  }

  /// Needs: `terms` is empty.
  static Status unpack(Context& context, std::span<const std::uint64_t> words, Terms<S>& terms) {
    if (words.empty()) return {};
    std::array<std::uint64_t, head_words> first{};
    std::copy_n(words.begin(), head_words, first.begin());
    const auto head = std::bit_cast<Head>(first);
    terms.layout = head.layout;
    MODLIFT_TRY(terms.reserve(head.size));
    MODLIFT_TRY(terms.words.append(
        words.subspan(head_words, static_cast<std::size_t>(head.size) * head.layout.words)));
    for (std::size_t at = head_words + terms.words.size(); at < words.size();) {
      const std::uint64_t word = words[at++];
      if constexpr (!IsIntegers<S>) {
        MODLIFT_TRY(terms.coefficients.push_back(Element<S>::from_raw(word)));
      } else if (head.digits == 0) {
        MODLIFT_TRY(terms.coefficients.push_word(static_cast<std::int64_t>(word)));
      } else {
        const SignedLimbs value{words.subspan(at, static_cast<std::size_t>(word / 2)), word % 2 != 0};
        MODLIFT_TRY(terms.coefficients.push(IntegerRef{value}));
        at += value.limbs.size();
      }
    }
    return context.spend(2 * std::uint64_t{words.size()});
  }

 private:
  struct Head {
    Layout layout;
    std::uint64_t size;
    std::uint64_t digits;
  };
  static constexpr std::size_t head_words = sizeof(Head) / sizeof(std::uint64_t);
};

/// As `distribute`, for tasks that each return a list of terms. An empty one comes back in `layout`. The
/// ranks exchange the lengths, and then the lists unless all are empty.
template <class S>
Result<Buffer<Terms<S>>> distribute_terms(Context& context, std::size_t count, std::uint64_t work,
                                          const Layout& layout,
                                          FunctionRef<Result<Terms<S>>(Context&, std::size_t)> task) {
  Buffer<Terms<S>> lists{context};
  MODLIFT_TRY(lists.reserve(count));
  while (lists.size() < count) lists.push_reserved({context, layout});
  if constexpr (IsOnWords<S>) {
    if (count > 1 && ranks_for(context, work) > 1) {
      auto messages = MODLIFT_TRY(allocate<Buffer<std::uint64_t>>(context, count));
      auto lengths = MODLIFT_TRY(allocate<std::size_t>(context, count));
      MODLIFT_TRY(
          distribute(context, count, work, lengths.span(), [&](Context& local, std::size_t i) -> Status {
            messages[i] = MODLIFT_TRY(TermMessage<S>::pack(local, MODLIFT_TRY(task(local, i))));
            lengths[i] = messages[i].size();
            return {};
          }));
      if (std::ranges::max(lengths) == 0) return lists;
      for (std::size_t i = 0; i < count; ++i) {
        if (messages[i].empty()) messages[i] = MODLIFT_TRY(allocate<std::uint64_t>(context, lengths[i]));
      }
      MODLIFT_TRY(distribute_uneven(
          context, count, work, [&](std::size_t i) { return std::as_writable_bytes(messages[i].span()); },
          [](Context&, std::size_t) { return Status{}; }));
      MODLIFT_TRY(parallel(
          context, count, 8 * std::uint64_t{std::ranges::max(lengths)}, [&](Context& local, std::size_t i) {
            return TermMessage<S>::unpack(local, std::exchange(messages[i], {}).span(), lists[i]);
          }));
      return lists;
    }
  }
  MODLIFT_TRY(parallel(context, count, work, [&](Context& local, std::size_t i) -> Status {
    if (auto terms = MODLIFT_TRY(task(local, i)); !terms.empty()) lists[i] = std::move(terms);
    return {};
  }));
  return lists;
}

/// The same, with the lists joined in order. Needs: all have `layout`, and small code has one.
template <class S>
Result<Terms<S>> distribute_runs(Context& context, std::size_t count, std::uint64_t work,
                                 const Layout& layout,
                                 FunctionRef<Result<Terms<S>>(Context&, std::size_t)> task) {
  if (small_code || count == 1) return task(context, 0);
  auto lists = MODLIFT_TRY(distribute_terms<S>(context, count, work, layout, task));
  Terms<S> joined = std::move(lists[0]);
  std::uint64_t size = joined.size();
  for (const Terms<S>& list : lists.span().subspan(1)) size += list.size();
  MODLIFT_TRY(joined.reserve(size));
  for (Terms<S>& list : lists.span().subspan(1)) {
    MODLIFT_TRY(context.spend(4 * std::uint64_t{list.size()} + list.coefficients.counted_digits()));
    if (!list.empty()) MODLIFT_TRY(append_terms(joined, std::move(list)));
  }
  return joined;
}

}  // namespace modlift::detail
