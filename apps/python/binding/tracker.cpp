// kith::tracker, whose keys are the texts that kith._tracker makes of Python's.
#include "binding.hpp"

#include <kith/tracking/tracker.hpp>

#include <workflow/scores.hpp>

#include <nanobind/stl/pair.h>
#include <nanobind/stl/tuple.h>

#include <sstream>

namespace kith::python {

namespace {

using text_tracker = tracker<std::string>;

text_tracker start(const held_graph& g, const std::vector<std::string>& keys, const nb::dict& given,
                   const kith::stop_source& stop) {
    const auto limit = [&](const char* name) {
        return nb::cast<std::optional<node_id>>(given[name]);
    };
    const tracker_options options{nb::cast<double>(given["resolution"]),
                                  chosen<objective>("objective",
                                                    nb::cast<std::string>(given["objective"]),
                                                    {"modularity", "cpm"}),
                                  nb::cast<bool>(given["signed"]),
                                  nb::cast<bool>(given["bipartite"]),
                                  nb::cast<bool>(given["use_direction"]),
                                  limit("max_size"),
                                  limit("min_size"),
                                  limit("split_above"),
                                  nb::cast<std::uint64_t>(given["seed"]),
                                  nb::cast<unsigned>(given["threads"]),
                                  stop.get_token()};
    return released([&] { return text_tracker(g.view(), keys, options); });
}

nb::tuple commit(text_tracker& t) {
    const tracker_changes<std::string> changes = released([&] { return t.commit(); });
    nb::list moves;
    for (const auto& [key, from, to] : changes.moves) {
        moves.append(nb::make_tuple(to_text(key), from, to));
    }
    nb::list events;
    for (const tracker_event& event : changes.events) {
        events.append(nb::make_tuple(to_string(event.kind), event.from, event.to));
    }
    return nb::make_tuple(moves, events);
}

nb::dict snapshot(const text_tracker& t) {
    tracker_snapshot<std::string> all = released([&] { return t.snapshot(); });
    const tracker_options& o = t.options();
    const workflow::graph_input in{.graph = all.graph, .threads = o.threads};
    nb::list levels;
    for (const partition& level : all.levels) {
        levels.append(id_array(level.labels()));
    }
    nb::dict parts;
    parts["modularity"] = workflow::modularity_of(
        in, all.partition, o.use_direction ? direction::directed : direction::undirected);
    parts["keys"] = name_list(names_of(all.keys));
    parts["cover"] = held_cover{all.partition};
    parts["labels"] = all.labels;
    parts["levels"] = levels;
    parts["sides"] = all.sides;
    parts["signed"] = o.signed_weights;
    parts["graph"] = held_graph(std::move(all.graph));
    return parts;
}

nb::bytes to_bytes(const text_tracker& t) {
    std::ostringstream out;
    t.save(out);
    const std::string bytes = std::move(out).str();
    return nb::bytes(bytes.data(), bytes.size());
}

std::string text_of(const nb::bytes& bytes) {
    return {bytes.c_str(), bytes.size()};
}

} // namespace

void bind_tracker(nb::module_& m) {
    using edge = std::tuple<std::string, std::string, std::optional<double>>;
    nb::class_<text_tracker>(m, "Tracker")
        .def_static("start", start)
        .def_static("load",
                    [](const nb::bytes& path, unsigned threads) {
                        return text_tracker::load(detail::path_named(text_of(path)), threads);
                    })
        .def_static("from_bytes",
                    [](const nb::bytes& bytes) {
                        return text_tracker::load(input::from_text(text_of(bytes), "the pickle"));
                    })
        .def("save", [](const text_tracker& t,
                        const nb::bytes& path) { t.save(detail::path_named(text_of(path))); })
        .def("to_bytes", to_bytes)
        .def("add_node", &text_tracker::add_node)
        .def("add_edges", &text_tracker::add_edges<std::vector<edge>>)
        .def("remove_edges",
             &text_tracker::remove_edges<std::vector<std::pair<std::string, std::string>>>)
        .def("remove_nodes", &text_tracker::remove_nodes<std::vector<std::string>>)
        .def("commit", commit)
        .def("communities_of", &text_tracker::communities_of)
        .def("contains", &text_tracker::contains)
        .def("node_count", &text_tracker::node_count)
        .def("snapshot", snapshot);
}

} // namespace kith::python
