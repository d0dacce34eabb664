// The polynomials that an expression is made of, each held once, and products of their powers.
//
// An atom is a variable, or a polynomial that is no scalar. It need not be
// irreducible: when two are found to share a factor, both are split, and every product that holds them learns
// of it from the table.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/gcd/choice/methods.hpp>
#include <modlift/gcd/fractions/atom_images.hpp>
#include <modlift/gcd/fractions/short_numbers.hpp>
#include <modlift/modarith/runtime/small_buffer.hpp>
#include <modlift/poly/sparse/comparison.hpp>
#include <modlift/poly/sparse/content.hpp>
#include <optional>
#include <span>
#include <utility>

namespace modlift::detail {

/// Atoms are numbered with the ring's variables first.
struct AtomPower {
  std::size_t atom;
  std::int64_t exponent;
};

using AtomPowers = Buffer<AtomPower>;
using AtomList = SmallBuffer<std::size_t, 16>;

/// Orders a list, and leaves each atom once. A long one mostly has few atoms many times, which are faster to
/// tick off.
inline Status sort_and_merge(Context& context, AtomList& atoms) noexcept {
  constexpr std::size_t least_ticked = 128;
  if (atoms.size() >= least_ticked) {
    const auto [lowest, highest] = std::ranges::minmax(atoms.span());
    if ((highest - lowest) / 16 < atoms.size()) {
      auto present = MODLIFT_TRY(allocate<bool>(context, highest - lowest + 1));
      for (const std::size_t atom : atoms) present[atom - lowest] = true;
      atoms.clear();
      for (std::size_t i = 0; i < present.size(); ++i) {
        if (present[i]) atoms.push_reserved(lowest + i);
      }
      return {};
    }
  }
  std::sort(atoms.begin(), atoms.end());
  atoms.truncate(static_cast<std::size_t>(std::unique(atoms.begin(), atoms.end()) - atoms.begin()));
  return {};
}

/// Orders the powers from `first` on by their atoms, merges them, and drops those that cancel.
inline Status merge_powers(AtomPowers& powers, std::size_t first = 0) noexcept {
  const auto before = [](const AtomPower& a, const AtomPower& b) { return a.atom < b.atom; };
  if (!std::is_sorted(powers.begin() + first, powers.end(), before))
    std::sort(powers.begin() + first, powers.end(), before);
  std::size_t kept = first;
  for (std::size_t i = first; i < powers.size();) {
    AtomPower merged = powers[i];
    while (++i < powers.size() && powers[i].atom == merged.atom) merged.exponent += powers[i].exponent;
    if (magnitude(merged.exponent) > max_exponent) return exponent_too_large;
    if (merged.exponent != 0) powers[kept++] = merged;
  }
  powers.truncate(kept);
  return {};
}

/// A fraction, as a scalar times powers of atoms.
template <class S>
struct AtomProduct {
  ShortRatio<S> coefficient;
  AtomPowers powers;

  [[nodiscard]] bool is_zero() const noexcept { return coefficient.numerator.is_zero(); }
};

template <class Domain>
class AtomParcel;

template <class Domain>
class AtomTable {
 public:
  using S = ScalarsOf<Domain>;
  using Product = AtomProduct<S>;

  AtomTable(Context& context, const PolyRing<Domain>& ring, MethodRef<Domain> method) noexcept
      : context_(context),
        ring_(ring),
        numbers_(context, ring.scalars()),
        usual_layout_(terms_of(Poly{context, ring}).layout),
        variables_(ring.variables().size()),
        method_(method),
        atoms_(context),
        slots_(context),
        splits_(context),
        extremes_(context),
        images_(context, with_kernel(context, image_field())) {}

