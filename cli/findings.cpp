#include "findings.hpp"

#include "layers.hpp"
#include "methods.hpp"

#include <kith/community/by_size.hpp>
#include <kith/methods.hpp>
#include <kith/methods/findings.hpp>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <sstream>

namespace kith::cli {

namespace {

constexpr std::size_t most_listed = 20;
constexpr std::size_t most_named = 100;

template <class Communities>
std::vector<community_id> numbers_of(const Communities& communities, bool by_size) {
    const auto usual = detail::identity(communities.community_count());
    return by_size ? ranks_by_size(communities)
                   : std::vector<community_id>(usual.begin(), usual.end());
}

std::string percent(double share) {
    return detail::message(std::lround(100 * share), '%');
}

std::string group_name(community_id number) {
    return number == none ? "(empty)" : detail::message(number);
}

std::string in_words(std::span<const double> row, std::size_t group,
                     std::span<const community_id> numbers) {
    const double sent = std::accumulate(row.begin(), row.end(), 0.0);
    const auto top = static_cast<std::size_t>(std::ranges::max_element(row) - row.begin());
    const std::string name = "community " + group_name(numbers[group]);
    if (sent < 1e-6) {
        return name + " sends no links";
    }
    if (top == group) {
        return name + " links inward (" + percent(row[top] / sent) + " of its links)";
    }
    return name + " links to community " + group_name(numbers[top]) + " (" +
           percent(row[top] / sent) + " of its links; " + percent(row[group] / sent) + " inward)";
}

void describe_blocks(const fgsb_result& found, const cover& written, bool directed,
                     findings& outcome) {
    auto numbers = detail::community_numbers(found, written);
    for (community_id& number : numbers) {
        number = number == none ? none : outcome.numbers[number];
    }
    outcome.facts["log_likelihood"] = found.log_likelihood;
    outcome.facts["description_length"] = found.description_length;
    outcome.facts["block_matrix"] = found.block_matrix;
    outcome.facts["unlinked_nodes"] = found.unlinked;
    outcome.facts["wants_more_groups"] = found.wants_more_groups;
    if (found.wants_more_groups) {
        outcome.notes.emplace_back("more groups would fit better; --max-k raises the limit");
    }
    json table = json::array();
    for (std::size_t r = 0; r < numbers.size(); ++r) {
        outcome.facts["block_communities"].push_back(numbers[r] == none ? json()
                                                                        : json(numbers[r]));
        json& row =
            table.emplace_back(json{{directed ? "from \\ to" : "", group_name(numbers[r])}});
        for (std::size_t s = 0; s < numbers.size(); ++s) {
            if (numbers[s] != none) {
                row[group_name(numbers[s])] = std::round(found.block_matrix[r][s] * 1e4) / 1e4;
            }
        }
    }
    outcome.lines.push_back("log-likelihood " + shown(found.log_likelihood) +
                            " (higher is a closer fit)");
    if (!table.empty() && table.size() <= most_listed) {
        std::ostringstream text;
        print_table(text << "block matrix (shares of all links):\n", table);
        outcome.lines.push_back(text.str().substr(0, text.str().size() - 1));
    }
    for (std::size_t r = 0; r < numbers.size(); ++r) {
        if (numbers[r] != none) {
            outcome.lines.push_back(in_words(found.block_matrix[r], r, numbers));
        }
    }
    if (found.unlinked != 0) {
        outcome.lines.push_back("one extra community holds the " + counted(found.unlinked, "node") +
                                " without links");
    }
}

/// `Result` has core tags and their holders.
template <class Result>
void describe_names(const Result& found, const std::vector<node_id>& sizes, const tag_sets& tags,
                    std::size_t lines, const char* noun, findings& outcome) {
    std::vector<community_id> order(found.core_tags.size());
    for (community_id c = 0; c < order.size(); ++c) {
        order[outcome.numbers[c]] = c;
    }
    outcome.core_tags.resize(order.size());
    outcome.facts["core_tags"] = json::array();
    outcome.facts["core_tag_holders"] = json::array();
    for (const community_id c : order) {
        std::vector<std::string> held;
        for (std::size_t i = 0; i < found.core_tags[c].size(); ++i) {
            const auto& name =
                outcome.core_tags[c].emplace_back(tags.names()[found.core_tags[c][i]]);
            held.push_back(detail::message(detail::printable(name), " (held by ",
                                           found.core_tag_holders[c][i], ')'));
        }
        if (outcome.numbers[c] < lines) {
            outcome.lines.push_back(detail::message(
                "community ", outcome.numbers[c], " (", counted(sizes[c], noun),
                "): ", held.empty() ? "no tag is typical of it" : detail::joined(held)));
        }
        outcome.facts["core_tags"].push_back(outcome.core_tags[c]);
        outcome.facts["core_tag_holders"].push_back(found.core_tag_holders[c]);
    }
}

void describe_tags(const tag_cut_result& found, const tag_sets& tags, findings& outcome) {
    describe_names(found, found.cover.sizes(), tags, most_named, "user", outcome);
    std::vector<std::string> cells(outcome.core_tags.size());
    std::ranges::transform(outcome.core_tags, cells.begin(),
                           [](const auto& names) { return detail::joined(names); });
    const auto adopted =
        static_cast<std::uint64_t>(std::count(found.adopted.begin(), found.adopted.end(), true));
    outcome.facts["gained_tags"] = found.gained_tags;
    outcome.facts["adopted"] = adopted;
    outcome.facts["left_over"] = found.left_over.size();
    for (const tag_cut_step& step : found.steps) {
        outcome.facts["steps"].push_back({{"tag", tags.names()[step.tag]},
                                          {"merged", step.merged},
                                          {"quality", step.quality.quality}});
    }
    outcome.lines.push_back(detail::message(counted(adopted, "user"),
                                            " placed by their links alone, ",
                                            found.left_over.size(), " in no community"));
    if (!found.steps.empty() && found.steps[0].quality.sampled) {
        outcome.lines.emplace_back(
            "the likeness of tags was estimated from a seeded sample of the users");
    }
    outcome.columns.push_back({"core_tags", [cells = std::move(cells)](const membership& m) {
                                   return cells[m.community];
                               }});
    outcome.columns.push_back({"adopted", [flags = found.adopted](const membership& m) {
                                   return flags[m.node] ? "yes" : "no";
                               }});
}

bool asks_for_levels(const method_settings& settings) {
    const auto given = settings.options.find("levels");
    return given != settings.options.end() && to_json(given->second) == true;
}

void describe_levels(const std::vector<partition>& levels, const method_settings& settings,
                     findings& outcome) {
    for (std::size_t i = 0; i < levels.size(); ++i) {
        outcome.facts["levels"].push_back(levels[i].community_count());
        if (asks_for_levels(settings)) {
            outcome.columns.push_back(
                {detail::message("level_", i + 1),
                 [level = levels[i], numbers = numbers_of(levels[i], outcome.by_size)](
                     const membership& m) { return detail::message(numbers[level[m.node]]); }});
        }
    }
}

std::string reason_for_choice(const find_communities_result& found) {
    if (found.chosen == 0) {
        return "no split describes the links better";
    }
    return detail::message(
        found.tags_decisive ? "its communities lie furthest apart, and follow the links"
        : found.significant
            ? "it best combines evidence, modularity and the agreement of independent runs"
            : "it comes closest to describing the links better than one community does",
        " (the runs agree to ", std::round(found.scales[found.chosen].agreement * 100), "%)");
}

std::string verdict_on_links(const find_communities_result& found, bool given_k) {
    if (found.significant) {
        return detail::message("the evidence is ", found.evidence < 10 ? "fair" : "strong",
                               ": these communities describe the links in ",
                               std::llround(found.evidence),
                               " nats less than one community does (3 would be odds of 20 to 1)");
    }
    if (found.tags_decisive || given_k) {
        return "the links alone are too little evidence for these communities";
    }
    return found.chosen == 0
               ? "the links show no more grouping than chance"
               : "the evidence is weak: the links show more grouping than chance, but "
                 "too little to be sure of these communities";
}

void describe_attributes(const find_communities_result& found, const inputs& in,
                         findings& outcome) {
    if (in.tags() != nullptr || in.features() != nullptr) {
        outcome.facts["tags_used"] = found.tags_used;
        outcome.facts["tags_decisive"] = found.tags_decisive;
        outcome.lines.push_back(detail::message(
            in.features() == nullptr ? "the tags"
            : in.tags() == nullptr   ? "the features"
                                     : "the tags and features",
            found.tags_decisive ? " agree with the links, and both shaped the communities"
            : found.tags_used   ? " agree with the links but say little, so the links decided"
                                : " agree with the links no more than chance, and were not used"));
    }
    if (found.placed != 0) {
        outcome.lines.push_back(
            counted(found.placed, "node") + " without a link to any community " +
            (found.tags_used ? "joined the one that is most alike" : "joined the largest"));
    }
    outcome.facts["placed"] = found.placed;
    if (in.tags() != nullptr) {
        describe_names(found, found.partition.sizes(), *in.tags(), found.tags_used ? most_named : 0,
                       "node", outcome);
    }
}

void describe_choice(const find_communities_result& found, const method_settings& settings,
                     findings& outcome) {
    const std::string chosen = detail::in_words(found.scales[found.chosen]);
    outcome.facts.update(json{{"chosen", chosen},
                              {"description_length", found.description_length},
                              {"evidence", found.evidence},
                              {"significant", found.significant}});
    for (const tried_scale& scale : found.scales) {
        outcome.facts["scales"].push_back({{"method", "leiden"},
                                           {"resolution", scale.resolution.value_or(0)},
                                           {"communities", scale.partition.community_count()},
                                           {"description_length", scale.description_length},
                                           {"persistence", scale.persistence},
                                           {"agreement", scale.agreement},
                                           {"offered", scale.offered}});
    }
    if (!settings.options.contains("k")) {
        outcome.lines.push_back(detail::message("chose ", chosen, ", of ",
                                                counted(found.scales.size(), "scale"),
                                                " tried: ", reason_for_choice(found)));
    }
    outcome.lines.push_back(verdict_on_links(found, settings.options.contains("k")));
    outcome.columns.push_back({"confidence", [sure = found.confidence](const membership& m) {
                                   return detail::message(std::round(sure[m.node] * 1e3) / 1e3);
                               }});
    describe_levels(found.levels, settings, outcome);
    if (found.levels.size() > 1) {
        outcome.lines.push_back(detail::message(
            "the scales that differ in substance have ",
            detail::joined(
                found.levels,
                [](const partition& p) { return detail::message(p.community_count()); }, ", "),
            " communities", asks_for_levels(settings) ? "" : "; --levels writes them"));
    }
}

/// The settings that a method was left to choose, as the flags that would give them.
void describe_settings(const detection& found, const method_settings& settings, findings& outcome) {
    std::vector<std::string> flags;
    for (const auto& [name, value] : found.chosen) {
        const json& fact = outcome.facts[name] = to_json(value);
        const auto given = settings.options.find(name);
        if (given != settings.options.end() && to_json(given->second) == fact) {
            continue;
        }
        if (name == "guard" && fact == "on") {
            outcome.lines.emplace_back("large communities were held back, so that none swallows "
                                       "the rest (--guard on)");
        } else if (name == "start") {
            outcome.lines.push_back("started from " + shown(fact));
        } else if (name == "max_memberships" && !settings.options.contains("as_printed")) {
            outcome.lines.push_back(
                "one run went through several --max-memberships, and did best at " + shown(fact));
        } else if (name != "guard" && name != "resolution") {
            flags.push_back(flag_of(name) + ' ' + shown(fact));
        }
    }
    if (!flags.empty()) {
        outcome.lines.push_back("the settings that it chose: " +
                                detail::joined(flags, std::identity(), " "));
    }
}

void describe_leiden(const leiden_result& found, const inputs& in, const method_settings& settings,
                     findings& outcome) {
    const auto setting = [&](const char* option) {
        const auto given = settings.options.find(option);
        return given == settings.options.end() ? json() : to_json(given->second);
    };
    const bool cpm = setting("objective") == "cpm";
    const bool directed = setting("use_direction") == true;
    const std::string maximised =
        detail::message(in.is_sliced()    ? "multislice "
                        : in.is_layered() ? "multiplex "
                                          : "",
                        in.options().signed_weights ? "signed " : "",
                        in.wants_bipartite(cpm, directed) ? "bipartite " : "",
                        directed ? "directed " : "", cpm ? "CPM" : "modularity");
    outcome.facts["objective"] = cpm ? "cpm" : "modularity";
    outcome.facts["quality"] = found.quality;
    if (outcome.facts["resolution"] != 1 || maximised != "modularity") {
        outcome.lines.push_back("used resolution " + shown(outcome.facts["resolution"]) +
                                ", at which the " + maximised + " is " + shown(found.quality));
    }
    if (cpm && found.partition.community_count() == found.partition.node_count() &&
        in.edge_count() != 0) {
        outcome.notes.emplace_back("every node is alone: under cpm, --resolution is the least "
                                   "density of a community, so try 0.1 or less");
    }
    const auto given_sizes = settings.options.find("node_sizes");
    const std::vector<double> sizes = detail::summed_sizes(
        found.partition, given_sizes == settings.options.end()
                             ? std::span<const double>()
                             : std::get<std::vector<double>>(given_sizes->second.held));
    if (const json least = setting("min_size"); !least.is_null()) {
        std::ranges::copy(notes_on_sizes(sizes, least), std::back_inserter(outcome.notes));
    }
    if (const json most = setting("split_above"); !most.is_null()) {
        const auto large = static_cast<std::uint64_t>(
            std::ranges::count_if(sizes, [&](double size) { return size > most.get<double>(); }));
        outcome.facts["unsplit"] = large;
        outcome.lines.push_back(detail::message(
            counted(found.levels.back().community_count(), "community was", "communities were"),
            " split in ", counted(found.levels.size() - 1, "round"),
            large == 0 ? ""
                       : "; " + counted(large, "part") + " above --split-above will not split"));
    }
    if (settings.options.contains("node_sizes") && !cpm && !settings.options.contains("max_size") &&
        !settings.options.contains("min_size") && !settings.options.contains("split_above")) {
        outcome.notes.emplace_back("--node-sizes changes nothing here: sizes count only under "
                                   "--objective cpm, and for the limits on size");
    }
    describe_levels(found.levels, settings, outcome);
}

} // namespace

std::vector<table_column> side_column(const inputs& in) {
    if (!in.is_two_mode()) {
        return {};
    }
    return {{"side", [&in](const membership& m) {
                 return in.net().sides[in.node_of(m.node)] == 0 ? "left" : "right";
             }}};
}

std::vector<std::string> notes_on_sizes(const std::vector<double>& sizes, node_id min_size) {
    const auto small = std::ranges::count_if(sizes, [&](double size) { return size < min_size; });
    if (small == 0) {
        return {};
    }
    return {counted(static_cast<std::uint64_t>(small), "community stays", "communities stay") +
            " below --min-size, being a small component or having no linked community that it "
            "may join"};
}

json to_json(const option_value& value) {
    const auto convert = []<class T>(const T& held) {
        if constexpr (std::is_pointer_v<T>) {
            return json();
        } else {
            return json(held);
        }
    };
    return std::visit(convert, value.held);
}

findings describe(const detection& found, const inputs& in, const method_settings& settings,
                  const std::vector<std::string>& start_names, bool by_size) {
    findings outcome;
    outcome.by_size = by_size;
    outcome.numbers = numbers_of(found.cover, by_size);
    outcome.columns = side_column(in);
    if (in.is_sliced()) {
        outcome.columns.insert(outcome.columns.begin(), slice_column(in));
    }
    describe_settings(found, settings, outcome);
    const auto given = [&](const char* option) { return settings.options.contains(option); };
    if (const auto* own = found.as<find_communities_result>()) {
        describe_choice(*own, settings, outcome);
        describe_attributes(*own, in, outcome);
    }
    const auto* by_leiden = found.as<leiden_result>();
    const auto* by_map = found.as<map_equation_result>();
    if (given("start")) {
        outcome.columns.push_back(
            {"label", [carried = by_leiden != nullptr ? by_leiden->labels
                                 : by_map != nullptr  ? by_map->labels
                                                      : found.as<lpa_result>()->labels,
                       start_names](const membership& m) {
                 return carried[m.community] < start_names.size()
                            ? start_names[carried[m.community]]
                            : std::string();
             }});
    }
    if (by_leiden != nullptr) {
        describe_leiden(*by_leiden, in, settings, outcome);
    }
    if (by_map != nullptr) {
        outcome.facts["codelength"] = by_map->codelength;
        outcome.lines.push_back("the codelength is " + shown(by_map->codelength) + " bits a step");
    }
    if (const auto* own = found.as<fgsb_result>()) {
        describe_blocks(*own, found.cover, in.graph().is_directed(), outcome);
    }
    if (const auto* own = found.as<clique_percolation_result>()) {
        outcome.facts["alone"] = own->alone;
        outcome.lines.push_back(counted(own->alone, "node is in no clique, and stays",
                                        "nodes are in no clique, and stay") +
                                " alone");
    }
    if (const auto* own = found.as<similarity_result>()) {
        outcome.facts["estimated"] = own->estimated;
        if (own->estimated) {
            outcome.notes.emplace_back("the outer layers of the similarity were estimated from a "
                                       "sample of the nodes; --exact counts them all");
        }
    }
    if (const auto* own = found.as<tag_cut_result>()) {
        describe_tags(*own, *in.tags(), outcome);
        if (own->gained_tags != 0) {
            outcome.lines.push_back("expansion gave users " +
                                    counted(own->gained_tags, "more tag"));
        } else if (given("expand") || given("theta") || given("alpha")) {
            outcome.notes.emplace_back(
                "expansion added no tag: a tag's relations add up to 1, so where users hold "
                "several tags none reaches theta. Try --theta 0.05");
        }
        if (const auto k = settings.options.find("k");
            k != settings.options.end() && found.cover.community_count() < to_json(k->second)) {
            outcome.lines.emplace_back(
                "there are fewer communities than -k asks for: no other tag marks out a group");
        }
    }
    return outcome;
}

} // namespace kith::cli
