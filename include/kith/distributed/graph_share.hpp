// A graph that is split between ranks, each of which holds the rows of one range of nodes. The
// engine runs on it as on any other graph: see graph/split.hpp.
#pragma once

#include <kith/detail/disjoint_sets.hpp>
#include <kith/distributed/rank_team.hpp>
#include <kith/engine/multilevel/aggregate.hpp>
#include <kith/engine/sweeping/sweeper.hpp>

#include <algorithm>
#include <memory>
#include <span>
#include <utility>
#include <vector>

namespace kith {

namespace detail {

/// Rows that lie anywhere in memory, and those stores of them that are not a caller's.
struct row_table {
    buffer<group_graph::row> rows;
    std::vector<std::shared_ptr<const void>> stores;

    /// Takes over a store. A move leaves the arrays within it where they are.
    template <class Store>
    const Store& keep(Store store) {
        const auto kept = std::make_shared<const Store>(std::move(store));
        stores.push_back(kept);
        return *kept;
    }
};

/// Cuts nodes into ranges of about equal cost, and returns where each starts, and last the node
/// count. `costs` has this rank's part of the cost of each block of a sweep, as no block is cut.
inline std::vector<node_id> even_ranges(rank_team& ranks, node_id n,
                                        std::vector<std::uint64_t> costs, std::size_t ranges) {
    ranks.reduce(std::span(costs), MPI_SUM);
    const node_id block = sweep_block_size(n);
    const auto total =
        static_cast<double>(std::accumulate(costs.begin(), costs.end(), std::uint64_t{0}));
    std::vector<node_id> starts{0};
    double before = 0;
    for (node_id b = 0; b < costs.size(); before += static_cast<double>(costs[b++])) {
        const double middle = before + (static_cast<double>(costs[b]) / 2);
        while (starts.size() < ranges &&
               middle * static_cast<double>(ranges) > total * static_cast<double>(starts.size())) {
            starts.push_back(b * block);
        }
    }
    starts.resize(ranges + 1, n);
    return starts;
}

class graph_share {
public:
    using row = group_graph::row;

    /// Rank r has the rows from starts[r] to starts[r + 1]. Only ranges of whole blocks can be
    /// swept.
    graph_share(rank_team& ranks, std::vector<node_id> starts, row_table own, bool weighted)
        : ranks_(&ranks), starts_(std::move(starts)), first_(starts_[ranks.rank()]),
          table_(std::move(own)), weighted_(weighted) {
        for (const row& r : table_.rows) {
            arc_count_ += r.size;
        }
        arc_count_ = ranks.sum(arc_count_);
        table_.rows.push_back({});
    }

    /// The graph of g's groups, as group_graph makes it. It is defined in moved_rows.hpp.
    graph_share(const graph_share& g, std::span<const node_id> group,
                const jagged<node_id>& members, thread_team& team);

    /// Null if every rank holds all rows, and works alone.
    [[nodiscard]] rank_team* ranks() const { return ranks_; }

    [[nodiscard]] node_id node_count() const { return starts_.back(); }
    [[nodiscard]] arc_index arc_count() const { return arc_count_; }
    [[nodiscard]] bool is_weighted() const { return weighted_; }
    [[nodiscard]] const row_table& table() const { return table_; }

    [[nodiscard]] bool holds(node_id v) const { return v - first_ < table_.rows.size() - 1; }
    [[nodiscard]] std::size_t owner(node_id v) const { return range_of(starts_, v); }

    const row& operator[](node_id v) const {
        return table_.rows[std::min<std::size_t>(v - first_, table_.rows.size() - 1)];
    }

    static std::size_t range_of(const std::vector<node_id>& starts, node_id v) {
        return static_cast<std::size_t>(std::ranges::upper_bound(starts, v) - starts.begin()) - 1;
    }

    template <class Values>
    void pool_by_node(Values& values) const {
        if (ranks_ != nullptr) {
            ranks_->spread(values.data(), starts_);
        }
    }

    void pool_least(buffer<node_id>& values) const {
        if (ranks_ != nullptr) {
            ranks_->reduce(std::span(values), MPI_MIN);
        }
    }

    template <class List>
    void pool_list(List& list) const {
        if (ranks_ != nullptr) {
            const auto all = ranks_->gather(list);
            list.assign(all.items.begin(), all.items.end());
        }
    }

    /// Each item joins the least root that any rank knows for it, until all ranks have those roots.
    void pool_joins(disjoint_sets& sets, thread_team& team) const {
        for (bool differ = ranks_ != nullptr; differ;) {
            buffer<node_id> least =
                tabulate(team, sets.size(), [&](node_id v) { return sets.root(v); });
            pool_least(least);
            const auto n = static_cast<node_id>(least.size());
            parallel_for(team, n, [&](node_id v) { sets.join(v, least[v]); });
            differ = ranks_->any(0 != parallel_sum(team, n, [&](node_id v) {
                                     return static_cast<node_id>(sets.root(v) != least[v]);
                                 }));
        }
    }

private:
    rank_team* ranks_;
    std::vector<node_id> starts_;
    node_id first_ = 0;
    row_table table_; // with one empty row more, which stands for all those of other ranks
    arc_index arc_count_ = 0;
    bool weighted_;
};

/// For a type whose operator[] gives a node's group_graph::row.
template <class G>
struct row_table_traits {
    static std::size_t node_count(const G& g) { return g.node_count(); }
    static arc_index arc_count(const G& g) { return g.arc_count(); }
    static bool is_weighted(const G& g) { return g.is_weighted(); }
    static auto neighbours(const G& g, node_id v) { return std::span(g[v].targets, g[v].size); }
    static auto weights(const G& g, node_id v) {
        return std::span(g[v].weights, g.is_weighted() ? g[v].size : 0);
    }
};

template <>
inline constexpr bool is_split<graph_share> = true;

template <>
inline constexpr bool has_positive_weights<graph_share> = true;

} // namespace detail

template <>
struct graph_traits<detail::graph_share> : detail::row_table_traits<detail::graph_share> {};

} // namespace kith
