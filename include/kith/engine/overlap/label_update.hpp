// One node's next labels under COPRA and OCDABSLP: it takes the mean of its neighbours' (label,
// strength) pairs, drops strengths below 1/v, and scales the rest to sum to 1. If none is left, it
// keeps one or more of the strongest.
#pragma once

#include <kith/engine/influence/label_influence.hpp>
#include <kith/engine/overlap/label_store.hpp>
#include <kith/engine/voting/gather.hpp>
#include <kith/engine/voting/label_weights.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

namespace kith::detail {

struct update_rule {
    double least_share;
    bool self_vote; // whether a node is its own neighbour, at the mean weight of its edges
    std::span<const double> pull; // decides among the strongest; if empty, chance does
    bool guarded = false;
};

struct next_labels {
    std::span<const held_label> labels; // in rising order, until the next update
    double slack = 0;      // the weight of votes that may shift before the node looks again
    double own_weight = 0; // of the node's own vote
    bool by_chance = false;
};

/// `here.around` comes from the store's sole_labels(), so a neighbour that holds several labels
/// shows as mixed_labels.
template <class G>
class label_update {
public:
    /// `charge` is null without the flood guard.
    label_update(const G& g, const label_store& store, const update_rule& rule,
                 const flood_charge* charge)
        : graph_(&g), store_(&store), rule_(rule), charge_(charge),
          most_labels_(std::min(store.places(), static_cast<std::size_t>(1 / rule.least_share))) {}

    /// The result if the votes alone decide it, and otherwise no labels. They usually do, which
    /// spares fetching the labels behind mixed votes. `around` is here.around, with room to grow.
    next_labels by_counting(const neighbourhood& here, std::span<node_id> around) {
        if (kith::is_weighted(*graph_) || (here.label == mixed_labels && charge_ != nullptr)) {
            return {};
        }
        *(around.data() + around.size()) = rule_.self_vote ? here.label : none;
        const neighbour_labels all(around.data(), around.size() + (rule_.self_vote ? 1 : 0));
        const vote_survey seen = survey_votes(all, here.label);
        const std::size_t votes = all.size() - seen.loops;
        start(static_cast<double>(votes), rule_.self_vote ? 1 : 0);
        if (degree_ == 0) {
            return {};
        }
        // Between them, the mixed votes can give a label at most one vote each.
        const auto rival = static_cast<double>(seen.rival_bound + seen.mixed);
        if (const double own = static_cast<double>(seen.own) - charge_for(here.label);
            slack_of(own, rival) > 0) {
            return only(here.label, slack_of(own, rival));
        }
        if (charge_ != nullptr || static_cast<double>(seen.mixed) >= least_) {
            return {};
        }
        const auto enough = static_cast<std::size_t>(std::ceil(least_));
        const std::span<const label_votes> leaders = count_.leaders(all, enough, seen.mixed);
        if (leaders.size() == 1 && leaders[0].votes > seen.mixed) {
            const double most = leaders[0].votes;
            return only(leaders[0].label, slack_of(most, static_cast<double>(votes) - most));
        }
        if (seen.mixed != 0) {
            return {};
        }
        kept_.clear();
        strongest_.clear();
        for (const auto [label, count] : leaders) {
            if (count >= enough) {
                keep(label, count);
            } else {
                strongest_.push_back(label);
            }
        }
        return finish(here, leaders[0].votes == 1);
    }

    /// The result in any case; no labels if the node has no neighbours. `mixed` lists those of its
    /// neighbours that hold several labels.
    next_labels in_full(const neighbourhood& here, std::span<const node_id> mixed) {
        const std::size_t links = vote_count(here.around);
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
        start(weight + own_weight, own_weight);
        const std::size_t most_votes = here.around.size() + ((mixed.size() + 1) * store_->places());
        const std::span<const weighed_label> scores = score_labels(here, mixed, most_votes);
        const leading_pair lead = two_highest(scores);
        if (const double slack = slack_of(lead.top, std::max(lead.second, 0.0)); slack > 0) {
            return only(lead.label, slack);
        }
        kept_.clear();
        strongest_.clear();
        if (lead.top < least_) {
            list_within(scores, lead.top, std::abs(lead.top) * tolerance, strongest_);
        }
        for (const weighed_label& score : lead.top < least_ ? scores.first(0) : scores) {
            if (score.votes >= least_) {
                keep(score.label, score.votes);
            }
        }
        return finish(here, false);
    }

