// Counts the shortest paths through each node and arc (Brandes).
#pragma once

#include <kith/analysis/search.hpp>
#include <kith/detail/parallel.hpp>
#include <kith/detail/run_context.hpp>
#include <kith/graph/csr_graph.hpp>

#include <algorithm>
#include <cstddef>
#include <functional>
#include <span>
#include <utility>
#include <vector>

namespace kith::detail {

/// Sums shortest paths over sources. Rows gives size(), arc_count(), start(v), neighbours(v) and
/// mass(v), the number of nodes that v stands for. v's i-th arc has the number start(v) + i.
class path_counter {
public:
    std::vector<double> through_node;
    std::vector<double> through_arc;

    template <class Rows>
    void reset(const Rows& rows) {
        through_node.assign(rows.size(), 0);
        through_arc.assign(rows.arc_count(), 0);
        distance_.assign(rows.size(), none);
        paths_.assign(rows.size(), 0);
        onward_.assign(rows.size(), 0);
        queue_.resize(rows.size() + 1);
        steps_.resize(rows.arc_count() + 1);
    }

    template <class Rows>
    void add_source(const Rows& rows, node_id source) {
        std::size_t reached = 1;
        std::size_t steps = 0;
        queue_[0] = source;
        distance_[source] = 0;
        paths_[source] = 1;
        for (std::size_t next = 0, level_end = 1; next < reached; ++next) {
            const node_id v = queue_[next];
            const node_id further = distance_[v] + 1;
            const std::size_t first_step = steps;
            std::size_t arc = rows.start(v);
            // Both tests are coin tosses, so neither branches.
            for (const node_id u : rows.neighbours(v)) {
                steps_[steps] = {v, u, arc++};
                steps += static_cast<std::size_t>(distance_[u] >= further);
            }
            for (const step& s : std::span(steps_).subspan(first_step, steps - first_step)) {
                queue_[reached] = s.to;
                reached += static_cast<std::size_t>(distance_[s.to] == none);
                distance_[s.to] = further;
                paths_[s.to] += paths_[v];
            }
            if (next + 1 == level_end) {
                rescale(std::span(queue_).subspan(level_end, reached - level_end));
                level_end = reached;
            }
        }
        trace_back(rows, rows.mass(source), steps);
        for (const node_id v : std::span(queue_).first(reached)) {
            through_node[v] += v == source ? 0 : onward_[v];
            distance_[v] = none;
            paths_[v] = onward_[v] = 0;
        }
    }

private:
    struct step {
        node_id from;
        node_id to;
        std::size_t arc;
    };

    // On a large grid the number of paths outgrows a double, so each level has a scale of its own.
    void rescale(std::span<const node_id> level) {
        if (level.empty()) {
            return;
        }
        constexpr double limit = 0x1p500;
        const bool large = std::ranges::any_of(level, [&](node_id v) { return paths_[v] > limit; });
        const node_id distance = distance_[level[0]];
        shrunk_by_.resize(std::max<std::size_t>(shrunk_by_.size(), std::size_t{distance} + 1));
        shrunk_by_[distance] = large ? 0x1p-32 : 1;
        for (const node_id v : large ? level : level.first(0)) {
            paths_[v] = std::max(paths_[v] * shrunk_by_[distance], 0x1p-1000);
        }
    }

    template <class Rows>
    void trace_back(const Rows& rows, double source_mass, std::size_t steps) {
        while (steps-- > 0) {
            const auto [v, u, arc] = steps_[steps];
            const double flow = paths_[v] * shrunk_by_[distance_[u]] / paths_[u] *
                                ((source_mass * rows.mass(u)) + onward_[u]);
            through_arc[arc] += flow;
            onward_[v] += flow;
        }
    }

    std::vector<node_id> distance_;
    std::vector<double> paths_;
    std::vector<double> onward_; // the paths from the source that go on beyond a node
    std::vector<double> shrunk_by_;
    std::vector<node_id> queue_;
    std::vector<step> steps_;
};

/// Adds up sources in batches, and the batches in order, so the sums are the same for any team.
class path_summer {
public:
    /// Leaves the sums in nodes and arcs, and returns how many sources were done.
    template <class Rows>
    std::size_t sum(const Rows& rows, std::span<const node_id> sources, const run_context& run) {
        constexpr std::size_t batch = 32;
        constexpr std::size_t least_shared_arcs = 256;
        thread_team alone;
        thread_team& team = rows.arc_count() < least_shared_arcs ? alone : run.team();
        nodes.assign(rows.size(), 0);
        arcs.assign(rows.arc_count(), 0);
        counters_.resize(run.team().size());
        std::size_t done = 0;
        while (done < sources.size() && !run.cancelled()) {
            const auto some =
                sources.subspan(done, std::min(batch * team.size(), sources.size() - done));
            parallel_ranges(team, some.size(), batch,
                            [&](std::size_t begin, std::size_t end, unsigned) {
                                path_counter& counter = counters_[begin / batch].counter;
                                counter.reset(rows);
                                for (const node_id source : some.subspan(begin, end - begin)) {
                                    if (!run.cancelled()) {
                                        counter.add_source(rows, source);
                                    }
                                }
                            });
            if (run.cancelled()) {
                break; // these batches may not be whole
            }
            for (const slot& s : std::span(counters_).first(divide_up(some.size(), batch))) {
                std::ranges::transform(nodes, s.counter.through_node, nodes.begin(), std::plus());
                std::ranges::transform(arcs, s.counter.through_arc, arcs.begin(), std::plus());
            }
            run.report("source", done += some.size(), sources.size());
        }
        return done;
    }

    std::vector<double> nodes;
    std::vector<double> arcs;

private:
    struct alignas(128) slot {
        path_counter counter;
    };
    std::vector<slot> counters_;
};

struct csr_rows {
    const csr_graph* graph;

    [[nodiscard]] std::size_t size() const { return graph->node_count(); }
    [[nodiscard]] std::size_t arc_count() const { return graph->targets().size(); }
    [[nodiscard]] std::size_t start(node_id v) const { return graph->offsets()[v]; }
    [[nodiscard]] std::span<const node_id> neighbours(node_id v) const {
        return graph->neighbours(v);
    }

    static double mass(node_id /*v*/) { return 1; }

    /// The number of the arc from v to u, which must exist.
    [[nodiscard]] std::size_t arc(node_id v, node_id u) const {
        return start(v) + static_cast<std::size_t>(std::ranges::lower_bound(neighbours(v), u) -
                                                   neighbours(v).begin());
    }
};

} // namespace kith::detail
