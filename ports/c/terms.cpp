// Polynomials as arrays, with numbers in words of two's complement.
#include <algorithm>
#include <c/call.hpp>
#include <modlift/modarith/integers/crt.hpp>

namespace modlift::detail::c {
namespace {

static_assert(std::is_same_v<Exponent, std::uint32_t>);

constexpr std::uint64_t sign_bit = std::uint64_t{1} << 63;

void negate_words(std::span<std::uint64_t> words) noexcept {
  bool carry = true;
  for (std::uint64_t& word : words) {
    word = ~word + (carry ? 1 : 0);
    carry = carry && word == 0;
  }
}

std::size_t words_needed(const Int& n) {
  const std::uint64_t bits = is_negative(n) ? bit_length(Int{magnitude(n) - 1}) : bit_length(n);
  return static_cast<std::size_t>(bits / 64 + 1);
}

Status write_number(const Int& n, std::span<std::uint64_t> words) {
  if (words_needed(n) > words.size()) return Error{Errc::overflow, "a number needs more words"};
  for (std::size_t i = 0; i < words.size(); ++i) words[i] = i < word_count(n) ? word_of(n, i) : 0;
  if (is_negative(n)) negate_words(words);
  return {};
}

/// Reads numbers of one width from the caller's arrays.
class NumberReader {
 public:
  NumberReader(Context& core, std::size_t words) noexcept : core_(core), words_(words), magnitude_(core) {}

  Result<Int> operator()(const std::uint64_t* numbers, std::size_t index) {
    MODLIFT_TRY(core_.spend(16 + words_));
    magnitude_.clear();
    MODLIFT_TRY(magnitude_.append({numbers + index * words_, words_}));
    const bool negative = (magnitude_.back() & sign_bit) != 0;
    if (negative) negate_words(magnitude_.span());
    while (magnitude_.size() > 1 && magnitude_.back() == 0) magnitude_.pop_back();
    MODLIFT_TRY(
        admit_bits<Int>(core_, 64 * std::uint64_t{magnitude_.size() - 1} + bit_length(magnitude_.back())));
    return make_integer<Int>(magnitude_.span(), negative);
  }

 private:
  Context& core_;
  std::size_t words_;
  Buffer<std::uint64_t> magnitude_;
};

struct Arrays {
  std::size_t terms;
  std::size_t words;
  const std::uint64_t* numerators;
  const std::uint64_t* denominators;
};

/// Appends the coefficients over their least common denominator, and returns that.
[[maybe_unused]] Result<Int> read_coefficients(Context& core, Z /*scalars*/, const Arrays& arrays,
                                               Buffer<Int>& coefficients) {
  NumberReader read{core, arrays.words};
  Int common = 1;
  for (std::size_t i = 0; i < arrays.terms && arrays.denominators != nullptr; ++i) {
    const Int denominator = magnitude(MODLIFT_TRY(read(arrays.denominators, i)));
    if (denominator.is_zero()) return division_by_zero;
    common =
        MODLIFT_TRY(checked_product(core, common, MODLIFT_TRY(missing_factor(core, common, denominator))));
  }
  for (std::size_t i = 0; i < arrays.terms; ++i) {
    Int numerator = MODLIFT_TRY(read(arrays.numerators, i));
    if (arrays.denominators != nullptr) {
      const Int scale = MODLIFT_TRY(long_quotient(core, common, MODLIFT_TRY(read(arrays.denominators, i))));
      numerator = MODLIFT_TRY(checked_product(core, numerator, scale));
    }
    MODLIFT_TRY(coefficients.push_back(std::move(numerator)));
  }
  return common;
}

[[maybe_unused]] Result<Residue<>> read_coefficients(Context& core, const PrimeField& field,
                                                     const Arrays& arrays, Buffer<Residue<>>& coefficients) {
  NumberReader read{core, arrays.words};
  for (std::size_t i = 0; i < arrays.terms; ++i) {
    Residue<> value = residue_of(field, MODLIFT_TRY(read(arrays.numerators, i)));
    if (arrays.denominators != nullptr) {
      const auto inverse = field.inverse(residue_of(field, MODLIFT_TRY(read(arrays.denominators, i))));
      if (!inverse) return Error{Errc::bad_input, "the prime divides a denominator"};
      value = field.mul(value, *inverse);
    }
    MODLIFT_TRY(coefficients.push_back(value));
  }
  return field.one();
}

[[maybe_unused]] Status check_shape(std::size_t terms, std::size_t symbols, std::size_t words) noexcept {
  if (words == 0) return Error{Errc::bad_input, "a number needs at least one word"};
  if (terms > PTRDIFF_MAX / sizeof(std::uint64_t) / std::max(symbols, words))
    return Error{Errc::bad_input, "no array can be that long"};
  return {};
}

template <class Domain>
Result<Poly<Domain>> read_terms(Context& core, const PolyRing<Domain>& ring, const Exponent* exponents,
                                const Arrays& arrays) {
  MODLIFT_TRY(check_shape(arrays.terms, ring.symbols(), arrays.words));
  Buffer<Scalar<Domain>> coefficients{core};
  MODLIFT_TRY(coefficients.reserve(arrays.terms));
  const auto denominator = MODLIFT_TRY(read_coefficients(core, ring.scalars(), arrays, coefficients));
  auto poly = from_terms(core, ring, {exponents, arrays.terms * ring.symbols()}, coefficients, denominator);
  if (!poly && poly.error().code == Errc::no_result)
    return Error{Errc::bad_input, "a coefficient is not an integer"};
  return poly;
}

using CoefficientVisitor = FunctionRef<Status(std::size_t, const Int&, const Int&)>;

/// Calls `visit(term, numerator, denominator)` with each coefficient in lowest terms.
template <class Domain>
Status for_coefficients(Context& core, const Poly<Domain>& poly, CoefficientVisitor visit) {
  const Int one = 1;
  for (std::size_t term = 0; term < poly.size(); ++term) {
    MODLIFT_TRY(core.spend(32 + poly.ring().symbols()));
    auto coefficient = poly.coefficient(term);
    if constexpr (!IsIntegers<ScalarsOf<Domain>>) {
      MODLIFT_TRY(visit(term, Int{poly.ring().scalars().value(coefficient)}, one));
    } else if (poly.denominator() == one) {
      MODLIFT_TRY(visit(term, coefficient, one));
    } else {
      Int denominator = poly.denominator();
      MODLIFT_TRY(cancel_common(core, coefficient, denominator));
      MODLIFT_TRY(visit(term, coefficient, denominator));
    }
  }
  return {};
}

}  // namespace
}  // namespace modlift::detail::c

