// The program's heap, on huge pages.
#pragma once

namespace modlift::cli {

/// A short computation can spend half its time on page faults, above all in a virtual machine. With glibc on
/// Linux, this asks for huge pages under the first 256 MB of the heap, and keeps them once they are freed. It
/// touches none of them, and does nothing elsewhere or if addresses are scarce.
void prefer_huge_pages() noexcept;

}  // namespace modlift::cli
