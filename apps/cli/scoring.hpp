// The measures that detect, score and compare report.
#pragma once

#include "console.hpp"

#include <kith/graph/csr_graph.hpp>
#include <kith/io/named_communities.hpp>

#include <span>

namespace kith::cli {

/// communities, modularity and, where there are any, the nodes in several communities or none. On a
/// directed graph both forms of modularity are given, and `form` says which is `modularity`.
json structure_scores(const csr_graph& g, const cover& communities, direction form,
                      unsigned threads, double resolution = 1);

/// description_length and evidence, with each node in its strongest community.
json length_scores(const csr_graph& g, const cover& communities, unsigned threads);

/// Omega is left out where it would be slow, unless it is asked for.
json agreement(const cover& found, const cover& known, bool want_omega);

/// The agreement on the given nodes, and how many there are.
json truth_scores(const cover& communities, const matched_communities& truth,
                  std::span<const node_id> nodes, bool want_omega = false);

} // namespace kith::cli
