// Which of an edge list's columns is what, and the notes that say so.
#pragma once

#include <kith/io/edges/declarations.hpp>
#include <kith/io/edges/layer_marks.hpp>
#include <kith/io/network.hpp>
#include <kith/io/shape/guess_shape.hpp>

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>

namespace kith::detail {

/// Ends every message about a table that may link two kinds of node.
inline constexpr const char* two_mode_advice = "pass `bipartite=true`";

KITH_DETAIL_COLD inline table_question edge_question(text_reader& text, const table_sample& sample,
                                                     const read_options& options) {
    using enum column_role;
    const declarations declared(sample.comments);
    table_question question{
        .use = for_edges,
        .options = options.table,
        .asked = {{source, options.source, "source"}, {target, options.target, "target"}},
        .block = text.peek(),
        .is_last_block = text.holds_the_rest(),
        .unweighted = options.unweighted || declared.unweighted,
        .by_place = declared.konect};
    if (declared.konect || declared.rows) {
        question.options.index_columns = options.table.index_columns.value_or(0);
    }
    // Beside dictionaries, the weight and the layers are their keys.
    const bool of_keys = !sample.rows.empty() && is_dictionary(sample.rows.back().fields.back());
    if (!of_keys || parse_count(options.layer_column())) {
        question.asked.push_back({layer, options.layer_column(), layer_option(options)});
        question.asked.push_back({until, options.slice_end, "slice_end"});
    }
    if (!of_keys && !options.unweighted) {
        question.asked.push_back({weight, options.weight, "weight"});
    }
    return question;
}

/// Why the column after the ends is not the weight, and how to use a column of numbers as that.
KITH_DETAIL_COLD inline phrase weight_advice(const shape_guesser<if_used>& guess) {
    const table_profile& t = *guess.best.table;
    const table_shape& shape = guess.shape;
    const std::size_t next = after_ends(guess.best);
    phrase advice;
    if (guess.is_unused(next) && t.is_unnamed(guess.best.index)) {
        advice = holds_times(t, next)
                     ? phrase("column ", next + 1, " looks like time stamps, which ",
                              setting("slices", next + 1), " reads; ")
                 : !t[next].any(is_numeric) ? phrase("column ", next + 1, " holds no numbers; ")
                 : numbers_the_ends(guess.best, next)
                     ? phrase("column ", next + 1, " has one value for each node, as an id does; ")
                     : "";
    }
    const char* before = "";
    const bool may_weigh = !shape.header || !shape.find(column_role::weight);
    for (std::size_t c = 0, offered = 0;
         may_weigh && c < std::min<std::size_t>(t.width(), 100) && offered < 3; ++c) {
        if (guess.is_unused(c) && !is_named(t.name(c), {"id"}) && t[c].any(is_numeric)) {
            if (offered++ == 0 &&
                t[c].any([](auto v) { return v.starts_with('-') && is_numeric(v); })) {
                return phrase(
                    advice, "column ", c + 1,
                    " has negative values, but every row was read as a link; `signed=true` with ",
                    setting("weight", c + 1), " reads them; ");
            }
            advice = phrase(advice, std::exchange(before, " or "), setting("weight", c + 1));
        }
    }
    return *before == 0 ? advice
                        : phrase(advice, " reads ",
                                 shape.count(column_role::unused) == 1 ? "it" : "that column",
                                 " as weights; ");
}

KITH_DETAIL_COLD inline void note_edge_columns(text_reader& text,
                                               const shape_guesser<if_used>& guess,
                                               const read_options& options) {
    const table_reading& r = guess.best;
    const table_profile& t = *r.table;
    if (t.name(0) == "node" && t.name(1) == "community") {
        text.note("this looks like a table of communities, but was read as a graph");
    }
    const bool may_share = r.a().overlap(r.b()) > 0 ||
                           (!t.sample->complete && r.a().all(is_integer) && r.b().all(is_integer));
    if (may_share && !options.bipartite && name_two_kinds(t.name(r.first), t.name(r.second))) {
        text.note(quote(t.name(r.first)), " and ", quote(t.name(r.second)),
                  " look like two kinds of node, but an id that is in both columns was read as one "
                  "node; if this is a two-mode network, ",
                  two_mode_advice);
    }
    const bool weight_settled = options.unweighted || !options.weight.empty();
    if (t.question->by_place || (weight_settled && r.usual)) {
        return;
    }
    const auto called = [&](std::size_t c) {
        return t.name(c).empty() ? message(c + 1) : quote(t.name(c));
    };
    const std::optional<std::size_t> weights = guess.shape.find(column_role::weight);
    guess.note_unused(
        phrase(weight_settled ? "" : weight_advice(guess),
               r.first == r.second ? "edges were read from column "
                                   : "edges were read from columns " + called(r.first) + " and ",
               called(r.second), weights ? ", and weights from " + called(*weights) : "",
               r.first == t.named_first && r.second == t.named_second
                   ? ""
                   : "; `source` and `target` choose others"));
}

KITH_DETAIL_COLD inline table_shape guess_edge_shape(text_reader& text, const table_sample& sample,
                                                     const read_options& options) {
    using enum column_role;
    const table_question question = edge_question(text, sample, options);
    shape_guesser<if_used> guess(text, sample, question, target);
    const table_reading& r = guess.best;
    const table_profile& t = *r.table;
    table_shape& shape = guess.shape;
    for (const std::size_t c : {r.first, r.second}) {
        if (t.is_free(c) && is_named(t.name(c), {"weight"})) {
            text.fail(
                "column ", c + 1,
                " is headed as weights; name the two columns of nodes with `source` and `target`");
        }
    }
    // Gephi writes a column of weights even if it is empty, and a "type" may be any type.
    if (!options.unweighted &&
        !(sample.complete && !sample.later_comments && t[t.named(weight_keys)].is_empty())) {
        guess.place_by_name(weight, weight_keys);
    }
    if (t.rows.empty() ||
        t[t.named(direction_keys)].any([](auto v) { return v.empty() || means_arc(v); })) {
        guess.place_by_name(direction, direction_keys);
    }
    if (const std::size_t next = after_ends(r); guess.is_unused(next) && !t.rows.empty() &&
                                                is_dictionary(t.rows[0][next]) &&
                                                !shape.find(weight)) {
        shape.columns[next].role = attributes;
    } else if (r.third != no_column) {
        shape.columns[r.third].role = weight;
    }
    if (r.first == r.second) {
        shape.columns[r.first].role = edge;
    } else if (is_list_of_parents(t, r)) {
        shape.lone_nodes = r.first;
    } else if (t.name(r.first) == "_start" && t.name(0) == "_id") {
        shape.lone_nodes = 0;
    }
    note_edge_columns(text, guess, options);
    return std::move(shape);
}

} // namespace kith::detail
