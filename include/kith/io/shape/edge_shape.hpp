// Which of an edge list's columns is what.
#pragma once

#include <kith/io/edges/declarations.hpp>
#include <kith/io/edges/dictionary.hpp>
#include <kith/io/network.hpp>
#include <kith/io/shape/edge_index.hpp>
#include <kith/io/shape/guess_shape.hpp>
#include <kith/io/shape/two_mode.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

namespace kith::detail {

inline constexpr auto source_keys = std::to_array<std::string_view>(
    {"source", "from", "src", "sourceid", "sourcenode", "fromid", "fromnode", "fromnodeid", "node1",
     "nodea", "vertex1", "id1", "startid", "sender", "follower", "源", "源节点", "起点"});
inline constexpr auto target_keys = std::to_array<std::string_view>(
    {"target", "to",       "dst",       "dest",     "destination", "targetid", "targetnode",
     "toid",   "tonode",   "tonodeid",  "node2",    "nodeb",       "vertex2",  "id2",
     "endid",  "receiver", "recipient", "followee", "目标",        "目标节点", "终点"});
inline constexpr auto weight_keys =
    std::to_array<std::string_view>({"weight", "weights", "edgeweight", "value", "w", "权重"});

inline constexpr auto direction_keys = std::to_array<std::string_view>({"type"});

inline bool is_edge_header(const sample_row& row) {
    return names_any(row, source_keys) && names_any(row, target_keys);
}

/// Unix times from 1980 to 2100 in seconds or their thousandths, and dates like 20240131.
inline bool holds_time_stamps(const column_sample& column) {
    const auto stamp = [](std::string_view field) {
        double value = parse_number(field).value_or(0);
        if (value >= 19000101 && value <= 21001231 && field.size() == 8) {
            return field.substr(4, 2) <= "12" && field.substr(6) <= "31";
        }
        for (int step = 0; step < 3 && value > 4.2e9; ++step) {
            value /= 1000;
        }
        return value >= 3e8 && value <= 4.2e9 &&
               field.find_first_of("eE") == std::string_view::npos;
    };
    const auto round = [](std::string_view field) { return contains(field, "000000"); };
    return column.all(stamp) && !column.all(round);
}

/// Words such as user,item or id,a,b that are never nodes below, or u,v above longer names.
inline bool starts_with_edge_header(row_span rows) {
    const sample_row& top = rows[0];
    const auto is_node = [&](std::string_view name) {
        return column_sample(rows.subspan(1), 0).holds(name) ||
               column_sample(rows.subspan(1), 1).holds(name);
    };
    const std::string first = kind_named_by(top[0]);
    const bool people_and_things =
        is_one_of(first, {"user", "customer", "person", "author", "actor"}) &&
        name_two_kinds(top[0], top[1]);
    const auto is_letter = [](std::string_view name) {
        return name.size() == 1 && !is_digit(name[0]);
    };
    const bool letters = is_one_of(message(top[0], top[1]), {"uv", "ij"}) &&
                         !column_sample(rows.subspan(1), 0).any(is_letter) &&
                         !column_sample(rows.subspan(1), 1).any(is_letter);
    const bool index =
        is_one_of(column_key(top[0]), {"index", "id", "edgeid"}) && top.fields.size() > 2;
    return rows.size() > 1 && (people_and_things || letters || index) && !is_node(top[0]) &&
           !is_node(top[1]);
}

class edge_shape_guesser {
public:
    edge_shape_guesser(text_reader& text, const table_sample& sample, const read_options& options)
        : text_(&text), sample_(&sample), options_(&options), declared_(sample.comments) {}

    table_shape guess() {
        table_options table = options_->table;
        if (declared_.konect || declared_.rows) {
            table.index_columns = table.index_columns.value_or(0);
        }
        shape_ = guess_shape(*text_, *sample_, kind(), table);
        rows_ = sample_->body(shape_);
        source_ = *shape_.find(column_role::source);
        target_ = *shape_.find(column_role::target);
        if (declared_.konect) { // whose rows may leave out a weight of 1
            for (const sample_row& row : rows_) {
                shape_.columns.resize(std::max(shape_.columns.size(), row.fields.size()));
            }
        }
        check_ends();
        release_misnamed();
        if (!find_attributes() && !options_->unweighted && !declared_.unweighted &&
            !shape_.find(column_role::weight)) {
            weigh_by_position();
        }
        note_ends();
        note_unused_columns();
        return shape_;
    }

private:
    [[nodiscard]] table_kind kind() const {
        // Beside dictionaries, --weight names one of their keys.
        const bool dictionaries =
            !sample_->rows.empty() && is_dictionary(sample_->rows.back().fields.back());
        table_kind kind{
            .needed = {{{column_role::source, source_keys, options_->source, "--source"},
                        {column_role::target, target_keys, options_->target, "--target"}}},
            .optional = {{column_role::direction, direction_keys}},
            .starts_with_header = starts_with_edge_header,
            .judge_index = judge_edge_index};
        if (!options_->unweighted) {
            kind.optional.push_back({column_role::weight, weight_keys,
                                     dictionaries ? std::string_view() : options_->weight,
                                     "--weight"});
        }
        return kind;
    }

    [[nodiscard]] column_sample column(std::size_t c) const { return {rows_, c}; }
    [[nodiscard]] const std::string& name(std::size_t c) const { return shape_.columns[c].name; }
    [[nodiscard]] bool is_unused(std::size_t c) const {
        return c < shape_.columns.size() && shape_.columns[c].role == column_role::unused;
    }

