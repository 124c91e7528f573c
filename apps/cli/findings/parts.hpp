// Each of these adds what one kind of result has to the findings. See ../findings.cpp.
#pragma once

#include "../findings.hpp"

#include <kith/methods.hpp>

namespace kith::cli {

bool asks_for_levels(const method_settings& settings);
void describe_levels(const std::vector<partition>& levels, const method_settings& settings,
                     findings& outcome);

void describe_leiden(const leiden_result& found, const inputs& in, const method_settings& settings,
                     findings& outcome);
void describe_choice(const find_communities_result& found, const method_settings& settings,
                     findings& outcome);
void describe_attributes(const find_communities_result& found, const inputs& in, findings& outcome);
void describe_tags(const tag_cut_result& found, const tag_sets& tags,
                   const method_settings& settings, findings& outcome);
void describe_blocks(const fgsb_result& found, const cover& written, bool directed,
                     findings& outcome);

} // namespace kith::cli
