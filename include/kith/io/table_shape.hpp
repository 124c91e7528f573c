// How a table is laid out: what a caller can settle, and what a reader concluded.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace kith {

/// What parts a number from its fraction.
enum class decimal_mark : std::uint8_t {
    automatic, ///< told from the numbers and the delimiter
    point,     ///< 0.5
    comma,     ///< 0,5
};

/// Settles what a reader of tables would otherwise work out for itself.
struct table_options {
    char delimiter = 0;           ///< ' ' stands for any run of spaces and tabs
    std::optional<bool> header{}; ///< whether the first row names the columns
    bool comments = true;         ///< whether lines that start with # or % are comments
    decimal_mark decimal = decimal_mark::automatic; ///< of weights and other numbers
    bool guess_header = true; ///< whether words above numbers are a header, though not usual ones
    std::optional<std::size_t> index_columns{}; ///< how many first columns only label the rows
};

/// What a reader takes a column to hold.
enum class column_role : std::uint8_t {
    unused,     ///< it is passed over
    index,      ///< a data frame's row labels, which are dropped
    source,     ///< an edge's first end
    target,     ///< its other end
    weight,     ///< of the edge
    direction,  ///< whether the row's edge is directed, as in Gephi's `Type`
    attributes, ///< NetworkX's dictionary, which may hold a weight
    node,       ///< whose community, tags or features the row gives
    community,  ///< the label of that node's community
    strength,   ///< of that membership
    core_tags,  ///< the tags that name the community
    tags,       ///< one or more of the node's tags
    entries,    ///< of a matrix
    layer,      ///< or time
    until,      ///< the end of a span of time that starts at the `layer`
    edge,       ///< both ends, as in Cytoscape's "A (pp) B"
};

/// The enumerator's name, such as "source".
constexpr std::string_view to_string(column_role role) {
    constexpr auto names = std::to_array<std::string_view>(
        {"unused", "index", "source", "target", "weight", "direction", "attributes", "node",
         "community", "strength", "core_tags", "tags", "entries", "layer", "until", "edge"});
    return names.at(static_cast<std::size_t>(role));
}

/// How a reader understood a table, so that a user can check its guesses.
struct table_shape {
    /// A column's heading, and what it was taken for.
    struct column {
        std::string name;                       ///< in the header, or empty
        column_role role = column_role::unused; ///< from the options, or else guessed
    };

    char delimiter = ' ';          ///< ' ' stands for any run of spaces and tabs
    std::size_t titles = 0;        ///< rows that were skipped above the header or data
    bool header = false;           ///< whether a row names the columns
    std::vector<column> columns{}; ///< as in a row of data
    /// In an edge list whose rows may have no edge: the column that names such a row's node.
    std::optional<std::size_t> lone_nodes{};
    std::vector<std::string> reasons{}; ///< what told for this reading, or against another

    /// The first column with this role.
    [[nodiscard]] std::optional<std::size_t> find(column_role role) const {
        const auto at = std::ranges::find(columns, role, &column::role);
        return at == columns.end() ? std::nullopt
                                   : std::optional(static_cast<std::size_t>(at - columns.begin()));
    }

    /// The number of columns with this role.
    [[nodiscard]] std::size_t count(column_role role) const {
        return static_cast<std::size_t>(std::ranges::count(columns, role, &column::role));
    }
};

} // namespace kith
