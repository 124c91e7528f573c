// Multi-layer node similarity. With N1 a node's neighbours, N2 theirs and N3 those of N2 (never the
// node itself), and W the graph's density:
//
//   s = |N1 & N1'|
//       + W   (|N2 & N1'| + |N1 & N2'| + |N2 & N2'|)
//       + W^2 (|N3 & N2'| + |N2 & N3'| + |N3 & N3'|)
#pragma once

#include <kith/detail/parallel.hpp>
#include <kith/detail/run_context.hpp>
#include <kith/graph/csr_graph.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

namespace kith::detail {

struct scored_edge {
    node_id from; // the smaller end
    node_id to;
    double score;
    double ratio; // the same formula with each count replaced by its Jaccard ratio
};

/// The rings around one node. Bit r of a node's mark says that it lies in ring r + 1.
class rings {
public:
    void build(const csr_graph& g, node_id centre, unsigned layers) {
        marks_.resize(g.node_count());
        for (const node_id v : members_) {
            marks_[v] = 0;
        }
        members_.clear();
        for (unsigned r = 0; r < layers; ++r) {
            const std::size_t start = members_.size();
            const auto bit = static_cast<std::uint8_t>(1U << r);
            marks_[centre] = bit; // keeps it out
            for (std::size_t i = r == 0 ? 0 : start - sizes_[r - 1]; i < (r == 0 ? 1 : start);
                 ++i) {
                spread(g, r == 0 ? centre : members_[i], bit);
            }
            sizes_[r] = members_.size() - start;
        }
        marks_[centre] = 0;
    }

    [[nodiscard]] std::size_t size(unsigned ring) const { return sizes_[ring]; }
    [[nodiscard]] std::span<const std::uint8_t> marks() const { return marks_; }

    /// How many of this ring lie in each ring of `other`.
    [[nodiscard]] std::array<std::size_t, 3> overlap(unsigned ring, const rings& other) const {
        std::array<std::size_t, 3> counts{};
        const std::size_t start = (ring > 0 ? sizes_[0] : 0) + (ring > 1 ? sizes_[1] : 0);
        for (const node_id v : std::span(members_).subspan(start, sizes_[ring])) {
            const unsigned mark = other.marks_[v];
            counts[0] += mark & 1U;
            counts[1] += (mark >> 1U) & 1U;
            counts[2] += mark >> 2U;
        }
        return counts;
    }

private:
    void spread(const csr_graph& g, node_id from, std::uint8_t bit) {
        for (const node_id v : g.neighbours(from)) {
            if ((marks_[v] & bit) == 0 && v != from) {
                marks_[v] |= bit;
                members_.push_back(v);
            }
        }
    }

    std::vector<std::uint8_t> marks_;
    std::vector<node_id> members_; // ring after ring
    std::array<std::size_t, 3> sizes_{};
};

class layer_scorer {
public:
    layer_scorer(const csr_graph& g, unsigned layers) : graph_(&g), layers_(layers) {
        const double n = g.node_count();
        density_ = n < 2 ? 0 : 2 * static_cast<double>(g.edge_count()) / (n * (n - 1));
    }

    void centre_on(node_id i) {
        centre_ = i;
        around_centre_.build(*graph_, i, layers_);
        closed_ = layers_ == 2 ? around_centre_.overlap(0, around_centre_)[1] : 0;
    }

    /// Scores the centre with any other node.
    scored_edge score_pair(node_id j) {
        around_other_.build(*graph_, j, layers_);
        scored_edge e{std::min(centre_, j), std::max(centre_, j), 0, 0};
        for (unsigned theirs = 0; theirs < layers_; ++theirs) {
            const auto shared = around_other_.overlap(theirs, around_centre_);
            for (unsigned ours = theirs == 2 ? 1 : 0; ours < std::min(layers_, theirs + 2);
                 ++ours) {
                add_term(e, std::max(ours, theirs), shared[ours], around_centre_.size(ours),
                         around_other_.size(theirs));
            }
        }
        return e;
    }

