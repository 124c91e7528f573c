// A caller's CSR arrays as a graph, after one pass that checks all that the methods rely on.
#include "binding.hpp"

#include <kith/graph/check.hpp>

namespace kith::python {

namespace {

struct row_survey {
    std::uint64_t checksum = 0; // an arc and its reverse cancel
    std::uint64_t flaws = 0;    // entries that a csr_graph could not have
    std::uint64_t loops = 0;
    std::uint64_t negative = 0;
    std::uint64_t uneven = 0; // weights other than 1

    void operator+=(const row_survey& other) {
        checksum += other.checksum;
        flaws += other.flaws;
        loops += other.loops;
        negative += other.negative;
        uneven += other.uneven;
    }
};

template <class Id, class Weight>
row_survey survey(std::span<const arc_index> offsets, const Id* ids, const Weight* weights,
                  unsigned threads) {
    const auto n = static_cast<node_id>(offsets.size() - 1);
    const auto of_row = [&](node_id v) {
        row_survey seen;
        std::int64_t previous = -1;
        for (arc_index i = offsets[v]; i < offsets[v + 1]; ++i) {
            const std::int64_t id = ids[i];
            const double w = weights == nullptr ? 1 : double{weights[i]};
            if (id <= previous || id >= n || w == 0 || !detail::is_valid_weight(std::abs(w))) {
                return row_survey{.flaws = 1};
            }
            previous = id;
            // The sum and the product of the ends tell an edge, and need no branch on their order.
            const auto u = static_cast<std::uint64_t>(id);
            const std::uint64_t print =
                detail::subseed(std::bit_cast<std::uint64_t>(w) ^ detail::scramble(u * v), u + v);
            seen.checksum += print * (std::uint64_t{u > v} - std::uint64_t{u < v});
            seen.loops += std::uint64_t{u == v};
            seen.negative += std::uint64_t{w < 0};
            seen.uneven += std::uint64_t{w != 1};
        }
        return seen;
    };
    return detail::with_team(threads, n + offsets.back(), [&](detail::thread_team& team) {
        return detail::parallel_sum(team, n, of_row);
    });
}

/// Returns body(the items), as whichever of the two types they are.
template <class Narrow, class Wide, class Body>
auto with_items(const array<>& values, const Body& body) {
    if (values.dtype() == nb::dtype<Narrow>()) {
        return body(static_cast<const Narrow*>(values.data()));
    }
    if (values.dtype() == nb::dtype<Wide>()) {
        return body(static_cast<const Wide*>(values.data()));
    }
    throw argument_error("the matrix has an array of a type that cannot be read in place");
}

detail::buffer<arc_index> checked_offsets(std::span<const std::int64_t> indptr,
                                          std::size_t entries) {
    if (indptr.empty() || indptr[0] != 0) {
        throw graph_error("the matrix's indptr must start with 0");
    }
    detail::check_node_count(indptr.size() - 1);
    detail::buffer<arc_index> offsets(indptr.begin(), indptr.end());
    for (std::size_t v = 1; v < offsets.size(); ++v) {
        if (offsets[v] < offsets[v - 1] || offsets[v] > entries) {
            throw graph_error(detail::message("the matrix's indptr[", v, "] is ", indptr[v],
                                              ", but must lie between ", offsets[v - 1], " and ",
                                              entries));
        }
    }
    return offsets;
}

/// Empty unless the rows are symmetric and as a csr_graph's. Weights that are all 1 are none.
std::optional<held_graph> borrow(const array<std::int64_t>& indptr, const array<>& indices,
                                 const std::optional<array<>>& data, bool signs, unsigned threads) {
    held_graph held;
    held.borrowed = {indices, data.value_or(indices)};
    const row_survey seen = released([&] {
        held.offsets =
            checked_offsets(items(indptr), std::min(indices.size(), held.borrowed[1].size()));
        return with_items<std::int32_t, std::int64_t>(indices, [&](const auto* ids) {
            const auto with = [&](const auto* weights) {
                return survey(held.offsets, ids, weights, threads);
            };
            return data ? with_items<float, double>(*data, with)
                        : with(static_cast<const double*>(nullptr));
        });
    });
    if (seen.flaws != 0 || seen.checksum != 0 || (seen.negative != 0 && !signs)) {
        return std::nullopt;
    }
    graph_view& view = held.view;
    view.starts = held.offsets;
    view.targets = {indices.data(), held.offsets.back(), indices.itemsize()};
    view.self_loops = seen.loops;
    view.weighted = seen.uneven != 0;
    view.has_negative = seen.negative != 0;
    if (view.weighted) {
        view.weights = {data->data(), held.offsets.back(), data->itemsize()};
    }
    return held;
}

} // namespace

void bind_borrow(nb::module_& m) {
    m.def("borrow", borrow);
}

} // namespace kith::python
