#include "communities_json.hpp"

#include "console.hpp"

#include <kith/graph/access/check.hpp>
#include <kith/io/building/communities_builder.hpp>
#include <kith/io/formats/json_file.hpp>

#include <algorithm>

namespace kith::cli {

namespace {

constexpr int json_version = 1;

void add_json_community(const json& community, const std::string& label, detail::text_reader& text,
                        detail::named_communities_builder& builder) {
    const json& members = community.at("members");
    for (std::size_t i = 0; i < members.size(); ++i) {
        const double strength =
            community.contains("strengths") ? community.at("strengths").at(i).get<double>() : 1;
        if (strength <= 0 || strength > detail::max_weight) {
            text.fail("community ", detail::quote(label), " has strength ", strength,
                      ", but it must be positive and finite");
        }
        builder.add(text.checked_name(members.at(i).get<std::string>()), label, strength);
    }
    if (!members.empty() && community.contains("core_tags")) {
        builder.set_core_tags(
            detail::joined(community.at("core_tags").get<std::vector<std::string>>()));
    }
}

recipe recipe_in(const json& found_by) {
    recipe read{found_by.at("method").get<std::string>()};
    for (const auto& option : found_by.items()) {
        const json& value = option.value();
        read.options.emplace(option.key(),
                             value.is_boolean()          ? option_value(value.get<bool>())
                             : value.is_number_integer() ? option_value(value.get<std::int64_t>())
                             : value.is_number()         ? option_value(value.get<double>())
                                                         : option_value(value.get<std::string>()));
    }
    read.options.erase("method");
    return read;
}

/// A label that an update has kept is a number if it reads as one.
json id_of(const std::string& label) {
    const auto number = detail::parse_count(label);
    return number && detail::message(*number) == label ? json(*number) : json(label);
}

/// The core tags and the `ids`, if there are any, are in the order of `numbers`.
void write_list(std::ostream& out, const node_names& names, const cover& communities,
                std::span<const community_id> numbers, const fact* core_tags,
                const json& ids = {}) {
    const auto by_community =
        detail::jagged<membership>::collect(communities.community_count(), [&](const auto& put) {
            std::ranges::for_each(communities.memberships(),
                                  [&](const membership& m) { put(numbers[m.community], m); });
        });
    const bool strengths = communities.overlapping_count() != 0;
    out << '[';
    for (std::size_t c = 0; c < by_community.size(); ++c) {
        json community{{"id", ids.empty() ? json(c) : ids.at(c)}};
        if (core_tags != nullptr) {
            community["core_tags"] = to_json(std::get<fact::list>(core_tags->held).at(c));
        }
        for (const membership& m : by_community[c]) {
            community["members"].push_back(names[m.node]);
            if (strengths) {
                community["strengths"].push_back(m.strength);
            }
        }
        out << (c == 0 ? "\n" : ",\n") << community.dump();
    }
    out << "\n]";
}

} // namespace

bool holds_json(detail::text_reader& text) {
    std::string head(text.peek().substr(0, 100));
    std::erase_if(head, [](char c) { return c == '\n' || detail::is_blank(c); });
    return head.starts_with("{\"");
}

named_communities read_communities_json(detail::text_reader& text, std::string_view column,
                                        workflow::history* earlier) {
    std::vector<std::string> columns{"node", "community"};
    detail::named_communities_builder builder;
    try {
        const json file = detail::parse_json<json>(text);
        if (file.value("version", json_version) > json_version) {
            text.fail_at(1, "this file is from a newer kith: its format has version ",
                         file.at("version").dump());
        }
        const json* chosen = &file.at("communities");
        for (std::size_t i = 0; file.contains("levels") && i < file.at("levels").size(); ++i) {
            columns.push_back(detail::message("level_", i + 1));
            chosen = column == columns.back() ? &file.at("levels").at(i) : chosen;
        }
        if (column.starts_with("level_") && std::ranges::count(columns, column) == 0) {
            text.fail_at(1, "there is no ", detail::quote(column), "; this file has ",
                         counted(columns.size() - 2, "level"));
        }
        if (earlier != nullptr) {
            earlier->next_label = file.value("next_label", std::uint64_t{0});
            if (file.contains("found_by") && !column.starts_with("level_")) {
                earlier->found_by = recipe_in(file.at("found_by"));
            }
        }
        std::size_t place = 0;
        for (const json& community : *chosen) {
            const json id = community.value("id", json(place++));
            add_json_community(community, id.is_string() ? id.get<std::string>() : id.dump(), text,
                               builder);
        }
        for (const json& name : file.value("uncovered", json::array())) {
            builder.add_node(text.checked_name(name.get<std::string>()));
        }
    } catch (const json::exception& wrong) {
        text.fail_at(1, "this JSON is not communities as kith writes them: ",
                     std::string_view(wrong.what()));
    }
    named_communities named = builder.finish(text.take_notes());
    named.columns = std::move(columns);
    return named;
}

void write_communities_json(std::ostream& out, const node_names& names,
                            const workflow::outcome& found) {
    const cover& communities = found.cover;
    out << R"({"format": "kith-communities", "version": )" << json_version
        << R"(, "communities": )";
    json ids;
    for (std::size_t c = 0; !found.label_names.empty() && c < found.parts.inherited.size(); ++c) {
        ids.push_back(id_of(found.label_names[found.parts.inherited[c]]));
    }
    write_list(out, names, communities, found.numbers, found.facts.find("core_tags"), ids);
    const bool has_levels =
        found.levels_are_columns || found.found_by.options.contains("split_above");
    for (std::size_t i = 0; has_levels && i < found.parts.levels.size(); ++i) {
        write_list(out << (i == 0 ? R"(, "levels": [)" : ", "), names, found.parts.levels[i],
                   found.level_numbers[i], nullptr);
        out << (i + 1 == found.parts.levels.size() ? "]" : "");
    }
    json uncovered = json::array();
    for (node_id v = 0; v < names.size(); ++v) {
        if (communities[v].empty()) {
            uncovered.push_back(names[v]);
        }
    }
    out << ", \"uncovered\": " << uncovered.dump()
        << ", \"found_by\": " << to_json(workflow::facts_of(found.found_by)).dump();
    if (const fact* next = found.facts.find("next_label")) {
        out << ", \"next_label\": " << to_json(*next).dump();
    }
    out << "}\n";
}

} // namespace kith::cli
