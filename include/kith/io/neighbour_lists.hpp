// Formats with a node and its neighbours on each line: Cytoscape's SIF, which has the kind of
// interaction between them, and NetworkX's adjacency list. A node may stand alone.
#pragma once

#include <kith/io/edge_collector.hpp>
#include <kith/io/edges/node_order.hpp>

#include <cstdint>
#include <string_view>
#include <vector>

namespace kith::detail {

class neighbour_lists_reader {
public:
    neighbour_lists_reader(text_reader& text, graph_format format, const read_options& options)
        : text_(&text), options_(&options), format_(format), edges_(text, options),
          delimiter_(options.table.delimiter) {
        if (delimiter_ == 0) { // names in SIF may hold spaces if there is a tab anywhere
            delimiter_ = format == graph_format::sif && contains(text.peek(), "\t") ? '\t' : ' ';
        }
    }

    network read() {
        for (std::string_view line; text_->next_line(line);) {
            const std::vector<std::string_view> words = split(line);
            if (!words.empty()) {
                read_line(words);
            }
        }
        if (relations_.size() > 1) {
            text_->note("the file's ", relations_.size(),
                        " kinds of interaction were merged into one network");
        }
        thread_team alone;
        return edges_.finish(coder_.finish(edges_, count_, alone), format_);
    }

private:
    [[nodiscard]] std::vector<std::string_view> split(std::string_view line) const {
        std::vector<std::string_view> words;
        const bool comments = format_ == graph_format::adjacency_list && options_->table.comments;
        for (line = trim(comments ? line.substr(0, line.find('#')) : line); !line.empty();) {
            const std::string_view word =
                trim(delimiter_ == ' ' ? take_word(line) : take_until(line, delimiter_));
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
            edges_.add(from, coder_.code_of(words[i]), std::nullopt, options_->unstated_direction);
        }
        count_ += words.size();
    }

    text_reader* text_;
    const read_options* options_;
    graph_format format_;
    edge_collector edges_;
    char delimiter_;
    node_coder coder_;
    name_table relations_;
    std::uint64_t count_ = 0;
};

} // namespace kith::detail
