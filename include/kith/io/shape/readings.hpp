// Lists the readings of a table that the caller's choices allow. The more usual come first.
#pragma once

#include <kith/io/shape/column_signs.hpp>

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace kith::detail {

KITH_DETAIL_COLD inline std::vector<table_profile> list_headings(const table_sample& sample,
                                                                 const table_question& question) {
    constexpr std::size_t most_titles = 9;
    const std::optional<bool> header = sample.rows.empty() ? false : question.options.header;
    std::vector<table_profile> all;
    for (std::size_t titles = 0;; ++titles) {
        if (header != true) {
            all.emplace_back(sample, question, titles, header_form::none);
        }
        if (header == false) {
            return all;
        }
        const sample_row& top = sample.rows[titles];
        if (usual_width(all.emplace_back(sample, question, titles, header_form::full).rows) ==
                top.fields.size() + 1 &&
            !trim(top.text).ends_with(sample.delimiter)) {
            all.emplace_back(sample, question, titles, header_form::short_by_one);
        }
        if (titles == most_titles || !is_title(sample, question, titles)) {
            return all;
        }
    }
}

/// The names in a comment such as "#from to weight", if there is one for each column. Between
/// blanks, prose may have as many words, so one of them must be usual, or numbered as gene1 is.
KITH_DETAIL_COLD inline void take_names_from_comment(table_profile& t) {
    const std::string_view comment = t.sample->comments.back();
    field_splitter splitter;
    splitter.split(trim(comment.substr(std::min(comment.size(), comment.find_first_not_of("#%")))),
                   t.sample->delimiter);
    const auto fields = splitter.fields();
    const auto is_usual = [](std::string_view name) {
        return has_key(name, source_keys) || has_key(name, target_keys) ||
               has_key(name, weight_keys) || has_key(name, direction_keys) || name.ends_with('1');
    };
    if (fields.size() == t.width() && std::ranges::none_of(fields, is_numeric) &&
        (t.sample->delimiter != blanks || std::ranges::any_of(fields, is_usual))) {
        t.names.assign(fields.begin(), fields.end());
    }
}

/// Infomap's lists may leave out a weight of 1, also on most rows.
inline bool may_omit_weights(char delimiter, row_span rows) {
    const auto is_link = [](const sample_row& row) {
        return is_integer(row[0]) && is_integer(row[1]) && row.fields.size() <= 3 &&
               row.all_numeric();
    };
    const auto is_bare = [](const sample_row& row) { return row.fields.size() == 2; };
    return delimiter == blanks && std::ranges::all_of(rows, is_link) &&
           std::ranges::any_of(rows, is_bare);
}

/// Completes the profile with what no reading can change, and lists the readings of its columns.
KITH_DETAIL_IF_USED
class column_lister {
public:
    column_lister(text_reader& text, table_profile& table)
        : text_(&text), t_(&table), question_(table.question) {}

    KITH_DETAIL_COLD std::vector<table_reading> list() {
        if (question_->is(for_edges)) {
            widen_for_edges();
        }
        t_->roles.resize(t_->width());
        std::ranges::for_each(question_->asked, [&](const asked_column& asked) { place(asked); });
        find_names();
        mark_index();
        t_->settled = t_->settled || question_->of_points;
        constexpr std::size_t most_guessed = 3;
        for (index_ = t_->index; index_ <= t_->index + most_guessed; ++index_) {
            question_->is(for_edges) ? list_ends() : list_nodes();
            if (t_->settled || !t_->is_open(index_) ||
                sign_of_row_numbers(*t_, index_) == sign::none) {
                break;
            }
        }
        return std::move(readings_);
    }

private:
    void widen_for_edges() {
        table_profile& t = *t_;
        if (!t.has_header() && question_->options.header != false && t.width() >= 3 &&
            !t.sample->comments.empty()) {
            take_names_from_comment(t);
        }
        const bool omits = question_->by_place ||
                           (!t.has_header() && may_omit_weights(t.sample->delimiter, t.rows));
        for (const sample_row& row : t.rows) {
            t.settled =
                t.settled || (t.sample->delimiter == blanks && row.fields.size() != t.width());
            t.names.resize(std::max(t.width(), omits ? row.fields.size() : 0));
        }
    }

    void place(const asked_column& asked) {
        table_profile& t = *t_;
        if (asked.column.empty()) {
            return;
        }
        const std::string key = column_key(asked.column);
        std::size_t c = t.named({{key}});
        c = c != no_column ? c : parse_count(asked.column).value_or(0) - 1;
        if (c >= t.width()) {
            const auto known = std::span(t.names).first(std::min<std::size_t>(t.width(), 100));
            text_->fail(text_->option(asked.option), ' ', quote(asked.column),
                        " is neither a column's name nor a number from 1 to ", t.width(),
                        t.has_header() ? "; the header has " + joined(known, quote) : "");
        }
        if (!t.is_free(c)) {
            text_->fail("the ", to_string(t.roles[c]), " and the ", to_string(asked.role),
                        " are both column ", c + 1);
        }
        t.roles[c] = asked.role;
        if (asked.role == column_role::source) {
            t.named_first = c;
        } else if (asked.role == column_role::target || !question_->is(for_edges)) {
            t.named_second = c;
        }
        t.settled =
            t.settled || c == t.named_first || (c == t.named_second && !question_->is(for_tags));
    }

    // Names in a comment are only evidence. Neo4j's _start and _end would be times without the _.
    void find_names() {
        table_profile& t = *t_;
        const auto find = [&](std::size_t& place, key_list keys, std::string_view of_neo4j) {
            std::size_t c = t.named(keys);
            if (const auto at = std::ranges::find(t.names, of_neo4j);
                at != t.names.end() && question_->is(for_edges)) {
                c = static_cast<std::size_t>(at - t.names.begin());
            }
            place = place == no_column && t.has_header() && t.is_free(c) ? c : place;
        };
        find(t.named_first, question_->first_keys(), "_start");
        find(t.named_second, question_->second_keys(), "_end");
    }

    // A data frame may be indexed by its nodes, and then has too few other columns.
    void mark_index() {
        constexpr std::size_t most_levels = 8;
        table_profile& t = *t_;
        if (const std::optional<std::size_t> stated = question_->options.index_columns) {
            for (t.index = 0; t.index < *stated; ++t.index) {
                if (question_->is(for_records) ? *stated >= t.width()
                                               : !t_->is_open(t.index) || *stated + 2 > t.width()) {
                    text_->fail(text_->option("index_columns", *stated),
                                " would drop a column that is needed; the table has ", t.width());
                }
            }
            t.settled = true;
            return;
        }
        while (t.index < most_levels && t_->is_open(t.index) && is_marked_as_index(t, t.index)) {
            ++t.index;
        }
        const std::size_t needed = (t.named_first == no_column ? 1U : 0U) +
                                   (t.named_second == no_column && (t.named_first == no_column ||
                                                                    !question_->is(for_records))
                                        ? 1U
                                        : 0U);
        std::size_t others = 0;
        for (std::size_t c = t.index; t.index != 0 && c < t.width() && others < needed; ++c) {
            // In a melted matrix the index repeats, and the last column has the values.
            const bool melted = question_->is(for_edges) && has_key(t.name(c), weight_keys) &&
                                !t[t.index - 1].could_number_rows && t[c].any(is_numeric);
            others +=
                t_->is_open(c) && !melted && !is_named(t.name(c), {"weight", "strength"}) ? 1U : 0U;
        }
        if (t.index != 0 && others < needed) { // a series with two levels has a value for each pair
            const bool pairs = !question_->is(for_records) &&
                               is_one_of(t.name(t.index - 1), {"", "Unnamed: 1", "level_1"});
            t.index -= std::min(t.index, pairs ? needed : needed - others);
        }
    }

    /// The first column from `from` on that is still to be had, or else the one past the last.
    [[nodiscard]] std::size_t next_open(std::size_t from, std::size_t taken) const {
        std::size_t last_resort = t_->width();
        for (std::size_t c = from; c < t_->width(); ++c) {
            if (t_->is_open(c) && c != taken && !is_named(t_->name(c), {"weight"})) {
                return c;
            }
            last_resort = t_->is_open(c) && c != taken ? c : last_resort;
        }
        return last_resort;
    }

    /// By name, or else by place. Tags follow their user, unless that comes last.
    [[nodiscard]] std::size_t second_for(std::size_t first) const {
        if (question_->is(for_records) ||
            (t_->named_second != no_column && t_->named_second != first)) {
            return t_->named_second;
        }
        const bool follows = first + 1 < t_->width() && question_->is(for_nodes) &&
                             (question_->is(for_tags) || (*t_)[index_].could_number_rows);
        return next_open(follows ? first + 1 : index_, first);
    }

    /// The table grows if its header lacks one of the two.
    table_reading usual_pair() {
        const auto placed = [&](std::size_t c) {
            t_->names.resize(std::max(t_->width(), c + 1));
            t_->roles.resize(t_->width());
            return c;
        };
        const std::size_t first =
            t_->named_first != no_column ? t_->named_first : placed(next_open(index_, no_column));
        return {t_, index_, first, placed(second_for(first)), no_column, true};
    }

    void add_ends(table_reading r) {
        if (const std::size_t weights = place_of_weights(r); weights != no_column) {
            readings_.emplace_back(r).third = weights;
        }
        readings_.push_back(r);
    }

    void list_ends() {
        table_profile& t = *t_;
        table_reading usual = usual_pair();
        if (!t.settled && cites_sources(t, usual.first, usual.second)) {
            if (t.named_second != no_column) {
                add_ends({t_, index_, usual.first, usual.second});
            }
            t.named_first = no_column;
            add_ends(usual_pair());
            t.settled = true;
            return;
        }
        t.settled = t.settled || (t.named_first != no_column && t.named_second != no_column);
        add_ends(usual);
        const bool in_doubt = index_ != t.index && sign_of_index(usual) != sign::strong;
        for (std::size_t a = index_; !t.settled && !in_doubt && !t.rows.empty() && a < t.judged();
             ++a) {
            if (t.has_header() && is_named(t.name(a), {"name", "sharedname"}) &&
                t[a].all([](auto v) { return contains(v, " (") && contains(v, ") "); })) {
                readings_.push_back({t_, index_, a, a});
                return;
            }
            for (std::size_t b = a + 1; b < t.judged(); ++b) {
                const bool reversed = match_of(t.name(b), t.name(a)) == name_match::ends;
                if (const table_reading r{t_, index_, reversed ? b : a, reversed ? a : b};
                    could_be_ends(r, usual)) {
                    add_ends(r);
                }
            }
        }
    }

    [[nodiscard]] bool could_be_ends(const table_reading& r, const table_reading& usual) const {
        const table_profile& t = *t_;
        const auto could_be_end = [&](std::size_t c) {
            return t[c].form != value_form::other &&
                   (usual.has(c) || (t.is_free(c) && !has_key(t.name(c), weight_keys) &&
                                     !has_key(t.name(c), direction_keys)));
        };
        return !(usual.has(r.first) && usual.has(r.second)) && r.a().cells != r.b().cells &&
               ((t.is_free(r.first) && t.is_free(r.second) && is_list_of_parents(t, r)) ||
                (could_be_end(r.first) && could_be_end(r.second) &&
                 (r.a().form == r.b().form || match_of(r) != name_match::none ||
                  is_unfit_as_end(usual, usual.first))));
    }

    void list_nodes() {
        const table_profile& t = *t_;
        const table_reading usual = usual_pair();
        add_nodes(usual);
        const bool by_place = question_->is(for_records) && t.settled;
        const std::size_t end =
            question_->is(for_attributes) ? std::min(t.width(), limits::attributes) : t.judged();
        for (std::size_t c = index_ - (index_ != 0 && !question_->options.index_columns ? 1 : 0);
             !by_place && index_ == t.index && c < end; ++c) {
            if (c != usual.first && t.is_free(c) && (c < index_ || t[c].nodes != 0) &&
                (c != t.named_second || t[c].nodes > 2 * usual.a().nodes) &&
                second_for(c) != t.width()) {
                add_nodes({t_, std::min(index_, c), c, second_for(c)});
            }
        }
        if (question_->is(for_communities) && !t.has_header() && !t.settled && index_ == 0 &&
            (lists_distinct_nodes(t, false) || has_long_rows(t))) {
            readings_.push_back({t_});
        }
    }

    void add_nodes(const table_reading& r) {
        const table_profile& t = *t_;
        readings_.push_back(r);
        if (question_->is(for_features) && r.first == r.index && t.width() == r.first + 3 &&
            t[r.first + 2].all(is_feature_value) && is_long_layout(t, r)) {
            readings_.push_back({t_, r.index, r.first, r.first + 1, r.first + 2, r.usual});
        }
        if (question_->is(for_communities) && is_poor_label(t, r)) {
            readings_.push_back({t_, r.index, r.first, first_grouping(t, r)});
        }
    }

    text_reader* text_;
    table_profile* t_;
    const table_question* question_;
    std::size_t index_ = 0; // of the readings that are being listed
    std::vector<table_reading> readings_;
};

} // namespace kith::detail
