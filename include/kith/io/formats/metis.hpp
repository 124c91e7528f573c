// METIS (Karypis and Kumar): "n m [fmt [ncon]]", then a line of neighbours for each node. A blank
// line is a node without edges. Nodes are named from 1; their sizes and weights are passed over.
#pragma once

#include <kith/io/building/edge_collector.hpp>
#include <kith/io/text/table_reader.hpp>

#include <algorithm>
#include <bit>
#include <cstdint>
#include <string>
#include <string_view>

namespace kith::detail {

/// Whether the rows are uneven lists of integers below a header that fits them.
inline bool looks_like_metis(const table_sample& sample) {
    const auto& rows = sample.rows;
    const auto integers = [](const sample_row& row) {
        return std::ranges::all_of(
            row.fields, [](const std::string& field) { return parse_count(field).has_value(); });
    };
    if (sample.delimiter != blanks || rows.size() < 3 || rows[0].fields.size() > 4 ||
        !std::ranges::all_of(rows, integers)) {
        return false;
    }
    const std::uint64_t n = parse_count(rows[0][0]).value_or(0);
    const std::uint64_t m = parse_count(rows[0][1]).value_or(0);
    std::uint64_t entries = 0;
    for (const sample_row& row : std::span(rows).subspan(1)) {
        entries += row.fields.size();
    }
    const bool even = entries == (rows.size() - 1) * rows[1].fields.size();
    const bool has_format = parse_count(rows[0][2]).value_or(0) != 0;
    if (rows.size() - 1 > n || rows[0][2].find_first_not_of("01") != std::string_view::npos) {
        return false;
    }
    if (even && rows[1].fields.size() <= std::max<std::size_t>(rows[0].fields.size(), 3)) {
        return sample.complete && entries == 2 * m && rows.size() - 1 == n &&
               rows[1].fields.size() == 3;
    }
    return !sample.complete || has_format || entries == 2 * m;
}

class metis_reader {
public:
    metis_reader(text_reader& text, const read_options& options)
        : text_(&text), edges_(text, options), nodes_(read_header()) {}

    network read() {
        edges_.declare_symmetric();
        node_id v = 0;
        for (std::string_view line; text_->next_line(line);) {
            line = trim(line);
            if (line.starts_with('%') || (v == nodes_.count() && line.empty())) {
                continue;
            }
            if (v == nodes_.count()) {
                text_->fail("there are more than the ", v,
                            " nodes that the METIS header declares (a blank "
                            "line is a node); `format=edges` reads an edge list");
            }
            read_node(v++, line);
        }
        // Editors strip the blank lines of the last nodes, which the edge count then vouches for.
        if (entries_ != 2 * declared_edges_) {
            text_->fail("the METIS header declares ", nodes_.count(), " nodes and ",
                        declared_edges_, " edges, but the ", v, " lines list ", entries_,
                        " edge ends",
                        entries_ < 2 * declared_edges_ ? ": the file is truncated" : "");
        }
        if (imbalance_ != 0) {
            text_->fail("the lists are not symmetric: METIS needs each edge at both its ends, with "
                        "one weight");
        }
        return edges_.finish(node_names::numbered(nodes_.checked_count(), 1), graph_format::metis);
    }

private:
    declared_nodes read_header() {
        std::string_view line;
        while (text_->next_line(line) && (trim(line).empty() || trim(line).starts_with('%'))) {
        }
        line = trim(line);
        const declared_nodes nodes(*text_, take_word(line));
        const auto edges = parse_count(take_word(line));
        const std::string format = message("000", take_word(line));
        const std::string_view constraints = take_word(line);
        if (!edges || format.size() > 6 || format.find_first_not_of("01") != std::string::npos ||
            (!constraints.empty() && !parse_count(constraints))) {
            text_->fail("a METIS header is: nodes, edges, and perhaps a format of up to three "
                        "digits 0 or 1");
        }
        const auto flag = [&](std::size_t from_end) {
            return format[format.size() - 1 - from_end] == '1';
        };
        declared_edges_ = *edges;
        weighted_ = flag(0);
        node_fields_ = (flag(1) ? parse_count(constraints).value_or(1) : 0) + (flag(2) ? 1 : 0);
        return nodes;
    }

    void read_node(node_id v, std::string_view line) {
        for (std::uint64_t field = 0; field < node_fields_; ++field) {
            if (!parse_number(take_word(line))) {
                text_->fail("node ", v + 1,
                            " lacks a size or weight that the header's format promises");
            }
        }
        for (std::string_view to = take_word(line); !to.empty(); to = take_word(line), ++entries_) {
            const node_id u = nodes_.node(to);
            std::optional<double> weight = std::nullopt;
            if (weighted_) {
                weight = edges_.parse_weight(take_word(line), message(v + 1), to);
            }
            if (u >= v) {
                edges_.add(v, u, weight, direction::undirected);
            }
            // An edge's two listings cancel. A self-loop is listed once, and counts as an edge.
            const std::uint64_t print =
                subseed(subseed(std::bit_cast<std::uint64_t>(weight.value_or(1)), std::min(u, v)),
                        std::max(u, v));
            imbalance_ += u > v ? print : 0;
            imbalance_ -= u < v ? print : 0;
            entries_ += u == v ? 1 : 0;
        }
    }

    text_reader* text_;
    edge_collector edges_;
    std::uint64_t declared_edges_ = 0;
    std::uint64_t node_fields_ = 0;
    bool weighted_ = false;
    declared_nodes nodes_;
    std::uint64_t entries_ = 0;
    std::uint64_t imbalance_ = 0;
};

} // namespace kith::detail
