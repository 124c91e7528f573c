// The best fit of several starts. All get a few steps, and only the most likely go on.
#pragma once

#include <kith/engine/blocks/em.hpp>
#include <kith/engine/blocks/spectral.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

namespace kith::detail {

inline constexpr unsigned most_restarts = 24;

/// As many as take about as long as one start on a graph of ten million arcs.
inline unsigned usual_restarts(const block_data& data, std::size_t groups) {
    constexpr std::size_t work_budget = 20'000'000;
    const std::size_t work =
        (data.arcs(0).targets().size() + (std::size_t{data.node_count()} * groups)) * groups;
    return groups == 1 ? 1
                       : static_cast<unsigned>(
                             std::clamp<std::size_t>(work_budget / (work + 1), 1, most_restarts));
}

class block_search {
public:
    block_search(const block_data& data, std::size_t groups, const em_settings& settings,
                 std::uint64_t seed, const run_context& run)
        : data_(&data), groups_(groups), settings_(settings), seed_(seed), run_(&run) {}

    /// One fit, which starts from these groups.
    [[nodiscard]] block_fit from_partition(std::span<const community_id> group,
                                           std::uint64_t max_steps) const {
        block_em em(*data_, settings_, *run_);
        block_fit fit;
        fit.model = start(0, group, em);
        em.improve(fit, max_steps);
        return fit;
    }

    block_fit best(unsigned restarts, std::uint64_t max_steps) {
        constexpr std::uint64_t trial_steps = 30;
        constexpr std::size_t starts_a_finalist = 4;
        constexpr std::size_t most_finalists = 8;
        const std::size_t finalists =
            std::min<std::size_t>(divide_up(restarts, starts_a_finalist), most_finalists);
        find_clusters(restarts);
        // Small fits run side by side; a large one has all the threads to itself.
        const std::size_t together =
            is_large(data_->arcs(0)) ? 1 : std::size_t{2} * run_->team().size();
        std::vector<block_fit> fits;
        for (std::size_t done = 0; done < restarts && (done == 0 || !run_->cancelled());) {
            const std::size_t first = fits.size();
            const std::size_t count = std::min(together, restarts - done);
            fits.resize(first + count);
            side_by_side(*run_, count, [&](std::size_t i, const run_context& run) {
                block_em em(*data_, settings_, run);
                fits[first + i].model = start(done + i, clusters_[(done + i) / 2], em);
                em.improve(fits[first + i],
                           restarts == 1 ? max_steps : std::min(trial_steps, max_steps));
            });
            keep_best(fits, finalists);
            run_->report("start", done += count, restarts);
        }
        for (std::size_t done = 0; restarts > 1 && done < fits.size(); done += together) {
            side_by_side(*run_, std::min(together, fits.size() - done),
                         [&](std::size_t i, const run_context& run) {
                             block_em(*data_, settings_, run).improve(fits[done + i], max_steps);
                         });
        }
        keep_best(fits, 1);
        fits[0].stopped = run_->cancelled() ? stop_reason::cancelled : fits[0].stopped;
        return std::move(fits[0]);
    }

private:
    enum class start_kind : std::uint8_t { clusters, diagonal, off_diagonal, random };

    static start_kind kind_of(std::size_t restart) {
        return restart % 2 == 0 ? start_kind::clusters
                                : static_cast<start_kind>(1 + (restart / 2 % 3));
    }

    void find_clusters(unsigned restarts) {
        random_source random(subseed(seed_, none));
        const spectral_embedding embedding(*data_, groups_, settings_.diagonal,
                                           random_source(random.next()), *run_);
        for (unsigned restart = 0; restart < restarts; restart += 2) {
            clusters_.push_back(embedding.cluster(random, run_->team()));
        }
    }

    [[nodiscard]] block_parameters
    start(std::size_t restart, std::span<const community_id> clusters, const block_em& em) const {
        random_source random(subseed(seed_, restart));
        const start_kind kind = kind_of(restart);
        const auto k = static_cast<double>(groups_);
        constexpr double least_noise = 0.1;
        constexpr double share_outside_cluster = 0.2;
        constexpr double least_affinity = 0.05;
        constexpr double favour = 10;
        block_parameters model(*data_, groups_);
        for (node_id v = 0; v < data_->node_count(); ++v) {
            for (std::size_t r = 0; r < groups_; ++r) {
                const double noise = least_noise + random.unit();
                const double share = kind != start_kind::clusters
                                         ? noise
                                         : (share_outside_cluster * noise / k) +
                                               static_cast<double>(clusters[v] == r);
                model.picks[0][v][r] = model.picks.back()[v][r] = share;
            }
            for (std::size_t side = 0; side < data_->sides(); ++side) {
                std::ranges::for_each(model.picks[side][v], [strength = data_->strength(side, v)](
                                                                double& x) { x *= strength; });
            }
        }
        for (std::size_t r = 0; r < groups_; ++r) {
            for (std::size_t s = 0; s < groups_; ++s) {
                const bool favoured =
                    kind == (r == s ? start_kind::diagonal : start_kind::off_diagonal);
                model.w[r][s] =
                    (kind == start_kind::clusters ? 1 : least_affinity + random.unit()) *
                    (favoured ? favour * k : 1);
            }
        }
        em.constrain(model);
        return model;
    }

    /// Of fits that tie, the earlier stays.
    static void keep_best(std::vector<block_fit>& fits, std::size_t count) {
        for (std::size_t i = 1; i < fits.size(); ++i) {
            for (std::size_t j = i;
                 j > 0 && clearly_above(fits[j].log_likelihood, fits[j - 1].log_likelihood); --j) {
                std::swap(fits[j], fits[j - 1]);
            }
        }
        fits.resize(std::min(count, fits.size()));
    }

    const block_data* data_;
    std::size_t groups_;
    em_settings settings_;
    std::uint64_t seed_;
    const run_context* run_;
    std::vector<std::vector<community_id>> clusters_;
};

} // namespace kith::detail