  [[nodiscard]] Context& context() const noexcept { return context_; }
  [[nodiscard]] const PolyRing<Domain>& ring() const noexcept { return ring_; }
  [[nodiscard]] const ShortNumbers<S>& numbers() const noexcept { return numbers_; }
  [[nodiscard]] MethodRef<Domain> method() const noexcept { return method_; }
  /// That of the ring's polynomials of low degree.
  [[nodiscard]] const Layout& usual_layout() const noexcept { return usual_layout_; }
  /// The number that the next atom gets.
  [[nodiscard]] std::size_t size() const noexcept { return variables_ + atoms_.size(); }
  /// How many atoms have been split.
  [[nodiscard]] std::size_t splits() const noexcept { return splits_.size(); }
  [[nodiscard]] bool is_variable(std::size_t atom) const noexcept { return atom < variables_; }
  [[nodiscard]] Product one() const noexcept { return {numbers_.one(), AtomPowers{context_}}; }

  /// These need an atom that is no variable. The reference lasts until the next one is made.
  [[nodiscard]] const Poly<Domain>& poly(std::size_t atom) const noexcept { return at(atom).poly; }
  /// How many terms it had.
  [[nodiscard]] std::size_t terms(std::size_t atom) const noexcept { return at(atom).terms; }
  [[nodiscard]] bool is_split(std::size_t atom) const noexcept { return at(atom).split != none; }

  /// Its number in the table that it was borrowed from, if it was.
  [[nodiscard]] std::size_t origin(std::size_t atom) const noexcept { return at(atom).origin; }
  /// Keeps it for as long as the table lives. That is done for any atom that is met twice.
  void share(std::size_t atom) noexcept { at(atom).shared = true; }

  /// Frees the atoms with positive exponents, unless they are shared. Needs: their one product is used up.
  void drop_numerator(std::span<const AtomPower> powers) noexcept {
    for (const auto& [atom, exponent] : powers) {
      if (exponent > 0 && !is_variable(atom)) drop(atom);
    }
  }

  /// Marks the atoms of a sum that has been cancelled as it went.
  void note_sum(std::span<const AtomPower> powers) noexcept {
    ++sums_;
    for (const AtomPower& power : powers) {
      if (!is_variable(power.atom)) at(power.atom).sum = sums_;
    }
  }

  /// Whether the atoms were last marked together, so that they are likely to be coprime.
  [[nodiscard]] bool are_of_one_sum(std::span<const AtomPower> powers) const noexcept {
    std::size_t sum = 0;
    for (const AtomPower& power : powers) {
      if (is_variable(power.atom)) continue;
      if (at(power.atom).sum == 0 || (sum != 0 && at(power.atom).sum != sum)) return false;
      sum = at(power.atom).sum;
    }
    return true;
  }

  /// Multiplies a coefficient and its powers by a power of `factor`, which is apart from them.
  Status multiply(ShortRatio<S>& coefficient, AtomPowers& powers, const Product& factor,
                  std::int64_t exponent) const {
    MODLIFT_TRY(powers.reserve_more(factor.powers.size()));
    for (const AtomPower& power : factor.powers) {
      if (magnitude(power.exponent * exponent) > max_exponent) return exponent_too_large;
      powers.push_reserved({power.atom, power.exponent * exponent});
    }
    return numbers_.multiply(coefficient, factor.coefficient, exponent);
  }

  /// Multiplies a product by any polynomial.
  Status multiply(Product& product, Poly<Domain> factor) {
    if (factor.is_zero()) return numbers_.multiply(product.coefficient.numerator, {});
    if (factor.size() == 1 && !is_scalar(factor)) MODLIFT_TRY(take_out_variables(product.powers, factor));
    if (!is_scalar(factor)) return product.powers.push_back({MODLIFT_TRY(intern(std::move(factor))), 1});
    return numbers_.multiply(product.coefficient,
                             MODLIFT_TRY(numbers_.from(factor.coefficient(0), factor.denominator())), 1);
  }

  /// Splits off the variables that divide an atom, unless it is a variable or is split already.
  Status strip(std::size_t atom) {
    if (is_variable(atom) || at(atom).stripped || at(atom).split != none) return {};
    if (!ends_in_scalar(poly(atom))) {
      Product pieces = one();
      auto rest = MODLIFT_TRY(clone(context_, poly(atom)));
      MODLIFT_TRY(take_out_variables(pieces.powers, rest));
      if (!pieces.powers.empty()) {
        MODLIFT_TRY(multiply(pieces, std::move(rest)));
        return split(atom, std::move(pieces));
      }
    }
    at(atom).stripped = true;
    return {};
  }

