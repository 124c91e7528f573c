// Puts into words and JSON what the block model and Tag Cut find beyond the communities.
#pragma once

#include "methods.hpp"

#include <kith/detect/fgsb.hpp>
#include <kith/detect/tag_cut.hpp>

namespace kith::cli {

void describe_blocks(const fgsb_result& found, bool directed, method_outcome& outcome);
void describe_tags(const tag_cut_result& found, const tag_sets& tags, method_outcome& outcome);

} // namespace kith::cli
