// Communities as JSON. docs/formats.md gives the layout, which every later release must still read.
#pragma once

#include <kith/io/named_communities.hpp>
#include <kith/io/text/text_reader.hpp>

#include <ostream>
#include <string>
#include <vector>

namespace kith::cli {

bool holds_json(detail::text_reader& text);
named_communities read_communities_json(detail::text_reader& text);

/// `core_tags` is empty, or has a list for each community.
void write_communities_json(std::ostream& out, const node_names& names, const cover& communities,
                            const std::vector<std::vector<std::string>>& core_tags,
                            std::span<const community_id> numbers);

} // namespace kith::cli
