// The irreducible factors of a square-free polynomial in one variable over a finite field.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <modlift/hensel/factor/binary_factor.hpp>
#include <modlift/poly/dense/remainder_ring.hpp>
#include <modlift/poly/interpolation/root_finder.hpp>
#include <span>
#include <type_traits>
#include <utility>

namespace modlift {

/// The monic product of all the irreducible factors of one degree.
template <FiniteField F>
struct DegreePart {
  std::size_t degree;
  DensePoly<F> product;
};

namespace detail {

inline constexpr Error not_squarefree{Errc::bad_input, "the polynomial is zero or has a repeated factor"};

inline Status admit_factor_degree(const Context& context, std::size_t degree) noexcept {
  if (degree <= context.limits.factor_degree) return {};
  return Error{Errc::limit, "the degree is past the limit for factoring"};
}

template <FiniteField F>
Result<bool> has_distinct_factors(Context& context, const DensePoly<F>& f) {
  const F& field = f.ring();
  auto slopes = MODLIFT_TRY(allocate<Element<F>>(context, f.degree()));
  differentiate(field, slopes.span(), f.coefficients());
  const DensePoly derivative{context, field, std::move(slopes)};
  return MODLIFT_TRY(monic_gcd(context, f, derivative)).size() == 1;
}

/// By degree, and then by the keys of the coefficients from the highest.
template <class R, class Key>
void sort_dense(std::span<DensePoly<R>> polys, Key key) {
  std::sort(polys.begin(), polys.end(), [&](const DensePoly<R>& a, const DensePoly<R>& b) {
    if (a.size() != b.size()) return a.size() < b.size();
    std::size_t i = a.degree();
    while (i > 0 && a.coefficients()[i] == b.coefficients()[i]) --i;
    return key(a.coefficients()[i]) < key(b.coefficients()[i]);
  });
}

/// The method of Kaltofen and Shoup. An irreducible polynomial divides x^(q^j) - x^(q^i) just if its degree
/// divides j - i. Baby steps give every i below some l, and giant steps every multiple j of l.
template <FiniteField F>
class DegreeSplitter {
  using Value = typename RemainderRing<F>::Value;

 public:
  /// `rest` starts as the modulus of `ring`. Needs: it is square-free, and of degree above 1.
  DegreeSplitter(RemainderRing<F>& ring, DensePoly<F>& rest, Buffer<DegreePart<F>>& parts) noexcept
      : context_(ring.context()), ring_(ring), rest_(rest), parts_(parts) {}

  /// Moves factors from `rest` to `parts`, until it is 1 or irreducible.
  Status run() {
    while (2 * steps_ * steps_ < ring_.degree()) ++steps_;
    MODLIFT_TRY(take_baby_steps());
    Value powers;
    difference_ = MODLIFT_TRY(ring_.zeros());
    for (std::size_t done = 0; 2 * (done + 1) <= rest_.degree(); done += steps_) {
      if (done == steps_)
        powers = MODLIFT_TRY(ring_.powers_for_composing(giant_.span(), rest_.degree() / 2 / steps_));
      if (done != 0) giant_ = MODLIFT_TRY(ring_.compose(giant_.span(), powers));
      auto product = MODLIFT_TRY(copy_of(context_, difference(1)));
      for (std::size_t offset = 2; offset <= steps_ && 2 * (done + offset) <= rest_.degree(); ++offset) {
        MODLIFT_TRY(ring_.multiply(product.span(), product.span(), difference(offset)));
      }
      auto found = MODLIFT_TRY(ring_.gcd(product.span(), rest_));
      if (found.degree() == 0) continue;
      rest_ = MODLIFT_TRY(divide(context_, rest_, found));
      MODLIFT_TRY(separate(std::move(found), done));
    }
    return {};
  }

