// What each objective tells the optimiser, against totals that are worked out from their formulas.
#include "support/catch.hpp"
#include "support/layers.hpp"

#include <kith/engine/multilevel/chosen_objective.hpp>
#include <kith/engine/objectives/layers.hpp>
#include <kith/engine/objectives/map_equation.hpp>
#include <kith/graph/derived/coupling.hpp>

#include <functional>

namespace kith::test {

namespace {

/// Of a partition of a level's nodes, on the scale of the objective's own total.
using slow_total = std::function<double(const partition&)>;

double weight_to(const detail::graph_view& g, node_id v, std::span<const node_id> labels,
                 node_id label) {
    double sum = 0;
    detail::for_each_link(g, v, [&](node_id u, double w) { sum += labels[u] == label ? w : 0; });
    return sum;
}

/// Nodes move several at once, and then one alone, whose gain shows that the state has kept up.
void check_moves(const detail::level& nodes, double resolution, const slow_total& slow) {
    constexpr node_id used = 5;
    const detail::graph_view& g = nodes.graph;
    detail::thread_team alone;
    detail::random_source random(g.nodes);
    std::vector<node_id> labels(g.nodes);
    std::ranges::generate(labels, [&] { return random.below(used); });
    const auto rule = nodes.objective->rule(g, *nodes.objective,
                                            {&g, labels, used, g.nodes, resolution}, true, alone);
    const auto move = [&](node_id first, node_id count) {
        const std::vector<node_id> before = labels;
        std::vector<detail::node_move> moves;
        for (node_id v = first; v < first + count; ++v) {
            labels[v] = (before[v] + 1 + random.below(used)) % (used + 1);
            moves.push_back({v,
                             before[v],
                             {labels[v], weight_to(g, v, before, labels[v]),
                              weight_to(g, v, before, before[v])}});
        }
        std::vector<detail::standing> after(labels.size());
        std::ranges::transform(labels, after.begin(),
                               [](node_id c) { return detail::standing{c, 0}; });
        rule->apply(moves, before.data(), after.data());
        return moves;
    };
    for (node_id round = 0; round < 12; ++round) {
        rule->before_sweep(alone);
        move(random.below(g.nodes - 6), 6);
        const partition before(labels);
        const detail::node_move last = move(random.below(g.nodes), 1)[0];
        const partition after(labels);
        const double change = slow(after) - slow(before);
        double gain = 0;
        rule->weigh({&last, 1}, &gain);
        CHECK(2 * gain / nodes.objective->total_weight() == close_to(change));
        CHECK(nodes.score(after, resolution, alone) - nodes.score(before, resolution, alone) ==
              close_to(change));
        if (rule->undo_if_regretted(last, round % 2 == 0, labels.data())) {
            labels[last.node] = last.from;
        }
    }
}

void check_merges(const detail::level& nodes, double resolution, const slow_total& slow) {
    const auto apart = detail::identity(nodes.graph.nodes);
    for (node_id b = 1; b < 6; ++b) {
        auto joined = apart;
        joined[b] = 0;
        const double gain =
            nodes.objective->gain(0, b, weight_to(nodes.graph, 0, apart, b), resolution);
        CHECK(2 * gain / nodes.objective->total_weight() ==
              close_to(slow(partition(joined)) - slow(partition(apart))));
    }
}

/// On the graph's own nodes, and on groups of them.
void check_gains(const detail::level& base, double resolution, const slow_total& slow) {
    detail::thread_team alone;
    const partition groups = random_partition(1, base.graph.nodes, 16);
    const detail::level coarse = base.coarsened(
        groups, detail::group_by_label(groups.labels(), groups.community_count(), alone), alone);
    const slow_total of_groups = [&](const partition& p) {
        return slow(detail::composed(groups, p, alone));
    };
    check_moves(base, resolution, slow);
    check_merges(base, resolution, slow);
    check_moves(coarse, resolution, of_groups);
    check_merges(coarse, resolution, of_groups);
}

} // namespace

TEST_CASE("every objective: a move or a merge gains the difference of two slow totals") {
    detail::thread_team alone;
    for (const quality_options& o : all_objectives) {
        INFO("objective " << &o - all_objectives.data());
        const csr_graph g = graph_to_suit(o, 4, 40, 160);
        const csr_graph edges = g.is_directed() ? to_undirected(g) : g;
        const detail::level base =
            detail::is_plain(g, o)
                ? detail::modularity_level(edges, alone)
                : detail::level{edges, detail::objective_for(detail::masses_of(g, edges, o, alone),
                                                             o.objective, alone)};
        const double unit = o.objective == objective::cpm ? base.objective->total_weight() / 2 : 1;
        check_gains(base, o.resolution,
                    [&](const partition& p) { return slow_quality(g, p, o) / unit; });
    }
    for (const bool directed : {false, true}) {
        INFO("the map equation, directed " << directed);
        const csr_graph g = graph_to_suit({.use_direction = directed}, 4, 40, 120);
        const double as_one = slow_codelength(g, random_partition(0, 40, 1));
        detail::with_flow(
            detail::source_of(g), true, 1, [&](const auto& edges, const auto& flow, auto& team) {
                check_gains({edges, detail::as_any(
                                        detail::map_objective<detail::if_used>(edges, flow, team))},
                            1, [&](const partition& p) { return -slow_codelength(g, p) / as_one; });
                return true;
            });
    }
}

TEST_CASE("layers and slices: a move or a merge gains the difference of two slow totals") {
    using detail::layering;
    detail::thread_team alone;
    for (quality_options o : all_objectives) {
        const std::vector<csr_graph> graphs = layers_to_suit(o, 3, 20);
        const layered_graph layers = detail::as_layered(graphs, o);
        const csr_graph edges =
            o.use_direction ? to_undirected(layers.stacked()) : layers.stacked();
        const detail::layer_terms<detail::if_used> terms(layers, layers.stacked(), edges, o, alone);
        const bool cpm = o.objective == objective::cpm;
        const auto check = [&](const csr_graph& g, layering kind, double added, const auto& slow) {
            const detail::level base{g, detail::as_any(detail::layered_objective(
                                            layers, terms, kind, o.layer_weights, added, cpm))};
            check_gains(base, o.resolution, [&](const partition& p) {
                return 2 * slow(graphs, p, o) / base.objective->total_weight();
            });
        };
        o.coupling = 0.7;
        const auto joined = detail::coupled(layers, edges, 0.7, alone);
        check(joined.graph, layering::slices, joined.added, slow_slices);
        o.layer_weights = {1, -0.5, 0.25};
        if (!cpm) {
            check(detail::add_layers(layers, edges, o.layer_weights, alone), layering::multiplex, 0,
                  slow_multiplex);
        }
    }
}

TEST_CASE("layers: the refinement's pieces gain what the same groups do on the next level") {
    detail::thread_team alone;
    for (const quality_options& o : {all_objectives[2], all_objectives[6]}) {
        const layered_graph layers = detail::as_layered(layers_to_suit(o, 6, 24), o);
        const csr_graph edges =
            o.use_direction ? to_undirected(layers.stacked()) : layers.stacked();
        const auto model =
            detail::layered_objective(layers, {layers, layers.stacked(), edges, o, alone},
                                      detail::layering::slices, {}, 0, false);
        const partition halves = random_partition(1, edges.node_count(), 2);
        const auto members = detail::group_by_label(halves.labels(), 2, alone);
        const auto coarse = model.coarsened(edges, members, alone);
        detail::piece_sums<detail::layered_model<detail::if_used>> sums(model, 1.5);
        for (node_id v = 0; v < edges.node_count(); ++v) {
            sums.count_member(v, 0);
        }
        std::array pieces{sums.of(members[0].back()), sums.of(members[1].back())};
        for (node_id v = 0; v < edges.node_count(); ++v) {
            if (v != members[halves[v]].back()) {
                sums.absorb(pieces.at(halves[v]), sums.of(v), 0);
            }
        }
        const double expected = coarse.gain(coarse.of(0), coarse.of(1), 3, 1.5);
        CHECK(sums.gain(pieces[0], pieces[1], 3) == close_to(expected));
        CHECK(sums.gain_with_rest(pieces[0], 3) == close_to(expected));
    }
}

TEST_CASE("x log x is as precise as it says") {
    detail::random_source random(1);
    for (int i = 0; i < 2000; ++i) {
        const double x = std::ldexp(1 + random.unit(), 1 - static_cast<int>(random.below(60U)));
        REQUIRE(detail::x_log_x(x) == close_to(x * std::log2(x), 1e-11 * x));
    }
    CHECK((detail::x_log_x(0) == close_to(0, 1e-290) &&
           detail::x_log_x(-1e-20) == close_to(0, 1e-17)));
}

} // namespace kith::test
