#include "results.hpp"
#include "output.hpp"

#include "communities_json.hpp"

#include <kith/io/write_graph.hpp>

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
    if (!inherited.empty() && found.label_names.empty()) {
        layout.columns.push_back({"label", [&](const membership& m) {
                                      const std::uint32_t label = inherited[m.community];
                                      return label < form.start_names.size()
                                                 ? form.start_names[label]
                                                 : std::string();
                                  }});
    }
    for (const std::string_view name : found.parts.columns) {
        layout.columns.push_back(column_named(found, name));
    }
    for (std::size_t i = 0; found.levels_are_columns && i < found.parts.levels.size(); ++i) {
        layout.columns.push_back(
            {detail::message("level_", i + 1), [&found, i](const membership& m) {
                 return detail::message(found.level_numbers[i][found.parts.levels[i][m.node]]);
             }});
    }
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
        if (found.levels_are_columns) {
            in.remark("a graph file holds only the communities; .tsv, .csv and .json have the "
                      "levels too");
        }
        detail::writer_for(form.format)(out, in.graph(), in.names(),
                                        detail::community_columns(in.graph(), in.names(),
                                                                  found.cover, in.net().sides,
                                                                  found.numbers));
    }
}

} // namespace kith::cli
