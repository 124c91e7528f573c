// A caller's own rule and score, each beside the built-in method that does the same.
#include "inputs.hpp"

#include <kith/extend.hpp>
#include <kith/kith.hpp>

#include <benchmark/benchmark.h>

#include <chrono>

namespace kith::bench {

namespace {

/// The file that the environment's KITH_BENCH_GRAPH names, or else LFR.
const csr_graph& raced_graph() {
    static const char* const path = std::getenv("KITH_BENCH_GRAPH");
    static const csr_graph g =
        path != nullptr ? to_undirected(read_graph(path).graph) : lfr().graph;
    return g;
}

/// Both take a seed and return a partition, and they take turns.
void beside(benchmark::State& state, const auto& own, const auto& built_in, const auto& quality) {
    std::array<double, 2> seconds{};
    std::array<double, 2> qualities{};
    std::uint64_t seed = 0;
    const auto run = [&](std::size_t who, const auto& method) {
        const auto start = std::chrono::steady_clock::now();
        const partition found = method(seed);
        seconds[who] +=
            std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
        qualities[who] += quality(found);
    };
    for ([[maybe_unused]] const auto pass : state) {
        run(0, own);
        run(1, built_in);
        ++seed;
    }
    state.counters["time_ratio"] = seconds[0] / seconds[1];
    state.counters["quality"] = qualities[0] / static_cast<double>(seed);
    state.counters["gain"] = (qualities[0] - qualities[1]) / static_cast<double>(seed);
}

double modularity_of(const partition& p) {
    return modularity(raced_graph(), p);
}

double total_weight() {
    double total = 0;
    detail::for_each_edge(raced_graph(), [&](node_id, node_id, double weight) { total += weight; });
    return total;
}

void own_majority(benchmark::State& state) {
    const csr_graph& g = raced_graph();
    const auto rule = [](const auto& visit) {
        return std::ranges::max(visit.votes, {}, &vote::weight).label;
    };
    beside(
        state, [&](std::uint64_t seed) { return propagate(g, rule, {.seed = seed}).partition; },
        [&](std::uint64_t seed) {
            return lpa(g, {.guard = flood_guard::off, .seed = seed}).partition;
        },
        modularity_of);
}

void own_modularity(benchmark::State& state) {
    const csr_graph& g = raced_graph();
    const auto score = [each = 1 / total_weight()](const auto& c) {
        return each * (c.inner_weight - (each * c.volume * c.volume / 4));
    };
    beside(
        state, [&](std::uint64_t seed) { return maximise(g, score, {.seed = seed}).partition; },
        [&](std::uint64_t seed) { return leiden(g, {.seed = seed}).partition; }, modularity_of);
}

/// The quality is a share of the graph's weight.
void own_cpm(benchmark::State& state) {
    constexpr double resolution = 0.05;
    const csr_graph& g = raced_graph();
    const auto score = [](const auto& c) {
        return c.inner_weight - (resolution * c.size * (c.size - 1) / 2);
    };
    beside(
        state, [&](std::uint64_t seed) { return maximise(g, score, {.seed = seed}).partition; },
        [&](std::uint64_t seed) {
            return leiden(g, {.resolution = resolution, .seed = seed, .objective = objective::cpm})
                .partition;
        },
        [&, total = total_weight()](const partition& p) {
            double sum = 0;
            for (const community_profile& c : profile(g, p)) {
                sum += score(community_sums{static_cast<double>(c.size), c.volume, c.inner_weight,
                                            c.cut_weight});
            }
            return sum / total;
        });
}

BENCHMARK(own_majority)->Iterations(4)->UseRealTime()->Unit(benchmark::kMillisecond);
BENCHMARK(own_modularity)->Iterations(4)->UseRealTime()->Unit(benchmark::kMillisecond);
BENCHMARK(own_cpm)->Iterations(4)->UseRealTime()->Unit(benchmark::kMillisecond);

} // namespace

} // namespace kith::bench
