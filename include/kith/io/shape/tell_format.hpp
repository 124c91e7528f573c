// Tells a graph file's format from its first words and its name.
#pragma once

#include <kith/io/formats/neighbour_lists.hpp>
#include <kith/io/formats/pajek.hpp>
#include <kith/io/network.hpp>
#include <kith/io/text/table_reader.hpp>

#include <algorithm>
#include <cstddef>
#include <initializer_list>
#include <set>
#include <string>
#include <string_view>
#include <utility>

namespace kith::detail {

/// The format that the text's first words announce, or `automatic`.
inline graph_format announced_format(std::string_view text) {
    std::string words; // the start of the text, without comments and blanks
    while (!text.empty() && words.size() < 4096) {
        const std::string line = lower_case(trim(take_until(text, '\n')).substr(0, 4096));
        if (words.empty() &&
            (line.starts_with("%%matrixmarket") || line.starts_with("%matrixmarket"))) {
            return graph_format::matrix_market;
        }
        words += starts_like_comment(line) ? "" : line;
        std::erase_if(words, is_blank);
    }
    const auto starts = [&](std::string_view word) { return words.starts_with(word); };
    if (starts("<?xml") || (starts("<") && contains(words.substr(0, 20), "graphml")) ||
        starts("<gexf") || starts("<!--") || starts("<!doctype")) {
        return words.find("<gexf") < words.find("<graphml") ? graph_format::gexf
                                                            : graph_format::graphml;
    }
    if (starts("*vertices") || starts("*links") || starts("*bipartite") ||
        std::ranges::any_of(pajek_objects, starts)) {
        return graph_format::pajek;
    }
    const bool preamble = starts("creator") || starts("version") || starts("comment");
    return starts("graph[") || (preamble && contains(words, "graph[")) ? graph_format::gml
                                                                       : graph_format::automatic;
}

/// In LGL, "# a" starts the list of a's neighbours, each alone on a line or before a weight.
inline bool looks_like_lgl(std::string_view text) {
    std::set<std::string_view> heads;
    std::set<std::string_view> neighbours;
    bool weighted = false;
    for (text = text.substr(0, text.rfind('\n')); !text.empty();) {
        std::string_view line = take_until(text, '\n');
        const std::string_view first = take_word(line);
        const std::string_view second = take_word(line);
        if (!line.empty() || (first != "#" && heads.empty())) {
            return false;
        }
        first == "#" ? heads.insert(second) : neighbours.insert(first);
        weighted = weighted || (first != "#" && !second.empty());
    }
    const auto is_neighbour = [&](std::string_view head) { return neighbours.contains(head); };
    return !neighbours.empty() && (!weighted || std::ranges::any_of(heads, is_neighbour));
}

/// Formats that an edge list's reader might take for its own, and so misread.
inline void refuse_foreign_format(text_reader& text, std::string_view extension) {
    const std::string start = lower_case(trim(text.peek().substr(0, 4096)));
    const std::string_view head = std::string_view(start).substr(0, 200);
    const auto has_line = [&](std::string_view words) {
        return start.starts_with(words) || contains(start, message('\n', words));
    };
    const bool dot =
        (head.starts_with("digraph") && contains(head, "{")) ||
        (contains(head, "{\n") &&
         (head.starts_with("graph ") || head.starts_with("strict ") || head.starts_with("/*")));
    const std::initializer_list<std::pair<bool, const char*>> signs{
        {dot, "DOT"},
        {extension == "lgl" || looks_like_lgl(start), "LGL"},
        {(has_line("p edge ") || has_line("p max ") || has_line("p sp ")) &&
             (has_line("e 1") || has_line("a 1")),
         "DIMACS"},
        {head.starts_with("dl n=") || head.starts_with("dl n =") || head.starts_with("dl\nn"),
         "UCINET's DL"},
        {head.starts_with("nodedef>"), "GDF"},
        {has_line("leda.graph"), "LEDA"},
        {has_line("(mclheader"), "MCL's matrix"},
        {has_line("#edges\n") &&
             (has_line("#actors\n") || has_line("#layers\n") || has_line("#type")),
         "multinet's format"}};
    for (const auto& [seen, name] : signs) {
        if (seen) {
            text.fail("this looks like ", name,
                      ", which kith does not read as a graph: save it as an edge list, GML or "
                      "GraphML. If it is an edge list, pass `format=edges`");
        }
    }
}

/// Content decides where it can, and then the name. Tables are left as `automatic`.
inline graph_format tell_format(text_reader& text, const read_options& options) {
    if (options.format != graph_format::automatic) {
        return options.format;
    }
    if (const graph_format announced = announced_format(text.peek());
        announced != graph_format::automatic) {
        return announced;
    }
    const std::string extension = extension_of(text.name());
    const std::string_view head = trim(text.peek().substr(0, 4096));
    std::string solid(head.substr(0, 100));
    std::erase_if(solid, [](char c) { return is_blank(c) || c == '\n'; });
    if (solid.starts_with("{\"") || solid.starts_with("[{\"") || solid.starts_with("[[\"") ||
        is_one_of(extension, {"json", "cyjs"})) {
        return graph_format::json;
    }
    if (head.starts_with('#') && contains(head, "\n# GMT ")) { // as NetworkX heads it
        return graph_format::adjacency_list;
    }
    refuse_foreign_format(text, extension);
    using enum graph_format;
    const bool columns_chosen = !options.source.empty() || !options.target.empty();
    for (const graph_format format :
         {gml, graphml, gexf, matrix_market, metis, sif, adjacency_list}) {
        if (extension == to_string(format) && !(format == sif && columns_chosen)) {
            return format;
        }
    }
    const std::vector<std::string_view> lines = first_lines(text.peek(), true);
    return !columns_chosen && options.table.delimiter == 0 && lines.size() > 1 &&
                   has_colons(lines, true)
               ? adjacency_list
               : automatic;
}

} // namespace kith::detail
