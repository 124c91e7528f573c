// Fits a hierarchy of groups to labels that cut across some of them.
#pragma once

#include <kith/community/labels/numbering.hpp>
#include <kith/detail/kept_if.hpp>
#include <kith/graph/access/distributed_rows.hpp>
#include <kith/graph/access/row_arrays.hpp>
#include <kith/graph/building/edge_buffer.hpp>

#include <numeric>
#include <span>
#include <vector>

namespace kith::detail {

/// A 1 for each group whose members do not all have the label of its `first`.
inline buffer<std::uint8_t> broken_groups(const partition& groups, std::span<const node_id> first,
                                          std::span<const node_id> labels, thread_team& team) {
    const auto expected = tabulate(team, first.size(), [&](node_id c) { return labels[first[c]]; });
    buffer<std::uint8_t> broken = filled(team, first.size(), std::uint8_t{0});
    parallel_for(team, groups.node_count(), [&](node_id v) {
        if (labels[v] != expected[groups[v]]) {
            store_relaxed(broken[groups[v]], 1);
        }
    });
    return broken;
}

/// The finest groups are mostly whole, within one label, and their links are known from the graph
/// of groups. Only the nodes of the others are looked at one by one. Either kind is a part.
class nesting {
public:
    struct finest_groups {
        const partition* groups;              // each is connected
        std::span<const node_id> first;       // of each one's members
        std::span<const std::uint8_t> broken; // see broken_groups
        graph_view graph;
    };

    KITH_DETAIL_DRIVER nesting(const graph_view& g, const finest_groups& finest,
                               std::span<const node_id> labels, thread_team& team)
        : team_(&team) {
        const partition& groups = *finest.groups;
        const std::span<const node_id> first = finest.first;
        const std::span<const std::uint8_t> broken = finest.broken;
        const node_id n = groups.node_count();
        const auto first_of_part = [&](node_id v) {
            const node_id head = first[groups[v]];
            return head + ((v - head) * broken[groups[v]]);
        };
        parts_ = numbered_by(tabulate(team, n, first_of_part), team);
        buffer<node_id> member(parts_.community_count());
        parallel_for(team, n,
                     [&](node_id v) { store_relaxed(member[parts_[v]], first_of_part(v)); });
        group_of_ = tabulate(team, member.size(), [&](node_id p) { return groups[member[p]]; });
        const auto facts = tabulate(team, member.size(), [&](node_id p) {
            return part{labels[member[p]], broken[group_of_[p]]};
        });
        const auto group_part =
            tabulate(team, first.size(), [&](node_id c) { return parts_[first[c]]; });
        const std::size_t grain =
            std::clamp<std::size_t>(member.size() / 256, 1, divide_up(default_grain, 4));
        links_ = std::vector<buffer<endpoints>>(divide_up(member.size(), grain));
        buffer<double> cuts(links_.size(), 0.0);
        per_worker<workspace> workspaces(team);
        parallel_ranges(team, parts_.community_count(), grain,
                        [&](node_id begin, node_id stop, unsigned worker) {
                            workspace& space = workspaces[worker];
                            space.clear();
                            for (node_id p = begin; p < stop; ++p) {
                                space.add(facts[p].loose != 0, member[p], group_of_[p]);
                            }
                            double& cut = cuts[begin / grain];
                            cut += space.take(g, space.loose, parts_.labels().data(), facts.data());
                            cut += space.take(finest.graph, space.whole, group_part.data(),
                                              facts.data());
                            links_[begin / grain].assign(space.links.begin(),
                                                         space.links.begin() + space.count);
                        });
        cut_ = std::accumulate(cuts.begin(), cuts.end(), 0.0);
    }

    /// The weight of the edges between labels. It means nothing on a distributed graph.
    [[nodiscard]] double cut() const { return cut_; }

