// The loop behind multiplication and exact division.
//
// Terms that agree in the first few variables, the prefix, form a chunk. The result is made one chunk at
// a time, highest first, so that the accumulator stays in the cache and a heap orders chunks, not terms.
// Division is the same sweep, with a left operand that grows as the quotient is found.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/poly/products/accumulators.hpp>
#include <modlift/poly/terms/terms.hpp>
#include <utility>

namespace modlift::detail {

inline constexpr Error expansion_too_large{Errc::limit, "the expansion is too large: past the size limit"};

/// One multiplication or division. When a sweep starts, its operands and relations have the same layout.
template <class S>
struct SweepJob {
  SweepJob(Context& context, const S& ring, const Terms<S>& a, const Terms<S>& b, bool divides)
      : first(&a),
        second(&b),
        is_division(divides),
        relations(context),
        room(context),
        first_copy(a.layout),
        second_copy(b.layout),
        result{Terms<S>{a.layout}, ring.one()} {}

  const Terms<S>* first;   ///< The left factor, or the dividend.
  const Terms<S>* second;  ///< The right factor, or the divisor.
  bool is_division;
  Buffer<Terms<S>> relations;  ///< Minimal polynomials, by which every term is reduced.
  Buffer<Exponent> degrees;    ///< Those that the product or dividend can reach.
  Buffer<std::uint64_t> room;  ///< For a division, the quotient's degrees as a monomial.
  Terms<S> first_copy;         ///< Holds `first`, if the operand had to be changed.
  Terms<S> second_copy;
  std::uint64_t prefix_mask = 0;
  ScaledTerms<S> result;
  /// Set when the sweep stopped because the leading coefficient of `stopped_by` does not divide
  /// `indivisible`.
  const Terms<S>* stopped_by = nullptr;
  Element<S> indivisible{};
};

template <class S, class Sums, class Accumulator>
class Sweep {
 public:
  Sweep(Context& context, const S& ring, SweepJob<S>& job, Sums&& sums)
      : context_(context),
        ring_(ring),
        job_(job),
        layout_(job.first->layout),
        accumulator_(context, std::move(sums), layout_),
        result_(context, layout_),
        left_(context),
        right_(context),
        reducers_(context),
        pairs_(context),
        monomial_(context) {}

  [[nodiscard]] Accumulator& accumulator() noexcept { return accumulator_; }

  /// Leaves the terms in the job's result.
  Status run() {
    MODLIFT_TRY(prepare());
    const std::size_t dividend_size = is_division() ? job_.first->size() : 0;
    for (std::size_t next = 0; next < dividend_size || !pairs_.empty();) {
      std::uint64_t prefix = pairs_.empty() ? 0 : pairs_[0].prefix;
      if (next < dividend_size) {
        prefix = std::max(prefix, prefix_of(*job_.first, next));
        next = MODLIFT_TRY(load_dividend(next, prefix));
      }
      while (!pairs_.empty() && pairs_[0].prefix == prefix) MODLIFT_TRY(multiply_next_pair());
      MODLIFT_TRY(drain(prefix));
    }
    job_.result.terms = std::move(result_);
    return {};
  }

 private:
  struct Chunk {
    std::uint64_t prefix;
    std::size_t begin;
    std::size_t end;
  };
  struct Operand {
    explicit Operand(Context& context) noexcept : keyed(context), chunks(context) {}
    Buffer<KeyedTerm<Sums>> keyed;
    Buffer<Chunk> chunks;
  };
  /// A polynomial whose leading term is rewritten as minus the rest.
  struct Reducer {
    const Terms<S>* terms;
    Operand negated;
    ScalarDivisor<S> leading;
  };
  /// A left chunk, and the next right chunk that it has to meet.
  struct Pair {
    std::uint64_t prefix;
    std::size_t left;
    std::size_t right;
    bool operator<(const Pair& other) const noexcept { return prefix < other.prefix; }
  };

