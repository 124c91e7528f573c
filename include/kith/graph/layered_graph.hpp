// Several graphs over the same nodes: the layers of a multiplex network, or slices of time.
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/graph/access/source.hpp>

#include <concepts>
#include <cstddef>
#include <ranges>
#include <span>
#include <type_traits>
#include <utility>
#include <vector>

namespace kith {

/// All layers or slices in one graph. A node has a copy in each layer where it has edges, and takes
/// no memory in the others. Copies are numbered layer by layer, and within a layer in the order of
/// their nodes. The readers make one when read_options names a column of layers.
class layered_graph {
public:
    layered_graph() = default;

    /// For the library's own use. `starts` has each layer's first copy, and then their count.
    layered_graph(node_id nodes, detail::buffer<node_id> starts, detail::buffer<node_id> node_of,
                  csr_graph stacked)
        : nodes_(nodes), starts_(std::move(starts)), node_of_(std::move(node_of)),
          stacked_(std::move(stacked)) {}

    /// The nodes that all layers share, and not their copies.
    [[nodiscard]] node_id node_count() const { return nodes_; }
    /// Includes any layers without edges.
    [[nodiscard]] std::size_t layer_count() const {
        return starts_.empty() ? 0 : starts_.size() - 1;
    }

    /// The graph of the copies. None of its edges leaves a layer.
    [[nodiscard]] const csr_graph& stacked() const { return stacked_; }

    /// The node that a node of stacked() stands for.
    [[nodiscard]] node_id node_of(node_id copy) const { return node_of_[copy]; }
    /// A layer's copies run from here up to the first copy of the next layer.
    [[nodiscard]] node_id first_copy(std::size_t layer) const { return starts_[layer]; }

    /// The nodes that have edges in the layer, in rising order.
    [[nodiscard]] std::span<const node_id> nodes_in(std::size_t layer) const {
        return {node_of_.data() + starts_[layer], node_of_.data() + starts_[layer + 1]};
    }

    /// Adds nodes that no layer has.
    void add_isolated_nodes(node_id count) { nodes_ += count; }

    /// Whether a graph that it was made from had to be mirrored: see run_report.
    [[nodiscard]] bool is_mirrored() const { return mirrored_; }
    /// For the library's own use.
    void note_mirrored(bool mirrored) { mirrored_ = mirrored; }

private:
    node_id nodes_ = 0;
    bool mirrored_ = false;
    detail::buffer<node_id> starts_;
    detail::buffer<node_id> node_of_;
    csr_graph stacked_;
};

/// A layered_graph, or a container of graphs of any one type that have the same nodes.
template <class Layers>
concept graph_list =
    std::same_as<Layers, layered_graph> ||
    (std::ranges::forward_range<const Layers> && graph<std::ranges::range_value_t<const Layers>> &&
     std::is_lvalue_reference_v<std::ranges::range_reference_t<const Layers>>);

/// All layers in one graph. The weights of an edge that is in several add up.
KITH_DETAIL_COMPILED csr_graph flattened(const layered_graph& layers, unsigned threads = 0);

namespace detail {

/// `layer_of` has a number below `layer_count` for each edge of the batches.
KITH_DETAIL_ON_DEMAND layered_graph stack_edges(node_id n, std::vector<edge_batch> batches,
                                                buffer<node_id> layer_of, std::size_t layer_count,
                                                const assembly_options& options, thread_team& team,
                                                merge_report& report);

KITH_DETAIL_ON_DEMAND layered_graph stack_graphs(std::span<const graph_source> graphs, bool signs,
                                                 bool use_direction, unsigned threads);

/// As flattened, of a graph of the copies. Each layer is multiplied by its factor, if there are
/// any.
KITH_DETAIL_ON_DEMAND csr_graph add_layers(const layered_graph& layers, const graph_view& copies,
                                           std::span<const double> factors, thread_team& team);

/// Each copy's node in the next layer that has it, as a copy, or kith::none.
inline buffer<node_id> next_copies(const layered_graph& layers) {
    buffer<node_id> next(layers.stacked().node_count());
    buffer<node_id> later(layers.node_count(), none);
    for (auto copy = static_cast<node_id>(next.size()); copy-- != 0;) {
        next[copy] = std::exchange(later[layers.node_of(copy)], copy);
    }
    return next;
}

/// The options are those of leiden or of quality.
template <graph_list Layers, class Options>
decltype(auto) as_layered(const Layers& layers, const Options& o) {
    if constexpr (std::same_as<Layers, layered_graph>) {
        return layers;
    } else {
        std::vector<graph_source> sources;
        sources.reserve(static_cast<std::size_t>(std::ranges::distance(layers)));
        for (const auto& g : layers) {
            sources.push_back(source_of(g));
        }
        return stack_graphs(sources, o.signed_weights, o.use_direction, o.threads);
    }
}

} // namespace detail
} // namespace kith

