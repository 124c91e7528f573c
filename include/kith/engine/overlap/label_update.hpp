// One node's next labels under COPRA and OCDABSLP: it takes the mean of its neighbours' (label,
// strength) pairs, drops strengths below 1/v, and scales the rest to sum to 1. If none is left, it
// keeps one or more of the strongest.
#pragma once

#include <kith/engine/influence/label_influence.hpp>
#include <kith/engine/overlap/label_store.hpp>
#include <kith/engine/voting/gather.hpp>
#include <kith/engine/voting/label_weights.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>
#include <vector>

namespace kith::detail {

struct update_rule {
    double least_share;
    bool self_vote; // whether a node is its own neighbour, at the mean weight of its edges
    std::span<const double> pull; // decides among the strongest; if empty, chance does
    bool guarded = false;
};

/// Results are labels in rising order, and last until the next update. `here.around` comes from
/// the store's sole_labels(), so a neighbour that holds several labels shows as mixed_labels.
template <class G>
class label_update {
public:
    /// `charge` is null without the flood guard.
    label_update(const G& g, const label_store& store, const update_rule& rule,
                 const flood_charge* charge)
        : graph_(&g), store_(&store), rule_(rule), charge_(charge) {}

    /// The result if the votes alone decide it, and otherwise nothing. They usually do, which
    /// spares fetching the labels behind mixed votes. `around` is here.around, with room to grow.
    std::span<const held_label> by_counting(const neighbourhood& here, std::span<node_id> around) {
        by_chance_ = false;
        if (kith::is_weighted(*graph_) || charge_ != nullptr) {
            return {};
        }
        *(around.data() + around.size()) = rule_.self_vote ? here.label : none;
        const neighbour_labels all(around.data(), around.size() + (rule_.self_vote ? 1 : 0));
        const vote_survey seen = count_.votes.survey(all, here.label);
        const std::size_t votes = all.size() - seen.loops;
        least_ = static_cast<double>(votes) * rule_.least_share;
        const std::size_t enough = whole_votes_needed();
        if (votes == static_cast<std::size_t>(rule_.self_vote) || seen.mixed >= enough) {
            return {};
        }
        // Between them, the mixed votes can give a label at most one vote each.
        if (seen.own >= enough && seen.rival_bound + seen.mixed < enough) {
            return only(here.label);
        }
        const std::span<const label_votes> leaders = count_.votes.leaders(all, enough, seen.mixed);
        if (leaders.size() == 1 && leaders[0].votes > seen.mixed) {
            return only(leaders[0].label);
        }
        if (seen.mixed != 0) {
            return {};
        }
        kept_.clear();
        strongest_.clear();
        if (leaders[0].votes >= enough) {
            for (const auto [label, count] : leaders) {
                keep(label, count);
            }
        } else {
            strongest_.resize(leaders.size());
            std::ranges::transform(leaders, strongest_.begin(), &label_votes::label);
        }
        return finish(here, 1, votes, leaders[0].votes == 1);
    }

    /// The result in any case; nothing if the node has no neighbours. `mixed` lists those of its
    /// neighbours that hold several labels.
    std::span<const held_label> in_full(const neighbourhood& here, std::span<const node_id> mixed) {
        by_chance_ = false;
        const std::size_t links = vote_counter::vote_count(here.around);
        if (links == 0) {
            return {};
        }
        auto weight = static_cast<double>(links);
        if (kith::is_weighted(*graph_)) {
            weight = 0;
            for_each_link(*graph_, here.node, [&](node_id, double w) { weight += w; });
            scale_ = underflow_guard(weight);
            weight *= scale_;
        }
        const double own_weight = rule_.self_vote ? weight / static_cast<double>(links) : 0;
        const std::size_t extra_votes = (mixed.size() + 1) * store_->places();
        least_ = (weight + own_weight) * rule_.least_share;
        if (!kith::is_weighted(*graph_) && charge_ == nullptr && extra_votes < most_extra_votes) {
            count_mostly_sole(here, mixed);
        } else {
            count_.weights.reset(links + extra_votes);
            for_each_share(here, own_weight,
                           [&](node_id, node_id label, double w) { count_.weights.add(label, w); });
            if (charge_ != nullptr) {
                deduct_charges(weight);
            }
            select([&](const auto& visit) { vote_counter::for_each_total(count_.weights, visit); });
        }
        return finish(here, own_weight, links + extra_votes, false);
    }

    /// In the first sweep nearly every visit is a tie, and so needs all its neighbours' pulls.
    void prepare(node_id v, bool first_sweep) const {
        if (first_sweep && !rule_.pull.empty()) {
            kith::for_each_arc(*graph_, v, [&](node_id u, double) { prefetch(&rule_.pull[u]); });
        }
    }

    [[nodiscard]] bool was_by_chance() const { return by_chance_; }

private:
    static constexpr std::size_t most_extra_votes = 128;

    [[nodiscard]] std::size_t whole_votes_needed() const {
        const auto below = static_cast<std::uint32_t>(least_);
        return std::size_t{below} + static_cast<std::size_t>(below < least_);
    }

