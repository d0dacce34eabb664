// A product modulo one prime, chunk by chunk: each is transformed once, and pairs of chunks meet point by
// point.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <modlift/poly/dense/word_arithmetic.hpp>
#include <modlift/poly/products/transform_plan.hpp>
#include <modlift/poly/terms/monomial_box.hpp>
#include <modlift/poly/terms/radix_sort.hpp>
#include <span>

namespace modlift::detail {

/// It knows where the terms lie, and so serves each prime in turn. A place is the index of an inner monomial,
/// and has a cell for each digit.
class ChunkConvolution {
 public:
  /// The places of one chunk of the product that any pair reaches, and where their cells start.
  struct Output {
    std::uint64_t outer;
    std::uint32_t low;
    std::uint32_t end;
    std::size_t offset;
    std::size_t first_pair;
    std::size_t size = 0;  ///< Of its transform.
  };

  ChunkConvolution(Context& context, Workspace& space, const TransformPlan& plan,
                   const Layout& layout) noexcept
      : context_(context),
        plan_(plan),
        size_(static_cast<std::size_t>(Convolver::size_for(plan.cells))),
        outer_(context, layout),
        inner_(context, layout),
        sides_{Side{context}, Side{context}},
        pairs_(context),
        outputs_(context),
        space_(space) {}

  /// `lowest` has each operand's lowest exponents, as a monomial.
  Status lay_out(std::span<const Exponent> extents, const std::array<Monomials, 2>& operands,
                 const std::array<const std::uint64_t*, 2>& lowest) {
    MODLIFT_TRY(outer_.cover(0, extents.first(plan_.first_inner)));
    MODLIFT_TRY(inner_.cover(plan_.first_inner, extents.subspan(plan_.first_inner)));
    for (std::size_t k = 0; k < 2; ++k) MODLIFT_TRY(place(sides_[k], operands[k], lowest[k]));
    return pair_up();
  }

  [[nodiscard]] const MonomialBox& outer() const noexcept { return outer_; }
  [[nodiscard]] const MonomialBox& inner() const noexcept { return inner_; }
  /// The highest first.
  [[nodiscard]] std::span<const Output> outputs() const noexcept { return outputs_.span(); }
  [[nodiscard]] std::uint64_t cells() const noexcept { return cells_; }
  /// The mean share of the full transform that a pair takes.
  [[nodiscard]] double share() const noexcept {
    return static_cast<double>(points_) / static_cast<double>(pairs_.size()) / static_cast<double>(size_);
  }
  [[nodiscard]] std::uint64_t spectrum_words() const noexcept {
    if (pairs_.size() == 1) return cells_ + plan_.stride() + 2 * widest_vector;
    return (std::uint64_t{sides_[0].chunks.size()} + sides_[1].chunks.size() +
            std::min(batch, outputs_.size())) *
           row_words();
  }

  /// The cells of the product, from each term's digits. A square has the same array twice.
  Status run(const Montgomery<>& ring, Residues out, ConstResidues a, ConstResidues b) {
    const Workspace::Frame frame{space_};
    if (pairs_.size() == 1) return run_whole(ring, out, a, b);
    const Ntt ntt = MODLIFT_TRY(Ntt::create(context_, ring, size_));
    const Residues sums =
        MODLIFT_TRY(space_.take(std::uint64_t{std::min(batch, outputs_.size())} * row_words()));
    const ConstResidues x = MODLIFT_TRY(transform(ntt, 0, a, sums));
    const bool squares = a.data() == b.data();
    const ConstResidues y = squares ? x : MODLIFT_TRY(transform(ntt, 1, b, sums));
    for (std::size_t first = 0; first < outputs_.size(); first += batch) {
      const std::span<const Output> outputs = outputs_.span(first, std::min(batch, outputs_.size() - first));
      // Neighbours share most of their operands, so a slice of those stays in the cache for all of them.
      const std::size_t longest = std::ranges::max(outputs, {}, &Output::size).size;
      for (std::size_t at = 0; at < longest; at += slice_) {
        for (std::size_t k = 0; k < outputs.size(); ++k) {
          if (at >= outputs[k].size) continue;
          const std::span<const RowPair> pairs = pairs_of(first + k);
          sum_row_products(ring, sums.subspan(k * row_words() + at, std::min(slice_, outputs[k].size)),
                           &x[at * sides_[0].chunks.size()], &y[at * sides_[1].chunks.size()], slice_, pairs);
          MODLIFT_TRY(context_.spend(pairs.size() * slice_));
        }
      }
      for (std::size_t k = 0; k < outputs.size(); ++k) {
        const Output& output = outputs[k];
        ntt.inverse(out.subspan(output.offset, (output.end - output.low) * plan_.stride()),
                    sums.subspan(k * row_words(), output.size), output.low * plan_.stride());
        MODLIFT_TRY(context_.spend(transform_work(output.size)));
      }
    }
    return {};
  }

