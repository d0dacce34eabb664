// Images at many primes, kept as residues until they can all be combined at once.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <modlift/modarith/integers/prime_tree.hpp>
#include <modlift/modarith/runtime/buffer.hpp>
#include <modlift/modarith/runtime/heap_context.hpp>
#include <span>

namespace modlift::detail {

/// An integer by which each image is multiplied, or divided.
template <class Int>
struct ImageFactor {
  const Int* value = nullptr;
  bool divides = false;

  /// What multiplies an image, given the integer's residue.
  [[nodiscard]] Residue<> from(const PrimeField& field, Residue<> residue) const noexcept {
    return divides ? *field.inverse(residue) : residue;
  }
};

/// Nothing here takes time in proportion to the width for each prime. The residues lie where the digits
/// of coefficients do.
template <class Int>
class WaitingImages {
 public:
  WaitingImages(Context& context, const Int& earlier_primes)
      : outside_(context),
        home_(context.memory().holds_digits() ? context : outside_.get()),
        earlier_primes_(earlier_primes),
        primes_(home_),
        fields_(home_),
        residues_(home_) {}
  WaitingImages(const WaitingImages&) = delete;
  WaitingImages& operator=(const WaitingImages&) = delete;

  ImageFactor<Int> factor;  ///< It is applied to the images when they are combined.

  [[nodiscard]] bool empty() const noexcept { return fields_.empty(); }
  /// The product of the waiting primes is at least 2^bits().
  [[nodiscard]] std::uint64_t bits() const noexcept { return bits_; }

  /// Whether it is one of the earlier primes, or has ever waited here. The tree cannot take 2, which counts
  /// as one.
  [[nodiscard]] bool has_prime(const PrimeField& field) const noexcept {
    return field.modulus() == 2 ||
           std::binary_search(primes_.begin(), primes_.end(), field.modulus(), std::greater{}) ||
           is_zero(residue_of(field, earlier_primes_));
  }

  /// Needs: as many residues as the other waiting images have.
  Status add(const PrimeField& field, ConstResidues image) noexcept {
    // The primes come mostly in descending order.
    MODLIFT_TRY(primes_.push_back(field.modulus()));
    auto* const last = &primes_.back();
    std::rotate(std::upper_bound(primes_.begin(), last, *last, std::greater{}), last, primes_.end());
    bits_ += bit_length(field.modulus()) - 1;
    MODLIFT_TRY(fields_.push_back(field));
    return residues_.append(image);
  }

  /// Extends the values from term `first` on, and their modulus, by the waiting primes.
  Status extend(Context& context, std::span<Int> values, Int& modulus, std::size_t first = 0) {
    const MatrixView<Residue<>> images{residues_.data(), fields_.size(), residues_.size() / fields_.size()};
    if (factor.value != nullptr && scaled_ < images.rows) {
      auto factors = MODLIFT_TRY(allocate<Residue<>>(home_, images.rows - scaled_));
      MODLIFT_TRY(reduce_by_primes(context, factors.span(), fields_.span().subspan(scaled_), *factor.value));
      for (const Residue<> residue : factors) {
        scale(fields_[scaled_], images.row(scaled_), factor.from(fields_[scaled_], residue),
              images.row(scaled_));
        ++scaled_;
        MODLIFT_TRY(context.spend(256 + images.columns));
      }
    }
    return chinese_remainder_by_tree(context, values, modulus, fields_.span(),
                                     images.slice(first, values.size()));
  }

  /// Extends all the values, after which no image waits.
  Status empty_into(Context& context, std::span<Int> values, Int& modulus) {
    if (empty()) return {};
    MODLIFT_TRY(extend(context, values, modulus));
    fields_.clear();
    residues_.clear();
    scaled_ = 0;
    bits_ = 0;
    return {};
  }

 private:
  HeapContext outside_;
  Context& home_;
  Int earlier_primes_;
  Buffer<std::uint64_t> primes_;
  Buffer<PrimeField> fields_;
  Buffer<Residue<>> residues_;  // A row for each field.
  std::size_t scaled_ = 0;      // So many rows have had the factor.
  std::uint64_t bits_ = 0;
};

}  // namespace modlift::detail
