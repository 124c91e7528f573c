// Takes each rank's rows from a .kith file. A rank reads the starts of all rows, but only its own
// edges, and those stay where they are mapped.
#pragma once

#include <kith/distributed/reading/read_share.hpp>
#include <kith/distributed/reading/same_file.hpp>
#include <kith/io/formats/kith_file.hpp>

#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace kith::detail {

inline std::vector<node_id> ranges_for(rank_team& ranks, std::span<const arc_index> offsets) {
    const std::size_t n = offsets.size() - 1;
    const std::size_t block = sweep_block_size(static_cast<node_id>(n));
    std::vector<std::uint64_t> costs(divide_up(n, block));
    for (std::size_t b = 0; ranks.rank() == 0 && b < costs.size(); ++b) {
        costs[b] = offsets[std::min(n, (b + 1) * block)] - offsets[b * block];
    }
    return even_ranges(ranks, static_cast<node_id>(n), std::move(costs), ranks.size());
}

/// Throws io_error on all ranks together.
inline shared_network map_share(rank_team& ranks, const std::string& path,
                                const read_options& options) {
    std::optional<kith_file_reader> file;
    ranks.agree<io_error>([&] { file.emplace(input(path), options); });
    std::vector<node_id> starts = ranges_for(ranks, file->rows().offsets());
    const node_id first = starts[ranks.rank()];
    const node_id last = starts[ranks.rank() + 1];
    return with_team(
        options.threads, file->rows().offsets().back(), [&](thread_team& team) -> shared_network {
            row_proof all;
            for (const row_proof& part :
                 ranks.each(file->rows().check(first, last, ranks.most(unforeseen_key()), team))) {
                all += part;
            }
            csr_graph rows;
            network outline;
            ranks.agree<io_error>([&] {
                rows = file->accept(all);
                if (ranks.rank() == 0) {
                    outline = file->read_outline(rows);
                }
            });
            if (!rows.is_directed()) {
                const std::pair counts(rows.edge_count(), rows.self_loop_count());
                return {share_of(ranks, std::move(starts), std::move(rows), first),
                        std::move(outline), counts.first, counts.second};
            }
            edge_buffer arcs;
            for (node_id v = first; v < last; ++v) {
                add_arcs(arcs, rows, v, v);
            }
            dealt_edges dealt = deal_edges(ranks, rows.node_count(), arcs.take(),
                                           {false, rows.is_weighted(), file->must_fold()}, team);
            const auto counts = file->must_fold()
                                    ? std::pair(dealt.edges, dealt.self_loops)
                                    : std::pair(rows.edge_count(), rows.self_loop_count());
            outline.merged = file->must_fold() ? dealt.merged : merge_report();
            return {share_of(ranks, std::move(dealt)), std::move(outline), counts.first,
                    counts.second};
        });
}

/// One .kith file, or edge lists.
inline shared_network read_share(rank_team& ranks, const std::vector<std::string>& paths,
                                 const read_options& options) {
    bool mapped = false;
    for (const std::string& path : paths) {
        check_same_file(ranks, path);
        ranks.agree<io_error>([&] {
            if (!is_stream(path)) {
                input in(path);
                mapped = is_graph_file(in);
            }
            if (mapped && paths.size() > 1) {
                throw io_error(path +
                               ": a .kith file is a whole graph, and cannot be joined with others");
            }
        });
    }
    return ranks.any(mapped) ? map_share(ranks, paths[0], options)
                             : share_reader(ranks, paths, options).read();
}

} // namespace kith::detail
