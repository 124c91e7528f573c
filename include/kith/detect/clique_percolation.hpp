// Clique percolation (Palla, Derenyi, Farkas and Vicsek): a community is the union of the cliques
// of k nodes that reach each other through k - 1 shared ones.
//
// Triangles are joined as they are met. For any other k, the maximal cliques stand in for the far
// more numerous k-cliques inside them.
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/community/cover.hpp>
#include <kith/graph/access/source.hpp>
#include <kith/run.hpp>

namespace kith {

/// For kith::clique_percolation, which needs no seed.
struct clique_percolation_options {
    node_id clique_size = 3; ///< the paper's k, from 2. More gives smaller, denser communities
    unsigned threads = 0;
    stop_token stop{};
    progress_callback progress{};
};

/// The unions of cliques that kith::clique_percolation found.
struct clique_percolation_result : run_report {
    kith::cover cover; ///< a node in no clique is a community of its own
    node_id alone = 0; ///< the number of such nodes
};

namespace detail {
KITH_DETAIL_ON_DEMAND clique_percolation_result
run_clique_percolation(const graph_source& g, const clique_percolation_options& options);
} // namespace detail

/// Finds overlapping communities, each connected. Triangles cost O(m^1.5) at worst, and larger
/// cliques follow the number of maximal ones. Weights, self-loops and direction play no part.
/// Throws graph_error for a bad graph or one with too many cliques (see docs/methods.md), and
/// argument_error for a size below 2.
template <graph G>
clique_percolation_result clique_percolation(const G& g,
                                             const clique_percolation_options& options = {}) {
    return detail::run_clique_percolation(detail::source_of(g), options);
}

} // namespace kith

#if defined(KITH_DETAIL_METHOD_BODIES) || defined(KITH_DETAIL_UNIT_CLIQUE_PERCOLATION)
#include <kith/community/labels/numbering.hpp>
#include <kith/detail/arguments.hpp>
#include <kith/detail/row_sort.hpp>
#include <kith/engine/cliques/maximal.hpp>
#include <kith/engine/cliques/overlaps.hpp>
#include <kith/engine/cliques/triangles.hpp>
#include <kith/engine/start.hpp>
#include <kith/graph/derived/upward.hpp>

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

namespace kith::detail {

/// Of the paths of two edges that may close a triangle. So many take about half a minute.
inline constexpr double most_open_triangles = 1e10;

/// Of the members of all maximal cliques together. So many take about 1.5 GB.
inline constexpr std::uint64_t most_clique_members = 60'000'000;

[[noreturn]] inline void refuse_cliques(const std::string& cause, bool triangles_would_do) {
    throw graph_error(phrase("the graph is too dense for clique percolation: ", cause, ". Try ",
                             triangles_would_do ? "cliques of 3, " : "",
                             "the graph without its weakest edges (`min_weight` or `strongest`), "
                             "or the method lfm or copra"));
}

KITH_DETAIL_IF_USED
jagged<node_id> maximal_cliques(const csr_graph& g, const jagged<node_id>& upward, node_id least,
                                std::uint64_t most_members, const run_context& run) {
    struct workspace {
        clique_lister<if_used> lister;
        jagged<node_id> cliques;
        std::size_t counted = 0;
    };
    per_worker<workspace> spaces(run.team());
    std::uint64_t members = 0;
    const auto count = [&](workspace& space) {
        const std::size_t more = space.cliques.items().size() - space.counted;
        space.counted += more;
        if (add_relaxed(members, more) + more > most_members) {
            refuse_cliques(
                message("its maximal cliques have over ", most_members, " members in all"), true);
        }
    };
    for_each_node(g.node_count(), "node", run, [&](node_id v, unsigned worker) {
        constexpr std::size_t members_a_count = 1U << 16U;
        workspace& space = spaces[worker];
        space.lister.list(g, upward, v, least, run, [&](std::span<const node_id> clique) {
            std::ranges::for_each(clique, [&](node_id u) { space.cliques.push(u); });
            space.cliques.end_row();
            if (space.cliques.items().size() > space.counted + members_a_count ||
                load_relaxed(members) > most_members) {
                count(space);
            }
        });
    });
    for (unsigned worker = 0; worker < spaces.size(); ++worker) {
        count(spaces[worker]);
    }
    jagged<node_id> all = std::move(spaces[0].cliques);
    for (unsigned worker = 1; worker < spaces.size(); ++worker) {
        const jagged<node_id> own = std::move(spaces[worker].cliques);
        for (std::size_t c = 0; c < own.size(); ++c) {
            std::ranges::for_each(own[c], [&](node_id u) { all.push(u); });
            all.end_row();
        }
    }
    return all;
}

/// The cliques come in an order that depends on the threads, but a cover numbers itself.
KITH_DETAIL_IF_USED
std::vector<membership> percolate_cliques(const csr_graph& g, const jagged<node_id>& upward,
                                          node_id k, const run_context& run) {
    const std::uint64_t most_members =
        std::min<std::uint64_t>(most_clique_members + (4 * g.edge_count()), none - 1);
    const jagged<node_id> cliques = maximal_cliques(g, upward, k, most_members, run);
    disjoint_sets sets = join_overlapping(cliques, g.node_count(), k - 1, run);
    const partition joined = numbered(sets, run.team());
    const auto by_set = group_by_label(joined.labels(), joined.community_count(), run.team());
    std::vector<membership> memberships;
    buffer<node_id> latest(g.node_count(), none);
    for (node_id set = 0; set < by_set.size(); ++set) {
        for (const node_id c : by_set[set]) {
            for (const node_id v : cliques[c]) {
                if (std::exchange(latest[v], set) != set) {
                    memberships.push_back({v, set});
                }
            }
        }
    }
    return memberships;
}

KITH_DETAIL_IF_USED
KITH_DETAIL_DRIVER clique_percolation_result percolate(const csr_graph& g, node_id k,
                                                       const run_context& run) {
    const node_id n = g.node_count();
    const jagged<node_id> upward = upward_lists(g, run.team());
    const double open = parallel_sum(run.team(), n, [&](node_id v) {
        const auto up = static_cast<double>(upward[v].size());
        return up * (static_cast<double>(g.neighbours(v).size()) - up);
    });
    if (open > most_open_triangles || g.edge_count() + n >= none) {
        refuse_cliques("it may have over ten billion triangles", false);
    }
    std::vector<membership> memberships =
        k == 3 ? percolate_triangles(upward, run) : percolate_cliques(g, upward, k, run);
    std::vector<bool> covered(n);
    std::ranges::for_each(memberships, [&](const membership& m) { covered[m.node] = true; });
    clique_percolation_result result{
        {1, run.cancelled() ? stop_reason::cancelled : stop_reason::converged}, {}};
    community_id unused = 0;
    std::ranges::for_each(memberships,
                          [&](const membership& m) { unused = std::max(unused, m.community + 1); });
    for (node_id v = 0; v < n; ++v) {
        if (!covered[v]) {
            memberships.push_back({v, unused + result.alone++});
        }
    }
    result.cover = cover(n, std::move(memberships));
    result.cover.normalise();
    return result;
}

KITH_DETAIL_ON_DEMAND clique_percolation_result
run_clique_percolation(const graph_source& g, const clique_percolation_options& options) {
    constexpr std::uint64_t passes = 16;
    check_range("clique_size", options.clique_size, 2);
    return run_on_sorted_rows(g, options, passes,
                              [&](const csr_graph& rows, const run_context& run) {
                                  return percolate(rows, options.clique_size, run);
                              });
}

} // namespace kith::detail
#endif

#include <kith/detail/restore_macros.hpp>
