// Which of an edge list's columns is what.
#pragma once

#include <kith/io/edges/declarations.hpp>
#include <kith/io/edges/dictionary.hpp>
#include <kith/io/edges/layer_marks.hpp>
#include <kith/io/network.hpp>
#include <kith/io/shape/edge_ends.hpp>
#include <kith/io/shape/edge_index.hpp>
#include <kith/io/shape/guess_shape.hpp>

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

namespace kith::detail {

inline bool may_omit_weights(const table_shape& shape, row_span rows) {
    const auto is_link = [](const sample_row& row) {
        return is_integer(row[0]) && is_integer(row[1]) && row.fields.size() <= 3 &&
               row.all_numeric();
    };
    const auto is_bare = [](const sample_row& row) { return row.fields.size() == 2; };
    return !shape.header && shape.delimiter == blanks && std::ranges::all_of(rows, is_link) &&
           std::ranges::any_of(rows, is_bare);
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
        judge_ends();
        check_ends();
        release_misnamed();
        if (!find_attributes() && !options_->unweighted && !declared_.unweighted &&
            !shape_.find(column_role::weight)) {
            weigh_by_position();
        }
        admit_some_weights();
        note_ends();
        note_unused_columns();
        return shape_;
    }

private:
    [[nodiscard]] table_kind kind() const {
        // Beside dictionaries, --weight and the layers name one of their keys.
        const bool dictionaries =
            !sample_->rows.empty() && is_dictionary(sample_->rows.back().fields.back());
        table_kind kind{
            .needed = {{{column_role::source, source_keys, options_->source, "source"},
                        {column_role::target, target_keys, options_->target, "target"}}},
            .optional = {{column_role::direction, direction_keys}},
            .starts_with_header = starts_with_edge_header,
            .judge_index = judge_edge_index,
            .is_value = [](std::string_view name) { return has_key(name, weight_keys); },
            .commented_names = true};
        if (const std::string& asked = options_->layer_column();
            !asked.empty() && (!dictionaries || parse_count(asked))) {
            kind.optional.push_back({column_role::layer, {}, asked, layer_option(*options_)});
        }
        if (!options_->unweighted) {
            kind.optional.push_back({column_role::weight, weight_keys,
                                     dictionaries ? std::string_view() : options_->weight,
                                     "weight"});
        }
        return kind;
    }

    [[nodiscard]] column_sample column(std::size_t c) const { return {rows_, c}; }
    [[nodiscard]] const std::string& name(std::size_t c) const { return shape_.columns[c].name; }
    [[nodiscard]] bool is_unused(std::size_t c) const {
        return c < shape_.columns.size() && shape_.columns[c].role == column_role::unused;
    }

    // Usual names in a header settle it, and so does anything that the caller says of the columns.
    void judge_ends() {
        const bool named = shape_.header && has_key(name(source_), source_keys) &&
                           has_key(name(target_), target_keys);
        const bool uneven =
            shape_.delimiter == blanks && std::ranges::any_of(rows_, [&](const sample_row& row) {
                return row.fields.size() != shape_.columns.size();
            });
        if (shape_.columns.size() < 3 + shape_.count(column_role::layer) || uneven ||
            declared_.konect || !options_->source.empty() || !options_->target.empty() ||
            options_->table.index_columns) {
            return;
        }
        const std::optional<column_pair> instead = ends_beside_a_citation();
        if (named && !instead) {
            return;
        }
        const auto [ends, in_doubt] = instead
                                          ? ends_scorer::verdict{*instead, named}
                                          : ends_scorer(shape_, rows_, {source_, target_}).best();
        const auto columns = [](std::size_t source, std::size_t target) {
            return phrase(setting("source", source + 1), " ", setting("target", target + 1));
        };
        if (in_doubt) {
            text_->fail_at(rows_[0].line, "the ends of the edges may be columns ", ends.source + 1,
                           " and ", ends.target + 1, ", or ", source_ + 1, " and ", target_ + 1,
                           "; pass ", columns(ends.source, ends.target), ", or ",
                           columns(source_, target_));
        }
        moved_ = ends != column_pair{source_, target_};
        shape_.columns[std::exchange(source_, ends.source)].role = column_role::unused;
        shape_.columns[std::exchange(target_, ends.target)].role = column_role::unused;
        shape_.columns[source_].role = column_role::source;
        shape_.columns[target_].role = column_role::target;
    }

    /// A late column "source" of a few names that are no nodes rather says where each row is from.
    [[nodiscard]] std::optional<column_pair> ends_beside_a_citation() const {
        const column_sample cited = column(source_);
        if (column_key(name(source_)) != "source" || source_ < target_ || cited.never_repeats() ||
            form_of_values(cited) != value_form::text || cited.overlap(column(target_)) > 0) {
            return std::nullopt;
        }
        for (std::size_t c = 0; c < std::min(source_, most_judged_columns); ++c) {
            if (is_unused(c) && !names_edge_property(name(c)) &&
                !is_one_of(column_key(name(c)), {"id", "label"}) &&
                form_of_values(column(c)) == form_of_values(column(target_))) {
                return column_pair{std::min(c, target_), std::max(c, target_)};
            }
        }
        return std::nullopt;
    }

