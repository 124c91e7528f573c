#include "reading.hpp"

#include <kith/io/text/strings.hpp>

#include <algorithm>
#include <utility>

namespace kith::workflow {

namespace {

template <class T>
T& member_of(read_options& all, T read_options::* member) {
    return all.*member;
}

template <class T>
T& member_of(read_options& all, T table_options::* member) {
    return all.table.*member;
}

/// `Value` is the alternative of option_value that is given for the member.
template <class Value, class Member>
reading_option plain(Member member, reading_option row) {
    row.type = option_value(Value()).type();
    row.set = [member](read_options& all, const option_value& value) {
        member_of(all, member) = std::get<Value>(value.held);
    };
    return row;
}

template <class T>
using word_list = std::vector<std::pair<std::string_view, T>>;

/// The `aliases` are accepted too, but not listed.
template <class T, class Owner>
reading_option choice(T Owner::* member, reading_option row, word_list<T> words,
                      const word_list<T>& aliases = {}) {
    row.type = option_type::word;
    row.value_name = "NAME";
    std::ranges::for_each(words, [&](const auto& word) { row.choices.push_back(word.first); });
    words.insert(words.end(), aliases.begin(), aliases.end());
    row.set = [member, row, words](read_options& all, const option_value& value) {
        const auto& text = std::get<std::string>(value.held);
        const auto found =
            std::ranges::find(words, detail::lower_case(text), &word_list<T>::value_type::first);
        if (found == words.end()) {
            throw argument_error(detail::phrase(detail::mention{row.name}, " is ",
                                                detail::quote(text), ", but must be one of ",
                                                detail::joined(row.choices)));
        }
        member_of(all, member) = found->second;
    };
    return row;
}

reading_option format_option() {
    using enum graph_format;
    word_list<graph_format> words;
    for (const graph_format format : {edge_list, matrix, gml, pajek, matrix_market, metis, graphml,
                                      gexf, json, sif, adjacency_list, kith}) {
        words.emplace_back(to_string(format), format);
    }
    return choice(&read_options::format, {"format", "Overrides the detected format"}, words,
                  {{"auto", automatic},
                   {"edgelist", edge_list},
                   {"edge-list", edge_list},
                   {"csv", edge_list},
                   {"tsv", edge_list},
                   {"snap", edge_list},
                   {"konect", edge_list},
                   {"net", pajek},
                   {"matrix-market", matrix_market}});
}

std::vector<reading_option> list_reading_options() {
    using std::string;
    return {
        format_option(),
        {.name = "directed",
         .help = "Read the edges as arcs",
         .help_if_false = "Read the arcs as edges",
         .set =
             [](read_options& all, const option_value& value) {
                 all.direction =
                     std::get<bool>(value.held) ? direction::directed : direction::undirected;
             }},
        plain<string>(&read_options::source,
                      {.name = "source",
                       .help = "The column of sources, by name or number from 1",
                       .value_name = "COLUMN"}),
        plain<string>(&read_options::target,
                      {.name = "target", .help = "The column of targets", .value_name = "COLUMN"}),
        plain<string>(&read_options::weight, {.name = "weight",
                                              .help = "The column or edge attribute of weights",
                                              .value_name = "COLUMN"}),
        plain<bool>(&read_options::unweighted,
                    {.name = "unweighted", .help = "Ignore weights", .excludes = "weight"}),
        plain<bool>(&read_options::signed_weights,
                    {"signed", "Read negative weights, which pull nodes apart under leiden"}),
        plain<bool>(
            &read_options::bipartite,
            {"bipartite", "Sources and targets are two kinds of node, even where they share ids"}),
        plain<string>(&read_options::name_attribute,
                      {.name = "name_attribute",
                       .help = "The node attribute that names nodes, or id",
                       .value_name = "NAME"}),
        choice(&table_options::delimiter, {"delimiter", "Between fields"},
               {{"tab", '\t'},
                {"space", ' '},
                {"comma", ','},
                {"semicolon", ';'},
                {"pipe", '|'},
                {"colon", ':'}},
               {{"\t", '\t'},
                {"\\t", '\t'},
                {" ", ' '},
                {",", ','},
                {";", ';'},
                {"|", '|'},
                {":", ':'}}),
        choice(&table_options::decimal, {"decimal", "The decimal mark"},
               {{"point", decimal_mark::point}, {"comma", decimal_mark::comma}},
               {{"auto", decimal_mark::automatic}}),
        plain<bool>(&table_options::header, {.name = "header",
                                             .help = "The first row names the columns",
                                             .help_if_false = "The first row is data"}),
        plain<std::int64_t>(&table_options::index_columns,
                            {"index_columns", "How many first columns only label the rows"}),
        plain<bool>(&table_options::comments,
                    {.name = "comments",
                     .help = {},
                     .help_if_false = "Lines that start with # or % are data"}),
        plain<string>(
            &read_options::multiplex,
            {.name = "multiplex",
             .help = "Each edge's kind. Every kind is a layer with a null model of its own",
             .value_name = "COLUMN",
             .of_layers = true}),
        plain<string>(&read_options::slices,
                      {.name = "slices",
                       .help = "Each edge's time. A node gets a community in each slice",
                       .value_name = "COLUMN",
                       .excludes = "multiplex",
                       .of_layers = true}),
        plain<string>(&read_options::slice_width,
                      {.name = "slice_width",
                       .help = "Bins the times: a number, or such as 15min, 1h, 1d, 1w, 1mo or 1y",
                       .value_name = "X",
                       .needs = "slices",
                       .of_layers = true}),
        plain<string>(&read_options::slice_end,
                      {.name = "slice_end",
                       .help = "The time at which each edge ends. It is in every slice until then",
                       .value_name = "COLUMN",
                       .needs = "slices",
                       .of_layers = true}),
        choice(&read_options::date_order,
               {.name = "date_order",
                .help = "Of dates such as 01/02/24",
                .needs = "slices",
                .of_layers = true},
               {{"dmy", date_order::dmy}, {"mdy", date_order::mdy}, {"ymd", date_order::ymd}},
               {{"auto", date_order::automatic}})};
}

} // namespace

std::span<const reading_option> reading_options() {
    static const std::vector<reading_option> all = list_reading_options();
    return all;
}

} // namespace kith::workflow
