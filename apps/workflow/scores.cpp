#include "scores.hpp"

#include <kith/graph/convert.hpp>
#include <kith/metrics/adjusted_rand.hpp>
#include <kith/metrics/ami.hpp>
#include <kith/metrics/contingency.hpp>
#include <kith/metrics/description_length.hpp>
#include <kith/metrics/f1.hpp>
#include <kith/metrics/f_same.hpp>
#include <kith/metrics/jaccard.hpp>
#include <kith/metrics/misplaced.hpp>
#include <kith/metrics/omega.hpp>
#include <kith/metrics/overlapping_modularity.hpp>
#include <kith/metrics/overlapping_nmi.hpp>
#include <kith/metrics/quality.hpp>

namespace kith::workflow {

namespace {

double pairs_within(const cover& communities) {
    double pairs = 0;
    for (const node_id size : communities.sizes()) {
        pairs += static_cast<double>(detail::pairs_among(size));
    }
    return pairs;
}

fact_list agreement(const cover& found, const cover& known, bool want_omega) {
    constexpr double quick_pairs = 2e7;
    const partition a = found.strongest();
    const partition b = known.strongest();
    fact_list scores{
        {"nmi", nmi(a, b)},
        {"ami", ami(a, b)},
        {"jaccard", jaccard(a, b)},
        {"f_same", f_same(a, b)},
        {"adjusted_rand", adjusted_rand(a, b)},
        {"misplaced", misplaced(a, b).size()},
        {"overlapping_nmi", overlapping_nmi(found, known)},
        {"overlapping_nmi_lfk", overlapping_nmi(found, known, overlapping_nmi_form::lancichinetti)},
        {"f1", f1(found, known)}};
    if (found.overlapping_count() + known.overlapping_count() == 0) {
        scores["omega"] = adjusted_rand(a, b);
    } else if (want_omega || pairs_within(found) + pairs_within(known) < quick_pairs) {
        scores["omega"] = omega(found, known);
    }
    return scores;
}

fact_list mean_agreement(const layered_graph& slices, const cover& found, const cover& known,
                         std::span<const node_id> copies) {
    std::vector<fact_list> each;
    for (std::size_t s = 0; s < slices.layer_count(); ++s) {
        const std::span<const node_id> own(
            std::ranges::lower_bound(copies, slices.first_copy(s)),
            std::ranges::lower_bound(copies, slices.first_copy(s + 1)));
        if (!own.empty()) {
            each.push_back(agreement(found.restricted_to(own), known.restricted_to(own), true));
        }
    }
    fact_list means;
    for (const std::string& name : each.empty() ? std::vector<std::string>() : each[0].names()) {
        double sum = 0;
        std::ranges::for_each(
            each, [&](const fact_list& one) { sum += one.at(name).number().value_or(0); });
        means.add(name, sum / static_cast<double>(each.size()));
    }
    return means;
}

} // namespace

double modularity_of(const graph_input& in, const cover& communities, direction form,
                     double resolution) {
    if (in.graph.has_negative) {
        return quality(in.graph, communities.strongest(),
                       {.resolution = resolution, .signed_weights = true, .threads = in.threads});
    }
    const bool fold = in.graph.directed && form == direction::undirected;
    const csr_graph edges = fold ? to_undirected(in.graph, in.threads) : csr_graph();
    return overlapping_modularity(fold ? graph_view(edges) : in.graph, communities,
                                  {resolution, in.threads});
}

fact_list structure_scores(const graph_input& in, const cover& communities, direction form,
                           double resolution, std::optional<double> undirected) {
    const bool has_two_forms = in.graph.directed && !in.graph.has_negative && !in.edges_elsewhere;
    if (!undirected &&
        (!has_two_forms || form == direction::undirected || !detail::is_large(in.graph))) {
        undirected = modularity_of(in, communities, direction::undirected, resolution);
    }
    fact_list scores{{"communities", communities.community_count()}, {"modularity", undirected}};
    if (has_two_forms) {
        const double directed = modularity_of(in, communities, direction::directed, resolution);
        scores["modularity"] = form == direction::directed ? directed : undirected;
        scores["directed_modularity"] = directed;
        if (undirected) {
            scores["undirected_modularity"] = undirected;
        }
    }
    if (communities.overlapping_count() + communities.uncovered_count() != 0) {
        scores["overlapping_nodes"] = communities.overlapping_count();
        scores["uncovered_nodes"] = communities.uncovered_count();
    }
    return scores;
}

fact_list objective_scores(const graph_input& in, const partition& communities,
                           quality_options goal) {
    const bool cpm = goal.objective == objective::cpm;
    goal.signed_weights = in.signed_weights;
    goal.bipartite = in.wants_bipartite(cpm, goal.use_direction);
    goal.threads = in.threads;
    const layered_scores scores = in.layers == nullptr
                                      ? layered_scores{quality(in.graph, communities, goal), {}}
                                  : in.sliced ? slices_quality(*in.layers, communities, goal)
                                              : multiplex_quality(*in.layers, communities, goal);
    fact_list facts = in.layers != nullptr ? layer_facts(in, scores) : fact_list();
    facts.update({{"objective", cpm ? "cpm" : "modularity"}, {"quality", scores.quality}});
    return facts;
}

fact_list layer_facts(const graph_input& in, const layered_scores& scores) {
    fact_list by_name;
    for (std::size_t layer = 0; layer < scores.layer_modularity.size(); ++layer) {
        by_name.add(in.layer_name(layer), scores.layer_modularity[layer]);
    }
    if (!in.sliced) {
        return {{"modularity", scores.modularity}, {"layer_modularity", by_name}};
    }
    return {{"modularity", scores.modularity},
            {"slices", by_name.names()},
            {"coupling", scores.coupling},
            {"slice_modularity", by_name}};
}

fact_list length_scores(const graph_input& in, const cover& communities) {
    const auto [length, evidence] =
        description_length(in.graph, communities.strongest(), in.threads);
    return {{"description_length", length}, {"evidence", evidence}};
}

fact_list truth_scores(const graph_input& in, const cover& communities,
                       const matched_communities& truth, std::span<const node_id> rows,
                       bool want_omega) {
    fact_list scores = in.sliced ? mean_agreement(*in.layers, communities, truth.cover, rows)
                       : rows.size() == communities.node_count()
                           ? agreement(communities, truth.cover, want_omega)
                           : agreement(communities.restricted_to(rows),
                                       truth.cover.restricted_to(rows), want_omega);
    std::vector<bool> common(in.graph.nodes);
    std::ranges::for_each(rows, [&](node_id row) { common[in.node_of(row)] = true; });
    const auto count = static_cast<std::size_t>(std::count(common.begin(), common.end(), true));
    scores.update({{"truth_communities", truth.cover.community_count()},
                   {"common_nodes", count},
                   {"only_in_truth", truth.unknown},
                   {"only_in_graph", common.size() - (in.sliced ? count : truth.common.size())}});
    return scores;
}

} // namespace kith::workflow
