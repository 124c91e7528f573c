// The table of methods, around, and what changed between two graphs. No method is named here.
#include "binding.hpp"

#include <kith/detect/around.hpp>
#include <kith/graph/derived/changes.hpp>
#include <kith/methods/rows/detected.hpp>

namespace kith::python {

namespace {

nb::list describe_methods() {
    constexpr std::array types{"flag",   "count", "number",   "word",
                               "labels", "tags",  "features", "sizes"};
    nb::list rows;
    for (const method_info& method : methods()) {
        nb::list options;
        for (const option_info& o : method.options) {
            options.append(
                nb::make_tuple(o.name, o.help, types.at(static_cast<std::size_t>(o.type)),
                               o.fallback ? to_python(detail::fact_of(*o.fallback)) : nb::none(),
                               o.least, o.most, nb::tuple(nb::cast(o.words)), o.required));
        }
        rows.append(nb::make_tuple(method.name, method.summary, options, method.overlapping,
                                   to_string(method.weights), method.uses_direction,
                                   method.seeded));
    }
    return rows;
}

nb::tuple around(const held_graph& g, const std::vector<node_id>& seeds, double alpha,
                 std::optional<node_id> max_size, const kith::stop_source& stop) {
    const around_result found = released(
        [&] { return community_around(g.view(), seeds, {alpha, max_size, stop.get_token()}); });
    return nb::make_tuple(found.members, found.conductance, found.fitness, found.visited,
                          found.connected, parts_of(found.notes));
}

std::vector<node_id> changed_between(const held_graph& now, const held_graph& before,
                                     const array<std::uint32_t>& places) {
    const auto fits = [n = node_count(now.view())](node_id v) { return v < n || v == none; };
    if (places.size() != node_count(before.view()) || !std::ranges::all_of(items(places), fits)) {
        throw argument_error("the earlier nodes' places do not fit the graphs");
    }
    return detail::changed_nodes(now.view(), before.view(), items(places));
}

} // namespace

option_value from_python(nb::handle value, option_type type) {
    switch (type) {
    case option_type::flag: return nb::cast<bool>(value);
    case option_type::count: return nb::cast<std::int64_t>(value);
    case option_type::number: return nb::cast<double>(value);
    case option_type::word: return nb::cast<std::string>(value);
    case option_type::tags: return &nb::cast<const tag_sets&>(value);
    case option_type::features: return &nb::cast<const feature_table&>(value);
    case option_type::sizes: return reals_of(value);
    case option_type::labels: break;
    }
    const auto labels = nb::cast<array<std::uint32_t>>(value);
    return option_value::labels(labels.data(), labels.data() + labels.size());
}

void bind_methods(nb::module_& m) {
    m.def("methods", describe_methods);
    m.def("method_named", [](std::string_view name) { return method_named(name).name; });
    m.def("around", around);
    m.def("changed_nodes", changed_between, nb::call_guard<without_gil>());
}

} // namespace kith::python