    /// coarser[0] joins the finest groups, coarser[1] joins those, and so on. Returns, level by
    /// level, the connected pieces in which groups and labels meet, and last those of the labels.
    /// A level that equals the one before is left out.
    KITH_DETAIL_DRIVER std::vector<partition> levels(const graph_view& g,
                                                     std::span<const partition> coarser) && {
        std::vector<partition> levels;
        partition joined = single_nodes(parts_.community_count());
        for (std::size_t level = 0; level <= coarser.size() + 1; ++level) {
            disjoint_sets pieces(group_of_.size());
            join_within_groups(joined, pieces);
            pool_joins(g, pieces, *team_);
            // The pieces are the parts of the next level.
            joined = numbered(pieces, *team_);
            if (levels.empty() || joined.community_count() < joined.node_count()) {
                levels.push_back(composed(levels.empty() ? parts_ : levels.back(), joined, *team_));
            }
            const buffer<node_id> first =
                first_holders(joined.labels(), joined.community_count(), *team_);
            group_of_ = tabulate(*team_, first.size(), [&](node_id p) {
                return level < coarser.size() ? coarser[level][group_of_[first[p]]] : 0;
            });
        }
        return levels;
    }

private:
    struct part {
        node_id label;
        std::uint32_t loose; // 1 for a single node of a group that is not whole
    };

    struct workspace {
        row_arrays rows;
        buffer<node_id> loose; // nodes
        buffer<node_id> whole; // groups
        buffer<endpoints> links;
        std::size_t count = 0;

        void clear() {
            loose.clear();
            whole.clear();
            count = 0;
        }

        void add(bool is_loose, node_id node, node_id group) {
            (is_loose ? loose : whole).push_back(is_loose ? node : group);
        }

        /// Lists the nodes' links within a label, and returns the weight of their other edges. An
        /// edge is taken from its loose end, or else from its larger one.
        KITH_DETAIL_KERNEL double take(const graph_view& g, std::span<const node_id> nodes,
                                       const node_id* part_of, const part* facts) {
            double cut = 0;
            for (std::size_t n = 0; n < nodes.size(); ++n) {
                const array_row arcs = rows.ahead_of(g, nodes, n);
                const node_id p = part_of[nodes[n]];
                const part own = facts[p];
                links.grow_to(count + arcs.size);
                endpoints* next = links.data() + count;
                for (std::size_t i = 0; i < arcs.size; ++i) {
                    const node_id q = part_of[arcs.ids[i]];
                    const part other = facts[q];
                    const bool taken = (std::uint64_t{other.loose} << 32U) + q <
                                       (std::uint64_t{own.loose} << 32U) + p;
                    const bool same = other.label == own.label;
                    cut += kept_if(taken, kept_if(!same, arcs.weights[i]));
                    *next = {p, q};
                    next += static_cast<int>(taken) & static_cast<int>(same) &
                            static_cast<int>(arcs.weights[i] > 0);
                }
                count = static_cast<std::size_t>(next - links.data());
            }
            return cut;
        }
    };

    /// The links still have the numbers of the level before, which `joined` translates. Those
    /// within a group are used up.
    void join_within_groups(const partition& joined, disjoint_sets& pieces) {
        per_worker<buffer<endpoints>> within(*team_);
        team_->run(links_.size(), [&](std::size_t list, unsigned worker) {
            within[worker].grow_to(links_[list].size());
            endpoints* inner = within[worker].data();
            endpoints* kept = links_[list].data();
            for (const endpoints old : links_[list]) {
                const endpoints link{joined[old.from], joined[old.to]};
                const bool same = group_of_[link.from] == group_of_[link.to];
                *inner = *kept = link;
                inner += static_cast<int>(same);
                kept += static_cast<int>(!same);
            }
            links_[list].resize(static_cast<std::size_t>(kept - links_[list].data()));
            for (const endpoints* link = within[worker].data(); link != inner; ++link) {
                if (pieces.parent(link->from) != pieces.parent(link->to)) {
                    pieces.join(link->from, link->to);
                }
            }
        });
    }

    thread_team* team_;
    partition parts_;
    buffer<node_id> group_of_;             // by part, at the level in hand
    std::vector<buffer<endpoints>> links_; // between the parts of one label
    double cut_ = 0;
};

} // namespace kith::detail
