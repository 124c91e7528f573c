// Follows a graph as it changes, at the cost of the change:
//
//     kith::tracker<std::string> t(g, {.resolution = 2});
//     t.add_edge("a", "b", 1.5);
//     t.remove_node("d");
//     const auto changes = t.commit();
//     t.community_of("a");
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/detail/arguments.hpp>
#include <kith/engine/tracking/changes.hpp>
#include <kith/engine/tracking/options.hpp>
#include <kith/graph/access/source.hpp>
#include <kith/graph/keyed_graph.hpp>
#include <kith/io/input.hpp>
#include <kith/tracking/state/key_text.hpp>
#include <kith/tracking/state/tracking.hpp>

#include <cstdint>
#include <filesystem>
#include <iosfwd>
#include <memory>
#include <optional>
#include <ranges>
#include <set>
#include <string>
#include <string_view>
#include <tuple>
#include <utility>
#include <vector>

namespace kith {

namespace detail {
KITH_DETAIL_ON_DEMAND std::unique_ptr<tracking> start_tracking(const graph_source& g,
                                                               const tracker_options& options);
KITH_DETAIL_ON_DEMAND std::unique_ptr<tracking> load_tracking(input in, unsigned threads,
                                                              node_names& keys);
KITH_DETAIL_ON_DEMAND void save_tracking(const tracking& state, const node_names& keys,
                                         const std::filesystem::path& path);
KITH_DETAIL_ON_DEMAND void save_tracking(const tracking& state, const node_names& keys,
                                         std::ostream& out);
} // namespace detail

/// A copy of a tracker's graph and communities, for the rest of kith to work on.
template <class Key>
struct tracker_snapshot {
    csr_graph graph;                   ///< node v has the key keys[v]
    std::vector<Key> keys;             ///< of the nodes
    kith::partition partition;         ///< under split_above, the smallest communities
    std::vector<std::uint64_t> labels; ///< the lasting label of each of those
    std::vector<std::uint8_t> sides;   ///< of a bipartite graph: 0 or 1 for each node
    std::vector<kith::partition>
        levels; ///< as in leiden_result under split_above, or else only `partition`
};

/// Owns a graph under the caller's keys, and keeps its communities up to date as kith::leiden would
/// find them. Edits change the graph at once, and the communities at the next commit.
///
/// After each commit every community is connected. The same edits and commits give the same answer
/// at any thread count. A call that throws a kith::error leaves the tracker as it was. Keys are as
/// for keyed_graph, and must be assignable. One thread at a time may change a tracker.
template <class Key>
class tracker {
public:
    using key_type = Key; ///< of the nodes

    /// Starts without nodes. Throws argument_error for options that are out of range or clash.
    explicit tracker(const tracker_options& options = {})
        : state_(detail::start_tracking(detail::source_of(csr_graph()), options)) {}

    /// Starts with a copy of g, and the communities that kith::leiden finds there. Their numbers
    /// are their labels.
    explicit tracker(const keyed_graph<Key>& g, const tracker_options& options = {})
        : tracker(g, g.keys(), options) {}

    /// The same for any other graph, whose nodes' numbers become the keys.
    template <graph G>
        requires std::integral<Key> && (!detail::has_keys<G>)
    explicit tracker(const G& g, const tracker_options& options = {})
        : tracker(g, detail::identity(kith::node_count(g)), options) {}

    /// The same, with keys[v] for node v, such as the `names` of a kith::network. Throws
    /// argument_error unless each node has a key of its own.
    template <graph G, class Keys>
        requires requires(const Keys& keys) { Key(keys[keys.size()]); }
    tracker(const G& g, const Keys& keys, const tracker_options& options = {}) {
        detail::check_same_nodes(kith::node_count(g), static_cast<node_id>(keys.size()),
                                 "the graph and its keys");
        for (node_id v = 0; v < keys.size(); ++v) {
            const auto& key = Key(keys[v]);
            detail::require(keys_.find(key) == none, "two nodes have one key");
            keys_.assign(v, key);
        }
        state_ = detail::start_tracking(detail::source_of(g), options);
    }

