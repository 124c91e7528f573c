#include "describe.hpp"

#include <kith/detail/arguments.hpp>

#include <cmath>

namespace kith::workflow {

namespace {

/// Its surest marks in a few words, such as "department=14 (82%); higher age".
std::string marks_in_words(const community_description& community) {
    constexpr std::size_t most = 3;
    std::vector<std::string> words;
    words.reserve(community.enriched.size() + community.differences.size());
    for (const enrichment& mark : community.enriched) {
        words.push_back(message(mark.attribute == "tag" ? "" : mark.attribute + '=', mark.value,
                                " (", std::llround(100 * mark.share), "%)"));
    }
    words.resize(std::min(words.size(), most));
    for (const mean_difference& mark : community.differences) {
        if (mark.p <= describe_options().significance && words.size() <= most) {
            words.push_back((mark.difference > 0 ? "higher " : "lower ") + mark.attribute);
        }
    }
    return detail::joined(words, std::identity(), "; ");
}

fact_list facts_of(community_id number, const community_description& one) {
    std::vector<fact_list> enriched;
    enriched.reserve(one.enriched.size());
    for (const enrichment& mark : one.enriched) {
        enriched.push_back({{"attribute", mark.attribute},
                            {"value", mark.value},
                            {"holders", mark.holders},
                            {"share", mark.share},
                            {"share_elsewhere", mark.share_elsewhere},
                            {"p", mark.p},
                            {"uncorrected_p", mark.uncorrected_p}});
    }
    std::vector<fact_list> differences;
    differences.reserve(one.differences.size());
    for (const mean_difference& mark : one.differences) {
        differences.push_back({{"attribute", mark.attribute},
                               {"mean", mark.mean},
                               {"mean_elsewhere", mark.mean_elsewhere},
                               {"difference", mark.difference},
                               {"p", mark.p}});
    }
    return {{"name", number},
            {"size", one.size},
            {"inner_edges", one.inner_edges},
            {"inner_weight", one.inner_weight},
            {"cut_weight", one.cut_weight},
            {"conductance", one.conductance},
            {"modularity", one.modularity},
            {"best_connected", one.best_connected},
            {"marks", marks_in_words(one)},
            {"enriched", enriched},
            {"differences", differences}};
}

} // namespace

described describe(const graph_input& in, const cover& communities, describe_options options) {
    detail::require(!in.sliced,
                    "communities in `slices` cannot be described; describe one slice's graph");
    options.threads = in.threads;
    const csr_graph all_layers =
        in.layers != nullptr ? flattened(*in.layers, in.threads) : csr_graph();
    described about{kith::describe(in.layers != nullptr ? graph_view(all_layers) : in.graph,
                                   communities, options)};
    std::vector<fact_list> rows;
    rows.reserve(about.communities.size());
    for (community_id c = 0; c < about.communities.size(); ++c) {
        rows.push_back(facts_of(c, about.communities[c]));
    }
    fact_list amis;
    fact_list variances;
    for (const attribute_fit& fit : about.attributes) {
        if (fit.ami) {
            amis.add(fit.attribute, *fit.ami);
        }
        if (fit.explained_variance) {
            variances[fit.attribute] = *fit.explained_variance;
        }
    }
    about.facts = {{"communities", rows}, {"attributes", amis}, {"explained_variance", variances}};
    if (in.graph.directed) {
        about.notes.add("the graph is directed, and describe uses its undirected form");
    }
    if (communities.overlapping_count() != 0) {
        about.notes.add("the figures for attributes, nodes and pairs put each node in its "
                        "strongest community only");
    }
    return about;
}

} // namespace kith::workflow
