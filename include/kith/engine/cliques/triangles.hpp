// Percolation of triangles, which needs no list of them: each joins its three edges into one set.
#pragma once

#include <kith/community/cover.hpp>
#include <kith/detail/disjoint_sets.hpp>
#include <kith/detail/jagged.hpp>
#include <kith/engine/node_steps.hpp>

#include <cstdint>
#include <span>
#include <utility>
#include <vector>

namespace kith::detail {

/// `upward` has fewer than 2^32 edges. A membership may come several times.
KITH_DETAIL_IF_USED
std::vector<membership> percolate_triangles(const jagged<node_id>& upward, const run_context& run) {
    const auto n = static_cast<node_id>(upward.size());
    const std::span<const node_id> heads = upward.items();
    disjoint_sets edges(heads.size());
    per_worker<buffer<node_id>> marks(run.team());
    for_each_node(n, "node", run, [&](node_id v, unsigned worker) {
        marks[worker].resize(n, none);
        node_id* edge_to = marks[worker].data();
        const auto first = static_cast<node_id>(upward.start(v));
        const auto last = static_cast<node_id>(first + upward[v].size());
        for (node_id edge = first; edge < last; ++edge) {
            edge_to[heads[edge]] = edge;
            prefetch(upward[heads[edge]].data());
        }
        for (node_id edge = first; edge < last; ++edge) {
            for (const node_id& w : upward[heads[edge]]) {
                if (const node_id second = edge_to[w]; second - first < last - first) {
                    for (const node_id other : {second, static_cast<node_id>(&w - heads.data())}) {
                        if (edges.parent(other) != edges.parent(edge)) {
                            edges.join(edge, other);
                        }
                    }
                }
            }
        }
    });
    const buffer<node_id>& root = edges.flatten();
    buffer<node_id> number(root.size(), none); // of each set that has a triangle
    for (node_id edge = 0, count = 0; edge < root.size(); ++edge) {
        if (root[edge] != edge && number[root[edge]] == none) {
            number[root[edge]] = count++;
        }
    }
    std::vector<membership> memberships;
    buffer<node_id> latest(n, none); // which spares most of the repeats
    for (node_id v = 0, edge = 0; v < n; ++v) {
        for (const node_id u : upward[v]) {
            const node_id set = number[root[edge++]];
            for (const node_id end : {v, u}) {
                if (set != none && std::exchange(latest[end], set) != set) {
                    memberships.push_back({end, set});
                }
            }
        }
    }
    return memberships;
}

} // namespace kith::detail