    /// Adds a node without edges, unless it is there.
    void add_node(detail::key_view<Key> key) { added(key); }

    /// Adds an edge of weight 1, unless there is one. It adds any node that is new. In a directed
    /// graph the edge is an arc. Throws graph_error if it would spoil a bipartite graph.
    void add_edge(detail::key_view<Key> from, detail::key_view<Key> to) {
        add(from, to, std::nullopt);
    }

    /// The same, but the weight adds to that of an edge that is there. Throws graph_error for a bad
    /// weight.
    void add_edge(detail::key_view<Key> from, detail::key_view<Key> to, double weight) {
        add(from, to, weight);
    }

    /// Its ends stay. Throws argument_error if there is no such edge.
    void remove_edge(detail::key_view<Key> from, detail::key_view<Key> to) {
        const node_id u = keys_.find(from);
        const node_id v = keys_.find(to);
        if (state_->weight(u, v) == 0) {
            refuse_removal(edge_in_words(from, to), false);
        }
        state_->remove_edge(u, v);
    }

    /// With its edges. Throws argument_error if there is no such node.
    void remove_node(detail::key_view<Key> key) {
        if (!contains(key)) {
            refuse_removal(detail::key_in_words(key), false);
        }
        state_->remove_node(keys_.find(key));
    }

    /// For a range of (key, key) or (key, key, weight), which is read twice. A bad weight leaves
    /// all of them out, but the edges before one that would spoil a bipartite graph are added.
    template <std::ranges::forward_range Edges>
    void add_edges(const Edges& edges) {
        const auto weight_of = []([[maybe_unused]] const auto& edge) -> std::optional<double> {
            if constexpr (std::tuple_size_v<std::ranges::range_value_t<Edges>> == 3) {
                return std::get<2>(edge);
            } else {
                return std::nullopt;
            }
        };
        for (const auto& edge : edges) {
            check_edge(std::get<0>(edge), std::get<1>(edge), none, none, weight_of(edge));
        }
        for (const auto& edge : edges) {
            add(std::get<0>(edge), std::get<1>(edge), weight_of(edge));
        }
    }

    /// For a range of (key, key). If one is not there, or is listed twice, none is removed.
    template <std::ranges::input_range Edges>
    void remove_edges(const Edges& edges) {
        std::set<std::pair<node_id, node_id>> ends;
        for (const auto& [from, to] : edges) {
            const node_id u = keys_.find(from);
            const node_id v = keys_.find(to);
            if (state_->weight(u, v) == 0 ||
                !(is_directed() || u < v ? ends.emplace(u, v) : ends.emplace(v, u)).second) {
                refuse_removal(edge_in_words(from, to), state_->weight(u, v) != 0);
            }
        }
        for (const auto& [u, v] : ends) {
            state_->remove_edge(u, v);
        }
    }

    /// Likewise, for a range of keys.
    template <std::ranges::input_range Keys>
    void remove_nodes(const Keys& keys) {
        std::set<node_id> nodes;
        for (const auto& key : keys) {
            if (!contains(key) || !nodes.insert(keys_.find(key)).second) {
                refuse_removal(detail::key_in_words(key), contains(key));
            }
        }
        for (const node_id v : nodes) {
            state_->remove_node(v);
        }
    }

    /// Brings the communities up to date with the edits. Without any, it changes nothing.
    tracker_changes<Key> commit() {
        std::vector<node_id> released;
        tracker_changes<node_id> found = state_->commit(released);
        tracker_changes<Key> changes{{}, std::move(found.events)};
        changes.moves.reserve(found.moves.size());
        for (const auto& [v, from, to] : found.moves) {
            changes.moves.push_back({keys_.keys()[v], from, to});
        }
        for (const node_id v : released) {
            keys_.forget(v);
        }
        return changes;
    }

