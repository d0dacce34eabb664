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
#include <optional>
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

  ChunkConvolution(Context& context, const TransformPlan& plan, const Layout& layout) noexcept
      : context_(context),
        plan_(plan),
        size_(static_cast<std::size_t>(Convolver::size_for(plan.cells))),
        outer_(context, layout),
        inner_(context, layout),
        sides_{Side{context}, Side{context}},
        pairs_(context),
        outputs_(context) {}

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
  /// Whether each operand is one chunk.
  [[nodiscard]] bool is_whole() const noexcept { return pairs_.size() == 1; }
  [[nodiscard]] std::uint64_t spectrum_words() const noexcept {
    if (is_whole()) return cells_ + plan_.stride() + 2 * widest_vector;
    return (std::uint64_t{sides_[0].chunks.size()} + sides_[1].chunks.size() +
            std::min(most_in_batch, outputs_.size())) *
           row_words();
  }
  /// Of one `run`.
  [[nodiscard]] std::uint64_t work() const noexcept {
    return points_ / 4 + cells_ * bit_length(size_) * (is_whole() ? 3 : 1) / 2;
  }

  /// The cells of the product, from each term's digits. A square has the same array twice. Several threads
  /// may each run a prime.
  Status run(Context& context, Workspace& space, const Montgomery<>& ring, Residues out, ConstResidues a,
             ConstResidues b) const {
    const Workspace::Frame frame{space};
    if (is_whole()) return run_whole(context, space, ring, out, a, b);
    const Ntt ntt = MODLIFT_TRY(Ntt::create(context, ring, size_));
    // A few long chunks are taken one by one, each by all the workers.
    constexpr std::size_t batches_per_worker = 8;
    std::size_t workers = workers_for(context, work());
    if (outputs_.size() < batches_per_worker * workers && SpreadNtt::spreads(context, size_)) workers = 1;
    const std::size_t batch =
        std::clamp<std::size_t>(outputs_.size() / (workers == 1 ? 1 : batches_per_worker * workers), 1,
                                most_in_batch / std::min<std::size_t>(workers, 2));
    const Residues scratch = MODLIFT_TRY(space.take(std::uint64_t{workers} * batch * row_words()));
    const Crew crew{context, {scratch.data(), workers, batch * row_words()}};
    const ConstResidues x = MODLIFT_TRY(transform(crew, space, ntt, 0, a));
    const ConstResidues y = a.data() == b.data() ? x : MODLIFT_TRY(transform(crew, space, ntt, 1, b));
    return crew.each((outputs_.size() - 1) / batch + 1, [&](Context& local, Residues sums, std::size_t i) {
      return make_outputs({local, ntt}, out, x, y, sums, i * batch,
                          std::min(batch, outputs_.size() - i * batch));
    });
  }

 private:
  static constexpr std::size_t most_in_batch = 32;

  /// Workers that have a row of scratch each.
  struct Crew {
    Context& context;
    MatrixView<Residue<>> scratch;

    /// Calls `step(context, scratch, i)` for each i below `count`.
    Status each(std::size_t count, FunctionRef<Status(Context&, Residues, std::size_t)> step) const {
      Tickets tickets{count};
      return parallel(context, scratch.rows, least_parallel_work, [&](Context& local, std::size_t worker) {
        Status status;
        for (std::optional<std::size_t> i; status && (i = tickets.take(local));)
          status = step(local, scratch.row(worker), *i);
        if (!status) tickets.withdraw(local);
        return status;
      });
    }
  };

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
  [[nodiscard]] Residues scatter(Context& context, Residues cells, std::size_t k, const Chunk& chunk,
                                 ConstResidues values, std::uint32_t low) const noexcept {
    const std::uint32_t* const places = sides_[k].places.data();
    const std::size_t digits = plan_.digits[k];
    const std::size_t stride = plan_.stride();
    cells = cells.first((places[chunk.begin] - low) * stride + digits);
    spread_pass(context, cells.size(), [&](std::size_t begin, std::size_t end) {
      std::fill_n(&cells[begin], end - begin, Residue<>{});
    });
    spread_pass(context, chunk.end - chunk.begin, [&](std::size_t begin, std::size_t end) {
      for (std::size_t i = chunk.begin + begin; i < chunk.begin + end; ++i) {
        Residue<>* const to = &cells[(places[i] - low) * stride];
        *to = values[i * digits];
        if (digits > 1) std::copy_n(&values[i * digits + 1], digits - 1, to + 1);
      }
    });
    return cells;
  }

  /// The spectra of one side: the first slice of each chunk's, then the second of each, and so on.
  Result<ConstResidues> transform(const Crew& crew, Workspace& space, const Ntt& ntt, std::size_t k,
                                  ConstResidues values) const {
    const Buffer<Chunk>& chunks = sides_[k].chunks;
    const Residues spectra = MODLIFT_TRY(space.take(std::uint64_t{chunks.size()} * size_));
    const std::size_t groups = crew.scratch.rows == 1 ? 1 : std::min(chunks.size(), 8 * crew.scratch.rows);
    MODLIFT_TRY(crew.each(groups, [&](Context& local, Residues scratch, std::size_t group) -> Status {
      for (std::size_t i = share_start(chunks.size(), groups, group),
                       end = share_start(chunks.size(), groups, group + 1);
           i < end; ++i) {
        const Residues row = scratch.first(chunks[i].size);
        SpreadNtt{local, ntt}.forward(row, scatter(local, row, k, chunks[i], values, 0));
        MODLIFT_TRY(in_shares(
            local, row.size(), 4 * std::uint64_t{row.size()},
            [&](Context& copier, std::size_t from, std::size_t to) {
              for (std::size_t at = from; at < to; at += slice_)
                std::copy_n(&row[at], std::min(slice_, row.size()),
                            &spectra[at * chunks.size() + i * slice_]);
              return copier.spend(SpreadNtt::work(to - from));
            },
            slice_));
      }
      return {};
    }));
    return spectra;
  }

  /// The cells of `count` chunks of the product, from the spectra `x` and `y`.
  Status make_outputs(const SpreadNtt& transforms, Residues out, ConstResidues x, ConstResidues y,
                      Residues sums, std::size_t first, std::size_t count) const {
    const std::span<const Output> outputs = outputs_.span(first, count);
    // Neighbours share most of their operands, so a slice of those stays in the cache for all of them.
    const auto add_slices = [&](Context& local, std::size_t begin, std::size_t end) -> Status {
      for (std::size_t at = begin; at < end; at += slice_) {
        for (std::size_t k = 0; k < count; ++k) {
          if (at >= outputs[k].size) continue;
          const std::span<const RowPair> pairs = pairs_of(first + k);
          sum_row_products(transforms.ntt.ring(),
                           sums.subspan(k * row_words() + at, std::min(slice_, outputs[k].size)),
                           &x[at * sides_[0].chunks.size()], &y[at * sides_[1].chunks.size()], slice_, pairs);
          MODLIFT_TRY(local.spend(pairs.size() * slice_));
        }
      }
      return {};
    };
    const std::size_t longest = std::ranges::max(outputs, {}, &Output::size).size;
    MODLIFT_TRY(in_shares(transforms.context, longest, 4 * std::uint64_t{longest}, add_slices, slice_));
    for (std::size_t k = 0; k < count; ++k) {
      const Output& output = outputs[k];
      transforms.inverse(out.subspan(output.offset, (output.end - output.low) * plan_.stride()),
                         sums.subspan(k * row_words(), output.size), output.low * plan_.stride());
      MODLIFT_TRY(transforms.context.spend(SpreadNtt::work(output.size)));
    }
    return {};
  }

  /// One chunk on each side is a product in one variable, which has finer methods.
  Status run_whole(Context& context, Workspace& space, const Montgomery<>& ring, Residues out,
                   ConstResidues a, ConstResidues b) const {
    std::array<ConstResidues, 2> dense;
    for (std::size_t k = 0; k < (a.data() == b.data() ? 1U : 2U); ++k) {
      const Buffer<std::uint32_t>& places = sides_[k].places;
      const Residues cells =
          MODLIFT_TRY(space.take((std::uint64_t{places[0]} - places.back() + 1) * plan_.stride()));
      dense[1] = dense[k] = scatter(context, cells, k, sides_[k].chunks[0], k == 0 ? a : b, places.back());
    }
    return DenseArithmetic{context, ring}.multiply(out, dense[0], dense[1]);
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
};

}  // namespace modlift::detail
