// A graph whose edges can be added and removed. Rows stay sorted, so what is computed from them
// never depends on the order of the edits.
#pragma once

#include <kith/detail/parallel.hpp>
#include <kith/graph/building/assemble.hpp>
#include <kith/graph/derived/signs.hpp>

#include <algorithm>
#include <span>
#include <utility>
#include <vector>

namespace kith::detail {

/// One end of an edge, in that node's row. A self-loop has only one, which is not incoming.
struct edge_end {
    node_id other;
    bool incoming; // only in a directed graph
    double weight;
};

KITH_DETAIL_IF_USED
class editable_graph {
public:
    editable_graph(const csr_graph& g, thread_team& team)
        : rows_(g.node_count()), directed_(g.is_directed()) {
        const csr_graph back =
            directed_ ? copy_arcs(g, arc_copy::backward, true, team) : csr_graph();
        parallel_for(team, g.node_count(), [&](node_id v) {
            std::vector<edge_end>& row = rows_[v];
            row.reserve(g.neighbours(v).size() + (directed_ ? back.neighbours(v).size() : 0));
            kith::for_each_arc(g, v, [&](node_id u, double w) { row.push_back({u, false, w}); });
            if (directed_) {
                for_each_link(back, v, [&](node_id u, double w) { row.push_back({u, true, w}); });
                std::sort(row.begin(), row.end(), comes_before);
            }
        });
        for (const std::vector<edge_end>& row : rows_) {
            end_count_ += row.size();
        }
    }

    [[nodiscard]] node_id size() const { return static_cast<node_id>(rows_.size()); }
    [[nodiscard]] bool is_directed() const { return directed_; }
    [[nodiscard]] arc_index end_count() const { return end_count_; }
    std::span<const edge_end> operator[](node_id v) const { return rows_[v]; }

    void add_node() { rows_.emplace_back(); }

    /// 0 if there is no such edge.
    [[nodiscard]] double weight(node_id from, node_id to) const {
        const std::vector<edge_end>& row = rows_[from];
        const auto at =
            std::lower_bound(row.begin(), row.end(), edge_end{to, false, 0}, comes_before);
        return at != row.end() && at->other == to && !at->incoming ? at->weight : 0;
    }

    /// A weight of 0 removes the edge.
    void set_weight(node_id from, node_id to, double weight) {
        set_end(rows_[from], {to, false, weight});
        if (from != to) {
            set_end(rows_[to], {from, directed_, weight});
        }
    }

    /// Of these nodes, which rise and have all the edges. `number` has each one's place among them.
    [[nodiscard]] csr_graph copy(std::span<const node_id> nodes,
                                 std::span<const node_id> number) const {
        return from_rows(static_cast<node_id>(nodes.size()), directed_,
                         [&](node_id i, const auto& put) {
                             for (const edge_end& end : rows_[nodes[i]]) {
                                 put(number[end.other], end.incoming ? 0 : end.weight);
                             }
                         });
    }

private:
    static bool comes_before(const edge_end& a, const edge_end& b) {
        return std::pair(a.other, a.incoming) < std::pair(b.other, b.incoming);
    }

    void set_end(std::vector<edge_end>& row, edge_end end) {
        const auto place =
            std::lower_bound(row.begin(), row.end(), end, comes_before) - row.begin();
        end_count_ -= row.size();
        if (place != std::ssize(row) && !comes_before(end, row.begin()[place])) {
            row.begin()[place].weight = end.weight;
            if (end.weight == 0) {
                row.erase(row.begin() + place);
            }
        } else if (end.weight != 0) {
            if (row.size() == row.capacity()) { // doubling would soon double the whole graph
                row.reserve(row.size() + (row.size() / 8) + 2);
            }
            row.insert(row.begin() + place, end);
        }
        if (row.size() < row.capacity() / 4) {
            row = std::vector(row);
        }
        end_count_ += row.size();
    }

    std::vector<std::vector<edge_end>> rows_;
    arc_index end_count_ = 0;
    bool directed_;
};

} // namespace kith::detail
