#include "communities_json.hpp"

#include "console.hpp"

#include <kith/graph/check.hpp>
#include <kith/io/communities_builder.hpp>

#include <algorithm>

namespace kith::cli {

namespace {

constexpr int json_version = 1;

std::uint64_t line_at(std::string_view all, std::size_t place) {
    const auto before = all.substr(0, std::min(place, all.size() - 1));
    return static_cast<std::uint64_t>(std::ranges::count(before, '\n')) + 1;
}

// nlohmann's own hook for this takes time in the square of a list's length.
void check_nesting(std::string_view all, const detail::text_reader& text) {
    std::size_t depth = 0;
    bool in_string = false;
    for (std::size_t at = 0; at < all.size(); ++at) {
        const char c = all[at];
        if (in_string || c == '"') {
            at += c == '\\' ? 1 : 0;
            in_string = in_string != (c == '"');
        } else if ((c == ']' || c == '}') && depth != 0) {
            --depth;
        } else if ((c == '[' || c == '{') && ++depth > limits::nesting) {
            text.fail_at(line_at(all, at), "the JSON is nested deeper than the limit of ",
                         limits::nesting);
        }
    }
}

json parse_json(detail::text_reader& text) {
    std::string all;
    for (std::string_view line; text.next_line(line);) {
        (all += line) += '\n';
    }
    check_nesting(all, text);
    text.point_at(1); // a parsed value does not know its line
    try {
        return json::parse(all);
    } catch (const json::parse_error& broken) {
        text.fail_at(line_at(all, broken.byte - 1), "the JSON is ",
                     broken.byte >= all.size() ? "truncated" : "damaged");
    }
}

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

} // namespace

bool holds_json(detail::text_reader& text) {
    std::string head(text.peek().substr(0, 100));
    std::erase_if(head, [](char c) { return c == '\n' || detail::is_blank(c); });
    return head.starts_with("{\"");
}

named_communities read_communities_json(detail::text_reader& text) {
    detail::named_communities_builder builder;
    try {
        const json file = parse_json(text);
        if (file.value("version", json_version) > json_version) {
            text.fail_at(1, "this file is from a newer kith: its format has version ",
                         file.at("version").dump());
        }
        std::size_t place = 0;
        for (const json& community : file.at("communities")) {
            const json id = community.value("id", json(place++));
            add_json_community(community, id.is_string() ? id.get<std::string>() : id.dump(), text,
                               builder);
        }
        for (const json& name : file.value("uncovered", json::array())) {
            builder.add_node(text.checked_name(name.get<std::string>()));
        }
    } catch (const json::exception& wrong) {
        text.fail_at(1, "this JSON is not communities as kith writes them: ", wrong.what());
    }
    return builder.finish(text.take_notes());
}

void write_communities_json(std::ostream& out, const node_names& names, const cover& communities,
                            const std::vector<std::vector<std::string>>& core_tags) {
    const auto by_community =
        detail::jagged<membership>::collect(communities.community_count(), [&](const auto& put) {
            std::ranges::for_each(communities.memberships(),
                                  [&](const membership& m) { put(m.community, m); });
        });
    const bool strengths = communities.overlapping_count() != 0;
    out << R"({"format": "kith-communities", "version": )" << json_version
        << R"(, "communities": [)";
    for (std::size_t c = 0; c < by_community.size(); ++c) {
        json community{{"id", c}};
        if (!core_tags.empty()) {
            community["core_tags"] = core_tags[c];
        }
        for (const membership& m : by_community[c]) {
            community["members"].push_back(names[m.node]);
            if (strengths) {
                community["strengths"].push_back(m.strength);
            }
        }
        out << (c == 0 ? "\n" : ",\n") << community.dump();
    }
    json uncovered = json::array();
    for (node_id v = 0; v < names.size(); ++v) {
        if (communities[v].empty()) {
            uncovered.push_back(names[v]);
        }
    }
    out << "\n], \"uncovered\": " << uncovered.dump() << "}\n";
}

} // namespace kith::cli
