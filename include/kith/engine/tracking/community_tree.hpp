// A tracker's communities, as a tree, with the sums that the objective needs.
//
// Depth 0 has one group, of all nodes, and depth 1 has the communities. Under split_above a large
// group is divided into those of the next depth. A group's parent is its scope: the objective takes
// that as a graph of its own, so a node has masses at each depth, from its edges within the scope.
#pragma once

#include <kith/detail/memory.hpp>
#include <kith/engine/tracking/editable_graph.hpp>
#include <kith/engine/tracking/options.hpp>
#include <kith/metrics/terms/masses.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <functional>
#include <queue>
#include <utility>
#include <vector>

namespace kith::detail {

/// Of a node or a group.
struct heft {
    std::array<double, 2> masses{}; // as in node_masses
    double volume = 0;              // the weight of its edges' ends, without signs

    void add(const heft& more, double sign = 1) {
        masses = {masses[0] + (sign * more.masses[0]), masses[1] + (sign * more.masses[1])};
        volume += sign * more.volume;
    }
};

/// A group is reviewed once this part of its volume has changed. So an edit pays for the review of
/// a fixed number of edges, however large its group is.
inline constexpr double reviewed_after = 1.0 / 16;

struct tracked_group {
    /// What a file keeps of it. The rest follows from its members.
    struct figures {
        heft own;           // within its scope
        heft inside;        // of its children together
        double stirred = 0; // the weight that has changed around its members since its last review
        double most_inside = 0;  // the highest inside.volume since it was counted
        std::uint64_t label = 0; // as of the last commit
    };

    figures sums;
    std::vector<node_id> members; // in no order
    node_id parent = none;
    node_id depth = none; // none for a free place
    bool divided = false;

    [[nodiscard]] node_id size() const { return static_cast<node_id>(members.size()); }
};

/// Numbers, each of which is listed at most once.
class marked_set {
public:
    void insert(node_id item) {
        marks_.resize(std::max<std::size_t>(marks_.size(), item + 1), 0);
        if (std::exchange(marks_[item], 1) == 0) {
            items_.push_back(item);
        }
    }

    [[nodiscard]] bool contains(node_id item) const {
        return item < marks_.size() && marks_[item] != 0;
    }
    [[nodiscard]] bool empty() const { return items_.empty(); }
    [[nodiscard]] std::size_t size() const { return items_.size(); }

    /// In rising order.
    [[nodiscard]] buffer<node_id> sorted() const {
        buffer<node_id> all = items_;
        std::sort(all.begin(), all.end());
        return all;
    }

    /// The same, and leaves it empty.
    buffer<node_id> take() {
        buffer<node_id> all = std::exchange(items_, {});
        std::sort(all.begin(), all.end());
        std::for_each(all.begin(), all.end(), [&](node_id item) { marks_[item] = 0; });
        return all;
    }

private:
    buffer<std::uint8_t> marks_;
    buffer<node_id> items_;
};

/// All nodes at one depth.
struct tree_layer {
    struct node_figures {
        heft own;
        double unrest = 0; // the weight that has changed around it since it last chose
    };

    buffer<node_id> group; // none if the node's scope is not divided
    buffer<node_id> was;   // at the last commit
    buffer<node_id> place; // among the group's members
    buffer<node_figures> figures;

    marked_set awake;    // nodes that are to choose their group again
    marked_set suspects; // nodes; if a group has fallen apart, each of its pieces has one
    marked_set changed;  // groups

    void resize(std::size_t nodes) {
        group.resize(nodes, none);
        was.resize(nodes, none);
        place.resize(nodes, 0);
        figures.resize(nodes, {});
    }
};

/// The lowest is given out first, so a tracker that was saved gives the same.
using free_numbers = std::priority_queue<node_id, std::vector<node_id>, std::greater<>>;

KITH_DETAIL_IF_USED
struct community_tree {
    static constexpr node_id root = 0;

    tracker_options options;
    editable_graph<if_used> graph;
    buffer<std::uint8_t> sides;
    std::vector<tree_layer> layers;
    std::vector<tracked_group> groups;
    free_numbers free_groups; // only a commit frees one, so until then `was` can refer to it
    marked_set moved;         // nodes that may have another group than they had

    community_tree(const csr_graph& g, const tracker_options& o, thread_team& team)
        : options(o), graph(g, team), sides(g.node_count(), 0) {
        reach_depth(1);
    }

    void reach_depth(std::size_t depth) {
        while (layers.size() <= depth) {
            layers.emplace_back().resize(graph.size());
        }
    }

    /// None below the deepest layer.
    [[nodiscard]] node_id group_at(std::size_t depth, node_id v) const {
        return depth < layers.size() ? layers[depth].group[v] : none;
    }

    /// A group that is all of its parent has shown that it will not split.
    [[nodiscard]] bool needs_children(node_id g) const {
        const tracked_group& group = groups[g];
        return group.size() > options.split_above.value_or(none) &&
               (group.depth == 1 || group.size() < groups[group.parent].size());
    }

    /// Whether u is in the scope that v has at this depth.
    [[nodiscard]] bool shares_scope(std::size_t depth, node_id v, node_id u) const {
        return depth == 1 || layers[depth - 1].group[u] == layers[depth - 1].group[v];
    }

