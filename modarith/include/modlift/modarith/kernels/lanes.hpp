// What the kernels ask of an instruction set. They are written once, in body.inc, as templates over a class
// of lanes. Each instruction set defines MODLIFT_TARGET as its target attribute, and includes body.inc in its
// own namespace. A class of lanes is constructed from the ring, and has:
//
//   width, Vector       residues side by side, in a working form whose zero has all bits clear
//   load, store         from and to residues, with a count for a partial vector; broadcast repeats one
//   get, put, get_one   the same for scratch memory in the working form; `converts` says whether it differs
//   load_halves         the low and the high 32 bits of any words, after some bits are flipped
//   add, sub, mul       the ring's operations
//   Factor, prepare     a multiplier that is used again; its other operand may be any word below 2^50
//   Sum, sums           unreduced products, and how many such sums fit in the registers
//   accumulate, merge   add a product, or another Sum
//   fold                from `width` Sums, the one whose lane i is the total of Sum i
//   reduce              finishes a Sum of a given number of products
//   opposite, join      -a and a + b, fit only to be multiplied; `joins` says whether `join` beats a product
//   cross               a sum of up to three products, times a unit that depends on the modulus alone
//   nonzero, transpose  a bit for each lane that is not zero; the transpose of `width` vectors
//
// Where `looks_up` holds, `look_up` takes each lane from a table in registers, by a field of a word.
//
// Lanes for a modulus below 2^50 also serve the transform, with:
//
//   Twiddle, pack       a root of unity as a multiplier, and as the word in a table that `unpack` reads
//   split, unite        (x + wy, x - wy) and (x + y, (x - y) w), both only partly reduced
//   settle, reversed    the full reduction after `split`; the lanes in the other order
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <modlift/modarith/kernels/matrix_view.hpp>
#include <modlift/modarith/kernels/word_array.hpp>
#include <modlift/modarith/words/montgomery.hpp>
#include <span>
#include <type_traits>
#include <utility>

/// A kernel, and a step that is compiled into the kernels that call it.
#define MODLIFT_KERNEL MODLIFT_TARGET __attribute__((noinline, flatten))
#define MODLIFT_LANE MODLIFT_TARGET __attribute__((always_inline))

namespace modlift::detail {

/// A multiple of every kernel's width.
inline constexpr std::size_t widest_vector = 8;
/// Every kind of Sum holds this many products.
inline constexpr std::size_t sum_capacity = 512;

/// A table in registers is indexed by up to this many bits.
inline constexpr unsigned register_table_bits = 6;

[[nodiscard]] constexpr std::size_t whole_vectors(std::size_t count) noexcept {
  return (count + widest_vector - 1) / widest_vector * widest_vector;
}

/// A row of one matrix, and a row of another.
struct RowPair {
  std::uint32_t x;
  std::uint32_t y;
};

/// A remainder in Euclid's algorithm and, if they are wanted, its two cofactors. Each array has zeros below
/// its start, and above its end for a vector more than the longest that it or its partner gets.
struct EuclidRow {
  Residue<>* remainder = nullptr;
  std::size_t size = 0;
  std::array<Residue<>*, 2> cofactors{};
  std::size_t cofactor_size = 0;
};

/// A triangular matrix that starts with 1, and whose other entries are stored as zeros. An upper one takes no
/// input to a later output, and has 1 all along its diagonal.
struct Triangle {
  const Residue<>* entries = nullptr;
  std::size_t input_stride = 0;
  std::size_t output_stride = 0;
  bool is_upper = false;
};

/// How many columns `transform_rows` takes at a time, at most.
inline constexpr std::size_t triangle_strip = 4 * widest_vector;

}  // namespace modlift::detail
