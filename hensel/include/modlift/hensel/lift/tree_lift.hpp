// The lift of many images, or of long ones, to power series in y: a few products of them at a time.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/hensel/lift/chain_lift.hpp>
#include <modlift/hensel/lift/spectral_lift.hpp>
#include <modlift/modarith/runtime/box.hpp>
#include <modlift/modarith/runtime/parallel.hpp>
#include <span>
#include <type_traits>

namespace modlift::detail {

/// A node has the series of a run of images, and splits it in two by transforms, or in up to eight by a
/// chain.
template <FiniteField F>
class TreeLift {
  using Values = Buffer<Element<F>>;
  using Rows = MatrixView<const Element<F>>;

 public:
  TreeLift(Context& context, const F& field, ChainLift<F>& chain, const SeriesJob<F>& job) noexcept
      : context_(context), field_(field), chain_(chain), job_(job), dense_(context, field) {}

  /// Whether a single chain would be slower, or lacks points.
  static bool pays(Context& context, const F& field, const SeriesJob<F>& job) noexcept {
    // Measured: from a quarter of this on, the nodes repay their set-up, unless the chain's serves many
    // planes.
    constexpr std::uint64_t least_products = 1U << 19;
    const std::uint64_t cells = std::uint64_t{job.images.size()} * job.series.rows * job.degree();
    return takes_spectra(context, field, job.degree()) ||
           (job.images.size() > 1U << chain_halvings && cells >= least_products / job.series.rows);
  }

  Status run() {
    const std::size_t width = job_.plane.columns;
    const std::size_t rows = job_.leading.size() == 1 ? job_.plane.rows : job_.series.rows;
    auto monic = MODLIFT_TRY(allocate<Element<F>>(context_, std::uint64_t{rows} * width));
    auto weights = MODLIFT_TRY(copy_of(context_, job_.leading.subspan(1)));
    scale(field_, weights.span(), field_.neg(field_.one()), weights.span());
    const Element<F> inverse = *field_.inverse(job_.leading[0]);
    for (std::size_t k = 0; k < rows; ++k) {
      const auto row = monic.span(k * width, width);
      job_.copy_row(k, row);
      if (k != 0) {
        add_combination(field_, row, weights.span(0, std::min(k, weights.size())), row.data() - width,
                        -static_cast<std::ptrdiff_t>(width));
      }
      scale(field_, row, inverse, row);
      MODLIFT_TRY(context_.spend(std::uint64_t{width} * job_.leading.size()));
    }
    return split({monic.data(), std::min(rows, job_.series.rows), width}, 0, job_.images.size());
  }

 private:
  static constexpr unsigned chain_halvings = 3;

  static bool takes_spectra([[maybe_unused]] Context& context, [[maybe_unused]] const F& field,
                            [[maybe_unused]] std::size_t degree) noexcept {
    if constexpr (IsWordField<F>) {
      // Measured: the chain's matrices are faster up to a degree of 30 beside one transform, and 250 beside
      // three.
      constexpr std::size_t degree_for_each = 64;
      return degree >= field.order() ||
             (degree >= degree_for_each &&
              degree >= degree_for_each * Convolver{context, field}.primes_for(degree, degree));
    }
    return false;
  }

