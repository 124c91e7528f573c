// Edge lists: one edge a row, as SNAP, KONECT, the LFR generator, NetworkX, Gephi and spreadsheets
// write them.
#pragma once

#include <kith/io/building/edge_collector.hpp>
#include <kith/io/edges/columns.hpp>
#include <kith/io/edges/dictionary.hpp>
#include <kith/io/edges/node_order.hpp>
#include <kith/io/edges/plain_rows.hpp>
#include <kith/io/edges/two_mode.hpp>
#include <kith/io/shape/edge_shape.hpp>
#include <kith/io/text/doubtful_names.hpp>
#include <kith/io/text/table_reader.hpp>

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace kith::detail {

/// What the rows' NetworkX dictionaries held.
struct attributes_seen {
    bool any = false;
    bool weight = false;

    void check(text_reader& text, const edge_columns& columns, const read_options& options) const {
        if (!columns.dictionary || weight || options.unweighted) {
            return;
        }
        refuse_named_weight(text, options);
        if (any) {
            text.note(
                "the edges' attributes were not used, as none is 'weight'; `weight` names another");
        }
    }
};

class edge_list_reader {
public:
    /// `in_parts` is for the reader of shares. It refuses names that are not integers, and rows
    /// whose meaning would depend on where the file is cut.
    edge_list_reader(table_reader& table, const declarations& declared, const read_options& options,
                     bool in_parts = false)
        : table_(&table), text_(&table.text()), options_(&options), declared_(declared),
          columns_(table.shape(), options, declared), edges_(table.text(), options),
          kind_(declared_.directed ? direction::directed : direction::undirected),
          in_parts_(in_parts) {
        if (!declared_.directed && !declared_.undirected) {
            kind_ = options.unstated_direction;
        }
        if (columns_.weight) {
            table.learn_decimal_mark(*columns_.weight, *columns_.weight + 1);
        }
    }

    network read(thread_team& team) {
        if (declared_.directed) {
            edges_.declare_directed();
        }
        if (declared_.bipartite) {
            text_->note("KONECT numbers the two sides of a bipartite graph apart, so nodes are "
                        "named L1, L2, ... and R1, R2, ...");
        }
        read_rows(team);
        if (const auto cause = declared_.shortfall(rows_)) {
            text_->fail(*cause);
        }
        edges_.note_omitted_weights(omitted_);
        attributes_.check(*text_, columns_, *options_);
        const bool only_numbers = coder_.saw_only_plain();
        node_names names = coder_.finish(edges_, rows_, team);
        if (!only_numbers) {
            note_doubtful_names(*text_, names, "node", team);
            note_word_among_numbers(*text_, names);
        }
        network net = edges_.finish(std::move(names), graph_format::edge_list, team);
        net.shape = table_->shape();
        if (two_mode_) {
            sides_from_names(net, declared_.bipartite);
        }
        return net;
    }

    /// In place of read, for a part of a file: returns its nodes' names, and leaves its edges in
    /// edges().
    node_names read_part(thread_team& team) {
        read_rows(team);
        return coder_.finish(edges_, rows_, team);
    }

    edge_collector& edges() { return edges_; }
    [[nodiscard]] attributes_seen attributes() const { return attributes_; }
    [[nodiscard]] std::uint64_t rows() const { return rows_; }

private:
    void read_rows(thread_team& team) {
        const auto general = [&] {
            const bool more = table_->next();
            if (more) {
                add_row();
            }
            return more;
        };
        read_edge_rows(
            *text_, coder_, edges_, team, general, [&] { return plain_form(); },
            [&](const plain_rows& rows) {
                edges_.add_later(rows.ends, rows.weights, row_kind(), rows.layers);
                coder_.saw_plain_below(rows.plain_end);
                rows_ += rows.ends.size();
            });
    }

    /// Of rows like the one just read.
    [[nodiscard]] std::optional<plain_layout> plain_form() const {
        if (columns_.dictionary || two_mode_ || columns_.source == columns_.target ||
            columns_.until || (columns_.weight && !table_->expects_points())) {
            return std::nullopt;
        }
        const table_shape& shape = table_->shape();
        return plain_layout{.delimiter = shape.delimiter,
                            .width = shape.columns.size(),
                            .source = columns_.source,
                            .target = columns_.target,
                            .weight = columns_.weight,
                            .type = columns_.type,
                            .type_text = last_type_,
                            .source_heading = shape.columns[columns_.source].name,
                            .integer_names = in_parts_,
                            .layer = columns_.layer};
    }

    void add_row() {
        table_reader& row = *table_;
        if (row.repeats_header()) {
            return;
        }
        const std::string_view from = text_->checked_name(ends().first);
        const std::string_view to = text_->checked_name(ends().second);
        if (const auto lone = row.shape().lone_nodes; lone && to.empty() && !row[*lone].empty() &&
                                                      (from.empty() || lone == columns_.source)) {
            const std::string_view name = text_->checked_name(row[*lone]);
            coder_.keep(coder_.code_of(two_mode_ ? on_side(false, name) : std::string(name)));
            return;
        }
        if (from.empty() || to.empty()) {
            text_->fail(
                "the row ", row.quoted(), " lacks a ", from.empty() ? "source" : "target",
                ": an edge needs two nodes. If the columns were split wrongly, pass `delimiter`");
        }
        if (row.fields().size() > columns_.width) {
            text_->fail("the row has ", row.fields().size(), " fields, where the others have ",
                        columns_.width, ". Quote names that hold the delimiter; ",
                        row.shape().header
                            ? "if the first column only labels the rows, pass `index_columns=1`"
                            : "for further columns, add a header or pass `unweighted=true`");
        }
        if (in_parts_) {
            check_stands_alone(from, to);
        }
        const std::optional<double> weight = row_weight(from, to);
        const node_id u = two_mode_ ? coder_.code_of(on_side(false, from)) : coder_.code_of(from);
        const node_id v = two_mode_ ? coder_.code_of(on_side(true, to)) : coder_.code_of(to);
        if (weight == 0.0) {
            coder_.keep(u);
            coder_.keep(v);
        }
        if (columns_.type && last_type_ != row[*columns_.type]) {
            last_type_ = row[*columns_.type];
            is_arc_ = means_arc(last_type_);
        }
        edges_.add(u, v, weight, row_kind(),
                   edges_.layer_by([&](std::string_view key) { return row_layer(key); }));
        ++rows_;
    }

    [[nodiscard]] std::pair<std::string_view, std::string_view> ends() const {
        const table_reader& row = *table_;
        if (columns_.source != columns_.target) {
            return {row[columns_.source], row[columns_.target]};
        }
        const auto both = ends_in_name(row[columns_.source], row[columns_.interaction]);
        if (!both) {
            text_->fail("the edge ", quote(row[columns_.source]),
                        " lacks the form 'A (interaction) B'");
        }
        return *both;
    }

    [[nodiscard]] std::string_view row_layer(std::string_view key) const {
        if (columns_.until && key == end_key_) {
            return (*table_)[*columns_.until];
        }
        const std::string_view field =
            (*table_)[columns_.layer.value_or(columns_.dictionary.value_or(limits::row_fields))];
        return columns_.layer         ? field
               : is_dictionary(field) ? look_up(field, key).value_or("")
                                      : "";
    }

    std::optional<double> row_weight(std::string_view from, std::string_view to) {
        if (columns_.dictionary) {
            return dictionary_weight(from, to);
        }
        if (!columns_.weight) {
            return std::nullopt;
        }
        const std::string_view field = (*table_)[*columns_.weight];
        if (field.empty() && (declared_.konect || omits_weights_)) {
            omitted_ += omits_weights_ ? 1 : 0;
            return 1;
        }
        if (!parse_number(field) && !is_numeric(field)) {
            text_->fail("edge ", quote(from), " - ", quote(to),
                        field.empty() ? " has no weight, though others have"
                                      : " has weight " + quote(field) + ", which is not a number",
                        "; `unweighted=true` ignores weights");
        }
        return edges_.checked(table_->number(field, "weight"), from, to);
    }

    std::optional<double> dictionary_weight(std::string_view from, std::string_view to) {
        const std::string_view field = (*table_)[*columns_.dictionary];
        if (field.empty()) {
            return std::nullopt;
        }
        if (!is_dictionary(field)) {
            text_->fail("the row ", table_->quoted(), " has ", quote(field),
                        " where the others have their attributes");
        }
        const auto value = look_up(field, weight_key_);
        attributes_.any = attributes_.any || field != "{}";
        attributes_.weight = attributes_.weight || value;
        return value ? edges_.parse_weight(*value, from, to) : std::nullopt;
    }

    void check_stands_alone(std::string_view from, std::string_view to) const {
        if (!integer_named(from) || !integer_named(to)) {
            text_->fail("the name ", quote(integer_named(from) ? to : from),
                        " is not a 64-bit integer without leading zeros, as a name must be over "
                        "MPI. 'kith convert' makes a .kith file, which may have any names");
        }
        if (std::ranges::any_of(table_->fields(),
                                [](std::string_view field) { return contains(field, "\n"); })) {
            text_->fail(
                "a quoted field holds a line break, but over MPI each row must be one line");
        }
        if (columns_.weight && !table_->knows_decimal_mark() &&
            contains((*table_)[*columns_.weight], ",")) {
            text_->fail("the first rows do not show the decimal mark; pass `decimal=point` or "
                        "`decimal=comma`");
        }
    }

    [[nodiscard]] direction row_kind() const {
        return !is_arc_ ? kind_ : *is_arc_ ? direction::directed : direction::undirected;
    }

    table_reader* table_;
    text_reader* text_;
    const read_options* options_;
    declarations declared_;
    edge_columns columns_;
    edge_collector edges_;
    node_coder coder_;

    direction kind_;
    bool in_parts_;
    bool two_mode_ = declared_.bipartite || options_->bipartite;
    bool omits_weights_ = !in_parts_ && !declared_.konect && !table_->shape().header &&
                          may_omit_weights(table_->shape().delimiter, table_->first_rows());
    std::uint64_t omitted_ = 0;
    std::string last_type_;      // what the last row had in the column of direction
    std::optional<bool> is_arc_; // and what that means
    std::uint64_t rows_ = 0;
    std::string weight_key_ = options_->weight.empty() ? "weight" : lower_case(options_->weight);
    std::string end_key_ = lower_case(options_->slice_end);
    attributes_seen attributes_;
};

inline network read_edge_list(text_reader& text, table_sample sample, const read_options& options) {
    const declarations declared(sample.comments);
    table_shape shape = guess_edge_shape(text, sample, options);
    table_reader table(text, std::move(sample), std::move(shape), options.table);
    const std::uint64_t work = text.holds_the_rest() ? text.bytes_read() / 4 : text.bytes_read();
    return with_team(options.threads, work, [&](thread_team& team) {
        return edge_list_reader(table, declared, options).read(team);
    });
}

} // namespace kith::detail
