// Every method on one thread and on two, each beside the quality of its answer.
#include "inputs.hpp"

#include <kith/kith.hpp>

#include <benchmark/benchmark.h>

namespace kith::bench {

namespace {

/// Times method(input, threads), and scores it against the planted truth.
template <class Input, class Method>
void add(const char* name, Input input, const Method& method) {
    const auto body = [=](benchmark::State& state) {
        const auto& planted = input();
        decltype(method(planted, 1U)) found;
        for ([[maybe_unused]] const auto pass : state) {
            found = method(planted, static_cast<unsigned>(state.range(0)));
        }
        const cover communities(detail::communities_in(found));
        state.counters["modularity"] = overlapping_modularity(planted.graph, communities);
        state.counters["f1"] = f1(communities, cover(planted.truth));
        state.counters["iterations"] = static_cast<double>(found.iterations);
    };
    benchmark::RegisterBenchmark(name, body)
        ->ArgName("threads")
        ->DenseRange(1, 2)
        ->UseRealTime()
        ->Unit(benchmark::kMillisecond);
}

template <class Input, class Result, class Options>
void add(const char* name, Input input, Result (*method)(const csr_graph&, const Options&),
         const Options& options = {}) {
    add(name, input, [=](const auto& planted, unsigned threads) {
        Options threaded = options;
        threaded.threads = threads;
        return method(planted.graph, threaded);
    });
}

bool add_methods() {
    using g = csr_graph;
    const auto usual = []() -> const auto& { return lfr(); };
    const auto medium = []() -> const auto& { return lfr(10'000); };
    const auto small = []() -> const auto& { return lfr(200); };
    add("lpa", usual, lpa<g>);
    add("lpa-classic", usual, lpa_classic<g>);
    add("lpa-entropy", usual, lpa_entropy<g>);
    add("stable-lpa", usual, stable_lpa<g>);
    add("cdabslp", usual, cdabslp<g>, {.alpha = 1});
    add("copra", usual, copra<g>, {.max_memberships = 4});
    add("ocdabslp", usual, ocdabslp<g>, {.max_memberships = 4, .alpha = 1});
    add("leiden", usual, leiden<g>);
    add("similarity/layers:1", medium, similarity<g>, {.layers = 1});
    add("similarity/layers:2", medium, similarity<g>, {.layers = 2});
    add("similarity/layers:3", medium, similarity<g>, {.layers = 3});
    add("fast-greedy", medium, fast_greedy<g>);
    add("girvan-newman", small, girvan_newman<g>);
    add("fgsb/threshold:0", blocks, fgsb<g>, {.k = 8});
    add("fgsb/threshold:0.001", blocks, fgsb<g>, {.k = 8, .threshold = 0.001});
    add("fgsb/threshold:0.1", blocks, fgsb<g>, {.k = 8, .threshold = 0.1});
    add("link-communities", blocks, link_communities<g>, {.k = 8});
    for (const auto& [name, options] :
         {std::pair("tag-cut", tag_cut_options{.k = 6}),
          std::pair("tag-cut/expanded", tag_cut_options{.k = 6, .expansion = expansion_options{}}),
          std::pair("tag-cut/as-printed", tag_cut_options{.k = 6, .as_printed = true})}) {
        add(name, tagged, [asked = options](const tagged_result& net, unsigned threads) {
            tag_cut_options threaded = asked;
            threaded.threads = threads;
            return tag_cut(net.graph, net.tags, threaded);
        });
    }
    return true;
}

[[maybe_unused]] const bool added = add_methods();

} // namespace

} // namespace kith::bench
