// Times the kernels and the univariate algorithms beside FLINT and NTL, and checks that the results agree.
// Usage: kernel_bench [KERNEL [PRIME [WORD]]], where WORD picks the rows whose names contain it.
#include <algorithm>
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <functional>
#include <modlift/poly/dense/lockstep_gcd.hpp>
#include <modlift/poly/interpolation/berlekamp_massey.hpp>
#include <modlift/poly/interpolation/root_finder.hpp>
#include <modlift/poly/interpolation/vandermonde.hpp>
#include <string>
#include <vector>

// FLINT's macros must come last.
#include <NTL/lzz_pXFactoring.h>
#include <NTL/mat_lzz_p.h>
#include <flint/n_poly.h>
#include <flint/nmod_mat.h>
#include <flint/nmod_poly.h>
#include <flint/nmod_vec.h>

namespace modlift::bench::kernel_bench {
namespace {

using Vector = std::vector<Residue<>>;
using Words = std::vector<mp_limb_t>;
using Work = std::function<void()>;

/// The least time of a call, in nanoseconds, over batches that last 15 ms in all.
double nanoseconds(const Work& work) {
  using Clock = std::chrono::steady_clock;
  double best = 1e18;
  double total = 0;
  for (std::size_t calls = 1; total < 1.5e7;) {
    const auto start = Clock::now();
    for (std::size_t i = 0; i < calls; ++i) work();
    const double elapsed = std::chrono::duration<double, std::nano>(Clock::now() - start).count();
    best = std::min(best, elapsed / static_cast<double>(calls));
    total += elapsed;
    if (elapsed < 1e6) calls *= 2;
  }
  return best;
}

/// The time of one unreduced double-width product, when the kernel's multiplier is never idle, or 0 if
/// unknown.
double peak_product([[maybe_unused]] Kernel kernel) {
#ifdef __x86_64__
  constexpr int rounds = 1000;
  constexpr double instructions = 12.0 * 4 * rounds;
#define MODLIFT_REPEAT(instruction)                                                                       \
  nanoseconds([] {                                                                                        \
    for (int i = 0; i < rounds; ++i) {                                                                    \
      __asm__ volatile(".rept 4\n.irp r,0,1,2,3,4,5,6,7,8,9,10,11\n" instruction "\n.endr\n.endr" ::      \
                           : "rax", "rdx", "rcx", "xmm0", "xmm1", "xmm2", "xmm3", "xmm4", "xmm5", "xmm6", \
                             "xmm7", "xmm8", "xmm9", "xmm10", "xmm11", "cc");                             \
    }                                                                                                     \
  })
  if (kernel == Kernel::scalar) return MODLIFT_REPEAT("mov %%rcx, %%rax; mul %%rcx") / instructions;
  __asm__ volatile("vzeroall" ::
                       : "xmm0", "xmm1", "xmm2", "xmm3", "xmm4", "xmm5", "xmm6", "xmm7", "xmm8", "xmm9",
                         "xmm10", "xmm11", "xmm12", "xmm13", "xmm14", "xmm15");
  // The low and the high half take an instruction each.
  const double time = kernel == Kernel::avx2
                          ? MODLIFT_REPEAT("vfmadd231pd %%ymm15, %%ymm15, %%ymm\\r") * 2 / 4
                          : MODLIFT_REPEAT("vpmadd52luq %%zmm15, %%zmm15, %%zmm\\r") * 2 / 8;
  __asm__ volatile("vzeroupper");
  return time / instructions;
#else
  return 0;
#endif
}

/// The same numbers in each library's form.
struct Operand {
  Vector ours;
  Words flint;
  NTL::vec_zz_p ntl;
};

class Bench {
 public:
  Bench(const PrimeField& field, std::string word)
      : field_(field), word_(std::move(word)), has_ntl_(field.order() < NTL_SP_BOUND) {
    nmod_init(&modulus_, field.order());
    if (has_ntl_ && Ntt::largest_size(field) >> NTL_FFTMaxRoot != 0) {
      NTL::zz_p::UserFFTInit(static_cast<long>(field.order()));
    } else {
      NTL::zz_p::init(has_ntl_ ? static_cast<long>(field.order()) : 3);
    }
    const bool scalar = field.order() >= detail::vector_modulus_limit && field.kernel() != Kernel::avx512;
    peak_ = peak_product(scalar ? Kernel::scalar : field.kernel());
  }

