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

void both_methods(benchmark::internal::Benchmark* runs) {
    runs->DenseRange(0, 1)->UseRealTime()->Unit(benchmark::kMillisecond);
}

BENCHMARK(type_csr_graph)->Apply(both_methods);
BENCHMARK(type_nested_vectors)->Apply(both_methods);
BENCHMARK(type_own_traits)->Apply(both_methods);
BENCHMARK(type_nested_sets)->Apply(both_methods);

} // namespace

} // namespace kith::bench
