// Fits the block model from one start by expectation-maximisation.
#pragma once

#include <kith/detail/run_context.hpp>
#include <kith/engine/blocks/kernel.hpp>
#include <kith/engine/blocks/model.hpp>
#include <kith/engine/blocks/pruning.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <limits>
#include <numeric>
#include <ranges>
#include <span>
#include <utility>
#include <vector>

namespace kith::detail {

struct em_settings {
    bool diagonal = false; // link communities: no arcs between groups
    double threshold = 0;
    double tolerance = 0;
    bool until_settled = false; // also end once the groups hardly change
};

struct block_fit : run_report {
    block_parameters model;
    double log_likelihood = -std::numeric_limits<double>::infinity();
    bool finished = false;
};

class block_em {
public:
    block_em(const block_data& data, const em_settings& settings, const run_context& run)
        : data_(&data), settings_(settings), run_(&run), retired_(data) {}

    /// One step, in O(mK + nKK). `next` must have the shape of `now`. Returns the log-likelihood of
    /// `now`.
    double step(const block_parameters& now, block_parameters& next) const {
        const padded_table turned = now.w.transposed();
        const std::size_t cells = now.w.values().size();
        double log_likelihood = 0;
        for (std::size_t side = 0; side < data_->sides(); ++side) {
            const side_pass pass{.arcs = &retired_.active(side),
                                 .mean_weight = data_->mean_weight(),
                                 .loop_factor = data_->loop_factor(),
                                 .groups = now.groups(),
                                 .width = now.w.width(),
                                 .own = now.picks[side].values().data(),
                                 .other = now.picks[data_->sides() - 1 - side].values().data(),
                                 .w = (side == 0 ? now.w : turned).values().data(),
                                 .w_transposed = (side == 0 ? turned : now.w).values().data(),
                                 .counts = next.picks[side].values().data(),
                                 .with_totals = side == 0};
            const auto sums = sum_over_nodes(
                run_->team(), data_->node_count(), cells + 1,
                [&](node_id begin, node_id end, std::span<double> part) {
                    const double of_arcs = run_pass(pass, begin, end, part.data());
                    part[cells] =
                        (side == 0 ? of_arcs : 0) +
                        retired_.add_counts(side, begin, end, now.picks[side], next.picks[side]);
                    for (node_id v = settings_.threshold > 0 ? begin : end; v < end; ++v) {
                        prune_counts(next.picks[side][v], settings_.threshold);
                    }
                });
            log_likelihood += sums[cells];
            if (side == 0) {
                std::ranges::transform(now.w.values(), sums, next.w.values().begin(),
                                       std::multiplies());
            }
        }
        log_likelihood += retired_.add_flow(now.w, next.w);
        constrain(next);
        return log_likelihood;
    }

    /// Gives w the form that the model asks for, and scales everything to probabilities.
    void constrain(block_parameters& model) const {
        for (std::size_t r = 0; r < model.groups(); ++r) {
            for (std::size_t s = 0; s < r; ++s) {
                if (settings_.diagonal || data_->sides() == 1) {
                    model.w[r][s] = model.w[s][r] =
                        settings_.diagonal ? 0 : (model.w[r][s] + model.w[s][r]) / 2;
                }
            }
        }
        model.normalise(run_->team());
    }

    void retire_arcs(const block_parameters& model) {
        if (settings_.threshold > 0) {
            retired_.update(model);
        }
    }

    /// Goes on until the likelihood settles, or the fit has had `max_steps` steps in all.
    ///
    /// After each two steps it leaps along their path (SQUAREM: Varadhan and Roland), and keeps the
    /// leap only if that beats the first of them.
    void improve(block_fit& fit, std::uint64_t max_steps) {
        block_parameters& now = fit.model;
        block_parameters once(*data_, now.groups());
        block_parameters twice(*data_, now.groups());
        double longest = 2;
        outline last;
        fit.stopped = stop_reason::converged;
        fit.log_likelihood = step(now, once);
        while (!fit.finished && run_->may_continue(fit, max_steps)) {
            const double before = fit.log_likelihood;
            const double after_one = step(once, twice);
            if (++fit.iterations == max_steps) {
                std::swap(now, once);
                fit.log_likelihood = after_one;
                continue;
            }
            const double length = leap(now, once, twice, longest);
            retire_arcs(twice);
            fit.log_likelihood = step(now, once);
            ++fit.iterations;
            if (fit.log_likelihood < after_one) {
                std::swap(now, twice);
                fit.log_likelihood = step(now, once);
                longest = std::max(2.0, length / 4);
            } else if (length == longest) {
                longest *= 2;
            }
            fit.finished =
                std::abs(fit.log_likelihood - before) <= settings_.tolerance * data_->arc_count() ||
                (settings_.until_settled && has_settled(now, last));
            run_->report("step", fit.iterations);
        }
    }

private:
    struct outline {
        buffer<community_id> strongest; // each node's sending group
        padded_table w;
    };

