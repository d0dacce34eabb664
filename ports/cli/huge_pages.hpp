// The program's heap, on huge pages.
#pragma once

namespace modlift::cli {

/// A short computation can spend half its time on page faults, above all in a virtual machine. With glibc on
/// Linux, this asks for huge pages under the first 256 MB of the heap, and keeps them once they are freed. It
/// touches none of them, and does nothing elsewhere or if addresses are scarce.
void prefer_huge_pages() noexcept;

/// Makes the threads that have not yet taken memory share that heap, where each would start one of its own on
/// small pages. That suits threads that work on one problem, which take turns at the allocator anyway.
void share_one_heap() noexcept;

}  // namespace modlift::cli
