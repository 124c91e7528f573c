// A program as a user of release 1.0 could have written it. It must always build and pass.
#include <kith/analysis/betweenness.hpp>
#include <kith/analysis/clustering.hpp>
#include <kith/analysis/components.hpp>
#include <kith/analysis/core_numbers.hpp>
#include <kith/analysis/degrees.hpp>
#include <kith/analysis/pagerank.hpp>
#include <kith/analysis/path_length.hpp>
#include <kith/community/cover.hpp>
#include <kith/community/dendrogram.hpp>
#include <kith/community/partition.hpp>
#include <kith/detect/cdabslp.hpp>
#include <kith/detect/copra.hpp>
#include <kith/detect/fast_greedy.hpp>
#include <kith/detect/fgsb.hpp>
#include <kith/detect/girvan_newman.hpp>
#include <kith/detect/leiden.hpp>
#include <kith/detect/link_communities.hpp>
#include <kith/detect/lpa.hpp>
#include <kith/detect/lpa_classic.hpp>
#include <kith/detect/lpa_entropy.hpp>
#include <kith/detect/ocdabslp.hpp>
#include <kith/detect/similarity.hpp>
#include <kith/detect/stable_lpa.hpp>
#include <kith/detect/tag_cut.hpp>
#include <kith/error.hpp>
#include <kith/generate/block_model.hpp>
#include <kith/generate/lfr.hpp>
#include <kith/generate/power_law.hpp>
#include <kith/generate/tagged.hpp>
#include <kith/graph/boost.hpp>
#include <kith/graph/builder.hpp>
#include <kith/graph/concepts.hpp>
#include <kith/graph/convert.hpp>
#include <kith/graph/csr_graph.hpp>
#include <kith/graph/node_names.hpp>
#include <kith/graph/tag_sets.hpp>
#include <kith/graph/validate.hpp>
#include <kith/graph/views.hpp>
#include <kith/io/all_formats.hpp>
#include <kith/io/edge_list.hpp>
#include <kith/io/gml.hpp>
#include <kith/io/graphml.hpp>
#include <kith/io/gzip.hpp>
#include <kith/io/input.hpp>
#include <kith/io/limits.hpp>
#include <kith/io/matrix.hpp>
#include <kith/io/matrix_market.hpp>
#include <kith/io/metis.hpp>
#include <kith/io/named_communities.hpp>
#include <kith/io/network.hpp>
#include <kith/io/pajek.hpp>
#include <kith/io/read_communities.hpp>
#include <kith/io/read_graph.hpp>
#include <kith/io/tags.hpp>
#include <kith/io/write_communities.hpp>
#include <kith/io/write_graph.hpp>
#include <kith/kith.hpp>
#include <kith/metrics/adjusted_rand.hpp>
#include <kith/metrics/best_cut.hpp>
#include <kith/metrics/f1.hpp>
#include <kith/metrics/f_same.hpp>
#include <kith/metrics/jaccard.hpp>
#include <kith/metrics/misplaced.hpp>
#include <kith/metrics/modularity.hpp>
#include <kith/metrics/nmi.hpp>
#include <kith/metrics/omega.hpp>
#include <kith/metrics/overlapping_modularity.hpp>
#include <kith/metrics/overlapping_nmi.hpp>
#include <kith/metrics/profile.hpp>
#include <kith/metrics/stability.hpp>
#include <kith/metrics/tag_quality.hpp>
#include <kith/run.hpp>
#include <kith/types.hpp>
#include <kith/version.hpp>

#include <cmath>
#include <iostream>
#include <sstream>
#include <type_traits>

namespace release_1_0 {

struct own_graph {
    std::vector<std::vector<int>> rows;
};

} // namespace release_1_0

template <>
struct kith::graph_traits<release_1_0::own_graph> {
    static std::size_t node_count(const release_1_0::own_graph& g) { return g.rows.size(); }
    static const auto& neighbours(const release_1_0::own_graph& g, node_id v) { return g.rows[v]; }
};

