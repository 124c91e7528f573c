// Pajek's .net: *Vertices, then any of *Arcs, *Edges, *Arcslist, *Edgeslist and *Matrix. In a file
// with both arcs and edges, an edge is two arcs.
#pragma once

#include <kith/io/edge_collector.hpp>

#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>

namespace kith::detail {

/// Reads the next line that is neither blank nor a comment that starts with %.
inline bool next_content_line(text_reader& text, std::string_view& line) {
    while (text.next_line(line)) {
        line = trim(line);
        if (!line.empty() && line.front() != '%') {
            return true;
        }
    }
    return false;
}

class pajek_reader {
public:
    pajek_reader(text_reader& text, const read_options& options)
        : text_(&text), edges_(text, options), nodes_(read_header()) {}

    network read() {
        for (std::string_view line;
             section_ != section::other && next_content_line(*text_, line);) {
            if (line.front() == '*') {
                start_section(line);
                continue;
            }
            switch (section_) {
            case section::vertices: read_vertex(line); break;
            case section::pairs: read_pair(line); break;
            case section::lists: read_list(line); break;
            case section::matrix: read_cells(line); break;
            case section::other: break;
            }
        }
        check_matrix();
        if (section_ == section::vertices && nodes_.count() != 0) {
            text_->fail("the file ends without an *Edges or *Arcs section: it is truncated");
        }
        return edges_.finish(names(), graph_format::pajek);
    }

private:
    enum class section : std::uint8_t { vertices, pairs, lists, matrix, other };

    declared_nodes read_header() {
        for (std::string_view line; next_content_line(*text_, line);) {
            const std::string keyword = lower_case(take_word(line));
            if (keyword == "*vertices") {
                const declared_nodes nodes(*text_, take_word(line));
                first_mode_ = std::min<std::uint64_t>(parse_count(take_word(line)).value_or(0),
                                                      nodes.count());
                return nodes;
            }
            if (keyword != "*network") {
                break;
            }
        }
        text_->fail("a Pajek file must start with *Vertices and the node count");
    }

    void start_section(std::string_view line) {
        check_matrix();
        const std::string keyword = lower_case(take_word(line));
        kind_ = keyword.starts_with("*arcs") || (keyword == "*matrix" && first_mode_ == 0)
                    ? direction::directed
                    : direction::undirected;
        cell_ = 0;
        if (keyword == "*arcs" || keyword == "*edges") {
            section_ = section::pairs;
        } else if (keyword == "*arcslist" || keyword == "*edgeslist") {
            section_ = section::lists;
        } else if (keyword == "*matrix") {
            section_ = section::matrix;
        } else if (is_one_of(keyword, {"*network", "*partition", "*vector", "*permutation",
                                       "*cluster", "*hierarchy"})) {
            section_ = section::other;
            text_->note("only the first network was read, up to ", quote(keyword), " on line ",
                        text_->line());
        } else {
            text_->fail("unknown Pajek section ", quote(keyword));
        }
    }

    void read_vertex(std::string_view line) {
        const node_id v = nodes_.node(take_word(line));
        line = trim(line);
        const bool quoted = line.starts_with('"');
        line.remove_prefix(quoted ? 1 : 0);
        if (quoted && !contains(line, "\"")) {
            text_->fail("the label's quote never closes");
        }
        if (!labels_
                 .emplace(v, text_->checked_name(quoted ? take_until(line, '"') : take_word(line)))
                 .second) {
            text_->fail("node ", v + 1, " is listed twice");
        }
    }

    void read_pair(std::string_view line) {
        std::string_view from = take_word(line);
        from = from.ends_with(':') ? take_word(line) : from; // a relation's number
        const std::string_view to = take_word(line);
        const std::string_view value = take_word(line);
        const node_id u = nodes_.node(from);
        const node_id v = nodes_.node(to);
        // Drawing parameters and time intervals may stand where the weight would.
        const bool has_weight =
            !value.empty() && (value.find_first_of("0123456789+-.") == 0 || parse_number(value));
        edges_.add(u, v, has_weight ? edges_.parse_weight(value, from, to) : std::nullopt, kind_);
    }

    void read_list(std::string_view line) {
        const node_id from = nodes_.node(take_word(line));
        for (std::string_view to = take_word(line); !to.empty(); to = take_word(line)) {
            edges_.add(from, nodes_.node(to), std::nullopt, kind_);
        }
    }

    // A two-mode matrix has a row for each node of the first mode, and a column for the others.
    [[nodiscard]] std::uint64_t columns() const { return nodes_.count() - first_mode_; }
    [[nodiscard]] std::uint64_t cells() const {
        return columns() * (first_mode_ == 0 ? nodes_.count() : first_mode_);
    }

    void read_cells(std::string_view line) {
        for (std::string_view value = take_word(line); !value.empty();
             value = take_word(line), ++cell_) {
            if (cell_ == cells()) {
                text_->fail("the matrix has more than its ", cells(), " entries");
            }
            const auto u = static_cast<node_id>(cell_ / columns());
            const auto v = static_cast<node_id>(first_mode_ + (cell_ % columns()));
            if (const auto number = parse_number(value); number != 0.0) {
                edges_.add(u, v,
                           number == 1.0
                               ? std::nullopt
                               : edges_.parse_weight(value, message(u + 1), message(v + 1)),
                           kind_);
            }
        }
    }

    void check_matrix() const {
        if (section_ == section::matrix && cell_ != cells()) {
            text_->fail("the matrix ends after ", cell_, " of its ", cells(),
                        " entries: it is truncated");
        }
    }

    node_names names() {
        const node_id n = nodes_.checked_count();
        name_table distinct;
        for (node_id v = 0; v < n && !labels_.empty(); ++v) {
            const auto label = labels_.find(v);
            if (distinct.intern(label == labels_.end() || label->second.empty()
                                    ? message(v + 1)
                                    : label->second) != v) {
                text_->note("some nodes share a label, so nodes are named by number");
                labels_.clear();
            }
        }
        return labels_.empty() ? node_names::numbered(n, 1) : distinct.names();
    }

    text_reader* text_;
    edge_collector edges_;
    std::uint64_t first_mode_ = 0;
    declared_nodes nodes_;
    std::map<node_id, std::string> labels_;
    section section_ = section::vertices;
    direction kind_ = direction::undirected;
    std::uint64_t cell_ = 0;
};

} // namespace kith::detail
