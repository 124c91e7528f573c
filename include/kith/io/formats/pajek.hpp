// Pajek's .net: *Vertices, then any of *Arcs, *Edges, *Arcslist, *Edgeslist and *Matrix. In a file
// with both arcs and edges, an edge is two arcs. Of a project file (.paj), the first network is
// read.
#pragma once

#include <kith/io/building/edge_collector.hpp>
#include <kith/io/edges/two_mode.hpp>
#include <kith/io/text/table_reader.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <string_view>

namespace kith::detail {

/// What a project file holds. Each may have a *Vertices line of its own.
inline constexpr auto pajek_objects = std::to_array<std::string_view>(
    {"*network", "*partition", "*vector", "*permutation", "*cluster", "*hierarchy"});

/// Whether each line of the section is one edge.
inline bool lists_pairs(std::string_view keyword) {
    return is_one_of(keyword, {"*arcs", "*edges", "*links", "*bipartite"});
}

inline void note_shared_labels(text_reader& text) {
    text.note("some nodes share a label, so nodes are named by number");
}

/// Reads the next line that is neither blank nor a comment: % in Pajek, # in Infomap.
inline bool next_content_line(text_reader& text, std::string_view& line) {
    while (text.next_line(line)) {
        line = trim(line);
        if (!line.empty() && !starts_like_comment(line)) {
            return true;
        }
    }
    return false;
}

/// The label that the rest of a vertex's line starts with. igraph writes a quote in it as a
/// character reference.
inline std::string pajek_label(std::string_view line, const text_reader& text) {
    line = trim(line);
    const bool quoted = line.starts_with('"');
    line.remove_prefix(quoted ? 1 : 0);
    if (quoted && !contains(line, "\"")) {
        text.fail("the label's quote never closes");
    }
    return replace_all(text.checked_name(quoted ? take_until(line, '"') : take_word(line)), "&#34;",
                       "\"");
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
        if (relations_.erase(0); relations_.size() > 1) {
            text_->note("the file's ", relations_.size(),
                        " relations were merged into one network");
        }
        if (timed_) {
            text_->note(
                "time intervals were not used: the network has every edge that is ever present");
        }
        edges_.note_omitted_weights(omitted_);
        network net = edges_.finish(names(), graph_format::pajek);
        if (first_mode_ != 0) {
            sides_from_count(net, static_cast<node_id>(first_mode_));
        }
        return net;
    }

private:
    enum class section : std::uint8_t { vertices, pairs, lists, matrix, other };

    static std::string take_keyword(std::string_view& line) {
        const std::string_view word = take_word(line).substr(0, 100);
        const std::size_t colon = std::min(word.size(), word.find(':')); // as in *Arcs:1
        line = {word.data() + colon, line.data() + line.size()};
        return lower_case(word.substr(0, colon));
    }

    static bool starts_object(std::string_view keyword) {
        return std::ranges::count(pajek_objects, keyword) != 0;
    }

    // Passes over any partitions and vectors that come before the network.
    declared_nodes read_header() {
        bool in_network = true;
        for (std::string_view line; next_content_line(*text_, line);) {
            const std::string keyword = take_keyword(line);
            if (starts_object(keyword)) {
                in_network = keyword == "*network";
            } else if (in_network && keyword == "*vertices") {
                const declared_nodes nodes(*text_, take_word(line));
                first_mode_ = std::min<std::uint64_t>(parse_count(take_word(line)).value_or(0),
                                                      nodes.count());
                return nodes;
            } else if (in_network) {
                text_->fail("a Pajek network must start with *Vertices and the node count");
            }
        }
        text_->fail("this Pajek file holds no network");
    }

