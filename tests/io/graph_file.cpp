#include "reading.hpp"
#include "support/scratch_folder.hpp"
#include "support/stored_files.hpp"

#include <kith/io/graph_file.hpp>
#include <kith/io/stored/mapped_file.hpp>

#include <cmath>
#include <fstream>
#include <sstream>

namespace kith::test {

namespace {

std::string saved(const network& net) {
    std::ostringstream out;
    save_graph(out, net);
    return out.str();
}

network opened(const std::string& bytes) {
    return open_graph(input::from_text(bytes, "f"));
}

/// With repeats, loops and gaps between the nodes' numbers.
std::string random_edges(std::uint64_t seed, const std::string& prefix, int least_weight,
                         bool both_ways) {
    detail::random_source random(seed);
    std::string text = least_weight != 0 ? "source target weight\n" : "source target\n";
    for (int i = 0; i < 2000; ++i) {
        const std::string a = message(prefix, 3 * random.below(150U));
        const std::string b = message(prefix, 3 * random.below(i % 3 == 0 ? 5U : 150U));
        const std::string weight =
            least_weight != 0
                ? message(' ', 0.1 * (least_weight + static_cast<int>(random.below(6U))))
                : "";
        text += message(a, ' ', b, weight, '\n', both_ways ? message(b, ' ', a, weight, '\n') : "");
    }
    return text;
}

const char* const gml_with_attributes = R"(graph [ directed 1
    node [ id 0 label "Zoë" team "red" ] node [ id 1 label "=b" ] node [ id 2 label "c d" team "" ]
    node [ id 3 label "alone" team "blue" ]
    edge [ source 0 target 1 weight 0.1 ] edge [ source 1 target 1 weight 2 ] edge [ source 2 target 0 weight -3 ] ])";

} // namespace

TEST_CASE("a graph file of version 1 opens whole, and is still written the same") {
    const auto path = std::filesystem::path(KITH_TESTS_DIR) / "released/1.3/graph.kith";
    const network net = open_graph(path);
    CHECK(described(net) == "Zoë|=b|c d|alone: Zoë>=b=0.1 =b>=b=2 c d>Zoë=-3");
    CHECK(net.attributes.at("team").nodes == std::vector<node_id>{0, 2, 3});
    CHECK(listed(net.attributes.at("team").values) == "red||blue");
    CHECK(net.format == graph_format::kith);
    CHECK(saved(read_text(gml_with_attributes, {.signed_weights = true})) == contents_of(path));
}

TEST_CASE("a graph file keeps sides and layers, and what has no nodes") {
    const network sided = opened(saved(read_text("1 1\n1 2\n2 2\n", {.bipartite = true})));
    CHECK(described(sided) == "L1|L2|R1|R2: L1-R1 L1-R2 L2-R2");
    CHECK(sided.sides == std::vector<std::uint8_t>{0, 0, 1, 1});
    CHECK(sided.side_prefixes);

    const network layered =
        read_text("source,target,kind\na,b,x\nb,c,y\na,b,y\n", {.multiplex = "kind"});
    for (const network& again :
         {opened(saved(layered)), read_text(saved(layered), {.multiplex = "kind"})}) {
        CHECK(again.layers.stacked() == layered.layers.stacked());
        CHECK(std::ranges::equal(again.layers.nodes_in(1), layered.layers.nodes_in(1)));
        CHECK(listed(again.layer_names) == "x|y");
    }
    CHECK(read_text(saved(layered)).graph == flattened(layered.layers));
    check_notes(read_text(saved(layered)).notes, "layers were added up", "");
    check_refusal(saved(sided), "has no layers", {.slices = "day"});

    CHECK(opened(saved({})).graph.node_count() == 0);
}

TEST_CASE("the reading options apply to a graph file as to the text") {
    for (const std::string text : {"a b 2\nb a 2\nb c 1\nc b 1\n", "a b 2\nb a 3\nc c 1\n"}) {
        const std::string arcs = saved(read_text(text, {.direction = direction::directed}));
        for (const bool unweighted : {false, true}) {
            const read_options options{.direction = direction::undirected,
                                       .unweighted = unweighted};
            CHECK(described(read_text(arcs, options)) == described(read_text(text, options)));
        }
    }
    const std::string edges = saved(read_text("a b\n"));
    CHECK(described(read_text(edges, {.direction = direction::directed})) == "a|b: a>b b>a");
    CHECK(read_text(edges, {.bipartite = true}).sides.size() == 2);
    check_refusal(edges, "source does not apply to a .kith file", {.source = "1"});
    check_refusal(saved(read_text("a b -1\n", {.signed_weights = true})), "negative weights");
    check_refusal("a b\n", "not a .kith file", {.format = graph_format::kith});
    check_mentions(error_of([] { opened("a b\n"); }), "not a .kith file");
}

TEST_CASE("a mapped graph outlives its network and its file, and can grow") {
    const scratch_folder folder;
    const std::vector<std::vector<int>> triangle{{2, 1}, {0, 2}, {0, 1}};
    save_graph(folder / "g.kith", triangle);
    csr_graph g = std::move(read_graph(folder / "g.kith").graph);
    node_names names = std::move(open_graph(folder / "g.kith").names);
#ifndef _WIN32
    save_graph(folder / "g.kith", csr_graph());
#endif
    g.release_pages();
    CHECK(g == to_csr(triangle));
    g.add_isolated_nodes(2);
    names.push_back(names[1]);
    CHECK(g.node_count() == 5);
    CHECK(g.neighbours(2).size() == 2);
    CHECK(listed(names) == "0|1|2|1");
}

