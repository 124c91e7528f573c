// A graph whose nodes go by the caller's own keys, such as strings or sparse 64-bit ids.
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/community/cover.hpp>
#include <kith/graph/keys/keyed_edges.hpp>

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <ranges>
#include <span>
#include <tuple>
#include <vector>

namespace kith {

/// A csr_graph that knows each node's key. It copies what it needs of the caller's data.
///
///     kith::keyed_graph g(payments, &payment::from, &payment::to, &payment::amount);
///     const auto found = kith::leiden(g);
///     found.partition[g.id("acct42")];
///
/// A key needs either `==` and std::hash, or `<`. Keys with `<` are numbered in that order, so the
/// order of the edges never changes a result. Others, and pointers, are numbered as they first
/// appear. Text of any type becomes a std::string. The constructors throw graph_error for a bad
/// weight.
template <class Key>
class keyed_graph : public csr_graph {
    static_assert(detail::hashed_key<Key> || detail::ordered_key<Key>,
                  "a key of kith::keyed_graph needs either operator== and std::hash, or operator<");

public:
    using key_type = Key; ///< deduced from the constructor's arguments

    keyed_graph() = default;

    /// From a range of (key, key) or (key, key, weight), whose repeats are as in graph_builder. Or
    /// from a map of each key to a range of keys, or of (key, weight): there an edge may be listed
    /// at one end or at both, and counts once.
    template <std::ranges::input_range Range>
    explicit keyed_graph(Range&& items, direction kind = direction::undirected,
                         unsigned threads = 0) {
        using item = std::ranges::range_value_t<Range>;
        static_assert(
            detail::keyed_row<item> || detail::keyed_edge<item>,
            "kith::keyed_graph takes pairs, triples or a map of neighbours. For other items, "
            "say where the keys are: kith::keyed_graph(edges, &edge::from, &edge::to)");
        if constexpr (detail::keyed_row<item>) {
            read_rows(items, kind, threads);
        } else if constexpr (detail::keyed_edge<item>) {
            read(items, kind, {.weighted = std::tuple_size_v<item> == 3}, threads,
                 [](auto& edges, const auto& edge) {
                     if constexpr (std::tuple_size_v<item> == 3) {
                         const auto& [from, to, weight] = edge;
                         edges.add(from, to, static_cast<double>(weight));
                     } else {
                         const auto& [from, to] = edge;
                         edges.add(from, to);
                     }
                 });
        }
    }

    /// From edges of any type. `from` and `to` are pointers to members, or functions of an edge.
    template <std::ranges::input_range Range, detail::projection_of<Range> From,
              detail::projection_of<Range> To>
    keyed_graph(Range&& edges, From from, To to, direction kind = direction::undirected,
                unsigned threads = 0) {
        read(edges, kind, {}, threads, [&](auto& into, auto& edge) {
            into.add(std::invoke(from, edge), std::invoke(to, edge));
        });
    }

    /// The same with weights. Those of the edges between two keys add up.
    template <std::ranges::input_range Range, detail::projection_of<Range> From,
              detail::projection_of<Range> To, detail::projection_of<Range> Weight>
    keyed_graph(Range&& edges, From from, To to, Weight weight,
                direction kind = direction::undirected, unsigned threads = 0) {
        read(edges, kind, {.weighted = true}, threads, [&](auto& into, auto& edge) {
            into.add(std::invoke(from, edge), std::invoke(to, edge),
                     static_cast<double>(std::invoke(weight, edge)));
        });
    }

    /// The node that has this key, if there is one.
    [[nodiscard]] std::optional<node_id> find(detail::key_view<Key> key) const {
        const node_id v = table_.find(key);
        return v == none ? std::nullopt : std::optional(v);
    }

    /// The same, but throws argument_error if there is none.
    [[nodiscard]] node_id id(detail::key_view<Key> key) const {
        const node_id v = table_.find(key);
        if (v == none) {
            throw argument_error(
                detail::message(detail::key_in_words(key), " is not in the graph"));
        }
        return v;
    }

    /// Node v's key. Throws argument_error if v is out of range.
    [[nodiscard]] const Key& key(std::size_t v) const {
        detail::check_node(v, node_count(), "node");
        return table_.keys()[v];
    }

    /// Every node's key, by id.
    [[nodiscard]] std::span<const Key> keys() const { return table_.keys(); }

    /// The keys of each community's members, by id. It takes a partition too. Throws argument_error
    /// if that is not over this graph's nodes.
    [[nodiscard]] std::vector<std::vector<Key>> communities(const cover& found) const {
        detail::check_same_nodes(node_count(), found.node_count(), "the graph and the communities");
        std::vector<std::vector<Key>> members(found.community_count());
        for (const membership& m : found.memberships()) {
            members[m.community].push_back(keys()[m.node]);
        }
        return members;
    }

    /// Equal graphs have the same keys and edges.
    friend bool operator==(const keyed_graph& a, const keyed_graph& b) {
        return a.table_.keys() == b.table_.keys() &&
               static_cast<const csr_graph&>(a) == static_cast<const csr_graph&>(b);
    }

private:
    using csr_graph::add_isolated_nodes; // which would have no keys

    template <class Range>
    void read_rows(Range& rows, direction kind, unsigned threads) {
        using row = detail::part_of<1, std::ranges::range_value_t<Range>>;
        constexpr bool weighted = detail::weighted_neighbour<std::ranges::range_value_t<row>, Key>;
        read(rows, kind, {.weighted = weighted, .larger_end = true}, threads,
             [](auto& edges, auto& entry) {
                 auto& [from, neighbours] = entry;
                 edges.add(from, from, 0); // a key without neighbours is a node too
                 for (const auto& neighbour : neighbours) {
                     if constexpr (weighted) {
                         const auto& [to, weight] = neighbour;
                         edges.add(from, to, static_cast<double>(weight));
                     } else {
                         edges.add(from, neighbour);
                     }
                 }
             });
    }

    /// Calls add(keyed_edges, item) for each item.
    template <class Range, class Add>
    void read(Range& items, direction kind, detail::assembly_options options, unsigned threads,
              const Add& add) {
        constexpr std::uint64_t steps_an_item = 16;
        std::uint64_t count = none;
        if constexpr (std::ranges::sized_range<Range>) {
            count = static_cast<std::uint64_t>(std::ranges::size(items));
        }
        options.directed = kind == direction::directed;
        detail::with_team(threads, count * steps_an_item, [&](detail::thread_team& team) {
            detail::keyed_edges<Key> edges(table_, options, team);
            for (auto&& item : items) {
                add(edges, item);
            }
            csr_graph::operator=(std::move(edges).build());
        });
    }

    detail::key_table<Key> table_;
};

/// Deduces the key from pairs, triples or a map.
template <std::ranges::input_range Range>
keyed_graph(Range&&, direction = {}, unsigned = 0)
    -> keyed_graph<typename detail::key_in<std::ranges::range_value_t<Range>>::type>;

/// Deduces the key from what `from` and `to` give.
template <std::ranges::input_range Range, detail::projection_of<Range> From,
          detail::projection_of<Range> To, class... More>
keyed_graph(Range&&, From, To, More...) -> keyed_graph<
    detail::common_key<detail::projected<From, Range>, detail::projected<To, Range>>>;

/// Makes a keyed_graph a kith::graph, which is as fast as any csr_graph.
template <class Key>
struct graph_traits<keyed_graph<Key>> : graph_traits<csr_graph> {};

} // namespace kith

#include <kith/detail/restore_macros.hpp>
