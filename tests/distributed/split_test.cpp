// Runs under mpirun. Each rank compares what the job finds with what it finds alone.
#include "support/catch.hpp"
#include "support/graphs.hpp"

#include <kith/distributed/leiden.hpp>
#include <kith/distributed/lpa.hpp>
#include <kith/graph/builder.hpp>

#include <cstdlib>

namespace kith::test::split {

namespace {

using detail::rank_team;

// Messages split within items, many rounds of fetching, and levels that stay split.
constexpr detail::rank_limits tiny{.message_bytes = 1001, .fetched_arcs = 500, .gathered_arcs = 20};

MPI_Comm world() {
    [[maybe_unused]] static const int started = [] {
        int provided = 0;
        MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
        return std::atexit([] { MPI_Finalize(); });
    }();
    return MPI_COMM_WORLD;
}

/// This rank's rows. The ranges are uneven, and rank 1 of three or more has none.
struct own_rows {
    const csr_graph* whole;
    node_id first = 0;
    node_id last = 0;

    own_rows(const csr_graph& g, const rank_team& ranks) : whole(&g) {
        const auto start = [&](std::uint64_t r) {
            r = r == 2 && ranks.size() > 2 ? 1 : r;
            return static_cast<node_id>(g.node_count() * r * r / ranks.size() / ranks.size());
        };
        first = start(ranks.rank());
        last = start(ranks.rank() + 1);
    }
};

} // namespace
} // namespace kith::test::split

template <>
struct kith::graph_traits<kith::test::split::own_rows> {
    using rows = test::split::own_rows;
    static std::size_t node_count(const rows& g) { return g.last - g.first; }
    static auto neighbours(const rows& g, node_id v) { return g.whole->neighbours(g.first + v); }
    static auto weights(const rows& g, node_id v) { return g.whole->weights(g.first + v); }
    static bool is_weighted(const rows& g) { return g.whole->is_weighted(); }
    static bool is_directed(const rows& g) { return g.whole->is_directed(); }
};

