// What the names of an edge list's columns say about them.
#pragma once

#include <kith/io/shape/two_mode.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>

namespace kith::detail {

/// The pairs are compared with each other, so a table's first columns have to do.
inline constexpr std::size_t most_judged_columns = 16;

inline constexpr auto source_keys = std::to_array<std::string_view>(
    {"source", "from", "src", "sourceid", "sourcenode", "fromid", "fromnode", "fromnodeid", "node1",
     "nodea", "vertex1", "id1", "startid", "sender", "follower", "源", "源节点", "起点"});
inline constexpr auto target_keys = std::to_array<std::string_view>(
    {"target", "to",       "dst",       "dest",     "destination", "targetid", "targetnode",
     "toid",   "tonode",   "tonodeid",  "node2",    "nodeb",       "vertex2",  "id2",
     "endid",  "receiver", "recipient", "followee", "目标",        "目标节点", "终点"});
inline constexpr auto weight_keys = std::to_array<std::string_view>(
    {"weight", "weights", "edgeweight", "value", "w", "combinedscore", "权重"});

inline constexpr auto direction_keys = std::to_array<std::string_view>({"type"});

inline bool is_edge_header(const sample_row& row) {
    return names_any(row, source_keys) && names_any(row, target_keys);
}

inline bool names_time(std::string_view name) {
    const std::string key = column_key(name);
    return is_one_of(key, {"t", "year", "month", "week", "day", "hour"}) || key.ends_with("time") ||
           key.starts_with("timest") || key.starts_with("date");
}

/// Whether the name is that of an edge's id, kind or time.
inline bool names_edge_property(std::string_view name) {
    return names_time(name) ||
           is_one_of(column_key(name),
                     {"relation", "relationship", "rel", "relationid", "predicate", "interaction",
                      "type", "edgetype", "reltype", "kind", "layer", "edgeid", "relid"});
}

enum class name_match : std::uint8_t {
    none,
    twins, ///< such as gene1 and gene2, which may as well be lat1 and lat2
    ends,  ///< such as subject and object, or from_id and to_id
};

/// Whether two columns are named as the first and the second of something.
inline name_match match_of(std::string_view first, std::string_view second) {
    using marks = std::pair<std::string_view, std::string_view>;
    constexpr std::size_t marks_of_ends = 13;
    constexpr auto usual = std::to_array<marks>({{"source", "target"},
                                                 {"from", "to"},
                                                 {"src", "dst"},
                                                 {"src", "tgt"},
                                                 {"subject", "object"},
                                                 {"head", "tail"},
                                                 {"origin", "destination"},
                                                 {"origin", "dest"},
                                                 {"citing", "cited"},
                                                 {"ego", "alter"},
                                                 {"startnode", "endnode"},
                                                 {"h", "t"},
                                                 {"s", "o"},
                                                 {"start", "end"},
                                                 {"left", "right"},
                                                 {"1", "2"},
                                                 {"0", "1"},
                                                 {"a", "b"},
                                                 {"x", "y"},
                                                 {"i", "j"},
                                                 {"u", "v"}});
    const std::string a =
        column_key(first.substr(0, first.find('('))); // as Neo4j's :START_ID(User)
    const std::string b = column_key(second.substr(0, second.find('(')));
    if (has_key(a, source_keys) && has_key(b, target_keys)) {
        return name_match::ends;
    }
    for (std::size_t m = 0; m < usual.size(); ++m) {
        const auto [one, other] = usual[m];
        for (const std::size_t at : {a.find(one), a.rfind(one)}) {
            if (at == std::string::npos || std::string(a).replace(at, one.size(), other) != b) {
                continue;
            }
            const std::string stem = std::string(a).erase(at, one.size());
            if (names_edge_property(stem) || (stem.empty() && is_digit(one[0]))) {
                return name_match::none;
            }
            const bool of_nodes = is_one_of(stem, {"", "id", "name", "node", "nodeid", "entity"});
            return m < marks_of_ends && of_nodes ? name_match::ends : name_match::twins;
        }
    }
    return name_match::none;
}

/// Whether the first row has such a pair, and the cells below are not spelled like it, as "Team C"
/// is below "Team A" and "Team B".
inline bool heads_two_ends(row_span rows) {
    const sample_row& top = rows[0];
    const std::size_t width = std::min(top.fields.size(), most_judged_columns);
    const auto is_small_letter = [](char c) { return c >= 'a' && c <= 'z'; }; // unlike HLA-A
    const auto recurs = [&](std::string_view name) {
        return std::ranges::any_of(rows.subspan(1), [&](const sample_row& row) {
            return std::ranges::any_of(row.fields, [&](std::string_view cell) {
                return cell.starts_with(name.substr(0, 3)) ||
                       (name.size() > 3 && cell.ends_with(name.substr(name.size() - 3)));
            });
        });
    };
    for (std::size_t b = 1; b < width; ++b) {
        for (std::size_t a = 0; a < b; ++a) {
            const name_match match = match_of(top[a], top[b]);
            const auto is_cell = [&](const sample_row& row) {
                return std::ranges::count(row.fields, top[a]) +
                           std::ranges::count(row.fields, top[b]) !=
                       0;
            };
            if ((match == name_match::ends && width > 2 &&
                 std::ranges::none_of(rows.subspan(1), is_cell)) ||
                (match != name_match::none && std::ranges::count_if(top[a], is_small_letter) > 2 &&
                 !recurs(top[a]) && !recurs(top[b]))) {
                return true;
            }
        }
    }
    return false;
}

/// Words such as user,item or id,a,b that are never nodes below, or u,v above longer names.
inline bool starts_with_edge_header(row_span rows) {
    const sample_row& top = rows[0];
    const auto is_node = [&](std::string_view name) {
        return column_sample(rows.subspan(1), 0).holds(name) ||
               column_sample(rows.subspan(1), 1).holds(name);
    };
    const std::string first = kind_named_by(top[0]);
    const bool people_and_things =
        is_one_of(first, {"user", "customer", "person", "author", "actor"}) &&
        name_two_kinds(top[0], top[1]);
    const auto is_letter = [](std::string_view name) {
        return name.size() == 1 && !is_digit(name[0]);
    };
    const bool letters = is_one_of(message(top[0], top[1]), {"uv", "ij"}) &&
                         !column_sample(rows.subspan(1), 0).any(is_letter) &&
                         !column_sample(rows.subspan(1), 1).any(is_letter);
    const bool index =
        is_one_of(column_key(top[0]), {"index", "id", "edgeid"}) && top.fields.size() > 2;
    const bool cites_source =
        top.fields.size() > 2 && column_key(top.fields.back()) == "source" &&
        !column_sample(rows.subspan(1), top.fields.size() - 1).holds(top.fields.back());
    return rows.size() > 1 &&
           (people_and_things || letters || index || cites_source || heads_two_ends(rows)) &&
           !is_node(top[0]) && !is_node(top[1]);
}

} // namespace kith::detail
