// The same graph, options and seed give the same result: at any thread count, from any graph type,
// and in every build that CI makes (gcc and clang, libstdc++ and libc++, with and without OpenMP
// and AVX2).
#include "support/catch.hpp"
#include "support/methods.hpp"

#include <kith/generate/block_model.hpp>

#include <map>

namespace kith::test {

namespace {

/// Large enough for the method to use several threads, and too noisy to have one clear answer.
csr_graph graph_for(const method_info& m) {
    const bool takes_k = m.option("k") != nullptr && m.name != "leiden" && m.name != "auto";
    const node_id n = m.name == "girvan-newman" ? 70 : takes_k || m.name == "auto" ? 800 : 12'000;
    return random_graph(5, {.nodes = n, .edges = 4 * n, .groups = takes_k ? 4 : n / 20});
}

/// Only fgsb can tell the two sides apart.
csr_graph groups_and_two_sides() {
    constexpr double in = 0.2;
    constexpr double out = 0.01;
    return generate_blocks({.sizes = {60, 60, 60, 60},
                            .probabilities = {{in, out, out, out},
                                              {out, in, out, out},
                                              {out, out, out, in},
                                              {out, out, in, out}}},
                           6)
        .graph;
}

} // namespace

TEST_CASE("every method: one result at any thread count and in any build") {
    // A deliberate change to a method's rule changes its entry.
    const std::map<std::string_view, std::uint32_t> expected{{"lpa", 0xf792884a},
                                                             {"lpa-classic", 0xb70c14df},
                                                             {"lpa-entropy", 0x5e2e91fe},
                                                             {"stable-lpa", 0x29f201},
                                                             {"cdabslp", 0x73bd5450},
                                                             {"copra", 0xa7c03276},
                                                             {"ocdabslp", 0xbe3a79c},
                                                             {"similarity", 0x42bd753},
                                                             {"girvan-newman", 0x7597d9a1},
                                                             {"fast-greedy", 0x9a7f13e3},
                                                             {"leiden", 0x621aab7},
                                                             {"fgsb", 0xbb4cacef},
                                                             {"link-communities", 0xd52adab4},
                                                             {"tag-cut", 0xa609cf86},
                                                             {"slpa", 0xbb321888},
                                                             {"auto", 0xf691f0b6},
                                                             {"map-equation", 0xdf4eff60},
                                                             {"clique-percolation", 0xdbeb1f26},
                                                             {"lfm", 0x27a44372},
                                                             {"link-clustering", 0x77ad26f2}};
    for (const method_info& m : methods()) {
        const csr_graph g = graph_for(m);
        const auto on = [&](unsigned threads) {
            return run(m, g,
                       {.k = m.name == "leiden" || m.name == "auto" ? std::nullopt
                                                                    : std::optional(4U),
                        .search = false,
                        .max_iterations = 6,
                        .seed = 3,
                        .threads = threads})
                .cover;
        };
        const cover found = on(2);
        INFO(m.name);
        CHECK(fingerprint(found) == (expected.contains(m.name) ? expected.at(m.name) : 0));
        if (full_size) {
            CHECK((on(1) == found && on(7) == found));
        }
    }
    for (const auto& [name, print] : expected) {
        CHECK_NOTHROW(method_named(name));
    }
}

TEST_CASE("nodes that move in parallel do so alike at any thread count and in any build") {
    const csr_graph g = random_graph(5, {.nodes = 12'000, .edges = 48'000, .groups = 600});
    for (const auto& [name, print] : std::map<std::string_view, std::uint32_t>{
             {"lpa", 0x5ad690b7}, {"leiden", 0x7f11aad3}, {"map-equation", 0x9968c8b1}}) {
        for (const unsigned threads : {1U, 3U}) {
            INFO(name);
            const method_settings settings{.threads = threads};
            CHECK(fingerprint(detect(as_if_large(g), name, settings).cover) == print);
        }
    }
}

TEST_CASE("the methods that choose their own settings choose alike at any thread count and in any "
          "build") {
    const std::map<std::string_view, std::uint32_t> expected{{"cdabslp", 0xc2c55e31},
                                                             {"copra", 0x147c9e9a},
                                                             {"ocdabslp", 0x8151a9de},
                                                             {"fgsb", 0x1051173f},
                                                             {"link-communities", 0xb9bc762e}};
    for (const auto& [name, print] : expected) {
        const csr_graph g = method_named(name).option("k") != nullptr
                                ? groups_and_two_sides()
                                : random_graph(6, {.nodes = 5000, .edges = 15'000, .groups = 100});
        const auto on = [&, method = name](unsigned threads) {
            return detect(g, method, {.threads = threads}).cover;
        };
        const cover found = on(2);
        INFO(name);
        CHECK(fingerprint(found) == print);
        CHECK((!full_size || (on(1) == found && on(7) == found)));
    }
}

TEST_CASE("every method: one result from a csr_graph and from the caller's lists") {
    const csr_graph g = random_graph(8, {.nodes = 50, .edges = 150, .loops = true});
    for (const method_info& m : methods()) {
        INFO(m.name);
        CHECK(run(m, g, {.k = 4}).cover.communities() ==
              run(m, lists_of(g), {.k = 4}).cover.communities());
    }
}

TEST_CASE("undirected methods use the undirected form of a directed graph") {
    const csr_graph g = random_graph(9, {.weighted = true, .kind = direction::directed});
    for (const method_info& m : methods()) {
        INFO(m.name);
        CHECK((m.uses_direction || run(m, g).cover == run(m, to_undirected(g)).cover));
    }
}

} // namespace kith::test
