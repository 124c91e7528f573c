// kith compare

#include "inputs.hpp"
#include "output.hpp"

#include <kith/metrics/stability.hpp>

#include <workflow/memory.hpp>
#include <workflow/scores.hpp>

namespace kith::cli {

namespace {

std::string reason_to_skip(const method_info& m, const inputs& in, const compare_request& request) {
    if (workflow::needs_tags(m) && in.tags() == nullptr) {
        return "needs --tags";
    }
    if (in.graph().is_signed() && m.option("signed") == nullptr) {
        return "cannot use negative weights";
    }
    return request.too_slow(m, in.graph().edge_count());
}

json trial(const method_info& m, inputs& in, const compare_request& request,
           const std::optional<matched_communities>& truth) {
    const workflow::graph_input g = in.graph_input();
    workflow::request asked{std::string(m.name), request.settings_for(m)};
    asked.settings.progress = show_progress(asked.method);
    in.add_tables(asked);
    workflow::prepare(g, asked); // its notes on direction are said once for all methods
    in.remark(workflow::notes_on_weights(g, asked));
    in.remark(workflow::notes_on_memory(g, asked));
    const stopwatch clock;
    const cover first = workflow::run(g, asked).cover;
    const double seconds = clock.seconds();

    json row{{"method", m.name},
             {"communities", first.community_count()},
             {"modularity", workflow::modularity_of(g, first, direction::undirected)}};
    const json agreed =
        truth ? to_json(workflow::truth_scores(g, first, *truth, truth->common)) : json();
    if (truth) {
        for (const char* key : {"nmi", "overlapping_nmi", "f1"}) {
            row[key] = agreed[key];
        }
    }
    const std::uint64_t runs = request.runs.value_or(in.graph().edge_count() > 10'000 ? 3 : 10);
    row["stability"] = m.seeded ? json() : json(1.0);
    if (m.seeded && runs > 1) {
        const auto again = [&](std::uint64_t seed) {
            asked.settings.seed = seed;
            return seed == request.seed ? first : workflow::run(g, asked).cover;
        };
        row["stability"] = stability(in.links(), again,
                                     {.runs = runs, .seed = request.seed, .threads = in.threads()})
                               .jaccard;
    }
    row["seconds"] = seconds;
    if (truth) {
        row["ami"] = agreed["ami"];
    }
    if (!in.graph().is_signed()) {
        row["description_length"] =
            to_json(workflow::length_scores(g, first).at("description_length"));
    }
    return row;
}

/// Gives every row the keys of all, so that a failure has a row like the others.
json with_all_keys(const json& rows) {
    json blank{{"method", nullptr}};
    for (const bool failed : {false, true}) {
        for (const json& row : rows) {
            for (const auto& cell : row.items()) {
                if (row.contains("error") == failed) {
                    blank[cell.key()] = cell.key() == "error" ? json("") : json();
                }
            }
        }
    }
    json even = json::array();
    for (const json& row : rows) {
        even.emplace_back(blank).update(row);
    }
    return even;
}

void print_csv(std::ostream& out, const json& rows) {
    for (std::size_t line = 0; line <= rows.size(); ++line) {
        const char* separator = "";
        for (const auto& cell : rows[line == 0 ? 0 : line - 1].items()) {
            const json value = line == 0 ? json(cell.key()) : cell.value();
            out << std::exchange(separator, ",");
            if (!value.is_null()) {
                const std::string text =
                    value.is_string() ? value.get<std::string>() : value.dump();
                out << (detail::contains(text, ",") ? '"' + text + '"' : text);
            }
        }
        out << '\n';
    }
}

} // namespace

std::vector<const method_info*> compare_request::chosen() const {
    std::vector<const method_info*> rows;
    std::ranges::for_each(methods,
                          [&](const std::string& name) { rows.push_back(&method_named(name)); });
    if (rows.empty()) {
        std::ranges::for_each(kith::methods(), [&](const method_info& m) { rows.push_back(&m); });
    }
    return rows;
}

method_settings compare_request::settings_for(const method_info& m) const {
    method_settings settings{.seed = seed};
    if (k && m.option("k") != nullptr) {
        settings.options.emplace("k", *k);
    }
    return settings;
}

std::string compare_request::too_slow(const method_info& m, arc_index edges) const {
    return methods.empty() && static_cast<double>(edges) > m.slow_above_edges
               ? detail::message("slow above ", std::llround(m.slow_above_edges), " edges")
               : "";
}

void run_compare(const compare_request& request) {
    const std::vector<const method_info*> chosen = request.chosen();
    inputs in(request.graph, request.tags, request.features);
    const auto truth = in.truth(request.truth);
    if (in.graph().is_directed()) {
        std::vector<method_info> directed;
        std::ranges::copy_if(methods(), std::back_inserter(directed), &method_info::uses_direction);
        in.remark(detail::message(
            "the graph is directed",
            in.is_directed_by_tags() ? ", as an edge list is with --tags unless --undirected" : "",
            ": ", detail::joined(directed, &method_info::name),
            " use that, the others and the modularity its undirected form"));
    }
    json rows = json::array();
    json skipped = json::array();
    std::size_t answered = 0;
    std::exception_ptr failure;
    for (const method_info* m : chosen) {
        if (const std::string why = reason_to_skip(*m, in, request); !why.empty()) {
            skipped.push_back({{"method", m->name}, {"reason", why}});
            continue;
        }
        try {
            rows.push_back(trial(*m, in, request, truth));
            ++answered;
        } catch (const std::exception& cause) {
            const bool memory = dynamic_cast<const std::bad_alloc*>(&cause) != nullptr;
            rows.push_back(
                {{"method", m->name}, {"error", memory ? "out of memory" : cause_of(cause)}});
            failure = std::current_exception();
        }
    }
    rows = with_all_keys(rows);
    clear_progress();

    output_file out("-");
    if (request.json) {
        json facts = in.facts();
        facts.update(json{{"methods", rows}, {"skipped", skipped}, {"notes", in.notes()}});
        print_json(out.stream(), facts);
    } else if (!rows.empty()) {
        (request.csv ? print_csv : print_table)(out.stream(), rows);
    }
    for (const json& skip : request.json ? json::array() : skipped) {
        const std::string line = "skipped " + shown(skip["method"]) + ": " + shown(skip["reason"]);
        request.csv ? note(line) : static_cast<void>(out.stream() << line << '\n');
    }
    output_file::commit({&out});
    if (failure && answered == 0) {
        std::rethrow_exception(failure);
    }
}

} // namespace kith::cli
