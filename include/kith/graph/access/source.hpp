// A caller's graph on its way to becoming a graph_view. The three loops here are all of a method
// that is compiled for the caller's type: they check rows, point at a row, or copy a row.
#pragma once

#include <kith/detail/parallel.hpp>
#include <kith/graph/access/check.hpp>
#include <kith/graph/access/graph_view.hpp>
#include <kith/graph/building/assemble.hpp>

#include <bit>
#include <cstddef>
#include <ranges>
#include <type_traits>

namespace kith::detail {

struct graph_source {
    /// Its rows are decoded, which suits any graph. It may be read only once they are checked.
    graph_view view;
    /// Null for kith's own types, which were checked when they were made.
    row_facts (*check_rows)(const void* graph, node_id first, node_id last, bool signs) = nullptr;

    /// For a graph whose rows are arrays, which a view can read in place.
    graph_view::row_finder point_at_row = nullptr;
    std::size_t id_step = 0;
    std::size_t weight_step = 0;
    bool float_weights = false;
    bool rows_stay_in_place = false;

    bool may_be_edges = false; // see rows_look_like_edges

    [[nodiscard]] std::uint64_t pass_cost() const { return view.nodes + view.entries; }
};

/// Whether G was checked when it was made.
template <class G>
concept is_own_type = is_view<G> || std::is_base_of_v<graph_traits<csr_graph>, graph_traits<G>>;

template <class Range>
concept lasting_array = std::ranges::contiguous_range<Range> && std::ranges::borrowed_range<Range>;

template <class T>
concept readable_id = id_type<T> && sizeof(T) >= sizeof(node_id);

template <class T>
concept readable_weight = std::is_same_v<T, float> || std::is_same_v<T, double>;

template <class G>
using weight_range = decltype(graph_traits<G>::weights(std::declval<const G&>(), node_id{}));

template <class G>
concept lists_arrays_of_ids =
    lasting_array<neighbour_range<G>> && readable_id<neighbour_type<G>> &&
    (!has_weight_range<G> || (lasting_array<weight_range<G>> &&
                              readable_weight<std::ranges::range_value_t<weight_range<G>>>));

template <class G>
concept lists_arrays_of_pairs =
    lasting_array<neighbour_range<G>> && requires(neighbour_type<G> pair) { std::get<1>(pair); } &&
    readable_id<std::tuple_element_t<0, neighbour_type<G>>> &&
    readable_weight<std::tuple_element_t<1, neighbour_type<G>>>;

template <class Id>
const void* low_half_of(const Id* id) {
    return graph_view::after(
        id, std::endian::native == std::endian::big ? sizeof(Id) - sizeof(node_id) : 0);
}

template <class G>
row_facts check_rows(const void* graph, node_id first, node_id last, bool signs) {
    const G& g = *static_cast<const G*>(graph);
    row_facts seen;
    for (node_id v = first; v < last; ++v) {
        seen += check_row(g, v, kith::node_count(g), signs);
    }
    return seen;
}

template <class G>
arc_row point_at_row(const void* graph, node_id v, row_buffer* /*room*/) {
    const G& g = *static_cast<const G*>(graph);
    auto&& listed = graph_traits<G>::neighbours(g, v);
    const auto* first = std::ranges::data(listed);
    const auto size = static_cast<std::size_t>(std::ranges::size(listed));
    if (size == 0) {
        return {};
    }
    if constexpr (lists_arrays_of_pairs<G>) {
        return {low_half_of(&std::get<0>(*first)), &std::get<1>(*first), size};
    } else {
        if constexpr (has_weight_range<G>) {
            if (kith::is_weighted(g)) {
                auto&& weights = graph_traits<G>::weights(g, v);
                return {low_half_of(first), std::ranges::data(weights), size};
            }
        }
        return {low_half_of(first), nullptr, size};
    }
}

template <class G>
arc_row decode_row(const void* graph, node_id v, row_buffer* room) {
    const G& g = *static_cast<const G*>(graph);
    if (room == nullptr) {
        return {nullptr, nullptr, listed_count(g, v)};
    }
    return room->fill([&](const auto& put) { kith::for_each_arc(g, v, put); });
}

template <class G>
void describe_arrays(graph_source& source) {
    source.point_at_row = point_at_row<G>;
    source.rows_stay_in_place = has_lasting_rows<G>;
    source.id_step = sizeof(neighbour_type<G>);
    if constexpr (lists_arrays_of_pairs<G>) {
        source.weight_step = source.id_step;
        source.float_weights = std::is_same_v<std::tuple_element_t<1, neighbour_type<G>>, float>;
    } else if constexpr (has_weight_range<G>) {
        source.weight_step = sizeof(std::ranges::range_value_t<weight_range<G>>);
        source.float_weights = source.weight_step == sizeof(float);
    }
}

/// It lacks the count of entries, which would take a pass.
template <class G>
graph_view decoding_view_of(const G& g) {
    check_node_count(static_cast<std::uint64_t>(graph_traits<G>::node_count(g)));
    graph_view view;
    view.nodes = kith::node_count(g);
    view.directed = kith::is_directed(g);
    view.weight_step = kith::is_weighted(g) ? sizeof(double) : 0;
    view.source = &g;
    view.find_row = decode_row<G>;
    view.decodes_rows = true;
    return view;
}

/// g must outlive the result.
template <class G>
graph_source source_of(const G& g) {
    graph_source source;
    if constexpr (is_own_type<G>) {
        source.view = g;
    } else {
        source.view = decoding_view_of(g);
        source.view.entries = pass_cost(g) - source.view.nodes;
        source.check_rows = check_rows<G>;
        source.may_be_edges = rows_look_like_edges<G>;
        if constexpr (lists_arrays_of_ids<G> || lists_arrays_of_pairs<G>) {
            describe_arrays<G>(source);
        }
    }
    return source;
}

/// For the steps that take either.
inline graph_source source_of(const graph_source& source) {
    return source;
}

/// The view of a source, with the quickest way to its rows. If an undirected graph's rows are not
/// symmetric, the view is of a copy in which they are.
class checked_graph {
public:
    /// Throws graph_error for the first bad id or weight. With `signs`, weights may be negative.
    KITH_DETAIL_COMPILED checked_graph(const graph_source& source, thread_team& team,
                                       bool signs = false);

