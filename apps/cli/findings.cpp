#include "findings.hpp"

#include "findings/parts.hpp"
#include "layers.hpp"
#include "methods.hpp"

#include <kith/community/by_size.hpp>
#include <kith/methods.hpp>

namespace kith::cli {

namespace {

template <class Communities>
std::vector<community_id> numbers_of(const Communities& communities, bool by_size) {
    const auto usual = detail::identity(communities.community_count());
    return by_size ? ranks_by_size(communities)
                   : std::vector<community_id>(usual.begin(), usual.end());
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

} // namespace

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

std::vector<table_column> side_column(const inputs& in) {
    if (!in.is_two_mode()) {
        return {};
    }
    return {{"side", [&in](const membership& m) {
                 return in.net().sides[in.node_of(m.node)] == 0 ? "left" : "right";
             }}};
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
    if (const auto* own = found.as<find_communities_result>()) {
        describe_choice(*own, settings, outcome);
        describe_attributes(*own, in, outcome);
    }
    const auto* by_leiden = found.as<leiden_result>();
    const auto* by_map = found.as<map_equation_result>();
    if (settings.options.contains("start")) {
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
        describe_tags(*own, *in.tags(), settings, outcome);
    }
    return outcome;
}

} // namespace kith::cli