    /// In the first sweep nearly every visit is a tie, and so needs all its neighbours' pulls.
    void prepare(node_id v, bool first_sweep) const {
        if (first_sweep && !rule_.pull.empty()) {
            kith::for_each_arc(*graph_, v, [&](node_id u, double) { prefetch(&rule_.pull[u]); });
        }
    }

private:
    void start(double all_votes, double own_weight) {
        own_weight_ = own_weight;
        degree_ = all_votes - own_weight;
        least_ = all_votes * rule_.least_share;
    }

    /// The node's own labels are charged for the node too, or its own vote would win every tie.
    [[nodiscard]] double charge_for(node_id label) const {
        return charge_ == nullptr ? 0 : degree_ * charge_->share(label);
    }

    /// A label stays a node's only one while it leads, and no rival is strong enough to stay.
    [[nodiscard]] double slack_of(double score, double rival) const {
        return std::min((score - rival) / 2, least_ - rival) - (4 * tolerance * degree_);
    }

    [[nodiscard]] next_labels result(std::span<const held_label> labels, double slack) const {
        return {labels, slack / scale_, own_weight_ / scale_};
    }

    next_labels only(node_id label, double slack) {
        sole_ = {label, 1};
        return result({&sole_, 1}, slack);
    }

    template <class Visit>
    void for_each_share(const neighbourhood& here, const Visit& visit) const {
        const auto votes_of = [&](node_id u, node_id sole, double w) {
            store_->for_each(
                u, sole, [&](node_id label, double strength) { visit(u, label, w * strength); });
        };
        for_each_vote(*graph_, here,
                      [&](node_id u, node_id sole, double w) { votes_of(u, sole, w * scale_); });
        if (rule_.self_vote) {
            votes_of(here.node, here.label, own_weight_);
        }
    }

    /// Each label around the node, with its votes less any charge.
    KITH_DETAIL_KERNEL std::span<const weighed_label> score_labels(const neighbourhood& here,
                                                                   std::span<const node_id> mixed,
                                                                   std::size_t most_votes) {
        const node_id n = store_->node_count();
        label_sums::adder add = count_.sums().start(most_votes, n);
        if (kith::is_weighted(*graph_)) {
            for_each_share(here, [&](node_id, node_id label, double w) { add(label, w); });
        } else {
            // Which votes are mixed is a coin toss to the processor, so those come apart.
            for (const node_id label : here.around) {
                add(std::min(label, n - 1), static_cast<int>(label < n));
            }
            const auto put = [&](node_id label, double strength) { add(label, strength); };
            for (const node_id u : mixed) {
                store_->for_each(u, mixed_labels, put);
            }
            if (rule_.self_vote) {
                store_->for_each(here.node, here.label, put);
            }
        }
        const std::span<weighed_label> scores = add.finish();
        for (weighed_label& score : charge_ != nullptr ? scores : scores.first(0)) {
            score.votes -= charge_for(score.label);
        }
        return scores;
    }

    void keep(node_id label, double weight) {
        if (kept_.size() < most_labels_) {
            kept_.push_back({label, weight});
        }
    }

    /// Breaks any tie among strongest_, and puts the result in order.
    next_labels finish(const neighbourhood& here, bool single_votes) {
        if (strongest_.size() > 1 && rule_.pull.empty()) {
            next_labels drawn = only(random_label(strongest_, here.salt), 0);
            drawn.by_chance = true;
            return drawn;
        }
        const auto votes = [&](const auto& visit) { for_each_share(here, visit); };
        if (strongest_.size() > 1 && single_votes) {
            influence_.narrow_single_votes(strongest_, votes, rule_.pull);
        } else if (strongest_.size() > 1) {
            influence_.narrow(strongest_, votes, rule_.pull);
        }
        if (strongest_.size() + kept_.size() == 1) {
            return only(kept_.empty() ? strongest_[0] : kept_[0].label, 0);
        }
        for (const node_id label : strongest_) {
            keep(label, 1);
        }
        for (std::size_t i = 1; i < kept_.size(); ++i) {
            for (std::size_t j = i; j > 0 && kept_[j].label < kept_[j - 1].label; --j) {
                std::swap(kept_[j], kept_[j - 1]);
            }
        }
        double sum = 0;
        for (const held_label& held : kept_) {
            sum += held.strength;
        }
        for (held_label& held : kept_) {
            held.strength /= sum;
        }
        return result(kept_, 0);
    }

    const G* graph_;
    const label_store* store_;
    update_rule rule_;
    const flood_charge* charge_;
    std::size_t most_labels_;
    rating_map count_;
    label_influence influence_;
    held_label sole_{};
    std::vector<held_label> kept_;
    std::vector<node_id> strongest_;
    // Of the node in hand, with its weights times scale_:
    double scale_ = 1;
    double degree_ = 0;
    double own_weight_ = 0;
    double least_ = 0; // the votes that a label needs to stay
};

} // namespace kith::detail
