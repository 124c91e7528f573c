// Which scale to answer with, and which others to offer.
#pragma once

#include <kith/engine/chance.hpp>
#include <kith/engine/scales/consensus.hpp>
#include <kith/engine/scales/stability.hpp>

#include <algorithm>
#include <limits>
#include <utility>
#include <vector>

namespace kith::detail {

KITH_DETAIL_IF_USED
class scale_choice {
public:
    /// g is a pruned_graph's, or has its links.
    KITH_DETAIL_DRIVER scale_choice(const graph_view& g, const partition_coder<if_used>& coder,
                                    std::uint64_t seed, const run_context& run,
                                    const scale_scorer* scorer = nullptr)
        : base_(modularity_level(g, run.team())), coder_(&coder), random_(seed), run_(&run),
          agreed_(base_, coder, random_.next(), run) {
        look();
        for (candidate& scale : scales_) {
            scale.appeal = scorer != nullptr ? std::optional(scorer->appeal(scale.communities()))
                                             : std::nullopt;
        }
        std::size_t best = most_promising();
        if (best == nothing) { // none holds up
            best = most_promising(least_evidence, std::vector<bool>(scales_.size()));
        }
        if (best == nothing) {
            best = std::min(place_of(1), scales_.size() - 1);
        }
        agreed_.reach(scales_[best]);
        if (scorer != nullptr && scales_[best].agreement < scale_scorer::settled) {
            scales_[best].runs[0] = scorer->improved(scales_[best].communities());
        }
        chosen_ = best;
        if (scorer == nullptr && is_significant() && !run.cancelled()) {
            keep_clusters_whole();
        }
    }

    scale_choice(const scale_choice&) = delete;
    scale_choice& operator=(const scale_choice&) = delete;
    ~scale_choice() = default;

    /// Finest first.
    std::vector<candidate>& scales() { return scales_; }
    candidate& chosen() { return scales_[chosen_]; }

    [[nodiscard]] bool is_significant() const {
        return scales_[chosen_].evidence >= least_evidence && matters(scales_[chosen_]);
    }

    void choose(candidate scale) {
        chosen_ = place_of(scale.resolution);
        scales_.insert(scales_.begin() + static_cast<std::ptrdiff_t>(chosen_), std::move(scale));
    }

    /// For groups that are too weak to pay for their description: whether rewired copies of g have
    /// clearly less modularity. If so, it chooses the scale that comes closest to paying.
    KITH_DETAIL_DRIVER bool choose_weak_split(const csr_graph& g) {
        // Graphs that grow by attachment differ a little from their rewired copies, and trees more.
        constexpr double attachment_margin = 1.03;
        const auto best_score = [seed = random_.next()](const csr_graph& copy,
                                                        const run_context& run) {
            return leiden_run(modularity_level(copy, run.team()), {}, seed, run).score;
        };
        if (g.edge_count() < g.node_count() || run_->cancelled() ||
            !beats_chance(g, best_score(g, run_->quiet(run_->team())) / attachment_margin,
                          best_score, random_.next(), *run_)) {
            return false;
        }
        const std::size_t usual = chosen_;
        for (std::size_t s = usual + 1; s < scales_.size(); ++s) {
            if (scales_[s].evidence > std::max(far_from_paying, chosen().evidence) &&
                scales_[s].modularity >= fit::comparable * scales_[usual].modularity) {
                chosen_ = s;
            }
        }
        if (chosen_ != usual) {
            agreed_.reach(chosen());
        }
        return true;
    }

    /// The places of the chosen scale and of the next best, each unlike all before it.
    KITH_DETAIL_DRIVER std::vector<std::size_t> offers() {
        constexpr std::size_t most_offers = 5;
        constexpr double alike = 0.7;
        const bool wants_fine_offer = is_significant() && !chosen().appeal &&
                                      chosen().agreement < scale_scorer::settled &&
                                      runs_within(base_.graph, 0, 2) != 0 && !run_->cancelled();
        const std::size_t fine = wants_fine_offer ? scale_of_small_groups() : chosen_;
        std::vector<std::size_t> offered{chosen_};
        const auto is_new = [&](const candidate& scale) {
            return std::ranges::none_of(offered, [&](std::size_t s) {
                return sampled_rand(scales_[s].communities(), scale.communities()) > alike;
            });
        };
        std::vector<bool> seen(scales_.size());
        const double least = is_significant() ? least_evidence : far_from_paying;
        for (seen[chosen_] = true; offered.size() < most_offers && !run_->cancelled();) {
            const std::size_t next = most_promising(least, seen);
            if (next == nothing) {
                break;
            }
            seen[next] = true;
            if (is_new(scales_[next])) {
                agreed_.polish(scales_[next], 1);
                offered.insert(offered.end(), is_new(scales_[next]) ? 1 : 0, next);
            }
        }
        if (wants_fine_offer && !run_->cancelled()) {
            agreed_.polish(scales_[fine], 1);
            offered.resize(std::min(offered.size(), most_offers - (is_new(scales_[fine]) ? 1 : 0)));
            offered.insert(offered.end(), is_new(scales_[fine]) ? 1 : 0, fine);
        }
        return offered;
    }

private:
    static constexpr std::size_t nothing = std::numeric_limits<std::size_t>::max();
    /// In nats. Below this, a coarser scale has more evidence only because it says less.
    static constexpr double far_from_paying = -50;

