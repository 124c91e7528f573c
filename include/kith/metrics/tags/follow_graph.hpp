// A follow network as the tag measures see it: who follows whom, in both directions.
#pragma once

#include <kith/analysis/pagerank.hpp>
#include <kith/detail/jagged.hpp>
#include <kith/graph/tag_sets.hpp>

#include <algorithm>
#include <span>
#include <utility>
#include <vector>

namespace kith::detail {

/// Every listed arc is one follow. Weights, repeats and self-loops play no part.
struct follow_graph {
    jagged<node_id> follows;
    jagged<node_id> followers;
    std::vector<double> ranks;

    template <class G>
    follow_graph(const G& g, const tag_sets& tags, thread_team& team) {
        if (tags.node_count() != kith::node_count(g)) {
            throw argument_error(message("there are ", tags.node_count(), " tag sets for ",
                                         kith::node_count(g), " nodes"));
        }
        edge_buffer buffered;
        for (node_id v = 0; v < kith::node_count(g); ++v) {
            for_each_link(g, v, [&](node_id u, double) { buffered.add(v, u); });
        }
        merge_report unused;
        take(assemble(kith::node_count(g), buffered.take(), {.directed = true}, team, unused),
             team);
    }

    [[nodiscard]] node_id size() const { return static_cast<node_id>(follows.size()); }

    /// Calls visit(user) for each that v follows, and each that follows v.
    template <class Visit>
    void for_each_linked(node_id v, const Visit& visit) const {
        std::ranges::for_each(follows[v], visit);
        std::ranges::for_each(followers[v], visit);
    }

    [[nodiscard]] double link_count(node_id v) const {
        return static_cast<double>(follows[v].size() + followers[v].size());
    }

private:
    void take(const csr_graph& arcs, thread_team& team) {
        follows = jagged<node_id>::collect(arcs.node_count(), [&](const auto& put) {
            for_each_edge(arcs, [&](node_id v, node_id u, double) { put(v, u); });
        });
        followers = jagged<node_id>::collect(arcs.node_count(), [&](const auto& put) {
            for_each_edge(arcs, [&](node_id v, node_id u, double) { put(u, v); });
        });
        ranks = pagerank_of(arcs, {}, run_context(team)).ranks;
    }
};

} // namespace kith::detail
