// Contexts and their settings.
#include <algorithm>
#include <c/call.hpp>
#include <limits>
#include <memory>

namespace modlift::detail::c {
namespace {

using compiled::Algorithm;

/// The C constants are frozen, and so are kept apart from the order of the C++ enumerators.
template <class Enum>
struct Choice {
  std::uint64_t constant;
  Enum value;
};

constexpr auto algorithms = std::to_array<Choice<Algorithm>>({
    {MODLIFT_ALGORITHM_AUTO, Algorithm::automatic},
    {MODLIFT_ALGORITHM_SPARSE, Algorithm::sparse},
    {MODLIFT_ALGORITHM_DENSE, Algorithm::dense},
    {MODLIFT_ALGORITHM_HEURISTIC, Algorithm::heuristic},
    {MODLIFT_ALGORITHM_PRS, Algorithm::prs},
    {MODLIFT_ALGORITHM_EZ, Algorithm::ez},
});

constexpr auto kernel_choices = std::to_array<Choice<Kernel>>({
    {MODLIFT_KERNEL_AUTO, Kernel::automatic},
    {MODLIFT_KERNEL_SCALAR, Kernel::scalar},
    {MODLIFT_KERNEL_AVX2, Kernel::avx2},
    {MODLIFT_KERNEL_AVX512, Kernel::avx512},
    {MODLIFT_KERNEL_NEON, Kernel::neon},
});

template <class Enum, std::size_t Count>
Result<Enum> chosen(const std::array<Choice<Enum>, Count>& choices, std::uint64_t constant) noexcept {
  for (const auto& choice : choices) {
    if (choice.constant == constant) return choice.value;
  }
  return Error{Errc::unsupported, "there is no such choice for this key"};
}

template <class Enum, std::size_t Count>
std::uint64_t constant_for(const std::array<Choice<Enum>, Count>& choices, Enum value) noexcept {
  return std::find_if(choices.begin(), choices.end(), [&](auto choice) { return choice.value == value; })
      ->constant;
}

template <class Limit>
Status set_limit(Limit& limit, std::uint64_t value) noexcept {
  limit = static_cast<Limit>(std::min<std::uint64_t>(value, std::numeric_limits<Limit>::max()));
  return {};
}

Status set_kernel(Context& core, Kernel kernel) noexcept {
  if (!is_available(kernel)) return Error{Errc::unsupported, "this processor cannot run that kernel"};
  core.kernel = kernel;
  return {};
}

Status set_threads(modlift_context& context, std::uint64_t count) noexcept {
  constexpr std::uint64_t most_threads = 1024;
  if (count > most_threads) return Error{Errc::limit, "the number of threads is past the limit of 1024"};
  context.core.executor = MODLIFT_TRY(context.threads.start(static_cast<std::size_t>(count)));
  return {};
}

Status set(modlift_context& context, std::int32_t key, std::uint64_t value) noexcept {
  Context& core = context.core;
  switch (key) {
    case MODLIFT_KEY_SEED: core.seed(context.seed = value); return {};
    case MODLIFT_KEY_ALGORITHM: context.method.algorithm = MODLIFT_TRY(chosen(algorithms, value)); return {};
    case MODLIFT_KEY_KERNEL: return set_kernel(core, MODLIFT_TRY(chosen(kernel_choices, value)));
    case MODLIFT_KEY_THREADS: return set_threads(context, value);
    case MODLIFT_KEY_HOLD_DIGITS:
      if (value > 1) return Error{Errc::unsupported, "the setting is either 0 or 1"};
      core.memory().set_holds_digits(value == 1);
      return {};
    case MODLIFT_KEY_MAX_MEMORY:
      core.memory().set_limit(static_cast<std::size_t>(std::min<std::uint64_t>(value, SIZE_MAX)));
      return {};
    case MODLIFT_KEY_MAX_INTEGER_BITS: return set_limit(core.limits.integer_bits, value);
    case MODLIFT_KEY_MAX_EXPANSION_BYTES: return set_limit(core.limits.expansion_bytes, value);
    case MODLIFT_KEY_MAX_MODULUS_BITS: return set_limit(core.limits.modulus_bits, value);
    case MODLIFT_KEY_MAX_TAYLOR_DEGREE: return set_limit(core.limits.taylor_degree, value);
    case MODLIFT_KEY_MAX_FACTOR_DEGREE: return set_limit(core.limits.factor_degree, value);
    case MODLIFT_KEY_MAX_DENSE_DEGREE: return set_limit(core.limits.dense_degree, value);
    case MODLIFT_KEY_MAX_NESTING: return set_limit(core.limits.nesting, value);
    default: return Error{Errc::unsupported, "there is no such key, or it can only be read"};
  }
}

Result<std::uint64_t> get(const modlift_context& context, std::int32_t key) noexcept {
  const Context& core = context.core;
  switch (key) {
    case MODLIFT_KEY_SEED: return context.seed;
    case MODLIFT_KEY_ALGORITHM: return constant_for(algorithms, context.method.algorithm);
    case MODLIFT_KEY_KERNEL: return constant_for(kernel_choices, resolve(core.kernel));
    case MODLIFT_KEY_THREADS: return core.workers();
    case MODLIFT_KEY_HOLD_DIGITS: return core.memory().holds_digits() ? 1U : 0U;
    case MODLIFT_KEY_MAX_MEMORY: return core.memory().limit();
    case MODLIFT_KEY_MAX_INTEGER_BITS: return core.limits.integer_bits;
    case MODLIFT_KEY_MAX_EXPANSION_BYTES: return core.limits.expansion_bytes;
    case MODLIFT_KEY_MAX_MODULUS_BITS: return core.limits.modulus_bits;
    case MODLIFT_KEY_MAX_TAYLOR_DEGREE: return core.limits.taylor_degree;
    case MODLIFT_KEY_MAX_FACTOR_DEGREE: return core.limits.factor_degree;
    case MODLIFT_KEY_MAX_DENSE_DEGREE: return core.limits.dense_degree;
    case MODLIFT_KEY_MAX_NESTING: return core.limits.nesting;
    case MODLIFT_KEY_MEMORY_IN_USE: return core.memory().in_use();
    case MODLIFT_KEY_MEMORY_PEAK: return core.memory().peak();
    case MODLIFT_KEY_PRIMES: return core.counters.primes;
    case MODLIFT_KEY_IMAGES: return core.counters.images;
    case MODLIFT_KEY_RETRIES: return core.counters.retries();
    default: return Error{Errc::unsupported, "there is no such key"};
  }
}

}  // namespace

void release(modlift_context* context) noexcept {
  if (!is_handle(context) || --context->references != 0) return;
  if (!bare_metal && context->on_heap) {
    delete context;
  } else {
    std::destroy_at(context);
  }
}

}  // namespace modlift::detail::c

