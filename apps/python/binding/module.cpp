// kith._core. Its types are written out in kith/_core.pyi.
#include "binding.hpp"

#include <kith/version.hpp>

namespace kith::python {

namespace {

void translate(const std::exception_ptr& thrown, void* /*payload*/) {
    try {
        std::rethrow_exception(thrown);
    } catch (const io_error& cause) {
        PyErr_SetObject(PyExc_OSError, to_text(cause.what()).ptr());
    } catch (const error& cause) {
        PyErr_SetObject(PyExc_ValueError, to_text(cause.what()).ptr());
    }
}

/// With more nodes, which hold no tags.
tag_sets padded(const tag_sets& tags, node_id nodes) {
    std::vector<tag_sets::holding> holdings;
    for (node_id v = 0; v < tags.node_count(); ++v) {
        std::ranges::for_each(tags[v], [&](tag_id tag) { holdings.push_back({v, tag}); });
    }
    return {nodes, tags.names(), holdings};
}

} // namespace

nb::list tag_names(const tag_sets& tags, std::span<const tag_id> ids) {
    nb::list names;
    for (const tag_id tag : ids) {
        names.append(to_text(tags.names()[tag]));
    }
    return names;
}

nb::list tag_lists(const tag_sets& tags) {
    nb::list lists;
    for (node_id v = 0; v < tags.node_count(); ++v) {
        lists.append(tag_names(tags, tags[v]));
    }
    return lists;
}

} // namespace kith::python

NB_MODULE(_core, m) {
    using namespace kith::python;
    nb::set_leak_warnings(false); // an interrupted call may still hold its graph at exit
    nb::register_exception_translator(translate);
    m.attr("version") = kith::version;
    nb::class_<kith::stop_source>(m, "Stop")
        .def(nb::init<>())
        .def("request", [](kith::stop_source& stop) { stop.request_stop(); });
    nb::class_<kith::tag_sets>(m, "Tags")
        .def(nb::init<std::vector<std::vector<std::string>>>())
        .def("padded", padded);
    bind_graphs(m);
    bind_borrow(m);
    bind_features(m);
    bind_files(m);
    bind_generators(m);
    bind_layers(m);
    bind_measures(m);
    bind_methods(m);
    bind_report(m);
    bind_statistics(m);
    m.def("usual_threads", kith::detail::usual_threads);
}
