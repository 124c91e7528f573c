// Formats with a node and its neighbours on each line: Cytoscape's SIF, which has the kind of
// interaction between them, and NetworkX's adjacency list. A node may stand alone.
#pragma once

#include <kith/io/building/edge_collector.hpp>
#include <kith/io/edges/node_order.hpp>
#include <kith/io/shape/column_names.hpp>
#include <kith/io/text/cell_kinds.hpp>
#include <kith/io/text/table_reader.hpp>

#include <algorithm>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace kith::detail {

/// The node in a line such as "1: 2 3", or nothing.
inline std::string_view head_before_colon(std::string_view line) {
    return line.ends_with(':') || contains(line, ": ") || contains(line, ":\t")
               ? trim(
                     line.substr(0, std::min({line.find(": "), line.find(":\t"), line.size() - 1})))
               : "";
}

/// The first lines that are not empty, each without its comment.
inline std::vector<std::string_view> first_lines(std::string_view text, bool comments) {
    std::vector<std::string_view> lines;
    for (std::size_t bytes = 0; !text.empty() && bytes < 100'000;) {
        const std::string_view whole = take_until(text, '\n').substr(0, 100'000);
        const std::string_view line = trim(comments ? whole.substr(0, whole.find('#')) : whole);
        lines.insert(lines.end(), line.empty() ? 0 : 1, line);
        bytes += line.size();
    }
    return lines;
}

/// Whether each line has a word and a colon before the neighbours.
inline bool has_colons(std::span<const std::string_view> lines, bool of_one_word) {
    return !lines.empty() && std::ranges::all_of(lines, [&](std::string_view line) {
        const std::string_view head = head_before_colon(line);
        return !head.empty() &&
               head.find_first_of(of_one_word ? " \t,;|{\"" : "\t,;|{\"") == std::string_view::npos;
    });
}

KITH_DETAIL_IF_USED
class neighbour_lists_reader {
public:
    neighbour_lists_reader(text_reader& text, graph_format format, const read_options& options)
        : text_(&text), options_(&options), format_(format), edges_(text, options),
          delimiter_(options.table.delimiter) {
        std::vector<std::string_view> lines = first_lines(text.peek(), has_comments());
        colons_ = !is_sif() && has_colons(lines, false);
        for (std::string_view& line : lines) {
            line.remove_prefix(colons_ ? line.find(':', head_before_colon(line).size()) + 1 : 0);
        }
        delimiter_ = delimiter_ != 0 ? delimiter_ : delimiter_in(lines);
        if (is_sif()) {
            learn_columns(lines);
        }
    }

    network read() {
        for (std::string_view line; text_->next_line(line);) {
            const std::vector<std::string_view> words = split(line);
            if (has_header_ && count_ != 0 && !words.empty() && words[0] == "PARTICIPANT") {
                text_->note("the table of participants from line ", text_->line(),
                            " on was not used");
                break;
            }
            if (!words.empty() && !std::exchange(skips_header_, false)) {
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
    [[nodiscard]] bool is_sif() const { return format_ == graph_format::sif; }
    [[nodiscard]] bool has_comments() const { return !is_sif() && options_->table.comments; }

    /// Names may hold spaces if there is a tab anywhere. Another mark must make more names come
    /// again than blanks do, and must not be part of every name, as in 0,1.
    char delimiter_in(std::span<const std::string_view> lines) {
        const auto any_holds = [&](char mark) {
            return std::ranges::any_of(
                lines, [&](std::string_view line) { return holds_unquoted(trim(line), mark); });
        };
        const auto words_between = [&](char mark) {
            name_table distinct;
            double count = 0;
            for (const std::string_view line : lines) {
                splitter_.split(line, mark);
                std::ranges::for_each(splitter_.fields(),
                                      [&](std::string_view word) { distinct.intern(word); });
                count += static_cast<double>(splitter_.fields().size());
            }
            return std::pair(distinct.names(), count);
        };
        if (any_holds('\t')) {
            return '\t';
        }
        const auto [words, count] = words_between(blanks);
        for (const char mark : {'|', ';', ','}) {
            bool in_every_name = true;
            bool ends_a_word = false;
            for (node_id i = 0; i < words.size(); ++i) {
                in_every_name = in_every_name && contains(words[i], {&mark, 1});
                ends_a_word = ends_a_word || words[i].ends_with(mark);
            }
            const auto [marked, marked_count] = words_between(mark);
            if (any_holds(mark) &&
                (!any_holds(' ') || ends_a_word ||
                 (!in_every_name && marked.size() * count < words.size() * marked_count))) {
                return mark;
            }
        }
        return blanks;
    }

    /// Under a header, each row is one edge with further columns. Fractions in the middle are
    /// weights, though whole numbers are kinds, such as 1 and -1 for activation and inhibition.
    void learn_columns(std::span<const std::string_view> lines) {
        bool numbers = options_->multiplex.empty();
        bool fractions = false;
        for (std::size_t r = 0; r < lines.size(); ++r) {
            splitter_.split(lines[r], delimiter_);
            const auto row = splitter_.fields();
            if (r == 0 && row.size() >= 3) {
                const bool named = names_edge_property(row[1]) || has_key(row[1], weight_keys);
                skips_header_ = has_header_ = options_->table.header.value_or(
                    named && match_of(row[0], row[2]) != name_match::none);
                fractions = has_header_ && has_key(row[1], weight_keys);
                if (has_header_ && row.size() > 3) {
                    text_->note("the columns from ", quote(row[3]), " on were not used");
                }
            }
            if (row.size() >= 3 && (r != 0 || !has_header_)) {
                numbers = numbers && is_numeric(row[1]);
                fractions = fractions || is_fraction(row[1]);
            }
        }
        weighted_ = numbers && fractions;
    }

    std::vector<std::string_view> split(std::string_view line) {
        line = trim(has_comments() ? line.substr(0, line.find('#')) : line);
        std::vector<std::string_view> words;
        if (const std::string_view head = colons_ ? head_before_colon(line) : ""; !head.empty()) {
            words.push_back(text_->checked_name(head));
            line.remove_prefix(line.find(':', head.size()) + 1);
        }
        if (!splitter_.split(line, delimiter_)) {
            text_->fail("a quote opens here and never closes");
        }
        check_width(*text_, splitter_);
        for (const std::string_view word : splitter_.fields()) {
            if (!word.empty() && (!has_header_ || words.size() < 3)) {
                words.push_back(text_->checked_name(word));
            }
        }
        return words;
    }

    void read_line(const std::vector<std::string_view>& words) {
        if (is_sif() && words.size() == 2) {
            text_->fail("the line has a node and a kind of interaction, but no second node");
        }
        if (!is_sif() && words.size() > 1 && words[1].starts_with('{')) {
            text_->fail("this is NetworkX's multiline adjacency list, which kith does not read: "
                        "save it as an edge list or GraphML");
        }
        if (is_sif() && !weighted_ && words.size() > 2) {
            relations_.intern(words[1]);
        }
        const node_id from = coder_.code_of(words[0]);
        coder_.keep(from);
        for (std::size_t i = is_sif() ? 2 : 1; i < words.size(); ++i) {
            const node_id to = coder_.code_of(words[i]);
            coder_.keep(to); // the weight may be 0
            edges_.add(from, to,
                       weighted_ ? edges_.parse_weight(words[1], words[0], words[i]) : std::nullopt,
                       options_->unstated_direction,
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
    bool colons_ = false;
    bool has_header_ = false;
    bool skips_header_ = false; // until it has
    bool weighted_ = false;
};

} // namespace kith::detail
