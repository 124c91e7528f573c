// The .kith file, which holds a graph as it lies in memory. It opens without parsing, and a graph
// can be put into it that is larger than the memory:
//
//     kith::save_graph("big.kith", kith::read_graph("big.txt", {.spill = kith::spill_above(4e9)}));
//     const auto found = kith::leiden(kith::open_graph("big.kith").graph);
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/graph/convert.hpp>
#include <kith/io/input.hpp>
#include <kith/io/network.hpp>

#include <cstdint>
#include <filesystem>
#include <iosfwd>
#include <utility>

namespace kith {

/// Maps a .kith file, after one pass that checks all of it. The network holds what was saved, and
/// keeps the mapping for as long as it needs it. Until then the file may be replaced, as save_graph
/// does, but not written into. Throws io_error if it is truncated, damaged or of a later version.
KITH_DETAIL_COMPILED network open_graph(input in, unsigned threads = 0);

/// Writes the graph or its layers, the names, the sides and the node attributes. The file appears
/// whole or not at all. Throws io_error if it cannot be written, and argument_error unless the
/// names are distinct, in UTF-8, and one for each node.
KITH_DETAIL_COMPILED void save_graph(const std::filesystem::path& path, const network& net,
                                     const progress_callback& progress = {});

/// The same to a stream, which must be binary. It is written from start to end.
KITH_DETAIL_COMPILED void save_graph(std::ostream& out, const network& net,
                                     const progress_callback& progress = {});

/// For read_options::spill. A reader then needs about this many bytes, however many edges there
/// are. The others go to temporary files in `folder`, or else in the system's, which are gone with
/// the graph. docs/formats.md says what the limit does not cover.
KITH_DETAIL_COMPILED spill_plan spill_above(double memory,
                                            const std::filesystem::path& folder = {});

namespace detail {
KITH_DETAIL_COMPILED void save_graph(const std::filesystem::path& path, const graph_source& g,
                                     const node_names& names);
} // namespace detail

/// Saves any graph, as kith::to_csr would copy it. Without names, the nodes are numbered from 0.
template <graph G>
void save_graph(const std::filesystem::path& path, const G& g, const node_names& names = {}) {
    detail::save_graph(path, detail::source_of(g), names);
}

} // namespace kith

#if defined(KITH_DETAIL_DATA_BODIES) || defined(KITH_DETAIL_UNIT_GRAPH_FILE)
#include <kith/detail/arguments.hpp>
#include <kith/io/formats/kith_file.hpp>
#include <kith/io/stored/new_files.hpp>
#include <kith/io/stored/spilled_edges.hpp>

#include <array>
#include <memory>

namespace kith {

namespace detail {

/// `g` stands in for net.graph, so that a caller's graph need not be copied into a network.
KITH_DETAIL_COLD inline void write_graph_file(byte_sink sink, const csr_graph& g,
                                              const network& net,
                                              const progress_callback& progress) {
    const layered_graph& layers = net.layers;
    const bool layered = layers.layer_count() != 0;
    const csr_graph& rows = layered ? layers.stacked() : g;
    node_names keys;
    bool is_text = is_all_text(net.names) && is_all_text(net.layer_names);
    for (const auto& [key, column] : net.attributes) {
        keys.push_back(key);
        is_text = is_text && is_all_text(column.values);
    }
    const std::string_view fault =
        is_text && is_all_text(keys)
            ? fault_beside_graph(net, layered ? layers.node_count() : g.node_count())
            : "its names or attributes are not UTF-8";
    if (!fault.empty()) {
        throw argument_error(message("the graph cannot be saved: ", fault));
    }
    std::uint64_t written = 0;
    const auto counting = [&](std::span<const char> bytes) {
        sink(bytes);
        rows.release_pages();
        written += bytes.size();
        if (progress) {
            progress({"writing megabyte", written / 1'000'000});
        }
    };
    section_writer file(graph_file_kind, counting);
    file.put(std::array{(rows.is_directed() ? graph_file_flags::directed : 0) |
                        (rows.is_weighted() ? graph_file_flags::weighted : 0) |
                        (net.side_prefixes ? graph_file_flags::side_prefixes : 0)});
    rows.offsets().empty() ? file.put(std::array<arc_index, 1>{}) : file.put(rows.offsets());
    file.put(rows.targets());
    file.put(all_weights(rows));
    file.put_names(net.names);
    file.put(net.sides);
    buffer<node_id> starts;
    for (std::size_t layer = 0; layered && layer <= layers.layer_count(); ++layer) {
        starts.push_back(layers.first_copy(layer));
    }
    file.put(starts);
    file.put(layered ? std::span(layers.nodes_in(0).data(), rows.node_count())
                     : std::span<const node_id>());
    file.put_names(net.layer_names);
    file.put_names(keys);
    for (const auto& [key, column] : net.attributes) {
        file.put(column.nodes);
        file.put_names(column.values);
    }
    file.finish();
}

KITH_DETAIL_COMPILED void save_graph(const std::filesystem::path& path, const graph_source& g,
                                     const node_names& names) {
    network net;
    net.names = names.size() != 0 ? names : node_names::numbered(g.view.nodes);
    with_team(0, g.pass_cost(), [&](thread_team& team) {
        const checked_graph checked(g, team, true);
        const sorted_rows rows(*checked, direction::directed, team);
        write_whole(path, [&](byte_sink sink) { write_graph_file(sink, *rows, net, {}); });
        return 0;
    });
}

} // namespace detail

KITH_DETAIL_COMPILED network open_graph(input in, unsigned threads) {
    if (!detail::is_graph_file(in)) {
        in.fail("this is not a .kith file; kith::read_graph reads other formats");
    }
    return detail::kith_file_reader(std::move(in), {.threads = threads, .signed_weights = true})
        .read(true);
}

KITH_DETAIL_COMPILED void save_graph(const std::filesystem::path& path, const network& net,
                                     const progress_callback& progress) {
    detail::write_whole(path, [&](detail::byte_sink sink) {
        detail::write_graph_file(sink, net.graph, net, progress);
    });
}

KITH_DETAIL_COMPILED void save_graph(std::ostream& out, const network& net,
                                     const progress_callback& progress) {
    detail::write_to(out, [&](detail::byte_sink sink) {
        detail::write_graph_file(sink, net.graph, net, progress);
    });
}

KITH_DETAIL_COMPILED spill_plan spill_above(double memory, const std::filesystem::path& folder) {
    detail::check_range("memory", memory, 1, 0x1p62);
    return {static_cast<std::uint64_t>(memory), detail::name_of_path(folder),
            [](const read_options& options) -> std::unique_ptr<detail::edge_overflow> {
                return std::make_unique<detail::spilled_edges<detail::if_used>>(options);
            }};
}

} // namespace kith
#endif

#include <kith/detail/restore_macros.hpp>
