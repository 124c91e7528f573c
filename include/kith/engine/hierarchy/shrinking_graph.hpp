// A graph that loses edges, and knows its edge of highest betweenness. A removal changes the paths
// of one component only, so only that is searched again.
#pragma once

#include <kith/analysis/steps/path_counts.hpp>
#include <kith/detail/jagged.hpp>
#include <kith/detail/tolerance.hpp>
#include <kith/graph/arcs.hpp>
#include <kith/graph/building/edge_buffer.hpp>

#include <algorithm>
#include <queue>
#include <span>
#include <utility>
#include <vector>

namespace kith::detail {

/// A component renumbered from 0, whose nodes may each stand for several.
struct weighted_rows {
    jagged<node_id> rows;
    std::vector<double> masses;

    [[nodiscard]] std::size_t size() const { return rows.size(); }
    [[nodiscard]] std::size_t arc_count() const { return rows.items().size(); }
    [[nodiscard]] std::size_t start(node_id v) const { return rows.start(v); }
    [[nodiscard]] std::span<const node_id> neighbours(node_id v) const { return rows[v]; }
    [[nodiscard]] double mass(node_id v) const { return masses[v]; }
};

class shrinking_graph {
public:
    shrinking_graph(const csr_graph& g, const run_context& run)
        : run_(&run), rows_(g.node_count()), place_(g.node_count(), none), degree_(g.node_count()),
          mass_(g.node_count()) {
        for (node_id v = 0; v < g.node_count(); ++v) {
            for_each_link(g, v, [&](node_id u, double) { rows_[v].push_back(u); });
        }
        std::vector<bool> seen(rows_.size());
        for (node_id v = 0; v < rows_.size(); ++v) {
            if (!seen[v]) {
                for (const node_id u : enqueue_component(v)) {
                    seen[u] = true;
                }
            }
        }
        first_pass_ = false;
    }

    [[nodiscard]] bool has_edges() const { return !queue_.empty(); }
    [[nodiscard]] const auto& rows() const { return rows_; }

    endpoints remove_busiest_edge() {
        const endpoints e = queue_.top().edge;
        queue_.pop();
        std::erase(rows_[e.from], e.to);
        std::erase(rows_[e.to], e.from);
        if (std::ranges::count(enqueue_component(e.from), e.to) == 0) {
            enqueue_component(e.to);
        }
        return e;
    }

private:
    struct candidate {
        double betweenness = 0;
        endpoints edge{none, none};

        /// Whether x goes later. Of tied edges, the one with the smaller ends goes first.
        friend bool operator<(const candidate& x, const candidate& y) {
            return tied(x.betweenness, y.betweenness)
                       ? std::pair(y.edge.from, y.edge.to) < std::pair(x.edge.from, x.edge.to)
                       : x.betweenness < y.betweenness;
        }
    };

    /// Queues the busiest edge of the component of `start`, and returns its nodes.
    std::vector<node_id> enqueue_component(node_id start) {
        std::vector<node_id> nodes{start};
        place_[start] = 0;
        for (std::size_t next = 0; next < nodes.size(); ++next) {
            const node_id v = nodes[next];
            degree_[v] = static_cast<node_id>(rows_[v].size());
            mass_[v] = 1;
            for (const node_id u : rows_[v]) {
                if (std::exchange(place_[u], 0) == none) {
                    nodes.push_back(u);
                }
            }
        }
        best_ = {};
        fold_trees(nodes);
        search_core(nodes);
        for (const node_id v : nodes) {
            place_[v] = none;
        }
        if (nodes.size() > 1) {
            queue_.push(best_);
        }
        return nodes;
    }

    void consider(node_id u, node_id v, double betweenness) {
        best_ = std::max(best_, {betweenness, {std::min(u, v), std::max(u, v)}});
    }

    // An edge of a tree carries every path between its two sides, so it needs no search. Each leaf
    // is folded into its neighbour, which then stands for the nodes of both.
    void fold_trees(std::span<const node_id> nodes) {
        for (node_id leaf : nodes) {
            while (degree_[leaf] == 1) {
                const node_id stem =
                    *std::ranges::find_if(rows_[leaf], [&](node_id u) { return degree_[u] != 0; });
                consider(leaf, stem,
                         mass_[leaf] * (static_cast<double>(nodes.size()) - mass_[leaf]));
                mass_[stem] += mass_[leaf];
                degree_[leaf] = 0;
                --degree_[stem];
                leaf = stem;
            }
        }
    }

    void search_core(std::vector<node_id> core) {
        std::erase_if(core, [&](node_id v) { return degree_[v] == 0; });
        for (node_id i = 0; i < core.size(); ++i) {
            place_[core[i]] = i;
        }
        weighted_rows local;
        for (const node_id v : core) {
            for (const node_id u : rows_[v]) {
                if (degree_[u] != 0) {
                    local.rows.push(place_[u]);
                }
            }
            local.rows.end_row();
            local.masses.push_back(mass_[v]);
        }
        // The first search alone can take hours, and each edge may need as long again.
        const auto report = [&](const progress_report& sources) {
            if (first_pass_) {
                run_->report("search", sources.done, sources.total * (local.arc_count() / 2));
            }
        };
        paths_.sum(local, identity(core.size()), run_->reporting_to(report));
        // Each pair is counted from both its ends, so one direction of an edge has its whole load.
        for (node_id i = 0; i < core.size(); ++i) {
            std::size_t arc = local.start(i);
            for (const node_id j : local.neighbours(i)) {
                consider(core[i], core[j], paths_.arcs[arc++]);
            }
        }
    }

    const run_context* run_;
    std::vector<std::vector<node_id>> rows_;
    std::vector<node_id> place_;  // within the component in hand; otherwise kith::none
    std::vector<node_id> degree_; // 0 once folded
    std::vector<double> mass_;
    bool first_pass_ = true;
    candidate best_;
    path_summer paths_;
    std::priority_queue<candidate> queue_;
};

} // namespace kith::detail
