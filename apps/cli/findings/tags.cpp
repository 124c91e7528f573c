// What tag-cut and auto make of tags and features.
#include "parts.hpp"

#include <algorithm>

namespace kith::cli {

namespace {

constexpr std::size_t most_named = 100;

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

} // namespace

void describe_tags(const tag_cut_result& found, const tag_sets& tags,
                   const method_settings& settings, findings& outcome) {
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
    if (found.gained_tags != 0) {
        outcome.lines.push_back("expansion gave users " + counted(found.gained_tags, "more tag"));
    } else if (settings.options.contains("expand") || settings.options.contains("theta") ||
               settings.options.contains("alpha")) {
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
            : found.tags_used ? " agree with the links, but the links alone shaped the communities"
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

} // namespace kith::cli
