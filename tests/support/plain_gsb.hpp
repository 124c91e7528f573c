// The paper's general stochastic block model as it is printed, at K*K an arc.
#pragma once

#include <kith/detail/random.hpp>
#include <kith/engine/blocks/model.hpp>

#include <cmath>

namespace kith::test {

inline detail::block_parameters random_parameters(const detail::block_data& data, std::size_t k,
                                                  std::uint64_t seed) {
    detail::random_source random(seed);
    detail::block_parameters model(data, k);
    for (std::size_t r = 0; r < k; ++r) {
        for (detail::padded_table& picks : model.picks) {
            for (node_id v = 0; v < data.node_count(); ++v) {
                picks[v][r] = 0.1 + random.unit();
            }
        }
        for (std::size_t s = 0; s < k; ++s) {
            model.w[r][s] = s < r && data.sides() == 1 ? model.w[s][r] : 0.1 + random.unit();
        }
    }
    detail::thread_team alone;
    model.normalise(alone);
    return model;
}

/// Equations 2 to 5. Replaces the model by the next, and returns the log-likelihood of the old one.
inline double plain_gsb_step(const detail::block_data& data, detail::block_parameters& model) {
    const std::size_t k = model.groups();
    detail::block_parameters counts(data, k);
    std::vector<double> q(k * k);
    double log_likelihood = 0;
    for (node_id i = 0; i < data.node_count(); ++i) {
        data.for_each_count(data.arcs(0), i, [&](node_id j, double arcs) {
            const auto theta = model.picks[0][i];
            const auto phi = model.picks.back()[j];
            double p = 0;
            for (std::size_t r = 0; r < k; ++r) {
                for (std::size_t s = 0; s < k; ++s) {
                    p += q[(r * k) + s] = model.w[r][s] * theta[r] * phi[s];
                }
            }
            log_likelihood += arcs * std::log(p);
            const double scale = arcs / p;
            const auto received = counts.picks.back()[j];
            for (std::size_t r = 0; r < k; ++r) {
                double sent = 0;
                for (std::size_t s = 0; s < k; ++s) {
                    const double count = q[(r * k) + s] * scale;
                    sent += count;
                    received[s] += count;
                    counts.w[r][s] += count;
                }
                counts.picks[0][i][r] += sent;
            }
        });
    }
    detail::thread_team alone;
    counts.normalise(alone);
    model = std::move(counts);
    return log_likelihood;
}

} // namespace kith::test
