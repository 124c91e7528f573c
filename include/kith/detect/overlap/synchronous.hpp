// The one loop under COPRA and OCDABSLP: all nodes choose their next labels at once.
#pragma once

#include <kith/detail/run_context.hpp>
#include <kith/detect/moving/wake_list.hpp>
#include <kith/detect/overlap/election.hpp>
#include <kith/detect/overlap/label_store.hpp>
#include <kith/detect/overlap/stopping.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

namespace kith::detail {

template <class G>
class synchronous_propagation {
public:
    synchronous_propagation(const G& g, label_store& store, const election_rule& rule,
                            const run_context& run)
        : graph_(&g), store_(&store), run_(&run), changes_(divide_up(store.node_count(), grain)),
          awake_(store.node_count(), wake_list::awake), stopping_(store),
          desks_(run.crew(), desk(label_election<G>(g, store, rule))) {}

    run_report run(std::uint64_t seed, std::uint64_t max_iterations) {
        run_report report;
        for (bool settled = false; !settled && run_->may_continue(report, max_iterations);) {
            seed_ = subseed(seed, report.iterations);
            parallel_ranges(run_->crew(), store_->node_count(), grain,
                            [&](node_id begin, node_id, unsigned worker) {
                                decide({begin, grain}, desks_[worker], changes_[begin / grain]);
                            });
            apply();
            settled = stopping_.settled(*store_) && !run_->cancelled();
            run_->report("sweep", ++report.iterations);
        }
        return report;
    }

private:
    static constexpr node_id grain = 1024;

    /// A visit that waits for the labels of its neighbours that hold several.
    struct postponed {
        std::size_t visit;
        std::size_t mixed_end;
    };

    struct desk {
        explicit desk(label_election<G> e) : election(std::move(e)) {}

        label_election<G> election;
        std::array<node_id, grain> visits{};
        ballot_batch batch;
        std::vector<postponed> waiting;
        std::vector<node_id> mixed; // the neighbours that they wait for, visit by visit
    };

    struct change {
        node_id node;
        node_id label; // or label_store::several
    };

    struct alignas(128) change_list {
        std::vector<change> nodes;
        std::vector<held_label> several; // each node's list ends with kith::none
        std::vector<node_id> given_up;
    };

    void decide(node_block block, desk& d, change_list& changes) {
        changes.nodes.clear();
        changes.several.clear();
        changes.given_up.clear();
        const std::span<const node_id> visits(
            d.visits.data(), run_->cancelled() ? 0 : awake_.take(block, d.visits.data()));
        changes.nodes.reserve(visits.size());
        changes.given_up.reserve(visits.size());
        for (std::size_t i = 0; i < visits.size();) {
            d.waiting.clear();
            for (const std::size_t end = d.batch.gather(*graph_, visits, i, store_->sole_labels());
                 i < end; ++i) {
                const std::span<node_id> cast = ballots_of(i, d);
                const voter who = voter_for(visits[i], cast);
                if (const auto labels = d.election.by_ballots(who, cast); !labels.empty()) {
                    record(who, labels, d, changes);
                } else {
                    postpone(i, who, d);
                }
            }
            std::size_t start = 0;
            for (const auto [visit, end] : d.waiting) {
                const voter who = voter_for(visits[visit], ballots_of(visit, d));
                record(who, d.election.in_full(who, {d.mixed.data() + start, end - start}), d,
                       changes);
                start = end;
            }
        }
    }

    std::span<node_id> ballots_of(std::size_t i, desk& d) const {
        return d.batch.take(*graph_, i, d.visits[i], {d.visits[i], 1},
                            [](node_id) { return none; });
    }

    [[nodiscard]] voter voter_for(node_id v, ballots around) const {
        return {v, store_->sole_labels()[v], around, subseed(seed_, v)};
    }

    /// Lists the neighbours that hold several labels, and sends for those labels.
    void postpone(std::size_t i, const voter& who, desk& d) const {
        const std::size_t start = d.waiting.empty() ? 0 : d.waiting.back().mixed_end;
        std::size_t end = start;
        d.mixed.resize(std::max(d.mixed.size(), start + who.around.size()));
        const node_id* ballot = who.around.data();
        kith::for_each_arc(*graph_, who.node, [&, mixed = d.mixed.data()](node_id u, double) {
            mixed[end] = u;
            end += static_cast<std::size_t>(*ballot++ == label_store::several);
        });
        for (std::size_t at = start; at < end; ++at) {
            store_->prefetch_labels(d.mixed[at]);
        }
        if (who.label == label_store::several) {
            store_->prefetch_labels(who.node);
        }
        d.waiting.push_back({i, end});
    }

    void record(const voter& who, std::span<const held_label> labels, const desk& d,
                change_list& changes) {
        if (d.election.was_by_chance()) {
            awake_.wake(who.node);
        }
        if (labels.empty() ||
            (labels.size() == 1 ? labels[0].label == who.label : holds(who, labels))) {
            return;
        }
        changes.nodes.push_back(
            {who.node, labels.size() == 1 ? labels[0].label : label_store::several});
        if (labels.size() > 1) {
            changes.several.insert(changes.several.end(), labels.begin(), labels.end());
            changes.several.push_back({none, 0});
        }
        store_->for_each(who.node, who.label,
                         [&](node_id label, double) { changes.given_up.push_back(label); });
    }

    [[nodiscard]] bool holds(const voter& who, std::span<const held_label> labels) const {
        std::size_t i = 0;
        bool same = true;
        store_->for_each(who.node, who.label, [&](node_id label, double strength) {
            same = same && i < labels.size() && labels[i].label == label &&
                   tied(labels[i].strength, strength);
            ++i;
        });
        return same && i == labels.size();
    }

    void apply() {
        std::size_t changed = 0;
        for (const change_list& changes : changes_) {
            changed += changes.nodes.size();
        }
        // With this many changes, nearly everyone would be woken anyway.
        const bool crowded = 8 * changed > store_->node_count();
        if (crowded) {
            awake_.wake_all();
        }
        // One task keeps the counts, while the rest write the labels.
        run_->crew().run(changes_.size() + 1, [&](std::size_t task, unsigned) {
            if (task == 0) {
                std::ranges::for_each(changes_, [&](const change_list& c) { recount(c); });
            } else {
                publish(changes_[task - 1], !crowded);
            }
        });
    }

    void recount(const change_list& changes) {
        const auto take = [&](node_id label) {
            if (label < label_store::several) {
                stopping_.taken(label);
            }
        };
        std::ranges::for_each(changes.nodes, take, &change::label);
        std::ranges::for_each(changes.several, take, &held_label::label);
        std::ranges::for_each(changes.given_up, [&](node_id label) { stopping_.given_up(label); });
    }

    void publish(const change_list& changes, bool wake) {
        auto next = changes.several.begin();
        for (const auto [v, label] : changes.nodes) {
            if (label != label_store::several) {
                store_->assign(v, label);
            } else {
                const auto end =
                    std::ranges::find(next, changes.several.end(), none, &held_label::label);
                store_->assign(v, {next, end});
                next = end + 1;
            }
            if (wake) {
                awake_.wake(v);
                kith::for_each_arc(*graph_, v, [awake = awake_.data()](node_id u, double) {
                    store_relaxed(awake[u], wake_list::awake);
                });
            }
        }
    }

    const G* graph_;
    label_store* store_;
    const run_context* run_;
    std::vector<change_list> changes_;
    wake_list awake_;
    gregory_rule stopping_;
    per_worker<desk> desks_;
    std::uint64_t seed_ = 0;
};

} // namespace kith::detail
