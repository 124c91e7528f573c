// The data of flow diagrams: columns of groups, and how many nodes pass from each to the next.
#pragma once

#include "survey.hpp"

#include <string>

namespace kith::report {

/// From the known groups to the communities, with their AMI.
std::string truth_flow(const labelled_cover& truth, const survey& found);

/// Through the slices, or through evenly spaced ones if there are many. `homes` has the community
/// of each copy.
std::string time_flow(const workflow::graph_input& in, std::span<const community_id> homes,
                      const survey& found);

} // namespace kith::report
