// LFR graphs that differ in one parameter, for kith::run_trials.
#pragma once

#include <kith/detail/hide_macros.hpp>

#include <kith/generate/lfr.hpp>
#include <kith/trials/trial.hpp>

#include <string_view>
#include <vector>

namespace kith {

/// A synthetic graph for each value of one member of lfr_options:
///
///     kith::lfr_series("mu", {0.1, 0.3, 0.5}, {.nodes = 5000});
///
/// Throws argument_error for an unknown member, a value that it cannot take, or options that allow
/// no graph.
KITH_DETAIL_COMPILED std::vector<trial_graph>
lfr_series(std::string_view parameter, const std::vector<double>& values, lfr_options others = {});

namespace detail {
KITH_DETAIL_COMPILED void set_by_name(lfr_options& o, std::string_view parameter, double value);
} // namespace detail

} // namespace kith

#if defined(KITH_DETAIL_DATA_BODIES) || defined(KITH_DETAIL_UNIT_TRIALS)
#include <kith/detail/arguments.hpp>

#include <cmath>
#include <string>
#include <type_traits>
#include <utility>

namespace kith {

KITH_DETAIL_COMPILED void detail::set_by_name(lfr_options& o, std::string_view parameter,
                                              double value) {
    std::vector<std::string_view> names;
    const auto is = [&]<class T>(std::string_view name, T& member) {
        names.push_back(name);
        if (name != parameter) {
            return false;
        }
        if constexpr (std::is_integral_v<T>) {
            check_range(name, value, 0, none);
            require(value == std::floor(value), mention{name}, " is ", value,
                    ", but must be a whole number");
        }
        member = static_cast<T>(value);
        return true;
    };
    if (!(is("nodes", o.nodes) || is("degree", o.degree) || is("max_degree", o.max_degree) ||
          is("mu", o.mu) || is("min_size", o.min_size) || is("max_size", o.max_size) ||
          is("degree_exponent", o.degree_exponent) || is("size_exponent", o.size_exponent) ||
          is("overlapping_nodes", o.overlapping_nodes) || is("memberships", o.memberships) ||
          is("seed", o.seed))) {
        throw argument_error(
            message("LFR has no parameter '", parameter, "'; choose from ", joined(names)));
    }
}

KITH_DETAIL_COMPILED std::vector<trial_graph>
lfr_series(std::string_view parameter, const std::vector<double>& values, lfr_options others) {
    std::vector<trial_graph> graphs;
    for (const double value : values) {
        detail::set_by_name(others, parameter, value);
        lfr_result made = generate_lfr(others);
        graphs.push_back({detail::message("LFR ", parameter, '=', detail::in_short(value)),
                          std::move(made.graph), std::move(made.truth), std::string(parameter),
                          value});
    }
    return graphs;
}

} // namespace kith
#endif

#include <kith/detail/restore_macros.hpp>