namespace kith::test::split {

namespace {

/// Sparse groups, and a few nodes that are linked to a third of all.
csr_graph hubs(node_id n) {
    graph_builder builder(n);
    detail::for_each_edge(random_graph(5, {.nodes = n, .edges = 2 * n, .groups = 20}),
                          [&](node_id v, node_id u, double) { builder.add_edge(v, u); });
    for (node_id v = 0; v < n; ++v) {
        builder.add_edge(v, (v % 3) * (n / 3));
    }
    return builder.build();
}

std::vector<csr_graph> graphs() {
    return {
        csr_graph(),
        make_graph(4, {}),
        path(3),
        bundled("karate").graph,
        ring_of_cliques(12, 4),
        hubs(1100),
        random_graph(1, {.nodes = 300, .edges = 900, .groups = 9, .weighted = true, .loops = true}),
        random_graph(2, {.weighted = true, .kind = direction::directed}),
        grid(65)}; // large enough for blocks of several nodes
}

void check_same(const lpa_result& found, const lpa_result& alone) {
    CHECK(found.partition == alone.partition);
    CHECK(found.labels == alone.labels);
    CHECK(found.iterations == alone.iterations);
    CHECK(found.guarded == alone.guarded);
}

void check_same(const leiden_result& found, const leiden_result& alone) {
    CHECK(found.levels == alone.levels);
    CHECK(found.labels == alone.labels);
    CHECK(std::abs(found.quality - alone.quality) < 1e-9);
}

template <class Error, class Call>
std::string failure_of(const Call& call) {
    try {
        call();
    } catch (const Error& failure) {
        return failure.what();
    }
    return "nothing was thrown";
}

} // namespace

TEST_CASE("collective steps are the same when messages are split") {
    rank_team ranks(world(), {.message_bytes = 7});
    const auto list = [](unsigned from, unsigned to) {
        return std::vector<std::uint32_t>(from + (3 * to), (100 * from) + to);
    };
    std::vector<std::vector<std::uint32_t>> outgoing;
    detail::buffer<std::uint32_t> incoming;
    detail::buffer<std::uint32_t> all;
    for (unsigned r = 0; r < ranks.size(); ++r) {
        outgoing.push_back(list(ranks.rank(), r));
        std::ranges::copy(list(r, ranks.rank()), std::back_inserter(incoming));
        std::ranges::copy(list(r, 2), std::back_inserter(all));
    }
    CHECK(ranks.exchange(outgoing).items == incoming);
    const std::uint64_t before = ranks.steps();
    CHECK(ranks.gather(list(ranks.rank(), 2)).items == all);
    CHECK(ranks.steps() - before == 1 + detail::divide_up(4 * all.size(), 7));
    std::vector<std::uint64_t> sums{1, 2, 3};
    ranks.reduce(std::span(sums), MPI_SUM);
    CHECK(sums ==
          std::vector<std::uint64_t>{ranks.size(), 2ULL * ranks.size(), 3ULL * ranks.size()});
}

TEST_CASE("leiden drops the same levels of a vast graph as one machine does") {
    const csr_graph g = random_graph(3, {.nodes = 1500, .edges = 7000, .groups = 100});
    rank_team ranks(world(), {.gathered_arcs = 2000, .vast_arcs = 1});
    detail::graph_view alone = as_if_large(g, 2000);
    alone.vast_size = 1;
    const leiden_options options{.restarts = 1, .max_iterations = 1};
    check_same(detail::distributed_leiden(ranks, own_rows(g, ranks), options),
               leiden(alone, options));
}

TEST_CASE("lpa and leiden give one machine's answer") {
    for (const csr_graph& g : graphs()) {
        INFO(g.node_count() << " nodes");
        rank_team ranks(world(), g.node_count() > 2000 ? detail::rank_limits{.fetched_arcs = 3000,
                                                                             .gathered_arcs = 2000}
                                                       : tiny);
        const csr_graph edges = to_undirected(g);
        const detail::graph_view alone = as_if_large(edges, ranks.limits().gathered_arcs);
        const own_rows rows(g, ranks);
        for (const flood_guard guard : {flood_guard::automatic, flood_guard::on}) {
            const lpa_options options{
                .guard = guard, .max_iterations = g.node_count() > 1000 ? 5U : 50U, .seed = 3};
            check_same(detail::distributed_lpa(ranks, rows, options), lpa(alone, options));
        }
        const leiden_options options{
            .restarts = 1, .max_iterations = g.node_count() > 2000 ? 1U : 2U, .seed = 3};
        check_same(detail::distributed_leiden(ranks, rows, options), leiden(alone, options));
    }
}

TEST_CASE("so they do with a start, with limits and under CPM") {
    rank_team ranks(world(), tiny);
    const csr_graph g = random_graph(4, {.nodes = 90, .edges = 200, .groups = 6});
    const own_rows rows(g, ranks);
    const detail::graph_view alone = as_if_large(g, tiny.gathered_arcs);
    std::vector<std::uint32_t> labels(90, none);
    labels[0] = labels[89] = 7;
    labels[40] = 2;
    const lpa_options seeded{.labels = labels, .fixed = {0, 40, 89}};
    check_same(detail::distributed_lpa(ranks, rows, seeded), lpa(alone, seeded));
    for (const leiden_options& options :
         {leiden_options{.restarts = 2, .labels = labels, .fixed = {0, 40, 89}},
          leiden_options{.resolution = 0.1, .restarts = 1, .objective = objective::cpm},
          leiden_options{.restarts = 3, .max_iterations = 1, .effort = effort::best},
          leiden_options{.restarts = 1, .max_size = 12, .min_size = 5},
          leiden_options{.restarts = 1, .max_iterations = 1, .k = 3}}) {
        check_same(detail::distributed_leiden(ranks, rows, options), leiden(alone, options));
    }
}

TEST_CASE("rows of pairs are copied without their zeros, and arrays are read in place") {
    const rank_team ranks(world());
    const csr_graph g = random_graph(6, {.weighted = true});
    const own_rows rows(g, ranks);
    const weighted_lists all = lists_of(g);
    weighted_lists own(all.begin() + rows.first, all.begin() + rows.last);
    std::ranges::for_each(own, [](auto& row) { row.emplace_back(0, 0.0); });
    check_same(distributed::lpa(world(), own), lpa(g));
    check_same(distributed::leiden(world(), own, {.restarts = 1}), leiden(g, {.restarts = 1}));
    CHECK(detail::table_of(g, true).rows[5].ids == g.neighbours(5).data());
    CHECK(detail::table_of(g, true).rows[5].weights == g.weights(5).data());
}

TEST_CASE("an edge that only one end lists is read at both, on whichever rank") {
    const rank_team ranks(world());
    const csr_graph g = random_graph(6, {.weighted = true});
    const own_rows rows(g, ranks);
    weighted_lists upper = lists_of(g);
    for (node_id v = 0; v < upper.size(); ++v) {
        std::erase_if(upper[v], [&](const auto& arc) { return std::cmp_less(arc.first, v); });
    }
    const lpa_result found = distributed::lpa(
        world(), weighted_lists(upper.begin() + rows.first, upper.begin() + rows.last));
    CHECK(found.mirrored);
    check_same(found, lpa(g));
}

TEST_CASE("edges are dealt out by arcs, not by nodes") {
    rank_team ranks(world());
    graph_builder builder(2000); // a clique at the start of a long path
    for (node_id v = 1; v < 2000; ++v) {
        for (node_id u = v < 100 ? 0 : v - 1; u < v; ++u) {
            builder.add_edge(u, v);
        }
    }
    const csr_graph g = builder.build();
    const own_rows rows(g, ranks);
    detail::thread_team alone;
    const auto dealt =
        detail::deal_edges(ranks, 2000, detail::arcs_in(rows, rows.first), {}, alone);
    CHECK(dealt.edges == g.edge_count());
    CHECK(dealt.merged.repeats == g.edge_count());
    CHECK(dealt.rows.targets().size() <= (g.targets().size() / ranks.size()) + 100);
}

TEST_CASE("what goes wrong on one rank is thrown on all") {
    const rank_team ranks(world());
    const bool last = ranks.rank() + 1 == ranks.size();
    const weighted_lists rows{{{last ? 99 : 0, 1.0}}};
    CHECK(failure_of<graph_error>([&] { distributed::lpa(world(), rows); }) ==
          detail::message("node ", ranks.size() - 1, " lists neighbour 99, but ids run from 0 to ",
                          ranks.size() - 1));
    const weighted_lists lone(1);
    CHECK(failure_of<argument_error>([&] {
              distributed::leiden(world(), lone, {.bipartite = last});
          }).ends_with("not offered over MPI"));
    CHECK(failure_of<argument_error>([&] {
              distributed::lpa(world(), lone, {.seed = ranks.rank()});
          }).starts_with(ranks.size() > 1 ? "the ranks were given different options" : "nothing"));
}

TEST_CASE("a stop on one rank stops all at one point") {
    rank_team ranks(world(), tiny);
    const csr_graph g = grid(40);
    kith::stop_source stop;
    const auto stop_last = [&](const progress_report&) {
        if (ranks.rank() + 1 == ranks.size()) {
            stop.request_stop();
        }
    };
    const lpa_result found = detail::distributed_lpa(
        ranks, own_rows(g, ranks), {.stop = stop.get_token(), .progress = stop_last});
    CHECK(found.stopped == stop_reason::cancelled);
    CHECK(ranks.most(found.partition.community_count()) == found.partition.community_count());
}

} // namespace kith::test::split
