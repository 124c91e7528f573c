// Graphs from arrays, each checked before a method sees it.
#include "binding.hpp"

#include <kith/graph/convert.hpp>
#include <kith/io/matrix.hpp>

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
            if (id <= std::exchange(previous, id) || id >= n || w == 0 ||
                !detail::is_valid_weight(std::abs(w))) {
                return row_survey{.flaws = 1};
            }
            const auto u = static_cast<node_id>(id);
            const std::uint64_t ends = (std::uint64_t{std::min(u, v)} << 32U) | std::max(u, v);
            const std::uint64_t print = detail::subseed(std::bit_cast<std::uint64_t>(w), ends);
            seen += {.checksum = print * (std::uint64_t{u > v} - std::uint64_t{u < v}),
                     .loops = u == v,
                     .negative = w < 0,
                     .uneven = w != 1};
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

struct edge_arrays {
    edge_arrays(std::size_t nodes, array<std::int64_t> from, array<std::int64_t> to,
                std::optional<array<double>> strengths, bool may_be_negative)
        : n(nodes), sources(std::move(from)), targets(std::move(to)), weights(std::move(strengths)),
          signs(may_be_negative) {
        detail::check_node_count(n);
        if (targets.size() != sources.size() || (weights && weights->size() != sources.size())) {
            throw graph_error("the sources, targets and weights differ in length");
        }
    }

    csr_graph assemble(bool directed, bool halve, merge_report& report, unsigned threads) const {
        detail::edge_pile pile;
        for (std::size_t i = 0; i < sources.size(); ++i) {
            const std::int64_t from = sources(i);
            const std::int64_t to = targets(i);
            const double w = weights ? (*weights)(i) : 1;
            if (std::min(from, to) < 0 || std::cmp_greater_equal(std::max(from, to), n)) {
                throw graph_error(detail::message("entry ", from, ", ", to,
                                                  " does not fit a graph of ", n, " nodes"));
            }
            if (!detail::is_valid_weight(signs ? std::abs(w) : w)) {
                throw graph_error(detail::describe_bad_weight(from, to, w));
            }
            if (!weights) {
                pile.add(static_cast<node_id>(from), static_cast<node_id>(to));
            } else if (w != 0) {
                pile.add(static_cast<node_id>(from), static_cast<node_id>(to), w);
            } else {
                ++report.zero_weights;
            }
        }
        return detail::with_team(threads, n + sources.size(), [&](detail::thread_team& team) {
            return detail::assemble_signed(static_cast<node_id>(n), pile.take(),
                                           {directed, weights.has_value(), halve}, team, report);
        });
    }

    std::size_t n;
    array<std::int64_t> sources;
    array<std::int64_t> targets;
    std::optional<array<double>> weights;
    bool signs;
};

nb::tuple as_list(const edge_arrays& edges, bool directed, bool halve, unsigned threads) {
    merge_report report;
    csr_graph g = released([&] { return edges.assemble(directed, halve, report, threads); });
    return nb::make_tuple(held_graph(std::move(g)), report);
}

/// By the rules for a matrix in a file: it is directed unless it is symmetric.
held_graph as_matrix(const edge_arrays& entries, std::optional<bool> directed, unsigned threads) {
    return held_graph(released([&] {
        merge_report unused;
        const csr_graph arcs = entries.assemble(true, false, unused, threads);
        graph_view view(arcs);
        view.directed = directed == true || !detail::is_symmetric(arcs);
        const bool weighted = std::ranges::any_of(view.weights, [](double w) { return w != 1; });
        const auto form = directed.value_or(view.directed) ? detail::arc_copy::forward
                                                           : detail::arc_copy::as_edges;
        return detail::with_team(threads, detail::pass_cost(arcs), [&](detail::thread_team& team) {
            return detail::copy_arcs(view, form, weighted, team);
        });
    }));
}

nb::tuple rows_of(const held_graph& held) {
    const graph_view& g = held.view;
    const auto copy = []<class T>(T /*type*/, const auto& values) {
        auto next = values.begin();
        return new_array<T>(values.size(), [&](std::size_t) { return *next++; });
    };
    return nb::make_tuple(
        g.starts.empty() ? id_array(std::array{0U}) : copy(std::int64_t(), g.starts),
        copy(std::int64_t(), g.targets), g.weighted ? copy(double(), g.weights) : nb::none());
}

} // namespace

void bind_graphs(nb::module_& m) {
    nb::class_<held_graph>(m, "Graph")
        .def_prop_ro("edge_count",
                     [](const held_graph& g) {
                         return (g.view.targets.size() - g.view.self_loops) /
                                (g.view.directed ? 1 : 2);
                     })
        .def_prop_ro("directed", [](const held_graph& g) { return g.view.directed; })
        .def_prop_ro("weighted", [](const held_graph& g) { return g.view.weighted; })
        .def("rows", rows_of);
    nb::class_<merge_report>(m, "Merged")
        .def_ro("repeats", &merge_report::repeats)
        .def_ro("zero_weights", &merge_report::zero_weights)
        .def_ro("both_directions", &merge_report::both_directions);
    nb::class_<edge_arrays>(m, "Edges")
        .def(nb::init<std::size_t, array<std::int64_t>, array<std::int64_t>,
                      std::optional<array<double>>, bool>())
        .def("as_list", as_list)
        .def("as_matrix", as_matrix);
    m.def("borrow", borrow);
}

} // namespace kith::python
