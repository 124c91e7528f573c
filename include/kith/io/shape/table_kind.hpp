// What edge lists, tables of communities and tables of tags each tell the guessing of a shape.
#pragma once

#include <kith/io/shape/evidence.hpp>

#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace kith::detail {

struct column_rule {
    column_role role;
    key_list keys;             // its usual names, the earlier preferred
    std::string_view asked{};  // the caller's choice, by name or by number from 1
    std::string_view option{}; // which makes that choice
};

enum class index_verdict : std::uint8_t { data, unsure, index };

struct table_kind {
    /// The two columns that every row needs, in their usual order.
    std::array<column_rule, 2> needed;
    std::vector<column_rule> optional{};
    /// Whether rows may have any width, so that a width tells nothing.
    bool ragged = false;
    /// Whether the first row is a header by a sign that only this kind of table has.
    std::function<bool(row_span)> starts_with_header;
    /// Whether a column with two more after it only labels the rows, going by the values alone.
    std::function<index_verdict(row_span, std::size_t column)> judge_index;
    /// Whether a data frame is indexed by its nodes, so that `other` does not hold them.
    std::function<bool(const table_shape&, row_span, std::size_t index, std::size_t other)>
        indexed_by_node{};
    /// Whether a column of this name holds a number for each row, and so no nodes.
    std::function<bool(std::string_view)> is_value{};
    /// Whether the last comment above the rows may name the columns.
    bool commented_names = false;

    [[nodiscard]] bool is_usual_header(const sample_row& row) const {
        return names_any(row, needed[0].keys) && names_any(row, needed[1].keys);
    }

    /// All the rules, the needed ones first.
    [[nodiscard]] std::vector<column_rule> rules() const {
        std::vector<column_rule> all(needed.begin(), needed.end());
        all.insert(all.end(), optional.begin(), optional.end());
        return all;
    }
};

} // namespace kith::detail
