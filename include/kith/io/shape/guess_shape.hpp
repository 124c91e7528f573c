// The one step that turns the first rows of a table into a description, whatever it is read for. It
// lists the readings, scores each by the table of tests, and compares the best with the others:
//
// - If it leads them all by the margin `settling_lead`, it is accepted.
// - If a less usual reading comes closer, it is accepted with a note that names that one.
// - If a more usual one comes closer, the table is refused, and the message names both.
#pragma once

#include <kith/io/shape/readings.hpp>
#include <kith/io/shape/shape_tests.hpp>

#include <algorithm>
#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace kith::detail {

inline void note_titles(text_reader& text, row_span titles) {
    for (const sample_row& title : titles) {
        text.note("line ", title.line, ", ", quote(title.text), ", was skipped as a title");
    }
}

inline void note_index(text_reader& text, const table_shape& shape, const phrase& advice) {
    if (const std::size_t count = shape.count(column_role::index); count != 0) {
        text.note(count == 1 ? column_called(0, shape.columns[0].name) + " was"
                             : message("columns 1 to ", count, " were"),
                  " dropped as a row index", advice.empty() ? "" : "; ", advice);
    }
}

KITH_DETAIL_IF_USED
class shape_guesser {
public:
    /// Has the two needed roles, the index and the caller's choices. The reader gives the others.
    table_shape shape;
    table_reading best{};

    /// A heading's points do not depend on the columns, so only the best heading's are listed.
    KITH_DETAIL_COLD shape_guesser(text_reader& text, const table_sample& sample,
                                   const table_question& question, column_role second)
        : text_(&text), headings_(list_headings(sample, question)) {
        std::vector<table_reading> readings;
        readings.reserve(headings_.size());
        for (const table_profile& heading : headings_) {
            readings.push_back({&heading});
        }
        const table_reading heading = choose(readings, heading_tests);
        table_profile& t = headings_[static_cast<std::size_t>(heading.table - headings_.data())];
        note_titles(text, row_span(sample.rows).first(t.titles));
        if (t.has_header() && heading.points < sure_header && !question.options.header) {
            text.note("line ", t.top().line, ", ", quote(t.top().text),
                      ", was taken for a header; `header=false` reads it as data");
        }
        readings = column_lister<if_used>(text, t).list();
        best = choose(readings, column_tests);
        describe(second);
    }

    /// Gives the role to the column with the most preferred of these names, if that is free.
    void place_by_name(column_role role, key_list keys) {
        if (const std::size_t c = best.table->named(keys); is_unused(c) && !shape.find(role)) {
            shape.columns[c].role = role;
        }
    }

    [[nodiscard]] bool is_unused(std::size_t c) const {
        return c < shape.columns.size() && shape.columns[c].role == column_role::unused;
    }

    /// Names the columns that hold something but have no role, with `advice` if there are any.
    KITH_DETAIL_COLD void note_unused(const phrase& advice) const {
        constexpr std::size_t most_named = 4;
        const table_profile& t = *best.table;
        std::vector<std::size_t> unused;
        for (std::size_t c = 0; c < t.width() && unused.size() <= most_named; ++c) {
            unused.insert(unused.end(),
                          is_unused(c) && !column_profile(t.rows, c).is_empty() ? 1 : 0, c);
        }
        std::string list;
        for (std::size_t i = 0; i < unused.size(); ++i) {
            const std::string_view name = t.name(unused[i]);
            list += i == 0 ? "columns " : (i + 1 == unused.size() ? " and " : ", ");
            list += i == most_named ? "others"
                    : name.empty()  ? message(unused[i] + 1)
                                    : quote(name);
        }
        if (!unused.empty()) {
            text_->note(unused.size() == 1 ? t.called(unused[0]) + " was" : list + " were",
                        " not used", advice.empty() ? "" : "; ", advice);
        }
    }

private:
    KITH_DETAIL_COLD table_reading choose(std::span<table_reading> readings,
                                          std::span<const shape_test> tests) {
        std::size_t top = 0;
        for (std::size_t i = 0; i < readings.size(); ++i) {
            for (const shape_test& test : tests) {
                readings[i].points += test.is_passed_by(readings[i]) ? test.points : 0;
            }
            top = readings[i].points > readings[top].points ? i : top;
        }
        const table_reading& chosen = readings[top];
        std::size_t rival = top; // the best of the more usual ones in doubt, or else of all others
        for (std::size_t i = 0; i < readings.size(); ++i) {
            if (i == top && rival != top && !is_of_another_graph(chosen) &&
                chosen.points - readings[rival].points < settling_lead) {
                const table_profile& t = *chosen.table;
                text_->fail_at((t.rows.empty() ? t.top() : t.rows[0]).line,
                               doubt(readings[rival], chosen));
            }
            rival = !readings[i].reads_like(chosen) &&
                            (rival == top || readings[i].points > readings[rival].points)
                        ? i
                        : rival;
        }
        if (rival != top && chosen.points - readings[rival].points < settling_lead) {
            text_->note(doubt(chosen, readings[rival]));
        }
        for (const shape_test& test : tests) {
            for (const table_reading& r : {chosen, readings[0], readings[rival]}) {
                if (test.is_passed_by(r) && (test.points > 0) == test.is_passed_by(chosen)) {
                    add_reason(test.reason, r);
                    break;
                }
            }
        }
        return chosen;
    }