TEST_CASE("a save that fails leaves the old file, and no other") {
    const scratch_folder folder;
    const network net = read_text("a b\n");
    save_graph(folder / "g.kith", net);
    CHECK_THROWS_AS(save_graph(folder / "g.kith", read_text("c d\n"),
                               [](const progress_report&) { throw std::domain_error(""); }),
                    std::domain_error);
    for (const node_names& names :
         {node_names{"a", "a"}, node_names{"a"}, node_names{"a", "\xff"}}) {
        CHECK_THROWS_AS(save_graph(folder / "g.kith", net.graph, names), argument_error);
    }
    CHECK_THROWS_AS(save_graph(folder / "none" / "g.kith", net), io_error);
    CHECK_THROWS_AS(save_graph(folder / "", net), io_error);
    CHECK(contents_of(folder / "g.kith") == saved(net));
    CHECK(folder.file_count() == 1);
}

TEST_CASE("a graph file that is cut short or has any bit changed is refused") {
    const std::string whole = saved(read_text(gml_with_attributes, {.signed_weights = true}));
    for (std::size_t at = 0; at < whole.size(); ++at) {
        CHECK_THROWS_AS(opened(whole.substr(0, at)), io_error);
        std::string changed = whole;
        changed[at] = static_cast<char>(changed[at] ^ (1 << (at % 8)));
        CHECK_THROWS_AS(opened(changed), io_error);
    }
    check_refusal(whole.substr(0, 200), "truncated");
    check_refusal(whole.substr(0, 6), "cut short");
    check_refusal(whole.substr(0, 8) + '\2' + whole.substr(9), "version 2 of its format");
}

TEST_CASE("a graph file whose checksums are right is still not trusted") {
    const std::string whole = saved(read_text("source target weight\na b 1\nb c 2\n"));
    const auto check_with = [&]<class T>(std::size_t section, std::vector<T> values,
                                         const char* cause) {
        std::vector<std::string> sections = sections_of(whole);
        const auto bytes = detail::bytes_of<T>(values);
        sections.at(section).assign(bytes.begin(), bytes.end());
        check_refusal(sealed(whole, sections), cause);
    };
    using ids = std::vector<node_id>;
    using words = std::vector<std::uint64_t>;
    CHECK(sealed(whole, sections_of(whole)) == whole);
    check_with(0, words{8}, "flags are not known");
    check_with(0, words{6}, "sides do not fit");
    check_with(1, words{0, 3, 1, 4}, "rows do not fit");
    check_with(1, words{0, 1, 3, 5}, "rows do not fit");
    check_with(1, words{}, "rows do not fit");
    check_with(2, ids{1, 0, 3, 1}, "a node that is not there");
    check_with(2, ids{1, 2, 0, 1}, "out of order");
    check_with(2, ids{2, 0, 2, 1}, "not the same at both");
    check_with(3, std::vector{1.0, 1.0, 2.0, 3.0}, "not the same at both");
    check_with(3, std::vector{0.0, 0.0, 2.0, 2.0}, "a weight is 0");
    check_with(3, std::vector{1.0, 1.0, std::nan(""), std::nan("")}, "not a number");
    check_with(4, words{1, 2, 9}, "do not fit their text");
    check_with(4, words{1, 3}, "a name of their own");
    check_with(5, std::vector{'b', 'a', 'b'}, "a name of their own");
    check_with(5, std::vector{'a', '\xc3', '\xa9'}, "not UTF-8");
    check_with(6, std::vector<char>{0, 1, 2}, "sides do not fit");
    check_with(7, ids{0, 3}, "layers do not fit");
}

TEST_CASE("edges that are spilled give the network that memory does") {
    const scratch_folder folder;
    std::uint64_t runs = 0;
    const auto check_spilled = [&](const std::string& text, read_options options) {
        const network held = read_text(text, options);
        options.spill = spill_above(4000, folder / "");
        options.progress = [&](const progress_report& at) {
            runs = at.stage == "sorting run" ? at.total : runs;
        };
        runs = 0;
        const network spilled = read_text(text, options);
        INFO(text.substr(0, 100));
        CHECK(runs > 3);
        CHECK(spilled.graph == held.graph);
        CHECK(spilled.names == held.names);
        CHECK(spilled.notes == held.notes);
        CHECK(spilled.merged.repeats == held.merged.repeats);
        CHECK(spilled.merged.both_directions == held.merged.both_directions);
    };
    for (std::uint64_t kind = 0; kind < 24; ++kind) {
        const int least_weight = std::array{0, 1, -2}.at(kind % 3);
        check_spilled(
            random_edges(kind, kind / 3 % 2 == 0 ? "" : "n", least_weight, kind / 6 % 2 != 0),
            {.direction = kind < 12 ? direction::undirected : direction::directed,
             .signed_weights = true});
    }
    std::string mixed = "source,target,type\n";
    std::string late = "graph [";
    for (int v = 0; v < 300; ++v) {
        mixed += message(v, ',', v * 7 % 300, v % 2 == 0 ? ",directed\n" : ",undirected\n");
        late += message(" node [ id ", v, " ] edge [ source ", v, " target ", v * 7 % 300, " ]");
    }
    check_spilled(mixed, {});
    check_spilled(late + " directed 1 ]", {});
    CHECK(folder.file_count() == 0);
    check_refusal(mixed, "cannot write a temporary file",
                  {.spill = spill_above(4000, folder / "none")});
}

} // namespace kith::test
