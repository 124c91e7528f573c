#include "support/catch.hpp"
#include "support/graphs.hpp"
#include "support/scratch_folder.hpp"
#include "support/tracked_edits.hpp"

#include <kith/detect/leiden.hpp>
#include <kith/metrics/quality.hpp>
#include <kith/tracking/tracker.hpp>

#include <map>
#include <set>
#include <sstream>

namespace kith::test::tracked {

namespace {

std::vector<tracker_options> every_objective() {
    return {
        {},
        {.resolution = 3},
        {.resolution = 0.1, .objective = objective::cpm},
        {.signed_weights = true},
        {.bipartite = true},
        {.resolution = 0.1, .objective = objective::cpm, .signed_weights = true, .bipartite = true},
        {.use_direction = true},
        {.max_size = 7},
        {.max_size = 20, .min_size = 6},
        {.split_above = 4},
        {.resolution = 0.3, .use_direction = true, .min_size = 2, .split_above = 5}};
}

void add_clique(tracker<int>& t, int first, int size) {
    for (int v = first; v < first + size; ++v) {
        for (int u = first; u < v; ++u) {
            t.add_edge(v, u);
        }
    }
}

/// The same labels, as a caller who only hears of the changes would keep them.
class listener {
public:
    void hear(const tracker_changes<int>& changes) {
        for (const auto& [key, from, to] : changes.moves) {
            CHECK(from == (labels_.contains(key) ? std::optional(labels_.at(key)) : std::nullopt));
            labels_.erase(key);
            if (to) {
                labels_[key] = *to;
                CHECK((live_.contains(*to) || !ever_.contains(*to)));
            }
        }
        std::set<std::uint64_t> live;
        std::ranges::for_each(labels_, [&](const auto& entry) { live.insert(entry.second); });
        std::set<std::uint64_t> told = live_;
        for (const tracker_event& event : changes.events) {
            std::ranges::for_each(event.from, [&](std::uint64_t label) { told.erase(label); });
        }
        for (const tracker_event& event : changes.events) {
            told.insert(event.to.begin(), event.to.end());
        }
        CHECK(std::ranges::includes(live, told));
        live_ = live;
        ever_.insert(live.begin(), live.end());
    }

