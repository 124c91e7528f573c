// Works out what an edge list's columns mean, and what its comments declare.
#pragma once

#include <kith/io/network.hpp>
#include <kith/io/text/table_reader.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace kith::detail {

inline constexpr auto source_keys = std::to_array<std::string_view>(
    {"source", "from", "src", "sourceid", "sourcenode", "fromid", "fromnode", "fromnodeid", "node1",
     "nodea", "vertex1", "id1", "startid", "sender", "follower", "源", "源节点", "起点"});
inline constexpr auto target_keys = std::to_array<std::string_view>(
    {"target", "to",       "dst",       "dest",     "destination", "targetid", "targetnode",
     "toid",   "tonode",   "tonodeid",  "node2",    "nodeb",       "vertex2",  "id2",
     "endid",  "receiver", "recipient", "followee", "目标",        "目标节点", "终点"});
inline constexpr auto weight_keys =
    std::to_array<std::string_view>({"weight", "weights", "edgeweight", "value", "w", "权重"});

inline bool is_edge_header(const sample_row& row) {
    return names_any(row, source_keys) && names_any(row, target_keys);
}

/// What SNAP and KONECT say in the comments at the top.
struct declarations {
    bool directed = false;
    bool undirected = false;
    bool konect = false;
    bool unweighted = false;
    bool bipartite = false;
    std::optional<std::uint64_t> rows;

    explicit declarations(const std::vector<std::string>& comments) {
        for (const std::string& comment : comments) {
            const std::string lower = lower_case(comment);
            std::string_view rest = std::string_view(lower).substr(1);
            const std::array words{take_word(rest), take_word(rest), take_word(rest),
                                   take_word(rest)};
            if (comment[0] == '%' && is_one_of(words[0], {"sym", "asym", "bip"})) {
                konect = true;
                directed = words[0] == "asym";
                undirected = !directed;
                bipartite = words[0] == "bip";
                unweighted = words[1] == "unweighted";
            } else if (konect && parse_count(words[2]) && words[3].empty()) {
                rows = parse_count(words[0]);
            } else if (words[0] == "directed" &&
                       (words[1].empty() || words[1].starts_with("graph"))) {
                directed = true;
            } else if (words[0] == "undirected") {
                undirected = true;
            } else if (words[0] == "nodes:" && words[2] == "edges:") {
                rows = parse_count(words[3]);
            }
        }
    }
};

class edge_columns {
public:
    std::size_t source = 0;
    std::size_t target = 1;
    std::optional<std::size_t> weight;
    std::optional<std::size_t> type;
    std::size_t width = 2;   // the most fields that a row may have
    bool dictionary = false; // NetworkX's "a b {'weight': 2}"

    edge_columns(table_reader& table, const read_options& options, const declarations& declared)
        : table_(&table) {
        const auto& header = table.header();
        const auto& rows = table.sample().rows;
        width = std::max<std::size_t>(table.width(), 2);
        if (declared.konect) { // whose rows may leave out a weight of 1
            for (const sample_row& row : rows) {
                width = std::max(width, row.fields.size());
            }
        }
        const std::size_t first =
            header.size() > 2 && header[0].empty() ? 1 : 0; // a data frame's index
        source = table.pick_column(options.source, "--source", width, source_keys).value_or(first);
        target = table.pick_column(options.target, "--target", width, target_keys)
                     .value_or(source == first + 1 ? first : first + 1);
        if (source == target) {
            table.text().fail("the source and the target are both column ", source + 1,
                              "; name them with --source and --target");
        }
        if (const auto weights = table.find_column({{"weight"}});
            (weights == source && options.source.empty()) ||
            (weights == target && options.target.empty())) {
            table.text().fail(
                "column ", *weights + 1,
                " is headed as weights; name the two columns of nodes with --source and --target");
        }
        type = table.find_column({{"type"}});
        dictionary = header.empty() && !rows.empty() && table.sample().delimiter == blanks &&
                     rows[0][2].starts_with('{');
        if (!options.unweighted) {
            weight = options.weight.empty() ? usual_weight(declared)
                                            : table.pick_column(options.weight, "--weight", width);
            note_unused_numbers(declared);
        }
        note_guessed_ends(options);
        if (weight) {
            table.learn_decimal_mark(*weight, *weight + 1);
        }
        if (dictionary || (header.empty() && (options.unweighted || declared.unweighted ||
                                              (declared.konect && weight)))) {
            width = limits::row_fields;
        }
    }

private:
    // Where a header has other columns, the first two are only a guess at the edge's ends.
    void note_guessed_ends(const read_options& options) const {
        const auto& header = table_->header();
        if (header.size() >= 2 && header[0] == "node" && header[1] == "community") {
            table_->text().note("this looks like a table of communities, but was read as a graph");
        }
        const bool named = (!options.source.empty() || table_->find_column(source_keys)) &&
                           (!options.target.empty() || table_->find_column(target_keys));
        for (std::size_t c = 0; c < header.size() && !named; ++c) {
            if (c != source && c != target && c != weight && c != type && !has_numbers(c)) {
                table_->text().note("edges were read from ", table_->column_name(source), " and ",
                                    table_->column_name(target),
                                    " of several; --source and --target choose others");
                return;
            }
        }
    }

