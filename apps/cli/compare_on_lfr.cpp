// kith compare --lfr

#include "console.hpp"
#include "output.hpp"
#include "requests.hpp"

#include <kith/extend.hpp>
#include <kith/io/text/strings.hpp>

#include <memory>
#include <set>

namespace kith::cli {

namespace {

/// One number, or those from FIRST:LAST:STEP.
std::vector<double> values_in(std::string_view text) {
    constexpr double most_steps = 1000;
    constexpr double rounding = 1e-9;
    std::vector<double> parts;
    for (std::string_view rest = text; !rest.empty();) {
        const auto number = detail::parse_number(detail::trim(detail::take_until(rest, ':')));
        parts.push_back(number.value_or(std::numeric_limits<double>::quiet_NaN()));
    }
    detail::require((parts.size() == 1 || parts.size() == 3) &&
                        std::ranges::all_of(parts, [](double x) { return std::isfinite(x); }),
                    detail::quote(text), " is neither a number nor FIRST:LAST:STEP");
    if (parts.size() == 1) {
        return parts;
    }
    const double steps = (parts[1] - parts[0]) / parts[2];
    detail::require(steps >= 0 && steps <= most_steps, "the step of ", detail::quote(text),
                    " must lead from its first value to its last, in at most ", most_steps,
                    " steps");
    std::vector<double> values;
    for (int step = 0; step <= steps + rounding; ++step) {
        values.push_back(*detail::parse_number(detail::in_short(parts[0] + (step * parts[2]))));
    }
    return values;
}

std::vector<trial_graph> graphs_of(const compare_request& request) try {
    lfr_options options{.threads = request.graph.threads};
    std::string varied;
    std::vector<double> range;
    std::set<std::string> given;
    for (std::string_view rest = request.lfr; !rest.empty();) {
        std::string_view item = detail::take_until(rest, ',');
        detail::require(detail::contains(item, "="), detail::quote(item),
                        " is not NAME=VALUE, as in mu=0.1:0.8:0.1,nodes=5000");
        const std::string name =
            detail::replace_all(detail::trim(detail::take_until(item, '=')), "-", "_");
        detail::require(given.insert(name).second, name, " is given twice");
        const std::vector<double> values = values_in(item);
        detail::set_by_name(options, name, values[0]);
        if (values.size() > 1) {
            detail::require(varied.empty(), "only one parameter can have a range, but ", varied,
                            " and ", name, " do");
            varied = name;
            range = values;
        }
    }
    return varied.empty() ? lfr_series("mu", {options.mu}, options)
                          : lfr_series(varied, range, options);
} catch (const argument_error& wrong) {
    throw usage_error(detail::message("--lfr: ", wrong.what()));
}

std::vector<trial_method> entrants(const compare_request& request,
                                   const std::vector<const method_info*>& chosen,
                                   arc_index most_edges) {
    std::vector<trial_method> entered;
    for (const method_info* m : chosen) {
        const std::string name(m->name);
        if (const std::string why = request.too_slow(*m, most_edges); !why.empty()) {
            note(detail::message("skipped ", name, ": ", why));
        } else if (!workflow::needs_tags(*m)) {
            entered.emplace_back(name, name, request.settings_for(*m).options);
        } else if (!request.methods.empty()) {
            throw usage_error(name + " needs tags, which the graphs of --lfr do not have");
        }
    }
    return entered;
}

/// With the columns of the CSV, but without the extremes unless `in_full`.
json rows_as_json(const std::vector<trial_row>& rows, const std::vector<std::string>& measures,
                  bool in_full) {
    json table = json::array();
    for (const trial_row& row : rows) {
        json& cells = table.emplace_back(json{
            {row.parameter, row.value}, {"method", row.method}, {"runs", row.seconds.count()}});
        for (const std::string& name : measures) {
            const spread& s = row.*measure_named(name).of;
            const auto cell = [&](double figure) { return s.count() != 0 ? json(figure) : json(); };
            cells[name] = cell(s.mean());
            cells[name + "_sd"] = cell(s.deviation());
            if (in_full) {
                cells[name + "_min"] = cell(s.least());
                cells[name + "_max"] = cell(s.most());
            }
        }
    }
    return table;
}

void print_rows(std::ostream& out, const std::vector<trial_row>& rows,
                const compare_request& request, const std::vector<std::string>& measures) {
    if (request.csv) {
        write_trials_csv(out, rows);
    } else if (request.json) {
        std::vector<std::string> all;
        std::ranges::for_each(trial_measures, [&](const auto& m) { all.emplace_back(m.name); });
        print_json(out, json{{"trials", rows_as_json(rows, all, true)}});
    } else {
        print_table(out, rows_as_json(rows, measures, false));
    }
}

} // namespace

void run_compare_on_lfr(const compare_request& request) {
    const std::vector<std::string> measures =
        request.measures.empty() ? std::vector<std::string>{"nmi"} : request.measures;
    std::ranges::for_each(measures, measure_named);
    const std::vector<const method_info*> chosen = request.chosen();
    std::unique_ptr<output_file> plot;
    std::unique_ptr<output_file> table;
    for (const std::string& path : request.outputs) {
        const std::string ending = detail::extension_of(path);
        auto& file = ending == "svg" ? plot : table;
        if (file || !detail::is_one_of(ending, {"svg", "csv"})) {
            throw usage_error(detail::message("compare cannot write ", detail::quote(path),
                                              ": it writes one .svg, one .csv, or both"));
        }
        file = std::make_unique<output_file>(path);
    }
    const std::vector<trial_graph> graphs = graphs_of(request);
    arc_index most_edges = 0;
    for (const trial_graph& known : graphs) {
        most_edges = std::max(most_edges, known.graph.edge_count());
    }
    const std::vector<trial_row> rows =
        run_trials(entrants(request, chosen, most_edges), graphs,
                   {.runs = request.runs.value_or(trial_options().runs),
                    .seed = request.seed,
                    .threads = request.graph.threads,
                    .progress = show_progress("compare")});
    clear_progress();
    if (plot) {
        write_trials_svg(plot->stream(), rows, measures);
    }
    if (table) {
        write_trials_csv(table->stream(), rows);
    }
    output_file out("-");
    print_rows(out.stream(), rows, request, measures);
    output_file::commit({plot.get(), table.get(), &out});
}

} // namespace kith::cli
