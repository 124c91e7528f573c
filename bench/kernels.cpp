// Inner loops on one thread, each beside its plain twin, and the floor for label propagation.
#include "inputs.hpp"
#include "support/plain_gsb.hpp"
#include "support/plain_tag_quality.hpp"

#include <kith/detect/tag_cut.hpp>
#include <kith/engine/blocks/em.hpp>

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
    detail::thread_team alone;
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

/// The choice of the first core tag by the printed rule, which tries every tag. From scratch that
/// would take minutes, so the plain twin tries one tag in a hundred: compare the rates.
void tag_cut_step(benchmark::State& state) {
    const tagged_result& net = tagged();
    const test::plain_tag_quality quality(net.graph, net.tags);
    const auto holders = detail::holders_of(net.tags);
    const tag_cut_options options{.k = 1, .as_printed = true, .threads = 1};
    double tried = 0;
    for ([[maybe_unused]] const auto pass : state) {
        if (state.range(0) == 0) {
            benchmark::DoNotOptimize(tag_cut(net.graph, net.tags, options));
            tried += net.tags.tag_count();
        } else {
            for (tag_id tag = 0; tag < holders.size(); tag += 100, ++tried) {
                benchmark::DoNotOptimize(quality({{holders[tag].begin(), holders[tag].end()}}));
            }
        }
    }
    state.counters["tags_tried"] = benchmark::Counter(tried, benchmark::Counter::kIsRate);
    state.counters["tags"] = net.tags.tag_count();
}

BENCHMARK(gather_floor)->Unit(benchmark::kMillisecond);
BENCHMARK(build_graph)->UseRealTime()->Unit(benchmark::kMillisecond);
BENCHMARK(fgsb_step)->ArgName("plain")->DenseRange(0, 1)->Unit(benchmark::kMillisecond);
BENCHMARK(tag_cut_step)->ArgName("plain")->DenseRange(0, 1)->Unit(benchmark::kMillisecond);

} // namespace

} // namespace kith::bench
