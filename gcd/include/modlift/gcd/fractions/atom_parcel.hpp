// Work on products of atoms, by tasks.
//
// A table changes at nearly every step, so each task has its own. It borrows the atoms that it needs from the
// caller's, which stays as it is meanwhile, and sends its results back in a parcel.
#pragma once

#include <cstddef>
#include <cstdint>
#include <modlift/gcd/fractions/atom_table.hpp>
#include <modlift/modarith/runtime/parallel.hpp>
#include <modlift/modarith/runtime/task_context.hpp>
#include <span>
#include <utility>

namespace modlift::detail {

template <class Domain>
class AtomParcel {
 public:
  using S = ScalarsOf<Domain>;
  using Product = AtomProduct<S>;
  /// Is given a context for its table, its number and its parcel.
  using Errand = FunctionRef<Status(Context&, std::size_t, AtomParcel&)>;

  /// Runs `count` errands, and returns all that they packed, in order, over the atoms of `table`.
  static Result<Buffer<Product>> send(AtomTable<Domain>& table, std::size_t count, Errand errand) {
    Context& context = table.context();
    auto parcels = MODLIFT_TRY(allocate<AtomParcel>(context, count));
    MODLIFT_TRY(parallel_seeded(context, count, least_parallel_work, [&](Context& local, std::size_t i) {
      TaskContext own{local};
      AtomParcel parcel{local};
      const Status status = errand(own.get(), i, parcel);
      parcels[i] = std::move(parcel);
      return status;
    }));
    ++table.loans_;
    Buffer<Product> products{context};
    for (AtomParcel& parcel : parcels) MODLIFT_TRY(parcel.unpack(table, products));
    return products;
  }

  /// Frees the atoms in the numerator of a product that was lent and is now used up, unless they are shared
  /// or came back.
  static void retire(AtomTable<Domain>& table, const Product& lent) noexcept {
    for (const auto& [atom, exponent] : lent.powers) {
      if (exponent > 0 && !table.is_variable(atom) && table.at(atom).returned != table.loans_)
        table.drop(atom);
    }
  }

  AtomParcel() noexcept = default;

  /// Takes a product of the task's table, which is then fit only for more of this.
  Status pack(AtomTable<Domain>& table, Product product) {
    MODLIFT_TRY(table.update(product));
    for (AtomPower power : product.powers) {
      if (!table.is_variable(power.atom)) {
        Atom& atom = table.at(power.atom);
        if (atom.origin == AtomTable<Domain>::none) {
          atom.origin = first_new + atoms_.size();
          MODLIFT_TRY(atoms_.push_back(atom.like(MODLIFT_TRY(clone(*context_, atom.poly)))));
        }
        power.atom = atom.origin;
      }
      MODLIFT_TRY(powers_.push_back(power));
    }
    auto coefficient =
        MODLIFT_TRY(ShortNumbers<S>{*context_, table.numbers().ring()}.copy(product.coefficient));
    return terms_.push_back({std::move(coefficient), product.powers.size()});
  }

 private:
  using Atom = typename AtomTable<Domain>::Atom;

  struct Term {
    ShortRatio<S> coefficient;
    std::size_t powers;
  };

  /// Atoms that the task made are numbered from here on.
  static constexpr std::size_t first_new = SIZE_MAX / 2;

  explicit AtomParcel(Context& context) noexcept
      : context_(&context), atoms_(context), terms_(context), powers_(context) {}

  Status unpack(AtomTable<Domain>& table, Buffer<Product>& products) {
    auto numbers = MODLIFT_TRY(allocate<std::size_t>(table.context(), atoms_.size()));
    for (std::size_t i = 0; i < atoms_.size(); ++i)
      numbers[i] = MODLIFT_TRY(table.intern(std::move(atoms_[i])));
    for (AtomPower& power : powers_) {
      if (power.atom >= first_new) power.atom = numbers[power.atom - first_new];
      if (!table.is_variable(power.atom) &&
          std::exchange(table.at(power.atom).returned, table.loans_) == table.loans_)
        table.share(power.atom);
    }
    MODLIFT_TRY(products.reserve_more(terms_.size()));
    std::size_t first = 0;
    for (Term& term : terms_) {
      MODLIFT_TRY(table.context().spend(64 + 16 * std::uint64_t{term.powers}));
      auto powers = MODLIFT_TRY(
          copy_of(table.context(), powers_.span(std::exchange(first, first + term.powers), term.powers)));
      products.push_reserved({std::move(term.coefficient), std::move(powers)});
    }
    return {};
  }

  Context* context_ = nullptr;  // While the task runs.
  Buffer<Atom> atoms_;
  Buffer<Term> terms_;
  AtomPowers powers_;
};

}  // namespace modlift::detail
