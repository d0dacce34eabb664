// The choice of a univariate image, with its factors, from which to factor in several variables.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/hensel/factor/integer_factor.hpp>
#include <modlift/hensel/factor/modular_factor.hpp>
#include <modlift/hensel/start/integer_image.hpp>
#include <optional>
#include <span>
#include <utility>

namespace modlift::detail {

/// Over Z, a variable of this degree makes an image's coefficients long unless its value is 1 or -1.
inline constexpr Exponent least_huge_degree = 1024;

/// After more bad points than this, such a variable takes other values too.
inline constexpr std::size_t most_bad_signs = 3;

/// The value of a variable of this degree, after so many bad points.
inline std::int64_t draw_value(Context& context, Exponent degree, std::size_t failures) noexcept {
  const std::int64_t value = draw_integer(context, failures);
  return degree < least_huge_degree || failures > most_bad_signs ? value : value < 0 ? -1 : 1;
}

/// Whether a lift is so long that it pays to look hard for an irreducible image.
inline bool is_lopsided(std::span<const Exponent> degrees, std::size_t main) noexcept {
  return largest(degrees) / least_huge_degree >= degrees[main];
}

/// So many bad points show that a finite field is too small. In one that has no more, they are tried in turn.
/// Zero comes last: it will do only for a plane, and nothing else is lifted in such a field.
inline constexpr std::size_t most_bad_elements = 16;

/// A point, the image there, and its irreducible factors.
template <class Domain>
struct FactoredImage {
  Buffer<Scalar<Domain>> point;
  DensePoly<Domain> image;
  Buffer<DensePoly<Domain>> factors;
};

/// Has no value if the image at a random point loses degree or is not square-free.
template <class Domain>
Result<std::optional<FactoredImage<Domain>>> factor_image(Context& context, const Poly<Domain>& a,
                                                          std::size_t main, std::span<const Exponent> degrees,
                                                          [[maybe_unused]] std::size_t failures) {
  auto point = MODLIFT_TRY(allocate<Scalar<Domain>>(context, degrees.size()));
  DensePoly<Domain> image{context, a.ring().domain()};
  if constexpr (IsIntegers<Domain>) {
    for (std::size_t v = 0; v < degrees.size(); ++v) point[v] = draw_value(context, degrees[v], failures);
    image = MODLIFT_TRY(integer_image_at(context, a, {main, point.span()}));
  } else {
    const std::uint64_t order = image.ring().order();
    for (Scalar<Domain>& value : point)
      value = order <= most_bad_elements ? image.ring().element((failures + 1) % order)
                                         : draw_point(context, image.ring());
    image = {context, image.ring(), MODLIFT_TRY(image_at(context, a, {main, point.span()}))};
  }
  if (image.degree() != degrees[main]) return std::nullopt;
  auto factors = factor_squarefree(context, image);
  if (factors) return FactoredImage<Domain>{std::move(point), std::move(image), std::move(*factors)};
  if (factors.error().code == Errc::bad_input) return std::nullopt;
  return factors.error();
}

/// An image with few factors, of which the first has the highest degree. More than one is looked at only
/// if the other degrees are so high that a lift costs far more.
template <class Domain>
Result<FactoredImage<Domain>> choose_image(Context& context, const Poly<Domain>& a, std::size_t main) {
  constexpr std::size_t most_images = 32;
  const auto degrees = MODLIFT_TRY(degrees_in(context, a));

  std::size_t wanted = std::min<std::size_t>(most_images, 1 + largest(degrees.span()) / degrees[main] / 16);
  std::size_t most_failures = 64;
  if constexpr (FiniteField<Domain>) {
    most_failures =
        static_cast<std::size_t>(std::min<std::uint64_t>(a.ring().domain().order(), most_bad_elements));
    if (most_failures == a.ring().domain().order()) wanted = 1;
  }
  std::optional<FactoredImage<Domain>> best;
  const bool may_grow_long = IsIntegers<Domain> && largest(degrees.span()) >= least_huge_degree;
  for (std::size_t failures = 0; wanted > 0 && failures < most_failures;) {
    // Once coefficients are long, another image would cost more than a better one saves.
    if (best && (best->factors.size() == 1 || (may_grow_long && failures > most_bad_signs))) break;
    auto next = MODLIFT_TRY(factor_image(context, a, main, degrees.span(), failures));
    if (!next) {
      ++failures;
      ++context.counters.bad_points;
      continue;
    }
    if (!best || next->factors.size() < best->factors.size()) best = std::move(next);
    --wanted;
  }
  if (!best) return Error{Errc::unlucky, "no random point gave a square-free image of full degree"};
  // The check then divides by the small factors, and never by the largest.
  std::rotate(best->factors.begin(), best->factors.end() - 1, best->factors.end());
  return std::move(*best);
}

}  // namespace modlift::detail
