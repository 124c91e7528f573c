// The flags of kith generate.
#include "flags.hpp"

namespace kith::cli {

namespace {

/// Returns the subcommand, and the options that it will be run with.
template <class Options>
std::pair<CLI::App&, Options&> add_generator(CLI::App& generate, const std::string& name,
                                             const std::string& summary) {
    CLI::App& app = *generate.add_subcommand(name, summary);
    const auto options = std::make_shared<Options>();
    const auto target = std::make_shared<generate_target>();
    app.add_option("-o,--output", target->prefix,
                   "Write PREFIX.edges, PREFIX.truth and any PREFIX.tags")
        ->required()
        ->type_name("PREFIX");
    app.add_flag("--json", target->json, "Print the measured figures as JSON");
    add_threads(app, options->threads);
    app.option_defaults()->always_capture_default();
    add_count(app, "--seed", options->seed, "The same seed gives the same graph");
    app.callback([options, target] { run_generate(*options, *target); });
    return {app, *options};
}

void add_lfr(CLI::App& generate) {
    const auto [app, o] =
        add_generator<lfr_options>(generate, "lfr", "Power-law degrees and community sizes");
    add_count(app, "--nodes", o.nodes, "Nodes");
    add_real(app, "--degree", o.degree, "The mean degree");
    add_count(app, "--max-degree", o.max_degree, "The largest degree");
    add_real(app, "--mu", o.mu, "The share of a node's edges that leave its communities");
    add_count(app, "--min-size", o.min_size, "The smallest community");
    add_count(app, "--max-size", o.max_size, "The largest community");
    add_real(app, "--degree-exponent", o.degree_exponent, "How fast high degrees get rare");
    add_real(app, "--size-exponent", o.size_exponent, "How fast large communities get rare");
    add_count(app, "--overlapping-nodes", o.overlapping_nodes, "Nodes in several communities");
    add_count(app, "--memberships", o.memberships, "The communities of each of those");
}

void add_blocks(CLI::App& generate) {
    using enum block_structure;
    const auto [app, o] = add_generator<blocks_request>(
        generate, "blocks", "A block model, from a preset or your own matrix");
    const std::vector presets{
        add_choice(app, "--structure", o.preset.structure,
                   {{"assortative", assortative},
                    {"bipartite", bipartite},
                    {"core-periphery", core_periphery},
                    {"cycle", cycle}},
                   "The preset"),
        add_count(app, "--nodes", o.preset.nodes, "Nodes"),
        add_count(app, "-k,--blocks", o.preset.blocks, "Blocks"),
        add_real(app, "--degree", o.preset.degree, "The mean degree; outgoing, if directed"),
        add_real(app, "--mixing", o.preset.mixing,
                 "The share of edges against the structure (default: 0.1; 0.02 in a periphery)")};
    auto* sizes = add_count(app, "--sizes", o.sizes,
                            "In place of a preset: the blocks' sizes, with commas between")
                      ->delimiter(',')
                      ->default_str("");
    add_real(app, "--probabilities", o.probabilities,
             "And the chance of a link between each two, row by row")
        ->delimiter(',')
        ->default_str("")
        ->needs(sizes);
    std::ranges::for_each(presets, [&](CLI::Option* preset) { sizes->excludes(preset); });
    app.add_flag("--directed", o.directed, "Make arcs")->default_str("");
}

void add_tagged(CLI::App& generate) {
    const auto [app, o] = add_generator<tagged_options>(
        generate, "tagged", "A follow network whose overlapping groups share tags");
    add_count(app, "--users,--nodes", o.users, "Users");
    add_count(app, "-k,--groups", o.groups, "Groups");
    add_real(app, "--overlap", o.overlap, "The share of users in two groups");
    add_real(app, "--follows", o.follows, "A user's mean number of follows");
    add_real(app, "--mixing", o.mixing, "The share of follows that go to anyone at all");
    add_count(app, "--group-tags", o.group_tags, "Tags that belong to each group");
    add_real(app, "--popularity", o.popularity, "The share of a group that holds its first tag");
    add_count(app, "--noise-tags", o.noise_tags, "Tags that belong to no group");
    add_real(app, "--noise", o.noise, "A user's mean number of those");
}

} // namespace

void add_generate(CLI::App& kith) {
    CLI::App& generate =
        *kith.add_subcommand("generate", "Make a synthetic network with known communities");
    generate.require_subcommand(1)->footer("");
    add_lfr(generate);
    add_blocks(generate);
    add_tagged(generate);
}

} // namespace kith::cli
