// Chooses v for COPRA and OCDABSLP in one run, in which v first rises and then falls.
//
// A separate run for each v would build the same communities again and again, and then creep on for
// hundreds of sweeps. Here each v starts from the labels of the last. A high v loosens the borders,
// so that pieces of one community join, and a falling v draws them sharp again. The covers on the
// way down overlap less and less, and the best of them is kept.
#pragma once

#include <kith/engine/overlap/run.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <utility>

namespace kith::detail {

template <class G>
class cover_search {
public:
    cover_search(const G& g, std::span<const overlap_start> starts,
                 const overlap_settings& settings, const run_context& run)
        : graph_(&g), starts_(starts), settings_(settings), run_(&run) {}

    started_cover best() {
        const std::uint64_t size = kith::node_count(*graph_) + link_total(*graph_, run_->team());
        const auto tries = std::clamp<std::uint64_t>(small_graph / (size + 1), 1, openings.size());
        std::optional<scored_cover> best;
        if (settings_.floods) {
            best = rise_and_fall(guarded_opening, true);
        }
        for (std::size_t i = 0;
             i < tries - (settings_.floods ? 1 : 0) && !(best && run_->cancelled()); ++i) {
            keep_better(best, rise_and_fall(openings[i], settings_.guard == flood_guard::on));
        }
        best->found.stopped = run_->cancelled() ? stop_reason::cancelled : best->found.stopped;
        return std::move(best->found);
    }

private:
    struct stage {
        node_id v;
        std::uint64_t sweeps;
        /// It may go on to this many while communities are still joining fast, as they do for long
        /// in a graph of nearest neighbours.
        std::uint64_t most_sweeps = 0;
    };

    /// A graph gets as many tries as its nodes and arcs go into `small_graph`, each with its own
    /// opening.
    static constexpr std::size_t small_graph = 40'000;
    static constexpr std::array<stage, 5> openings{{{3, 12}, {4, 12}, {2, 12}, {6, 12}, {8, 12}}};
    /// In noise, the guard finds groups best from unique labels and at a high v.
    static constexpr stage guarded_opening{8, 16};
    static constexpr std::array<stage, 2> rising{{{4, 4}, {6, 16, 80}}};
    /// These are guarded, since few real networks stand the first without a flood.
    static constexpr std::array<stage, 4> falling{{{8, 8}, {6, 4}, {4, 4}, {3, 4}}};

    /// Communities are joining fast if this part of the labels goes in a stretch of sweeps.
    static constexpr double fast_joining = 0.12;
    static constexpr std::uint64_t stretch = 8;

    struct chain {
        label_store labels;
        std::size_t start;
        bool guarded;
        bool may_flood = false;
        node_id v = 0;
        run_report report{};
    };

    struct scored_cover {
        started_cover found;
        cover_score score;
    };

    scored_cover rise_and_fall(stage opening, bool guarded) {
        std::optional<scored_cover> opened;
        chain labels = open(opening, guarded, opened);
        if (run_->cancelled()) {
            return *std::move(opened);
        }
        for (const stage next : rising) {
            advance(labels, next);
        }
        labels.guarded = settings_.guard != flood_guard::off;
        std::optional<scored_cover> best;
        for (const stage next : falling) {
            advance(labels, next);
            if (!best || !run_->cancelled()) {
                keep_better(best, scored(labels));
            }
        }
        keep_better(best, *std::move(opened));
        return *std::move(best);
    }