    void start_section(std::string_view line) {
        check_matrix();
        const std::string keyword = take_keyword(line);
        line = trim(line);
        if (keyword == "*bipartite") { // Infomap's, with the first node of the second mode
            first_mode_ = nodes_.node(take_word(line));
        }
        line.remove_prefix(line.starts_with(':') ? 1 : line.size());
        relation_ = parse_count(take_word(line)).value_or(0);
        kind_ = keyword.starts_with("*arcs") || (keyword == "*matrix" && first_mode_ == 0)
                    ? direction::directed
                    : direction::undirected;
        cell_ = 0;
        if (lists_pairs(keyword)) {
            section_ = section::pairs;
        } else if (keyword == "*arcslist" || keyword == "*edgeslist") {
            section_ = section::lists;
        } else if (keyword == "*matrix") {
            section_ = section::matrix;
            relations_.insert(relation_);
        } else if (starts_object(keyword)) {
            section_ = section::other;
            text_->note("only the first network was read, up to ", quote(keyword), " on line ",
                        text_->line());
        } else {
            text_->fail("unknown Pajek section ", quote(keyword));
        }
    }

    void read_vertex(std::string_view line) {
        const node_id v = nodes_.node(take_word(line));
        if (!labels_.emplace(v, pajek_label(line, *text_)).second) {
            text_->fail("node ", v + 1, " is listed twice");
        }
    }

    // A line may start with the number of its relation, as in "2: 1 3".
    void take_relation(std::string_view& line) {
        const std::size_t colon = line.substr(0, 20).find(':');
        const auto number = colon == std::string_view::npos
                                ? std::nullopt
                                : parse_count(trim(line.substr(0, colon)));
        line.remove_prefix(number ? colon + 1 : 0);
        relations_.insert(number.value_or(relation_));
    }

    // The times at which an edge is present follow it in brackets, as in [1-5, 9].
    void drop_times(std::string_view& line) {
        if (const std::size_t open = line.find('['); open < line.find('"')) {
            timed_ = true;
            line = line.substr(0, open);
        }
    }

    void read_pair(std::string_view line) {
        take_relation(line);
        drop_times(line);
        const std::string_view from = take_word(line);
        const std::string_view to = take_word(line);
        const std::string_view value = take_word(line);
        const node_id u = nodes_.node(from);
        const node_id v = nodes_.node(to);
        // Drawing parameters may stand where the weight would.
        const bool has_weight =
            !value.empty() && (value.find_first_of("0123456789+-.") == 0 || parse_number(value));
        omitted_ += has_weight ? 0 : 1;
        edges_.add(u, v, has_weight ? edges_.parse_weight(value, from, to) : std::nullopt, kind_);
    }

    void read_list(std::string_view line) {
        take_relation(line);
        drop_times(line);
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

    // A node without a label is named by its number, which no other's label may then be.
    [[nodiscard]] bool labels_tell_nodes_apart() const {
        name_table distinct;
        return std::ranges::all_of(labels_, [&](const auto& labelled) {
            const std::string& label = labelled.second;
            const std::uint64_t number =
                label.starts_with('0') ? 0 : parse_count(label).value_or(0);
            const bool taken = number != 0 && number <= nodes_.count() &&
                               label_of(static_cast<node_id>(number - 1)).empty();
            const node_id next = distinct.size();
            return label.empty() || (!taken && distinct.intern(label) == next);
        });
    }

    [[nodiscard]] std::string_view label_of(node_id v) const {
        const auto found = labels_.find(v);
        return found == labels_.end() ? std::string_view() : found->second;
    }

    node_names names() {
        const node_id n = nodes_.checked_count();
        if (!labels_tell_nodes_apart()) {
            note_shared_labels(*text_);
            labels_.clear();
        }
        node_names names;
        for (node_id v = 0; v < n; ++v) {
            const std::string_view label = label_of(v);
            label.empty() ? names.push_number(v + 1) : names.push_back(label);
        }
        return names;
    }

    text_reader* text_;
    edge_collector edges_;
    std::uint64_t first_mode_ = 0;
    declared_nodes nodes_;
    std::map<node_id, std::string> labels_;
    section section_ = section::vertices;
    direction kind_ = direction::undirected;
    std::uint64_t cell_ = 0;
    std::uint64_t relation_ = 0; // of this section, or 0 if it has no number
    std::set<std::uint64_t> relations_;
    std::uint64_t omitted_ = 0;
    bool timed_ = false;
};

} // namespace kith::detail
