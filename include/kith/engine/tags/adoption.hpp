// Gives a group to the users that no core tag placed, by where their links lead.
#pragma once

#include <kith/detail/tally.hpp>
#include <kith/detail/tolerance.hpp>
#include <kith/metrics/tags/follow_graph.hpp>

#include <algorithm>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

namespace kith::detail {

/// A link counts for a group by what it exceeds chance. By plain majority, the group of a catch-all
/// tag, with holders everywhere, would reach everyone first and swallow them.
class adoption {
public:
    adoption(const follow_graph& graph, std::span<const std::vector<node_id>> groups)
        : graph_(&graph), groups_of_(graph.size()), adopted_(graph.size()), volume_(groups.size()) {
        for (community_id g = 0; g < groups.size(); ++g) {
            for (const node_id v : groups[g]) {
                groups_of_[v].push_back(g);
            }
        }
        for (node_id v = 0; v < graph.size(); ++v) {
            count_volume(v, 1);
        }
    }

    void run(const run_context& run) {
        std::vector<node_id> ring;
        for (node_id v = 0; v < graph_->size(); ++v) {
            if (!groups_of_[v].empty()) {
                ring.push_back(v);
            }
        }
        while (!ring.empty() && !run.cancelled()) {
            ring = adopt_around(ring);
        }
        settle(run);
        constexpr int most_releases = 3;
        for (int round = 0; round < most_releases && !run.cancelled() && release_strays();
             ++round) {
            settle(run);
        }
    }

    [[nodiscard]] std::span<const community_id> groups_of(node_id v) const { return groups_of_[v]; }

private:
    void count_volume(node_id v, double sign) {
        const double links = sign * graph_->link_count(v);
        for (const community_id g : groups_of_[v]) {
            volume_[g] += links / static_cast<double>(groups_of_[v].size());
        }
        total_volume_ += groups_of_[v].empty() ? 0 : links;
    }

    /// Of tied groups, the user's own and then the first; kith::none if no link leads to any.
    community_id best_group(node_id v) {
        links_.reset(volume_.size());
        double all = 0;
        graph_->for_each_linked(v, [&](node_id u) {
            for (const community_id g : groups_of_[u]) {
                links_.add(g, 1 / static_cast<double>(groups_of_[u].size()));
            }
            all += groups_of_[u].empty() ? 0 : 1;
        });
        const auto excess = [&](community_id g) {
            return links_[g] - (all * volume_[g] / total_volume_);
        };
        const community_id own = adopted_[v] && !groups_of_[v].empty() ? groups_of_[v][0] : none;
        community_id best = own;
        for (const community_id g : links_.touched()) {
            if (best == none || clearly_above(excess(g), excess(best), all) ||
                (best != own && g < best && !clearly_above(excess(best), excess(g), all))) {
                best = g;
            }
        }
        return best;
    }

    /// Adopts the users beside `ring`, all at once, and returns them.
    std::vector<node_id> adopt_around(std::span<const node_id> ring) {
        std::vector<node_id> next;
        for (const node_id v : ring) {
            graph_->for_each_linked(v, [&](node_id u) {
                if (groups_of_[u].empty() && !adopted_[u]) {
                    adopted_[u] = true;
                    next.push_back(u);
                }
            });
        }
        std::vector<community_id> chosen(next.size());
        std::ranges::transform(next, chosen.begin(), [&](node_id v) { return best_group(v); });
        for (std::size_t i = 0; i < next.size(); ++i) {
            groups_of_[next[i]] = {chosen[i]};
            count_volume(next[i], 1);
        }
        return next;
    }

    void settle(const run_context& run) {
        constexpr int most_sweeps = 50;
        for (int sweep = 0; sweep < most_sweeps && !run.cancelled() && reconsider(); ++sweep) {
        }
    }

    /// A holder leaves a group to which it has under half as many links as to another, and is
    /// adopted if that leaves it none. Returns whether any left.
    bool release_strays() {
        bool released = false;
        for (node_id v = 0; v < graph_->size(); ++v) {
            const community_id best = adopted_[v] || groups_of_[v].empty() ? none : best_group(v);
            if (best != none) {
                double most = 0;
                for (const community_id g : links_.touched()) {
                    most = std::max(most, links_[g]);
                }
                count_volume(v, -1);
                released = std::erase_if(groups_of_[v],
                                         [&](community_id g) {
                                             return g != best && clearly_above(most / 2, links_[g]);
                                         }) != 0 ||
                           released;
                if (groups_of_[v].empty()) {
                    groups_of_[v] = {best};
                    adopted_[v] = true;
                }
                count_volume(v, 1);
            }
        }
        return released;
    }

    /// Lets each adopted user choose again, now that more is known. Returns whether any moved.
    bool reconsider() {
        bool moved = false;
        for (node_id v = 0; v < graph_->size(); ++v) {
            if (adopted_[v]) {
                count_volume(v, -1);
                const community_id best = best_group(v);
                moved = std::exchange(groups_of_[v][0], best) != best || moved;
                count_volume(v, 1);
            }
        }
        return moved;
    }

    const follow_graph* graph_;
    std::vector<std::vector<community_id>> groups_of_;
    std::vector<bool> adopted_;
    std::vector<double> volume_;
    double total_volume_ = 0;
    tally<double> links_;
};

} // namespace kith::detail
