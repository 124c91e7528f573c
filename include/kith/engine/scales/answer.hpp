// The result of find_communities on one graph: at the scale that it chooses, or with k communities.
#pragma once

#include <kith/engine/multilevel/limits/limited_leiden.hpp>
#include <kith/engine/scales/choice.hpp>
#include <kith/engine/scales/confidence.hpp>
#include <kith/engine/scales/result.hpp>

#include <algorithm>
#include <span>
#include <utility>
#include <vector>

namespace kith::detail {

/// Very uneven weights can drown groups that the links show. Returns whether those do.
KITH_DETAIL_IF_USED
KITH_DETAIL_DRIVER bool choose_by_links(const pruned_graph<if_used>& pruned,
                                        scale_choice<if_used>& choice, std::uint64_t seed,
                                        const run_context& run) {
    graph_view links = pruned.graph();
    links.weight_step = 0;
    links.sorted = nullptr;
    const partition_coder<if_used> coder(links, run.team());
    scale_choice<if_used> plain(links, coder, seed, run);
    if (!plain.is_significant()) {
        return false;
    }
    static_cast<fit&>(plain.chosen()) = fit(pruned.coder(), plain.chosen().communities());
    choice.choose(std::move(plain.chosen()));
    return true;
}

/// All different and coarsest first, after the components. An offered scale stays before its equal.
KITH_DETAIL_IF_USED
KITH_DETAIL_DRIVER std::vector<tried_scale> listed_scales(const pruned_graph<if_used>& pruned,
                                                          const std::vector<candidate>& scales,
                                                          std::vector<std::size_t> order) {
    const partition_coder<if_used>& coder = pruned.coder();
    const std::size_t offers = order.size();
    std::vector<tried_scale> listed{{0, pruned.in_full(coder.components()),
                                     coder.length(coder.components()), 1, 1, offers == 0}};
    for (std::size_t s = scales.size(); s-- != 0;) {
        order.push_back(s);
    }
    for (std::size_t i = 0; i < order.size(); ++i) {
        const candidate& scale = scales[order[i]];
        tried_scale next{
            scale.resolution,
            pruned.in_full(scale.communities()),
            coder.with_weights(scale.communities(), coder.length_as_one() - scale.evidence),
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

/// Sets all that follows from the result's scales and its choice among them.
KITH_DETAIL_DRIVER inline void conclude(find_communities_result& result, double length_as_one) {
    result.partition = result.scales[result.chosen].partition;
    result.description_length = result.scales[result.chosen].description_length;
    result.evidence = length_as_one - result.description_length;
    result.significant = result.evidence >= least_evidence;
    result.levels.clear();
    for (const tried_scale& scale : result.scales) {
        result.levels.insert(result.levels.begin(), scale.offered ? 1 : 0, scale.partition);
    }
}

/// `offers` starts with the chosen scale, and is empty if the components are chosen.
KITH_DETAIL_IF_USED
KITH_DETAIL_DRIVER find_communities_result answer_with(const pruned_graph<if_used>& pruned,
                                                       const std::vector<candidate>& scales,
                                                       const std::vector<std::size_t>& offers,
                                                       const run_context& run) {
    find_communities_result result;
    result.scales = listed_scales(pruned, scales, offers);
    result.confidence.assign(result.scales[0].partition.node_count(), 1);
    result.community_stability.assign(result.scales[0].partition.community_count(), 1);
    if (!offers.empty()) {
        const candidate& best = scales[offers[0]];
        result.chosen = static_cast<std::size_t>(
            std::ranges::find(result.scales, pruned.in_full(best.communities()),
                              &tried_scale::partition) -
            result.scales.begin());
        const buffer<double> sure = confidence_in(pruned.graph(), best.communities(),
                                                  std::span(best.runs).subspan(1), run.team());
        parallel_for(run.team(), static_cast<node_id>(result.confidence.size()), [&](node_id v) {
            result.confidence[v] = pruned.number(v) == none ? 1 : sure[pruned.number(v)];
        });
        const partition& p = result.scales[result.chosen].partition;
        const std::vector<double> stability = stability_of(best.runs, run.team());
        result.community_stability.assign(p.community_count(), 1);
        for (node_id v = 0; v < p.node_count(); ++v) {
            if (pruned.number(v) != none) {
                result.community_stability[p[v]] = stability[best.communities()[pruned.number(v)]];
            }
        }
        result.distinct = best.agreement >= candidate::distinct;
    }
    conclude(result, pruned.coder().length_as_one());
    result.iterations = scales.size();
    result.stopped = run.cancelled() ? stop_reason::cancelled : stop_reason::converged;
    return result;
}

KITH_DETAIL_IF_USED
KITH_DETAIL_DRIVER find_communities_result choose_scale(const pruned_graph<if_used>& pruned,
                                                        std::uint64_t seed, const run_context& run,
                                                        const scale_scorer* scorer = nullptr) {
    const csr_graph& rows = pruned.graph();
    scale_choice<if_used> choice(rows, pruned.coder(), seed, run, scorer);
    const bool split =
        choice.is_significant() ||
        (rows.is_weighted() && !run.cancelled() && choose_by_links(pruned, choice, seed, run)) ||
        choice.choose_weak_split(rows);
    return answer_with(pruned, choice.scales(),
                       split ? choice.offers() : std::vector<std::size_t>(), run);
}

/// The better of two searches for k communities in the pruned graph, which must have that many
/// nodes. If it has more components, the communities are those.
KITH_DETAIL_IF_USED
KITH_DETAIL_DRIVER find_communities_result choose_count(const pruned_graph<if_used>& pruned,
                                                        community_id k, std::uint64_t seed,
                                                        const run_context& run,
                                                        const scale_scorer* scorer) {
    const graph_view g = pruned.graph();
    const starting_labels no_start(g.nodes, {}, {});
    std::vector<hierarchy_found> searches(2);
    many_runs(g, searches.size(), run, [&](std::size_t i, const run_context& own) {
        level base = modularity_level(g, own.team());
        base.limits.sizes = buffer<node_id>(g.nodes, 1);
        const pass_settings settings{
            .seed = subseed(seed, i),
            .fixed = &no_start,
            .plan = plan_for(scorer != nullptr ? effort::fast : effort::normal)};
        searches[i] = limited_leiden<if_used>(base, settings, 1, own).with_count(k);
    });
    std::vector<candidate> scales(1);
    candidate& only = scales[0];
    only.runs = {searches[0].levels.back(), searches[1].levels.back()};
    const bool settled = agreement_of(only.runs) >= scale_scorer::settled;
    for (std::size_t i = 0; scorer != nullptr && i < searches.size(); ++i) {
        only.runs[i] = settled ? only.runs[i] : scorer->improved(only.runs[i]);
        searches[i].score = scorer->appeal(only.runs[i]);
    }
    if (clearly_above(searches[1].score, searches[0].score, 1)) {
        std::swap(only.runs[0], only.runs[1]);
    }
    static_cast<fit&>(only) = fit(pruned.coder(), only.communities());
    only.resolution = only.natural_resolution();
    only.agreement = agreement_of(only.runs);
    run.report("scale", 1);
    return answer_with(pruned, scales, {0}, run);
}

} // namespace kith::detail
