// Products of dense polynomials, modulo a few primes by transforms. The primes' product is more than twice a
// bound on every cell, so the result is exact.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <modlift/modarith/integers/residue_system.hpp>
#include <modlift/modarith/runtime/function_ref.hpp>
#include <modlift/poly/products/chunk_convolution.hpp>
#include <modlift/poly/terms/terms.hpp>
#include <optional>
#include <span>

namespace modlift::detail {

/// Two operands' lowest exponents, and how far those of their product reach above its lowest.
class ProductExtents {
 public:
  static Result<ProductExtents> of(Context& context, const Monomials& a, const Monomials& b) {
    const Layout& layout = a.layout;
    const std::size_t n = layout.variables;
    ProductExtents found;
    found.extents_ = MODLIFT_TRY(allocate<Exponent>(context, 3 * std::uint64_t{n}));
    found.lowest_ = MODLIFT_TRY(allocate<std::uint64_t>(context, 2 * std::uint64_t{layout.words}));
    Exponent* const least = found.extents_.data() + n;
    for (std::size_t k = 0; k < 2; ++k) {
      MODLIFT_TRY(find_extremes(context, k == 0 ? a : b, least, least + n));
      layout.pack(least, found.lowest_.data() + k * layout.words);
      for (std::size_t v = 0; v < n; ++v) found.extents_[v] += least[n + v] - least[v];
    }
    found.extents_.truncate(n);
    return found;
  }

  [[nodiscard]] std::span<const Exponent> extents() const noexcept { return extents_.span(); }
  [[nodiscard]] const std::uint64_t* lowest(std::size_t k) const noexcept {
    return &lowest_[k * lowest_.size() / 2];
  }

 private:
  Buffer<Exponent> extents_;
  Buffer<std::uint64_t> lowest_;
};

/// The bits of a residue that is taken between -p/2 and p/2.
inline std::uint64_t centred_bits(const Montgomery<>& ring) noexcept {
  return bit_length(ring.modulus() / 2 | 1);
}

class TransformProduct {
 public:
  TransformProduct(Context& context, const TransformPlan& plan, const Monomials& a, const Monomials& b,
                   const ProductExtents& extents) noexcept
      : context_(context),
        plan_(plan),
        system_(context.kernel, plan.primes),
        operands_{a, b},
        extents_(extents),
        space_(context),
        convolution_(context, plan, a.layout) {}

  Result<ProductOutline> lay_out() {
    // The scratch is a few times the result. Far past the limit on that, the sweep refuses sooner.
    constexpr std::uint64_t free_words = 1U << 24;
    MODLIFT_TRY(
        convolution_.lay_out(extents_.extents(), operands_, {extents_.lowest(0), extents_.lowest(1)}));
    const std::uint64_t words = convolution_.cells() * plan_.primes + convolution_.spectrum_words();
    if (words > free_words && words - free_words > context_.limits.expansion_bytes / 2) return out_of_memory;
    scratch_ =
        words + (operands_[0].size * std::uint64_t{plan_.digits[0]} +
                 operands_[1].size * std::uint64_t{plan_.digits[1]} + block_cells() + 8 * widest_vector) *
                    plan_.primes;
    return ProductOutline{convolution_.outputs().size(), convolution_.share()};
  }

  Status multiply(const IntegerArray& a, const IntegerArray& b, TermArrays<IntegerArray> product) {
    const MatrixView<Residue<>> cells = MODLIFT_TRY(take_cells());
    {
      const Workspace::Frame frame{space_};
      const auto x = MODLIFT_TRY(reduce(a, 0));
      MODLIFT_TRY(convolve(cells, x, &a == &b ? x : MODLIFT_TRY(reduce(b, 1))));
    }
    const std::size_t terms = count_terms(cells);
    MODLIFT_TRY(product.values.reserve(terms));
    // Most coefficients fill their limbs, or nearly so, unless the operands' are uneven.
    const std::uint64_t limbs = (a.bits() + b.bits() + 63) / 64;
    if (limbs > 1 && 2 * (a.size() + a.digit_words()) > a.size() * (a.bits() / 64) &&
        2 * (b.size() + b.digit_words()) > b.size() * (b.bits() / 64))
      MODLIFT_TRY(product.values.reserve_digit_words(terms * (limbs + 1) + 2 * limbs + 32, limbs));
    const std::size_t width = system_.width() + (plan_.stride() > 1 ? 1 : 0);
    const std::size_t total_width = width + plan_.digit_limbs * (plan_.stride() - 1);
    return read<IntegerArray>(cells, terms, product, block_cells() * width + total_width,
                              [&](MatrixView<const Residue<>> block, std::span<std::uint32_t> places,
                                  Limbs scratch, IntegerArray& values) -> Result<std::size_t> {
                                const MatrixView<Limb> rows{scratch.data(), block.columns, width};
                                system_.combine(rows, block);
                                std::size_t kept = 0;
                                for (std::size_t i = 0; i < places.size(); ++i) {
                                  const Limbs n = plan_.stride() == 1
                                                      ? rows.row(i)
                                                      : add_digits(rows, i, scratch.last(total_width));
                                  if (plan_.stride() != 1 && significant(n).empty()) continue;
                                  MODLIFT_TRY(values.push_complement(n));
                                  places[kept++] = places[i];
                                }
                                return kept;
                              });
  }