namespace release_1_0 {

using namespace kith;

void expect(bool holds, const char* what) {
    if (!holds) {
        throw std::logic_error(what);
    }
}

// Two cliques of five, joined by one edge.
csr_graph cliques() {
    graph_builder builder(10, direction::undirected);
    for (int v = 0; v < 10; ++v) {
        for (int u = v / 5 * 5; u < v; ++u) {
            builder.add_edge(u, v);
        }
    }
    builder.add_edge(4, 5);
    return builder.build(1);
}

// Options are given by position, which pins the order of their members.
void run_methods(const csr_graph& g, const partition& halves) {
    const std::stop_token stop;
    const progress_callback quiet = [](const progress_report& now) {
        expect(!now.stage.empty(), "progress");
    };
    const lpa_result fast = lpa(
        g, {flood_guard::automatic, {7, 7, 7, 7, 7, 9, 9, 9, 9, none}, {0}, 50, 1, 2, stop, quiet});
    expect(fast.partition == halves && fast.labels[1] == 9 && fast.converged(), "lpa");
    const leiden_result best = leiden(g, {1.0, 2U, 50, 1, 2, stop, quiet});
    expect(best.levels.back() == halves && best.modularity > 0.45, "leiden");
    const propagation_options sweeps{50, 1, 2, stop, quiet};
    const propagation_result classic = lpa_classic(g, sweeps);
    expect(classic.stopped == stop_reason::converged && lpa_entropy(g, sweeps).iterations > 0,
           "classic");
    const stable_lpa_result stable = stable_lpa(g, sweeps);
    expect(stable.partition == halves && stable.triangles == 2 && stable.ties < 99, "stable_lpa");
    const cdabslp_result ranked = cdabslp(g, {0.5, 50, 2, stop, quiet});
    expect(ranked.partition == halves && ranked.alpha == 0.5, "cdabslp");
    const copra_result shared = copra(g, {2U, false, 50, 1, 2, stop, quiet});
    expect(shared.cover.strongest() == halves && shared.max_memberships == 2, "copra");
    const ocdabslp_result steady = ocdabslp(g, {2U, 1.0, false, 50, 2, stop, quiet});
    expect(steady.cover.node_count() == 10 && steady.alpha == 1 && !steady.from_cdabslp,
           "ocdabslp");
    const similarity_result alike = similarity(g, {2U, 1.0, 2, 2, stop, quiet});
    expect(alike.partition == halves && alike.threshold == 1 && pair_similarity(g, 0, 1, 1) == 3,
           "similarity");
    const hierarchy_result split = girvan_newman(g, {2U, 2, stop, quiet});
    expect(cut_by_modularity(split.dendrogram, g) == halves &&
               cut_by_nmi(split.dendrogram, halves) == halves,
           "girvan_newman");
    expect(fast_greedy(g, {2U, 2, stop, quiet}).dendrogram.cut(2) == halves, "fast_greedy");
    const fgsb_options fit{2U, 8, 4U, 0.0, 1e-5, 500, 1, 2, stop, quiet};
    const fgsb_result blocks = fgsb(g, fit);
    const soft_memberships& shares = blocks.memberships;
    expect(blocks.partition == halves && shares.group_count() == 2 &&
               blocks.sending[0].size() == blocks.receiving[0].size() &&
               blocks.block_matrix.size() == blocks.group_of.size() &&
               blocks.log_likelihood < blocks.description_length && blocks.unlinked == 0,
           "fgsb");
    expect(link_communities(g, fit).cover.community_count() == 2, "link_communities");
    const tag_sets tags{{"a"}, {"a"}, {"a"}, {"a"}, {}, {"b"}, {"b"}, {"b"}, {"b"}, {"b"}};
    const tag_cut_result named =
        tag_cut(g, tags, {2U, false, 0.8, expansion_options{0.6, 0.5}, 1e8, 1, 2, stop, quiet});
    expect(named.cover.strongest() == halves && named.adopted[4] && named.left_over.empty() &&
               named.core_tags.size() == named.steps.size() && !named.steps[0].merged,
           "tag_cut");
    expect(expand_tags(tags) == tags && tag_relations(tags).inner(0).empty(), "expansion");
    expect(tag_quality(g, tags, named.cover, {1e8, 1, 2}).cohesion > 0, "tag_quality");
}

void check_defaults() {
    expect(lpa_options().guard == flood_guard::automatic && lpa_options().max_iterations == 1000,
           "lpa's defaults");
    expect(leiden_options().resolution == 1 && leiden_options().max_iterations == 100,
           "leiden's defaults");
    expect(similarity_options().layers == 2 && fgsb_options().max_k == 32 &&
               tag_cut_options().gamma == 0.8,
           "other defaults");
    static_assert(std::is_base_of_v<error, argument_error> &&
                  std::is_base_of_v<error, graph_error> && std::is_base_of_v<error, io_error>);
}

void measure(const csr_graph& g, const partition& p) {
    const cover c(p);
    expect(modularity(g, p, {1.0, 2}) == overlapping_modularity(g, c), "modularity");
    expect(nmi(p, p, nmi_mean::geometric) + jaccard(p, p) + adjusted_rand(p, p) > 2.99 &&
               f_same(p, p) == 100 && misplaced(p, p).empty(),
           "partitions");
    expect(f1(c, c) + omega(c, c) + overlapping_nmi(c, c, overlapping_nmi_form::lancichinetti) == 3,
           "covers");
    expect(profile(g, c)[0].inner_edges == 10 &&
               cover::from_members(3, {{0, 1}, {1}}).overlapping_count() == 1,
           "profile");
    expect(stability(g, [&](std::uint64_t) { return p; }, {2, 0, 1}).jaccard == 1, "stability");
    expect(degrees(g)[4] == 5 && degree_distribution(g)[4] == 8 && density(g) > 0.4 &&
               core_numbers(g)[0] == 4,
           "degrees");
    expect(components(g).community_count() == 1 && clustering(g).triangles == 20, "structure");
    expect(average_path_length(g, {0, 1, 2}).longest == 3 && betweenness(g).exact &&
               pagerank(g, {0.85, 1e-9, 99, 2}).ranks.size() == 10,
           "paths");
}

void use_other_graph_types() {
    const own_graph own{{{1}, {0, 2}, {1}}};
    const std::vector<int> offsets{0, 1, 3, 4};
    const std::vector<int> targets{1, 0, 2, 1};
    boost::adjacency_list<boost::vecS, boost::vecS, boost::undirectedS> boosted(3);
    add_edge(0, 1, boosted);
    add_edge(1, 2, boosted);
    const csr_graph path = make_graph(3, {{0, 1}, {1, 2}});
    validate(own);
    expect(to_csr(own) == path && to_csr(csr_view(offsets, targets)) == path &&
               to_csr(boost_view(boosted)) == path && to_undirected(directed_view(own)) == path,
           "graph types");
}

void generate() {
    expect(generate_lfr({200, 8, 20, 0.2, 20, 40, 2, 1, 0, 2, 1, 2}).truth.node_count() == 200,
           "lfr");
    const block_model model =
        block_preset({block_structure::bipartite, 40, 2, 6, 0.0, direction::undirected});
    expect(generate_blocks(model, 1, 2).truth.community_count() == 2, "blocks");
    expect(generate_tagged({60, 3, 0.1, 5, 0.1, 4, 0.8, 10, 1, 1, 2}).tags.node_count() == 60,
           "tagged");
}

void read_and_write() {
    const table_options table{';', true, true, decimal_mark::comma, true};
    network net = read_graph(input::from_text("x;y;z\na;b;1,5\n"),
                             {graph_format::edge_list, direction::undirected, direction::undirected,
                              "x", "y", "z", false, "", table, 1});
    expect(net.graph.weights(0)[0] == 1.5 && net.merged.repeats == 0 && net.notes.empty(),
           "read_graph");
    const partition apart{0, 1};
    std::stringstream text;
    write_communities(text, net.names, apart, {',', true, {}});
    const named_communities named =
        read_communities(input(text), {communities_layout::table, "community", {}});
    expect(match(named, net.names).cover == cover(apart), "communities");
    for (const auto write : {write_gml<csr_graph>, write_graphml<csr_graph>}) {
        std::stringstream file;
        write(file, net.graph, net.names, cover(apart));
        expect(attribute_partition(read_any_graph(gunzip(input(file))), "community") == apart,
               "exports");
    }
    const read_tags_result read =
        read_tags(input::from_text("a\tJazz\nc\tjazz\n"), net, {true, "", {}});
    expect(read.added_nodes == 1 && read.tags.tag_count() == 1, "tags");
    std::ostringstream rest;
    write_tags(rest, net.names, read.tags);
    write_edge_list(rest, net.graph, net.names);
    write_dot(rest, net.graph, net.names);
    expect(rest.str().size() < limits::name_bytes && version.starts_with("1."), "writers");
}

} // namespace release_1_0

int main() {
    using namespace release_1_0;
    try {
        const partition halves{0, 0, 0, 0, 0, 1, 1, 1, 1, 1};
        run_methods(cliques(), halves);
        check_defaults();
        measure(cliques(), halves);
        use_other_graph_types();
        generate();
        read_and_write();
    } catch (const std::exception& broken) {
        std::cerr << "no longer as in 1.0: " << broken.what() << '\n';
        return 1;
    }
}
