// From a polynomial's images modulo several primes to a multiple of it with integer coefficients.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/gcd/proof/waiting_images.hpp>
#include <modlift/modarith/integers/crt.hpp>
#include <modlift/modarith/integers/rational_reconstruction.hpp>
#include <modlift/modarith/primes/prime_field.hpp>
#include <modlift/poly/terms/terms.hpp>
#include <optional>
#include <span>
#include <type_traits>
#include <utility>

namespace modlift::detail {

/// The first primes are combined as they come. That takes quadratic time, so later ones wait until the values
/// are needed, and then go through a tree.
template <class Int>
class Reconstruction {
 public:
  explicit Reconstruction(Context& context) : context_(context), words_(context), values_(context) {}

  /// Returns whether there were any primes.
  bool clear() {
    const bool had_primes = !empty();
    words_.clear();
    values_.clear();
    modulus_ = 1;
    next_try_bits_ = 0;
    if constexpr (CanBeLong<Int>) waiting_.reset();
    return had_primes;
  }

  [[nodiscard]] bool empty() const noexcept { return values_.empty(); }
  [[nodiscard]] bool has_prime(const PrimeField& field) const noexcept {
    if constexpr (CanBeLong<Int>) {
      if (waiting_) return waiting_->has_prime(field);
    }
    return is_zero(residue_of(field, modulus_));
  }

  /// The width of the product of the primes, or a little less.
  [[nodiscard]] std::uint64_t bits() const noexcept {
    if constexpr (CanBeLong<Int>) {
      if (waiting_) return bit_length(modulus_) + waiting_->bits();
    }
    return bit_length(modulus_);
  }

  /// What the next image must be multiplied by for it to count with `factor`. Needs: the factor is the same
  /// until `clear`, outlives that, and is a unit modulo the prime.
  Residue<> multiplier(const PrimeField& field, ImageFactor<Int> factor) noexcept {
    if constexpr (CanBeLong<Int>) {
      if (waiting_) {
        waiting_->factor = factor;
        // The factor is itself a coefficient, and the others are usually about as wide.
        if (!factor.divides) next_try_bits_ = std::max(next_try_bits_, bit_length(*factor.value) + 128);
        return field.one();
      }
    }
    return factor.from(field, residue_of(field, *factor.value));
  }

  /// Adds an image. A term that either side lacks has a coefficient that vanishes there.
  Status add(Context& context, const PrimeField& field, const Terms<PrimeField>& image) {
    layout_ = image.layout;
    if (modulus_ == 1) {
      words_ = MODLIFT_TRY(copy_of(context, image.words));
      MODLIFT_TRY(values_.resize(image.size()));
    }
    if (!image.empty() && std::equal(words_.begin(), words_.end(), image.words.begin(), image.words.end())) {
      return add_residues(context, field, {&image.coefficients[0], image.size()});
    }
    if constexpr (CanBeLong<Int>) MODLIFT_TRY(combine_waiting(context));
    const Monomials known{layout_, words_.data(), values_.size()};
    Buffer<std::uint64_t> words{context};
    Buffer<Int> values{context};
    Buffer<Residue<>> residues{context};
    for (std::size_t i = 0, j = 0; i < known.size || j < image.size();) {
      const int order = i == known.size     ? -1
                        : j == image.size() ? 1
                                            : layout_.compare(known[i], image.monomial(j));
      MODLIFT_TRY(words.append({order >= 0 ? known[i] : image.monomial(j), layout_.words}));
      MODLIFT_TRY(values.push_back(order >= 0 ? std::move(values_[i++]) : Int{}));
      MODLIFT_TRY(residues.push_back(order <= 0 ? image.coefficients[j++] : Residue<>{}));
    }
    words_ = std::move(words);
    values_ = std::move(values);
    return add_residues(context, field, residues.span());
  }

  /// Whether there are enough new primes for another try at the values. A try at a long modulus costs as much
  /// as many primes, so each waits for 1 / `Growth` more bits than the last.
  template <std::uint64_t Growth>
  bool is_due() noexcept {
    if (bits() < next_try_bits_) return false;
    next_try_bits_ = bits() + bits() / Growth;
    return true;
  }

  /// The symmetric residues divided by `divisor`, if those quotients are integers of at most `most_bits`.
  Result<std::optional<Terms<Integers<Int>>>> integers(const Int& divisor, std::uint64_t most_bits) {
    if constexpr (CanBeLong<Int>) MODLIFT_TRY(combine_waiting(context_));
    const auto by = MODLIFT_TRY(ScalarDivisor<Integers<Int>>::create({}, divisor));
    Terms<Integers<Int>> terms{context_, layout_};
    MODLIFT_TRY(terms.reserve(values_.size()));
    for (std::size_t i = 0; i < values_.size(); ++i) {
      MODLIFT_TRY(context_.spend(8 * std::uint64_t{word_count(modulus_)}));
      auto value = by.quotient(context_, {}, symmetric_residue(values_[i], modulus_));
      if (!value && value.error().code != Errc::no_result) return value.error();
      if (!value || bit_length(*value) > most_bits) return std::nullopt;
      MODLIFT_TRY(terms.push(&words_[i * layout_.words], std::move(*value)));
    }
    return terms;
  }

