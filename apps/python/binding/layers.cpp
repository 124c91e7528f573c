// Graphs with layers or slices: their order, and their making.
#include "binding.hpp"

#include <kith/io/time/layer_order.hpp>

namespace kith::python {

namespace {

/// Returns each value's layer, the layers' names, and the notes. With `ends`, which has the values
/// at which each edge starts and ends, it returns their slices in place of the first.
nb::tuple order_of_layers(const std::vector<std::string>& values, std::uint64_t rows,
                          const nb::dict& given, const std::vector<node_id>& ends) {
    std::vector<detail::time_span> spans;
    for (std::size_t i = 0; i + 1 < ends.size(); i += 2) {
        spans.push_back({ends[i], ends[i + 1]});
    }
    detail::layer_order order = detail::order_layers(
        names_of(values), rows, read_options_from(given),
        [](node_id, const detail::phrase& cause) { throw argument_error(cause); }, spans);
    order.layer_of.resize(spans.empty() ? order.layer_of.size() : 0);
    for (const auto [first, last] : spans) {
        order.layer_of.insert(order.layer_of.end(), {first, last});
    }
    return nb::make_tuple(id_array(order.layer_of), name_list(order.names), parts_of(order.notes));
}

layered_graph stacked(const std::vector<const held_graph*>& graphs, bool signs, bool use_direction,
                      unsigned threads) {
    std::vector<graph_view> views(graphs.size());
    std::ranges::transform(graphs, views.begin(), &held_graph::view);
    const quality_options how{
        .signed_weights = signs, .use_direction = use_direction, .threads = threads};
    return released([&] { return detail::as_layered(views, how); });
}

/// The node of each copy, and each layer's count of copies.
nb::tuple copies_of(const layered_graph& layers) {
    return nb::make_tuple(
        new_array<std::int64_t>(
            layers.stacked().node_count(),
            [&](std::size_t copy) { return layers.node_of(static_cast<node_id>(copy)); }),
        new_array<std::int64_t>(layers.layer_count(),
                                [&](std::size_t layer) { return layers.nodes_in(layer).size(); }));
}

/// What the rest of the package needs to know of a graph: its nodes, and whether it is directed.
held_graph outline_of(const layered_graph& layers) {
    csr_graph nodes({.offsets = {},
                     .targets = {},
                     .weights = {},
                     .weighted = layers.stacked().is_weighted(),
                     .directed = layers.stacked().is_directed()});
    nodes.add_isolated_nodes(layers.node_count());
    return held_graph(std::move(nodes));
}

} // namespace

void bind_layers(nb::module_& m) {
    nb::class_<layered_graph>(m, "Layers")
        .def("copies", copies_of)
        .def("outline", outline_of)
        .def("with_nodes", [](layered_graph layers, node_id count) {
            layers.add_isolated_nodes(count);
            return layers;
        });
    m.def("order_layers", order_of_layers);
    m.def("stack", stacked);
}

} // namespace kith::python
