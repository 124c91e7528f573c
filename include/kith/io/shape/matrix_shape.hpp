// Tells an adjacency matrix, and a table of two kinds of node, from an edge list.
#pragma once

#include <kith/io/shape/edge_shape.hpp>

#include <algorithm>
#include <cstddef>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace kith::detail {

/// How tables show that the diagonal does not apply.
inline bool is_left_out(std::string_view cell) {
    return is_gap(cell) || cell == "-";
}

inline bool is_entry(std::string_view cell) {
    return is_numeric(cell) || is_left_out(cell) || parse_truth(cell);
}

/// What R leaves of a name when it heads a column with it: "Ann Lee" is Ann.Lee, and 7 is X7.
inline std::string as_column_name(std::string_view name) {
    std::string letters = lower_case(name);
    std::erase_if(letters,
                  [](char c) { return !is_digit(c) && (c < 'a' || c > 'z') && (c & 0x80) == 0; });
    return letters.substr(std::min(letters.size(), letters.find_first_not_of('x')));
}

/// A table seen as a block of entries, perhaps with names above it and before it.
class matrix_frame {
public:
    matrix_frame(const table_sample& sample, std::optional<bool> header)
        : complete_(sample.complete) {
        shape_.delimiter = sample.delimiter;
        row_span rows = sample.rows;
        for (; rows.size() > 2 && rows[0].fields.size() == 1 && rows[1].fields.size() > 1;
             rows = rows.subspan(1)) {
            ++shape_.titles;
        }
        if (!rows.empty()) {
            lay_out(rows, header);
        }
        rows_ = sample.body(shape_);
    }

    [[nodiscard]] const table_shape& shape() const { return shape_; }

    /// A few rows of three or four numbers may as well be weighted edges, so a small matrix must
    /// also have names on both sides, or be symmetric with an empty diagonal.
    [[nodiscard]] bool is_adjacency() const {
        if (size() < 2 || rows_.empty() || names_edge_ends_) {
            return false;
        }
        if (has_names_on_both_sides()) {
            return is_plainly_framed() ||
                   (rows_.size() <= size() && all_entries(is_entry) && !is_small_edge_list() &&
                    (heads_a_column(row_name(0)) || pairs_by_position() ||
                     (rows_.size() > 2 && heads_a_column(row_name(1)) &&
                      heads_a_column(row_name(2)))));
        }
        const auto fits = [&](const sample_row& row) {
            const bool lacks_diagonal =
                &row == &rows_.back() && row.fields.size() + 1 == shape_.columns.size();
            return row.fields.size() == shape_.columns.size() || lacks_diagonal;
        };
        if (rows_.size() > size() || !std::ranges::all_of(rows_, fits) || !all_entries(is_entry)) {
            return false;
        }
        return size() > 4 ? is_square() || size() > 16
                          : size() > 2 && is_square() && is_symmetric() && has_empty_diagonal();
    }

    /// For a table that is no adjacency matrix: whether its rows are one kind of node and its
    /// columns another.
    [[nodiscard]] bool is_two_mode() const {
        const auto says_edges = [](const table_shape::column& c) {
            return has_key(c.name, weight_keys) || has_key(c.name, source_keys) ||
                   has_key(c.name, target_keys);
        };
        if (!has_names_on_both_sides() || size() < 2 || rows_.size() < 2 ||
            !column_profile(rows_, first_ - 1).never_repeats || !all_entries(is_entry) ||
            ((size() <= 3 || !is_binary()) && std::ranges::any_of(shape_.columns, says_edges)) ||
            starts_with_ends()) {
            return false;
        }
        const std::string& corner = shape_.columns[first_ - 1].name;
        if (!column_profile(rows_, first_ - 1).all(is_numeric)) {
            return heads_an_index(corner) || !name_two_kinds(corner, column_name(0));
        }
        // Numbered rows may as well be a data frame of edges, unless the entries cannot be nodes.
        const bool numbers_above =
            std::ranges::all_of(column_names(), is_integer) && !are_placeholders(column_names());
        const bool sparse = size() > 2 && column_profile(rows_, first_ + 2).any(is_zero) &&
                            4 * count_entries(is_zero) >= count_entries(is_entry);
        const auto in_series = [&](std::string_view name) {
            return name != stem_of(name) && stem_of(name) == stem_of(column_name(0));
        };
        const bool series_above = size() > 2 && std::ranges::all_of(column_names(), in_series) &&
                                  !are_placeholders(column_names());
        return numbers_above || series_above || sparse || size() > 16 ||
               (rows_.size() > 2 && is_binary() && (size() > 2 || heads_an_index(corner))) ||
               column_profile(rows_, first_).any(is_fraction);
    }

