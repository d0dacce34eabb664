// Ben-Or and Tiwari's sparse interpolation, of several polynomials at the same points.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/modarith/primes/discrete_log.hpp>
#include <modlift/modarith/runtime/distribute.hpp>
#include <modlift/poly/interpolation/berlekamp_massey.hpp>
#include <modlift/poly/interpolation/exponent_code.hpp>
#include <modlift/poly/interpolation/root_finder.hpp>
#include <modlift/poly/interpolation/vandermonde.hpp>
#include <numeric>
#include <optional>
#include <span>

namespace modlift::detail {

/// Along the points start * ratio^j, a polynomial's values are a sum of geometric sequences, one for each of
/// its terms. Their ratios, the nodes, give the exponents, and their first values the coefficients. The start
/// is random, so each point is, and no Kronecker substitution is unlucky in itself.
///
/// Each polynomial is a column, and the caller evaluates them. After `draw_points`, it finds new terms by
/// `settle`, `find_nodes` and `solve`, `decode_group` for each group but the first, and `decode_nodes`. Or it
/// keeps the last ones by `assume_terms` and `solve`. A step returns false if the values do not fit.
/// The result is a guess, which the caller has to prove.
template <FiniteField F>
class SparseInterpolator {
 public:
  /// Fills its second argument with a column's values at the first points.
  using Values = FunctionRef<void(std::size_t, Residues)>;

  explicit SparseInterpolator(Context& context) noexcept
      : context_(context),
        code_(context),
        recurrences_(context),
        polynomials_(context),
        starts_(context),
        ends_(context),
        exponents_(context),
        start_(context),
        ratio_(context),
        nodes_(context),
        solution_(context),
        space_(context) {}

  /// A term has room for `symbols` exponents, of which the first `variables` belong to the points.
  Status prepare(std::size_t variables, std::size_t symbols) {
    symbols_ = symbols;
    MODLIFT_TRY(start_.resize(variables));
    return ratio_.resize(variables);
  }

  /// The values are those of the polynomials divided by this monomial. It must outlive its use.
  void set_offset(std::span<const Exponent> offset) noexcept { offset_ = offset; }

  /// Draws the sequence, with 1 for a variable of degree 0. The first group's ratios are powers of the
  /// generator, so a node's logarithm is that group's code. Baby and giant steps add `searched_range` to the
  /// power of 2 that a group can hold. Returns false if the field is too small for the degrees.
  Result<bool> draw_points(const F& field, Residue<> generator, std::span<const Exponent> degrees,
                           std::uint64_t searched_range) {
    const std::uint64_t order = field.order() - 1;
    const std::uint64_t range =
        saturating_product(std::uint64_t{1} << std::countr_zero(order), searched_range);
    if (!MODLIFT_TRY(code_.plan(degrees, range, order))) return false;
    generator_ = generator;
    for (Residue<>& value : start_) value = draw_point(context_, field);
    for (Residue<>& value : ratio_) value = draw_point(context_, field);
    for (std::size_t v = 0; v < degrees.size(); ++v) {
      if (degrees[v] == 0) start_[v] = ratio_[v] = field.one();
    }
    code_.for_group(
        0, [&](std::size_t v, std::uint64_t stride) { ratio_[v] = power(field, generator, stride); });
    return true;
  }

  [[nodiscard]] ConstResidues start() const noexcept { return start_.span(); }
  [[nodiscard]] ConstResidues ratio() const noexcept { return ratio_.span(); }
  [[nodiscard]] std::size_t groups() const noexcept { return code_.groups(); }

  [[nodiscard]] std::size_t columns() const noexcept { return starts_.size(); }
  [[nodiscard]] std::size_t size() const noexcept { return ends_.back(); }
  /// The terms are numbered column by column. `columns()` gives their end.
  [[nodiscard]] std::size_t first_term(std::size_t column) const noexcept { return ends_[column]; }
  [[nodiscard]] std::span<Exponent> exponents(std::size_t term) noexcept {
    return exponents_.span(term * symbols_, symbols_);
  }

  /// How many values `solve` and `decode_group` read.
  [[nodiscard]] std::size_t points_needed() const noexcept {
    std::size_t longest = 0;
    for (std::size_t column = 0; column < columns(); ++column) longest = std::max(longest, terms_in(column));
    return longest + 1;
  }

