// Factoring in one variable modulo 2, on packed words.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <modlift/poly/dense/binary_remainders.hpp>
#include <utility>

namespace modlift::detail {

/// A random try splits factors of one degree with a chance of 4/9 at least, so this many do not all fail.
inline constexpr int most_splitting_tries = 200;
inline constexpr Error no_split{Errc::unlucky, "no random choice split the factors of one degree"};

/// The Frobenius map is a square here, which is cheaper than any composition.
class BinarySplitter {
 public:
  using Poly = BinaryArithmetic::Poly;
  /// Is given a degree, and a product of irreducible factors of that degree.
  using Sink = FunctionRef<Status(std::size_t, const Poly&)>;

  BinarySplitter(BinaryArithmetic& binary, Sink sink) noexcept : binary_(binary), sink_(sink) {}

  /// Passes on all the factors of each degree together, lowest first. Needs: `f` is square-free.
  Status split_by_degree(Poly f) {
    return search(std::move(f), std::array<std::uint64_t, 1>{x}, 0, longest_run);
  }

  /// Passes on the factors one by one. The trace of a random element is 0 modulo about half of them.
  /// Needs: they are distinct, and all have this degree.
  Status split_part(Poly f, std::size_t degree) {
    Buffer<Poly> pending{binary_.context()};
    for (MODLIFT_TRY(pending.push_back(std::move(f))); !pending.empty();) {
      if (degree_of(pending.back()) == degree) {
        MODLIFT_TRY(sink_(degree, pending.back()));
        pending.pop_back();
        continue;
      }
      Poly factor = MODLIFT_TRY(proper_factor(pending.back(), degree));
      pending.back() = MODLIFT_TRY(FastEuclid{binary_}.quotient(pending.back(), factor));
      MODLIFT_TRY(pending.push_back(std::move(factor)));
    }
    return {};
  }

 private:
  using ConstWords = BinaryRemainders::ConstWords;
  static constexpr std::uint64_t x = 2;
  // Measured: a gcd costs as much as 10 steps, and longer runs gain little.
  static constexpr std::size_t longest_run = 64;

  static std::size_t degree_of(const Poly& a) noexcept { return BinaryArithmetic::size(a) - 1; }

  Result<Poly> gcd(ConstWords a, const Poly& f) {
    return binary_.gcd(MODLIFT_TRY(binary_.from_words(a)), MODLIFT_TRY(binary_.from_words(f.span())));
  }

  /// The factors of degree d divide x^(2^d) - x. A `run` of those shares a gcd, which shorter runs then take
  /// apart. Needs: every factor's degree is above `done`, and `start` is x^(2^done).
  Status search(Poly rest, ConstWords start, std::size_t done, std::size_t run) {
    Poly power;
    while (2 * (done + 1) <= degree_of(rest)) {
      auto ring = MODLIFT_TRY(BinaryRemainders::create(binary_, rest));
      power = MODLIFT_TRY(ring.element(start));
      start = power.span();
      // The period of a part, which a shorter run takes apart, says nothing of the other factors.
      if (run == longest_run && done == 0 && ring.is_sparse())
        MODLIFT_TRY(find_period(ring, degree_of(rest)));
      if (ring.words() == 1) run = 1;
      // A smaller ring is worth its set-up, unless this one is sparse.
      const std::size_t fewest_words = ring.is_sparse() ? ring.words() / 2 : ring.words() - ring.words() / 16;
      while (2 * (done + 1) <= degree_of(rest) && BinaryRemainders::words_for(rest) >= fewest_words) {
        const std::size_t end = std::min(done + run, degree_of(rest) / 2);
        const Poly before = MODLIFT_TRY(ring.element(run == 1 ? ConstWords{} : power.span()));
        Poly found = MODLIFT_TRY(take_steps(ring, power, done, end, rest));
        if (degree_of(found) != 0) {
          rest = MODLIFT_TRY(FastEuclid{binary_}.quotient(rest, found));
          MODLIFT_TRY(run == 1 ? sink_(end, found) : search(std::move(found), before.span(), done, run / 8));
        }
        done = end;
      }
    }
    return degree_of(rest) == 0 ? Status{} : sink_(degree_of(rest), rest);
  }

  /// Moves `power` on from x^(2^done) to x^(2^end). Returns the factors of `rest` of the degrees between.
  Result<Poly> take_steps(BinaryRemainders& ring, Poly& power, std::size_t done, std::size_t end,
                          const Poly& rest) {
    Poly product;
    for (std::size_t degree = done + 1; degree <= end; ++degree) {
      MODLIFT_TRY(ring.square(power.span()));
      if (period_ % degree != 0) continue;
      power[0] ^= x;
      if (product.empty()) {
        product = MODLIFT_TRY(copy_of(binary_.context(), power.span()));
      } else {
        MODLIFT_TRY(ring.multiply(product.span(), power.span()));
      }
      power[0] ^= x;
    }
    return product.empty() ? binary_.one() : gcd(product.span(), rest);
  }

  /// If squares come round within `most` steps, every factor's degree divides their period. So an irreducible
  /// polynomial takes only a few products. The start x^64 is zero modulo the ring's power of x.
  Status find_period(BinaryRemainders& ring, std::size_t most) {
    constexpr std::array<std::uint64_t, 2> x_to_the_64{0, 1};
    const Poly first = MODLIFT_TRY(ring.element(x_to_the_64));
    Poly power = MODLIFT_TRY(ring.element(x_to_the_64));
    for (std::size_t steps = 1; steps <= most && period_ == 0; ++steps) {
      MODLIFT_TRY(ring.square(power.span()));
      if (std::equal(first.begin(), first.end(), power.begin())) period_ = steps;
    }
    return {};
  }

  Result<Poly> proper_factor(const Poly& f, std::size_t degree) {
    auto ring = MODLIFT_TRY(BinaryRemainders::create(binary_, f));
    Poly a = MODLIFT_TRY(ring.element({}));
    for (int tries = 0; tries < most_splitting_tries; ++tries) {
      for (std::uint64_t& word : a) word = binary_.context().random.next();
      Poly trace = MODLIFT_TRY(ring.element(a.span()));
      for (std::size_t i = 1; i < degree; ++i) {
        MODLIFT_TRY(ring.square(trace.span()));
        for (std::size_t j = 0; j < a.size(); ++j) trace[j] ^= a[j];
      }
      Poly factor = MODLIFT_TRY(gcd(trace.span(), f));
      if (degree_of(factor) != 0 && degree_of(factor) != degree_of(f)) return factor;
    }
    return no_split;
  }

  BinaryArithmetic& binary_;
  Sink sink_;
  std::size_t period_ = 0;  // A multiple of every factor's degree.
};

}  // namespace modlift::detail