  using ResidueArray = ElementArray<Residue<>>;

  Status multiply(const Montgomery<>& ring, const ResidueArray& a, const ResidueArray& b,
                  TermArrays<ResidueArray> product) {
    const MatrixView<Residue<>> cells = MODLIFT_TRY(take_cells());
    const bool direct = TransformPlanner::is_direct(ring, plan_);
    if (direct) {
      MODLIFT_TRY(convolution_.run(context_, space_, known_field(context_, ring.modulus()), cells.row(0),
                                   a.span(), b.span()));
    } else {
      const Workspace::Frame frame{space_};
      const auto x = MODLIFT_TRY(reduce(ring, a.span()));
      MODLIFT_TRY(convolve(cells, x, &a == &b ? x : MODLIFT_TRY(reduce(ring, b.span()))));
    }
    const std::size_t terms = count_terms(cells);
    MODLIFT_TRY(product.values.reserve(terms));
    return read<ResidueArray>(cells, terms, product, 3 * block_cells(),
                              [&](MatrixView<const Residue<>> block, std::span<std::uint32_t> places,
                                  Limbs scratch, ResidueArray& values) -> Result<std::size_t> {
                                const MatrixView<Limb> rows{scratch.data(), block.columns, 3};
                                if (!direct) system_.combine(rows, block);
                                std::size_t kept = 0;
                                for (std::size_t i = 0; i < places.size(); ++i) {
                                  const Residue<> value =
                                      direct ? block.data[i] : residue_of_products(ring, rows.row(i));
                                  if (is_zero(value)) continue;
                                  MODLIFT_TRY(values.push_back(value));
                                  places[kept++] = places[i];
                                }
                                return kept;
                              });
  }

 private:
  /// Turns the cells of some places into coefficients, with the help of some limbs, and appends them. It
  /// moves the places of those that are not zero to the front, and returns their number.
  template <class List>
  using Take =
      FunctionRef<Result<std::size_t>(MatrixView<const Residue<>>, std::span<std::uint32_t>, Limbs, List&)>;
  static constexpr std::size_t most_places = 256;

  [[nodiscard]] std::size_t block_places() const noexcept {
    return std::max<std::size_t>(1, most_places / plan_.stride());
  }
  [[nodiscard]] std::size_t block_cells() const noexcept { return block_places() * plan_.stride(); }

  /// A row for each prime.
  Result<MatrixView<Residue<>>> take_matrix(Workspace& space, std::uint64_t columns) const {
    const Residues words = MODLIFT_TRY(space.take(saturating_product(columns + widest_vector, plan_.primes)));
    const auto count = static_cast<std::size_t>(columns);
    return MatrixView<Residue<>>{words.data(), plan_.primes, count, whole_vectors(count)};
  }

  /// All the scratch is one block. A heap keeps the pages of a large block for the next call, where it would
  /// return those of many small ones to the system.
  Result<MatrixView<Residue<>>> take_cells() {
    {
      const Workspace::Frame frame{space_};
      MODLIFT_TRY(space_.take(scratch_));
    }
    return take_matrix(space_, convolution_.cells());
  }

  /// A column for each digit of each term.
  Result<MatrixView<Residue<>>> reduce(const IntegerArray& values, std::size_t k) {
    const std::size_t digits = plan_.digits[k];
    const auto residues = MODLIFT_TRY(take_matrix(space_, std::uint64_t{operands_[k].size} * digits));
    MODLIFT_TRY(in_shares(context_, operands_[k].size,
                          std::uint64_t{residues.columns} * plan_.primes * (4 + plan_.digit_limbs),
                          [&](Context& local, std::size_t begin, std::size_t end) {
                            return reduce(local, residues, values, digits, begin, end);
                          }));
    return residues;
  }

