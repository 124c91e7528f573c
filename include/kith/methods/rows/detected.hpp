// Turns a method's own result into a detection. What several results have is described here by
// member, and a row of the table adds the rest.
#pragma once

#include <kith/community/dendrogram.hpp>
#include <kith/detail/memory.hpp>
#include <kith/methods/detection.hpp>

#include <algorithm>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

namespace kith::detail {

/// Null for what is not a flag, a number or a word.
KITH_DETAIL_COLD inline fact fact_of(const option_value& value) {
    const auto convert = []<class T>(const T& held) {
        if constexpr (std::is_arithmetic_v<T> || std::is_same_v<T, std::string>) {
            return fact(held);
        } else {
            return fact();
        }
    };
    return std::visit(convert, value.held);
}

/// As SciPy's linkage matrix. A merge's height is its number, and components join last.
KITH_DETAIL_COLD inline figure_array linkage_of(const dendrogram& tree) {
    const node_id n = tree.node_count();
    auto cluster = identity(n); // by smallest member
    std::vector<node_id> size(n, 1);
    figure_array rows{"linkage", {}, 4};
    node_id made = 0;
    const auto join = [&](node_id a, node_id b) {
        size[a] += std::exchange(size[b], 0);
        for (const node_id cell : {std::min(cluster[a], cluster[b]),
                                   std::max(cluster[a], cluster[b]), made + 1, size[a]}) {
            rows.cells.push_back(cell);
        }
        cluster[a] = n + made++;
    };
    for (const auto [first, second] : tree.merges()) {
        join(first, second);
    }
    for (node_id v = 1; v < n; ++v) {
        if (size[v] != 0) {
            join(0, v);
        }
    }
    return rows;
}

/// `Result` has core tags and their holders.
template <class Result>
KITH_DETAIL_COLD void describe_core_tags(const Result& found, const tag_sets& tags,
                                         detection& all) {
    std::vector<std::vector<std::string_view>> names;
    for (const auto& core : found.core_tags) {
        names.emplace_back();
        for (const tag_id tag : core) {
            names.back().push_back(tags.names()[tag]);
        }
    }
    all.facts.update({{"core_tags", names}, {"core_tag_holders", found.core_tag_holders}});
    all.parts.by_community.insert(all.parts.by_community.end(), {"core_tags", "core_tag_holders"});
}

KITH_DETAIL_COLD inline void describe_run(detection& all) {
    for (const auto& [name, value] : all.chosen) {
        all.facts[name] = fact_of(value);
    }
    if (all.stopped == stop_reason::disconnected) {
        all.notes.add("the graph has more components than `k` asks for, so the communities are "
                      "its components");
    } else if (all.stopped == stop_reason::iteration_cap) {
        all.notes.add("the method was stopped by its iteration cap; `max_iterations` raises it");
    }
}

/// A row may have begun the recipe, and has set to false what turned out to play no part.
KITH_DETAIL_COLD inline detection with_recipe(detection found, std::string_view method,
                                              const method_settings& settings) {
    found.found_by.method = method;
    auto& options = found.found_by.options;
    for (const auto& [name, value] : settings.options) {
        options.emplace(name, value.type() > option_type::word ? true : value);
    }
    std::erase_if(options, [](const auto& option) {
        const bool* flag = std::get_if<bool>(&option.second.held);
        return (flag != nullptr && !*flag) || option.first == "start" || option.first == "fix" ||
               option.first == "levels";
    });
    return found;
}

/// Takes over a method's own result, once describe(the result, the detection) has seen it.
template <class Result, class Describe>
KITH_DETAIL_COLD detection detected(Result&& found, detection::choices chosen,
                                    const Describe& describe) {
    detection all{found, {}, {}, std::move(chosen), {}};
    if constexpr (requires { found.guarded; }) {
        all.chosen.emplace_back("guard", found.guarded ? "on" : "off");
    }
    if constexpr (requires { found.partition; }) {
        all.cover = all.partition = found.partition;
    } else {
        all.cover = found.cover;
        all.partition = all.cover.strongest();
    }
    if constexpr (requires { found.labels; }) {
        all.parts.inherited = found.labels;
    }
    if constexpr (requires { found.dendrogram; }) {
        all.parts.arrays.push_back(linkage_of(found.dendrogram));
    }
    describe_run(all);
    describe(std::as_const(found), all);
    all.result =
        std::move(found); // NOLINT(bugprone-move-forwarding-reference): `chosen` is read from it
    return all;
}

template <class Result>
detection detected(Result&& found, detection::choices chosen = {}) {
    return detected(std::forward<Result>(found), std::move(chosen), [](const auto&, detection&) {});
}

} // namespace kith::detail
