// Single linkage of a graph's edges, without a list of all their pairs. In each of Boruvka's
// rounds, every cluster finds the edge outside it that is most like one of its own, and joins that.
#pragma once

#include <kith/detail/disjoint_sets.hpp>
#include <kith/engine/links/edge_similarity.hpp>
#include <kith/engine/node_steps.hpp>

#include <algorithm>
#include <tuple>

namespace kith::detail {

struct edge_pair {
    double similarity;
    edge_id low;
    edge_id high;

    /// A strict order, so that no joins of one round can close a circle.
    [[nodiscard]] bool beats(const edge_pair& other) const {
        return std::tuple(other.similarity, low, high) <
               std::tuple(similarity, other.low, other.high);
    }
};

KITH_DETAIL_IF_USED
class single_linkage {
public:
    single_linkage(const numbered_edges<if_used>& edges, const run_context& run)
        : edges_(&edges), run_(&run), clusters_(edges.ends().size()),
          best_(2 * edges.ends().size(), edge_pair{0, 0, 0}) {}

    /// The pairs that join two clusters, most alike first.
    KITH_DETAIL_DRIVER buffer<edge_pair> joins(run_report& report) && {
        for (bool joined = true; joined && run_->may_continue(report, none);) {
            const buffer<edge_id>& cluster = clusters_.flatten();
            per_worker<neighbourhood_overlaps<if_used>> overlaps(run_->team());
            for_each_node(edges_->node_count(), "node", *run_, [&](node_id v, unsigned worker) {
                find_partners(v, cluster, overlaps[worker]);
            });
            joined = run_->cancelled() || join_best(cluster);
            ++report.iterations;
        }
        std::sort(joins_.begin(), joins_.end(),
                  [](const edge_pair& a, const edge_pair& b) { return a.beats(b); });
        return std::move(joins_);
    }

private:
    static constexpr edge_pair no_pair{0, none, none};

    /// For each edge of v, among the edges at its other end. A partner that is still outside the
    /// edge's cluster is still the best.
    KITH_DETAIL_KERNEL void find_partners(node_id v, std::span<const edge_id> cluster,
                                          neighbourhood_overlaps<if_used>& overlaps) {
        edge_pair* next = best_.data() + edges_->first_arc(v);
        bool looked = false;
        for (const auto [shared, edge] : (*edges_)[v]) {
            edge_pair& best = *next++;
            if (best.low == none || cluster[best.low] != cluster[best.high]) {
                continue;
            }
            best = no_pair;
            for (const auto [far, other] : edges_->partners(shared, edge)) {
                if (cluster[other] == cluster[edge]) {
                    continue;
                }
                if (!std::exchange(looked, true)) {
                    overlaps.look_from(*edges_, v);
                }
                const double similarity = edges_->similarity(edge, other, overlaps.with(far));
                if (similarity > best.similarity) { // partners come in the order of `beats`
                    best = {similarity, std::min(edge, other), std::max(edge, other)};
                }
            }
        }
    }

    /// Returns whether any cluster had a partner.
    bool join_best(std::span<const edge_id> cluster) {
        buffer<edge_pair> chosen(cluster.size(), no_pair);
        for (const edge_pair& pair : best_) {
            if (pair.low != none) {
                for (const edge_id e : {pair.low, pair.high}) {
                    edge_pair& own = chosen[cluster[e]];
                    own = pair.beats(own) ? pair : own;
                }
            }
        }
        const std::size_t before = joins_.size();
        for (const edge_pair& pair : chosen) {
            if (pair.low != none && clusters_.root(pair.low) != clusters_.root(pair.high)) {
                clusters_.join(pair.low, pair.high);
                joins_.push_back(pair);
            }
        }
        return joins_.size() > before;
    }

    const numbered_edges<if_used>* edges_;
    const run_context* run_;
    disjoint_sets clusters_;
    buffer<edge_pair> best_; // by arc; at first a pair within one cluster, so that all are sought
    buffer<edge_pair> joins_;
};

} // namespace kith::detail