 private:
  static constexpr std::size_t batch = 32;

  struct Chunk {
    std::uint64_t outer;
    std::size_t begin;
    std::size_t end;
    std::size_t size = 0;  ///< Of the longest transform that it takes part in.
  };
  struct Side {
    explicit Side(Context& context) noexcept : places(context), chunks(context) {}
    Buffer<std::uint32_t> places;
    Buffer<Chunk> chunks;
  };

  /// Rows that were a power of two apart would compete for the same sets of the cache.
  [[nodiscard]] std::size_t row_words() const noexcept { return size_ + widest_vector; }
  static std::uint64_t transform_work(std::size_t size) noexcept {
    return std::uint64_t{size} * bit_length(size);
  }

  [[nodiscard]] std::span<const RowPair> pairs_of(std::size_t k) const noexcept {
    const std::size_t end = k + 1 < outputs_.size() ? outputs_[k + 1].first_pair : pairs_.size();
    return pairs_.span(outputs_[k].first_pair, end - outputs_[k].first_pair);
  }

  Status place(Side& side, const Monomials& monomials, const std::uint64_t* lowest) {
    MODLIFT_TRY(side.places.resize(monomials.size));
    inner_.find_indices(side.places.span(), monomials.words,
                        static_cast<std::uint32_t>(inner_.index(lowest)));
    const std::uint64_t outer_base = outer_.index(lowest);
    for (std::size_t begin = 0; begin < monomials.size;) {
      const std::uint64_t outer = outer_.index(monomials[begin]);
      const std::size_t end = first_where(begin, monomials.size,
                                          [&](std::size_t i) { return outer_.index(monomials[i]) != outer; });
      MODLIFT_TRY(side.chunks.push_back({outer - outer_base, begin, end}));
      begin = end;
    }
    return context_.spend(8 * std::uint64_t{monomials.size});
  }

  /// Lists the pairs of chunks by the chunk of the product that they go to.
  Status pair_up() {
    Side& left = sides_[0];
    Side& right = sides_[1];
    const auto width = static_cast<std::uint32_t>(right.chunks.size());
    const std::size_t count = left.chunks.size() * width;
    Buffer<Keyed> order{context_};
    MODLIFT_TRY(order.reserve(2 * std::uint64_t{count}));
    for (const Chunk& x : left.chunks) {
      for (const Chunk& y : right.chunks)
        order.push_reserved({x.outer + y.outer, static_cast<std::uint32_t>(order.size())});
    }
    sort_descending(order.span(), order.end());
    MODLIFT_TRY(context_.spend(16 * std::uint64_t{count}));
    MODLIFT_TRY(pairs_.reserve(count));
    for (std::size_t i = 0; i < count;) {
      Output output{order[i].key, UINT32_MAX, 0, static_cast<std::size_t>(cells_), i};
      for (; i < count && order[i].key == output.outer; ++i) {
        const RowPair pair{order[i].index / width, order[i].index % width};
        const Chunk& x = left.chunks[pair.x];
        const Chunk& y = right.chunks[pair.y];
        output.low = std::min(output.low, left.places[x.end - 1] + right.places[y.end - 1]);
        output.end = std::max(output.end, left.places[x.begin] + right.places[y.begin] + 1);
        pairs_.push_reserved(pair);
      }
      // A spectrum starts with that of each smaller size, so a short chunk of the product takes few points.
      output.size = static_cast<std::size_t>(Convolver::size_for(std::uint64_t{output.end} * plan_.stride()));
      for (const RowPair pair : pairs_.span().subspan(output.first_pair)) {
        left.chunks[pair.x].size = std::max(left.chunks[pair.x].size, output.size);
        right.chunks[pair.y].size = std::max(right.chunks[pair.y].size, output.size);
      }
      points_ += std::uint64_t{output.size} * (i - output.first_pair);
      cells_ += std::uint64_t{output.end - output.low} * plan_.stride();
      MODLIFT_TRY(outputs_.push_back(output));
    }
    // Few pairs go to each chunk only where there are few chunks, and then a longer slice repays the call.
    constexpr std::size_t slice_words = 1U << 12;
    slice_ = std::min(
        size_, std::max(Ntt::least_size, std::bit_floor(slice_words * outputs_.size() / count / 2 + 1)));
    return context_.spend(16 * std::uint64_t{count});
  }

