// Puts each of Leiden's objectives in the one form that its steps work on.
#pragma once

#include <kith/engine/volumes.hpp>
#include <kith/metrics/quality.hpp>

#include <algorithm>
#include <optional>

namespace kith::detail {

/// From the options of leiden or of update.
template <class Options>
quality_options objective_of(const Options& o) {
    return {o.objective, o.resolution, o.signed_weights, o.bipartite, o.use_direction, o.threads};
}

inline bool is_plain(const quality_options& o) {
    return o.objective == objective::modularity && !o.signed_weights && !o.bipartite &&
           !o.use_direction;
}

inline void check_sizes(std::optional<node_id> least, std::optional<node_id> most) {
    check_range("max_size", most.value_or(1), 1);
    check_range("min_size", least.value_or(1), 1);
    if (most && least > most) {
        throw argument_error(message("min_size ", *least, " is above max_size ", *most));
    }
}

/// A product of two masses is a difference of squares: 4ab = (a + b)^2 - (a - b)^2.
inline node_volumes volumes_for(const node_masses& masses, const quality_options& o,
                                thread_team& team) {
    using enum node_masses::kind;
    const auto in_units = [&](double first, double second, double total) {
        return tabulate(team, masses.of.size(), [&](node_id v) {
            const double mass = (first * masses.of[v][0]) + (second * masses.of[v][1]);
            return total > 0 ? static_cast<volume_units>(mass / total * 0x1p61) : 0;
        });
    };
    const auto [a, b] = masses.totals;
    node_volumes volumes{{}, masses.total_weight > 0 ? masses.total_weight : 1};
    volumes.is_signed = o.signed_weights;
    if (masses.form == opposed) {
        volumes.of = in_units(1, 0, a);
        volumes.second = in_units(0, 1, b);
        volumes.factor = a / volumes.total_weight;
        volumes.second_factor = b / volumes.total_weight;
        return volumes;
    }
    volumes.of = in_units(1, 1, a + b);
    if (o.objective == objective::cpm) {
        volumes.factor = std::min(
            (a + b) * (a + b) / (masses.form == crossed ? 2 : 1) / volumes.total_weight, 1e300);
    }
    if (masses.form == crossed) {
        volumes.second = in_units(1, -1, a + b);
        volumes.second_factor = volumes.factor;
    }
    return volumes;
}

} // namespace kith::detail
