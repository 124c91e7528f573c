// Communities without a method or a resolution to choose: tries many scales, keeps one on which
// independent runs agree and that describes the graph well, and ends with the consensus of those
// runs. It also says how sure it is, and when there is nothing to find.
#pragma once

#include <kith/community/partition.hpp>
#include <kith/detect/lpa.hpp>
#include <kith/engine/scales/tried_scale.hpp>
#include <kith/graph/builder.hpp>
#include <kith/graph/source.hpp>
#include <kith/metrics/adjusted_rand.hpp>
#include <kith/metrics/description_length.hpp>
#include <kith/run.hpp>

#include <cstdint>
#include <stop_token>
#include <vector>

namespace kith {

struct find_communities_options {
    std::uint64_t seed = 0;
    unsigned threads = 0;
    std::stop_token stop{};
    progress_callback progress{};
};

/// `iterations` counts the scales tried.
struct find_communities_result : run_report {
    kith::partition partition;
    std::vector<tried_scale> scales; ///< all different, the coarsest first
    std::size_t chosen = 0;          ///< the place of `partition` among them
    double description_length = 0;   ///< see kith::description_length
    double evidence = 0;             ///< the nats that it saves against one community
    /// Whether that is at least 3, or odds of 20 to 1. If not, either `chosen` is 0, and the links
    /// show no more grouping than chance, or they show a little more.
    bool significant = false;
    /// For each node, from 0 to 1. It is low where the runs disagree about the node, or where
    /// another community has almost as much of its weight.
    std::vector<double> confidence{};
    /// The offered scales, finest first. They need not lie within each other.
    std::vector<kith::partition> levels{};
};

namespace detail {
KITH_DETAIL_ON_DEMAND find_communities_result
run_find_communities(const graph_source& g, const find_communities_options& options);
} // namespace detail

/// The command's `auto`. It takes five to ten times as long as kith::leiden. Every community is
/// connected, and a small component is one. Weights count, in any unit. It works on a copy of the
/// graph, unless that is an undirected csr_graph without self-loops or small components. Throws
/// graph_error for a bad graph.
template <graph G>
find_communities_result find_communities(const G& g, const find_communities_options& options = {}) {
    return detail::run_find_communities(detail::source_of(g), options);
}

} // namespace kith

#ifdef KITH_DETAIL_METHOD_BODIES
#include <kith/engine/scales/choice.hpp>
#include <kith/engine/scales/confidence.hpp>

#include <algorithm>
#include <span>
#include <utility>

namespace kith::detail {

/// Very uneven weights can drown groups that the links show. Returns whether those do.
template <class...>
KITH_DETAIL_COLD bool choose_by_links(const graph_core<>& core, scale_choice<>& choice,
                                      std::uint64_t seed, const run_context& run) {
    graph_view links = core.graph();
    links.weight_step = 0;
    links.sorted = nullptr;
    const partition_coder<> coder(links, run.team());
    scale_choice<> plain(links, coder, seed, run);
    if (!plain.is_significant()) {
        return false;
    }
    static_cast<fit&>(plain.chosen()) = fit(core.coder(), plain.chosen().communities());
    choice.choose(std::move(plain.chosen()));
    return true;
}

/// All different and coarsest first, after the components. An offered scale stays before its equal.
template <class...>
KITH_DETAIL_COLD std::vector<tried_scale> listed_scales(const graph_core<>& core,
                                                        const std::vector<candidate>& scales,
                                                        std::vector<std::size_t> order) {
    const partition_coder<>& coder = core.coder();
    const std::size_t offers = order.size();
    std::vector<tried_scale> listed{
        {0, core.in_full(coder.components()), coder.length(coder.components()), 1, 1, offers == 0}};
    for (std::size_t s = scales.size(); s-- != 0;) {
        order.push_back(s);
    }
    for (std::size_t i = 0; i < order.size(); ++i) {
        const candidate& scale = scales[order[i]];
        tried_scale next{scale.resolution,
                         core.in_full(scale.communities()),
                         coder.length_as_one() - scale.evidence,
                         0,
                         scale.agreement,
                         i < offers};
        if (const auto same = std::ranges::find(listed, next.partition, &tried_scale::partition);
            same != listed.end()) {
            same->offered = same->offered || next.offered;
            continue;
        }
        for (const candidate& other : scales) {
            if (other.resolution == scale.resolution * 2 ||
                other.resolution == scale.resolution / 2) {
                next.persistence = std::max(next.persistence,
                                            sampled_rand(other.communities(), scale.communities()));
            }
        }
        const auto place = std::ranges::upper_bound(
            listed, next.partition.community_count(), {},
            [](const tried_scale& t) { return t.partition.community_count(); });
        listed.insert(place, std::move(next));
    }
    return listed;
}

template <class...>
KITH_DETAIL_COLD find_communities_result choose_scale(const graph_view& g, std::uint64_t seed,
                                                      const run_context& run) {
    const graph_core<> core(g, run.team());
    const csr_graph& rows = core.graph();
    scale_choice<> choice(rows, core.coder(), seed, run);
    const bool split = choice.is_significant() ||
                       (rows.is_weighted() && choose_by_links(core, choice, seed, run)) ||
                       choice.choose_weak_split(rows);
    const candidate& best = choice.chosen();

    find_communities_result result;
    result.scales =
        listed_scales(core, choice.scales(), split ? choice.offers() : std::vector<std::size_t>());
    result.partition = core.in_full(split ? best.communities() : core.coder().components());
    result.chosen = static_cast<std::size_t>(
        std::ranges::find(result.scales, result.partition, &tried_scale::partition) -
        result.scales.begin());
    result.description_length = result.scales[result.chosen].description_length;
    result.evidence = core.coder().length_as_one() - result.description_length;
    result.significant = result.evidence >= least_evidence;
    for (const tried_scale& scale : result.scales) {
        result.levels.insert(result.levels.begin(), scale.offered ? 1 : 0, scale.partition);
    }
    result.confidence.assign(g.nodes, 1);
    if (split) {
        const buffer<double> sure =
            confidence_in(rows, best.communities(), std::span(best.runs).subspan(1), run.team());
        parallel_for(run.team(), g.nodes, [&](node_id v) {
            result.confidence[v] = core.number(v) == none ? 1 : sure[core.number(v)];
        });
    }
    result.iterations = choice.scales().size();
    result.stopped = run.cancelled() ? stop_reason::cancelled : stop_reason::converged;
    return result;
}

KITH_DETAIL_ON_DEMAND find_communities_result
run_find_communities(const graph_source& g, const find_communities_options& options) {
    constexpr std::uint64_t passes = 8; // so that even a small graph gets threads for its runs
    const auto on_view = [&](const graph_view& view, thread_team& team) {
        return choose_scale(view, options.seed, run_context(team, options.stop, options.progress));
    };
    return with_view(g, options.threads, on_view, passes);
}

} // namespace kith::detail
#endif
