// Graphs that are built from arrays of edges.
#include "binding.hpp"

#include <kith/graph/access/symmetry.hpp>
#include <kith/graph/convert.hpp>

namespace kith::python {

namespace {

struct edge_arrays {
    edge_arrays(std::size_t nodes, array<std::int64_t> from, array<std::int64_t> to,
                std::optional<array<double>> strengths, bool may_be_negative)
        : n(nodes), sources(std::move(from)), targets(std::move(to)), weights(std::move(strengths)),
          signs(may_be_negative) {
        detail::check_node_count(n);
        if (targets.size() != sources.size() || (weights && weights->size() != sources.size())) {
            throw graph_error("the sources, targets and weights differ in length");
        }
    }

    /// Without the edges of weight 0.
    [[nodiscard]] std::vector<detail::edge_batch> batches(merge_report& report) const {
        detail::edge_buffer buffered;
        for (std::size_t i = 0; i < sources.size(); ++i) {
            const std::int64_t from = sources(i);
            const std::int64_t to = targets(i);
            const double w = weights ? (*weights)(i) : 1;
            if (std::min(from, to) < 0 || std::cmp_greater_equal(std::max(from, to), n)) {
                throw graph_error(detail::message("entry ", from, ", ", to,
                                                  " does not fit a graph of ", n, " nodes"));
            }
            if (!detail::is_valid_weight(signs ? std::abs(w) : w)) {
                throw graph_error(detail::describe_bad_weight(detail::node_mention{from},
                                                              detail::node_mention{to}, w));
            }
            if (!weights) {
                buffered.add(static_cast<node_id>(from), static_cast<node_id>(to));
            } else if (w != 0) {
                buffered.add(static_cast<node_id>(from), static_cast<node_id>(to), w);
            } else {
                ++report.zero_weights;
            }
        }
        return buffered.take();
    }

    csr_graph assemble(bool directed, bool halve, merge_report& report, unsigned threads) const {
        return detail::with_team(threads, n + sources.size(), [&](detail::thread_team& team) {
            return detail::assemble_signed(static_cast<node_id>(n), batches(report),
                                           {directed, weights.has_value(), halve}, team, report);
        });
    }

    std::size_t n;
    array<std::int64_t> sources;
    array<std::int64_t> targets;
    std::optional<array<double>> weights;
    bool signs;
};

nb::tuple as_list(const edge_arrays& edges, bool directed, bool halve, unsigned threads) {
    merge_report report;
    csr_graph g = released([&] { return edges.assemble(directed, halve, report, threads); });
    return nb::make_tuple(held_graph(std::move(g)), report);
}

nb::tuple as_layers(const edge_arrays& edges, const array<std::uint32_t>& layer_of,
                    std::size_t count, bool directed, bool halve, bool add_repeats,
                    unsigned threads) {
    if (layer_of.size() != edges.sources.size() ||
        std::ranges::any_of(items(layer_of), [&](node_id layer) { return layer >= count; })) {
        throw graph_error("the layers do not fit the edges");
    }
    merge_report report;
    layered_graph layers = released([&] {
        detail::buffer<node_id> kept;
        for (std::size_t i = 0; i < layer_of.size(); ++i) {
            if (!edges.weights || (*edges.weights)(i) != 0) {
                kept.push_back(layer_of(i));
            }
        }
        return detail::with_team(threads, edges.n + kept.size(), [&](detail::thread_team& team) {
            return detail::stack_edges(
                static_cast<node_id>(edges.n), edges.batches(report), std::move(kept), count,
                {directed, edges.weights || add_repeats, halve}, team, report);
        });
    });
    return nb::make_tuple(std::move(layers), report);
}

/// By the rules for a matrix in a file: it is directed unless it is symmetric.
held_graph as_matrix(const edge_arrays& entries, std::optional<bool> directed, unsigned threads) {
    return held_graph(released([&] {
        merge_report unused;
        const csr_graph arcs = entries.assemble(true, false, unused, threads);
        graph_view view(arcs);
        view.directed = directed == true || !detail::is_symmetric(arcs);
        const auto* weights = static_cast<const double*>(view.all.weights);
        const bool weighted =
            std::any_of(weights, weights + (arcs.is_weighted() ? view.entries : 0),
                        [](double w) { return w != 1; });
        const auto form = directed.value_or(view.directed) ? detail::arc_copy::forward
                                                           : detail::arc_copy::as_edges;
        return detail::with_team(threads, detail::pass_cost(arcs), [&](detail::thread_team& team) {
            return detail::copy_arcs(view, form, weighted, team);
        });
    }));
}

nb::tuple rows_of(const held_graph& held) {
    const graph_view g = held.view();
    const auto start = [&](std::size_t v) { return g.nodes == 0 ? 0 : g.offsets[v]; };
    const auto target = [&](std::size_t arc) {
        return graph_view::load<node_id>(graph_view::after(g.all.ids, arc * g.id_step));
    };
    const auto weight = [&](std::size_t arc) {
        const void* const at = graph_view::after(g.all.weights, arc * g.weight_step);
        return g.float_weights ? graph_view::load<float>(at) : graph_view::load<double>(at);
    };
    return nb::make_tuple(new_array<std::int64_t>(std::size_t{g.nodes} + 1, start),
                          new_array<std::int64_t>(g.entries, target),
                          g.is_weighted() ? new_array<double>(g.entries, weight) : nb::none());
}

} // namespace

void bind_graphs(nb::module_& m) {
    nb::class_<held_graph>(m, "Graph")
        .def_prop_ro("edge_count",
                     [](const held_graph& g) {
                         return (g.view().entries - g.self_loops) / (g.view().directed ? 1 : 2);
                     })
        .def_prop_ro("directed", [](const held_graph& g) { return g.view().directed; })
        .def_prop_ro("weighted", [](const held_graph& g) { return g.view().is_weighted(); })
        .def("rows", rows_of);
    nb::class_<merge_report>(m, "Merged")
        .def("notes", [](const merge_report& merged, bool weighted) {
            return parts_of(workflow::notes_on(merged, weighted));
        });
    nb::class_<edge_arrays>(m, "Edges")
        .def(nb::init<std::size_t, array<std::int64_t>, array<std::int64_t>,
                      std::optional<array<double>>, bool>())
        .def("as_list", as_list)
        .def("as_layers", as_layers)
        .def("as_matrix", as_matrix);
}

} // namespace kith::python
