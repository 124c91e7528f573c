// Scores every cut of a dendrogram at once.
#pragma once

#include <kith/community/dendrogram.hpp>
#include <kith/detail/tolerance.hpp>
#include <kith/graph/arcs.hpp>

#include <cmath>
#include <cstddef>
#include <map>
#include <span>
#include <utility>
#include <vector>

namespace kith::detail {

/// scores[i] rates the cut after i merges. Of tied cuts, the one with the fewest communities wins.
inline partition cut_at_best(const dendrogram& tree, std::span<const double> scores) {
    const double top = std::ranges::max(scores);
    std::size_t merges = scores.size() - 1;
    while (clearly_above(top, scores[merges], 1)) {
        --merges;
    }
    return tree.node_count() == 0 ? partition() : tree.cut(tree.node_count() - merges);
}

/// Tells at which merge two nodes meet. Linking by size keeps the trees shallow.
class meeting_times {
public:
    explicit meeting_times(const dendrogram& tree) : links_(tree.node_count()) {
        node_id step = 0;
        for (const auto [first, second] : tree.merges()) {
            node_id a = root(first);
            node_id b = root(second);
            if (links_[a].size < links_[b].size) {
                std::swap(a, b);
            }
            links_[a].size += links_[b].size;
            links_[b].parent = a;
            links_[b].step = ++step;
        }
    }

    /// The number of merges after which u and v are together, or kith::none.
    node_id operator()(node_id u, node_id v) const {
        node_id step = 0;
        while (u != v && step != none) {
            node_id& earlier = links_[u].step < links_[v].step ? u : v;
            step = links_[earlier].step;
            earlier = links_[earlier].parent;
        }
        return step;
    }

private:
    struct link {
        node_id parent = none;
        node_id step = none;
        node_id size = 1;
    };

    [[nodiscard]] node_id root(node_id v) const {
        while (links_[v].parent != none) {
            v = links_[v].parent;
        }
        return v;
    }

    std::vector<link> links_;
};

/// The modularity after 0, 1, 2, ... merges, less that after 0.
template <class G>
std::vector<double> modularity_by_step(const G& g, const dendrogram& tree, double resolution) {
    const meeting_times meet(tree);
    const bool directed = kith::is_directed(g);
    std::vector<double> scores(tree.merges().size() + 1);
    std::vector<double> sent(tree.node_count());
    std::vector<double> received(tree.node_count());
    double total = 0;
    for_each_edge(g, [&](node_id v, node_id u, double weight) {
        const double back = directed ? 0 : weight;
        sent[v] += weight;
        received[u] += weight;
        sent[u] += back;
        received[v] += back;
        total += weight + back;
        if (const node_id step = meet(v, u); step != none && step != 0) {
            scores[step] += weight + back;
        }
    });
    for (std::size_t step = 1; step < scores.size() && total > 0; ++step) {
        const auto [a, b] = tree.merges()[step - 1];
        const double expected = (sent[a] / total * received[b]) + (sent[b] / total * received[a]);
        scores[step] = scores[step - 1] + ((scores[step] - (resolution * expected)) / total);
        sent[a] += sent[b];
        received[a] += received[b];
    }
    return scores;
}

} // namespace kith::detail