  bool run() {
    std::printf("%s, modulo %llu; a bare product at the multiplier's peak rate takes %.4f ns\n",
                name(field_.kernel()).data(), static_cast<unsigned long long>(field_.order()), peak_);
    std::printf("%-34s %12s %9s %9s %9s\n", "", "ns", "FLINT/", "NTL/", "/peak");
    products();
    arrays(1024);
    for (const std::size_t points : {8U, 64U, 256U}) geometric(4096, points);
    matrices(128);
    for (const std::size_t size : {1024U, 65536U}) transform(size);
    for (const std::size_t size : {30U, 300U, 4000U, 100000U}) product(size);
    for (const std::size_t degree : {6U, 20U, 100U, 400U, 1000U, 4000U, 30000U}) gcd(degree);
    for (const std::size_t degree : {20U, 100U}) lockstep(degree, 64);
    for (const std::size_t terms : {4U, 16U, 100U, 1000U, 10000U, 100000U}) interpolation(terms);
    return agreed_;
  }

 private:
  struct Row {
    std::string name;
    std::size_t units;  ///< The time is divided by this, and compared with the peak if it is more than 1.
    Work ours;
    Work flint;
    Work ntl;
    std::function<bool()> agree;  ///< After one call of `ours` and of `flint`.
  };

  [[nodiscard]] bool wants(const std::string& name) const { return name.find(word_) != std::string::npos; }

  void report(const Row& row) {
    if (!wants(row.name)) return;
    if (row.agree && row.flint) {
      row.ours();
      row.flint();
      if (!row.agree()) {
        std::printf("%s: the results differ\n", row.name.c_str());
        agreed_ = false;
      }
    }
    const double ours = nanoseconds(row.ours);
    const auto print = [](double ratio) {
      return ratio > 0 ? std::printf(" %9.2f", ratio) : std::printf(" %9s", "-");
    };
    std::printf(row.units > 1 ? "%-34s %12.3f" : "%-34s %12.0f", row.name.c_str(),
                ours / static_cast<double>(row.units));
    print(row.flint ? nanoseconds(row.flint) / ours : 0);
    print(row.ntl && has_ntl_ ? nanoseconds(row.ntl) / ours : 0);
    print(row.units > 1 && peak_ > 0 ? ours / static_cast<double>(row.units) / peak_ : 0);
    std::printf("\n");
  }

  Operand convert(Vector values) const {
    Operand operand{std::move(values), {}, {}};
    for (const Residue<> value : operand.ours) {
      operand.flint.push_back(field_.value(value));
      operand.ntl.append(NTL::to_zz_p(static_cast<long>(operand.flint.back() % NTL_SP_BOUND)));
    }
    return operand;
  }

  Operand draw(std::size_t count) {
    Vector values(count);
    for (Residue<>& value : values) value = field_.from(1 + random_.below(field_.order() - 1));
    return convert(values);
  }

  [[nodiscard]] bool same(ConstResidues ours, const mp_limb_t* theirs) const {
    return std::equal(ours.begin(), ours.end(), theirs,
                      [&](Residue<> a, mp_limb_t b) { return field_.value(a) == b; });
  }

  /// An aligned copy, as the library's own scratch arrays are.
  Residues aligned(const Vector& values) { return *dense_.space().take_copy(values); }

  void products() {
    constexpr std::size_t length = 1000;
    Operand x = draw(2);
    report({"product latency", length,
            [&] {
              Residue<> value = x.ours[0];
              for (std::size_t i = 0; i < length; ++i) value = field_.mul(value, x.ours[1]);
              x.ours[0] = value;
            },
            [&] {
              mp_limb_t value = x.flint[0];
              for (std::size_t i = 0; i < length; ++i) value = nmod_mul(value, x.flint[1], modulus_);
              x.flint[0] = value;
            },
            [&] {
              NTL::zz_p value = x.ntl[0];
              for (std::size_t i = 0; i < length; ++i) value *= x.ntl[1];
              x.ntl[0] = value;
            },
            [&] { return same(x.ours, x.flint.data()); }});
  }

