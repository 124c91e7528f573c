// A caller's CSR arrays as a graph, after one pass that checks all that the methods rely on.
#include "binding.hpp"

#include <kith/detail/random.hpp>
#include <kith/graph/access/source.hpp>

namespace kith::python {

namespace {

// Weights are judged by their bits, which halves the time of the pass.
constexpr auto bits_of_one = std::bit_cast<std::uint64_t>(1.0);
constexpr auto bits_of_most = std::bit_cast<std::uint64_t>(detail::max_weight);
constexpr std::uint64_t sign_bit = std::uint64_t{1} << 63U;

struct row_survey {
    std::uint64_t checksum = 0; // an arc and its reverse cancel
    std::uint64_t loops = 0;
    std::uint64_t unusual = 0; // the bits in which any weight differs from 1
    bool flawed = false;       // by an entry that a csr_graph could not have

    void operator+=(const row_survey& other) {
        checksum += other.checksum;
        loops += other.loops;
        unusual |= other.unusual;
        flawed = flawed || other.flawed;
    }
};

template <class Id, class Weight>
row_survey survey(std::span<const arc_index> offsets, const Id* ids, const Weight* weights,
                  unsigned threads) {
    const std::uint64_t n = offsets.size() - 1;
    const auto of_row = [=](std::uint64_t v) {
        row_survey seen;
        detail::row_checksum sum;
        std::uint64_t least = 0;
        for (arc_index i = offsets[v]; i < offsets[v + 1]; ++i) {
            const auto u = static_cast<std::uint64_t>(ids[i]); // a negative id becomes huge
            const auto bits =
                weights == nullptr ? bits_of_one : std::bit_cast<std::uint64_t>(double{weights[i]});
            if (u < least || u >= n || (bits & ~sign_bit) - 1 >= bits_of_most) {
                return row_survey{.flawed = true};
            }
            least = u + 1;
            seen.unusual |= bits ^ bits_of_one;
            seen.loops += static_cast<std::uint64_t>(u == v);
            sum.add(u, detail::scramble(bits));
        }
        seen.checksum = sum.of_node(v);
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
    const bool has_negative = (seen.unusual & sign_bit) != 0;
    if (seen.flawed || seen.checksum != 0 || (has_negative && !signs)) {
        return std::nullopt;
    }
    held.self_loops = seen.loops;
    graph_view& view = held.of_borrowed;
    view.nodes = static_cast<node_id>(held.offsets.size() - 1);
    view.entries = held.offsets.back();
    view.offsets = held.offsets.data();
    view.id_step = indices.itemsize();
    view.all.ids = with_items<std::int32_t, std::int64_t>(
        indices, [](const auto* ids) { return detail::low_half_of(ids); });
    view.has_loops = seen.loops != 0;
    view.has_negative = has_negative;
    if (seen.unusual != 0) {
        view.all.weights = data->data();
        view.weight_step = data->itemsize();
        view.float_weights = view.weight_step == sizeof(float);
    }
    return held;
}

} // namespace

void bind_borrow(nb::module_& m) {
    m.def("borrow", borrow);
}

} // namespace kith::python
