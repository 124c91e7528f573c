// A tracker beside a new run of leiden, on the graphs of the files that are named:
//
//     kith_tracking speed FILE...     1,000 commits of 100 edits
//     kith_tracking quality FILE...   until a fifth of the edges are replaced
//
// For speed, half of the edits remove an edge, and half link two nodes at random. For quality, the
// tracker starts without a sixth of the file's edges, which then replace a fifth of the others.
#include <kith/detect/leiden.hpp>
#include <kith/graph/builder.hpp>
#include <kith/io/read_graph.hpp>
#include <kith/tracking/tracker.hpp>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <iostream>
#include <span>
#include <string>
#include <vector>

namespace {

using kith::node_id;
using kith::detail::message;
using edge = std::tuple<node_id, node_id, double>;

template <class Work>
double seconds_of(const Work& work) {
    const auto start = std::chrono::steady_clock::now();
    work();
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

std::string rounded(double value, double unit) {
    return kith::detail::in_short(std::round(value / unit) * unit);
}

std::vector<edge> shuffled_edges(const kith::csr_graph& g) {
    std::vector<edge> edges;
    kith::detail::for_each_edge(
        g, [&](node_id v, node_id u, double w) { edges.emplace_back(v, u, w); });
    kith::detail::random_source(1).shuffle(edges);
    return edges;
}

std::string speed(const kith::csr_graph& g) {
    constexpr std::size_t pairs_a_commit = 50;
    const std::vector<edge> edges = shuffled_edges(g);
    const std::size_t commits = std::min<std::size_t>(1000, edges.size() / 5 / pairs_a_commit);
    kith::tracker<node_id> t(g);
    kith::detail::random_source random(2);
    double total = 0;
    double slowest = 0;
    for (std::size_t commit = 0; commit < commits; ++commit) {
        const double own = seconds_of([&] {
            for (const auto& [v, u, w] :
                 std::span(edges).subspan(commit * pairs_a_commit, pairs_a_commit)) {
                t.remove_edge(v, u);
                t.add_edge(random.below(g.node_count()), random.below(g.node_count()), w);
            }
            t.commit();
        });
        total += own;
        slowest = std::max(slowest, own);
    }
    const auto now = t.snapshot();
    double anew = 0;
    const double run = std::min(seconds_of([&] { anew = kith::leiden(now.graph).modularity; }),
                                seconds_of([&] { kith::leiden(g); }));
    const double mean = total / static_cast<double>(commits);
    return message(rounded(1000 * mean, 0.01), " ms | ", rounded(1000 * slowest, 0.1), " ms | ",
                   rounded(run / mean, 1), " | ",
                   rounded(kith::modularity(now.graph, now.partition) - anew, 1e-4));
}

/// With the file's own edges, or else with edges at random.
std::string quality(const kith::csr_graph& g, bool own_edges) {
    const std::vector<edge> edges = shuffled_edges(g);
    const std::size_t replaced = edges.size() / 6;
    kith::graph_builder first(g.node_count());
    for (const auto& [v, u, w] : std::span(edges).subspan(replaced)) {
        first.add_edge(v, u, w);
    }
    kith::tracker<node_id> t(first.build());
    kith::detail::random_source random(2);
    for (std::size_t i = 0; i < replaced; ++i) {
        t.remove_edge(std::get<0>(edges[replaced + i]), std::get<1>(edges[replaced + i]));
        const auto [v, u, w] = edges[i];
        t.add_edge(own_edges ? v : random.below(g.node_count()),
                   own_edges ? u : random.below(g.node_count()), w);
        if (i % 50 == 49 || i + 1 == replaced) {
            t.commit();
        }
    }
    const auto now = t.snapshot();
    return rounded(kith::modularity(now.graph, now.partition) - kith::leiden(now.graph).modularity,
                   1e-4);
}

} // namespace

int main(int argc, char** argv) try {
    const std::vector<std::string> words(argv + 1, argv + argc);
    for (std::size_t i = 1; i < words.size(); ++i) {
        const kith::csr_graph g =
            kith::read_graph(words[i], {.direction = kith::direction::undirected}).graph;
        std::cout << "| " << std::filesystem::path(words[i]).stem().string() << " | "
                  << g.edge_count() << " | "
                  << (words[0] == "speed" ? speed(g) : quality(g, true) + " | " + quality(g, false))
                  << " |\n"
                  << std::flush;
    }
    return 0;
} catch (const std::exception& failure) {
    std::cerr << failure.what() << '\n';
    return 1;
}
