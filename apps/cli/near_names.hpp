// Suggestions for a name that is not there.
#pragma once

#include <kith/graph/node_names.hpp>

#include <string>
#include <string_view>
#include <vector>

namespace kith::cli {

/// Up to three names that differ from it in case or by a few letters, or that contain it.
std::vector<std::string> near_names(const node_names& names, std::string_view wanted);

} // namespace kith::cli
