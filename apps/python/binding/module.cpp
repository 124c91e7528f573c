// kith._core. Its types are written out in kith/_core.pyi.
#include "binding.hpp"

#include <kith/version.hpp>

namespace kith::python {

namespace {

/// The exception keeps the parts of its message, so that the package can spell them.
void set_error(nb::handle type, const error& cause) {
    const nb::object raised = type(to_text(cause.what()));
    raised.attr("parts") = parts_of(cause.phrase());
    PyErr_SetObject(type.ptr(), raised.ptr());
}

void translate(const std::exception_ptr& thrown, void* /*payload*/) {
    try {
        std::rethrow_exception(thrown);
    } catch (const io_error& cause) {
        set_error(PyExc_OSError, cause);
    } catch (const error& cause) {
        set_error(PyExc_ValueError, cause);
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

nb::list parts_of(const detail::phrase& words) {
    nb::list parts;
    words.for_each_part([&]<class Part>(const Part& part) {
        if constexpr (std::is_same_v<Part, detail::mention>) {
            parts.append(
                nb::make_tuple(to_text(part.option), to_text(part.value), to_text(part.file)));
        } else {
            parts.append(to_text(part));
        }
    });
    return parts;
}

nb::list parts_of(const note_list& notes) {
    nb::list all;
    for (const detail::phrase& note : notes.phrases()) {
        all.append(parts_of(note));
    }
    return all;
}

nb::list tag_lists(const tag_sets& tags) {
    nb::list lists;
    for (node_id v = 0; v < tags.node_count(); ++v) {
        nb::list names;
        for (const tag_id tag : tags[v]) {
            names.append(to_text(tags.names()[tag]));
        }
        lists.append(names);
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
    bind_describe(m);
    bind_features(m);
    bind_files(m);
    bind_generators(m);
    bind_layers(m);
    bind_measures(m);
    bind_methods(m);
    bind_report(m);
    bind_statistics(m);
    bind_tracker(m);
    bind_workflow(m);
    m.def("usual_threads", kith::detail::usual_threads);
}
