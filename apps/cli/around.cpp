// kith around
#include "inputs.hpp"
#include "near_names.hpp"
#include "output.hpp"

#include <kith/analysis/components.hpp>
#include <kith/graph/convert.hpp>

#include <memory>

namespace kith::cli {

namespace {

std::vector<node_id> seeds_named(const std::vector<std::string>& wanted, const inputs& in,
                                 const std::string& path) {
    std::vector<node_id> seeds;
    for (const std::string& name : wanted) {
        const std::optional<node_id> v = in.names().find(name);
        if (!v) {
            const std::vector<std::string> near = near_names(in.names(), name);
            throw io_error(detail::message(
                path, ": there is no node ", detail::quote(name),
                !near.empty()
                    ? "; did you mean " + detail::joined(near, detail::quote, " or ") + '?'
                : in.names().size() != 0 ? "; the names are like " + detail::quote(in.names()[0])
                                         : ""));
        }
        seeds.push_back(*v);
    }
    return seeds;
}

void remark_on_seeds(const csr_graph& g, std::span<const node_id> seeds, inputs& in) {
    const partition parts = components(g, in.threads());
    const bool linked =
        std::ranges::all_of(seeds, [&](node_id v) { return parts[v] == parts[seeds[0]]; });
    in.remark(detail::message(linked ? "the seeds lie far apart"
                                     : "the seeds are in different components",
                              ", so their community is in several pieces"));
}

void write_members(std::ostream& out, const around_request& request, const inputs& in,
                   const std::vector<node_id>& members) {
    node_names names;
    for (const node_id v : members) {
        names.push_back(in.names()[v].substr(in.net().side_prefixes ? 1 : 0));
    }
    std::vector<table_column> columns = in.table_columns();
    for (table_column& column : columns) {
        column.value = [&, of_node = column.value](const membership& m) {
            return of_node({members[m.node]});
        };
    }
    write_communities(out, names, partition(std::vector<int>(members.size())),
                      {.delimiter = detail::extension_of(request.output) == "csv" ? ',' : '\t',
                       .guard_formulas = !request.no_formula_guard,
                       .columns = std::move(columns)});
}

} // namespace

void run_around(const around_request& request) {
    check_table_output("around", request.output, request.summary,
                       {request.graph.path, request.graph.node_table});
    output_file table(request.output);
    const std::string summary_path = request.json ? "-" : request.summary;
    const auto summary =
        summary_path.empty() ? nullptr : std::make_unique<output_file>(summary_path);

    const stopwatch reading;
    inputs in(request.graph);
    const std::vector<node_id> seeds = seeds_named(request.seeds, in, request.graph.path);
    const bool directed = in.graph().is_directed();
    if (directed) {
        in.remark("the graph is directed, and around uses its undirected form");
    }
    const csr_graph edges = directed ? to_undirected(in.graph(), in.threads()) : csr_graph();
    const csr_graph& g = directed ? edges : in.graph();
    const double seconds_read = reading.seconds();
    const stopwatch searching;
    const around_result found =
        in.naming([&] { return community_around(g, seeds, request.options); });
    const double seconds_detect = searching.seconds();
    in.remark(found.notes);
    if (!found.connected) {
        remark_on_seeds(g, seeds, in);
    }

    json facts = in.facts();
    facts.update(json{{"members", found.members.size()},
                      {"conductance", found.conductance},
                      {"fitness", found.fitness},
                      {"visited", found.visited},
                      {"names", json::array()},
                      {"seconds_read", seconds_read},
                      {"seconds_detect", seconds_detect},
                      {"notes", in.notes()}});
    std::ranges::for_each(found.members,
                          [&](node_id v) { facts["names"].push_back(in.names()[v]); });
    if (!request.json || request.output != "-") {
        write_members(table.stream(), request, in, found.members);
    }
    if (summary) {
        print_json(summary->stream(), facts);
    }
    output_file::commit({&table, summary.get()});
    if (!request.quiet) {
        say(detail::message("around: ", counted(found.members.size(), "member"), ", conductance ",
                            shown(found.conductance),
                            " (the share of their links that leave); read ", found.visited, " of ",
                            counted(g.node_count(), "node"), " in ", shown(seconds_detect), " s"));
    }
}

} // namespace kith::cli
