// The one table of tests by which the readings of every table are scored. A reading's points are
// the sum of those for its heading and for its columns.
//
// Points count only as differences. A lead of `settling_lead` settles a choice, so a test of 4 or
// more can decide one alone, and a smaller one can only raise a doubt.
#pragma once

#include <kith/io/shape/column_signs.hpp>

#include <array>
#include <cstddef>
#include <string_view>

namespace kith::detail {

inline constexpr int settling_lead = 4;
/// A header with this many points needs no note. A test of fewer is only a guess at one.
inline constexpr int sure_header = 40;

// Beside its uses, a test may be only for some readings.
inline constexpr unsigned if_header = 64;
inline constexpr unsigned if_guess = 128; // a header above some rows, where guessing is allowed
inline constexpr unsigned if_usual = 256; // and the values have a say
inline constexpr unsigned if_moved = 512;
inline constexpr unsigned if_columns = 1024; // and not a community a line

/// What a reading gains or loses if `holds`. In the reason, @1, @2 and @3 are its columns.
struct shape_test {
    unsigned scope;
    int points;
    std::string_view reason;
    bool (*holds)(const table_profile&, const table_reading&);

    [[nodiscard]] bool is_passed_by(const table_reading& r) const {
        const table_profile& t = *r.table;
        const bool guesses = t.has_header() && t.question->options.guess_header && !t.rows.empty();
        const unsigned state = for_all | (t.has_header() ? if_header : 0) |
                               (guesses ? if_guess : 0) |
                               (!r.usual    ? if_moved
                                : t.settled ? 0
                                            : if_usual) |
                               (r.is_groups() ? 0 : if_columns);
        return t.question->is(scope) && (scope & state) == scope && holds(t, r);
    }
};

// clang-format off
inline constexpr auto heading_tests = std::to_array<shape_test>({
    {for_all | if_header, -8, "nothing marks the first row as a header",
     [](auto&, auto&) { return true; }},
    {for_all, -50, "the first row looks like a title",
     [](auto& t, auto&) { return !t.is_shifted() && is_title(*t.sample, *t.question, t.titles); }},
    {for_all | if_header, 100, "the header has usual names, or one that was asked for",
     [](auto& t, auto&) { return t.question->is_usual_header(t.top()) || names_asked_column(t); }},
    {for_all | if_header, 48, "the header's first cell is empty, as above a row index",
     [](auto& t, auto&) { return !t.rows.empty() && has_empty_corner(t); }},
    {for_all, 48, "the header is one field short, as R writes it above row names",
     [](auto& t, auto&) { return t.is_shifted() && has_row_names(t); }},
    {for_all, -90, "the first column holds no row names",
     [](auto& t, auto&) { return t.is_shifted() && !has_row_names(t); }},
    {for_nodes | if_guess, 48, "the header has a usual word above the nodes",
     [](auto& t, auto&) { return has_word_above_nodes(t); }},
    {for_attributes | if_header, 48, "the first row names no node",
     [](auto& t, auto&) { return !starts_with_node(t) && !is_numeric(t.name(fullest_column(t))); }},
    {for_features | if_header, -100, "the first row names a node",
     [](auto& t, auto&) { return starts_with_node(t) && !is_numeric(t.name(fullest_column(t))); }},
    {for_features | if_guess, 48, "the header has a word above numbers",
     [](auto& t, auto&) { return has_word_above_features(t); }},
    {for_edges | for_labels | if_guess, 12, "the header has words above numbers",
     [](auto& t, auto&) { return has_words_above_numbers(t); }},
    {for_all | if_guess, 12, "the header only counts the columns",
     [](auto& t, auto&) { return counts_the_columns(t); }},
    {for_edges | if_guess, 12, "the header has words for ends, which are no nodes",
     [](auto& t, auto&) { return has_words_for_edges(t); }},
    {for_labels | for_tags | if_guess, 12, "the header has a usual word that never comes again",
     [](auto& t, auto&) { return has_word_for_values(t); }},
    {for_tags | for_communities | if_guess, 12, "only the first row names no node",
     [](auto& t, auto&) { return heads_a_category(t); }},
    {for_labels | if_guess, 6, "the first row, 0,1, would give node 0 a second community",
     [](auto& t, auto&) { return heads_node_zero(t); }},
    {for_labels | if_guess, 6, "many other nodes have only one",
     [](auto& t, auto&) { return heads_node_zero(t) && t.rows.size() > 3; }},
    {for_edges | if_guess, 6, "the first row is unlike the edges below it",
     [](auto& t, auto&) { return t.rows.size() > 1 && is_unlike_the_edges(t); }},
});

inline constexpr auto column_tests = std::to_array<shape_test>({
    {for_all, 6, "the columns are in their usual places", [](auto&, auto& r) { return r.usual; }},
    {for_all, -2, "the column before @1 may as well hold data",
     [](auto&, auto& r) { return sign_of_index(r) == sign::slight; }},
    {for_all, 1, "the column before @1 never repeats, and is ordered like a row index",
     [](auto&, auto& r) { return sign_of_index(r) == sign::fair; }},
    {for_all, -30, "a first column never repeats, and only those after it fit together",
     [](auto& t, auto& r) { return sign_of_next_index(t, r) == sign::strong; }},

    // The names of ends.
    {for_edges, 60, "@1 and @2 have usual names for ends",
     [](auto& t, auto& r) { return r.first == t.named_first && r.second == t.named_second; }},
    {for_edges, 16, "the names of @1 and @2 form a pair",
     [](auto&, auto& r) { return match_of(r) == name_match::ends; }},
    {for_edges, 5, "the names of @1 and @2 differ only by a mark",
     [](auto&, auto& r) { return match_of(r) == name_match::twins; }},
    {for_edges | if_moved, 8, "@1 and @2 are named as people and things",
     [](auto& t, auto& r) { return names_people(t.name(r.first)) && name_two_kinds(r); }},
    {for_edges, -16, "@1 holds times, kinds or ids of edges",
     [](auto&, auto& r) { return is_unfit_as_end(r, r.first); }},
    {for_edges, -16, "@2 holds times, kinds or ids of edges",
     [](auto&, auto& r) { return is_unfit_as_end(r, r.second); }},
    {for_edges, -13, "@1 may say where each row is from",
     [](auto& t, auto& r) { return cites_sources(t, r.first, r.second); }},

    // The values of the usual ends, which lose their place if they may be something else.
    {for_edges | if_usual, 8, "@1 and @2 share values, or are named as two kinds of node",
     [](auto& t, auto& r) { return (r.shared() > 0 || name_two_kinds(r)) && !has_other_use(t, r); }},
    {for_edges, -12, "@1 looks like time stamps",
     [](auto& t, auto& r) { return starts_with_time(t, r) && r.a().has_stamps; }},
    {for_edges | if_usual, -5, "@1 may count time, or number a few layers",
     [](auto& t, auto& r) { return starts_with_time(t, r) ? !r.a().has_stamps : is_layer(t, r); }},
    {for_edges | if_usual, -8, "@1 is an id of each row", starts_with_id},
    {for_edges | if_usual, -5, "@2 has few values, as the kinds of edge might", ends_with_kind},
    {for_edges | if_usual, -3, "those are words",
     [](auto& t, auto& r) { return ends_with_kind(t, r) && r.b().form == value_form::text; }},

    // The values of other pairs.
    {for_edges | if_moved, 1, "@1 and @2 both hold many names",
     [](auto& t, auto& r) { return r.has_texts() && !is_relation(t, r.second); }},
    {for_edges | if_moved, 9, "@1 and @2 share names",
     [](auto&, auto& r) { return r.has_texts() && r.shared() > 0; }},
    {for_edges | if_moved, -4, "@1 and @2 may be traits of the ends",
     [](auto&, auto& r) { return r.has_texts() && r.shared() > 0 && r.first >= r.index + 2; }},
    {for_edges | if_moved, 1, "but the first column never repeats", [](auto& t, auto& r) {
         return r.has_texts() && r.shared() > 0 && r.first >= r.index + 2 && t[r.index].rises(); }},
    {for_edges | if_moved, 2, "@1 and @2 share many numbers, but none within a row",
     [](auto&, auto& r) { return !r.has_texts() && r.a().is_linked_to(r.b()); }},
    {for_edges | if_moved, -4, "nothing links the numbers of @1 and @2", [](auto&, auto& r) {
         return !r.has_texts() && !r.a().is_linked_to(r.b()) && match_of(r) == name_match::none; }},
    {for_edges | if_moved, -16, "@1 and @2 describe two earlier columns", describes_earlier_pair},
    {for_edges | if_moved, 5, "two later columns describe @1 and @2", is_described_by_later_pair},
    {for_edges, 50, "@2 refers to the rows by their @1", is_list_of_parents},
    {for_edges, 40, "@1 names both ends, as Cytoscape writes them",
     [](auto&, auto& r) { return r.first == r.second; }},

    // Numbers after the ends that no name explains. One of the first two fails the wrong choice.
    {for_edges, -8, "@3 looks like time stamps",
     [](auto& t, auto& r) { return r.third != no_column && holds_times(t, r.third); }},
    {for_edges, -4, "the numbers after the ends would go unused",
     [](auto& t, auto& r) { return unused_weights(t, r) != no_column; }},
    {for_edges, 2, "the numbers after the ends may be years, or anything", [](auto& t, auto& r) {
         const std::size_t c = unused_weights(t, r);
         return c != no_column && (t.has_header() || names_time(t.name(c)) || t[c].all(is_year)); }},

    // Tables with a node in each row.
    {for_nodes | if_columns, 16, "@1 has a usual name for nodes",
     [](auto& t, auto& r) { return r.first == t.named_first; }},
    {for_labels | for_tags | if_columns, 16, "@2 has a usual name",
     [](auto& t, auto& r) { return r.second == t.named_second; }},
    {for_nodes | if_columns, -40, "another column has far more nodes than @1", lacks_the_nodes},
    {for_nodes | if_columns, 12, "the row index holds the nodes", is_indexed_by_node},
    {for_attributes, -4, "@1 is a row index", [](auto& t, auto& r) { return r.first < t.index; }},
    {for_records, -12, "@1 repeats too often to give each node one row",
     [](auto&, auto& r) { return r.second == no_column && !r.a().seldom_repeats(); }},
    {for_features, 8, "each row has a node, the name of a feature, and its value",
     [](auto&, auto& r) { return r.third != no_column; }},
    {for_communities | if_columns, -28, "@2 is constant or never repeats", is_poor_label},
    {for_communities, 4, "the rows are long, or no cell repeats",
     [](auto&, auto& r) { return r.is_groups(); }},
    {for_communities, 24, "every cell is another node of the graph",
     [](auto& t, auto& r) { return r.is_groups() && lists_distinct_nodes(t, true); }},
});
// clang-format on

} // namespace kith::detail
