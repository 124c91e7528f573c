// The one step that turns the first rows of an edge list, a table of communities or a table of tags
// into a description. It notes what it drops or reinterprets, and refuses where it is unsure.
#pragma once

#include <kith/io/shape/heading.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace kith::detail {

/// "column 2", or under a header "column 2, 'Age',".
inline std::string column_name(const table_shape& shape, std::size_t column) {
    const std::string& name = shape.columns[column].name;
    return message("column ", column + 1, name.empty() ? "" : ", " + quote(name) + ',');
}

/// For an edge list.
inline std::string columns_used(const table_shape& shape) {
    const auto named = [&](column_role role) {
        const std::size_t c = shape.find(role).value_or(0);
        return shape.columns[c].name.empty() ? message(c + 1) : quote(shape.columns[c].name);
    };
    return message(
        "edges were read from columns ", named(column_role::source), " and ",
        named(column_role::target),
        shape.find(column_role::weight) ? ", and weights from " + named(column_role::weight) : "");
}

/// Whether the header, if there is one, says nothing of what the columns after the index hold.
inline bool is_unnamed(const table_shape& shape) {
    const auto names = std::span(shape.columns).subspan(shape.count(column_role::index));
    std::vector<std::string_view> words;
    for (const table_shape::column& column : names) {
        words.emplace_back(column.name);
    }
    return !shape.header || are_placeholders(words);
}

inline void note_index(text_reader& text, const table_shape& shape, const phrase& advice) {
    if (const std::size_t count = shape.count(column_role::index); count != 0) {
        text.note(count == 1 ? column_name(shape, 0) + " was"
                             : message("columns 1 to ", count, " were"),
                  " dropped as a row index", advice.empty() ? "" : "; ", advice);
    }
}

/// Names the columns that hold something but have no role, with `advice` if there are any.
inline void note_unused(text_reader& text, const table_shape& shape, row_span rows,
                        const phrase& advice) {
    constexpr std::size_t most_named = 4;
    std::vector<std::size_t> unused;
    for (std::size_t c = 0; c < shape.columns.size() && unused.size() <= most_named; ++c) {
        if (shape.columns[c].role == column_role::unused && !column_sample(rows, c).is_empty()) {
            unused.push_back(c);
        }
    }
    std::string list;
    for (std::size_t i = 0; i < unused.size(); ++i) {
        const std::string& name = shape.columns[unused[i]].name;
        list += i == 0 ? "columns " : (i + 1 == unused.size() ? " and " : ", ");
        list += i == most_named ? "others" : name.empty() ? message(unused[i] + 1) : quote(name);
    }
    if (!unused.empty()) {
        text.note(unused.size() == 1 ? column_name(shape, unused[0]) + " was" : list + " were",
                  " not used", advice.empty() ? "" : "; ", advice);
    }
}

class shape_guesser {
public:
    shape_guesser(text_reader& text, const table_sample& sample, const table_kind& kind,
                  const table_options& options)
        : text_(&text), kind_(&kind), options_(&options),
          shape_(find_heading(text, sample, kind, options)), rows_(sample.body(shape_)) {}

    table_shape guess() {
        for (const column_rule& rule : kind_->rules()) {
            place_asked(rule);
        }
        for (const column_rule& rule : kind_->needed) {
            if (shape_.header) { // names in a comment are only evidence
                place_by_name(rule);
            }
        }
        const std::size_t index = options_->index_columns ? stated_index() : dropped_index();
        for (std::size_t c = 0; c < index; ++c) {
            shape_.columns[c].role = column_role::index;
        }
        note_index_guess(index);
        for (const column_rule& rule : kind_->needed) {
            place_by_order(rule);
        }
        for (const column_rule& rule : kind_->optional) {
            place_by_name(rule);
        }
        return shape_;
    }

private:
    [[nodiscard]] std::size_t width() const { return shape_.columns.size(); }
    [[nodiscard]] bool is_free(std::size_t c) const {
        return c < width() && shape_.columns[c].role == column_role::unused;
    }

    [[nodiscard]] std::optional<std::size_t> named(std::string_view key) const {
        for (std::size_t c = 0; c < width(); ++c) {
            if (column_key(shape_.columns[c].name) == key) {
                return c;
            }
        }
        return std::nullopt;
    }

    void place_asked(const column_rule& rule) {
        if (rule.asked.empty()) {
            return;
        }
        const std::size_t c =
            named(column_key(rule.asked)).value_or(parse_count(rule.asked).value_or(0) - 1);
        if (c >= width()) {
            std::string known;
            for (std::size_t i = 0; i < std::min<std::size_t>(width(), 100) && shape_.header; ++i) {
                known +=
                    (known.empty() ? "; the header has " : ", ") + quote(shape_.columns[i].name);
            }
            text_->fail(text_->option(rule.option), ' ', quote(rule.asked),
                        " is neither a column's name nor a number from 1 to ", width(), known);
        }
        if (!is_free(c)) {
            text_->fail("the ", to_string(shape_.columns[c].role), " and the ",
                        to_string(rule.role), " are both column ", c + 1);
        }
        shape_.columns[c].role = rule.role;
    }

    void place_by_name(const column_rule& rule) {
        for (const std::string_view key : rule.keys) {
            if (const auto c = named(key); c && is_free(*c) && !shape_.find(rule.role)) {
                shape_.columns[*c].role = rule.role;
            }
        }
    }

    // The first column that is left. Tags come after their user wherever that is.
    void place_by_order(const column_rule& rule) {
        if (shape_.find(rule.role)) {
            return;
        }
        std::size_t c = kind_->ragged ? shape_.find(kind_->needed[0].role).value_or(0) : 0;
        while (c < width() && !is_free(c)) {
            ++c;
        }
        shape_.columns.resize(std::max(width(), c + 1));
        shape_.columns[c].role = rule.role;
    }