    /// Calls visit(end) for v's edges within its scope, but not for a self-loop.
    template <class Visit>
    void for_each_link(std::size_t depth, node_id v, const Visit& visit) const {
        for (const edge_end& end : graph[v]) {
            if (end.other != v && shares_scope(depth, v, end.other)) {
                visit(end);
            }
        }
    }

    [[nodiscard]] node_masses::kind form() const {
        return form_of_masses(objective_of(options), graph.is_directed());
    }

    /// For the objective within this group, without the nodes' masses.
    [[nodiscard]] node_masses totals_within(node_id scope) const {
        const heft& all = groups[scope].sums.inside;
        return {form(), {}, all.masses, all.volume};
    }

    /// What a node has without any edge.
    [[nodiscard]] heft bare_heft(node_id v) const {
        heft own;
        own.masses.at(sides[v]) = options.objective == objective::cpm ? 1 : 0;
        return own;
    }

    /// What one of its edges adds to that.
    [[nodiscard]] heft heft_of(node_id v, const edge_end& end) const {
        const double weight = end.other == v ? 2 * end.weight : end.weight;
        heft part{{}, std::abs(weight)};
        if (options.objective == objective::cpm) {
            return part;
        }
        if (!options.use_direction) {
            part.masses.at(weight < 0 ? 1 : sides[v]) = part.volume;
        } else if (end.other == v) {
            part.masses = {end.weight, end.weight};
        } else {
            part.masses.at(end.incoming ? 1 : 0) = weight;
        }
        return part;
    }

    [[nodiscard]] heft count_heft(std::size_t depth, node_id v) const {
        heft own = bare_heft(v);
        for (const edge_end& end : graph[v]) {
            if (shares_scope(depth, v, end.other)) {
                own.add(heft_of(v, end));
            }
        }
        return own;
    }

    /// Changes the sums of v, of its group and of its scope.
    void add_heft(std::size_t depth, node_id v, const heft& part, double sign) {
        tracked_group& own = groups[layers[depth].group[v]];
        tracked_group::figures& scope = groups[own.parent].sums;
        layers[depth].figures[v].own.add(part, sign);
        own.sums.own.add(part, sign);
        scope.inside.add(part, sign);
        scope.most_inside = std::max(scope.most_inside, scope.inside.volume);
    }

    /// Counts the sums within a divided group afresh.
    void recount(node_id scope, thread_team& team) {
        const std::size_t depth = groups[scope].depth + 1;
        tree_layer& layer = layers[depth];
        const buffer<node_id> members = sorted_members(scope);
        parallel_for(team, members.size(), [&](std::size_t i) {
            layer.figures[members[i]].own = count_heft(depth, members[i]);
        });
        heft all;
        for (const node_id v : members) {
            groups[layer.group[v]].sums.own = {};
            all.add(layer.figures[v].own);
        }
        for (const node_id v : members) {
            groups[layer.group[v]].sums.own.add(layer.figures[v].own);
        }
        groups[scope].sums.inside = all;
        groups[scope].sums.most_inside = all.volume;
    }

    [[nodiscard]] buffer<node_id> sorted_members(node_id g) const {
        buffer<node_id> members(groups[g].members.begin(), groups[g].members.end());
        std::sort(members.begin(), members.end());
        return members;
    }

    /// This much weight has changed at v. A hub is not woken by each of its many edges.
    void stir(std::size_t depth, node_id v, double weight) {
        constexpr double waking_part = 1.0 / 32;
        tree_layer& layer = layers[depth];
        tree_layer::node_figures& own = layer.figures[v];
        own.unrest += weight;
        if (own.unrest >= waking_part * own.own.volume) {
            layer.awake.insert(v);
        }
    }

    /// Some of v's edges have changed, and it is not known which.
    void doubt(node_id v) {
        for (std::size_t d = 1; group_at(d, v) != none; ++d) {
            layers[d].awake.insert(v);
            layers[d].suspects.insert(v);
            stir_group(layers[d].group[v],
                       layers[d].figures[v].own.volume / static_cast<double>(graph[v].size() + 1));
        }
    }

    void stir_group(node_id g, double weight) {
        groups[g].sums.stirred += weight;
        layers[groups[g].depth].changed.insert(g);
    }

    node_id new_group(node_id parent) {
        if (free_groups.empty()) {
            free_groups.push(static_cast<node_id>(groups.size()));
            groups.emplace_back();
        }
        const node_id g = free_groups.top();
        free_groups.pop();
        groups[g].parent = parent;
        groups[g].depth = parent == none ? 0 : groups[parent].depth + 1;
        groups[g].divided = parent == none;
        return g;
    }

    // These two change only the lists of members.

    void enlist(node_id v, node_id g) {
        tree_layer& layer = layers[groups[g].depth];
        layer.group[v] = g;
        layer.place[v] = groups[g].size();
        groups[g].members.push_back(v);
    }

    void delist(std::size_t depth, node_id v) {
        tree_layer& layer = layers[depth];
        std::vector<node_id>& members = groups[std::exchange(layer.group[v], none)].members;
        const node_id place = layer.place[v];
        members[place] = members.back();
        layer.place[members[place]] = place;
        members.pop_back();
    }
};

} // namespace kith::detail
