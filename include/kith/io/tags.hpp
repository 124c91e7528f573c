// Reads and writes users' tags: a user a line, a (user, tag) pair a line, or a list in one CSV
// cell.
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/graph/arcs.hpp>
#include <kith/graph/tag_sets.hpp>
#include <kith/io/network.hpp>
#include <kith/notes.hpp>

#include <ostream>
#include <string>
#include <vector>

namespace kith {

/// For kith::read_tags. By default it works out the layout from the file.
struct read_tags_options {
    bool fold_case = false; ///< whether "Jazz" and "JAZZ" are both "jazz"
    std::string column{};   ///< the one column of tags, by name or by number from 1
    table_options table{};  ///< overrides the reader's guesses
};

/// The tags in a file, and what kith::read_tags did to match them to the network.
struct read_tags_result {
    tag_sets tags;           ///< in the order of the network's nodes
    node_id added_nodes = 0; ///< users that the network lacked
    note_list notes;         ///< the reader's guesses
};

/// Reads the tags of `net`'s nodes. Users that it lacks are added to it, after its own and without
/// links. Throws io_error with the file, line and cause, and then leaves `net` as it was.
KITH_DETAIL_COMPILED read_tags_result read_tags(input in, network& net,
                                                const read_tags_options& options = {});

/// Writes a user a line: the name and then the tags, tab-separated. Unless all names are integers,
/// a header comes first, so that none is taken for a header or a comment.
KITH_DETAIL_COMPILED void write_tags(std::ostream& out, const node_names& names,
                                     const tag_sets& tags);

} // namespace kith

#if defined(KITH_DETAIL_DATA_BODIES) || defined(KITH_DETAIL_UNIT_IO)
#include <kith/io/building/name_registry.hpp>
#include <kith/io/shape/node_shapes.hpp>
#include <kith/io/text/case_folding.hpp>
#include <kith/io/text/cells.hpp>
#include <kith/io/text/doubtful_names.hpp>
#include <kith/io/text/table_reader.hpp>

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string_view>
#include <utility>

namespace kith {

namespace detail {

/// A tab anywhere outside quotes wins, since tags may hold any other character.
inline table_sample sample_tags(text_reader& text, const table_options& options) {
    table_sample sample = sample_ragged(text, options);
    const bool tabs = count_rows(sample, [](const sample_row& row) {
                          return holds_unquoted(row.text, '\t');
                      }) != 0;
    return tabs && options.delimiter == 0 ? sample_with(text, '\t', options.comments) : sample;
}

/// The items of a list, set or tuple as Python prints it, or of R's c("a", "b").
inline std::optional<std::string_view> printed_items(std::string_view cell) {
    cell.remove_prefix(cell.starts_with("c(\"") ? 1 : 0);
    if (cell.size() < 2 || !opens_bracket(cell.front()) || !closes_bracket(cell.back())) {
        return std::nullopt;
    }
    const bool plain = cell == "[]" || cell[1] == '\'' || cell[1] == '"';
    return plain ? std::optional(cell.substr(1, cell.size() - 2)) : std::nullopt;
}

/// Calls visit for each item of "a, b", "a;b", "a|b", "[a, b]" or a printed list.
template <class Visit>
void for_each_list_item(std::string_view cell, const Visit& visit) {
    const auto printed = printed_items(cell);
    const bool bracketed = printed || (cell.starts_with('[') && cell.ends_with(']'));
    std::string list(printed.value_or(bracketed ? cell.substr(1, cell.size() - 2) : cell));
    for (const std::string_view wide : {"，", "；", "、"}) {
        list = bracketed ? list : replace_all(list, wide, ",");
    }
    for (std::string_view rest = trim(list); !rest.empty(); rest = trim(rest)) {
        if (const char mark = rest.front(); bracketed && (mark == '\'' || mark == '"')) {
            rest.remove_prefix(1);
            visit(take_until(rest, mark));
            rest.remove_prefix(rest.starts_with(',') ? 1 : 0); // NumPy prints none
        } else {
            const std::size_t end = std::min(rest.size(), rest.find_first_of(",;|"));
            visit(trim(rest.substr(0, end)));
            rest.remove_prefix(std::min(rest.size(), end + 1));
        }
    }
}

class tags_reader {
public:
    tags_reader(table_reader& table, name_registry& users, const read_tags_options& options)
        : text_(&table.text()), table_(&table), fold_(options.fold_case),
          user_(*table.shape().find(column_role::node)),
          first_tag_(*table.shape().find(column_role::tags)), users_(&users) {
        const table_shape& shape = table.shape();
        const std::string key = column_key(shape.columns[first_tag_].name);
        only_one_column_ = !options.column.empty() || (shape.count(column_role::tags) == 1 &&
                                                       first_tag_ + 1 < shape.columns.size());
        // A cell is a list if no row has further cells of tags, unless it is headed as one tag. In
        // tab-separated files tags may hold commas, so there it takes a plural header or brackets.
        const bool one_cell = only_one_column_ ||
                              std::ranges::none_of(table.first_rows(), [&](const sample_row& row) {
                                  return row.fields.size() > first_tag_ + 1;
                              });
        lists_ = one_cell && key != "tag" && key != "hashtag" &&
                 (shape.delimiter == ',' || shape.delimiter == ';' || key.ends_with('s'));
    }

