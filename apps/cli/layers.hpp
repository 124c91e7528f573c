// What detect and score do on a graph with layers or slices.
#pragma once

#include "detect.hpp"

#include <kith/io/write_communities.hpp>
#include <kith/metrics/layered_quality.hpp>

namespace kith::cli {

/// Empty, or one a layer. Throws usage_error for a list that is not like a=2,b=-1.
std::vector<double> layer_weights(const layer_settings& given, const inputs& in);

/// modularity, layer_modularity or slice_modularity, and for slices their names and the coupling.
json layer_facts(const layered_scores& scores, const inputs& in);

/// The result is a leiden_result, which for slices is of the copies.
timed_detection detect_in_layers(const detect_request& request, const inputs& in,
                                 const method_settings& settings);

/// The summary's lines on the facts that detect_in_layers gave.
std::vector<std::string> layers_in_words(const json& facts);

table_column slice_column(const inputs& in);

/// As truth_scores, with the means over the slices.
json truth_scores_by_slice(const inputs& in, const cover& communities,
                           const matched_communities& truth, std::span<const node_id> copies);

} // namespace kith::cli
