// Changes to edges, nodes and memberships. Each keeps the sums right at every depth, and marks what
// the next commit has to look at.
#pragma once

#include <kith/engine/tracking/community_tree.hpp>
#include <kith/engine/tracking/piece_search.hpp>

#include <array>
#include <cmath>
#include <cstdint>
#include <span>

namespace kith::detail {

KITH_DETAIL_IF_USED
class tree_editor {
public:
    using tree = community_tree<if_used>;

    explicit tree_editor(tree& t) : t_(&t) {}

    piece_search<if_used>& search() { return search_; }

    void set_weight(node_id from, node_id to, double weight) {
        tree& t = *t_;
        const double before = t.graph.weight(from, to);
        t.graph.set_weight(from, to, weight);
        for (std::size_t d = 1; t.group_at(d, from) != none && t.shares_scope(d, from, to); ++d) {
            change_end(d, from, {to, false, weight}, before);
            if (from != to) {
                change_end(d, to, {from, t.graph.is_directed(), weight}, before);
            }
            if (before > 0 && weight <= 0 && t.layers[d].group[from] == t.layers[d].group[to]) {
                doubt_unless_connected(d, std::array{from, to});
            }
        }
    }

    /// The node has no edges.
    void add_node(node_id v) {
        t_->enlist(v, tree::root);
        attach(1, v);
    }

    void remove_node(node_id v) {
        while (!t_->graph[v].empty()) {
            const edge_end end = t_->graph[v].back();
            end.incoming ? set_weight(end.other, v, 0) : set_weight(v, end.other, 0);
        }
        detach(1, v);
        t_->delist(0, v);
    }

    /// To another group of its scope. If the caller knows that the groups will be `whole` after all
    /// its moves, the one that v leaves is not searched.
    void move(node_id v, node_id to, bool whole = false) {
        tree& t = *t_;
        const std::size_t d = t.groups[to].depth;
        leave(d, v, whole);
        t.enlist(v, to);
        const heft& own = t.layers[d].figures[v].own;
        t.groups[to].sums.own.add(own);
        t.stir_group(to, own.volume);
        t.for_each_link(d, v, [&](const edge_end& end) {
            if (t.layers[d].group[end.other] != to || end.weight < 0) {
                t.stir(d, end.other, std::abs(end.weight));
            }
        });
        if (t.groups[to].divided) {
            attach(d + 1, v);
        }
    }

    /// Gives a group children, at first one for each member.
    void divide(node_id g) {
        t_->groups[g].divided = true;
        t_->reach_depth(t_->groups[g].depth + 1);
        for (const node_id v : t_->sorted_members(g)) {
            attach(t_->groups[g].depth + 1, v);
        }
    }

    void drop_children(node_id g) {
        t_->groups[g].divided = false;
        for (const node_id v : t_->sorted_members(g)) {
            detach(t_->groups[g].depth + 1, v, true);
        }
    }

    /// Puts these nodes on their other sides.
    void turn_round(std::span<const node_id> nodes) {
        for (const node_id v : nodes) {
            t_->sides[v] ^= 1U;
            for (std::size_t d = 1; t_->group_at(d, v) != none; ++d) {
                const auto [left, right] = t_->layers[d].figures[v].own.masses;
                t_->add_heft(d, v, {{right - left, left - right}}, 1);
            }
        }
    }

private:
    void change_end(std::size_t d, node_id v, edge_end now, double before) {
        t_->add_heft(d, v, t_->heft_of(v, {now.other, now.incoming, before}), -1);
        t_->add_heft(d, v, t_->heft_of(v, now), 1);
        t_->stir(d, v, std::abs(now.weight - before));
        t_->stir_group(t_->layers[d].group[v], std::abs(now.weight - before));
    }

    /// A search that takes long is left to the commit, which makes one for each group.
    void doubt_unless_connected(std::size_t d, std::span<const node_id> nodes) {
        constexpr std::uint64_t quick_steps = 4096;
        if (!search_.are_connected(*t_, d, nodes, quick_steps)) {
            std::for_each(nodes.begin(), nodes.end(),
                          [&](node_id v) { t_->layers[d].suspects.insert(v); });
        }
    }

    std::span<const node_id> friends_in(std::size_t d, node_id v, node_id g) {
        friends_.clear();
        t_->for_each_link(d, v, [&](const edge_end& end) {
            if (end.weight > 0 && t_->layers[d].group[end.other] == g) {
                friends_.push_back(end.other);
            }
        });
        return friends_;
    }

    void doubt_neighbours(std::size_t d, node_id v, node_id g) {
        for (const node_id u : friends_in(d, v, g)) {
            t_->layers[d].suspects.insert(u);
        }
    }

    /// The node leaves its group and all below that, but still counts in its scope.
    void leave(std::size_t d, node_id v, bool whole) { // NOLINT(misc-no-recursion): down the tree
        tree& t = *t_;
        const node_id g = t.layers[d].group[v];
        if (t.group_at(d + 1, v) != none) {
            detach(d + 1, v);
        }
        const heft& own = t.layers[d].figures[v].own;
        t.groups[g].sums.own.add(own, -1);
        t.stir_group(g, own.volume);
        t.delist(d, v);
        t.moved.insert(v);
        if (t.layers[d].suspects.contains(v)) {
            doubt_neighbours(d, v, g);
        } else if (!whole) {
            doubt_unless_connected(d, friends_in(d, v, g));
        }
    }

    /// Adds or takes away v's edges to the nodes that have a group in its scope, at their ends.
    /// Returns what v has of those edges.
    heft share_edges(std::size_t d, node_id v, bool joins) {
        heft own = t_->bare_heft(v);
        for (const edge_end& end : t_->graph[v]) {
            const node_id u = end.other;
            if (u == v || (t_->shares_scope(d, v, u) && t_->layers[d].group[u] != none)) {
                own.add(t_->heft_of(v, end));
                if (u != v) {
                    const bool incoming = t_->graph.is_directed() && !end.incoming;
                    change_end(d, u, {v, incoming, joins ? end.weight : 0}, joins ? 0 : end.weight);
                }
            }
        }
        return own;
    }

    /// The node has joined its scope, and starts there alone.
    void attach(std::size_t d, node_id v) {
        tree& t = *t_;
        const heft own = share_edges(d, v, true);
        const node_id g = t.new_group(t.layers[d - 1].group[v]);
        t.enlist(v, g);
        t.layers[d].figures[v] = {};
        t.add_heft(d, v, own, 1);
        t.stir_group(g, own.volume);
        t.layers[d].awake.insert(v);
        t.moved.insert(v);
    }

    /// The node is about to leave its scope.
    void detach(std::size_t d, node_id v,
                bool whole = false) { // NOLINT(misc-no-recursion): likewise
        const heft own = t_->layers[d].figures[v].own;
        t_->add_heft(d, v, own, -1);
        t_->stir_group(t_->layers[d].group[v], own.volume);
        leave(d, v, whole);
        share_edges(d, v, false);
    }

    tree* t_;
    piece_search<if_used> search_;
    buffer<node_id> friends_;
};

} // namespace kith::detail
