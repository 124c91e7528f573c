// Makes a distributed graph of the rows that the caller holds on each rank, and starts a method on
// it.
#pragma once

#include <kith/distributed/ranks/deal_edges.hpp>
#include <kith/distributed/ranks/distributed_graph.hpp>
#include <kith/graph/access/source.hpp>

#include <bit>
#include <ranges>
#include <type_traits>
#include <utility>
#include <vector>

namespace kith::detail {

template <class Range, class... Allowed>
concept array_of = std::ranges::contiguous_range<Range> && std::ranges::borrowed_range<Range> &&
                   (std::is_same_v<std::ranges::range_value_t<Range>, Allowed> || ...);

/// Row v where it lies, if it is an array of 32-bit ids, and perhaps one of doubles without zeros.
template <class G>
std::optional<arc_row> in_place([[maybe_unused]] const G& g, [[maybe_unused]] node_id v,
                                [[maybe_unused]] bool weighted) {
    if constexpr (array_of<neighbour_range<G>, node_id, std::make_signed_t<node_id>>) {
        const auto* ids =
            reinterpret_cast<const node_id*>(std::ranges::data(graph_traits<G>::neighbours(g, v)));
        if (!weighted) {
            return {{ids, nullptr, listed_count(g, v)}};
        }
        if constexpr (requires {
                          { graph_traits<G>::weights(g, v) } -> array_of<double>;
                      }) {
            if (kith::is_weighted(g) &&
                std::ranges::count(graph_traits<G>::weights(g, v), 0.0) == 0) {
                return {
                    {ids, std::ranges::data(graph_traits<G>::weights(g, v)), listed_count(g, v)}};
            }
        }
    }
    return std::nullopt;
}

/// Copies the rows that cannot be read in place.
template <class G>
row_table table_of(const G& g, bool weighted) {
    const node_id count = kith::node_count(g);
    std::size_t room = 0;
    for (node_id v = 0; v < count; ++v) {
        room += in_place(g, v, weighted) ? 0 : listed_count(g, v);
    }
    buffer<node_id> targets(room);
    buffer<double> weights(weighted ? room : 0);
    row_table table;
    table.rows.reserve(std::size_t{count} + 1);
    std::size_t used = 0;
    for (node_id v = 0; v < count; ++v) {
        if (const auto borrowed = in_place(g, v, weighted)) {
            table.rows.push_back(*borrowed);
            continue;
        }
        const std::size_t start = used;
        kith::for_each_arc(g, v, [&](node_id u, double weight) {
            if (weighted) {
                weights[used] = weight;
            }
            targets[used++] = u;
        });
        table.rows.push_back(
            {targets.data() + start, weighted ? weights.data() + start : nullptr, used - start});
    }
    table.keep(std::pair(std::move(targets), std::move(weights)));
    return table;
}

/// Checks the rows, and says if they had to be `mirrored`. A block of a sweep that two ranks would
/// share goes to the first.
template <class G>
graph_share share_of(rank_team& ranks, const G& rows, thread_team& team, bool& mirrored) {
    const std::vector<std::size_t> given =
        ranks.starts_of(static_cast<std::size_t>(graph_traits<G>::node_count(rows)));
    check_node_count(given.back());
    const auto n = static_cast<node_id>(given.back());
    const auto first = static_cast<node_id>(given[ranks.rank()]);
    row_facts seen;
    ranks.agree<graph_error>([&] {
        seen = parallel_sum(team, kith::node_count(rows),
                            [&](node_id v) { return check_row(rows, v, n, false, first); });
    });
    const bool weighted = ranks.any(kith::is_weighted(rows));
    const bool directed = ranks.any(kith::is_directed(rows));
    mirrored = !directed && ranks.sum(seen.checksum) != 0;
    if (directed || mirrored) {
        return share_of(ranks, deal_edges(ranks, n, arcs_in(rows, first),
                                          {.weighted = weighted, .larger_end = mirrored}, team));
    }
    const node_id block = sweep_block_size(n);
    std::vector<node_id> starts;
    std::vector<node_id> whole_blocks;
    for (const std::size_t start : given) {
        starts.push_back(static_cast<node_id>(start));
        whole_blocks.push_back(
            static_cast<node_id>(std::min<std::size_t>(divide_up(start, block) * block, n)));
    }
    row_table own =
        fetch_rows(graph_share(ranks, starts, table_of(rows, weighted), weighted), [&](unsigned r) {
            return std::views::iota(whole_blocks[r], whole_blocks[r + 1]);
        });
    return {ranks, std::move(whole_blocks), std::move(own), weighted};
}

/// Returns method(the distributed graph, options). `own` is a fingerprint of the options that only
/// this method has: ranks that differ in any would take different steps, and wait for ever.
template <class G, class Options, class Method>
auto run_distributed(rank_team& ranks, const G& rows, Options options,
                     std::initializer_list<std::uint64_t> own, const Method& method) {
    std::uint64_t print =
        subseed(subseed(options.seed, options.max_iterations), options.fixed.size());
    const auto add = [&](std::uint64_t value) { print = subseed(print, value); };
    std::ranges::for_each(own, add);
    std::ranges::for_each(options.labels, add);
    std::ranges::for_each(options.fixed, add);
    if (ranks.any(ranks.most(print) != print)) {
        throw argument_error(
            "the ranks were given different options; only threads, stop and progress may differ");
    }
    bool mirrored = false;
    const distributed_graph g(with_team(options.threads, pass_cost(rows), [&](thread_team& team) {
        return share_of(ranks, rows, team, mirrored);
    }));
    options.stop = ranks.agreed(options.stop);
    return noting_mirrored(method(g.view(), options), mirrored);
}

} // namespace kith::detail
