// What the names in a header say about the columns below them.
#pragma once

#include <kith/io/text/table_sample.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <utility>

namespace kith::detail {

// The usual names for each role, as column_key spells them. The earlier are preferred.
inline constexpr auto source_keys = std::to_array<std::string_view>(
    {"source",     "from",  "src",    "sourceid", "sourcenode", "fromid",  "fromnode",
     "fromnodeid", "node1", "nodea",  "vertex1",  "id1",        "startid", "sender",
     "follower",   "源",    "源节点", "起点",     "origen",     "quelle"});
inline constexpr auto target_keys = std::to_array<std::string_view>(
    {"target",     "to",       "dst",    "dest",     "destination", "targetid",
     "targetnode", "toid",     "tonode", "tonodeid", "node2",       "nodeb",
     "vertex2",    "id2",      "endid",  "receiver", "recipient",   "followee",
     "目标",       "目标节点", "终点",   "destino",  "ziel"});
inline constexpr auto weight_keys =
    std::to_array<std::string_view>({"weight", "weights", "edgeweight", "value", "w",
                                     "combinedscore", "权重", "poids", "peso", "gewicht"});
inline constexpr auto direction_keys =
    std::to_array<std::string_view>({"type", "tipo", "typ", "类型"});
inline constexpr auto node_keys = std::to_array<std::string_view>(
    {"node", "nodeid", "id", "vertex", "name", "user", "userid", "节点"});
inline constexpr auto community_keys = std::to_array<std::string_view>(
    {"community", "communityid", "communities", "cluster", "group", "class", "modularityclass",
     "module", "block", "partition", "membership", "label", "社区"});
inline constexpr auto user_keys = std::to_array<std::string_view>(
    {"user", "userid", "uid", "username", "node", "id", "name", "用户"});
inline constexpr auto tag_keys = std::to_array<std::string_view>(
    {"tags", "tag", "hashtags", "hashtag", "keywords", "interests", "tag1", "标签"});

/// "gene" for "gene12".
inline std::string_view stem_of(std::string_view name) {
    return name.substr(0, name.find_last_not_of("0123456789") + 1);
}

/// Whether the names only count the columns: pandas' 0, 1, ..., R's V1 or X1, polars' column_1 or
/// Arrow's f0.
KITH_DETAIL_COLD inline bool are_placeholders(std::span<const std::string> names) {
    const std::string_view stem = names.empty() ? "" : stem_of(names[0]);
    std::size_t number = names.empty() || names[0].ends_with('0') ? 0 : 1;
    const bool is_known =
        is_one_of(stem, {"", "X", "column_"}) || stem == (number == 0 ? "f" : "V");
    return !names.empty() && is_known &&
           std::ranges::all_of(names, [&](auto& name) { return name == message(stem, number++); });
}

/// What pandas, R and readr head a saved index with, at first and after it was read back.
inline bool heads_an_index(std::string_view name) {
    return name.empty() || name.starts_with("Unnamed: ") ||
           (name.starts_with("...") && is_integer(name.substr(3)));
}

KITH_DETAIL_COLD inline bool is_named(std::string_view name,
                                      std::initializer_list<std::string_view> keys) {
    return has_key(name, keys);
}

inline bool names_time(std::string_view name) {
    const std::string key = column_key(name);
    return is_one_of(key, {"t", "year", "month", "week", "day", "hour"}) || key.ends_with("time") ||
           key.starts_with("timest") || key.starts_with("date");
}

/// Whether the name is that of an edge's id, kind or time.
inline bool names_edge_property(std::string_view name) {
    return names_time(name) ||
           is_named(name, {"relation", "relationship", "rel", "relationid", "predicate",
                           "interaction", "interactiontype", "type", "edgetype", "reltype", "kind",
                           "layer", "edgeid", "relid"});
}

enum class name_match : std::uint8_t {
    none,
    twins, ///< such as gene1 and gene2, which may as well be lat1 and lat2
    ends,  ///< such as subject and object, or from_id and to_id
};

/// Whether two columns are named as the first and the second of something.
KITH_DETAIL_COLD inline name_match match_of(std::string_view first, std::string_view second) {
    const std::string a = column_key(first.substr(0, first.find('('))); // Neo4j's :START_ID(User)
    const std::string b = column_key(second.substr(0, second.find('(')));
    if ((has_key(a, source_keys) && has_key(b, target_keys)) ||
        (first == "_start" && second == "_end")) {
        return name_match::ends;
    }
    std::string_view marks = "source target from to src dst src tgt subject object head tail "
                             "origin destination origin dest citing cited ego alter startnode "
                             "endnode h t s o start end left right 1 2 0 1 a b x y i j u v";
    for (bool of_ends = true; !marks.empty();) {
        const std::string_view one = take_word(marks);
        const std::string_view other = take_word(marks);
        of_ends = of_ends && one != "start"; // from here on, they mark any two things
        for (const std::size_t at : {a.find(one), a.rfind(one)}) {
            if (at == std::string::npos || std::string(a).replace(at, one.size(), other) != b) {
                continue;
            }
            const std::string stem = std::string(a).erase(at, one.size());
            if (names_edge_property(stem) || (stem.empty() && is_digit(one[0]))) {
                return name_match::none;
            }
            const bool of_nodes = is_one_of(stem, {"", "id", "name", "node", "nodeid", "entity"});
            return of_ends && of_nodes ? name_match::ends : name_match::twins;
        }
    }
    return name_match::none;
}

/// "user" for "User_ID" or "users".
inline std::string kind_named_by(std::string_view name) {
    std::string key = column_key(name);
    for (const std::string_view ending : {"id", "name", "s"}) {
        key.resize(key.size() - (key.ends_with(ending) ? ending.size() : 0));
    }
    return key;
}

inline bool names_people(std::string_view name) {
    return is_named(kind_named_by(name), {"user", "customer", "person", "author", "actor"});
}

inline bool names_things(std::string_view name) {
    return is_named(kind_named_by(name),
                    {"item",    "product",  "movie",   "film",  "book",    "song",    "track",
                     "artist",  "album",    "game",    "video", "post",    "page",    "paper",
                     "article", "document", "doc",     "event", "club",    "group",   "team",
                     "company", "board",    "project", "repo",  "course",  "tag",     "topic",
                     "venue",   "place",    "site",    "order", "basket",  "disease", "drug",
                     "pathway", "plant",    "host",    "skill", "hashtag", "keyword"});
}

/// Whether the name is that of a row's own parent, in a table of records.
inline bool names_parent(std::string_view name) {
    return is_named(kind_named_by(name), {"parent", "manager", "supervisor", "bos", "reportsto",
                                          "replyto", "inreplyto", "mentor", "advisor"});
}

/// Whether two columns are headed as different kinds of thing. People go by many words, as in
/// user,friend, so one of the two must be something else.
inline bool name_two_kinds(std::string_view first, std::string_view second) {
    const std::string a = kind_named_by(first);
    const std::string b = kind_named_by(second);
    const auto relates = [](const std::string& word) {
        return is_named(word, {"parent", "child", "neighbour", "neighbor", "link", "reference",
                               "cite", "similar", "related", "next", "opponent"});
    };
    return !contains(a, b) && !contains(b, a) && !relates(a) && !relates(b) &&
           (names_things(first) || names_things(second));
}

} // namespace kith::detail
