// What find_communities returns.
#pragma once

#include <kith/engine/scales/tried_scale.hpp>
#include <kith/graph/tag_sets.hpp>
#include <kith/run.hpp>

#include <cstddef>
#include <vector>

namespace kith {

/// `iterations` counts the scales tried.
struct find_communities_result : run_report {
    kith::partition partition;       ///< the communities at the chosen scale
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

    /// Whether tags or features were given, and agree with the links more than chance. If not, the
    /// result is that of the links alone.
    bool tags_used = false;
    /// Whether they say enough to shape the communities. If not, they only place the nodes that no
    /// link ties to one. `description_length` and `evidence` speak of the links in either case.
    bool tags_decisive = false;
    /// With tags, for each community up to three that set it apart, and how many members hold each.
    std::vector<std::vector<tag_id>> core_tags{};
    std::vector<std::vector<node_id>> core_tag_holders{}; ///< those counts, beside core_tags
    /// The nodes that had no link to any community, and were put into one afterwards.
    node_id placed = 0;

    /// Whether the borders repeat from run to run. If not, the graph is more like a continuum,
    /// which can be cut in many ways, however strong the evidence that it is not random.
    bool distinct = false;
    /// For each community, from 0 to 1: its mean best Jaccard index with one of each other run.
    std::vector<double> community_stability{};
};

} // namespace kith
