// Signs of what a column holds that only the other columns show.
#pragma once

#include <kith/io/shape/heading_signs.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

namespace kith::detail {

/// Whether a program has marked the column as its row index, by a name, by quotes or by a copy.
KITH_DETAIL_COLD inline bool is_marked_as_index(const table_profile& t, std::size_t c) {
    const std::string_view name = t.name(c);
    const std::string_view next = t.name(c + 1);
    const bool by_r =
        (name == "X" && next != "Y") || (name.starts_with("X.") && next.starts_with('X'));
    const bool by_pandas = is_named(name, {"index"}) || (c != 0 && is_named(name, {"level1"})) ||
                           (is_named(name, {"level0"}) &&
                            (next == "index" || (next == "level_1" && c + 3 < t.width())));
    const auto quotes_first_only = [](const sample_row& row) { // as R does no other number
        const std::size_t second = row[0].size() + 3;
        return starts_quoted(row) && second < row.text.size() && is_digit(row.text[second]);
    };
    const bool quoted = c == 0 && (t[0].counts_rows || t[0].rises()) &&
                        std::ranges::all_of(t.rows, quotes_first_only);
    const bool copied = t.rows.size() >= 2 && t[c].never_repeats && t[c].cells == t[c + 1].cells &&
                        (t.question->is(for_edges) || c + 3 < t.width());
    return (t.has_header() && heads_an_index(name)) || by_pandas || (by_r && t[c].never_repeats) ||
           (c + 2 < t.width() && !t.rows.empty() && (quoted || copied) &&
            !t.question->is(for_records));
}

/// Paths, rings and trees are the usual graphs in which no node starts two edges.
KITH_DETAIL_COLD inline bool is_path_or_tree(const table_profile& t, std::size_t c) {
    std::size_t steps = 1;
    std::uint64_t least = t[c].largest;
    bool to_parents = true;
    for (const sample_row& row : t.rows) {
        const std::uint64_t from = parse_count(row[c]).value_or(0);
        const double to = parse_number(row[c + 1]).value_or(0);
        steps += to == static_cast<double>(from + 1) ? 1U : 0U;
        to_parents = to_parents && to < static_cast<double>(from);
        least = std::min(least, from);
    }
    return steps >= t.rows.size() || (to_parents && t[c].largest - least < t.rows.size());
}

enum class sign : std::uint8_t { none, slight, fair, strong };

/// The rows "0 4 7", "1 4 9", ... may be numbered edges or weighted ones. The difference shows in
/// which two columns look like the ends of edges.
KITH_DETAIL_COLD inline sign sign_of_edge_numbers(const table_profile& t, std::size_t c) {
    const column_profile& own = t[c];
    const column_profile& a = t[c + 1];
    const column_profile& b = t[c + 2];
    const bool apart = own.overlap(a) == 0;
    const bool times_follow =
        a.all(is_date_or_time) || (a.has_stamps && a.never_falls && !b.has_stamps);
    if ((own.counts_rows || own.rises()) && !own.has_stamps && c + 3 < t.width() && times_follow &&
        b.form == t[c + 3].form) {
        return sign::strong;
    }
    if (a.form == value_form::text && b.form == value_form::text && !b.any(is_numeric)) {
        return apart && (a.overlap(b) > 0 || own.counts_rows) ? sign::strong : sign::none;
    }
    const bool alike = a.form == value_form::whole && b.form == value_form::whole &&
                       a.any(is_integer) == b.any(is_integer);
    const bool many = t.rows.size() >= too_many_for_chance;
    if (!alike || a.distinct() == 1 || b.distinct() == 1) {
        return sign::none;
    }
    if (!own.could_number_rows) {
        return many && a.is_linked_to(b) ? sign::slight : sign::none;
    }
    if (a.is_linked_to(b) && (apart || (own.counts_rows && own.loops(a) != 0))) {
        return sign::strong;
    }
    if (own.has_stamps || (many ? is_path_or_tree(t, c) : t.sample->delimiter == blanks)) {
        return sign::none;
    }
    const auto is_node = [&](std::string_view v) { return own.holds(v) || a.holds(v); };
    const bool same_range =
        4 * std::min(a.largest, b.largest) > 3 * std::max(a.largest, b.largest) &&
        3 * own.largest > 4 * a.largest;
    return many && (a.overlap(b) >= 0.25 || own.counts_rows || own.rises()) ? sign::fair
           : b.distinct() > 2 && (same_range || std::ranges::all_of(b.values, is_node))
               ? sign::slight
               : sign::none;
}

/// What the values say for a column being a row index, with two needed columns after it. Nodes
/// seldom repeat, and communities do. Tags may be numbers, but then not all before words.
KITH_DETAIL_COLD inline sign sign_of_row_numbers(const table_profile& t, std::size_t c) {
    if (t.question->is(for_edges) && t[c].form == value_form::text && t[c + 1].could_number_rows &&
        c + 3 < t.width()) { // the outer level of an index may repeat, so it shows by the next
        return sign_of_row_numbers(t, c + 1);
    }
    if (c + 2 >= std::max(t.width(), usual_width(t.rows)) || t.rows.size() < 2 ||
        !t[c].never_repeats || is_named(t.name(c + 2), {"weight"})) {
        return sign::none;
    }
    sign found = t[c].counts_rows ? sign::strong : sign::fair;
    const column_profile& next = t[c + 1];
    const column_profile& last = t[t.width() - 1];
    if (t.question->is(for_edges)) {
        found = sign_of_edge_numbers(t, c);
    } else if (!t[c].could_number_rows) {
        return sign::none;
    } else if (t.question->is(for_records)) {
        found = next.is_mostly_nodes() && next.form == value_form::text && t[c].counts_rows &&
                        !t.has_header()
                    ? found
                    : sign::none;
    } else if (t.question->is(for_tags)) {
        const bool words_follow = !t[c + 2].any(is_numeric) && !t[c + 2].holds("");
        found = !next.is_mostly_nodes()                ? sign::none
                : t[c].nodes == 0                      ? sign::strong
                : words_follow && next.all(is_integer) ? found
                                                       : sign::none;
    } else if (t.rows.size() < 3 || !next.seldom_repeats() || last.distinct() >= next.distinct() ||
               last.any(is_fraction) || last.holds("") || !t[t.width()].is_empty() ||
               last.all([](auto v) { return v == "1"; })) {
        found = sign::none;
    }
    if (!t.has_header() || t.name(c).empty()) {
        return found;
    }
    const bool may_count = is_named(t.name(c), {"id", "idx", "row", "rowid", "edge", "edgeid"});
    const bool named = t.named_first != no_column || t.named_second != no_column;
    return (may_count ? found >= sign::fair : found == sign::strong && !named) ? sign::strong
                                                                               : sign::none;
}

inline name_match match_of(const table_reading& r) {
    const table_profile& t = *r.table;
    return t.has_header() && t.is_unnamed(r.index) ? name_match::none
                                                   : match_of(t.name(r.first), t.name(r.second));
}

inline bool name_two_kinds(const table_reading& r) {
    return name_two_kinds(r.table->name(r.first), r.table->name(r.second));
}

inline bool has_row_names(const table_profile& t) {
    return leaves_out_row_names(t, sign_of_row_numbers(t, 0) >= sign::fair);
}

/// For the first column that the reading keeps.
inline sign sign_of_next_index(const table_profile& t, const table_reading& r) {
    return !t.settled && r.index >= t.index && t.is_open(r.index) ? sign_of_row_numbers(t, r.index)
                                                                  : sign::none;
}

/// For the last column of the reading's index, unless that is marked as one.
inline sign sign_of_index(const table_reading& r) {
    return r.index > r.table->index ? sign_of_row_numbers(*r.table, r.index - 1) : sign::none;
}

inline bool is_unfit_as_end(const table_reading& r, std::size_t c) {
    return match_of(r) != name_match::ends &&
           (names_edge_property(r.table->name(c)) || (*r.table)[c].all(is_date_or_time));
}

/// How often a value comes again, if it always has the same partner: each pair names a column and
/// that of its partners. Empty if some value has two.
KITH_DETAIL_COLD inline std::optional<std::size_t>
fixed_by(const table_profile& t, std::initializer_list<std::pair<std::size_t, std::size_t>> pairs) {
    std::map<std::string_view, std::string_view> partner;
    std::size_t repeats = 0;
    for (const sample_row& row : t.rows) {
        for (const auto& [key, value] : pairs) {
            const auto [known, is_new] = partner.try_emplace(row[key], row[value]);
            if (known->second != row[value]) {
                return std::nullopt;
            }
            repeats += is_new ? 0 : 1;
        }
    }
    return repeats;
}

/// Whether the integers of column c are other names for the ends, alone or with the next column.
/// In a few rows weights may fit that by chance, but they are then small or round.
KITH_DETAIL_COLD inline bool numbers_the_ends(const table_reading& r, std::size_t c) {
    const table_profile& t = *r.table;
    if (!t[c].all(is_integer) || t[c].all([](auto v) { return v == "1"; })) {
        return false;
    }
    const bool like_ids = t[c].all([](auto v) { return v.size() > 3; }) &&
                          !t[c].all([](auto v) { return v.ends_with('0'); });
    const auto convinces = [&](std::optional<std::size_t> repeats) {
        return like_ids ? repeats >= 1U : repeats >= too_many_for_chance && t[c].distinct() > 2;
    };
    const auto alone = [&](std::size_t end) {
        return t[c].distinct() > 1 && fixed_by(t, {{c, end}}) && convinces(fixed_by(t, {{end, c}}));
    };
    const auto with_next = [&](std::size_t at) {
        return t[at + 1].all(is_integer) && fixed_by(t, {{at, r.first}, {at + 1, r.second}}) &&
               convinces(fixed_by(t, {{r.first, at}, {r.second, at + 1}}));
    };
    return alone(r.first) || alone(r.second) || with_next(c) ||
           (c > std::max(r.first, r.second) + 1 && with_next(c - 1));
}

/// Stamps, or a clock that starts at 0, which no weight would.
inline bool holds_times(const table_profile& t, std::size_t c) {
    const bool from_zero = t[c].never_falls && t[c].holds("0") && t[c].distinct() > 2 &&
                           (t[c].counts_time || t.rows.size() >= too_many_for_chance);
    return !t.question->by_place && (t[c].has_stamps || from_zero);
}

inline std::size_t after_ends(const table_reading& r) {
    std::size_t c = std::max(r.first, r.second) + 1;
    while (c < r.table->width() && !r.table->is_free(c)) {
        ++c;
    }
    return c;
}

/// Where no name says otherwise, the weights follow the ends and any numbers for them. Behind other
/// columns, they must come last. Between blanks, a word there is rather half a name, and an error.
KITH_DETAIL_COLD inline std::size_t place_of_weights(const table_reading& r) {
    const table_profile& t = *r.table;
    const std::size_t next = after_ends(r);
    const bool is_series = t.width() == next + 1 && t.name(next) == "0";
    const auto before = std::span(t.roles).first(next).subspan(r.index);
    const bool chosen = !t.is_free(r.first) || !t.is_free(r.second);
    const bool moved = std::ranges::count(before, column_role::unused) +
                           (t.is_free(r.first) ? 0 : 1) + (t.is_free(r.second) ? 0 : 1) !=
                       2;
    if (t.question->unweighted || std::ranges::count(t.roles, column_role::weight) != 0 ||
        t.named(weight_keys) != no_column || !(t.is_unnamed(r.index) || is_series) ||
        (chosen && moved)) {
        return no_column;
    }
    std::size_t c = next;
    while (!t.question->by_place && t.is_free(c) && c < next + 2 && numbers_the_ends(r, c)) {
        ++c;
    }
    const bool fits = moved || c != next
                          ? !t.is_free(c + 1) && t[c].all(is_numeric)
                          : t[c].any(is_numeric) || (t.sample->delimiter == blanks &&
                                                     !t.has_header() && !t[c].any(is_dictionary));
    return t.is_free(c) && fits && (!names_edge_property(t.name(c)) || names_time(t.name(c)))
               ? c
               : no_column;
}

inline std::size_t unused_weights(const table_profile& t, const table_reading& r) {
    const std::size_t c = r.third == no_column ? place_of_weights(r) : no_column;
    return c != no_column && !holds_times(t, c) ? c : no_column;
}

/// Whether the reading's two columns are traits of an earlier pair, such as its countries.
KITH_DETAIL_COLD inline bool describes_earlier_pair(const table_profile& t,
                                                    const table_reading& r) {
    const std::size_t least_repeats = match_of(r) == name_match::ends ? 1 : 0;
    for (std::size_t c = r.index; c + 1 < std::min({r.first, r.second, t.judged()}); ++c) {
        const bool richer = t[c].form == t[c + 1].form && t[c].overlap(t[c + 1]) > 0 &&
                            t[c + 1].distinct() >= 4 * r.b().distinct();
        if (!names_edge_property(t.name(c)) && !t[c].all(is_date_or_time) &&
            (!t[c].has_stamps || t[c + 1].has_stamps) &&
            (richer || fixed_by(t, {{c, r.first}, {c + 1, r.second}}) >= least_repeats)) {
            return true;
        }
    }
    return false;
}

KITH_DETAIL_COLD inline bool is_described_by_later_pair(const table_profile& t,
                                                        const table_reading& r) {
    for (std::size_t c = std::max(r.first, r.second) + 1; c + 1 < t.judged(); ++c) {
        if (const auto repeats = fixed_by(t, {{r.first, c}, {r.second, c + 1}});
            repeats >= (t[c].form == value_form::text && t[c].overlap(t[c + 1]) > 0 ? 0U : 1U)) {
            return true;
        }
    }
    return false;
}

/// A few values that repeat between two columns, and are not the names on either side.
KITH_DETAIL_COLD inline bool is_relation(const table_profile& t, std::size_t c) {
    const std::size_t few = t[c].distinct();
    if (c == 0 || few == t.rows.size()) {
        return false;
    }
    const column_profile& before = t[c - 1];
    const column_profile& after = t[c + 1];
    if (c + 1 == t.width()) {
        return few <= before.distinct();
    }
    if (before.form != after.form &&
        (t[c].form != value_form::text || after.form != value_form::text)) {
        return false;
    }
    if (t[c].form == value_form::text) {
        return 2 * few < after.distinct() + 2 && t[c].overlap(before) + t[c].overlap(after) == 0;
    }
    std::size_t runs = 1; // a list that is sorted by its targets has one for each
    for (std::size_t r = 1; r < t.rows.size(); ++r) {
        runs += t[c].cells[r] != t[c].cells[r - 1] ? 1U : 0U;
    }
    return 4 * few <= std::min(before.distinct(), after.distinct()) && !before.never_repeats &&
           runs != few;
}

/// The number of distinct pairs that two columns hold.
KITH_DETAIL_COLD inline std::size_t distinct_pairs(const table_profile& t, std::size_t a,
                                                   std::size_t b) {
    name_table pairs;
    for (const sample_row& row : t.rows) {
        pairs.intern(message(row[a], '\n', row[b]));
    }
    return pairs.size();
}

/// A late column "source" of a few names that are no nodes rather says where each row is from.
KITH_DETAIL_COLD inline bool cites_sources(const table_profile& t, std::size_t c,
                                           std::size_t target) {
    if (!is_named(t.name(c), {"source"}) || c < target || t[c].never_repeats ||
        t[c].form != value_form::text || t[c].overlap(t[target]) > 0) {
        return false;
    }
    for (std::size_t other = t.index; other < std::min(c, t.judged()); ++other) {
        if (other != target && t.is_free(other) && !names_edge_property(t.name(other)) &&
            !is_named(t.name(other), {"id", "label"}) && t[other].form == t[target].form) {
            return true;
        }
    }
    return false;
}

inline bool starts_with_time(const table_profile& t, const table_reading& r) {
    return t.width() > r.index + 2 && r.shared() < 0.1 && r.a().counts_time && !r.b().has_stamps;
}

inline bool starts_with_id(const table_profile& t, const table_reading& r) {
    return t.width() > r.index + 2 && r.shared() == 0 && r.a().never_repeats && t.rows.size() > 1 &&
           is_named(t.name(r.first), {"id", "edge", "key", "uid"});
}

/// A few whole numbers, under which the next column repeats, as the layers of a network are.
inline bool is_layer(const table_profile& t, const table_reading& r) {
    return t.width() > r.index + 2 && r.a().form == value_form::whole &&
           16 * r.a().distinct() <= t.rows.size() &&
           2 * distinct_pairs(t, r.first, r.second) <= t.rows.size();
}

inline bool ends_with_kind(const table_profile& t, const table_reading& r) {
    return t.width() > r.index + 2 && match_of(r) == name_match::none && !name_two_kinds(r) &&
           is_relation(t, r.second) && !starts_with_time(t, r) && !is_layer(t, r) &&
           sign_of_next_index(t, r) == sign::none;
}

/// Whether shared values may mislead, as one of the two may be something other than an end.
inline bool has_other_use(const table_profile& t, const table_reading& r) {
    return sign_of_index(r) == sign::slight || sign_of_index(r) == sign::fair ||
           sign_of_next_index(t, r) != sign::none || starts_with_time(t, r) || is_layer(t, r) ||
           ends_with_kind(t, r);
}

/// Whether each row is a node with its parent, if it has one, as in a table of employees.
KITH_DETAIL_COLD inline bool is_list_of_parents(const table_profile& t, const table_reading& r) {
    const auto is_known = [&](std::string_view v) { return v.empty() || r.a().holds(v); };
    return t.has_header() && r.a().never_repeats && r.shared() > 0 && r.a().loops(r.b()) == 0 &&
           ((names_parent(t.name(r.second)) && !names_edge_property(t.name(r.first)) &&
             t.named({{"child"}}) == no_column) ||
            (r.second > r.first + 1 && r.b().holds("") &&
             std::ranges::all_of(r.b().values, is_known)));
}

/// Whether another column holds over twice as many of the graph's nodes. Labels that are numbers
/// may be nodes' names by chance, but there are fewer of them.
KITH_DETAIL_COLD inline bool lacks_the_nodes(const table_profile& t, const table_reading& r) {
    if (t.question->is(for_tags) && r.a().is_mostly_nodes() && r.first >= t.index) {
        return false; // a user may have many rows
    }
    for (std::size_t c = t.question->is(for_records) ? 0 : t.index;
         c < (t.question->is(for_attributes) ? t.width() : t.judged()); ++c) {
        const bool by_chance =
            t[c].all(is_feature_value) && c > r.first &&
            ((t.question->is(for_attributes) || r.first < t.index
                  ? !t[c].seldom_repeats()
                  : t[c].distinct() < r.a().distinct() + (t.has_header() ? 0 : 1)));
        if (t[c].nodes > 2 * r.a().nodes && !by_chance) {
            return true;
        }
    }
    return false;
}

/// Whether a data frame is indexed by its nodes. In a cover a node has several rows, so some
/// repeats do not rule out a column that comes where nodes usually do, before the communities.
KITH_DETAIL_COLD inline bool is_indexed_by_node(const table_profile& t, const table_reading& r) {
    if (r.first >= t.index || !t.has_header() || t.question->is(for_attributes)) {
        return false;
    }
    const std::size_t c = t.index + (t.index == t.named_second ? 1 : 0);
    if (t.question->is(for_tags | for_features)) {
        return r.a().node_rows > t[c].node_rows ||
               (t.question->is(for_features) && t[c].all(is_feature_value) && r.a().nodes != 0);
    }
    const bool comes_first = t.named_second != no_column && c < t.named_second;
    return (r.a().nodes != 0 || t[c].nodes == 0) &&
           (!r.a().all(is_integer) || t[c].any(is_fraction) ||
            10 * t[c].distinct() < (comes_first ? 5 : 9) * t.rows.size());
}

/// The first other column that could tell groups of nodes apart, or no_column.
KITH_DETAIL_COLD inline std::size_t first_grouping(const table_profile& t, const table_reading& r) {
    for (std::size_t c = t.index; c < t.judged(); ++c) {
        if (!r.has(c) && t[c].distinct() > 1 && !t[c].never_repeats && !t[c].any(is_fraction)) {
            return c;
        }
    }
    return no_column;
}

/// A column that is all distinct, or constant, is no grouping, unless its name insists. Gephi's
/// "Label" does not.
KITH_DETAIL_COLD inline bool is_poor_label(const table_profile& t, const table_reading& r) {
    return t.has_header() && t.is_free(r.second) && t.rows.size() > 3 &&
           (r.second != t.named_second || is_named(t.name(r.second), {"label"})) &&
           (r.b().never_repeats || r.b().distinct() == 1) && first_grouping(t, r) != no_column;
}

/// Whether a node has a row for each of its features, which the next column names.
inline bool is_long_layout(const table_profile& t, const table_reading& r) {
    const bool repeats =
        !r.a().seldom_repeats() && !t[r.first + 1].any(is_fraction) && t.rows.size() > 3;
    return (repeats && 5 * distinct_pairs(t, r.first, r.first + 1) >= 4 * t.rows.size()) ||
           (is_named(t.name(r.first + 1), {"feature", "variable", "attribute"}) &&
            !t[r.first + 1].any(is_numeric));
}

inline bool has_long_rows(const table_profile& t) {
    const auto is_long = [](const sample_row& row) { return row.fields.size() > 4; };
    return t.rows.size() > 1 && 2 * count_rows(*t.sample, is_long) > t.rows.size();
}

/// Whether the rows are like MCL's, in which every cell is another node.
KITH_DETAIL_COLD inline bool lists_distinct_nodes(const table_profile& t, bool of_the_graph) {
    name_table seen;
    std::size_t cells = 0;
    for (const sample_row& row : t.rows) {
        for (const std::string& cell : row.fields) {
            if (seen.intern(cell) != cells++ || is_fraction(cell) ||
                (of_the_graph && !t.question->is_node(cell))) {
                return false;
            }
        }
    }
    return cells > 2 * t.rows.size() && t.rows.size() > 1;
}

} // namespace kith::detail
