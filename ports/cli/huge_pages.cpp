#include "huge_pages.hpp"

#include <cstddef>
#include <cstdlib>
#include <memory>

#if defined(__linux__) && defined(__GLIBC__) && defined(__LP64__)
#include <malloc.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

void modlift::cli::prefer_huge_pages() noexcept {
  constexpr std::size_t extent = std::size_t{256} << 20;
  if (rlimit addresses{}; getrlimit(RLIMIT_AS, &addresses) != 0 || addresses.rlim_cur < 16 * extent) return;

  // Without mappings of its own, one block stretches the heap, and leaves it so when it is freed.
  mallopt(M_TRIM_THRESHOLD, 2 * extent);
  mallopt(M_MMAP_MAX, 0);
  void* const block = std::malloc(extent);
  if (block != nullptr) {
    const auto page = static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
    void* start = block;
    std::size_t size = extent;
    if (std::align(page, page, start, size) != nullptr) madvise(start, size / page * page, MADV_HUGEPAGE);
  }
  std::free(block);
  // Any setting stops glibc from raising its threshold by itself, so this is the highest.
  mallopt(M_MMAP_MAX, 1 << 16);
  mallopt(M_MMAP_THRESHOLD, 32 << 20);
}

void modlift::cli::share_one_heap() noexcept { mallopt(M_ARENA_MAX, 1); }
#else
void modlift::cli::prefer_huge_pages() noexcept {}
void modlift::cli::share_one_heap() noexcept {}
#endif
