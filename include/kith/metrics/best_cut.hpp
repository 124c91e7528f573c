// The best cut of a dendrogram, found by scoring all cuts in one pass.
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/community/dendrogram.hpp>
#include <kith/metrics/modularity.hpp>
#include <kith/metrics/nmi.hpp>

namespace kith {

namespace detail {
KITH_DETAIL_ON_DEMAND partition measure_cut_by_modularity(const dendrogram& tree,
                                                          const graph_source& g,
                                                          const modularity_options& options);
} // namespace detail

/// The cut with the highest modularity on g, in O(m log n).
template <graph G>
partition cut_by_modularity(const dendrogram& tree, const G& g,
                            const modularity_options& options = {}) {
    return detail::measure_cut_by_modularity(tree, detail::source_of(g), options);
}

/// The cut with the highest NMI against `truth`, in O(n log^2 n).
KITH_DETAIL_COMPILED partition cut_by_nmi(const dendrogram& tree, const partition& truth,
                                          nmi_mean mean = nmi_mean::arithmetic);

} // namespace kith

#if defined(KITH_DETAIL_DATA_BODIES) || defined(KITH_DETAIL_UNIT_METRICS)
#include <kith/detail/tolerance.hpp>
#include <kith/metrics/terms/cut_scores.hpp>
#include <kith/metrics/terms/entropy.hpp>

#include <cmath>
#include <cstddef>
#include <map>
#include <span>
#include <utility>
#include <vector>

namespace kith {

namespace detail {
KITH_DETAIL_ON_DEMAND partition measure_cut_by_modularity(const dendrogram& tree,
                                                          const graph_source& g,
                                                          const modularity_options& options) {
    check_range("resolution", options.resolution, 0);
    check_same_nodes(g.view.nodes, tree.node_count(), "the graph and the dendrogram");
    return with_view(g, {options.threads}, [&](const graph_view& view, thread_team&) {
        return cut_at_best(tree, modularity_by_step(view, tree, options.resolution));
    });
}

} // namespace detail

KITH_DETAIL_COMPILED partition cut_by_nmi(const dendrogram& tree, const partition& truth,
                                          nmi_mean mean) {
    detail::check_same_nodes(tree.node_count(), truth.node_count(), "the dendrogram and the truth");
    const double n = tree.node_count();
    const double known = detail::entropy(truth.sizes(), n);
    double found = n * detail::entropy_term(1, n);
    double joint = found;
    const auto absorb = [n](double& entropy, node_id& into, node_id count) {
        entropy += detail::entropy_term(into + count, n) - detail::entropy_term(into, n) -
                   detail::entropy_term(count, n);
        into += count;
    };
    std::vector<double> scores;
    const auto record = [&] {
        const bool single = scores.size() + 1 >= tree.node_count();
        const bool trivial = single || truth.community_count() <= 1;
        scores.push_back(trivial ? static_cast<double>(single && truth.community_count() <= 1)
                                 : (found + known - joint) / detail::combine(found, known, mean));
    };
    std::vector<node_id> sizes(tree.node_count(), 1);
    std::vector<std::map<community_id, node_id>> rows(tree.node_count());
    for (node_id v = 0; v < tree.node_count(); ++v) {
        rows[v][truth[v]] = 1;
    }
    record();
    for (const auto [a, b] : tree.merges()) {
        absorb(found, sizes[a], sizes[b]);
        if (rows[a].size() < rows[b].size()) {
            rows[a].swap(rows[b]);
        }
        for (const auto& [group, count] : std::exchange(rows[b], {})) {
            absorb(joint, rows[a][group], count);
        }
        record();
    }
    return detail::cut_at_best(tree, scores);
}

} // namespace kith
#endif

#include <kith/detail/restore_macros.hpp>