  /// Brings a product up to date: its powers are then merged, none of its atoms is split, and those of the
  /// denominator are primitive parts without a variable as a factor.
  Status update(Product& product) {
    for (bool changed = true; std::exchange(changed, false);) {
      MODLIFT_TRY(merge_powers(product.powers));
      MODLIFT_TRY(context_.spend(16 * product.powers.size()));
      for (std::size_t i = 0, count = product.powers.size(); i < count; ++i) {
        const AtomPower power = product.powers[i];
        if (is_variable(power.atom)) continue;
        if (power.exponent < 0) MODLIFT_TRY(make_divisor(power.atom));
        if (const Product* pieces = pieces_of(power.atom)) {
          product.powers[i].exponent = 0;
          MODLIFT_TRY(multiply(product.coefficient, product.powers, *pieces, power.exponent));
          changed = true;
        }
      }
    }
    return {};
  }

  /// Takes an atom from `pending` that is fit to be a divisor, or else empties it. An atom that is split
  /// gives way to its pieces there.
  Result<std::optional<std::size_t>> next_divisor(AtomList& pending) {
    while (!pending.empty()) {
      const std::size_t atom = pending.back();
      pending.pop_back();
      if (is_variable(atom)) continue;
      MODLIFT_TRY(make_divisor(atom));
      const Product* pieces = pieces_of(atom);
      if (pieces == nullptr) return std::optional{atom};
      for (const AtomPower& piece : pieces->powers) MODLIFT_TRY(pending.push_back(piece.atom));
    }
    return std::optional<std::size_t>{};
  }

  /// Returns false if two atoms are coprime, which is then proved. Otherwise it splits one or both.
  /// Needs: they differ, neither is a variable or split, and `divisor` has been in a denominator.
  Result<bool> separate(std::size_t atom, std::size_t divisor) {
    MODLIFT_TRY(context_.spend(16));
    if (at(atom).is_divisor && poly(atom).size() < poly(divisor).size()) std::swap(atom, divisor);
    if (at(atom).irreducible && at(divisor).irreducible && !holds(at(atom), at(divisor).hash, poly(divisor)))
      return false;
    const Hint hint = MODLIFT_TRY(compare_images(atom, divisor));
    if (hint == Hint::coprime) return false;
    if (hint == Hint::divides) {
      auto quotient = divide(context_, poly(atom), poly(divisor));
      if (quotient) return split_off(atom, divisor, *std::move(quotient));
      if (quotient.error().code != Errc::no_result) return quotient.error();
      if (at(divisor).irreducible) return false;
    }
    return separate_by_gcd(atom, divisor);
  }

  /// Takes an atom of another table, which it only reads. Needs: the atom is not split.
  Result<std::size_t> borrow(const AtomTable& lender, std::size_t atom) {
    if (is_variable(atom)) return atom;
    const Atom& lent = lender.at(atom);
    MODLIFT_TRY(make_room());
    std::size_t& slot = slot_for(lent.hash, [&](const Atom& own) { return own.origin == atom; });
    if (slot != 0) {
      atoms_[slot - 1].shared = true;
    } else {
      // Threads would contend for the count of a shared one's owners.
      MODLIFT_TRY(
          atoms_.push_back(lent.like(lent.shared ? MODLIFT_TRY(clone(context_, lent.poly)) : lent.poly)));
      atoms_.back().origin = atom;
      slot = atoms_.size();
      sums_ = std::max(sums_, atoms_.back().sum = lent.sum);
    }
    return variables_ + slot - 1;
  }

  /// The same for a product. Needs: it is up to date.
  Result<Product> borrow(const AtomTable& lender, const Product& lent) {
    auto coefficient = MODLIFT_TRY(numbers_.copy(lent.coefficient));
    auto powers = MODLIFT_TRY(copy_of(context_, lent.powers));
    for (AtomPower& power : powers) power.atom = MODLIFT_TRY(borrow(lender, power.atom));
    MODLIFT_TRY(merge_powers(powers));
    return Product{std::move(coefficient), std::move(powers)};
  }