    /// Whether the outline is nearly as it last was. On a large graph it settles long before the
    /// likelihood, which goes on to fit noise.
    bool has_settled(const block_parameters& model, outline& last) const {
        std::vector<double> sent(model.groups());
        for (std::size_t r = 0; r < sent.size(); ++r) {
            sent[r] = std::accumulate(model.w[r].begin(), model.w[r].end(), 0.0);
        }
        last.strongest.resize(data_->node_count(), none);
        const double moved =
            parallel_sum(run_->team(), data_->node_count(),
                         [&](node_id v) {
                             community_id best = 0;
                             double top = 0;
                             for (community_id r = 0; r < sent.size(); ++r) {
                                 const double share = model.picks[0][v][r] * sent[r];
                                 best = share > top ? r : best;
                                 top = std::max(top, share);
                             }
                             return std::exchange(last.strongest[v], best) != best ? 1.0 : 0.0;
                         }) /
            data_->node_count();
        double shifted = 0;
        for (std::size_t i = 0; i < last.w.values().size(); ++i) {
            shifted += std::abs(last.w.values()[i] - model.w.values()[i]) / 2;
        }
        last.w = model.w;
        constexpr double tolerances_for_nodes = 100;
        constexpr double tolerances_for_blocks = 2000;
        return moved < tolerances_for_nodes * settings_.tolerance &&
               shifted < tolerances_for_blocks * settings_.tolerance;
    }

    /// Overwrites `now` with the leap, and returns its length; 1 lands on `twice`.
    double leap(block_parameters& now, const block_parameters& once, const block_parameters& twice,
                double longest) const {
        double speed = 0;
        double bend = 0;
        for (std::size_t side = 0; side < data_->sides(); ++side) {
            const std::size_t width = now.w.width();
            const auto sums = sum_over_nodes(
                run_->team(), data_->node_count(), 2,
                [&](node_id begin, node_id end, std::span<double> part) {
                    const auto [x, y, z] =
                        std::array{std::as_const(now).picks[side].values(),
                                   once.picks[side].values(), twice.picks[side].values()};
                    double speeds = 0;
                    double bends = 0;
                    for (std::size_t i = begin * width; i < end * width; ++i) {
                        speeds += (y[i] - x[i]) * (y[i] - x[i]);
                        bends += (z[i] - (2 * y[i]) + x[i]) * (z[i] - (2 * y[i]) + x[i]);
                    }
                    part[0] = speeds;
                    part[1] = bends;
                });
            speed += sums[0];
            bend += sums[1];
        }
        const double length = bend > 0 ? std::clamp(std::sqrt(speed / bend), 1.0, longest) : 1;
        const auto move = [&](padded_table& x, const padded_table& y, const padded_table& z) {
            parallel_ranges(run_->team(), x.values().size(), 8 * default_grain,
                            [&, a = x.values(), b = y.values(),
                             c = z.values()](std::size_t begin, std::size_t end, unsigned) {
                                // Nothing may fall to 0, nor rise from it.
                                for (std::size_t i = begin; i < end; ++i) {
                                    const double leapt =
                                        a[i] + (2 * length * (b[i] - a[i])) +
                                        (length * length * (c[i] - (2 * b[i]) + a[i]));
                                    a[i] = std::max(c[i] > 0 ? leapt : 0, c[i] / 8);
                                }
                            });
        };
        for (std::size_t side = 0; side < data_->sides(); ++side) {
            move(now.picks[side], once.picks[side], twice.picks[side]);
        }
        move(now.w, once.w, twice.w);
        constrain(now);
        return length;
    }

    const block_data* data_;
    em_settings settings_;
    const run_context* run_;
    retired_arcs retired_;
};

} // namespace kith::detail
