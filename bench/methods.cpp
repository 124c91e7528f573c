// Every method on one thread and on two, each beside the quality of its answer.
#include "inputs.hpp"

#include <kith/kith.hpp>

#include <benchmark/benchmark.h>

namespace kith::bench {

namespace {

using options = decltype(method_settings::options);

template <class Planted>
void measure(benchmark::State& state, const Planted& planted, const method_info& m,
             method_settings settings) {
    settings.threads = static_cast<unsigned>(state.range(0));
    if (!m.connected) { // a block model or Tag Cut, which is usually told how many groups to find
        settings.options.emplace("k", planted.truth.community_count());
    }
    detection found;
    for ([[maybe_unused]] const auto pass : state) {
        found = detect(planted.graph, m.name, settings);
    }
    state.counters["modularity"] = overlapping_modularity(planted.graph, found.cover);
    state.counters["f1"] = f1(found.cover, planted.truth);
    state.counters["iterations"] = static_cast<double>(found.iterations);
}

/// On the kind and size of graph that the table says the method suits.
void add(const method_info& m, const std::string& variant = "", const options& given = {}) {
    const auto body = [&m, given](benchmark::State& state) {
        method_settings settings{given};
        if (m.option("tags") != nullptr && m.option("tags")->required) {
            settings.options.emplace("tags", &tagged().tags);
            measure(state, tagged(), m, settings);
        } else if (!m.connected) {
            measure(state, blocks(), m, settings);
        } else {
            const node_id limited = m.slow_above_edges < 100'000 ? 200 : 10'000;
            measure(state, lfr(std::isinf(m.slow_above_edges) ? usual_nodes() : limited), m,
                    settings);
        }
    };
    benchmark::RegisterBenchmark((std::string(m.name) + variant).c_str(), body)
        ->ArgName("threads")
        ->DenseRange(1, 2)
        ->UseRealTime()
        ->Unit(benchmark::kMillisecond);
}

bool add_methods() {
    std::ranges::for_each(methods(), [](const method_info& m) { add(m); });
    add(method_named("cdabslp"), "/one-run", {{"alpha", 1}});
    add(method_named("copra"), "/one-run", {{"max_memberships", 4}});
    add(method_named("ocdabslp"), "/one-run", {{"max_memberships", 4}, {"alpha", 1}});
    add(method_named("similarity"), "/layers:1", {{"layers", 1}});
    add(method_named("similarity"), "/layers:3", {{"layers", 3}});
    add(method_named("fgsb"), "/threshold:0.001", {{"threshold", 0.001}});
    add(method_named("fgsb"), "/threshold:0.1", {{"threshold", 0.1}});
    add(method_named("tag-cut"), "/expanded", {{"expand", true}});
    add(method_named("tag-cut"), "/as-printed", {{"as_printed", true}});
    return true;
}

[[maybe_unused]] const bool added = add_methods();

} // namespace

} // namespace kith::bench
