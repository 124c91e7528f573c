// Matrix Market (Boisvert, Pozo and Remington): a matrix in coordinate or array form. `symmetric`
// is undirected, and `general` directed, or a two-mode network if it is not square. Nodes are named
// from 1.
#pragma once

#include <kith/io/building/edge_collector.hpp>
#include <kith/io/edges/plain_rows.hpp>
#include <kith/io/edges/two_mode.hpp>
#include <kith/io/text/table_reader.hpp>

#include <array>
#include <cstdint>
#include <string>
#include <string_view>

namespace kith::detail {

class matrix_market_reader {
public:
    matrix_market_reader(text_reader& text, const read_options& options)
        : text_(&text), edges_(text, options), threads_(options.threads),
          two_mode_(options.bipartite) {}

    network read() {
        read_banner();
        const std::string size_line = read_size_line();
        std::string_view size = size_line;
        const std::string_view rows = take_word(size);
        const declared_nodes nodes(*text_, rows);
        const declared_nodes columns(*text_, take_word(size));
        if (columns.count() != nodes.count() && !general_) {
            text_->fail("the matrix has ", rows, " rows and ", columns.count(),
                        " columns, but a symmetric one is square");
        }
        two_mode_ = general_ && (two_mode_ || columns.count() != nodes.count());
        if (two_mode_) {
            text_->note(
                "the rows and the columns were read as the two sides of a two-mode network");
            kind_ = direction::undirected;
        } else {
            general_ ? edges_.declare_directed() : edges_.declare_symmetric();
        }
        const std::uint64_t n = nodes.count();
        const std::uint64_t cells = general_ ? n * columns.count() : n * (n + 1) / 2;
        const auto declared = dense_ ? std::optional(cells) : parse_count(take_word(size));
        if (!declared) {
            text_->fail("the size line must give the rows, the columns and the number of entries");
        }
        const std::uint64_t work = text_->bytes_read() / (text_->holds_the_rest() ? 4 : 1);
        return with_team(threads_, work, [&](thread_team& team) {
            if (const std::uint64_t entries = read_entries(nodes, columns, *declared, team);
                entries != *declared) {
                text_->fail("the file ends after ", entries, " of its ", *declared,
                            " entries: it is truncated");
            }
            return two_mode_ ? finish_two_mode(nodes, columns, team)
                             : edges_.finish(node_names::numbered(nodes.checked_count(), 1),
                                             graph_format::matrix_market, team);
        });
    }

private:
    network finish_two_mode(const declared_nodes& rows, const declared_nodes& columns,
                            thread_team& team) {
        node_names names;
        for (const declared_nodes* side : {&rows, &columns}) {
            for (node_id v = 0, count = side->checked_count(); v < count; ++v) {
                names.push_back(on_side(side == &columns, message(v + 1)));
            }
        }
        network net = edges_.finish(std::move(names), graph_format::matrix_market, team);
        sides_from_names(net, false);
        return net;
    }

    void read_banner() {
        while (text_->next_line(line_) && trim(line_).empty()) {
        }
        const std::string banner = lower_case(trim(line_));
        std::string_view rest = banner;
        const std::array words{take_word(rest), take_word(rest), take_word(rest), take_word(rest),
                               take_word(rest)};
        if (!words[0].ends_with("%matrixmarket") || words[1] != "matrix" ||
            !is_one_of(words[2], {"coordinate", "array"})) {
            text_->fail("expected a banner like '%%MatrixMarket matrix coordinate real general'");
        }
        if (!is_one_of(words[3], {"real", "double", "integer", "unsigned-integer", "pattern"}) ||
            !is_one_of(words[4], {"general", "symmetric"})) {
            text_->fail(
                "a matrix that is ", quote(words[3]), " and ", quote(words[4]),
                " is not a graph: it must be real, integer or pattern, and general or symmetric");
        }
        dense_ = words[2] == "array";
        pattern_ = words[3] == "pattern";
        kind_ = words[4] == "general" ? direction::directed : direction::undirected;
        general_ = kind_ == direction::directed;
    }

