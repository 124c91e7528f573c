// Moves nodes between labels one at a time, each seeing all the moves before its own.
//
// A visit notes by how much the node's label leads. Neighbours that move use that lead up, and the
// node joins the queue again once it is gone. So a hub is not counted anew after every small
// change.
#pragma once

#include <kith/detail/kept_if.hpp>
#include <kith/detail/random.hpp>
#include <kith/detail/run_context.hpp>
#include <kith/detail/tolerance.hpp>
#include <kith/engine/sweeping/move_choice.hpp>
#include <kith/engine/sweeping/mover.hpp>
#include <kith/engine/voting/gather.hpp>
#include <kith/graph/access/row_arrays.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <limits>
#include <utility>

namespace kith::detail {

class sequential_mover final : public mover {
public:
    KITH_DETAIL_DRIVER sequential_mover(const graph_view& g, const node_limits& limits,
                                        buffer<node_id> labels)
        : mover(std::move(labels)), graph_(g), limits_(&limits),
          sizes_(limits.bounds_sizes() ? label_sizes(limits, labels_) : label_sizes()),
          leads_(g.nodes, waiting), votes_(g.nodes, 0), due_(g.nodes + 1), next_(g.nodes + 1) {}

    void activate_only(std::span<const std::uint8_t> marks) override {
        for (node_id v = 0; v < graph_.nodes; ++v) {
            leads_[v] = marks[v] != 0 ? waiting : std::max(leads_[v], 0.0);
        }
        next_count_ = 0;
        lined_up_ = false;
    }

    [[nodiscard]] buffer<std::uint8_t> close_calls() const override {
        buffer<std::uint8_t> close(graph_.nodes);
        for (node_id v = 0; v < graph_.nodes; ++v) {
            close[v] = static_cast<std::uint8_t>(leads_[v] < close_lead * volume_of(graph_, v));
        }
        return close;
    }

    sweep_report sweep(move_rule& rule, std::uint64_t seed) override {
        seed_ = seed;
        if (!std::exchange(lined_up_, true)) {
            line_up();
        }
        due_.swap(next_);
        due_count_ = std::exchange(next_count_, 0);
        return rule.visit(*this);
    }

    template <class Rule>
    KITH_DETAIL_KERNEL sweep_report visit(Rule& rule) {
        sweep_report report;
        for (std::size_t i = 0; i < due_count_ && !rule.gives_up(); ++i) {
            const node_id v = due_[i];
            prefetch_ahead(graph_, {due_.data(), due_count_}, i);
            ballot here = gather(v);
            const vote_totals& votes = here.totals;
            const auto gains = rule.gains_of(v, here.label, votes);
            const move_choice to = choose_move(gains, here, sizes_);
            const double rival =
                to.label == here.label ? here.best.top : std::max(here.best.second, gains.stay);
            const double lead = to.counted
                                    ? to.score - std::max(rival, gains.bonus)
                                    : least_lead(to.score, votes.own, votes.all, gains.bonus);
            leads_[v] = std::max(lead - votes.margin, 0.0);
            if (to.label != here.label) {
                const double link = move(here, to.label);
                rule.commit(
                    {v, here.label, {.label = to.label, .link_to = link, .link_from = votes.own}});
                report.gain += gains.worth * (to.score - gains.stay);
                ++report.moves;
                if constexpr (decltype(gains)::counts_votes) {
                    after_moves(1, rule);
                }
            }
        }
        return report;
    }

    template <class Rule>
    sweep_report visit_freely(Rule& rule) {
        sweep_report report;
        label_buffer around;
        for (std::size_t i = 0; i < due_count_; ++i) {
            const node_id v = due_[i];
            const neighbourhood here{v, labels_[v], around.gather(graph_, v, labels_),
                                     subseed(seed_, v)};
            const free_choice to = rule.choose(here, {labels_}, 0);
            leads_[v] = to.lead;
            if (to.label != here.label) {
                move(gather(v), to.label);
                rule.commit({v, here.label, {to.label}});
                ++report.moves;
            }
        }
        return report;
    }

private:
    static constexpr double waiting = -1; // as a lead: the node is in the queue

    struct standings {
        double top = std::numeric_limits<double>::lowest();
        node_id label = none; // the first with that score
        double second = std::numeric_limits<double>::lowest();
    };

    /// See move_choice.hpp.
    struct ballot {
        static constexpr bool measures_leads = true;
        sequential_mover* counter;
        node_id node;
        node_id label;
        array_row arcs;
        vote_totals totals;
        standings best{};

        template <class Gains>
        KITH_DETAIL_INLINE double top_rival(const Gains& gains) {
            best = counter->rate(*this, gains);
            return best.top;
        }

        template <class Gains>
        [[nodiscard]] KITH_DETAIL_INLINE node_id first_rival(const Gains& gains) const {
            return counter->first_of_best(*this, gains);
        }
    };

    /// Shuffled runs of nodes read the graph almost in order, yet favour no direction.
    void line_up() {
        constexpr node_id fewest_runs = 64;
        constexpr node_id longest_run = 256;
        const node_id run = std::clamp<node_id>(graph_.nodes / fewest_runs, 1, longest_run);
        buffer<node_id> runs = identity(divide_up(graph_.nodes, run));
        random_source(seed_).shuffle(runs);
        for (const node_id r : runs) {
            const std::size_t first = next_count_;
            for (node_id v = r * run, end = std::min(v + run, graph_.nodes); v < end; ++v) {
                next_[next_count_] = v;
                next_count_ += static_cast<std::size_t>(leads_[v] < 0 && !limits_->is_fixed(v));
            }
            turn_by_chance({next_.data() + first, next_.data() + next_count_}, r, seed_);
        }
        for (node_id v = 0; v < limits_->fixed.size(); ++v) {
            leads_[v] = limits_->is_fixed(v) ? waiting : leads_[v]; // and so never joins it
        }
    }

