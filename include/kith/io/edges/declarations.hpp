// The comments at the top of an edge list that say what it holds.
#pragma once

#include <kith/detail/message.hpp>
#include <kith/io/text/strings.hpp>

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace kith::detail {

/// What a comment says of direction, as in "Directed graph", "weighted, directed" or "directed:
/// no", but not in "directed by Ann". The comment is in lower case.
inline std::optional<bool> direction_in(std::string comment) {
    std::ranges::replace_if(
        comment, [](char c) { return !is_digit(c) && (c < 'a' || c > 'z'); }, ' ');
    std::optional<bool> said;
    std::string_view before;
    for (std::string_view rest = comment, word = take_word(rest); !word.empty();) {
        const std::string_view next = take_word(rest);
        const bool denied =
            is_one_of(next, {"false", "no", "0"}) || is_one_of(before, {"not", "non"});
        const bool of_the_graph =
            denied || next.starts_with("graph") || next.starts_with("edge") ||
            is_one_of(next, {"", "network", "weighted", "unweighted", "signed", "and", "true",
                             "yes", "1", "multigraph", "acyclic", "links", "arcs", "social"});
        if (word == "undirected" && !said) {
            said = denied;
        } else if (word == "directed" && of_the_graph && !said) {
            said = !denied;
        }
        before = std::exchange(word, next);
    }
    return said;
}

/// What the comments at the top say, as those of SNAP and KONECT do.
struct declarations {
    bool directed = false;
    bool undirected = false;
    bool konect = false;
    bool unweighted = false;
    bool bipartite = false;
    std::optional<std::uint64_t> rows;

    explicit declarations(const std::vector<std::string>& comments) {
        for (const std::string& comment : comments) {
            const std::string lower = lower_case(comment);
            std::string_view rest = std::string_view(lower).substr(1);
            const std::array words{take_word(rest), take_word(rest), take_word(rest),
                                   take_word(rest)};
            if (comment[0] == '%' && is_one_of(words[0], {"sym", "asym", "bip"})) {
                konect = true;
                directed = words[0] == "asym";
                undirected = !directed;
                bipartite = words[0] == "bip";
                unweighted = words[1] == "unweighted";
            } else if (konect && parse_count(words[2]) && words[3].empty()) {
                rows = parse_count(words[0]);
            } else if (const auto said = direction_in(lower); said && !konect) {
                directed = directed || (*said && (!undirected || words[0] == "directed"));
                undirected = undirected || !*said;
            }
            if (words[0] == "nodes:" && words[2] == "edges:") {
                rows = parse_count(words[3]);
            }
        }
    }

    /// What is wrong with a file that has only this many rows.
    [[nodiscard]] std::optional<std::string> shortfall(std::uint64_t found) const {
        if (!rows || found >= *rows) {
            return std::nullopt;
        }
        return message("the file ends after ", found, " edges, but its header declares ", *rows,
                       ": it is truncated. If it was cut on purpose, delete that header line");
    }
};

} // namespace kith::detail