  /// Lifts the images from `first` to before `end`, whose series multiply to `product`.
  Status split(Rows product, std::size_t first, std::size_t end) {
    while (trimmed(product.row(product.rows - 1)).empty()) --product.rows;
    if (end - first == 1) {
      for (std::size_t k = 0; k < product.rows; ++k)
        std::copy_n(product.row(k).begin(), product.columns, job_.part(first, k).begin());
      return {};
    }
    Buffer<std::size_t> ends{context_};
    MODLIFT_TRY(
        halve(first, end, takes_spectra(context_, field_, product.columns - 1) ? 1 : chain_halvings, ends));
    ImageList<F> runs{context_};
    Values series{context_};
    for (std::size_t run = 0, from = first; run < ends.size(); from = ends[run++]) {
      MODLIFT_TRY(multiply_images(
          context_, field_, job_.images, [&](std::size_t i) { return from <= i && i < ends[run]; }, series));
      MODLIFT_TRY(runs.push(series.span()));
    }
    MODLIFT_TRY(series.reset(std::uint64_t{job_.series.rows} * runs.columns()));
    std::copy(runs.coefficients.begin(), runs.coefficients.end(), series.begin());
    const MatrixView<Element<F>> lifted{series.data(), job_.series.rows, runs.columns()};
    MODLIFT_TRY(lift_node(product, runs, lifted));
    const auto split_run = [&](TreeLift& lift, std::size_t run) {
      return lift.split(lifted.slice(runs.first(run), runs.degree(run) + 1), run == 0 ? first : ends[run - 1],
                        ends[run]);
    };
    if (spreads_runs(runs, first, ends.span())) {
      return parallel(
          context_, ends.size(), least_parallel_work, [&](Context& local, std::size_t run) -> Status {
            ChainLift<F> chain{local, field_};
            return split_run(*MODLIFT_TRY(make_box<TreeLift>(local, local, field_, chain, job_)), run);
          });
    }
    for (std::size_t run = 0; run < ends.size(); ++run) MODLIFT_TRY(split_run(*this, run));
    return {};
  }

  /// Whether the runs that have to be split further keep the threads busier than each would in its turn.
  [[nodiscard]] bool spreads_runs(const ImageList<F>& runs, std::size_t first,
                                  std::span<const std::size_t> ends) const noexcept {
    std::uint64_t work = 0;
    std::uint64_t most = 0;
    for (std::size_t run = 0; run < ends.size(); first = ends[run++]) {
      if (ends[run] - first == 1) continue;
      const std::uint64_t own =
          std::uint64_t{runs.degree(run)} * job_.series.rows * (runs.degree(run) + job_.series.rows);
      work += own;
      most = std::max(most, own);
    }
    return workers_for(context_, work) > 1 && 3 * most <= 2 * work;
  }

  [[gnu::noinline]] Status lift_node(Rows product, const ImageList<F>& runs, MatrixView<Element<F>> lifted) {
    PartialFractions<F> fractions{context_, field_};
    MODLIFT_TRY(fractions.invert(runs));
    const Element<F> one = field_.one();
    const SeriesJob<F> job{product, {&one, 1}, runs, fractions, lifted};
    if constexpr (IsWordField<F>) {
      if (takes_spectra(context_, field_, job.degree())) return SpectralLift<F>{dense_, job}.run();
    }
    return chain_.run(job);
  }

  /// Cuts a run into parts of about half its degree, `times` over, and appends where they end.
  Status halve(std::size_t first, std::size_t end, unsigned times, Buffer<std::size_t>& ends) const {
    if (times == 0 || end - first == 1) return ends.push_back(end);
    const ImageList<F>& images = job_.images;
    std::size_t cut = first + 1;
    while (cut + 1 < end && images.first(cut) + images.ends[cut] < images.first(first) + images.first(end))
      ++cut;
    MODLIFT_TRY(halve(first, cut, times - 1, ends));
    return halve(cut, end, times - 1, ends);
  }

  Context& context_;
  F field_;
  ChainLift<F>& chain_;
  const SeriesJob<F>& job_;
  std::conditional_t<IsWordField<F>, DenseArithmetic, NoArithmetic> dense_;
};

/// By whichever method is faster. Modulo p, any prime will do unless the code is small.
template <FiniteField F>
Status lift_to_series(Context& context, const F& field, ChainLift<F>& chain, const SeriesJob<F>& job) {
  if constexpr (!small_code) {
    if (TreeLift<F>::pays(context, field, job))
      return MODLIFT_TRY(make_box<TreeLift<F>>(context, context, field, chain, job))->run();
  }
  return chain.run(job);
}

}  // namespace modlift::detail