    KITH_DETAIL_INLINE ballot gather(node_id v) {
        const array_row arcs = rows_.of(graph_, v);
        if (arcs.size > around_.size()) {
            around_.resize(arcs.size);
            scores_.resize(arcs.size);
        }
        const node_id* labels = labels_.data();
        node_id* around = around_.data();
        const node_id label = labels[v];
        double own = 0;
        double all = 0;
        for (std::size_t i = 0; i < arcs.size; ++i) {
            around[i] = labels[arcs.ids[i]];
            own += kept_if(around[i] == label, arcs.weights[i]);
            all += std::abs(arcs.weights[i]);
        }
        return {this, v, label, arcs, {own, all, tolerance * all}};
    }

    template <class Gains>
    KITH_DETAIL_INLINE standings rate(const ballot& here, const Gains& gains) {
        double* votes = votes_.data();
        double* scores = scores_.data();
        const node_id* around = around_.data();
        for (std::size_t i = 0; i < here.arcs.size; ++i) {
            votes[around[i]] += here.arcs.weights[i];
        }
        votes[here.label] = 0;
        for (std::size_t i = 0; sizes_.are_bounded() && i < here.arcs.size; ++i) {
            votes[around[i]] = kept_if(sizes_.may_join(here.node, around[i]), votes[around[i]]);
        }
        standings best;
        for (std::size_t i = 0; i < here.arcs.size; ++i) {
            const double total = std::exchange(votes[around[i]], 0);
            static constexpr std::array<double, 2> handicaps{
                std::numeric_limits<double>::infinity(), 0};
            double score = total + gains.bonus;
            if (!Gains::is_costly ||
                (total > 0 && score + here.totals.margin > std::max(best.top, gains.stay))) {
                score = gains.score(around[i], total);
            }
            scores[i] = score -= handicaps[static_cast<std::size_t>(total > 0)];
            const double lower = score < best.top ? score : best.top;
            best.second = lower > best.second ? lower : best.second;
            best.label ^=
                (best.label ^ around[i]) &
                (0U - static_cast<node_id>(std::bit_cast<std::int64_t>(best.top - score) < 0));
            best.top = score > best.top ? score : best.top;
        }
        return best;
    }

    /// Of the labels that tie for the top, the one with the most pull, and then by tie_rank.
    template <class Gains>
    [[nodiscard]] KITH_DETAIL_INLINE node_id first_of_best(const ballot& here,
                                                           const Gains& gains) const {
        const standings& best = here.best;
        const double least = best.top - here.totals.margin;
        if (best.second < least) {
            return best.label;
        }
        const std::uint64_t salt = subseed(seed_, here.node);
        [[maybe_unused]] const std::uint64_t pulls =
            is_fair_share(best.top, here.totals.all) ? std::uint64_t{1} << 32U : 0;
        std::uint64_t first = 0;
        for (std::size_t i = 0; i < here.arcs.size; ++i) {
            std::uint64_t rank = tie_rank(around_[i], salt);
            if constexpr (Gains::counts_votes) {
                rank |= pulls * gains.pull(around_[i]);
            }
            first = std::max(first, rank & (0 - static_cast<std::uint64_t>(scores_[i] >= least)));
        }
        return label_of_rank(static_cast<std::uint32_t>(first), salt);
    }

    /// Returns the node's weight to its new label. A neighbour in the old one loses a vote to a
    /// rival, and for one in a third label a rival gains a vote.
    KITH_DETAIL_INLINE double move(const ballot& here, node_id label) {
        labels_[here.node] = label;
        if (sizes_.are_bounded()) {
            const node_move made{here.node, here.label, {label}};
            sizes_.apply(made);
            sizes_.confirm(made);
        }
        const node_id* around = around_.data();
        double* leads = leads_.data();
        node_id* end = next_.data() + next_count_;
        double link = 0;
        for (std::size_t i = 0; i < here.arcs.size; ++i) {
            static constexpr std::array<double, 3> losses{0, 1, 2};
            const node_id u = here.arcs.ids[i];
            const double weight = here.arcs.weights[i];
            const double lost =
                std::abs(weight) * losses[static_cast<std::size_t>(around[i] != label) +
                                          static_cast<std::size_t>(around[i] == here.label)];
            link += kept_if(around[i] == label, weight);
            const double lead = leads[u];
            leads[u] = lead - lost;
            *end = u;
            end += static_cast<int>(lead >= 0) & static_cast<int>(lead < lost);
        }
        next_count_ = static_cast<std::size_t>(end - next_.data());
        return link;
    }

    graph_view graph_;
    const node_limits* limits_;
    label_sizes sizes_;
    buffer<double> leads_;
    buffer<double> votes_; // by label; all 0 between visits
    row_arrays rows_;
    buffer<node_id> around_; // the labels on the arcs in hand
    buffer<double> scores_;  // beside the first arc to each label
    buffer<node_id> due_;
    buffer<node_id> next_;
    std::size_t due_count_ = 0;
    std::size_t next_count_ = 0;
    std::uint64_t seed_ = 0;
    bool lined_up_ = false;
};

} // namespace kith::detail