  [[nodiscard]] Sums& sums() noexcept { return accumulator_.sums(); }
  Status make_room(std::size_t count) {
    MODLIFT_TRY(sums().make_room(count));
    return accumulator_.make_room(count);
  }
  [[nodiscard]] bool is_division() const noexcept { return job_.is_division; }
  [[nodiscard]] const Terms<S>& left_terms() const noexcept { return is_division() ? result_ : *job_.first; }
  [[nodiscard]] const Operand& right() const noexcept {
    return is_division() ? reducers_.back().negated : right_;
  }
  [[nodiscard]] std::uint64_t prefix_of(const Terms<S>& terms, std::size_t i) const noexcept {
    return *terms.monomial(i) & job_.prefix_mask;
  }
  static TermRun<Sums> run_of(const Terms<S>& terms, const Operand& operand, std::size_t begin,
                              std::size_t end) {
    return {operand.keyed.span(begin, end - begin), terms.monomial(begin)};
  }

  [[gnu::noinline]] Status prepare() {
    // A cell receives at most one product for each term of the right operand and of the relations.
    std::uint64_t bits = job_.second->coefficients.bits();
    std::uint64_t products = job_.second->size();
    for (const Terms<S>& relation : job_.relations) {
      bits = std::max(bits, relation.coefficients.bits());
      products += relation.size();
    }
    headroom_ = bits + bit_length(products) + 1;
    work_per_product_ = 4 + (bits / 64) * (job_.first->coefficients.bits() / 64);
    MODLIFT_TRY(sums().admit(context_, bits, 0));
    MODLIFT_TRY(monomial_.resize(layout_.words));
    for (const Terms<S>& relation : job_.relations) MODLIFT_TRY(add_reducer(relation));
    if (is_division()) {
      MODLIFT_TRY(sums().admit(context_, 0, job_.first->coefficients.bits() + 1));
      return add_reducer(*job_.second);
    }
    MODLIFT_TRY(sums().admit(context_, job_.first->coefficients.bits(), headroom_));
    MODLIFT_TRY(load(left_, *job_.first, false));
    MODLIFT_TRY(load(right_, *job_.second, false));
    for (std::size_t chunk = 0; chunk < left_.chunks.size(); ++chunk) MODLIFT_TRY(schedule(chunk, 0));
    return {};
  }

  Status add_reducer(const Terms<S>& terms) {
    auto leading = MODLIFT_TRY(ScalarDivisor<S>::create(ring_, terms.coefficients[0]));
    MODLIFT_TRY(reducers_.push_back({&terms, Operand{context_}, std::move(leading)}));
    return load(reducers_.back().negated, terms, true);
  }

  Status load(Operand& operand, const Terms<S>& terms, bool negate) {
    MODLIFT_TRY(operand.keyed.reserve(terms.size()));
    for (std::size_t i = 0; i < terms.size(); ++i) {
      const std::uint64_t prefix = prefix_of(terms, i);
      if (i == 0 || prefix != operand.chunks.back().prefix)
        MODLIFT_TRY(operand.chunks.push_back({prefix, i, i}));
      ++operand.chunks.back().end;
      operand.keyed.push_reserved(
          {accumulator_.key(terms.monomial(i)),
           Sums::factor(negate ? ring_.neg(terms.coefficients[i]) : terms.coefficients[i])});
    }
    return {};
  }

  Status schedule(std::size_t left, std::size_t right_chunk) {
    if (right_chunk == right().chunks.size()) return {};
    MODLIFT_TRY(pairs_.push_back(
        {left_.chunks[left].prefix + right().chunks[right_chunk].prefix, left, right_chunk}));
    std::push_heap(pairs_.begin(), pairs_.end());
    return {};
  }

  /// Moves the dividend's terms with this prefix into the accumulator, and returns where they end.
  Result<std::size_t> load_dividend(std::size_t begin, std::uint64_t prefix) {
    std::size_t end = begin;
    while (end < job_.first->size() && prefix_of(*job_.first, end) == prefix) ++end;
    MODLIFT_TRY(make_room(end - begin));
    for (std::size_t i = begin; i < end; ++i) {
      accumulator_.insert(job_.first->monomial(i), sums().start(job_.first->coefficients, i));
    }
    return end;
  }

