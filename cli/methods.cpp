#include "methods.hpp"

#include "findings.hpp"

#include <kith/detect/cdabslp.hpp>
#include <kith/detect/copra.hpp>
#include <kith/detect/fast_greedy.hpp>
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

#include <array>

namespace kith::cli {

namespace {

/// Adds the options that methods share, and those that go by the same name in several.
template <class Options>
Options with_shared(const method_job& job, Options options) {
    const method_settings& given = job.settings;
    options.threads = job.threads;
    options.progress = job.progress;
    if constexpr (requires { options.seed; }) {
        options.seed = given.seed;
    }
    if constexpr (requires { options.max_iterations; }) {
        options.max_iterations = given.max_iterations.value_or(options.max_iterations);
    }
    if constexpr (requires { options.k; }) {
        options.k = given.k;
    }
    if constexpr (requires { options.alpha; }) {
        options.alpha = given.alpha;
    }
    if constexpr (requires { options.restarts; }) {
        options.restarts = given.restarts;
    }
    if constexpr (requires { options.max_memberships; }) {
        options.max_memberships = given.max_memberships;
    }
    if constexpr (requires { options.as_printed; }) {
        options.as_printed = given.as_printed;
    }
    return options;
}

/// `chosen` holds the settings that the method picked or was given.
method_outcome outcome_of(const run_report& report, cover communities,
                          const json& chosen = json::object()) {
    method_outcome outcome{report, std::move(communities), chosen, {}, {}, {}};
    std::string line;
    for (const auto& setting : chosen.items()) {
        line += (line.empty() ? "used " : ", ") + setting.key() + ' ' + shown(setting.value());
    }
    std::ranges::replace(line, '_', '-');
    if (!line.empty()) {
        outcome.lines.push_back(line);
    }
    return outcome;
}

method_outcome run_lpa(const method_job& job) {
    lpa_options options;
    if (job.settings.guard != "auto") {
        options.guard = job.settings.guard == "on" ? flood_guard::on : flood_guard::off;
    }
    for (node_id v = 0; job.start != nullptr && v < job.graph->node_count(); ++v) {
        const auto given = job.start->cover[v];
        options.labels.push_back(
            given.empty() ? none : std::ranges::max(given, {}, &membership::strength).community);
        if (job.settings.fix && !given.empty()) {
            options.fixed.push_back(v);
        }
    }
    lpa_result found = lpa(*job.graph, with_shared(job, std::move(options)));
    method_outcome outcome =
        outcome_of(found, cover(found.partition), {{"guard", found.guarded ? "on" : "off"}});
    if (job.start != nullptr) {
        outcome.columns.push_back({"label", [carried = std::move(found.labels),
                                             names = job.start->labels](const membership& m) {
                                       return carried[m.community] < names.size()
                                                  ? names[carried[m.community]]
                                                  : std::string();
                                   }});
    }
    return outcome;
}

template <auto Method, class Options>
method_outcome run_plain(const method_job& job) {
    const auto found = Method(*job.graph, with_shared(job, Options()));
    return outcome_of(found, cover(found.partition));
}

method_outcome run_cdabslp(const method_job& job) {
    const auto found = cdabslp(*job.graph, with_shared(job, cdabslp_options()));
    return outcome_of(found, cover(found.partition), {{"alpha", found.alpha}});
}

method_outcome run_copra(const method_job& job) {
    auto found = copra(*job.graph, with_shared(job, copra_options()));
    return outcome_of(found, std::move(found.cover), {{"max_memberships", found.max_memberships}});
}

method_outcome run_ocdabslp(const method_job& job) {
    auto found = ocdabslp(*job.graph, with_shared(job, ocdabslp_options()));
    return outcome_of(found, std::move(found.cover),
                      {{"max_memberships", found.max_memberships},
                       {"alpha", found.alpha},
                       {"start", found.from_cdabslp ? "cdabslp" : "unique labels"}});
}

method_outcome run_similarity(const method_job& job) {
    const similarity_options options{.threshold = job.settings.threshold,
                                     .layers = job.settings.layers.value_or(2)};
    const auto found = similarity(*job.graph, with_shared(job, options));
    return outcome_of(found, cover(found.partition),
                      {{"layers", options.layers},
                       {"threshold", found.threshold},
                       {"k", found.partition.community_count()}});
}

method_outcome run_leiden(const method_job& job) {
    const auto found =
        leiden(*job.graph,
               with_shared(job, leiden_options{.resolution = job.settings.resolution.value_or(1)}));
    method_outcome outcome = outcome_of(found, cover(found.partition));
    for (const partition& level : found.levels) {
        outcome.facts["levels"].push_back(level.community_count());
    }
    return outcome;
}

template <auto Method>
method_outcome run_blocks(const method_job& job) {
    fgsb_result found =
        Method(*job.graph,
               with_shared(job, fgsb_options{.threshold = job.settings.threshold.value_or(0)}));
    method_outcome outcome = outcome_of(
        found, job.settings.overlapping ? std::move(found.cover) : cover(found.partition),
        {{"k", found.block_matrix.size()}});
    describe_blocks(found, job.graph->is_directed(), outcome);
    return outcome;
}

method_outcome run_tag_cut(const method_job& job) {
    const method_settings& given = job.settings;
    tag_cut_options options;
    options.gamma = given.gamma.value_or(options.gamma);
    if (given.expand || given.theta || given.alpha) {
        const expansion_options usual;
        options.expansion = {.theta = given.theta.value_or(usual.theta),
                             .alpha = given.alpha.value_or(usual.alpha)};
    }
    tag_cut_result found = tag_cut(*job.graph, *job.tags, with_shared(job, options));
    method_outcome outcome = outcome_of(found, std::move(found.cover));
    describe_tags(found, *job.tags, outcome);
    if (given.k && outcome.communities.community_count() < *given.k) {
        outcome.lines.emplace_back(
            "there are fewer communities than -k asks for: no other tag marks out a group");
    }
    return outcome;
}

template <arc_index MostEdges>
std::string above_edges(const csr_graph& g) {
    return g.edge_count() > MostEdges ? detail::message("slow above ", MostEdges, " edges")
                                      : std::string();
}

std::string hub_heavy(const csr_graph& g) {
    double walks = 0;
    for (node_id v = 0; v < g.node_count(); ++v) {
        walks += std::pow(static_cast<double>(g.neighbours(v).size()), 2);
    }
    return walks > 1e8 ? "slow with this many paths of two steps" : above_edges<500'000>(g);
}

constexpr std::string_view only_cut = "weights only choose the cut; the merges count edges";

// clang-format off
constexpr std::array method_table{
    method{.name = "leiden", .summary = "maximises modularity: the safe choice",
           .options = "--resolution --restarts --max-iterations ", .run = run_leiden},
    method{.name = "lpa", .summary = "label propagation: the fastest",
           .options = "--guard --start --fix --max-iterations ", .run = run_lpa},
    method{.name = "lpa-classic", .summary = "label propagation as first published",
           .options = "--max-iterations ",
           .run = run_plain<lpa_classic<csr_graph>, propagation_options>},
    method{.name = "lpa-entropy", .summary = "the same, in order of label entropy",
           .options = "--max-iterations ",
           .run = run_plain<lpa_entropy<csr_graph>, propagation_options>},
    method{.name = "stable-lpa", .summary = "label propagation that varies less by seed",
           .options = "--max-iterations ",
           .run = run_plain<stable_lpa<csr_graph>, propagation_options>},
    method{.name = "cdabslp", .summary = "label propagation without chance",
           .options = "--alpha --max-iterations ", .run = run_cdabslp, .seeded = false},
    method{.name = "copra", .summary = "overlapping label propagation",
           .options = "--max-memberships --as-printed --max-iterations ", .run = run_copra},
    method{.name = "ocdabslp", .summary = "overlapping label propagation without chance",
           .options = "--max-memberships --alpha --as-printed --max-iterations ",
           .run = run_ocdabslp, .seeded = false},
    method{.name = "similarity", .summary = "merges by multi-layer node similarity",
           .options = "-k --threshold --layers ", .run = run_similarity, .seeded = false,
           .on_weights = only_cut, .too_slow = hub_heavy},
    method{.name = "girvan-newman", .summary = "splits by edge betweenness; small graphs only",
           .options = "-k ", .run = run_plain<girvan_newman<csr_graph>, girvan_newman_options>,
           .seeded = false, .on_weights = only_cut, .too_slow = above_edges<3000>},
    method{.name = "fast-greedy", .summary = "merges greedily by modularity",
           .options = "-k ", .run = run_plain<fast_greedy<csr_graph>, fast_greedy_options>,
           .seeded = false, .too_slow = above_edges<1'500'000>},
    method{.name = "fgsb", .summary = "block model: bipartite, core-periphery and more",
           .options = "-k --threshold --restarts --overlapping --max-iterations ",
           .run = run_blocks<fgsb<csr_graph>>, .form = direction::directed,
           .too_slow = above_edges<30'000>},
    method{.name = "link-communities", .summary = "block model of ordinary communities",
           .options = "-k --threshold --restarts --overlapping --max-iterations ",
           .run = run_blocks<link_communities<csr_graph>>, .form = direction::directed,
           .too_slow = above_edges<30'000>},
    method{.name = "tag-cut", .summary = "overlapping communities named by tags",
           .options = "-k --tags --tags-column --fold-case --gamma --expand --theta --alpha --as-printed ",
           .run = run_tag_cut, .seeded = false, .form = direction::directed,
           .on_weights = "weights are not used; a follow counts once"},
};
// clang-format on

} // namespace

bool method::takes(std::string_view flag) const {
    return detail::contains(detail::message(' ', options), detail::message(' ', flag, ' '));
}

std::span<const method> all_methods() {
    return method_table;
}

const method& find_method(std::string_view name) {
    std::string known;
    for (const method& m : method_table) {
        if (m.name == name) {
            return m;
        }
        known += detail::message(known.empty() ? "" : ", ", m.name);
    }
    throw usage_error("there is no method " + detail::quote(name) + "; choose from " + known +
                      (detail::lower_case(name) == "louvain" ? ". leiden is its successor" : ""));
}

} // namespace kith::cli
