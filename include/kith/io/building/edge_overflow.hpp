// Where a reader puts the edges that it may not hold. Only a program that asks for it compiles the
// one form that there is, in stored/spilled_edges.hpp.
#pragma once

#include <kith/detail/callback.hpp>
#include <kith/graph/building/edge_buffer.hpp>
#include <kith/graph/csr_graph.hpp>
#include <kith/graph/node_names.hpp>

#include <vector>

namespace kith::detail {

class edge_overflow {
public:
    virtual ~edge_overflow() = default;

    virtual void take(std::vector<edge_batch> batches, direction kind) = 0;

    /// The edges so far become arcs.
    virtual void declare_directed() = 0;

    /// Calls visit(batch, worker) in parallel. With `changes`, it keeps what that makes of the
    /// ends.
    virtual void for_each_batch(thread_team& team, bool changes,
                                callback<edge_batch&, unsigned> visit) = 0;

    /// As assemble_signed. With `reverse_arcs`, an edge gives a directed graph two arcs.
    virtual csr_graph assemble(const node_names& names, const assembly_options& how,
                               bool reverse_arcs, thread_team& team, merge_report& report) = 0;
};

} // namespace kith::detail
