// Independent runs at resolutions that are powers of two.
#pragma once

#include <kith/engine/multilevel/coarsening.hpp>
#include <kith/engine/multilevel/many_runs.hpp>
#include <kith/engine/multilevel/passes.hpp>
#include <kith/engine/scales/candidate.hpp>
#include <kith/engine/scales/pruned_graph.hpp>

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>
#include <vector>

namespace kith::detail {

/// Two scales often promise nearly the same, and more runs do not part them. So all that leads to
/// the choice uses this seed, and the caller's varies only the runs at the chosen scale.
inline constexpr std::uint64_t survey_seed = 0;

/// From `least` to `most` runs, fewer the larger the graph: as many as its nodes and arcs go into a
/// budget. The number is even, since most machines have an even number of cores.
inline std::size_t runs_within(const graph_view& g, std::size_t least, std::size_t most) {
    constexpr std::uint64_t budget = 4'000'000;
    return std::clamp<std::size_t>(budget / (pass_cost(g) + 1) / 2 * 2, least, most);
}

inline partition quick_run(const level& nodes, double resolution, std::uint64_t seed,
                           const run_context& run) {
    const pass_settings quick{.resolution = resolution, .plan = plan_for(effort::fast)};
    return std::move(leiden_run(nodes, quick, seed, run).levels.back());
}

/// Brings the scale's runs up to `count`.
KITH_DETAIL_DRIVER inline void add_quick_runs(candidate& scale, std::size_t count,
                                              const level& nodes, std::uint64_t seed,
                                              const run_context& run) {
    const std::size_t had = scale.runs.size();
    scale.runs.resize(std::max(had, count));
    many_runs(nodes.graph, scale.runs.size() - had, run,
              [&](std::size_t i, const run_context& own) {
                  scale.runs[had + i] = quick_run(nodes, scale.resolution, subseed(seed, i), own);
              });
}

KITH_DETAIL_IF_USED
class survey {
public:
    /// The level's graph is a pruned_graph's, and the coder is of that.
    survey(const level& base, const partition_coder<if_used>& coder, std::uint64_t seed,
           const run_context& run)
        : base_(&base), coder_(&coder), random_(seed), run_(&run),
          runs_(runs_within(base.graph, 2, most_runs)) {}

    /// Each run finds small communities once, and merges them at falling resolutions. That costs
    /// about one pass for all the scales, which are returned finest first.
    KITH_DETAIL_DRIVER std::vector<candidate> by_merging() {
        constexpr double first_resolution = 4;
        std::vector<partition> pieces(runs_);
        many_runs(
            base_->graph, runs_, *run_,
            [&, seed = random_.next()](std::size_t i, const run_context& run) {
                pieces[i] =
                    local_moving(first_resolution, subseed(seed, i), run).first_communities(*base_);
            });
        std::vector<candidate> scales;
        for (int power = 1 + std::ilogb(fit(*coder_, pieces[0]).natural_resolution());
             power >= lowest_power; --power) {
            scales.push_back({{}, std::ldexp(1, power), std::vector<partition>(runs_), 1, true});
        }
        if (run_->cancelled()) {
            return {{fit(*coder_, pieces[0]), first_resolution, pieces, agreement_of(pieces)}};
        }
        many_runs(base_->graph, runs_, *run_,
                  [&, seed = random_.next()](std::size_t i, const run_context& run) {
                      coarsening<if_used> merged(*base_, pieces[i], subseed(seed, i), run);
                      for (candidate& scale : scales) {
                          scale.runs[i] = merged.at(scale.resolution);
                      }
                  });
        fit_nested(scales);
        run_->team().run(scales.size(), [&](std::size_t s, unsigned) {
            scales[s].agreement = agreement_of(scales[s].runs);
        });
        run_->report("scale", tried_ += scales.size());
        return scales;
    }

    /// Whole runs from resolution 1 up and then down, until `patience` of them have had no
    /// more evidence than one before. Finest first.
    KITH_DETAIL_DRIVER std::vector<candidate> afresh(int patience_up, int patience_down) {
        std::vector<candidate> scales;
        scales.push_back(at(0));
        const double usual = scales[0].evidence;
        for (const int step : {1, -1}) {
            double most = usual;
            for (int power = step, left = step > 0 ? patience_up : patience_down;
                 left > 0 && power >= lowest_power && !run_->cancelled(); power += step) {
                const candidate& next =
                    *scales.insert(step > 0 ? scales.begin() : scales.end(), at(power));
                const community_id count = next.communities().community_count();
                left -= static_cast<int>(!clearly_above(next.evidence, most, 1));
                most = std::max(most, next.evidence);
                if (step > 0 ? 2 * count > base_->graph.nodes
                             : count == coder_->components().community_count()) {
                    break;
                }
            }
        }
        return scales;
    }

private:
    static constexpr std::size_t most_runs = 4;
    static constexpr int lowest_power = -5;

    KITH_DETAIL_DRIVER candidate at(int power) {
        candidate scale{{}, std::ldexp(1, power), {}};
        add_quick_runs(scale, runs_, *base_, random_.next(), *run_);
        if (scale.communities().community_count() == coder_->components().community_count()) {
            // A run may merge faint groups that the next one parts, and must not end the survey.
            std::swap(scale.runs[0], scale.runs[1]);
        }
        static_cast<fit&>(scale) = fit(*coder_, scale.communities());
        scale.agreement = agreement_of(scale.runs);
        run_->report("scale", ++tried_);
        return scale;
    }

    /// Each scale's communities lie within the next one's, so each is counted on the graph of those
    /// before it.
    KITH_DETAIL_DRIVER void fit_nested(std::vector<candidate>& scales) const {
        thread_team& team = run_->team();
        std::optional<other_weights> counts;
        if (base_->graph.is_weighted()) {
            counts.emplace(base_->graph, team, [&](node_id, node_id, double weight) {
                return coder_->count_of(weight);
            });
        }
        graph_view g = counts ? counts->view() : base_->graph;
        std::unique_ptr<stored_graph> store;
        buffer<node_id> member = identity(g.nodes); // of each node of g
        auto groups = tabulate(team, g.nodes, [&](node_id v) { return coder_->alone(v); });
        for (candidate& scale : scales) {
            const partition& p = scale.communities();
            const auto labels = tabulate(team, g.nodes, [&](node_id v) { return p[member[v]]; });
            const auto members = group_by_label(labels, p.community_count(), team);
            store = graph_of_groups(g, labels, members, team);
            g = store->view();
            member = tabulate(team, g.nodes, [&](node_id c) { return member[members[c][0]]; });
            groups = tabulate(team, g.nodes, [&](node_id c) {
                partition_coder<if_used>::group sum;
                for (const node_id v : members[c]) {
                    sum.add(groups[v]);
                }
                const double outer = volume_of(g, c);
                return partition_coder<if_used>::group{
                    sum.size, std::max(sum.inner_ends + sum.outer_ends - outer, 0.0), outer};
            });
            static_cast<fit&>(scale) = fit(*coder_, groups);
        }
    }

    const level* base_;
    const partition_coder<if_used>* coder_;
    random_source random_;
    const run_context* run_;
    std::size_t runs_;
    std::uint64_t tried_ = 0;
};

} // namespace kith::detail
