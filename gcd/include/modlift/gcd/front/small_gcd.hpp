// The gcds that solvers ask for most often, with next to no set-up: of small operands that are coprime, or of
// which one divides the other, or whose gcd is made of factors in one variable each.
//
// The proof is the usual one: a common divisor whose degrees reach the bounds from the images is the gcd.
// Whatever is not settled here goes the general way.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <modlift/gcd/front/small_images.hpp>
#include <modlift/poly/sparse/content.hpp>
#include <modlift/poly/sparse/division.hpp>
#include <optional>
#include <utility>

namespace modlift::detail {

template <class Domain>
concept HasSmallGcd = !small_code && !IsExtension<Domain> &&
                      (IsIntegers<ScalarsOf<Domain>> || std::same_as<Domain, PrimeField>);

template <class Domain>
class SmallGcd {
  static constexpr bool characteristic_zero = IsIntegers<ScalarsOf<Domain>>;
  static constexpr std::uint64_t most_bits = 61;

 public:
  /// Needs: neither is zero.
  static bool serves(const Poly<Domain>& a, const Poly<Domain>& b) noexcept {
    const auto& x = terms_of(a);
    const auto& y = terms_of(b);
    if constexpr (!characteristic_zero) {
      if (a.ring().domain().modulus() >> 63 != 0 || a.ring().domain().modulus() == 2) return false;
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

  /// A polynomial in normal form that is the gcd if it divides both operands. It has the integer `content`.
  Result<std::optional<Poly<Domain>>> candidate(const Scalar<Domain>& content) {
    const std::uint64_t shared = layout_.lowest(operands_[0].extent(), operands_[1].extent());
    if (shared != 0 && !images_.fit()) return std::nullopt;
    if (shared != 0) choose_point();
    std::optional<Poly<Domain>> found;
    for (std::size_t v = 0; v < layout_.variables && shared != 0; ++v) {
      const Layout::Field variable = layout_.field(v);
      const auto image = variable(&shared) == 0 ? SmallImages::Image{} : images_.gcd(variable);
      if (!image) return std::nullopt;
      if (image->size() <= 1) {
        if (!found && has_lone_coefficient(variable)) break;
        continue;
      }
      // An operand that divides the other needs no bounds.
      for (std::size_t k = 0; k < 2 && !found; ++k) {
        if (operands_[k].extent() == shared && image->size() == variable(&shared) + 1 &&
            (k == 1 || !fills_better(1)))
          return finish(MODLIFT_TRY(primitive_part(context_, *polys_[k])), operands_[k].low, content);
      }
      auto factor = MODLIFT_TRY(factor_of(*image, v));
      if (!factor || (found && !characteristic_zero)) return std::nullopt;
      found = found ? MODLIFT_TRY(multiply(context_, *found, *factor)) : std::move(*factor);
    }
    return finish(found ? std::move(*found) : MODLIFT_TRY(constant(context_, polys_[0]->ring(), 1)), 0,
                  content);
  }

 private:
  static const PrimeField& field_of([[maybe_unused]] const PolyRing<Domain>& ring) noexcept {
    if constexpr (characteristic_zero) {
      static constexpr PrimeField field{KnownPrime{}, (std::uint64_t{1} << 62) - 57};
      return field;
    } else {
      return ring.domain();
    }
  }

  /// Of two operands with the same degrees, the shorter is the likelier divisor.
  [[nodiscard]] bool fills_better(std::size_t k) const noexcept {
    return operands_[k].extent() == operands_[1 - k].extent() && polys_[k]->size() < polys_[1 - k]->size();
  }

  /// With one variable there is nothing to substitute.
  void choose_point() noexcept {
    for (std::size_t k = 0; k < 2; ++k) {
      const auto& coefficients = terms_of(*polys_[k]).coefficients;
      for (std::size_t i = 0; i < coefficients.size(); ++i) {
        if constexpr (characteristic_zero) {
          const auto word = static_cast<std::uint64_t>(coefficients.narrow_value(i));
          operands_[k].values[i] = word + (field_.modulus() & (0 - (word >> 63)));
        } else {
          operands_[k].values[i] = coefficients[i].raw();
        }
      }
    }
    const std::uint64_t used = operands_[0].extent() | operands_[1].extent();
    is_univariate_ = (bit_length(used) - 1) / layout_.bits ==
                     static_cast<std::uint32_t>(std::countr_zero(used)) / layout_.bits;
    for (std::size_t v = 0; v < layout_.variables && !is_univariate_; ++v) {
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

  /// The polynomial in variable `v` that has this image, in normal form. Over Z there is none if it has a
  /// wide coefficient, as the image of one in several variables seems to have.
  Result<std::optional<Poly<Domain>>> factor_of(SmallImages::Image image, std::size_t v) {
    if (is_zero(image[0])) return std::nullopt;  // The point is unlucky, since the monomial content is gone.
    Residue<> scale = field_.one();
    for (std::size_t e = image.size(); e-- > 0 && !is_univariate_;
         scale = field_.mul(scale, Residue<>::from_raw(point_[v])))
      image[e] = field_.mul(image[e], scale);
    scale = *field_.inverse(image.back());
    std::array<std::int64_t, SmallImages::most_coefficients> integers;
    std::int64_t divisor = 0;
    if constexpr (characteristic_zero) {
      // Times a multiple of the true leading coefficient, the monic image is integral. This scale also leaves
      // plain words.
      const auto leading = [&](std::size_t k) { return terms_of(*polys_[k]).coefficients.narrow_value(0); };
      scale = field_.mul(scale, Residue<>::from_raw(word_gcd(magnitude(leading(0)), magnitude(leading(1)))));
      for (std::size_t e = image.size(); e-- > 0;) {
        const std::uint64_t word = field_.mul(image[e], scale).raw();
        integers[e] = static_cast<std::int64_t>(word - (word > field_.modulus() / 2 ? field_.modulus() : 0));
        if (magnitude(integers[e]) >> (most_bits - 4) != 0) return std::nullopt;
        if (divisor != 1)
          divisor = static_cast<std::int64_t>(word_gcd(magnitude(integers[e]), magnitude(divisor)));
      }
    }
    return MODLIFT_TRY(
        build_poly(context_, polys_[0]->ring(), layout_, image.size(), [&](TermsOf<Domain>& terms) -> Status {
          for (std::size_t e = image.size(); e-- > 0;) {
            if (is_zero(image[e])) continue;
            terms.words.push_reserved(std::uint64_t{e} << layout_.field(v).shift);
            if constexpr (characteristic_zero) {
              MODLIFT_TRY(terms.coefficients.push_word(integers[e] / divisor));
            } else {
              MODLIFT_TRY(terms.coefficients.push_back(field_.mul(image[e], scale)));
            }
          }
          return {};
        }));
  }

  /// Gives `part` the operands' common monomial in place of its own, and the content.
  Result<std::optional<Poly<Domain>>> finish(Poly<Domain> part, std::uint64_t own,
                                             const Scalar<Domain>& content) {
    const std::uint64_t step = layout_.lowest(operands_[0].low, operands_[1].low) - own;
    const auto scalars = part.ring().scalars();
    if (step == 0 && is_one(scalars, content)) return std::optional{std::move(part)};
    if (is_scalar(part) || terms_of(part).layout == layout_) {
      return MODLIFT_TRY(
          build_poly(context_, part.ring(), layout_, part.size(), [&](TermsOf<Domain>& terms) -> Status {
            MODLIFT_TRY(append_multiple(context_, scalars, terms, terms_of(part), content));
            shift_monomials(terms.words.span(), {&step, 1}, false);
            return {};
          }));
    }
    return std::nullopt;
  }

  Context& context_;
  std::array<const Poly<Domain>*, 2> polys_;
  const Layout& layout_;
  const PrimeField& field_;
  std::array<SmallOperand, 2> operands_;
  SmallImages images_;
  std::array<std::uint64_t, 32> point_;  // NOLINT(*-member-init)
  bool is_univariate_ = false;
};

}  // namespace modlift::detail
