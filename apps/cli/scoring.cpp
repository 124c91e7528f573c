#include "scoring.hpp"

#include <kith/graph/convert.hpp>
#include <kith/metrics/adjusted_rand.hpp>
#include <kith/metrics/ami.hpp>
#include <kith/metrics/description_length.hpp>
#include <kith/metrics/f1.hpp>
#include <kith/metrics/f_same.hpp>
#include <kith/metrics/jaccard.hpp>
#include <kith/metrics/misplaced.hpp>
#include <kith/metrics/omega.hpp>
#include <kith/metrics/overlapping_modularity.hpp>
#include <kith/metrics/overlapping_nmi.hpp>
#include <kith/metrics/quality.hpp>
#include <kith/metrics/terms/contingency.hpp>

namespace kith::cli {

namespace {

double pairs_within(const cover& communities) {
    double pairs = 0;
    for (const node_id size : communities.sizes()) {
        pairs += static_cast<double>(detail::pairs_among(size));
    }
    return pairs;
}

} // namespace

json agreement(const cover& found, const cover& known, bool want_omega) {
    constexpr double quick_pairs = 2e7;
    const partition a = found.strongest();
    const partition b = known.strongest();
    json scores{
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

json structure_scores(const csr_graph& g, const cover& communities, direction form,
                      unsigned threads, double resolution) {
    if (g.is_signed()) {
        return {{"communities", communities.community_count()},
                {"modularity",
                 quality(g, communities.strongest(),
                         {.resolution = resolution, .signed_weights = true, .threads = threads})}};
    }
    const modularity_options options{.resolution = resolution, .threads = threads};
    json scores{{"communities", communities.community_count()},
                {"modularity", overlapping_modularity(g, communities, options)}};
    if (g.is_directed()) {
        scores["directed_modularity"] = scores["modularity"].get<double>();
    }
    if (g.is_directed() && (form == direction::undirected || !detail::is_large(g))) {
        const double undirected =
            overlapping_modularity(to_undirected(g, threads), communities, options);
        scores["undirected_modularity"] = undirected;
        if (form == direction::undirected) {
            scores["modularity"] = undirected;
        }
    }
    if (communities.overlapping_count() + communities.uncovered_count() != 0) {
        scores["overlapping_nodes"] = communities.overlapping_count();
        scores["uncovered_nodes"] = communities.uncovered_count();
    }
    return scores;
}

json length_scores(const csr_graph& g, const cover& communities, unsigned threads) {
    const auto [length, evidence] = description_length(g, communities.strongest(), threads);
    return {{"description_length", length}, {"evidence", evidence}};
}

json truth_scores(const cover& communities, const matched_communities& truth,
                  std::span<const node_id> nodes, bool want_omega) {
    json scores = nodes.size() == communities.node_count()
                      ? agreement(communities, truth.cover, want_omega)
                      : agreement(communities.restricted_to(nodes),
                                  truth.cover.restricted_to(nodes), want_omega);
    scores["truth_communities"] = truth.cover.community_count();
    scores["common_nodes"] = nodes.size();
    scores["only_in_truth"] = truth.unknown;
    scores["only_in_graph"] = communities.node_count() - truth.common.size();
    return scores;
}

} // namespace kith::cli
