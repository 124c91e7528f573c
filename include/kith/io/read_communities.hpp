// Reads communities: a table of memberships, or a community a line.
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/graph/convert.hpp>
#include <kith/io/named_communities.hpp>

#include <cstdint>
#include <string>

namespace kith {

/// What a line of a file of communities stands for.
enum class communities_layout : std::uint8_t {
    table,        ///< "node community" rows, with or without a header; LFR's community.dat too
    groups,       ///< the members of one community a line
    named_groups, ///< likewise, after the community's name
};

/// For kith::read_communities: the file's layout, and what is known of the graph.
struct read_communities_options {
    communities_layout layout = communities_layout::table; ///< see docs/formats.md
    std::string column{};  ///< a table's column of communities, by name or by number from 1
    table_options table{}; ///< overrides the reader's guesses
    /// Whether -1, NA and the like in a table mean that a node has no community, as in starting
    /// labels.
    bool allow_unlabelled = false;
    /// For a network with side_prefixes: a column `side` of `left` and `right` gives each name its
    /// own.
    bool side_prefixes = false;
    /// The graph's names, which then tell which column of a table holds the nodes.
    const node_names* nodes = nullptr;
    /// Whether a column `slice` makes a node of each node in each slice, named as in "Ann @ 2024".
    bool slices = false;
};

namespace detail {
class text_reader;

inline std::string in_slice(std::string_view node, std::string_view slice) {
    return message(node, " @ ", slice);
}

KITH_DETAIL_COMPILED named_communities read_communities(text_reader& text,
                                                        const read_communities_options& options);
} // namespace detail

/// Reads what write_communities writes, and the like. Pass the result to kith::match.
/// Throws io_error with the file, line and cause.
KITH_DETAIL_COMPILED named_communities
read_communities(input in, const read_communities_options& options = {});

} // namespace kith

#if defined(KITH_DETAIL_DATA_BODIES) || defined(KITH_DETAIL_UNIT_IO)
#include <kith/graph/access/check.hpp>
#include <kith/io/building/communities_builder.hpp>
#include <kith/io/edges/two_mode.hpp>
#include <kith/io/shape/node_shapes.hpp>
#include <kith/io/text/cells.hpp>
#include <kith/io/text/doubtful_names.hpp>
#include <kith/io/text/table_reader.hpp>

#include <algorithm>
#include <cmath>
#include <optional>
#include <string_view>
#include <utility>

namespace kith {

namespace detail {

/// Removes the apostrophes that guard formulas in CSV, unless a bare formula shows that none were
/// added.
inline void remove_guards(node_names& names) {
    node_names plain;
    for (node_id v = 0; v < names.size(); ++v) {
        if (starts_formula(names[v])) {
            return;
        }
        plain.push_back(names[v].substr(needs_guard(names[v]) ? 1 : 0));
    }
    names = std::move(plain);
}

class membership_reader {
public:
    membership_reader(table_reader& table, const read_communities_options& options)
        : text_(&table.text()), table_(&table), node_(*table.shape().find(column_role::node)),
          community_(*table.shape().find(column_role::community)),
          strength_(table.shape().find(column_role::strength)),
          core_tags_(table.shape().find(column_role::core_tags)),
          lists_(options.column.empty() && !table.shape().header && !strength_ &&
                 node_ < community_),
          allow_unlabelled_(options.allow_unlabelled) {
        side_ = options.side_prefixes ? column_named("side") : std::nullopt;
        slice_ = options.slices ? column_named("slice") : std::nullopt;
        if (strength_) {
            table.learn_decimal_mark(*strength_, *strength_ + 1);
        }
    }

    named_communities read() {
        while (table_->next()) {
            if (!table_->repeats_header()) {
                read_row();
            }
        }
        note_doubtful_names(*text_, builder_.labels(), "community");
        named_communities named = builder_.finish(text_->take_notes());
        named.by_slice = slice_.has_value();
        for (const table_shape::column& column : table_->shape().columns) {
            named.columns.insert(named.columns.end(), table_->shape().header ? 1 : 0, column.name);
        }
        if (table_->shape().delimiter == ',' || table_->shape().delimiter == ';') {
            remove_guards(named.nodes);
            remove_guards(named.labels);
        }
        return named;
    }

private:
    [[nodiscard]] std::optional<std::size_t> column_named(std::string_view name) const {
        const auto& columns = table_->shape().columns;
        const auto at = std::ranges::find(columns, name, &table_shape::column::name);
        return at == columns.end() ? std::nullopt
                                   : std::optional(static_cast<std::size_t>(at - columns.begin()));
    }

