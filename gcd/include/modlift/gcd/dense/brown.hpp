// Brown's dense modular method. It interpolates the gcd alone, and divides, or the cofactors too, and
// proves the products by degrees and by the size of the coefficients.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <modlift/gcd/dense/costs.hpp>
#include <modlift/gcd/dense/image_grid.hpp>
#include <modlift/gcd/proof/candidate.hpp>
#include <modlift/modarith/runtime/distribute.hpp>
#include <optional>
#include <span>
#include <utility>

namespace modlift::detail {

/// Small weights keep the images short. One variable serves if an operand's first or last coefficient in it
/// is a monomial, and the total degree serves for most other dense operands.
inline Result<Weights> choose_dense_weights(Context& context, const Symbols& symbols,
                                            const Operands& operands, std::span<const Exponent> bounds) {
  auto weights = MODLIFT_TRY(Weights::create(context, symbols.variables));
  auto& of_variable = weights.of_variable;
  const auto lone = MODLIFT_TRY(LoneEnds::of(context, operands, symbols.variables));
  auto untried = MODLIFT_TRY(copy_of(context, bounds));
  for (Exponent* main = nullptr; *(main = std::max_element(untried.begin(), untried.end())) != 0; *main = 0) {
    const auto v = static_cast<std::size_t>(main - untried.begin());
    if (symbols.generator_degrees.empty() && !lone.in(v)) continue;
    std::fill(of_variable.begin(), of_variable.end(), 0);
    of_variable[v] = 1;
    if (MODLIFT_TRY(weights.settle(context, operands, bounds, Leader::either))) return weights;
  }
  // The first round takes the total degree, and later ones draw from a growing range.
  for (std::uint64_t round = 0; round < 64 + 4 * std::uint64_t{symbols.variables}; ++round) {
    for (std::int64_t& weight : of_variable)
      weight = 1 + static_cast<std::int64_t>(context.random.below((round + 3) / 2));
    if (MODLIFT_TRY(weights.settle(context, operands, bounds, round == 0 ? Leader::either : Leader::shorter)))
      return weights;
  }
  return degree_too_large;
}

template <class Domain>
class Brown {
 public:
  Brown(Problem<Domain>& problem, const Weights& weights, const GridPlan& plan) noexcept
      : problem_(problem),
        context_(problem.context()),
        shape_{&weights, problem.symbols().dimension()},
        costs_(problem, weights, plan),
        grid_(problem.symbols(), problem.views(), weights, plan),
        space_(context_) {}

  Result<bool> solve() {
    const Weights& weights = *shape_.weights;
    // An upper bound, which the first image lowers unless it is exact.
    const std::uint64_t most_rows = std::min(weights.rows(0), weights.rows(1));
    shape_.gcd_rows =
        static_cast<std::size_t>(std::min(magnitude(weights.weigh(problem_.bounds())) + 1, most_rows));
    // Over a number field a product's coefficients have no simple bound.
    constexpr bool must_divide = characteristic_zero && IsExtension<Domain>;
    if (must_divide || !costs_.cofactors_pay()) shape_.only = Role::gcd;
    MODLIFT_TRY(grid_.prepare(context_, shape_));
    if constexpr (characteristic_zero) {
      return combine_primes();
    } else {
      return problem_.with_points(costs_.points_wanted(),
                                  [&](auto& reduced) { return solve_modulo_p(reduced); });
    }
  }

 private:
  static constexpr bool characteristic_zero = Problem<Domain>::characteristic_zero;
  using Int = Scalar<Domain>;
  using ModularParts = std::array<std::optional<Terms<PrimeField>>, 3>;

  [[nodiscard]] std::uint64_t operand_bits() const noexcept {
    return std::max(problem_.views()[0].bits, problem_.views()[1].bits);
  }

