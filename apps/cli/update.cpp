// kith update
#include "events.hpp"
#include "findings.hpp"
#include "output.hpp"
#include "scoring.hpp"

#include <kith/detect/update.hpp>
#include <kith/graph/derived/changes.hpp>
#include <kith/io/read_graph.hpp>
#include <kith/methods/findings.hpp>

#include <map>
#include <memory>
#include <set>

namespace kith::cli {

namespace {

/// Earlier labels keep their names. New ones get whole numbers above any that was a name.
class label_names {
public:
    explicit label_names(const node_names& earlier) : earlier_(&earlier) {
        for (node_id i = 0; i < earlier.size(); ++i) {
            used_.emplace(earlier[i]);
            next_ = earlier[i].size() < 19
                        ? std::max(next_, detail::parse_count(earlier[i]).value_or(0) + 1)
                        : next_;
        }
    }

    std::string operator()(std::uint32_t label) {
        if (label < earlier_->size()) {
            return std::string((*earlier_)[label]);
        }
        std::string& name = fresh_[label];
        while (name.empty() || used_.contains(name)) {
            name = std::to_string(next_++);
        }
        return name;
    }

private:
    const node_names* earlier_;
    std::set<std::string, std::less<>> used_;
    std::map<std::uint32_t, std::string> fresh_;
    std::uint64_t next_ = 1;
};

void summarise_update(const json& facts) {
    const auto count = [&](const char* key) { return facts.at(key).get<std::uint64_t>(); };
    say(detail::message(counted(count("nodes"), "node"), ", ", counted(count("edges"), "edge"),
                        "; ", count("new_nodes"), " new nodes, ", count("removed_nodes"),
                        " removed"));
    say(detail::message("update: ", counted(count("communities"), "community", "communities"),
                        ", modularity ", shown(facts["modularity"]), "; ",
                        counted(count("moved"), "node"), " moved (", shown(facts["seconds_detect"]),
                        " s)"));
    std::ranges::for_each(events_in_words(facts["events"]), say);
}

} // namespace

void run_update(const update_request& request) {
    check_table_output("update", request.output, request.summary,
                       {request.graph.path, request.since});
    refuse_to_overwrite(request.summary, {request.previous.path});
    const std::string ending = detail::extension_of(request.output);
    if (std::ranges::count(std::array{request.graph.path, request.previous.path, request.since},
                           "-") > 1) {
        throw usage_error("only one file can come from standard input");
    }
    output_file table(request.output);
    const auto summary =
        request.summary.empty() ? nullptr : std::make_unique<output_file>(request.summary);

    const stopwatch reading;
    inputs in(request.graph);
    const previous_labels previous = in.previous(request.previous);
    update_options options = request.options;
    if (!request.since.empty()) {
        graph_file old = request.graph;
        old.path = request.since;
        const inputs before(old);
        options.changed = detail::changed_nodes(in.graph(), before.graph(),
                                                places_among(in.names(), before.names()));
    }
    const double seconds_read = reading.seconds();
    const bool cpm = options.objective == objective::cpm;
    options.removed_labels = previous.removed;
    options.signed_weights = in.options().signed_weights;
    options.bipartite = in.wants_bipartite(cpm, options.use_direction);
    options.threads = in.threads();
    options.progress = request.quiet ? progress_callback() : show_progress("update");
    if (in.graph().is_directed() && !options.use_direction) {
        in.remark(
            "the graph is directed, and update uses its undirected form unless --use-direction");
    }

    const stopwatch updating;
    const update_result found = update(in.graph(), previous.labels, options);
    const double seconds_detect = updating.seconds();
    clear_progress();
    for (const std::string& note :
         notes_on_sizes(detail::summed_sizes(found.partition), options.min_size.value_or(1))) {
        in.remark(note);
    }

    in.remark_on_guards(ending == "csv" && !request.no_formula_guard);

    label_names name_of(previous.names);
    write_communities_options layout{.delimiter = ending == "csv" ? ',' : '\t',
                                     .guard_formulas = !request.no_formula_guard,
                                     .columns = side_column(in)};
    for (node_id v = 0; v < found.membership.size(); ++v) {
        if (found.partition[v] == layout.community_names.size()) {
            layout.community_names.push_back(name_of(found.membership[v]));
        }
    }
    json facts = in.facts();
    facts.update(structure_scores(
        in.graph(), found.partition,
        options.use_direction ? direction::directed : direction::undirected, in.threads()));
    facts.update(
        json{{"objective", cpm ? "cpm" : "modularity"},
             {"resolution", options.resolution},
             {"quality", quality(in.graph(), found.partition, detail::objective_of(options))},
             {"iterations", found.iterations},
             {"converged", found.converged()},
             {"new_nodes", std::ranges::count(previous.labels, none)},
             {"removed_nodes", previous.removed.size()},
             {"moved", found.moved},
             {"events", json::array()},
             {"seconds_read", seconds_read},
             {"seconds_detect", seconds_detect},
             {"notes", in.notes()}});
    std::ranges::for_each(found.events, [&](const auto& event) {
        facts["events"].push_back(facts_of(event, std::ref(name_of)));
    });

    write_communities(table.stream(), in.table_names(), found.partition, layout);
    if (summary) {
        print_json(summary->stream(), facts);
    }
    output_file::commit({&table, summary.get()});
    if (!request.quiet) {
        summarise_update(facts);
    }
}

} // namespace kith::cli
