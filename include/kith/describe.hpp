// What each community is about, who is central to it, and who connects it to the others.
//
//     auto about = kith::describe(net.graph, found.partition, {.attributes = &net.attributes});
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/describe/result.hpp>
#include <kith/engine/start.hpp>
#include <kith/graph/feature_table.hpp>
#include <kith/graph/tag_sets.hpp>
#include <kith/io/network.hpp>

#include <cstddef>

namespace kith {

/// What kith::describe knows of the nodes. All of it is optional, and only borrowed for the call.
struct describe_options {
    const attribute_map* attributes = nullptr; ///< as a network has them
    const tag_sets* tags = nullptr;            ///< which are tested as the attribute "tag"
    const feature_table* features = nullptr;   ///< each column as a number
    /// The chance of finding any mark at all, if the attributes have nothing to do with the
    /// communities.
    double significance = 0.05;
    std::size_t most_marks = 20; ///< of a community's `enriched`, and of its `differences`
    unsigned threads = 0;
};

namespace detail {
KITH_DETAIL_ON_DEMAND describe_result measure_description(const graph_source& g, const cover& c,
                                                          const describe_options& options);
} // namespace detail

/// Describes any partition or cover, in O(n + m) and a sort for each attribute of numbers. A
/// directed graph is taken in its undirected form. Empty cells, NA and the like are no values.
/// Throws argument_error if the communities, attributes, tags or features are of other nodes.
template <graph G>
describe_result describe(const G& g, const cover& communities,
                         const describe_options& options = {}) {
    return detail::measure_description(detail::source_of(g), communities, options);
}

} // namespace kith

#if defined(KITH_DETAIL_DATA_BODIES) || defined(KITH_DETAIL_UNIT_DESCRIBE)
#include <kith/describe/steps/marks.hpp>
#include <kith/describe/steps/roles.hpp>
#include <kith/detail/arguments.hpp>

#include <algorithm>

namespace kith::detail {

KITH_DETAIL_ON_DEMAND describe_result measure_description(const graph_source& g, const cover& c,
                                                          const describe_options& options) {
    check_same_nodes(g.view.nodes, c.node_count(), "the graph and the cover");
    check_rows("tags", options.tags, g.view.nodes);
    check_rows("features", options.features, g.view.nodes);
    check_range("significance", options.significance, 0, 1);
    describe_result found;
    buffer<community_id> homes;
    with_undirected(g, {.threads = options.threads, .signs = true},
                    [&](const graph_view& edges, thread_team& team) {
                        for (community_profile& one : profile(edges, c, 3, options.threads)) {
                            found.communities.push_back({std::move(one)});
                        }
                        homes = tabulate(team, c.node_count(), [&](node_id v) {
                            return std::min(strongest_of(c[v]), c.community_count());
                        });
                        role_finder<if_used>(edges, homes, c.community_count(), found).find(team);
                        return 0;
                    });
    mark_finder<if_used> marks(c, homes, options.most_marks, found);
    const attribute_map no_attributes;
    for (const auto& [name, column] :
         options.attributes != nullptr ? *options.attributes : no_attributes) {
        require(
            column.nodes.size() == column.values.size() &&
                std::ranges::all_of(column.nodes, [&](node_id v) { return v < c.node_count(); }),
            "the attribute ", quote(name),
            " needs one value for each of its nodes, which must be the graph's");
        marks.add(name, column);
    }
    if (options.tags != nullptr) {
        marks.add(*options.tags);
    }
    if (options.features != nullptr) {
        marks.add(*options.features);
    }
    marks.finish(options.significance);
    return found;
}

} // namespace kith::detail
#endif

#include <kith/detail/restore_macros.hpp>
