#include "results.hpp"
#include "output.hpp"

#include "communities_json.hpp"

#include <kith/io/formats/network_writer.hpp>

#include <cmath>

namespace kith::cli {

namespace {

table_column column_named(const workflow::outcome& found, std::string_view name) {
    if (const detail::figure_array* array = array_named(found, name)) {
        return {std::string(name), [array](const membership& m) {
                    const double cell = array->cells[m.node];
                    return array->flags ? cell != 0 ? "yes" : "no"
                                        : detail::message(std::round(cell * 1e3) / 1e3);
                }};
    }
    std::vector<std::string> cells;
    std::ranges::for_each(lists_by_community(found, name),
                          [&](const auto& list) { cells.push_back(detail::joined(list)); });
    return {std::string(name), [cells](const membership& m) { return cells[m.community]; }};
}

/// All that a method has to say of each membership, beside its community.
std::vector<table_column> result_columns(const workflow::outcome& found, const result_form& form) {
    const std::vector<std::uint32_t>& inherited = found.parts.inherited;
    std::vector<table_column> columns;
    if (!inherited.empty() && found.label_names.empty()) {
        columns.push_back({"label", [&inherited, &form](const membership& m) {
                               const std::uint32_t label = inherited[m.community];
                               return label < form.start_names.size() ? form.start_names[label]
                                                                      : std::string();
                           }});
    }
    for (const std::string_view name : found.parts.columns) {
        columns.push_back(column_named(found, name));
    }
    for (std::size_t i = 0; found.levels_are_columns && i < found.parts.levels.size(); ++i) {
        columns.push_back({detail::message("level_", i + 1), [&found, i](const membership& m) {
                               return detail::message(
                                   found.level_numbers[i][found.parts.levels[i][m.node]]);
                           }});
    }
    return columns;
}

/// A node has the values of its strongest membership.
void write_graph_with(std::ostream& out, inputs& in, const workflow::outcome& found,
                      const result_form& form) {
    std::vector<detail::node_column> columns = detail::community_columns(
        in.graph(), in.names(), found.cover, in.net().sides, found.numbers);
    for (const table_column& column : result_columns(found, form)) {
        const detail::figure_array* array = array_named(found, column.name);
        const detail::value_type type =
            column.name.starts_with("level_")   ? detail::value_type::integer
            : array != nullptr && !array->flags ? detail::value_type::real
                                                : detail::value_type::text;
        columns.push_back({detail::free_key(column.name, columns, form.format == "gml"), type,
                           [&found, column](node_id v) {
                               const auto own = found.cover[v];
                               return own.empty()
                                          ? std::nullopt
                                          : std::optional(column.value(*std::ranges::max_element(
                                                own, {}, &membership::strength)));
                           }});
    }
    note_list notes;
    detail::add_attribute_columns(columns, in.net(), form.format, notes);
    in.remark(notes);
    detail::writer_for(form.format)(out, in.graph(), in.names(), columns);
}

void write_table(std::ostream& out, inputs& in, const workflow::outcome& found,
                 const result_form& form) {
    write_communities_options layout{.delimiter = form.format == "csv" ? ',' : '\t',
                                     .guard_formulas = form.guard_formulas,
                                     .columns = in.table_columns()};
    in.remark_on_guards(layout.delimiter == ',' && form.guard_formulas);
    const std::vector<std::uint32_t>& inherited = found.parts.inherited;
    const bool renamed = !found.label_names.empty() || !std::ranges::is_sorted(found.numbers);
    for (community_id c = 0; renamed && c < found.numbers.size(); ++c) {
        layout.community_names.push_back(found.label_names.empty()
                                             ? detail::message(found.numbers[c])
                                             : found.label_names[inherited[c]]);
    }
    std::ranges::move(result_columns(found, form), std::back_inserter(layout.columns));
    in.graph().release_pages();
    write_communities(out, in.table_names(), found.cover, layout);
}

} // namespace

const detail::figure_array* array_named(const workflow::outcome& found, std::string_view name) {
    const auto at = std::ranges::find(found.parts.arrays, name, &detail::figure_array::name);
    return at == found.parts.arrays.end() ? nullptr : &*at;
}

std::vector<std::vector<std::string>> lists_by_community(const workflow::outcome& found,
                                                         std::string_view name) {
    std::vector<std::vector<std::string>> lists;
    if (const fact* listed = found.facts.find(name)) {
        const json written = to_json(*listed);
        std::ranges::for_each(found.numbers,
                              [&](community_id number) { lists.push_back(written.at(number)); });
    }
    return lists;
}

void write_result(std::ostream& out, inputs& in, const workflow::outcome& found,
                  const result_form& form) {
    if (is_table_format(form.format)) {
        write_table(out, in, found, form);
    } else if (form.format == "json") {
        write_communities_json(out, in.names(), found);
    } else {
        write_graph_with(out, in, found, form);
    }
}

} // namespace kith::cli