    void check_ends() const {
        for (const auto& [c, asked] :
             {std::pair(source_, &options_->source), {target_, &options_->target}}) {
            if (asked->empty() && column_key(name(c)) == "weight") {
                text_->fail("column ", c + 1,
                            " is headed as weights; name the two columns of nodes with --source "
                            "and --target");
            }
        }
    }

    // Gephi writes a column of weights even if it is empty, and a "type" may be any type.
    void release_misnamed() {
        const bool seen_whole = sample_->complete && !sample_->later_comments;
        if (const auto c = shape_.find(column_role::weight);
            c && options_->weight.empty() && seen_whole && column(*c).is_empty()) {
            shape_.columns[*c].role = column_role::unused;
        }
        const auto is_direction = [](std::string_view v) {
            return is_one_of(lower_case(v), {"", "directed", "undirected", "mutual"});
        };
        if (const auto c = shape_.find(column_role::direction);
            c && !rows_.empty() && !column(*c).any(is_direction)) {
            shape_.columns[*c].role = column_role::unused;
        }
    }

    bool find_attributes() {
        const std::size_t c = std::max(source_, target_) + 1;
        if (rows_.empty() || !is_dictionary(rows_[0][c]) || !is_unused(c) ||
            shape_.find(column_role::weight)) {
            return false;
        }
        shape_.columns[c].role = column_role::attributes;
        return true;
    }

    // Where no header says otherwise, the weight is the third column after the index.
    void weigh_by_position() {
        const std::size_t index = shape_.count(column_role::index);
        const std::size_t c = index + 2;
        const bool is_series = shape_.columns.size() == c + 1 && name(c) == "0";
        if (!is_unused(c) || !(is_unnamed(shape_) || is_series)) {
            return;
        }
        const column_sample third = column(c);
        if (!third.any(is_numeric) && (shape_.delimiter != blanks || shape_.header)) {
            explain(c, " holds no numbers, and was not used; --source and --target choose the "
                       "columns of nodes");
        } else if (!declared_.konect && holds_time_stamps(third)) {
            explain(c, message(" looks like time stamps, and was not used; --weight ", c + 1,
                               " reads it as weights"));
        } else {
            shape_.columns[c].role = column_role::weight;
            const auto is_year = [](std::string_view v) {
                return v.size() == 4 && v >= "1900" && v <= "2100";
            };
            if (third.all(is_year) || shape_.header) {
                text_->note(column_name(shape_, c), " was read as weights",
                            third.all(is_year) ? ", but may be years" : "",
                            "; --unweighted ignores it");
            }
        }
    }

    void explain(std::size_t c, std::string_view why) {
        text_->note(column_name(shape_, c), why);
        explained_ = shape_.columns.size() == c + 1;
    }

    void note_ends() const {
        if (name(0) == "node" && name(1) == "community") {
            text_->note("this looks like a table of communities, but was read as a graph");
        }
        const column_sample sources = column(source_);
        const column_sample targets = column(target_);
        const bool shared = sources.overlap(targets) > 0;
        const bool may_share =
            !sample_->complete && sources.all(is_integer) && targets.all(is_integer);
        if ((shared || may_share) && !options_->bipartite &&
            name_two_kinds(name(source_), name(target_))) {
            text_->note(quote(name(source_)), " and ", quote(name(target_)),
                        " look like two kinds of node, but an id that is in both columns was read "
                        "as one node; if this is a two-mode network, ",
                        two_mode_advice);
        }
    }

    void note_unused_columns() const {
        if (explained_ || options_->unweighted || declared_.konect || !options_->weight.empty()) {
            return;
        }
        const bool ends_named =
            (!options_->source.empty() || has_key(name(source_), source_keys)) &&
            (!options_->target.empty() || has_key(name(target_), target_keys));
        const bool may_weigh = !shape_.header || !shape_.find(column_role::weight);
        const auto is_negative = [](std::string_view v) {
            return v.starts_with('-') && is_numeric(v);
        };
        std::string weight_advice;
        std::string ends_advice;
        for (std::size_t c = 0; c < std::min<std::size_t>(shape_.columns.size(), 100); ++c) {
            if (!is_unused(c) || column_key(name(c)) == "id") {
                continue;
            }
            if (const column_sample values = column(c); !values.any(is_numeric)) {
                ends_advice = ends_named || !shape_.header
                                  ? ""
                                  : message("edges were read from ", column_name(shape_, source_),
                                            " and ", column_name(shape_, target_),
                                            " of several; --source and --target choose others");
            } else if (may_weigh && weight_advice.empty()) {
                weight_advice =
                    values.any(is_negative)
                        ? message("column ", c + 1,
                                  " has negative values, but every row was read as a link; "
                                  "--signed --weight ",
                                  c + 1, " reads them")
                        : message("--weight ", c + 1, " reads ",
                                  shape_.count(column_role::unused) == 1 ? "it" : "that column",
                                  " as weights");
            }
        }
        note_unused(*text_, shape_, rows_,
                    message(weight_advice, weight_advice.empty() || ends_advice.empty() ? "" : "; ",
                            ends_advice));
    }

    text_reader* text_;
    const table_sample* sample_;
    const read_options* options_;
    declarations declared_;
    table_shape shape_;
    row_span rows_;
    std::size_t source_ = 0;
    std::size_t target_ = 1;
    bool explained_ = false; // a note has said why the only further column is unused
};

} // namespace kith::detail