    /// Groups of about ten, such as protein complexes, seldom pay for their description, so the
    /// survey may end before them. Their scale is then added, if the graph is small enough for more
    /// runs.
    KITH_DETAIL_DRIVER std::size_t scale_of_small_groups() {
        constexpr double members = 10;
        constexpr double growth = 1.5; // doublings of the resolution that double the communities
        const auto doublings = [&](const candidate& scale) {
            return growth *
                   std::log2(base_.graph.nodes / members / scale.communities().community_count());
        };
        if (const double more = std::round(doublings(scales_[0])); more > 0) {
            candidate fine{{}, scales_[0].resolution * std::exp2(more), {}};
            add_quick_runs(fine, 2, base_, survey_seed, *run_);
            static_cast<fit&>(fine) = fit(*coder_, fine.communities());
            fine.agreement = agreement_of(fine.runs);
            scales_.insert(scales_.begin(), std::move(fine));
            ++chosen_;
        }
        std::size_t best = 0;
        for (std::size_t s = 1; s <= chosen_; ++s) {
            best = std::abs(doublings(scales_[s])) < std::abs(doublings(scales_[best])) ? s : best;
        }
        return best;
    }

    /// Merging is cheap, but where groups are large and faint, the first communities that it merges
    /// are noise. Whole runs then take its place, as they do where they cost next to nothing.
    KITH_DETAIL_DRIVER void look() {
        constexpr std::uint64_t passes_of_a_tiny_graph = 6;
        survey<if_used> tries(base_, *coder_, survey_seed, *run_);
        if (free_passes(base_.graph, {}, run_->team()) >= passes_of_a_tiny_graph) {
            scales_ = tries.afresh(3, 5);
            return;
        }
        scales_ = tries.by_merging();
        const std::size_t best = most_promising();
        if ((best == nothing || scales_[best].is_faint()) && !run_->cancelled()) {
            for (candidate& fresh : tries.afresh(1, 1)) {
                const std::size_t place = place_of(fresh.resolution);
                if (place == scales_.size() || scales_[place].resolution != fresh.resolution) {
                    scales_.emplace(scales_.begin() + static_cast<std::ptrdiff_t>(place));
                }
                scales_[place] = std::move(fresh);
            }
        }
    }

    KITH_DETAIL_DRIVER void keep_clusters_whole() {
        if (chosen().agreement >= candidate::distinct) {
            return;
        }
        patch_merger<if_used> merger(chosen(), run_->team());
        for (std::size_t s = chosen_ + 1; s < scales_.size(); ++s) {
            merger.try_scale(scales_[s]);
        }
        if (merger.has_merged()) {
            candidate whole{{}, 0, merger.merged_runs()};
            static_cast<fit&>(whole) = fit(*coder_, whole.communities());
            whole.resolution = std::min(whole.natural_resolution(), chosen().resolution);
            whole.agreement = agreement_of(std::span(whole.runs).subspan(1));
            if (whole.evidence >= least_evidence && matters(whole)) {
                choose(std::move(whole));
            }
        }
    }

    [[nodiscard]] std::size_t place_of(double resolution) const {
        return static_cast<std::size_t>(std::ranges::count_if(
            scales_, [&](const candidate& scale) { return scale.resolution > resolution; }));
    }

    /// A few small pieces cut from a giant do not. Nor do mostly single nodes, which on a dense
    /// graph save nats just by ruling out self-loops.
    [[nodiscard]] bool matters(const candidate& scale) const {
        constexpr double least_part = 0.3;
        return scale.modularity > least_part * highest_modularity() &&
               2 * scale.communities().community_count() <= base_.graph.nodes;
    }

    /// Runs agree better on tiny communities, whatever the graph. So a scale on which they do not
    /// agree well must come near the highest modularity.
    [[nodiscard]] bool holds_up(const candidate& scale) const {
        constexpr double well = 0.8;
        return scale.appeal || scale.agreement >= well ||
               scale.modularity > fit::comparable * highest_modularity();
    }

    [[nodiscard]] double highest_modularity() const {
        return std::max(std::ranges::max_element(scales_, {}, &candidate::modularity)->modularity,
                        0.0);
    }

    /// The place of the best scale with at least this evidence, or `nothing`. For an offer,
    /// `but` marks those that were seen, and it need not hold up.
    [[nodiscard]] std::size_t most_promising(double least = least_evidence,
                                             const std::vector<bool>& but = {}) const {
        std::size_t best = nothing;
        for (std::size_t s = 0; s < scales_.size(); ++s) {
            if ((but.empty() || !but[s]) && scales_[s].evidence >= least && matters(scales_[s]) &&
                (!but.empty() || holds_up(scales_[s])) &&
                (best == nothing || scales_[s].promises_more_than(scales_[best]))) {
                best = s;
            }
        }
        return best;
    }

    level base_;
    const partition_coder<if_used>* coder_;
    random_source random_;
    const run_context* run_;
    consensus<if_used> agreed_;
    std::vector<candidate> scales_;
    std::size_t chosen_ = 0;
};

} // namespace kith::detail