 private:
  friend class AtomParcel<Domain>;

  static constexpr std::size_t none = SIZE_MAX;

  enum class Hint : std::uint8_t { coprime, divides, unknown };

  struct Atom {
    Poly<Domain> poly;  // Zero once it is dropped.
    std::size_t terms;
    std::uint64_t hash;
    AtomImages::List images = AtomImages::no_images;
    std::size_t split = none;
    std::size_t sum = 0;
    std::size_t witness = none;  // A variable that each of its factors has, apart from constants.
    std::size_t origin = none;
    std::size_t returned = 0;  // The last of the `loans_` from which it came back.
    bool shared = false;
    bool stripped = false;     // No variable divides it.
    bool is_divisor = false;   // It is its own primitive part, and `witness` and `irreducible` are set.
    bool irreducible = false;  // And in the gcd's normal form.

    /// An `equal` one, with what is known of its factors, and nothing that refers to its table.
    [[nodiscard]] Atom like(Poly<Domain> equal) const noexcept {
      Atom other{std::move(equal), terms, hash};
      other.witness = witness;
      other.stripped = stripped;
      other.is_divisor = is_divisor;
      other.irreducible = irreducible;
      return other;
    }
  };

  [[nodiscard]] PrimeField image_field() const noexcept {
    if constexpr (IsIntegers<S>) {
      constexpr PrimeField field{KnownPrime{}, tabled_prime(0).prime};
      return field;
    } else {
      return numbers_.ring();
    }
  }

  [[nodiscard]] Atom& at(std::size_t atom) noexcept { return atoms_[atom - variables_]; }
  [[nodiscard]] const Atom& at(std::size_t atom) const noexcept { return atoms_[atom - variables_]; }
  [[nodiscard]] const Product* pieces_of(std::size_t atom) const noexcept {
    return at(atom).split == none ? nullptr : &splits_[at(atom).split];
  }

  void drop(std::size_t atom) noexcept {
    if (!at(atom).shared) at(atom).poly = {context_, ring_};
  }

  static bool ends_in_scalar(const Poly<Domain>& a) noexcept {
    const auto& terms = terms_of(a);
    const std::uint64_t* last = terms.monomial(a.size() - 1);
    return std::all_of(last, last + terms.layout.words, [](std::uint64_t word) { return word == 0; });
  }

  /// The least exponent of each symbol, and then the greatest.
  Result<std::span<const Exponent>> extremes_of(const Poly<Domain>& a) {
    MODLIFT_TRY(extremes_.resize(2 * std::uint64_t{ring_.symbols()}));
    MODLIFT_TRY(find_extremes(context_, terms_of(a).monomials(), extremes_.data(),
                              extremes_.data() + ring_.symbols()));
    return std::span<const Exponent>{extremes_.span()};
  }

  /// Divides `a` by the greatest monomial in the variables that divides it, whose powers it appends.
  Status take_out_variables(AtomPowers& powers, Poly<Domain>& a) {
    if (largest(MODLIFT_TRY(extremes_of(a)).first(variables_)) == 0) return {};
    for (std::size_t v = 0; v < variables_; ++v) {
      if (extremes_[v] != 0) MODLIFT_TRY(powers.push_back({v, extremes_[v]}));
    }
    const auto& terms = terms_of(a);
    SmallBuffer<std::uint64_t, 2> monomial{context_};
    MODLIFT_TRY(monomial.resize(terms.layout.words));
    std::fill(extremes_.begin() + variables_, extremes_.end(), 0);
    terms.layout.pack(extremes_.data(), monomial.data());
    a = MODLIFT_TRY(PolyAccess::build(context_, ring_, terms.layout, a.size(), a.denominator(),
                                      [&](TermsOf<Domain>& out) {
                                        const Status copied = copy_terms(context_, out, terms);
                                        shift_monomials(out.words.span(), monomial.span(), true);
                                        return copied;
                                      }));
    return {};
  }

