#include "huge_pages.hpp"

#include <atomic>
#include <cstddef>
#include <cstdlib>
#include <memory>
#include <thread>

#if defined(__linux__) && defined(__GLIBC__) && defined(__LP64__)
#include <malloc.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

namespace modlift::cli {
namespace {

constexpr std::size_t megabyte = std::size_t{1} << 20;
constexpr std::size_t main_extent = 256 * megabyte;

bool has_addresses() noexcept {
  rlimit addresses{};
  return getrlimit(RLIMIT_AS, &addresses) == 0 && addresses.rlim_cur >= 16 * main_extent;
}

/// Without a mapping of its own, a block stretches this thread's heap, and leaves it so when it is freed.
void stretch_heap(std::size_t extent, std::size_t blocks) noexcept {
  void* const block = std::malloc(extent);
  if (block == nullptr) return;
  const auto page = static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
  void* start = block;
  std::size_t size = extent;
  if (std::align(page, page, start, size) != nullptr) madvise(start, size / page * page, MADV_HUGEPAGE);
  if (blocks > 1) stretch_heap(extent, blocks - 1);
  std::free(block);
}

}  // namespace

void prefer_huge_pages() noexcept {
  if (!has_addresses()) return;
  mallopt(M_TRIM_THRESHOLD, 2 * main_extent);
  mallopt(M_MMAP_MAX, 0);
  stretch_heap(main_extent, 1);
  // Any setting stops glibc from raising its threshold by itself, so this is the highest.
  mallopt(M_MMAP_MAX, 1 << 16);
  mallopt(M_MMAP_THRESHOLD, 32 * megabyte);
}

void prefer_huge_pages(Executor& pool) noexcept {
  if (pool.workers() == 1 || !has_addresses()) return;
  const std::thread::id caller = std::this_thread::get_id();
  std::atomic<std::size_t> started = 0;
  pool.run(pool.workers(), [&](std::size_t /*task*/) {
    ++started;
    if (std::this_thread::get_id() != caller) stretch_heap(30 * megabyte, 2);
    // No thread is to take a second task.
    while (started < pool.workers()) std::this_thread::yield();
  });
}

}  // namespace modlift::cli
#else
void modlift::cli::prefer_huge_pages() noexcept {}
void modlift::cli::prefer_huge_pages(Executor& /*pool*/) noexcept {}
#endif
