// Multi-layer node similarity. With N1 a node's neighbours, N2 theirs and N3 those of N2 (never the
// node itself), and W the graph's density:
//
//   s = |N1 & N1'|
//       + W   (|N2 & N1'| + |N1 & N2'| + |N2 & N2'|)
//       + W^2 (|N3 & N2'| + |N2 & N3'| + |N3 & N3'|)
#pragma once

#include <kith/detail/parallel.hpp>
#include <kith/engine/hierarchy/shared_rings.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

namespace kith::detail {

/// 1, W and W^2.
inline std::array<double, 3> layer_factors(const csr_graph& g) {
    const double n = g.node_count();
    const double density = n < 2 ? 0 : 2 * static_cast<double>(g.edge_count()) / (n * (n - 1));
    return {1, density, density * density};
}

/// Bit r of a node's mark says that it lies in ring r + 1 of the centre.
inline std::vector<std::uint8_t> ring_marks(const csr_graph& g, node_id centre, unsigned layers) {
    std::vector<std::uint8_t> marks(g.node_count());
    std::vector<node_id> ring{centre};
    for (unsigned r = 0; r < layers; ++r) {
        const auto bit = static_cast<std::uint8_t>(1U << r);
        for (const node_id from : std::exchange(ring, {})) {
            for_each_link(g, from, [&](node_id v, double) {
                if (v != centre && (marks[v] & bit) == 0) {
                    marks[v] |= bit;
                    ring.push_back(v);
                }
            });
        }
    }
    return marks;
}

inline double score_pair(const csr_graph& g, node_id u, node_id v, unsigned layers) {
    const auto ours = ring_marks(g, u, layers);
    const auto theirs = ring_marks(g, v, layers);
    std::array<std::uint64_t, 3> shared{};
    for (node_id w = 0; w < g.node_count(); ++w) {
        const unsigned a = ours[w];
        const unsigned b = theirs[w];
        for (unsigned r = 0; r < layers && (a != 0 && b != 0); ++r) {
            for (const unsigned both : {a & b, a & (b << 1U), (a << 1U) & b}) {
                shared[r] += (both >> r) & 1U;
            }
        }
    }
    double score = 0;
    for (unsigned r = 0; r < layers; ++r) {
        score += layer_factors(g)[r] * static_cast<double>(shared[r]);
    }
    return score;
}

struct scored_edge {
    node_id from = none; // the smaller end
    node_id to = none;
    double score = 0;
    double ratio = 0; // the same formula with each count replaced by its Jaccard ratio
};

/// The score of every edge. For neighbours, the terms that mix two rings follow from the rest.
class edge_scores {
public:
    edge_scores(const csr_graph& g, unsigned layers, std::size_t sample, const run_context& run)
        : counts_(count_shared_rings(g, layers, sample, run)), factors_(layer_factors(g)),
          degrees_(
              tabulate(run.team(), g.node_count(), [&](node_id v) { return link_count(g, v); })),
          leaves_(layers == 3 ? g.node_count() : 0) {
        for (node_id v = 0; v < leaves_.size(); ++v) {
            for_each_link(g, v,
                          [&](node_id u, double) { leaves_[v] += degrees_[u] == 1 ? 1U : 0U; });
        }
    }

    [[nodiscard]] bool estimated() const { return counts_.scale != 1; }

    /// Row v lists the other ends of some of v's edges, and each edge is in one row.
    [[nodiscard]] const jagged<node_id>& edges() const { return counts_.edges; }

    /// For the edge at this place among edges().items(), which is in row v.
    [[nodiscard]] scored_edge at(node_id v, std::size_t place) const {
        const node_id u = edges().items()[place];
        scored_edge e{std::min(u, v), std::max(u, v)};
        const auto add_term = [&](std::size_t layer, double shared, double a, double b) {
            const double term = factors_[layer] * shared;
            e.score += term;
            e.ratio += shared > 0 ? term / std::max(a + b - shared, shared) : 0;
        };
        const double common = counts_.rings[0].shared[place];
        add_term(0, common, size(0, u), size(0, v));
        for (std::size_t ring = 1; ring < counts_.rings.size(); ++ring) {
            for (const auto& [outer, inner] : {std::pair(u, v), std::pair(v, u)}) {
                // One end's ring holds the other's ring before, but for that end and its leaves.
                const double missing = ring == 1 ? 1
                                                 : (common > 0 ? 1.0 : 0.0) + leaves_[outer] -
                                                       (degrees_[inner] == 1 ? 1 : 0);
                add_term(ring, std::max(size(ring - 1, inner) - missing, 0.0), size(ring, outer),
                         size(ring - 1, inner));
            }
            add_term(ring, counts_.scale * counts_.rings[ring].shared[place], size(ring, u),
                     size(ring, v));
        }
        e.ratio = counts_.rings.size() == 1 ? 0 : e.ratio;
        return e;
    }

private:
    [[nodiscard]] double size(std::size_t ring, node_id v) const {
        return ring == 0 ? degrees_[v] : counts_.scale * counts_.rings[ring].sizes[v];
    }

    shared_rings counts_;
    std::array<double, 3> factors_;
    buffer<node_id> degrees_;
    std::vector<node_id> leaves_; // each node's neighbours that have no other
};

} // namespace kith::detail