  Status reduce(Context& context, MatrixView<Residue<>> residues, const IntegerArray& values,
                std::size_t digits, std::size_t begin, std::size_t end) const {
    std::array<IntegerRef, most_places> numbers;
    for (std::size_t first = begin; first < end; first += numbers.size()) {
      const std::size_t count = std::min(numbers.size(), end - first);
      const auto block = residues.slice(first * digits, count * digits);
      MODLIFT_TRY(context.spend(std::uint64_t{block.columns} * plan_.primes * 8));
      if (values.all_narrow()) {
        system_.reduce(block, values.narrow_values().subspan(first, count));
        continue;
      }
      for (std::size_t i = 0; i < count; ++i) numbers[i] = values.at(first + i);
      const std::size_t width =
          std::min<std::size_t>(plan_.digit_limbs, static_cast<std::size_t>((values.bits() + 63) / 64));
      system_.reduce(block, width, [&](std::size_t column) {
        const IntegerRef& n = numbers[digits == 1 ? column : column / digits];
        const ConstLimbs rest =
            n.limbs().subspan(digits == 1 ? 0 : std::min(n.size(), column % digits * width));
        return SignedLimbs{rest.first(std::min(rest.size(), width)), n.negative()};
      });
    }
    return {};
  }

  /// The stored words of residues, as integers between -p/2 and p/2.
  Result<MatrixView<Residue<>>> reduce(const Montgomery<>& ring, ConstResidues values) {
    const auto residues = MODLIFT_TRY(take_matrix(space_, values.size()));
    const std::uint64_t p = ring.modulus();
    MODLIFT_TRY(in_shares(context_, values.size(), 4 * std::uint64_t{values.size()} * plan_.primes,
                          [&](Context& local, std::size_t begin, std::size_t end) -> Status {
                            std::array<std::int64_t, most_places> centred;
                            for (std::size_t first = begin; first < end; first += centred.size()) {
                              const std::size_t count = std::min(centred.size(), end - first);
                              for (std::size_t i = 0; i < count; ++i) {
                                const std::uint64_t word = values[first + i].raw();
                                centred[i] = static_cast<std::int64_t>(word - (word > p / 2 ? p : 0));
                              }
                              system_.reduce(residues.slice(first, count), {centred.data(), count});
                              MODLIFT_TRY(local.spend(count * plan_.primes));
                            }
                            return {};
                          }));
    return residues;
  }

  /// From a sum of products of stored words, in three limbs of two's complement.
  static Residue<> residue_of_products(const Montgomery<>& ring, Limbs sum) noexcept {
    const bool negative = sum[2] >> 63 != 0;
    negate_limbs_if(negative, sum);
    return with_sign(ring, Residue<>::from_raw(constants_of(ring).reduce(TripleWord{sum[0], sum[1], sum[2]})),
                     negative);
  }

  Status convolve(MatrixView<Residue<>> cells, MatrixView<Residue<>> a, MatrixView<Residue<>> b) {
    // A thread that has a prime to itself needs spectra of its own, which repay their pages only if they are
    // few.
    constexpr std::uint64_t most_own_words = 1U << 19;
    const bool apart = convolution_.is_whole() || convolution_.spectrum_words() <= most_own_words;
    return parallel_rounds(context_, plan_.primes, apart ? convolution_.work() : 0,
                           [&](Context& local, std::size_t i) {
                             Workspace own{local};
                             return convolution_.run(local, &local == &context_ ? space_ : own,
                                                     system_.field(i), cells.row(i), a.row(i), b.row(i));
                           });
  }

  /// The sum of one coefficient's digits, each a row in two's complement, at their places.
  [[nodiscard]] Limbs add_digits(MatrixView<Limb> rows, std::size_t term, Limbs sum) const noexcept {
    const std::size_t step = plan_.digit_limbs;
    const std::size_t width = rows.columns;
    std::ranges::copy(rows.row(term * plan_.stride()), sum.begin());
    for (std::size_t j = 1; j < plan_.stride(); ++j) {
      const Limbs window = sum.subspan(j * step, width);
      const Limb sign = 0 - (window[width - step - 1] >> 63);
      for (std::size_t k = width - step; k < width; ++k) window[k] = sign;
      add_limbs(window, window, rows.row(term * plan_.stride() + j));
    }
    return sum;
  }

  /// About how many terms the product has, from its first prime.
  [[nodiscard]] std::size_t count_terms(MatrixView<const Residue<>> cells) const noexcept {
    const std::size_t stride = plan_.stride();
    std::size_t count = 0;
    static_cast<void>(in_shares(context_, cells.columns / stride, 2 * std::uint64_t{cells.columns / stride},
                                [&](Context& local, std::size_t begin, std::size_t end) {
                                  std::size_t found = 0;
                                  for (std::size_t i = begin; i < end; ++i)
                                    found += is_zero(cells.data[i * stride]) ? 0U : 1U;
                                  Branches::exclusively(local, [&] { count += found; });
                                  return Status{};
                                }));
    return count;
  }