#if defined(KITH_DETAIL_DATA_BODIES) || defined(KITH_DETAIL_UNIT_DERIVED_GRAPHS)
#include <kith/detail/jagged.hpp>

#include <algorithm>

namespace kith {

namespace detail {

/// Replaces the ends of the edges by copies, and returns the nodes of each layer.
KITH_DETAIL_IF_USED
jagged<node_id> number_copies(node_id n, std::span<edge_batch> batches,
                              std::span<const node_id> layer_of, std::size_t layer_count,
                              thread_team& team) {
    const auto runs = jagged<std::span<endpoints>>::collect(layer_count, [&](const auto& put) {
        const node_id* layer = layer_of.data();
        for (edge_batch& batch : batches) {
            for (std::size_t i = 0, end = 0; i < batch.ends.size(); i = end) {
                while (end < batch.ends.size() && layer[end] == layer[i]) {
                    ++end;
                }
                put(layer[i], std::span(&batch.ends[i], end - i));
            }
            layer += batch.ends.size();
        }
    });
    const auto for_each_end = [&](std::size_t layer, const auto& visit) {
        for (const std::span<endpoints> run : runs[layer]) {
            for (endpoints& edge : run) {
                visit(edge.from);
                visit(edge.to);
            }
        }
    };
    std::vector<buffer<node_id>> present(layer_count);
    per_worker<buffer<node_id>> places(team);
    team.run(layer_count, [&](std::size_t layer, unsigned worker) {
        places[worker].resize(n, none);
        for_each_end(layer, [&, last_seen = places[worker].data()](node_id v) {
            if (std::exchange(last_seen[v], static_cast<node_id>(layer)) != layer) {
                present[layer].push_back(v);
            }
        });
        std::sort(present[layer].begin(), present[layer].end());
    });
    auto nodes = jagged<node_id>::collect(layer_count, [&](const auto& put) {
        for (std::size_t layer = 0; layer < layer_count; ++layer) {
            std::ranges::for_each(present[layer], [&](node_id v) { put(layer, v); });
        }
    });
    check_node_count(nodes.items().size());
    team.run(layer_count, [&](std::size_t layer, unsigned worker) {
        places[worker].resize(n);
        node_id* copy_of = places[worker].data();
        auto copy = static_cast<node_id>(nodes.start(layer));
        std::ranges::for_each(present[layer], [&](node_id v) { copy_of[v] = copy++; });
        for_each_end(layer, [copy_of](node_id& v) { v = copy_of[v]; });
    });
    return nodes;
}

KITH_DETAIL_ON_DEMAND layered_graph stack_edges(node_id n, std::vector<edge_batch> batches,
                                                buffer<node_id> layer_of, std::size_t layer_count,
                                                const assembly_options& options, thread_team& team,
                                                merge_report& report) {
    jagged<node_id> nodes = number_copies(n, batches, layer_of, layer_count, team);
    layer_of = {};
    buffer<node_id> starts = tabulate(team, layer_count + 1, [&](node_id layer) {
        return static_cast<node_id>(nodes.start(layer));
    });
    const bool has_weights = std::ranges::any_of(
        batches, [](const edge_batch& batch) { return !batch.weights.empty(); });
    csr_graph stacked = assemble_signed(starts.back(), std::move(batches), options, team, report);
    if (!has_weights) {
        stacked.drop_unit_weights();
    }
    return {n, std::move(starts), std::move(nodes).take_items(), std::move(stacked)};
}

KITH_DETAIL_ON_DEMAND KITH_DETAIL_COLD layered_graph stack_graphs(
    std::span<const graph_source> graphs, bool signs, bool use_direction, unsigned threads) {
    const node_id n = graphs.empty() ? 0 : graphs[0].view.nodes;
    std::uint64_t work = 0;
    bool directed = false;
    for (const graph_source& g : graphs) {
        if (g.view.nodes != n) {
            throw argument_error(message("the graphs must have the same nodes, but graph 0 has ", n,
                                         " and graph ", &g - graphs.data(), " has ", g.view.nodes));
        }
        work += g.pass_cost();
        directed = directed || (use_direction && g.view.directed);
    }
    return with_team(threads, work, [&](thread_team& team) {
        std::vector<edge_batch> batches;
        buffer<node_id> layer_of;
        bool mirrored = false;
        for (node_id layer = 0; layer < graphs.size(); ++layer) {
            const checked_graph checked(graphs[layer], team, signs);
            const graph_view& g = *checked;
            mirrored = mirrored || checked.is_mirrored();
            const bool converts = g.directed && !directed;
            const csr_graph edges =
                converts ? copy_arcs(g, arc_copy::as_edges, g.is_weighted(), team) : csr_graph();
            for (edge_batch& batch :
                 list_arcs(converts ? edges : g, directed ? arc_copy::forward : arc_copy::as_edges,
                           g.is_weighted(), team)) {
                layer_of.resize(layer_of.size() + batch.ends.size(), layer);
                batches.push_back(std::move(batch));
            }
        }
        merge_report unused;
        layered_graph layers =
            stack_edges(n, std::move(batches), std::move(layer_of), graphs.size(),
                        {.directed = directed, .weighted = true}, team, unused);
        layers.note_mirrored(mirrored);
        return layers;
    });
}

KITH_DETAIL_ON_DEMAND csr_graph add_layers(const layered_graph& layers, const graph_view& copies,
                                           std::span<const double> factors, thread_team& team) {
    buffer<double> factor_of(copies.nodes, 1);
    for (std::size_t layer = 0; layer < factors.size(); ++layer) {
        std::fill_n(factor_of.data() + layers.first_copy(layer), layers.nodes_in(layer).size(),
                    factors[layer]);
    }
    std::vector<edge_batch> batches =
        list_arcs(copies, copies.directed ? arc_copy::forward : arc_copy::as_edges, true, team);
    team.run(batches.size(), [&](std::size_t b, unsigned) {
        auto& [ends, weights] = batches[b];
        std::size_t kept = 0;
        for (std::size_t i = 0; i < ends.size(); ++i) {
            weights[kept] = weights[i] * factor_of[ends[i].from];
            ends[kept] = {layers.node_of(ends[i].from), layers.node_of(ends[i].to)};
            kept += static_cast<std::size_t>(weights[kept] != 0);
        }
        ends.resize(kept);
        weights.resize(kept);
    });
    merge_report unused;
    csr_graph sum = assemble_signed(layers.node_count(), std::move(batches),
                                    {.directed = copies.directed, .weighted = true}, team, unused);
    if (!copies.is_weighted()) {
        sum.drop_unit_weights();
    }
    return sum;
}

} // namespace detail

KITH_DETAIL_COMPILED csr_graph flattened(const layered_graph& layers, unsigned threads) {
    return detail::with_team(threads, detail::pass_cost(layers.stacked()),
                             [&](detail::thread_team& team) {
                                 return detail::add_layers(layers, layers.stacked(), {}, team);
                             });
}

} // namespace kith
#endif

#include <kith/detail/restore_macros.hpp>
