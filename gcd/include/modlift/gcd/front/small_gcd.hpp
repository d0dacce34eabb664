// The gcds that solvers ask for most often, those of small operands in several variables, with next to no
// set-up.
//
// An image in each variable bounds the degrees, as usual. One more image, under Kronecker's substitution for
// those bounds, has all the gcd's coefficients. The proof is the usual one too: a common divisor whose
// degrees reach the bounds is the gcd. Whatever is not settled here goes the general way.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <modlift/gcd/front/mixed_radix.hpp>
#include <modlift/gcd/front/shortcut.hpp>
#include <modlift/gcd/front/small_images.hpp>
#include <modlift/poly/sparse/content.hpp>
#include <modlift/poly/sparse/division.hpp>
#include <modlift/poly/terms/term_residues.hpp>
#include <optional>
#include <span>
#include <utility>

namespace modlift::detail {

template <class Domain>
class SmallGcd {
  static constexpr bool characteristic_zero = IsIntegers<ScalarsOf<Domain>>;
  // A wide gcd is not found here, but wide operands are often coprime.
  static constexpr std::uint64_t most_bits = CanBeLong<Scalar<Domain>> ? 1024 : 61;

 public:
  /// Needs: neither is zero.
  static bool serves(const Poly<Domain>& a, const Poly<Domain>& b) noexcept {
    const auto& x = terms_of(a);
    const auto& y = terms_of(b);
    if constexpr (!characteristic_zero) {
      if (!has_short_gcd(a.ring().domain())) return false;
    }
    return x.layout.words == 1 && x.layout == y.layout &&
           std::max(x.size(), y.size()) <= SmallOperand::most_terms &&
           std::max(x.coefficients.bits(), y.coefficients.bits()) <= most_bits;
  }

  SmallGcd(Context& context, const Poly<Domain>& a, const Poly<Domain>& b) noexcept
      : context_(context),
        polys_{&a, &b},
        layout_(terms_of(a).layout),
        field_(field_of(a.ring())),
        operands_{SmallOperand{terms_of(a).monomials()}, SmallOperand{terms_of(b).monomials()}},
        images_(field_, layout_, operands_[0], operands_[1]) {}

  Result<std::optional<Guess<Domain>>> guess(const Scalar<Domain>& content) {
    const std::uint64_t shared = layout_.lowest(operands_[0].extent(), operands_[1].extent());
    if (shared != 0 && !images_.fit()) return std::nullopt;
    if (shared != 0) choose_point();
    std::array<Exponent, most_variables> bounds;
    std::size_t occurring = 0;
    SmallImages::Image image;
    for (std::size_t v = 0; v < layout_.variables && shared != 0; ++v) {
      const Layout::Field variable = layout_.field(v);
      bounds[v] = 0;
      if (variable(&shared) != 0) {
        const auto found = images_.gcd(variable);
        if (!found) return std::nullopt;
        image = *found;
        bounds[v] = static_cast<Exponent>(image.size() - 1);
      }
      if (bounds[v] == 0 && occurring == 0 && has_lone_coefficient(variable)) break;
      if (bounds[v] != 0) ++occurring;
    }
    if (occurring == 0) return finish(MODLIFT_TRY(constant(context_, polys_[0]->ring(), 1)), 0, content);

    std::uint64_t degrees = 0;
    layout_.pack(bounds.data(), &degrees);
    const std::size_t shorter = polys_[0]->size() <= polys_[1]->size() ? 0 : 1;
    for (const std::size_t k : {shorter, 1 - shorter}) {
      if (operands_[k].extent() == degrees)
        return finish(MODLIFT_TRY(primitive_part(context_, *polys_[k])), operands_[k].low, content);
    }
    const std::span<const Exponent> limits{bounds.data(), layout_.variables};
    if (box_size(limits) > SmallImages::longest_folded || !has_narrow_lead()) return std::nullopt;
    MonomialBox box{context_, layout_};
    MODLIFT_TRY(box.cover(0, limits));
    if (occurring > 1 || image.size() != box.size()) image = MODLIFT_TRY(images_.folded_gcd(context_, box));
    auto part = MODLIFT_TRY(unfold(image, box, degrees));
    if (!part) return std::nullopt;
    return finish(std::move(*part), 0, content);
  }