using namespace modlift;
using namespace modlift::detail::c;

MODLIFT_C_CALL modlift_status modlift_poly_from_wide_terms(modlift_context* context, const modlift_ring* ring,
                                                           size_t terms, const uint32_t* exponents,
                                                           size_t words, const uint64_t* numerators,
                                                           const uint64_t* denominators,
                                                           modlift_poly** poly) {
  Call call{context};
  if (terms != 0) call.needs({exponents, numerators});
  return call.on(ring).give(poly, [&](const auto& over) {
    return read_terms(context->core, over, exponents, {terms, words, numerators, denominators});
  });
}

MODLIFT_C_CALL modlift_status modlift_poly_from_terms(modlift_context* context, const modlift_ring* ring,
                                                      size_t terms, const uint32_t* exponents,
                                                      const int64_t* numerators, const int64_t* denominators,
                                                      modlift_poly** poly) {
  return modlift_poly_from_wide_terms(context, ring, terms, exponents, 1,
                                      reinterpret_cast<const uint64_t*>(numerators),
                                      reinterpret_cast<const uint64_t*>(denominators), poly);
}

MODLIFT_C_CALL modlift_status modlift_poly_size(modlift_context* context, const modlift_poly* poly,
                                                size_t* terms, size_t* words) {
  std::size_t widest = 1;
  const auto measure = [&](std::size_t /*term*/, const Int& numerator, const Int& denominator) {
    widest = std::max({widest, words_needed(numerator), words_needed(denominator)});
    return Status{};
  };
  return Call{context}.on(poly).in_ring([&](const auto& ring) -> Status {
    if (words != nullptr) {
      MODLIFT_TRY(for_coefficients(context->core, poly->in(ring), measure));
      *words = widest;
    }
    if (terms != nullptr) *terms = poly->in(ring).size();
    return {};
  });
}

MODLIFT_C_CALL modlift_status modlift_poly_to_wide_terms(modlift_context* context, const modlift_poly* poly,
                                                         size_t capacity, uint32_t* exponents, size_t words,
                                                         uint64_t* numerators, uint64_t* denominators) {
  const auto write = [&](std::size_t term, const Int& numerator, const Int& denominator) -> Status {
    MODLIFT_TRY(write_number(numerator, {numerators + term * words, words}));
    if (denominators != nullptr) return write_number(denominator, {denominators + term * words, words});
    if (denominator != 1) return Error{Errc::overflow, "a fraction needs the array of denominators"};
    return {};
  };
  Call call{context};
  if (capacity != 0) call.needs({exponents, numerators});
  return call.on(poly).in_ring([&](const auto& ring) -> Status {
    const auto& value = poly->in(ring);
    if (value.size() > capacity) return Error{Errc::overflow, "there are more terms than the arrays hold"};
    MODLIFT_TRY(check_shape(value.size(), ring.symbols(), words));
    return for_coefficients(context->core, value, [&](std::size_t term, auto& numerator, auto& denominator) {
      for (std::size_t symbol = 0; symbol < ring.symbols(); ++symbol)
        exponents[term * ring.symbols() + symbol] = value.exponent(term, symbol);
      return write(term, numerator, denominator);
    });
  });
}

MODLIFT_C_CALL modlift_status modlift_poly_to_terms(modlift_context* context, const modlift_poly* poly,
                                                    size_t capacity, uint32_t* exponents, int64_t* numerators,
                                                    int64_t* denominators) {
  return modlift_poly_to_wide_terms(context, poly, capacity, exponents, 1,
                                    reinterpret_cast<uint64_t*>(numerators),
                                    reinterpret_cast<uint64_t*>(denominators));
}
