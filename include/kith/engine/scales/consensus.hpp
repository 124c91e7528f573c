// One partition from many runs at one resolution: edges weigh more the more runs keep their ends
// together, and Leiden runs once more (Poulin and Theberge).
#pragma once

#include <kith/engine/scales/survey.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <utility>
#include <vector>

namespace kith::detail {

KITH_DETAIL_IF_USED
class consensus {
public:
    consensus(const level& base, const partition_coder<if_used>& coder, std::uint64_t seed,
              const run_context& run)
        : base_(&base), coder_(&coder), random_(seed), run_(&run) {}

    /// Lets the nodes of the first `count` runs move, if they have not yet.
    KITH_DETAIL_DRIVER void polish(candidate& scale, std::size_t count) {
        if (std::exchange(scale.is_rough, false)) {
            many_runs(base_->graph, count, *run_,
                      [&, seed = random_.next()](std::size_t i, const run_context& run) {
                          scale.runs[i] =
                              moved(scale.runs[i], scale.resolution, subseed(seed, i), run);
                      });
            static_cast<fit&>(scale) = fit(*coder_, scale.communities());
        }
    }

    /// Puts the consensus first among the scale's runs, before those that it was made of.
    KITH_DETAIL_DRIVER void reach(candidate& scale) {
        constexpr double unanimous = 0.99;
        constexpr std::size_t most_runs = 8;
        const bool noisy = scale.is_faint();
        polish(scale, scale.runs.size());
        add_quick_runs(scale, runs_within(base_->graph, noisy ? 4 : 2, most_runs), *base_,
                       random_.next(), *run_);
        scale.agreement = agreement_of(scale.runs);
        vote voters{scale.runs, scale.resolution, scale.evidence};
        scale.runs.insert(scale.runs.begin(), voters.runs[0]);
        if (scale.agreement >= unanimous) {
            return;
        }
        for (int round = 0; round < most_rounds && scale.is_faint() &&
                            agreement_of(voters.runs) < candidate::noisy && !run_->cancelled() &&
                            vote_again(voters, scale.resolution);
             ++round) {
        }
        const other_weights agreed = weighed_by(voters.runs);
        const run_context quiet = run_->quiet(run_->team());
        const level nodes = modularity_level(agreed.view(), run_->team());
        partition found = moved(quick_run(nodes, voters.resolution, random_.next(), quiet),
                                scale.resolution, random_.next(), quiet);
        constexpr double small_loss = 0.01;
        if (const fit its(*coder_, found);
            its.evidence > scale.evidence - (small_loss * std::abs(scale.evidence)) &&
            its.modularity > fit::comparable * scale.modularity) {
            static_cast<fit&>(scale) = its;
            scale.runs[0] = std::move(found);
        }
    }

private:
    static constexpr int most_rounds = 4;

    struct vote {
        std::vector<partition> runs;
        double resolution; // at which to run on the graph that they weigh
        double evidence;
    };

    /// Where groups are faint, runs on the reweighted graph vote anew. Noise makes them cut too
    /// many or too few communities, so they spread over nearby resolutions, and the best sets the
    /// next. Returns whether that has clearly more evidence than before.
    KITH_DETAIL_DRIVER bool vote_again(vote& voters, double resolution) {
        constexpr std::array<double, 3> factors{0.7, 1.4, 1};
        const other_weights agreed = weighed_by(voters.runs);
        const level nodes = modularity_level(agreed.view(), run_->team());
        const auto resolution_of = [&](std::size_t i) {
            return voters.resolution * factors[i % factors.size()];
        };
        many_runs(base_->graph, voters.runs.size(), *run_,
                  [&, seed = random_.next()](std::size_t i, const run_context& run) {
                      voters.runs[i] =
                          moved(quick_run(nodes, resolution_of(i), subseed(seed, i), run),
                                resolution, subseed(~seed, i), run);
                  });
        run_->report("consensus", ++rounds_);
        std::vector<fit> fits(voters.runs.size());
        std::ranges::transform(voters.runs, fits.begin(),
                               [&](const partition& p) { return fit(*coder_, p); });
        const double least =
            fit::comparable * std::ranges::max(fits, {}, &fit::modularity).modularity;
        const auto best = std::ranges::max_element(fits, {}, [&](const fit& f) {
            return f.modularity >= least ? f.evidence : std::numeric_limits<double>::lowest();
        });
        voters.resolution = resolution_of(static_cast<std::size_t>(best - fits.begin()));
        // Even in noise each round gains a little, but it stays far from any evidence.
        const double least_gain = best->evidence * (best->evidence > 0 ? 0.05 : -0.3);
        return best->evidence - std::exchange(voters.evidence, best->evidence) > least_gain;
    }

    [[nodiscard]] other_weights weighed_by(const std::vector<partition>& runs) const {
        constexpr double least_share = 0.05; // of its weight, for an edge that every run cuts
        const std::size_t count = runs.size();
        buffer<community_id> labels(count * base_->graph.nodes); // each node's side by side
        parallel_for(run_->team(), base_->graph.nodes, [&](node_id v) {
            for (std::size_t i = 0; i < count; ++i) {
                labels[(count * v) + i] = runs[i][v];
            }
        });
        return {base_->graph, run_->team(), [&](node_id v, node_id u, double weight) {
                    unsigned together = 0;
                    for (std::size_t i = 0; i < count; ++i) {
                        together += static_cast<unsigned>(labels[(count * v) + i] ==
                                                          labels[(count * u) + i]);
                    }
                    const double share = static_cast<double>(together) / static_cast<double>(count);
                    // The lightest weight must not round to 0.
                    return std::max(weight * (least_share + ((1 - least_share) * share)),
                                    std::numeric_limits<double>::denorm_min());
                }};
    }

    [[nodiscard]] partition moved(const partition& p, double resolution, std::uint64_t seed,
                                  const run_context& run) const {
        return connected_communities(base_->graph,
                                     local_moving(resolution, seed, run).move_awake(*base_, p, {}),
                                     run.team());
    }

    const level* base_;
    const partition_coder<if_used>* coder_;
    random_source random_;
    const run_context* run_;
    std::uint64_t rounds_ = 0;
};

} // namespace kith::detail
