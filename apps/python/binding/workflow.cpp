// The workflow: its graphs, requests and outcomes, as Python holds them. No method is named here.
#include "binding.hpp"

#include <kith/metrics/stability.hpp>

#include <workflow/scores.hpp>

namespace kith::python {

using workflow::graph_input;
using workflow::outcome;
using workflow::request;

namespace {

void make_input(graph_input* self, const held_graph& g, const layered_graph* layers, bool sliced,
                bool signs, bool two_mode, bool bipartite, unsigned threads) {
    new (self)
        graph_input{g.view(), layers, sliced, nullptr, signs, two_mode, bipartite, false, threads};
}

void make_request(request* self, const std::string& method, const nb::dict& options,
                  std::uint64_t seed, bool by_size, const nb::dict& of_layers) {
    request asked{method,
                  {.seed = seed},
                  by_size,
                  reals_of(of_layers["layer_weights"]),
                  nb::cast<std::optional<double>>(of_layers["coupling"])};
    for (const option_info& option : workflow::method_of(asked).options) {
        if (const nb::object name = to_text(option.name); options.contains(name)) {
            asked.settings.options.emplace(option.name, from_python(options[name], option.type));
        }
    }
    asked.events_as_facts = 0; // Python gets them as tuples
    new (self) request(std::move(asked));
}

/// Returns whether the graph must be read with its signs.
bool check(const std::string& method, const std::vector<std::string>& given, bool layered,
           bool sliced) {
    request asked{method, {}};
    std::ranges::for_each(given,
                          [&](const auto& name) { asked.settings.options.emplace(name, true); });
    workflow::check(asked, layered, sliced);
    return workflow::reads_signs(asked);
}

/// The callable must outlive the result.
progress_callback relay_to(const std::optional<nb::callable>& progress) {
    if (!progress) {
        return {};
    }
    return [call = nb::handle(*progress)](const progress_report& report) {
        acquired([&] { call(report.stage, report.done, report.total); });
    };
}

nb::object array_of(const detail::figure_array& figures) {
    const auto cell = [&](std::size_t i) { return figures.cells[i]; };
    const std::size_t size = figures.cells.size();
    return figures.flags    ? new_array<std::uint8_t>(size, cell).attr("view")("bool")
           : !figures.width ? new_array<double>(size, cell)
                            : new_array<double>(size, cell)
                                  .attr("reshape")(size / std::max<std::size_t>(*figures.width, 1),
                                                   *figures.width);
}

/// The facts, with an array in place of any summary of it.
nb::dict details_of(const outcome& found) {
    auto details = nb::cast<nb::dict>(to_python(found.facts));
    for (const detail::figure_array& figures : found.parts.arrays) {
        details[to_text(figures.name)] = array_of(figures);
    }
    for (const std::string_view name : found.parts.of_communities) {
        const auto& numbers = std::get<fact::list>(found.facts.at(name).held);
        details[to_text(name)] = new_array<std::int64_t>(
            numbers.size(), [&](std::size_t i) { return numbers[i].number().value_or(-1); });
    }
    nb::list levels;
    for (std::size_t i = 0; i < found.parts.levels.size(); ++i) {
        const partition& level = found.parts.levels[i];
        levels.append(new_array<std::int64_t>(
            level.node_count(), [&](std::size_t v) { return found.level_numbers[i][level[v]]; }));
    }
    details["levels"] = levels;
    if (found.parts.levels.empty() && !found.levels_are_columns) {
        nb::del(details["levels"]);
    }
    nb::list events;
    for (const workflow::dated_event& event : found.events) {
        events.append(nb::make_tuple(to_string(event.kind), event.from, event.to, event.slice));
    }
    if (details.contains("events")) {
        details["events"] = events;
    }
    return details;
}

/// The members of kith._request.Outcome.
nb::tuple run(const graph_input& in, request asked, const workflow::history* earlier,
              const kith::stop_source& stop, const std::optional<nb::callable>& progress) {
    asked.settings.stop = stop.get_token();
    asked.settings.progress = relay_to(progress);
    outcome found = released([&] {
        outcome own = earlier != nullptr ? workflow::run_update(in, asked, *earlier)
                                         : workflow::run(in, asked);
        workflow::conclude(in, asked, own);
        return own;
    });
    const nb::dict details = details_of(found);
    return nb::make_tuple(held_cover{std::move(found.cover)}, details, id_array(found.numbers),
                          found.parts.columns, found.parts.inherited, found.label_names,
                          parts_of(found.notes), to_python(workflow::facts_of(found.found_by)));
}

nb::tuple stability_of(const graph_input& in, request asked, std::uint64_t runs,
                       const kith::stop_source& stop, const std::optional<nb::callable>& progress) {
    asked.settings.stop = stop.get_token();
    const std::uint64_t first = asked.settings.seed;
    const progress_callback report = relay_to(progress);
    const auto once = [&](std::uint64_t seed) {
        if (stop.stop_requested()) {
            throw error("the runs were interrupted");
        }
        asked.settings.seed = seed;
        outcome found = workflow::run(in, asked);
        if (report) {
            report({"run", seed - first + 1, runs});
        }
        return std::move(found.cover);
    };
    const auto means =
        released([&] { return stability(in.graph, once, {runs, first, in.threads}); });
    return nb::make_tuple(means.jaccard, means.f_same, means.modularity);
}

/// The keys are the arguments of kith.quality.
nb::object quality_of(const graph_input& in, const held_cover& given, const nb::dict& options) {
    const quality_options goal{
        .objective = chosen<objective>("objective", nb::cast<std::string>(options["objective"]),
                                       {"modularity", "cpm"}),
        .resolution = nb::cast<double>(options["resolution"]),
        .use_direction = nb::cast<bool>(options["use_direction"]),
        .node_sizes = reals_of(options["node_sizes"]),
        .layer_weights = reals_of(options["layer_weights"]),
        .coupling = nb::cast<std::optional<double>>(options["coupling"])};
    return to_python(released([&] {
                         return workflow::objective_scores(in, given.communities.strongest(), goal);
                     }).at("quality"));
}

void make_history(workflow::history* self, const array<std::uint32_t>& labels,
                  const array<std::uint32_t>& removed, const std::vector<std::string>& names,
                  const std::optional<std::vector<node_id>>& changed,
                  const std::optional<nb::dict>& found_by,
                  const std::vector<array<std::uint32_t>>& levels, std::uint64_t next_label) {
    const auto copy = [](const array<std::uint32_t>& values) {
        return std::vector<std::uint32_t>(items(values).begin(), items(values).end());
    };
    workflow::history earlier{copy(labels), copy(removed), names, changed, {}, {}, next_label};
    std::ranges::transform(levels, std::back_inserter(earlier.levels), copy);
    if (found_by) {
        recipe& known =
            earlier.found_by.emplace(recipe{nb::cast<std::string>((*found_by)["method"])});
        for (const auto& [name, value] : *found_by) {
            const option_type type = nb::isinstance<nb::bool_>(value)  ? option_type::flag
                                     : nb::isinstance<nb::int_>(value) ? option_type::count
                                     : nb::isinstance<nb::str>(value)  ? option_type::word
                                                                       : option_type::number;
            known.options.emplace(nb::cast<std::string>(name), from_python(value, type));
        }
        known.options.erase("method");
    }
    new (self) workflow::history(std::move(earlier));
}

} // namespace

nb::object to_python(const fact& value) { // NOLINT(misc-no-recursion): facts nest
    if (const auto* named = value.as<fact_list>()) {
        nb::dict all;
        for (std::size_t i = 0; i < named->names().size(); ++i) {
            all[to_text(named->names()[i])] = to_python(named->values()[i]);
        }
        return all;
    }
    if (const auto* listed = value.as<fact::list>()) {
        nb::list all;
        for (const fact& item : *listed) {
            all.append(to_python(item));
        }
        return all;
    }
    const auto scalar = []<class T>(const T& held) -> nb::object {
        if constexpr (std::is_arithmetic_v<T>) {
            return nb::cast(held);
        } else if constexpr (std::is_same_v<T, std::string>) {
            return to_text(held);
        } else {
            return nb::none();
        }
    };
    return std::visit(scalar, value.held);
}

void bind_workflow(nb::module_& m) {
    using nb::arg;
    nb::class_<graph_input>(m, "Input")
        .def("__init__", make_input, arg(), arg().none(), arg(), arg(), arg(), arg(), arg(),
             nb::keep_alive<1, 2>(), nb::keep_alive<1, 3>());
    nb::class_<request>(m, "Request")
        .def("__init__", make_request, nb::keep_alive<1, 3>()) // it points at tags and features
        .def("prepare", [](request& asked, const graph_input& in) {
            return parts_of(workflow::prepare(in, asked));
        });
    nb::class_<workflow::history>(m, "History")
        .def("__init__", make_history, arg(), arg(), arg(), arg().none(), arg().none(), arg(),
             arg());
    m.def("check", check);
    m.def("run", run, arg(), arg(), arg().none(), arg(), arg().none());
    m.def("stability", stability_of);
    m.def("quality", quality_of);
    m.def(
        "modularity",
        [](const graph_input& in, const held_cover& given, double resolution) {
            return workflow::modularity_of(in, given.communities, direction::directed, resolution);
        },
        nb::call_guard<without_gil>());
}

} // namespace kith::python
