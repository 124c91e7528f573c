// Brings the rows of a group's members to one rank, which refines or merges them as one machine
// would. That is why Leiden's answer does not depend on the ranks.
#pragma once

#include <kith/distributed/ranks/graph_share.hpp>

#include <ranges>
#include <span>
#include <utility>
#include <vector>

namespace kith::detail {

/// Each rank r gets the rows of the nodes wanted(r), in that order. Those that it holds itself are
/// not copied.
template <class Wanted>
row_table fetch_rows(const graph_share& g, const Wanted& wanted) {
    rank_team& ranks = *g.ranks();
    std::vector<std::vector<node_id>> targets(ranks.size()); // each row's after its length
    std::vector<std::vector<double>> weights(ranks.size());
    for (unsigned r = 0; r < ranks.size(); ++r) {
        std::vector<arc_row> sent;
        for (const node_id v : wanted(r)) {
            if (r != ranks.rank() && g.holds(v)) {
                sent.push_back(g[v]);
            }
        }
        for (std::size_t i = 0; i < sent.size(); ++i) {
            prefetch(sent[std::min(i + 8, sent.size() - 1)].ids);
            const auto* ids = static_cast<const node_id*>(sent[i].ids);
            const auto* values = static_cast<const double*>(sent[i].weights);
            const std::size_t size = sent[i].size;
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
        table.rows.push_back(g[v]);
        arc_row& r = table.rows.back();
        if (!g.holds(v)) {
            const std::size_t owner = g.owner(v);
            r.size = ids.items[next_id[owner]++];
            r.ids = ids.items.data() + std::exchange(next_id[owner], next_id[owner] + r.size);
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
    std::span<const node_id> place; // in the table, by node
    row_table table;

    [[nodiscard]] graph_view view(const graph_share& whole) const {
        graph_view g = whole.own_rows();
        g.table = nullptr;
        g.source = this;
        g.find_row = [](const void* source, node_id v, row_buffer* /*room*/) {
            const auto& rows = *static_cast<const fetched_rows*>(source);
            return rows.table.rows[rows.place[v]];
        };
        return g;
    }
};

/// Gives each rank a range of the groups, and returns where those start. A rank works through its
/// range in several calls, so that it never has many fetched rows at once.
inline std::vector<node_id> with_rows_of(const graph_share& g, const jagged<node_id>& members,
                                         thread_team& team, group_task task) {
    const auto count = static_cast<node_id>(members.size());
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
        const fetched_rows fetched{place, fetch_rows(g, wanted)};
        task(fetched.view(g), cuts[range], cuts[range + 1]);
    }
    std::vector<node_id> starts;
    for (std::size_t range = 0; range < cuts.size(); range += rounds) {
        starts.push_back(cuts[range]);
    }
    return starts;
}

inline graph_share::graph_share(const graph_share& g, std::span<const node_id> group,
                                const jagged<node_id>& members, thread_team& team)
    : ranks_(g.ranks_), weighted_(true), has_loops_(false) {
    starts_ =
        with_rows_of(g, members, team, [&](const graph_view& rows, node_id first, node_id last) {
            const graph_view part =
                table_.keep(group_graph(rows, group, members, first, last, team)).view();
            for (node_id v = 0; v < part.nodes; ++v) {
                table_.rows.push_back(part.table[v]);
            }
            arc_count_ += part.entries;
        });
    table_.rows.push_back({});
    first_ = starts_[ranks_->rank()];
    arc_count_ = ranks_->sum(arc_count_);
}

inline void graph_share::gather() {
    table_ = fetch_rows(*this, [&](unsigned) { return std::views::iota(0U, node_count()); });
    table_.rows.push_back({});
    ranks_ = nullptr;
    first_ = 0;
}

} // namespace kith::detail