  /// Interpolates at each prime of a batch.
  template <FiniteField F>
  Status interpolate(std::span<Reduced<F>> batch) {
    const std::size_t size = grid_.room();
    if (arrays_.size() != batch.size() * size)
      arrays_ = MODLIFT_TRY(space_.take(std::uint64_t{batch.size()} * size));
    std::fill(arrays_.begin(), arrays_.end(), Residue<>{});
    const std::uint64_t seed = context_.random.next();
    return distribute(context_, batch.size(), saturating_product(arrays_.size(), shape_.input_size()),
                      arrays_, [&](Context& local, std::size_t k) {
                        return grid_.interpolate(local, batch[k], shape_, Random{seed + k},
                                                 arrays_.subspan(k * size, size));
                      });
  }

  /// Reads the polynomials of one prime of the batch, with the gcd times `factor`.
  template <FiniteField F>
  Result<ImageOutcome> read(const F& field, std::size_t k, Residue<> factor, ModularParts& parts) {
    const ConstResidues array = arrays_.subspan(k * grid_.room(), grid_.room());
    if (!is_zero(array[0])) return shape_.accept(array[0]);
    const PhaseScope phase{context_, Phase::interpolation};
    Buffer<Exponent> gcd_degrees;
    for (const Role role : all_roles) {
      if (!shape_.wants(role)) continue;
      auto& part = parts[static_cast<std::size_t>(role)];
      Buffer<Exponent> degrees;
      part = MODLIFT_TRY(grid_.read(context_, field, shape_, array, role,
                                    role == Role::gcd ? factor : field.one(), degrees));
      if (!part) return ImageOutcome::early_stop;
      if (role == Role::gcd) {
        gcd_degrees = std::move(degrees);
      } else if (!grid_.determines_product(gcd_degrees.span(), degrees.span())) {
        return ImageOutcome::early_stop;
      }
    }
    return ImageOutcome::done;
  }

  /// Needs: the first part times each other is that operand's terms times a monomial.
  Result<Verdict> certify_products(std::array<std::optional<TermsOf<Domain>>, 3>& parts) {
    for (auto& part : parts) {
      part = MODLIFT_TRY(problem_.unpack(std::move(*part)));
      if (part->empty()) return Verdict::not_a_divisor;
      part = MODLIFT_TRY(without_monomial(context_, std::move(*part), problem_.symbols().variables));
    }
    return problem_.certify_products(std::move(*parts[0]), std::move(*parts[1]), std::move(*parts[2]));
  }

  template <FiniteField F>
  Result<bool> solve_modulo_p(Reduced<F>& reduced) {
    const F& field = reduced.ring.field();
    ++context_.counters.primes;
    ModularParts parts;
    ImageOutcome outcome = ImageOutcome::lower_degree;
    while (outcome == ImageOutcome::lower_degree) {
      MODLIFT_TRY(interpolate(std::span{&reduced, 1}));
      outcome = MODLIFT_TRY(read(field, 0, field.one(), parts));
    }
    MODLIFT_TRY(problem_.count_failure(outcome));
    if (outcome != ImageOutcome::done) return false;
    return MODLIFT_TRY(shape_.only ? propose(problem_, std::move(*parts[0]), Role::gcd)
                                   : certify_products(parts)) == Verdict::accepted;
  }

