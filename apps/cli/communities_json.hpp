// Communities as JSON. docs/formats.md gives the layout, which every later release must still read.
#pragma once

#include <kith/io/named_communities.hpp>
#include <kith/io/text/text_reader.hpp>

#include <workflow/workflow.hpp>

#include <ostream>
#include <string_view>

namespace kith::cli {

bool holds_json(detail::text_reader& text);

/// `column` is empty, or names a level as a table does: level_1 is the finest. `earlier` gets how
/// the communities were found and the next label, where the file has those.
named_communities read_communities_json(detail::text_reader& text, std::string_view column,
                                        workflow::history* earlier = nullptr);

void write_communities_json(std::ostream& out, const node_names& names,
                            const workflow::outcome& found);

} // namespace kith::cli