 private:
  static constexpr std::size_t most_variables = 32;
  static constexpr std::size_t most_gcd_terms = 64;

  /// The terms of an image that are not zero, highest first.
  struct Support {
    std::size_t size = 0;
    std::array<std::uint32_t, most_gcd_terms> places;
    std::array<std::uint64_t, most_gcd_terms> monomials;
    std::array<Residue<>, most_gcd_terms> values;
  };

  static const PrimeField& field_of([[maybe_unused]] const PolyRing<Domain>& ring) noexcept {
    if constexpr (characteristic_zero) {
      return tabled_field(0);
    } else {
      return ring.domain();
    }
  }

  [[nodiscard]] bool has_narrow_lead() const noexcept {
    if constexpr (characteristic_zero)
      return terms_of(*polys_[0]).coefficients.is_narrow(0) && terms_of(*polys_[1]).coefficients.is_narrow(0);
    return true;
  }

  void choose_point() noexcept {
    for (std::size_t k = 0; k < 2; ++k) {
      const auto& coefficients = terms_of(*polys_[k]).coefficients;
      auto& values = operands_[k].values;
      if constexpr (characteristic_zero) {
        if (coefficients.bits() >= 49) {
          std::array<Residue<>, SmallOperand::most_terms> residues;
          reduce_coefficients(with_kernel(context_, field_), coefficients, 0,
                              {residues.data(), coefficients.size()});
          for (std::size_t i = 0; i < coefficients.size(); ++i) values[i] = residues[i].raw();
          continue;
        }
        for (std::size_t i = 0; i < coefficients.size(); ++i) {
          const auto word = static_cast<std::uint64_t>(coefficients.narrow_value(i));
          values[i] = word + (field_.modulus() & (0 - (word >> 63)));
        }
      } else {
        for (std::size_t i = 0; i < coefficients.size(); ++i) values[i] = coefficients[i].raw();
      }
    }
    const std::uint64_t used = operands_[0].extent() | operands_[1].extent();
    for (std::size_t v = 0; v < layout_.variables; ++v) {
      if (layout_.field(v)(&used) == 0) continue;
      point_[v] = 1 + multiply_wide(context_.random.next(), field_.modulus() - 1).high;
      images_.substitute(layout_.field(v), Residue<>::from_raw(point_[v]));
    }
  }

  /// A gcd that lacks the variables up to this one divides each coefficient in them. So it is a monomial if
  /// the first or the last of those is.
  [[nodiscard]] bool has_lone_coefficient(Layout::Field variable) const noexcept {
    return std::ranges::any_of(operands_, [&](const SmallOperand& operand) {
      const auto words = operand.words;
      return (words[0] ^ words[1]) >> variable.shift != 0 ||
             (words.back() ^ words[words.size() - 2]) >> variable.shift != 0;
    });
  }

  /// The polynomial in normal form that has this image and exactly these degrees, if one is found. The image
  /// has lost its power of the one variable, so each is tried that leaves the first and last terms dividing
  /// the operands'.
  Result<std::optional<Poly<Domain>>> unfold(SmallImages::Image image, const MonomialBox& box,
                                             std::uint64_t degrees) {
    if (image.size() < 2 || image.size() > box.size()) return std::nullopt;
    Support support;
    for (std::size_t e = image.size(); e-- > 0;) {
      if (is_zero(image[e])) continue;
      if (support.size == most_gcd_terms) return std::nullopt;
      support.places[support.size++] = static_cast<std::uint32_t>(e);
    }
    const auto& [a, b] = operands_;
    const std::uint64_t first = layout_.lowest(a.words[0] - a.low, b.words[0] - b.low);
    const std::uint64_t last = layout_.lowest(a.words.back() - a.low, b.words.back() - b.low);
    const std::uint64_t one = 0;
    for (std::uint32_t shift = 0; shift + image.size() <= box.size(); ++shift) {
      std::array<std::uint64_t, 2> ends{};
      box.multiply(ends.data(), support.places[0] + shift);
      box.multiply(&ends[1], support.places[support.size - 1] + shift);
      if (!layout_.divides(ends.data(), &first) || !layout_.divides(&ends[1], &last)) continue;
      box.write(support.monomials.data(), &one, {support.places.data(), support.size}, shift);
      std::uint64_t low = degrees;
      std::uint64_t high = 0;
      for (std::size_t i = 0; i < support.size; ++i) {
        low = layout_.lowest(low, support.monomials[i]);
        high = layout_.highest(high, support.monomials[i]);
        support.values[i] = image[support.places[i]];
      }
      if (low != 0 || high != degrees) continue;
      undo_point(support, degrees);
      if (auto part = MODLIFT_TRY(normal_poly(support))) return part;
    }
    return std::nullopt;
  }