  /// Finds each column's recurrence from `available` values. It fails at one that needs over `length` of
  /// them, and leaves that in `column`, where the next call should start.
  Result<bool> settle(const F& field, Values values, std::size_t count, std::size_t available,
                      std::size_t length, std::size_t& column) {
    polynomials_.clear();
    MODLIFT_TRY(starts_.resize(count));
    MODLIFT_TRY(ends_.reset(count + 1));
    MODLIFT_TRY(space_.resize(available));
    const std::uint64_t work = std::uint64_t{count} * available * work_per_value;
    for (std::size_t settled = 0; settled < count; ++settled, ++column) {
      column %= count;
      if constexpr (!small_code) {
        if (settled == 1 && concurrent_tasks(context_, work) > 1)
          return settle_side_by_side(field, values, available, length, column);
      }
      values(column, space_.span());
      const Residues found = MODLIFT_TRY(recurrences_.find(context_, field, space_.span()));
      if (!is_believed(found, length)) return false;
      starts_[column] = polynomials_.size();
      ends_[column + 1] = found.size() - 1;
      MODLIFT_TRY(polynomials_.append(found));
    }
    std::partial_sum(ends_.begin(), ends_.end(), ends_.begin());
    return true;
  }

  /// Fails if a recurrence lacks its full set of distinct nonzero roots.
  Result<bool> find_nodes(const F& field) {
    // Splitting costs about 4 us for each root. Trying a code costs 1 ns, and 0.1 ns more for each root.
    constexpr std::uint64_t codes_per_root = 2048;
    constexpr std::uint64_t most_codes = 1U << 15;
    const bool has_few_codes = IsWordField<F> && code_.groups() == 1 && code_.range() <= most_codes;
    const Residue<> first_node = offset_inverse(field, ratio_.span());

    MODLIFT_TRY(exponents_.reset(std::uint64_t{size()} * symbols_));
    MODLIFT_TRY(nodes_.reset(size()));
    log_.reset();
    MODLIFT_TRY(for_columns(
        work_per_root, nodes_.span(), [&](Context& local, std::size_t begin, std::size_t end) -> Status {
          RootFinder<F> finder{local, field};
          for (std::size_t column = begin; column < end; ++column) {
            const std::size_t degree = terms_in(column);
            if (degree == 0) continue;
            const Residues polynomial = polynomials_.span(starts_[column], degree + 1);
            const bool try_all = has_few_codes && code_.range() <= codes_per_root * (degree - 1);
            const Residues roots =
                MODLIFT_TRY(try_all ? finder.search(polynomial, first_node, generator_, code_.range())
                                    : finder.find(polynomial));
            if (roots.size() != degree) break;
            std::copy(roots.begin(), roots.end(), &nodes_[ends_[column]]);
          }
          return {};
        }));
    return std::count(nodes_.begin(), nodes_.end(), Residue<>{}) == 0;
  }

  /// Takes the nodes from the exponents that are known, which needs half the points and no roots.
  Status assume_terms(const F& field) { return evaluate_terms(field, ratio_.span(), nodes_); }

  /// Finds the terms' values at the start. Fails if they do not explain one value more than they need.
  Result<bool> solve(const F& field, Values values) { return solve_into(field, values, solution_); }

  /// The start, with one group's variables multiplied by powers of the generator. Along the sequence from
  /// there, each term is larger by the generator to its code.
  Result<Buffer<Residue<>>> shifted_start(const F& field, std::size_t group) const {
    auto start = MODLIFT_TRY(copy_of(context_, start_));
    code_.for_group(group, [&](std::size_t v, std::uint64_t stride) {
      start[v] = field.mul(start[v], power(field, generator_, stride));
    });
    return start;
  }

  /// Reads a group's exponents from the values along the sequence from its shifted start.
  Result<bool> decode_group(const F& field, std::size_t group, Values values) {
    Buffer<Residue<>> powers{context_};
    if (!MODLIFT_TRY(solve_into(field, values, powers))) return false;
    Residue<> shift = field.one();
    code_.for_group(group, [&](std::size_t v, std::uint64_t stride) {
      shift = field.mul(shift, power(field, generator_, stride * offset(v)));
    });
    scale(field, powers.span(), shift, powers.span());
    auto divisors = MODLIFT_TRY(copy_of(context_, solution_));
    return decode(field, group, powers.span(), divisors.span());
  }

  /// Once the other groups are divided out of a node, it is the generator to the first group's code.
  Result<bool> decode_nodes(const F& field) {
    Buffer<Residue<>> others{context_};
    MODLIFT_TRY(evaluate_terms(field, ratio_.span(), others));
    const bool decoded = MODLIFT_TRY(decode(field, 0, nodes_.span(), others.span()));
    log_.reset();
    return decoded;
  }