  /// The polynomial times a common denominator, if every coefficient looks like a small fraction.
  /// The denominator found so far makes most coefficients integers, which saves Euclid's algorithm on them.
  Result<std::optional<Terms<Integers<Int>>>> guess() {
    if (!is_due<8>()) return std::nullopt;
    // A wrong coefficient passes for a fraction about `bits` times in 2^margin_bits. The margin is 10 at one
    // prime, and grows fast enough that a long run expects no false guess. The certificate catches any.
    const std::uint32_t margin_bits = std::max<std::uint32_t>(3 * bit_length(bits()), 18) - 8;
    if constexpr (CanBeLong<Int>) {
      if (!MODLIFT_TRY(may_suffice(margin_bits))) return std::nullopt;
      MODLIFT_TRY(combine_waiting(context_));
    }
    const std::uint64_t bits = bit_length(modulus_);
    Int denominator{1};
    for (std::size_t tried = 0; tried < values_.size(); ++tried, ++hardest_) {
      hardest_ %= values_.size();
      const Int value = MODLIFT_TRY(scaled(hardest_, denominator));
      if (bit_length(symmetric_residue(value, modulus_)) + margin_bits < bits) continue;
      const auto fraction = reconstruct_rational(context_, value, modulus_, margin_bits);
      if (!fraction && fraction.error().code != Errc::no_result) return fraction.error();
      if (!fraction || bit_length(denominator) + bit_length(fraction->denominator) > bits)
        return std::nullopt;
      denominator = MODLIFT_TRY(long_product(context_, denominator, fraction->denominator));
    }
    Terms<Integers<Int>> terms{context_, layout_};
    MODLIFT_TRY(terms.reserve(values_.size()));
    for (std::size_t i = 0; i < values_.size(); ++i) {
      Int value = symmetric_residue(MODLIFT_TRY(scaled(i, denominator)), modulus_);
      if (value.is_zero() || bit_length(value) + margin_bits / 2 >= bits) return std::nullopt;
      MODLIFT_TRY(terms.push(&words_[i * layout_.words], std::move(value)));
    }
    return terms;
  }

 private:
  /// Measured: from a modulus of so many words on, a tree is faster.
  static constexpr std::size_t least_waiting_words = 64;

  Status add_residues(Context& context, const PrimeField& field, ConstResidues residues) {
    if constexpr (CanBeLong<Int>) {
      if (waiting_) return waiting_->add(field, residues);
      MODLIFT_TRY(chinese_remainder(context, values_.span(), modulus_, field, residues));
      if (word_count(modulus_) >= least_waiting_words) waiting_.emplace(context_, modulus_);
      return {};
    } else {
      return chinese_remainder(context, values_.span(), modulus_, field, residues);
    }
  }

  Status combine_waiting(Context& context) requires CanBeLong<Int> {
    return waiting_ ? waiting_->empty_into(context, values_.span(), modulus_) : Status{};
  }

  /// Whether the hardest coefficient, combined alone, looks like a fraction. If not, the others can wait.
  Result<bool> may_suffice(std::uint32_t margin_bits) requires CanBeLong<Int> {
    if (!waiting_ || waiting_->empty() || values_.empty()) return true;
    hardest_ %= values_.size();
    Int value = values_[hardest_];
    Int modulus = modulus_;
    MODLIFT_TRY(waiting_->extend(context_, {&value, 1}, modulus, hardest_));
    if (bit_length(symmetric_residue(value, modulus)) + margin_bits < bit_length(modulus)) return true;
    const auto fraction = reconstruct_rational(context_, value, modulus, margin_bits);
    if (!fraction && fraction.error().code != Errc::no_result) return fraction.error();
    return static_cast<bool>(fraction);
  }

  Result<Int> scaled(std::size_t i, const Int& denominator) {
    MODLIFT_TRY(context_.spend(8 * std::uint64_t{word_count(modulus_)}));
    if (denominator == 1) return values_[i];
    return long_remainder(context_, MODLIFT_TRY(checked_product(context_, values_[i], denominator)),
                          modulus_);
  }

  Context& context_;
  Layout layout_;
  Buffer<std::uint64_t> words_;
  Buffer<Int> values_;
  Int modulus_{1};
  [[no_unique_address]] std::conditional_t<CanBeLong<Int>, std::optional<WaitingImages<Int>>, std::false_type>
      waiting_;
  std::uint64_t next_try_bits_ = 0;
  std::size_t hardest_ = 0;  // The coefficient that last failed, which is tried first.
};

}  // namespace modlift::detail