    bool next_line() {
        while (text_->next_line(line_)) {
            line_ = trim(line_);
            if (line_.starts_with('%')) {
                comment_ = line_.substr(1, 100);
            } else if (!line_.empty()) {
                return true;
            }
        }
        return false;
    }

    static bool is_square_size(std::string_view line) {
        const std::array words{take_word(line), take_word(line), take_word(line), take_word(line)};
        return parse_count(words[0]) && words[0] == words[1] && parse_count(words[2]) &&
               words[3].empty();
    }

    std::string read_size_line() {
        const bool found = next_line();
        if (!dense_ && is_square_size(comment_) && !(found && is_square_size(line_))) {
            text_->note("the size line is a comment, as Network Repository writes it, and was read "
                        "all the same");
            holds_entry_ = found;
            return comment_;
        }
        if (!found) {
            text_->fail("the file ends before its size line: it is truncated");
        }
        return std::string(line_);
    }

    std::uint64_t read_entries(const declared_nodes& nodes, const declared_nodes& columns,
                               std::uint64_t declared, thread_team& team) {
        std::uint64_t entries = 0;
        const auto count = [&](std::uint64_t more, std::uint64_t first_line) {
            if (more > declared - entries) {
                text_->fail_at(first_line + declared - entries, "there are more than the ",
                               declared, " entries that the size line declares");
            }
            entries += more;
        };
        const auto general = [&] {
            const bool more = std::exchange(holds_entry_, false) || next_line();
            if (more) {
                count(1, text_->line());
                dense_ ? read_cell(nodes.count()) : read_entry(nodes, columns);
            }
            return more;
        };
        const bool weighted = !pattern_ && edges_.wants_weights();
        const plain_layout plain{.width = pattern_ ? 2U : 3U,
                                 .weight = weighted ? std::optional<std::size_t>(2) : std::nullopt,
                                 .node_count = nodes.count()};
        node_coder unused;
        read_edge_rows(
            *text_, unused, edges_, team, general,
            [&] { return dense_ || two_mode_ ? std::nullopt : std::optional(plain); },
            [&](const plain_rows& rows) {
                count(rows.ends.size(), text_->line() + 1);
                edges_.add_later(rows.ends, rows.weights, kind_);
            });
        return entries;
    }

    void read_entry(const declared_nodes& nodes, const declared_nodes& columns) {
        const std::string_view from = take_word(line_);
        const std::string_view to = take_word(line_);
        const node_id u = nodes.node(from);
        const node_id v = columns.node(to) + (two_mode_ ? nodes.count() : 0);
        const std::string_view value = take_word(line_);
        if (!line_.empty() ||
            (pattern_ && !value.empty() && edges_.wants_weights() && parse_number(value) != 1.0)) {
            text_->fail("the entry has more fields than the banner allows",
                        pattern_ ? "; `unweighted=true` ignores a value" : "");
        }
        edges_.add(u, v, pattern_ ? std::nullopt : edges_.parse_weight(value, from, to), kind_);
    }

    // Arrays run down the columns; a symmetric one starts each at the diagonal.
    void read_cell(node_id n) {
        if (parse_number(line_) != 0.0) {
            edges_.add(row_, column_ + (two_mode_ ? n : 0),
                       edges_.parse_weight(line_, message(row_ + 1), message(column_ + 1)), kind_);
        }
        if (++row_ == n) {
            ++column_;
            row_ = general_ ? 0 : column_;
        }
    }

    text_reader* text_;
    edge_collector edges_;
    unsigned threads_;
    bool two_mode_;
    std::string_view line_;
    std::string comment_;
    bool holds_entry_ = false; // line_ was read in search of the size line
    bool dense_ = false;
    bool pattern_ = false;
    bool general_ = false;
    direction kind_ = direction::undirected;
    node_id row_ = 0;
    node_id column_ = 0;
};

} // namespace kith::detail