  /// Each term's coefficient. They take the place of the nodes.
  Result<ConstResidues> coefficients(const F& field) {
    MODLIFT_TRY(evaluate_terms(field, start_.span(), nodes_));
    MODLIFT_TRY(space_.resize(nodes_.size()));
    static_cast<void>(
        invert_all(field, nodes_.span(), space_.span()));  // No coordinate of the start is zero.
    multiply_pointwise(field, nodes_.span(), solution_.span());
    return nodes_.span();
  }

 private:
  // The work of each step, as in Context::spend, from profiles of gcds of a thousand terms.
  static constexpr std::uint64_t work_per_value = 64;
  static constexpr std::uint64_t work_per_root = 4096;
  static constexpr std::uint64_t work_per_unknown = 512;
  static constexpr std::uint64_t work_per_logarithm = 256;

  /// How a task tells the others that the values do not fit.
  static constexpr Error misfit{Errc::no_result, ""};

  static Status or_misfit(const Result<bool>& fits) noexcept {
    if (!fits) return fits.error();
    return *fits ? Status{} : misfit;
  }
  static Result<bool> fitted(const Status& status) noexcept {
    if (status || status.error().code == misfit.code) return static_cast<bool>(status);
    return status.error();
  }

  /// A recurrence is believed once two more of `length` values follow it.
  static bool is_believed(ConstResidues recurrence, std::size_t length) noexcept {
    return 2 * recurrence.size() <= length;
  }

  [[nodiscard]] std::size_t terms_in(std::size_t column) const noexcept {
    return ends_[column + 1] - ends_[column];
  }
  [[nodiscard]] Exponent offset(std::size_t v) const noexcept { return offset_.empty() ? 0 : offset_[v]; }

  /// Calls `use(context, begin, end)` for runs of columns with about equal numbers of terms, on the threads
  /// and the ranks. It fills the entries of `results` for those terms.
  template <class Use>
  MODLIFT_DETAIL_VANISHES Status for_columns([[maybe_unused]] std::uint64_t work_per_term,
                                             [[maybe_unused]] Residues results, Use use) {
    if constexpr (small_code) {
      return use(context_, 0, columns());
    } else {
      const std::uint64_t work = work_per_term * size();
      const std::size_t runs = concurrent_tasks(context_, work);
      const auto start = [&](std::size_t run) {
        if (run == runs) return columns();
        return static_cast<std::size_t>(std::ranges::lower_bound(ends_, share_start(size(), runs, run)) -
                                        ends_.begin());
      };
      const auto slice = [&](std::size_t run) {
        return std::as_writable_bytes(results.first(ends_[start(run + 1)]).subspan(ends_[start(run)]));
      };
      return distribute_uneven(context_, runs, work, slice, [&](Context& local, std::size_t run) {
        return use(local, start(run), start(run + 1));
      });
    }
  }

  /// The rest of `settle`. Each column has room for the size of its recurrence, which stays 0 unless that is
  /// believed, and then for the recurrence.
  Result<bool> settle_side_by_side(const F& field, Values values, std::size_t available, std::size_t length,
                                   std::size_t& column) {
    const std::size_t room = length / 2 + 1;
    MODLIFT_TRY(polynomials_.reset(std::uint64_t{columns()} * room));
    const auto find = [&](Context& local, std::size_t begin, std::size_t end) -> Status {
      RecurrenceFinder<F> finder{local};
      auto sequence = MODLIFT_TRY(allocate<Residue<>>(local, available));
      for (std::size_t k = begin; k < end; ++k) {
        values(k, sequence.span());
        const Residues found = MODLIFT_TRY(finder.find(local, field, sequence.span()));
        if (!is_believed(found, length)) break;
        polynomials_[k * room] = Residue<>::from_raw(found.size());
        std::copy(found.begin(), found.end(), &polynomials_[k * room + 1]);
      }
      return {};
    };
    // The middle column is among the longest, so most failures need no exchange.
    column = columns() / 2;
    MODLIFT_TRY(find(context_, column, column + 1));
    if (is_zero(polynomials_[column * room])) return false;
    MODLIFT_TRY(distribute_shares(context_, columns(), std::uint64_t{columns()} * available * work_per_value,
                                  polynomials_.span(), find));
    for (column = 0; column < columns(); ++column) {
      const auto size = static_cast<std::size_t>(polynomials_[column * room].raw());
      if (size == 0) return false;
      starts_[column] = column * room + 1;
      ends_[column + 1] = ends_[column] + size - 1;
    }
    return true;
  }