    read_tags_result read() {
        while (table_->next()) {
            if (!table_->repeats_header()) {
                read_row();
            }
        }
        const node_id added = users_->new_count();
        note_doubtful_names(*text_, tags_.names(), "tag");
        const std::vector<node_id> number = users_->close("user");
        for (auto& held : holdings_) {
            held.node = number[held.node];
        }
        return {tag_sets(number.size(), tags_.names(), holdings_), added, text_->take_notes()};
    }

private:
    void read_row() {
        if ((*table_)[user_].empty()) {
            text_->fail("the row has tags but no user");
        }
        const node_id user = users_->call((*table_)[user_]);
        const auto add = [&](std::string_view tag) {
            if (!text_->checked_name(tag).empty()) {
                holdings_.push_back(
                    {user, fold_ ? tags_.intern(fold_case(tag)) : tags_.intern(tag)});
            }
        };
        const std::size_t end = only_one_column_ ? first_tag_ + 1 : table_->fields().size();
        for (std::size_t column = first_tag_; column < end; ++column) {
            const std::string_view cell = column == user_ ? std::string_view() : (*table_)[column];
            if (lists_ || (end == first_tag_ + 1 && printed_items(cell))) {
                for_each_list_item(cell, add);
            } else {
                add(cell);
            }
        }
    }

    text_reader* text_;
    table_reader* table_;
    bool fold_;
    std::size_t user_;
    std::size_t first_tag_;
    bool only_one_column_ = false;
    bool lists_ = false;
    name_registry* users_;
    name_table tags_;
    std::vector<tag_sets::holding> holdings_;
};

} // namespace detail

KITH_DETAIL_COMPILED read_tags_result read_tags(input in, network& net,
                                                const read_tags_options& options) {
    detail::text_reader text(std::move(in), "tags");
    detail::name_registry users(text, net);
    const detail::table_sample sample = detail::sample_tags(text, options.table);
    detail::table_reader table(
        text, sample,
        detail::guess_tags_shape(text, sample, users.names(), options.column, options.table),
        options.table);
    return detail::tags_reader(table, users, options).read();
}

KITH_DETAIL_COMPILED void write_tags(std::ostream& out, const node_names& names,
                                     const tag_sets& tags) {
    if (names.size() != tags.node_count()) {
        throw argument_error(detail::message("there are ", names.size(), " names for ",
                                             tags.node_count(), " tag sets"));
    }
    detail::text_writer text(out);
    text.write(detail::all_integers(names) ? "" : "user\ttag1\n");
    for (node_id v = 0; v < names.size(); ++v) {
        text.write_cell(names[v], '\t');
        text.write(tags[v].empty() ? "\t" : "");
        for (const tag_id t : tags[v]) {
            text.write('\t');
            text.write_cell(tags.names()[t], '\t');
        }
        text.write('\n');
    }
    text.finish();
}

} // namespace kith
#endif

#include <kith/detail/restore_macros.hpp>
