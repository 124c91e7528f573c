// Brings the rows of a group's members to one rank, which refines or merges them as one machine
// would. That is why Leiden's answer does not depend on the ranks.
#pragma once

#include <kith/distributed/graph_share.hpp>

#include <ranges>
#include <span>
#include <utility>
#include <vector>

namespace kith {

namespace detail {

/// Each rank r gets the rows of the nodes wanted(r), in that order. Those that it holds itself are
/// not copied.
template <class Wanted>
row_table fetch_rows(const graph_share& g, const Wanted& wanted) {
    rank_team& ranks = *g.ranks();
    std::vector<std::vector<node_id>> targets(ranks.size()); // each row's after its length
    std::vector<std::vector<double>> weights(ranks.size());
    for (unsigned r = 0; r < ranks.size(); ++r) {
        std::vector<graph_share::row> sent;
        for (const node_id v : wanted(r)) {
            if (r != ranks.rank() && g.holds(v)) {
                sent.push_back(g[v]);
            }
        }
        for (std::size_t i = 0; i < sent.size(); ++i) {
            prefetch(sent[std::min(i + 8, sent.size() - 1)].targets);
            const auto [ids, values, size] = sent[i];
            targets[r].push_back(static_cast<node_id>(size));
            targets[r].insert(targets[r].end(), ids, ids + size);
            weights[r].insert(weights[r].end(), values, values + (g.is_weighted() ? size : 0));
        }
    }
    row_table table{{}, g.table().stores};
    const auto& ids = table.keep(ranks.exchange(std::exchange(targets, {})));
    const auto& values = table.keep(g.is_weighted() ? ranks.exchange(weights) : received<double>());
    std::vector<std::size_t> next_id = ids.starts;
    std::vector<std::size_t> next_value = values.starts;
    for (const node_id v : wanted(ranks.rank())) {
        graph_share::row& r = table.rows.emplace_back(g[v]);
        if (!g.holds(v)) {
            const std::size_t owner = g.owner(v);
            r.size = ids.items[next_id[owner]++];
            r.targets = ids.items.data() + std::exchange(next_id[owner], next_id[owner] + r.size);
            if (g.is_weighted()) {
                r.weights = values.items.data() +
                            std::exchange(next_value[owner], next_value[owner] + r.size);
            }
        }
    }
    return table;
}

/// A graph of which only the rows of some groups' members may be read.
struct fetched_rows {
    const graph_share* whole;
    std::span<const node_id> place; // in the table, by node
    row_table table;

    [[nodiscard]] node_id node_count() const { return whole->node_count(); }
    [[nodiscard]] arc_index arc_count() const { return whole->arc_count(); }
    [[nodiscard]] bool is_weighted() const { return whole->is_weighted(); }
    const graph_share::row& operator[](node_id v) const { return table.rows[place[v]]; }
};

template <>
inline constexpr bool has_positive_weights<fetched_rows> = true;

} // namespace detail

template <>
struct graph_traits<detail::fetched_rows> : detail::row_table_traits<detail::fetched_rows> {};

namespace detail {

/// Gives each rank a range of the groups, and returns where those start. A rank works through its
/// range in several calls, so that it never has many fetched rows at once.
template <class Body>
std::vector<node_id> with_rows_of(const graph_share& g, const jagged<node_id>& members,
                                  thread_team& team, const Body& body) {
    const auto count = static_cast<node_id>(members.size());
    if (g.ranks() == nullptr) {
        const buffer<node_id> place = identity(g.node_count());
        body(fetched_rows{&g, place, g.table()}, node_id{0}, count);
        return {0, count};
    }
    rank_team& ranks = *g.ranks();
    const node_id block = sweep_block_size(count);
    std::vector<std::uint64_t> costs(divide_up(count, block));
    parallel_ranges(team, count, block, [&](node_id first, node_id last, unsigned) {
        for (std::size_t i = members.start(first); i < members.start(last); ++i) {
            const node_id v = members.items()[i];
            costs[first / block] += g.holds(v) ? 1 + g[v].size : 0;
        }
    });
    const std::size_t rounds = 1 + (g.arc_count() / ranks.size() / ranks.limits().fetched_arcs);
    const std::vector<node_id> cuts =
        even_ranges(ranks, count, std::move(costs), ranks.size() * rounds);
    buffer<node_id> place(g.node_count());
    for (std::size_t round = 0; round < rounds; ++round) {
        const auto wanted = [&](unsigned r) {
            const std::size_t start = members.start(cuts[(r * rounds) + round]);
            return members.items().subspan(start,
                                           members.start(cuts[(r * rounds) + round + 1]) - start);
        };
        const std::span<const node_id> own = wanted(ranks.rank());
        parallel_for(team, static_cast<node_id>(own.size()), [&](node_id i) { place[own[i]] = i; });
        const std::size_t range = (ranks.rank() * rounds) + round;
        body(fetched_rows{&g, place, fetch_rows(g, wanted)}, cuts[range], cuts[range + 1]);
    }
    std::vector<node_id> starts;
    for (std::size_t range = 0; range < cuts.size(); range += rounds) {
        starts.push_back(cuts[range]);
    }
    return starts;
}

inline graph_share::graph_share(const graph_share& g, std::span<const node_id> group,
                                const jagged<node_id>& members, thread_team& team)
    : ranks_(g.ranks_), weighted_(true) {
    starts_ =
        with_rows_of(g, members, team, [&](const fetched_rows& rows, node_id first, node_id last) {
            const group_graph& part =
                table_.keep(group_graph(rows, group, members, first, last, team));
            table_.rows.insert(table_.rows.end(), part.rows().begin(), part.rows().end());
            arc_count_ += part.arc_count();
        });
    table_.rows.push_back({});
    if (ranks_ == nullptr) {
        return;
    }
    first_ = starts_[ranks_->rank()];
    arc_count_ = ranks_->sum(arc_count_);
    if (arc_count_ <= ranks_->limits().gathered_arcs) {
        table_ = fetch_rows(*this, [&](unsigned) { return std::views::iota(0U, node_count()); });
        table_.rows.push_back({});
        ranks_ = nullptr;
        first_ = 0;
    }
}

} // namespace detail
} // namespace kith
