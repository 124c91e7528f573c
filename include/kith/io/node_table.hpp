// A table of the nodes, as most people have beside their edges, and what its columns can serve as.
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/graph/feature_table.hpp>
#include <kith/graph/tag_sets.hpp>
#include <kith/io/network.hpp>
#include <kith/notes.hpp>

#include <string>
#include <string_view>
#include <vector>

namespace kith {

/// For kith::read_node_table. By default it works out the layout from the file.
struct read_node_table_options {
    table_options table{}; ///< overrides the reader's guesses
};

/// What kith::read_node_table did to match a table to the network.
struct read_node_table_result {
    node_id added_nodes = 0; ///< those that the network lacked
    note_list notes; ///< the reader's guesses, the rows that repeat, and the nodes without one
};

/// Gives `net`'s nodes an attribute for each column but the key, which is the column that holds the
/// nodes' names. Nodes that it lacks are added, after its own and without links. An empty cell is
/// no value. Throws io_error with the file, line and cause, and then leaves `net` as it was.
KITH_DETAIL_COMPILED read_node_table_result
read_node_table(input in, network& net, const read_node_table_options& options = {});

/// A tag such as `department=14` for each value that a node has of these attributes. Throws
/// argument_error if the network lacks one.
KITH_DETAIL_COMPILED tag_sets attribute_tags(const network& net,
                                             const std::vector<std::string>& attributes);

/// A feature for each of these attributes. Throws argument_error if the network lacks one, or for a
/// value that is not a number.
KITH_DETAIL_COMPILED feature_table attribute_features(const network& net,
                                                      const std::vector<std::string>& attributes);

/// Each node's value of an attribute, or else its name. They need not be distinct.
KITH_DETAIL_COMPILED node_names attribute_labels(const network& net, std::string_view name);

} // namespace kith

#if defined(KITH_DETAIL_DATA_BODIES) || defined(KITH_DETAIL_UNIT_IO)
#include <kith/io/building/name_registry.hpp>
#include <kith/io/named_communities.hpp>
#include <kith/io/shape/node_shapes.hpp>
#include <kith/io/text/table_reader.hpp>

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

namespace kith {

namespace detail {

KITH_DETAIL_IF_USED
class node_table_reader {
public:
    node_table_reader(table_reader& table, name_registry& nodes)
        : table_(&table), text_(&table.text()), nodes_(&nodes),
          columns_(table.shape().columns.size()) {
        if (columns_.size() > limits::attributes) {
            text_->fail("there are more than the limit of ", limits::attributes,
                        " node attributes");
        }
    }

    read_node_table_result read(network& net) {
        while (table_->next()) {
            if (!table_->repeats_header()) {
                read_row();
            }
        }
        const node_id added = nodes_->new_count();
        const std::vector<node_id> number = nodes_->close("node");
        buffer<node_id> rows(number.size(), none); // by node
        for (node_id v = 0; v < row_of_.size(); ++v) {
            rows[number[v]] = row_of_[v];
        }
        if (repeats_ != 0) {
            text_->note(counted(repeats_, "row repeats", "rows repeat"), " a node, such as ",
                        first_repeat_, "; its first row was used");
        }
        if (const auto without =
                static_cast<std::uint64_t>(std::count(rows.begin(), rows.end(), none));
            without != 0) {
            text_->note(counted(without, "node has", "nodes have"), " no row, such as ",
                        quote(net.names[static_cast<std::size_t>(
                            std::find(rows.begin(), rows.end(), none) - rows.begin())]));
        }
        for (std::size_t c = 0; c < columns_.size(); ++c) {
            if (table_->shape().columns[c].role == column_role::entries) {
                store(c, rows, net);
            }
        }
        return {added, text_->take_notes()};
    }

private:
    void read_row() {
        const std::string_view name = (*table_)[key_];
        if (name.empty()) {
            text_->fail("the row ", table_->quoted(), " names no node");
        }
        if (table_->fields().size() > columns_.size()) {
            text_->fail("the row has ", table_->fields().size(), " fields, but the table has ",
                        columns_.size(), " columns. Quote values that hold the delimiter");
        }
        const node_id v = nodes_->call(name);
        row_of_.resize(nodes_->names().size(), none);
        if (row_of_[v] != none) {
            first_repeat_ = repeats_++ == 0 ? quote(name) : first_repeat_;
            return;
        }
        row_of_[v] = columns_[0].size();
        for (std::size_t c = 0; c < columns_.size(); ++c) {
            columns_[c].push_back((*table_)[c]);
        }
    }