 private:
  Status take_baby_steps() {
    giant_ = MODLIFT_TRY(ring_.frobenius());
    Value powers;
    if (!ring_.powers_beat_compositions(steps_ - 1))
      powers = MODLIFT_TRY(ring_.powers_for_composing(giant_.span(), steps_ - 1));
    babies_ = MODLIFT_TRY(ring_.zeros(steps_));
    babies_[1] = ring_.field().one();
    for (std::size_t i = 1; i < steps_; ++i) {
      std::copy(giant_.begin(), giant_.end(), ring_.row(babies_, i).begin());
      giant_ = MODLIFT_TRY(powers.empty() ? ring_.power(giant_.span(), ring_.field().order())
                                          : ring_.compose(giant_.span(), powers));
    }
    return {};
  }

  /// A multiple of the factors whose degree is `offset` more than those of the earlier giant steps.
  ConstElements<F> difference(std::size_t offset) {
    std::copy(giant_.begin(), giant_.end(), difference_.begin());
    multiply_add(ring_.field(), difference_.span(), ring_.field().neg(ring_.field().one()),
                 ring_.row(babies_, steps_ - offset));
    return difference_.span();
  }

  Status separate(DensePoly<F> found, std::size_t done) {
    for (std::size_t degree = done + 1; 2 * degree <= found.degree(); ++degree) {
      auto part = MODLIFT_TRY(ring_.gcd(difference(degree - done), found));
      if (part.degree() == 0) continue;
      found = MODLIFT_TRY(divide(context_, found, part));
      MODLIFT_TRY(parts_.push_back({degree, std::move(part)}));
    }
    const std::size_t degree = found.degree();
    return degree == 0 ? Status{} : parts_.push_back({degree, std::move(found)});
  }

