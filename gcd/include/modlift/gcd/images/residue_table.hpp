// Wide coefficients modulo a batch of primes at once, ahead of the images that will need them.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <modlift/gcd/images/reduction.hpp>
#include <modlift/modarith/integers/prime_tree.hpp>
#include <modlift/modarith/primes/prime_source.hpp>
#include <modlift/modarith/runtime/distribute.hpp>
#include <modlift/modarith/runtime/heap_context.hpp>
#include <modlift/poly/terms/integer_array.hpp>
#include <span>
#include <utility>

namespace modlift::detail {

/// One pass over the limbs serves every prime of a batch. The batches double, so at most half of that work is
/// wasted, up to a table of about half the operands' size. It lies where their digits do.
class ResidueTable {
 public:
  /// Measured: at a mean width of 12 limbs, a table is level with a pass for each prime.
  static bool pays(const IntegerArray& a, const IntegerArray& b) noexcept { return mean_limbs(a, b) >= 12; }

  /// From now on, the views of `a` and `b` look their residues up here first.
  ResidueTable(Context& context, Operands& views, const IntegerArray& a, const IntegerArray& b) noexcept
      : outside_(context),
        home_(context.memory().holds_digits() ? context : outside_.get()),
        parts_{{{this, views[0], &a, 0}, {this, views[1], &b, a.size()}}},
        columns_(a.size() + b.size()),
        most_primes_(std::max(mean_limbs(a, b) / 2, least_primes)),
        primes_(home_),
        space_(home_) {
    for (std::size_t i = 0; i < 2; ++i) {
      views[i].coefficients = &parts_[i];
      views[i].reduce_from = look_up;
    }
  }
  ResidueTable(const ResidueTable&) = delete;
  ResidueTable& operator=(const ResidueTable&) = delete;

  /// The next prime of `source`, which may have been drawn earlier.
  Result<SmoothPrime> next(Context& context, PrimeSource& source) noexcept {
    if (taken_ == primes_.size()) {
      discard();
      if (drawn_ >= single_primes && context.script.primes.empty()) MODLIFT_TRY(draw_batch(context, source));
    }
    ++drawn_;
    return primes_.empty() ? source.next(context) : primes_[taken_++];
  }

  /// Whether later batches hold only the terms that `part_count` parts give this rank. The others are then
  /// reduced when they are asked for.
  void keep_to_own_terms(bool only) noexcept { own_terms_only_ = only; }

  /// Forgets the primes that were drawn ahead.
  void discard() noexcept {
    primes_.clear();
    taken_ = 0;
  }

 private:
  static constexpr std::size_t least_primes = 12;
  /// The bounds take one prime, and a gcd with short coefficients one more.
  static constexpr std::size_t single_primes = 2;

  /// An operand's columns, and its view as it was.
  struct Part {
    const ResidueTable* table;
    OperandView view;
    const IntegerArray* values;
    std::size_t first;
    std::size_t begin = 0;  // The terms that the table holds.
    std::size_t end = 0;
  };

  static std::size_t mean_limbs(const IntegerArray& a, const IntegerArray& b) noexcept {
    return (a.digit_words() + b.digit_words()) / (a.size() + b.size());
  }

  /// The prime is nearly always the last that was given out.
  static void look_up(const void* operand, const PrimeField& field, std::size_t first,
                      Residues residues) noexcept {
    const auto& part = *static_cast<const Part*>(operand);
    const ResidueTable& table = *part.table;
    const bool is_held = !table.cells_.empty() && first >= part.begin && first + residues.size() <= part.end;
    for (std::size_t i = is_held ? table.taken_ : 0; i-- > 0;) {
      if (table.primes_[i].prime != field.modulus()) continue;
      std::copy_n(&table.cells_[i * table.columns_ + part.first + first], residues.size(), residues.data());
      return;
    }
    part.view.reduce_from(part.view.coefficients, field, first, residues);
  }

  /// A gcd is often half as wide as the operands, so the batches that come near that many primes end there.
  [[nodiscard]] std::size_t batch_size() const noexcept {
    const std::size_t size = std::clamp(drawn_, least_primes, most_primes_);
    const auto likely = static_cast<std::size_t>(std::min(parts_[0].view.bits, parts_[1].view.bits) / 98 + 4);
    if (likely <= drawn_ || likely - drawn_ > 2 * size) return size;
    const std::size_t left = likely - drawn_;
    return 2 * left > 3 * size ? left - left / 2 : left;
  }

