// A description of communities, under the names that docs/json.md gives its parts.
#pragma once

#include "graph_input.hpp"

#include <kith/describe.hpp>
#include <kith/methods/facts.hpp>

namespace kith::workflow {

struct described : describe_result {
    /// `communities`, `attributes` and `explained_variance`. A community's `name` is its number,
    /// and so are its `best_connected` nodes, until a front end puts in its own.
    fact_list facts{};
    note_list notes{};
};

/// Throws argument_error for slices, whose communities are not of the graph's nodes.
described describe(const graph_input& in, const cover& communities, describe_options options);

} // namespace kith::workflow
