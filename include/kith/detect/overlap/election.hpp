// One node's next labels under COPRA and OCDABSLP: it takes the mean of its neighbours' (label,
// strength) pairs, drops strengths below 1/v, and scales the rest to sum to 1. If none is left, it
// keeps one or more of the strongest.
#pragma once

#include <kith/detect/moving/rules.hpp>
#include <kith/detect/overlap/label_store.hpp>
#include <kith/detect/propagation/influence.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>
#include <vector>

namespace kith::detail {

struct election_rule {
    double least_share;
    bool self_vote; // whether a node is its own neighbour, at the mean weight of its edges
    std::span<const double> pull; // decides among the strongest; if empty, chance does
};

class label_election {
public:
    /// The labels in rising order; none if the node has no neighbours. `mixed` lists those of its
    /// neighbours that hold several labels.
    template <class G>
    std::span<const held_label> hold(const G& g, const label_store& store, const voter& who,
                                     std::span<const node_id> mixed, const election_rule& rule) {
        kept_.clear();
        strongest_.clear();
        by_chance_ = needed_pull_ = false;
        const std::size_t links = vote_counter::votes_cast(who.around);
        if (links == 0) {
            return {};
        }
        auto weight = static_cast<double>(links);
        if (kith::is_weighted(g)) {
            weight = 0;
            for_each_link(g, who.node, [&](node_id, double w) { weight += w; });
        }
        const double own_weight = rule.self_vote ? weight / static_cast<double>(links) : 0;
        const auto for_each_vote = [&](const auto& visit) {
            const auto votes_of = [&](node_id u, node_id sole, double w) {
                store.for_each(u, sole, [&](node_id label, double strength) {
                    visit(u, label, w * strength);
                });
            };
            for_each_ballot(g, who, votes_of);
            if (rule.self_vote) {
                votes_of(who.node, who.label, own_weight);
            }
        };
        const std::size_t several = mixed.size();
        const std::size_t most_labels = links + ((several + 1) * store.places());
        least_ = (weight + own_weight) * rule.least_share;
        places_ = store.places();

        double top = 0;
        if (!kith::is_weighted(g) && (several + 1) * store.places() < most_extra_votes) {
            top = count_mostly_sole(store, who, mixed, rule.self_vote);
        } else {
            count_.weights.reset(most_labels);
            for_each_vote([&](node_id, node_id label, double w) { count_.weights.add(label, w); });
            top = select(
                [&](const auto& visit) { vote_counter::for_each_total(count_.weights, visit); });
        }

        needed_pull_ = strongest_.size() > 1 && !rule.pull.empty();
        if (strongest_.size() > 1 && rule.pull.empty()) {
            strongest_.assign(1, random_label(strongest_, who.salt));
            by_chance_ = true;
        } else if (strongest_.size() > 1 && top == 1 && several == 0 &&
                   who.label != label_store::several && !kith::is_weighted(g)) {
            keep_most_pulled_vote(strongest_, for_each_vote, rule.pull);
        } else if (strongest_.size() > 1) {
            keep_most_pulled(strongest_, for_each_vote, most_labels, rule.pull, count_.weights);
        }
        return finish();
    }

    [[nodiscard]] bool was_by_chance() const { return by_chance_; }
    [[nodiscard]] bool needed_pull() const { return needed_pull_; }

private:
    static constexpr std::size_t most_extra_votes = 128;

    // Sole labels are counted with vector instructions, and the few other votes added.
    double count_mostly_sole(const label_store& store, const voter& who,
                             std::span<const node_id> mixed, bool self_vote) {
        std::size_t extras = 0;
        const auto add = [&](node_id label, double strength) {
            extra_[extras] = {label, 0};
            std::size_t place = extras;
            for (std::size_t i = 0; i < extras; ++i) { // a search that would branch costs more
                place = extra_[i].label == label ? i : place;
            }
            extra_[place].strength += strength;
            extras += static_cast<std::size_t>(place == extras);
        };
        if (self_vote) {
            store.for_each(who.node, who.label, add);
        }
        for (const node_id u : mixed) {
            store.for_each(u, label_store::several, add);
        }
        const std::span<held_label> extra(extra_.data(), extras);
        for (held_label& held : extra) {
            held.strength += static_cast<double>(vote_counter::votes_for(who.around, held.label));
        }
        const auto for_each_extra = [&](const auto& visit) {
            for (const held_label& held : extra) {
                visit(held.label, held.strength);
            }
        };
        auto unseen = static_cast<double>(who.around.size() + 1);
        for_each_extra([&](node_id, double strength) { unseen -= strength; });
        if (unseen < least_ &&
            std::ranges::any_of(
                extra, [&](const held_label& held) { return held.strength >= least_; })) {
            return select(for_each_extra); // all the other votes together would not do
        }
        // The extra votes come first, since a label's first appearance must have its full weight.
        const auto leaders = count_.votes.leaders(who.around, least_);
        return select([&](const auto& visit) {
            for_each_extra(visit);
            leaders(visit);
        });
    }

    /// Fills kept_ with the labels of at least least_, or if there are none, strongest_. Returns
    /// the weight of the strongest.
    template <class ForEach>
    double select(const ForEach& for_each) {
        double top = 0;
        for_each([&](node_id label, double weight) {
            top = std::max(top, weight);
            if (weight >= least_ && kept_.size() < places_ &&
                std::ranges::find(kept_, label, &held_label::label) == kept_.end()) {
                kept_.push_back({label, weight});
            }
        });
        if (kept_.empty()) {
            for_each([&](node_id label, double weight) {
                if (weight >= top * (1 - tolerance)) {
                    strongest_.push_back(label);
                }
            });
            if (std::count(strongest_.begin(), strongest_.end(), strongest_[0]) ==
                std::ssize(strongest_)) {
                strongest_.resize(1);
            }
        }
        return top;
    }

    std::span<const held_label> finish() {
        for (const node_id label :
             std::span(strongest_).first(std::min(strongest_.size(), places_))) {
            kept_.push_back({label, 1});
        }
        if (kept_.size() > 1) {
            std::sort(kept_.begin(), kept_.end(),
                      [](const held_label& a, const held_label& b) { return a.label < b.label; });
        }
        double sum = 0;
        std::ranges::for_each(kept_, [&](const held_label& held) { sum += held.strength; });
        std::ranges::for_each(kept_, [&](held_label& held) { held.strength /= sum; });
        return kept_;
    }

    counters count_;
    std::array<held_label, most_extra_votes> extra_{};
    std::vector<held_label> kept_;
    std::vector<node_id> strongest_;
    double least_ = 0;
    std::size_t places_ = 0;
    bool by_chance_ = false;
    bool needed_pull_ = false;
};

} // namespace kith::detail
