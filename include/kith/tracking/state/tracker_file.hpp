// A tracker's state as a file, in the frame of io/stored/sections.hpp. It holds the sums as they
// are, with their rounding, and the edits since the last commit. docs/changing-graphs.md lists the
// sections.
#pragma once

#include <kith/engine/tracking/upkeep.hpp>
#include <kith/io/stored/stored_rows.hpp>
#include <kith/io/text/binary_formats.hpp>
#include <kith/tracking/state/tracking.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstdint>
#include <span>

namespace kith::detail {

inline constexpr file_kind tracker_file_kind{tracker_file_mark, 1};

/// The first section. Each member is a word, and 0 stands for a limit that is not set.
struct tracker_heading {
    double resolution;
    std::uint64_t is_cpm;
    std::uint64_t signed_weights;
    std::uint64_t bipartite;
    std::uint64_t use_direction;
    std::uint64_t max_size;
    std::uint64_t min_size;
    std::uint64_t split_above;
    std::uint64_t seed;
    std::uint64_t directed;
    std::uint64_t depths;
    std::uint64_t next_label;
    std::uint64_t edited;
    upkeep_schedule schedule;

    [[nodiscard]] tracker_options options(unsigned threads) const {
        const auto limit = [](std::uint64_t size) {
            return size == 0 ? std::nullopt : std::optional(static_cast<node_id>(size));
        };
        return {resolution,
                is_cpm != 0 ? objective::cpm : objective::modularity,
                signed_weights != 0,
                bipartite != 0,
                use_direction != 0,
                limit(max_size),
                limit(min_size),
                limit(split_above),
                seed,
                threads};
    }
};

static_assert(sizeof(tracker_heading) == 17 * word_bytes &&
                  sizeof(tracked_group::figures) == 9 * word_bytes &&
                  sizeof(tree_layer::node_figures) == 4 * word_bytes,
              "saved trackers have these layouts");

KITH_DETAIL_IF_USED
void write_tree(section_writer& file, const community_tree<if_used>& t) {
    const buffer<node_id> all = identity(t.graph.size());
    const csr_graph g = t.graph.copy(all, all);
    file.put(g.offsets());
    file.put(g.targets());
    file.put(all_weights(g));
    file.put(t.sides);
    buffer<tracked_group::figures> sums;
    for (const tracked_group& group : t.groups) {
        sums.push_back(group.sums);
    }
    file.put(sums);
    file.put(t.moved.sorted());
    for (const tree_layer& layer : t.layers) {
        file.put(layer.group);
        file.put(layer.was);
        file.put(layer.figures);
        for (const marked_set* set : {&layer.awake, &layer.suspects, &layer.changed}) {
            file.put(set->sorted());
        }
    }
}

/// Reads what follows the rows, and trusts none of it.
KITH_DETAIL_IF_USED
class tree_reader {
public:
    using tree = community_tree<if_used>;

    tree_reader(section_reader& file, tree& t) : file_(&file), t_(&t) {}

    void read(const tracker_heading& heading) {
        tree& t = *t_;
        const auto sides = by_node<std::uint8_t>();
        t.sides.assign(sides.begin(), sides.end());
        require(std::ranges::all_of(sides, [&](std::uint8_t side) {
            return side <= static_cast<int>(t.options.bipartite);
        }));
        const auto sums = file_->next<tracked_group::figures>("communities");
        require(!sums.empty() && sums.size() < none);
        t.groups.resize(sums.size());
        for (std::size_t g = 0; g < sums.size(); ++g) {
            t.groups[g].sums = sums[g];
            require(is_sound(sums[g].own) && is_sound(sums[g].inside) &&
                    sums[g].label <= heading.next_label);
        }
        read_set(t.moved, t.graph.size());
        place(tree::root, 0);
        t.groups[tree::root].divided = true;
        for (std::size_t depth = 0; depth < heading.depths; ++depth) {
            t.reach_depth(depth);
            read_layer(static_cast<node_id>(depth));
        }
        for (node_id v = 0; v < t.graph.size(); ++v) {
            check_node(v);
        }
        for (node_id g = 0; g < t.groups.size(); ++g) {
            if (t.groups[g].depth == none) {
                t.groups[g] = {};
                t.free_groups.push(g);
            }
        }
    }

private:
    void require(bool holds) const { file_->require(holds, "its communities do not fit together"); }

    static bool is_sound(const heft& sums) {
        constexpr double most = 1e6 * max_weight;
        return std::abs(sums.masses[0]) < most && std::abs(sums.masses[1]) < most &&
               std::abs(sums.volume) < most;
    }

    template <class T>
    std::span<const T> by_node() {
        const auto values = file_->next<T>("communities");
        require(values.size() == t_->graph.size());
        return values;
    }

    std::span<const node_id> read_set(marked_set& set, std::size_t bound) {
        const auto items = file_->next<node_id>("communities");
        for (const node_id item : items) {
            require(item < bound);
            set.insert(item);
        }
        return items;
    }

    /// A group has one depth, and the root is alone at its own.
    void place(node_id g, node_id depth) {
        require(g < t_->groups.size() && (g == tree::root) == (depth == 0));
        const node_id known = std::exchange(t_->groups[g].depth, depth);
        require(known == none || known == depth);
    }

    void read_layer(node_id depth) {
        tree& t = *t_;
        tree_layer& layer = t.layers[depth];
        const auto group = by_node<node_id>();
        const auto was = by_node<node_id>();
        const auto figures = by_node<tree_layer::node_figures>();
        for (node_id v = 0; v < group.size(); ++v) {
            layer.was[v] = was[v];
            layer.figures[v] = figures[v];
            require(is_sound(figures[v].own) && (was[v] == group[v] || t.moved.contains(v)));
            if (was[v] != none) {
                place(was[v], depth);
            }
            if (group[v] != none) {
                place(group[v], depth);
                join(v, group[v]);
            }
        }
        read_set(layer.awake, t.graph.size());
        read_set(layer.suspects, t.graph.size());
        for (const node_id g : read_set(layer.changed, t.groups.size())) {
            place(g, depth);
            require(g != tree::root);
        }
    }

    void join(node_id v, node_id g) {
        tracked_group& group = t_->groups[g];
        if (g != tree::root) {
            const node_id parent = t_->layers[group.depth - 1].group[v];
            require(parent != none && (group.parent == none || group.parent == parent));
            group.parent = parent;
            t_->groups[parent].divided = true;
        }
        t_->enlist(v, g);
    }

    void check_node(node_id v) const {
        const tree& t = *t_;
        require(t.group_at(0, v) != none || t.graph[v].empty());
        for (std::size_t depth = 0; t.group_at(depth, v) != none; ++depth) {
            require(t.groups[t.group_at(depth, v)].divided == (t.group_at(depth + 1, v) != none));
        }
    }

    section_reader* file_;
    tree* t_;
};

} // namespace kith::detail
