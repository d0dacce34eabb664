// Work in a context that the caller did not pass, and that another thread may be using.
#pragma once

#include <modlift/modarith/runtime/parallel.hpp>

namespace modlift::detail {

/// Kept out of line, so that the branch is on no other thread's stack.
template <class Work>
[[gnu::noinline]] auto work_in_branch(Context& host, Work& work) {
  Context branch{Allocator{}};
  Branches::graft(branch, host);
  branch.executor = host.executor;
  return work(branch);
}

/// Calls `work` with `host` on the thread that made it. On any other, it passes a branch, which has counters
/// and random choices of its own.
template <class Work>
auto work_in(Context& host, Work work) {
  MODLIFT_EXPECTS(lasts(host) && "a context must outlive all that was made in it");
  if constexpr (!bare_metal) {
    if (!MemoryAccess::is_at_home(host.memory())) return work_in_branch(host, work);
  }
  return work(host);
}

}  // namespace modlift::detail
