// Communities as a drawing, in Graphviz's language.
#pragma once

#include <kith/io/named_communities.hpp>
#include <kith/io/network.hpp>

#include <string>

namespace kith::cli {

/// Every node, in the colours of its communities.
std::string picture_of_nodes(const network& net, const node_names& names,
                             const matched_communities& given);

/// The largest communities as discs, joined by their strongest ties.
std::string picture_of_communities(const csr_graph& g, const matched_communities& given);

} // namespace kith::cli
