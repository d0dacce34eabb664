// The Chinese remainder theorem for many values and many primes at once.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <modlift/modarith/integers/crt.hpp>
#include <modlift/modarith/integers/prime_tree.hpp>
#include <modlift/modarith/kernels/matrix_view.hpp>
#include <modlift/modarith/primes/prime_field.hpp>
#include <modlift/modarith/runtime/parallel.hpp>
#include <span>

namespace modlift::detail {

/// Each column of `residues` is an integer below M/4 in magnitude, modulo the primes whose product is M. This
/// gives those integers in `target`. With y_i the residue over M/p_i, each is the sum of y_i M/p_i less a
/// multiple of M, which is the whole number nearest to the sum of y_i/p_i.
inline Result<Buffer<Residue<>>> combine_in_field(Context& context, const PrimeField& target,
                                                  std::span<const std::uint64_t> primes,
                                                  MatrixView<const Residue<>> residues) {
  const auto product_but = [&](const PrimeField& field, std::size_t left_out) {
    Residue<> product = field.one();
    for (std::size_t i = 0; i < primes.size(); ++i) {
      if (i != left_out) product = field.mul(product, field.from(primes[i]));
    }
    return product;
  };
  auto sums = MODLIFT_TRY(allocate<Residue<>>(context, residues.columns));
  auto multiples = MODLIFT_TRY(allocate<double>(context, residues.columns));
  for (std::size_t i = 0; i < primes.size(); ++i) {
    MODLIFT_TRY(context.spend(8 * (std::uint64_t{primes.size()} + residues.columns)));
    const PrimeField field = known_field(context, primes[i]);
    const Residue<> inverse = *field.inverse(product_but(field, i));
    const Residue<> cofactor = product_but(target, i);
    for (std::size_t j = 0; j < residues.columns; ++j) {
      const std::uint64_t y = field.value(field.mul(residues.row(i)[j], inverse));
      sums[j] = target.add(sums[j], target.mul(target.from(y), cofactor));
      multiples[j] += static_cast<double>(y) / static_cast<double>(primes[i]);
    }
  }
  const Residue<> whole = product_but(target, primes.size());
  for (std::size_t j = 0; j < residues.columns; ++j) {
    const auto nearest = (static_cast<std::uint64_t>(2 * multiples[j]) + 1) / 2;
    sums[j] = target.sub(sums[j], target.mul(target.from(nearest), whole));
  }
  return sums;
}

/// `chinese_remainder_by_tree` from zeros, on two threads. Each finds the multiple of the other's primes that
/// has the residues of its own, and the values are the sums of those.
template <MultiLimb Int>
Status fold_halves(Context& context, std::span<Int> values, Int& modulus, std::span<const PrimeField> fields,
                   MatrixView<const Residue<>> residues) {
  const std::size_t middle = fields.size() / 2;
  const std::array halves{fields.first(middle), fields.subspan(middle)};
  auto others = MODLIFT_TRY(allocate<Int>(context, values.size()));
  std::array<Int, 2> moduli;
  MODLIFT_TRY(parallel(context, 2, least_parallel_work, [&](Context& local, std::size_t half) -> Status {
    MODLIFT_TRY(on_limbs(local, [&](LimbArithmetic& arithmetic) -> Status {
      const ConstLimbs product = MODLIFT_TRY(PrimeTree::create(arithmetic, halves[1 - half])).modulus();
      MODLIFT_TRY(admit_bits<Int>(local, limb_bits(product)));
      moduli[half] = make_integer<Int>(product);
      return {};
    }));
    return chinese_remainder_by_tree(
        local, half == 0 ? values : others.span(), moduli[half], halves[half],
        {residues.row(half * middle).data(), halves[half].size(), residues.columns, residues.stride});
  }));
  modulus = std::move(moduli[0]);
  for (std::size_t j = 0; j < values.size(); ++j) {
    values[j] += others[j];
    if (values[j] >= modulus) values[j] -= modulus;
  }
  return {};
}

/// `chinese_remainder` for each field and its row of `residues`. Needs: zeros, and a modulus of 1.
template <MultiLimb Int>
Status fold_primes(Context& context, std::span<Int> values, Int& modulus, std::span<const PrimeField> fields,
                   MatrixView<const Residue<>> residues) {
  if constexpr (CanBeLong<Int>) {
    constexpr std::size_t least_for_tree = 80;      // Measured with integer_bench.
    constexpr std::size_t least_for_halves = 1024;  // A tree of so many takes a millisecond.
    if (fields.size() >= least_for_halves && context.workers() > 1)
      return fold_halves(context, values, modulus, fields, residues);
    if (fields.size() >= least_for_tree)
      return chinese_remainder_by_tree(context, values, modulus, fields, residues);
  }
  for (std::size_t i = 0; i < fields.size(); ++i)
    MODLIFT_TRY(chinese_remainder(context, values, modulus, fields[i], residues.row(i)));
  return {};
}

}  // namespace modlift::detail