  /// The primes do not depend on whether the table finds room, so all the ranks of a team have the same.
  Status draw_batch(Context& context, PrimeSource& source) noexcept {
    const std::size_t size = batch_size();
    MODLIFT_TRY(primes_.reserve(size));
    while (primes_.size() < size) {
      primes_.push_reserved(source.next(context));
      MODLIFT_TRY(context.spend(4096));
    }
    const Status filled = fill(context);
    if (!lacks_memory(filled)) return filled;
    release();
    return {};
  }

  void release() noexcept {
    space_ = Workspace{home_};
    cells_ = {};
  }

  Status fill(Context& context) noexcept {
    const std::size_t size = primes_.size();
    Buffer<PrimeField> fields{home_};
    MODLIFT_TRY(fields.reserve(size));
    for (const SmoothPrime& prime : primes_) fields.push_reserved(known_field(context, prime.prime));
    if (cells_.size() / columns_ < size) {
      release();
      cells_ = MODLIFT_TRY(space_.take(std::uint64_t{size} * columns_));
    }
    const std::size_t parts = part_count(context, {parts_[0].view, parts_[1].view});
    const bool is_shared = own_terms_only_ && parts > 1 && ranks_for(context) > 1;
    for (Part& part : parts_) {
      const auto start = [&](std::size_t rank) {
        return share_start(part.values->size(), parts, context.team->first_task(rank, parts));
      };
      part.begin = is_shared ? start(context.team->rank()) : 0;
      part.end = is_shared ? start(context.team->rank() + 1) : part.values->size();
    }
    // Each task takes a run of the first operand's terms that are held, followed by the second's.
    const std::size_t in_first = parts_[0].end - parts_[0].begin;
    const std::size_t held = in_first + parts_[1].end - parts_[1].begin;
    const std::size_t tasks = std::min(context.workers(), held);
    const std::uint64_t work = saturating_product(std::uint64_t{size} * held, most_primes_ / 4);
    return parallel(context, tasks, work, [&](Context& local, std::size_t task) -> Status {
      const MatrixView<Residue<>> all{cells_.data(), size, columns_};
      const auto column = [&](std::size_t k) {
        return k < in_first ? parts_[0].begin + k : parts_[1].first + parts_[1].begin + (k - in_first);
      };
      const std::size_t end = share_start(held, tasks, task + 1);
      for (std::size_t k = share_start(held, tasks, task), run = 0; k < end; k += run) {
        run = (is_shared && k < in_first ? std::min(end, in_first) : end) - k;
        MODLIFT_TRY(reduce(local, fields.span(), all.slice(column(k), run), column(k)));
      }
      return {};
    });
  }

  /// A narrow coefficient has no limbs to refer to, so those are filled in afterwards.
  Status reduce(Context& context, std::span<const PrimeField> fields, MatrixView<Residue<>> out,
                std::size_t first) const noexcept {
    const auto locate = [&](std::size_t j) {
      const Part& part = parts_[first + j < parts_[1].first ? 0 : 1];
      return std::pair{part.values, first + j - part.first};
    };
    const auto wide = [&](std::size_t j) {
      const auto [values, i] = locate(j);
      if (values->is_narrow(i)) return SignedLimbs{};
      const SignedLimbs number = values->wide_value(i);
      // The limbs lie side by side, so those of the next panel are about that many numbers further on.
      const std::size_t size = number.limbs.size() + 1;
      if (size <= DigitPanel::most_limbs) {
        const auto later =
            reinterpret_cast<std::uintptr_t>(number.limbs.data()) + DigitPanel::columns * size * sizeof(Limb);
        WordArray{reinterpret_cast<const void*>(later), size}.prefetch();
      }
      return number;
    };
    const auto widest = static_cast<std::size_t>(std::max(parts_[0].view.bits, parts_[1].view.bits) / 64 + 1);
    MODLIFT_TRY(on_limbs(context, [&](LimbArithmetic& arithmetic) -> Status {
      return MODLIFT_TRY(PrimeTree::create(arithmetic, fields)).reduce(out, widest, wide);
    }));
    for (std::size_t j = 0; j < out.columns; ++j) {
      const auto [values, i] = locate(j);
      if (!values->is_narrow(i)) continue;
      for (std::size_t k = 0; k < out.rows; ++k) out.row(k)[j] = fields[k].from(values->narrow_value(i));
      MODLIFT_TRY(context.spend(4 * std::uint64_t{out.rows}));
    }
    return {};
  }

  HeapContext outside_;
  Context& home_;
  std::array<Part, 2> parts_;
  std::size_t columns_;
  std::size_t most_primes_;
  Buffer<SmoothPrime> primes_;
  Workspace space_;
  Residues cells_;  // A row for each prime, with the first operand's residues and then the second's.
  std::size_t taken_ = 0;
  std::size_t drawn_ = 0;
  bool own_terms_only_ = false;
};

}  // namespace modlift::detail