  Result<bool> combine_primes() {
    const Int leading = MODLIFT_TRY(leading_multiple(problem_, *shape_.weights));
    std::array known{Reconstruction<Int>{context_}, Reconstruction<Int>{context_},
                     Reconstruction<Int>{context_}};
    const auto discard = [&] {
      if (!known[0].empty()) ++context_.counters.unlucky_primes;
      for (auto& each : known) each.clear();
    };
    problem_.keep_to_own_terms(false);
    Buffer<Reduced<PrimeField>> batch{context_};
    for (std::uint64_t failures = 0; failures <= problem_.patience();) {
      // A grid is shared out by its points. Without one, the primes are.
      const std::size_t size = grid_.has_axes() ? 1
                                                : static_cast<std::size_t>(std::min<std::uint64_t>(
                                                      concurrent_tasks(context_), operand_bits() / 49 + 1));
      for (batch.clear(); batch.size() < size;)
        MODLIFT_TRY(batch.push_back(MODLIFT_TRY(problem_.next_reduction())));
      const std::size_t rows = shape_.gcd_rows;
      MODLIFT_TRY(interpolate(batch.span()));
      if (shape_.gcd_rows < rows) discard();
      for (std::size_t k = 0; k < batch.size(); ++k) {
        const PrimeField& field = batch[k].ring.field();
        if (known[0].has_prime(field)) continue;
        ++context_.counters.primes;
        ModularParts parts;
        const ImageOutcome outcome =
            MODLIFT_TRY(read(field, k, known[0].multiplier(field, {&leading}), parts));
        if (outcome == ImageOutcome::coprime) return false;
        if (outcome == ImageOutcome::lower_degree) {
          discard();
          break;
        }
        if (outcome != ImageOutcome::done) {
          MODLIFT_TRY(problem_.count_failure(outcome));
          ++failures;
          continue;
        }
        const PhaseScope phase{context_, Phase::reconstruction};
        MODLIFT_TRY(
            parallel(context_, shape_.only ? 1 : 3, 32 * arrays_.size(),
                     [&](Context& local, std::size_t i) { return known[i].add(local, field, *parts[i]); }));
        const auto verdict = MODLIFT_TRY(shape_.only ? propose_guess(problem_, known[0], Role::gcd)
                                                     : try_products(known, leading));
        if (!verdict) continue;
        if (verdict != Verdict::not_a_divisor) return verdict == Verdict::accepted;
        ++failures;
      }
    }
    return false;
  }

  /// Modulo M, the product of the primes, the gcd times `leading` is known, and the cofactors times the
  /// gcd's highest coefficient. Without those constants their products are the operands modulo M. So they
  /// are the operands over Z if neither side has a coefficient as large as M / 2.
  template <class Known>
  Result<std::optional<Verdict>> try_products(Known& known, const Int& leading) {
    const std::uint64_t room = known[0].bits() - 2;
    if (room < std::max(operand_bits(), bit_length(leading)) || !known[0].template is_due<32>())
      return std::nullopt;
    std::array<std::optional<TermsOf<Domain>>, 3> parts;
    parts[0] = MODLIFT_TRY(known[0].integers(Int{1}, room));
    if (!parts[0]) return std::nullopt;
    const Int content = MODLIFT_TRY(integer_content(context_, *parts[0], leading));
    if (content != 1)
      parts[0] = MODLIFT_TRY(shrink_terms(context_, problem_.ring().scalars(), *parts[0], content));
    const std::uint64_t taken = parts[0]->coefficients.bits() + bit_length(parts[0]->size() - 1);
    const Int gcd_leading = MODLIFT_TRY(long_quotient(context_, leading, content));
    for (std::size_t i = 1; i < 3; ++i) {
      if (taken < room) parts[i] = MODLIFT_TRY(known[i].integers(gcd_leading, room - taken));
      if (!parts[i]) return std::nullopt;
    }
    return MODLIFT_TRY(certify_products(parts));
  }

  Problem<Domain>& problem_;
  Context& context_;
  ImageShape shape_;
  Costs costs_;
  ImageGrid grid_;
  Workspace space_;
  Residues arrays_;  // The grid's, for each prime of a batch.
};

template <class Domain>
Result<bool> solve_dense(Problem<Domain>& problem, const Weights& weights, const GridPlan& plan) {
  return Brown<Domain>{problem, weights, plan}.solve();
}

struct DenseMethod {
  template <class Domain>
  static Result<bool> solve(Problem<Domain>& problem) {
    Context& context = problem.context();
    const auto weights =
        MODLIFT_TRY(choose_dense_weights(context, problem.symbols(), problem.views(), problem.bounds()));
    return solve_dense(problem, weights,
                       MODLIFT_TRY(GridPlan::create(context, problem.views(), weights, problem.bounds())));
  }
};

}  // namespace modlift::detail
