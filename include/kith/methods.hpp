// The one table of methods: list them, and run any by name. The command, its help, and the tests
// and benchmarks of every method all follow from it.
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/detect/cdabslp.hpp>
#include <kith/detect/clique_percolation.hpp>
#include <kith/detect/copra.hpp>
#include <kith/detect/fast_greedy.hpp>
#include <kith/detect/fgsb.hpp>
#include <kith/detect/find_communities.hpp>
#include <kith/detect/girvan_newman.hpp>
#include <kith/detect/leiden.hpp>
#include <kith/detect/lfm.hpp>
#include <kith/detect/link_clustering.hpp>
#include <kith/detect/link_communities.hpp>
#include <kith/detect/lpa.hpp>
#include <kith/detect/lpa_classic.hpp>
#include <kith/detect/lpa_entropy.hpp>
#include <kith/detect/map_equation.hpp>
#include <kith/detect/ocdabslp.hpp>
#include <kith/detect/similarity.hpp>
#include <kith/detect/slpa.hpp>
#include <kith/detect/stable_lpa.hpp>
#include <kith/detect/tag_cut.hpp>
#include <kith/methods/detection.hpp>

#include <functional>
#include <span>
#include <string_view>

namespace kith {

/// Every method, with its options.
KITH_DETAIL_COMPILED std::span<const method_info> methods();

/// One row of the table. Throws argument_error, with the names that there are, if there is no such
/// method.
KITH_DETAIL_COMPILED const method_info& method_named(std::string_view name);

namespace detail {
KITH_DETAIL_ON_DEMAND detection run_detect(const graph_source& g, std::string_view method,
                                           const method_settings& settings);

/// As the row of leiden, with run(the options) in place of that method: for kith::multiplex,
/// kith::slices and kith::update, which take its options but are not rows of the table.
KITH_DETAIL_ON_DEMAND detection
detect_as_leiden(const method_settings& settings, bool has_edges,
                 const std::function<leiden_result(leiden_options)>& run);

/// Throws argument_error for an option that the method lacks, or needs and was not given.
KITH_DETAIL_COMPILED void check_settings(const method_info& method,
                                         const method_settings& settings);
} // namespace detail

/// Runs a method by name, on the graph as it is:
///
///     kith::detect(g, "leiden", {.options = {{"resolution", 2}}, .seed = 7});
///
/// Without kith::compiled, a call compiles every method, so a method's own function builds faster.
///
/// Throws what that function does, and argument_error for an unknown method or option, or for a
/// value of the wrong type or out of range.
template <graph G>
detection detect(const G& g, std::string_view method, const method_settings& settings = {}) {
    return detail::run_detect(detail::source_of(g), method, settings);
}

} // namespace kith

#if defined(KITH_DETAIL_METHOD_BODIES) || defined(KITH_DETAIL_UNIT_TABLE)
#include <kith/methods/rows/auto.hpp>
#include <kith/methods/rows/blocks.hpp>
#include <kith/methods/rows/leiden.hpp>
#include <kith/methods/rows/row.hpp>
#include <kith/methods/rows/tag_cut.hpp>

