#include "near_names.hpp"

#include <kith/io/text/strings.hpp>

#include <algorithm>
#include <numeric>
#include <set>
#include <utility>

namespace kith::cli {

namespace {

/// Levenshtein's.
std::size_t edit_distance(std::string_view a, std::string_view b) {
    std::vector<std::size_t> row(b.size() + 1);
    std::iota(row.begin(), row.end(), 0);
    for (const char letter : a) {
        std::size_t diagonal = row[0]++;
        for (std::size_t i = 1; i < row.size(); ++i) {
            const std::size_t replaced = diagonal + (letter == b[i - 1] ? 0 : 1);
            diagonal = std::exchange(row[i], std::min({replaced, row[i] + 1, row[i - 1] + 1}));
        }
    }
    return row.back();
}

} // namespace

std::vector<std::string> near_names(const node_names& names, std::string_view wanted) {
    constexpr std::size_t most_suggested = 3;
    constexpr std::size_t most_compared = 64; // in bytes
    const std::string key = detail::lower_case(wanted.substr(0, most_compared));
    const std::size_t most_edits = std::min<std::size_t>(1 + (key.size() / 4), 3);
    std::set<std::pair<std::size_t, node_id>> best;
    for (node_id v = 0; v < names.size(); ++v) {
        const std::string name = detail::lower_case(names[v].substr(0, most_compared));
        const std::size_t gap =
            std::max(name.size(), key.size()) - std::min(name.size(), key.size());
        const std::size_t edits = gap <= most_edits ? edit_distance(key, name) : gap;
        if (edits <= most_edits || (key.size() > 2 && detail::contains(name, key))) {
            best.emplace(edits, v);
        }
        if (best.size() > most_suggested) {
            best.erase(std::prev(best.end()));
        }
    }
    std::vector<std::string> near;
    std::ranges::for_each(best, [&](const auto& one) { near.emplace_back(names[one.second]); });
    return near;
}

} // namespace kith::cli
