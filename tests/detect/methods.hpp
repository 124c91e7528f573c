// Every method behind one signature, for the tests that all must pass.
#pragma once

#include "support/graphs.hpp"

#include <kith/kith.hpp>

#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace kith::test {

enum class family : std::uint8_t { propagation, random_ties, overlapping, merging, blocks, tags };

struct shared_options {
    std::optional<community_id> k{};
    bool search = true; // whether a method may try as many settings and starts as it likes
    std::uint64_t max_iterations = 1000;
    std::uint64_t seed = 0;
    unsigned threads = 0;
    std::stop_token stop{};
    progress_callback progress{};
};

struct outcome : run_report {
    kith::cover cover;
};

template <class Options>
Options with_shared(const shared_options& shared) {
    Options options;
    if constexpr (requires { options.k; }) {
        options.k = shared.k;
    }
    if constexpr (requires { options.max_iterations; }) {
        options.max_iterations = shared.max_iterations;
    }
    if constexpr (requires { options.seed; }) {
        options.seed = shared.seed;
    }
    if (!shared.search) {
        if constexpr (requires { options.alpha; }) {
            options.alpha = 1;
        }
        if constexpr (requires { options.max_memberships; }) {
            options.max_memberships = 3;
        }
        if constexpr (requires { options.restarts; }) {
            options.restarts = 2;
        }
    }
    options.threads = shared.threads;
    options.stop = shared.stop;
    options.progress = shared.progress;
    return options;
}

/// Tag Cut, where each node has its own tag and those of its first neighbours.
template <class G>
tag_cut_result tag_cut_by_neighbours(const G& g, const tag_cut_options& options) {
    std::vector<std::vector<std::string>> tags(node_count(g));
    for (node_id v = 0; v < tags.size(); ++v) {
        tags[v].push_back(std::to_string(v));
        detail::for_first_arcs(g, v, 8, [&](node_id u) { tags[v].push_back(std::to_string(u)); });
    }
    return tag_cut(g, tag_sets(tags), options);
}

template <class G>
struct method {
    std::string name;
    test::family family;
    std::function<outcome(const G&, const shared_options&)> run;

    template <class Result, class Options>
    method(std::string spelled, test::family kind, Result (*function)(const G&, const Options&))
        : name(std::move(spelled)), family(kind),
          run([function](const G& g, const shared_options& shared) {
              const Result found = function(g, with_shared<Options>(shared));
              return outcome{found, cover(detail::communities_in(found))};
          }) {}

    [[nodiscard]] bool takes_k() const { return family >= family::merging; }
    [[nodiscard]] bool connects() const { return family <= family::merging; }
};

template <class G>
std::vector<method<G>> all_methods() {
    return {{"lpa", family::propagation, lpa<G>},
            {"lpa-classic", family::random_ties, lpa_classic<G>},
            {"lpa-entropy", family::random_ties, lpa_entropy<G>},
            {"stable-lpa", family::propagation, stable_lpa<G>},
            {"cdabslp", family::propagation, cdabslp<G>},
            {"copra", family::overlapping, copra<G>},
            {"ocdabslp", family::overlapping, ocdabslp<G>},
            {"similarity", family::merging, similarity<G>},
            {"girvan-newman", family::merging, girvan_newman<G>},
            {"fast-greedy", family::merging, fast_greedy<G>},
            {"leiden", family::propagation, leiden<G>},
            {"fgsb", family::blocks, fgsb<G>},
            {"link-communities", family::blocks, link_communities<G>},
            {"tag-cut", family::tags, tag_cut_by_neighbours<G>}};
}

} // namespace kith::test