  /// Goes down from the place `end` to `low`, and lists those with a cell that is not zero, until `found` is
  /// full.
  [[nodiscard]] std::size_t find_places(MatrixView<const Residue<>> cells,
                                        const ChunkConvolution::Output& output, std::uint32_t low,
                                        std::uint32_t& end, std::span<std::uint32_t> found) const noexcept {
    const std::size_t stride = plan_.stride();
    std::size_t count = 0;
    std::uint32_t place = end;
    while (place > low && count < found.size()) {
      const Residue<>* const first = cells.data + output.offset + (--place - output.low) * stride;
      std::uint64_t any = first->raw();
      for (std::size_t row = 1; row < cells.rows; ++row) any |= first[row * cells.stride].raw();
      for (std::size_t j = 1; j < stride && any == 0; ++j) {
        for (std::size_t row = 0; row < cells.rows; ++row) any |= first[row * cells.stride + j].raw();
      }
      found[count] = place;
      count += any != 0 ? 1U : 0U;
    }
    end = place;
    return count;
  }

  /// Appends about so many `terms`. `take` needs `limbs` of scratch.
  template <class List>
  Status read(MatrixView<const Residue<>> cells, std::size_t terms, TermArrays<List> product,
              std::size_t limbs, Take<List> take) {
    MODLIFT_TRY(product.words.reserve(std::uint64_t{terms} * operands_[0].layout.words));
    const std::uint64_t work = (cells.columns + 12 * std::uint64_t{terms} * plan_.stride()) * plan_.primes;
    const auto read_part = [&](Context& local, TermArrays<List> part, std::size_t first, std::size_t last) {
      Workspace own{local};
      return read_places(local, &local == &context_ ? space_ : own, cells, {first, last}, part, limbs, take);
    };
    return append_in_parts(context_, product, cells.columns / plan_.stride(), work, read_part, true);
  }

  /// Hands the cells to `take` in blocks, and appends the monomials that it keeps. `wanted` counts through
  /// the places of all the chunks, from the highest down.
  template <class List>
  Status read_places(Context& context, Workspace& space, MatrixView<const Residue<>> cells,
                     std::array<std::size_t, 2> wanted, TermArrays<List> part, std::size_t limbs,
                     Take<List> take) const {
    const std::size_t stride = plan_.stride();
    const std::size_t width = operands_[0].layout.words;
    auto scratch = MODLIFT_TRY(allocate<Limb>(context, std::uint64_t{limbs} + width));
    std::uint64_t* const base = &scratch[limbs];
    const auto block = MODLIFT_TRY(take_matrix(space, block_cells()));
    std::array<std::uint32_t, most_places> places;
    const auto outputs = convolution_.outputs();
    const std::size_t skipped =
        first_where(1, outputs.size(),
                    [&](std::size_t i) { return outputs[i].offset > wanted[0] * stride; }) -
        1;
    for (const ChunkConvolution::Output& output : outputs.subspan(skipped)) {
      const std::size_t before = output.offset / stride;
      if (before >= wanted[1]) break;
      for (std::size_t k = 0; k < width; ++k) base[k] = extents_.lowest(0)[k] + extents_.lowest(1)[k];
      convolution_.outer().multiply(base, output.outer);
      const auto low = static_cast<std::uint32_t>(
          output.end - std::min<std::size_t>(wanted[1] - before, output.end - output.low));
      for (auto end = static_cast<std::uint32_t>(output.end - (std::max(wanted[0], before) - before));
           end > low;) {
        const std::size_t count = find_places(cells, output, low, end, {places.data(), block_places()});
        for (std::size_t row = 0; row < block.rows; ++row) {
          const Residue<>* const from = cells.data + row * cells.stride + output.offset;
          Residue<>* const to = block.data + row * block.stride;
          for (std::size_t i = 0; stride == 1 && i < count; ++i) to[i] = from[places[i] - output.low];
          for (std::size_t i = 0; stride != 1 && i < count; ++i)
            std::copy_n(from + (places[i] - output.low) * stride, stride, to + i * stride);
        }
        const std::size_t kept = MODLIFT_TRY(take(block.slice(0, count * stride), {places.data(), count},
                                                  scratch.span(0, limbs), part.values));
        convolution_.inner().write(MODLIFT_TRY(extend(part.words, kept * width)), base,
                                   {places.data(), kept});
        if (part.are_too_large(context)) return expansion_too_large;
        MODLIFT_TRY(context.spend(std::uint64_t{block_cells()} * plan_.primes * 16));
      }
    }
    return {};
  }

  Context& context_;
  TransformPlan plan_;
  ResidueSystem system_;
  std::array<Monomials, 2> operands_;
  const ProductExtents& extents_;
  Workspace space_;
  ChunkConvolution convolution_;
  std::uint64_t scratch_ = 0;
};

}  // namespace modlift::detail