    /// The best of the first sweeps from each start, and its cover. Labels that flood are tried in
    /// three ways. The guard takes over, which suits hubs; it starts again, which suits noise; or
    /// it stays off, which suits a graph of a few large communities.
    chain open(stage opening, bool guarded, std::optional<scored_cover>& opened) {
        std::optional<chain> best;
        double best_total = 0;
        const auto offer = [&](chain labels) {
            scored_cover made = scored(labels);
            if (!best || clearly_above(made.score.total, best_total, 1)) {
                best = std::move(labels);
                best_total = made.score.total;
            }
            keep_better(opened, std::move(made));
        };
        for (std::size_t start = 0; start < starts_.size() && !(best && run_->cancelled());
             ++start) {
            const auto fresh = [&](bool is_guarded) {
                const std::span<const node_id> first = starts_[start].labels;
                return chain{
                    {first, std::min<std::size_t>(falling[0].v, first.size())}, start, is_guarded};
            };
            chain labels = fresh(guarded);
            if (advance(labels, opening)) {
                chain again = fresh(true);
                advance(again, guarded_opening);
                offer(std::move(again));
                chain unguarded = fresh(false);
                unguarded.may_flood = true;
                advance(unguarded, opening);
                offer(std::move(unguarded));
            }
            offer(std::move(labels));
        }
        return *std::move(best);
    }

    /// If the labels flood, the guard takes over and the stage begins again. Returns whether they
    /// did.
    bool advance(chain& labels, stage next) {
        if (sweep_unless_flooded(labels, next)) {
            return false;
        }
        labels.guarded = true;
        sweep_unless_flooded(labels, next);
        return true;
    }

    bool sweep_unless_flooded(chain& labels, stage next) {
        if (run_->cancelled()) {
            return true;
        }
        synchronous_propagation propagation(
            *graph_, labels.labels, settings_.rule(starts_[labels.start], next.v, labels.guarded),
            *run_);
        const bool watched =
            !labels.guarded && !labels.may_flood && settings_.guard == flood_guard::automatic;
        double labels_left = 0;
        for (std::uint64_t done = 1;
             done <= next.sweeps && run_->may_continue(labels.report, settings_.max_iterations);
             ++done) {
            labels.v = next.v;
            const std::size_t changed =
                propagation.sweep(settings_.seed, labels.report.iterations++);
            run_->report("sweep", ++sweeps_);
            const std::span<const node_id> holders = propagation.holders();
            if (watched && is_flooded(holders, labels.labels.node_count())) {
                return false;
            }
            if (changed == 0) {
                break;
            }
            if (done % stretch == 0 && done < next.most_sweeps) {
                const double before = std::exchange(
                    labels_left,
                    static_cast<double>(std::ssize(holders) - std::ranges::count(holders, 0U)));
                const bool joining = labels_left < (1 - fast_joining) * before;
                next.sweeps += done == next.sweeps && joining ? stretch : 0;
            }
        }
        return true;
    }

    scored_cover scored(const chain& labels) const {
        cover made = tidy_cover(*graph_, labels.labels, true, run_->team());
        const cover_score score = score_cover(*graph_, made, run_->team());
        return {{{labels.report, std::move(made), std::max(labels.v, 1U), labels.guarded},
                 labels.start},
                score};
    }

    /// The covers come roughly by falling overlap. Sharper borders should cost no modularity, and
    /// gain more of it, in proportion, than they lose in score.
    static void keep_better(std::optional<scored_cover>& best, scored_cover next) {
        const auto merit = [](const cover_score& s) {
            return s.total * std::max(s.modularity, 0.0);
        };
        if (!best || (!clearly_above(best->score.modularity, next.score.modularity, 1) &&
                      !clearly_above(merit(best->score), merit(next.score), 1))) {
            best = std::move(next);
        }
    }

    const G* graph_;
    std::span<const overlap_start> starts_;
    overlap_settings settings_;
    const run_context* run_;
    std::uint64_t sweeps_ = 0;
};

template <class G>
started_cover best_cover(const G& g, std::span<const overlap_start> starts,
                         const overlap_settings& settings, const run_context& run) {
    return settings.max_memberships || settings.as_printed
               ? best_of_runs(g, starts, settings, run)
               : cover_search(g, starts, settings, run).best();
}

} // namespace kith::detail