    /// The label that the node had at the last commit. No other community ever gets that label.
    /// Throws argument_error if the node was not there then.
    [[nodiscard]] std::uint64_t community_of(detail::key_view<Key> key) const {
        return communities_of(key).back();
    }

    /// Under split_above, the labels of all that held it, from the largest to the smallest.
    [[nodiscard]] std::vector<std::uint64_t> communities_of(detail::key_view<Key> key) const {
        std::vector<std::uint64_t> labels = state_->labels_of(keys_.find(key));
        if (labels.empty()) {
            throw argument_error(detail::message(detail::key_in_words(key),
                                                 " was not in the graph at the last commit"));
        }
        return labels;
    }

    /// Whether the node is in the graph, with the edits so far.
    [[nodiscard]] bool contains(detail::key_view<Key> key) const {
        return state_->has_node(keys_.find(key));
    }

    /// Likewise, an edge's weight, or 0 if there is no such edge.
    [[nodiscard]] double weight(detail::key_view<Key> from, detail::key_view<Key> to) const {
        return state_->weight(keys_.find(from), keys_.find(to));
    }

    /// Likewise, the number of nodes.
    [[nodiscard]] node_id node_count() const { return state_->node_count(); }

    /// Whether edges are arcs, as they are if the first graph was directed, or under use_direction.
    /// Without that option, opposite arcs add up to one edge for the objective.
    [[nodiscard]] bool is_directed() const { return state_->is_directed(); }

    /// Those that it was made or saved with.
    [[nodiscard]] const tracker_options& options() const { return state_->options(); }

    /// Takes time in line with the whole graph. Throws argument_error if edits are not committed.
    [[nodiscard]] tracker_snapshot<Key> snapshot() const {
        detail::tracked_graph all = state_->snapshot();
        tracker_snapshot<Key> copy{std::move(all.graph), {},
                                   all.levels[0],        std::move(all.labels),
                                   std::move(all.sides), std::move(all.levels)};
        copy.keys.reserve(all.nodes.size());
        for (const node_id v : all.nodes) {
            copy.keys.push_back(keys_.keys()[v]);
        }
        return copy;
    }

    /// Writes all of the tracker, with any edits that are not committed, to a path or to a binary
    /// stream. A file appears whole or not at all. Keys other than strings and integers need
    /// to_text(key), which gives a std::string. Throws io_error if the writing fails.
    template <class Target, class ToText = detail::usual_key_text<Key>>
    void save(Target&& target, const ToText& to_text = {}) const {
        node_names stored;
        for (node_id v = 0; v < state_->number_count(); ++v) {
            stored.push_back(state_->holds(v) ? std::string(to_text(keys_.keys()[v]))
                                              : std::string());
        }
        detail::save_tracking(*state_, stored, std::forward<Target>(target));
    }

    /// A tracker that goes on exactly as the saved one would have. from_text(std::string_view)
    /// undoes to_text. Throws io_error if the file is damaged, or has keys of another type.
    template <class FromText = detail::usual_key_parser<Key>>
    static tracker load(input in, unsigned threads = 0, const FromText& from_text = {}) {
        const std::string name = in.name();
        node_names stored;
        tracker loaded(detail::load_tracking(std::move(in), threads, stored));
        for (node_id v = 0; v < stored.size(); ++v) {
            if (loaded.state_->holds(v)) {
                const std::optional<Key> key = from_text(stored[v]);
                if (!key || loaded.keys_.find(*key) != none) {
                    throw io_error(
                        name + ": its keys are not of this tracker's type, or are not distinct");
                }
                loaded.keys_.assign(v, *key);
            }
        }
        return loaded;
    }

private:
    explicit tracker(std::unique_ptr<detail::tracking> state) : state_(std::move(state)) {}