    /// Whether the n-th row is the n-th column, though their names differ.
    [[nodiscard]] bool pairs_by_position() const {
        if (!has_names_on_both_sides() || !is_square() ||
            all_rows([&](std::size_t r) { return heads_a_column(row_name(r)); })) {
            return false;
        }
        const bool shares_names =
            !all_rows([&](std::size_t r) { return !heads_a_column(row_name(r)); });
        const bool looks_one_mode = has_numbered_rows()
                                        ? is_symmetric() || has_empty_diagonal()
                                        : !shares_names && is_symmetric() && has_empty_diagonal();
        return are_placeholders(column_names()) || renames_rows() || (size() > 2 && looks_one_mode);
    }

    /// Where rows and columns pair by position: whether the columns have the better names.
    [[nodiscard]] bool is_named_by_columns() const {
        return has_numbered_rows() && !are_placeholders(column_names()) && !renames_rows();
    }

private:
    void lay_out(row_span rows, std::optional<bool> header) {
        const sample_row& top = rows[0];
        const row_span below = rows.subspan(1);
        const std::size_t width = top.fields.size();
        const auto names_follow = [&](std::size_t corner) {
            std::size_t c = corner;
            return !below.empty() && std::ranges::all_of(below, [&](const sample_row& row) {
                return row[0] == top[c++];
            });
        };
        const column_profile first(below, 0);
        const bool words_above = width > 1 && !is_entry(top[1]);
        const bool distinct_above = std::set(top.fields.begin(), top.fields.end()).size() == width;
        const bool is_short =
            !below.empty() && below[0].fields.size() == width + 1 && first.never_repeats &&
            (names_follow(0) || words_above || starts_quoted(top) || are_placeholders(top.fields));
        const bool labels_below =
            !first.all(is_entry) || (first.could_number_rows && below.size() != width);
        const bool named_corner =
            !is_entry(top[0]) && !below.empty() &&
            (names_follow(1) || (words_above ? labels_below : first.all(is_integer)));
        const bool corner =
            named_corner || (heads_an_index(top[0]) && (words_above || distinct_above));
        const bool ids_above = width > 16 && !complete_ &&
                               std::ranges::all_of(top.fields, is_integer) &&
                               first.distinct() < below.size() / 2;
        const bool numbers_above = distinct_above && (rows.size() == width + 1 || ids_above ||
                                                      (width > 4 && are_placeholders(top.fields)));
        shape_.header = header.value_or(is_short || corner || words_above || numbers_above);
        names_edge_ends_ = names_any(top, source_keys) && names_any(top, target_keys);
        if (shape_.header) {
            shape_.columns.resize(is_short ? 1 : 0);
            for (const std::string& name : top.fields) {
                shape_.columns.push_back({name});
            }
            first_ = is_short || corner ? 1 : 0;
        } else {
            shape_.columns.resize(width);
            const bool one_column_more =
                complete_ ? rows.size() + 1 == width : rows.size() + 1 < width;
            first_ =
                !is_entry(top[0]) || (one_column_more && column_profile(rows, 0).could_number_rows)
                    ? 1
                    : 0;
        }
        assign_roles(below);
    }

    // A matrix that was read back and saved again has row numbers before its row names.
    void assign_roles(row_span below) {
        const auto labels_rows = [&](std::size_t c) {
            const std::string& name = shape_.columns[c].name;
            return heads_an_index(name) || (name == "X" && shape_.columns[0].name.empty()) ||
                   !column_profile(below, c).any(is_entry);
        };
        while (shape_.header && first_ != 0 &&
               first_ < std::min<std::size_t>(shape_.columns.size(), 8) &&
               column_profile(below, first_ - 1).counts_rows &&
               heads_an_index(shape_.columns[first_ - 1].name) && labels_rows(first_)) {
            ++first_;
        }
        for (std::size_t c = 0; c < shape_.columns.size(); ++c) {
            shape_.columns[c].role = c >= first_ ? column_role::entries : column_role::index;
        }
        if (first_ != 0) {
            shape_.columns[first_ - 1].role = column_role::node;
        }
    }

    static bool is_zero(std::string_view cell) {
        return is_left_out(cell) || parse_number(cell) == 0.0 || parse_truth(cell) == false;
    }

