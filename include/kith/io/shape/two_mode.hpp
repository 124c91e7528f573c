// Tables that link two kinds of node, such as users and items.
#pragma once

#include <kith/io/shape/evidence.hpp>

#include <array>
#include <string>
#include <string_view>

namespace kith::detail {

/// Ends every message about such a table.
inline constexpr const char* two_mode_advice = "pass `bipartite=true`";

/// "user" for "User_ID" or "users".
inline std::string kind_named_by(std::string_view name) {
    std::string key = column_key(name);
    for (const std::string_view ending : {"id", "name", "s"}) {
        key.resize(key.size() - (key.ends_with(ending) ? ending.size() : 0));
    }
    return key;
}

/// Whether two columns are headed as different kinds of thing. People go by many words, as in
/// user,friend, so one of the two must be something else.
inline bool name_two_kinds(std::string_view first, std::string_view second) {
    constexpr auto things = std::to_array<std::string_view>(
        {"item",   "product", "movie", "film",    "book",  "song",    "track",   "artist",
         "album",  "game",    "video", "post",    "page",  "paper",   "article", "document",
         "doc",    "event",   "club",  "group",   "team",  "company", "board",   "project",
         "repo",   "course",  "tag",   "topic",   "venue", "place",   "site",    "order",
         "basket", "disease", "drug",  "pathway", "plant", "host",    "skill"});
    const std::string a = kind_named_by(first);
    const std::string b = kind_named_by(second);
    const bool same_kind = contains(a, b) || contains(b, a);
    const auto relates = [](const std::string& word) {
        return is_one_of(word, {"parent", "child", "neighbour", "neighbor", "link", "reference",
                                "cite", "similar", "related", "next", "opponent"});
    };
    return !same_kind && !relates(a) && !relates(b) && (has_key(a, things) || has_key(b, things));
}

} // namespace kith::detail