    static std::string edge_in_words(detail::key_view<Key> from, detail::key_view<Key> to) {
        return detail::message("the edge from ", detail::key_in_words(from), " to ",
                               detail::key_in_words(to));
    }

    [[noreturn]] static void refuse_removal(const std::string& what, bool twice) {
        throw argument_error(what + (twice ? " is listed twice" : " is not in the graph"));
    }

    /// u and v are the ends' numbers, or kith::none.
    void check_edge(detail::key_view<Key> from, detail::key_view<Key> to, node_id u, node_id v,
                    std::optional<double> weight) {
        detail::check_key(from);
        detail::check_key(to);
        const detail::phrase objection =
            state_->objection(u, v, detail::same_key<Key>(from, to), weight);
        if (!objection.empty()) {
            throw graph_error(detail::phrase(edge_in_words(from, to), ' ', objection));
        }
    }

    node_id added(detail::key_view<Key> key) {
        node_id v = keys_.find(key);
        if (v == none) {
            detail::check_key(key);
            keys_.assign(v = state_->add_node(), Key(key));
        }
        state_->restore_node(v);
        return v;
    }

    void add(detail::key_view<Key> from, detail::key_view<Key> to, std::optional<double> weight) {
        const node_id u = keys_.find(from);
        const node_id v = keys_.find(to);
        check_edge(from, to, u, v, weight);
        const node_id first = state_->has_node(u) ? u : added(from);
        state_->add_edge(first, state_->has_node(v) ? v : added(to), weight);
    }

    detail::key_table<Key> keys_;
    std::unique_ptr<detail::tracking> state_;
};

} // namespace kith

#if defined(KITH_DETAIL_METHOD_BODIES) || defined(KITH_DETAIL_UNIT_UPDATE)
#include <kith/detect/leiden.hpp>
#include <kith/io/stored/new_files.hpp>
#include <kith/tracking/state/tracked_state.hpp>

namespace kith::detail {

KITH_DETAIL_ON_DEMAND std::unique_ptr<tracking> start_tracking(const graph_source& g,
                                                               const tracker_options& options) {
    check_tracker_options(options);
    tracker_options o = options;
    o.use_direction = o.use_direction && (g.view.directed || g.view.nodes == 0);
    o.stop = {};
    const bool directed = g.view.directed || o.use_direction;
    const csr_graph copy =
        with_view(g, {.threads = o.threads, .signs = o.signed_weights},
                  [&](const graph_view& view, thread_team& team) {
                      // With weights, since opposite arcs add up.
                      return directed ? copy_arcs(view, arc_copy::forward, true, team)
                             : view.sorted == nullptr
                                 ? copy_arcs(view, arc_copy::as_edges, view.is_weighted(), team)
                                 : csr_graph();
                  });
    const csr_graph& rows = directed || g.view.sorted == nullptr ? copy : *g.view.sorted;
    const leiden_result found = run_leiden(
        source_of(rows),
        with_goal(leiden_options{.seed = o.seed, .threads = o.threads, .stop = options.stop}, o));
    return with_team(o.threads, g.pass_cost(), [&](thread_team& team) -> std::unique_ptr<tracking> {
        return std::make_unique<tracked_state<if_used>>(rows, found.levels, o, team);
    });
}

KITH_DETAIL_ON_DEMAND std::unique_ptr<tracking> load_tracking(input in, unsigned threads,
                                                              node_names& keys) {
    return read_tracker(std::move(in), threads, keys);
}

KITH_DETAIL_ON_DEMAND void save_tracking(const tracking& state, const node_names& keys,
                                         const std::filesystem::path& path) {
    write_whole(path, [&](byte_sink sink) { state.save(sink, keys); });
}

KITH_DETAIL_ON_DEMAND void save_tracking(const tracking& state, const node_names& keys,
                                         std::ostream& out) {
    write_to(out, [&](byte_sink sink) { state.save(sink, keys); });
}

} // namespace kith::detail
#endif

#include <kith/detail/restore_macros.hpp>
