// Leiden on a graph that is distributed over the ranks of an MPI job.
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/detect/leiden.hpp>
#include <kith/distributed/ranks/callers_rows.hpp>

#include <bit>

namespace kith {

namespace detail {

template <class G>
leiden_result distributed_leiden(rank_team& ranks, const G& rows, const leiden_options& o) {
    if (ranks.any(o.signed_weights || o.bipartite || o.use_direction || o.split_above ||
                  !o.node_sizes.empty())) {
        throw argument_error("signed_weights, bipartite, use_direction, split_above and node_sizes "
                             "are not offered over MPI");
    }
    return run_distributed(
        ranks, rows, o,
        {std::bit_cast<std::uint64_t>(o.resolution), o.restarts.value_or(none),
         static_cast<std::uint64_t>(o.objective), o.max_size.value_or(none),
         o.min_size.value_or(none), o.k.value_or(none), static_cast<std::uint64_t>(o.effort)},
        [](const graph_view& g, const leiden_options& agreed) { return leiden(g, agreed); });
}

} // namespace detail

namespace distributed {

/// What kith::leiden gives on the whole graph, at any number of ranks and threads. It takes every
/// option but signed_weights, bipartite, use_direction, split_above and node_sizes. A rank must
/// have room for the edges of the largest community.
///
/// The arguments and exceptions are as for distributed::lpa.
template <graph G>
leiden_result leiden(MPI_Comm communicator, const G& rows, const leiden_options& options = {}) {
    detail::rank_team ranks(communicator);
    return detail::distributed_leiden(ranks, rows, options);
}

} // namespace distributed
} // namespace kith

#include <kith/detail/restore_macros.hpp>
