// What a reader returns, and the options that all graph readers take.
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/graph/building/assemble.hpp>
#include <kith/graph/csr_graph.hpp>
#include <kith/graph/layered_graph.hpp>
#include <kith/graph/node_names.hpp>
#include <kith/io/input.hpp>
#include <kith/io/table_shape.hpp>
#include <kith/notes.hpp>
#include <kith/run.hpp>

#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace kith {

/// The kinds of file that hold a graph. docs/formats.md says what is read from each.
enum class graph_format : std::uint8_t {
    automatic,      ///< told from the content, and then from the file's name
    edge_list,      ///< one edge a row: SNAP, KONECT, LFR, CSV, TSV
    matrix,         ///< an adjacency matrix as a table
    gml,            ///< nested lists of keys and values, as in Newman's networks
    pajek,          ///< `*Vertices`, then `*Edges` or `*Arcs`; also Infomap's files
    matrix_market,  ///< a matrix by coordinates or as an array
    metis,          ///< a header, then each node's neighbours on a line
    graphml,        ///< XML; needs kith::read_any_graph
    gexf,           ///< Gephi's XML; likewise
    json,           ///< node-link, as NetworkX, D3 and Cytoscape write it
    sif,            ///< Cytoscape's: a node, a kind of interaction, and its targets
    adjacency_list, ///< NetworkX's: a node and its neighbours on each line
    kith,           ///< kith's own, which is mapped: see graph_file.hpp
};

/// A short name, such as "edges" or "mtx".
constexpr std::string_view to_string(graph_format format) {
    constexpr std::array<std::string_view, 13> names{"auto", "edges",   "matrix",  "gml",  "pajek",
                                                     "mtx",  "metis",   "graphml", "gexf", "json",
                                                     "sif",  "adjlist", "kith"};
    return names.at(static_cast<std::size_t>(format));
}

/// Of the day, the month and the year in a date such as 01/02/24.
enum class date_order : std::uint8_t {
    automatic, ///< the dates themselves must show it
    dmy,       ///< 1 February 2024
    mdy,       ///< 2 January 2024
    ymd,       ///< 24 February 2001
};

struct read_options;

namespace detail {
class edge_overflow;
} // namespace detail

/// Lets a reader keep edges on the disk. Make one with kith::spill_above, from graph_file.hpp.
struct spill_plan {
    std::uint64_t memory = 0; ///< in bytes
    std::string folder{};     ///< for the temporary files
    /// For the library's own use.
    std::unique_ptr<detail::edge_overflow> (*open)(const read_options&) = nullptr;
};

/// How to read a graph. Each overrides what a reader would work out for itself.
struct read_options {
    graph_format format = graph_format::automatic; ///< overrides the reader's guess
    std::optional<kith::direction> direction{};    ///< overrides what the file says
    /// For an edge list that does not say.
    kith::direction unstated_direction = kith::direction::undirected;
    std::string source{};         ///< an edge list's column, by name or by number from 1
    std::string target{};         ///< likewise
    std::string weight{};         ///< likewise, or an edge attribute
    bool unweighted = false;      ///< ignore any weights
    std::string name_attribute{}; ///< the node attribute that names nodes, or "id"
    table_options table{};        ///< the layout of an edge list or a matrix
    unsigned threads = 0;
    bool signed_weights = false; ///< read negative weights, which only kith::leiden can use
    bool bipartite = false;  ///< sources and targets, or rows and columns, are two kinds of node
    std::string multiplex{}; ///< the column or edge attribute that gives each edge's layer
    /// Or that gives its time. Repeated edges in a slice add up, unless `unweighted`.
    std::string slices{};
    std::string slice_width{}; ///< bins the times: a number, or such as 15min, 1h, 1d, 1w or 1mo
    kith::date_order date_order = date_order::automatic; ///< by default the dates must show it
    stop_token stop{};            ///< a stop request ends the reading with an io_error
    progress_callback progress{}; ///< is told of the megabytes that have been read
    spill_plan spill{};           ///< by default, all edges are held in memory
    /// The column or attribute at whose time an edge ends. The edge is then in every slice from its
    /// time in `slices` to that one.
    std::string slice_end{};

    /// Whichever of `multiplex` and `slices` is set.
    [[nodiscard]] const std::string& layer_column() const {
        return slices.empty() ? multiplex : slices;
    }
};

/// A node attribute: the nodes that have it, in rising order, and their values as text.
struct attribute {
    std::vector<node_id> nodes; ///< by place in the network's names
    node_names values;          ///< one for each of those
};

/// Node attributes, by their names.
using attribute_map = std::map<std::string, attribute, std::less<>>;

/// An edge as a file lists it, before repeats are merged.
struct listed_edge {
    node_id from;  ///< the end that came first, by place in the network's names
    node_id to;    ///< the other end
    double weight; ///< 1 if the file gives none
};

/// A graph as a file gave it, with its nodes' names and all that the reader concluded.
struct network {
    csr_graph graph;                               ///< node v is called names[v]
    node_names names;                              ///< distinct, and as typed
    attribute_map attributes;                      ///< of the nodes
    graph_format format = graph_format::automatic; ///< the one that the file was read as
    merge_report merged;                           ///< the repeated and zero-weight entries
    note_list notes; ///< every guess that the reader made: show these to the user
    std::optional<table_shape> shape{};     ///< of an edge list or a matrix
    std::vector<listed_edge> first_edges{}; ///< the file's first few, to check the reading by
    /// Of a two-mode network: 0 for a node on the left, 1 on the right.
    std::vector<std::uint8_t> sides{};
    /// Whether the two sides share ids, so that each name has an L or R put before it.
    bool side_prefixes = false;
    /// With the option `multiplex` or `slices`, the edges are here, and `graph` has only the nodes.
    layered_graph layers{};
    node_names layer_names{}; ///< one for each of `layers`
};

} // namespace kith

#include <kith/detail/restore_macros.hpp>