    [[nodiscard]] const std::map<int, std::uint64_t>& labels() const { return labels_; }

private:
    std::map<int, std::uint64_t> labels_;
    std::set<std::uint64_t> live_;
    std::set<std::uint64_t> ever_;
};

void check_limits(const tracker_snapshot<int>& now, const tracker_options& o) {
    const partition& top = now.levels.back();
    const std::vector<node_id> sizes = top.sizes();
    detail::for_each_edge(now.graph, [&](node_id v, node_id u, double weight) {
        const bool small = std::min(sizes[top[v]], sizes[top[u]]) < o.min_size;
        CHECK((top[v] == top[u] || !small || weight < 0 ||
               sizes[top[v]] + sizes[top[u]] > o.max_size.value_or(none)));
    });
    CHECK((sizes.empty() || std::ranges::max(sizes) <= o.max_size.value_or(none)));
}

} // namespace

TEST_CASE(
    "tracker: after any edits it has the graph, connected communities and the labels it told of") {
    std::uint64_t seed = 0;
    for (const tracker_options& o : every_objective()) {
        INFO(++seed);
        tracker<int> t(o);
        random_edits edits(seed, o);
        listener heard;
        for (int commit = 0; commit < 150; ++commit) {
            edits.make(t, commit % 10 == 0 ? 80 : 4);
            heard.hear(t.commit());
            const tracker_snapshot<int> now = t.snapshot();
            REQUIRE(edits.are_those_of(now));
            const csr_graph friendly = detail::from_rows(
                now.graph.node_count(), now.graph.is_directed(), [&](node_id v, const auto& put) {
                    for_each_arc(now.graph, v,
                                 [&](node_id u, double w) { put(u, std::max(w, 0.0)); });
                });
            for (const partition& level : now.levels) {
                REQUIRE(all_connected(friendly, level));
            }
            std::map<int, std::uint64_t> labels;
            for (node_id v = 0; v < now.keys.size(); ++v) {
                labels[now.keys[v]] = now.labels[now.partition[v]];
            }
            REQUIRE(labels == heard.labels());
            REQUIRE(std::set(now.labels.begin(), now.labels.end()).size() == now.labels.size());
            check_limits(now, o);
            CHECK(t.commit() == tracker_changes<int>());
        }
        const tracker_snapshot<int> last = t.snapshot();
        const leiden_result anew = leiden(last.graph, detail::with_goal(leiden_options(), o));
        if (o.split_above) {
            CHECK(last.partition.community_count() > 0.75 * anew.partition.community_count());
            CHECK(last.partition.community_count() < 1.33 * anew.partition.community_count());
        } else {
            CHECK(quality(last.graph, last.partition, detail::objective_of(o)) >
                  0.95 * anew.quality);
        }
    }
}

TEST_CASE("tracker: it starts with leiden's communities, under their numbers") {
    const auto& net = bundled("football");
    for (const std::optional<node_id> split : {std::optional<node_id>(), std::optional(5U)}) {
        const leiden_result found = leiden(net.graph, {.seed = 3, .split_above = split});
        const tracker<std::string> t(net.graph, net.names, {.split_above = split, .seed = 3});
        for (node_id v = 0; v < net.names.size(); ++v) {
            CHECK(t.community_of(net.names[v]) == found.partition[v]);
        }
        CHECK((!split || t.snapshot().levels == found.levels));
    }
    const keyed_graph g(std::vector<std::pair<std::string, std::string>>{{"b", "a"}, {"c", "d"}});
    CHECK(tracker<std::string>(g, {.resolution = 2}).snapshot().keys ==
          std::vector<std::string>{"a", "b", "c", "d"});
    CHECK_THROWS_AS(tracker<std::string>(path(2), node_names{"a", "a"}), argument_error);
    CHECK_THROWS_AS(tracker<int>({.max_size = 2, .min_size = 3}), argument_error);
}

TEST_CASE("tracker: groups that merge or split edge by edge give one event") {
    for (std::uint64_t seed = 0; seed < 5; ++seed) {
        INFO(seed);
        constexpr int size = 40;
        detail::random_source random(seed);
        tracker<int> t;
        std::vector<std::pair<int, int>> across; // between groups 0 and 1
        for (int v = 0; v < 12 * size; ++v) {
            for (int u = 0; u < v; ++u) {
                const double draw = random.unit();
                if (draw < (u / size == v / size ? 0.35 : 0.003)) {
                    t.add_edge(u, v);
                } else if (draw < 0.35 && v < 2 * size) {
                    across.emplace_back(u, v);
                }
            }
        }
        CHECK(t.commit().events.size() == 12);
        random.shuffle(across);
        std::vector<std::uint64_t> both{t.community_of(0), t.community_of(size)};
        std::ranges::sort(both);
        for (const bool adding : {true, false}) {
            std::vector<tracker_event> events;
            for (const auto& [u, v] : across) {
                adding ? t.add_edge(u, v) : t.remove_edge(u, v);
                std::ranges::copy(t.commit().events, std::back_inserter(events));
            }
            REQUIRE(events.size() == 1);
            CHECK(events[0].kind == (adding ? event_kind::merged : event_kind::split));
            CHECK((t.community_of(0) == t.community_of(size)) == adding);
            CHECK((adding ? events[0].from == both : events[0].to.back() >= 12));
        }
    }
}

TEST_CASE("tracker: communities without an edit merge once the graph has grown around them") {
    tracker<int> t;
    add_clique(t, 0, 4);
    add_clique(t, 4, 4);
    t.add_edge(0, 4);
    t.commit();
    CHECK(t.community_of(0) != t.community_of(4));
    for (int first = 10; first < 300; first += 10) {
        add_clique(t, first, 10);
        t.commit();
    }
    CHECK(t.community_of(0) == t.community_of(4));
}

TEST_CASE("tracker: a huge weight that has gone leaves no trace in the sums") {
    tracker<int> t;
    add_clique(t, 0, 5);
    add_clique(t, 5, 5);
    t.add_edge(0, 5);
    t.add_edge(20, 21, 1e200);
    t.commit();
    t.remove_node(20);
    t.commit();
    CHECK(t.snapshot().partition.sizes() == std::vector<node_id>{5, 5, 1});
}

TEST_CASE("tracker: an edit that is refused changes nothing") {
    tracker<std::string> t({.bipartite = true});
    t.add_edges(
        std::vector<std::pair<std::string, std::string>>{{"a", "x"}, {"b", "x"}, {"y", "c"}});
    t.commit();
    const std::string before = saved_bytes(t);
    using pairs = std::vector<std::pair<std::string, std::string>>;
    CHECK_THROWS_WITH(t.remove_edge("a", "b"), "the edge from 'a' to 'b' is not in the graph");
    CHECK_THROWS_WITH(t.remove_node("z"), "'z' is not in the graph");
    CHECK_THROWS_WITH(t.remove_edges(pairs{{"a", "x"}, {"x", "a"}}), mentions("listed twice"));
    CHECK_THROWS_AS(t.remove_nodes(std::vector<std::string>{"a", "z"}), argument_error);
    CHECK_THROWS_WITH(t.add_edge("new", "x", -1), mentions("negative weight"));
    CHECK_THROWS_AS(t.add_edge("new", "x", std::nan("")), graph_error);
    CHECK_THROWS_WITH(t.add_edge("a", "b"), mentions("one side"));
    CHECK_THROWS_AS(t.add_edge("new", "new"), graph_error);
    CHECK_THROWS_AS(t.community_of("new"), argument_error);
    CHECK(saved_bytes(t) == before);

    t.add_edge("a", "c"); // whichever side the other component had called the left
    t.add_edge("a", "c");
    t.add_edge("a", "x", 0.5);
    CHECK(t.weight("c", "a") == 1);
    CHECK(t.weight("x", "a") == 1.5);
    CHECK_THROWS_WITH(t.snapshot(), mentions("not committed"));
}

TEST_CASE("tracker: one that is saved at any point goes on as it would have, at any thread count") {
    std::uint64_t seed = 0;
    for (tracker_options o : every_objective()) {
        o.threads = 1;
        tracker<int> kept(o);
        tracker<int> reloaded(o);
        random_edits first(++seed, o);
        random_edits second(seed, o);
        for (int step = 0; step < 60; ++step) {
            first.make(kept, 15);
            second.make(reloaded, 15);
            if (step % 3 != 0) {
                REQUIRE(kept.commit() == reloaded.commit());
            }
            reloaded = tracker<int>::load(input::from_text(saved_bytes(reloaded)), 3);
        }
        CHECK(saved_bytes(kept) == saved_bytes(reloaded));
    }
    const csr_graph large = random_graph(1, {.nodes = 30'000, .edges = 200'000, .groups = 300});
    const auto filled = [&](unsigned threads) {
        tracker<node_id> t({.threads = threads});
        detail::for_each_edge(large, [&](node_id v, node_id u, double) { t.add_edge(v, u); });
        return t.commit();
    };
    CHECK(filled(1) == filled(3));
}

TEST_CASE("tracker: a file of version 1 opens, and a damaged one is refused or harmless") {
    const auto stored = std::filesystem::path(KITH_TESTS_DIR) / "released/1.3/tracker.kith";
    auto t = tracker<std::string>::load(stored);
    CHECK(t.options().split_above == 3U);
    CHECK(t.communities_of("a").size() == 2);
    CHECK(t.weight("a", "new") == 2.5);
    CHECK(!t.contains("h"));
    CHECK(t.commit().moves.size() == 2);
    CHECK_THROWS_WITH(tracker<int>::load(stored), mentions("not of this tracker's type"));
    CHECK_THROWS_WITH(tracker<int>::load(input::from_text("a b\n")),
                      mentions("not a saved tracker"));

    const std::string whole = contents_of(stored);
    detail::random_source random(1);
    int opened = 0;
    for (int trial = 0; trial < 3000; ++trial) {
        std::vector<std::string> sections = sections_of(whole);
        std::string& section = sections[random.below(sections.size())];
        if (!section.empty()) {
            section[random.below(section.size())] =
                static_cast<char>(trial % 2 == 0 ? random.below(12U) : random.next());
        }
        opened += static_cast<int>(use_if_it_opens(sealed(whole, sections)));
    }
    CHECK(opened > 300);
    CHECK(opened < 2700);
}

TEST_CASE("tracker: keys that have only an order, and their own text") {
    using point = std::pair<int, int>;
    tracker<point> t;
    t.add_edge({1, 2}, {3, 4});
    t.add_node({5, 6});
    t.commit();
    t.remove_node({1, 2});
    CHECK(t.commit().moves == std::vector<tracker_move<point>>{{{1, 2}, 0, {}}});
    const scratch_folder folder;
    t.save(folder / "t", [](const point& p) { return detail::message(p.first, p.second); });
    const auto again = tracker<point>::load(
        folder / "t", 0, [](std::string_view text) { return point(text[0] - '0', text[1] - '0'); });
    CHECK(again.community_of({5, 6}) == t.community_of({5, 6}));
    CHECK(!again.contains({1, 2}));
}

} // namespace kith::test::tracked