  /// Writes a chunk's digits into `cells`, from its place `low` on, and returns as many as it reaches.
  [[nodiscard]] Residues scatter(Residues cells, std::size_t k, const Chunk& chunk, ConstResidues values,
                                 std::uint32_t low) const noexcept {
    const std::uint32_t* const places = sides_[k].places.data();
    const std::size_t digits = plan_.digits[k];
    const std::size_t stride = plan_.stride();
    cells = cells.first((places[chunk.begin] - low) * stride + digits);
    std::ranges::fill(cells, Residue<>{});
    for (std::size_t i = chunk.begin; i < chunk.end; ++i) {
      Residue<>* const to = &cells[(places[i] - low) * stride];
      *to = values[i * digits];
      if (digits > 1) std::copy_n(&values[i * digits + 1], digits - 1, to + 1);
    }
    return cells;
  }

  /// The spectra of one side: the first slice of each chunk's, then the second of each, and so on.
  Result<ConstResidues> transform(const Ntt& ntt, std::size_t k, ConstResidues values, Residues scratch) {
    const Buffer<Chunk>& chunks = sides_[k].chunks;
    const Residues spectra = MODLIFT_TRY(space_.take(std::uint64_t{chunks.size()} * size_));
    for (std::size_t i = 0; i < chunks.size(); ++i) {
      const Residues row = scratch.first(chunks[i].size);
      ntt.forward(row, scatter(row, k, chunks[i], values, 0));
      for (std::size_t at = 0; at < row.size(); at += slice_)
        std::copy_n(&row[at], std::min(slice_, row.size()), &spectra[at * chunks.size() + i * slice_]);
      MODLIFT_TRY(context_.spend(transform_work(row.size())));
    }
    return spectra;
  }

  /// One chunk on each side is a product in one variable, which has finer methods.
  Status run_whole(const Montgomery<>& ring, Residues out, ConstResidues a, ConstResidues b) {
    std::array<ConstResidues, 2> dense;
    for (std::size_t k = 0; k < (a.data() == b.data() ? 1U : 2U); ++k) {
      const Buffer<std::uint32_t>& places = sides_[k].places;
      const Residues cells =
          MODLIFT_TRY(space_.take((std::uint64_t{places[0]} - places.back() + 1) * plan_.stride()));
      dense[1] = dense[k] = scatter(cells, k, sides_[k].chunks[0], k == 0 ? a : b, places.back());
    }
    return DenseArithmetic{context_, ring}.multiply(out, dense[0], dense[1]);
  }

  Context& context_;
  TransformPlan plan_;
  std::size_t size_;
  MonomialBox outer_;
  MonomialBox inner_;
  std::array<Side, 2> sides_;
  Buffer<RowPair> pairs_;
  Buffer<Output> outputs_;
  std::uint64_t cells_ = 0;
  std::uint64_t points_ = 0;  // Of all pairs.
  std::size_t slice_ = 0;
  Workspace& space_;
};

}  // namespace modlift::detail
