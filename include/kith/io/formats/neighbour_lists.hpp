// Formats with a node and its neighbours on each line: Cytoscape's SIF, which has the kind of
// interaction between them, and NetworkX's adjacency list. A node may stand alone.
#pragma once

#include <kith/io/building/edge_collector.hpp>
#include <kith/io/edges/node_order.hpp>
#include <kith/io/text/fields.hpp>

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace kith::detail {

class neighbour_lists_reader {
public:
    neighbour_lists_reader(text_reader& text, graph_format format, const read_options& options)
        : text_(&text), options_(&options), format_(format), edges_(text, options),
          delimiter_(options.table.delimiter) {
        delimiter_ = delimiter_ != 0 ? delimiter_ : delimiter_in(text.peek());
    }

    network read() {
        for (std::string_view line; text_->next_line(line);) {
            const std::vector<std::string_view> words = split(line);
            if (!words.empty()) {
                read_line(words);
            }
        }
        if (relations_.size() > 1 && options_->multiplex.empty()) {
            text_->note("the file's ", relations_.size(),
                        " kinds of interaction were merged into one network; `multiplex=2` keeps "
                        "them apart");
        }
        thread_team alone;
        return edges_.finish(coder_.finish(edges_, count_, alone), format_);
    }

private:
    /// Names may hold spaces if there is a tab anywhere. Other marks count only between bare names.
    [[nodiscard]] char delimiter_in(std::string_view text) const {
        std::string rows;
        while (!text.empty() && rows.size() < 100'000) {
            rows += without_comment(take_until(text, '\n'));
        }
        const std::size_t mark = rows.find_first_of(",;|");
        return contains(rows, "\t")                               ? '\t'
               : mark == std::string::npos || contains(rows, " ") ? blanks
                                                                  : rows[mark];
    }

    [[nodiscard]] std::string_view without_comment(std::string_view line) const {
        const bool comments = format_ == graph_format::adjacency_list && options_->table.comments;
        return trim(comments ? line.substr(0, line.find('#')) : line);
    }

    std::vector<std::string_view> split(std::string_view line) {
        if (!splitter_.split(without_comment(line), delimiter_)) {
            text_->fail("a quote opens here and never closes");
        }
        std::vector<std::string_view> words;
        for (const std::string_view word : splitter_.fields()) {
            words.insert(words.end(), word.empty() ? 0 : 1, text_->checked_name(word));
        }
        return words;
    }

    void read_line(const std::vector<std::string_view>& words) {
        const bool is_sif = format_ == graph_format::sif;
        if (is_sif && words.size() == 2) {
            text_->fail("the line has a node and a kind of interaction, but no second node");
        }
        if (!is_sif && words.size() > 1 && words[1].starts_with('{')) {
            text_->fail("this is NetworkX's multiline adjacency list, which kith does not read: "
                        "save it as an edge list or GraphML");
        }
        if (is_sif && words.size() > 2) {
            relations_.intern(words[1]);
        }
        const node_id from = coder_.code_of(words[0]);
        coder_.keep(from);
        for (std::size_t i = is_sif ? 2 : 1; i < words.size(); ++i) {
            edges_.add(from, coder_.code_of(words[i]), std::nullopt, options_->unstated_direction,
                       edges_.layer_by([&](std::string_view) { return words[1]; }));
        }
        count_ += words.size();
    }

    text_reader* text_;
    const read_options* options_;
    graph_format format_;
    edge_collector edges_;
    char delimiter_;
    field_splitter splitter_;
    node_coder coder_;
    name_table relations_;
    std::uint64_t count_ = 0;
};

} // namespace kith::detail
