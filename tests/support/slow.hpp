// Slow, obvious pieces that several tests compare the library with.
#pragma once

#include <kith/graph/arcs.hpp>
#include <kith/graph/csr_graph.hpp>

#include <algorithm>
#include <map>
#include <set>
#include <utility>
#include <vector>

namespace kith::test {

using matrix = std::vector<std::vector<double>>;

/// An undirected loop counts twice.
inline matrix adjacency(const csr_graph& g) {
    matrix a(g.node_count(), std::vector<double>(g.node_count()));
    for (node_id v = 0; v < g.node_count(); ++v) {
        for_each_arc(
            g, v, [&](node_id u, double w) { a[v][u] = u == v && !g.is_directed() ? 2 * w : w; });
    }
    return a;
}

/// For a graph without loops.
inline std::vector<node_id> slow_core_numbers(const csr_graph& g) {
    std::vector<node_id> core(g.node_count());
    std::set<node_id> left;
    for (node_id v = 0; v < g.node_count(); ++v) {
        left.insert(v);
    }
    for (node_id k = 0; !left.empty();) {
        const auto weak = std::ranges::find_if(left, [&](node_id v) {
            return std::ranges::count_if(g.neighbours(v),
                                         [&](node_id u) { return left.contains(u); }) <= k;
        });
        if (weak == left.end()) {
            ++k;
        } else {
            core[*weak] = k;
            left.erase(weak);
        }
    }
    return core;
}

/// The number and the length of the shortest paths between all pairs; length -1 where there is
/// none.
struct all_paths {
    matrix count;
    matrix length;

    explicit all_paths(const matrix& a)
        : count(a.size(), std::vector<double>(a.size())),
          length(a.size(), std::vector<double>(a.size(), -1)) {
        for (std::size_t s = 0; s < a.size(); ++s) {
            count[s][s] = 1;
            length[s][s] = 0;
            std::vector<std::size_t> queue{s};
            for (std::size_t i = 0; i < queue.size(); ++i) {
                for (std::size_t u = 0, v = queue[i]; u < a.size(); ++u) {
                    if (a[v][u] > 0 && length[s][u] < 0) {
                        length[s][u] = length[s][v] + 1;
                        queue.push_back(u);
                    }
                    count[s][u] += a[v][u] > 0 && length[s][u] > length[s][v] ? count[s][v] : 0;
                }
            }
        }
    }

    /// Over ordered pairs, the share of their paths that take the arc from u to v, or that pass
    /// through u if v is u.
    [[nodiscard]] double through(std::size_t u, std::size_t v) const {
        double sum = 0;
        for (std::size_t s = 0; s < count.size(); ++s) {
            for (std::size_t t = 0; t < count.size() && length[s][u] >= 0; ++t) {
                if (length[v][t] >= 0 && (u != v || (s != u && t != u)) &&
                    length[s][u] + (u == v ? 0 : 1) + length[v][t] == length[s][t]) {
                    sum += count[s][u] * count[v][t] / count[s][t];
                }
            }
        }
        return sum;
    }
};

/// Splits each label into its connected pieces, named by their smallest members.
inline std::vector<node_id> split_labels(const csr_graph& g, const std::vector<node_id>& labels) {
    std::vector<node_id> piece(labels.size());
    for (node_id v = 0; v < piece.size(); ++v) {
        piece[v] = v;
    }
    for (bool changed = true; std::exchange(changed, false);) {
        for (node_id v = 0; v < piece.size(); ++v) {
            for (const node_id u : g.neighbours(v)) {
                if (labels[u] == labels[v] && piece[u] < piece[v]) {
                    piece[v] = piece[u];
                    changed = true;
                }
            }
        }
    }
    return piece;
}

/// The weight of each label among v's neighbours.
template <class Labels>
std::map<node_id, double> votes_around(const csr_graph& g, const Labels& labels, node_id v) {
    std::map<node_id, double> votes;
    for_each_arc(g, v, [&](node_id u, double w) {
        if (u != v) {
            votes[labels[u]] += w;
        }
    });
    return votes;
}

/// The nodes whose neighbours give another label more weight than their own.
template <class Labels>
node_id outvoted_count(const csr_graph& g, const Labels& labels) {
    node_id count = 0;
    for (node_id v = 0; v < g.node_count(); ++v) {
        auto votes = votes_around(g, labels, v);
        const double own = votes[labels[v]];
        count += static_cast<node_id>(
            std::ranges::any_of(votes, [&](const auto& vote) { return vote.second > own + 1e-7; }));
    }
    return count;
}

/// The nodes that the guarded rule would move.
inline node_id tempted_count(const csr_graph& g, const partition& p) {
    std::vector<double> volume(p.community_count());
    double total = 0;
    for (node_id v = 0; v < g.node_count(); ++v) {
        volume[p[v]] += detail::volume_of(g, v);
        total += detail::volume_of(g, v);
    }
    node_id count = 0;
    for (node_id v = 0; v < g.node_count(); ++v) {
        const double degree = detail::volume_of(g, v);
        auto votes = votes_around(g, p, v);
        const double own = votes[p[v]] - (degree * (volume[p[v]] - degree) / total);
        count += static_cast<node_id>(std::ranges::any_of(votes, [&](const auto& vote) {
            return vote.second - (degree * volume[vote.first] / total) > own + 1e-7;
        }));
    }
    return count;
}

} // namespace kith::test