  /// Multiplies each term by the value at the point of the monomial that it lacks of `degrees`.
  void undo_point(Support& support, std::uint64_t degrees) const noexcept {
    for (std::size_t v = 0; v < layout_.variables; ++v) {
      const Layout::Field variable = layout_.field(v);
      if (variable(&degrees) == 0) continue;
      std::array<Residue<>, SmallImages::most_coefficients> powers{field_.one()};
      for (std::size_t e = 1; e <= variable(&degrees); ++e)
        powers[e] = field_.mul(powers[e - 1], Residue<>::from_raw(point_[v]));
      for (std::size_t i = 0; i < support.size; ++i)
        support.values[i] =
            field_.mul(support.values[i], powers[variable(&degrees) - variable(&support.monomials[i])]);
    }
  }

  /// The multiple of these terms that is in normal form. Over Z there is none if a coefficient seems to be
  /// wide, as those of a wrong guess do.
  Result<std::optional<Poly<Domain>>> normal_poly(const Support& support) {
    Residue<> scale = *field_.inverse(support.values[0]);
    std::array<std::int64_t, most_gcd_terms> integers;
    if constexpr (characteristic_zero) {
      constexpr unsigned most_lifted_bits = 44;
      // Times a multiple of the true leading coefficient, the monic image is integral. This scale also leaves
      // plain words.
      const auto leading = [&](std::size_t k) {
        return magnitude(terms_of(*polys_[k]).coefficients.narrow_value(0));
      };
      const std::uint64_t multiple = word_gcd(leading(0), leading(1));
      if (multiple >> most_lifted_bits != 0) return std::nullopt;
      scale = field_.mul(scale, Residue<>::from_raw(multiple));
      for (std::size_t i = 0; i < support.size; ++i) {
        integers[i] = symmetric_word(field_.mul(support.values[i], scale).raw(), field_.modulus());
        if (magnitude(integers[i]) >> most_lifted_bits != 0) return std::nullopt;
      }
      remove_word_content(std::span{integers}.first(support.size));
    }
    return MODLIFT_TRY(
        build_poly(context_, polys_[0]->ring(), layout_, support.size, [&](TermsOf<Domain>& terms) -> Status {
          for (std::size_t i = 0; i < support.size; ++i) {
            terms.words.push_reserved(support.monomials[i]);
            if constexpr (characteristic_zero) {
              MODLIFT_TRY(terms.coefficients.push_word(integers[i]));
            } else {
              MODLIFT_TRY(terms.coefficients.push_back(field_.mul(support.values[i], scale)));
            }
          }
          return {};
        }));
  }

  /// Gives `part` the operands' common monomial in place of its own, and the content.
  Result<std::optional<Guess<Domain>>> finish(Poly<Domain> part, std::uint64_t own,
                                              const Scalar<Domain>& content) {
    const bool is_monomial = part.size() == 1;  // Which is made to divide both.
    return guess_multiple(context_, std::move(part), layout_.lowest(operands_[0].low, operands_[1].low) - own,
                          content, is_monomial);
  }

  Context& context_;
  std::array<const Poly<Domain>*, 2> polys_;
  const Layout& layout_;
  const PrimeField& field_;
  std::array<SmallOperand, 2> operands_;
  SmallImages images_;
  std::array<std::uint64_t, most_variables> point_;
};

}  // namespace modlift::detail
