// Inner loops on one thread, each beside its plain twin, and the floor for label propagation.
#include "inputs.hpp"
#include "support/plain_gsb.hpp"
#include "support/plain_tag_quality.hpp"

#include <kith/detect/blocks/em.hpp>
#include <kith/detect/tag_cut.hpp>

#include <benchmark/benchmark.h>

namespace kith::bench {

namespace {

/// One plain pass that gathers every neighbour's label.
void gather_floor(benchmark::State& state) {
    const csr_graph& g = lfr().graph;
    const auto labels = detail::identity(g.node_count());
    for ([[maybe_unused]] const auto pass : state) {
        node_id sum = 0;
        for (const node_id u : g.targets()) {
            sum += labels[u];
        }
        benchmark::DoNotOptimize(sum);
    }
}

void build_graph(benchmark::State& state) {
    std::vector<std::pair<node_id, node_id>> edges;
    detail::for_each_edge(lfr().graph,
                          [&](node_id u, node_id v, double) { edges.emplace_back(u, v); });
    detail::random_source(1).shuffle(edges);
    for ([[maybe_unused]] const auto pass : state) {
        benchmark::DoNotOptimize(make_graph(usual_nodes(), edges));
    }
}

void fgsb_step(benchmark::State& state) {
    constexpr std::size_t groups = 16;
    detail::team alone;
    const detail::run_context run(alone);
    const detail::block_data data(blocks().graph, alone);
    const detail::block_em em(data, {}, run);
    const detail::block_parameters start = test::random_parameters(data, groups, 1);
    detail::block_parameters next = start;
    double likelihood = 0;
    for ([[maybe_unused]] const auto pass : state) {
        likelihood =
            state.range(0) == 0 ? em.step(start, next) : test::plain_gsb_step(data, next = start);
    }
    state.counters["log_likelihood"] = likelihood;
}

/// The choice of the first core tag by the printed rule, which tries every tag.
void tag_cut_step(benchmark::State& state) {
    const tagged_result& net = tagged();
    const auto from_scratch = [&] {
        const test::plain_tag_quality quality(net.graph, net.tags);
        const auto holders = detail::holders_of(net.tags);
        double best = std::numeric_limits<double>::infinity();
        for (tag_id tag = 0; tag < holders.size(); ++tag) {
            best = std::min(best, quality({{holders[tag].begin(), holders[tag].end()}}).quality);
        }
        return best;
    };
    const tag_cut_options options{.k = 1, .as_printed = true, .threads = 1};
    double best = 0;
    for ([[maybe_unused]] const auto pass : state) {
        best = state.range(0) == 0 ? tag_cut(net.graph, net.tags, options).steps[0].quality.quality
                                   : from_scratch();
    }
    state.counters["quality"] = best;
    state.counters["tags"] = net.tags.tag_count();
}

BENCHMARK(gather_floor)->Unit(benchmark::kMillisecond);
BENCHMARK(build_graph)->UseRealTime()->Unit(benchmark::kMillisecond);
BENCHMARK(fgsb_step)->ArgName("plain")->DenseRange(0, 1)->Unit(benchmark::kMillisecond);
BENCHMARK(tag_cut_step)->ArgName("plain")->DenseRange(0, 1)->Unit(benchmark::kMillisecond);

} // namespace

} // namespace kith::bench
