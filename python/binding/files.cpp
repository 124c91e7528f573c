// The library's readers, on bytes that Python has opened, unpacked and decoded.
#include "binding.hpp"

#include <kith/io/limits.hpp>
#include <kith/io/read_graph.hpp>
#include <kith/io/shape/edge_shape.hpp>
#include <kith/io/shape/tell_format.hpp>
#include <kith/io/tags.hpp>

#ifdef KITH_PYTHON_GRAPHML
#include <kith/io/graphml.hpp>
#endif

namespace kith::python {

input input_from(const std::string& name, nb::handle next, bool utf8) {
    input nothing = input::from_text("", name);
    nothing.set_encoding(utf8 ? encoding::utf8 : encoding::automatic);
    return detail::filtered(std::move(nothing), [next](input& /*in*/, std::string& out) {
        return acquired([&] {
            const auto bytes = nb::cast<nb::bytes>(next());
            return !out.append(bytes.c_str(), bytes.size()).empty();
        });
    });
}

nb::list name_list(const node_names& names) {
    nb::list list;
    for (node_id v = 0; v < names.size(); ++v) {
        list.append(to_text(names[v]));
    }
    return list;
}

node_names names_of(const std::vector<std::string>& texts) {
    node_names names;
    std::ranges::for_each(texts, [&](const std::string& text) { names.push_back(text); });
    return names;
}

namespace {

read_options read_options_from(const nb::dict& given) {
    const auto word = [&](const char* key) { return nb::cast<std::string>(given[key]); };
    const auto flag = [&](const char* key) { return nb::cast<std::optional<bool>>(given[key]); };
    const auto as_direction = [](bool directed) {
        return directed ? direction::directed : direction::undirected;
    };
    const auto directed = flag("directed");
    return {
        .format = chosen<graph_format>(
            "format", word("format"),
            {"auto", "edges", "matrix", "gml", "pajek", "mtx", "metis", "graphml"}),
        .direction = directed ? std::optional(as_direction(*directed)) : std::nullopt,
        .unstated_direction = as_direction(flag("follows") == true),
        .source = word("source"),
        .target = word("target"),
        .weight = word("weight"),
        .unweighted = flag("unweighted") == true,
        .name_attribute = word("name_attribute"),
        .table = {.delimiter = word("delimiter")[0],
                  .header = flag("header"),
                  .comments = flag("comments") == true,
                  .decimal =
                      chosen<decimal_mark>("decimal", word("decimal"), {"auto", "point", "comma"}),
                  .index_columns = nb::cast<std::optional<std::size_t>>(given["index_columns"])},
        .threads = nb::cast<unsigned>(given["threads"]),
        .signed_weights = flag("signed") == true,
        .bipartite = flag("bipartite") == true};
}

network read_any(detail::text_reader& text, const read_options& options) {
    const graph_format format = detail::tell_format(text, options);
    if (format != graph_format::graphml) {
        return detail::read_as(text, format, options);
    }
#ifdef KITH_PYTHON_GRAPHML
    detail::check_options_apply(text, format, options);
    return detail::graphml_reader(text, options).read();
#else
    throw io_error(text.name() + ": kith was built without pugixml, which reads GraphML; install "
                                 "that and then kith again, or pass networkx.read_graphml(path)");
#endif
}

nb::dict read_network(const std::string& name, nb::handle next, bool utf8, const nb::dict& given) {
    const read_options options = read_options_from(given);
    network net = released([&] {
        detail::text_reader text(input_from(name, next, utf8));
        return detail::with_sides(read_any(text, options), text, options);
    });
    nb::dict attributes;
    for (const auto& [key, held] : net.attributes) {
        attributes[to_text(key)] = nb::make_tuple(held.nodes, name_list(held.values));
    }
    nb::dict read;
    read["graph"] = held_graph(std::move(net.graph));
    read["names"] = name_list(net.names);
    read["attributes"] = attributes;
    read["merged"] = net.merged;
    read["notes"] = net.notes;
    read["sides"] = net.sides;
    read["side_prefixes"] = net.side_prefixes;
    return read;
}

/// Returns the names with those of new users after them, each one's tags, and the notes.
nb::tuple read_tag_lists(const std::string& name, nb::handle next,
                         const std::vector<std::string>& nodes) {
    network net;
    net.names = names_of(nodes);
    const read_tags_result read =
        released([&] { return read_tags(input_from(name, next, false), net); });
    return nb::make_tuple(name_list(net.names), tag_lists(read.tags), read.notes);
}

template <class Keys>
std::vector<std::string_view> listed(const Keys& keys) {
    return {keys.begin(), keys.end()};
}

} // namespace

void bind_files(nb::module_& m) {
    m.def("read_network", read_network);
    m.def("read_tags", read_tag_lists);
    m.attr("gzip_bytes") = limits::gzip_bytes;
    m.attr("gzip_ratio") = limits::gzip_ratio;
    m.attr("source_keys") = listed(detail::source_keys);
    m.attr("target_keys") = listed(detail::target_keys);
    m.attr("weight_keys") = listed(detail::weight_keys);
}

} // namespace kith::python