    /// The same for a neighbour. Two layers then need no walk through the centre's own row, since
    /// each end's neighbours are all in the other's second ring. So a hub is paid for only once.
    scored_edge score_neighbour(node_id j) {
        if (layers_ != 2) {
            return score_pair(j);
        }
        const std::uint8_t* marks = around_centre_.marks().data();
        met_.resize(graph_->node_count());
        if (++stamp_ == 0) {
            std::ranges::fill(met_, 0);
            stamp_ = 1;
        }
        const std::uint16_t stamp = stamp_;
        std::uint16_t* met = met_.data();
        std::size_t degree = 1;
        std::size_t common = 0;
        std::size_t beyond = 0; // in j's second ring, and not beside the centre
        std::size_t beyond_shared = 0;
        for (const node_id u : graph_->neighbours(j)) {
            if (u == centre_ || u == j) {
                continue;
            }
            ++degree;
            common += marks[u] & 1U;
            for (const node_id w : graph_->neighbours(u)) {
                const auto fresh = static_cast<unsigned>(met[w] != stamp) & ~unsigned{marks[w]} &
                                   static_cast<unsigned>(w != u);
                beyond += fresh;
                beyond_shared += fresh & (marks[w] >> 1U);
                met[w] = w != u ? stamp : met[w];
            }
        }
        const std::size_t first = around_centre_.size(0);
        const std::size_t second = around_centre_.size(1);
        const std::size_t their_second = first - 1 + beyond;
        scored_edge e{std::min(centre_, j), std::max(centre_, j), 0, 0};
        add_term(e, 0, common, first, degree);
        add_term(e, 1, degree - 1, second, degree);
        add_term(e, 1, first - 1, first, their_second);
        add_term(e, 1, closed_ - ((marks[j] >> 1U) & 1U) + beyond_shared, second, their_second);
        return e;
    }

private:
    void add_term(scored_edge& e, unsigned layer, std::size_t shared, std::size_t a,
                  std::size_t b) const {
        const double term =
            std::array{1.0, density_, density_ * density_}[layer] * static_cast<double>(shared);
        e.score += term;
        e.ratio += shared == 0 ? 0 : term / static_cast<double>(a + b - shared);
    }

    const csr_graph* graph_;
    unsigned layers_;
    double density_ = 0;
    node_id centre_ = none;
    std::size_t closed_ = 0; // the centre's neighbours that are in its second ring too
    rings around_centre_;
    rings around_other_;
    std::vector<std::uint16_t> met_;
    std::uint16_t stamp_ = 0;
};

/// Every edge with its scores, in no set order. Each is scored from its end of higher degree.
/// If the run is cancelled, some are missing.
inline std::vector<scored_edge> score_edges(const csr_graph& g, unsigned layers,
                                            const run_context& run) {
    constexpr node_id round_nodes = 2048;
    const auto rank = [&](node_id v) { return std::pair(g.neighbours(v).size(), v); };
    per_worker<layer_scorer> scorers(run.team(), layer_scorer(g, layers));
    per_worker<std::vector<scored_edge>> found(run.team());
    std::vector<scored_edge> edges;
    edges.reserve(g.edge_count());
    for (node_id done = 0; done < g.node_count() && !run.cancelled();) {
        const node_id count =
            std::min(layers == 3 ? round_nodes / 8 : round_nodes, g.node_count() - done);
        parallel_ranges(run.team(), count, 4, [&](node_id begin, node_id end, unsigned worker) {
            for (node_id i = done + begin; i < done + end; ++i) {
                bool centred = false;
                for (const node_id j : g.neighbours(i)) {
                    if (rank(j) < rank(i) && !run.cancelled()) {
                        if (!std::exchange(centred, true)) {
                            scorers[worker].centre_on(i);
                        }
                        found[worker].push_back(scorers[worker].score_neighbour(j));
                    }
                }
            }
        });
        for (unsigned worker = 0; worker < found.size(); ++worker) {
            edges.insert(edges.end(), found[worker].begin(), found[worker].end());
            found[worker].clear();
        }
        run.report("scored node", done += count, g.node_count());
    }
    return edges;
}

} // namespace kith::detail
