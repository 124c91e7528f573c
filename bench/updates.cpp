// update beside a new run of leiden, after a share of the edges has moved to random places.
#include "inputs.hpp"

#include <kith/detect/leiden.hpp>
#include <kith/detect/update.hpp>
#include <kith/graph/builder.hpp>

#include <benchmark/benchmark.h>

#include <chrono>

namespace kith::bench {

namespace {

/// Half of the changes remove an edge, and half add one.
csr_graph edited(const csr_graph& g, double share, std::vector<node_id>& changed) {
    detail::random_source random(1);
    graph_builder builder(g.node_count());
    detail::for_each_edge(g, [&](node_id v, node_id u, double) {
        if (random.unit() < share / 2) {
            changed.insert(changed.end(),
                           {v, u, random.below(g.node_count()), random.below(g.node_count())});
            builder.add_edge(changed.end()[-2], changed.back());
        } else {
            builder.add_edge(v, u);
        }
    });
    return builder.build();
}

void update_after_edits(benchmark::State& state) {
    using clock = std::chrono::steady_clock;
    static const partition before = leiden(lfr().graph).partition;
    update_options options{.changed = std::vector<node_id>()};
    const csr_graph g =
        edited(lfr().graph, static_cast<double>(state.range(0)) / 1e6, *options.changed);
    const auto start = clock::now();
    const double anew = leiden(g).modularity;
    const auto middle = clock::now();
    update_result found;
    for ([[maybe_unused]] const auto pass : state) {
        found = update(g, before, options);
    }
    state.counters["speed-up"] = static_cast<double>(state.iterations()) *
                                 std::chrono::duration<double>(middle - start) /
                                 (clock::now() - middle);
    state.counters["modularity lost"] = anew - modularity(g, found.partition);
    state.counters["keep their name"] = 1 - (static_cast<double>(found.moved) / g.node_count());
}

BENCHMARK(update_after_edits)
    ->ArgName("edges a million")
    ->RangeMultiplier(10)
    ->Range(10, 100'000)
    ->Iterations(3)
    ->UseRealTime()
    ->Unit(benchmark::kMillisecond);

} // namespace

} // namespace kith::bench