    std::span<const held_label> only(node_id label) {
        extra_[0] = {label, 1};
        return {extra_.data(), 1};
    }

    template <class Visit>
    void for_each_share(const neighbourhood& here, double own_weight, const Visit& visit) const {
        const auto votes_of = [&](node_id u, node_id sole, double w) {
            store_->for_each(
                u, sole, [&](node_id label, double strength) { visit(u, label, w * strength); });
        };
        for_each_vote(*graph_, here,
                      [&](node_id u, node_id sole, double w) { votes_of(u, sole, w * scale_); });
        if (rule_.self_vote) {
            votes_of(here.node, here.label, own_weight);
        }
    }

    /// The node's own labels are charged for the node too, or its own vote would win every tie.
    void deduct_charges(double degree) {
        vote_counter::for_each_total(count_.weights, [&](node_id label, double) {
            count_.weights.add(label, -degree * charge_->share(label));
        });
    }

    // Sole labels are counted with vector instructions, and the few other votes added.
    void count_mostly_sole(const neighbourhood& here, std::span<const node_id> mixed) {
        std::size_t extras = 0;
        const auto place_of = [&](node_id label) {
            std::size_t place = extras;
            for (std::size_t i = 0; i < extras; ++i) { // a search that would branch costs more
                place = extra_[i].label == label ? i : place;
            }
            return place;
        };
        const auto add = [&](node_id label, double strength) {
            extra_[extras] = {label, 0};
            const std::size_t place = place_of(label);
            extra_[place].strength += strength;
            extras += static_cast<std::size_t>(place == extras);
        };
        if (rule_.self_vote) {
            store_->for_each(here.node, here.label, add);
        }
        for (const node_id u : mixed) {
            store_->for_each(u, mixed_labels, add);
        }
        const std::span<held_label> extra(extra_.data(), extras);
        auto unseen = static_cast<double>(here.around.size() + 1);
        double top = 0;
        for (held_label& held : extra) {
            held.strength += static_cast<double>(vote_counter::votes_for(here.around, held.label));
            unseen -= held.strength;
            top = std::max(top, held.strength);
        }
        // If the votes for all other labels together would not do, they need no counting.
        const auto leaders = unseen < std::min(least_, top * (1 - tolerance))
                                 ? std::span<const label_votes>()
                                 : count_.votes.leaders(here.around, whole_votes_needed());
        select([&](const auto& visit) {
            for (const held_label& held : extra) {
                visit(held.label, held.strength);
            }
            for (const auto [label, votes] : leaders) {
                if (votes >= std::min(least_, top * (1 - tolerance)) && place_of(label) == extras) {
                    visit(label, votes);
                }
            }
        });
    }

    /// Fills kept_ with the labels of at least least_, or if there are none, strongest_.
    /// for_each(visit) lists each label once.
    template <class ForEach>
    void select(const ForEach& for_each) {
        kept_.clear();
        strongest_.clear();
        double top = std::numeric_limits<double>::lowest();
        for_each([&](node_id label, double weight) {
            top = std::max(top, weight);
            if (weight >= least_) {
                keep(label, weight);
            }
        });
        if (kept_.empty()) {
            for_each([&](node_id label, double weight) {
                if (weight >= top - (std::abs(top) * tolerance)) {
                    strongest_.push_back(label);
                }
            });
        }
    }

    void keep(node_id label, double weight) {
        if (kept_.size() < store_->places()) {
            kept_.push_back({label, weight});
        }
    }

    /// Breaks any tie among strongest_, and puts the result in order.
    std::span<const held_label> finish(const neighbourhood& here, double own_weight,
                                       std::size_t most_votes, bool single_votes) {
        if (strongest_.size() > 1 && rule_.pull.empty()) {
            by_chance_ = true;
            return only(random_label(strongest_, here.salt));
        }
        const auto votes = [&](const auto& visit) { for_each_share(here, own_weight, visit); };
        if (strongest_.size() > 1 && single_votes) {
            influence_.narrow_single_votes(strongest_, votes, rule_.pull);
        } else if (strongest_.size() > 1) {
            influence_.narrow(strongest_, votes, most_votes, rule_.pull);
        }
        if (strongest_.size() + kept_.size() == 1) {
            return only(kept_.empty() ? strongest_[0] : kept_[0].label);
        }
        for (const node_id label : strongest_) {
            keep(label, 1);
        }
        std::sort(kept_.begin(), kept_.end(),
                  [](const held_label& a, const held_label& b) { return a.label < b.label; });
        double sum = 0;
        std::ranges::for_each(kept_, [&](const held_label& held) { sum += held.strength; });
        std::ranges::for_each(kept_, [&](held_label& held) { held.strength /= sum; });
        return kept_;
    }

    const G* graph_;
    const label_store* store_;
    update_rule rule_;
    const flood_charge* charge_;
    counters count_;
    label_influence influence_;
    std::array<held_label, most_extra_votes> extra_{};
    std::vector<held_label> kept_;
    std::vector<node_id> strongest_;
    double least_ = 0;
    double scale_ = 1; // of the node's weights
    bool by_chance_ = false;
};

} // namespace kith::detail