  void arrays(std::size_t size) {
    Operand x = draw(size);
    Operand y = draw(size);
    const auto length = static_cast<long>(size);
    const Residues ours_x = aligned(x.ours);
    const Residues ours_y = aligned(y.ours);
    const auto agree = [&] { return same(ours_y, y.flint.data()); };
    const auto restart = [&] {
      y = draw(size);
      std::copy(y.ours.begin(), y.ours.end(), ours_y.begin());
    };
    const long p = NTL::zz_p::modulus();
    const NTL::mulmod_t inverse = NTL::zz_p::ModulusInverse();
    report({"product throughput", size, [&] { multiply_pointwise(field_, ours_y, ours_x); },
            [&, modulus = modulus_] {
              for (std::size_t i = 0; i < size; ++i) y.flint[i] = nmod_mul(y.flint[i], x.flint[i], modulus);
            },
            [&, p, inverse] {
              for (long i = 0; i < length; ++i)
                y.ntl[i].LoopHole() = NTL::MulMod(rep(y.ntl[i]), rep(x.ntl[i]), p, inverse);
            },
            agree});
    restart();
    const int limbs = _nmod_vec_dot_bound_limbs(length, modulus_);
    NTL::zz_p sum;
    report({"dot product", size, [&] { ours_y[0] = dot(field_, ours_x, ours_x); },
            [&] { y.flint[0] = _nmod_vec_dot(x.flint.data(), x.flint.data(), length, modulus_, limbs); },
            [&] { NTL::InnerProduct(sum, x.ntl, x.ntl); }, agree});
    report(
        {"multiply-add", size, [&] { multiply_add(field_, ours_y, ours_x[0], ours_x); },
         [&] { _nmod_vec_scalar_addmul_nmod(y.flint.data(), x.flint.data(), length, x.flint[0], modulus_); },
         [&, p] {
           const long a = rep(x.ntl[0]);
           const NTL::mulmod_precon_t quotient = NTL::PrepMulModPrecon(a, p);
           for (long i = 0; i < length; ++i) {
             y.ntl[i].LoopHole() =
                 NTL::AddMod(rep(y.ntl[i]), NTL::MulModPrecon(rep(x.ntl[i]), a, p, quotient), p);
           }
         },
         agree});
  }

  void geometric(std::size_t terms, std::size_t points) {
    Operand values = draw(terms);
    const Operand ratios = draw(terms);
    Operand sums = draw(points);
    const Words ones(terms, 1);
    const long p = NTL::zz_p::modulus();
    std::vector<NTL::mulmod_precon_t> quotients;
    for (const NTL::zz_p& ratio : ratios.ntl) quotients.push_back(NTL::PrepMulModPrecon(rep(ratio), p));
    report({"geometric evaluation, " + std::to_string(points) + " points", terms * points,
            [&] {
              std::fill(sums.ours.begin(), sums.ours.end(), Residue<>{});
              evaluate_geometric(field_, sums.ours, values.ours, ratios.ours);
            },
            [&] {
              for (mp_limb_t& sum : sums.flint) {
                sum = _nmod_zip_eval_step(values.flint.data(), ratios.flint.data(), ones.data(),
                                          static_cast<long>(terms), modulus_);
              }
            },
            [&, p, terms] {
              for (NTL::zz_p& sum : sums.ntl) {
                long total = 0;
                for (std::size_t i = 0; i < terms; ++i) {
                  long& value = values.ntl.data()[i].LoopHole();
                  total = NTL::AddMod(total, value, p);
                  value = NTL::MulModPrecon(value, rep(ratios.ntl.data()[i]), p, quotients[i]);
                }
                sum.LoopHole() = total;
              }
            },
            [&] { return same(sums.ours, sums.flint.data()); }});
  }

  void matrices(std::size_t size) {
    const Operand a = draw(size * size);
    Vector c(size * size);
    const auto n = static_cast<long>(size);
    nmod_mat_t flint_a;
    nmod_mat_t flint_c;
    nmod_mat_init(flint_a, n, n, field_.order());
    nmod_mat_init(flint_c, n, n, field_.order());
    std::copy(a.flint.begin(), a.flint.end(), flint_a->entries);
    NTL::mat_zz_p ntl_a{NTL::INIT_SIZE, n, n};
    NTL::mat_zz_p ntl_c;
    for (long i = 0; i < n * n; ++i) ntl_a[i / n][i % n] = a.ntl[i];
    report({"matrix product, " + std::to_string(size), size * size * size,
            [&] {
              std::fill(c.begin(), c.end(), Residue<>{});
              add_matrix_product(field_, {c.data(), size, size}, {a.ours.data(), size, size},
                                 {a.ours.data(), size, size});
            },
            [&] { nmod_mat_mul(flint_c, flint_a, flint_a); }, [&] { NTL::mul(ntl_c, ntl_a, ntl_a); },
            [&] { return same(c, flint_c->entries); }});
    nmod_mat_clear(flint_a);
    nmod_mat_clear(flint_c);
  }

