// Descriptions of communities.
#include "binding.hpp"

#include <workflow/describe.hpp>

namespace kith::python {

namespace {

/// Each attribute is its nodes and their values. Returns the facts, the nodes' and the pairs'
/// columns, and the notes.
nb::tuple describe_cover(const workflow::graph_input& in, const held_cover& held,
                         const nb::dict& given, const tag_sets* tags,
                         const feature_table* features) {
    attribute_map attributes;
    for (const auto [name, column] : given) {
        auto [nodes, values] =
            nb::cast<std::pair<std::vector<node_id>, std::vector<std::string>>>(column);
        attributes[nb::cast<std::string>(name)] = {std::move(nodes), names_of(values)};
    }
    const workflow::described about = released([&] {
        return workflow::describe(in, held.communities,
                                  {.attributes = &attributes, .tags = tags, .features = features});
    });
    const auto reals = [](const std::vector<double>& values) {
        return new_array<double>(values.size(), [&](std::size_t v) { return values[v]; });
    };
    const std::vector<community_link>& links = about.between;
    const std::size_t most = community_link().carriers.size();
    nb::dict nodes;
    nodes["participation"] = reals(about.participation);
    nodes["within_z"] = reals(about.within_z);
    nb::dict pairs;
    pairs["first"] =
        new_array<std::int64_t>(links.size(), [&](std::size_t i) { return links[i].first; });
    pairs["second"] =
        new_array<std::int64_t>(links.size(), [&](std::size_t i) { return links[i].second; });
    pairs["weight"] =
        new_array<double>(links.size(), [&](std::size_t i) { return links[i].weight; });
    pairs["expected"] =
        new_array<double>(links.size(), [&](std::size_t i) { return links[i].expected; });
    pairs["carriers"] = new_array<node_id>(most * links.size(), [&](std::size_t i) {
                            return links[i / most].carriers[i % most];
                        }).attr("reshape")(links.size(), most);
    return nb::make_tuple(to_python(about.facts), held.given, nodes, pairs, parts_of(about.notes));
}

} // namespace

void bind_describe(nb::module_& m) {
    using nb::arg;
    m.def("describe", describe_cover, arg(), arg(), arg(), arg().none(), arg().none());
}

} // namespace kith::python
