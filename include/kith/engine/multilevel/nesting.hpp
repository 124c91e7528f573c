// Fits a hierarchy of groups to labels that cut across some of them.
#pragma once

#include <kith/community/numbering.hpp>
#include <kith/engine/voting/gather.hpp>
#include <kith/graph/edge_pile.hpp>
#include <kith/graph/split.hpp>

#include <numeric>
#include <span>
#include <vector>

namespace kith::detail {

/// The finest groups are mostly whole, within one label, and their links are known from the graph
/// of groups. Only the nodes of the others are looked at one by one. Either kind is a part.
class nesting {
public:
    /// Each of `groups` is connected, and `coarse` is their graph.
    KITH_DETAIL_COLD nesting(const graph_view& g, const partition& groups, const graph_view& coarse,
                             std::span<const node_id> labels, thread_team& team)
        : team_(&team) {
        const buffer<node_id> first =
            first_holders(groups.labels(), groups.community_count(), team);
        buffer<std::uint8_t> broken = filled(team, first.size(), std::uint8_t{0});
        parallel_for(team, groups.node_count(), [&](node_id v) {
            if (labels[v] != labels[first[groups[v]]]) {
                store_relaxed(broken[groups[v]], 1);
            }
        });
        parts_ = numbered_by(
            tabulate(team, labels.size(),
                     [&](node_id v) { return broken[groups[v]] != 0 ? v : first[groups[v]]; }),
            team);
        const buffer<node_id> member =
            first_holders(parts_.labels(), parts_.community_count(), team);
        group_of_ = tabulate(team, member.size(), [&](node_id p) { return groups[member[p]]; });
        const auto facts = tabulate(team, member.size(), [&](node_id p) {
            return part{labels[member[p]], broken[group_of_[p]] == 0};
        });
        const auto whole_part = tabulate(team, first.size(), [&](node_id c) {
            return broken[c] != 0 ? none : parts_[first[c]];
        });

        // An edge is taken from its end that is not whole, or else from its larger end.
        const std::size_t grain =
            std::clamp<std::size_t>(member.size() / 1024, 1, divide_up(default_grain, 8));
        links_ = std::vector<buffer<endpoints>>(divide_up(member.size(), grain));
        buffer<double> cuts(links_.size());
        per_worker<label_batch> batches(team);
        parallel_ranges(
            team, parts_.community_count(), grain,
            [&](node_id begin, node_id end, unsigned worker) {
                buffer<endpoints> links;
                double cut = 0;
                const auto take = [&](node_id p, node_id q, double weight) {
                    if (facts[p].label != facts[q].label) {
                        cut += weight;
                    } else if (weight > 0) {
                        links.push_back({p, q});
                    }
                };
                buffer<node_id> loose;
                for (node_id p = begin; p < end; ++p) {
                    if (!facts[p].whole) {
                        loose.push_back(member[p]);
                        continue;
                    }
                    kith::for_each_arc(coarse, group_of_[p], [&](node_id c, double weight) {
                        if (whole_part[c] < p) {
                            take(p, whole_part[c], weight);
                        }
                    });
                }
                batches[worker].for_each(
                    g, loose, parts_.labels(), [&](node_id v, neighbour_labels around) {
                        const node_id* next = around.data();
                        kith::for_each_arc(g, v, [&, p = parts_[v]](node_id, double weight) {
                            if (const node_id q = *next++; q < p || (q != none && facts[q].whole)) {
                                take(p, q, weight);
                            }
                        });
                    });
                links_[begin / grain] = std::move(links);
                cuts[begin / grain] = cut;
            });
        cut_ = std::accumulate(cuts.begin(), cuts.end(), 0.0);
    }

    /// The weight of the edges between labels. It means nothing on a split graph.
    [[nodiscard]] double cut() const { return cut_; }

    /// coarser[0] joins the finest groups, coarser[1] joins those, and so on. Returns, level by
    /// level, the connected pieces in which groups and labels meet, and last those of the labels.
    /// A level that equals the one before is left out.
    KITH_DETAIL_COLD std::vector<partition> levels(const graph_view& g,
                                                   std::span<const partition> coarser) && {
        disjoint_sets pieces(group_of_.size());
        std::vector<partition> levels;
        for (std::size_t level = 0; level <= coarser.size() + 1; ++level) {
            join_within_groups(pieces);
            pool_joins(g, pieces, *team_);
            if (const partition joined = numbered(pieces, *team_);
                levels.empty() || joined.community_count() < levels.back().community_count()) {
                levels.push_back(composed(parts_, joined, *team_));
            }
            parallel_for(*team_, group_of_.size(), [&](std::size_t p) {
                group_of_[p] = level < coarser.size() ? coarser[level][group_of_[p]] : 0;
            });
        }
        return levels;
    }

private:
    struct part {
        node_id label;
        bool whole;
    };

    void join_within_groups(disjoint_sets& pieces) {
        team_->run(links_.size(), [&](std::size_t list, unsigned) {
            links_[list].keep_if([&](endpoints link) {
                const bool within = group_of_[link.from] == group_of_[link.to];
                if (within) {
                    pieces.join(link.from, link.to);
                }
                return !within;
            });
        });
    }

    thread_team* team_;
    partition parts_;
    buffer<node_id> group_of_;             // by part, at the level in hand
    std::vector<buffer<endpoints>> links_; // between the parts of one label
    double cut_ = 0;
};

} // namespace kith::detail