    /// Then no choice of a column would help, and the reader says what is wrong.
    static bool is_of_another_graph(const table_reading& r) {
        return r.table->question->is(for_attributes) && r.first != no_column && r.a().nodes == 0;
    }

    void add_reason(std::string_view reason, const table_reading& r) {
        std::string text = replace_all(reason, "@1", message("column ", r.first + 1));
        text = replace_all(text, "@2", message("column ", r.second + 1));
        shape.reasons.push_back(replace_all(text, "@3", message("column ", r.third + 1)));
    }

    /// Names two readings, and the options that choose each.
    [[nodiscard]] KITH_DETAIL_COLD phrase doubt(const table_reading& usual,
                                                const table_reading& other) const {
        const table_profile& t = *usual.table;
        const bool of_edges = t.question->is(for_edges);
        const auto ends = [](const table_reading& r) {
            return phrase(setting("source", r.first + 1), " ", setting("target", r.second + 1));
        };
        if (other.table != &t) {
            return phrase("line ", t.top().line, ", ", quote(t.top().text),
                          t.has_header() ? ", may be a header or a title; delete any title"
                          : of_edges ? ", reads as an edge; if it is a header, pass `header=true`"
                                     : ", reads as data; if it is a header, delete it");
        }
        if (other.is_groups()) {
            return phrase(
                "each row reads as a node and its communities; for a community a line, set ",
                text_->option("format"), " to 'groups'");
        }
        if (other.index > usual.index) {
            return phrase("column ", other.index, " may be a row index, or may hold nodes; pass ",
                          text_->option("index_columns", other.index), " to drop it, or ",
                          text_->option("index_columns", usual.index), " to keep it");
        }
        if (other.first == usual.first && other.second == usual.second) {
            return phrase(t.called(usual.third), " was read as weights",
                          t[usual.third].all(is_year) ? ", but may be years" : "",
                          "; `unweighted=true` ignores it");
        }
        return of_edges ? phrase("the ends of the edges may be columns ", other.first + 1, " and ",
                                 other.second + 1, ", or ", usual.first + 1, " and ",
                                 usual.second + 1, "; pass ", ends(other), ", or ", ends(usual))
                        : phrase("the nodes may be in column ", other.first + 1, " or ",
                                 usual.first + 1, "; head theirs 'node'");
    }

    void describe(column_role second) {
        const table_profile& t = *best.table;
        const table_question& question = *t.question;
        shape.delimiter = t.sample->delimiter;
        shape.titles = t.titles;
        shape.header = t.has_header();
        const std::size_t index = best.index;
        const column_role first = question.is(for_edges) ? column_role::source : column_role::node;
        for (std::size_t c = 0; c < t.width() && !best.is_groups(); ++c) {
            const column_role role = c == best.first    ? first
                                     : c == best.second ? second
                                                        : t.roles[c];
            shape.columns.push_back({t.names[c], c < index ? column_role::index : role});
        }
        if (question.options.index_columns || question.is(for_attributes) || question.of_points) {
            return;
        }
        note_index(*text_, shape, phrase(text_->option("index_columns", 0), " keeps every column"));
        if (t.has_header() && best.has(index) && heads_an_index(t.name(index)) &&
            (index == 0 || !t.name(index).empty() || t[index].all(is_integer)) &&
            !question.is(for_features)) {
            text_->note(t.called(index), " is a row index, and was read as nodes; ",
                        text_->option("index_columns", index + 1), " drops it");
        }
    }

    text_reader* text_;
    std::vector<table_profile> headings_;
};

} // namespace kith::detail