  /// Of the packed terms, and so quicker than a polynomial's own.
  static std::uint64_t hash_of(const Poly<Domain>& a) {
    const auto& terms = terms_of(a);
    std::uint64_t hash = 0;
    for (const std::uint64_t word : terms.words) hash = hash_step(hash, word);
    for (std::size_t i = 0; i < a.size(); ++i) {
      if constexpr (IsIntegers<S>) {
        const IntegerRef value = terms.coefficients.at(i);
        hash = hash_step(hash, value.negative() ? ~value.limbs()[0] : value.limbs()[0]);
      } else {
        hash = hash_step(hash, terms.coefficients[i].raw());
      }
    }
    return hash;
  }

  static bool holds(const Atom& atom, std::uint64_t hash, const Poly<Domain>& a) {
    return (atom.hash == hash || terms_of(atom.poly).layout.bits != terms_of(a).layout.bits) &&
           atom.poly == a;
  }

  /// The slot of the first atom with this hash for which `wanted` holds, or else an empty one.
  template <class Wanted>
  std::size_t& slot_for(std::uint64_t hash, Wanted wanted) {
    for (auto i = static_cast<std::size_t>(hash);; ++i) {
      std::size_t& slot = slots_[i & (slots_.size() - 1)];
      if (slot == 0 || wanted(atoms_[slot - 1])) return slot;
    }
  }

  /// For one more atom.
  Status make_room() {
    if (2 * atoms_.size() < slots_.size()) return {};
    const std::uint64_t count = std::max<std::uint64_t>(32, 4 * std::uint64_t{slots_.size()});
    // What can fail comes first, since a sum may go on with this table.
    MODLIFT_TRY(atoms_.reserve_more(12));
    MODLIFT_TRY(slots_.resize(count));
    std::fill(slots_.begin(), slots_.end(), 0);
    for (std::size_t i = 0; i < atoms_.size(); ++i) {
      if (!atoms_[i].poly.is_zero()) slot_for(atoms_[i].hash, [](const Atom&) { return false; }) = i + 1;
    }
    return {};
  }

  Result<std::size_t> intern(Poly<Domain> a) {
    const std::size_t terms = a.size();
    const std::uint64_t hash = hash_of(a);
    return intern(Atom{std::move(a), terms, hash});
  }

  Result<std::size_t> intern(Atom added) {
    MODLIFT_TRY(make_room());
    // An atom that was dropped gives up its slot to the same polynomial, lest they pile up in one run.
    std::size_t& slot = slot_for(added.hash, [&](const Atom& atom) {
      return atom.hash == added.hash && (atom.poly.is_zero() || atom.poly == added.poly);
    });
    if (slot != 0 && !atoms_[slot - 1].poly.is_zero()) {
      atoms_[slot - 1].shared = true;
    } else {
      MODLIFT_TRY(atoms_.push_back(std::move(added)));
      slot = atoms_.size();
    }
    return variables_ + slot - 1;
  }

  Status split(std::size_t atom, Product pieces) {
    for (const AtomPower& piece : pieces.powers) {
      if (at(atom).shared && !is_variable(piece.atom)) share(piece.atom);
    }
    MODLIFT_TRY(splits_.push_back(std::move(pieces)));
    at(atom).split = splits_.size() - 1;
    drop(atom);
    return {};
  }

  /// Needs: `atom` is `divisor` times `quotient`.
  Result<bool> split_off(std::size_t atom, std::size_t divisor, Poly<Domain> quotient) {
    Product pieces = one();
    share(divisor);
    MODLIFT_TRY(pieces.powers.push_back({divisor, 1}));
    MODLIFT_TRY(multiply(pieces, std::move(quotient)));
    MODLIFT_TRY(split(atom, std::move(pieces)));
    return true;
  }

  /// Splits off the content or, if there is none, finds what is evident about the factors.
  Status make_divisor(std::size_t atom) {
    if (at(atom).is_divisor) return {};
    MODLIFT_TRY(strip(atom));
    if (at(atom).split != none) return {};
    const Scalar<Domain> content = MODLIFT_TRY(signed_content(context_, poly(atom)));
    if (content == poly(atom).denominator()) return find_witness(at(atom));
    Product pieces = one();
    pieces.coefficient = MODLIFT_TRY(numbers_.from(content, poly(atom).denominator()));
    MODLIFT_TRY(multiply(pieces, MODLIFT_TRY(shrink_poly(context_, poly(atom), content))));
    return split(atom, std::move(pieces));
  }

