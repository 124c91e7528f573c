// libFuzzer's entry to every reader. KITH_FUZZ picks the reader, and the last byte of the input
// picks options. A reader must throw io_error, or return something that survives a round trip.
#include "support/tracked_edits.hpp"

#include <kith/graph/validate.hpp>
#include <kith/io/all_formats.hpp>
#include <kith/io/features.hpp>
#include <kith/io/graph_file.hpp>
#include <kith/io/node_table.hpp>
#include <kith/io/points.hpp>
#include <kith/io/read_communities.hpp>
#include <kith/io/tags.hpp>
#include <kith/io/write_communities.hpp>
#include <kith/io/write_graph.hpp>

#include <cstdint>
#include <cstdlib>
#include <map>
#include <sstream>
#include <stdexcept>
#include <string>

namespace {

void require(bool holds) {
    if (!holds) {
        throw std::logic_error("a round trip changed the data");
    }
}

void check_round_trips(const kith::network& net) {
    kith::validate(net.graph);
    require(net.names.size() == net.graph.node_count());
    std::ostringstream saved;
    kith::save_graph(saved, net);
    require(kith::open_graph(kith::input::from_text(saved.str())).names == net.names);
    for (const kith::listed_edge& edge : net.first_edges) {
        require(edge.from < net.names.size() && edge.to < net.names.size());
    }
    if (net.format == kith::graph_format::kith || net.names.size() > 1000 ||
        net.names.size() == 0) {
        return;
    }
    std::ostringstream gml;
    kith::write_gml(gml, net.graph, net.names);
    const auto again = kith::read_graph(kith::input::from_text(gml.str()));
    require(again.names == net.names && again.graph.edge_count() == net.graph.edge_count());
    for (const char delimiter : {'\t', ','}) {
        std::ostringstream table;
        kith::write_communities(table, net.names,
                                kith::partition(std::vector<int>(net.names.size())),
                                {.delimiter = delimiter});
        const bool has_return = table.str().find('\r') != std::string::npos; // read as a line break
        require(has_return ||
                kith::read_communities(kith::input::from_text(table.str())).nodes == net.names);
    }
}

void read(const std::string& reader, kith::input in, unsigned flags) {
    using enum kith::graph_format;
    static const std::map<std::string, kith::graph_format> formats{
        {"any", automatic}, {"edges", edge_list}, {"matrix", matrix},
        {"gml", gml},       {"pajek", pajek},     {"mtx", matrix_market},
        {"metis", metis},   {"graphml", graphml}, {"gexf", gexf},
        {"json", json},     {"sif", sif},         {"adjlist", adjacency_list}};
    const bool first = (flags & 0x10U) != 0;
    const bool second = (flags & 0x20U) != 0;
    const kith::table_options table{
        .header = (flags & 0x40U) != 0 ? std::optional(first) : std::nullopt,
        .comments = !second,
        .index_columns =
            (flags & 0xc0U) == 0xc0U ? std::optional<std::size_t>(flags % 3) : std::nullopt};
    kith::network net;
    try {
        if (reader == "communities") {
            const auto layout = static_cast<kith::communities_layout>((flags >> 4U) % 3);
            const auto named = kith::read_communities(
                std::move(in), {.layout = layout, .table = table, .allow_unlabelled = first});
            require(kith::match(named, named.nodes).unknown == 0);
        } else if (reader == "tags") {
            const auto tags =
                kith::read_tags(std::move(in), net, {.fold_case = first, .table = table}).tags;
            require(tags.node_count() == net.names.size());
        } else if (reader == "features") {
            const auto features = kith::read_features(std::move(in), net, {table}).features;
            require(features.node_count() == net.names.size());
        } else if (reader == "nodes") {
            net = kith::read_graph(kith::input::from_text("1 2\n2 a\n"));
            kith::read_node_table(std::move(in), net, {table});
        } else if (reader == "points") {
            const auto metric = first ? kith::point_metric::cosine : kith::point_metric::euclidean;
            net = kith::read_points(std::move(in), {.neighbours = 2, .metric = metric}, table);
            require(net.graph.node_count() == net.names.size());
        } else if (reader == "slices") {
            net = kith::read_any_graph(std::move(in), {.slices = "3",
                                                       .slice_width = first    ? "1h"
                                                                      : second ? "1mo"
                                                                               : ""});
            kith::validate(net.layers.stacked());
        } else if (reader == "kith") {
            net = kith::read_graph(
                std::move(in),
                {.direction = second ? std::optional(kith::direction{first}) : std::nullopt,
                 .unweighted = (flags & 0x80U) != 0,
                 .bipartite = (flags & 0x40U) != 0});
        } else {
            net = kith::read_any_graph(
                std::move(in),
                {.format = formats.at(reader),
                 .direction = second ? std::optional(kith::direction{first}) : std::nullopt,
                 .unweighted = (flags & 0x80U) != 0,
                 .table = table});
        }
    } catch (const kith::io_error&) {
        return;
    }
    check_round_trips(net);
}

} // namespace

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    static const char* const reader = std::getenv("KITH_FUZZ");
    const unsigned flags = size == 0 ? 0 : data[size - 1];
    std::string text(data, data + size - (flags >= 0x10 ? 1 : 0));
    if (text.starts_with("\x89KITH") && text.size() > 16 && flags % 8 != 7) {
        text = kith::test::sealed(text, kith::test::sections_of(text)); // to get past the checksums
    }
    if (reader != nullptr && reader == std::string("tracker")) {
        kith::test::use_if_it_opens(text);
        return 0;
    }
    read(reader != nullptr ? reader : "any", kith::input::from_text(text), flags);
    return 0;
}
