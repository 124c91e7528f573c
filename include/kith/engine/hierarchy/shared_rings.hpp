// The sizes of the rings around every node, and how much of them the ends of each edge share:
// exactly where that is affordable, and otherwise from a sample of the nodes.
#pragma once

#include <kith/detail/random.hpp>
#include <kith/detail/run_context.hpp>
#include <kith/engine/hierarchy/ring_counter.hpp>

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <utility>
#include <vector>

namespace kith::detail {

struct shared_rings {
    jagged<node_id> edges;
    std::vector<ring_counts> rings;
    /// Above 1 if the rings beyond the first count only a sample of the nodes: all nodes over
    /// those.
    double scale = 1;
};

/// Breadth first, so that the targets of a block reach much the same nodes.
inline buffer<node_id> neighbours_together(const csr_graph& g) {
    buffer<node_id> order;
    order.reserve(g.node_count());
    std::vector<bool> listed(g.node_count());
    const auto list = [&](node_id v) {
        if (!listed[v]) {
            listed[v] = true;
            order.push_back(v);
        }
    };
    for (node_id root = 0, next = 0; root < g.node_count(); ++root) {
        for (list(root); next < order.size(); ++next) {
            std::ranges::for_each(g.neighbours(order[next]), list);
        }
    }
    return order;
}

inline std::span<const node_id> block_of(std::span<const node_id> targets, std::size_t block) {
    const std::size_t first = block * ring_counter::block_size;
    return targets.subspan(first, std::min(ring_counter::block_size, targets.size() - first));
}

/// The sums of a counter's counts over all blocks of `targets`, or some of them if cancelled.
inline std::vector<ring_counts>
count_targets(const ring_counter& fresh, std::span<const node_id> targets, const run_context& run) {
    constexpr std::size_t most_counters = 16; // each takes 64 bytes a node
    constexpr std::size_t reports = 50;
    const std::size_t blocks =
        std::max<std::size_t>(divide_up(targets.size(), ring_counter::block_size), 1);
    std::vector<ring_counter> counters(
        std::min({most_counters, blocks, std::size_t{run.team().size()}}), fresh);
    const std::size_t round = counters.size() * std::clamp<std::size_t>(blocks / reports, 4, 16);
    for (std::size_t done = 0; done < blocks && (done == 0 || !run.cancelled());) {
        const std::size_t end = std::min(blocks, done + round);
        std::atomic<std::size_t> next = done + counters.size();
        run.team().run(counters.size(), [&](std::size_t i, unsigned) {
            for (std::size_t block = done + i; block < end;
                 block = run.cancelled() ? end : next++) {
                counters[i].add(block_of(targets, block));
            }
        });
        done = end;
        run.report("compared node", std::min(done * ring_counter::block_size, targets.size()),
                   targets.size());
    }
    std::vector<ring_counts> sums = std::move(counters[0].counts());
    for (ring_counter& counter : std::span(counters).subspan(1)) {
        for (std::size_t ring = 0; ring < sums.size(); ++ring) {
            for (const auto part : {&ring_counts::sizes, &ring_counts::shared}) {
                std::ranges::transform(sums[ring].*part, counter.counts()[ring].*part,
                                       (sums[ring].*part).begin(), std::plus());
            }
        }
    }
    return sums;
}

/// Whether exact counts would read over `limit` rows, judged from a few blocks.
inline bool would_exceed(double limit, ring_counter counter, std::span<const node_id> targets) {
    constexpr std::size_t probes = 16;
    const std::size_t blocks = divide_up(targets.size(), ring_counter::block_size);
    double work = 0;
    for (std::size_t probe = 0; probe < probes && work <= limit; ++probe) {
        const auto block = block_of(targets, ((2 * probe) + 1) * blocks / (2 * probes));
        work += static_cast<double>(counter.add(block)) * static_cast<double>(blocks) / probes;
    }
    return work > limit;
}

/// The targets of an estimate. The error of a score is then under a hundredth of the mean degree.
inline constexpr std::size_t usual_sample = 16'384;

/// If the graph has over eight times `sample` nodes, and counting exactly would take over twice as
/// long, only a fixed sample of that many counts in the rings beyond the first.
inline shared_rings count_shared_rings(const csr_graph& g, unsigned layers, std::size_t sample,
                                       const run_context& run) {
    shared_rings found{edges_towards_hubs(g), {}};
    buffer<node_id> targets = neighbours_together(g);
    const ring_counter exact(g, found.edges, 0, layers);
    // A block reads at most a row for each arc, edge and node in each ring.
    const double sample_work = static_cast<double>(sample) / ring_counter::block_size *
                               (layers - 1) * static_cast<double>(pass_cost(g) + g.edge_count());
    constexpr node_id least_nodes_a_sample = 8;
    if (layers == 1 || g.node_count() / least_nodes_a_sample <= sample ||
        !would_exceed(2 * sample_work, exact, targets)) {
        found.rings = count_targets(exact, targets, run);
        return found;
    }
    found.rings = count_targets(ring_counter(g, found.edges, 0, 1), targets, run.quiet(run.team()));
    targets.keep_if([&](node_id v) { return subseed(0, v) % g.node_count() < sample; });
    for (ring_counts& ring : count_targets(ring_counter(g, found.edges, 1, layers), targets, run)) {
        found.rings.push_back(std::move(ring));
    }
    found.scale = g.node_count() / std::max(static_cast<double>(targets.size()), 1.0);
    return found;
}

} // namespace kith::detail
