// What fgsb and link-communities find: the block matrix, also in words.
#include "parts.hpp"

#include <kith/methods/findings.hpp>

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

} // namespace

void describe_blocks(const fgsb_result& found, const cover& written, bool directed,
                     findings& outcome) {
    auto numbers = detail::community_numbers(found, written);
    for (community_id& number : numbers) {
        number = number == none ? none : outcome.numbers[number];
    }
    outcome.facts["log_likelihood"] = found.log_likelihood;
    outcome.facts["description_length"] = found.description_length;
    outcome.facts["block_matrix"] = found.block_matrix;
    outcome.facts["unlinked_nodes"] = found.unlinked;
    outcome.facts["wants_more_groups"] = found.wants_more_groups;
    if (found.wants_more_groups) {
        outcome.notes.emplace_back("more groups would fit better; --max-k raises the limit");
    }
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
    outcome.lines.push_back("log-likelihood " + shown(found.log_likelihood) +
                            " (higher is a closer fit)");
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

} // namespace kith::cli
