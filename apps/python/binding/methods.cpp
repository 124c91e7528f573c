// The table of methods, update and around. No method is named here.
#include "binding.hpp"

#include <kith/detect/around.hpp>
#include <kith/detect/update.hpp>
#include <kith/graph/derived/changes.hpp>
#include <kith/methods.hpp>
#include <kith/methods/findings.hpp>
#include <kith/metrics/stability.hpp>

namespace kith::python {

namespace {

nb::list describe_methods() {
    constexpr std::array types{"flag",   "count", "number",   "word",
                               "labels", "tags",  "features", "sizes"};
    nb::list rows;
    for (const method_info& method : methods()) {
        nb::list options;
        for (const option_info& o : method.options) {
            options.append(nb::make_tuple(o.name, o.help,
                                          types.at(static_cast<std::size_t>(o.type)),
                                          o.fallback ? to_python(*o.fallback) : nb::none(), o.least,
                                          o.most, nb::tuple(nb::cast(o.words)), o.required));
        }
        rows.append(nb::make_tuple(method.name, method.summary, options, method.overlapping,
                                   detail::name_of(method.weights), method.uses_direction,
                                   method.seeded));
    }
    return rows;
}

option_value from_python(nb::handle value, option_type type) {
    switch (type) {
    case option_type::flag: return nb::cast<bool>(value);
    case option_type::count: return nb::cast<std::int64_t>(value);
    case option_type::number: return nb::cast<double>(value);
    case option_type::word: return nb::cast<std::string>(value);
    case option_type::tags: return &nb::cast<const tag_sets&>(value);
    case option_type::features: return &nb::cast<const feature_table&>(value);
    case option_type::sizes: return reals_of(value);
    case option_type::labels: break;
    }
    const auto labels = nb::cast<array<std::uint32_t>>(value);
    return option_value::labels(labels.data(), labels.data() + labels.size());
}

} // namespace

nb::dict report_of(const run_report& report, nb::dict facts) {
    facts["iterations"] = report.iterations;
    facts["converged"] = report.converged();
    facts["stopped"] = to_string(report.stopped);
    return facts;
}

void set_options(method_settings& settings, std::string_view method, const nb::dict& options) {
    for (const option_info& option : method_named(method).options) {
        if (const nb::object name = to_text(option.name); options.contains(name)) {
            settings.options.emplace(option.name, from_python(options[name], option.type));
        }
    }
}

namespace {

nb::tuple detect_by_name(const held_graph& g, std::string_view method, const nb::dict& options,
                         std::uint64_t seed, unsigned threads, const kith::stop_source& stop,
                         const std::optional<nb::callable>& progress) {
    auto settings = shared<method_settings>(seed, threads, stop, progress);
    set_options(settings, method, options);
    detection found = released([&] { return detect(g.view(), method, settings); });
    const nb::dict facts = report_of(found, findings(found, settings));
    return nb::make_tuple(held_cover{std::move(found.cover)}, facts);
}

nb::tuple stability_of(const held_graph& g, std::string_view method, const nb::dict& options,
                       std::uint64_t runs, std::uint64_t seed, unsigned threads,
                       const kith::stop_source& stop, const std::optional<nb::callable>& progress) {
    auto settings = shared<method_settings>(seed, threads, stop, progress);
    set_options(settings, method, options);
    const progress_callback report = std::exchange(settings.progress, nullptr);
    const auto once = [&](std::uint64_t own_seed) {
        if (stop.stop_requested()) {
            throw error("the runs were interrupted");
        }
        settings.seed = own_seed;
        detection found = detect(g.view(), method, settings);
        if (report) {
            report({"run", own_seed - seed + 1, runs});
        }
        return std::move(found.cover);
    };
    const auto means = released([&] { return stability(g.view(), once, {runs, seed, threads}); });
    return nb::make_tuple(means.jaccard, means.f_same, means.modularity);
}

nb::tuple update_labels(const held_graph& g, const array<std::uint32_t>& previous,
                        const nb::dict& given, std::uint64_t seed, unsigned threads,
                        const kith::stop_source& stop,
                        const std::optional<nb::callable>& progress) {
    auto o = shared<update_options>(seed, threads, stop, progress);
    const auto set = [&]<class T>(T& member, const char* name) {
        member = given.contains(name) ? nb::cast<T>(given[name]) : member;
    };
    std::string goal = "modularity";
    set(goal, "objective");
    o.objective = chosen<objective>("objective", goal, {"modularity", "cpm"});
    set(o.changed, "changed");
    set(o.removed_labels, "removed_labels");
    set(o.resolution, "resolution");
    set(o.signed_weights, "signed");
    set(o.bipartite, "bipartite");
    set(o.use_direction, "use_direction");
    set(o.max_size, "max_size");
    set(o.min_size, "min_size");

    const update_result found = released([&] { return update(g.view(), items(previous), o); });
    std::vector<std::uint32_t> labels(found.partition.community_count());
    for (node_id v = 0; v < found.membership.size(); ++v) {
        labels[found.partition[v]] = found.membership[v];
    }
    nb::list events;
    for (const community_event& event : found.events) {
        events.append(nb::make_tuple(to_string(event.kind), event.from, event.to));
    }
    nb::dict facts;
    facts["labels"] = labels;
    facts["moved"] = found.moved;
    facts["events"] = events;
    return nb::make_tuple(held_cover{found.partition}, report_of(found, facts));
}

nb::tuple around(const held_graph& g, const std::vector<node_id>& seeds, double alpha,
                 std::optional<node_id> max_size, const kith::stop_source& stop) {
    const around_result found = released(
        [&] { return community_around(g.view(), seeds, {alpha, max_size, stop.get_token()}); });
    return nb::make_tuple(found.members, found.conductance, found.fitness, found.visited,
                          found.connected);
}

std::vector<node_id> changed_between(const held_graph& now, const held_graph& before,
                                     const array<std::uint32_t>& places) {
    const auto fits = [n = node_count(now.view())](node_id v) { return v < n || v == none; };
    if (places.size() != node_count(before.view()) || !std::ranges::all_of(items(places), fits)) {
        throw argument_error("the earlier nodes' places do not fit the graphs");
    }
    return detail::changed_nodes(now.view(), before.view(), items(places));
}

} // namespace

void bind_methods(nb::module_& m) {
    m.def("methods", describe_methods);
    m.def("method_named", [](std::string_view name) { return method_named(name).name; });
    m.def("detect", detect_by_name);
    m.def("stability", stability_of);
    m.def("update", update_labels);
    m.def("around", around);
    m.def("changed_nodes", changed_between, nb::call_guard<without_gil>());
}

} // namespace kith::python
