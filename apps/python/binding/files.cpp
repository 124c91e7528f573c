// The library's readers, on bytes that Python has opened, unpacked and decoded.
#include "binding.hpp"

#include <kith/io/formats/library_formats.hpp>
#include <kith/io/limits.hpp>
#include <kith/io/node_table.hpp>
#include <kith/io/read_graph.hpp>
#include <kith/io/shape/edge_shape.hpp>
#include <kith/io/shape/table_form.hpp>
#include <kith/io/tags.hpp>
#include <kith/io/text/case_folding.hpp>

#include <workflow/memory.hpp>
#include <workflow/reading.hpp>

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
    const char* furthest = nullptr;
    nb::object shared; // a default, which is stored once and so lies behind
    for (node_id v = 0; v < names.size(); ++v) {
        const bool is_again = !names[v].empty() && std::less_equal()(names[v].data(), furthest);
        shared = is_again && !shared.is_valid() ? to_text(names[v]) : shared;
        list.append(is_again ? shared : to_text(names[v]));
        furthest = is_again || names[v].empty() ? furthest : names[v].data();
    }
    return list;
}

node_names names_of(const std::vector<std::string>& texts) {
    node_names names;
    std::ranges::for_each(texts, [&](const std::string& text) { names.push_back(text); });
    return names;
}

read_options read_options_from(const nb::dict& given) {
    read_options options{.unstated_direction = nb::cast<bool>(given["follows"])
                                                   ? direction::directed
                                                   : direction::undirected,
                         .threads = nb::cast<unsigned>(given["threads"])};
    for (const workflow::reading_option& row : workflow::reading_options()) {
        if (const nb::object value = given.attr("get")(row.name); !value.is_none()) {
            row.set(options, from_python(value, row.type));
        }
    }
    return options;
}

namespace {

nb::dict attributes_of(const network& net) {
    nb::dict attributes;
    for (const auto& [key, held] : net.attributes) {
        attributes[to_text(key)] = nb::make_tuple(held.nodes, name_list(held.values));
    }
    return attributes;
}

/// If `next` is a path, as bytes, the library opens the file itself, and so can map it.
nb::dict read_network(const std::string& name, nb::handle next, bool utf8, const nb::dict& given,
                      const kith::stop_source& stop) {
    read_options options = read_options_from(given);
    options.stop = stop.get_token();
    const std::string path =
        nb::isinstance<nb::bytes>(next) ? nb::cast<nb::bytes>(next).c_str() : "";
    network net = released([&] {
        return detail::read_with(detail::read_any_as,
                                 !path.empty() ? input(detail::path_named(path))
                                               : input_from(name, next, utf8),
                                 options);
    });
    nb::dict read;
    read["graph"] = held_graph(std::move(net.graph));
    read["names"] = name_list(net.names);
    read["attributes"] = attributes_of(net);
    read["merged"] = net.merged;
    read["notes"] = parts_of(net.notes);
    read["sides"] = net.sides;
    read["layers"] = std::move(net.layers);
    read["layer_names"] = name_list(net.layer_names);
    read["side_prefixes"] = net.side_prefixes;
    return read;
}

/// What the readers make of a table's first rows, which are `complete` if they are all of it.
nb::dict judge_table(const std::string& first_rows, bool complete, const nb::dict& given) {
    using enum detail::table_form;
    const read_options options = read_options_from(given);
    detail::text_reader text(input::from_text(first_rows, "the table"));
    detail::table_sample sample = detail::sample_table(text, options.table.delimiter, false);
    sample.complete = sample.complete && complete;
    const detail::matrix_frame frame(sample, options.table.header);
    const detail::table_form form = detail::form_of(text, sample, frame, options);
    const bool of_edges = form != matrix && form != two_mode_matrix;
    const table_shape shape =
        of_edges ? detail::guess_edge_shape(text, sample, options) : frame.shape();
    nb::list roles;
    for (const auto& column : shape.columns) {
        roles.append(to_string(column.role));
    }
    nb::dict verdict;
    verdict["form"] = of_edges ? "edges" : form == matrix ? "matrix" : "two-mode";
    verdict["roles"] = roles;
    verdict["lone_nodes"] = shape.lone_nodes;
    verdict["by_position"] = form == matrix && frame.pairs_by_position();
    verdict["named_by_columns"] =
        form == matrix && frame.pairs_by_position() && frame.is_named_by_columns();
    verdict["notes"] = parts_of(text.take_notes());
    return verdict;
}

/// Returns the names with those of new users after them, each one's tags, and the notes.
nb::tuple read_tag_lists(const std::string& name, nb::handle next,
                         const std::vector<std::string>& nodes) {
    network net;
    net.names = names_of(nodes);
    const read_tags_result read =
        released([&] { return read_tags(input_from(name, next, false), net); });
    return nb::make_tuple(name_list(net.names), tag_lists(read.tags), parts_of(read.notes));
}

/// The same for a node table and its attributes.
nb::tuple read_attributes(const std::string& name, nb::handle next,
                          const std::vector<std::string>& nodes) {
    network net;
    net.names = names_of(nodes);
    const read_node_table_result read =
        released([&] { return read_node_table(input_from(name, next, false), net); });
    return nb::make_tuple(name_list(net.names), attributes_of(net), parts_of(read.notes));
}

} // namespace

void bind_files(nb::module_& m) {
    m.def("read_network", read_network);
    m.def("notes_before_reading", [](const std::string& path) {
        return parts_of(workflow::notes_before_reading(path, {}));
    });
    m.attr("graph_file_mark") =
        nb::bytes(detail::graph_file_mark.data(), detail::graph_file_mark.size());
    m.def("judge_table", judge_table);
    m.def("fold_case", [](std::string_view text) { return detail::fold_case(text); });
    m.def("read_tags", read_tag_lists);
    m.def("read_node_table", read_attributes);
    m.def("means_arc", detail::means_arc);
    m.def("ends_in_name", detail::ends_in_name);
    std::vector<std::string_view> settings;
    for (const workflow::reading_option& row : workflow::reading_options()) {
        settings.insert(settings.end(), row.type == option_type::flag ? 0 : 1, row.name);
    }
    m.attr("reading_settings") = settings;
    m.attr("gzip_bytes") = limits::gzip_bytes;
    m.attr("gzip_ratio") = limits::gzip_ratio;
}

} // namespace kith::python
