// Without a header, the rows "0 4 7", "1 4 9", ... may be numbered edges or weighted ones. The
// difference shows in which two columns look like the ends of edges.
#pragma once

#include <kith/io/shape/table_kind.hpp>

#include <algorithm>
#include <cstddef>
#include <iterator>
#include <string_view>

namespace kith::detail {

/// Whether both columns hold integers, or both whole numbers such as 7.0, or both text.
inline bool are_spelled_alike(const column_sample& a, const column_sample& b) {
    const auto both = [&](const auto& test) { return a.all(test) && b.all(test); };
    return !a.holds("") && !b.holds("") &&
           (both(is_integer) ||
            both([](std::string_view v) { return is_whole(v) && !is_integer(v); }) ||
            (!a.all(is_numeric) && !b.any(is_numeric) &&
             !b.any([](std::string_view v) { return v.starts_with('{'); })));
}

/// Paths, rings and trees are the usual graphs in which no node starts two edges.
inline bool is_path_or_tree(row_span rows, std::size_t from) {
    const auto number = [](std::string_view field) { return parse_number(field).value_or(0); };
    const auto steps_on = [&](const sample_row& row) {
        return number(row[from + 1]) == number(row[from]) + 1;
    };
    const auto to_parent = [&](const sample_row& row) {
        return number(row[from + 1]) < number(row[from]);
    };
    const auto start = [&](const sample_row& row) { return number(row[from]); };
    const auto [least, most] = std::ranges::minmax_element(rows, {}, start);
    const bool unbroken = start(*most) - start(*least) < static_cast<double>(rows.size());
    return std::ranges::count_if(rows, steps_on) + 1 >= std::ssize(rows) ||
           (unbroken && std::ranges::all_of(rows, to_parent));
}

inline index_verdict judge_single_index(row_span rows, std::size_t c) {
    const column_sample first(rows, c);
    const column_sample second(rows, c + 1);
    const column_sample third(rows, c + 2);
    const auto is_loop = [&](const sample_row& row) { return row[c] == row[c + 1]; };
    if (rows.size() < 2) {
        return index_verdict::data;
    }
    if (first.never_repeats() && std::ranges::all_of(rows, is_loop)) { // an index saved twice
        return index_verdict::index;
    }
    if (!first.never_repeats() || !are_spelled_alike(second, third)) {
        return index_verdict::data;
    }
    const double shared = second.overlap(third);
    const bool apart = first.overlap(second) == 0;
    if (!second.all(is_numeric)) {
        return apart && (shared > 0 || first.counts_rows()) ? index_verdict::index
                                                            : index_verdict::data;
    }
    if (!first.all(is_integer) || second.distinct() == 1 || third.distinct() == 1) {
        return index_verdict::data;
    }
    const bool joined = shared >= 0.25;
    const auto is_loop_without = [&](const sample_row& row) { return row[c + 1] == row[c + 2]; };
    const bool loops_without = std::ranges::any_of(rows, is_loop_without);
    if (joined && !loops_without &&
        (apart || (first.counts_rows() && std::ranges::any_of(rows, is_loop)))) {
        return index_verdict::index;
    }

    const bool like_an_index = joined || first.counts_rows() || first.rises();
    return rows.size() >= too_many_for_chance && like_an_index && !is_path_or_tree(rows, c)
               ? index_verdict::unsure
               : index_verdict::data;
}

/// The outer level of an index may repeat, so it shows by the level after it.
inline index_verdict judge_edge_index(row_span rows, std::size_t c) {
    const index_verdict alone = judge_single_index(rows, c);
    const bool has_inner_level = rows[0].fields.size() > c + 3 &&
                                 column_sample(rows, c + 1).could_number_rows() &&
                                 !column_sample(rows, c).all(is_numeric);
    return alone == index_verdict::data && has_inner_level ? judge_single_index(rows, c + 1)
                                                           : alone;
}

} // namespace kith::detail
