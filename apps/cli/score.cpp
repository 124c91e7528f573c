// kith score
#include "inputs.hpp"
#include "output.hpp"

#include <kith/community/by_size.hpp>
#include <kith/graph/derived/signs.hpp>
#include <kith/metrics/codelength.hpp>
#include <kith/metrics/profile.hpp>
#include <kith/metrics/tag_quality.hpp>

#include <workflow/scores.hpp>

#include <iterator>

namespace kith::cli {

namespace {

/// The largest communities first.
json community_table(const inputs& in, const matched_communities& given, std::size_t most) {
    const csr_graph& copies = in.net().layers.stacked();
    const csr_graph unsigned_copies =
        in.is_sliced() && copies.is_signed() ? detail::magnitudes(copies) : csr_graph();
    const auto profiles = profile(!in.is_sliced()      ? in.links()
                                  : copies.is_signed() ? unsigned_copies
                                                       : copies,
                                  given.cover, 3, in.threads());
    const std::vector<community_id> order = detail::largest_first(given.cover.sizes());
    json rows = json::array();
    for (const community_id c : std::span(order).first(std::min(most, order.size()))) {
        json& row = rows.emplace_back(json{{"community", given.labels[c]},
                                           {"size", profiles[c].size},
                                           {"inner_edges", profiles[c].inner_edges},
                                           {"conductance", profiles[c].conductance}});
        for (const node_id v : profiles[c].best_connected) {
            row["best_connected"].push_back(in.names()[in.node_of(v)]);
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

void check_combination(const score_request& request) {
    const bool layered = !request.graph.options.layer_column().empty();
    if (request.objective && request.tags.is_given()) {
        throw usage_error(
            "--objective cannot be combined with --tags: each has a quality of its own");
    }
    if (layered &&
        (request.tags.is_given() || request.objective == scored_objective::map_equation)) {
        throw usage_error(
            "--multiplex and --slices cannot be combined with --tags or map-equation");
    }
    if (request.node_sizes.is_given() && request.objective != scored_objective::cpm) {
        throw usage_error("--node-sizes needs --objective cpm");
    }
}

json objective_scores(const score_request& request, inputs& in, const cover& given) {
    const bool cpm = request.objective == scored_objective::cpm;
    const workflow::graph_input g = in.graph_input();
    return to_json(workflow::objective_scores(
        g, given.strongest(),
        {.objective = cpm ? objective::cpm : objective::modularity,
         .resolution = request.resolution,
         .use_direction =
             g.graph.directed && !cpm && !g.wants_bipartite(cpm, false) && !g.signed_weights,
         .node_sizes = request.node_sizes.path.empty() ? std::vector<double>()
                                                       : in.node_sizes(request.node_sizes),
         .layer_weights = in.layer_weights(request.layers.weights),
         .coupling = request.layers.coupling}));
}

json scores_in_graph(const score_request& request, inputs& in, const cover& given) {
    const bool cpm = request.objective == scored_objective::cpm;
    json facts = to_json(workflow::structure_scores(in.graph_input(), given, direction::directed,
                                                    cpm ? 1 : request.resolution));
    if (!in.graph().is_signed()) {
        facts.update(to_json(workflow::length_scores(in.graph_input(), given)));
    }
    if (request.objective == scored_objective::map_equation) {
        facts.update(codelengths(in, given.strongest()));
    } else if (request.objective || in.options().signed_weights || in.is_two_mode()) {
        facts.update(objective_scores(request, in, given));
    }
    return facts;
}

json scores_in_layers(const score_request& request, inputs& in, const cover& given) {
    if (given.overlapping_count() != 0) {
        in.remark("the scores put each node in its strongest community only");
    }
    json facts{{"communities", given.community_count()}};
    facts.update(objective_scores(request, in, given));
    return facts;
}

} // namespace

void run_score(const score_request& request) {
    check_combination(request);
    inputs in(request.graph, request.tags);
    if (in.is_directed_by_tags()) {
        in.remark("the graph is directed, as an edge list is with --tags unless --undirected, and "
                  "so is its modularity");
    }
    const matched_communities given = in.communities(request.communities);
    const auto truth = in.truth(request.truth);

    json facts = in.facts();
    facts.update(in.naming([&] {
        return (in.is_layered() ? scores_in_layers : scores_in_graph)(request, in, given.cover);
    }));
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
        facts.update(to_json(
            workflow::truth_scores(in.graph_input(), given.cover, *truth, common, request.omega)));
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
