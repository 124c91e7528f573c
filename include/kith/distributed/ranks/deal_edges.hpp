// Sends edges to the ranks that are to hold their ends, and sorts them into rows there.
#pragma once

#include <kith/distributed/ranks/graph_share.hpp>
#include <kith/graph/building/assembler.hpp>

#include <utility>
#include <vector>

namespace kith::detail {

/// Rows with their first node, and the figures of the whole graph.
struct dealt_edges {
    std::vector<node_id> starts;
    csr_graph rows;
    arc_index edges = 0; // as csr_graph counts them
    arc_index self_loops = 0;
    merge_report merged{};
};

/// Ranges with about equal numbers of arcs.
inline std::vector<node_id> ranges_for(rank_team& ranks, node_id n,
                                       std::span<const edge_batch> batches, bool directed) {
    const auto shift = static_cast<unsigned>(std::countr_zero(sweep_block_size(n)));
    std::vector<std::uint64_t> costs(divide_up(n, sweep_block_size(n)));
    for (const edge_batch& batch : batches) {
        for_each_listed_arc(batch, directed,
                            [&](node_id from, node_id, double) { ++costs[from >> shift]; });
    }
    return even_ranges(ranks, n, std::move(costs), ranks.size());
}

/// A batch at a time, and each is freed once sent. Sources become numbers of the receiver's rows.
inline edge_buffer send_to_owners(rank_team& ranks, const std::vector<node_id>& starts,
                                  std::vector<edge_batch> batches,
                                  const assembly_options& options) {
    const node_id block = sweep_block_size(starts.back());
    const auto shift = static_cast<unsigned>(std::countr_zero(block));
    std::vector<unsigned> owners(divide_up(starts.back(), block));
    for (node_id b = 0; b < owners.size(); ++b) {
        owners[b] = static_cast<unsigned>(graph_share::range_of(starts, b * block));
    }
    edge_buffer buffered;
    std::vector<std::vector<endpoints>> ends(ranks.size());
    std::vector<std::vector<double>> weights(ranks.size());
    batches.resize(ranks.most(batches.size()));
    for (edge_batch& batch : batches) {
        for_each_listed_arc(std::exchange(batch, {}), options.directed,
                            [&](node_id from, node_id to, double weight) {
                                const unsigned owner = owners[from >> shift];
                                ends[owner].push_back({from - starts[owner], to});
                                if (options.weighted) {
                                    weights[owner].push_back(weight);
                                }
                            });
        const received<endpoints> arcs = ranks.exchange(ends);
        const auto values = options.weighted ? ranks.exchange(weights) : received<double>();
        buffered.add(arcs.items, values.items);
        for (unsigned r = 0; r < ranks.size(); ++r) {
            ends[r].clear();
            weights[r].clear();
        }
    }
    return buffered;
}

/// Repeats are merged as assemble would merge them in all ranks' batches together.
inline dealt_edges deal_edges(rank_team& ranks, node_id n, std::vector<edge_batch> batches,
                              const assembly_options& options, thread_team& team) {
    arc_index listed = 0;
    for (const edge_batch& batch : batches) {
        listed += batch.ends.size();
    }
    dealt_edges dealt{ranges_for(ranks, n, batches, options.directed), {}};
    edge_buffer buffered = send_to_owners(ranks, dealt.starts, std::move(batches), options);
    const node_id first = dealt.starts[ranks.rank()];
    const node_id count = dealt.starts[ranks.rank() + 1] - first;
    const assembly_options own{.directed = true,
                               .weighted = options.weighted,
                               .larger_end = options.larger_end,
                               .first_row = first};
    if (options.weighted) {
        assembler<true> rows(count, buffered.take(), own, team);
        dealt.merged.both_directions =
            options.detect_both_directions && !options.directed && !ranks.any(rows.is_one_sided());
        dealt.rows = rows.lay_out(dealt.merged.both_directions ? 0.5 : 1);
    } else {
        dealt.rows = assembler<false>(count, buffered.take(), own, team).lay_out(1);
    }
    dealt.edges = ranks.sum(dealt.rows.edge_count()) / (options.directed ? 1 : 2);
    dealt.self_loops = ranks.sum(dealt.rows.self_loop_count());
    dealt.merged.repeats = ranks.sum(listed) - dealt.edges - dealt.self_loops;
    dealt.merged.both_directions = dealt.merged.both_directions && dealt.edges != 0;
    return dealt;
}

/// Row v, as the arcs of `node`.
template <class G>
void add_arcs(edge_buffer& arcs, const G& rows, node_id v, node_id node) {
    kith::for_each_arc(rows, v, [&](node_id u, double weight) {
        kith::is_weighted(rows) ? arcs.add(node, u, weight) : arcs.add(node, u);
    });
}

/// The arcs in the rows of the nodes from `first` on.
template <class G>
std::vector<edge_batch> arcs_in(const G& rows, node_id first) {
    edge_buffer buffered;
    for (node_id v = 0; v < kith::node_count(rows); ++v) {
        add_arcs(buffered, rows, v, first + v);
    }
    return buffered.take();
}

/// This rank's rows are those of g from `first_row` on.
inline graph_share share_of(rank_team& ranks, std::vector<node_id> starts, csr_graph g,
                            node_id first_row) {
    row_table table;
    const csr_graph& rows = table.keep(std::move(g));
    const node_id count = starts[ranks.rank() + 1] - starts[ranks.rank()];
    table.rows.reserve(std::size_t{count} + 1);
    for (node_id v = first_row; v < first_row + count; ++v) {
        table.rows.push_back(
            {rows.neighbours(v).data(), rows.weights(v).data(), rows.neighbours(v).size()});
    }
    return {ranks, std::move(starts), std::move(table), rows.is_weighted()};
}

inline graph_share share_of(rank_team& ranks, dealt_edges dealt) {
    return share_of(ranks, std::move(dealt.starts), std::move(dealt.rows), 0);
}

} // namespace kith::detail