    [[nodiscard]] std::size_t size() const { return shape_.columns.size() - first_; }
    [[nodiscard]] bool has_names_on_both_sides() const { return shape_.header && first_ != 0; }
    [[nodiscard]] bool is_square() const {
        return complete_ ? rows_.size() == size() : rows_.size() <= size();
    }
    [[nodiscard]] std::string_view entry(std::size_t r, std::size_t c) const {
        return rows_[r][first_ + c];
    }
    [[nodiscard]] std::string_view row_name(std::size_t r) const { return rows_[r][first_ - 1]; }
    [[nodiscard]] std::string_view column_name(std::size_t c) const {
        return shape_.columns[first_ + c].name;
    }

    [[nodiscard]] std::vector<std::string> column_names() const {
        std::vector<std::string> names(size());
        for (std::size_t c = 0; c < size(); ++c) {
            names[c] = column_name(c);
        }
        return names;
    }

    [[nodiscard]] bool heads_a_column(std::string_view name) const {
        return std::ranges::count(std::span(shape_.columns).subspan(first_), name,
                                  &table_shape::column::name) != 0;
    }

    template <class Test>
    [[nodiscard]] bool all_rows(const Test& test) const {
        for (std::size_t r = 0; r < std::min(rows_.size(), size()); ++r) {
            if (!test(r)) {
                return false;
            }
        }
        return true;
    }

    /// Counts within the first columns only, as a row may have millions.
    template <class Test>
    [[nodiscard]] std::size_t count_entries(const Test& test) const {
        std::size_t count = 0;
        for (std::size_t r = 0; r < rows_.size(); ++r) {
            for (std::size_t c = 0; c < std::min<std::size_t>(size(), 200); ++c) {
                count += test(entry(r, c)) ? 1U : 0U;
            }
        }
        return count;
    }

    template <class Test>
    [[nodiscard]] bool all_entries(const Test& test) const {
        return count_entries([&](std::string_view cell) { return !test(cell); }) == 0;
    }

    [[nodiscard]] bool is_binary() const {
        return all_entries([](std::string_view cell) {
            return is_zero(cell) || parse_number(cell) == 1.0 || parse_truth(cell);
        });
    }

    [[nodiscard]] bool has_empty_diagonal() const {
        return all_rows([&](std::size_t r) { return is_zero(entry(r, r)); });
    }

    [[nodiscard]] bool is_symmetric() const {
        return all_rows([&](std::size_t r) {
            return all_rows([&](std::size_t c) { return entry(r, c) == entry(c, r); });
        });
    }

    [[nodiscard]] bool has_numbered_rows() const {
        const column_profile names(rows_, first_ - 1);
        return names.counts_rows && names.rises();
    }

    [[nodiscard]] bool renames_rows() const {
        return all_rows([&](std::size_t r) {
            return as_column_name(row_name(r)) == as_column_name(column_name(r));
        });
    }

    /// Whether the rows are edges after their id or time. Counts would be equal in some row.
    [[nodiscard]] bool starts_with_ends() const {
        const std::string& corner = shape_.columns[first_ - 1].name;
        const column_profile sources(rows_, first_);
        const column_profile targets(rows_, first_ + 1);
        return size() <= 3 && !heads_an_index(corner) && !is_binary() && sources.all(is_integer) &&
               targets.all(is_integer) &&
               (names_edge_property(corner) || column_key(corner) == "edge" ||
                sources.is_linked_to(targets));
    }

    /// Whether the names show a matrix, whatever faults the entries have.
    [[nodiscard]] bool is_plainly_framed() const {
        return shape_.columns[0].name.empty() && size() > 2 && rows_.size() >= 2 &&
               rows_.size() <= size() + 2 && !is_numeric(column_name(0)) &&
               heads_a_column(row_name(0)) && heads_a_column(row_name(1));
    }

    /// A data frame of two or three edges is as square as a matrix, and as well labelled.
    [[nodiscard]] bool is_small_edge_list() const {
        const bool unnamed = are_placeholders(column_names()) || !heads_a_column(row_name(0));
        const column_profile sources(rows_, first_);
        const column_profile targets(rows_, first_ + 1);
        return size() <= 3 && unnamed && column_profile(rows_, first_ - 1).all(is_integer) &&
               sources.all(is_whole) && targets.all(is_whole) && !is_binary() &&
               !(is_square() && (has_empty_diagonal() || (size() == 3 && is_symmetric())));
    }

    table_shape shape_;
    row_span rows_;
    std::size_t first_ = 0; // the first column of entries
    bool complete_;
    bool names_edge_ends_ = false;
};

} // namespace kith::detail
