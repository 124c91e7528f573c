#include "communities_json.hpp"

#include "console.hpp"

#include <kith/graph/access/check.hpp>
#include <kith/io/building/communities_builder.hpp>
#include <kith/io/edges/node_order.hpp>
#include <kith/io/formats/json_file.hpp>

#include <algorithm>

namespace kith::cli {

namespace {

constexpr int json_version = 1;

using detail::json_kind;
using detail::json_path;
using detail::json_value;

/// Takes the values of stream_json. Keys that it does not know are passed over.
class communities_reader {
public:
    communities_reader(detail::text_reader& text, std::string_view column)
        : text_(&text), level_(column.starts_with("level_") ? column : "") {}

    named_communities read(workflow::history* earlier) {
        detail::stream_json(*text_, *this);
        expect(has_communities_, "it has no list of communities");
        if (!level_.empty() && std::ranges::count(columns_, level_) == 0) {
            text_->fail_at(1, "there is no ", detail::quote(level_), "; this file has ",
                           counted(columns_.size() - 2, "level"));
        }
        if (earlier != nullptr) {
            earlier->next_label = next_label_;
            earlier->found_by = level_.empty() ? found_by_ : std::nullopt;
        }
        for (node_id v = 0; v < uncovered_.size(); ++v) {
            builder_.add_node(uncovered_[v]);
        }
        named_communities named = builder_.finish(text_->take_notes());
        named.columns = std::move(columns_);
        return named;
    }

    bool enter(json_path path, json_kind kind) {
        const bool list = kind == json_kind::list;
        if (path.size() <= 1) {
            has_communities_ =
                has_communities_ || (list && !path.empty() && path[0] == "communities");
            return path.empty() || (list ? path[0] == "uncovered" || path[0] == "levels" ||
                                               (path[0] == "communities" && level_.empty())
                                         : path[0] == "found_by");
        }
        if (path[0] == "levels" && path.size() == 2) {
            return columns_.emplace_back(detail::message("level_", columns_.size() - 1)) ==
                       level_ &&
                   list;
        }
        return is_of_community(path) &&
               (path.size() == community_depth()
                    ? !list
                    : list && path.size() == community_depth() + 1 &&
                          detail::is_one_of(path.back(), {"members", "strengths", "core_tags"}));
    }

    void take(json_path path, const json_value& value) {
        const std::string& key = path.empty() ? value.text : path[0];
        if (path.size() == 1) {
            if (key == "version" && detail::parse_number(value.text) > json_version) {
                text_->fail_at(1, "this file is from a newer kith: its format has version ",
                               value.text);
            }
            next_label_ =
                key == "next_label" ? detail::parse_count(value.text).value_or(0) : next_label_;
        } else if (key == "uncovered") {
            uncovered_.push_back(name_in(value));
        } else if (key == "found_by") {
            take_option(path[1], value);
        } else if (is_of_community(path)) {
            expect(path.size() > community_depth(), "a community is not an object");
            take_part(path[community_depth()], path.size() > community_depth() + 1, value);
        }
    }

    void leave(json_path path) {
        if (path.size() != community_depth() || !is_of_community(path)) {
            return;
        }
        const community one = std::exchange(current_, {});
        const std::string label = one.id.value_or(detail::message(count_));
        expect(one.strengths.empty() || one.strengths.size() >= one.members.size(),
               "a member has no strength");
        expect(one.members.size() != 0 || one.id.has_value(), "a community has no members");
        for (node_id i = 0; i < one.members.size(); ++i) {
            const double strength = one.strengths.empty() ? 1 : one.strengths[i];
            if (!(strength > 0) || strength > detail::max_weight) {
                text_->fail("community ", detail::quote(label), " has strength ", strength,
                            ", but it must be positive and finite");
            }
            builder_.add(one.members[i], label, strength);
        }
        if (one.members.size() != 0 && !one.core_tags.empty()) {
            builder_.set_core_tags(detail::joined(one.core_tags));
        }
        ++count_;
    }

private:
    struct community {
        std::optional<std::string> id;
        node_names members;
        std::vector<double> strengths;
        std::vector<std::string> core_tags;
    };

    [[nodiscard]] std::size_t community_depth() const { return level_.empty() ? 2 : 3; }
    [[nodiscard]] bool is_of_community(json_path path) const {
        return path.size() >= community_depth() &&
               path[0] == (level_.empty() ? "communities" : "levels");
    }

    void expect(bool holds, const char* fault) const {
        if (!holds) {
            text_->fail("this JSON is not communities as kith writes them: ", fault);
        }
    }

    [[nodiscard]] std::string_view name_in(const json_value& value) const {
        expect(value.kind == json_kind::string, "a name is not a string");
        return text_->checked_name(value.text);
    }

    void take_part(std::string_view key, bool in_list, const json_value& value) {
        expect(in_list || !detail::is_one_of(key, {"members", "strengths"}),
               "members and strengths must be lists");
        if (key == "id") {
            current_.id = text_->checked_name(value.text);
        } else if (key == "members") {
            current_.members.push_back(name_in(value));
        } else if (key == "strengths") {
            current_.strengths.push_back(detail::parse_number(value.text).value_or(0));
        } else if (key == "core_tags") {
            current_.core_tags.emplace_back(name_in(value));
        }
    }

    void take_option(const std::string& name, const json_value& value) {
        recipe& read = found_by_ ? *found_by_ : found_by_.emplace();
        const std::optional<std::int64_t> whole = detail::integer_named(value.text);
        if (name == "method") {
            read.method = value.text;
        } else if (value.kind == json_kind::count || value.kind == json_kind::number) {
            read.options.emplace(
                name, whole ? option_value(*whole)
                            : option_value(detail::parse_number(value.text).value_or(0)));
        } else {
            read.options.emplace(name, value.kind == json_kind::truth
                                           ? option_value(value.text == "true")
                                           : option_value(value.text));
        }
    }

    detail::text_reader* text_;
    std::string level_; // the one to read, if any
    std::vector<std::string> columns_{"node", "community"};
    detail::named_communities_builder builder_;
    community current_;
    node_names uncovered_;
    std::optional<recipe> found_by_;
    std::uint64_t next_label_ = 0;
    std::size_t count_ = 0;
    bool has_communities_ = false;
};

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
    return communities_reader(text, column).read(earlier);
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
