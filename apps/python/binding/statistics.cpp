// The statistics of a network.
#include "binding.hpp"

#include <kith/analysis/betweenness.hpp>
#include <kith/analysis/clustering.hpp>
#include <kith/analysis/components.hpp>
#include <kith/analysis/core_numbers.hpp>
#include <kith/analysis/degrees.hpp>
#include <kith/analysis/pagerank.hpp>
#include <kith/analysis/path_length.hpp>

namespace kith::python {

namespace {

nb::object real_array(std::span<const double> values) {
    return new_array<double>(values.size(), [&](std::size_t i) { return values[i]; });
}

nb::tuple clustering_of(const held_graph& g, unsigned threads) {
    const auto found = released([&] { return clustering(g.view(), threads); });
    return nb::make_tuple(real_array(found.local), found.average, found.global, found.triangles);
}

nb::object ranks_of(const held_graph& g, double damping, unsigned threads,
                    const kith::stop_source& stop) {
    const pagerank_options options{
        .damping = damping, .threads = threads, .stop = stop.get_token()};
    return real_array(released([&] { return pagerank(g.view(), options); }).ranks);
}

nb::tuple betweenness_of(const held_graph& g, node_id samples, std::uint64_t seed, unsigned threads,
                         const kith::stop_source& stop) {
    const auto found =
        released([&] { return betweenness(g.view(), {samples, seed, threads, stop.get_token()}); });
    const auto& edges = found.edges;
    const auto end = [&](std::size_t i) {
        return i % 2 == 0 ? edges[i / 2].from : edges[i / 2].to;
    };
    return nb::make_tuple(
        real_array(found.nodes),
        new_array<std::int64_t>(2 * edges.size(), end).attr("reshape")(-1, 2),
        new_array<double>(edges.size(), [&](std::size_t e) { return edges[e].value; }),
        found.exact);
}

nb::tuple path_length_of(const held_graph& g, node_id samples, std::uint64_t seed, unsigned threads,
                         const kith::stop_source& stop) {
    const auto found = released(
        [&] { return average_path_length(g.view(), {samples, seed, threads, stop.get_token()}); });
    return nb::make_tuple(found.average, found.longest, found.exact);
}

} // namespace

void bind_statistics(nb::module_& m) {
    m.def("degrees", [](const held_graph& g) {
        return id_array(released([&] { return degrees(g.view()); }));
    });
    m.def("density",
          [](const held_graph& g) { return released([&] { return density(g.view()); }); });
    m.def("core_numbers", [](const held_graph& g, unsigned threads) {
        return id_array(released([&] { return core_numbers(g.view(), threads); }));
    });
    m.def("components", [](const held_graph& g, unsigned threads) {
        return held_cover{released([&] { return components(g.view(), threads); })};
    });
    m.def("clustering", clustering_of);
    m.def("pagerank", ranks_of);
    m.def("betweenness", betweenness_of);
    m.def("average_path_length", path_length_of);
}

} // namespace kith::python