    [[nodiscard]] std::size_t stated_index() const {
        const std::size_t count = *options_->index_columns;
        for (std::size_t c = 0; c < count; ++c) {
            if (!is_free(c) || count + 2 > width()) {
                text_->fail(text_->option("index_columns", count),
                            " would drop a column that is needed; the table has ", width());
            }
        }
        return count;
    }

    [[nodiscard]] std::size_t still_needed() const {
        return static_cast<std::size_t>(std::ranges::count_if(
            kind_->needed, [&](const column_rule& rule) { return !shape_.find(rule.role); }));
    }

    /// The columns from `first` on that could still hold nodes, communities or tags.
    [[nodiscard]] std::vector<std::size_t> candidates(std::size_t first) const {
        std::vector<std::size_t> found;
        for (std::size_t c = first; c < width() && found.size() < 2; ++c) {
            const std::string& name = shape_.columns[c].name;
            // In a melted matrix the index repeats, and the last column has the values.
            const bool melted = first != 0 && kind_->is_value && kind_->is_value(name) &&
                                !column_sample(rows_, first - 1).could_number_rows() &&
                                column_sample(rows_, c).any(is_numeric);
            if (is_free(c) && !melted && !is_one_of(column_key(name), {"weight", "strength"})) {
                found.push_back(c);
            }
        }
        return found;
    }

    [[nodiscard]] bool is_index(std::size_t c) const {
        const std::string& name = shape_.columns[c].name;
        if (shape_.header && heads_an_index(name)) {
            return true;
        }
        const std::string key = column_key(name);
        const std::string_view next =
            c + 1 < width() ? std::string_view(shape_.columns[c + 1].name) : "";
        const bool saved_by_r =
            (name == "X" && next != "Y") || (name.starts_with("X.") && next.starts_with('X'));
        const bool saved_by_pandas =
            key == "index" ||
            (key == "level0" && (next == "index" || (next == "level_1" && c + 3 < width()))) ||
            (key == "level1" && c != 0);
        if (saved_by_pandas || (saved_by_r && column_sample(rows_, c).never_repeats())) {
            return true;
        }
        const std::optional<std::size_t> layer = shape_.find(column_role::layer);
        if (c + (layer > c ? 3 : 2) >= width() || rows_.empty()) {
            return false;
        }
        const bool may_count = is_one_of(key, {"id", "idx", "row", "rowid", "edge", "edgeid"});
        if (shape_.header && !may_count && (still_needed() < 2 || candidates(c + 1).size() < 2)) {
            return false;
        }
        const index_verdict verdict = judge(c);
        if (verdict == index_verdict::unsure && !shape_.header) {
            text_->fail_at(rows_[0].line, "column ", c + 1,
                           " may be a row index, or may hold nodes; pass ",
                           text_->option("index_columns", c + 1), " to drop it, or ",
                           text_->option("index_columns", c), " to keep it");
        }
        return verdict == index_verdict::index || (may_count && verdict == index_verdict::unsure);
    }

    // R quotes its row names even where they are numbers, as it does no other number.
    [[nodiscard]] index_verdict judge(std::size_t c) const {
        const auto quotes_first_only = [&](const sample_row& row) {
            const std::size_t second = row[0].size() + 3;
            return starts_quoted(row) && second < row.text.size() && is_digit(row.text[second]);
        };
        const column_sample first(rows_, 0);
        const bool row_names = c == 0 && (first.counts_rows() || first.rises()) &&
                               std::ranges::all_of(rows_, quotes_first_only);
        return row_names ? index_verdict::index : kind_->judge_index(rows_, c);
    }

    /// How many of the first columns are an index, less those that turn out to hold the nodes.
    [[nodiscard]] std::size_t dropped_index() const {
        constexpr std::size_t most_levels = 8;
        std::size_t count = 0;
        while (count < most_levels && is_free(count) && is_index(count)) {
            ++count;
        }
        const std::size_t needed = still_needed();
        const std::vector<std::size_t> others = candidates(count);
        if (count == 0 || needed == 0) {
            return count;
        }
        if (others.size() < needed) {
            // A series whose index has two levels holds a value for each pair.
            const bool pairs = count >= 2 && is_one_of(shape_.columns[count - 1].name,
                                                       {"", "Unnamed: 1", "level_1"});
            return count - std::min(count, pairs ? needed : needed - others.size());
        }
        const bool lacks_nodes = shape_.header && !shape_.find(kind_->needed[0].role);
        return lacks_nodes && kind_->indexed_by_node &&
                       kind_->indexed_by_node(shape_, rows_, count - 1, others[0])
                   ? count - 1
                   : count;
    }

    void note_index_guess(std::size_t dropped) const {
        if (options_->index_columns) {
            return;
        }
        note_index(*text_, shape_,
                   phrase(text_->option("index_columns", 0), " keeps every column"));
        if (shape_.header && is_free(dropped) && still_needed() != 0 &&
            heads_an_index(shape_.columns[dropped].name)) {
            text_->note(column_name(shape_, dropped), " is a row index, and was read as nodes; ",
                        text_->option("index_columns", dropped + 1), " drops it");
        }
    }

    text_reader* text_;
    const table_kind* kind_;
    const table_options* options_;
    table_shape shape_;
    row_span rows_;
};

/// Both needed roles are given to a column, and the optional ones where a column is named for them.
inline table_shape guess_shape(text_reader& text, const table_sample& sample,
                               const table_kind& kind, const table_options& options) {
    return shape_guesser(text, sample, kind, options).guess();
}

} // namespace kith::detail
