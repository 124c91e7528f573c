// The measures that are reported with communities, under the names that docs/json.md gives them.
#pragma once

#include "graph_input.hpp"

#include <kith/io/named_communities.hpp>
#include <kith/methods/facts.hpp>
#include <kith/metrics/layered_quality.hpp>

#include <optional>
#include <span>

namespace kith::workflow {

/// Signed if the weights are, and otherwise in the form for overlaps.
double modularity_of(const graph_input& in, const cover& communities, direction form,
                     double resolution = 1);

/// communities, modularity and, where there are any, the nodes in several communities or none. On a
/// directed graph both forms of modularity are given, and `form` says which is `modularity`.
/// `undirected` saves a pass, if that form is known.
fact_list structure_scores(const graph_input& in, const cover& communities, direction form,
                           double resolution = 1, std::optional<double> undirected = {});

/// The value of an objective, with what the graph implies for it. With layers, also their facts.
fact_list objective_scores(const graph_input& in, const partition& communities,
                           quality_options goal);

/// modularity, layer_modularity or slice_modularity, and for slices their names and the coupling.
fact_list layer_facts(const graph_input& in, const layered_scores& scores);

/// description_length and evidence, with each node in its strongest community.
fact_list length_scores(const graph_input& in, const cover& communities);

/// The agreement on the given rows, and how many nodes those are. With slices, it is the mean over
/// them. Omega is left out where it would be slow, unless it is wanted.
fact_list truth_scores(const graph_input& in, const cover& communities,
                       const matched_communities& truth, std::span<const node_id> rows,
                       bool want_omega = false);

} // namespace kith::workflow
