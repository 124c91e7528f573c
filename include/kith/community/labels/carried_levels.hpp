// Earlier levels, on communities that have changed since.
#pragma once

#include <kith/community/partition.hpp>
#include <kith/detail/memory.hpp>

#include <cstdint>
#include <span>
#include <unordered_map>

namespace kith::detail {

/// Whether all nodes with one label in `fine` have one in `coarse`. Those without a label in either
/// are passed over.
inline bool lies_within(std::span<const std::uint32_t> fine,
                        std::span<const std::uint32_t> coarse) {
    std::unordered_map<std::uint32_t, std::uint32_t> holder;
    for (std::size_t v = 0; v < fine.size(); ++v) {
        if (fine[v] != none && coarse[v] != none &&
            holder.emplace(fine[v], coarse[v]).first->second != coarse[v]) {
            return false;
        }
    }
    return true;
}

/// A level that was the earlier communities becomes the later ones, and one that lay within those
/// still does. A node that has moved or is new goes with companion(v), a node that has not, if
/// there is one. All the labels are by node.
template <class Companion>
partition carried_level(std::span<const std::uint32_t> level,
                        std::span<const std::uint32_t> earlier,
                        std::span<const std::uint32_t> later, const Companion& companion) {
    const bool inside = lies_within(level, earlier);
    if (inside && lies_within(earlier, level)) {
        return partition(later);
    }
    buffer<std::uint64_t> labels(later.size());
    for (node_id v = 0; v < later.size(); ++v) {
        const node_id u = earlier[v] == later[v] ? v : companion(v);
        const std::uint32_t own = u == none ? none : level[u];
        labels[v] = (std::uint64_t{own} << 32U) + (inside || own == none ? later[v] : 0);
    }
    return partition(labels);
}

} // namespace kith::detail