namespace kith {

namespace detail {

// Some options of the table are not members of a method's own.

struct lpa_request : lpa_options {
    bool fix = false;
};

template <class Request>
const Request& with_fixed_nodes(Request& o) {
    for (node_id v = 0; o.fix && v < o.labels.size(); ++v) {
        if (o.labels[v] != none) {
            o.fixed.push_back(v);
        }
    }
    return o;
}

struct shared_options {
    option_info k{"k", "The number of communities", 1};
    option_info start{"start", "Starting labels"};
    option_info fix{"fix", "The nodes with a starting label keep it"};
    option_info restarts{"restarts", "Independent starts, of which the best is kept", 1};
    option_info effort{
        .name = "effort", .help = "How hard to search", .words = {"fast", "normal", "best"}};
};

template <class Row>
KITH_DETAIL_COLD void list_leiden(Row& row) {
    const shared_options shared;
    row(
        {.name = "leiden",
         .summary = "maximises modularity or CPM, with limits if asked",
         .bytes_a_node = 40,
         .bytes_an_edge = 5},
        leiden_request(),
        [](const graph_source& g, auto& o) {
            return detected_leiden(run_leiden(g, with_fixed_nodes(o)), o, g.view.entries != 0);
        },
        option(&leiden_options::resolution, {"resolution", "More gives smaller communities"}),
        option(&leiden_options::restarts, shared.restarts),
        option(&leiden_options::labels, shared.start), option(&leiden_request::fix, shared.fix),
        option(&leiden_options::objective,
               {.name = "objective", .help = "What is maximised", .words = {"modularity", "cpm"}}),
        option(&leiden_options::signed_weights, {"signed", "Negative weights pull nodes apart"}),
        option(&leiden_options::bipartite, {"bipartite", "Edges run between two kinds of node"}),
        option(&leiden_options::use_direction, {"use_direction", "Maximise directed modularity"}),
        option(&leiden_options::max_size, {"max_size", "No community has more nodes", 1}),
        option(&leiden_options::min_size, {"min_size", "Smaller communities join a linked one", 1}),
        option(&leiden_options::k, shared.k),
        option(&leiden_request::levels,
               {"levels", "Write each level of the hierarchy, finest first"}),
        option(&leiden_options::effort, shared.effort),
        option(&leiden_options::split_above,
               {"split_above", "Run again inside each community of more nodes", 1}),
        option(&leiden_options::node_sizes,
               {"node_sizes", "Each node's size, for cpm and the limits on size"}));
}

KITH_DETAIL_ON_DEMAND detection
detect_as_leiden(const method_settings& settings, bool has_edges,
                 const std::function<leiden_result(leiden_options)>& run) {
    detection found;
    auto take = [&](const method_info&, leiden_request o, const auto& /*run*/, const auto&... own) {
        apply_settings(o, settings, own...);
        found = detected_leiden(run(static_cast<const leiden_options&>(with_fixed_nodes(o))), o,
                                has_edges);
    };
    list_leiden(take);
    return with_recipe(std::move(found), "leiden", settings);
}

/// Calls row(description, default options, run, option...) for each method.
template <class Row>
KITH_DETAIL_COLD void list_methods(Row& row) {
    const shared_options shared;
    const option_info alpha{"alpha", "The neighbours' share in a node's influence", 0, 1};
    const option_info memberships{"max_memberships", "The most communities a node", 1};
    const option_info as_printed{"as_printed", "Use the paper's rule without our corrections"};
    const option_info guard{.name = "guard",
                            .help = "Against one label flooding the graph",
                            .words = {"auto", "off", "on"}};

    row(
        {.name = "auto",
         .summary = "chooses the scale, and says if there is nothing to find",
         .bytes_a_node = 200,
         .bytes_an_edge = 10},
        auto_request(),
        [](const graph_source& g, auto& o) {
            return detected(run_find_communities(g, o), {}, [&](const auto& found, detection& all) {
                describe_auto(found, o, all);
            });
        },
        option(&auto_request::levels, {"levels", "Write up to five good scales, finest first"}),
        option(&find_communities_options::tags, {"tags", "The nodes' tags, used beside the links"}),
        option(&find_communities_options::features,
               {"features", "Numbers that describe each node, used beside the links"}),
        option(&find_communities_options::k, shared.k));

    list_leiden(row);

    row(
        {.name = "lpa",
         .summary = "label propagation: the fastest",
         .bytes_a_node = 35,
         .bytes_an_edge = 0},
        lpa_request(),
        [](const graph_source& g, auto& o) { return detected(run_lpa(g, with_fixed_nodes(o))); },
        option(&lpa_options::guard, guard), option(&lpa_options::labels, shared.start),
        option(&lpa_request::fix, shared.fix),
        option(&lpa_options::effort, {.name = "effort",
                                      .help = "Whether to stop once few nodes move",
                                      .words = {"fast", "normal"}}));

    row(
        {.name = "lpa-classic",
         .summary = "label propagation as first published",
         .bytes_a_node = 35,
         .bytes_an_edge = 0},
        propagation_options(),
        [](const graph_source& g, auto& o) { return detected(run_lpa_classic(g, o)); },
        option(&propagation_options::guard, guard));

    row(
        {.name = "lpa-entropy",
         .summary = "the same, in order of label entropy",
         .bytes_a_node = 60,
         .bytes_an_edge = 0},
        propagation_options(),
        [](const graph_source& g, auto& o) { return detected(run_lpa_entropy(g, o)); },
        option(&propagation_options::guard, guard));

    row(
        {.name = "stable-lpa",
         .summary = "label propagation that varies less by seed",
         .bytes_a_node = 95,
         .bytes_an_edge = 0},
        propagation_options(),
        [](const graph_source& g, auto& o) { return detected(run_stable_lpa(g, o)); },
        option(&propagation_options::guard, guard));

    row(
        {.name = "cdabslp",
         .summary = "label propagation without chance",
         .seeded = false,
         .bytes_a_node = 90,
         .bytes_an_edge = 4},
        cdabslp_options(),
        [](const graph_source& g, auto& o) {
            auto found = run_cdabslp(g, o);
            return detected(found, {{"alpha", found.alpha}});
        },
        option(&cdabslp_options::alpha, alpha), option(&cdabslp_options::guard, guard));

    row(
        {.name = "copra",
         .summary = "overlapping label propagation",
         .overlapping = true,
         .bytes_a_node = 300,
         .bytes_an_edge = 0},
        copra_options(),
        [](const graph_source& g, auto& o) {
            auto found = run_copra(g, o);
            return detected(found, {{"max_memberships", found.max_memberships}});
        },
        option(&copra_options::max_memberships, memberships),
        option(&copra_options::as_printed, as_printed), option(&copra_options::guard, guard));

    row(
        {.name = "ocdabslp",
         .summary = "overlapping label propagation without chance",
         .overlapping = true,
         .seeded = false,
         .bytes_a_node = 400,
         .bytes_an_edge = 0},
        ocdabslp_options(),
        [](const graph_source& g, auto& o) {
            auto found = run_ocdabslp(g, o);
            return detected(found, {{"max_memberships", found.max_memberships},
                                    {"alpha", found.alpha},
                                    {"start", found.from_cdabslp ? "cdabslp" : "unique labels"}});
        },
        option(&ocdabslp_options::max_memberships, memberships),
        option(&ocdabslp_options::alpha, alpha), option(&ocdabslp_options::as_printed, as_printed),
        option(&ocdabslp_options::guard, guard));

    row(
        {.name = "slpa",
         .summary = "overlapping label propagation with a memory",
         .overlapping = true,
         .bytes_a_node = 700,
         .bytes_an_edge = 7},
        slpa_options(), [](const graph_source& g, auto& o) { return detected(run_slpa(g, o)); },
        option(&slpa_options::threshold,
               {"threshold", "The share of its memory that a node keeps a label for", 0, 1}),
        option(&slpa_options::guard, guard));

    row(
        {.name = "similarity",
         .summary = "merges by multi-layer node similarity",
         .weights = weight_use::cut_only,
         .seeded = false,
         .slow_above_edges = 3'000'000,
         .bytes_a_node = 1100,
         .bytes_an_edge = 50},
        similarity_options(),
        [](const graph_source& g, auto& o) {
            auto found = run_similarity(g, o);
            const bool estimated = found.estimated;
            detection all = detected(found, {{"layers", o.layers},
                                             {"threshold", found.threshold},
                                             {"k", found.partition.community_count()}});
            all.facts["estimated"] = estimated;
            if (estimated) {
                all.notes.add("the outer layers of the similarity were estimated from a sample of "
                              "the nodes; `exact=true` counts them all");
            }
            return all;
        },
        option(&similarity_options::k, shared.k),
        option(&similarity_options::threshold, {"threshold", "The score that starts a group"}),
        option(&similarity_options::layers, {"layers", "The rings of neighbours compared", 1, 3}),
        option(&similarity_options::exact,
               {"exact", "Never estimate the outer layers from a sample"}));

    row(
        {.name = "girvan-newman",
         .summary = "splits by edge betweenness; small graphs only",
         .weights = weight_use::cut_only,
         .seeded = false,
         .slow_above_edges = 3000},
        girvan_newman_options(),
        [](const graph_source& g, auto& o) { return detected(run_girvan_newman(g, o)); },
        option(&girvan_newman_options::k, shared.k));

    row(
        {.name = "fast-greedy",
         .summary = "merges greedily by modularity",
         .seeded = false,
         .slow_above_edges = 1'500'000,
         .bytes_a_node = 250,
         .bytes_an_edge = 180},
        fast_greedy_options(),
        [](const graph_source& g, auto& o) { return detected(run_fast_greedy(g, o)); },
        option(&fast_greedy_options::k, shared.k));

    const auto block_model = [&](std::string_view name, std::string_view summary, const auto& run) {
        row({.name = name,
             .summary = summary,
             .uses_direction = true,
             .overlapping = true,
             .connected = false,
             .slow_above_edges = 300'000,
             .bytes_a_node = 1200},
            blocks_request(), run, option(&fgsb_options::k, shared.k),
            option(&fgsb_options::threshold, {"threshold", "Prune counts below this", 0, 1}),
            option(&fgsb_options::restarts, shared.restarts),
            option(&fgsb_options::max_k, {"max_k", "The most groups tried without k", 1}),
            option(&blocks_request::overlapping,
                   {"overlapping", "Give every membership of at least a quarter"}),
            option(&fgsb_options::tolerance,
                   {"tolerance", "Stop when two steps gain less log-likelihood an arc"}));
    };
    block_model("fgsb", "block model: bipartite, core-periphery and more",
                [](const graph_source& g, auto& o) {
                    return detected_blocks(fit_block_model(g, false, o), o);
                });
    block_model("link-communities", "block model of ordinary communities",
                [](const graph_source& g, auto& o) {
                    return detected_blocks(fit_block_model(g, true, o), o);
                });

    row(
        {.name = "tag-cut",
         .summary = "overlapping communities named by tags",
         .weights = weight_use::ignored,
         .uses_direction = true,
         .overlapping = true,
         .connected = false,
         .seeded = false},
        tag_cut_request(), [](const graph_source& g, auto& o) { return detect_tag_cut(g, o); },
        option(&tag_cut_options::k, shared.k),
        option(&tag_cut_request::tags,
               {.name = "tags", .help = "The users' tags, which must be given", .required = true}),
        option(&tag_cut_options::gamma,
               {"gamma", "Merge groups that are more alike than this", 0, 1}),
        option(&tag_cut_request::expand, {"expand", "Give users related tags first"}),
        option(&tag_cut_request::given_theta, {"theta", "Expand by tags this related (0.6)", 0, 1}),
        option(&tag_cut_request::given_alpha,
               {"alpha", "Expand with this share of direct relation (0.5)", 0, 1}),
        option(&tag_cut_options::as_printed, as_printed));

    row(
        {.name = "map-equation",
         .summary = "describes a random walk in the fewest bits, as Infomap does",
         .bytes_a_node = 100,
         .bytes_an_edge = 10},
        map_equation_options(),
        [](const graph_source& g, auto& o) {
            return detected(run_map_equation(g, o), {}, [](const auto& found, detection& all) {
                all.facts["codelength"] = found.codelength;
            });
        },
        option(&map_equation_options::effort, shared.effort),
        option(&map_equation_options::restarts, shared.restarts),
        option(&map_equation_options::labels, shared.start),
        option(&map_equation_options::use_direction,
               {"use_direction", "The walk follows the arcs' direction"}));

    row(
        {.name = "clique-percolation",
         .summary = "overlapping communities of cliques that share all but one node",
         .weights = weight_use::ignored,
         .overlapping = true,
         .seeded = false,
         .bytes_a_node = 40,
         .bytes_an_edge = 14},
        clique_percolation_options(),
        [](const graph_source& g, auto& o) {
            return detected(
                run_clique_percolation(g, o), {},
                [](const auto& found, detection& all) { all.facts["alone"] = found.alone; });
        },
        option(&clique_percolation_options::clique_size,
               {"clique_size", "More gives smaller, denser communities", 2}));

    row(
        {.name = "lfm",
         .summary = "overlapping communities, each grown from one node",
         .overlapping = true,
         .connected = false,
         .bytes_a_node = 110,
         .bytes_an_edge = 0},
        lfm_options(), [](const graph_source& g, auto& o) { return detected(run_lfm(g, o)); },
        option(&lfm_options::alpha, {"alpha", "More gives smaller communities"}));

    row(
        {.name = "link-clustering",
         .summary = "overlapping communities of edges whose ends are alike",
         .weights = weight_use::ignored,
         .overlapping = true,
         .seeded = false,
         .slow_above_edges = 1'000'000,
         .bytes_a_node = 60,
         .bytes_an_edge = 95},
        link_clustering_options(),
        [](const graph_source& g, auto& o) {
            return detected(run_link_clustering(g, o), {}, [](const auto& found, detection& all) {
                all.facts.update({{"threshold", found.threshold},
                                  {"partition_density", found.partition_density}});
            });
        },
        option(&link_clustering_options::threshold,
               {"threshold", "Join the edges that are at least this alike", 0, 1}),
        option(&link_clustering_options::tags, {"tags", "The nodes' tags, used beside the links"}));
}

KITH_DETAIL_COMPILED void check_settings(const method_info& method,
                                         const method_settings& settings) {
    for (const auto& [name, value] : settings.options) {
        if (method.option(name) == nullptr) {
            phrase offered;
            for (const option_info& own : method.options) {
                offered = phrase(offered, offered.empty() ? "" : ", ", mention{own.name});
            }
            throw argument_error(phrase(mention{name}, " does not apply to ", method.name,
                                        ", which takes ", offered));
        }
    }
    for (const option_info& own : method.options) {
        require(!own.required || settings.options.contains(own.name), method.name,
                " needs the option ", mention{own.name});
    }
}

KITH_DETAIL_ON_DEMAND detection run_detect(const graph_source& g, std::string_view method,
                                           const method_settings& settings) {
    check_settings(method_named(method), settings);
    method_runner<if_used> runner(g, method, settings);
    list_methods(runner);
    return with_recipe(std::move(runner).take(), method, settings);
}

} // namespace detail

KITH_DETAIL_COMPILED std::span<const method_info> methods() {
    static const std::vector<method_info> all = [] {
        detail::method_describer describer;
        detail::list_methods(describer);
        return std::move(describer.described);
    }();
    return all;
}

KITH_DETAIL_COMPILED const method_info& method_named(std::string_view name) {
    const auto found = std::ranges::find(methods(), name, &method_info::name);
    if (found == methods().end()) {
        const bool louvain = name == "louvain" || name == "Louvain";
        throw argument_error(detail::message("there is no method '", name, "'; choose from ",
                                             detail::joined(methods(), &method_info::name),
                                             louvain ? ". leiden is its successor" : ""));
    }
    return *found;
}

} // namespace kith
#endif

#include <kith/detail/restore_macros.hpp>
