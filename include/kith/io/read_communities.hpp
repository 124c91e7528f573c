// Reads communities: a table of memberships, or a community a line.
#pragma once

#include <kith/graph/check.hpp>
#include <kith/io/named_communities.hpp>
#include <kith/io/text/cells.hpp>
#include <kith/io/text/doubtful_names.hpp>
#include <kith/io/text/table_reader.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

namespace kith {

enum class communities_layout : std::uint8_t {
    table,        ///< "node community" rows, with or without a header; LFR's community.dat too
    groups,       ///< the members of one community a line
    named_groups, ///< likewise, after the community's name
};

struct read_communities_options {
    communities_layout layout = communities_layout::table;
    std::string column{}; ///< a table's column of communities, by name or by number from 1
    table_options table{};
};

namespace detail {

inline constexpr auto node_keys = std::to_array<std::string_view>(
    {"node", "nodeid", "id", "vertex", "name", "user", "userid", "节点"});
inline constexpr auto community_keys = std::to_array<std::string_view>(
    {"community", "communityid", "communities", "cluster", "group", "class", "modularityclass",
     "module", "block", "partition", "membership", "label", "社区"});

inline bool is_membership_header(const sample_row& row) {
    return names_any(row, node_keys) && names_any(row, community_keys);
}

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
    membership_reader(text_reader& text, const read_communities_options& options)
        : text_(&text), table_(text, options.table) {
        table_.skip_heading(is_membership_header, {options.column});
        const bool picked = !options.column.empty();
        const auto named = table_.pick_column(options.column, "the column of communities",
                                              table_.width(), community_keys);
        node_ = table_.find_column(node_keys).value_or(picked && named == 0 ? 1 : 0);
        community_ = named.value_or(node_ == 1 ? 0 : 1);
        strength_ = table_.find_column({{"strength"}});
        core_tags_ = table_.find_column({{"coretags"}});
        const auto& rows = table_.sample().rows;
        const auto has_strength = [](const sample_row& row) {
            return row.fields.size() >= 3 && is_numeric(row[2]) &&
                   (!is_integer(row[2]) || row[2] == "1");
        };
        if (!picked && table_.header().empty() && !rows.empty() &&
            std::ranges::all_of(rows, has_strength)) {
            strength_ = 2;
        }
        if (strength_) {
            table_.learn_decimal_mark(*strength_, *strength_ + 1);
        }
        lists_ = !picked && table_.header().empty() && !strength_;
        if (!named) {
            note_guess();
        }
    }

    named_communities read() {
        while (table_.next()) {
            if (!table_.repeats_header()) {
                read_row();
            }
        }
        named_communities named = builder_.finish();
        note_doubtful_names(*text_, named.labels, "community");
        named.notes = text_->take_notes();
        if (table_.sample().delimiter == ',' || table_.sample().delimiter == ';') {
            remove_guards(named.nodes);
        }
        return named;
    }

private:
    void note_guess() const {
        const auto& rows = table_.sample().rows;
        const bool wide =
            table_.header().empty()
                ? lists_ && !rows.empty() &&
                      std::ranges::all_of(
                          rows, [](const sample_row& row) { return row.fields.size() > 2; })
                : table_.width() > (strength_ ? 3 : 2);
        if (lists_ && rows.size() > 1 && 2 * count_rows(table_.sample(), [](const sample_row& row) {
                                             return row.fields.size() > 4;
                                         }) > rows.size()) {
            text_->note("each row was read as a node and its communities; for a community a line, "
                        "use the format 'groups'");
        } else if (wide) {
            text_->note("communities were read from ", table_.column_name(community_),
                        lists_ ? " and any whole numbers after it" : " of several",
                        "; --truth-column or --communities-column chooses one");
        }
    }

    void read_row() {
        const std::string_view node = text_->checked_name(table_[node_]);
        const std::string_view label = text_->checked_name(table_[community_]);
        if (node.empty() || (label.empty() && table_.header().empty())) {
            text_->fail("the row ", table_.quoted(), " needs a node and a community");
        }
        if (label.empty()) {
            builder_.add_node(node);
        } else if (lists_) {
            add_list(node);
        } else {
            const double strength = strength_ ? table_.number(table_[*strength_], "strength") : 1;
            if (!std::isfinite(strength) || strength <= 0 || strength > max_weight) {
                text_->fail("node ", quote(node), " has strength ", strength,
                            ", but it must be positive and finite");
            }
            builder_.add(node, label, strength);
            if (core_tags_) {
                builder_.set_core_tags(table_[*core_tags_]);
            }
        }
    }

    // Without a header, further whole numbers are further communities, as LFR writes them.
    void add_list(std::string_view node) {
        for (std::size_t column = 1; column < table_.fields().size(); ++column) {
            std::string_view field = table_[column];
            if (field.find_first_not_of("0123456789 ") != std::string_view::npos) {
                if (column == 1) {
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
    table_reader table_;
    named_communities_builder builder_;
    std::size_t node_ = 0;
    std::size_t community_ = 1;
    std::optional<std::size_t> strength_;
    std::optional<std::size_t> core_tags_;
    bool lists_ = false;
};

inline named_communities read_groups(text_reader& text, const read_communities_options& options) {
    table_reader table(text, sample_ragged(text, options.table), options.table);
    const bool named = options.layout == communities_layout::named_groups;
    named_communities_builder builder;
    for (std::uint64_t line = 0; table.next(); ++line) {
        const std::string label = named ? std::string(text.checked_name(table[0])) : message(line);
        for (const std::string_view member : std::span(table.fields()).subspan(named ? 1 : 0)) {
            if (!member.empty()) {
                builder.add(text.checked_name(member), label);
            }
        }
    }
    return builder.finish(text.take_notes());
}

inline named_communities read_communities(text_reader& text,
                                          const read_communities_options& options) {
    return options.layout == communities_layout::table ? membership_reader(text, options).read()
                                                       : read_groups(text, options);
}

} // namespace detail

/// Reads what write_communities writes, and the like. Pass the result to kith::match.
/// Throws io_error with the file, line and cause.
inline named_communities read_communities(input in, const read_communities_options& options = {}) {
    detail::text_reader text(std::move(in));
    return detail::read_communities(text, options);
}

} // namespace kith