  MODLIFT_DETAIL_VANISHES Result<bool> solve_columns(Context& context, const F& field, Values values,
                                                     Buffer<Residue<>>& solution, std::size_t begin,
                                                     std::size_t end) const {
    Buffer<Residue<>> sums{context};
    Buffer<Residue<>> space{context};
    for (std::size_t column = begin; column < end; ++column) {
      const std::size_t count = terms_in(column);
      const ConstResidues nodes = nodes_.span(ends_[column], count);
      const Residues found = solution.span(ends_[column], count);
      MODLIFT_TRY(sums.resize(count + 1));
      values(column, sums.span());
      if (!MODLIFT_TRY(solve_transposed<F>(context, field, nodes, sums.span(), found, space))) return false;
      Residue<> next;
      for (std::size_t i = 0; i < count; ++i)
        next = field.add(next, field.mul(found[i], power(field, nodes[i], count)));
      if (next != sums.back()) return false;
    }
    return true;
  }

  Result<bool> solve_into(const F& field, Values values, Buffer<Residue<>>& solution) {
    MODLIFT_TRY(solution.resize(size()));
    if constexpr (small_code) return solve_columns(context_, field, values, solution, 0, columns());
    return fitted(for_columns(work_per_unknown, solution.span(),
                              [&](Context& local, std::size_t begin, std::size_t end) {
                                return or_misfit(solve_columns(local, field, values, solution, begin, end));
                              }));
  }

  MODLIFT_DETAIL_VANISHES Result<bool> decode_terms(Context& context, const F& field, std::size_t group,
                                                    ConstResidues dividends, ConstResidues inverses,
                                                    std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) {
      MODLIFT_TRY(context.spend(work_per_logarithm));
      const auto code = (*log_)(field.mul(dividends[i], inverses[i]));
      if (!code || !code_.decode(group, *code, exponents(i))) return false;
    }
    return true;
  }

  /// Reads a group's exponents from the logarithms of `dividends` / `divisors`. It overwrites the divisors.
  Result<bool> decode(const F& field, std::size_t group, ConstResidues dividends, Residues divisors) {
    const std::uint64_t work = work_per_logarithm * size();
    if (!log_) {
      log_ = MODLIFT_TRY(DiscreteLog<F>::create(context_, field, generator_, code_.range(),
                                                size() * groups() / ranks_for(context_, work)));
    }
    MODLIFT_TRY(space_.resize(divisors.size()));
    if (!invert_all(field, divisors, space_.span())) return false;
    if constexpr (small_code)
      return decode_terms(context_, field, group, dividends, divisors, 0, divisors.size());
    return fitted(distribute_shares(
        context_, size(), work, exponents_.span(), [&](Context& local, std::size_t begin, std::size_t end) {
          return or_misfit(decode_terms(local, field, group, dividends, divisors, begin, end));
        }));
  }

  [[nodiscard]] Residue<> offset_inverse(const F& field, ConstResidues point) const noexcept {
    Residue<> value = field.one();
    for (std::size_t v = 0; v < point.size(); ++v)
      value = field.mul(value, power(field, point[v], offset(v)));
    return value == field.one() ? value : *field.inverse(value);
  }

  /// The values at `point` of the terms' monomials, divided by the offset.
  Status evaluate_terms(const F& field, ConstResidues point, Buffer<Residue<>>& values) {
    const Residue<> shift = offset_inverse(field, point);
    MODLIFT_TRY(values.resize(size()));
    const std::uint64_t work_per_term = 32 * std::uint64_t{point.size()};
    return distribute_shares(context_, size(), work_per_term * size(), values.span(),
                             [&](Context& local, std::size_t begin, std::size_t end) {
                               for (std::size_t i = begin; i < end; ++i) {
                                 values[i] = shift;
                                 for (std::size_t v = 0; v < point.size(); ++v)
                                   values[i] = field.mul(values[i], power(field, point[v], exponents(i)[v]));
                               }
                               return local.spend(work_per_term * (end - begin));
                             });
  }

  Context& context_;
  std::size_t symbols_ = 0;
  std::span<const Exponent> offset_;
  Residue<> generator_;
  ExponentCode code_;
  std::optional<DiscreteLog<F>> log_;
  RecurrenceFinder<F> recurrences_;
  Buffer<Residue<>> polynomials_;  // The columns' recurrences,
  Buffer<std::size_t> starts_;     // and where each starts.
  Buffer<std::size_t> ends_;       // Column c has the terms from ends_[c] to ends_[c + 1].
  Buffer<Exponent> exponents_;
  Buffer<Residue<>> start_;
  Buffer<Residue<>> ratio_;
  Buffer<Residue<>> nodes_;
  Buffer<Residue<>> solution_;  // Each term's value at the start.
  Buffer<Residue<>> space_;
};

}  // namespace modlift::detail
