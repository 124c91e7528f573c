// A graph that is distributed over ranks, each of which holds the rows of one range of nodes. The
// engine runs on it as on any other graph: see distributed_graph.hpp.
#pragma once

#include <kith/distributed/ranks/rank_team.hpp>
#include <kith/engine/sweeping/parallel_mover.hpp>
#include <kith/graph/derived/group_graph.hpp>

#include <algorithm>
#include <memory>
#include <span>
#include <utility>
#include <vector>

namespace kith::detail {

/// Rows of node_id and double that lie anywhere in memory, and those stores of them that are not a
/// caller's.
struct row_table {
    buffer<arc_row> rows;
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
    /// Rank r has the rows from starts[r] to starts[r + 1]. Only ranges of whole blocks can be
    /// swept.
    graph_share(rank_team& ranks, std::vector<node_id> starts, row_table own, bool weighted)
        : ranks_(&ranks), starts_(std::move(starts)), first_(starts_[ranks.rank()]),
          table_(std::move(own)), weighted_(weighted) {
        for (const arc_row& r : table_.rows) {
            arc_count_ += r.size;
        }
        arc_count_ = ranks.sum(arc_count_);
        table_.rows.push_back({});
    }

    /// The graph of g's groups, as group_graph makes it. It is defined in moved_rows.hpp.
    graph_share(const graph_share& g, std::span<const node_id> group,
                const jagged<node_id>& members, thread_team& team);

    /// Gives every rank all rows, to work on alone. It is defined in moved_rows.hpp.
    void gather();

    /// Null if every rank holds all rows, and works alone.
    [[nodiscard]] rank_team* ranks() const { return ranks_; }

    [[nodiscard]] node_id node_count() const { return starts_.back(); }
    [[nodiscard]] arc_index arc_count() const { return arc_count_; }
    [[nodiscard]] bool is_weighted() const { return weighted_; }
    [[nodiscard]] const row_table& table() const { return table_; }

    [[nodiscard]] bool holds(node_id v) const { return v - first_ < table_.rows.size() - 1; }
    [[nodiscard]] std::size_t owner(node_id v) const { return range_of(starts_, v); }

    const arc_row& operator[](node_id v) const {
        return table_.rows[std::min<std::size_t>(v - first_, table_.rows.size() - 1)];
    }

    static std::size_t range_of(const std::vector<node_id>& starts, node_id v) {
        return static_cast<std::size_t>(std::ranges::upper_bound(starts, v) - starts.begin()) - 1;
    }

    /// The view of the rows that this rank holds, which knows nothing of the other ranks.
    [[nodiscard]] graph_view own_rows() const {
        graph_view g;
        g.nodes = node_count();
        g.entries = arc_count_;
        g.table = table_.rows.data();
        g.has_loops = has_loops_;
        g.sequential_cutoff = std::min(g.sequential_cutoff, gathered_arcs_);
        g.vast_size = std::min(g.vast_size, vast_arcs_);
        g.first_held = first_;
        g.held = static_cast<node_id>(table_.rows.size() - 1);
        g.weight_step = weighted_ ? sizeof(double) : 0;
        return g;
    }

    [[nodiscard]] const std::vector<node_id>& starts() const { return starts_; }

private:
    rank_team* ranks_;
    std::vector<node_id> starts_;
    node_id first_ = 0;
    row_table table_; // with one empty row more, which stands for all those of other ranks
    arc_index arc_count_ = 0;
    arc_index gathered_arcs_ = ranks_->limits().gathered_arcs;
    arc_index vast_arcs_ = ranks_->limits().vast_arcs;
    bool weighted_;
    bool has_loops_ = true;
};

} // namespace kith::detail