    template <class Test>
    [[nodiscard]] bool all_in_column(std::size_t column, const Test& test) const {
        return std::ranges::all_of(table_->sample().rows,
                                   [&](const sample_row& row) { return test(row[column]); });
    }

    [[nodiscard]] bool has_numbers(std::size_t column) const {
        return count_rows(table_->sample(),
                          [&](const sample_row& row) { return is_numeric(row[column]); }) != 0;
    }

    // Unix times from 1980 to 2100 in seconds or their thousandths, and dates like 20240131.
    [[nodiscard]] bool holds_time_stamps(std::size_t column) const {
        const auto stamp = [](std::string_view field) {
            double value = parse_number(field).value_or(0);
            if (value >= 19000101 && value <= 21001231 && field.size() == 8) {
                return field.substr(4, 2) <= "12" && field.substr(6) <= "31";
            }
            for (int step = 0; step < 3 && value > 4.2e9; ++step) {
                value /= 1000;
            }
            return value >= 3e8 && value <= 4.2e9 &&
                   field.find_first_of("eE") == std::string_view::npos;
        };
        const auto round = [](std::string_view field) { return contains(field, "000000"); };
        return all_in_column(column, stamp) && !all_in_column(column, round);
    }

    std::optional<std::size_t> usual_weight(const declarations& declared) {
        if (!table_->header().empty()) {
            const auto named = table_->find_column(weight_keys);
            const bool blank =
                named && table_->sample().complete && !table_->sample().later_comments &&
                all_in_column(*named, [](std::string_view field) { return field.empty(); });
            return named == source || named == target || blank ? std::nullopt : named;
        }
        constexpr std::size_t third = 2;
        if (width <= third || source == third || target == third || dictionary ||
            declared.unweighted) {
            return std::nullopt;
        }
        text_reader& text = table_->text();
        if (!has_numbers(third) && table_->sample().delimiter != blanks) {
            text.note("column 3 holds no numbers, and was not used; --source and --target choose "
                      "the columns of nodes");
            return std::nullopt;
        }
        if (!declared.konect && holds_time_stamps(third)) {
            text.note("column 3 looks like time stamps, and was not used; --weight 3 reads it as "
                      "weights");
            timed_ = true;
            return std::nullopt;
        }
        if (all_in_column(third, [](std::string_view field) {
                return field.size() == 4 && field >= "1900" && field <= "2100";
            })) {
            text.note("column 3 was read as weights, but may be years; --unweighted ignores it");
        }
        return third;
    }

    void note_unused_numbers(const declarations& declared) const {
        const auto& header = table_->header();
        if (declared.konect || dictionary || timed_ || (weight && !header.empty())) {
            return;
        }
        for (std::size_t c = 0; c < width; ++c) {
            const bool index = c < header.size() && is_one_of(column_key(header[c]), {"", "id"});
            if (c != source && c != target && c != weight && !index && has_numbers(c)) {
                table_->text().note(table_->column_name(c), " was not used; --weight ", c + 1,
                                    " reads it as weights");
                return;
            }
        }
    }

    table_reader* table_;
    bool timed_ = false;
};

} // namespace kith::detail