    void store(std::size_t c, std::span<const node_id> rows, network& net) {
        const std::string& heading = table_->shape().columns[c].name;
        const std::string key = heading.empty() ? message(c + 1) : heading;
        if (net.attributes.contains(key)) {
            text_->note("column ", c + 1, " takes the place of the attribute ", quote(key));
        }
        attribute& column = net.attributes[key] = {};
        for (node_id v = 0; v < rows.size(); ++v) {
            if (rows[v] != none && !columns_[c][rows[v]].empty()) {
                column.nodes.push_back(v);
                column.values.push_back(columns_[c][rows[v]]);
            }
        }
    }

    table_reader* table_;
    text_reader* text_;
    name_registry* nodes_;
    std::size_t key_ = table_->shape().find(column_role::node).value_or(0);
    std::vector<node_names> columns_;
    buffer<node_id> row_of_; // by the registry's numbers
    std::uint64_t repeats_ = 0;
    std::string first_repeat_;
};

} // namespace detail

KITH_DETAIL_COMPILED read_node_table_result
read_node_table(input in, network& net, const read_node_table_options& options) {
    using namespace detail;
    text_reader text(std::move(in), "node-table");
    name_registry nodes(text, net);
    const table_sample sample = sample_table(text, options.table.delimiter, options.table.comments);
    table_reader table(text, sample,
                       guess_node_table_shape(text, sample, nodes.names(), options.table),
                       options.table);
    return node_table_reader<if_used>(table, nodes).read(net);
}

KITH_DETAIL_COMPILED tag_sets attribute_tags(const network& net,
                                             const std::vector<std::string>& attributes) {
    detail::name_table tags;
    std::vector<tag_sets::holding> holdings;
    for (const std::string& name : attributes) {
        const attribute& column = detail::attribute_named(net, name);
        for (std::size_t i = 0; i < column.nodes.size(); ++i) {
            if (!column.values[i].empty()) {
                holdings.push_back(
                    {column.nodes[i], tags.intern(detail::message(name, '=', column.values[i]))});
            }
        }
    }
    return {net.names.size(), tags.names(), holdings};
}

KITH_DETAIL_COMPILED feature_table attribute_features(const network& net,
                                                      const std::vector<std::string>& attributes) {
    using namespace detail;
    constexpr double missing = std::numeric_limits<double>::quiet_NaN();
    std::vector<double> cells(net.names.size() * attributes.size(), missing);
    node_names columns;
    for (const std::string& name : attributes) {
        const attribute& column = attribute_named(net, name);
        for (std::size_t i = 0; i < column.nodes.size(); ++i) {
            const std::string_view text = column.values[i];
            const double value =
                is_numeric(text)    ? parse_decimal(text, mark_shown_by(text)).value_or(HUGE_VAL)
                : parse_truth(text) ? static_cast<double>(parse_truth(text) == true)
                                    : missing;
            if (!is_feature_value(text) || std::isinf(value)) {
                throw argument_error(message(
                    "node ", quote(net.names[column.nodes[i]]), " has ", quote(text), " for ",
                    quote(name), ", which is not a finite number; words can serve as tags"));
            }
            cells[(column.nodes[i] * attributes.size()) + columns.size()] = value;
        }
        columns.push_back(name);
    }
    feature_table features(columns);
    buffer<node_id> known = identity(net.names.size());
    for (node_id v = 0; v < known.size(); ++v) {
        const auto row =
            std::span<const double>(cells).subspan(v * attributes.size(), attributes.size());
        features.push_back(row);
        known[v] =
            std::ranges::all_of(row, [](double cell) { return std::isnan(cell); }) ? none : v;
    }
    features.reorder(known);
    return features;
}

KITH_DETAIL_COMPILED node_names attribute_labels(const network& net, std::string_view name) {
    const attribute& column = detail::attribute_named(net, name);
    node_names labels;
    for (std::size_t v = 0, i = 0; v < net.names.size(); ++v) {
        const std::string_view own =
            i < column.nodes.size() && column.nodes[i] == v ? column.values[i++] : "";
        labels.push_back(own.empty() ? net.names[v] : own);
    }
    return labels;
}

} // namespace kith
#endif

#include <kith/detail/restore_macros.hpp>