  Context& context_;
  RemainderRing<F>& ring_;
  DensePoly<F>& rest_;
  Buffer<DegreePart<F>>& parts_;
  std::size_t steps_ = 1;
  Value babies_;
  Value giant_;
  Value difference_;
};

/// Has `split` take apart `f` modulo 2, and gives `keep` each degree and product that it finds.
template <class Split, class Keep>
Status split_packed(Context& context, const PrimeField& field, ConstResidues f, Split split, Keep keep) {
  BinaryArithmetic binary{context, field.kernel()};
  const auto unpack = [&](std::size_t degree, const BinaryArithmetic::Poly& product) -> Status {
    auto values = MODLIFT_TRY(allocate<Residue<>>(context, BinaryArithmetic::size(product)));
    BinaryArithmetic::unpack(values.span(), product);
    return keep(degree, DensePoly{context, field, std::move(values)});
  };
  return split(BinarySplitter{binary, unpack}, MODLIFT_TRY(binary.pack(f)));
}

/// Needs: `f` is square-free.
template <FiniteField F>
Result<Buffer<DegreePart<F>>> split_by_degree(Context& context, const DensePoly<F>& f) {
  F field = f.ring();
  if constexpr (std::is_same_v<F, PrimeField>) field = with_kernel(context, field);
  Buffer<DegreePart<F>> parts{context};
  if constexpr (IsWordField<F>) {
    if (field.order() == 2) {
      MODLIFT_TRY(split_packed(
          context, field, f.coefficients(),
          [](BinarySplitter splitter, auto packed) { return splitter.split_by_degree(std::move(packed)); },
          [&](std::size_t degree, DensePoly<F> part) {
            return parts.push_back({degree, std::move(part)});
          }));
      return parts;
    }
  }
  auto values = MODLIFT_TRY(copy_of(context, f.coefficients()));
  scale(field, values.span(), *field.inverse(values.back()), values.span());
  const DensePoly monic{context, field, std::move(values)};
  auto rest = MODLIFT_TRY(clone(context, monic));
  if (monic.degree() > 1) {
    ArithmeticFor<F> dense{context, field};
    auto ring = MODLIFT_TRY(RemainderRing<F>::create(context, field, dense, monic.coefficients()));
    MODLIFT_TRY(DegreeSplitter<F>{ring, rest, parts}.run());
  }
  const std::size_t degree = rest.degree();
  if (degree != 0) MODLIFT_TRY(parts.push_back({degree, std::move(rest)}));
  return parts;
}

/// The sum of a^(q^i) for i below `degree`, by doubling if they are many. Modulo a factor of that degree it
/// is a constant.
template <FiniteField F>
Result<Buffer<Element<F>>> trace_of(RemainderRing<F>& ring, ConstElements<F> a, std::size_t degree) {
  const F& field = ring.field();
  auto sum = MODLIFT_TRY(copy_of(ring.context(), a));

  if (degree == 2 ||
      ring.powers_beat_compositions(
          std::uint64_t{degree} * degree / (4 * bit_length(degree) * bit_length(degree)) + 1)) {
    for (std::size_t i = 1; i < degree; ++i) {
      sum = MODLIFT_TRY(ring.power(sum.span(), field.order()));
      add_pointwise(field, sum.span(), a);
    }
    return sum;
  }
  auto shift = MODLIFT_TRY(ring.frobenius());  // x^(q^n), while the sum has n terms
  const auto first_powers = MODLIFT_TRY(ring.powers_for_composing(shift.span(), bit_length(degree)));
  for (std::uint32_t bit = bit_length(degree) - 1; bit-- > 0;) {
    const auto powers = MODLIFT_TRY(ring.powers_for_composing(shift.span(), 2));
    const auto later = MODLIFT_TRY(ring.compose(sum.span(), powers));
    multiply_add(field, sum.span(), field.one(), later.span());
    if (bit != 0) shift = MODLIFT_TRY(ring.compose(shift.span(), powers));
    if ((degree >> bit & 1) == 0) continue;
    sum = MODLIFT_TRY(ring.compose(sum.span(), first_powers));
    multiply_add(field, sum.span(), field.one(), a);
    if (bit != 0) shift = MODLIFT_TRY(ring.compose(shift.span(), first_powers));
  }
  return sum;
}

/// For a `trace` that is a constant modulo each factor, a polynomial that is zero for about half of those
/// constants: 1 is taken from the quadratic character of a random shift of it or, in characteristic 2, from
/// the further trace of a random multiple, down to Z/2.
template <FiniteField F>
Result<Buffer<Element<F>>> random_splitter(RemainderRing<F>& ring, ConstElements<F> trace) {
  const F& field = ring.field();
  const Element<F> random = field.element(ring.context().random.below(field.order()));
  const bool is_even = field.characteristic() == 2;
  auto a = MODLIFT_TRY(copy_of(ring.context(), trace));
  if (is_even) {
    scale(field, a.span(), random, a.span());
  } else {
    a[0] = field.add(a[0], random);
  }
  auto splitter = MODLIFT_TRY(ring.power(a.span(), is_even ? 1 : field.order() / 2));
  splitter[0] = field.sub(splitter[0], field.one());
  for (std::uint64_t order = field.order(); is_even && order > 2; order /= 2) {
    MODLIFT_TRY(ring.multiply(a.span(), a.span(), a.span()));
    add_pointwise(field, splitter.span(), a.span());
  }
  return splitter;
}

/// Cantor and Zassenhaus's method. `trace` comes from a multiple of `f`, or is empty, and is replaced only
/// once it no longer tells the factors apart.
template <FiniteField F>
Result<DensePoly<F>> proper_factor_of(Context& context, const DensePoly<F>& f, std::size_t degree,
                                      Buffer<Element<F>>& trace) {
  const F& field = f.ring();
  ArithmeticFor<F> dense{context, field};
  auto ring = MODLIFT_TRY(RemainderRing<F>::create(context, field, dense, f.coefficients()));
  MODLIFT_TRY(divide_in_place(context, field, trace.span(), f.coefficients(), field.one()));
  MODLIFT_TRY(trace.resize(f.degree()));
  for (int tries = 0; tries < most_splitting_tries; ++tries) {
    if (trimmed(trace.span()).size() <= 1) {
      for (Element<F>& coefficient : trace) coefficient = field.element(context.random.below(field.order()));
      trace = MODLIFT_TRY(trace_of(ring, trace.span(), degree));
    }
    const auto splitter = MODLIFT_TRY(random_splitter(ring, trace.span()));
    auto factor = MODLIFT_TRY(ring.gcd(splitter.span(), f));
    if (factor.degree() != 0 && factor.degree() != f.degree()) return factor;
  }
  return no_split;
}

/// Appends the irreducible factors of a part.
template <FiniteField F>
Status split_part(Context& context, const DegreePart<F>& part, Buffer<DensePoly<F>>& factors) {
  const F& field = part.product.ring();
  const std::size_t first = factors.size();
  if (part.product.degree() == part.degree)
    return factors.push_back(MODLIFT_TRY(clone(context, part.product)));
  if (part.degree == 1) {
    RootFinder<F> finder{context, field};
    for (const Element<F> root : MODLIFT_TRY(finder.find(part.product.coefficients())))
      MODLIFT_TRY(factors.push_back(
          MODLIFT_TRY(from_coefficients(context, field, std::array{field.neg(root), field.one()}))));
    return {};
  }
  if constexpr (IsWordField<F>) {
    if (field.order() == 2) {
      return split_packed(
          context, field, part.product.coefficients(),
          [&](BinarySplitter splitter, auto packed) {
            return splitter.split_part(std::move(packed), part.degree);
          },
          [&](std::size_t /*degree*/, DensePoly<F> factor) { return factors.push_back(std::move(factor)); });
    }
  }
  Buffer<Buffer<Element<F>>> traces{context};
  MODLIFT_TRY(factors.push_back(MODLIFT_TRY(clone(context, part.product))));
  MODLIFT_TRY(traces.push_back(Buffer<Element<F>>{context}));
  for (std::size_t i = first; i < factors.size(); ++i) {
    auto trace = std::move(traces[i - first]);
    while (factors[i].degree() > part.degree) {
      auto factor = MODLIFT_TRY(proper_factor_of(context, factors[i], part.degree, trace));
      factors[i] = MODLIFT_TRY(divide(context, factors[i], factor));
      MODLIFT_TRY(traces.push_back(
          MODLIFT_TRY(copy_of(context, trace.span(0, factor.degree() > part.degree ? trace.size() : 0)))));
      MODLIFT_TRY(factors.push_back(std::move(factor)));
    }
  }
  return {};
}

template <FiniteField F>
Result<Buffer<DensePoly<F>>> split_parts(Context& context, std::span<const DegreePart<F>> parts) {
  Buffer<DensePoly<F>> factors{context};
  for (const DegreePart<F>& part : parts) MODLIFT_TRY(split_part(context, part, factors));
  sort_dense(factors.span(), [&](Element<F> a) {
    if constexpr (std::is_same_v<F, PrimeField>) return parts[0].product.ring().value(a);
    return a.raw();
  });
  return factors;
}

}  // namespace detail

/// Splits a square-free `f` by the degrees of its irreducible factors, lowest first. Zero or a repeated
/// factor is Errc::bad_input. Cost: about deg f products modulo `f`.
template <FiniteField F>
Result<Buffer<DegreePart<F>>> distinct_degree_parts(Context& context, const DensePoly<F>& f) {
  MODLIFT_TRY(detail::admit_factor_degree(context, f.degree()));
  if (!MODLIFT_TRY(detail::has_distinct_factors(context, f))) return detail::not_squarefree;
  return detail::split_by_degree(context, f);
}

/// The monic irreducible factors of a square-free `f`. They come by degree, and then by their coefficients
/// from the highest. Zero or a repeated factor is Errc::bad_input.
template <FiniteField F>
Result<Buffer<DensePoly<F>>> factor_squarefree(Context& context, const DensePoly<F>& f) {
  const auto parts = MODLIFT_TRY(distinct_degree_parts(context, f));
  return detail::split_parts(context, parts.span());
}

}  // namespace modlift