    [[nodiscard]] std::string_view unguarded(std::string_view cell) const {
        return cell.substr(
            table_->shape().delimiter == ',' && needs_guard(cell) && !starts_formula(cell) ? 1 : 0);
    }

    void read_row() {
        std::string_view node = text_->checked_name((*table_)[node_]);
        if (side_ && !node.empty()) {
            node = prefixed_ = on_side((*table_)[*side_] == "right", unguarded(node));
        }
        if (slice_ && !node.empty()) {
            node = prefixed_ = in_slice(node, unguarded(text_->checked_name((*table_)[*slice_])));
        }
        const std::string_view label = text_->checked_name((*table_)[community_]);
        const bool may_be_empty =
            table_->shape().header || (allow_unlabelled_ && table_->shape().delimiter != blanks);
        if (node.empty() || (label.empty() && !may_be_empty)) {
            text_->fail("the row ", table_->quoted(), " needs a node and a community");
        }
        if (label.empty()) {
            builder_.add_node(node);
        } else if (allow_unlabelled_ && marks_no_community(label)) {
            builder_.add_unlabelled(node, label);
        } else if (lists_) {
            add_list(node);
        } else {
            const double strength =
                strength_ ? table_->number((*table_)[*strength_], "strength") : 1;
            if (!std::isfinite(strength) || strength <= 0 || strength > max_weight) {
                text_->fail("node ", quote(node), " has strength ", strength,
                            ", but it must be positive and finite");
            }
            builder_.add(node, label, strength);
            if (core_tags_) {
                builder_.set_core_tags((*table_)[*core_tags_]);
            }
        }
    }

    // Without a header, further whole numbers are further communities, as LFR writes them.
    void add_list(std::string_view node) {
        for (std::size_t column = community_; column < table_->fields().size(); ++column) {
            std::string_view field = (*table_)[column];
            if (field.find_first_not_of("0123456789 ") != std::string_view::npos) {
                if (column == community_) {
                    builder_.add(node, field);
                }
                return;
            }
            for (std::string_view label = take_word(field); !label.empty();
                 label = take_word(field)) {
                builder_.add(node, label);
            }
        }
    }

    text_reader* text_;
    table_reader* table_;
    named_communities_builder builder_;
    std::size_t node_;
    std::size_t community_;
    std::optional<std::size_t> strength_;
    std::optional<std::size_t> core_tags_;
    std::optional<std::size_t> side_;
    std::optional<std::size_t> slice_;
    std::string prefixed_;
    bool lists_;
    bool allow_unlabelled_;
};

inline named_communities read_groups(table_reader& table, bool named) {
    text_reader& text = table.text();
    named_communities_builder builder;
    for (std::uint64_t line = 0; table.next(); ++line) {
        const std::string label = named ? std::string(text.checked_name(table[0])) : message(line);
        for (const std::string_view member : table.fields().subspan(named ? 1 : 0)) {
            if (!member.empty()) {
                builder.add(text.checked_name(member), label);
            }
        }
    }
    return builder.finish(text.take_notes());
}

KITH_DETAIL_COMPILED named_communities read_communities(text_reader& text,
                                                        const read_communities_options& options) {
    if (options.layout != communities_layout::table) {
        const table_sample sample = sample_ragged(text, options.table);
        table_reader table(text, sample, {.delimiter = sample.delimiter}, options.table);
        return read_groups(table, options.layout == communities_layout::named_groups);
    }
    const table_sample sample = sample_table(text, options.table.delimiter, options.table.comments);
    const name_table nodes = options.nodes != nullptr ? name_table(*options.nodes) : name_table();
    table_reader table(text, sample,
                       guess_membership_shape(text, sample, options.column, nodes, options.table),
                       options.table);
    return table.shape().columns.empty() ? read_groups(table, false)
                                         : membership_reader(table, options).read();
}

} // namespace detail

KITH_DETAIL_COMPILED named_communities read_communities(input in,
                                                        const read_communities_options& options) {
    detail::text_reader text(std::move(in), "communities");
    return detail::read_communities(text, options);
}

} // namespace kith
#endif

#include <kith/detail/restore_macros.hpp>