    checked_graph(const checked_graph&) = delete;
    checked_graph& operator=(const checked_graph&) = delete;
    ~checked_graph() = default;

    const graph_view& operator*() const { return view_; }
    [[nodiscard]] bool is_mirrored() const { return mirrored_.node_count() != 0; }

private:
    graph_view view_;
    buffer<arc_row> table_;
    csr_graph mirrored_;
};

#if defined(KITH_DETAIL_DATA_BODIES) || defined(KITH_DETAIL_UNIT_GRAPH)
/// For rows that are not symmetric: throws if they are not lists of neighbours at all.
KITH_DETAIL_COLD inline void refuse_other_tables(const graph_source& source) {
    if (source.may_be_edges) {
        throw graph_error(message("the rows are not symmetric", advice_on_edges,
                                  "; if they are arcs' targets, pass kith::directed_view(rows)"));
    }
    const graph_view& g = source.view;
    bool square = g.nodes > 2 && !g.is_weighted();
    for (node_id v = 0; square && v < g.nodes; ++v) {
        square = listed_count(g, v) == g.nodes;
    }
    if (square) {
        throw graph_error("each row has an entry for every node, as in an adjacency matrix; list "
                          "only each node's neighbours, or pass the edges to kith::make_graph");
    }
}

KITH_DETAIL_COMPILED checked_graph::checked_graph(const graph_source& source, thread_team& team,
                                                  bool signs)
    : view_(source.view) {
    const node_id n = view_.nodes;
    if (source.check_rows == nullptr) {
        for (node_id v = 0; view_.has_negative && !signs && v < n; ++v) {
            check_row(view_, v, n, false);
        }
        return;
    }
    table_.resize(source.rows_stay_in_place ? std::size_t{n} + 1 : 0);
    buffer<row_facts> parts(divide_up(n, default_grain));
    parallel_ranges(team, n, default_grain, [&](node_id first, node_id last, unsigned) {
        parts[first / default_grain] = source.check_rows(view_.source, first, last, signs);
        for (node_id v = first; v < last && !table_.empty(); ++v) {
            table_[v] = source.point_at_row(view_.source, v, nullptr);
        }
    });
    row_facts seen;
    for (const row_facts& part : parts) {
        seen += part;
    }
    view_.has_loops = seen.loops;
    view_.has_negative = seen.negative;
    if (seen.checksum != 0 && !view_.directed) {
        refuse_other_tables(source);
        table_ = {};
        mirrored_ = copy_arcs(view_, arc_copy::mirrored, view_.is_weighted(), team);
        view_ = mirrored_;
        return;
    }
    if (source.point_at_row == nullptr || seen.zeros) {
        table_ = {};
        return;
    }
    view_.find_row = source.point_at_row;
    view_.decodes_rows = false;
    view_.id_step = source.id_step;
    view_.float_weights = view_.is_weighted() && source.float_weights;
    view_.weight_step = view_.is_weighted() ? source.weight_step : 0;
    if (!table_.empty()) {
        table_[n] = {};
        view_.table = table_.data();
        view_.held = n;
    }
}
#endif

/// For a result that is a run_report.
template <class Result>
Result noting_mirrored(Result result, [[maybe_unused]] bool mirrored) {
    if constexpr (requires { result.mirrored; }) {
        result.mirrored = mirrored;
    }
    return result;
}

struct view_needs {
    unsigned threads = 0;
    std::uint64_t passes = 1; // over the graph, which with `more_work` decide the team's size
    std::uint64_t more_work = 0;
    bool signs = false; // whether weights may be negative
};

/// Checks g, which may be a source, and returns body(its view, team).
template <class G, class Body>
auto with_view(const G& g, const view_needs& needs, const Body& body) {
    const graph_source source = source_of(g);
    const std::uint64_t work = (source.pass_cost() * needs.passes) + needs.more_work;
    return with_team(needs.threads, work, [&](thread_team& team) {
        const checked_graph checked(source, team, needs.signs);
        return noting_mirrored(body(*checked, team), checked.is_mirrored());
    });
}

/// An undirected graph itself, or else a copy of a directed one with its arcs as edges.
class undirected_form {
public:
    KITH_DETAIL_IF_USED
    undirected_form(const graph_view& g, thread_team& team)
        : graph_(&g), copy_(g.directed ? copy_arcs(g, arc_copy::as_edges, g.is_weighted(), team)
                                       : csr_graph()) {}

    graph_view operator*() const { return graph_->directed ? graph_view(copy_) : *graph_; }

private:
    const graph_view* graph_;
    csr_graph copy_;
};

/// As with_view, for that form.
template <class G, class Body>
auto with_undirected(const G& g, const view_needs& needs, const Body& body) {
    return with_view(g, needs, [&](const graph_view& view, thread_team& team) {
        return body(*undirected_form(view, team), team);
    });
}

} // namespace kith::detail
