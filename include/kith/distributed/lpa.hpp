// Label propagation on a graph that is distributed over the ranks of an MPI job.
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/detect/lpa.hpp>
#include <kith/distributed/ranks/callers_rows.hpp>

namespace kith {

namespace detail {

template <class G>
lpa_result distributed_lpa(rank_team& ranks, const G& rows, const lpa_options& options) {
    return run_distributed(ranks, rows, options, {static_cast<std::uint64_t>(options.guard)},
                           [](const graph_view& g, const lpa_options& o) { return lpa(g, o); });
}

} // namespace detail

/// The methods that run on a graph whose rows are distributed over MPI ranks.
namespace distributed {

/// What kith::lpa gives on the whole graph, at any number of ranks and threads.
///
/// Every rank of the communicator calls this with its own `rows`: rank 0 with those of the first
/// nodes, rank 1 with the next, and so on. Neighbours are numbered as in the whole graph, and so
/// are the options' labels and the result, which every rank gets. See docs/mpi.md.
///
/// Throws as kith::lpa does, on all ranks together. Any other exception, such as std::bad_alloc,
/// leaves the other ranks waiting, so end the job with MPI_Abort.
template <graph G>
lpa_result lpa(MPI_Comm communicator, const G& rows, const lpa_options& options = {}) {
    detail::rank_team ranks(communicator);
    return detail::distributed_lpa(ranks, rows, options);
}

} // namespace distributed
} // namespace kith

#include <kith/detail/restore_macros.hpp>
