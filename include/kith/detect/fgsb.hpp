// FGSB (Chai, Yu, Jia and Wang): fits a block model in which any group may link to any other, and
// so finds bipartite, core-periphery and cyclic structure as well as ordinary communities.
#pragma once

#include <kith/detail/arguments.hpp>
#include <kith/detail/best_of.hpp>
#include <kith/detect/blocks/restarts.hpp>
#include <kith/detect/blocks/summary.hpp>
#include <kith/graph/views.hpp>

#include <algorithm>
#include <cstdint>
#include <optional>
#include <stop_token>
#include <utility>

namespace kith {

struct fgsb_options {
    /// The number of groups. By default 1, 2, 3, ... are fitted, until three in a row fail to
    /// shorten the description length or max_k is reached, and the shortest is kept.
    std::optional<community_id> k{};
    community_id max_k = 32;
    std::optional<unsigned> restarts{}; ///< by default 24, and fewer on large graphs
    /// A node's expected arcs in a group become 0 below this, and arcs between nodes that have one
    /// group left are retired. The paper uses 0 and 0.001.
    double threshold = 0;
    double tolerance = 1e-5; ///< stop when two steps gain less log-likelihood an arc than this
    std::uint64_t max_iterations = 1000;
    std::uint64_t seed = 0;
    unsigned threads = 0;
    std::stop_token stop{};
    progress_callback progress{};
};

namespace detail {

inline fgsb_result fit_groups(const block_data& data, community_id k, bool diagonal,
                              const fgsb_options& options, const run_context& run) {
    const em_settings settings{
        .diagonal = diagonal, .threshold = options.threshold, .tolerance = options.tolerance};
    block_search search(data, k, settings, options.seed, run);
    return block_summary(data,
                         search.best(options.restarts.value_or(search.usual_restarts()),
                                     options.max_iterations),
                         diagonal)
        .take();
}

/// Whether each group has two members or more. A lone hub is a large degree, not a group.
inline bool fills_groups(const fgsb_result& found) {
    const std::vector<node_id> sizes = found.partition.sizes();
    std::size_t filled = 0;
    for (std::size_t c = 0; c < sizes.size(); ++c) {
        filled += static_cast<std::size_t>(sizes[c] > 1 && found.group_of[c] != none);
    }
    return filled == found.block_matrix.size();
}

inline fgsb_result fit_blocks(const csr_graph& g, bool diagonal, const fgsb_options& options,
                              const run_context& run) {
    constexpr community_id patience = 3;
    if (g.node_count() == 0) {
        return {};
    }
    const block_data data(g, run.crew());
    if (options.k) {
        return fit_groups(data, *options.k, diagonal, options, run);
    }
    best_of<fgsb_result> best;
    community_id best_k = 1;
    for (community_id k = 1;
         k <= std::min({options.max_k, g.node_count(), best_k + patience}) && best.wants_more(run);
         ++k) {
        fgsb_result found = fit_groups(data, k, diagonal, options, run.quiet(run.crew()));
        const double score = -found.description_length / std::max(data.arc_count(), 1.0);
        if (k > 1 && !fills_groups(found)) {
            best.pass_over(found);
        } else if (best.offer(std::move(found), score)) {
            best_k = k;
        }
        run.report("k", k);
    }
    return best.take();
}

template <class G>
fgsb_result fit_block_model(const G& g, bool diagonal, const fgsb_options& options) {
    if (options.k) {
        check_k(*options.k, kith::node_count(g));
    }
    check_range("max_k", options.max_k, 1);
    check_range("restarts", options.restarts.value_or(1), 1);
    check_range("threshold", options.threshold, 0, 1);
    check_range("tolerance", options.tolerance, 0);
    return team::gather(options.threads, 256 * pass_cost(g), [&](team& crew) {
        check_graph(g, crew);
        const run_context run(crew, options.stop, options.progress);
        if (!kith::is_directed(g) && !lists_are_symmetric(g, crew)) {
            return fit_blocks(*sorted_rows(directed_view(g), direction::directed, crew), diagonal,
                              options, run);
        }
        return fit_blocks(*sorted_rows(g, direction::directed, crew), diagonal, options, run);
    });
}

} // namespace detail

/// A step costs O(mK + nKK) time and O(nK) memory. Direction is used, and lists that are not
/// symmetric count as directed. A weight counts as that many arcs. Any graph but a csr_graph is
/// copied to one. Throws graph_error for a bad graph, and argument_error for options out of range.
template <graph G>
fgsb_result fgsb(const G& g, const fgsb_options& options = {}) {
    return detail::fit_block_model(g, false, options);
}

} // namespace kith
