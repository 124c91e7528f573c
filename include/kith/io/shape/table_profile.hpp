// A table's first rows below one heading, and a reading of them: all that the tests look at.
#pragma once

#include <kith/io/shape/column_names.hpp>
#include <kith/io/shape/column_profile.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <map>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace kith::detail {

inline constexpr std::size_t no_column = ~std::size_t{0};
/// Columns are compared in pairs, so the first few and those with usual names have to do.
inline constexpr std::size_t most_judged_columns = 16;

/// What a table is read for. A test is for a set of these.
using table_uses = unsigned;
inline constexpr table_uses for_edges = 1;
inline constexpr table_uses for_communities = 2;
inline constexpr table_uses for_sizes = 4;
inline constexpr table_uses for_tags = 8;
inline constexpr table_uses for_features = 16;
inline constexpr table_uses for_attributes = 32;
inline constexpr table_uses for_labels = for_communities | for_sizes;
inline constexpr table_uses for_records = for_features | for_attributes;
inline constexpr table_uses for_nodes = for_labels | for_tags | for_records;
inline constexpr table_uses for_all = for_edges | for_nodes;

/// The caller's choice of a column, by name or by number from 1.
struct asked_column {
    column_role role;
    std::string_view column; // empty for no choice
    std::string_view option; // which makes it
};

/// What a reader wants from a table, and what it knows already.
struct table_question {
    table_uses use;
    table_options options;
    std::vector<asked_column> asked{};
    const name_table* nodes = nullptr; // of the graph, beside which the table is read
    std::string_view block{}; // the text that the rows start, of which there is often far more
    bool is_last_block = false;
    bool of_points = false; // features without a graph, whose rows need have no names
    bool unweighted = false;
    bool by_place = false; // the format fixes the order of the columns, as KONECT's does

    [[nodiscard]] bool is(table_uses uses) const { return (use & uses) != 0; }
    [[nodiscard]] bool is_node(std::string_view cell) const {
        return nodes != nullptr && nodes->find(cell) != none;
    }

    /// Of the two columns that a row needs, the first holds sources or nodes.
    [[nodiscard]] key_list first_keys() const {
        return is(for_edges)                 ? key_list(source_keys)
               : is(for_tags | for_features) ? key_list(user_keys)
                                             : node_keys;
    }
    [[nodiscard]] key_list second_keys() const {
        return is(for_edges)    ? key_list(target_keys)
               : is(for_labels) ? key_list(community_keys)
               : is(for_tags)   ? key_list(tag_keys)
                                : key_list();
    }
    [[nodiscard]] bool is_usual_header(const sample_row& row) const {
        return names_any(row, first_keys()) && names_any(row, second_keys());
    }
};

/// "column 2", or under a header "column 2, 'Age',".
KITH_DETAIL_COLD inline std::string column_called(std::size_t c, std::string_view name) {
    return message("column ", c + 1, name.empty() ? "" : ", " + quote(name) + ',');
}

enum class header_form : std::uint8_t {
    none,
    full,
    short_by_one, ///< R writes no name above its row names
};

class table_profile {
public:
    const table_sample* sample;
    const table_question* question;
    std::size_t titles;
    header_form header;
    row_span rows;                  // of data
    std::vector<std::string> names; // one for each column: from the header or a comment, or empty
    std::vector<column_role> roles; // those that no reading can change
    std::size_t index = 0;          // the first columns that are marked as a row index
    std::size_t named_first = no_column;  // by the caller, or else by a usual name
    std::size_t named_second = no_column; // likewise
    bool settled = false;                 // whether the values have no say in the two columns

    KITH_DETAIL_COLD table_profile(const table_sample& of, const table_question& asking,
                                   std::size_t title_rows, header_form form)
        : sample(&of), question(&asking), titles(title_rows), header(form),
          rows(row_span(of.rows).subspan(titles + (has_header() ? 1 : 0))) {
        if (has_header()) {
            names.resize(is_shifted() ? 1 : 0);
            names.insert(names.end(), top().fields.begin(), top().fields.end());
        } else {
            names.resize(usual_width(rows));
        }
        names.resize(std::max<std::size_t>(names.size(), asking.is(for_records) ? 1 : 2));
    }

    /// Each column is profiled once, when a test first asks for it.
    KITH_DETAIL_COLD const column_profile& operator[](std::size_t c) const {
        return columns_.try_emplace(c, rows, c, question->nodes).first->second;
    }

    [[nodiscard]] bool has_header() const { return header != header_form::none; }
    [[nodiscard]] bool is_shifted() const { return header == header_form::short_by_one; }
    [[nodiscard]] const sample_row& top() const { return sample->rows[titles]; }
    [[nodiscard]] std::size_t width() const { return names.size(); }
    [[nodiscard]] std::size_t judged() const { return std::min(width(), most_judged_columns); }
    [[nodiscard]] std::string_view name(std::size_t c) const {
        return c < width() ? std::string_view(names[c]) : "";
    }
    [[nodiscard]] bool is_free(std::size_t c) const {
        return c < width() && roles[c] == column_role::unused;
    }

    [[nodiscard]] bool is_open(std::size_t c) const {
        return is_free(c) && c != named_first && c != named_second;
    }

    /// Whether the header, if there is one, says nothing of what the columns after `skipped` hold.
    [[nodiscard]] bool is_unnamed(std::size_t skipped) const {
        return !has_header() || are_placeholders(std::span(names).subspan(skipped));
    }

    /// The column with the most preferred of these names.
    [[nodiscard]] KITH_DETAIL_COLD std::size_t named(key_list keys) const {
        std::size_t found = no_column;
        for (std::size_t c = 0; c < width(); ++c) {
            if (const auto key = std::ranges::find(keys, column_key(names[c])); key != keys.end()) {
                keys = keys.first(static_cast<std::size_t>(key - keys.begin()));
                found = c;
            }
        }
        return found;
    }

    [[nodiscard]] std::string called(std::size_t c) const { return column_called(c, name(c)); }

private:
    mutable std::map<std::size_t, column_profile> columns_;
};

/// One way to read a table. The roles of its other columns follow from these three.
struct table_reading {
    const table_profile* table;
    std::size_t index = 0;          // the first columns, which only label the rows
    std::size_t first = no_column;  // sources or nodes
    std::size_t second = no_column; // targets, communities, sizes, tags, or features' names
    std::size_t third = no_column;  // numbers that no name explains, as weights or features' values
    bool usual = false; // whether names and places alone give the first two, after that index
    int points = 0;

    [[nodiscard]] const column_profile& a() const { return (*table)[first]; }
    [[nodiscard]] const column_profile& b() const { return (*table)[second]; }
    [[nodiscard]] double shared() const { return a().overlap(b()); }
    [[nodiscard]] bool has_texts() const {
        return a().form == value_form::text && b().form == a().form;
    }
    [[nodiscard]] bool has(std::size_t c) const { return c == first || c == second; }
    [[nodiscard]] bool reads_like(const table_reading& other) const {
        return table == other.table && first == other.first && second == other.second &&
               third == other.third;
    }
    [[nodiscard]] bool is_groups() const { return first == no_column; }
};

} // namespace kith::detail
