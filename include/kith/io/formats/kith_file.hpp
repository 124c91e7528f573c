// kith's own graph file, which is mapped and not parsed. docs/formats.md specifies it.
#pragma once

#include <kith/io/edges/two_mode.hpp>
#include <kith/io/limits.hpp>
#include <kith/io/network.hpp>
#include <kith/io/stored/stored_rows.hpp>
#include <kith/io/text/binary_formats.hpp>

#include <algorithm>
#include <cstdint>
#include <functional>
#include <span>
#include <utility>

namespace kith::detail {

inline constexpr file_kind graph_file_kind{graph_file_mark, 1};

/// The first section.
struct graph_file_flags {
    static constexpr std::uint64_t directed = 1;
    static constexpr std::uint64_t weighted = 2;
    static constexpr std::uint64_t side_prefixes = 4;
    static constexpr std::uint64_t all = 7;
};

/// The names of an edge list are in order, by value or by bytes, and then need no table.
KITH_DETAIL_COLD inline bool are_distinct(const node_names& names) {
    bool by_value = true;
    bool by_bytes = true;
    for (node_id v = 1; v < names.size() && (by_value || by_bytes); ++v) {
        const std::string_view a = names[v - 1];
        const std::string_view b = names[v];
        by_bytes = by_bytes && a < b;
        by_value = by_value && (a.size() != b.size() ? a.size() < b.size() : a < b);
    }
    return by_value || by_bytes || name_table(names).size() == names.size();
}

inline bool rise_below(std::span<const node_id> nodes, node_id n) {
    return std::adjacent_find(nodes.begin(), nodes.end(), std::greater_equal<>()) == nodes.end() &&
           (nodes.empty() || nodes.back() < n);
}

/// What is wrong with all but the graph, for a network of n nodes. Empty if nothing is.
KITH_DETAIL_COLD inline std::string_view fault_beside_graph(const network& net, node_id n) {
    if (net.names.size() != n || !are_distinct(net.names)) {
        return "its nodes do not each have a name of their own";
    }
    bool sides = net.sides.size() == n || (net.sides.empty() && !net.side_prefixes);
    for (node_id v = 0; sides && v < net.sides.size(); ++v) {
        sides = net.sides[v] <= 1 &&
                (!net.side_prefixes || net.names[v].starts_with(net.sides[v] == 0 ? 'L' : 'R'));
    }
    bool attributes = net.attributes.size() <= limits::attributes;
    for (const auto& [key, column] : net.attributes) {
        attributes = attributes && column.values.size() == column.nodes.size() &&
                     rise_below(column.nodes, n);
    }
    return !sides        ? "its sides do not fit its nodes"
           : !attributes ? "its attributes do not fit its nodes"
           : net.layer_names.size() != net.layers.layer_count() || !are_distinct(net.layer_names)
               ? "its layers do not each have a name of their own"
               : "";
}

/// The options that say how to parse a file have done their work when it is converted.
KITH_DETAIL_COLD inline void refuse_parsing_options(const section_reader& file,
                                                    const read_options& o) {
    for (const auto& [option, given] : {std::pair("format", o.format != graph_format::automatic &&
                                                                o.format != graph_format::kith),
                                        {"source", !o.source.empty()},
                                        {"target", !o.target.empty()},
                                        {"weight", !o.weight.empty() && o.weight != "weight"},
                                        {"name_attribute", !o.name_attribute.empty()},
                                        {"index_columns", o.table.index_columns.has_value()},
                                        {"slice_width", !o.slice_width.empty()}}) {
        if (given) {
            file.fail(mention{option},
                      " does not apply to a .kith file; give it when you convert the graph");
        }
    }
}

class kith_file_reader {
public:
    KITH_DETAIL_COLD kith_file_reader(input in, const read_options& options)
        : options_(&options), file_(std::move(in), graph_file_kind), flags_(read_flags()),
          rows_(file_, has(graph_file_flags::directed), has(graph_file_flags::weighted)) {
        refuse_parsing_options(file_, options);
    }

    kith_file_reader(const kith_file_reader&) = delete;
    kith_file_reader& operator=(const kith_file_reader&) = delete;
    kith_file_reader(kith_file_reader&&) = delete;
    kith_file_reader& operator=(kith_file_reader&&) = delete;
    ~kith_file_reader() = default;

    /// Layers are added up, unless the options or `keep_layers` ask for them.
    KITH_DETAIL_COLD network read(bool keep_layers = false) {
        network net = with_team(options_->threads, rows_.offsets().back(), [&](thread_team& team) {
            csr_graph g = accept(rows_.check(0, rows_.node_count(), unforeseen_key(), team));
            merge_report merged;
            if (must_fold()) {
                g = assemble_signed(g.node_count(),
                                    list_arcs(g, arc_copy::forward, g.is_weighted(), team),
                                    {false, g.is_weighted(), true}, team, merged);
            }
            network whole = read_rest(std::move(g));
            whole.merged = merged;
            return whole;
        });
        if (!keep_layers) {
            choose_layers(net);
        }
        if (options_->bipartite && net.sides.empty()) {
            sides_from_edges(net, file_.name());
        }
        file_.file()->release_pages(); // the names are not needed until there is a result
        return net;
    }

