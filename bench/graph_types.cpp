// lpa and leiden on the same graph in each kind of type that a caller may have.
#include "inputs.hpp"

#include <kith/kith.hpp>

#include <benchmark/benchmark.h>

#include <set>

namespace kith::bench {

namespace {

struct own_type {
    std::vector<std::vector<int>> rows;
};

} // namespace

} // namespace kith::bench

template <>
struct kith::graph_traits<kith::bench::own_type> {
    static std::size_t node_count(const bench::own_type& g) { return g.rows.size(); }
    static const auto& neighbours(const bench::own_type& g, node_id v) { return g.rows[v]; }
};

namespace kith::bench {

namespace {

template <class Row>
std::vector<Row> rows_of(const csr_graph& g) {
    std::vector<Row> rows;
    rows.reserve(g.node_count());
    for (node_id v = 0; v < g.node_count(); ++v) {
        rows.emplace_back(g.neighbours(v).begin(), g.neighbours(v).end());
    }
    return rows;
}

template <class G>
void time_on(benchmark::State& state, const G& g) {
    partition found;
    for ([[maybe_unused]] const auto pass : state) {
        found = state.range(0) == 0 ? lpa(g, {.threads = 2}).partition
                                    : leiden(g, {.threads = 2}).partition;
    }
    state.SetLabel(state.range(0) == 0 ? "lpa" : "leiden");
    state.counters["modularity"] = modularity(g, found);
}

void type_csr_graph(benchmark::State& state) {
    time_on(state, lfr().graph);
}

void type_nested_vectors(benchmark::State& state) {
    time_on(state, rows_of<std::vector<int>>(lfr().graph));
}

void type_own_traits(benchmark::State& state) {
    time_on(state, own_type{rows_of<std::vector<int>>(lfr().graph)});
}

void type_nested_sets(benchmark::State& state) {
    time_on(state, rows_of<std::set<int>>(lfr().graph));
}

/// The pass that checks a caller's ids and symmetry, which every method makes first.
void type_check_alone(benchmark::State& state) {
    const auto rows = rows_of<std::vector<int>>(lfr().graph);
    for ([[maybe_unused]] const auto pass : state) {
        benchmark::DoNotOptimize(
            detail::with_view(rows, {2}, [](const auto& g, auto&) { return g.has_loops; }));
    }
}

/// Building from edges in random order, whose ends are key(node).
template <class MakeKey>
void type_keyed(benchmark::State& state, const MakeKey& key) {
    std::vector<std::pair<decltype(key(0)), decltype(key(0))>> edges;
    detail::for_each_edge(
        lfr().graph, [&](node_id u, node_id v, double) { edges.emplace_back(key(u), key(v)); });
    detail::random_source(1).shuffle(edges);
    for ([[maybe_unused]] const auto pass : state) {
        benchmark::DoNotOptimize(keyed_graph(edges, direction::undirected, 2));
    }
}

void in_milliseconds(benchmark::internal::Benchmark* runs) {
    runs->UseRealTime()->Unit(benchmark::kMillisecond);
}

void both_methods(benchmark::internal::Benchmark* runs) {
    in_milliseconds(runs->DenseRange(0, 1));
}

BENCHMARK(type_csr_graph)->Apply(both_methods);
BENCHMARK(type_nested_vectors)->Apply(both_methods);
BENCHMARK(type_own_traits)->Apply(both_methods);
BENCHMARK(type_nested_sets)->Apply(both_methods);
BENCHMARK(type_check_alone)->Apply(in_milliseconds);
BENCHMARK_CAPTURE(type_keyed, numbers, [](node_id v) {
    return detail::scramble(v);
})->Apply(in_milliseconds);
BENCHMARK_CAPTURE(type_keyed, short_strings, [](node_id v) {
    return "acct" + std::to_string(v);
})->Apply(in_milliseconds);
BENCHMARK_CAPTURE(type_keyed, long_strings, [](node_id v) {
    return std::to_string(detail::scramble(v)) + "@example.org";
})->Apply(in_milliseconds);

} // namespace

} // namespace kith::bench
