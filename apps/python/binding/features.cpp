// Tables of features, from arrays and from files, and the graph of their nearest rows.
#include "binding.hpp"

#include <kith/graph/knn_graph.hpp>
#include <kith/io/features.hpp>

namespace kith::python {

namespace {

/// From the arrays of a CSR matrix.
feature_table features_of(const std::vector<std::string>& columns,
                          const array<std::int64_t>& starts, const array<std::uint32_t>& indices,
                          const array<double>& values) {
    const auto offsets = items(starts);
    if (offsets.empty() || offsets.front() < 0 || !std::ranges::is_sorted(offsets) ||
        std::cmp_greater(offsets.back(), std::min(indices.size(), values.size()))) {
        throw argument_error("the features' arrays do not fit each other");
    }
    feature_table features(names_of(columns));
    for (std::size_t v = 0; v + 1 < offsets.size(); ++v) {
        const auto start = static_cast<std::size_t>(offsets[v]);
        const auto size = static_cast<std::size_t>(offsets[v + 1] - offsets[v]);
        features.push_back(
            {items(indices).subspan(start, size), items(values).subspan(start, size)});
    }
    return features;
}

/// Returns the names with those of new nodes after them, the features, and the notes.
nb::tuple read_feature_table(const std::string& name, nb::handle next,
                             const std::vector<std::string>& nodes) {
    network net;
    net.names = names_of(nodes);
    read_features_result read =
        released([&] { return read_features(input_from(name, next, false), net); });
    return nb::make_tuple(name_list(net.names), std::move(read.features), parts_of(read.notes));
}

using dense_points = nb::ndarray<double, nb::ro, nb::ndim<2>, nb::c_contig, nb::device::cpu>;

template <class Points>
held_graph nearest_of(const Points& points, node_id neighbours, std::string_view metric,
                      bool directed, std::uint64_t seed, unsigned threads,
                      const kith::stop_source& stop) {
    const knn_options options{
        neighbours, chosen<point_metric>("metric", metric, {"euclidean", "cosine"}),
        directed,   seed,
        threads,    stop.get_token()};
    return held_graph(released([&] {
        if constexpr (std::same_as<Points, feature_table>) {
            return knn_graph(points, options);
        } else {
            return detail::link_nearest({points.data(), points.size()}, points.shape(0), options);
        }
    }));
}

} // namespace

void bind_features(nb::module_& m) {
    nb::class_<feature_table>(m, "Features")
        .def("__len__", &feature_table::node_count)
        .def("notes",
             [](const feature_table& table) {
                 note_list notes;
                 detail::note_columns(table, notes);
                 return parts_of(notes);
             })
        .def("reorder", [](feature_table& table, const array<std::uint32_t>& from) {
            table.reorder(items(from));
        });
    m.def("knn_graph", nearest_of<feature_table>);
    m.def("knn_graph", nearest_of<dense_points>);
    m.def("features", features_of);
    m.def("read_features", read_feature_table);
}

} // namespace kith::python
