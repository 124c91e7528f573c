#include "findings.hpp"

#include <kith/methods.hpp>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <sstream>

namespace kith::cli {

namespace {

constexpr std::size_t most_listed = 20;

std::string percent(double share) {
    return detail::message(std::lround(100 * share), '%');
}

/// The number of each group in the output: that of the community in which its members are
/// strongest.
std::vector<community_id> community_numbers(const fgsb_result& found, const cover& written) {
    std::vector<community_id> numbers(found.block_matrix.size(), none);
    for (node_id v = 0; v < written.node_count(); ++v) {
        if (const community_id group = found.group_of[found.partition[v]];
            group != none && (numbers[group] == none || written[v].size() == 1)) {
            numbers[group] = std::ranges::max(written[v], {}, &membership::strength).community;
        }
    }
    return numbers;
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
    const auto numbers = community_numbers(found, written);
    outcome.facts["log_likelihood"] = found.log_likelihood;
    outcome.facts["description_length"] = found.description_length;
    outcome.facts["block_matrix"] = found.block_matrix;
    outcome.facts["unlinked_nodes"] = found.unlinked;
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
    outcome.lines.push_back("log-likelihood " + shown(found.log_likelihood));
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

void describe_tags(const tag_cut_result& found, const tag_sets& tags, findings& outcome) {
    const auto sizes = found.cover.sizes();
    std::vector<std::string> cells;
    for (const auto& core : found.core_tags) {
        auto& names = outcome.core_tags.emplace_back();
        std::ranges::for_each(core, [&](tag_id tag) { names.emplace_back(tags.names()[tag]); });
        cells.push_back(detail::joined(names));
        if (const std::size_t c = cells.size() - 1; c < 5 * most_listed) {
            outcome.lines.push_back(
                detail::message("community ", c, " (", counted(sizes[c], "user"),
                                "): ", core.empty() ? "the rest" : detail::printable(cells[c])));
        }
    }
    const auto adopted =
        static_cast<std::uint64_t>(std::count(found.adopted.begin(), found.adopted.end(), true));
    outcome.facts["core_tags"] = outcome.core_tags;
    outcome.facts["adopted"] = adopted;
    outcome.facts["left_over"] = found.left_over.size();
    for (const tag_cut_step& step : found.steps) {
        outcome.facts["steps"].push_back({{"tag", tags.names()[step.tag]},
                                          {"merged", step.merged},
                                          {"quality", step.quality.quality}});
    }
    outcome.lines.push_back(detail::message(counted(adopted, "user"), " adopted by their links, ",
                                            found.left_over.size(), " left over"));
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

} // namespace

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
                  const std::vector<std::string>& start_names) {
    findings outcome;
    const auto in_words = [&](const auto& choice) {
        return detail::message(choice.first, ' ',
                               shown(outcome.facts[choice.first] = to_json(choice.second)));
    };
    if (!found.chosen.empty()) {
        std::ranges::replace(
            outcome.lines.emplace_back("used " + detail::joined(found.chosen, in_words)), '_', '-');
    }
    if (const auto* own = found.as<leiden_result>()) {
        outcome.facts["quality"] = own->modularity;
        if (outcome.facts["resolution"] != 1) {
            outcome.lines.back() += ", at which the modularity is " + shown(own->modularity);
        } else {
            outcome.lines.pop_back();
        }
        for (const partition& level : own->levels) {
            outcome.facts["levels"].push_back(level.community_count());
        }
    }
    if (const auto* own = found.as<lpa_result>();
        own != nullptr && settings.options.contains("start")) {
        outcome.columns.push_back(
            {"label", [carried = own->labels, start_names](const membership& m) {
                 return carried[m.community] < start_names.size()
                            ? start_names[carried[m.community]]
                            : std::string();
             }});
    }
    if (const auto* own = found.as<fgsb_result>()) {
        describe_blocks(*own, found.cover, in.graph().is_directed(), outcome);
    }
    if (const auto* own = found.as<tag_cut_result>()) {
        describe_tags(*own, *in.tags(), outcome);
        if (const auto k = settings.options.find("k");
            k != settings.options.end() && found.cover.community_count() < to_json(k->second)) {
            outcome.lines.emplace_back(
                "there are fewer communities than -k asks for: no other tag marks out a group");
        }
    }
    return outcome;
}

} // namespace kith::cli
