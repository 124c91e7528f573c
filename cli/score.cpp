// kith score
#include "inputs.hpp"
#include "output.hpp"
#include "scoring.hpp"

#include <kith/metrics/codelength.hpp>
#include <kith/metrics/profile.hpp>
#include <kith/metrics/quality.hpp>
#include <kith/metrics/tag_quality.hpp>

#include <iterator>

namespace kith::cli {

namespace {

/// The largest communities first.
json community_table(const inputs& in, const matched_communities& given, std::size_t most) {
    const auto profiles = profile(in.links(), given.cover, 3, in.threads());
    auto order = detail::identity(profiles.size());
    std::sort(order.begin(), order.end(), [&](auto a, auto b) {
        return std::pair(profiles[b].size, a) < std::pair(profiles[a].size, b);
    });
    json rows = json::array();
    for (const community_id c : std::span(order).first(std::min(most, order.size()))) {
        json& row = rows.emplace_back(json{{"community", given.labels[c]},
                                           {"size", profiles[c].size},
                                           {"inner_edges", profiles[c].inner_edges},
                                           {"conductance", profiles[c].conductance}});
        for (const node_id v : profiles[c].best_connected) {
            row["best_connected"].push_back(in.names()[v]);
        }
    }
    return rows;
}

/// Along the arcs of a directed graph, as the modularity is.
json codelengths(const inputs& in, const partition& communities) {
    json scores{{"objective", "map-equation"},
                {"codelength", codelength(in.graph(), communities, {true, in.threads()})}};
    if (in.graph().is_directed()) {
        scores["undirected_codelength"] =
            codelength(in.graph(), communities, {false, in.threads()});
    }
    return scores;
}

} // namespace

void run_score(const score_request& request) {
    if (request.objective && !request.tags.path.empty()) {
        throw usage_error(
            "--objective cannot be combined with --tags: each has a quality of its own");
    }
    inputs in(request.graph, request.tags);
    const matched_communities given = in.communities(request.communities);
    const auto truth = in.truth(request.truth);

    json facts = in.facts();
    const bool cpm = request.objective == scored_objective::cpm;
    facts.update(structure_scores(in.graph(), given.cover, direction::directed, in.threads(),
                                  cpm ? 1 : request.resolution));
    if (!in.graph().is_signed()) {
        facts.update(length_scores(in.graph(), given.cover, in.threads()));
    }
    if (request.objective == scored_objective::map_equation) {
        facts.update(codelengths(in, given.cover.strongest()));
    } else if (request.objective || in.options().signed_weights || in.is_two_mode()) {
        const bool bipartite = in.wants_bipartite(cpm, false);
        const bool directed =
            in.graph().is_directed() && !cpm && !bipartite && !in.options().signed_weights;
        facts["objective"] = cpm ? "cpm" : "modularity";
        facts["quality"] =
            quality(in.graph(), given.cover.strongest(),
                    {cpm ? objective::cpm : objective::modularity, request.resolution,
                     in.options().signed_weights, bipartite, directed, in.threads()});
    }
    if (request.json || request.resolution != 1) {
        facts["resolution"] = request.resolution;
    }
    if (in.tags() != nullptr) {
        const auto q = tag_quality(in.graph(), *in.tags(), given.cover, {.threads = in.threads()});
        facts.update(json{{"cohesion", q.cohesion},
                          {"coupling", q.coupling},
                          {"utility", q.utility},
                          {"quality", q.quality}});
    }
    if (truth) {
        std::vector<node_id> common;
        std::ranges::set_intersection(given.common, truth->common, std::back_inserter(common));
        if (common.empty() && in.names().size() != 0) {
            throw io_error(request.communities.path +
                           ": the communities and the truth have no node in common");
        }
        facts.update(truth_scores(given.cover, *truth, common, request.omega));
        if (given.cover.overlapping_count() + truth->cover.overlapping_count() != 0) {
            in.remark("nmi, ami, jaccard, f_same, adjusted_rand and misplaced put each node in its "
                      "strongest community only");
        }
    }
    const std::size_t listed = request.top.value_or(request.json ? 0 : 20);
    facts["community_table"] = community_table(in, given, listed == 0 ? none : listed);
    if (listed != 0 && listed < given.cover.community_count()) {
        in.remark(detail::message("the table has the ", listed,
                                  " largest communities; --top 0 gives all"));
    }
    facts["notes"] = in.notes();
    print_report(facts, request.json);
}

} // namespace kith::cli