  void transform(std::size_t size) {
    const auto ntt = Ntt::create(context_, field_, size);
    if (!ntt || NTL::zz_pInfo->p_info == nullptr) return;
    const Operand a = draw(size);
    const Residues from = aligned(a.ours);
    const Residues spectrum = aligned(a.ours);
    const std::vector<long> words(a.flint.begin(), a.flint.end());
    std::vector<long> ntl_spectrum(size);
    const int layers = std::countr_zero(size);
    report({"NTT butterfly, size " + std::to_string(size),
            size / 2 * static_cast<std::size_t>(layers),
            [&] { ntt->forward(spectrum, from); },
            {},
            [&] { NTL::FFTFwd(ntl_spectrum.data(), words.data(), layers, *NTL::zz_pInfo->p_info); },
            {}});
  }

  void product(std::size_t size) {
    const Operand a = draw(size);
    const Operand b = draw(size);
    Operand c = draw(2 * size - 1);
    const auto n = static_cast<long>(size);
    const auto ntl_a = NTL::conv<NTL::zz_pX>(a.ntl);
    const auto ntl_b = NTL::conv<NTL::zz_pX>(b.ntl);
    NTL::zz_pX ntl_c;
    report({"polynomial product, " + std::to_string(size), 1,
            [&] { *dense_.multiply(c.ours, a.ours, b.ours); },
            [&] { _nmod_poly_mul(c.flint.data(), a.flint.data(), n, b.flint.data(), n, modulus_); },
            [&] { NTL::mul(ntl_c, ntl_a, ntl_b); }, [&] { return same(c.ours, c.flint.data()); }});
  }

  Operand multiple_of(const Operand& factor, std::size_t degree) {
    Vector product(degree + 1);
    *dense_.multiply(product, factor.ours, draw(degree + 2 - factor.ours.size()).ours);
    return convert(product);
  }

  /// The gcd has half the degree. Ours is timed from a new DenseArithmetic, so with its twiddles.
  void gcd(std::size_t degree) {
    const Operand factor = draw(degree / 2 + 1);
    const Operand a = multiple_of(factor, degree);
    const Operand b = multiple_of(factor, degree);
    Vector x;
    Vector y;
    Residues found;
    Words g(degree + 1);
    const auto n = static_cast<long>(degree + 1);
    const auto ntl_a = NTL::conv<NTL::zz_pX>(a.ntl);
    const auto ntl_b = NTL::conv<NTL::zz_pX>(b.ntl);
    NTL::zz_pX ntl_g;
    report({"gcd, degree " + std::to_string(degree), 1,
            [&] { found = *detail::euclid(context_, field_, x = a.ours, y = b.ours); },
            [&] {
              _nmod_poly_make_monic(g.data(), g.data(),
                                    _nmod_poly_gcd(g.data(), a.flint.data(), n, b.flint.data(), n, modulus_),
                                    modulus_);
            },
            [&] { NTL::GCD(ntl_g, ntl_a, ntl_b); },
            [&] { return found.size() > degree / 2 && same(found, g.data()); }});
    Operand quotient = draw(degree + 1 - degree / 2);
    const auto ntl_factor = NTL::conv<NTL::zz_pX>(factor.ntl);
    report({"quotient, degree " + std::to_string(degree), 1,
            [&] { *dense_.quotient(quotient.ours, a.ours, factor.ours); },
            [&] {
              _nmod_poly_div(quotient.flint.data(), a.flint.data(), n, factor.flint.data(),
                             static_cast<long>(factor.flint.size()), modulus_);
            },
            [&] { NTL::div(ntl_g, ntl_a, ntl_factor); },
            [&] { return same(quotient.ours, quotient.flint.data()); }});
  }

