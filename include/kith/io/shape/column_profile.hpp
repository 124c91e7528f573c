// What the first rows of a table show about one column, whatever it is called.
#pragma once

#include <kith/graph/node_names.hpp>
#include <kith/io/text/cell_kinds.hpp>
#include <kith/io/text/table_sample.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <optional>
#include <string_view>
#include <vector>

namespace kith::detail {

/// In fewer rows, a column may rise, or differ from its first row, by chance.
inline constexpr std::size_t too_many_for_chance = 7;

enum class value_form : std::uint8_t {
    whole,
    text,
    other, ///< fractions, dates, attributes in braces, or a column with gaps
};

/// It refers to the rows, which must outlive it.
struct column_profile {
    std::vector<std::string_view> cells;  // one for each row
    std::vector<std::string_view> values; // distinct, and in order
    value_form form = value_form::other;
    bool never_repeats = false;
    bool could_number_rows = false; // those of a data frame, perhaps filtered or shuffled
    bool counts_rows = false;       // 0, 1, 2, ... or 1, 2, 3, ..., in any order
    bool never_falls = true;        // of whole numbers from 0 up
    bool has_stamps = false;
    bool counts_time = false; // it never falls, and has stamps or steps, as in 20, 40, 40, 80
    std::uint64_t largest = 0;
    std::size_t nodes = 0;     // how many of the values are nodes of the graph
    std::size_t node_rows = 0; // and how many of the cells

    KITH_DETAIL_COLD column_profile(row_span rows, std::size_t c,
                                    const name_table* graph = nullptr) {
        std::uint64_t step = 0;
        for (const sample_row& row : rows) {
            const std::optional<std::uint64_t> count = parse_count(row[c]);
            never_falls = never_falls && count >= largest;
            step = cells.empty() || !never_falls ? 0 : std::gcd(step, *count - largest);
            largest = std::max(largest, count.value_or(0));
            cells.push_back(row[c]);
            const std::size_t is_node = graph != nullptr && graph->find(row[c]) != none ? 1 : 0;
            node_rows += is_node;
            if (const auto at = std::ranges::lower_bound(values, row[c]);
                at == values.end() || *at != row[c]) {
                values.insert(at, row[c]);
                nodes += is_node;
            }
        }
        if (!holds("") && !all(is_date_or_time) && !all(is_dictionary)) {
            form = all(is_whole) ? value_form::whole : all(is_numeric) ? form : value_form::text;
        }
        never_repeats = distinct() == cells.size() && !holds("");
        could_number_rows = never_repeats && all(is_integer);
        counts_rows = could_number_rows && largest < cells.size() + (holds("0") ? 0 : 1) &&
                      (values.empty() || is_digit(values[0][0]));
        has_stamps = all(is_time_stamp) && !all([](auto v) { return contains(v, "000000"); });
        counts_time = never_falls && (has_stamps || (step != 0 && step % 5 == 0));
    }

    [[nodiscard]] KITH_DETAIL_COLD bool all(bool (*test)(std::string_view)) const {
        return std::ranges::all_of(values, test);
    }

    [[nodiscard]] KITH_DETAIL_COLD bool any(bool (*test)(std::string_view)) const {
        return std::ranges::any_of(values, test);
    }

    [[nodiscard]] KITH_DETAIL_COLD bool holds(std::string_view value) const {
        return std::ranges::binary_search(values, value);
    }

    [[nodiscard]] std::size_t distinct() const { return values.size(); }
    [[nodiscard]] bool is_empty() const { return distinct() == (holds("") ? 1U : 0U); }
    [[nodiscard]] bool rises() const { return never_repeats && never_falls; }
    [[nodiscard]] bool is_mostly_nodes() const { return 2 * node_rows > cells.size(); }
    [[nodiscard]] bool seldom_repeats() const { return 5 * distinct() >= 4 * cells.size(); }

    /// The share of the two columns' values that are in both.
    [[nodiscard]] KITH_DETAIL_COLD double overlap(const column_profile& other) const {
        const auto both = static_cast<double>(
            std::ranges::count_if(values, [&](std::string_view v) { return other.holds(v); }));
        return both == 0 ? 0 : both / (static_cast<double>(distinct() + other.distinct()) - both);
    }

    /// The number of rows in which both columns have the same value.
    [[nodiscard]] KITH_DETAIL_COLD std::size_t loops(const column_profile& other) const {
        std::size_t count = 0;
        for (std::size_t r = 0; r < cells.size(); ++r) {
            count += cells[r] == other.cells[r] ? 1U : 0U;
        }
        return count;
    }

    /// As the ends of edges do. Weights may share values with nodes too, but then fewer, and some
    /// within a row.
    [[nodiscard]] bool is_linked_to(const column_profile& other) const {
        return overlap(other) >= 0.25 && loops(other) == 0;
    }
};

} // namespace kith::detail