using namespace modlift;
using namespace modlift::detail::c;

modlift_status modlift_context_new(modlift_context** context) {
  if (context == nullptr) return MODLIFT_BAD_ARGUMENT;
  if (detail::bare_metal) return MODLIFT_UNSUPPORTED;
  auto* const made = new (std::nothrow) modlift_context;
  if (made == nullptr) return MODLIFT_OUT_OF_MEMORY;
  *context = made;
  return MODLIFT_OK;
}

modlift_status modlift_context_new_in(void* buffer, size_t bytes, modlift_context** context) {
  if (buffer == nullptr || context == nullptr) return MODLIFT_BAD_ARGUMENT;
  if (std::align(alignof(modlift_context), sizeof(modlift_context), buffer, bytes) == nullptr)
    return MODLIFT_OUT_OF_MEMORY;
  const std::span whole{static_cast<std::byte*>(buffer), bytes};
  *context = ::new (buffer) modlift_context{whole.subspan(sizeof(modlift_context))};
  return MODLIFT_OK;
}

void modlift_context_free(modlift_context* context) { release(context); }

modlift_status modlift_set(modlift_context* context, int32_t key, uint64_t value) {
  return Call{context}.run([&] { return set(*context, key, value); });
}

modlift_status modlift_get(modlift_context* context, int32_t key, uint64_t* value) {
  return Call{context}.needs({value}).run([&]() -> Status {
    *value = MODLIFT_TRY(get(*context, key));
    return {};
  });
}

modlift_status modlift_set_cancel(modlift_context* context, int (*cancel)(void*), void* data) {
  return Call{context}.run([&] {
    context->cancel = {cancel, data};
    context->core.monitor = cancel != nullptr ? Context::Monitor{context->cancel} : Context::Monitor{};
    return Status{};
  });
}