  void lockstep(std::size_t degree, std::size_t count) {
    const std::size_t rows = degree + 1;
    std::vector<Vector> matrices(5, Vector(rows * count));
    for (std::size_t j = 0; j < count; ++j) {
      const Operand factor = draw(degree / 2 + 1);
      for (std::size_t side = 0; side < 2; ++side) {
        const Operand operand = multiple_of(factor, degree);
        for (std::size_t i = 0; i < rows; ++i) matrices[side][i * count + j] = operand.ours[i];
      }
    }
    std::vector<std::size_t> sizes(count);
    const auto view = [&](std::size_t i) { return MatrixView<Residue<>>{matrices[i].data(), rows, count}; };
    report({std::to_string(count) + " gcds and cofactors, degree " + std::to_string(degree),
            1,
            [&] {
              *detail::lockstep_gcd(dense_, {view(0), view(1), view(2), view(3), view(4), sizes});
            },
            {},
            {},
            {}});
  }

  void interpolation(std::size_t terms) {
    const bool peers = terms <= 1000;  // They take seconds beyond.
    const std::string suffix = ", " + std::to_string(terms) + " terms";
    if (terms > field_.order() / terms || (terms > 10000 && Ntt::largest_size(field_) < terms)) return;
    if (!wants("Berlekamp-Massey" + suffix) && !wants("roots" + suffix) && !wants("Vandermonde" + suffix))
      return;
    const Vector nodes = draw(terms).ours;
    Vector polynomial(terms + 1);
    *detail::multiply_linear_factors(dense_, polynomial, nodes);
    // The expansion of 1 / polynomial has every node among its ratios.
    Vector values(2 * terms + 2);
    *dense_.reciprocal(values, polynomial);
    std::reverse(values.begin(), values.end());
    const Operand sequence = convert(values);
    const Operand f = convert(polynomial);
    const auto ntl_f = NTL::conv<NTL::zz_pX>(f.ntl);
    NTL::zz_pX ntl_found;
    NTL::vec_zz_p ntl_roots;
    Buffer<Residue<>> found;
    const auto if_peers = [&](Work work) { return peers ? std::move(work) : Work{}; };
    report({"Berlekamp-Massey" + suffix, 1,
            [&] { found = *berlekamp_massey(context_, field_, sequence.ours); }, if_peers([&] {
              nmod_berlekamp_massey_t state;
              nmod_berlekamp_massey_init(state, field_.order());
              nmod_berlekamp_massey_add_points(state, sequence.flint.data(),
                                               static_cast<long>(values.size()));
              nmod_berlekamp_massey_reduce(state);
              nmod_berlekamp_massey_clear(state);
            }),
            if_peers([&] { NTL::MinPolySeq(ntl_found, sequence.ntl, static_cast<long>(terms)); }),
            [&] { return found.size() == terms + 1 && same(found.span(), f.flint.data()); }});
    Words flint_f = f.flint;
    Words flint_roots(terms);
    report({"roots" + suffix, 1, [&] { found = *roots(context_, field_, f.ours); }, if_peers([&] {
              const nmod_poly_struct view{flint_f.data(), static_cast<long>(terms + 1),
                                          static_cast<long>(terms + 1), modulus_};
              nmod_poly_find_distinct_nonzero_roots(flint_roots.data(), &view);
              std::sort(flint_roots.begin(), flint_roots.end());
            }),
            if_peers([&] { NTL::FindRoots(ntl_roots, ntl_f); }),
            [&] { return found.size() == terms && same(found.span(), flint_roots.data()); }});
    report({"Vandermonde" + suffix,
            1,
            [&] { found = *solve_vandermonde(context_, field_, nodes, values); },
            {},
            {},
            {}});
  }

  Context context_;
  PrimeField field_;
  detail::DenseArithmetic dense_{context_, field_};
  Random random_;
  std::string word_;
  nmod_t modulus_{};
  bool has_ntl_;
  double peak_ = 0;
  bool agreed_ = true;
};

}  // namespace
}  // namespace modlift::bench::kernel_bench

int main(int count, char** arguments) {
  using namespace modlift;
  using namespace modlift::bench::kernel_bench;
  const auto kernel = kernel_named(count > 1 ? arguments[1] : "auto");
  auto field = PrimeField::create(count > 2 ? std::strtoull(arguments[2], nullptr, 10)
                                            : detail::tabled_prime(0).prime);
  if (!kernel || !is_available(*kernel) || !field) {
    std::fputs("usage: kernel_bench [KERNEL [PRIME [WORD]]], with a kernel that this processor has\n",
               stderr);
    return 2;
  }
  field->set_kernel(resolve(*kernel));
  return Bench{*field, count > 3 ? arguments[3] : ""}.run() ? 0 : 1;
}