  /// A factor that lacks a variable divides each coefficient in it. So there is none if one of those is a
  /// single term, and an atom that is linear in that variable is irreducible.
  Status find_witness(Atom& atom) {
    const auto& terms = terms_of(atom.poly);
    const auto degrees = MODLIFT_TRY(extremes_of(atom.poly)).subspan(ring_.symbols());
    for (std::size_t v = 0; v < variables_ && !atom.irreducible; ++v) {
      if (degrees[v] == 0 || (atom.witness != none && degrees[v] != 1)) continue;
      MODLIFT_TRY(context_.spend(terms.size()));
      const auto exponent = terms.layout.field(v);
      std::size_t highest = 0;
      std::size_t lowest = 0;
      for (std::size_t i = 0; i < terms.size(); ++i) {
        highest += static_cast<std::size_t>(exponent(terms.monomial(i)) == degrees[v]);
        lowest += static_cast<std::size_t>(exponent(terms.monomial(i)) == 0);
      }
      if (highest != 1 && lowest != 1) continue;
      atom.witness = v;
      atom.irreducible = degrees[v] == 1 && !leads_with_generator(atom.poly);
    }
    atom.is_divisor = true;
    return {};
  }

  Result<Hint> compare_images(std::size_t atom, std::size_t divisor) {
    if constexpr (IsExtension<Domain>) {
      return poly(atom).is_constant() || poly(divisor).is_constant() ? Hint::coprime : Hint::unknown;
    } else {
      const std::size_t witness = at(divisor).witness;
      if (witness != none) return compare_images(atom, divisor, witness);
      std::optional<Hint> agreed;
      for (std::size_t v = 0; v < variables_ && agreed != Hint::unknown; ++v) {
        if (poly(divisor).degree(v) == 0) continue;
        const Hint hint = MODLIFT_TRY(compare_images(atom, divisor, v));
        agreed = agreed.value_or(hint) == hint ? hint : Hint::unknown;
      }
      return *agreed;
    }
  }

  /// Here, `coprime` says that no common factor has the variable.
  Result<Hint> compare_images(std::size_t atom, std::size_t divisor, std::size_t v) {
    const auto lower = MODLIFT_TRY(images_.find(at(divisor).images, terms_of(poly(divisor)), v));
    const auto upper = MODLIFT_TRY(images_.find(at(atom).images, terms_of(poly(atom)), v));
    if (!lower || !upper) return Hint::unknown;
    const std::size_t common = MODLIFT_TRY(images_.common_degree(*upper, *lower));
    return common == 0 ? Hint::coprime : common == images_.degree(*lower) ? Hint::divides : Hint::unknown;
  }

  Result<bool> separate_by_gcd(std::size_t atom, std::size_t divisor) {
    auto found = MODLIFT_TRY(gcd_with_cofactors(context_, poly(atom), poly(divisor), method_));
    if (found.gcd.is_constant()) return false;
    const std::size_t common = found.gcd == poly(divisor) ? divisor
                               : found.gcd == poly(atom)  ? atom
                                                          : MODLIFT_TRY(intern(std::move(found.gcd)));
    if (common != atom) MODLIFT_TRY(split_off(atom, common, std::move(found.a_cofactor)));
    if (common != divisor) MODLIFT_TRY(split_off(divisor, common, std::move(found.b_cofactor)));
    return true;
  }

  Context& context_;
  const PolyRing<Domain>& ring_;
  ShortNumbers<S> numbers_;
  Layout usual_layout_;
  std::size_t variables_;
  std::size_t sums_ = 0;
  std::size_t loans_ = 0;  // How often tasks have borrowed from it.
  MethodRef<Domain> method_;
  Buffer<Atom> atoms_;
  SmallBuffer<std::size_t, 32> slots_;  // A hash table of indices into `atoms_`, counted from 1.
  Buffer<Product> splits_;
  SmallBuffer<Exponent, 16> extremes_;
  AtomImages images_;
};

}  // namespace modlift::detail