    // The steps of read, for ranks that share them.

    [[nodiscard]] const stored_rows& rows() const { return rows_; }

    /// Whether the file has arcs, and the caller wants edges.
    [[nodiscard]] bool must_fold() const {
        return rows_.is_directed() && options_->direction == direction::undirected;
    }

    [[nodiscard]] csr_graph accept(const row_proof& all) const {
        csr_graph g =
            rows_.accept(all, options_->direction == direction::directed, !options_->unweighted);
        if (g.is_signed() && !options_->signed_weights) {
            file_.fail(
                "negative weights are read only with `signed=true`, and used only by leiden");
        }
        return g;
    }

    /// The network without its edges, of which it reads none.
    network read_outline(const csr_graph& g) {
        network net = read_rest(
            without_edges(g.node_count(), g.is_directed() && !must_fold(), g.is_weighted()));
        if (net.layers.layer_count() != 0 || !net.sides.empty()) {
            file_.fail(
                "a graph with layers or two sides is not offered over MPI; 'kith detect' reads it");
        }
        file_.file()->release_pages();
        return net;
    }

private:
    KITH_DETAIL_COLD network read_rest(csr_graph g) {
        network net;
        net.format = graph_format::kith;
        net.names = file_.next_names("names");
        const auto sides = file_.next<std::uint8_t>("sides");
        net.sides.assign(sides.begin(), sides.end());
        net.side_prefixes = has(graph_file_flags::side_prefixes);
        read_layers(net, std::move(g));
        const node_names keys = file_.next_names("attributes");
        for (node_id key = 0; key < keys.size(); ++key) {
            const auto nodes = file_.next<node_id>("attributes");
            attribute& column = net.attributes[std::string(keys[key])];
            column.nodes.assign(nodes.begin(), nodes.end());
            column.values = file_.next_names("attributes");
        }
        file_.finish();
        const std::string_view fault = fault_beside_graph(net, net.graph.node_count());
        file_.require(fault.empty(), fault);
        return net;
    }

    std::uint64_t read_flags() {
        const auto words = file_.next<std::uint64_t>("flags");
        file_.require(words.size() == 1 && words[0] <= graph_file_flags::all,
                      "its flags are not known");
        return words[0];
    }

    [[nodiscard]] bool has(std::uint64_t flag) const { return (flags_ & flag) != 0; }

    KITH_DETAIL_COLD void read_layers(network& net, csr_graph g) {
        const auto starts = file_.next<node_id>("layers");
        const auto node_of = file_.next<node_id>("layers");
        net.layer_names = file_.next_names("layers");
        if (starts.empty() && node_of.empty()) {
            net.graph = std::move(g);
            return;
        }
        bool fits = starts.size() > 1 && starts[0] == 0 &&
                    std::is_sorted(starts.begin(), starts.end()) &&
                    starts.back() == node_of.size() && node_of.size() == g.node_count();
        for (std::size_t layer = 0; fits && layer + 1 < starts.size(); ++layer) {
            const node_id first = starts[layer];
            const node_id last = starts[layer + 1];
            fits = rise_below(node_of.subspan(first, last - first), net.names.size());
            for (node_id copy = first; fits && copy < last; ++copy) {
                const auto row = g.neighbours(copy);
                fits = row.empty() || (row.front() >= first && row.back() < last);
            }
        }
        file_.require(fits, "its layers do not fit its edges");
        net.graph = without_edges(net.names.size(), g.is_directed());
        net.layers = {net.names.size(),
                      {starts.begin(), starts.end()},
                      {node_of.begin(), node_of.end()},
                      std::move(g)};
    }

    KITH_DETAIL_COLD void choose_layers(network& net) const {
        const bool wanted = !options_->layer_column().empty();
        if (wanted && net.layers.layer_count() == 0) {
            file_.fail("the file has no layers; give ",
                       mention{options_->slices.empty() ? "multiplex" : "slices"},
                       " when you convert the graph too");
        }
        if (!wanted && net.layers.layer_count() != 0) {
            net.notes.add(
                "the file's layers were added up; `multiplex` or `slices` keeps them apart");
            net.graph = flattened(std::exchange(net.layers, {}), options_->threads);
            net.layer_names = {};
        }
    }

    const read_options* options_;
    section_reader file_;
    std::uint64_t flags_;
    stored_rows rows_;
};

} // namespace kith::detail
