// The comments at the top of an edge list that say what it holds.
#pragma once

#include <kith/detail/message.hpp>
#include <kith/io/text/strings.hpp>

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace kith::detail {

/// What SNAP and KONECT say in the comments at the top.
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
            } else if (words[0] == "directed" &&
                       (words[1].empty() || words[1].starts_with("graph"))) {
                directed = true;
            } else if (words[0] == "undirected") {
                undirected = true;
            } else if (words[0] == "nodes:" && words[2] == "edges:") {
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
