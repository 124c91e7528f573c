// Writes the rows of kith::run_trials as a table, or as a plot.
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/trials/trial.hpp>

#include <ostream>
#include <span>
#include <string>
#include <vector>

namespace kith {

/// CSV with a header. After `graph`, the parameter of a series, `method` and `runs`, each measure
/// has four columns, as in `nmi`, `nmi_sd`, `nmi_min` and `nmi_max`. Throws io_error if the stream
/// fails.
KITH_DETAIL_COMPILED void write_trials_csv(std::ostream& out, std::span<const trial_row> rows);

/// An SVG picture with a panel for each of the measures, which are names from kith::trial_measures.
/// A mark is a method's mean, and its bar reaches one standard deviation each way, but not beyond
/// any run. If the graphs are one series, each method is a curve over its parameter. Throws
/// argument_error for an unknown measure or none, and io_error if the stream fails.
KITH_DETAIL_COMPILED void write_trials_svg(std::ostream& out, std::span<const trial_row> rows,
                                           const std::vector<std::string>& measures = {"nmi"});

} // namespace kith

#if defined(KITH_DETAIL_DATA_BODIES) || defined(KITH_DETAIL_UNIT_TRIALS)
#include <kith/detail/arguments.hpp>
#include <kith/io/text/cells.hpp>
#include <kith/trials/plot/chart.hpp>

#include <algorithm>

namespace kith {

namespace detail {

/// The place of a name, which is added if it is new.
inline std::size_t place_among(std::vector<std::string>& names, const std::string& name) {
    const auto place =
        static_cast<std::size_t>(std::find(names.begin(), names.end(), name) - names.begin());
    names.resize(std::max(names.size(), place + 1), name);
    return place;
}

KITH_DETAIL_COLD inline chart chart_of(std::span<const trial_row> rows,
                                       const std::vector<std::string>& measures) {
    const bool series = !rows.empty() && std::ranges::all_of(rows, [&](const trial_row& row) {
        return !row.parameter.empty() && row.parameter == rows[0].parameter;
    });
    chart made{.x_title = series ? rows[0].parameter : ""};
    for (const std::string& name : measures) {
        const trial_measure& measure = measure_named(name);
        chart::panel panel{std::string(measure.title), {}};
        for (const trial_row& row : rows) {
            const std::size_t curve = place_among(made.curves, row.method);
            const double x =
                series ? row.value : static_cast<double>(place_among(made.categories, row.graph));
            if (const spread& s = row.*measure.of; s.count() != 0) {
                panel.points.push_back({curve, x, s.mean(),
                                        std::max(s.mean() - s.deviation(), s.least()),
                                        std::min(s.mean() + s.deviation(), s.most())});
            }
        }
        made.panels.push_back(std::move(panel));
    }
    return made;
}

} // namespace detail

KITH_DETAIL_COMPILED void write_trials_csv(std::ostream& out, std::span<const trial_row> rows) {
    std::vector<std::string> parameters;
    for (const trial_row& row : rows) {
        if (!row.parameter.empty()) {
            detail::place_among(parameters, row.parameter);
        }
    }
    detail::text_writer text(out);
    text.write("graph,");
    for (const std::string& parameter : parameters) {
        text.write_cell(parameter, ',');
        text.write(',');
    }
    text.write("method,runs");
    for (const trial_measure& m : trial_measures) {
        text.write(',', m.name, ',', m.name, "_sd,", m.name, "_min,", m.name, "_max");
    }
    text.write('\n');
    for (const trial_row& row : rows) {
        text.write_cell(row.graph, ',');
        for (const std::string& parameter : parameters) {
            text.write(',', parameter == row.parameter ? detail::in_short(row.value) : "");
        }
        text.write(',');
        text.write_cell(row.method, ',');
        text.write(',', row.seconds.count());
        for (const trial_measure& measure : trial_measures) {
            const spread& s = row.*measure.of;
            for (const double figure : {s.mean(), s.deviation(), s.least(), s.most()}) {
                text.write(',', s.count() != 0 ? detail::in_short(figure) : "");
            }
        }
        text.write('\n');
    }
    text.finish();
}

KITH_DETAIL_COMPILED void write_trials_svg(std::ostream& out, std::span<const trial_row> rows,
                                           const std::vector<std::string>& measures) {
    detail::require(!measures.empty(), "a plot needs at least one measure");
    detail::chart_writer(out, detail::chart_of(rows, measures)).write();
}

} // namespace kith
#endif

#include <kith/detail/restore_macros.hpp>
