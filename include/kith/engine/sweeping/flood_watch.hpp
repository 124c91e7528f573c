// Follows the largest label while labels spread, and tells a flood from a large community.
#pragma once

#include <kith/engine/volumes.hpp>

#include <algorithm>
#include <cstddef>
#include <span>

namespace kith::detail {

KITH_DETAIL_IF_USED
class flood_watch {
public:
    flood_watch(const graph_view& g, thread_team& team) : graph_(g), team_(&team) {}

    /// After a sweep of this many moves. It looks at a sample of the nodes, and only when enough
    /// have moved to matter. Returns whether it did.
    KITH_DETAIL_DRIVER bool look(std::span<const node_id> labels, std::size_t moves) {
        constexpr node_id looks_a_graph = 16;
        constexpr node_id most_samples = 256;
        if (unseen_moves_ += moves; unseen_moves_ * looks_a_graph <= graph_.nodes) {
            return false;
        }
        unseen_moves_ = 0;
        buffer<node_id> sample(std::min(graph_.nodes, most_samples));
        for (std::size_t i = 0; i < sample.size(); ++i) {
            sample[i] = labels[i * graph_.nodes / sample.size()];
        }
        std::sort(sample.begin(), sample.end());
        std::size_t most = 0;
        for (std::size_t i = 0; i < sample.size(); ++i) {
            if (i >= most && sample[i] == sample[i - most]) {
                largest_ = sample[i];
                ++most;
            }
        }
        share_ = static_cast<double>(most) / static_cast<double>(sample.size());
        return true;
    }

    /// Of the nodes, at the last look.
    [[nodiscard]] double largest_share() const { return share_; }

    [[nodiscard]] bool sees_flood(std::span<const node_id> labels) const {
        return 4 * share_ > 1 && is_loose(labels, largest_);
    }

private:
    /// Whether it holds on to its members' links less than halfway from chance to all.
    [[nodiscard]] bool is_loose(std::span<const node_id> labels, node_id label) const {
        const node_volumes volumes = volumes_of(graph_, *team_);
        const double share = as_share(parallel_sum(*team_, graph_.nodes, [&](node_id v) {
            return labels[v] == label ? volumes.of[v] : 0;
        }));
        const double leaving = sum_rows(graph_, *team_, [&](node_id v) {
            double weight = 0;
            if (labels[v] == label) {
                for_each_link(graph_, v,
                              [&](node_id u, double w) { weight += labels[u] != label ? w : 0; });
            }
            return weight;
        });
        return 2 * (leaving / volumes.total_weight) > share * (1 - share);
    }

    graph_view graph_;
    thread_team* team_;
    std::size_t unseen_moves_ = 0;
    node_id largest_ = 0;
    double share_ = 0;
};

} // namespace kith::detail
