// Univariate images of polynomials at one point, which show most pairs of them to be coprime.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/modarith/runtime/small_buffer.hpp>
#include <modlift/poly/dense/any_ring.hpp>
#include <modlift/poly/terms/term_residues.hpp>
#include <optional>
#include <span>

namespace modlift::detail {

/// The images of each polynomial are kept in a list, whose head its owner holds.
class AtomImages {
 public:
  using List = std::size_t;
  static constexpr List no_images = SIZE_MAX;

  AtomImages(Context& context, const PrimeField& field) noexcept
      : context_(context),
        field_(field),
        images_(context),
        values_(context),
        scratch_(context),
        degrees_(context) {}

  /// The place of the image in one variable, at the point's values for the others. It has no value if a
  /// degree is too high for the number of terms.
  template <class S>
  Result<std::optional<std::size_t>> find(List& list, const Terms<S>& terms, std::size_t variable) {
    for (List at = list; at != no_images; at = images_[at].next) {
      if (images_[at].variable == variable) return std::optional{at};
    }
    MODLIFT_TRY(scratch_.resize(terms.size()));
    const std::uint64_t term_work = 4 + terms.coefficients.bits() / 64;
    MODLIFT_TRY(in_shares(context_, terms.size(), terms.size() * term_work,
                          [&](Context& local, std::size_t begin, std::size_t end) {
                            reduce_coefficients(field_, terms.coefficients, begin,
                                                scratch_.span(begin, end - begin));
                            return local.spend((end - begin) * term_work);
                          }));
    const std::size_t first = values_.size() + (values_.empty() ? terms.layout.variables : 0);
    if (!MODLIFT_TRY(append_image(terms.monomials(), variable))) return std::optional<std::size_t>{};
    MODLIFT_TRY(images_.push_back({variable, first, values_.size() - first, list}));
    return std::optional{list = images_.size() - 1};
  }

  [[nodiscard]] std::size_t degree(std::size_t image) const noexcept { return images_[image].size - 1; }

  /// A bound on the degree, in the images' variable, of any common factor of the two polynomials.
  Result<std::size_t> common_degree(std::size_t image, std::size_t divisor_image) {
    const ConstResidues a = coefficients(image);
    const ConstResidues b = coefficients(divisor_image);
    MODLIFT_TRY(context_.spend(4 * (a.size() + b.size())));
    // A factor of `b` keeps its degree at the point if `b` does.
    if (is_zero(b.back())) return b.size() - 1;
    if (b.size() == 2) return vanishes_at_root(a, b) ? std::size_t{1} : 0;
    MODLIFT_TRY(scratch_.resize(std::uint64_t{a.size()} + b.size()));
    std::copy(b.begin(), b.end(), std::copy(a.begin(), a.end(), scratch_.begin()));
    return MODLIFT_TRY(
               euclid(context_, field_, scratch_.span(0, a.size()), scratch_.span(a.size(), b.size())))
               .size() -
           1;
  }

 private:
  struct Image {
    std::size_t variable;
    std::size_t first;
    std::size_t size;
    List next;
  };

  [[nodiscard]] ConstResidues coefficients(std::size_t image) const noexcept {
    return {&values_[images_[image].first], images_[image].size};
  }

  /// Horner's rule on the homogeneous form, which needs no inverse.
  [[nodiscard]] bool vanishes_at_root(ConstResidues a, ConstResidues linear) const noexcept {
    const Residue<> root = field_.neg(linear[0]);
    Residue<> value = a.back();
    Residue<> scale = linear[1];
    for (std::size_t i = a.size() - 1; i-- > 0; scale = field_.mul(scale, linear[1]))
      value = field_.add(field_.mul(value, root), field_.mul(a[i], scale));
    return is_zero(value);
  }

  /// Needs: `scratch_` holds the coefficients.
  Result<bool> append_image(const Monomials& monomials, std::size_t variable) {
    const std::size_t variables = monomials.layout.variables;
    if (values_.empty()) {
      MODLIFT_TRY(degrees_.resize(variables));
      MODLIFT_TRY(values_.reserve(variables));
      while (values_.size() < variables) values_.push_reserved(draw_point(context_, field_));
    }
    MODLIFT_TRY(find_extremes(context_, monomials, nullptr, degrees_.data()));
    const std::size_t longest = largest(degrees_.span());
    if (longest / 16 > monomials.size + 16) return false;
    MODLIFT_TRY(scratch_.resize(std::uint64_t{monomials.size} + longest + 1));
    const PrimeField field = field_;  // It cannot alias the arrays.
    Residue<>* const terms = scratch_.data();
    Residue<>* const powers = terms + monomials.size;
    for (std::size_t v = 0; v < variables; ++v) {
      if (v == variable || degrees_[v] == 0) continue;
      MODLIFT_TRY(context_.spend(4 * std::uint64_t{monomials.size} + degrees_[v]));
      powers[0] = field.one();
      for (std::size_t k = 0; k < degrees_[v]; ++k) powers[k + 1] = field.mul(powers[k], values_[v]);
      const auto exponent = monomials.layout.field(v);
      spread_pass(context_, monomials.size, [=](std::size_t begin, std::size_t end) {
        for (std::size_t i = begin; i < end; ++i)
          terms[i] = field.mul(terms[i], powers[exponent(monomials[i])]);
      });
    }
    const std::size_t first = values_.size();
    MODLIFT_TRY(values_.reserve_more(std::uint64_t{degrees_[variable]} + 1));
    MODLIFT_TRY(values_.resize(first + degrees_[variable] + 1));
    const auto exponent = monomials.layout.field(variable);
    for (std::size_t i = 0; i < monomials.size; ++i) {
      Residue<>& sum = values_[first + exponent(monomials[i])];
      sum = field.add(sum, terms[i]);
    }
    return true;
  }

  Context& context_;
  PrimeField field_;
  SmallBuffer<Image, 16> images_;
  SmallBuffer<Residue<>, 64> values_;  // The point, and then the images' coefficients.
  SmallBuffer<Residue<>, 64> scratch_;
  SmallBuffer<Exponent, 8> degrees_;
};

}  // namespace modlift::detail