  Status multiply_next_pair() {
    std::pop_heap(pairs_.begin(), pairs_.end());
    const Pair pair = pairs_.back();
    pairs_.pop_back();
    const Chunk& left = left_.chunks[pair.left];
    const Chunk& other = right().chunks[pair.right];
    const TermRun<Sums> run = run_of(*job_.second, right(), other.begin, other.end);
    for (std::size_t i = left.begin; i < left.end; ++i) {
      MODLIFT_TRY(add_products(left_.keyed[i], left_terms().monomial(i), run));
    }
    return schedule(pair.left, pair.right + 1);
  }

  Status add_products(const KeyedTerm<Sums>& left, const std::uint64_t* monomial, const TermRun<Sums>& run) {
    MODLIFT_TRY(make_room(run.terms.size()));
    accumulator_.add_products(left, monomial, run);
    if constexpr (CanBeLong<typename Sums::Sum>) MODLIFT_TRY(sums().outcome);
    return context_.spend(run.terms.size() * work_per_product_);
  }

  /// Takes the finished chunk out of the accumulator. Each term is cancelled by the first reducer that
  /// divides it. One that none divides belongs to a product, or proves a division inexact.
  Status drain(std::uint64_t prefix) {
    const std::size_t known = left_.keyed.size();
    MODLIFT_TRY(accumulator_.start_draining());
    for (typename Sums::Sum sum{}; accumulator_.pop(prefix, monomial_.data(), sum);) {
      Element<S> value = sums().finish(std::exchange(sum, {}));
      const Reducer* reducer = std::find_if(reducers_.begin(), reducers_.end(), [&](const Reducer& each) {
        return layout_.divides(each.terms->monomial(0), monomial_.data());
      });
      if (reducer != reducers_.end()) {
        MODLIFT_TRY(cancel(*reducer, value));
      } else if (is_division()) {
        return not_divisible;
      } else {
        MODLIFT_TRY(keep(std::move(value)));
      }
    }
    if (left_.keyed.size() == known) return {};
    MODLIFT_TRY(left_.chunks.push_back({prefix_of(result_, known), known, result_.size()}));
    return schedule(left_.chunks.size() - 1, 1);
  }

  /// Cancels the term just popped. The reducer's first chunk acts at once, and its others in their turn.
  Status cancel(const Reducer& reducer, const Element<S>& value) {
    const bool is_divisor = is_division() && &reducer == &reducers_.back();
    for (std::size_t i = 0; i < layout_.words; ++i) monomial_[i] -= reducer.terms->monomial(0)[i];
    if (is_divisor && !layout_.divides(monomial_.data(), job_.room.data())) return not_divisible;
    auto quotient = reducer.leading.quotient(context_, ring_, value);
    if (!quotient) {
      if (quotient.error().code != Errc::no_result) return quotient.error();
      job_.stopped_by = reducer.terms;
      job_.indivisible = value;
      return not_divisible;
    }
    MODLIFT_TRY(sums().admit(context_, scalar_bits<S>(*quotient), headroom_));
    KeyedTerm<Sums> term{accumulator_.key(monomial_.data()), Sums::factor(*quotient)};
    MODLIFT_TRY(add_products(term, monomial_.data(),
                             run_of(*reducer.terms, reducer.negated, 1, reducer.negated.chunks[0].end)));
    if (!is_divisor) return {};
    MODLIFT_TRY(left_.keyed.push_back(std::move(term)));
    return keep(std::move(*quotient));
  }

  /// Appends a term with the current monomial to the result.
  Status keep(Element<S>&& coefficient) {
    if constexpr (!small_code) {
      result_bytes_ += 8 * (layout_.words + 1 + scalar_bits<S>(coefficient) / 64);
      if (result_bytes_ > context_.limits.expansion_bytes) return expansion_too_large;
      MODLIFT_TRY(context_.spend(32));
    }
    return result_.push(monomial_.data(), std::move(coefficient));
  }

  Context& context_;
  const S& ring_;
  SweepJob<S>& job_;
  Layout layout_;
  Accumulator accumulator_;
  std::uint64_t headroom_ = 0;
  std::uint64_t work_per_product_ = 0;
  std::uint64_t result_bytes_ = 0;
  Terms<S> result_;
  Operand left_;
  Operand right_;
  Buffer<Reducer> reducers_;  // The relations and then, in a division, the divisor.
  Buffer<Pair> pairs_;
  Buffer<std::uint64_t> monomial_;
};

}  // namespace modlift::detail