    void check_ends() const {
        for (const auto& [c, asked] :
             {std::pair(source_, &options_->source), {target_, &options_->target}}) {
            if (asked->empty() && column_key(name(c)) == "weight") {
                text_->fail("column ", c + 1,
                            " is headed as weights; name the two columns of nodes with `source` "
                            "and `target`");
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
        std::size_t c = std::max(source_, target_) + 1;
        c += shape_.find(column_role::layer) == c ? 1U : 0U;
        if (rows_.empty() || !is_dictionary(rows_[0][c]) || !is_unused(c) ||
            shape_.find(column_role::weight)) {
            return false;
        }
        shape_.columns[c].role = column_role::attributes;
        return true;
    }

    // Where no header says otherwise, the weight follows the ends and any numbers for them.
    void weigh_by_position() {
        std::size_t c = std::max(source_, target_) + 1;
        const std::optional<std::size_t> layer = shape_.find(column_role::layer);
        c += layer == c ? 1U : 0U;
        const bool chosen = !options_->source.empty() || !options_->target.empty();
        const bool is_series = shape_.columns.size() == c + 1 && name(c) == "0";
        if (!(is_unnamed(shape_) || is_series) ||
            (chosen && c != shape_.count(column_role::index) + (layer && layer < c ? 3 : 2))) {
            return;
        }
        const std::size_t first = c;
        for (; !declared_.konect && is_unused(c) && c < first + 2 &&
               numbers_the_nodes(rows_, c, source_, target_);
             ++c) {
            reason_ = message("column ", first + 1, " has one value for each node, as an id does");
        }
        const bool displaced = moved_ || c != first;
        const column_sample values = column(c);
        if (!is_unused(c) || (names_edge_property(name(c)) && !names_time(name(c))) ||
            (displaced && (is_unused(c + 1) || !values.all(is_numeric)))) {
            return;
        }
        if (!values.any(is_numeric) && (shape_.delimiter != blanks || shape_.header)) {
            reason_ = message("column ", c + 1, " holds no numbers");
        } else if (!declared_.konect && holds_time_stamps(values)) {
            reason_ = message("column ", c + 1, " looks like time stamps");
        } else {
            shape_.columns[c].role = column_role::weight;
            const auto is_year = [](std::string_view v) {
                return v.size() == 4 && v >= "1900" && v <= "2100";
            };
            if (values.all(is_year) || shape_.header ||
                names_time(name(c))) { // it may be a duration
                text_->note(column_name(shape_, c), " was read as weights",
                            values.all(is_year) ? ", but may be years" : "",
                            "; `unweighted=true` ignores it");
            }
        }
    }

    // Infomap's lists may leave out a weight of 1, also on most rows.
    void admit_some_weights() {
        const auto has_weight = [](const sample_row& row) { return row.fields.size() == 3; };
        if (shape_.columns.size() == 2 && !options_->unweighted &&
            may_omit_weights(shape_, rows_) && std::ranges::any_of(rows_, has_weight)) {
            shape_.columns.push_back({"", column_role::weight});
        }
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

    /// How to use an unused column of numbers as weights, if there is one.
    [[nodiscard]] phrase weight_advice() const {
        const auto is_negative = [](std::string_view v) {
            return v.starts_with('-') && is_numeric(v);
        };
        const bool may_weigh = !shape_.header || !shape_.find(column_role::weight);
        std::vector<std::size_t> numbers; // from 1
        for (std::size_t c = 0; may_weigh && c < std::min<std::size_t>(shape_.columns.size(), 100);
             ++c) {
            if (is_unused(c) && column_key(name(c)) != "id" && column(c).any(is_numeric)) {
                numbers.push_back(c + 1);
            }
        }
        if (numbers.empty()) {
            return "";
        }
        if (column(numbers[0] - 1).any(is_negative)) {
            return phrase("column ", numbers[0],
                          " has negative values, but every row was read as a link; "
                          "`signed=true` with ",
                          setting("weight", numbers[0]), " reads them; ");
        }
        phrase choices = setting("weight", numbers[0]);
        for (std::size_t i = 1; i < std::min<std::size_t>(numbers.size(), 3); ++i) {
            choices = phrase(choices, " or ", setting("weight", numbers[i]));
        }
        return phrase(choices, " reads ",
                      shape_.count(column_role::unused) == 1 ? "it" : "that column",
                      " as weights; ");
    }

    void note_unused_columns() const {
        const bool weight_settled = options_->unweighted || !options_->weight.empty();
        if (declared_.konect || (weight_settled && !moved_)) {
            return;
        }
        const bool ends_named =
            (!options_->source.empty() || has_key(name(source_), source_keys)) &&
            (!options_->target.empty() || has_key(name(target_), target_keys));
        note_unused(*text_, shape_, rows_,
                    phrase(reason_, reason_.empty() ? "" : "; ",
                           weight_settled ? "" : weight_advice(), columns_used(shape_),
                           ends_named ? "" : "; `source` and `target` choose others"));
    }

    text_reader* text_;
    const table_sample* sample_;
    const read_options* options_;
    declarations declared_;
    table_shape shape_;
    row_span rows_;
    std::size_t source_ = 0;
    std::size_t target_ = 1;
    bool moved_ = false; // whether the ends are not the usual columns
    std::string reason_; // why the column after the ends is not the weight
};

} // namespace kith::detail
