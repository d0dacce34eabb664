// The division of a tree of products among workers.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/modarith/runtime/buffer.hpp>
#include <span>

namespace modlift::detail {

/// Each node's worker, from 1. The top nodes have 0, and are as few as leave subtrees that load the workers
/// evenly. Needs: the first `leaves` have no children, and any other comes after its own.
template <class Node>
Result<Buffer<std::size_t>> deal_subtrees(Context& context, std::span<const Node> nodes, std::size_t leaves,
                                          std::size_t workers) {
  auto work = MODLIFT_TRY(allocate<std::uint64_t>(context, nodes.size()));
  for (std::size_t i = leaves; i < nodes.size(); ++i)
    work[i] = nodes[i].value.size() + work[nodes[i].smaller] + work[nodes[i].larger];
  auto owners = MODLIFT_TRY(allocate<std::size_t>(context, nodes.size()));
  Buffer<std::uint64_t> loads{context};
  Buffer<std::size_t> roots{context};
  MODLIFT_TRY(roots.push_back(nodes.size() - 1));
  for (std::uint64_t total = work.back();;) {
    // The heaviest subtree goes first, and each to the worker that has least.
    std::sort(roots.begin(), roots.end(), [&](std::size_t i, std::size_t j) { return work[i] > work[j]; });
    MODLIFT_TRY(loads.reset(workers));
    for (const std::size_t root : roots) {
      std::uint64_t* const least = std::min_element(loads.begin(), loads.end());
      *least += work[root];
      owners[root] = static_cast<std::size_t>(least - loads.begin()) + 1;
    }
    if (*std::max_element(loads.begin(), loads.end()) * workers <= total + total / 8) break;
    MODLIFT_TRY(context.spend(std::uint64_t{roots.size()} * (workers + 16)));
    const std::size_t heaviest = roots[0];
    owners[heaviest] = 0;
    total -= nodes[heaviest].value.size();
    roots[0] = nodes[heaviest].larger;
    MODLIFT_TRY(roots.push_back(nodes[heaviest].smaller));
  }
  for (std::size_t i = nodes.size(); i-- > leaves;) {
    if (owners[i] != 0) owners[nodes[i].smaller] = owners[nodes[i].larger] = owners[i];
  }
  return owners;
}

}  // namespace modlift::detail
