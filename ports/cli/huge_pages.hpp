// The program's heap, on huge pages.
#pragma once

#include <modlift/modarith/runtime/executor.hpp>

namespace modlift::cli {

/// A short computation can spend half its time on page faults, above all in a virtual machine. With glibc on
/// Linux, this asks for huge pages under the first 256 MB of the heap, and keeps them once they are freed. It
/// touches none of them, and does nothing elsewhere or if addresses are scarce.
void prefer_huge_pages() noexcept;

/// The same for 60 MB of the heap that glibc gives each other thread of `pool`. Needs: each of its workers is
/// a thread.
void prefer_huge_pages(Executor& pool) noexcept;

}  // namespace modlift::cli
