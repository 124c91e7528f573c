// Writes communities as a table: a header, then one row a membership.
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/community/cover.hpp>
#include <kith/graph/node_names.hpp>

#include <functional>
#include <ostream>
#include <string>
#include <vector>

namespace kith {

/// A column of the caller's own, such as each node's confidence.
struct table_column {
    std::string name;                                    ///< its heading
    std::function<std::string(const membership&)> value; ///< gives the cell of each row
};

/// The form of the table that kith::write_communities writes.
struct write_communities_options {
    char delimiter = '\t'; ///< ',' gives CSV
    /// In CSV, puts an apostrophe before text that a spreadsheet would run as a formula.
    /// read_communities takes it off again.
    bool guard_formulas = true;
    std::vector<table_column> columns{}; ///< further columns
    /// To write in place of the numbers: none, or one each.
    std::vector<std::string> community_names{};
};

/// Writes a row for each membership. The columns are `node`, `community`, and `strength` if any
/// node has several communities. A node in none gets a row with the community left empty. Names are
/// quoted where they need it. Throws io_error if the stream fails, and argument_error unless there
/// is a name for each node.
KITH_DETAIL_COMPILED void write_communities(std::ostream& out, const node_names& names,
                                            const cover& communities,
                                            const write_communities_options& options = {});

/// The same for a partition, which has one row a node.
KITH_DETAIL_COMPILED void write_communities(std::ostream& out, const node_names& names,
                                            const partition& communities,
                                            const write_communities_options& options = {});

} // namespace kith

#if defined(KITH_DETAIL_DATA_BODIES) || defined(KITH_DETAIL_UNIT_IO)
#include <kith/io/text/cells.hpp>

namespace kith {

KITH_DETAIL_COMPILED void write_communities(std::ostream& out, const node_names& names,
                                            const cover& communities,
                                            const write_communities_options& options) {
    detail::check_same_nodes(names.size(), communities.node_count(),
                             "the names and the communities");
    if (const std::size_t named = options.community_names.size();
        named != 0 && named != communities.community_count()) {
        throw argument_error(detail::message("there are ", named, " names for ",
                                             communities.community_count(), " communities"));
    }
    const char delimiter = options.delimiter;
    const bool guard = options.guard_formulas;
    const bool strengths = communities.overlapping_count() != 0;
    detail::text_writer text(out);
    text.write("node", delimiter, "community",
               strengths ? delimiter + std::string("strength") : std::string());
    for (const table_column& column : options.columns) {
        text.write(delimiter);
        text.write_cell(column.name, delimiter, guard);
    }
    text.write('\n');
    const std::size_t later_columns =
        1 + static_cast<std::size_t>(strengths) + options.columns.size();
    for (node_id v = 0; v < names.size(); ++v) {
        if (communities[v].empty()) {
            text.write_cell(names[v], delimiter, guard);
            text.write(std::string(later_columns, delimiter), '\n');
        }
        for (const membership& m : communities[v]) {
            text.write_cell(names[v], delimiter, guard);
            if (options.community_names.empty()) {
                text.write(delimiter, m.community);
            } else {
                text.write(delimiter);
                text.write_cell(options.community_names[m.community], delimiter, guard);
            }
            if (strengths) {
                text.write(delimiter, static_cast<float>(m.strength));
            }
            for (const table_column& column : options.columns) {
                text.write(delimiter);
                text.write_cell(column.value(m), delimiter, guard);
            }
            text.write('\n');
        }
    }
    text.finish();
}

KITH_DETAIL_COMPILED void write_communities(std::ostream& out, const node_names& names,
                                            const partition& communities,
                                            const write_communities_options& options) {
    write_communities(out, names, cover(communities), options);
}

} // namespace kith
#endif

#include <kith/detail/restore_macros.hpp>
