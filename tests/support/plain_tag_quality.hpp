// Tag Cut's quality straight from equations 11 to 24, with nothing kept between calls.
#pragma once

#include <kith/graph/csr_graph.hpp>
#include <kith/graph/tag_sets.hpp>
#include <kith/metrics/tag_quality.hpp>

#include <algorithm>
#include <cmath>
#include <vector>

namespace kith::test {

using user_groups = std::vector<std::vector<node_id>>;

inline double ratio(double part, double whole) {
    return whole > 0 ? part / whole : 0;
}

/// Of two sorted lists.
inline double jaccard_index(std::span<const tag_id> a, std::span<const tag_id> b) {
    double shared = 0;
    for (const tag_id t : a) {
        shared += std::binary_search(b.begin(), b.end(), t) ? 1 : 0;
    }
    return ratio(shared, static_cast<double>(a.size() + b.size()) - shared);
}

class plain_tag_quality {
public:
    /// The graph must have no loops.
    plain_tag_quality(const csr_graph& g, const tag_sets& tags)
        : graph_(&g), tags_(&tags), ranks_(pagerank(g).ranks) {}

    tag_quality_result operator()(user_groups groups) const {
        add_rest(groups);
        const auto k = static_cast<double>(groups.size());
        double alike = 0;
        double inside = 0;
        double alike_between = 0;
        double entropy = 0;
        tag_quality_result result;
        for (const auto& a : groups) {
            alike += likeness(a) / k;
            inside += inner_share(a) / k;
            result.utility += utility(a);
            for (const auto& b : groups) {
                if (&a != &b) {
                    alike_between += jaccard_index(tags_of(a), tags_of(b)) / (k * (k - 1));
                    entropy += follow_entropy(a, b) / (k * (k - 1));
                }
            }
        }
        result.cohesion = alike * inside;
        result.coupling = alike_between * entropy;
        result.quality = result.coupling * result.utility / (result.cohesion + 1);
        return result;
    }

private:
    using group = std::vector<node_id>;

    static bool holds(const group& g, node_id v) { return std::ranges::binary_search(g, v); }

    void add_rest(user_groups& groups) const {
        group rest;
        for (node_id v = 0; v < graph_->node_count(); ++v) {
            if (std::ranges::none_of(groups, [&](const group& g) { return holds(g, v); })) {
                rest.push_back(v);
            }
        }
        if (!rest.empty()) {
            groups.push_back(rest);
        }
    }

    [[nodiscard]] double likeness(const group& g) const {
        double sum = 0;
        for (std::size_t i = 0; i < g.size(); ++i) {
            for (std::size_t j = 0; j < i; ++j) {
                sum += 2 * jaccard_index((*tags_)[g[i]], (*tags_)[g[j]]);
            }
        }
        return ratio(sum, static_cast<double>(g.size() * (g.size() - 1)));
    }

    [[nodiscard]] double inner_share(const group& g) const {
        double inner = 0;
        double all = 0;
        for (const node_id v : g) {
            for (const node_id u : graph_->neighbours(v)) {
                inner += holds(g, u) ? 1 : 0;
                ++all;
            }
        }
        return ratio(inner, all);
    }

    [[nodiscard]] std::vector<tag_id> tags_of(const group& g) const {
        std::vector<tag_id> all;
        for (const node_id v : g) {
            all.insert(all.end(), (*tags_)[v].begin(), (*tags_)[v].end());
        }
        std::sort(all.begin(), all.end());
        all.erase(std::unique(all.begin(), all.end()), all.end());
        return all;
    }

    [[nodiscard]] double follow_entropy(const group& from, const group& to) const {
        const auto following = std::ranges::count_if(from, [&](node_id v) {
            return std::ranges::any_of(graph_->neighbours(v),
                                       [&](node_id u) { return holds(to, u); });
        });
        const double share = static_cast<double>(following) / static_cast<double>(from.size());
        return share > 0 ? -share * std::log2(share) : 0;
    }

    [[nodiscard]] double utility(const group& g) const {
        const auto size = static_cast<double>(g.size());
        double mean = 0;
        double least = 1;
        double most = 0;
        for (const node_id v : g) {
            mean += ranks_[v] / size;
            least = std::min(least, ranks_[v]);
            most = std::max(most, ranks_[v]);
        }
        double variance = 0;
        for (const node_id v : g) {
            variance += (ranks_[v] - mean) * (ranks_[v] - mean) / size;
        }
        return most - least > 1e-9 * most ? variance / ((most - least) * (most - least)) : 0;
    }

    const csr_graph* graph_;
    const tag_sets* tags_;
    std::vector<double> ranks_;
};

} // namespace kith::test
