// Graphs with layers or slices: their order, their communities and their scores.
#include "binding.hpp"

#include <kith/detect/multiplex.hpp>
#include <kith/detect/slices.hpp>
#include <kith/io/time/layer_order.hpp>
#include <kith/methods.hpp>

namespace kith::python {

namespace {

/// Returns each value's layer, the layers' names, and the notes.
nb::tuple order_of_layers(const std::vector<std::string>& values, std::uint64_t rows,
                          const nb::dict& given) {
    const detail::layer_order order = detail::order_layers(
        names_of(values), rows, read_options_from(given),
        [](node_id, const std::string& cause) { throw argument_error(cause); });
    return nb::make_tuple(id_array(order.layer_of), name_list(order.names), order.notes);
}

layered_graph stacked(const std::vector<const held_graph*>& graphs, bool signs, bool use_direction,
                      unsigned threads) {
    std::vector<graph_view> views(graphs.size());
    std::ranges::transform(graphs, views.begin(), &held_graph::view);
    const quality_options how{
        .signed_weights = signs, .use_direction = use_direction, .threads = threads};
    return released([&] { return detail::as_layered(views, how); });
}

nb::dict facts_of(const layered_scores& scores, nb::dict facts) {
    facts["quality"] = scores.quality;
    facts["modularity"] = scores.modularity;
    facts["layer_modularity"] = scores.layer_modularity;
    return facts;
}

nb::tuple detect_in_layers(const layered_graph& layers, bool sliced, const nb::dict& options,
                           std::uint64_t seed, unsigned threads, const kith::stop_source& stop,
                           const std::optional<nb::callable>& progress) {
    auto settings = shared<method_settings>(seed, threads, stop, progress);
    set_options(settings, "leiden", options);
    leiden_options o = detail::leiden_options_of(settings);
    o.layer_weights = reals_of(options["layer_weights"]);
    o.coupling = nb::cast<std::optional<double>>(options["coupling"]);
    nb::dict facts;
    facts["resolution"] = o.resolution;
    if (!sliced) {
        const multiplex_result found = released([&] { return multiplex(layers, o); });
        const leiden_result as_leiden{found, found.partition, found.levels, 0, 0, found.labels};
        facts.update(findings({found, {}, {}, {}, as_leiden}, settings));
        return nb::make_tuple(held_cover{found.partition},
                              report_of(found, facts_of(found, facts)));
    }
    const slices_result found = released([&] { return slices(layers, o); });
    nb::list events;
    for (std::size_t s = 0; s < found.slices.size(); ++s) {
        for (const community_event& event : found.slices[s].events) {
            events.append(nb::make_tuple(to_string(event.kind), event.from, event.to, s));
        }
    }
    facts["events"] = events;
    facts["coupling"] = found.coupling;
    return nb::make_tuple(held_cover{found.partition}, report_of(found, facts_of(found, facts)));
}

double quality_in_layers(const layered_graph& layers, bool sliced, const held_cover& given,
                         const nb::dict& options) {
    const quality_options o = quality_options_from(options);
    return released([&] {
        const partition p = given.communities.strongest();
        return (sliced ? slices_quality(layers, p, o) : multiplex_quality(layers, p, o)).quality;
    });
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
    nb::class_<layered_graph>(m, "Layers").def("copies", copies_of).def("outline", outline_of);
    m.def("order_layers", order_of_layers);
    m.def("stack", stacked);
    m.def("detect_in_layers", detect_in_layers);
    m.def("quality_in_layers", quality_in_layers);
}

} // namespace kith::python
