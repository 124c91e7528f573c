// The part of a graph that has a say in the choice of a scale.
#pragma once

#include <kith/graph/convert.hpp>
#include <kith/metrics/terms/partition_coder.hpp>

#include <optional>
#include <utility>

namespace kith::detail {

/// Has sorted rows, and neither self-loops nor small components, which therefore change nothing. It
/// is the whole graph itself if that has neither.
KITH_DETAIL_IF_USED
class pruned_graph {
public:
    /// g is undirected. Its small components stay if the rest has fewer than `least` nodes.
    KITH_DETAIL_DRIVER pruned_graph(const csr_graph& g, thread_team& team, node_id least = 0)
        : team_(&team), whole_(&g), parts_(g, team), number_(g.node_count()) {
        node_id kept = parallel_scan(
            team, g.node_count(), [&](node_id v) { return static_cast<node_id>(parts_.counts(v)); },
            [&](node_id v, node_id before) { number_[v] = parts_.counts(v) ? before : none; });
        if (kept < least) {
            kept = g.node_count();
            number_ = identity(kept);
        }
        if (kept != g.node_count() || g.self_loop_count() != 0) {
            coder_.emplace(copy_.emplace(copied_rows(kept)), team);
        } else {
            coder_.emplace(g, parts_, team);
        }
    }

    pruned_graph(const pruned_graph&) = delete;
    pruned_graph& operator=(const pruned_graph&) = delete;
    ~pruned_graph() = default;

    [[nodiscard]] const csr_graph& graph() const { return copy_ ? *copy_ : *whole_; }
    [[nodiscard]] const partition_coder<if_used>& coder() const { return *coder_; }

    /// Of a node of the whole graph, or kith::none in a small component.
    [[nodiscard]] node_id number(node_id v) const { return number_[v]; }

    /// With each small component as one more community.
    [[nodiscard]] KITH_DETAIL_DRIVER partition in_full(partition p) const {
        if (!copy_) {
            return p;
        }
        const community_id used = p.community_count();
        const auto labels = tabulate(*team_, number_.size(), [&](node_id v) {
            return number_[v] == none ? used + parts_.components[v] : p[number_[v]];
        });
        return numbered(labels, std::size_t{used} + parts_.components.community_count(), *team_);
    }

    /// A partition of the whole graph, on the pruned one alone.
    [[nodiscard]] KITH_DETAIL_DRIVER partition part_of(const partition& p) const {
        buffer<community_id> labels(graph().node_count());
        parallel_for(*team_, p.node_count(), [&](node_id v) {
            if (number_[v] != none) {
                labels[number_[v]] = p[v];
            }
        });
        return numbered(labels, p.community_count(), *team_);
    }

private:
    [[nodiscard]] csr_graph copied_rows(node_id kept) const {
        const graph_view g = *whole_;
        csr_arrays out;
        out.weighted = g.is_weighted();
        out.offsets.resize(std::size_t{kept} + 1);
        out.targets.resize(g.entries);
        out.weights.resize(out.weighted ? g.entries : 0);
        const auto links = [&](node_id v) {
            return arc_index{number_[v] != none ? link_count(g, v) : 0};
        };
        out.offsets[kept] = parallel_scan(*team_, g.nodes, links, [&](node_id v, arc_index place) {
            if (number_[v] != none) {
                out.offsets[number_[v]] = place;
                for_each_link(g, v, [&](node_id u, double weight) {
                    if (out.weighted) {
                        out.weights[place] = weight;
                    }
                    out.targets[place++] = number_[u];
                });
            }
        });
        out.targets.resize(out.offsets[kept]);
        out.weights.resize(out.weighted ? out.targets.size() : 0);
        return csr_graph(std::move(out));
    }

    thread_team* team_;
    const csr_graph* whole_;
    std::optional<csr_graph> copy_;
    std::optional<partition_coder<if_used>> coder_;
    coded_components<if_used> parts_; // of the whole graph
    buffer<node_id> number_;
};

/// The links of a graph with the layout of a csr_graph, under other weights.
class other_weights {
public:
    /// weigh(v, u, weight) gives each arc its new weight.
    template <class Weigh>
    other_weights(const graph_view& g, thread_team& team, const Weigh& weigh)
        : view_(g), weights_(g.entries) {
        parallel_for(team, g.nodes, [&](node_id v) {
            double* next = weights_.data() + g.offsets[v];
            kith::for_each_arc(g, v,
                               [&](node_id u, double weight) { *next++ = weigh(v, u, weight); });
        });
        view_.all.weights = weights_.data();
        view_.weight_step = sizeof(double);
        view_.sorted = nullptr;
    }

    [[nodiscard]] const graph_view& view() const { return view_; }

private:
    graph_view view_;
    buffer<double> weights_;
};

} // namespace kith::detail
